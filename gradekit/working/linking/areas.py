"""The sums of the conjugate beam, which are also those of the moment-area theorems."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from gradekit.values.exact import Exact
from gradekit.values.rational import ONE
from gradekit.working.areas.cutting import cut_into_areas
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement, Span, spans_between
from gradekit.working.areas.walk import AreaWalk, sense_on
from gradekit.working.brackets import moment_terms
from gradekit.working.linear import Linear
from gradekit.working.linking.integration import bracket_source
from gradekit.working.linking.statics import Links, Statics, number
from gradekit.working.model import SHEAR, Ordinate
from gradekit.working.statics.moment_diagram import MomentDiagram
from gradekit.working.sums import Term, Working, negated, raised, term
from gradekit.working.supports import held_movements


class Height(NamedTuple):
    """The name of what gives an area its height: an ordinate, less another if there is one."""

    ordinate: Ordinate
    less: Ordinate | None


class AreaLinks(Links, AreaWalk):
    """The diagram is cut at the `asked` points. The walk stops at supports, and at any other `stations`."""

    def __init__(self, statics: Statics, asked: Iterable[Exact], stations: Iterable[Exact] = ()) -> None:
        Links.__init__(self, statics, Working("areas", statics.working))
        beam, found = statics.beam, statics.reactions
        diagram = MomentDiagram(beam, found.forces, found.couples, len(found.redundants))
        areas = cut_into_areas(diagram, () if found.redundants else asked)
        AreaWalk.__init__(self, diagram, areas, spans_between(beam, stations), held_movements(beam, found))

    def meet_supports(self) -> None:
        for span in (span for span in self.spans if len(span.own) < 2):
            for step in (step for step in self.spare_steps(span) if any(step.value[1:])):
                self.require(span.end if step.about is None else step.about, self.terms(step))

    def derive(self, movement: Movement, span: Span) -> Linear:
        if self.is_reaction(movement) or (movement.side and movement in span.own):
            rivals, sense = self.rivals(movement, span), sense_on(span, movement)
            step = self.balance(movement, span, rivals[0].at if rivals else None)
            self.working.add(movement, self.terms(step) if sense > 0 else map(negated, self.terms(step)))
            return tuple(sense * share for share in step.actions[0].size)
        step = self.cut(movement, span, self.route(movement, span))
        self.working.add(movement, self.terms(step))
        return step.value

    def add(self, name: Any) -> int:
        if isinstance(name, Movement):
            if name in self.known:
                return self.working.add(name, *self.held(name.diagram, name.at))
            self.value(name)
            return self.working.places[name]
        if isinstance(name, Area):
            return self.working.add(name, [self._size(name)])
        return self.working.add(name, self._height(*name)) if isinstance(name, Height) else super().add(name)

    def _size(self, area: Area) -> Term:
        if area.heat:
            return term(self.place(area.heat), 1.0, (number(area.base), 1))
        ordinate, less, power = area.ordinate, area.less, area.ordinate.order + 1
        source = self.place(Height(ordinate, less) if less or ordinate.order > SHEAR else ordinate)
        size, height = next(
            pair for pair in zip(area.size, self._diagram.change(ordinate, less), strict=False) if pair[1]
        )
        flexibility, base = (
            self.beam.flexibility_after(area.ends[0]) if self.beam.segments else ONE,
            number(area.base),
        )
        part = number(size / height / flexibility) / raised(base, power)
        return term(source, round(part, 14), (base, power), share=number(flexibility))

    def _height(self, ordinate: Ordinate, less: Ordinate | None) -> Iterator[Term]:
        """Yield the difference of two moments, or what starts at one point, or the load's intensity there."""
        at, side, order = ordinate
        if less and less.at != at:
            yield from (term(self.place(ordinate)), term(self.place(less), -1.0))
            return
        found, sign = self.statics.reactions, -1 if less and side == "left" else 1
        for each in moment_terms(self.beam, found.forces, found.couples):
            has_begun = each.at == at if less else each.at < at or (each.at == at and side == "right")
            if has_begun and each.power >= order:
                source, share = bracket_source(each)
                share *= sign * raised(number(at - each.at), each.power - order)
                yield term(self.place(source), 1.0 if share > 0 else -1.0, share=abs(share))
