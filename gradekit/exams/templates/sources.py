"""What a template is made from: its text, and the picture that lies beside it."""

from contextlib import nullcontext
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from gradekit import limits
from gradekit.documents.figures.pictures import read_picture
from gradekit.errors import GradekitError, quoted, within
from gradekit.files.confinement import confined_to
from gradekit.files.picture_trial import check_prints
from gradekit.files.text import parse_settings, path_from, read_bytes
from gradekit.values import settings

_PACKAGE = Path(__file__).resolve().parents[2]
# A wheel has the built-in templates inside the package; a checkout has them beside it.
_IN_A_WHEEL = _PACKAGE / "problem_templates"
BUILT_IN_FOLDER = _IN_A_WHEEL if _IN_A_WHEEL.is_dir() else _PACKAGE.parent / "problem_templates"


class TemplateSource(NamedTuple):
    """A template's name, its text as written, and the cleaned file of any picture. A key keeps these."""

    name: str
    text: str
    picture: bytes = b""


def source_in(folder: Path, name: str, text: str) -> TemplateSource:
    """Gather a template whose file is in this folder, or will be."""
    if not (named := picture_named(text)):
        return TemplateSource(name, text)
    is_built_in = folder.parent == BUILT_IN_FOLDER
    # The app reads only the instructor's folder, but a built-in picture is gradekit's own.
    with within("picture"), confined_to(folder) if is_built_in else nullcontext():
        path = path_from(folder, named)
        # A stranger's template must not put any other file of this computer on the sheets.
        if not is_beside(named) or not path.resolve().is_relative_to(folder.resolve()):
            raise GradekitError(
                f"{quoted(named)} is not beside the template. Put a copy there, and name that."
            )
        with within(path):
            picture = read_picture(read_bytes(path, limits.PICTURE_BYTES))
            if not is_built_in:
                check_prints(picture.content, picture.kind)
    return TemplateSource(name, text, picture.content)


def picture_named(text: str) -> str:
    """Return the name of the picture's file that a template's text gives, if any."""
    if "picture" not in text.lower():
        return ""
    return settings.text({settings.folded(k): v for k, v in parse_settings(text).items()}, "picture").strip()


def is_beside(name: str) -> bool:
    path = PureWindowsPath(name)
    return not path.anchor and ".." not in path.parts and name.isprintable()
