"""Superposition: each load as a case from the standard tables, plus what moves as a rigid body."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from gradekit.beams.maths.polynomials import Polynomial, added, derivative, scaled
from gradekit.beams.model import Side
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Equation, Heading
from gradekit.documents.maths.formulas import EI, Formula, Name
from gradekit.language.messages import _, ngettext
from gradekit.methods.common.answers.boxes import times_ei
from gradekit.methods.common.answers.largest import Bent
from gradekit.methods.common.equations import combination, enclosed
from gradekit.methods.common.indeterminate.redundants import Redundant
from gradekit.methods.common.numbers.terms import differentiated, distinct, polynomial, varying
from gradekit.methods.common.point_method import PointMethod
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.reactions import reactions
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead
from gradekit.methods.superposition.lookup import add_up, along
from gradekit.methods.superposition.movements import Movements
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, Q
from gradekit.working.linear import Linear, value_of
from gradekit.working.tables.members import (
    Frame,
    PieceMovement,
    Place,
    Plan,
    following,
    needs_reactions,
)

_SIDES: tuple[Side, Side] = ("left", "right")


def work(task: Task) -> WrittenSolution:
    return Superposition(task).working()


class Superposition(PointMethod):
    method = "superposition"

    def released_movements(self) -> list[Linear]:
        redundants = self.released.redundants
        acts = ngettext(
            "It acts as a load on the beam that is left, and must bring it back to its support.",
            "Each acts as a load on the beam that is left, and must bring it back to its support.",
            len(redundants),
        )
        self.blocks.append(lead(acts))
        if needs_reactions(self.task.beam, self.released.beam):
            self.blocks += self._balance.reactions.blocks
        movements = list(map(self._movement_at, redundants))
        self.blocks.append(Heading(_("Compatibility")))
        return movements

    def prepare(self, asks: Sequence[Ask]) -> None:
        self._movements.sizes = self.sizes
        if not self.sizes and needs_reactions(self.task.beam, self.released.beam):
            self.show_reactions()

    def find(self, ask: Ask) -> Exact:
        before = len(self.blocks)
        value = value_of(self._movements.value(self._wanted(ask), headed=True), ())
        if len(self.blocks) == before:
            self.blocks.append(
                Equation((EI * self.name(ask, value), times_ei(self.task, ask, value)), _("From above,"))
            )
        return value

    def bend(self, start: Exact, end: Exact) -> Bent:
        task, middle = self.task, (start + end) / 2
        piece = self._balance.piece_under(start, end)
        member = self._movements.frame.member_at(piece, middle)
        origin = member.far if member.is_span and end == member.far and start != member.root else member.root
        place = Place(middle, origin, (start, end))
        self.blocks.append(Heading(_("The elastic curve in {stretch}", stretch=task.stretch(start, end))))
        plan = Plan(following(PieceMovement("deflection", middle, piece), place, member), member)
        terms = self._movements.terms(plan, "deflection", place)
        lines, summed, deflection = add_up(task, terms, partial(polynomial, variable=task.x))

        def curve(letter: str, values: Polynomial) -> tuple[Formula, Formula]:
            return varying([EI * Name(letter)], along(place, values), task.x), polynomial(values, task.x)

        bent = curve("y", deflection)
        slope = curve("θ", scaled(derivative(deflection), Q(place.sense)))
        rates = differentiated(scaled(deflection, Q(place.sense)), task.x)
        leftward = _("(the sign changes, as {x} runs to the left)", x=task.x) if place.sense < 0 else ""
        self.blocks += [
            lead(
                _("For the deflection at a distance {x} from {origin}:", x=task.x, origin=task.letter(origin))
            ),
            *lines,
            Equation(distinct(bent[0], summed, bent[1]), _("Together:") if lines[1:] else _("So")),
            Equation(
                distinct(slope[0], rates, slope[1]),
                _("Differentiated:"),
                note=leftward,
            ),
        ]
        return Bent(start, end, deflection, origin, place.sense < 0)

    @cached_property
    def _balance(self) -> Balance:
        beam, redundants = self.released
        return (
            Balance(reactions(self.task, beam, redundants), self.released.names) if redundants else self.real
        )

    @cached_property
    def _movements(self) -> Movements:
        frame = Frame(self.task.beam, self._balance.reactions, self.task.letters)
        return Movements(self.task, frame, self.released.names, self.blocks)

    def _movement_at(self, redundant: Redundant) -> Linear:
        """Return EI times the movement along a redundant. For a bending moment, that is the kink."""
        ask = Ask("slope" if redundant.is_couple else "deflection", redundant.at)
        if not redundant.is_bending:
            return self._movements.value(self._wanted(ask))
        left, right = (self._movements.value(self._wanted(replace(ask, side=side))) for side in _SIDES)
        kink, names = added(left, scaled(right, -ONE)), self.released.names
        sides = (
            enclosed(combination(left, names)) + -enclosed(combination(right, names)),
            combination(kink, names),
        )
        if any(left) and any(right):
            self.blocks.append(
                Equation(sides, _("The kink at {point}:", point=self.task.letter(redundant.at)))
            )
        return kink

    def _wanted(self, ask: Ask) -> PieceMovement:
        assert ask.at is not None
        return self._movements.frame.movement(ask.diagram, ask.at, ask.side)
