"""Double integration: M(x) in Macaulay's brackets, integrated twice, with the constants from the supports."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.methods.answers import rigidity
from gradekit.methods.double_integration.constants import find_constants
from gradekit.methods.double_integration.elastic import ElasticCurve
from gradekit.methods.double_integration.integrating import bending_moment, integrals
from gradekit.methods.double_integration.setting_up import set_up
from gradekit.methods.figures import real_beam
from gradekit.methods.redundants import Released, choice, release
from gradekit.methods.sections import STATIC, Answered, static_answer
from gradekit.methods.statics import Reactions, put_back, reactions
from gradekit.methods.task import Task, Working


def work(task: Task) -> Working:
    released = release(task)
    found = reactions(task, released.beam, released.redundants)
    blocks: list[Block] = [real_beam(task), *rigidity(task), *_reactions(task, released, found)]
    only_statics = bool(task.questions) and all(q.ask.quantity in STATIC for q in task.questions)
    if only_statics and not released.redundants:
        return _answered(blocks, [static_answer(task, q, found.equilibrium()) for q in task.questions])

    equations = set_up(task.beam, found)
    constants = find_constants(task, equations, found)
    sizes = constants.values[: len(released.redundants)]
    blocks += [*bending_moment(task, equations), *integrals(task, equations)]
    blocks += [Heading("Constants and redundants" if sizes else "Constants"), *constants.blocks]
    if _needs_statics(task, released) and (others := put_back(task, found, sizes)):
        blocks += [Paragraph("The other reactions follow:", leads=True), *others]
    curve, real = ElasticCurve(task, equations, constants.values), found.equilibrium(sizes)
    blocks += [] if only_statics else curve.stated()
    return _answered(
        blocks,
        [
            static_answer(task, q, real) if q.ask.quantity in STATIC else curve.answer(q)
            for q in task.questions
        ],
    )


def _reactions(task: Task, released: Released, found: Reactions) -> list[Block]:
    blocks: list[Block] = [Heading("Reactions"), *([choice(released)] if released.redundants else [])]
    if _needs_statics(task, released):
        return blocks + found.blocks if blocks[1:] or found.blocks else []
    end = task.letter(task.beam.length)
    return [
        *blocks,
        Paragraph(("The reactions at ", end, " are not needed, since they are never left of a cut.")),
    ]


def _needs_statics(task: Task, released: Released) -> bool:
    """Reactions at the right end never enter M, so they are worked out only if something else needs them."""
    kept = released.beam.supports
    enter_moment = [s.at for s in kept] != [task.beam.length] or kept[0].kind != "fixed"
    return enter_moment or not task.questions or any(q.ask.quantity in STATIC for q in task.questions)


def _answered(blocks: list[Block], answers: list[Answered]) -> Working:
    steps = [block for answer in answers for block in answer.blocks]
    return Working([*blocks, Heading("Answers"), *steps] if steps else blocks, [a.value for a in answers])
