"""Tolerances, credits and the other rules. The keys are listed in test_spellings.py."""

from fractions import Fraction

import pytest

from gradekit.errors import GradekitError
from gradekit.grading.submissions import Answer
from tests.parts.beams import beam, cantilever, point, simple, spread
from tests.parts.marked import asking, mark, marked


@pytest.mark.parametrize(
    ("tolerance", "inside", "outside"),
    [
        ("2%", ["40.8", "39.2"], ["40.8000001", "39.1999999"]),
        ("±0.5", ["40.5", "39.5", "40500 N"], ["40.5000001", "39499 N"]),
        ("100 N", ["40.1", "39.9"], ["40.11"]),
        ("3 figures", ["40.05", "39.95", "40"], ["40.06"]),
        ("2 places", ["40.005", "39.995"], ["40.006"]),
        ("0%", ["40", "120/3"], ["40.0000001"]),
    ],
)
def test_the_boundary_is_included_exactly(tolerance, inside, outside):
    assert {mark("1a", text, tolerance=tolerance).verdict for text in inside} == {"correct"}
    assert {mark("1a", text, tolerance=tolerance).verdict for text in outside} == {"wrong"}


@pytest.mark.parametrize("tolerance", ["3 figures", "1 place"])
@pytest.mark.parametrize("text", ["-47.6", "-47.62", "-47.619", "-47.6190476", "-1000/21"])
def test_extra_correct_digits_never_cost_marks(tolerance, text):
    assert mark("1d", text, tolerance=tolerance).verdict == "correct"


def test_figures_may_be_counted_in_the_unit_that_was_typed():
    assert mark("1c", "-0.546°", tolerance="3 figures").verdict == "correct"
    assert mark("1c", "-0.547°", tolerance="3 figures").verdict == "wrong"


def test_bands_give_partial_credit():
    bands = [{"tolerance": "10%", "credit": 0.3}, {"tolerance": "5%", "credit": 0.6}]
    found = [mark("1a", text, bands=bands) for text in ("42", "44", "44.1")]
    assert [(m.verdict, m.points) for m in found] == [
        ("close", Fraction(3, 5)),
        ("close", Fraction(3, 10)),
        ("wrong", 0),
    ]


def test_the_verdict_with_the_most_credit_wins_and_then_the_earlier_one():
    def verdict(band):
        return mark("1f", "-19", bands=[{"tolerance": "5%", "credit": band}]).verdict

    assert [verdict(0.5), verdict(0.75), verdict(0.8)] == ["rounded", "rounded", "close"]


def test_each_verdict_earns_its_credit():
    typed = {"1a": "47", "1b": "470", "1c": "-0.546", "1d": "47.6", "1f": "-19"}
    assert [m.points for m in marked(typed).values()] == [0, 1, 0.5, 0.5, 0, 0.75]
    changed = marked(typed, credit={"carried_forward": 0.25, "wrong_sign": 1})
    assert (changed["1b"].points, changed["1d"].verdict, changed["1d"].points) == (0.25, "wrong_sign", 1)


@pytest.mark.parametrize("text", ["47.6", "-47.6", "47.6 up", "-47.6 up"])
def test_the_sign_can_be_ignored(text):
    assert mark("1d", text, sign="ignored").verdict == "correct"


@pytest.mark.parametrize(
    ("part", "text", "verdict"),
    [
        ("1d", "-47.6 mm", "correct"),
        ("1d", "-0.0476 m", "correct"),
        ("1d", "-47.6", "wrong_unit"),
        ("1d", "-33", "wrong"),
        ("1f", "-19", "wrong_unit"),
        ("1e", "0", "correct"),
        ("3a", "-5PL^3/6EI", "correct"),
    ],
)
def test_a_unit_can_be_required(part, text, verdict):
    assert mark(part, text, units="required").verdict == verdict


def test_a_comma_is_taken_the_way_that_is_right_and_the_reason_says_so():
    assert '"20,000" can be read in two ways, and was taken as 20000.' in str(mark("4a", "20,000").reason)
    assert '"47,619" can be read in two ways, and was taken as 47.619.' in str(mark("1d", "-47,619").reason)
    assert "two ways" not in str(mark("1d", "-47,6").reason)


@pytest.mark.parametrize(
    ("decimal_mark", "part", "text", "verdict"),
    [
        (".", "4a", "20,000", "correct"),
        (".", "1d", "-47,619", "wrong_unit"),
        (".", "1d", "-47,6", "correct"),
        (",", "4a", "20,000", "wrong_unit"),
        (",", "4a", "20.000", "correct"),
        (",", "1d", "-47,619", "correct"),
        (",", "1d", "-47.6", "correct"),
        (",", "1d", "-47.619", "review"),
    ],
)
def test_a_decimal_mark_removes_the_doubt(decimal_mark, part, text, verdict):
    assert mark(part, text, decimal_mark=decimal_mark).verdict == verdict


def test_a_rule_for_one_part_leaves_the_others():
    marks = marked({"1a": "42", "1d": "-46"}, **{"for": {"1a": {"tolerance": "5%"}}})
    assert (marks["1a"].verdict, marks["1d"].verdict) == ("correct", "wrong")


def test_a_zero_key_takes_its_band_from_the_largest_size_on_the_beam():
    # The end slopes are wL^3/24 = 90.
    problem = asking(simple(6, spread(0, 6, 10)), "slope 3")
    found = [mark("1a", text, problem).verdict for text in ("0", "0.9/EI", "-0.9", "0.91", "900")]
    assert found == ["correct", "correct", "correct", "wrong", "wrong"]


def test_a_zero_key_among_formulas():
    problem = asking(simple("L", spread(0, "L", "w")), "slope L/2")
    found = [mark("1a", text, problem).verdict for text in ("0", "0 rad", "0.3", "wL^3/25EI")]
    assert found == ["correct", "correct", "wrong", "wrong"]


@pytest.mark.parametrize(
    ("table", "ask", "right", "wrong"),
    [
        (simple("a+b", point("a", "P")), "deflection a", "-Pa²b²/3EI(a+b)", "-Pa^3b/3EI(a+b)"),
        (
            cantilever("L", point("L", "-P"), spread(0, "L", "w")),
            "deflection L",
            "0.333PL^3/EI - 0.125wL^4/EI",
            "PL^3/3EI - wL^4/7EI",
        ),
        (cantilever("L", spread(0, "L", "w0", 0)), "deflection L", "-w₀L⁴/30EI", "-w0L^4/31EI"),
        (cantilever("L", spread(0, "L", "w_0", 0)), "deflection L", "-ωoL^4/30EI", "-wL^3/30EI"),
        (
            simple("L", {"type": "couple", "at": "L", "value": "M"}),
            "max_deflection",
            "-ML^2/(9√3 EI)",
            "-ML^2/15EI",
        ),
        (simple("L", {"type": "couple", "at": "L", "value": "M"}), "max_deflection_at", "x = 0.577L", "0.6L"),
        (cantilever("L", point("L", "P"), E="E", I="I"), "slope L", "-PL^2/2EI", "-PL^2/2E"),
        (cantilever(3, point(3, "P"), EI=900), "deflection 3", "-P/100", "-P/90"),
        (beam("L", {0: "fixed", "L": "roller"}, spread(0, "L", "w")), "reaction L", "3/8 wL ↑", "3w/8L"),
    ],
)
def test_formulas_are_equal_when_they_agree_at_every_point(table, ask, right, wrong):
    problem = asking(table, ask)
    assert mark("1a", right, problem).verdict == "correct"
    assert mark("1a", wrong, problem).verdict in ("wrong", "known_mistake")


def test_a_formulas_coefficient_can_be_rounded():
    problem = asking(simple("L", spread(0, "L", "w", 0)), "reaction L")
    assert mark("1a", "0.17wL", problem).verdict == "rounded"


@pytest.mark.parametrize("tolerance", ["0.5 mm", "2 places", "3 figures"])
def test_a_formula_is_marked_by_a_share_whatever_the_tolerance(tolerance):
    assert mark("3a", "-0.833PL^3/EI", tolerance=tolerance).verdict == "correct"
    assert mark("3a", "-0.85PL^3/EI", tolerance=tolerance).verdict == "wrong"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("x = 8.16 m", "correct"),
        ("at x = 8.16 m from A", "correct"),
        ("8.16 m from the left support", "correct"),
        ("-7258/EI at 8.16 m", "correct"),
        ("26'-9\"", "correct"),
        ("6.84 m from the right end", "review"),
        ("8.16 m from C", "review"),
        ("6.84 m from the roller", "review"),
    ],
)
def test_a_place_is_measured_from_the_left_end(text, verdict):
    assert mark("1a", text, asking(simple(15, point(10, 120)), "max_deflection_at")).verdict == verdict


def test_a_doubt_from_the_file_goes_to_a_person_and_carries_nothing():
    marks = marked({"1a": Answer("47", doubt="This may have been a date."), "1b": "470"})
    assert (marks["1a"].verdict, str(marks["1a"].reason)) == ("review", "This may have been a date.")
    assert marks["1b"].verdict == "wrong"


@pytest.mark.parametrize(
    ("part", "text", "read_as", "value"),
    [
        ("1d", "0.0476 m down", "-47.6 mm", Fraction(-476, 10)),
        ("1a", "40 kN/m", "40 kN/m", None),
        ("2b", "200/3EI down", "-66.6667 kN*m^3/EI", Fraction(-200, 3)),
        ("3a", "5PL³/6EI down", "-5*P*L^3/(6*EI)", None),
    ],
)
def test_a_mark_says_how_the_text_was_understood(part, text, read_as, value):
    found = mark(part, text)
    assert (found.typed, found.read_as, found.value) == (text, read_as, value)


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"drop": ["1a"], "give": ["1"]}, 'part 1a is in both "drop" and "give"'),
        ({"credit": {"rounded": 75}}, "a share of the points, from 0 to 1"),
        ({"tolerance": "0 figures"}, "at least one significant figure"),
        ({"tolerance": 0.02}, "could be a share of the answer or a distance"),
        ({"tolerance": "100%"}, "out of range"),
        ({"sign": "ignored", "Sign": "required"}, '"Sign" is given twice'),
    ],
)
def test_a_rule_that_cannot_be_meant_is_refused(rules, cause):
    with pytest.raises(GradekitError, match=cause):
        mark("1a", "40", **rules)


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("1e30*1e30*1e30*1e30", "review"),
        ("40 kN (clockwise positive)", "review"),
        ("R = P*b/L = 40", "correct"),
        ("40 kN (9 kip)", "correct"),
    ],
)
def test_what_stands_beside_a_value(text, verdict):
    assert mark("1a", text).verdict == verdict


def test_a_zero_key_on_a_diagram_of_zeros_has_no_figures_to_count():
    problem = asking(cantilever(3, {"type": "couple", "at": 3, "value": 5}), "shear 1")
    assert [mark("1a", text, problem, tolerance="3 figures").verdict for text in ("0", "0.001")] == [
        "correct",
        "wrong",
    ]


def test_a_wrong_formula_is_named_only_if_it_fits_whatever_the_sizes():
    problem = asking(cantilever("L", point("L", "P"), spread(0, "L", "w")), "deflection L")
    assert mark("1a", "-PL^3/3EI", problem).mistake == "load left out"
