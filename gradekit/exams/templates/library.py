"""The built-in templates: finding one by name, by file or by what it teaches, and letting a seed choose."""

import tomllib
from collections.abc import Sequence, Set
from functools import cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from gradekit.errors import Missing, UnknownName, listed, quoted, suggestion, within
from gradekit.exams.templates.model import BEYOND_BEAMS, FAMILIES, Template, read_template
from gradekit.exams.templates.sources import BUILT_IN_FOLDER, source_in
from gradekit.files.text import path_from, read_text
from gradekit.parts.model import OWN_KIND, USUAL_KIND, kind_in
from gradekit.values import settings
from gradekit.values.dice import Dice
from gradekit.values.units import SYSTEMS

UNIT_CHOICES = ("SI", "US", *SYSTEMS)
# Formulas cannot differ for a whole class, and few courses teach neutral equilibrium.
ONLY_ON_REQUEST = frozenset({"formula", "neutral_equilibrium"})
# A course on deflection need not teach these, so a template with such tags is picked only by one of them.
FURTHER_TOPICS = frozenset({
    *("influence_lines", "moving_loads", "three_moment", "slope_deflection", "moment_distribution"),
    *("moment_redundant", "temperature", "rotational_spring", "contraflexure", "built_up"),
})  # fmt: skip


class Listing(NamedTuple):
    """What a built-in template is chosen by."""

    name: str
    difficulty: str
    tags: Sequence[str]
    units: str
    kinds: Set[str]


Named = TypeVar("Named", bound=Template | Listing)


@cache
def _files() -> dict[str, Path]:
    return {
        f"{family}/{path.stem}": path
        for family in FAMILIES
        for path in sorted((BUILT_IN_FOLDER / family).glob("*.toml"), key=lambda p: p.stem)
    }


@cache
def built_in(name: str) -> Template:
    wanted = settings.folded(name).replace("\\", "/")
    if wanted not in _files():
        raise UnknownName(f"no template {quoted(name)}.{_mend(wanted)}", mend="see_templates")
    path = _files()[wanted]
    with within(wanted):
        return read_template(*source_in(path.parent, wanted, path.read_text(encoding="utf-8")))


@cache
def _listing(name: str) -> Listing:
    table = tomllib.loads(_files()[name].read_text(encoding="utf-8"))
    kinds = set(map(kind_in, table["ask"]))
    return Listing(
        name, table["difficulty"], table["tags"], table.get("beam", {}).get("units", "kN-m"), kinds
    )


def _mend(wanted: str) -> str:
    if wanted in FAMILIES:
        return f' That is a family: an exam chooses from it with family = "{wanted}".'
    if alike := [quoted(name) for name in _files() if name.endswith(f"/{wanted}")]:
        return f" Did you mean {listed(alike, 'or')}?"
    return suggestion(wanted, _files()) or ' The name of your own file must end in ".toml".'


def library() -> list[Template]:
    return [built_in(name) for name in _files()]


def known_tags() -> list[str]:
    return sorted({tag for name in _files() for tag in _listing(name).tags})


def is_file_name(name: str) -> bool:
    return name.lower().endswith(".toml")


def find_template(name: str, folder: Path = Path()) -> Template:
    """A built-in template, or a file relative to the folder."""
    if not is_file_name(name):
        return built_in(name)
    path = path_from(folder, name)
    if name[: -len(".toml")] in _files() and not path.exists():
        raise Missing('there is no such file. For the built-in template, leave out ".toml".', at=path)
    text = read_text(path)
    with within(path):
        return read_template(*source_in(path.parent, name, text))


def matching(
    family: str = "", difficulty: str = "", tags: Sequence[str] = (), units: str = "", kind: str = USUAL_KIND
) -> list[Template]:
    """The built-in templates that meet every condition. With no other `kind`, they ask only for values."""
    return [built_in(listing.name) for listing in listings(family, difficulty, tags, units, kind)]


def listings(family: str, difficulty: str, tags: Sequence[str], units: str, kind: str) -> list[Listing]:
    """List the templates that `matching` would, but without reading each in full."""
    wanted = {settings.keyword(tag, known_tags(), "tag") for tag in tags}
    found = [
        listing
        for listing in (_listing(name) for name in _files() if family in ("", name.partition("/")[0]))
        if difficulty in ("", listing.difficulty)
        and wanted <= set(listing.tags)
        and units in ("", listing.units, "SI", "US")
        and _is_wanted(listing, family, wanted, kind)
    ]
    numbers = {USUAL_KIND, OWN_KIND}
    of_kind = [
        each for each in found if (each.kinds <= numbers if kind == USUAL_KIND else kind in each.kinds)
    ]
    if not of_kind:
        asked = ", ".join(filter(None, (family, difficulty, *tags, units, kind.replace(USUAL_KIND, ""))))
        kinds = sorted({other for each in found for other in each.kinds} - {USUAL_KIND})
        others = f" There are some with kind = {listed(map(quoted, kinds), 'or')}." if kinds else ""
        raise UnknownName(f"no template is all of: {asked}.{others}", mend="ask_for_less")
    return of_kind


def _is_wanted(listing: Listing, family: str, tags: Set[str], kind: str) -> bool:
    """Whether the pick asks for what the template teaches, where that is more than deflection."""
    if listing.name.startswith(BEYOND_BEAMS):
        return bool(family or tags) or kind == OWN_KIND
    topics = FURTHER_TOPICS.intersection(listing.tags)
    return not topics or not topics.isdisjoint(tags)


def shuffled(templates: Sequence[Named], *labels: str | int) -> list[Named]:
    """Shuffle templates, each by its own name alone, so that a new one does not reorder the others."""
    return sorted(templates, key=lambda template: Dice(*labels, template.name).below(2**64))


def choose_templates(candidates: Sequence[Sequence[Template | Listing]], seed: str) -> list[Template | None]:
    """Choose a template from each list, all different as far as can be. An empty list gives None."""
    chosen: dict[int, Template | Listing | None] = {}
    # The shortest lists go first, so that a wide choice does not take a narrow one's only template.
    for index in sorted(range(len(candidates)), key=lambda index: len(candidates[index])):
        taken = [template.name for template in chosen.values() if template]
        chosen[index] = min(
            shuffled(candidates[index], seed, "template", index + 1),
            key=lambda template: (taken.count(template.name), not ONLY_ON_REQUEST.isdisjoint(template.tags)),
            default=None,
        )
    in_order = (chosen[index] for index in range(len(candidates)))
    return [built_in(each.name) if isinstance(each, Listing) else each for each in in_order]
