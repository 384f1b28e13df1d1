"""An author's own picture: checking its file, and making a figure of it."""

import hashlib
import io
import warnings
from dataclasses import dataclass, field
from functools import lru_cache

from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import Box, Drawing, Image, ImageKind
from gradekit.errors import GradekitError
from gradekit.files import svg_files
from gradekit.language.catalogues import translated
from gradekit.language.messages import _

# In points. A larger picture is made smaller, so that the questions still fit on its page.
_WIDEST, _TALLEST = 0.8 * TEXT_WIDTH, 220.0
_POINTS_IN_A_PIXEL = 0.75
# That is 300 to the inch at the greatest width.
_MOST_PIXELS = 1600
_TURNED = 0x0112


@dataclass(frozen=True, slots=True)
class Picture:
    """A picture's file, cleaned, with its own size in pixels.

    `texts` are the words in an SVG, whose placeholders each sheet fills in.
    """

    content: bytes = field(repr=False)
    kind: ImageKind
    width: float
    height: float
    texts: tuple[str, ...] = ()
    description: str = ""

    @property
    def name(self) -> str:
        """The name by which a key knows the file."""
        return _digest(self.content) + f".{self.kind}"

    def figure(self) -> Drawing:
        scale = min(_POINTS_IN_A_PIXEL, _WIDEST / self.width, _TALLEST / self.height)
        box = Box(0, 0, scale * self.width, scale * self.height)
        content = svg_files.with_texts(self.content, self.texts) if self.texts else self.content
        words = translated(self.description) or str(_("A picture that goes with the problem."))
        labels = "" if self.description else "; ".join(filter(None, map(str.strip, self.texts)))
        return Drawing((Image(box, content, self.kind),), box, f"{words} {labels}".strip())


@lru_cache(maxsize=64)
def read_picture(content: bytes) -> Picture:
    """Read a PNG, JPEG or SVG file, whatever its name says that it is."""
    if content.startswith((b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff")):
        try:
            # Pillow warns of flaws that it reads past, such as those in a camera's notes.
            with warnings.catch_warnings(action="ignore"):
                return _in_pixels(content)
        except Exception:  # Decoders fail in any way.
            raise GradekitError("the picture is damaged, or far too large. Save it again.") from None
    if b"<svg" not in content.replace(b"\0", b"") and b":svg" not in content:
        raise GradekitError("this is not an SVG, PNG or JPEG picture. Save it as one.")
    cleaned, width, height, texts = svg_files.cleaned(content)
    return Picture(cleaned, "svg", width, height, texts)


@lru_cache(maxsize=64)
def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _in_pixels(content: bytes) -> Picture:
    """A photo is turned upright and made no finer than print needs, since every sheet carries it."""
    from PIL import Image as Pillow
    from PIL import ImageOps

    opened = Pillow.open(io.BytesIO(content))
    opened.load()
    kind: ImageKind = "png" if opened.format == "PNG" else "jpg"
    is_plain = opened.mode in ("1", "L", "P", "RGB", "RGBA") and opened.getexif().get(_TURNED, 1) == 1
    if is_plain and max(opened.size) <= _MOST_PIXELS:
        return Picture(content, kind, *opened.size)
    upright = ImageOps.exif_transpose(opened)
    if upright.mode.startswith("I"):
        upright = upright.convert("I").point(lambda level: level / 256)
    upright = upright.convert("RGBA" if kind == "png" else "RGB")
    upright.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    upright.save(file := io.BytesIO(), "PNG" if kind == "png" else "JPEG", quality=90)
    return Picture(file.getvalue(), kind, *upright.size)
