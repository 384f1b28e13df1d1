"""Presenting each span or cantilever with its cases, the first time that it is needed."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.loads import DistributedLoad, Temperature
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.quantity_table import SAGGING
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.formulas import EI, Formula, Name, Sum, Symbol, total
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _, all_of
from gradekit.methods.common.equations import combination, sizes_of, with_values
from gradekit.methods.common.numbers.terms import put_in, show, times
from gradekit.methods.common.statics.sums import intensities_at, written
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead, positive_first, unlike
from gradekit.methods.superposition.figures import cases_figure
from gradekit.methods.superposition.lookup import lengths_of, letter_for
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.values.units import FORCE, FORCE_PER_LENGTH, LENGTH, MOMENT
from gradekit.working.linear import value_of
from gradekit.working.model import Contact, Step
from gradekit.working.tables.cases import Case, cases_on
from gradekit.working.tables.formulas import LETTERS
from gradekit.working.tables.members import Frame, Member

_DIMENSIONS = {"P": FORCE, "M": MOMENT, "w": FORCE_PER_LENGTH}


class Members:
    """Presents each member in `blocks`, and numbers the cases through the whole solution."""

    def __init__(self, task: Task, frame: Frame, names: Sequence[Name], blocks: list[Block]) -> None:
        self._task, self._frame, self._names, self._blocks = task, frame, names, blocks
        self._cases: dict[Member, list[Case]] = {}

    def cases(self, member: Member, sizes: Sequence[Exact]) -> list[Case]:
        """Return a member's cases, with the `sizes` of the redundants put in once those are known."""
        if member not in self._cases:
            first = 1 + sum(map(len, self._cases.values()))
            found = cases_on(self._frame, member)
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
        support = self._frame.reactions.beam.support_at(member.root)
        hinges = [task.letter(x) for x in member.ends if x in piece.open_ends and x in task.beam.hinges]
        if member.is_span:
            roles = (
                _("{stretch} is a simply supported span."),
                _("{stretch} is a simply supported span, resting on the hinge at {first}."),
                _("{stretch} is a simply supported span, resting on the hinge at {first} and at {last}."),
            )
            return roles[len(hinges)](stretch=stretch, first=tuple(hinges[:1]), last=tuple(hinges[1:]))
        if member.far not in (piece.start, piece.end):
            words = _("Let only {stretch} bend, as a cantilever from {root}, with the rest rigid.")
        elif support and support.is_wall and not support.rotational_stiffness:
            words = _("{stretch} is a cantilever.")
        else:
            words = _("{stretch} bends as a cantilever from {root}, and also follows {root} rigidly.")
        return words(stretch=stretch, root=root)

    def _statement(self, member: Member, case: Case) -> Equation:
        stated = self._stated({letter: x for letter, x in lengths_of(member, case).items() if letter != "L"})
        working = [side if case.sense > 0 else _negated(side) for side in self._working(case)]
        note = (", ", _("with {lengths}", lengths=all_of(stated))) if stated else ""
        label = _("Case {number}, {title}:", number=case.number, title=_title(self._task, member, case))
        return self._size_line(case, working, label, note)

    def _working(self, case: Case) -> list[Formula]:
        """Say how the case's size comes from the real loads, unless it is one of them."""
        if isinstance(load := case.source, Step):
            return [written(load, self._names)]
        if isinstance(load, Temperature):
            ratio = self._task.beam.ratio_after(min(case.at, case.anchor))
            return [times(show(-ratio if case.cancels else ratio), EI * Name("κ", value=load.curvature))]
        if not (case.rise and isinstance(load, DistributedLoad)):
            return []
        rise, length = show(case.rise[0]) + show(-case.rise[1]), load.end - load.start
        return [rise if case.reach == length else put_in(rise, show(case.reach)) / show(length)]

    def _stated(self, lengths: dict[str, Exact], every: bool = False) -> list[Formula]:
        """State a letter's value, as in a = 3 m. The beam's own symbol is stated only if `every` one is."""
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
        arrow: Text = ("↺↻" if case.shape == "couple" else "↓↑")[case.sense < 0]
        arrow = SAGGING.notes[case.sense < 0] if case.shape == "heat" else arrow
        return Equation(sides, label, note=(arrow, note))

    def _letter(self, case: Case) -> Name:
        value = value_of(case.size, sizes_of(self._names))
        return letter_for(self._task, LETTERS[case.shape], case.sense * value)


def _title(task: Task, member: Member, case: Case) -> Message:
    """Name a case as a table does, and say where it comes from."""
    if isinstance(source := case.source, DistributedLoad):
        titles = (_("uniform load over {stretch}"), _("triangular load over {stretch}"))
        if case.cancels:
            titles = (_("uniform load taken off {stretch}"), _("triangular load taken off {stretch}"))
        return titles[case.shape != "uniform"](stretch=task.stretch(*sorted((case.anchor, case.at))))
    if isinstance(source, Temperature):
        title = _("temperature taken off {stretch}") if case.cancels else _("temperature over {stretch}")
        return title(stretch=task.stretch(*sorted((case.anchor, case.at))))
    names = (_("point load at {point}"), _("couple at {point}"))
    if case.at in member.ends:
        names = (_("end couple at {point}"),) * 2 if member.is_span else (_("tip load"), _("tip couple"))
    elif member.is_span and 2 * case.at == member.root + member.far:
        names = (_("central load"), _("central couple"))
    load = names[case.shape == "couple"](point=task.letter(case.at))
    if isinstance(source, Step):
        return _("{load}, from {stretch}", load=load, stretch=task.stretch(*member.beyond(case.at)))
    if not isinstance(source.source, Contact):
        return load
    is_hinge = source.source.kind == "hinge"
    return (_("{load}, from the hinge") if is_hinge else _("{load}, from the support"))(load=load)


def _negated(formula: Formula) -> Formula:
    return total(-term for term in formula.terms) if isinstance(formula, Sum) else -formula
