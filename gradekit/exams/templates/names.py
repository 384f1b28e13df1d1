"""Checking that each name in a template stands for something."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from gradekit.beams.reading.degrees import KEYS_WITH_DEGREES, split_degrees
from gradekit.beams.reading.stiffness import INFINITE, RIGID_HINT, STIFFNESS_DIMENSIONS
from gradekit.beams.reading.varying import VARYING_LOAD, VARYING_STIFFNESS
from gradekit.errors import Conflict, GradekitError, UnknownName, quoted, suggestion, within
from gradekit.exams.templates.variables import Variable, numeric_names
from gradekit.values import settings
from gradekit.values.expressions import Expression, names_in, parse, parse_with_rest
from gradekit.values.rational import PI_NAME
from gradekit.values.units import find_unit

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


def check_names(
    variables: Sequence[Variable],
    symbols: Sequence[str],
    required: Sequence[tuple[str, Expression]],
    beam: Mapping[str, Any],
    asks: Sequence[Mapping[str, Any]],
) -> None:
    numbers = numeric_names(variables)
    words = [variable.name for variable in variables if variable.words]
    answers = _check_formulas(asks, numbers, words, [*symbols, *(variable.name for variable in variables)])
    for line, condition in required:
        for name in sorted(names_in(condition) - {*numbers, *symbols, *answers}):
            raise UnknownName(
                f"require {quoted(line)}: {quoted(name)} is not in [vary].{suggestion(name, numbers)}"
            )
    known = [*numbers, *symbols]
    sources = [("[beam]", beam), *((f"ask {n}", ask) for n, ask in enumerate(asks, 1))]
    for place, keys, text in (found for source in sources for found in expressions_in(*source)):
        if text.strip() in words:
            continue
        text = split_degrees(text, known)[0] if "loads" in keys and keys[-1] in KEYS_WITH_DEGREES else text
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


def _check_formulas(
    asks: Sequence[Mapping[str, Any]], numbers: Sequence[str], words: Sequence[str], taken: Sequence[str]
) -> list[str]:
    """Refuse a formula with a name that has no number by then. Return the names of the answers."""
    answers: list[str] = []
    for number, ask in enumerate(asks, 1):
        for key, formula in ask["kind"].formulas_in(ask):
            for name in sorted(names_in(parse(formula)) - {*numbers, *answers}):
                mend = suggestion(name, [*numbers, *answers])
                cause = f"is neither in [vary] nor an earlier answer's name.{mend}"
                if name in words:
                    cause = "stands for words, or has a unit. For a formula, list plain numbers in [vary]."
                elif any(name == other.get("name") for other in asks):
                    cause = "is the name of this answer or a later one. A formula can use only earlier ones."
                elif name.lower() == PI_NAME:
                    cause = f'is unknown. For π, write "{PI_NAME}".'
                raise UnknownName(f"{quoted(name)} {cause}", at=f"ask {number}, {key}")
        if (name := ask.get("name", "")) in (*taken, *answers):
            raise Conflict(f"{quoted(name)} already stands for something else.", at=f"ask {number}, name")
        answers += [name] if name else []
    return answers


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


def expressions_in(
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
                yield from expressions_in(f"{place}, {key}", value, (*keys, key))
    elif isinstance(raw, list) and len(keys) < 5:
        for number, entry in enumerate(raw, 1):
            yield from expressions_in(f"{place.removesuffix('s')} {number}", entry, (*keys, ""))
