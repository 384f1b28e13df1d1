"""A symmetric beam is worked on its left half, where that leaves fewer redundants."""

import pytest

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.methods.solutions import working
from gradekit.values.rational import Q
from tests.methods.cases import GENERAL_METHODS, case_of
from tests.methods.faults import faults
from tests.methods.reading import labels_of, lines_of, solution_lines
from tests.methods.sources import unexplained_in


def beam(length, supports, *loads, **more):
    held = [{"type": kind, "at": at} for at, kind in supports.items()]
    uniform = {"type": "distributed", "from": 0, "to": length, "value": "w" if length == "L" else 12}
    return {"length": length, "supports": held, "loads": [uniform, *loads], **more}


def point(at, value, kind="point"):
    return {"type": kind, "at": at, "value": value}


WALLS = {0: "fixed", 8: "fixed"}
THREE_SPANS = beam(15, {0: "pin", 5: "roller", 10: "roller", 15: "roller"})
# Each with the number of redundants that is left.
BEAMS = {
    "fixed ends": (beam(8, WALLS), 1),
    "a central load": (beam(8, WALLS, point(4, 30), segments=[{"from": 2, "to": 6, "EI": "2*EI"}]), 1),
    "couples": (beam(8, WALLS, point(2, 30, "couple"), point(6, -30, "couple")), 1),
    "a central hinge": (beam(8, WALLS, point(4, 30), hinges=[4]), 0),
    "a central prop": (beam(8, WALLS | {4: "roller"}, point(4, 30)), 2),
    "three spans": (THREE_SPANS, 1),
    "symbols": (beam("L", {0: "fixed", "L": "fixed"}), 1),
}


def every_question(table):
    whole = read_beam(table)
    middle, last = whole.length / 2, whole.length * Q(7, 8)
    asks = [Ask("reaction", support.at) for support in reversed(whole.supports)]
    asks += [Ask("reaction_moment", support.at) for support in whole.supports if support.gives_moment]
    asks += [Ask(name, x) for name in ("deflection", "moment") for x in (last, middle)]
    asks += [Ask(name, last) for name in ("slope", "shear")]
    asks += [Ask(name, middle, side) for name in ("slope", "shear") for side in ("right", "left")]
    return [*asks, Ask("max_deflection"), Ask("max_deflection", between=(middle, whole.length))]


@pytest.mark.parametrize("method", GENERAL_METHODS)
@pytest.mark.parametrize("name", BEAMS)
def test_the_half_answers_for_the_whole_beam(name, method):
    table, left = BEAMS[name]
    case = case_of(table, *every_question(table))
    work = working(case.beam, case.questions, method)
    assert faults(case, method, work) == []
    assert case.beam.symbols or list(unexplained_in(case, work)) == []
    assert f"redundants falls from {case.beam.redundants} to {left}." in " ".join(lines_of(work.blocks))


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_three_equal_spans_need_one_equation(method):
    """The tables give 1.1wL at an inner support."""
    lines = solution_lines(method, THREE_SPANS, Ask("reaction", Q(10)))
    assert "By symmetry, R_C equals R_B of the left half." in lines
    assert lines[-1].startswith("(1) R_C = 66 kN")
    assert "indeterminate to the first degree" in " ".join(lines)


@pytest.mark.parametrize(
    ("table", "ask"),
    [
        (beam(8, {0: "pin", 4: "roller", 8: "roller"}), Ask("reaction", Q(4))),
        (beam(8, WALLS, point(3, 30)), Ask("reaction", Q(0))),
        (THREE_SPANS, Ask("redundant", Q(10))),
    ],
    ids=["nothing gained", "not symmetric", "a named redundant"],
)
def test_other_beams_are_worked_whole(table, ask):
    lines = solution_lines("superposition", table, ask)
    assert "Redundants" in lines and "Symmetry" not in lines


def test_the_half_of_a_central_load_is_worked_out():
    table = beam(8, WALLS, point(4, 31))
    case = case_of(table, Ask("deflection", Q(4)))
    work = working(case.beam, case.questions, "superposition")
    assert "31 kN/2 = 15.5 kN" in lines_of(work.blocks)
    assert list(unexplained_in(case, work)) == []


def test_a_distance_to_the_middle_is_between_lettered_points():
    """The middle is 10.5 m from B, and is no key point of the whole beam."""
    table = beam(24, {0: "pin", 1.5: "roller", 22.5: "roller", 24: "roller"})
    case = case_of(table, Ask("reaction", Q(0)))
    work = working(case.beam, case.questions, "double-integration")
    assert "(10.5)" in " ".join(lines_of(work.blocks))
    assert "C" in labels_of(work.blocks[0]) and "10.5 m" in labels_of(work.blocks[0])
    assert list(unexplained_in(case, work)) == []
