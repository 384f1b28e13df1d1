"""From wrong reactions, shears and moments to the other reactions.

Wrong answers cannot satisfy every equation, so each order in which a student may use them is a route.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, cast

from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask
from gradekit.grading.carrying.model import NONE_USED, Earlier, Used
from gradekit.mistakes.model import is_left_of
from gradekit.values.rational import ONE, ZERO, Q

Row = tuple[Q, ...]

# Nobody solves a larger beam by hand, and the routes would take minutes to try.
_MOST_REACTIONS = 12


class Equation(NamedTuple):
    row: Row
    error: Q = ZERO
    used: Used = NONE_USED


class ReactionErrors(NamedTuple):
    """The error in each support's force and then in each one's couple, with the parts that each came from."""

    sizes: Row
    sources: tuple[Used, ...]

    def effect(self, row: Row) -> tuple[Q, Used]:
        total, used = ZERO, NONE_USED
        for share, size, source in zip(row, self.sizes, self.sources, strict=True):
            if share and size:
                total, used = total + share * size, used | source
        return total, used


class Statics:
    def __init__(self, beam: Beam) -> None:
        self._beam = beam
        self._unknowns = [
            *(("reaction", cast(Q, s.at)) for s in beam.supports if s.gives_force),
            *(("reaction_moment", cast(Q, s.at)) for s in beam.supports if s.gives_moment),
        ]

    def row(self, ask: Ask, from_left: bool) -> Row:
        """What a unit error in each reaction adds to the answer, summing from one end of the beam."""
        x, length = cast(Q, ask.at), cast(Q, self._beam.length)
        if ask.quantity.startswith("reaction"):
            return tuple(ONE if unknown == (ask.quantity, x) else ZERO for unknown in self._unknowns)
        shares = self._forces() if ask.quantity == "shear" else self._moments_about(x)
        return tuple(
            (share if from_left else -share) if is_left_of(at, x, ask.side, length) == from_left else ZERO
            for share, (_, at) in zip(shares, self._unknowns, strict=True)
        )

    def routes(self, earlier: Sequence[Earlier]) -> list[ReactionErrors]:
        """From each wrong answer alone, and from all the answers together with the latest leading."""
        groups = [[answer] for answer in earlier if answer.error]
        if not groups or len(self._unknowns) > _MOST_REACTIONS:
            return []
        if len(earlier) > 1:
            groups.append(list(reversed(earlier)))
        starts = dict.fromkeys(
            tuple(Equation(self.row(a.ask, from_left), a.error, a.used) for a in group)
            for group in groups
            for from_left in (True, False)
        )
        orders = list(self._orders())
        found: dict[Row, ReactionErrors] = {}
        for start in starts:
            known = _reduced({}, start)
            for order in orders if len(known) < len(self._unknowns) else orders[:1]:
                solved = sorted(_reduced(known, order).items())
                sizes = tuple(equation.error for _, equation in solved)
                if any(sizes):
                    found.setdefault(sizes, ReactionErrors(sizes, tuple(e.used for _, e in solved)))
        return list(found.values())

    def _orders(self) -> Iterator[list[Equation]]:
        """Whatever the equations leave open, the student found by itself and so got right."""
        beam = self._beam
        right = [Equation(self.row(Ask(*unknown), True)) for unknown in reversed(self._unknowns)]
        forces = Equation(self._forces())
        pivots = dict.fromkeys(cast(list[Q], [*(s.at for s in beam.supports), ZERO, beam.length]))
        moments = [Equation(self._moments_about(x)) for x in pivots]
        hinges = [Equation(self.row(Ask("moment", x), side)) for x in beam.hinges for side in (True, False)]
        for lead in (*moments[: len(beam.supports)], *hinges):
            yield [forces, lead, *hinges, *moments, *right]
            yield [lead, *hinges, forces, *moments, *right]
        if len(beam.supports) == 1:
            yield from ([lead, forces, *right] for lead in moments[1:])
        if hinges:
            yield [*reversed(hinges), forces, *moments, *right]
        yield right

    def _forces(self) -> Row:
        return tuple(ONE if kind == "reaction" else ZERO for kind, _ in self._unknowns)

    def _moments_about(self, x: Q) -> Row:
        return tuple(x - at if kind == "reaction" else -ONE for kind, at in self._unknowns)


def _reduced(known: dict[int, Equation], equations: Iterable[Equation]) -> dict[int, Equation]:
    """Gauss-Jordan elimination, by pivot column, that passes over any equation which adds nothing new."""
    known = dict(known)
    for equation in equations:
        if len(known) == len(equation.row):
            break
        for column, pivot in known.items():
            equation = _without(equation, column, pivot)
        lead = next((column for column, share in enumerate(equation.row) if share), None)
        if lead is not None:
            size = equation.row[lead]
            pivot = Equation(
                tuple(share / size for share in equation.row), equation.error / size, equation.used
            )
            known = {column: _without(other, lead, pivot) for column, other in known.items()} | {lead: pivot}
    return known


def _without(equation: Equation, column: int, pivot: Equation) -> Equation:
    factor = equation.row[column]
    if not factor:
        return equation
    row = tuple(a - factor * b for a, b in zip(equation.row, pivot.row, strict=True))
    return Equation(row, equation.error - factor * pivot.error, equation.used | pivot.used)
