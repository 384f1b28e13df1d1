"""The quantities that can be asked for: a row for each, with all that differs between them."""

from typing import Literal, NamedTuple

from gradekit.language.messages import Message, _


class Sense(NamedTuple):
    """What a sign means. `axis` picks a student's direction words, and `notes` follow a + and a − answer."""

    axis: str
    wrong_sign: Message
    notes: tuple[Message, ...] = ()


UPWARD = Sense(
    "vertical",
    _("The size is right, but the sign is not: positive means upward."),
    (_("(upward ↑)"), _("(downward ↓)")),
)
TURNING = Sense(
    "turning",
    _("The size is right, but the sign is not: positive means counterclockwise."),
    (_("(counterclockwise ↺)"), _("(clockwise ↻)")),
)
SAGGING = Sense(
    "bending",
    _("The size is right, but the sign is not: positive means sagging."),
    (_("(sagging)"), _("(hogging)")),
)
RISING = Sense("", _("The size is right, but the sign is not: positive means a rising bending moment."))
RIGHTWARD = Sense(
    "", _("The size is right, but the sign is not: positive means to the right of the left end.")
)


class Quantity(NamedTuple):
    """A `diagram`'s value at a point, its jump at a support, its largest value, or the place of that."""

    diagram: str
    found: Literal["at", "reaction", "largest", "place"]
    letter: str
    sense: Sense
    # What a question calls it, and what a reason calls the student's answer.
    asked: Message
    yours: Message
    # For a value at a point, the heading of its working. For another, its name where no stretch is given.
    alone: Message


# fmt: off
QUANTITIES = {
    "reaction": Quantity("shear", "reaction", "R", UPWARD,
        _("the vertical reaction {where}"), _("your reaction in {part}"), _("Vertical reaction {where}")),
    "reaction_moment": Quantity("moment", "reaction", "M", TURNING,
        _("the reaction moment {where}"), _("your reaction moment in {part}"), _("Reaction moment {where}")),
    "shear": Quantity("shear", "at", "V", RISING,
        _("the shear force {where}"), _("your shear in {part}"), _("Shear force {where}")),
    "moment": Quantity("moment", "at", "M", SAGGING,
        _("the bending moment {where}"), _("your bending moment in {part}"), _("Bending moment {where}")),
    "slope": Quantity("slope", "at", "θ", TURNING,
        _("the slope {where}"), _("your slope in {part}"), _("Slope {where}")),
    "deflection": Quantity("deflection", "at", "y", UPWARD,
        _("the deflection {where}"), _("your deflection in {part}"), _("Deflection {where}")),
    "max_deflection": Quantity("deflection", "largest", "y", UPWARD,
        _("the largest deflection {where} (with its sign)"), _("your largest deflection in {part}"),
        _("the largest deflection (with its sign)")),
    "max_deflection_at": Quantity("deflection", "place", "x", RIGHTWARD,
        _("the distance from {end} to the point of largest deflection {where}"), _("your position in {part}"),
        _("the distance from {end} to the point of largest deflection")),
}
# fmt: on
