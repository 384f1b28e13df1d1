"""The equations of shear and moment, once the reactions are known."""

from gradekit.beams.model import Diagram
from gradekit.beams.quantities import curve_of
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.formulas import Brackets, Name
from gradekit.language.messages import _
from gradekit.methods.common.numbers.terms import varying
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.methods.double_integration.brackets import in_x
from gradekit.methods.double_integration.integrating import bending_moment, multiplied_out
from gradekit.values.rational import ZERO
from gradekit.working.brackets import BracketSum, moment_terms


def static_equations(task: Task, has_moment: bool) -> list[Block]:
    """Write the equations of shear and moment. `has_moment` says that M(x) is on the page already."""
    blocks = [] if has_moment else bending_moment(task, static_terms(task, "moment"), ())
    if any(ask.diagram == "shear" for ask in task.stretches):
        name = varying((Name("V") * Brackets(task.x),), task.analysis.real.shear, task.x)
        blocks += [
            lead(_("The shear is the slope of the bending moment:")),
            Equation((name, in_x(static_terms(task, "shear"), task.x, ()))),
        ]
    for ask in (ask for ask in task.stretches if not ask.is_elastic):
        ends = ask.between or (ZERO, task.beam.length)
        name = varying(
            (Name(ask.row.letter) * Brackets(task.x),),
            curve_of(task.analysis, ask.diagram).between(*ends),
            task.x,
        )
        blocks += multiplied_out(task, name, static_terms(task, ask.diagram), ends)
    return blocks


def static_terms(task: Task, diagram: Diagram) -> BracketSum:
    """Return the shear or the moment in Macaulay's brackets."""
    real = task.analysis.real
    forces, couples = (
        {x: (size,) for x, size in found.items()} for found in (real.reactions, real.reaction_moments)
    )
    terms = moment_terms(task.beam, forces, couples)
    if diagram == "shear":
        terms = [term._replace(power=term.power - 1) for term in terms if term.power]
    return BracketSum(tuple(terms))
