"""The table of cases against the engine, and lines of the solution against the textbooks' results."""

from functools import partial

import pytest

from gradekit.beams.questions import Ask
from gradekit.methods.solutions import working
from gradekit.values.evaluation import evaluate
from gradekit.values.expressions import parse
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from gradekit.working.tables import formulas as table
from tests.beams.tables import beam, cantilever, couple, point, segment, simple, solved, span, spread, support
from tests.methods.cases import case_of
from tests.methods.reading import solution_lines

L = symbol("L")
lines = partial(solution_lines, "superposition")
SPAN, SIZE = Q(14), Q(5)
# The kind of beam, the load's reach a, and whether the load starts from the right end.
TABLES = {
    "CANTILEVER": (cantilever, Q(9), False),
    "SPAN": (simple, Q(9), False),
    "SPAN_BEYOND": (simple, Q(5), True),
    "WHOLE_SPAN": (simple, SPAN, False),
    "HALF_SPAN": (simple, SPAN / 2, False),
}


def load_of(shape, reach, from_right):
    if shape in ("force", "couple"):
        return (point if shape == "force" else couple)(reach, SIZE)
    if shape == "heat":
        ends = (SPAN - reach, SPAN) if from_right else (0, reach)
        return {"type": "temperature", "from": ends[0], "to": ends[1], "value": SIZE, "depth": 1, "alpha": 1}
    values = {"uniform": (SIZE, SIZE), "falling": (SIZE, 0), "rising": (0, SIZE)}[shape]
    return spread(SPAN - reach, SPAN, *values[::-1]) if from_right else spread(0, reach, *values)


@pytest.mark.parametrize(
    ("name", "shape"), [(name, shape) for name in TABLES for shape in getattr(table, name)]
)
def test_every_formula_of_the_table_is_the_engines_value(name, shape):
    make, a, from_right = TABLES[name]
    entry = getattr(table, name)[shape]
    solution = solved(make(SPAN, load_of(shape, a, from_right), EI=1))
    letters = {"L": SPAN, "a": a, "b": SPAN - a, table.LETTERS[shape]: SIZE}
    for found, general, short in (
        (solution.deflection, entry.deflection, entry.deflections_at),
        (solution.slope, entry.slope, entry.slopes_at),
    ):
        places = [(Q(n), general) for n in range(7)]
        places += [(evaluate(parse(mark), letters), formula) for mark, formula in short.items()]
        for x, formula in places:
            assert evaluate(parse(formula), letters | {"x": x}) == found(x), formula


def test_results_come_from_the_table_and_not_from_the_engine(monkeypatch):
    monkeypatch.setitem(table.HALF_SPAN["force"].deflections_at, "a", "-P*L^3/24")
    case = case_of(simple(4, point(2, 3)), Ask("deflection", Q(2)))
    assert working(case.beam, case.questions, "superposition").results == [-8]


def test_each_load_is_a_named_case_in_letters_and_then_in_numbers():
    page = lines(simple(8, spread(0, 8, 3), point(4, 12)), Ask("deflection", Q(4)))
    assert "Case 1, uniform load over AC: w = 3 kN/m ↓" in page
    assert "Case 2, central load: P = 12 kN ↓" in page
    assert "Case 1: −5wL⁴/(384EI) = −5(3)(8)⁴/(384EI) = −160/EI" in page
    assert "Case 2: −PL³/(48EI) = −12(8)³/(48EI) = −128/EI" in page
    assert not any("Σ" in line for line in page)


def test_a_load_on_the_outer_half_is_the_whole_less_the_inner_half_which_leaves_the_rest_straight():
    page = lines(cantilever("L", spread("L/2", "L", "w")), Ask("deflection", L))
    assert any(line.endswith("= 7wL⁴/(384EI) (straight for b = L/2 beyond B)") for line in page)
    assert "Together: EI y_C = −wL⁴/8 + 7wL⁴/384 = −41wL⁴/384" in page


def test_an_overhang_turns_with_its_span_and_bends_as_a_cantilever():
    page = lines(beam(8, [support("pin", 0), support("roller", 6)], point(8, 9)), Ask("deflection", Q(8)))
    assert "Case 1, end couple at B, from BC: M = 9(2) = 18 kN·m ↻" in page
    assert "Turning about B: θ_B(2) = −36(2)/EI = −72/EI" in page
    assert "Together: EI y_C = −72 − 24 = −96 kN·m³" in page


def test_a_stepped_cantilever_bends_one_stretch_at_a_time():
    page = lines(
        cantilever("L", point("L", "P"), segments=[segment(0, "L/2", EI="2*EI")]), Ask("deflection", L)
    )
    assert "Moving with B: y_B = −5PL³/(96EI)" in page
    assert page[-1] == "(1) y_C = −3PL³/(16EI) (downward ↓)"


def test_a_symmetric_stepped_span_is_taken_by_halves_and_another_is_not():
    plates = [segment("L/4", "3*L/4", EI="2*EI")]
    page = lines(simple("L", point("L/2", "P"), segments=plates), Ask("deflection", L / 2))
    assert any(line.startswith("By symmetry the beam stays level at C") for line in page)
    assert page[-1] == "(1) y_C = −3PL³/(256EI) (downward ↓)"
    assert not any(
        "symmetry" in line
        for line in lines(simple("L", point("L/4", "P"), segments=plates), Ask("deflection", L / 2))
    )


def test_a_redundant_is_one_more_case():
    page = lines(span("L", "fixed", "roller", spread(0, "L", "w")), Ask("reaction", L))
    assert "Case 2, tip load, from the support: P = R_B ↑" in page
    assert "B does not move: R_BL³/3 = wL⁴/8 ⇒ R_B = 3wL/8" in page


def test_a_tables_letter_is_primed_where_the_beam_uses_it_for_something_else():
    page = lines(cantilever("2*L", point("2*L", "P")), Ask("deflection", 2 * L))
    assert any(line.endswith("Its length is L′ = 2L.") for line in page)
