"""Slips in looking a case up in a table: the right kind of load, but the formula for another place."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from gradekit.beams.loads import Action, DistributedLoad
from gradekit.beams.model import Diagram
from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Change, Move, letter, term_slip, working_slip
from gradekit.mistakes.model import OTHER_POINT, WRONG_LENGTH
from gradekit.mistakes.scenes import Scene
from gradekit.values.exact import Exact
from gradekit.working.linking.statics import number
from gradekit.working.linking.tables import FromCase
from gradekit.working.sums import Sum, Term
from gradekit.working.tables.cases import Case
from gradekit.working.tables.lookup import look_up
from gradekit.working.tables.members import Member, PieceMovement, Place


def _factor(scene: Scene, case: Case, member: Member, diagram: Diagram, at: Exact) -> float:
    size = look_up(member, case, diagram, Place(at)).value
    return float(number(size[0] * scene.beam.flexibility_after(member.ends[0]))) if size else 0.0


def _points_on(scene: Scene, member: Member) -> list[Exact]:
    low, high = member.ends
    return [x for x in scene.links.statics.letters if low <= x <= high]


@term_slip(
    "other end's formula",
    _("In {sum}, it looks as if the term from {source} is the one for the span's other end."),
    is_habit=True,
)
def other_end(scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    if isinstance(line.name, FromCase) and line.name.member.is_span:
        case, member, diagram, at = line.name
        mirrored = _factor(scene, case, member, diagram, member.root + member.far - at)
        yield Change(0.4, abs(mirrored / each.factor))


@term_slip(OTHER_POINT, _("In {sum}, it looks as if the term from {source} is the one for {new}."), letter)
def formula_for_another_point(scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    if isinstance(line.name, FromCase) and line.name.diagram == "deflection":
        case, member, diagram, at = line.name
        for x in _points_on(scene, member):
            if x != at and (x == case.at or 2 * x == member.root + member.far):
                yield Change(0.15, _factor(scene, case, member, diagram, x) / each.factor, new=number(x))


@working_slip(
    WRONG_LENGTH,
    _("In {sum}, it looks as if {source} was taken as standing at {new}, or as reaching to there."),
    ["table"],
    letter,
    is_habit=True,
)
def load_at_another_point(scene: Scene) -> Iterator[Move]:
    """It is made in one slope or deflection, or in all that the case enters."""
    sums, uses = scene.working.sums, defaultdict[tuple[Case, Member], list[int]](list)
    for place, line in enumerate(sums):
        names = (sums[each.source].name for each in line.terms if isinstance(line.name, PieceMovement))
        for used in {name[:2] for name in names if isinstance(name, FromCase)}:
            uses[used].append(place)
    for (case, member), places in uses.items():
        if isinstance(case.source, Action | DistributedLoad) and not any(case.size[1:]):
            # No table has a force on a support, or names a whole span's triangle from its tall end.
            barred = member.ends if member.is_span and case.shape in ("force", "falling") else (case.anchor,)
            others = [x for x in _points_on(scene, member) if x not in (case.at, *barred)]
            for x in others:
                by = partial(_moved, scene, case, member, x, {})
                move = Move(0.02 / len(others), places, by, scene.working.places[case], new=number(x))
                yield from (move, *(move._replace(places=(place,)) for place in places if places[1:]))


def _moved(scene: Scene, case: Case, member: Member, x: Exact, known: dict[int, float], place: int) -> float:
    if place not in known:
        sums, values = scene.working.sums, scene.working.values
        wanted, own = sums[place].name, scene.working.places[case]
        assert isinstance(wanted, PieceMovement)
        old = sum(
            t.factor * values[t.source]
            for t in sums[place].terms
            if [u.source for u in sums[t.source].terms] == [own]
        )
        known[place] = (
            values[own] * _factor(scene, replace(case, at=x), member, wanted.diagram, wanted.at) - old
        )
    return known[place]
