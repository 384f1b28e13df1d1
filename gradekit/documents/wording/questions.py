"""The words and letters for what is asked of a beam."""

from collections.abc import Mapping
from dataclasses import replace

from gradekit.beams.model import Diagram, Side
from gradekit.beams.quantity_table import LARGEST_SIZES, QUANTITIES, REVERSED
from gradekit.beams.questions import Ask
from gradekit.beams.spans import End
from gradekit.documents.figures.axis import point_name
from gradekit.documents.maths.formulas import Name, Shown
from gradekit.language.messages import Message, Words, _, joined
from gradekit.language.signs import current_signs
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO

METHOD_NAMES = {
    "conjugate-beam": _("the conjugate-beam method"),
    "moment-area": _("the moment-area method"),
    "double-integration": _("double integration"),
    "superposition": _("superposition"),
    "virtual-work": _("virtual work"),
    "castigliano": _("Castigliano’s theorem"),
    "three-moment": _("the three-moment equation"),
    "slope-deflection": _("the slope-deflection method"),
    "moment-distribution": _("moment distribution"),
}
METHODS = tuple(METHOD_NAMES)
_WHERE = {None: _("at {point}"), "left": _("just left of {point}"), "right": _("just right of {point}")}
_MOST_NEGATIVE = {
    "shear": _("the most negative shear force"),
    "moment": _("the most negative bending moment"),
}
_SUBSCRIPTS = {"contraflexure_at": "0", "max_tensile_stress": "t", "max_compressive_stress": "c"}
_SIDES = {"left": _("left"), "right": _("right")}


def asked_for(
    ask: Ask, letters: Mapping[Exact, str], signed: bool = True, is_reversed: bool = False
) -> Message:
    """Name what is asked, as in "the slope just left of B". Unless `signed`, nothing is said of a sign."""
    if ask.unit_load_at is not None:
        words = _("the ordinate of {line}, for a unit load {where}", line=line_name(ask, letters))
        return words(where=beside(letters[ask.unit_load_at], ask.unit_load_side))
    if ask.moving:
        return _under_moving_load(ask, letters, signed, is_reversed)
    if ask.far is not None:
        return _at_a_span_end(ask, letters)
    if ask.at is not None:
        return ask.row.asked(where=beside(letters[ask.at], ask.side))
    where = between(ask, letters)
    if not (signed or ask.wants_place or ask.topic):
        what = LARGEST_SIZES[ask.diagram]
        return _("{what} {where}", what=what, where=where) if where else what
    end = point_name(letters[ZERO])
    return ask.row.asked(end=end, where=where) if where else ask.row.alone(end=end)


def _at_a_span_end(ask: Ask, letters: Mapping[Exact, str]) -> Message:
    span = Shown(tuple(point_name(letters[x]) for x in ask.end.span))
    what = ask.row.asked(span=span, where=beside(letters[ask.end.near], None))
    if ask.has_movements:
        what = _("{what}, including any settlement, rotation or temperature", what=what)
    if not ask.topic:
        return what
    if ask.is_reduced and ask.quantity == "fixed_end_moment":
        what = _("{what}, leaving out any overhang", what=what)
    if ask.is_reduced:
        return _("{what} (take an outer support that turns freely as pinned)", what=what)
    return _("{what} (take both ends of every span as fixed)", what=what)


def end_name(letter: str, end: End, letters: Mapping[Exact, str], value: Exact | None = None) -> Name:
    """Name something at the end of a span by its near and then its far point, as in M_BA."""
    return Name(letter, letters[end.near] + letters[end.far], value)


def line_name(ask: Ask, letters: Mapping[Exact, str]) -> Message:
    return _("the influence line for {what}", what=asked_for(ask.plain, letters))


def _under_moving_load(ask: Ask, letters: Mapping[Exact, str], signed: bool, is_reversed: bool) -> Message:
    is_greatest = (ask.moving == "max") != is_reversed
    if ask.at is not None:
        words = _("the least (most negative) value that {what} takes as the load moves")
        if is_greatest:
            words = _("the greatest (most positive) value that {what} takes as the load moves")
        return words(what=asked_for(ask.plain, letters))
    what = LARGEST_SIZES[ask.diagram] if is_greatest else _MOST_NEGATIVE[ask.diagram]
    what = _(
        "{what} {where}, as the load moves",
        what=what,
        where=between(ask, letters) or _("anywhere on the beam"),
    )
    if ask.wants_place:
        words = _("the distance from {end} to the nearest section that has {what}")
        return words(end=point_name(letters[ZERO]), what=what)
    return _("{what} (with its sign)", what=what) if signed else what


def between(ask: Ask, letters: Mapping[Exact, str]) -> Words:
    if not ask.between:
        return ""
    first, last = (point_name(letters[x]) for x in ask.between)
    return _("between {first} and {last}", first=first, last=last)


def beside(letter: str, side: Side | None) -> Message:
    """Name a place, as in "at B" or "just left of B"."""
    return _WHERE[side](point=point_name(letter))


def reaction_moment(letter: str, value: Exact | None = None) -> Name:
    """Name a reaction moment. Its sign rule is not the bending moment's, so its name differs too."""
    return Name("M", f"R{letter}", value)


def name_of(ask: Ask, letters: Mapping[Exact, str], value: Exact | None = None) -> Name:
    """Return the name of what is asked, such as θ_B, standing for `value`."""
    if ask.unit_load_at is not None:
        return Name("η", _point_and_side(letters[ask.unit_load_at], ask.unit_load_side), value)
    if ask.far is not None and (ask.topic or ask.turning):
        return _span_end_name(ask, letters, value)
    if ask.row.found == "property":
        below = "" if ask.at is None else letters[ask.at]
        return Name(ask.row.letter, below, value, barred=ask.quantity == "centroid")
    if ask.at is None:
        return Name(ask.row.letter, ask.moving or _SUBSCRIPTS.get(ask.quantity, "max"), value)
    below, letter = _point_and_side(letters[ask.at], ask.side), ask.row.letter
    below += f",{ask.moving}" if ask.moving else ""
    if ask.is_reaction and ask.diagram == "moment":
        return reaction_moment(below, value)
    return Name(letter[0], below, value, primed=letter.endswith("′"))


def _span_end_name(ask: Ask, letters: Mapping[Exact, str], value: Exact | None) -> Name:
    """FEM and M_BA turn on their span. Sagging moments have other names, since their signs may differ."""
    if ask.quantity != "fixed_end_moment":
        return end_name("DF" if ask.topic else "M", ask.end, letters, value)
    name = replace(end_name("FEM", ask.end, letters, value), primed=ask.is_reduced or ask.has_movements)
    return name if ask.turning else replace(name, letters="M", below=f"F,{name.below}", primed=ask.is_reduced)


def _point_and_side(letter: str, side: Side | None) -> str:
    return f"{letter},{_SIDES[side]}" if side else letter


def own_name(ask: Ask, letters: Mapping[Exact, str], is_reversed: bool) -> Name:
    """Name what is asked in the exam's signs. A reversed y or θ has a letter of its own."""
    name = name_of(ask, letters)
    if ask.turning or not is_reversed:
        return name
    if ask.moving:
        name = name_of(replace(ask, moving="max" if ask.moving == "min" else "min"), letters)
    is_primed = ask.is_derived or ask.unit_load_at is not None
    return replace(name, primed=True) if is_primed else replace(name, letters=REVERSED[ask.diagram][1])


def drawn_letter(diagram: Diagram) -> str:
    """The letter of a diagram in the exam's signs."""
    return (
        REVERSED[diagram][1]
        if diagram in REVERSED and current_signs().reverses(diagram)
        else QUANTITIES[diagram].letter
    )


def signs_sentence() -> Words:
    """Say what is positive."""
    signs = current_signs()
    usual = _(
        "Positive: reactions and deflections upward; reaction moments and slopes counterclockwise; "
        "bending moment sagging; shear = dM/dx."
    )
    own = _(
        "Positive: reactions upward; reaction moments counterclockwise; deflections {deflection}; "
        "slopes {slope}; bending moment sagging; shear = dM/dx.",
        deflection=_("downward") if signs.reverses("deflection") else _("upward"),
        slope=_("clockwise") if signs.reverses("slope") else _("counterclockwise"),
    )
    tension = signs.reverses("moment") and _("Moment diagrams are drawn on the tension side.")
    ends = signs.turning and _(
        "End moments are positive {way} on their span.",
        way=_("clockwise") if signs.turning < 0 else _("counterclockwise"),
    )
    return joined([own if any(map(signs.reverses, REVERSED)) else usual, tension, ends])
