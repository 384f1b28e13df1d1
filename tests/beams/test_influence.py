"""Influence lines and moving loads on random beams, against a unit load moved over finite elements."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.beams.quantities import answer
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError
from gradekit.values.rational import Q
from tests.beams.direct_stiffness import direct_stiffness
from tests.beams.random_beams import beams, grid
from tests.beams.tables import point
from tests.exams.elements import Elements
from tests.support import one_in

SUPPORTS = {
    "simple": ([("pin", 0), ("roller", 12)], []),
    "overhangs": ([("pin", 2), ("roller", 9)], []),
    "cantilever": ([("fixed", 12)], []),
    "Gerber": ([("fixed", 0), ("roller", 10)], [3]),
    "continuous": ([("pin", 0), ("roller", 7), ("roller", 12)], []),
}


def beam_of(name, moving, loads=()):
    supports, hinges = SUPPORTS[name]
    held = [{"type": kind, "at": x} for kind, x in supports]
    return read_beam(
        {"length": 12, "EI": 900, "supports": held, "hinges": hinges, "moving": moving, "loads": list(loads)}
    )


@settings(max_examples=40)
@given(beams(moving=False), st.data())
def test_an_ordinate_is_the_value_under_a_unit_load_there(table, data):
    at, load = data.draw(st.lists(st.sampled_from(grid(table)), min_size=2, max_size=2, unique=True))
    analysis = analyse(read_beam(table))
    for (name, x, side), value in direct_stiffness(table | {"loads": [point(load, 1)]}, [at]).items():
        support = analysis.beam.support_at(Q(x))
        gives = {
            "reaction": support and support.gives_force,
            "reaction_moment": support and support.gives_moment,
        }
        if x != load and gives.get(name, x == at):
            assert answer(analysis, Ask(name, Q(x), side, unit_load_at=Q(load))) == value, (name, x, side)


@pytest.mark.parametrize("name", one_in(5, SUPPORTS))
def test_the_extremes_at_a_section_are_those_of_trying_every_place(name):
    dice = random.Random(name)
    moving = {
        "axles": [40, 70],
        "spacings": [dice.choice([1, 2.5])],
        "reversible": dice.random() < 0.5,
        "uniform": 9,
    }
    moving |= {"patch_length": 3} if dice.random() < 0.4 else {}
    beam = beam_of(name, moving, [{"type": "distributed", "from": 0, "to": 12, "value": 2}])
    for quantity, extreme in (
        ("shear", "max"),
        ("moment", "min"),
        (dice.choice(["moment", "deflection"]), "max"),
    ):
        ask = Ask(quantity, Q(dice.choice([4, 5, 8])), moving=extreme)
        expected = Elements(beam, {}, [ask]).value(ask)
        assert float(answer(analyse(beam), ask)) == pytest.approx(expected, rel=3e-3), ask


@pytest.mark.parametrize("name", SUPPORTS)
def test_the_largest_moment_of_all_is_that_of_rolling_the_axles_along(name):
    beam, ask = beam_of(name, {"axles": [30, 80], "spacings": [2]}), Ask("max_moment", moving="max")
    expected = Elements(beam, {}).value(ask)
    assert float(answer(analyse(beam), ask)) == pytest.approx(float(expected), rel=1e-3)


def test_a_uniform_load_with_an_axle_peaks_at_midspan():
    beam = beam_of("simple", {"axles": [50], "uniform": 10})
    assert answer(analyse(beam), Ask("max_moment", moving="max")) == Q(50 * 12, 4) + Q(10 * 144, 8)


@pytest.mark.parametrize(
    ("moving", "cause"),
    [
        ({"axles": [40, 60]}, "With 2 axles it needs 1, and it has 0"),
        ({"patch_length": 3}, '"axles", a "uniform" load, or both'),
        ({"axles": [-40]}, "must be positive"),
    ],
)
def test_a_moving_load_that_makes_no_sense_is_refused(moving, cause):
    with pytest.raises(GradekitError, match=cause):
        beam_of("simple", moving)
