"""The pictures that a table of scanned answers names, for feedback."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from gradekit.documents.blocks import Photo
from gradekit.errors import Notice, some_of
from gradekit.grading.results import StudentResult

SCANNED_FOLDER, PICTURES_FOLDER = "scanned", "pictures"
# A table may be edited, and must not put any other file into a student's feedback.
_OUR_NAME = re.compile(rf"{PICTURES_FOLDER}/[\w+-]+\.jpg", re.ASCII)
_POINTS_A_PIXEL, _WIDEST, _TALLEST = 0.36, 470, 480


def is_our_picture(name: str) -> bool:
    return bool(_OUR_NAME.fullmatch(name))


def picture_path(name: str, folders: Sequence[Path]) -> Path | None:
    paths = (folder / name for folder in folders if is_our_picture(name))
    return next(
        (path for path in paths if path.is_file() and not (path.is_symlink() or path.parent.is_symlink())),
        None,
    )


def photos_of(result: StudentResult, folders: Sequence[Path]) -> dict[str, Photo]:
    photos = ((score.part.id, _photo(score.picture, folders)) for score in result.scores if score.picture)
    return {part: photo for part, photo in photos if photo}


def lost_pictures(results: Sequence[StudentResult], folders: Sequence[Path]) -> Iterator[Notice]:
    lost = [r.who for r in results if len(photos_of(r, folders)) < sum(bool(s.picture) for s in r.scores)]
    if lost:
        cause = f"the feedback of {some_of(lost, 5)} lacks pictures of answers, which are lost or damaged."
        yield Notice("lost_pictures", cause)


def _photo(name: str, folders: Sequence[Path]) -> Photo | None:
    from PIL import Image

    if path := picture_path(name, folders):
        # A damaged one would stop the typesetter, and with it everybody's feedback.
        with suppress(OSError, ValueError, Image.DecompressionBombError):
            content = path.read_bytes()
            (picture := Image.open(io.BytesIO(content), formats=["JPEG"])).load()
            scale = min(_POINTS_A_PIXEL, _WIDEST / picture.width, _TALLEST / picture.height)
            return Photo(content, scale * picture.width)
    return None
