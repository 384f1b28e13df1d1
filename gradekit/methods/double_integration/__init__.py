"""Double integration: M(x) in Macaulay's brackets, integrated twice, with the constants from the supports."""

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import rigidity
from gradekit.methods.common.figures import real_beam
from gradekit.methods.common.heat import heat_lines
from gradekit.methods.common.indeterminate.compatibility import converted_movements
from gradekit.methods.common.indeterminate.redundants import Released, choice, release
from gradekit.methods.common.statics.cuts import Answered, static_answer
from gradekit.methods.common.statics.reactions import WrittenReactions, put_back, reactions
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.turns import TurnEnd
from gradekit.methods.double_integration.constants import find_constants
from gradekit.methods.double_integration.elastic import ElasticCurve
from gradekit.methods.double_integration.integrating import bending_moment, integrals
from gradekit.methods.double_integration.setting_up import set_up


def work(task: Task) -> WrittenSolution:
    released = release(task)
    found = reactions(task, released.beam, released.redundants)
    blocks: list[Block] = [real_beam(task), *rigidity(task), *converted_movements(task), *heat_lines(task)]
    blocks += _reactions(task, released, found)
    only_statics = (
        bool(task.questions) and not task.integrates and all(q.ask.is_static for q in task.questions)
    )
    if only_statics and not released.redundants:
        return _answered(blocks, [static_answer(task, q, found) for q in task.questions])

    equations = set_up(task.beam, found)
    constants = find_constants(task, equations, found)
    sizes = constants.values[: len(released.redundants)]
    blocks += [*bending_moment(task, equations.moment, equations.names), *integrals(task, equations)]
    blocks += [Heading(_("Constants and redundants") if sizes else _("Constants")), *constants.blocks]
    others = put_back(task, found, sizes) if _needs_statics(task, released) else []
    blocks += others if any(line not in blocks for line in others) else []
    curve = ElasticCurve(task, equations, constants.values)
    blocks += [] if only_statics else curve.stated()
    return _answered(
        blocks,
        [
            static_answer(task, q, found, sizes) if q.ask.is_static else curve.answer(q)
            for q in task.questions
        ],
    )


def _reactions(task: Task, released: Released, found: WrittenReactions) -> list[Block]:
    blocks: list[Block] = [Heading(_("Reactions")), *([choice(released)] if released.redundants else [])]
    if _needs_statics(task, released):
        return blocks + found.blocks if blocks[1:] or found.blocks else []
    unneeded = _("The reactions at {end} are not needed, since they are never left of a cut.")
    return [*blocks, Paragraph(unneeded(end=task.letter(task.beam.length)))]


def _needs_statics(task: Task, released: Released) -> bool:
    """Whether the reactions are worked out. Those at the right end never enter M."""
    kept = released.beam.supports
    enter_moment = [s.at for s in kept] != [task.beam.length] or not kept[0].is_wall or kept[0].has_spring
    return enter_moment or not task.questions or any(q.ask.is_static for q in task.questions)


def _answered(blocks: list[Block], answers: list[Answered]) -> WrittenSolution:
    steps = [block for answer in answers for block in answer.blocks]
    return WrittenSolution(
        [*blocks, Heading(_("Answers")), TurnEnd(), *steps] if steps else blocks, [a.value for a in answers]
    )
