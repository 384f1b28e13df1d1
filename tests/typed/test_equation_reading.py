"""Equations as they are spelt and mistyped. The span is 6 m, with 30 kN at 2 m, so R = 20 kN."""

from fractions import Fraction
from random import Random

import pytest

from gradekit.parts.kinds.equation.functions import Evaluation
from gradekit.typed.equations import read_equation
from gradekit.typed.model import Context
from gradekit.values.rational import Q
from tests.builders import marks_for
from tests.files.damage import mistyped
from tests.parts.test_equations import CURVE, IN_NUMBERS, MOMENT

RIGHT_CURVE = "10x^3/3 - 5<x-2>^3 - 200x/3"
PLACES = [Fraction(1, 3), Fraction(13, 7), Fraction(22, 7), Fraction(17, 3)]


def any_term(dice):
    """A term as it may be typed, and its value at each of the places."""
    size = dice.choice(["2", "30", "0.5", "3.33", "1.5e-3", ".25"])
    start, power, sign = dice.choice(["0", "1", "2.5", "4"]), dice.randint(0, 4), dice.choice("+-−")
    bracket = dice.choice(["<x-{}>", "⟨x − {}⟩", "[x-{}]", r"\langle x-{} \rangle", "(x-{})"])
    raised = dice.choice([f"^{power}", f"**{power}", "⁰¹²³⁴"[power], f"^{{{power}}}"])
    text = f"{sign}{size}{dice.choice(['', '*', ' ', '·'])}{bracket.format(start)}{raised}"
    factor, arms = Fraction(size) * (1 if sign == "+" else -1), [x - Fraction(start) for x in PLACES]
    return text, [factor * arm**power if arm > 0 or bracket[0] == "(" else 0 for arm in arms]


def test_any_spelling_of_a_function_is_read_as_that_function():
    dice = Random(1)
    for _ in range(150):
        texts, values = zip(*(any_term(dice) for _ in range(dice.randint(1, 3))), strict=True)
        text = dice.choice(["", "M = ", "y(x)="]) + " ".join(texts).lstrip("+")
        text = text.replace(".", dice.choice(".,"))
        usual = read_equation(text, Context())[0]
        curve = Evaluation(usual.brackets, {}).joined(usual.pieces, Q(0), Q(6))
        read = [Fraction(str(curve.at(Q(x.numerator, x.denominator)))) for x in PLACES]
        assert read == list(map(sum, zip(*values, strict=True))), text


def test_a_mistyped_equation_gets_a_verdict_and_a_reason():
    dice, verdicts = Random(2), set()
    pieces = [*"x<>()[]{}^*/+-=;,. 09²⟨\\\n", "EI", " for x>2", "C1", "sqrt(", "1e30", "^-1", "/0", " mm"]
    for _ in range(80):
        text = mistyped(dice, f"EI y = {RIGHT_CURVE}", pieces)
        (mark,) = marks_for(dice.choice((CURVE, IN_NUMBERS)), text)
        assert str(mark.reason) and (mark.points == 0 or mark.verdict not in ("wrong", "review")), text
        verdicts.add(mark.verdict)
    assert {"correct", "wrong", "review"} <= verdicts


@pytest.mark.parametrize(
    ("asked", "typed", "verdict", "reason"),
    [
        (MOMENT, "M = ,6e2 - 10x - 30<2-x>", "correct", "right within"),
        (MOMENT, "M = ,2e2x - 30<x-2>,", "correct", "right within"),
        (MOMENT, "2M = 40x - 60<x-2>", "correct", "right within"),
        (MOMENT, "M = 10x = 20x - 30<x-2>", "review", "do not agree"),
        (MOMENT, "x+" * 301, "review", "longer than 600"),
        (MOMENT, "+".join(["<x-1>"] * 28), "review", "too many brackets"),
        (MOMENT, "M = 10x+10x = 20x for x < 2; 60 - 10x for x > 2", "correct", "right within"),
        (MOMENT, "20x for x < 2; 60 - 15x = 60 - 10x for x > 2", "review", "do not agree"),
        (MOMENT, "22x for x < 2; 60 - 8x for x > 2", "wrong", "does not agree"),
        (MOMENT, "20000x - 30000<x-2>", "wrong_unit", "slip between units"),
        (MOMENT, "1*" * 60 + "21x - 30<x-2>", "wrong", "does not agree"),
        (MOMENT, "(1e30x)^4", "wrong", "does not agree"),
        (CURVE, "y = (10x^3 - 15<x-2>^3 - 200x)/3*EI", "review", "under the division sign"),
        (IN_NUMBERS, f"y = {RIGHT_CURVE}", "known_mistake", "EI"),
    ],
)
def test_rarer_forms(asked, typed, verdict, reason):
    (mark,) = marks_for(asked, typed)
    assert mark.verdict == verdict and reason in str(mark.reason)


def test_an_equation_in_a_wider_tolerance_earns_its_share():
    rules = {"bands": [{"tolerance": "5%", "credit": "0.5"}]}
    (mark,) = marks_for(MOMENT, "20.6x - 30.9<x-2>", grading=rules)
    assert mark.points == mark.part.points / 2
