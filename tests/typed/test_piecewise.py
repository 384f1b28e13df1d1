"""Equations for several stretches. The span is 6 m with 30 kN at B, 2 m along: M is 20x, then 60 - 10x."""

from random import Random

import pytest

from tests.builders import marks_for
from tests.parts.test_equations import CURVE, IN_NUMBERS, MOMENT, equation, problem

SHEAR = problem(equation("shear"))
# R = Pb/(a + b) at the left.
IN_SYMBOLS = problem(
    equation("moment"),
    beam="""symbols = ["P", "a", "b"]
[beam]
length = "a + b"
supports = [{ type = "pin", at = 0 }, { type = "roller", at = "a + b" }]
loads = [{ type = "point", at = "a", value = "P" }]
""",
)
TWO_STRETCHES = [
    "{0} for x in [0,2]; {1} for x in [2,6]",
    "{0}, x ∈ [0; 2[ ; {1}, x ∈ ]2; 6]",
    "{0} on [0, 2), {1} on [2, 6]",
    "[0,2]: {0}\n[2,6]: {1}",
    "{{{0}, x<2; {1}, x>2}}",
    "M(x) = {{ {0} if x ≤ 2\n{1} if x > 2",
    "M = {{{0}, 0<x<2\n{{{1}, 2<x<6",
    "M(x) =\n⎧ {0}, x<2\n⎩ {1}, x≥2",
    "{0},0<x<2;{1},2<x<6",
    "{0} if x<2 else {1}",
    "{0} for x < 2; {1} otherwise",
    "{1} for 2 < x; {0} for 2 > x",
    "{0} for x >= 0 and x < 2, and {1} for 6 ≥ x ≥ 2",
    "{0} (0 < x < 2 m) and {1} (2 m < x < L)",
    "{0} (for x<2), {1} (for x>2) [kN m]",
    "{0} kNm for 0<x<2; {1} kNm for 2<x<6 (x in m)",
    "from 0 to 2: {0}; from 2 to 6: {1}",
    "{0} from x=0 to x=2, then {1} between 2 and 6",
    "x = 0..2: M = {0}; x = 2..6: M = {1}",
    "0-2 m: {0}; 2-6 m: {1}",
    "M(0<x<2) = {0}, M(2<x<6) = {1}",
    "1) M = {0}, 0<x<2; 2) M = {1}, 2<x<6",
    "Bereich I: 0≤x≤2: M = {0}\nBereich II: 2≤x≤6: M = {1}",
    "For 0<x<2, M = {0}. For 2<x<6, M = {1}.",
    "{0} in the range 0<x<2; {1} in the range 2<x<6",
    "M_AB = {0}, M_BC = {1}",
    "M_{{AB}}(x) = {0}; M_{{BC}}(x) = {1}",
    "MAB = {0} and MBC = {1}",
    "M(AB) = {0}; M(BC) = {1}",
    "AB: {0}; BC: {1}",
    "A-B: {0} | B-C: {1}",
    "{0} (0-2 m), {1} (2-6m)",
    "Span A-B: M = {0}\nSpan B-C: M = {1}",
    "{0} from A to B; {1} from B to C",
    "{0} (AB), {1} (CB)",
    "AB (0<x<2): M = {0}; BC (2<x<6): M = {1}",
    "M_ab = {0} for 0<x<2; M_bc = {1} for 2<x<6",
    "{0} = M for x<2; {1} = M for x>2",
    "{0} für 0 ≤ x ≤ 2 und {1} für 2 ≤ x ≤ 6",
    "{0} für x von 0 bis 2, {1} für x von 2 bis 6",
    "0<x<2 => M = {0}; 2<x<6 => M = {1}",
    "{0} | x<2; {1} | x>2",
    "{0} wenn x<2, sonst {1}",
    "{0} para 0<x<2 y {1} para 2<x<6",
    "Tramo AB: M = {0}; tramo BC: M = {1}",
    "{0} se x<2 e {1} se x>2",
    "{0} de 0 a 2; {1} de 2 a 6",
    "{0} si x<2 et {1} sinon",
    "{0} pour x ∈ [0;2] ; {1} pour x ∈ [2;6]",
    r"\begin{{cases}}{0} & 0\le x\le 2\\ {1} & 2<x\le 6\end{{cases}}",
    r"M(x)=\begin{{cases}} {0}, & \text{{if }} x \in [0,2] \\[4pt] {1}, & \text{{otherwise}} \end{{cases}}",
    r"M=\left\{{\begin{{array}}{{ll}}{0} & x\leq 2\\{1} & x>2\\\end{{array}}\right.",
    r"\begin{{aligned}}M_{{AB}} &= {0}\\M_{{BC}} &= {1}\end{{aligned}}",
    "({0})*(x<2) + ({1})*(x>=2)",
    "({0})(u(x) - u(x-2)) + ({1})u(x-2)",
]


def verdict(asked, typed):
    (mark,) = marks_for(asked, typed)
    return mark.verdict


@pytest.mark.parametrize("form", TWO_STRETCHES)
def test_each_equation_is_held_to_its_own_stretch(form):
    assert verdict(MOMENT, form.format("20x", "60 - 10x")) == "correct"
    assert verdict(SHEAR, form.replace("kNm", "kN").replace("kN m", "kN").format("20", "-10")) == "correct"
    assert verdict(MOMENT, form.format("20x", "60 - 13x")) == "wrong"
    assert verdict(MOMENT, form.format("60 - 10x", "20x")) == "wrong"


@pytest.mark.parametrize(
    ("asked", "typed"),
    [
        (MOMENT, "20x - 30<x-2> = M"),
        (MOMENT, "20x - 30(x-2)u(x-2)"),
        (MOMENT, "20x - 30(x-2)H(x-2) = M"),
        (MOMENT, "20x - 30(x-2)·1(x-2)"),
        (MOMENT, "M(x) = 20x·H(x) - 30(x-2)·H(x - 2)"),
        (MOMENT, "20x - 30(x-2)*heaviside(x-2)"),
        (MOMENT, "20x - 30(x-2)u[x-2]"),
        (MOMENT, "20x - 30 max(0, x-2)"),
        (MOMENT, "20x - 30max(x-2,0)"),
        (MOMENT, "20x - 30(x-2)_+"),
        (MOMENT, "20x - 30(x-2)(x>2)"),
        (MOMENT, "60 - 10x - 30[2-x]"),
        (MOMENT, "20x - 30<x-2> [0,6]"),
        (MOMENT, "20x - 30<x-2> for 0<x<L"),
        (MOMENT, "10{2x, x<2; 6 - x, x>2}"),
        (MOMENT, "-M = -20x for x<2; 10x - 60 for x>2"),
        (MOMENT, "20000x for x<2; 60000 - 10000x N m for x>2"),
        (CURVE, "10x^3/3 - 5<x-2>^3 - 200x/3 = EI y"),
        (CURVE, "y = 1/EI {3.33x^3 - 66.7x, x<2; -1.67x^3 + 30x^2 - 127x + 40, x>2}"),
        (IN_NUMBERS, "EI y_AB = 10x^3/3 - 200x/3, EI y_BC = -5x^3/3 + 30x^2 - 380x/3 + 40"),
        (IN_SYMBOLS, "Pbx/(a+b) for 0<x<a; Pa(a+b-x)/(a+b) for a < x < a + b"),
        (IN_SYMBOLS, "AB: Pbx/(a+b); BC: Pa(a+b-x)/(a+b)"),
        (IN_SYMBOLS, "Pbx/(a+b) - P(x-a)H(x-a)"),
    ],
)
def test_other_right_forms(asked, typed):
    assert verdict(asked, typed) == "correct"


@pytest.mark.parametrize("word", ["voor", "per", "dla", "при"])
def test_a_joining_word_of_another_language_stands_only_in_a_right_answer(word):
    form = f"20x {word} x<2; {{}} {word} x>2"
    assert [verdict(MOMENT, form.format(second)) for second in ("60-10x", "60-13x")] == ["correct", "review"]


@pytest.mark.parametrize(
    "typed",
    [
        "20x for x in [0,2]; 60-10x for x in [3,6]",
        "20x for x<2; 60-10x",
        "M_AB = 20x, M_AC = 60-10x",
        "M_AB = 20x1, M_BC = 40 - 10x2",
        "20x kNm for x<2; 60000 - 10000x Nm for x>2",
        "20x for x<2; 60-10x hogging for x>2",
        "20x for x<2 or 21x for x<2; 60-10x for x>2",
        "20x - 30(x-2) (x>2)",
        "M ≤ 20x - 30<x-2>",
        "20x - 30<x-2> (x in mm)",
    ],
)
def test_what_is_not_clear_goes_to_a_person(typed):
    assert verdict(MOMENT, typed) == "review"


@pytest.mark.parametrize("second", ["40 - 10x", "10x"])
def test_a_stretch_with_an_origin_of_its_own_is_named(second):
    (mark,) = marks_for(MOMENT, f"M_AB = 20x; M_BC = {second}")
    assert (mark.verdict, mark.mistake) == ("known_mistake", "x from the other end")


def test_no_mistyping_of_a_wrong_answer_makes_it_right_or_breaks_the_reader():
    dice = Random(3)
    for __ in range(400):
        text = list(dice.choice(TWO_STRETCHES).format("27x", "77 - 17x"))
        for __ in range(dice.randint(1, 3)):
            place = dice.randrange(len(text))
            text[place : place + dice.randint(0, 2)] = dice.choice(
                [*"(){}[];,=<>x \n", " else ", "AB", "\ue000"]
            )
        assert marks_for(MOMENT, "".join(text))[0].points == 0, "".join(text)
