"""The sums that every method starts from: the givens, the reactions, and the shear and moment at a cut."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

from gradekit.beams.analysis import analyse
from gradekit.beams.loads import Couple, DistributedLoad, Load
from gradekit.beams.quantities import Ask
from gradekit.mistakes.model import SolvedBeam, static_value
from gradekit.mistakes.search.formulas import looked_up
from gradekit.mistakes.search.loads import COUPLE, FORCE, SPREAD, Acting
from gradekit.mistakes.search.workings import Name, Term, Working, raised, term
from gradekit.steps.model import Contact
from gradekit.steps.pieces import Piece, pieces_in_order
from gradekit.steps.redundants import choose_redundants

_KINDS = {"force": "reaction", "couple": "reaction_moment", "hinge": "hinge"}


def number(value: Any) -> float:
    return float(value)


class Body(NamedTuple):
    """A piece between hinges, with its `loads`, and the `reactions` that hold it."""

    start: float
    end: float
    loads: Sequence[Acting]
    reactions: Sequence[Acting]


class Statics:
    """`lengths` are those between the lettered points. Any redundants count as loads."""

    def __init__(self, right: SolvedBeam, asks: Sequence[Ask]) -> None:
        self.right, self.working = right, Working("statics")
        beam = right.beam
        self.letters = {
            number(x): name for x, name in beam.letters(*(x for a in asks for x in a.points)).items()
        }
        pairs = sorted(combinations(self.letters, 2), key=lambda ends: ends[0] - ends[1])
        self.lengths = {round(high - low, 9): (low, high) for low, high in pairs}
        self.loads = [self._given(index, load) for index, load in enumerate(beam.loads)]
        released, redundants = choose_redundants(beam) if beam.redundants else (beam, [])
        unknown = [(contact, self._redundant(contact)) for contact in redundants]
        asked = {ask.at for ask in asks if ask.is_reaction}
        self.bodies: list[Body] = []
        for piece in pieces_in_order(released):
            loads = [
                *self._on(piece),
                *(each for c, each in unknown if piece.holds(c.at, c.kind == "couple")),
            ]
            held = self._balanced(piece.unknowns(released), loads, asked)
            self.bodies.append(Body(number(piece.start), number(piece.end), loads, held))
        self.couples = {load.source for load in self.loads if load.order == COUPLE}
        self.first_supports = {min(each.start for each in body.reactions) for body in self.bodies}
        self._turned = {w.start for b in self.bodies for w in (*b.loads, *b.reactions) if w.order == COUPLE}
        self._powers: dict[int, list[tuple[float, float]]] = {}
        self._slopes: dict[float, dict[float, float]] = {}

    def powers(self, power: int) -> list[tuple[float, float]]:
        """Each printed length, with this power of it."""
        if power not in self._powers:
            self._powers[power] = [(length, raised(length, power)) for length in self.lengths]
        return self._powers[power]

    def slopes(self, x: float) -> dict[float, float]:
        """The right slopes at the key points of the piece that starts at or before x."""
        body = self.body_at(x, "right")
        if body.start not in self._slopes:
            curve = self.right.analysis.conjugate.shear
            points = ((number(at), at) for at in self.right.beam.key_points)
            self._slopes[body.start] = {
                x: number(curve.at(at, "left" if x == body.end else "right"))
                for x, at in points
                if body.start <= x <= body.end
            }
        return self._slopes[body.start]

    def body_at(self, x: float, side: str | None) -> Body:
        """At a hinge with no side named, it is the piece that the other hangs from."""
        on_side = (
            b for b in self.bodies if (b.start < x <= b.end if side == "left" else b.start <= x < b.end)
        )
        around = (body for body in reversed(self.bodies) if body.start <= x <= body.end)
        return (next(on_side, None) if side else None) or next(around)

    def cut(self, working: Working, diagram: str, x: float, side: str) -> int:
        """The shear or the moment, from the side with fewer terms."""

        def terms() -> Iterator[Term]:
            body, sides = self.body_at(x, side), []
            for sign, low, high in ((1, body.start, x), (-1, x, body.end)):
                parts = filter(None, (each.within(low, high) for each in (*body.loads, *body.reactions)))
                kept = [
                    p for p in parts if p.order == SPREAD or p.start != x or (side == "right") == (sign > 0)
                ]
                found = list(_moments(kept, x, -sign) if diagram == "moment" else _forces(kept, sign))
                sides.append(
                    (any(each.order == COUPLE and each in kept for each in body.reactions), len(found), found)
                )
            yield from min(sides, key=lambda entry: entry[:2])[2]

        jumps = diagram == "shear" or x in self._turned
        return working.add(Name(diagram, x, side if jumps else None), terms())

    def _given(self, index: int, load: Load) -> Acting:
        if not isinstance(load, DistributedLoad):
            at, is_couple = number(load.at), isinstance(load, Couple)
            source = self.working.add(Name("load", at, index), (), number(load.value))
            return Acting(source, COUPLE if is_couple else FORCE, at, at, 1.0 if is_couple else -1.0)
        first, last = number(load.start_value), number(load.end_value)
        peak = max(first, last, key=abs)
        source = self.working.add(Name("load", number(load.start), index), (), peak)
        return Acting(
            source, SPREAD, number(load.start), number(load.end), -first / (peak or 1), -last / (peak or 1)
        )

    def _redundant(self, contact: Contact) -> Acting:
        """As a table gives it: so much for each load."""
        beam, at, order = self.right.beam, number(contact.at), COUPLE if contact.kind == "couple" else FORCE
        ask = Ask(_KINDS[contact.kind], contact.at)
        still = tuple(
            replace(support, settlement=0 * beam.length, rotation=0 * beam.length)
            for support in beam.supports
        )
        terms, rest = [], number(self.right.value(ask))
        for load, acting in zip(beam.loads, self.loads, strict=True):
            alone = replace(beam, loads=(load,), supports=still)
            share = number(static_value((self.right.analysis if alone == beam else analyse(alone)).real, ask))
            size, rest = self.working.values[acting.source] or 1, rest - share
            terms.append(looked_up(acting.source, share / size, acting.order - order, self.lengths))
        return Acting(self.working.add(Name(ask.quantity, at), terms, rest), order, at, at, 1.0)

    def _on(self, piece: Piece) -> Iterator[Acting]:
        for load, acting in zip(self.right.beam.loads, self.loads, strict=True):
            if isinstance(load, DistributedLoad):
                yield from filter(None, [acting.within(number(piece.start), number(piece.end))])
            elif piece.holds(load.at, isinstance(load, Couple)):
                yield acting
        for x in map(number, piece.carries):
            yield Acting(self.working.places[Name("hinge", x)], FORCE, x, x, -1.0)

    def _balanced(self, unknowns: Sequence[Contact], loads: list[Acting], asked: set[Any]) -> list[Acting]:
        """A reaction that is asked for comes straight from a sum of moments."""

        def found(contact: Contact, terms: Iterator[Term]) -> Acting:
            x = number(contact.at)
            source = self.working.add(Name(_KINDS[contact.kind], x), terms)
            return Acting(source, COUPLE if contact.kind == "couple" else FORCE, x, x, 1.0)

        pivot, other = unknowns
        if other.kind == "couple":
            return [found(pivot, _forces(loads, -1)), found(other, _moments(loads, number(pivot.at), -1))]
        if pivot.at in asked and pivot.kind == "force":
            pivot, other = other, pivot
        first = found(other, _moments(loads, number(pivot.at), -1, (number(other.at - pivot.at), -1)))
        return [first, found(pivot, _forces([*loads, first], -1))]


def _forces(loads: Sequence[Acting], sign: int) -> Iterator[Term]:
    for each in loads:
        yield from (term(each.source, sign * size, *lengths) for size, lengths, _at in each.resultants())


def _moments(loads: Sequence[Acting], about: float, sign: int, *divisor: tuple[float, int]) -> Iterator[Term]:
    for each in loads:
        if each.order == COUPLE:
            yield term(each.source, sign * each.first, *divisor)
        for size, lengths, at in each.resultants():
            if at != about:
                yield term(each.source, sign * size, *lengths, (at - about, 1), *divisor)
