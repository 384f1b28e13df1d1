"""Each method's lines, linked into a working: against the engine, a hand calculation and the printed page."""

import re

import pytest
from hypothesis import assume, given, settings

from gradekit.beams.quantities import coefficient
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError
from gradekit.values.rational import Q
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement
from gradekit.working.brackets import Constant
from gradekit.working.linking.areas import AreaLinks
from gradekit.working.linking.energy import EnergyLinks, OverStretch
from gradekit.working.linking.integration import IntegrationLinks
from gradekit.working.linking.statics import Statics
from gradekit.working.linking.tables import FromCase, TableLinks
from gradekit.working.model import Contact
from gradekit.working.statics.redundants import support_moments
from gradekit.working.tables.members import PieceMovement
from tests.beams.random_beams import beams
from tests.beams.tables import beam, cantilever, couple, point, segment, simple, span, spread, support
from tests.methods.reading import solution_lines
from tests.support import one_in

LINKS = {
    "conjugate-beam": lambda statics, points: AreaLinks(statics, points),
    "moment-area": lambda statics, points: AreaLinks(statics, points, statics.beam.hinges),
    "double-integration": lambda statics, points: IntegrationLinks(statics),
    "superposition": lambda statics, points: TableLinks(statics),
    "virtual-work": lambda statics, points: EnergyLinks(statics),
    "span by span": lambda statics, points: TableLinks(statics),
}


def linked(method, beam, asks):
    named = support_moments(beam) if method == "span by span" else ()
    links = LINKS[method](Statics(beam, asks, named), [ask.at for ask in asks if ask.is_elastic])
    links.meet_supports()
    links.working.answers = [links.answer(ask, ask.at) for ask in asks]
    return links.working


@pytest.mark.parametrize("method", one_in(3, LINKS))
@settings(max_examples=60)
@given(beams())
def test_every_way_to_a_value_gives_the_engines(method, table):
    try:
        analysis = analyse(read_beam(table))
    except GradekitError:
        assume(False)
    points = analysis.beam.key_points
    places = [((points[0] + points[1]) / 2, None), (points[0], "right"), *((x, "left") for x in points[1:])]
    asks = [Ask(name, *place) for name in ("shear", "moment", "slope", "deflection") for place in places]
    asks += [Ask("reaction", each.at) for each in analysis.beam.supports if each.gives_force]
    working = linked(method, analysis.beam, asks)
    values, noise = working.values, 1e-9 * max(map(abs, working.values), default=0)
    right = [float(coefficient(analysis, ask)) for ask in asks]
    assert [values[place] for place in working.answers] == pytest.approx(right, abs=noise)
    for line, value in zip(working.sums, values, strict=True):
        for terms in line.others:
            assert sum(t.factor * values[t.source] for t in terms) == pytest.approx(value, abs=noise)


def test_a_slip_in_compatibility_changes_the_redundant_and_all_that_follows():
    """With wL⁴/6 for wL⁴/8 the prop takes wL/2, which leaves the wall no moment."""
    propped = read_beam(span(6, "fixed", "roller", spread(0, 6, 10)))
    working = linked("superposition", propped, [Ask("reaction", Q(6)), Ask("reaction_moment", Q(0))])
    assert [working.values[place] for place in working.answers] == pytest.approx([22.5, 45])
    place = working.values.index(pytest.approx(-10 * 6**4 / 8))
    slipped = working.slipped({place: -10 * 6**4 * (1 / 6 - 1 / 8)})
    assert [slipped.values[place] for place in working.answers] == pytest.approx([30, 0], abs=1e-9)
    assert [effects[place] for effects in working.effects] == pytest.approx([-3 / 6**3, 3 / 6**2])


PROBLEMS = [
    (simple(8, point(3, 40), spread(0, 8, 6)), "reaction 0", "slope 0", "deflection 3"),
    (simple(7, couple(2, 35), point(5, 12)), "reaction 7", "deflection 2"),
    (
        cantilever(5, spread(0, 3, 12), point(5, 9), segments=[segment(0, 3, I="2*I")]),
        "reaction_moment 0",
        "deflection 5",
    ),
    (
        beam(9, [support("pin", 0), support("roller", 7)], spread(0, 7, 0, 18), point(9, 11)),
        "reaction 7",
        "deflection 9",
    ),
    (
        span(9, "fixed", "roller", point(6, 22), hinges=[4]),
        "reaction_moment 0",
        "deflection 6",
    ),
    (span(7, "fixed", "roller", point(4, 26)), "reaction 7", "slope 7"),
]
PRINTED = (Contact, Area, Movement, PieceMovement, Constant, FromCase, OverStretch)


@pytest.mark.parametrize("method", ["conjugate-beam", "double-integration", "superposition", "virtual-work"])
@pytest.mark.parametrize("problem", PROBLEMS, ids=range(len(PROBLEMS)))
def test_the_lines_that_a_slip_may_be_in_are_on_the_solutions_page(method, problem):
    table, *wanted = problem
    asks = [Ask(quantity, Q(at)) for quantity, at in map(str.split, wanted)]
    working, page = linked(method, read_beam(table), asks), " ".join(solution_lines(method, table, *asks))
    printed = [float(number) for number in re.findall(r"\d+\.?\d*", page)]
    found = zip(working.sums, working.values, zip(*working.effects, strict=True), strict=True)
    used = [(line.name, abs(value)) for line, value, moves in found if any(moves) or not line.terms]
    # The page has a line that holds a redundant in letters, with no value of its own.
    checked = [
        pair for pair in used if isinstance(pair[0], Contact if read_beam(table).redundants else PRINTED)
    ]
    assert (
        checked
        and [pair for pair in checked if pair[1] > 1e-9 and pytest.approx(pair[1], rel=6e-4) not in printed]
        == []
    )
