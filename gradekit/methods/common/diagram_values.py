"""The largest shear, moment, slope or stress: where its diagram peaks, and its value there."""

from operator import attrgetter
from typing import Any

from gradekit.beams.extremes import largest
from gradekit.beams.polynomials import derivative, shifted, trimmed
from gradekit.beams.quantities import (
    DIMENSIONS,
    STRESSES,
    Ask,
    closed_form,
    coefficient,
    curve_of,
    searched_curve,
)
from gradekit.beams.quantity_table import QUANTITIES
from gradekit.documents.amounts import unit_on
from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Heading
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.formulas import EI, Brackets, Formula, Name, Product, Shown, with_unit
from gradekit.language.messages import _
from gradekit.methods.common.answers import boxed
from gradekit.methods.common.cross_sections import stress_lines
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
from gradekit.values.units import ANGLE, LENGTH, times_rigidity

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


class Peak:
    """Where a question's diagram is largest. `point` asks for the value, unless it is inside a stretch.

    A stress is worked out from the moment or the shear, so `source` is that.
    """

    def __init__(self, task: Task, ask: Ask) -> None:
        self._task, self._ask = task, ask
        self.source = STRESSES.get(ask.diagram, ask.diagram)
        self._curve = searched_curve(task.analysis, ask)
        numbers = task.axis.in_numbers(self._curve)
        extreme = largest(numbers)
        self._start, self._end = self._curve.points[extreme.stretch : extreme.stretch + 2]
        self.point: Ask | None = None
        if extreme.at in numbers.points:
            x = self._curve.points[numbers.points.index(extreme.at)]
            jumps = curve_of(task.analysis, self.source).jumps_at(x)
            self.point = Ask(self.source, x, None if not jumps else "right" if x == self._start else "left")

    def result(self) -> Any:
        """As `Working.results` has it."""
        if self._task.beam.symbols:
            return closed_form(self._curve)[not self._ask.wants_place]
        return coefficient(self._task.analysis, self._ask)

    def located(self, drawn: bool) -> list[Block]:
        """Say where the peak is. Unless it is already `drawn`, the diagram comes first."""
        task, name = self._task, Name(QUANTITIES[self.source].letter)
        name_shown = EI * name if self.source == "slope" else name
        whole = curve_of(task.analysis, self.source)
        blocks: list[Block] = [Heading(_HEADINGS[self.source])]
        blocks += (
            []
            if drawn
            else [diagram(task.axis, whole, [name_shown], show=show, is_moment=self.source == "moment")]
        )
        if self.point:
            assert self.point.at is not None
            words = _("The diagram is furthest from its axis {where}.")
            if self.source != self._ask.diagram and len({each.section for each in task.beam.sections}) > 1:
                words = _("For the size of the section, the diagram is furthest from its axis {where}.")
            return [*blocks, lead(words(where=task.where(self.point.at, self.point.side)))]
        stretch = whole.between(self._start, self._end)
        piece, x = shifted(stretch.pieces[0], -self._start), task.x
        place, top = (
            closed_form(stretch) if task.beam.symbols else attrgetter("at", "value")(largest(stretch))
        )
        root, shown = Name(x.name, "max", place), closed(place, final=False)[-1]
        tidy, value = polynomial(piece, x), closed(top, final=False)[-1]
        unit = unit_on(
            task.beam, times_rigidity(ANGLE) if self.source == "slope" else DIMENSIONS[self.source]
        )
        rates, how = derivative(piece), _("Cut there, {x} from {origin}, and sum what acts to the left:")
        how = _("With {x} from {origin}:") if self.source == "slope" else how
        return [
            *blocks,
            lead(
                _LEVEL[self.source](stretch=task.stretch(self._start, self._end)),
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
                trimmed(rates), root, (self._start, self._end), [with_unit(shown, unit_on(task.beam, LENGTH))]
            ),
            Equation((evaluated(piece, shown), with_unit(value, unit)), _("There,")),
        ]

    def _from_loads(self) -> list[Formula]:
        """The shear or the moment in the stretch, from what acts to its left."""
        if self.source == "slope":
            return []
        terms = static_terms(self._task, self.source).acting(self._end)
        return [in_x(terms, self._task.x, (), fences=False)]

    def answered(self, question: Question) -> list[Block]:
        task, value = self._task, self.result()
        if self.source == self._ask.diagram:
            return boxed(task, question, value)
        stretch = curve_of(task.analysis, self.source).between(self._start, self._end)
        extreme = largest(task.axis.in_numbers(stretch))
        force = coefficient(task.analysis, self.point) if self.point else extreme.value
        if task.beam.symbols and not self.point:
            force = closed_form(stretch)[1]
        sign = -1 if extreme.value < 0 else 1
        last = boxed(task, question, sign * value)[-1:]
        result = (
            last[0].sides[-1]
            if last and isinstance(last[0], Equation | BoxedAnswer)
            else closed(sign * value)[-1]
        )
        lines = stress_lines(task, self._ask.diagram, self._start, sign * force, result)
        # Those lines are in the units of a stress, so the box needs no change of unit before it.
        return [*lines, *(last if question.role == "answer" else ())]


def _rate(name: Formula, x: Formula) -> Formula:
    return Shown((Name("d"), Brackets(name) if isinstance(name, Product) else name, "/", Name("d"), x))
