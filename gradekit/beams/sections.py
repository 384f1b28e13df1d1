"""Cross-sections, and the properties that follow from their sizes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from gradekit.errors import GradekitError, Unsolvable
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact, known_sign
from gradekit.values.expressions import parse
from gradekit.values.given import Given
from gradekit.values.rational import ZERO


class Shape(NamedTuple):
    """Formulas in a shape's `sizes`. Each of the `hollows` is an inside size, and so must be positive.

    `first_moment` is that of the half above the axis, and `width` is taken at the axis.
    """

    sizes: tuple[str, ...]
    inertia: str
    depth: str
    first_moment: str
    width: str
    hollows: tuple[str, ...] = ()


# fmt: off
SHAPES = {
    "rectangle": Shape(("b", "h"), "b*h^3/12", "h", "b*h^2/8", "b"),
    "circle": Shape(("d",), "pi*d^4/64", "d", "d^3/12", "d"),
    "tube": Shape(("d", "t"), "pi*(d^4 - (d - 2*t)^4)/64", "d",
        "(d^3 - (d - 2*t)^3)/12", "2*t", ("d - 2*t",)),
    "box": Shape(("b", "h", "t"), "(b*h^3 - (b - 2*t)*(h - 2*t)^3)/12", "h",
        "(b*h^2 - (b - 2*t)*(h - 2*t)^2)/8", "2*t", ("b - 2*t", "h - 2*t")),
    "i": Shape(("b", "h", "tf", "tw"), "(b*h^3 - (b - tw)*(h - 2*tf)^3)/12", "h",
        "(b*h^2 - (b - tw)*(h - 2*tf)^2)/8", "tw", ("b - tw", "h - 2*tf")),
    # These two are worked out from their layers. A built-up section's sizes are b1, h1, b2, h2 and so on.
    "tee": Shape(("b", "h", "tf", "tw"), "", "h", "", "", ("b - tw", "h - tf")),
    "built_up": Shape((), "", "", "", ""),
}
# fmt: on


class Layer(NamedTuple):
    """One rectangle of a section, between two heights above the section's bottom."""

    width: Exact
    low: Exact
    high: Exact

    @property
    def depth(self) -> Exact:
        return self.high - self.low

    @property
    def area(self) -> Exact:
        return self.width * self.depth

    @property
    def middle(self) -> Exact:
        return (self.low + self.high) / 2

    def inertia_about(self, axis: Exact) -> Exact:
        return self.area * (self.depth**2 / 12 + (self.middle - axis) ** 2)


class ShearLevel(NamedTuple):
    """A `height` in a section, with the width there and the first moment of the area above it."""

    height: Exact
    width: Exact
    first_moment: Exact


@dataclass(frozen=True, slots=True)
class Section:
    """A shape with its sizes in `unit`. A rolled one has a `name`, and its I and weight among the sizes."""

    shape: str
    sizes: tuple[tuple[str, Exact], ...]
    unit: str
    name: str = ""

    def __getitem__(self, formula: str) -> Exact:
        """Work out a size, or a formula in the sizes."""
        return evaluate(parse(formula), dict(self.sizes))

    @property
    def formulas(self) -> Shape:
        if self.shape != "built_up":
            return SHAPES[self.shape]
        names = tuple(name for name, __ in self.sizes)
        return SHAPES[self.shape]._replace(sizes=names, depth=" + ".join(names[1::2]))

    @property
    def layers(self) -> list[Layer]:
        """The rectangles of a tee or a built-up section, from the bottom. Other shapes have none."""
        if self.shape == "tee":
            return [Layer(self["tw"], ZERO, self["h - tf"]), Layer(self["b"], self["h - tf"], self["h"])]
        sizes = [size for __, size in self.sizes] if self.shape == "built_up" else []
        heights = pairwise((ZERO, *accumulate(sizes[1::2])))
        return [Layer(width, *ends) for width, ends in zip(sizes[::2], heights, strict=True)]

    def layers_above(self, height: Exact) -> list[Layer]:
        return [each._replace(low=max(each.low, height)) for each in self.layers if each.high > height]

    def inertia_about(self, axis: Exact) -> Exact:
        """Return the second moment of its `layers` about any height."""
        return sum((each.inertia_about(axis) for each in self.layers), ZERO)

    @property
    def centroid(self) -> Exact:
        """The height of its axis above its bottom."""
        if not (layers := self.layers):
            return self[self.formulas.depth] / 2
        return sum((each.area * each.middle for each in layers), ZERO) / sum(
            (each.area for each in layers), ZERO
        )

    @property
    def fibres(self) -> tuple[Exact, Exact]:
        """The distances from its axis to its bottom and to its top."""
        return (below := self.centroid), self[self.formulas.depth] - below

    @property
    def inertia(self) -> Given:
        if self.layers:
            return Given(self.inertia_about(self.centroid), f"{self.unit}^4")
        return Given(self["I" if self.name else self.formulas.inertia], f"{self.unit}^4")

    @property
    def modulus(self) -> Given:
        """The bending moment over the largest stress that it gives."""
        if known_sign(self.fibres[0] - self.fibres[1]) is None:
            raise Unsolvable(
                "its symbols decide which fibre of the section is furthest from the axis. "
                "Use max_tensile_stress or max_compressive_stress."
            )
        return Given(self.inertia.amount / max(self.fibres), f"{self.unit}^3")

    @property
    def shear_level(self) -> ShearLevel:
        """Where the shear stress is largest: at the axis, or where a narrow layer comes nearest to that."""
        axis, layers = self.centroid, self.layers
        if not layers:
            return ShearLevel(axis, self[self.formulas.width], self[self.formulas.first_moment])
        levels = []
        for layer in layers:
            height = min(max(axis, layer.low), layer.high)
            first_moment = sum((each.area * (each.middle - axis) for each in self.layers_above(height)), ZERO)
            levels.append(ShearLevel(height, layer.width, first_moment))
        return max(levels, key=lambda level: level.first_moment / level.width)

    @property
    def shear_area(self) -> Given:
        """The shear force over the largest shear stress that it gives."""
        __, width, first_moment = self.shear_level
        return Given(self.inertia.amount * width / first_moment, f"{self.unit}^2")

    def with_sizes(self, change: Callable[[Exact], Exact]) -> "Section":
        return replace(self, sizes=tuple((name, change(size)) for name, size in self.sizes))

    def check(self) -> None:
        """Refuse walls that leave no room inside, and sizes that are not positive."""
        for formula in (*self.formulas.sizes, *self.formulas.hollows):
            if known_sign(size := self[formula]) in (0, -1):
                raise GradekitError(f"{formula} must be positive, but it is {Given(size, self.unit)}.")
