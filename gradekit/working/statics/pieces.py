"""A determinate beam taken apart at its hinges, in the order in which the pieces can be solved."""

from dataclasses import dataclass
from itertools import pairwise

from gradekit.beams.loads import Load, spread_between
from gradekit.beams.model import Beam
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.model import Contact


@dataclass(frozen=True, slots=True)
class Piece:
    """A stretch between hinges. It hangs from later pieces at its `open_ends`, and `carries` earlier ones."""

    start: Exact
    end: Exact
    open_ends: tuple[Exact, ...]
    carries: tuple[Exact, ...]
    has_right_end: bool

    def __hash__(self) -> int:
        return hash(self.start)

    def holds(self, at: Exact, is_couple: bool) -> bool:
        """A force at a hinge goes to the piece that is solved later; a couple acts just right of it."""
        if is_couple:
            return self.start <= at < self.end or (at == self.end and self.has_right_end)
        return self.start <= at <= self.end and at not in self.open_ends

    def unknowns(self, beam: Beam) -> list[Contact]:
        contacts = [Contact(x, "hinge") for x in self.open_ends]
        contacts += [
            Contact(s.at, "force") for s in beam.supports if s.gives_force and self.holds(s.at, False)
        ]
        contacts += [
            Contact(s.at, "couple") for s in beam.supports if s.gives_moment and self.holds(s.at, True)
        ]
        return sorted(contacts, key=lambda contact: (contact.kind == "couple", contact.at))

    def loads(self, beam: Beam) -> list[Load]:
        at_points = [load for load in beam.point_loads if self.holds(load.at, load.is_couple)]
        return [*at_points, *spread_between(beam.spread_loads, self.start, self.end)]


def pieces_in_order(beam: Beam) -> list[Piece]:
    """Next is always the leftmost piece with no more than two unknowns. A determinate beam always has one."""
    waiting = list(pairwise((ZERO, *beam.hinges, beam.length)))
    closed: set[Exact] = set()
    order: list[Piece] = []

    def piece(ends: tuple[Exact, Exact]) -> Piece:
        hinges = [x for x in ends if x in beam.hinges]
        open_ends, carries = (tuple(x for x in hinges if (x in closed) == done) for done in (False, True))
        return Piece(*ends, open_ends, carries, ends[1] == beam.length)

    while waiting:
        ready = next(p for p in map(piece, waiting) if len(p.unknowns(beam)) <= 2)
        order.append(ready)
        closed.update(ready.open_ends)
        waiting.remove((ready.start, ready.end))
    return order
