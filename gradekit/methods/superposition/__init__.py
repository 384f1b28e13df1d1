"""Superposition: each load as a case from the standard tables, plus what moves as a rigid body."""

from collections.abc import Sequence
from functools import cached_property

from gradekit.beams.polynomials import derivative, scaled
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.methods.balances import Balance
from gradekit.methods.largest import Bent
from gradekit.methods.point_method import PointMethod
from gradekit.methods.statics import reactions
from gradekit.methods.superposition.lookup import Place
from gradekit.methods.superposition.movements import Movements, Wanted
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import distinct, polynomial, varying
from gradekit.methods.unknowns import value_of
from gradekit.values.exact import Exact
from gradekit.values.rational import Q


def work(task: Task) -> Working:
    return _Superposition(task).working()


class _Superposition(PointMethod):
    title = "superposition"

    def find_redundants(self) -> list[Exact]:
        self.blocks.append(
            Paragraph(
                "Treat each redundant as one more load on the beam that is left. It must be just large enough to bring the beam back to its support.",
                leads=True,
            )
        )
        if self._needs_statics:
            self.blocks += self._balance.reactions.blocks
        asks = [Ask("slope" if r.is_couple else "deflection", r.at) for r in self.released.redundants]
        movements = [self._movements.value(self._wanted(ask)) for ask in asks]
        self.blocks.append(Heading("Compatibility"))
        self._movements.sizes = self.make_compatible(movements)
        return list(self._movements.sizes)

    def prepare(self, asks: Sequence[Ask]) -> None:
        if self._needs_statics and not self.released.redundants:
            self.show_reactions()

    def find(self, ask: Ask) -> Exact:
        self.blocks.append(self.heading(ask))
        before = len(self.blocks)
        value = value_of(self._movements.value(self._wanted(ask), announce=False), ())
        if len(self.blocks) == before:
            self.blocks.append(Equation((EI * self.name(ask, value), self.amount(ask, value)), "From above,"))
        return value

    def bend(self, start: Exact, end: Exact) -> Bent:
        task, middle = self.task, (start + end) / 2
        piece = self._balance.piece_under(start, end)
        part, _ = self._movements.part_at(piece, middle)
        nearer_far_end = part.is_span and end == part.far and start != part.root
        origin = part.far if nearer_far_end else part.root
        place = Place(middle, origin, (start, end))
        self.blocks.append(Heading(("The elastic curve in ", task.stretch(start, end))))
        terms = self._movements.terms(Wanted("deflection", middle, piece), place, part)
        lines, _, deflection = self._movements.add_up(terms, place)
        slope = scaled(derivative(deflection), Q(place.sense))
        words = ("At a distance ", task.x, " from ", task.letter(origin), ", the deflection is made up of:")
        curves = [
            (varying([EI * Name(letter)], place.curve(values), task.x), polynomial(values, task.x))
            for letter, values in (("y", deflection), ("θ", slope))
        ]
        self.blocks += [
            Paragraph(words, leads=True),
            *lines,
            Equation(curves[0], "Together:" if len(lines) > 1 else "So"),
            Equation(
                curves[1],
                "Its slope:",
                note=("(as ", task.x, " runs to the left)") if place.sense < 0 else "",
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

    @property
    def _needs_statics(self) -> bool:
        """The tables need no reactions, except one that acts as a load or that shortens a spring."""
        beam = self.released.beam
        if beam.hinges or any(s.stiffness or s.kind == "guided" for s in beam.supports):
            return True
        first, last = beam.supports[0].at, beam.supports[-1].at
        return any(first < x < last for segment in beam.segments for x in (segment.start, segment.end))

    def _wanted(self, ask: Ask) -> Wanted:
        assert ask.at is not None
        pieces = [piece for piece in self._balance.pieces if piece.start <= ask.at <= piece.end]
        pieces.sort(key=lambda piece: piece.start)
        return Wanted(ask.quantity, ask.at, pieces[0 if ask.side == "left" else -1])
