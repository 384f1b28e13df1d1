"""The sums of superposition."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from gradekit.beams.loads import Action, Temperature
from gradekit.beams.model import Diagram, Side
from gradekit.values.exact import Exact
from gradekit.working.linking.statics import Links, Statics, number, sense_of
from gradekit.working.model import Step
from gradekit.working.sums import Term, Working, term
from gradekit.working.tables.cases import Case, cases_on
from gradekit.working.tables.lookup import expanded, look_up
from gradekit.working.tables.members import Frame, Member, PieceMovement, Place, apart


class FromCase(NamedTuple):
    """The name of the slope or the deflection that one case gives to its member, by one formula."""

    case: Case
    member: Member
    diagram: Diagram
    at: Exact


class TableLinks(Links):
    def __init__(self, statics: Statics) -> None:
        super().__init__(statics, Working("table", statics.working))
        self._frame = Frame(self.beam, statics.reactions, statics.letters)
        self._cases: dict[Member, list[Case]] = {}

    def movement(self, diagram: Diagram, x: Exact, side: Side | None) -> int:
        return self.place(self._frame.owned(self._frame.movement(diagram, x, side)))

    def add(self, name: Any) -> int:
        if isinstance(name, PieceMovement):
            if name.clamp is None and self.statics.reactions.beam.holder(name.diagram, name.at):
                return self.working.add(name, *self.held(name.diagram, name.at))
            return self.working.add(name, self._terms_of(name))
        if isinstance(name, Case):
            return self.working.add(name, self._size(name))
        return (
            self.working.add(name, [self._formula(*name)])
            if isinstance(name, FromCase)
            else super().add(name)
        )

    def _terms_of(self, wanted: PieceMovement) -> Iterator[Term]:
        following, member, __ = self._frame.plan(wanted)
        for each in following:
            divisor = [(number(each.divisor), -1)] if each.kind == "chord" or each.divisor != 1 else []
            for other, (share,) in each.shares:
                source = self.place(self._frame.owned(other))
                if self.working.sums[source].terms or self.working.sums[source].given:
                    # A share is a length wherever the units need one.
                    is_length = (other.diagram == wanted.diagram) == bool(divisor)
                    yield term(
                        source, 1.0 if is_length else number(share), (number(share), is_length), *divisor
                    )
        if member:
            if member not in self._cases:
                self._cases[member] = cases_on(self._frame, member)
            for case in self._cases[member]:
                yield from self._from_case(case, member, wanted.diagram, wanted.at)

    def _from_case(self, case: Case, member: Member, diagram: Diagram, at: Exact) -> Iterator[Term]:
        is_past = not member.is_span and case.reach < apart(at, member.root)
        yield term(self.place(FromCase(case, member, diagram, case.at if is_past else at)))
        if is_past and diagram == "deflection":
            yield term(self.place(FromCase(case, member, "slope", case.at)), 1.0, (number(at - case.at), 1))

    def _size(self, case: Case) -> list[Term]:
        if isinstance(source := case.source, Step):
            return self.terms(source)
        if isinstance(source, Action):
            return [term(self.place(source.source), sense_of(source) * (1 if source.is_couple else -1))]
        if isinstance(source, Temperature):
            share = number(case.size[0] / (source.curvature * self.beam.ei))
        else:
            share = number(case.size[0] / (source := source.given).value)
        return [term(self.place(source), 1.0 if share > 0 else -1.0, share=abs(share))]

    def _formula(self, case: Case, member: Member, diagram: Diagram, at: Exact) -> Term:
        """A formula that is one product keeps its lengths apart. Any other is taken as a whole."""
        found, share = (
            look_up(member, case, diagram, Place(at)),
            number(self.beam.flexibility_after(member.ends[0])),
        )
        ((powers, size), *more) = expanded(found.formulas[0]).items()
        if more:
            return term(self.place(case), found.sign, share=share * found.sign * number(found.value[0]))
        lengths = (
            (number(found.lengths[letter][0]), power)
            for letter, power in sorted(powers, key=lambda p: (-p[1], p[0]))
        )
        return term(
            self.place(case), found.sign * number(size), *lengths, share=share, tabled=len(powers) == 1
        )
