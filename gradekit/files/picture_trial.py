"""Trying an author's picture in Typst by itself, so that a fault is told of its file and not of a page."""

import io
import os
from functools import lru_cache

from gradekit.errors import Damaged, printable
from gradekit.files.scratch import scratch_folder


@lru_cache(maxsize=64)
def check_prints(content: bytes, kind: str) -> None:
    """Typst is stricter than Pillow, and it alone follows an SVG's links and opens its embedded pictures."""
    # Typst's first run settles how many threads it has, and the typesetter wants one.
    os.environ.setdefault("RAYON_NUM_THREADS", "1")
    import typst

    # Typst passes over faults near the end of a PNG, but TeX does not.
    if kind == "png" and not _is_whole_png(content):
        raise Damaged("the picture is damaged or cut short. Save it again.")
    with scratch_folder() as folder:
        (folder / f"picture.{kind}").write_bytes(content)
        (page := folder / "page.typ").write_text(f'#image("picture.{kind}", width: 5cm, height: 5cm)')
        try:
            typst.compile(page, root=folder, ignore_system_fonts=True)
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in Typst is no Exception, and has no name to import.
            fault = printable(error.message[:200]) if isinstance(error, typst.TypstError) else "Typst gave up"
            raise Damaged(f"the picture cannot be printed: {fault}. Save it again.") from None


def _is_whole_png(content: bytes) -> bool:
    from PIL import Image

    try:
        Image.open(io.BytesIO(content)).verify()
    except (OSError, SyntaxError, ValueError):
        return False
    return True
