"""The built-in templates, and finding one by name, by file or by what it teaches."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path

from gradekit.errors import GradekitError, listed, quoted, suggestion, within
from gradekit.files.text import read_text
from gradekit.problems.template import FAMILIES, Template, read_template
from gradekit.values import settings
from gradekit.values.units import SYSTEMS

_PACKAGE = Path(__file__).resolve().parent.parent
UNIT_CHOICES = ("SI", "US", *SYSTEMS)


@cache
def _files() -> dict[str, Path]:
    # A wheel has them inside the package; a checkout has them beside it.
    folder = next(
        p for p in (_PACKAGE / "problem_templates", _PACKAGE.parent / "problem_templates") if p.is_dir()
    )
    return {
        f"{family}/{path.stem}": path
        for family in FAMILIES
        for path in sorted((folder / family).glob("*.toml"), key=lambda p: p.stem)
    }


@cache
def built_in(name: str) -> Template:
    wanted = settings.folded(name).replace("\\", "/")
    if wanted not in _files():
        raise GradekitError(f"no template {quoted(name)}.{_mend(wanted)} See `gradekit templates list`.")
    with within(wanted):
        return read_template(wanted, read_text(_files()[wanted]))


def _mend(wanted: str) -> str:
    if wanted in FAMILIES:
        return f' That is a family: an exam chooses from it with family = "{wanted}".'
    if alike := [quoted(name) for name in _files() if name.endswith(f"/{wanted}")]:
        return f" Did you mean {listed(alike, 'or')}?"
    return suggestion(wanted, _files()) or ' The name of your own file must end in ".toml".'


def library() -> list[Template]:
    return [built_in(name) for name in _files()]


def known_tags() -> list[str]:
    return sorted({tag for template in library() for tag in template.tags})


def is_file_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def find_template(name: str, folder: Path = Path()) -> Template:
    """A built-in template, or a file relative to the folder."""
    if not is_file_name(name):
        return built_in(name)
    path = folder / name.replace("\\", "/")
    if name[: -len(".toml")] in _files() and not path.exists():
        raise GradekitError(f'{path}: there is no such file. For the built-in template, leave out ".toml".')
    text = read_text(path)
    with within(path):
        return read_template(name, text)


def matching(
    family: str = "", difficulty: str = "", tags: Sequence[str] = (), units: str = ""
) -> list[Template]:
    """The built-in templates that meet every condition given."""
    wanted = {settings.keyword(tag, known_tags(), "tag") for tag in tags}
    found = [
        template
        for template in library()
        if family in ("", template.family)
        and difficulty in ("", template.difficulty)
        and wanted <= set(template.tags)
        and units in ("", template.units.name, "SI" if template.units.is_si else "US")
    ]
    if not found:
        asked = ", ".join(filter(None, (family, difficulty, *tags, units)))
        raise GradekitError(
            f"no template is all of: {asked}. Ask for less, or see `gradekit templates list`."
        )
    return found
