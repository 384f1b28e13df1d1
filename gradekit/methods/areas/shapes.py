"""The standard shapes, and one of them standing on a stretch of the beam."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from gradekit.beams.polynomials import scaled
from gradekit.documents.formulas import Formula
from gradekit.documents.text import Text
from gradekit.methods.areas.bending import Reading
from gradekit.methods.unknowns import Linear
from gradekit.values.exact import Exact
from gradekit.values.rational import Q


class Shape(NamedTuple):
    """Its area is `share` of bh, and its centroid is `centroid` of b from the tall end.

    `profile` is its height as a polynomial in the distance from the other end, with b and h both 1.
    """

    name: str
    share: Q
    centroid: Q
    profile: tuple[int, ...]


# By degree: what a moment, a force, a uniform load and a triangular load each add to the diagram.
SPANDRELS = tuple(
    Shape(name, Q(1, n + 1), Q(1, n + 2), (*[0] * n, 1))
    for n, name in enumerate(("rectangle", "triangle", "parabolic spandrel", "cubic spandrel"))
)
RECTANGLE, TRIANGLE = SPANDRELS[:2]
HALF_PARABOLA = Shape("half parabola", Q(2, 3), Q(3, 8), (0, 2, -1))
PARABOLA = Shape("parabola", Q(2, 3), Q(1, 2), (0, 4, -4))


@dataclass(frozen=True)
class Area:
    """Its height is in multiples of 1/EI, and comes from the `readings` by `working`.

    `cause` says what gives rise to it, where the diagram is drawn by parts.
    """

    shape: Shape
    low_end: Exact
    tall_end: Exact
    height: Linear
    working: Formula
    readings: tuple[Reading, ...] = ()
    cause: Text = ""
    base_working: Formula | None = None
    number: int = 0

    @cached_property
    def ends(self) -> tuple[Exact, Exact]:
        return (
            (self.low_end, self.tall_end) if self.low_end < self.tall_end else (self.tall_end, self.low_end)
        )

    @cached_property
    def base(self) -> Exact:
        return self.ends[1] - self.ends[0]

    @cached_property
    def size(self) -> Linear:
        return scaled(self.height, self.shape.share * self.base)

    @cached_property
    def centroid(self) -> Exact:
        return self.tall_end + self.shape.centroid * (self.low_end - self.tall_end)
