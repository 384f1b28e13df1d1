"""The quantities that can be asked for: a row for each, with all that differs between them."""

from typing import Literal, NamedTuple, TypeAlias

from gradekit.beams.model import Diagram
from gradekit.language.messages import Message, Words, _
from gradekit.values.units import ANGLE, INERTIA, LENGTH, Dimension


class Sense(NamedTuple):
    """What a sign means. `axis` picks a student's direction words, and `notes` follow a + and a − answer.

    `positive` stands beside an answer's box.
    """

    axis: str
    wrong_sign: Message
    notes: tuple[Message, ...] = ()
    positive: Words = ""
    # -1 where upward or counterclockwise is negative.
    way: int = 1
    # -1 where the engine's own positive value is downward or clockwise, as at the left end of a span.
    engine_way: int = 1
    # Whether sagging and hogging tell its sign too.
    is_end_moment: bool = False
    is_size: bool = False

    @property
    def factor(self) -> int:
        """What the engine's value is multiplied by, to have this sense."""
        return self.way * self.engine_way


UPWARD = Sense(
    "vertical",
    _("The size is right, but the sign is not: positive means upward."),
    (_("(upward ↑)"), _("(downward ↓)")),
    _("+ upward"),
)
TURNING = Sense(
    "turning",
    _("The size is right, but the sign is not: positive means counterclockwise."),
    (_("(counterclockwise ↺)"), _("(clockwise ↻)")),
    _("+ counterclockwise"),
)
# What an exam's own signs make of a deflection and of a slope, and the letter that each then has.
REVERSED = {
    "deflection": (
        Sense(
            "vertical",
            _("The size is right, but the sign is not: positive means downward."),
            UPWARD.notes[::-1],
            _("+ downward"),
            -1,
        ),
        "v",
    ),
    "slope": (
        Sense(
            "turning",
            _("The size is right, but the sign is not: positive means clockwise."),
            TURNING.notes[::-1],
            _("+ clockwise"),
            -1,
        ),
        "φ",
    ),
}
SAGGING = Sense(
    "bending",
    _("The size is right, but the sign is not: positive means sagging."),
    (_("(sagging)"), _("(hogging)")),
    _("+ sagging"),
)
RISING = Sense(
    "",
    _("The size is right, but the sign is not: positive means a rising bending moment."),
    (),
    _("+ as M rises"),
)
RIGHTWARD = Sense(
    "", _("The size is right, but the sign is not: positive means to the right of the left end.")
)


PULLING = Sense(
    "axial",
    _("The size is right, but the sign is not: positive means tension."),
    (_("(tension)"), _("(compression)")),
    _("+ tension"),
)
# Only the author's words say which way is positive.
AS_WORDED = Sense("", _("The size is right, but the sign is not."))
# Asked for by its size alone, so that no answer has the wrong sign.
SIZE = Sense("", _("The size is right."), is_size=True)
# The same, where a student may add whether it is tension or compression.
FIBRE_STRESS = SIZE._replace(axis="axial")
Topic: TypeAlias = Literal["influence", "contraflexure", "section", "span"]


class Quantity(NamedTuple):
    """A `diagram`'s value at a point, its jump at a support, its largest value, or the place of that.

    One that is "derived" is in `beams/derived.py`. One with a `topic` is worked apart from the methods.
    """

    diagram: Diagram
    found: Literal["at", "reaction", "largest", "place", "derived", "property"]
    letter: str
    sense: Sense
    # What a question calls it, and what a reason calls the student's answer.
    asked: Message
    yours: Message
    # For a value at a point, the heading of its working. For another, its name where no stretch is given.
    alone: Message
    topic: Topic | None = None
    # Where it is not that of the diagram.
    dimension: Dimension | None = None


# What "redundant_moment" means at a support that gives no moment. Files never have this name.
SUPPORT_MOMENT = "support_moment"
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
    "max_moment": Quantity("moment", "largest", "M", SAGGING,
        _("the largest bending moment {where} (with its sign)"), _("your largest moment in {part}"),
        _("the largest bending moment (with its sign)")),
    "max_moment_at": Quantity("moment", "place", "x", RIGHTWARD,
        _("the distance from {end} to the point of largest bending moment {where}"),
        _("your position in {part}"), _("the distance from {end} to the point of largest bending moment")),
    "max_shear": Quantity("shear", "largest", "V", RISING,
        _("the largest shear force {where} (with its sign)"), _("your largest shear in {part}"),
        _("the largest shear force (with its sign)")),
    "max_slope": Quantity("slope", "largest", "θ", TURNING,
        _("the largest slope {where} (with its sign)"), _("your largest slope in {part}"),
        _("the largest slope (with its sign)")),
    "max_stress": Quantity("stress", "largest", "σ", SIZE,
        _("the largest bending stress {where}"), _("your stress in {part}"), _("the largest bending stress")),
    "max_shear_stress": Quantity("shear_stress", "largest", "τ", SIZE,
        _("the largest shear stress {where}"), _("your stress in {part}"), _("the largest shear stress")),
    "redundant": Quantity("shear", "reaction", "R", UPWARD,
        _("the vertical reaction {where}, taking it as a redundant"), _("your redundant in {part}"),
        _("Vertical reaction {where}")),
    "redundant_moment": Quantity("moment", "reaction", "M", TURNING,
        _("the reaction moment {where}, taking it as a redundant"), _("your redundant in {part}"),
        _("Reaction moment {where}")),
    "released_deflection": Quantity("deflection", "derived", "Δ", UPWARD,
        _("the deflection {where} that the beam would have without the vertical support there"),
        _("your deflection in {part}"), _("The beam without the support {where}")),
    "flexibility": Quantity("deflection", "derived", "f", UPWARD,
        _("the deflection {where} under only an upward unit force there, in place of the support"),
        _("your deflection in {part}"), _("A unit force in place of the support {where}")),
    "conjugate_reaction": Quantity("slope", "derived", "R′", UPWARD,
        _("the conjugate beam’s upward reaction {where} (its load acts upward where the real beam sags)"),
        _("your conjugate reaction in {part}"), _("Conjugate reaction {where}")),
    "conjugate_moment": Quantity("deflection", "derived", "M′", TURNING,
        _("the conjugate beam’s reaction moment {where} (its load acts upward where the real beam sags)"),
        _("your conjugate reaction in {part}"), _("Conjugate reaction moment {where}")),
    "contraflexure_at": Quantity("moment", "place", "x", RIGHTWARD,
        _("the distance from {end} to the nearest point of contraflexure {where}"),
        _("your position in {part}"),
        _("the distance from {end} to the nearest point of contraflexure"), "contraflexure"),
    "centroid": Quantity("stress", "property", "y", SIZE,
        _("the height of the centroid above the bottom of the section {where}"), _("your centroid in {part}"),
        _("the height of the centroid above the bottom of the section"), "section", LENGTH),
    "inertia": Quantity("stress", "property", "I", SIZE,
        _("the second moment of area of the section {where}"), _("your second moment of area in {part}"),
        _("the second moment of area of the section"), "section", INERTIA),
    "max_tensile_stress": Quantity("stress", "largest", "σ", FIBRE_STRESS,
        _("the largest tensile stress {where}"), _("your stress in {part}"), _("the largest tensile stress"),
        "section"),
    "max_compressive_stress": Quantity("stress", "largest", "σ", FIBRE_STRESS,
        _("the size of the largest compressive stress {where}"), _("your stress in {part}"),
        _("the size of the largest compressive stress"), "section"),
    "end_moment": Quantity("moment", "derived", "M", SAGGING,
        _("the end moment of span {span} {where}"), _("your end moment in {part}"), _("End moment {where}")),
    "fixed_end_moment": Quantity("moment", "at", "M", SAGGING,
        _("the fixed-end moment of span {span} {where}"), _("your fixed-end moment in {part}"),
        _("Fixed-end moment {where}"), "span"),
    "distribution_factor": Quantity("moment", "at", "D", SIZE,
        _("the distribution factor of span {span} {where}"), _("your distribution factor in {part}"),
        _("Distribution factor {where}"), "span", ANGLE),
    SUPPORT_MOMENT: Quantity("moment", "at", "M", SAGGING,
        _("the bending moment {where}, taking it as a redundant"), _("your redundant in {part}"),
        _("Bending moment {where}")),
}
OF_SPAN_ENDS = ("end_moment", "fixed_end_moment", "distribution_factor")
# What a largest value is called where its sign is of no account.
LARGEST_SIZES = {
    "shear": _("the largest shear force"),
    "moment": _("the largest bending moment"),
    "slope": _("the largest slope"),
    "deflection": _("the largest deflection"),
    "stress": _("the largest bending stress"),
    "shear_stress": _("the largest shear stress"),
}
# fmt: on


def askable() -> list[str]:
    """List the names that a file may have."""
    return [name for name in QUANTITIES if name != SUPPORT_MOMENT]
