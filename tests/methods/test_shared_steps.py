"""Statics, redundants, small systems, units and figures: the steps that the methods share."""

from dataclasses import replace

import pytest

from gradekit import GradekitError
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Equation
from gradekit.documents.maths.formulas import Name
from gradekit.documents.text import plain_text
from gradekit.methods.common.answers.boxes import boxed, rigidity
from gradekit.methods.common.answers.largest import Bent, candidates, find_largest
from gradekit.methods.common.equations import solve_equations
from gradekit.methods.common.indeterminate.redundants import release
from gradekit.methods.common.numbers.late_figures import laid_out
from gradekit.methods.common.numbers.precision import with_enough_figures
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.statics.cuts import static_answer
from gradekit.methods.common.statics.reactions import put_back, reactions
from gradekit.methods.common.task import Task
from gradekit.methods.solutions import solution_of, worked_solution
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, cantilever, point, simple, span, spread, support
from tests.builders import problem_of
from tests.methods.cases import case_of
from tests.methods.reading import figure_before, labels_of, lines_of

STEEL = {"E": "200 GPa", "I": "700e6 mm^4"}
US_STEEL = {"units": "kip-ft", "E": "29000 ksi", "I": "758 in^4"}


def task_of(table, *asks):
    case = case_of(table, *asks)
    return Task(case.beam, tuple(case.questions))


def rollers(*places):
    return [support("roller", x) for x in places]


def test_a_trapezoid_is_a_rectangle_and_a_triangle():
    blocks = laid_out(reactions(task_of(simple(9, spread(3, 9, 2, 6)))).blocks)
    assert lines_of(blocks)[1:] == [
        "ΣM_A = 0: R_C(9) − 12(6) − 12(7) = 0 ⇒ R_C = 17.33 kN",
        "ΣF_y = 0: R_A + 17.33 − 12 − 12 = 0 ⇒ R_A = 6.667 kN",
    ]
    resultants, arms = (
        {"2(6) = 12 kN", "(1/2)(6 − 2)(6) = 12 kN"},
        {"3 + 6/2 = 6 m", "3 + 2(6)/3 = 7 m", "9 m"},
    )
    assert resultants | arms <= set(labels_of(figure_before(blocks, "ΣM_A")))


def test_a_suspended_span_is_solved_before_the_pieces_that_carry_it():
    table = beam(20, rollers(0, 6, 14, 20), point(10, 8), hinges=[8, 12])
    page = lines_of(reactions(task_of(table)).blocks)
    assert [line for line in page if line.startswith("Piece")] == [
        "Piece CE:",
        "Piece AC, with F_C pressing down on it:",
        "Piece EG, with F_E pressing down on it:",
    ]
    assert "ΣM_A = 0: R_B(6) − 4(8) = 0 ⇒ R_B = 5.333 kN" in page


def test_a_load_on_a_hinge_over_a_support_is_counted_once():
    found = reactions(task_of(beam(8, rollers(0, 4, 8), point(4, 7), spread(0, 8, 1), hinges=[4])))
    assert found.forces == {0: (2,), 4: (11,), 8: (2,)}


@pytest.mark.parametrize(
    ("table", "names"),
    [
        (simple(6), []),
        (span(6, "roller", "fixed"), ["R_A"]),
        (span(6, "fixed", "fixed"), ["R_B", "M_RB"]),
        (span(6, "fixed", "guided"), ["M_RB"]),
        (beam(9, rollers(0, 3, 6, 9)), ["R_B", "R_C"]),
        # Without the last roller, the piece beyond the hinge would fall.
        (beam(9, [support("fixed", 0), *rollers(3, 9)], hinges=[6]), ["R_B"]),
    ],
)
def test_redundants_are_those_that_a_person_would_take(table, names):
    assert [plain_text(name) for name in release(task_of(table)).names] == names


def test_reactions_in_terms_of_a_redundant():
    task = task_of(span(8, "fixed", "roller", spread(0, 8, 5)))
    found = reactions(task, *release(task))
    assert lines_of(put_back(task, found, [Q(15)])) == [
        "The other reactions follow:",
        "R_A = 40 − 15 = 25 kN",
        "M_RA = 160 − 8(15) = 40 kN·m",
    ]


def test_a_cut_keeps_the_side_with_less_on_it():
    task = task_of(cantilever(4, point(1, 5), spread(0, 4, 3)), Ask("moment", Q(2)), Ask("moment", Q(0)))
    inside, at_wall = (lines_of(static_answer(task, q, reactions(task)).blocks) for q in task.questions)
    assert inside[1:] == ["M_C = −6(1) = −6 kN·m", "(1) M_C = −6 kN·m (hogging)"]
    assert at_wall[-1] == "(2) M_A,right = −29 kN·m (hogging)"


def test_two_equations_are_solved_by_substitution():
    solved = solve_equations([(Q(-7), Q(2), Q(1)), (Q(-1), Q(3), Q(-5))], [Name("a"), Name("b")])
    assert solved.values == [Q(36, 13), Q(19, 13)]
    assert lines_of(solved.blocks) == [
        "From (1): b = 7 − 2a",
        "From (2): 3a − 5(7 − 2a) = 1 ⇒ a = 2.769",
        "b = 7 − 2(2.769) = 1.462",
    ]


def test_no_step_of_a_substitution_is_left_out():
    rows = [(Q(-7), Q(2), Q(3), Q(1)), (Q(-9), Q(3), Q(5), Q(2)), (Q(-28), Q(4), Q(5), Q(3))]
    solved = solve_equations(rows, [Name("a"), Name("b"), Name("c")])
    assert lines_of(solved.blocks) == [
        "From (1): c = 7 − 2a − 3b",
        "From (2): 3a + 5b + 2(7 − 2a − 3b) = 9 ⇒ b = 5 − a",
        "Then c = 7 − 2a − 3(5 − a) = a − 8",
        "From (3): 4a + 5(5 − a) + 3(a − 8) = 28 ⇒ a = 13.5",
        "b = 5 − 13.5 = −8.5",
        "c = 13.5 − 8 = 5.5",
    ]


@pytest.mark.parametrize(
    ("stiffness", "quantity", "unit", "factor", "answer"),
    [
        (STEEL, "deflection", "mm", "(10³ mm/m)", "−21.43 mm (downward ↓)"),
        (STEEL, "slope", "deg", "180°/(π rad)", "−1.228° (clockwise ↻)"),
        (US_STEEL, "slope", "rad", "(12² in²/ft²)", "−0.01965 rad (clockwise ↻)"),
        (US_STEEL, "deflection", "in", "(12³ in³/ft³)", "−0.2358 in (downward ↓)"),
    ],
)
def test_the_change_of_unit_is_written_out(stiffness, quantity, unit, factor, answer):
    task = task_of(cantilever(20, **stiffness), (Ask(quantity, Q(20)), unit))
    working, box = lines_of(boxed(task, task.questions[0], Q(-3000)))
    assert factor in working
    assert box.endswith(answer)


def test_rigidity_is_converted_only_if_it_is_needed():
    assert lines_of(rigidity(task_of(simple(6, **STEEL), Ask("slope", Q(0)))))[1] == (
        "EI = (200 GPa)(700 × 10⁶ mm⁴) = (200 × 10⁶ kN/m²)(700 × 10⁻⁶ m⁴) = 140000 kN·m²"
    )
    assert rigidity(task_of(simple(6, **STEEL), Ask("reaction", Q(0)))) == []


def test_the_largest_deflection_is_compared_with_a_free_end():
    # An overhang a on a span L, with P at its tip: Pa²(L + a)/3 = 18 down, and PaL²/(9√3) = 24.63 up.
    task = task_of(beam(9, rollers(0, 8), point(9, 6)), Ask("max_deflection"))
    where = candidates(task, task.questions[0].ask)
    assert (where.stretches, where.points) == ([(0, 8)], [9])
    found = find_largest(task, [Bent(Q(0), Q(8), (Q(0), Q(8), Q(0), Q(-1, 8)), Q(0))], {Q(9): Q(-18)})
    page = lines_of(found.blocks)
    assert page[0].endswith("x = √(8/0.375) = 4.619 m")
    assert page[1].endswith("= 24.63 kN·m³")
    assert page[2] == "The largest in size is at 4.619 m from A."


def test_a_largest_deflection_with_no_one_formula_is_refused():
    case = case_of(simple("a + b", point("a", "P")), Ask("max_deflection"))
    with pytest.raises(GradekitError, match="no one formula"):
        worked_solution(case.beam, case.questions, "double-integration")


def test_numbers_that_nearly_cancel_get_more_figures_from_their_source_down():
    first, second = Q(4000, 3), Q(9330, 7)
    blocks = [
        Equation((show(Q(4000)) / show(Q(3)), show(first))),
        Equation((show(first) - show(second), show(first - second))),
        Equation((Name("a", value=first), show(first))),
    ]
    assert lines_of(with_enough_figures(task_of(simple(6)), blocks)) == [
        "4000/3 = 1333.333",
        "1333.333 − 1332.857 = 0.4762",
        "a = 1333.333",
    ]


def test_figures_do_not_pile_up_when_the_same_numbers_are_worked_out_again():
    third, whole = show(Q(23, 3)), show(Q(23))
    statics = [
        Equation((show(Q(46)) / show(Q(3)), show(Q(46, 3)))),
        Equation((whole - show(Q(46, 3)), third)),
    ]
    again = Equation((third * show(Q(2)), show(Q(46, 3))))
    page = lines_of(with_enough_figures(task_of(simple(6)), [*statics, again] * 8))
    assert max(len(number) for line in page for number in line.split()) <= len("15.333333")


def test_a_problem_is_solved_by_its_own_method_with_its_parts_letters():
    problem = problem_of(cantilever("L", point("L", "P")), [Ask("slope", symbol("L"))], number=12)
    page = lines_of(solution_of(replace(problem, method="double-integration")))
    assert "Two integrations" in page
    assert page[-2] == "(a) θ_B = −PL²/(2EI) (clockwise ↻)"


def test_a_reaction_moment_is_not_named_as_the_bending_moment_is():
    found = reactions(task_of(cantilever(2, point(2, 12))))
    assert lines_of(found.blocks)[-1] == "ΣM_A = 0: M_RA − 12(2) = 0 ⇒ M_RA = 24 kN·m"
