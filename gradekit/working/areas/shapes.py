"""The standard shapes, and one of them standing on a stretch of the beam."""

from dataclasses import dataclass
from typing import NamedTuple

from gradekit.beams.loads import Action, Temperature
from gradekit.beams.maths.polynomials import scaled
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q
from gradekit.working.linear import Linear
from gradekit.working.model import Ordinate


class AreaShape(NamedTuple):
    """A standard shape.

    Its area is `share` of bh, and its centroid is `centroid` of b from the tall end. `profile` is its height
    as a polynomial in the distance from the other end, with b and h both 1.
    """

    name: str
    share: Q
    centroid: Q
    profile: tuple[int, ...]


# By degree: what a moment, a force, a uniform load and a triangular load each add to the diagram.
SPANDRELS = tuple(
    AreaShape(name, Q(1, n + 1), Q(1, n + 2), (*[0] * n, 1))
    for n, name in enumerate(("rectangle", "triangle", "parabolic spandrel", "cubic spandrel"))
)
RECTANGLE, TRIANGLE = SPANDRELS[:2]
HALF_PARABOLA = AreaShape("half parabola", Q(2, 3), Q(3, 8), (0, 2, -1))
PARABOLA = AreaShape("parabola", Q(2, 3), Q(1, 2), (0, 4, -4))


@dataclass(frozen=True)
class Area:
    """A shape on a stretch of the beam. Its height is in multiples of 1/EI.

    The height comes from the `ordinate`, `less` another if there is one. One that is `overlaid` shares its
    stretch with others, as in a diagram by parts. A triangle that ends where the moment changes sign has the
    ordinate `across` from its own.
    """

    shape: AreaShape
    low_end: Exact
    tall_end: Exact
    height: Linear
    ordinate: Ordinate
    less: Ordinate | None = None
    overlaid: bool = False
    across: Ordinate | None = None
    number: int = 0
    # Its height is the curvature from this, and not from the ordinate.
    heat: Temperature | None = None

    def __hash__(self) -> int:
        # Fractions are slow to hash, and the areas of one solution differ in their numbers.
        return self.number

    @cached_property
    def ends(self) -> tuple[Exact, Exact]:
        return (
            (self.low_end, self.tall_end) if self.low_end < self.tall_end else (self.tall_end, self.low_end)
        )

    @property
    def base(self) -> Exact:
        return self.ends[1] - self.ends[0]

    @property
    def size(self) -> Linear:
        return self.weight.size

    @property
    def centroid(self) -> Exact:
        return self.weight.at

    @cached_property
    def weight(self) -> Action:
        """The area as a force at its centroid."""
        centroid = self.tall_end + self.shape.centroid * (self.low_end - self.tall_end)
        return Action(centroid, scaled(self.height, self.shape.share * self.base), False, self)
