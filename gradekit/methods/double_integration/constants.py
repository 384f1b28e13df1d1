"""Finding the constants and the redundants from the conditions, one at a time wherever that can be done."""

from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.formulas import EI, NOUGHT, Formula, Name, total, with_unit
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _, all_of, joined
from gradekit.methods.common.equations import (
    SolvedEquations,
    combination,
    enclosed,
    solve_equations,
    with_tidy_form,
)
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.statics.reactions import WrittenReactions, put_back
from gradekit.methods.common.task import Task
from gradekit.methods.double_integration.brackets import at_point
from gradekit.methods.double_integration.integrating import point_and_x
from gradekit.methods.double_integration.setting_up import Equations
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.working.brackets import BoundaryCondition
from gradekit.working.linear import Linear, knowing


def find_constants(task: Task, equations: Equations, found: WrittenReactions) -> SolvedEquations:
    finder = _Finder(task, equations, found)
    blocks: list[Block] = [Paragraph(_reasons(task, equations), leads=True), *finder.fix_motions()]
    waiting = list(equations.conditions)
    while ready := [condition for condition in waiting if len(finder.open_in(condition)) == 1]:
        is_redundant = finder.open_in(ready[0])[0] < len(found.named)
        blocks.append(finder.solve_alone(ready[0]))
        waiting.remove(ready[0])
        if is_redundant and any(map(finder.open_in, waiting)):
            blocks += put_back(task, found, finder.values[: len(found.named)])
    blocks += finder.solve_together([condition for condition in waiting if finder.open_in(condition)])
    return SolvedEquations(blocks, [value or ZERO for value in finder.values])


def _reasons(task: Task, equations: Equations) -> Text:
    supports, steps = task.beam.supports, all_of(task.letter(part.start) for part in equations.parts[1:])
    smooth = _("The beam does not break or kink, so the equations must agree at {points}.")
    if task.beam.hinges:
        smooth = _(
            "The beam does not break, nor kink without a hinge, so the equations must agree at {points}."
        )
    sentences = [
        _("The supports give the conditions."),
        any(support.settlement or support.rotation for support in supports)
        and _("Where one has moved, the equation equals {EI} times that movement.", EI=EI),
        any(support.stiffness for support in supports)
        and _("A spring sinks by its reaction divided by {k}.", k=Name("k")),
        any(support.rotational_stiffness for support in supports)
        and _("A rotational spring turns against its reaction moment, by that over {k}.", k=Name("k", "θ")),
        steps and smooth(points=steps),
    ]
    return joined(sentences)


class _Finder:
    def __init__(self, task: Task, equations: Equations, found: WrittenReactions) -> None:
        self.task, self.equations, self.found = task, equations, found
        self.names = equations.names
        self.values: list[Exact | None] = [None] * len(self.names)

    def open_in(self, condition: BoundaryCondition) -> list[int]:
        return [index for index, share in enumerate(self._row(condition)[1:]) if share]

    def fix_motions(self) -> list[Block]:
        free = [max(n for n, share in enumerate(motion) if share) for motion in self.equations.motions]
        for index in free:
            self.values[index] = ZERO
        words = _(
            "There are too few conditions, because the beam can move without bending. Such a movement "
            "changes no force, so go on with {values}.",
            values=all_of(equal(self.names[index], NOUGHT) for index in free),
        )
        return [Paragraph(words)] if free else []

    def solve_alone(self, condition: BoundaryCondition) -> Equation:
        row, (index,) = self._row(condition), self.open_in(condition)
        name, value = self.names[index], -row[0] / row[index + 1]
        amount = with_unit(show(value), self.equations.units[index] if value else "")
        sides = self._sides(condition)
        self.values[index] = value
        if sides == (name, show(value)):
            return Equation((name, amount), self._label(condition))
        return Equation(sides, self._label(condition), (name, amount))

    def solve_together(self, conditions: list[BoundaryCondition]) -> list[Block]:
        left = [index for index, value in enumerate(self.values) if value is None]
        if not left:
            return []
        blocks: list[Block] = []
        rows = []
        for number, condition in enumerate(conditions, 1):
            row, sides = self._row(condition), self._sides(condition)
            blocks.append(with_tidy_form(Equation(sides, self._label(condition)), row, self.names, number))
            rows.append((row[0], *(row[index + 1] if index + 1 < len(row) else ZERO for index in left)))
        units = [self.equations.units[index] for index in left]
        solved = solve_equations(rows, [self.names[index] for index in left], units)
        for index, value in zip(left, solved.values, strict=True):
            self.values[index] = value
        return blocks + solved.blocks

    def _row(self, condition: BoundaryCondition) -> Linear:
        return knowing(condition.row, self.values)

    def _sides(self, condition: BoundaryCondition) -> tuple[Formula, Formula]:
        left, right = (
            side and at_point(side.knowing(self.values), condition.x, self.names)
            for side in (condition.left, condition.right)
        )
        assert left
        return left, right or self._imposed(condition)

    def _imposed(self, condition: BoundaryCondition) -> Formula:
        support, beam = condition.support, self.task.beam
        if support is None or not condition.imposed:
            return NOUGHT
        rigidity = show(beam.rigidity) if isinstance(beam.rigidity, Q) else EI
        turning = condition.diagram == "slope"
        yields = [show(-support.given(turning))]
        reaction = knowing((self.found.couples if turning else self.found.forces)[support.at], self.values)
        if (stiffness := support.spring(turning)) is not None and any(reaction):
            yields.append(combination(reaction, self.names) / show(stiffness))
        elif turning:
            return put_in(rigidity, show(support.rotation))
        return put_in(-rigidity, enclosed(total(yields)))

    def _label(self, condition: BoundaryCondition) -> Text:
        letter = Name("θ" if condition.diagram == "slope" else "y")
        place = point_and_x(self.task, condition.x)
        if condition.right:
            return _("Same {name} at {place}:", name=letter, place=place)
        return _(
            "{name} at {place}:", name=letter if condition.imposed else equal(letter, NOUGHT), place=place
        )
