"""A shear or moment diagram that a student sets by its ordinates and the shapes between them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import derivative, value_at
from gradekit.beams.model import Side
from gradekit.beams.quantities import curve_of
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.questions import DIMENSIONS
from gradekit.documents.drawing import LEFT, PALE, THIN, Box, Canvas, Drawing, Lines, Point, Spot
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import label_value, with_letters
from gradekit.documents.maths.amounts import rounded, titled_with_unit, unit_on
from gradekit.documents.maths.formulas import Name
from gradekit.errors import quoted
from gradekit.language.messages import Message, _
from gradekit.language.signs import current_signs
from gradekit.mistakes.model import WrongAnswer
from gradekit.parts.drawings import DrawingTask, Fault, Field
from gradekit.parts.kinds.value.responses import responses_to
from gradekit.parts.kinds.value.targets import Target, Values
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.typed.model import Unreadable
from gradekit.values.exact import Exact, substitute
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import Dimension

# A curve is stored by the side to which it bulges, so it means the same whichever way up it was drawn.
_STRAIGHT, _TO_POSITIVE, _TO_NEGATIVE = "/", "n", "u"
_BULGES = {_STRAIGHT: 0, _TO_POSITIVE: 1, _TO_NEGATIVE: -1}
_HALF_HEIGHT, _STEPS = 30.0, 12


class _Words(NamedTuple):
    """What is said about one diagram: its name, and each rule that a drawing can break."""

    title: Message
    at_the_end: Message
    must_jump: Message
    no_jump: Message
    other_jump: Message
    other_change: Message
    is_straight: Message
    is_curved: Message
    other_curve: Message


_WORDS = {
    "shear": _Words(
        _("Shear"),
        _("At the end {point}, the shear comes only from a force that acts there."),
        _("The shear must jump at a force, and one acts at {point}."),
        _("Only a force makes the shear jump, and none acts at {point}."),
        _("The jump at {point} must equal the force there, and go up if that force does."),
        _("From {start} to {end} the shear must fall by the downward load between them, and by no more."),
        _("The shear is curved only where a distributed load varies, and none does from {start} to {end}."),
        _("The load varies from {start} to {end}, so the shear is curved there."),
        _("From {start} to {end} the curve bends the wrong way: it is steepest where the load is largest."),
    ),
    "moment": _Words(
        _("Moment"),
        _("At the end {point}, the moment comes only from a couple or a fixed support there."),
        _("The moment must jump at a couple, and one acts at {point}."),
        _("Only a couple makes the moment jump, and none acts at {point}."),
        _("The jump at {point} must equal the couple there. A clockwise couple adds to the moment."),
        _("From {start} to {end} the moment must change by the area under the shear diagram."),
        _("The moment is curved only under a distributed load, and there is none from {start} to {end}."),
        _("There is a distributed load from {start} to {end}, so the moment is curved there."),
        _("From {start} to {end} the curve bends the wrong way: it is steepest where the shear is largest."),
    ),
}


@dataclass(frozen=True)
class _Ordinate(Target):
    """The diagram's value beside one point, at each sample."""

    values: Values
    measures: Dimension

    @cached_property
    def key(self) -> Values:
        return self.values

    @property
    def dimension(self) -> Dimension:
        return self.measures

    def wrong_answers(self, sample: int) -> list[WrongAnswer]:
        return []


class _Place(NamedTuple):
    """Where an ordinate is, and the index of its field."""

    at: Exact
    side: Side
    field: int


class DiagramTask(DrawingTask):
    """Each stretch has three fields: its first ordinate, its shape and its last ordinate.

    A first ordinate that is left empty is the one before it. An ordinate is right within the tolerance of
    the diagram's largest one, since rounded reactions leave the same error in a small one as in a large one.
    """

    def __init__(self, name: Literal["shear", "moment"], axis: Axis, marking: Marking, rules: Rules) -> None:
        self._name, self._axis, self._marking, self._words = name, axis, marking, _WORDS[name]
        self._rules, self._way = replace(rules, sign="required"), -1 if current_signs().reverses(name) else 1
        self.title, self.note = self._words.title, QUANTITIES[name].sense.positive
        self._stretches = list(pairwise(axis.points))
        self._places = [
            place
            for n, (start, end) in enumerate(self._stretches)
            for place in (_Place(start, "right", 3 * n), _Place(end, "left", 3 * n + 2))
        ]
        self.fields = list(self._fields())

    def _fields(self) -> Iterator[Field]:
        axis, hill, valley = self._axis, *(_TO_POSITIVE, _TO_NEGATIVE)[:: self._way]
        shapes = {
            _STRAIGHT: _("straight"),
            hill: _("curved, like a hill ∩"),
            valley: _("curved, like a valley ∪"),
        }
        value, at = (
            titled_with_unit(Name(QUANTITIES[self._name].letter), axis.beam, self._dimension),
            _("At {point}"),
        )
        for start, end in self._stretches:
            first, last = axis.letter(start), axis.letter(end)
            yield Field(at(point=first), _("just right, if it jumps") if start else value)
            yield Field(_("From {start} to {end}", start=first, end=last), options=shapes)
            yield Field(
                at(point=last), value if end == axis.beam.length else _("{value}, just left", value=value)
            )

    @property
    def _dimension(self) -> Dimension:
        return DIMENSIONS[self._name]

    @cached_property
    def _curves(self) -> list[Curve]:
        return [curve_of(sample.solved.analysis, self._name) for sample in self._marking.samples]

    @cached_property
    def _right(self) -> list[Values]:
        pairs = list(zip(self._curves, self._marking.samples, strict=True))
        return [
            tuple(cast(Q, curve.at(substitute(at, sample.values), side)) for curve, sample in pairs)
            for at, side, __ in self._places
        ]

    @cached_property
    def _margins(self) -> list[Q]:
        share = self._rules.tolerance.for_formula().amount
        return [share * max(map(abs, values)) for values in zip(*self._right, strict=True)]

    def _same(self, first: Values, second: Values) -> bool:
        return all(abs(a - b) <= most for a, b, most in zip(first, second, self._margins, strict=True))

    def _texts(self, values: Sequence[str]) -> list[str]:
        """Return what stands for each ordinate."""
        typed = [values[place.field] for place in self._places]
        return [text or (typed[n - 1] if n and not n % 2 else "") for n, text in enumerate(typed)]

    def _read(self, index: int, text: str) -> Values:
        beam, samples, right = self._axis.beam, self._marking.samples, self._right[index]
        unit, sense = unit_on(beam, self._dimension), QUANTITIES[self._name].sense
        number = None if samples[0].values else right[0]
        target = _Ordinate(
            "", "", unit, None, number, False, sense, self._rules, samples, right, self._dimension
        )
        point = self._axis.letter(self._places[index].at)
        with suppress(Unreadable):
            if not (responses := responses_to(target, text, beam.symbols)):
                return ()
            if not responses[0].misfit:
                return responses[0].values
        raise Unreadable(_("{text} cannot be read as the value at {point}.", text=quoted(text), point=point))

    def _ordinates(self, values: Sequence[str]) -> list[Values]:
        ordinates = [self._read(index, text) for index, text in enumerate(self._texts(values))]
        for place in (place for place, own in zip(self._places, ordinates, strict=True) if not own):
            words = _("{figure}: give the value at {point}, even if it is 0.", figure=self.title)
            raise Unreadable(words(point=self._axis.letter(place.at)))
        return ordinates

    def faults(self, values: Sequence[str]) -> list[Fault]:
        return self._faults(self._ordinates(values), [_BULGES.get(shape, 0) for shape in values[1::3]])

    def is_upside_down(self, values: Sequence[str]) -> bool:
        turned = [tuple(-value for value in own) for own in self._ordinates(values)]
        bulges = [-_BULGES.get(shape, 0) for shape in values[1::3]]
        return bool(self.faults(values)) and not self._faults(turned, bulges)

    def _faults(self, ordinates: Sequence[Values], bulges: Sequence[int]) -> list[Fault]:
        return sorted([*self._wrong_ordinates(ordinates), *self._wrong_shapes(bulges)])

    def _wrong_ordinates(self, ordinates: Sequence[Values]) -> Iterator[Fault]:
        """Yield each wrong ordinate, but not one that only carries on the error of the one before it."""
        nought, words, beam = (ZERO,) * len(self._margins), self._words, self._axis.beam
        own_steps, right_steps = (
            [tuple(b - a for a, b in zip(*pair, strict=True)) for pair in pairwise((nought, *walk))]
            for walk in (ordinates, self._right)
        )
        was_right = True
        for n, (at, side, field) in enumerate(self._places):
            is_right = self._same(ordinates[n], self._right[n])
            if not is_right and (was_right or not self._same(own_steps[n], right_steps[n])):
                point, is_nought = self._axis.letter(at), not any(self._right[n])
                if n == 0 or (at == beam.length and is_nought):
                    reason = words.at_the_end(point=point)
                elif self._name == "moment" and at in beam.hinges and is_nought:
                    reason = _("The moment must be zero at the hinge {point}.", point=point)
                elif side == "left":
                    reason = words.other_change(start=self._axis.letter(self._places[n - 1].at), end=point)
                elif not any(right_steps[n]):
                    reason = words.no_jump(point=point)
                else:
                    reason = (words.other_jump if any(own_steps[n]) else words.must_jump)(point=point)
                yield Fault(field, reason)
            was_right = is_right

    def _wrong_shapes(self, bulges: Sequence[int]) -> Iterator[Fault]:
        """A stretch that bends both ways may be drawn with either curve."""
        words, sizes = self._words, self._marking.samples[0].values
        for n, (start, end) in enumerate(self._stretches):
            stretch = self._curves[0].between(substitute(start, sizes), substitute(end, sizes))
            bends = [
                value_at(derivative(derivative(piece)) or (ZERO,), (high - low) * Q(eighth, 8))
                for low, high, piece in stretch.stretches()
                for eighth in range(1, 8)
            ]
            right = {1 if bend < 0 else -1 for bend in bends if bend} or {0}
            if bulges[n] not in right:
                reason = (
                    words.is_straight if 0 in right else words.other_curve if bulges[n] else words.is_curved
                )
                yield Fault(3 * n + 1, reason(start=self._axis.letter(start), end=self._axis.letter(end)))

    def figure(self, values: Sequence[str]) -> Drawing:
        axis, canvas, texts, known = self._axis, Canvas(), self._texts(values), dict[int, Q]()
        for index, text in enumerate(texts):
            with suppress(Unreadable):
                if read := self._read(index, text):
                    known[index] = read[0]
        largest = max(map(abs, known.values()), default=ZERO) or Q(1)
        ends = {
            n: (axis.x(self._places[n].at), self._way * _HALF_HEIGHT * float(v / largest))
            for n, v in known.items()
        }
        for n, shape in enumerate(values[1::3]):
            if 2 * n in ends and 2 * n + 1 in ends:
                curve = _curve(ends[2 * n], ends[2 * n + 1], self._way * _BULGES.get(shape, 0))
                edge = [(curve[0][0], 0.0), *curve, (curve[-1][0], 0.0)]
                canvas.add(Lines([edge], 0, PALE))
                first, last = (
                    _joint(ends, end, beside) for end, beside in ((2 * n, 2 * n - 1), (2 * n + 1, 2 * n + 2))
                )
                canvas.lines([first, *curve, last], stroke=0.9)
        canvas.lines(((0, 0), (axis.width, 0)), stroke=THIN)
        canvas.arrow((-9, 0), (-9, self._way * _HALF_HEIGHT), stroke=THIN, head=4)
        canvas.label("+", [Spot(-10, self._way * _HALF_HEIGHT / 2, LEFT)])
        for x, y in ends.values():
            canvas.circle(x, y, 1.5, 0)
        for n, (x, y) in ends.items():
            if known[n] and (n % 2 or known.get(n - 1) != known[n]):
                label = texts[n] if self._marking.samples[0].values else rounded(known[n])
                label_value(canvas, axis, label, x, y, -1 if n % 2 else 1)
        # The frame keeps the figure one size, so that the fields below it stay where they are.
        canvas.frame(Box(-22, -_HALF_HEIGHT - 24, axis.width + 16, _HALF_HEIGHT + 24))
        return with_letters(axis, canvas.drawing(_("{figure}: your drawing.", figure=self.title)))


def _joint(ends: dict[int, Point], end: int, beside: int) -> Point:
    """Return where the outline goes on from an ordinate: to the one beside it, or else to the axis."""
    return ends.get(beside, (ends[end][0], 0.0))


def _curve(start: Point, end: Point, bulge: int) -> list[Point]:
    rise = end[1] - start[1]
    # Between ends of about one height there must be a summit. Otherwise none is made up.
    height = bulge * (abs(rise) / 4 if abs(rise) > _HALF_HEIGHT / 6 else _HALF_HEIGHT / 2)
    shares = (step / _STEPS for step in range(_STEPS + 1))
    return [
        (start[0] + (end[0] - start[0]) * t, start[1] + rise * t + 4 * height * t * (1 - t)) for t in shares
    ]
