"""Finding the constants and the redundants from the conditions, one at a time wherever that can be done."""

from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import EI, NOUGHT, Formula, Name, Shown, total, with_unit
from gradekit.documents.text import Text, joined
from gradekit.methods.double_integration.brackets import knowing
from gradekit.methods.double_integration.setting_up import Condition, Equations
from gradekit.methods.statics import Reactions
from gradekit.methods.task import Task
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import Linear, Solved, combination, enclosed, solve_equations, tag, tidied
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q


def find_constants(task: Task, equations: Equations, found: Reactions) -> Solved:
    finder = _Finder(task, equations, found)
    blocks: list[Block] = [Paragraph(_reasons(task, equations), leads=True), *finder.fix_motions()]
    waiting = list(equations.conditions)
    while ready := [condition for condition in waiting if len(finder.open_in(condition)) == 1]:
        blocks.append(finder.solve_alone(ready[0]))
        waiting.remove(ready[0])
    blocks += finder.solve_together([condition for condition in waiting if finder.open_in(condition)])
    return Solved(blocks, [value or ZERO for value in finder.values])


def _reasons(task: Task, equations: Equations) -> Text:
    supports = task.beam.supports
    steps = [task.letter(part.start) for part in equations.parts[1:]]
    sentences: list[Text] = ["The supports give the conditions."]
    if any(support.settlement or support.rotation for support in supports):
        sentences.append(("Where one has moved, the equation equals ", EI, " times that movement."))
    if any(support.stiffness for support in supports):
        sentences.append(("A spring sinks by its reaction divided by ", Name("k"), "."))
    if steps:
        smooth = ", nor kink without a hinge" if task.beam.hinges else " or kink"
        sentences.append(
            ("The beam does not break", smooth, ", so the equations must agree at ", joined(steps), ".")
        )
    return joined(sentences, " ", " ")


class _Finder:
    def __init__(self, task: Task, equations: Equations, found: Reactions) -> None:
        self.task, self.equations, self.found = task, equations, found
        self.names = equations.names
        self.values: list[Exact | None] = [None] * len(self.names)

    def open_in(self, condition: Condition) -> list[int]:
        return [index for index, share in enumerate(self._row(condition)[1:]) if share]

    def fix_motions(self) -> list[Block]:
        free = [max(n for n, share in enumerate(motion) if share) for motion in self.equations.motions]
        for index in free:
            self.values[index] = ZERO
        words = (
            "There are too few conditions, because the beam can move without bending. Such a movement "
            "changes no force, so go on with ",
            joined([Shown((self.names[index], "=", NOUGHT)) for index in free]),
            ".",
        )
        return [Paragraph(words)] if free else []

    def solve_alone(self, condition: Condition) -> Equation:
        row, (index,) = self._row(condition), self.open_in(condition)
        name, value = self.names[index], -row[0] / row[index + 1]
        amount = with_unit(show(value), self.equations.units[index] if value else "")
        sides = self._sides(condition)
        self.values[index] = value
        if sides == (name, show(value)):
            return Equation((name, amount), self._label(condition))
        return Equation(sides, self._label(condition), (name, amount))

    def solve_together(self, conditions: list[Condition]) -> list[Block]:
        left = [index for index, value in enumerate(self.values) if value is None]
        if not left:
            return []
        blocks: list[Block] = []
        rows = []
        for number, condition in enumerate(conditions, 1):
            row, sides = self._row(condition), self._sides(condition)
            tidy = tidied(row, self.names)
            blocks.append(Equation(sides, self._label(condition), () if tidy == sides else tidy, tag(number)))
            rows.append((row[0], *(row[index + 1] if index + 1 < len(row) else ZERO for index in left)))
        units = [self.equations.units[index] for index in left]
        solved = solve_equations(rows, [self.names[index] for index in left], units, stated=True)
        for index, value in zip(left, solved.values, strict=True):
            self.values[index] = value
        return blocks + solved.blocks

    def _row(self, condition: Condition) -> Linear:
        return knowing(condition.row, self.values)

    def _sides(self, condition: Condition) -> tuple[Formula, Formula]:
        left, right = (
            side and side.knowing(self.values).written_at(condition.x, self.names)
            for side in (condition.left, condition.right)
        )
        assert left
        return left, right or self._imposed(condition)

    def _imposed(self, condition: Condition) -> Formula:
        support, beam = condition.support, self.task.beam
        if support is None or not condition.imposed:
            return NOUGHT
        rigidity = show(beam.rigidity) if isinstance(beam.rigidity, Q) else EI
        if condition.quantity == "slope":
            return put_in(rigidity, show(support.rotation))
        sunk = [show(support.settlement)]
        reaction = knowing(self.found.forces[support.at], self.values)
        if support.stiffness is not None and any(reaction):
            sunk.append(combination(reaction, self.names) / show(support.stiffness))
        return put_in(-rigidity, enclosed(total(sunk)))

    def _label(self, condition: Condition) -> Text:
        letter = Name("θ" if condition.quantity == "slope" else "y")
        place = (
            " at ",
            self.task.letter(condition.x),
            " (",
            Shown((self.task.x, "=", show(condition.x))),
            "):",
        )
        if condition.right:
            return ("Same ", letter, place)
        return (letter if condition.imposed else Shown((letter, "=", NOUGHT)), place)
