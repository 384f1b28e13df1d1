"""Typed equations. The span is 6 m, with 30 kN at 2 m: R = 20 kN, and EI θ at the left is -200/3."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from tests.builders import drawn_problem, marks_for

SPAN = """[beam]
length = 6
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 6 }]
loads = [{ type = "point", at = 2, value = 30 }]
"""
SYMBOLS = """symbols = ["w", "L"]
[beam]
length = "L"
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "distributed", from = 0, to = "L", value = "w" }]
"""


def problem(*asks, beam=SPAN):
    return drawn_problem(f"ask = [{', '.join(asks)}]\n{beam}")


def equation(quantity, more=""):
    return f'{{ kind = "equation", quantity = "{quantity}"{more} }}'


MOMENT, CURVE = problem(equation("moment")), problem(equation("deflection"))
RIGHT_STRETCH = problem(equation("moment", ", between = [2, 6]"))
IN_NUMBERS = problem(equation("deflection"), beam=f"{SPAN}EI = 20000")
IN_SYMBOLS = problem(equation("deflection"), beam=SYMBOLS)


@pytest.mark.parametrize(
    ("asked", "typed"),
    [
        *(
            (MOMENT, typed)
            for typed in (
                "20x - 30<x-2>",
                "M = 20*x − 30⟨x−2⟩",
                "M(x) = 10(2x - 3<x - 2>^1) kN·m",
                "20<x-0> - 30<x-2> + 10<x-6>",
                "20x - 30[x-2]",
                r"20x - 30\langle x-2 \rangle",
                "20x for 0 < x < 2; 60 - 10x for 2 < x < 6",
                "M = 20x (0 ≤ x ≤ 2), M = 10(6 - x) (2 ≤ x ≤ 6)",
            )
        ),
        (RIGHT_STRETCH, "60 - 10x"),
        (RIGHT_STRETCH, "20x - 30(x-2)"),
        (RIGHT_STRETCH, "M = 20x - 30<x-2> = 60 - 10x"),
        (CURVE, "EI y = 10x^3/3 - 5<x-2>^3 - 200x/3"),
        (CURVE, "y = (3.33x³ - 5⟨x−2⟩³ - 66.7x)/EI"),
        (CURVE, "EIv(x) = 3,333x^3 - 5<x-2>^3 - 66,67x"),
        (CURVE, "1/EI*(20x**3/6 - 30<x-2>**3/6 - 66.67*x)"),
        (CURVE, "3.333x^3 - 5<x-2>^3 - 66.67x"),
        (CURVE, "3.333x^3 - 5<x-2>^3 - 66.67x kN m^3/EI"),
        (CURVE, "y*EI = 3.333x^3 - 5<x-2>^3 - 66.67x"),
        (IN_NUMBERS, "y = 1.667e-4x^3 - 2.5e-4<x-2>^3 - 0.003333x"),
        (IN_NUMBERS, "EI y = 10x^3/3 - 5<x-2>^3 - 200x/3"),
        (IN_NUMBERS, "(10x^3/3 - 5<x-2>^3 - 200x/3)/20000"),
        (IN_NUMBERS, "y = 0.1667x^3 - 0.25<x-2>^3 - 3.333x mm"),
        (IN_SYMBOLS, "y = -wx^2(6L^2 - 4Lx + x^2)/(24EI)"),
        (IN_SYMBOLS, "EI y = -w x^4/24 + wLx^3/6 - wL^2x^2/4"),
        (IN_SYMBOLS, "-w/(24EI) * ((L-x)^4 + 4L^3 x - L^4)"),
    ],
)
def test_any_equal_form_is_right(asked, typed):
    assert marks_for(asked, typed)[0].verdict == "correct"


@pytest.mark.parametrize(
    ("asked", "typed", "verdict", "mistake"),
    [
        (MOMENT, "-20x + 30<x-2>", "wrong_sign", ""),
        (MOMENT, "20x - 30(x-2)", "known_mistake", "bracket kept where negative"),
        (MOMENT, "20x", "known_mistake", "term left out"),
        (MOMENT, "20x + 30<x-2>", "known_mistake", "term's sign"),
        (MOMENT, "10x - 30<x-4>", "known_mistake", "x from the other end"),
        (RIGHT_STRETCH, "10x", "known_mistake", "x from the other end"),
        (CURVE, "EI y = 10x^3/3 - 5<x-2>^3", "known_mistake", "constant left out"),
        (CURVE, "EI y = 10x^3/3 - 5<x-2>^3 + C1 x + C2", "known_mistake", "constant left out"),
        (CURVE, "EI y = 3.3x^3 - 5<x-2>^3 - 67x", "rounded", ""),
        (IN_SYMBOLS, "-w(x^4 - 4L^3 x + 3L^4)/(24EI)", "known_mistake", "x from the other end"),
        (IN_SYMBOLS, "-wx^2(6L^2 - 4Lx + x^2)/(12EI)", "wrong", ""),
        (MOMENT, "20x - 30<x-2.3>", "wrong", ""),
        (MOMENT, "20x - 28<x-2>", "wrong", ""),
        (MOMENT, "", "blank", ""),
        (MOMENT, "20x - 30", "review", ""),
        (MOMENT, "20/x", "review", ""),
        (MOMENT, "20x^0.5", "review", ""),
        (MOMENT, "20x - 30<x^2-4>", "review", ""),
        (MOMENT, "20x/(2 - 2)", "review", ""),
        (MOMENT, "20x - 30<x-2> mm", "review", ""),
        (MOMENT, "20x for 0 < x < 2; 60 - 10x for 3 < x < 6", "review", ""),
        (MOMENT, "22x for 0 < x < 2; 60 - 13x for 2 < x < 6", "wrong", ""),
        (MOMENT, "(1e30)^4 x", "wrong", ""),
        (MOMENT, "20000x - 30000<x-2>", "wrong_unit", ""),
        (RIGHT_STRETCH, "M = 90 - 10x = 60 - 10x", "review", ""),
        (IN_NUMBERS, "y = 10x^3/3 - 5<x-2>^3 - 200x/3", "known_mistake", "not divided by EI"),
        (MOMENT, "20x; 60 - 10x", "review", ""),
        (MOMENT, "__import__('os')", "review", ""),
        (MOMENT, "((x+1)^12)^12", "review", ""),
    ],
)
def test_a_slip_is_named(asked, typed, verdict, mistake):
    (mark,) = marks_for(asked, typed)
    assert (mark.verdict, mark.mistake) == (verdict, mistake)


@pytest.mark.parametrize("unit", ["[kN m^3/EI]", "(kN·m³/EI)", "(in kNm^3/(EI))", "[kN m^3]/EI", "kN m^3/EJ"])
@pytest.mark.parametrize("form", ["{} {}", "y = {} {}", "EI y = {} {}", "y = ({})/EI {}"])
def test_a_unit_after_an_equation_is_that_of_all_its_terms(form, unit):
    right, wrong = (f"10x^3/3 - 5<x-2>^3 - {constant}x" for constant in (66.7, 50))
    verdicts = [marks_for(CURVE, form.format(each, unit))[0].verdict for each in (right, wrong)]
    assert verdicts == ["correct", "wrong"]


@pytest.mark.parametrize(
    ("asked", "typed", "verdict"),
    [
        (CURVE, "y [kN m^3/EI] = 10x^3/3 - 5<x-2>^3 - 66.7x", "correct"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x [1/EI]", "correct"),
        (CURVE, "10x^3/(3EI) - 5<x-2>^3/EI - 66.7x(1/EI)", "correct"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x/EI", "review"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 200x/3 1/EI", "review"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 200x/3 [kNm^3/EI].", "correct"),
        (IN_NUMBERS, "1.667x^3 - 2.5<x-2>^3 - 33.33x [10^-4 m]", "review"),
        (IN_NUMBERS, "10x^3/3 - 5<x-2>^3 - 66.67x / 20000", "review"),
        (MOMENT, "M(x)[kNm] = 20x - 30<x-2>", "correct"),
        (CURVE, "66.7x - 10x^3/3 + 5<x-2>^3 down", "correct"),
        (CURVE, "66.7x - 10x^3/3 + 5<x-2>^3 (downward positive)", "correct"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x ↓", "correct"),
        (CURVE, "66.7x - 10x^3/3 + 5<x-2>^3 ↑", "wrong_sign"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x (down positive)", "wrong_sign"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x up", "review"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 66.7x clockwise", "review"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 36.7x down", "review"),
        (MOMENT, "20x - 30<x-2> sagging", "correct"),
        (MOMENT, "20x - 30<x-2> hogging", "wrong_sign"),
        (MOMENT, "x" * 500, "review"),
        (MOMENT, "x+" * 299 + "x", "review"),
        (MOMENT, "x" + "/1" * 299, "review"),
    ],
)
def test_what_stands_beside_an_equation(asked, typed, verdict):
    assert marks_for(asked, typed)[0].verdict == verdict


# R = 21 and 33 kip, so EI y = -x⁴/16 + 7x³/2 - 1462.5x + ⟨x - 30⟩⁴/16 + 11⟨x - 30⟩³/2.
OVERHANG = """[beam]
units = "kip-ft"
length = 35
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 30 }]
loads = [{ type = "distributed", from = 0, to = 30, value = 1.5 }, { type = "point", at = 35, value = 9 }]
"""


@pytest.mark.parametrize("stretch", ["", ", between = [30, 35]"])
@pytest.mark.parametrize("constant", ["1462.5", "1462", "1463", "1460"])
@pytest.mark.parametrize(
    ("last", "verdict", "mistake"),
    [
        ("+ 0.0625<x-30>^4", "correct", ""),
        ("", "known_mistake", "term left out"),
        ("- 0.0625<x-30>^4", "known_mistake", "term's sign"),
    ],
)
def test_rounding_hides_no_small_term(stretch, constant, last, verdict, mistake):
    asked = problem(equation("deflection", stretch), beam=OVERHANG)
    (mark,) = marks_for(asked, f"-0.0625x^4 + 3.5x^3 - {constant}x + 5.5<x-30>^3 {last}")
    assert (mark.verdict, mark.mistake) == (verdict, mistake)
    assert not mistake or "30⟩" in str(mark.reason)


def test_a_load_is_missed_however_small_and_is_charged_once():
    tiny = ', { type = "point", at = 5.5, value = 0.012 }, { type = "couple", at = 4, value = 0.006 }]'
    asked = problem(equation("shear"), equation("moment"), beam=SPAN.replace("30 }]", "30 }" + tiny))
    shear, moment = "20 - 30<x-2>^0", "20x - 30<x-2>"
    assert marks_for(asked, "", moment)[1].verdict == "known_mistake"
    marks = marks_for(asked, shear, f"{moment} - 0.006<x-4>^0")
    assert [mark.verdict for mark in marks] == ["known_mistake", "carried_forward"]


# EI y = -x⁴/4 + 4x³ - 24x² under the load, and the beam is straight beyond it.
STRAIGHT_END = """[beam]
length = 6
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "distributed", from = 0, to = 4, value = 6 }]
"""
# 15 kN at the hinge gives EI y = 5x³/2 - 15x² before it. After it, EI y = 5u³/2 - 5⟨u - 2⟩³ - 20u - 40.
GERBER = SPAN.replace('"pin"', '"fixed"').replace("at = 2", "at = 4") + "hinges = [2]"


@pytest.mark.parametrize(
    ("beam", "asked", "typed"),
    [
        (STRAIGHT_END, "deflection 0 4, deflection 4 6", ["-0.25x^4 + 4x^3 - 26x^2", "-224 - 80(x-4)"]),
        (STRAIGHT_END, "deflection 0 4, slope 4 6", ["-0.25x^4 + 4x^3 - 26x^2", "-80"]),
        (STRAIGHT_END, "slope 0 4, slope 4 6", ["-x^3 + 12x^2 - 52x", "-80"]),
        (SPAN, "shear 0 2, shear 2 6", ["23", "-7"]),
        (SPAN, "shear 0 2, moment 2 6", ["23", "60 - 7x"]),
        (SPAN, "moment 0 2, moment 2 6", ["23x", "23x - 30(x-2)"]),
        (SPAN, "moment 0 2, moment 2 6", ["23x", "46(6 - x)/4"]),
        (SPAN, "moment 2 6, moment 0 2", ["13(6 - x)", "26x"]),
        (SPAN, "deflection 0 2, deflection 2 6", ["10x^3/3 - 55x", "10x^3/3 - 55x - 5(x-2)^3"]),
        (SPAN, "deflection 0 2, deflection 2 6", ["4x^3 - 55x", "4x^3 - 55x - 5(x-2)^3"]),
        (
            GERBER,
            "deflection 0 2, deflection 2 6",
            ["2.5x^3 - 17x^2", "2.5(x-2)^3 - 5<x-4>^3 - 18(x-2) - 48"],
        ),
        (
            SPAN,
            "deflection 0 2, slope 2 6, deflection 2 6",
            ["10x^3/3 - 55x", "10x^2 - 15(x-2)^2 - 45", "10x^3/3 - 5(x-2)^3 - 45x - 20"],
        ),
    ],
)
def test_an_equation_follows_from_that_of_the_stretch_beside_it(beam, asked, typed):
    asks = (ask.split() for ask in asked.split(", "))
    asked = problem(*(equation(name, f", between = [{low}, {high}]") for name, low, high in asks), beam=beam)
    first, *__, last = marks_for(asked, *typed)
    assert first.points < first.part.points and last.verdict == "carried_forward"
    assert marks_for(asked, *typed[:-1], f"1.17({typed[-1]})")[-1].points == 0


def test_a_value_follows_from_the_equation_of_the_stretch_before_it():
    asks = equation("deflection", ", between = [0, 4]"), '{ quantity = "deflection", at = 6 }'
    marks = marks_for(problem(*asks, beam=STRAIGHT_END), "-0.25x^4 + 4x^3 - 26x^2", "-384")
    assert marks[1].verdict == "carried_forward"


def test_later_parts_follow_from_the_students_equation():
    asked = problem(equation("moment"), equation("deflection"), '{ quantity = "deflection", at = 2 }')
    # The constant is 60 for 66.67, so at x = 2 the curve gives 80/3 - 120.
    marks = marks_for(asked, "20x - 30<x-2>", "EI y = 10x^3/3 - 5<x-2>^3 - 60x", "-93.33")
    assert [mark.verdict for mark in marks] == ["correct", "wrong", "carried_forward"]
    # With 22 for the reaction, y(6) = 0 gives a constant of -(22·36 - 320)/6.
    marks = marks_for(asked, "22x - 30<x-2>", "EI y = 22x^3/6 - 5<x-2>^3 - 78.67x", "-128.0")
    assert [mark.verdict for mark in marks] == ["wrong", "carried_forward", "carried_forward"]


def test_an_equation_follows_from_the_students_reaction():
    asked = problem('{ quantity = "reaction", at = 0 }', equation("moment"))
    assert marks_for(asked, "22", "22x - 30<x-2>")[1].verdict == "carried_forward"


@settings(max_examples=150)
@given(st.lists(st.sampled_from([*"x<>()[]^*/+-=;,. 0129", "EI", "for", "<x-2>", "⟨", "L"]), max_size=14))
def test_no_text_breaks_the_reader_or_passes_by_accident(pieces):
    assert marks_for(CURVE, "".join(pieces))[0].verdict != "correct"


def test_a_band_gives_an_equation_partial_credit():
    (mark,) = marks_for(MOMENT, "20.8x - 31.2<x-2>", grading={"bands": [{"tolerance": "5%", "credit": 0.5}]})
    assert (mark.verdict, mark.points) == ("close", mark.part.points / 2)


def test_a_value_follows_from_equations_for_two_stretches():
    left, right = (equation("moment", f", between = {ends}") for ends in ([0, 2], [2, 6]))
    asked = problem(left, right, '{ quantity = "slope", at = 0 }')
    # A triangle of height 47 with its centroid 10/3 from the far end: 141(10/3)/6.
    assert marks_for(asked, "23.5x", "70.5 - 11.75x", "-78.33")[2].verdict == "carried_forward"


@pytest.mark.parametrize("segments", ["", 'segments = [{ from = 0, to = 2, EI = "2*EI" }]'])
def test_a_moment_follows_from_the_students_curve_but_a_reaction_does_not(segments):
    asks = '{ quantity = "moment", at = 1 }', '{ quantity = "reaction", at = 0 }'
    asked = problem(equation("deflection", ", between = [0, 2]"), *asks, beam=SPAN + segments)
    typed = "EI y = 2.3x^3 - 57x" if segments else "EI y = 4.6x^3 - 57x"
    assert [mark.verdict for mark in marks_for(asked, typed, "27.6", "17.7")] == [
        "wrong",
        "carried_forward",
        "wrong",
    ]


def test_an_equation_for_one_side_of_a_hinge_follows_from_a_reaction():
    gerber = SPAN.replace('"pin"', '"fixed"').replace("at = 2", "at = 4") + "hinges = [2]"
    asked = problem(
        '{ quantity = "reaction", at = 0 }', equation("deflection", ", between = [0, 2]"), beam=gerber
    )
    # A cantilever of 2 with 19 at its tip, for 15.
    assert marks_for(asked, "19", "EI y = 19x^3/6 - 19x^2")[1].verdict == "carried_forward"


@pytest.mark.parametrize(
    ("ask", "beam", "cause"),
    [
        (equation("reaction"), SPAN, "not of reaction"),
        (equation("moment"), SYMBOLS.replace('"L"', '"x"'), "x is the equation's variable"),
        (
            equation("deflection"),
            SPAN.replace(
                "30 }",
                "30 }" + "".join(f', {{ type = "couple", at = "{n}/7", value = {n} }}' for n in range(1, 41)),
            ),
            "longer than 600 characters",
        ),
    ],
    ids=range(3),
)
def test_refusals(ask, beam, cause):
    with pytest.raises(GradekitError, match=cause):
        problem(ask, beam=beam)
