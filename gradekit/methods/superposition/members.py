"""Presenting each span or cantilever with its cases, the first time that it is needed."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.polynomials import scaled
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.formulas import Formula, Name, Sum, Symbol, total
from gradekit.documents.givens import equal
from gradekit.documents.text import Text
from gradekit.language.messages import _, all_of
from gradekit.methods.common.balances import Balance
from gradekit.methods.common.equations import combination, sizes_of, with_values
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.sums import intensities_at
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead, positive_first, unlike
from gradekit.methods.superposition.cases import Case, cases_on
from gradekit.methods.superposition.figures import cases_figure
from gradekit.methods.superposition.frames import Member
from gradekit.methods.superposition.lookup import lengths_of, letter_for
from gradekit.steps.linear import value_of
from gradekit.steps.standard_cases import LETTERS
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT

_DIMENSIONS = {"P": FORCE, "M": MOMENT, "w": FORCE_PER_LENGTH}


class Members:
    """Presents each member in `blocks`, and numbers the cases through the whole solution."""

    def __init__(self, task: Task, balance: Balance, names: Sequence[Name], blocks: list[Block]) -> None:
        self._task, self._balance, self._names, self._blocks = task, balance, names, blocks
        self._cases: dict[Member, list[Case]] = {}

    def cases(self, member: Member, sizes: Sequence[Exact]) -> list[Case]:
        """With the `sizes` of the redundants put in, once those are known."""
        if member not in self._cases:
            first = 1 + sum(map(len, self._cases.values()))
            bends = self._task.beam.flexibility_after(member.ends[0])
            found = cases_on(self._task, self._balance, member) if bends else []
            self._cases[member] = [replace(case, number=number) for number, case in enumerate(found, first)]
            self._present(member)
        if sizes:
            self._cases[member] = [self._settled(case, sizes) for case in self._cases[member]]
        return self._cases[member]

    def _present(self, member: Member) -> None:
        task, cases = self._task, self._cases[member]
        if not cases:
            self._blocks.append(
                lead(_("Nothing bends {stretch}, so it stays straight.", stretch=task.stretch(*member.ends)))
            )
            return
        spans = any("L" in lengths_of(member, case) for case in cases)
        length = (
            _("Its length is {length}.", length=self._stated({"L": member.length}, every=True)[0])
            if spans
            else ""
        )
        self._blocks += [
            lead(self._role(member), length, _("Take its loads one at a time.") if cases[1:] else ""),
            cases_figure(task, member, [(case, self._letter(case)) for case in cases]),
            *intensities_at(task, member.ends),
            *(self._statement(member, case) for case in cases),
        ]

    def _role(self, member: Member) -> Text:
        task, piece = self._task, member.piece
        stretch, root = task.stretch(*member.ends), task.letter(member.root)
        support = self._balance.beam.support_at(member.root)
        hinges = [task.letter(x) for x in member.ends if x in piece.open_ends]
        if member.is_span:
            roles = (
                _("{stretch} is a simply supported span."),
                _("{stretch} is a simply supported span, resting on the hinge at {first}."),
                _("{stretch} is a simply supported span, resting on the hinge at {first} and at {last}."),
            )
            return roles[len(hinges)](stretch=stretch, first=tuple(hinges[:1]), last=tuple(hinges[1:]))
        if member.far not in (piece.start, piece.end):
            words = _("Let only {stretch} bend, as a cantilever from {root}, with the rest rigid.")
        elif support and support.is_wall:
            words = _("{stretch} is a cantilever.")
        else:
            words = _("{stretch} bends as a cantilever from {root}, and also follows {root} rigidly.")
        return words(stretch=stretch, root=root)

    def _statement(self, member: Member, case: Case) -> Equation:
        stated = self._stated({letter: x for letter, x in lengths_of(member, case).items() if letter != "L"})
        working = [] if case.working is None else [case.working if case.sense > 0 else _negated(case.working)]
        note = (", ", _("with {lengths}", lengths=all_of(stated))) if stated else ""
        return self._size_line(
            case, working, _("Case {number}, {title}:", number=case.number, title=case.title), note
        )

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
        self._blocks.append(
            self._size_line(settled, [working], _("In case {number}, now", number=case.number))
        )
        return settled

    def _size_line(self, case: Case, working: Sequence[Formula], label: Text, note: Text = "") -> Equation:
        size, letter = scaled(case.size, Q(case.sense)), self._letter(case)
        bare = combination(size, self._names)
        amount = bare if any(size[1:]) else self._task.amount(size[0], _DIMENSIONS[letter.letters])
        sides = unlike(letter, *(positive_first(side) for side in working if side != bare), amount)
        arrow = ("↺↻" if case.shape == "couple" else "↓↑")[case.sense < 0]
        return Equation(sides, label, note=(arrow, note))

    def _letter(self, case: Case) -> Name:
        value = value_of(case.size, sizes_of(self._names))
        return letter_for(self._task, LETTERS[case.shape], case.sense * value)


def _negated(formula: Formula) -> Formula:
    return total(-term for term in formula.terms) if isinstance(formula, Sum) else -formula
