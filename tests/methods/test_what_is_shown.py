"""Solutions and keys show what a reader looks for: the rival stresses, each cut, and the inflections."""

from dataclasses import replace

import pytest

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.sketches import inflections
from gradekit.documents.text import plain_text
from gradekit.methods.solutions import solution_of, working
from gradekit.pages.statements import model_answers
from gradekit.values.rational import Q
from tests.builders import drawn_problem
from tests.methods.cases import GENERAL_METHODS, case_of
from tests.methods.reading import figure_before, labels_of, lines_of, solution_lines

SIMPLE = [{"type": "pin", "at": 0}, {"type": "roller", "at": 6}]
UNIFORM = {"type": "distributed", "from": 0, "to": 6, "value": 10}
PLATED = """
ask = [{{ quantity = "{quantity}", unit = "MPa" }}]
[beam]
length = 6
E = "200 GPa"
section = {{ shape = "rectangle", b = "100 mm", h = "200 mm" }}
segments = [{{ from = 1, to = 4, section = {{ shape = "rectangle", b = "100 mm", h = "{depth} mm" }} }}]
supports = [{{ type = "pin", at = 0 }}, {{ type = "roller", at = 6 }}]
loads = [{{ type = "distributed", from = 0, to = 6, value = 10 }}]
"""
OVERHANG = """
ask = [{ kind = "manual", show = "moment_diagram" }, { kind = "manual", show = "elastic_curve" }]
[beam]
length = 8
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 6 }]
loads = [{ type = "distributed", from = 0, to = 6, value = 10 }, { type = "point", at = 8, value = 15 }]
"""


@pytest.mark.parametrize("method", GENERAL_METHODS)
@pytest.mark.parametrize(
    ("quantity", "depth", "stresses", "worst"),
    [
        # 6M/bh², with M = 45 kN·m at the middle and 40 kN·m at the second step.
        ("max_stress", 300, {"σ_BC": "30 MPa", "σ_CD": "60 MPa"}, "CD"),
        ("max_stress", 150, {"σ_BC": "120 MPa", "σ_CD": "60 MPa"}, "BC"),
        # 3V/2bh, with V = 30 kN at an end and 20 kN at the first step.
        ("max_shear_stress", 300, {"τ_AB": "2.25 MPa", "τ_BC": "1 MPa"}, "AB"),
    ],
)
def test_a_stepped_beam_compares_each_sections_stress(method, quantity, depth, stresses, worst):
    problem = drawn_problem(PLATED.format(quantity=quantity, depth=depth))
    lines = lines_of(solution_of(replace(problem, method=method)))
    sides = [line.split(" = ") for line in lines if line.startswith(("σ", "τ"))]
    assert {each[0]: each[-1] for each in sides} == stresses
    assert f"So the stress is largest in {worst}." in lines


def test_a_largest_value_in_one_stretch_says_that_it_looks_only_there():
    table = {"length": 6, "supports": SIMPLE, "loads": [UNIFORM]}
    lines = solution_lines("conjugate-beam", table, Ask("max_moment", between=(Q(0), Q(2))))
    assert "Look at AB alone. The diagram is furthest from its axis at B." in lines


def test_each_rule_for_a_height_names_its_shape_and_its_beam():
    supports = [{"type": "fixed", "at": 0}, {"type": "roller", "at": 6}]
    table = {"length": 6, "supports": supports, "hinges": [4], "loads": [UNIFORM]}
    page = " ".join(solution_lines("conjugate-beam", table, Ask("deflection", Q(4))))
    assert "spandrel is the moment of a uniform load w on a cantilever, so its height is −wb²/2." in page
    assert "parabola is the moment of a uniform load w on a simple span, so its height is wb²/8." in page


@pytest.mark.parametrize("method", ["virtual-work", "castigliano"])
def test_each_stretch_of_an_energy_method_has_its_cut(method):
    loads = [{"type": "point", "at": at, "value": size} for at, size in ((1, 12), (4, 6))]
    case = case_of({"length": 6, "supports": SIMPLE, "loads": loads}, Ask("slope", Q(0)))
    blocks = working(case.beam, case.questions, method).blocks
    first, second, third = map(labels_of, figure_before(blocks, "AB, x from A").panels)
    assert all({"M", "V", "x"} <= set(labels) for labels in (first, second, third))
    assert {"C", "D"}.isdisjoint(first) and "A" in first and "D" in third and "A" not in third
    assert {"x + 1", "x + 2"} & set(second)


def test_a_cut_through_a_sloping_load_gives_it_no_value():
    load = UNIFORM | {"value": 4, "end_value": 16}
    case = case_of(
        {"length": 6, "supports": [{"type": "fixed", "at": 6}], "loads": [load]}, Ask("slope", Q(0))
    )
    figure = figure_before(working(case.beam, case.questions, "virtual-work").blocks, "AB, x from A")
    assert [label for label in labels_of(figure) if "kN/m" in label] == ["4 kN/m"]


@pytest.mark.parametrize("page", [solution_of, lambda problem: model_answers(problem, problem.parts)])
def test_a_sketch_has_its_letters_and_its_point_of_inflection(page):
    """R_A = 25 kN, so M = 25x − 5x² is zero at 5 m."""
    figures = [labels_of(block) for block in page(drawn_problem(OVERHANG)) if isinstance(block, Drawing)]
    assert [{"A", "B", "C", "inflection, 5 m from A"} <= set(labels) for labels in figures[-2:]] == [
        True,
        True,
    ]


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, []),
        ({"loads": [{"type": "couple", "at": 2, "value": 9}]}, [(2, "inflection")]),
        ({"supports": [{"type": "fixed", "at": 0}, SIMPLE[1]], "hinges": [2]}, []),
        (
            {"supports": [{"type": "fixed", "at": 0}, {"type": "fixed", "at": 6}]},
            [(3 - 3**0.5, "inflection, 1.268 m from A"), (3 + 3**0.5, "inflection, 4.732 m from A")],
        ),
    ],
    ids=["sagging only", "at a couple", "a hinge is a kink", "fixed ends"],
)
def test_where_a_beam_has_inflections(changes, expected):
    beam = read_beam({"length": 6, "supports": SIMPLE, "loads": [UNIFORM]} | changes)
    found = [(at, plain_text(label)) for at, label in inflections(Axis(beam), analyse(beam))]
    assert found == [(pytest.approx(at), label) for at, label in expected]
