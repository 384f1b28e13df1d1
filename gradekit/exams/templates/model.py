"""A problem template: data that says how to draw a beam and what to ask of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from math import prod
from typing import Any, cast

from gradekit import limits
from gradekit.beams.reading.beam import BEAM_KEYS
from gradekit.documents.figures.pictures import Picture, read_picture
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
from gradekit.exams.templates.names import check_names, expressions_in
from gradekit.exams.templates.sources import TemplateSource
from gradekit.exams.templates.variables import Variable, read_variables
from gradekit.files.text import parse_settings
from gradekit.parts.model import kind_in, kind_name, kind_named
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.expressions import Expression, names_in, parse_condition, parse_with_rest
from gradekit.values.given import read_number
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q
from gradekit.values.units import SYSTEMS, UnitSystem

BEYOND_BEAMS = "beyond_beams"
FAMILIES = ("cantilever", "simply_supported", "overhang", "gerber", "indeterminate", BEYOND_BEAMS)
DIFFICULTIES = ("easy", "medium", "hard")
USUAL_DEFLECTION = (Q(1, 2000), Q(1, 100))

_MOST_LAYOUTS = 64
_NOT_WORDED = ("text", "name", "solution", "says")
_PLAIN_KEYS = (
    *("title", "family", "difficulty", "tags", "intro", "picture", "picture_shows", "method"),
    *("symbols", "require", "mirror"),
)
_KEYS = (*_PLAIN_KEYS, "units", "deflection", "layout", "vary", "other_units", "beam", "ask")
_SYSTEMS = {"SI": "kN-m", "US": "kip-ft"}

# One choice for each name in [layout].
Layout = Mapping[str, str | bool]


@dataclass(frozen=True)
class Template:
    """A problem's template.

    `text` is the file as written. `deflection` bounds the largest one over the span, unless it is None. Each
    of the `asks` is a checked [[ask]] table, with its kind's class under "kind". `orders` are the lines of
    "require" that speak of symbols, `outcomes` those that speak of answers, and `requirements` the others.
    `named` has the asks that formulas may use, by their numbers, even where an exam leaves them out. A
    template with no `beam` may say which `system` of units it is in.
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
    outcomes: tuple[tuple[str, Expression], ...] = ()
    named: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    picture: Picture | None = None
    system: str = ""

    @property
    def source(self) -> TemplateSource:
        return TemplateSource(self.name, self.text, self.picture.content if self.picture else b"")

    @cached_property
    def keeps_values(self) -> bool:
        """Whether its problems note their values of [vary], since a beam alone would not tell them apart."""
        has_formulas = any(ask["kind"].formulas_in(ask) for ask in self.asks)
        return bool(has_formulas or self.picture or not self.beam)

    @property
    def kinds(self) -> list[str]:
        """The kinds of its parts, each once."""
        return list(dict.fromkeys(kind_name(ask["kind"]) for ask in self.asks))

    @property
    def units(self) -> UnitSystem:
        return SYSTEMS[
            settings.keyword(self.beam.get("units", _SYSTEMS[self.system or "SI"]), SYSTEMS, "units")
        ]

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
        """The beam's table, the asks and the `named` ones, with each name that stands for words replaced."""
        tables = [self.beam_for(layout), list(self.asks), self.named]
        return list(_with_words(tables, words)) if (words := self.words(values)) else tables

    def names_used(self, layout: Layout) -> set[str]:
        """The names on which the beam and the questions depend in one layout."""
        texts = [text for *_, text in expressions_in("", [self.beam_for(layout), *self.asks])]
        texts += (formula for ask in self.asks for __, formula in ask["kind"].formulas_in(ask))
        names = {name for text in texts for name in names_in(parse_with_rest(text)[0])}
        for variable in reversed(self.variables):
            if variable.name in names or variable.words:
                names.update([variable.name, variable.group], *map(names_in, variable.listed))
        return names


@lru_cache(maxsize=128)
def read_template(name: str, text: str, picture: bytes = b"") -> Template:
    raw = parse_settings(text)
    _check_places(raw)
    data = settings.table(raw, _KEYS, ("ask",))
    with within("[beam]"):
        beam = settings.table(data["beam"], BEAM_KEYS, ("length",)) if "beam" in data else {}
        settings.keyword(beam.get("units", "kN-m"), SYSTEMS, "units")
    symbols = settings.words(data, "symbols", limits.SYMBOLS)
    with within("[vary]"):
        variables = read_variables(data.get("vary", {}), symbols)
    required = [_requirement(line) for line in settings.words(data, "require")]
    asks = tuple(_ask(number, raw) for number, raw in enumerate(settings.items(data, "ask", limits.PARTS), 1))
    named = {number: ask for number, ask in enumerate(asks, 1) if "name" in ask}
    answers = [ask["name"] for ask in named.values()]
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
        tuple(pair for pair in required if names_in(pair[1]).isdisjoint((*symbols, *answers))),
        beam,
        asks,
        tuple(line for line, condition in required if not names_in(condition).isdisjoint(symbols)),
        tuple(pair for pair in required if not names_in(pair[1]).isdisjoint(answers)),
        named,
        _picture(data, picture),
        settings.keyword(data["units"], _SYSTEMS, "units") if "units" in data else "",
    )
    if not template.asks:
        raise Missing("it asks nothing. Add an [[ask]] table with a quantity.")
    with within("[other_units]"):
        others = settings.open_table(data.get("other_units", {}))
        if beam and others:
            raise Misplaced("this goes with a template that has no beam.")
        settings.table(others, data.get("vary", {}))
    if not beam:
        _check_without_a_beam(template, symbols)
    check_names(variables, symbols, required, beam, asks)
    _check_conditions(template)
    return template


def _picture(data: Mapping[str, Any], content: bytes) -> Picture | None:
    if not (name := settings.text(data, "picture").strip()):
        return None
    if not content:
        raise Missing(f"{quoted(name)} was not found beside the template.", at="picture")
    return replace(read_picture(content), description=settings.text(data, "picture_shows").strip())


def _check_without_a_beam(template: Template, symbols: Sequence[str]) -> None:
    for number, ask in enumerate(template.asks, 1):
        if ask["kind"].needs_a_beam(ask):
            raise Missing(
                f'"beam" is missing, and ask {number} is about a beam. Add [beam], or give that part an '
                '"answer" formula of your own.',
                key="beam",
            )
    for key, is_set in (("mirror", template.mirror), ("symbols", symbols), ("method", template.method)):
        if is_set:
            raise Misplaced(f'"{key}" goes with a beam, and this template has none.')


def _check_places(data: Mapping[str, Any]) -> None:
    """Refuse an exam file, or a key under the wrong heading, which is easily overlooked in TOML."""
    if "problems" in data:
        raise Misplaced("this is an exam, and a template is needed.", mend="see_templates")
    if isinstance(data.get("ask"), Mapping):
        raise Misplaced("start each question with [[ask]], in double brackets.")
    is_own = "ask" in data and "beam" not in data
    for key in (key for key in data if key in BEAM_KEYS and not (is_own and key == "units")):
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
        kind = kind_named(kind_in(settings.open_table(raw)))
        data = kind.checked(dict(settings.table(raw, (*kind.keys, "unit", "weight", "text", "kind"))))
        with within("weight"):
            data["weight"] = read_number(data.get("weight", 1))
            if data["weight"] <= 0:
                raise GradekitError("it must be more than 0.")
        return data | {"kind": kind, **{key: settings.text(data, key) for key in ("unit", "text")}}


def _with_words(raw: Any, words: Mapping[str, str]) -> Any:
    if isinstance(raw, Mapping):
        return {key: value if key in _NOT_WORDED else _with_words(value, words) for key, value in raw.items()}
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
