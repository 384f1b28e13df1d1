"""A page of a PDF, JPEG, PNG, TIFF or HEIC file as a picture of a size that is quick to work on."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from math import ceil
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageChops, ImageOps

from gradekit import limits
from gradekit.errors import Damaged, GradekitError, Misplaced, Missing, TooLarge

# In pixels along a page. The first is 220 dpi. A photo has more than the page in it, and may be longer.
_RENDERED, _LONGEST = 2600, 4100
# Channels that differ by less than this many levels are grey.
_TINT = 8
_SIGNATURES = {
    b"\xff\xd8\xff": "JPEG",
    b"\x89PNG": "PNG",
    **dict.fromkeys((b"II*\0", b"MM\0*", b"II+\0", b"MM\0+"), "TIFF"),
}
# PDFium must not be used by two threads at once.
PDFIUM_LOCK = threading.RLock()
_DAMAGED = "the file is damaged or was cut short. Scan or save it again."


def kind_of(head: bytes) -> str:
    """Tell a file's format by its first bytes, whatever it is called."""
    for signature, kind in _SIGNATURES.items():
        if head.startswith(signature):
            return kind
    if head[4:8] == b"ftyp" and head[8:10] in (b"he", b"mi", b"ms"):
        return "HEIF"
    if b"%PDF-" in head:
        return "PDF"
    raise Misplaced("it is not a PDF, JPEG, PNG, TIFF or HEIC file." if head else "the file is empty.")


def page_count(path: Path, kind: str) -> int:
    with _opened(path, kind) as file:
        # A photo's further pictures are previews of the first.
        count = len(file) if kind == "PDF" else getattr(file, "n_frames", 1) if kind == "TIFF" else 1
        if kind != "PDF":
            _check_size(*file.size)
    if count > limits.SCAN_FILE_PAGES:
        raise TooLarge(f"it has more than the limit of {limits.SCAN_FILE_PAGES:,} pages. Split it.")
    return count


def page_picture(path: Path, index: int) -> Image.Image:
    """The page in colour if it has any, and otherwise in grey."""
    with path.open("rb") as start:
        kind = kind_of(start.read(1024))
    with _opened(path, kind) as file:
        if kind == "PDF":
            return _plainest(_rendered(file, index))
        if kind == "TIFF":
            file.seek(index)
        _check_size(*file.size)
        return _plainest(_decoded(file))


def page_png(pdf: bytes, index: int, scale: float) -> bytes:
    """Show a page of one of our own PDFs, with so many pixels to a point."""
    with PDFIUM_LOCK, closing(pypdfium2.PdfDocument(pdf)) as document:
        picture = document[index].render(scale, grayscale=True).to_pil().copy()
    picture.save(file := io.BytesIO(), "PNG", compress_level=1)
    return file.getvalue()


@contextmanager
def _opened(path: Path, kind: str) -> Iterator["pypdfium2.PdfDocument"]:
    if kind == "HEIF":
        _learn_heif()
    try:
        # Given a path, Pillow maps a plain TIFF into memory, and scrambles one that is marked as turned.
        with PDFIUM_LOCK, warnings.catch_warnings(), path.open("rb") as content:
            # Our own limit on pixels holds, and odd metadata is of no interest.
            warnings.simplefilter("ignore")
            with closing(
                pypdfium2.PdfDocument(path) if kind == "PDF" else Image.open(content, "r", [kind])
            ) as file:
                yield file
    except (GradekitError, PermissionError):
        raise
    except (Image.DecompressionBombError, MemoryError):
        raise _too_large() from None
    except Exception as error:  # Decoders fail in any way.
        if "password" in str(error).lower():
            raise Damaged("it has a password. Save a copy without one.") from None
        raise Damaged(_DAMAGED) from None


def _learn_heif() -> None:
    try:
        from pi_heif import register_heif_opener
    except ImportError:
        raise Missing(
            "it is a HEIC photo, and the package that reads those, pi-heif, is not installed with this "
            "Python. Save the photo as JPEG, or install gradekit with Python 3.14 or older."
        ) from None
    register_heif_opener()


def _rendered(pdf: "pypdfium2.PdfDocument", index: int) -> Image.Image:
    # A tablet's pen may have written in annotations, which are drawn too.
    page = pdf[index]
    pictures = [each.get_px_size() for each in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])]
    for size in pictures:
        _check_size(*size)
    longest = max(page.get_size())
    # At the scan's own size, if that is near enough, so that it is not blurred.
    own = max(map(max, pictures)) if len(pictures) == 1 else 0
    wanted = own if 0.85 * _RENDERED < own <= _LONGEST else _RENDERED
    picture: Image.Image = page.render(wanted / longest - 1e-6, rev_byteorder=True).to_pil()
    return picture.convert("RGB")


def _plainest(picture: Image.Image) -> Image.Image:
    if picture.mode == "L":
        return picture
    red, green, blue = picture.reduce(2).split()
    has_colour = any(sum(ImageChops.difference(green, other).histogram()[_TINT:]) for other in (red, blue))
    return picture if has_colour else picture.convert("L")


def _decoded(picture: Image.Image) -> Image.Image:
    shrink = ceil(max(picture.size) / _LONGEST)
    mode = "L" if picture.mode in ("1", "L", "LA") else "RGB"
    picture.draft(mode, (max(picture.width // shrink, 1), max(picture.height // shrink, 1)))
    # A TIFF or a camera gives these as fractions of Pillow's own, which cannot be divided by each other.
    across, down = map(float, picture.info.get("dpi") or (1, 1))
    if picture.mode.startswith(("I", "F")):
        values = np.asarray(picture, np.float32)
        plain = Image.fromarray(
            (values * (255 / max(float(values.max()), 1e-9))).clip(0, 255).astype(np.uint8)
        )
    elif picture.has_transparency_data:
        plain, seen = Image.new(mode, picture.size, "white"), picture.convert("RGBA")
        plain.paste(seen.convert(mode), mask=seen.getchannel("A"))
    else:
        plain = picture.getchannel("L") if picture.mode == "LAB" else picture.convert(mode)
        # A page is read either way up, so a camera's faulty notes are no reason to refuse it.
        with suppress(Exception):
            ImageOps.exif_transpose(plain, in_place=True)
    if 1.5 < across / (down or 1) < 4:
        # A fax's pixels are twice as tall as they are wide.
        plain = plain.resize((plain.width, round(plain.height * across / down)))
    return plain.reduce(ceil(max(plain.size) / _LONGEST))


def _check_size(width: int, height: int) -> None:
    if width * height > limits.SCAN_PIXELS:
        raise _too_large()


def _too_large() -> TooLarge:
    most = limits.SCAN_PIXELS // 10**6
    return TooLarge(f"its picture has more than the limit of {most} million pixels. Scan at 200 or 300 dpi.")
