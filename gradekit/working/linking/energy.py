"""The sums of virtual work. Castigliano's theorem leads to the same integrals."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import reduce
from typing import Any, NamedTuple

from gradekit.beams.maths.polynomials import Polynomial, added, integrated, multiplied, scaled, value_at
from gradekit.beams.model import Diagram
from gradekit.working.areas.spans import Movement
from gradekit.working.energy import Cut, choose_cuts, statics_place, unit_load, with_couples_moved
from gradekit.working.linking.statics import Links, Statics, number, sense_of
from gradekit.working.statics.reactions import Reactions, find_reactions
from gradekit.working.sums import Term, Working, term


class OverStretch(NamedTuple):
    """The name of the integral of Mm over one stretch, for one movement."""

    movement: Movement
    cut: Cut


class EnergyLinks(Links):
    def __init__(self, statics: Statics) -> None:
        super().__init__(statics, Working("energy", statics.working))

    def add(self, name: Any) -> int:
        if not isinstance(name, Movement):
            return super().add(name)
        real, points = self.statics.reactions, {*self.beam.key_points, name.at}
        place = statics_place(points, name.at, name.side)
        unit = find_reactions(replace(real.beam, loads=(unit_load(place, name.kind == "slope"),)))
        terms = []
        for cut in choose_cuts(real, real.bodies, points):
            body = with_couples_moved(unit.bodies[unit.piece_under(cut.start, cut.end)], {place: name.at})
            virtual = reduce(added, [(), *(scaled(cut.arm(a), a.size[0]) for a in cut.acting(body)[0])])
            if any(virtual):
                terms.append(term(self.working.add(OverStretch(name, cut), self._integrals(cut, virtual))))
        at_supports, given = self._at_supports(unit)
        return self.working.add(name, [*terms, *at_supports], given)

    def _integrals(self, cut: Cut, virtual: Polynomial) -> Iterator[Term]:
        """Yield what each term of the real moment adds to the integral."""
        real, share = self.statics.reactions, number(self.beam.flexibility_after(cut.start))
        actions, passing = cut.acting(real.bodies[real.piece_under(cut.start, cut.end)])
        moments: list[tuple[Hashable, float, Polynomial]] = [
            (a.source, sense_of(a), cut.arm(a)) for a in actions
        ]
        moments += [(w.given, 1.0, scaled(cut.moment_of(w), 1 / w.given.value)) for w in passing]
        for each in self.beam.temperatures:
            if each.start <= cut.start < each.end:
                yield term(self.place(each), share=number(value_at(integrated(virtual), cut.length)))
        for source, sense, moment in moments:
            integral = integrated(multiplied(moment, virtual))
            powers = [power for power, size in enumerate(integral) if size]
            if len(powers) == 1:
                size = number(integral[powers[0]]) * powers[0]
                length = number(cut.length), powers[0]
                sign = sense if size > 0 else -sense
                yield term(self.place(source), sign / powers[0], length, share=share * abs(size))
            else:
                yield term(self.place(source), sense, share=share * number(value_at(integral, cut.length)))

    def _at_supports(self, unit: Reactions) -> tuple[list[Term], float]:
        """Return the work of the unit load's reactions where the supports move, taken away."""
        terms, total = [], 0.0
        diagrams: tuple[Diagram, ...] = ("deflection", "slope")
        for diagram, sizes in zip(diagrams, (unit.forces, unit.couples), strict=True):
            for at, size in sizes.items():
                spring, given = self.held(diagram, at)
                force = number(size[0]) if size else 0.0
                terms += [term(each.source, -1.0, share=each.factor * force) for each in spring]
                total -= given * force
        return terms, total
