"""The two moment-area theorems, applied from one tangent to the next."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

from gradekit.beams.maths.polynomials import added, scaled, trimmed
from gradekit.beams.model import Side
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Equation
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.elastic_curves import Tangent, tangent_figure
from gradekit.documents.figures.free_bodies import side_by_side
from gradekit.documents.maths import notation
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, total
from gradekit.documents.maths.printing import notation_of
from gradekit.documents.text import Text
from gradekit.language.messages import Message, _
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.areas.table import area_name, numbers_of
from gradekit.methods.common.numbers.terms import UNITY, distinct, over_ei, put_in, show
from gradekit.methods.common.statics.free_bodies import stretch_axis
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, Q
from gradekit.working.areas.spans import Movement, Span
from gradekit.working.linear import Linear
from gradekit.working.model import Step

_ACROSS_AREAS = {
    (1, True): _("From {known} at {near}, go right to {far} and add {areas}:"),
    (-1, True): _("From {known} at {near}, go left to {far} and take away {areas}:"),
    (1, False): _("From {known} at {near}, go right to {far}; there is no area to change it:"),
    (-1, False): _("From {known} at {near}, go left to {far}; there is no area to change it:"),
}


_WIDTH, _TANGENT_WIDTH = 190.0, 150.0


class _Summand:
    """EI times a movement or a deviation, multiplied by a length or a sign, by name and by value."""

    def __init__(self, name: Formula, shown: Formula, value: Linear, factor: Exact = ONE) -> None:
        self.value = trimmed(scaled(value, factor))
        self.named, self.shown = put_in(name, show(factor)), put_in(shown, show(factor))


class Tangents(Solver):
    """Finds movements by the two moment-area theorems. A span has no hinge inside it."""

    def name(self, movement: Movement, value: Exact) -> Formula:
        return self.real_name(movement, value)

    def name_along(self, kind: str) -> Sequence[Formula]:
        return EI * Name("θ" if kind == "slope" else "y"), Brackets(self.task.x)

    def words_along(self, origin: Formula) -> Text:
        return _("From the tangent at {point}, the two theorems give", point=origin)

    def derive(self, movement: Movement, span: Span) -> Linear:
        if self._needs_deviation(movement, span):
            return self._slope_from_deviation(movement, span)
        if self._is_on_level_tangent(movement, span):
            return self._height_of_tangent(movement, span)
        end = self.route(movement, span)
        terms = self._from_tangent(movement, span, end)
        return self._sum(movement, terms)

    def rests_on(self, movement: Movement, span: Span) -> Sequence[Movement]:
        if self._needs_deviation(movement, span):
            return [movement]
        if self._is_on_level_tangent(movement, span):
            return span.at_end(span.opposite(movement.at))[1:]
        return super().rests_on(movement, span)

    def spare_equations(self, span: Span) -> Iterator[Linear]:
        """Write each theorem from the end where all is known, to give what is known at the other end."""
        far = span.own[0].at if span.own else span.end
        for movement in span.at_end(far):
            if movement in span.own:
                continue
            target = self.value(movement)
            reached = self._sum(movement, self._from_tangent(movement, span, span.opposite(far)))
            line = self.blocks.pop()
            assert isinstance(line, Equation)
            why = _("(set by the support)") if movement in self.known else _("(as found from the other side)")
            self.blocks.append(Equation(distinct(*line.sides, self.bending.shown(target)), note=why))
            yield added(reached, scaled(target, -ONE))

    def recall(self, movement: Movement, value: Exact) -> tuple[Text, Sequence[Formula]]:
        support = self.task.beam.support_at(movement.at)
        if movement not in self.known:
            return _("From above"), []
        sets = _("The support at {point} sets it", point=self.task.letter(movement.at))
        return sets if support else _("By symmetry"), []

    def _needs_deviation(self, movement: Movement, span: Span) -> bool:
        """Whether a movement is the first to be found of the slopes at a span's two ends."""
        slopes = [m for m in span.own if m.kind == "slope" and m not in self.found]
        return len(slopes) == 2 and movement in slopes

    def _is_on_level_tangent(self, movement: Movement, span: Span) -> bool:
        """Whether a movement is the deflection of a point whose own slope is known."""
        if movement.kind != "deflection" or movement not in span.own:
            return False
        level = self.known.get(span.at_end(movement.at)[0]) == ()
        return level and self.known.get(span.at_end(span.opposite(movement.at))[0]) != ()

    def _slope_from_deviation(self, movement: Movement, span: Span) -> Linear:
        here, far = movement.at, span.opposite(movement.at)
        sign = ONE if here == span.start else -ONE
        heights = [self._known(span.at_end(far)[1], sign), self._known(span.at_end(here)[1], -sign)]
        words = _(
            "Neither end of {span} has a known slope, but both have known heights. So the deviation of {far} "
            "from the tangent at {near} gives the slope of that tangent:"
        )
        self._say(words(span=self.task.stretch(span.start, span.end)), here, far)
        terms = [*heights, *self._deviation(far, span, here, -sign)]
        return self._sum(movement, terms, span.end - span.start)

    def _height_of_tangent(self, movement: Movement, span: Span) -> Linear:
        far = span.opposite(movement.at)
        height = self._known(span.at_end(far)[1])
        words = _(
            "The tangent at {near} is level. So {near} is as far below {far} as {far} is above that tangent:"
        )
        self._say(words, movement.at, far)
        return self._sum(movement, [height, *self._deviation(far, span, movement.at, -ONE)])

    def _from_tangent(self, movement: Movement, span: Span, end: Exact) -> list[_Summand]:
        """List the terms that add up to the movement, from the tangent at one end of the span."""
        slope, deflection = span.at_end(end)
        areas = self.between(end, movement.at)
        if movement.kind == "slope":
            sign, start = 1 if end == span.start else -1, self._known(slope)
            known = _("the slope") if start.value else _("the level tangent")
            self._say(
                _ACROSS_AREAS[sign, bool(areas)](known=known, areas=numbers_of(areas)), end, movement.at
            )
            terms = [start]
            for area in areas:
                shown = self.written(Step(self.weights([area])))
                terms.append(
                    _Summand(area_name(area, self.bending.value(area.size)), shown, area.size, Q(sign))
                )
            return terms
        terms = [self._known(deflection), self._known(slope, movement.at - end)]
        on_axis = not any(term.value for term in terms)
        if not areas:
            words = _("The beam is straight from {near} to {far}, so it follows the tangent at {near}:")
        elif on_axis:
            words = _(
                "The tangent at {near} is the unbent axis, "
                "so the deflection at {far} is its deviation from it:"
            )
        else:
            words = _("Follow the tangent at {near} as far as {far}, and add the deviation from it:")
        self._say(words, end, movement.at)
        return [*terms, *self._deviation(movement.at, span, end, on_axis=on_axis)]

    def _deviation(
        self, point: Exact, span: Span, end: Exact, sign: Exact = ONE, on_axis: bool = False
    ) -> list[_Summand]:
        """Work out the first moment, about the point, of the areas between it and the tangent's end.

        From a tangent `on_axis` it is the deflection itself, and shares its line and its mark.
        """
        weights = self.weights(self.between(end, point))
        step = Step(weights, point, -1 if end == span.start else 1)
        if not weights:
            self.blocks += [] if self.task.analysis.neutral else [_tangent(self, end, point, None)]
            return []
        letters = self.task.letters
        name = over_ei(Name("t", f"{letters[point]}/{letters[end]}", self.bending.value(step.value)))
        self.blocks.append(_figure(self, step, end, None if on_axis else name))
        if on_axis:
            return [_Summand(EI * name, self.written(step), step.value)]
        self.state([EI * name], self.written(step), step.value, "deflection")
        return [_Summand(EI * name, self.shown(step.value), step.value, sign)]

    def _known(self, movement: Movement, factor: Exact = ONE) -> _Summand:
        value = self.value(movement)
        return _Summand(self.name(movement, self.bending.value(value)), self.shown(value), value, factor)

    def _sum(self, movement: Movement, terms: Sequence[_Summand], over: Exact = ONE) -> Linear:
        value = scaled(reduce(added, (term.value for term in terms), ()), 1 / over)
        kept = [term for term in terms if term.value]
        named, shown = total(term.named for term in kept), total(term.shown for term in kept)
        if kept and over != 1:
            is_tall = self.task.beam.symbols and notation.is_tall(notation_of(shown))
            named, shown = (
                named / show(over),
                put_in(UNITY / show(over), Brackets(shown)) if is_tall else shown / show(over),
            )
        names = [self.name(movement, self.bending.value(value)), *([named] if kept else [])]
        self.state(names, shown, value, movement.kind)
        return trimmed(value)

    def _say(self, words: Message, near: Exact, far: Exact) -> None:
        self.blocks.append(lead(words(near=self.task.letter(near), far=self.task.letter(far))))


def _figure(solver: Solver, step: Step, end: Exact, deviation: Name | None) -> Drawing:
    """Draw the areas with their arms about a point, beside the tangent that the point deviates from."""
    assert step.about is not None
    body = replace(solver.body((end, step.about), step, is_beam=False), widest=_WIDTH)
    areas = body.drawing(_("The areas of {stretch}, with the lever arm of each."))
    if solver.task.analysis.neutral:
        return areas
    tangent = _tangent(solver, end, step.about, deviation)
    return replace(areas, draw=lambda labels: side_by_side([areas.draw(labels), tangent]))


def _tangent(solver: Solver, near: Exact, far: Exact, deviation: Name | None) -> Drawing:
    task = solver.task
    side: Side = "right" if near < far else "left"
    tangent = Tangent(near, side, task.name(Ask("slope", near, side if near in task.beam.hinges else None)))
    heights = {x: task.name(Ask("deflection", x)) for x in (near, far)}
    axis = stretch_axis(task, min(near, far), max(near, far), _TANGENT_WIDTH)
    return tangent_figure(axis, task.analysis, tangent, far, deviation, heights)
