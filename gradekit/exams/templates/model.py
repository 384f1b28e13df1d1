"""A problem template: data that says how to draw a beam and what to ask of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from math import prod
from typing import Any, cast

from gradekit import limits
from gradekit.beams.reading.beam import BEAM_KEYS
from gradekit.beams.reading.stiffness import INFINITE, RIGID_HINT, STIFFNESS_DIMENSIONS
from gradekit.beams.reading.varying import VARYING_LOAD, VARYING_STIFFNESS
from gradekit.documents.wording.questions import METHODS
from gradekit.errors import (
    GradekitError,
    Misplaced,
    Missing,
    TooLarge,
    UnknownName,
    quoted,
    suggestion,
    within,
)
from gradekit.exams.templates.variables import Variable, numeric_names, read_variables
from gradekit.files.text import parse_settings
from gradekit.parts.model import USUAL_KIND, kind_name, kind_named
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.expressions import Expression, names_in, parse_condition, parse_with_rest
from gradekit.values.given import read_number
from gradekit.values.rational import PI_NAME, Q
from gradekit.values.units import SYSTEMS, UnitSystem, find_unit

FAMILIES = ("cantilever", "simply_supported", "overhang", "gerber", "indeterminate")
DIFFICULTIES = ("easy", "medium", "hard")
USUAL_DEFLECTION = (Q(1, 2000), Q(1, 100))

_MOST_LAYOUTS = 64
_PLAIN_KEYS = ("title", "family", "difficulty", "tags", "intro", "method", "symbols", "require", "mirror")
_KEYS = (*_PLAIN_KEYS, "deflection", "layout", "vary", "beam", "ask")
_NOT_VALUES = (
    "type",
    "units",
    "kind",
    "unit",
    "text",
    "when",
    "weight",
    "neutral_equilibrium",
    "shape",
    "quantity",
    "side",
)

# One choice for each name in [layout].
Layout = Mapping[str, str | bool]


@dataclass(frozen=True)
class Template:
    """A problem's template.

    `text` is the file as written. `deflection` bounds the largest one over the span, unless it is None. Each
    of the `asks` is a checked [[ask]] table, with its kind's class under "kind". `orders` are the lines of
    "require" that speak of symbols, and `requirements` the others.
    """

    name: str
    text: str
    title: str
    family: str
    difficulty: str
    tags: tuple[str, ...]
    intro: str
    method: str
    mirror: bool
    deflection: tuple[Q, Q] | None
    layouts: Mapping[str, tuple[str | bool, ...]]
    variables: tuple[Variable, ...]
    requirements: tuple[tuple[str, Expression], ...]
    beam: Mapping[str, Any]
    asks: tuple[Mapping[str, Any], ...]
    orders: tuple[str, ...] = ()

    @property
    def kinds(self) -> list[str]:
        """The kinds of its parts, each once."""
        return list(dict.fromkeys(kind_name(ask["kind"]) for ask in self.asks))

    @property
    def units(self) -> UnitSystem:
        return SYSTEMS[settings.keyword(self.beam.get("units", "kN-m"), SYSTEMS, "units")]

    def beam_for(self, layout: Layout) -> dict[str, Any]:
        """The [beam] table with only those loads, supports and segments whose `when` holds."""
        return {
            key: [_without_when(entry) for entry in value if _holds(_when(entry), layout)]
            if isinstance(value, list)
            else value
            for key, value in self.beam.items()
        }

    def words(self, values: Mapping[str, Exact]) -> dict[str, str]:
        """The words that go with one draw's values."""
        return {v.name: v.words[int(cast(Q, values[v.name]))] for v in self.variables if v.words}

    def worded(self, layout: Layout, values: Mapping[str, Exact]) -> list[Any]:
        """The beam's table and the asks' tables, with each name that stands for words replaced by them."""
        tables = [self.beam_for(layout), list(self.asks)]
        return list(_with_words(tables, words)) if (words := self.words(values)) else tables

    def names_used(self, layout: Layout) -> set[str]:
        """The names on which the beam and the questions depend in one layout."""
        texts = _expressions("", [self.beam_for(layout), *self.asks])
        names = {name for *_, text in texts for name in names_in(parse_with_rest(text)[0])}
        for variable in reversed(self.variables):
            if variable.name in names or variable.words:
                names.update([variable.name, variable.group], *map(names_in, variable.listed))
        return names


@lru_cache(maxsize=128)
def read_template(name: str, text: str) -> Template:
    raw = parse_settings(text)
    _check_places(raw)
    data = settings.table(raw, _KEYS, ("beam", "ask"))
    with within("[beam]"):
        beam = settings.table(data["beam"], BEAM_KEYS, ("length",))
        settings.keyword(beam.get("units", "kN-m"), SYSTEMS, "units")
    symbols = settings.words(data, "symbols", limits.SYMBOLS)
    with within("[vary]"):
        variables = read_variables(data.get("vary", {}), symbols)
    required = [_requirement(line) for line in settings.words(data, "require")]
    template = Template(
        name,
        text,
        settings.text(data, "title"),
        settings.keyword(data["family"], FAMILIES, "family") if "family" in data else "",
        read_difficulty(data.get("difficulty", "medium")),
        tuple(map(settings.folded, settings.words(data, "tags"))),
        settings.text(data, "intro"),
        settings.keyword(data["method"], METHODS, "method") if "method" in data else "",
        settings.flag(data, "mirror"),
        _deflection(data.get("deflection", True)),
        _layouts(data.get("layout", {})),
        variables,
        tuple(pair for pair in required if names_in(pair[1]).isdisjoint(symbols)),
        beam,
        tuple(_ask(number, raw) for number, raw in enumerate(settings.items(data, "ask", limits.PARTS), 1)),
        tuple(line for line, condition in required if not names_in(condition).isdisjoint(symbols)),
    )
    if not template.asks:
        raise Missing("it asks nothing. Add an [[ask]] table with a quantity.")
    _check_names(template, symbols)
    _check_conditions(template)
    return template


def _check_places(data: Mapping[str, Any]) -> None:
    """Refuse an exam file, or a key under the wrong heading, which is easily overlooked in TOML."""
    if "problems" in data:
        raise Misplaced("this is an exam, and a template is needed.", mend="see_templates")
    if isinstance(data.get("ask"), Mapping):
        raise Misplaced("start each question with [[ask]], in double brackets.")
    for key in (key for key in data if key in BEAM_KEYS):
        mend = "Move it under [beam]." if "beam" in data else "Put [beam] above it, and add an [[ask]] table."
        raise Misplaced(f'"{key}" belongs to the beam. {mend}')
    asks = data["ask"] if isinstance(data.get("ask"), list) else []
    for table in (data.get("vary"), data.get("beam"), *asks):
        for key in table if isinstance(table, Mapping) else ():
            if key in _PLAIN_KEYS:
                raise Misplaced(f'"{key}" belongs to the whole template. Move it above the first [table].')


def read_difficulty(raw: object) -> str:
    if type(raw) is int and 1 <= raw <= len(DIFFICULTIES):
        return DIFFICULTIES[raw - 1]
    return settings.keyword(raw, DIFFICULTIES, "difficulty")


def _deflection(raw: object) -> tuple[Q, Q] | None:
    if isinstance(raw, bool):
        return USUAL_DEFLECTION if raw else None
    with within("deflection"):
        bounds = settings.table(raw, ("from", "to"), ("from", "to"))
        low, high = sorted((read_number(bounds["from"]), read_number(bounds["to"])))
        return low, high


def _layouts(raw: object) -> dict[str, tuple[str | bool, ...]]:
    with within("[layout]"):
        data = settings.open_table(raw)
        layouts = {name: tuple(settings.items(data, name, 20)) for name in data}
        for name, choices in layouts.items():
            if not choices or not all(isinstance(choice, str | bool) for choice in choices):
                raise GradekitError(
                    f'{quoted(name)} must list words, as in ["point", "couple"], or [true, false].'
                )
        if prod(map(len, layouts.values())) > _MOST_LAYOUTS:
            raise TooLarge(f"it makes more than {_MOST_LAYOUTS} layouts. Split it into several templates.")
        return layouts


def _requirement(line: str) -> tuple[str, Expression]:
    with within("require"):
        return line, parse_condition(line)


def _ask(number: int, raw: object) -> Mapping[str, Any]:
    with within(f"ask {number}"):
        named = [name for key, name in settings.open_table(raw).items() if settings.folded(key) == "kind"]
        kind = kind_named(str(named[0]) if named else USUAL_KIND)
        data = kind.checked(dict(settings.table(raw, (*kind.keys, "unit", "weight", "text", "kind"))))
        with within("weight"):
            data["weight"] = read_number(data.get("weight", 1))
            if data["weight"] <= 0:
                raise GradekitError("it must be more than 0.")
        return data | {"kind": kind, **{key: settings.text(data, key) for key in ("unit", "text")}}


def _check_names(template: Template, symbols: list[str]) -> None:
    numbers = numeric_names(template.variables)
    words = [variable.name for variable in template.variables if variable.words]
    for line, condition in (*template.requirements, *map(_requirement, template.orders)):
        for name in sorted(names_in(condition) - {*numbers, *symbols}):
            raise UnknownName(
                f"require {quoted(line)}: {quoted(name)} is not in [vary].{suggestion(name, numbers)}"
            )
    known = [*numbers, *symbols]
    sources = [("[beam]", template.beam), *((f"ask {n}", ask) for n, ask in enumerate(template.asks, 1))]
    for place, keys, text in (found for source in sources for found in _expressions(*source)):
        if text.strip() in words:
            continue
        with within(place):
            own = {"E", "I", "EI"} if "segments" in keys else {"EI"}
            for name in sorted(names_in(parse_with_rest(text)[0]) - {*known, *own}):
                if name in words:
                    raise GradekitError(
                        f"{quoted(name)} stands for words, or has a unit, so it can only stand alone. "
                        f'To use it in a sum, list plain numbers; units go in [beam]: "2*{name} mm".'
                    )
                hint = _hint(name, keys) or _mend(name, known)
                raise UnknownName(f"{quoted(name)} is in neither [vary] nor symbols.{hint}")


def _hint(name: str, keys: tuple[str, ...]) -> str:
    if name == "x":
        is_load = "loads" in keys and keys[-1].endswith("value")
        if "section" in keys or keys[-1] in STIFFNESS_DIMENSIONS:
            return f" {VARYING_STIFFNESS}"
        return f" {VARYING_LOAD}" if is_load else " x runs along the beam, so use another letter here."
    return f" {RIGID_HINT}" if name.lower() in INFINITE and keys[-1] in STIFFNESS_DIMENSIONS else ""


def _mend(name: str, known: list[str]) -> str:
    """A unit or π that was made a symbol would turn each answer into a formula."""
    if name.lower() == PI_NAME:
        return f' For π, write "{PI_NAME}".'
    if len(name) > 1 and find_unit(name):
        return f' If it is the unit, put it last, after a space and with no *: "200 {name}".'
    return (
        f"{suggestion(name, known)} Give it values under [vary]. Or, if the answers are to be formulas in "
        f'{name}, write symbols = ["{name}"].'
    )


def _expressions(
    place: str, raw: object, keys: tuple[str, ...] = ()
) -> Iterator[tuple[str, tuple[str, ...], str]]:
    """Yield every text that stands for a value, after its place in words and the keys above it."""
    if isinstance(raw, str):
        yield place, keys, raw
    elif isinstance(raw, Mapping) and len(keys) < 5:
        words = (*_NOT_VALUES, *getattr(raw.get("kind"), "word_keys", ()))
        for key, value in raw.items():
            is_a_shape = settings.folded(key) == "section" and isinstance(value, str)
            if settings.folded(key) not in words and not is_a_shape:
                yield from _expressions(f"{place}, {key}", value, (*keys, key))
    elif isinstance(raw, list) and len(keys) < 5:
        for number, entry in enumerate(raw, 1):
            yield from _expressions(f"{place.removesuffix('s')} {number}", entry, (*keys, ""))


def _with_words(raw: Any, words: Mapping[str, str]) -> Any:
    if isinstance(raw, Mapping):
        return {key: value if key == "text" else _with_words(value, words) for key, value in raw.items()}
    if isinstance(raw, list):
        return [_with_words(entry, words) for entry in raw]
    return words.get(raw.strip(), raw) if isinstance(raw, str) else raw


def _check_conditions(template: Template) -> None:
    for entry in (entry for value in template.beam.values() if isinstance(value, list) for entry in value):
        for name, wanted in _when(entry).items():
            if name not in template.layouts:
                raise UnknownName(
                    f"when: {quoted(name)} is not in [layout].{suggestion(name, template.layouts)}"
                )
            if wanted not in template.layouts[name]:
                choices = [str(choice).lower() for choice in template.layouts[name]]
                raise UnknownName(
                    f"when: {quoted(name)} is never {quoted(wanted)}.{suggestion(wanted, choices)}"
                )


def _when(entry: object) -> Layout:
    when = entry.get("when", {}) if isinstance(entry, Mapping) else {}
    return when if isinstance(when, Mapping) else {str(when): True}


def _holds(when: Layout, layout: Layout) -> bool:
    return all(layout[name] == wanted for name, wanted in when.items())


def _without_when(entry: object) -> object:
    return (
        {key: value for key, value in entry.items() if key != "when"} if isinstance(entry, Mapping) else entry
    )
