"""A slope or deflection as a sum: what the cases bend, and what is carried along as a rigid body."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from gradekit.beams.maths.polynomials import added, multiplied, scaled
from gradekit.beams.model import Diagram, Support
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.formulas import EI, NOUGHT, Brackets, Formula, Name, total
from gradekit.documents.wording.questions import asked_for
from gradekit.language.messages import _
from gradekit.methods.common.answers.boxes import times_ei
from gradekit.methods.common.equations import combination, enclosed, sizes_of, with_values
from gradekit.methods.common.indeterminate.compatibility import yielding
from gradekit.methods.common.numbers.terms import UNITY, over_ei, polynomial, put_in, show, times
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import alike, lead, positive_first, unlike
from gradekit.methods.superposition.lookup import Contribution, add_up, case_line
from gradekit.methods.superposition.members import Members
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE
from gradekit.working.linear import Linear, value_of
from gradekit.working.tables.members import Clamp, Following, Frame, PieceMovement, Place, Plan

_PLANS = {
    "stepped": _(
        "No table has a stepped span, so first hold it fast at {held}, with the force at {prop} as a load."
    ),
    "symmetric": _(
        "By symmetry the beam stays level at {held}, so first hold it fast there, with the force at "
        "{prop} as a load."
    ),
    "guided": _(
        "The guide at {held} fixes the slope, so first hold the beam fast there, with the force at "
        "{prop} as a load."
    ),
}
_FOLLOWING = {
    "turning with": _("Turning with {point}:"),
    "moving with": _("Moving with {point}:"),
    "turning about": _("Turning about {point}:"),
    "chord": _("Rigid movement of {stretch}:"),
    "bringing back": _("To bring {point} back:"),
    "bending": _("Bending:"),
}


class Movements:
    """Finds EI times a determinate beam's movements, in the redundants until their `sizes` are set."""

    def __init__(self, task: Task, frame: Frame, names: Sequence[Name], blocks: list[Block]) -> None:
        self.task, self.frame, self.names, self.blocks = task, frame, names, blocks
        self.sizes: Sequence[Exact] = ()
        self._members = Members(task, frame, names, blocks)
        self._found: dict[PieceMovement, Linear] = {}
        self._planned: set[Clamp] = set()

    def value(self, wanted: PieceMovement, headed: bool = False) -> Linear:
        """Return EI times a movement, and write its working. `headed` says that a heading has named it."""
        wanted = self.frame.owned(wanted)
        if wanted not in self._found:
            self._work_out(wanted, headed)
        linear = self._found[wanted]
        if self.sizes and any(linear[1:]):
            self._found[wanted] = (value_of(linear, self.sizes),)
            working = with_values(linear, [show(size) for size in self.sizes])
            self.blocks.append(Equation(self._times_ei(wanted, working), _("With the redundants put in,")))
        return self._found[wanted]

    def terms(self, plan: Plan, diagram: Diagram, place: Place) -> list[Contribution]:
        """Return the lines for what the place takes from other movements, and then for its member's cases."""
        terms = [self._following(each) for each in plan.following]
        if member := plan.member:
            cases = self._members.cases(member, self.sizes)
            terms += [case_line(self.task, member, case, diagram, place, self.names) for case in cases]
        return terms

    def _work_out(self, wanted: PieceMovement, headed: bool) -> None:
        support = self.frame.reactions.beam.holder(wanted.diagram, wanted.at)
        if support and wanted.clamp is None:
            self._of_support(wanted, support)
            return
        found_before = sum(map(any, self._found.values()))
        terms = self._terms_of(wanted)
        lines, written, self._found[wanted] = add_up(self.task, terms, lambda v: combination(v, self.names))
        name = self._name(wanted)
        if not lines:
            self.blocks += [
                Equation(
                    (name, NOUGHT), _("By symmetry,") if not terms else _("Every term is zero there, so")
                )
            ]
            return
        if not headed or sum(map(any, self._found.values())) > found_before + 1:
            words = _("For {what}:")
            if wanted.clamp is not None:
                words = _("For {what}, with {point} held fast:", point=self.task.letter(wanted.clamp))
            self.blocks.append(lead(words(what=asked_for(self._ask(wanted), self.task.letters))))
        if lines[1:]:
            self.blocks += [*lines, Equation(self._times_ei(wanted, written), _("Together:"))]
        else:
            self.blocks.append(replace(lines[0], sides=(name, *lines[0].sides)))

    def _terms_of(self, wanted: PieceMovement) -> list[Contribution]:
        plan = self.frame.plan(wanted)
        if (clamp := plan.clamp) and clamp not in self._planned:
            self._planned.add(clamp)
            held, prop = self.task.letter(clamp.at), self.task.letter(clamp.prop)
            then = _("Primes mark those movements. Then bring {prop} back to its place.", prop=prop)
            self.blocks.append(lead(_PLANS[clamp.reason](held=held, prop=prop), then))
        return self.terms(plan, wanted.diagram, Place(wanted.at))

    def _of_support(self, wanted: PieceMovement, support: Support) -> None:
        turning, found = wanted.diagram == "slope", self.frame.reactions
        force = (found.couples if turning else found.forces).get(support.at, ())
        written, self._found[wanted] = yielding(self.task, support, turning, force, self.names)
        if self._found[wanted]:
            words = _("The spring at {point} turns:") if turning else _("The spring at {point} shortens:")
            words = words if support.spring(turning) else _("The support at {point} moves:")
            self.blocks.append(
                Equation(self._times_ei(wanted, written), words(point=self.task.letter(support.at)))
            )

    def _following(self, following: Following) -> Contribution:
        kind, points, shares, divisor = following
        label = _FOLLOWING[kind]
        if points:
            label = (
                label(stretch=self.task.stretch(*points))
                if points[1:]
                else label(point=self.task.letter(*points))
            )
        if kind in ("turning with", "moving with", "bending"):
            value = self.value(shares[0][0])
            return Contribution(label, [self._name(shares[0][0])], value)
        letters, numbers, values = [], [], []
        for wanted, factor in shares:
            if any(value := self.value(wanted)):
                shown = positive_first(polynomial(factor, self.task.x))
                if wanted.diagram == "slope" and factor in ((ONE,), (-ONE,)):
                    # A length of 1 is written, or a deflection would look like a slope.
                    shown = times(shown, Brackets(UNITY))
                letters.append(put_in(self._name(wanted), shown))
                numbers.append(put_in(enclosed(combination(value, self.names)), shown))
                values.append(multiplied(value, factor))
        sides = [total(letters) / show(divisor) if divisor != 1 else total(letters)]
        if not self.task.beam.symbols:
            sides.append(total(numbers) / put_in(show(divisor), EI))
        return Contribution(label, sides, scaled(reduce(added, values, ()), 1 / divisor))

    def _ask(self, wanted: PieceMovement) -> Ask:
        if wanted.diagram == "slope" and wanted.at in self.frame.reactions.beam.hinges:
            return Ask("slope", wanted.at, "left" if wanted.at == wanted.piece.end else "right")
        return Ask(wanted.diagram, wanted.at)

    def _name(self, wanted: PieceMovement) -> Name:
        value = value_of(self._found[self.frame.owned(wanted)], sizes_of(self.names))
        return over_ei(replace(self.task.name(self._ask(wanted), value), primed=wanted.clamp is not None))

    def _times_ei(self, wanted: PieceMovement, working: Formula) -> tuple[Formula, ...]:
        value = self._found[wanted]
        bare = combination(value, self.names)
        amount = bare if any(value[1:]) else times_ei(self.task, self._ask(wanted), value_of(value, ()))
        return unlike(EI * self._name(wanted), *([working] if not alike(working, bare) else []), amount)
