"""The keys that say what is asked and where, in a template and in key.json. Several kinds share them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, Literal

from gradekit.beams.model import Beam, Side
from gradekit.beams.quantity_table import OF_SPAN_ENDS, SUPPORT_MOMENT, askable
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import check_on_beam
from gradekit.beams.requirements import knowing
from gradekit.beams.spans import end_at, why_not_continuous
from gradekit.errors import Conflict, GradekitError, Misplaced, Missing, UnknownName, listed, quoted
from gradekit.language.signs import Signs
from gradekit.parts.model import Draw
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.given import read_given, read_value
from gradekit.values.units import LENGTH

LINE_KEYS = ("quantity", "at", "side")
ASK_KEYS = (*LINE_KEYS, "between")
# Only a value can be asked for under a unit load or the moving load, or of a span by itself.
TOPIC_KEYS = ("unit_load_at", "unit_load_side", "moving", "pinned_ends")
# Spelling is no guide to these: the nearest to "rotation" is "reaction".
_OTHER_NAMES = {
    **dict.fromkeys(("rotation", "angle"), "slope"),
    **{"displacement": "deflection", "bending_moment": "moment", "shear_force": "shear"},
    **{"elastic_curve": "deflection", "stress": "max_stress", "bending_stress": "max_stress"},
}
WITH_LINES = ("reaction", "reaction_moment", "shear", "moment", "slope", "deflection")
MOVABLE = (*WITH_LINES, "max_moment", "max_moment_at", "max_shear")
_EXTREMES: tuple[Literal["max", "min"], ...] = ("max", "min")
_PINNED_ENDS = ("full", "reduced")
_TURNINGS = ("counterclockwise", "clockwise")
_SIDES: dict[str, Side] = {"left": "left", "right": "right"}


def quantity_in(table: Mapping[str, Any]) -> str:
    settings.table(table, table, ("quantity",))
    if usual := _OTHER_NAMES.get(settings.folded(table["quantity"])):
        raise UnknownName(f'unknown quantity {quoted(table["quantity"])}. Did you mean "{usual}"?')
    return settings.keyword(table["quantity"], askable(), "quantity")


def checked_ask(table: dict[str, Any]) -> dict[str, Any]:
    quantity = table["quantity"] = quantity_in(table)
    searches = Ask(quantity).searches
    for key in ("at", "side") if searches else ("between",):
        if key in table:
            raise Misplaced(f'{quantity} takes {"between" if searches else "at"}, not "{key}".')
    if not searches and "at" not in table and Ask(quantity).row.found != "property":
        raise Missing(f'"at" is missing. Say where the {quantity} is wanted, as in at = "L/2".')
    check_between(table)
    for key in (key for key in ("side", "unit_load_side") if key in table):
        table[key] = settings.keyword(table[key], _SIDES, "side")
    if "pinned_ends" in table:
        table["pinned_ends"] = settings.keyword(table["pinned_ends"], _PINNED_ENDS, '"pinned_ends" value')
        if Ask(quantity).topic != "span":
            raise Misplaced('"pinned_ends" goes with fixed_end_moment or distribution_factor.')
    if "unit_load_side" in table and "unit_load_at" not in table:
        raise Missing('"unit_load_at" is missing. Say where the unit load stands.')
    if "unit_load_at" in table:
        check_has_a_line(quantity)
        if "moving" in table:
            raise Conflict('"unit_load_at" asks for an ordinate, and "moving" for an extreme. Keep one.')
    if "moving" in table:
        table["moving"] = settings.keyword(table["moving"], _EXTREMES, '"moving" value')
        if quantity not in MOVABLE:
            raise Misplaced(f'"moving" goes with {listed(MOVABLE, "or")}.')
    return table


def check_has_a_line(quantity: str) -> None:
    if quantity not in WITH_LINES:
        raise Misplaced(f"an influence line is of {listed(WITH_LINES, 'or')}, and not of {quantity}.")


def checked_line(table: dict[str, Any]) -> dict[str, Any]:
    """Check the keys that say which influence line a choice or a sketch is of."""
    if "quantity" not in table:
        raise Missing('say which line it is, as in quantity = "moment" and at = "L/2".')
    check_has_a_line(quantity_in(table))
    return checked_ask(table)


def check_between(table: Mapping[str, Any]) -> None:
    if "between" in table and len(settings.items(table, "between", 2)) != 2:
        raise GradekitError('"between" needs two positions, as in [0, "L"].')


def drawn_ask(table: Mapping[str, Any], draw: Draw) -> Ask:
    def position(raw: object, key: str = "between") -> Exact:
        return check_on_beam(read_value(raw, draw.beam.units, LENGTH, draw.values), draw.beam.length, key)

    at, load = (position(table[key], key) if key in table else None for key in ("at", "unit_load_at"))
    ask = Ask(
        table["quantity"],
        at,
        table.get("side"),
        None,
        load,
        table.get("unit_load_side"),
        table.get("moving", ""),
    )
    if "between" in table:
        low, high = sorted(map(position, table["between"]))
        if low == high:
            raise GradekitError('"between" needs two different positions.')
        ask = replace(ask, between=(low, high))
    ask = _as_meant_on(draw.beam, ask, table)
    return ask.mirrored(draw.beam.length) if draw.mirrored else ask


def _as_meant_on(beam: Beam, ask: Ask, table: Mapping[str, Any]) -> Ask:
    """Fill in what the beam decides: which span is meant, and which kind of moment a redundant is."""
    if ask.at is None:
        return ask
    if (
        ask.quantity == "redundant_moment"
        and (support := beam.support_at(ask.at))
        and not support.gives_moment
    ):
        return replace(ask, quantity=SUPPORT_MOMENT)
    if ask.quantity not in OF_SPAN_ENDS:
        return ask
    if ask.topic and (why := why_not_continuous(beam)):
        raise GradekitError(f"{ask.quantity} is for a continuous beam on pins and walls, and {why}.")
    end, is_reduced = end_at(beam, ask.at, ask.side), table.get("pinned_ends") == "reduced"
    has_movements = ask.quantity == "fixed_end_moment" and beam.needs_rigidity
    return replace(ask, side=end.side, far=end.far, is_reduced=is_reduced, has_movements=has_movements)


def ask_table(ask: Ask) -> dict[str, Any]:
    quantity = "redundant_moment" if ask.quantity == SUPPORT_MOMENT else ask.quantity
    table = {"quantity": quantity, "at": None if ask.at is None else str(ask.at)}
    return table | settings.present(
        side=ask.side,
        between=[str(x) for x in ask.between or ()],
        unit_load_at=ask.unit_load_at is not None and str(ask.unit_load_at),
        unit_load_side=ask.unit_load_side,
        moving=ask.moving,
        pinned_ends=ask.is_reduced and "reduced",
        positive=ask.turning and _TURNINGS[ask.turning < 0],
    )


def stored_value(text: object, beam: Beam) -> Exact:
    return read_given(text, knowing(beam.order, {})).amount


def stored_ask(table: Mapping[str, Any], beam: Beam) -> Ask:
    at, between = table.get("at"), table.get("between")
    ask = Ask(
        settings.keyword(table["quantity"], askable(), "quantity"),
        None if at is None else stored_value(at, beam),
        table.get("side") and _SIDES[table["side"]],
        (stored_value(between[0], beam), stored_value(between[1], beam)) if between else None,
        stored_value(table["unit_load_at"], beam) if "unit_load_at" in table else None,
        table.get("unit_load_side") and _SIDES[table["unit_load_side"]],
        settings.keyword(table["moving"], _EXTREMES, '"moving" value') if "moving" in table else "",
    )
    ask = _as_meant_on(beam, ask.on(beam) if beam.with_pi else ask, table)
    if "positive" not in table:
        return ask
    return ask.in_signs(Signs(end_moments=settings.keyword(table["positive"], _TURNINGS, '"positive" value')))
