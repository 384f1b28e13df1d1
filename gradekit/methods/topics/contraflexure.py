"""Finding where the bending moment first changes sign."""

from gradekit.beams.maths.extremes import crossings
from gradekit.beams.maths.polynomials import shifted, trimmed
from gradekit.beams.quantities import coefficient, searched_curve, searched_formula
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.documents.figures.diagrams import diagram, with_letters
from gradekit.documents.maths.amounts import titled_with_unit, unit_on
from gradekit.documents.maths.formulas import Brackets, Name, with_unit
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import last_steps
from gradekit.methods.common.numbers.roots import solved_for
from gradekit.methods.common.numbers.surds import closed
from gradekit.methods.common.numbers.terms import distinct, polynomial, show, varying
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead
from gradekit.methods.double_integration.brackets import in_x
from gradekit.methods.double_integration.statics_alone import static_terms
from gradekit.values.rational import ZERO
from gradekit.values.units import LENGTH, MOMENT


class Contraflexure:
    def __init__(self, task: Task) -> None:
        self._task = task

    def answered(self, question: Question) -> list[Block]:
        task, ask, x = self._task, question.ask, self._task.x
        curve = searched_curve(task.analysis, ask)
        first = next(crossings(task.axis.in_numbers(curve)))
        place = (searched_formula if task.beam.is_symbolic else coefficient)(task.analysis, ask)
        start, end = curve.points[first.stretch : first.stretch + 2]
        title, marks = (
            titled_with_unit(Name("M"), task.beam, MOMENT),
            [(task.axis.number(first.start), task.name(ask))],
        )
        figure = diagram(
            task.axis, task.analysis.real.moment, [title], show=show, is_moment=True, marks=marks
        )
        blocks: list[Block] = [Heading(_("The point of contraflexure")), with_letters(task.axis, figure)]
        if not first.along:
            blocks.append(lead(_("The bending moment changes sign {where}.", where=task.where(start))))
            return [*blocks, *last_steps(task, question, place)]
        stretch, piece = curve.between(start, end), trimmed(shifted(curve.pieces[first.stretch], -start))
        summed = in_x(static_terms(task, "moment").acting(end), x, (), fences=False)
        root = with_unit(closed(place, final=False)[-1], unit_on(task.beam, LENGTH))
        return [
            *blocks,
            lead(
                _("The bending moment changes sign in {stretch}.", stretch=task.stretch(start, end)),
                _(
                    "Cut there, {x} from {origin}, and sum what acts to the left:",
                    x=x,
                    origin=task.letter(ZERO),
                ),
            ),
            Equation(distinct(varying([Name("M") * Brackets(x)], stretch, x), summed, polynomial(piece, x))),
            solved_for(piece, task.name(ask, place), (start, end), [root]),
            *last_steps(task, question, place),
        ]
