"""Where a beam's points fall across the page."""

from bisect import bisect_right
from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from itertools import accumulate, pairwise

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam
from gradekit.beams.symbolic.sample_sizes import in_numbers
from gradekit.documents.drawing import label_width
from gradekit.documents.maths.amounts import given
from gradekit.documents.maths.formulas import Formula, Name
from gradekit.documents.maths.printing import notation_of
from gradekit.values.exact import Exact, substitute, symbols_in
from gradekit.values.rational import ONE, Q
from gradekit.values.units import LENGTH

WIDTH = 340.0
# A shorter beam is shrunk less to fit a phone, and so its labels stay large enough to read.
SCREEN_WIDTH = 240.0
_NARROWEST = 30.0


class Axis:
    """A beam's positions on the page: to scale, but a stretch too short for its dimension is widened.

    A beam in symbols is drawn with sample values for them, or with its `drawn_sizes`. `extra` points are
    lettered too.
    """

    def __init__(self, beam: Beam, extra: Iterable[Exact] = (), width: float = WIDTH) -> None:
        self.beam = beam
        self.width = width
        self.letters = beam.letters(*extra)
        self.points = list(self.letters)
        self.sample = _sample(beam, self.points)
        self.dimensions = [given(end - start, beam, LENGTH) for start, end in pairwise(self.points)]
        self._places = [self.number(x) for x in self.points]
        wanted = [max(_NARROWEST, label_width(notation_of(d, flat=True)) + 12) for d in self.dimensions]
        spans = _spread([end - start for start, end in pairwise(self._places)], wanted, width)
        self._across = [0.0, *accumulate(spans)]

    def number(self, value: Exact) -> float:
        """Return a value as a float, with the sample put in for its symbols."""
        if not isinstance(value, Q):
            sampled = substitute(value, dict.fromkeys(symbols_in(value), ONE) | self.sample)
            assert isinstance(sampled, Q)
            value = sampled
        return float(value)

    def in_numbers(self, curve: Curve) -> Curve:
        """Return the curve with the sample put in for its symbols."""
        return in_numbers(curve, self.sample) if self.sample else curve

    def x(self, position: Exact | float) -> float:
        place = position if isinstance(position, float) else self.number(position)
        index = bisect_right(self._places, place, 1, len(self._places) - 1)
        start, end = self._places[index - 1], self._places[index]
        left, right = self._across[index - 1], self._across[index]
        return left + (right - left) * (place - start) / (end - start) if end > start else right

    def zoomed(self, start: Exact, end: Exact, width: float) -> "Axis":
        """Return a copy of the axis, stretched so that `start` and `end` are `width` points apart."""
        axis, scale = copy(self), width / (self.x(end) - self.x(start))
        axis.width, axis._across = scale * self.width, [scale * x for x in self._across]
        return axis

    def letter(self, position: Exact) -> Formula:
        return point_name(self.letters[position])


@lru_cache(maxsize=256)
def point_name(letter: str) -> Formula:
    return Name(letter[0], letter[1:])


def _sample(beam: Beam, points: list[Exact]) -> dict[str, Q]:
    """Choose a value to draw for each symbol. Spans (capitals) are longer than the other lengths."""
    lengths = frozenset().union(*map(symbols_in, points))
    names = sorted(
        beam.symbols | lengths | ({"EI"} if beam.needs_rigidity and beam.rigidity is None else set())
    )
    sample = {}
    for index, name in enumerate(names):
        size = (Q(2, 5) if name[0].islower() else ONE) if name in lengths else ONE
        sample[name] = size * (1 + Q(index % 5, 7))
    for support in beam.supports:
        # Small enough that the loads still shape the diagrams.
        for name in (symbols_in(support.settlement) | symbols_in(support.rotation)) - lengths:
            sample[name] /= 200
    for name in frozenset().union(*(symbols_in(each.alpha) for each in beam.temperatures)) - lengths:
        sample[name] /= 200
    if not sample:
        return sample
    sample = beam.in_order({"EI": ONE} | sample)
    return sample | {name: size for name, size in beam.drawn_sizes if name in sample}


def _spread(lengths: list[float], least: list[float], width: float) -> list[float]:
    """Share out the width in proportion to the lengths, giving each at least its `least`."""
    if sum(least) >= width:
        return [size * width / sum(least) for size in least]
    widened: set[int] = set()
    while True:
        rest = sum(length for index, length in enumerate(lengths) if index not in widened)
        scale = (width - sum(least[index] for index in widened)) / rest
        short = {index for index, length in enumerate(lengths) if length * scale < least[index]} - widened
        if not short:
            return [least[i] if i in widened else length * scale for i, length in enumerate(lengths)]
        widened |= short
