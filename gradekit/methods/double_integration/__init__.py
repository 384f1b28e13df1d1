"""Double integration: M(x) in Macaulay's brackets, integrated twice, with the constants from the supports."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.description import describe
from gradekit.documents.figures.beams import beam_canvas
from gradekit.methods.answers import rigidity
from gradekit.methods.double_integration.constants import find_constants
from gradekit.methods.double_integration.elastic import ElasticCurve
from gradekit.methods.double_integration.integrating import bending_moment, integrals
from gradekit.methods.double_integration.setting_up import set_up
from gradekit.methods.redundants import choice, release
from gradekit.methods.sections import STATIC, static_answer
from gradekit.methods.statics import Reactions, put_back, reactions
from gradekit.methods.task import Task, Working
from gradekit.values.exact import Exact


def work(task: Task) -> Working:
    released = release(task)
    found = reactions(task, released.beam, released.redundants)
    figure = beam_canvas(task.axis, task.analysis.real).drawing(describe(task.beam, task.letters))
    blocks: list[Block] = [figure, *rigidity(task), Heading("Reactions")]
    if released.redundants:
        later = (
            "Write the other reactions in those terms; the conditions at the supports will settle them all."
        )
        blocks.append(Paragraph((choice(released).text, " ", later), leads=True))
    blocks += _statics(task, found)
    sizes: list[Exact] = []
    curve = None
    asks = [question.ask for question in task.questions]
    if released.redundants or not asks or any(ask.quantity not in STATIC for ask in asks):
        equations = set_up(task.beam, found)
        constants = find_constants(task, equations, found)
        sizes = constants.values[: len(released.redundants)]
        others = put_back(task, found, sizes)
        blocks += [*bending_moment(task, equations), *integrals(task, equations)]
        blocks += [Heading("Constants and redundants" if sizes else "Constants"), *constants.blocks]
        blocks += [Paragraph("The other reactions follow:", leads=True), *others] if others else []
        curve = ElasticCurve(task, equations, constants.values)
        blocks += curve.stated() if not asks or any(ask.quantity not in STATIC for ask in asks) else []
    real = found.equilibrium(sizes)
    answers = [
        curve.answer(question)
        if curve and question.ask.quantity not in STATIC
        else static_answer(task, question, real)
        for question in task.questions
    ]
    blocks += (
        [Heading("Answers"), *(block for answer in answers for block in answer.blocks)] if answers else []
    )
    return Working(blocks, [answer.value for answer in answers])


def _statics(task: Task, found: Reactions) -> list[Block]:
    """Reactions at the right end never enter M, so they are worked out only if something else needs them."""
    taken = {redundant.at for redundant in found.redundants}
    at_the_end = all(
        s.at == task.beam.length or (s.at in taken and s.kind != "fixed") for s in task.beam.supports
    )
    spring = any(support.stiffness for support in task.beam.supports)
    if (
        not at_the_end
        or spring
        or not task.questions
        or any(q.ask.quantity in STATIC for q in task.questions)
    ):
        return found.blocks
    end = task.letter(task.beam.length)
    return [Paragraph(("The reactions at ", end, " are not needed, since they are never left of a cut."))]
