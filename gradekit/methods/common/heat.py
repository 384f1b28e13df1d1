"""The curvature that temperature gives, as every method needs it."""

from itertools import pairwise

from gradekit.beams.loads import heat_between
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths import laws
from gradekit.documents.maths.formulas import EI, Brackets, Name, WithUnit, total
from gradekit.documents.text import BuiltUp
from gradekit.documents.wording.givens import depth_and_alpha, equal
from gradekit.language.messages import _
from gradekit.methods.common.indeterminate.compatibility import by_rigidity
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead, unlike
from gradekit.values.units import LENGTH, MOMENT


def heat_lines(task: Task) -> list[Block]:
    """Work out EI times each temperature's curvature."""
    beam, lines = task.beam, list[Block]()
    for each in (each for each in beam.temperatures if each.value):
        stated = depth_and_alpha(beam, each)[0]
        if isinstance(stated, WithUnit) and stated.unit != beam.units.length:
            depth = Equation((Name("h", value=each.depth), stated, task.amount(each.depth, LENGTH)))
            lines += [] if depth in lines else [depth]
        quotient = put_in(show(each.alpha), Brackets(show(each.value))) / show(each.depth)
        name, moment = EI * Name("κ", value=each.curvature), task.amount(each.curvature * beam.ei, MOMENT)
        sides = unlike(name, by_rigidity(task, quotient), moment)
        lines.append(Equation(sides, (task.stretch(each.start, each.end), ":")))
    for start, end in pairwise(beam.key_points):
        sizes = [each.curvature * beam.ei for each in heat_between(beam.temperatures, start, end)]
        if sizes[1:]:
            together = total(map(show, sizes)), task.amount(beam.heat_after(start), MOMENT)
            lines.append(Equation(together, _("Temperature in {stretch}:", stretch=task.stretch(start, end))))
    words = _("A warmer bottom makes the beam sag, with no moment, by the curvature {law}.")
    return [lead(words(law=BuiltUp(equal(Name("κ"), laws.CURVATURE_FROM_HEAT)))), *lines] if lines else []
