"""The pictures that a table of scanned answers names, for feedback."""

import io
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from gradekit.documents.blocks import Photo
from gradekit.errors import Notice, some_of
from gradekit.grading.results import StudentResult
from gradekit.scanning.kept_pictures import PICTURE_NAME, is_as_kept

SCANNED_FOLDER, PICTURES_FOLDER = "scanned", "pictures"
_POINTS_A_PIXEL, _WIDEST, _TALLEST = 0.36, 470, 480


def is_our_picture(name: str) -> bool:
    """Whether a name is one that a scan gives. An edited table must put no other file into feedback."""
    folder, _, own = name.partition("/")
    return folder == PICTURES_FOLDER and bool(PICTURE_NAME.fullmatch(own))


def _picture_path(name: str, folders: Sequence[Path]) -> Path | None:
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

    if path := _picture_path(name, folders):
        with suppress(OSError, ValueError, Image.DecompressionBombError):
            content = path.read_bytes()
            picture = Image.open(io.BytesIO(content), formats=["JPEG"])
            if not is_as_kept(content):
                # A damaged one would stop the typesetter, and with it everybody's feedback.
                picture.load()
            scale = min(_POINTS_A_PIXEL, _WIDEST / picture.width, _TALLEST / picture.height)
            return Photo(content, scale * picture.width)
    return None
