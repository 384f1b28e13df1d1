"""Superposition: each load as a case from the standard tables, plus what moves as a rigid body."""

from collections.abc import Sequence
from functools import cached_property, partial

from gradekit.beams.polynomials import Polynomial, derivative, scaled
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading
from gradekit.documents.formulas import EI, Formula, Name
from gradekit.methods.answers import times_ei
from gradekit.methods.balances import Balance
from gradekit.methods.largest import Bent
from gradekit.methods.point_method import PointMethod
from gradekit.methods.statics import reactions
from gradekit.methods.superposition.frames import needs_reactions, part_at
from gradekit.methods.superposition.lookup import Place
from gradekit.methods.superposition.movements import Movements, Wanted
from gradekit.methods.superposition.sums import add_up
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import polynomial, varying
from gradekit.methods.unknowns import Linear, value_of
from gradekit.methods.wording import lead, worded
from gradekit.values.exact import Exact
from gradekit.values.rational import Q


def work(task: Task) -> Working:
    return _Superposition(task).working()


class _Superposition(PointMethod):
    title = "superposition"

    def released_movements(self) -> list[Linear]:
        redundants = self.released.redundants
        each = "Each" if redundants[1:] else "It"
        self.blocks.append(
            lead(f"{each} acts as a load on the beam that is left, and must bring it back to its support.")
        )
        if needs_reactions(self.task, self.released.beam):
            self.blocks += self._balance.reactions.blocks
        asks = [
            Ask("slope" if redundant.is_couple else "deflection", redundant.at) for redundant in redundants
        ]
        movements = [self._movements.value(self._wanted(ask)) for ask in asks]
        self.blocks.append(Heading("Compatibility"))
        return movements

    def prepare(self, asks: Sequence[Ask]) -> None:
        self._movements.sizes = self.sizes
        if not self.sizes and needs_reactions(self.task, self.released.beam):
            self.show_reactions()

    def find(self, ask: Ask) -> Exact:
        before = len(self.blocks)
        value = value_of(self._movements.value(self._wanted(ask), headed=True), ())
        if len(self.blocks) == before:
            self.blocks.append(
                Equation((EI * self.name(ask, value), times_ei(self.task, ask, value)), "From above,")
            )
        return value

    def bend(self, start: Exact, end: Exact) -> Bent:
        task, middle = self.task, (start + end) / 2
        piece = self._balance.piece_under(start, end)
        part = part_at(task, self._balance, piece, middle)
        origin = part.far if part.is_span and end == part.far and start != part.root else part.root
        place = Place(middle, origin, (start, end))
        self.blocks.append(Heading(worded("The elastic curve in {}", task.stretch(start, end))))
        terms = self._movements.terms(Wanted("deflection", middle, piece), place, part)
        lines, _, deflection = add_up(task, terms, partial(polynomial, variable=task.x))

        def curve(letter: str, values: Polynomial) -> tuple[Formula, Formula]:
            return varying([EI * Name(letter)], place.curve(values), task.x), polynomial(values, task.x)

        leftward = worded("(the sign changes, as {} runs to the left)", task.x) if place.sense < 0 else ""
        self.blocks += [
            lead("For the deflection at a distance {} from {}:", task.x, task.letter(origin)),
            *lines,
            Equation(curve("y", deflection), "Together:" if lines[1:] else "So"),
            Equation(
                curve("θ", scaled(derivative(deflection), Q(place.sense))), "Differentiated:", note=leftward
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
        return Movements(self.task, self._balance, self.released.names, self.blocks)

    def _wanted(self, ask: Ask) -> Wanted:
        assert ask.at is not None
        pieces = [piece for piece in self._balance.pieces if piece.start <= ask.at <= piece.end]
        pieces.sort(key=lambda piece: piece.start)
        return Wanted(ask.quantity, ask.at, pieces[0 if ask.side == "left" else -1])
