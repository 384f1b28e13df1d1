"""The steps of a hand solution, against values worked by hand and against the engine."""

from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.beams.solver.real import real_structure
from gradekit.values.rational import Q
from gradekit.working.areas.cutting import cut_into_areas, cut_one_way
from gradekit.working.linear import solve_in_order, value_of, with_sizes
from gradekit.working.model import Contact, Ordinate, Step
from gradekit.working.statics.free_bodies import unloaded_beam
from gradekit.working.statics.moment_diagram import MomentDiagram
from gradekit.working.statics.reactions import find_reactions
from gradekit.working.statics.redundants import choose_redundants
from tests.methods.random_cases import random_case

# 30 at 4 on a span of 6: the reactions are 10 and 20, and the moment under the load is 40.
SPAN = read_beam(
    {
        "length": 6,
        "supports": [{"type": "pin", "at": 0}, {"type": "roller", "at": 6}],
        "loads": [{"type": "point", "at": 4, "value": 30}],
    }
)


def test_each_step_names_what_it_finds_and_has_its_terms():
    ((moments, forces),) = find_reactions(SPAN).steps.values()
    assert (moments.name, moments.about, forces.name) == (Contact(6, "force"), 0, Contact(0, "force"))
    assert [(action.size, moments.arm(action)) for action in moments.actions] == [((20,), 6), ((-30,), 4)]
    assert (forces.actions[0].size, moments.value, forces.value) == ((10,), (0,), (0,))


def test_a_students_own_value_overrules_the_equations_after_it():
    """A moment that is 8 too large takes 2 more at the left support, and so 2 less at the right."""
    body = unloaded_beam(real_structure(SPAN))
    own = body.cut(Ordinate(Q(4), "left"), from_left=True).equal_to(Q(8), frozenset({"1a"}))
    found = solve_in_order([own, Step(body.points).equal_to(), Step(body.points, Q(0)).equal_to()], 2)
    assert [(-found[entry].row[0], found[entry].used) for entry in (1, 2)] == [(2, {"1a"}), (-2, {"1a"})]


@settings(max_examples=80)
@given(st.integers(0, 10**6))
def test_statics_and_both_ways_of_cutting_agree_with_the_engine(seed):
    beam = random_case(seed).beam
    analysis, found = analyse(beam), find_reactions(*choose_redundants(beam))
    real, weight = analysis.real, analysis.conjugate.load.distributed
    sizes = [
        (real.reaction_moments if kind == "couple" else real.reactions)[x] for x, kind in found.redundants
    ]
    forces, couples = with_sizes(found.forces, sizes), with_sizes(found.couples, sizes)
    assert {x: size for x, (size,) in forces.items()} == real.reactions
    assert {x: size for x, (size,) in couples.items()} == real.reaction_moments

    diagram = MomentDiagram(beam, forces, couples, 0)
    for x in beam.key_points[:-1]:
        steps = [diagram.step(Ordinate(x, "right"), from_left) for from_left in (True, False)]
        assert [value_of(step.value, ()) for step in steps] == [real.moment.at(x)] * 2

    ways = [[x for x in beam.key_points if start <= x <= end] for start, end, __ in beam.stiffness_steps]
    cuttings = [
        cut_into_areas(MomentDiagram(beam, found.forces, found.couples, len(sizes)), ()),
        *([area for way in ways for area in cut_one_way(diagram, way[::turn], turn < 0)] for turn in (1, -1)),
    ]
    for areas in cuttings:
        weights = [area.weight for area in areas]
        assert value_of(Step(weights).value, sizes) == weight.integral({}).at(beam.length)
        moment = weight.integral({}).integral({}).at(beam.length)
        assert value_of(Step(weights, beam.length, -1).value, sizes) == moment
