"""Presenting each span or cantilever with its cases, the first time that it is needed."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.model import DistributedLoad
from gradekit.beams.polynomials import scaled
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.formulas import Formula, Name, Sum, Symbol, total
from gradekit.documents.givens import equal
from gradekit.documents.text import Text, joined
from gradekit.methods.balances import Balance
from gradekit.methods.superposition.cases import Case, cases_on
from gradekit.methods.superposition.figures import cases_figure
from gradekit.methods.superposition.frames import Part
from gradekit.methods.superposition.lookup import lengths_of, letter_for
from gradekit.methods.superposition.table import LETTERS
from gradekit.methods.task import Task
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import combination, value_of, with_values
from gradekit.methods.wording import lead, positive_first, unlike, worded
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT

_DIMENSIONS = {"P": FORCE, "M": MOMENT, "w": FORCE_PER_LENGTH}


class Parts:
    """It adds its working to `blocks`, and numbers the cases through the whole solution."""

    def __init__(self, task: Task, balance: Balance, names: Sequence[Name], blocks: list[Block]) -> None:
        self._task, self._balance, self._names, self._blocks = task, balance, names, blocks
        self._cases: dict[Part, list[Case]] = {}

    def cases(self, part: Part, sizes: Sequence[Exact]) -> list[Case]:
        """With the `sizes` of the redundants put in, once those are known."""
        if part not in self._cases:
            first = 1 + sum(map(len, self._cases.values()))
            found = cases_on(self._task, self._balance, part)
            self._cases[part] = [replace(case, number=number) for number, case in enumerate(found, first)]
            self._present(part)
        if sizes:
            self._cases[part] = [self._settled(case, sizes) for case in self._cases[part]]
        return self._cases[part]

    def _present(self, part: Part) -> None:
        task, cases = self._task, self._cases[part]
        if not cases:
            self._blocks.append(lead("Nothing bends {}, so it stays straight.", task.stretch(*part.ends)))
            return
        spans = any("L" in lengths_of(part, case) for case in cases)
        length = worded(" Its length is {}.", *self._stated({"L": part.length}, every=True)) if spans else ""
        self._blocks += [
            lead("{}{}{}", self._role(part), length, " Take its loads one at a time." if cases[1:] else ""),
            cases_figure(task, part, [(case, self._letter(case)) for case in cases]),
            *self._intensities(part),
            *(self._statement(part, case) for case in cases),
        ]

    def _role(self, part: Part) -> Text:
        task, piece = self._task, part.piece
        stretch, root = task.stretch(*part.ends), task.letter(part.root)
        support = self._balance.beam.support_at(part.root)
        if part.is_span:
            hinges = [task.letter(x) for x in part.ends if x in piece.open_ends]
            resting = (
                worded(", resting on the hinge at {}", joined(hinges, last=" and at ")) if hinges else ""
            )
            return worded("{} is a simply supported span{}.", stretch, resting)
        if support and support.kind == "fixed" and part.far in (piece.start, piece.end):
            return worded("{} is a cantilever.", stretch)
        if part.far in (piece.start, piece.end):
            return worded(
                "{} bends as a cantilever from {}, and also follows {} rigidly.", stretch, root, root
            )
        return worded("Let only {} bend, as a cantilever from {}, with the rest rigid.", stretch, root)

    def _intensities(self, part: Part) -> list[Block]:
        """Where an end of the part cuts a sloping load."""
        task = self._task
        lines: list[Block] = []
        for load in task.beam.loads:
            for x in part.ends:
                if isinstance(load, DistributedLoad) and load.start < x < load.end and load.gradient:
                    rise = show(load.end_value) + show(-load.start_value)
                    gained = put_in(rise, show(x - load.start)) / show(load.end - load.start)
                    value = load.start_value + load.gradient * (x - load.start)
                    name, amount = Name("w", task.letters[x], value), task.amount(value, FORCE_PER_LENGTH)
                    sides = unlike(name, show(load.start_value) + gained, amount)
                    lines.append(Equation(sides, worded("The load at {}:", task.letter(x))))
        return lines

    def _statement(self, part: Part, case: Case) -> Equation:
        stated = self._stated({letter: x for letter, x in lengths_of(part, case).items() if letter != "L"})
        working = [] if case.working is None else [case.working if case.sense > 0 else _negated(case.working)]
        note = worded(", with {}", joined(stated)) if stated else ""
        return self._size_line(case, working, worded(f"Case {case.number}, {{}}:", case.title), note)

    def _stated(self, lengths: dict[str, Exact], every: bool = False) -> list[Formula]:
        """Such as a = 3 m. A letter that is the beam's own symbol needs no statement, unless `every` does."""
        task, stated = self._task, []
        for letter, value in lengths.items():
            if show(value) != Symbol(letter):
                stated.append(equal(letter_for(task, letter, value), task.amount(value, LENGTH)))
            elif every:
                stated.append(Symbol(letter))
        return stated

    def _settled(self, case: Case, sizes: Sequence[Exact]) -> Case:
        if not any(case.size[1:]):
            return case
        settled = replace(case, size=(value_of(case.size, sizes),))
        working = with_values(scaled(case.size, Q(settled.sense)), [show(size) for size in sizes])
        self._blocks.append(self._size_line(settled, [working], f"In case {case.number}, now"))
        return settled

    def _size_line(self, case: Case, working: Sequence[Formula], label: Text, note: Text = "") -> Equation:
        size, letter = scaled(case.size, Q(case.sense)), self._letter(case)
        bare = combination(size, self._names)
        amount = bare if any(size[1:]) else self._task.amount(size[0], _DIMENSIONS[letter.letters])
        sides = unlike(letter, *(positive_first(side) for side in working if side != bare), amount)
        arrow = ("↺↻" if case.shape == "couple" else "↓↑")[case.sense < 0]
        return Equation(sides, label, note=(arrow, note))

    def _letter(self, case: Case) -> Name:
        value = value_of(case.size, [name.value or ZERO for name in self._names])
        return letter_for(self._task, LETTERS[case.shape], case.sense * value)


def _negated(formula: Formula) -> Formula:
    return total(-term for term in formula.terms) if isinstance(formula, Sum) else -formula
