"""What a design must meet: a value's size within a limit, or the value itself equal to a target."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.documents.maths.amounts import exactly, rounded
from gradekit.documents.maths.formulas import Formula, with_unit
from gradekit.documents.wording.questions import asked_for
from gradekit.errors import Conflict, GradekitError, Missing, within
from gradekit.language.messages import Words, _, all_of
from gradekit.language.signs import current_signs
from gradekit.parts.asks import ASK_KEYS, ask_table, checked_ask, drawn_ask, stored_ask, stored_value
from gradekit.parts.model import Draw, Letters
from gradekit.values import settings
from gradekit.values.exact import Exact, known_sign
from gradekit.values.given import read_given
from gradekit.values.rational import Q, round_to_figures
from gradekit.values.units import LENGTH

CONDITION_KEYS = (*ASK_KEYS, "limit", "equals")
_MOST_CONDITIONS = 4


@dataclass(frozen=True, slots=True)
class DesignCondition:
    """A limit on a quantity, or a value that it must have.

    `bound` is in the beam's units, and is printed in `unit`.
    """

    ask: Ask
    bound: Exact
    is_limit: bool
    unit: str = ""

    def shown(self, beam: Beam) -> Formula:
        if not isinstance(self.bound, Q) or not self.bound:
            return exactly(self.bound)
        size = self.bound * beam.units.scale_to(self.unit, self.ask.dimension)
        return with_unit(exactly(size) if size == round_to_figures(size, 6) else rounded(size, 5), self.unit)

    def words(self, beam: Beam, letters: Letters) -> Words:
        what = asked_for(self.ask, letters, signed=not self.is_limit and bool(self.bound))
        words = _("{what} is at most {bound}") if self.is_limit else _("{what} is {bound}")
        if self.is_limit and not self.ask.searches:
            words = _("the size of {what} is at most {bound}")
        is_reversed = not self.is_limit and self.bound and self.ask.is_reversed_by(current_signs())
        return words(what=what, bound=-self.shown(beam) if is_reversed else self.shown(beam))

    def stored(self) -> dict[str, Any]:
        bound = {"limit" if self.is_limit else "equals": str(self.bound), "limit_unit": self.unit}
        return ask_table(self.ask) | bound


def checked_conditions(table: dict[str, Any]) -> dict[str, Any]:
    """The table's own condition, and any further ones under "also"."""
    others = []
    for number, raw in enumerate(settings.items(table, "also", _MOST_CONDITIONS - 1), 1):
        with within(f"also {number}"):
            others.append(_checked(dict(settings.table(raw, CONDITION_KEYS))))
    if others and any("equals" in each for each in (table, *others)):
        raise Conflict('"also" adds a further "limit", and cannot go with "equals".')
    return _checked(table) | {"also": others}


def _checked(table: dict[str, Any]) -> dict[str, Any]:
    if ("limit" in table) == ("equals" in table):
        raise Missing('give either a "limit" that its size may reach, such as "L/360", or "equals = 0".')
    table = checked_ask(table)
    if (ask := Ask(table["quantity"])).wants_place or ask.is_derived or (ask.topic and not ask.searches):
        raise GradekitError(
            f"a design cannot go by {ask.quantity}. Use a force, moment, slope, deflection or stress."
        )
    return table


def drawn_conditions(table: Mapping[str, Any], draw: Draw) -> tuple[DesignCondition, ...]:
    conditions = [_drawn(table, draw)]
    for number, other in enumerate(table["also"], 1):
        with within(f"also {number}"):
            conditions.append(_drawn(other, draw))
    return tuple(conditions)


def _drawn(table: Mapping[str, Any], draw: Draw) -> DesignCondition:
    ask, units, key = drawn_ask(table, draw), draw.beam.units, "limit" if "limit" in table else "equals"
    with within(key):
        given = read_given(table[key], draw.values)
        bound = given.in_system(units, ask.dimension)
        if key == "limit" and known_sign(bound) != 1:
            raise GradekitError(
                'a limit is a size, and must be more than 0. For a signed value, use "equals".'
            )
    bound = -bound if draw.mirrored and ask.turns and key == "equals" else bound
    usual = units.small_length if ask.dimension == LENGTH else units.spell(ask.dimension)
    return DesignCondition(ask, bound, key == "limit", given.unit or usual)


def stored_conditions(table: Mapping[str, Any], beam: Beam) -> tuple[DesignCondition, ...]:
    def one(own: Mapping[str, Any]) -> DesignCondition:
        bound = stored_value(own["limit" if "limit" in own else "equals"], beam)
        return DesignCondition(stored_ask(own, beam), bound, "limit" in own, own["limit_unit"])

    return tuple(map(one, (table, *table.get("also", ()))))


def conditions_table(conditions: Sequence[DesignCondition]) -> dict[str, Any]:
    first, *others = (condition.stored() for condition in conditions)
    return first | settings.present(also=others)


def all_in_words(conditions: Sequence[DesignCondition], beam: Beam, letters: Letters) -> Words:
    return all_of(condition.words(beam, letters) for condition in conditions)


def on_beam(conditions: Sequence[DesignCondition], beam: Beam) -> tuple[DesignCondition, ...]:
    return tuple(replace(condition, ask=condition.ask.on(beam)) for condition in conditions)
