"""What is asked of a beam: a quantity, with its place and whatever else decides it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from gradekit.beams.influence.lines import Station
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.quantity_table import (
    QUANTITIES,
    REVERSED,
    TURNING,
    Quantity,
    Sense,
    Topic,
)
from gradekit.beams.spans import End
from gradekit.language.signs import Signs
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.units import ANGLE, FORCE, LENGTH, MOMENT, STRESS, Dimension, UnitSystem

DIMENSIONS: dict[Diagram, Dimension] = {
    "shear": FORCE,
    "moment": MOMENT,
    "slope": ANGLE,
    "deflection": LENGTH,
}
DIAGRAMS = tuple(DIMENSIONS)
# The diagram that each stress comes from.
STRESSES: dict[Diagram, Diagram] = {"stress": "moment", "shear_stress": "shear"}


@dataclass(frozen=True, slots=True)
class Ask:
    """A quantity at a point, or a largest value (or its place) over the beam or a stretch.

    With a `unit_load_at`, it is an ordinate of that quantity's influence line. With `moving`, it is the
    "max" or the "min" under the beam's moving load. One about the end of a span has that span's `far` end.
    """

    quantity: str
    at: Exact | None = None
    side: Side | None = None
    between: tuple[Exact, Exact] | None = None
    unit_load_at: Exact | None = None
    unit_load_side: Side | None = None
    moving: Literal["", "max", "min"] = ""
    far: Exact | None = None
    # Whether a span that ends on a pin is taken as pinned there, and not as fixed.
    is_reduced: bool = False
    # Whether a fixed-end moment has a share from settlement, rotation or temperature.
    has_movements: bool = False
    # How an end moment is signed: 1 for counterclockwise on its span, -1 for clockwise, and 0 for sagging.
    turning: int = 0

    @property
    def dimension(self) -> Dimension:
        own = self.row.dimension or (LENGTH if self.wants_place else DIMENSIONS.get(self.diagram, STRESS))
        return own if self.unit_load_at is None else Dimension(own.force - 1, own.length)

    def usual_unit(self, units: UnitSystem) -> str:
        """The unit of its answer where none is asked for. A ratio has none."""
        is_ratio = self.dimension == ANGLE and self.diagram != "slope"
        return "" if is_ratio else units.spell(self.dimension)

    @property
    def topic(self) -> Topic | None:
        """What it is about, if that is not the beam's diagrams under its own loads."""
        return "influence" if self.moving or self.unit_load_at is not None else self.row.topic

    @property
    def end(self) -> End:
        assert self.at is not None and self.far is not None
        return End(self.at, self.far)

    @property
    def plain(self) -> "Ask":
        """The same quantity under the beam's own loads."""
        return Ask(self.quantity, self.at, self.side, self.between)

    @property
    def station(self) -> Station:
        """What its influence line is of."""
        assert self.at is not None
        return Station(self.diagram, self.at, self.side, self.is_reaction)

    @property
    def row(self) -> Quantity:
        return QUANTITIES[self.quantity]

    @property
    def diagram(self) -> Diagram:
        return QUANTITIES[self.quantity].diagram

    @property
    def is_reaction(self) -> bool:
        return QUANTITIES[self.quantity].found == "reaction"

    @property
    def wants_place(self) -> bool:
        return QUANTITIES[self.quantity].found == "place"

    @property
    def searches(self) -> bool:
        """Whether it is a largest value, or the place of one."""
        return QUANTITIES[self.quantity].found in ("largest", "place")

    @property
    def is_derived(self) -> bool:
        return QUANTITIES[self.quantity].found == "derived"

    @property
    def is_static(self) -> bool:
        """Whether it comes from the real beam's forces alone."""
        return QUANTITIES[self.quantity].diagram not in ("slope", "deflection")

    @property
    def is_elastic(self) -> bool:
        """Whether it is read off the conjugate beam, and so is divided by EI."""
        row = QUANTITIES[self.quantity]
        return row.diagram in ("slope", "deflection") and row.found != "place"

    @property
    def has_steps(self) -> bool:
        """Whether the methods work it out by hand. Any other value follows from some that they do."""
        return not (self.is_derived or self.topic) and (self.at is not None or self.diagram == "deflection")

    @property
    def turns(self) -> bool:
        """Whether it turns or shears, and so has the other sign when the beam is seen from behind."""
        return self.diagram == "moment" if self.is_reaction else self.diagram in ("shear", "slope")

    @property
    def seeks(self) -> int:
        """1 if it `searches` for a curve's greatest value, and 0 if for the largest in size."""
        return int(self.topic == "section")

    @property
    def moving_sense(self) -> int:
        """1 if it asks for the greatest value under the moving load, and -1 if for the least."""
        return 1 if self.moving == "max" else -1

    def sense(self, is_reversed: bool) -> Sense:
        """Which way is positive, in the usual signs or in the other ones."""
        if self.turning:
            sense = TURNING if self.turning > 0 else REVERSED["slope"][0]
            return sense._replace(engine_way=self.end.turning, is_end_moment=True)
        return REVERSED[self.diagram][0] if is_reversed else self.row.sense

    def in_signs(self, signs: Signs) -> "Ask":
        """The question with the exam's signs for end moments, if it asks for one."""
        return (
            replace(self, turning=signs.turning)
            if self.far is not None and self.dimension == MOMENT
            else self
        )

    def is_reversed_by(self, signs: Signs) -> bool:
        """Whether its sign is the other one. The conjugate beam's reactions say their own directions."""
        if self.turning:
            return self.sense(False).factor < 0
        return self.is_elastic and not self.quantity.startswith("conjugate") and signs.reverses(self.diagram)

    @property
    def points(self) -> tuple[Exact, ...]:
        """The places that the question names."""
        return self.between or tuple([x for x in (self.at, self.unit_load_at) if x is not None])

    def with_places(self, change: Callable[[Exact], Exact]) -> "Ask":
        at, load, far = (None if x is None else change(x) for x in (self.at, self.unit_load_at, self.far))
        between = self.between and (change(self.between[0]), change(self.between[1]))
        return replace(self, at=at, between=between, unit_load_at=load, far=far)

    def on(self, beam: Beam) -> "Ask":
        """The question with π as a number, if the beam has it so."""
        return self if beam.symbols else self.with_places(with_pi_as_number)

    def mirrored(self, length: Exact) -> "Ask":
        other: dict[Side | None, Side] = {"left": "right", "right": "left"}
        ask = self.with_places(lambda x: length - x)
        between = ask.between and (ask.between[1], ask.between[0])
        if ask.moving and ask.at is not None and ask.turns:
            ask = replace(ask, moving="min" if ask.moving == "max" else "max")
        return replace(
            ask, side=other.get(ask.side), between=between, unit_load_side=other.get(ask.unit_load_side)
        )
