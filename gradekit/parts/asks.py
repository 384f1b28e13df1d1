"""The keys that say what is asked and where, in a template and in key.json. Several kinds share them."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gradekit.beams.model import Beam, Side
from gradekit.beams.quantities import Ask
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.reading.beam import check_on_beam
from gradekit.beams.requirements import knowing
from gradekit.errors import GradekitError, Misplaced, Missing, UnknownName, quoted
from gradekit.parts.model import Draw
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.given import read_given, read_value
from gradekit.values.units import LENGTH

ASK_KEYS = ("quantity", "at", "side", "between")
# Spelling is no guide to these: the nearest to "rotation" is "reaction".
_OTHER_NAMES = {
    **dict.fromkeys(("rotation", "angle"), "slope"),
    **{"displacement": "deflection", "bending_moment": "moment", "shear_force": "shear"},
    **{"elastic_curve": "deflection", "stress": "max_stress", "bending_stress": "max_stress"},
}
_SIDES: dict[str, Side] = {"left": "left", "right": "right"}


def quantity_in(table: Mapping[str, Any]) -> str:
    settings.table(table, table, ("quantity",))
    if usual := _OTHER_NAMES.get(settings.folded(table["quantity"])):
        raise UnknownName(f'unknown quantity {quoted(table["quantity"])}. Did you mean "{usual}"?')
    return settings.keyword(table["quantity"], QUANTITIES, "quantity")


def checked_ask(table: dict[str, Any]) -> dict[str, Any]:
    quantity = table["quantity"] = quantity_in(table)
    searches = Ask(quantity).searches
    for key in ("at", "side") if searches else ("between",):
        if key in table:
            raise Misplaced(f'{quantity} takes {"between" if searches else "at"}, not "{key}".')
    if not searches and "at" not in table:
        raise Missing(f'"at" is missing. Say where the {quantity} is wanted, as in at = "L/2".')
    check_between(table)
    if "side" in table:
        table["side"] = settings.keyword(table["side"], _SIDES, "side")
    return table


def check_between(table: Mapping[str, Any]) -> None:
    if "between" in table and len(settings.items(table, "between", 2)) != 2:
        raise GradekitError('"between" needs two positions, as in [0, "L"].')


def drawn_ask(table: Mapping[str, Any], draw: Draw) -> Ask:
    def position(raw: object) -> Exact:
        x = read_value(raw, draw.beam.units, LENGTH, draw.values)
        return check_on_beam(x, draw.beam.length, "at" if "at" in table else "between")

    ask = Ask(table["quantity"], position(table["at"]) if "at" in table else None, table.get("side"))
    if "between" in table:
        low, high = sorted(map(position, table["between"]))
        if low == high:
            raise GradekitError('"between" needs two different positions.')
        ask = replace(ask, between=(low, high))
    return ask.mirrored(draw.beam.length) if draw.mirrored else ask


def ask_table(ask: Ask) -> dict[str, Any]:
    table = {"quantity": ask.quantity, "at": None if ask.at is None else str(ask.at)}
    return table | settings.present(side=ask.side, between=[str(x) for x in ask.between or ()])


def stored_value(text: object, beam: Beam) -> Exact:
    return read_given(text, knowing(beam.order, {})).amount


def stored_ask(table: Mapping[str, Any], beam: Beam) -> Ask:
    at, between = table.get("at"), table.get("between")
    ask = Ask(
        settings.keyword(table["quantity"], QUANTITIES, "quantity"),
        None if at is None else stored_value(at, beam),
        table.get("side") and _SIDES[table["side"]],
        (stored_value(between[0], beam), stored_value(between[1], beam)) if between else None,
    )
    return ask.on(beam) if beam.with_pi else ask
