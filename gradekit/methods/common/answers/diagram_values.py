"""The largest shear, moment, slope or stress: where its diagram peaks, and its value there."""

from contextlib import suppress
from dataclasses import replace
from itertools import groupby, pairwise
from operator import attrgetter
from typing import Any

from gradekit.beams.maths.extremes import NoSingleFormula, largest
from gradekit.beams.maths.polynomials import derivative, shifted, trimmed
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import closed_form, coefficient, curve_of, searched_curve
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.beams.questions import DIMENSIONS, STRESSES, Ask
from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Heading, Paragraph
from gradekit.documents.figures.diagrams import diagram, with_letters
from gradekit.documents.maths.amounts import titled_with_unit, unit_on
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Product, Shown, with_unit
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import last_steps
from gradekit.methods.common.answers.cross_sections import stress_lines, stress_rule
from gradekit.methods.common.numbers.roots import solved_for
from gradekit.methods.common.numbers.surds import closed
from gradekit.methods.common.numbers.terms import (
    differentiated,
    distinct,
    evaluated,
    polynomial,
    show,
    varying,
)
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead
from gradekit.methods.double_integration.brackets import in_x
from gradekit.methods.double_integration.statics_alone import static_terms
from gradekit.values.rational import ZERO
from gradekit.values.units import ANGLE, LENGTH, Dimension, times_rigidity

_HEADINGS = {
    "shear": _("The largest shear"),
    "moment": _("The largest bending moment"),
    "slope": _("The largest slope"),
}
_LEVEL = {
    "shear": _("The shear is largest in {stretch}, where the load is zero."),
    "moment": _("The moment is largest in {stretch}, where the shear is zero."),
    "slope": _("The slope is largest in {stretch}, where the moment is zero."),
}
_AT_A_POINT = {
    0: _("The diagram is furthest from its axis {where}."),
    1: _("The sagging moment is largest {where}."),
    -1: _("The hogging moment is largest {where}."),
}
_SENSED = {
    1: _("The sagging moment is largest in {stretch}, where the shear is zero."),
    -1: _("The hogging moment is largest in {stretch}, where the shear is zero."),
}


class Peak:
    """The working for a question that asks for a largest value. It needs the values at its `points` first.

    A stress is worked out from the moment or the shear, so `source` is that. Where the section changes, each
    section has a summit of its own, and they are compared.
    """

    def __init__(self, task: Task, ask: Ask) -> None:
        self._task, self._ask, self._top = task, ask, Summit(task, ask)
        self.source = self._top.source
        self._rivals = _summit_of_each_section(task, ask) if self.source != ask.diagram else []
        summits = self._rivals or [self._top]
        self.points = [summit.point for summit in summits if summit.point]
        self.needs_equation = len(self.points) < len(summits)

    def result(self) -> Any:
        """Return the value or its place, in the form of `WrittenSolution.results`."""
        return self._top.result()

    def located(self, drawn: bool) -> list[Block]:
        """Say where the peak is. Unless it is already `drawn`, the diagram comes first."""
        task, source = self._task, self.source
        title = titled_with_unit(_shown_name(source), task.beam, _dimension(source))
        curve = curve_of(task.analysis, source)
        figure = (
            []
            if drawn
            else [
                with_letters(
                    task.axis, diagram(task.axis, curve, [title], show=show, is_moment=source == "moment")
                )
            ]
        )
        if not self._rivals:
            return [Heading(_HEADINGS[source]), *figure, *self._top.located()]
        why = _("The section changes along the beam, so find the largest stress in each section and compare.")
        return [Heading(_("The largest stress")), *figure, lead(why)]

    def answered(self, question: Question) -> list[Block]:
        task, top = self._task, self._top
        if self.source == self._ask.diagram:
            return last_steps(task, question, self.result())
        blocks: list[Block] = [
            stress_rule(self._ask.diagram, any(each.section.layers for each in task.beam.sections))
        ]
        for rival in self._rivals:
            index = "".join(task.letters[x] for x in rival.ends)
            blocks += [*rival.located(), *rival.stress(question, index)]
        if self._rivals:
            worst = max(self._rivals, key=attrgetter("size"))
            blocks.append(
                Paragraph(_("So the stress is largest in {stretch}.", stretch=task.stretch(*worst.ends)))
            )
        else:
            blocks += top.stress(question, "max")
        # Those lines are in the units of a stress, so the box needs no change of unit before it.
        return [
            *blocks,
            *(last_steps(task, question, top.sign * top.result())[-1:] if question.role == "answer" else ()),
        ]


def _summit_of_each_section(task: Task, ask: Ask) -> "list[Summit]":
    """List where each section is stressed most, from the left, if there are several sections."""
    beam, best = task.beam, dict[object, Summit]()
    stretches = pairwise(searched_curve(task.analysis, ask).points)
    for section, run in groupby(stretches, key=lambda ends: beam.section_after(ends[0])):
        ends = [x for stretch in run for x in stretch]
        # In symbols, the whole beam's formula has already ruled out a stretch that has none of its own.
        with suppress(NoSingleFormula):
            summit = Summit(task, replace(ask, between=(ends[0], ends[-1])))
            if section and summit.result() and (section not in best or summit.size > best[section].size):
                best[section] = summit
    return sorted(best.values(), key=lambda summit: summit.ends[0]) if len(best) > 1 else []


class Summit:
    """Where a diagram is largest between two `ends`. `point` asks for the value, if it is at a point.

    With a `sense` of 1 it is where the diagram is highest, and with -1 where it is lowest.
    """

    def __init__(self, task: Task, ask: Ask, sense: int = 0) -> None:
        self._task, self._ask, self._sense = task, ask, sense
        self.ends = ask.between or (ZERO, task.beam.length)
        self.source = STRESSES.get(ask.diagram, ask.diagram)
        self._curve = searched_curve(task.analysis, ask)
        numbers = task.axis.in_numbers(self._curve)
        extreme = largest(numbers, sense)
        self.start, self._end = self._curve.points[extreme.stretch : extreme.stretch + 2]
        self._stretch = curve_of(task.analysis, self.source).between(self.start, self._end)
        self.size, self.sign = (
            abs(extreme.value),
            -1 if largest(task.axis.in_numbers(self._stretch), sense).value < 0 else 1,
        )
        self.point: Ask | None = None
        if extreme.at in numbers.points:
            x = self._curve.points[numbers.points.index(extreme.at)]
            jumps = curve_of(task.analysis, self.source).jumps_at(x)
            self.point = Ask(self.source, x, None if not jumps else "right" if x == self.start else "left")

    def result(self) -> Any:
        """Return the value or its place, in the form of `WrittenSolution.results`."""
        if self._task.beam.symbols:
            return closed_form(self._curve)[not self._ask.wants_place]
        return coefficient(self._task.analysis, self._ask)

    def located(self) -> list[Block]:
        task, name_shown = self._task, _shown_name(self.source)
        alone = self._ask.between and _("Look at {stretch} alone.", stretch=task.stretch(*self.ends))
        if self.point:
            assert self.point.at is not None
            where = task.where(self.point.at, self.point.side)
            return [lead(alone or "", _AT_A_POINT[self._sense](where=where))]
        stretch = self._stretch
        piece, x = shifted(stretch.pieces[0], -self.start), task.x
        place, top = (
            closed_form(stretch, self._sense)
            if task.beam.symbols
            else attrgetter("at", "value")(largest(stretch, self._sense))
        )
        root, shown = Name(x.name, "max", place), closed(place, final=False)[-1]
        tidy, value = polynomial(piece, x), closed(top, final=False)[-1]
        unit = unit_on(task.beam, _dimension(self.source))
        rates, how = derivative(piece), _("Cut there, {x} from {origin}, and sum what acts to the left:")
        how = _("With {x} from {origin}:") if self.source == "slope" else how
        return [
            lead(
                alone or "",
                (_SENSED[self._sense] if self._sense else _LEVEL[self.source])(
                    stretch=task.stretch(self.start, self._end)
                ),
                how(x=x, origin=task.letter(ZERO)),
            ),
            Equation(distinct(varying([name_shown * Brackets(x)], stretch, x), *self._from_loads(), tidy)),
            Equation(
                distinct(
                    varying([_rate(name_shown, x)], stretch.derivative(), x),
                    differentiated(piece, x),
                    polynomial(rates, x),
                )
            ),
            solved_for(
                trimmed(rates), root, (self.start, self._end), [with_unit(shown, unit_on(task.beam, LENGTH))]
            ),
            Equation((evaluated(piece, shown), with_unit(value, unit)), _("There,")),
        ]

    def _from_loads(self) -> list[Formula]:
        """Write the shear or the moment in the stretch, from what acts to its left."""
        if self.source == "slope":
            return []
        terms = static_terms(self._task, self.source).acting(self._end)
        return [in_x(terms, self._task.x, (), fences=False)]

    def force(self) -> Any:
        """Return the moment or the shear here."""
        if self.point:
            return coefficient(self._task.analysis, self.point)
        if self._task.beam.symbols:
            return closed_form(self._stretch, self._sense)[1]
        return largest(self._stretch, self._sense).value

    def stress(self, question: Question, index: str) -> list[Block]:
        """Write the lines from the moment or the shear here to the stress, whose name has that `index`."""
        task, force = self._task, self.force()
        last = last_steps(task, question, self.sign * self.result())[-1]
        assert isinstance(last, Equation | BoxedAnswer)
        return stress_lines(task, self._ask.diagram, self.start, self.sign * force, last.sides[-1], index)


def _shown_name(diagram: Diagram) -> Formula:
    name = Name(QUANTITIES[diagram].letter)
    return EI * name if diagram == "slope" else name


def _dimension(diagram: Diagram) -> Dimension:
    return times_rigidity(ANGLE) if diagram == "slope" else DIMENSIONS[diagram]


def _rate(name: Formula, x: Formula) -> Formula:
    return Shown((Name("d"), Brackets(name) if isinstance(name, Product) else name, "/", Name("d"), x))
