"""Presenting each span or cantilever with its cases, the first time that it is needed."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.model import DistributedLoad
from gradekit.beams.polynomials import scaled
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import Formula, Name, Negative, Symbol, total
from gradekit.documents.givens import equal
from gradekit.documents.text import Text, joined
from gradekit.methods.balances import Balance
from gradekit.methods.superposition.cases import Case, Part, cases_on
from gradekit.methods.superposition.figures import cases_figure
from gradekit.methods.superposition.lookup import lengths_of, letter_for
from gradekit.methods.superposition.table import LETTERS
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, put_in, show
from gradekit.methods.unknowns import combination, value_of, with_values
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
        stretch = task.stretch(*part.ends)
        if not cases:
            self._blocks.append(Paragraph(("Nothing bends ", stretch, ", so it stays straight."), leads=True))
            return
        taken = "It is one standard case." if len(cases) == 1 else "Take its loads one at a time."
        self._blocks += [
            Paragraph((self._role(part), " ", taken), leads=True),
            cases_figure(task, part, [(case, self._letter(case)) for case in cases]),
            *self._intensities(part),
            *(self._statement(part, case) for case in cases),
        ]

    def _role(self, part: Part) -> Text:
        task = self._task
        stretch, root = task.stretch(*part.ends), task.letter(part.root)
        if part.is_span:
            return (stretch, " bends as a simply supported span.")
        if part.far not in (part.piece.start, part.piece.end):
            return (
                "Let only ",
                stretch,
                " bend, as a cantilever built in at ",
                root,
                ", and keep the rest rigid.",
            )
        support = self._balance.beam.support_at(part.root)
        if support and support.kind == "fixed":
            return (stretch, " is a cantilever.")
        return (
            stretch,
            " bends as a cantilever built in at ",
            root,
            ", and also follows ",
            root,
            " as a rigid body.",
        )

    def _intensities(self, part: Part) -> list[Block]:
        """Where an end of the part cuts a sloping load."""
        task, lines = self._task, []
        for load in task.beam.loads:
            for x in part.ends:
                if isinstance(load, DistributedLoad) and load.start < x < load.end and load.gradient:
                    rise = show(load.end_value) + show(-load.start_value)
                    gained = put_in(rise, show(x - load.start)) / show(load.end - load.start)
                    value = load.start_value + load.gradient * (x - load.start)
                    sides = (
                        Name("w", task.letters[x], value),
                        show(load.start_value) + gained,
                        task.amount(value, FORCE_PER_LENGTH),
                    )
                    lines.append(Equation(distinct(*sides), ("The load at ", task.letter(x), ":")))
        return lines

    def _statement(self, part: Part, case: Case) -> Equation:
        task = self._task
        lengths = [
            (letter_for(task, letter, value), task.amount(value, LENGTH))
            for letter, value in lengths_of(part, case).items()
        ]
        stated = [
            equal(name, shown)
            for name, shown in lengths
            if name.letters not in task.beam.symbols or name.primed
        ]
        working = [] if case.working is None else [_signed(case.working, case.sense)]
        note = (_direction(case), *((", with ", joined(stated)) if stated else ()))
        return self._size_line(case, working, (f"Case {case.number}, ", case.source, ":"), note)

    def _settled(self, case: Case, sizes: Sequence[Exact]) -> Case:
        if not any(case.size[1:]):
            return case
        settled = replace(case, size=(value_of(case.size, sizes),))
        working = with_values(scaled(case.size, Q(settled.sense)), [show(size) for size in sizes])
        self._blocks.append(
            self._size_line(settled, [working], f"In case {case.number}, now", _direction(settled))
        )
        return settled

    def _size_line(self, case: Case, working: Sequence[Formula], label: Text, note: Text) -> Equation:
        size, letter = scaled(case.size, Q(case.sense)), self._letter(case)
        bare = combination(size, self._names)
        amount = bare if any(size[1:]) else self._task.amount(size[0], _DIMENSIONS[letter.letters])
        sides = [
            side
            for side in (*(w for w in working if w != bare), amount)
            if letter.primed or side != Symbol(letter.letters)
        ]
        return Equation((letter, *sides), label, note=note)

    def _letter(self, case: Case) -> Name:
        value = value_of(case.size, [name.value or ZERO for name in self._names])
        return letter_for(self._task, LETTERS[case.shape], case.sense * value)


def _signed(formula: Formula, sign: int) -> Formula:
    if sign > 0:
        return formula
    terms = [-term for term in getattr(formula, "terms", (formula,))]
    return total(sorted(terms, key=lambda term: isinstance(term, Negative)))


def _direction(case: Case) -> str:
    senses = ("counterclockwise", "clockwise") if case.shape == "couple" else ("downward", "upward")
    return senses[case.sense < 0]
