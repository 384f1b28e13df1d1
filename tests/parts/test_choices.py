"""Choices: one right option, slips for the others, and nothing that gives the answer away."""

import math
from collections import Counter
from contextlib import nullcontext
from itertools import combinations

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.template_check import check_template
from gradekit.language.signs import Signs, in_signs
from gradekit.parts.kinds.choice.amounts import _scaled
from gradekit.values.rational import Q
from tests.builders import drawn_problem, marks_for
from tests.exams.samples import cantilever

VARY = "L = { from = 2, to = 9, step = 0.25 }\nP = { from = 10, to = 90 }"
TIP = '{ kind = "choice", quantity = "deflection", at = "L" }'
WORDS = '{ kind = "choice", text = "The tip", right = "drops", wrong = ["rises", "stays", "sways"] }'
GERBER = """[beam]
length = 10
hinges = [4]
supports = [{ type = "fixed", at = 0 }, { type = "roller", at = 8 }]
loads = [{ type = "point", at = 10, value = 12 }]
"""


def about_gerber(sort, seed="s"):
    problem = drawn_problem(f'ask = [{{ kind = "choice", of = "{sort}" }}]\n{GERBER}', seed)
    (part,) = problem.parts
    words = list(map(plain_text, part.worded(part.options, problem.beam, problem.letters)))
    return words, words["ABCD".index(part.exact)]


@pytest.fixture(scope="module")
def sheets():
    asks = f'{TIP}, {WORDS}, {{ kind = "choice", of = "conjugate_beam" }}'
    return check_template(read_template("t.toml", cantilever(VARY, asks=asks)), 200)[0].problems


def test_exactly_one_number_is_right_and_the_others_are_well_apart(sheets):
    for problem in sheets:
        part, right = problem.parts[0], -problem.beam.loads[0].value * problem.beam.length**3 / 3
        values = [option.content for option in part.options]
        near = [letter for letter, value in zip("ABCD", values, strict=True) if abs(value / right - 1) < 0.05]
        assert near == [part.exact]
        assert all(abs(a / b - 1) > 0.08 for a, b in combinations(values, 2))


def test_no_habit_of_guessing_beats_chance(sheets):
    def digits(value):
        return len(f"{abs(float(value)):.4g}".replace(".", "").strip("0"))

    won = Counter()
    for problem in sheets:
        won.update((index, part.exact) for index, part in enumerate(problem.parts))
        values = [option.content for option in problem.parts[0].options]
        right = values["ABCD".index(problem.parts[0].exact)]
        won["rank", sorted(values).index(right)] += 1
        won["fewest digits"] += min(values, key=digits) == right
        won["most digits"] += max(values, key=digits) == right
        won["most central"] += min(values, key=lambda v: sum(abs(v - other) for other in values)) == right
    # Chance is 50, give or take 6.
    assert max(won.values()) <= 70, won


def test_a_wrong_pick_names_its_slip_and_earns_nothing(sheets):
    named = Counter()
    for problem in sheets[:40]:
        part = problem.parts[0]
        for letter in set("ABCD") - {part.exact}:
            (mark, *_) = marks_for(problem, letter)
            assert (mark.verdict, mark.points) == ("known_mistake", 0)
            named[mark.mistake] += 1
    assert len(named) > 3


def test_the_wrong_formulas_for_a_largest_value_are_those_of_wrong_methods():
    ask = '{ kind = "choice", quantity = "max_deflection", options = 8 }'
    (part,) = drawn_problem(cantilever("", 'symbols = ["P", "L"]', ask)).parts
    # The area is PL²/2, and its lever 2L/3.
    named = {option.content: option.slip for option in part.options}
    assert named["-L**3*P/(3*EI)"] == ""
    assert named["-L**3*P/(4*EI)"] == "centroid at the middle"


def test_a_pick_is_read_by_its_letter_or_its_own_value():
    problem = drawn_problem(cantilever("L = [3]\nP = [10]", asks=f"{TIP}, {WORDS}"))
    first, second = (part.exact for part in problem.parts)
    other = next(letter for letter in "ABCD" if letter != first)
    for typed in (first.lower(), f"({first})", f"{first}.", f"option {first}", "-90/EI", f"{first}) -90.00"):
        assert marks_for(problem, typed)[0].verdict == "correct", typed
    for typed in ("E", f"{first} or {other}", f"{other}) -90.00", "-12345"):
        assert marks_for(problem, typed)[0].verdict == "review", typed
    verdicts = [marks_for(problem, "", typed)[1].verdict for typed in (second, "Drops", "rises", "", "melts")]
    assert verdicts == ["correct", "correct", "wrong", "blank", "review"]


def test_a_pick_counts_only_if_all_of_its_words_are_understood():
    problem = drawn_problem(cantilever("L = [3]\nP = [10]", asks=TIP))
    affirmed = [
        *("The answer is {}", "Antwort: {}", "{} ist richtig", "la respuesta es la {}", "a resposta é {}"),
        *("Réponse : {}", "c'est {}", "I choose ({})", "ans: -90/EI", "y = -90", "{}) 90/EI down"),
    ]
    denied = [
        *("nicht {}", "sauf {}", "not {}", "niet {}", "nie: {}", "alle außer {}", "não é {}", "wrong: {}"),
        *("{} ist falsch", "{} no", "{}?", "maybe {}", "nicht: -90", "ungleich = -90", "{}) 90/EI up", "A B"),
    ]
    for spellings, verdict in ((affirmed, "correct"), (denied, "review")):
        for typed in (each.format(problem.parts[0].exact) for each in spellings):
            assert marks_for(problem, typed)[0].verdict == verdict, typed


@pytest.mark.parametrize(
    ("sort", "right"),
    [
        ("conjugate_beam", "a free end at A, a support at B, a hinge at C and a fixed support at D"),
        ("boundary_conditions", "y_A = 0, θ_A = 0, y_C = 0"),
        ("indeterminacy", "0"),
        # The hinge pulls the wall's piece up with 6 kN, so V is -6 and then 12, and M goes from 24 to -24.
        ("shear_diagram", "a line from -0.50 to -0.50 up to 40% of the length"),
        ("moment_diagram", "a line from 1.00 to 0.00 up to 40% of the length"),
        # The hinge rises by 128/EI, and the tip drops by 64 + 64 + 32.
        ("elastic_curve", "a curve from 0.00 through 0.25 to 0.80 up to 40% of the length"),
    ],
)
def test_options_about_the_whole_beam(sort, right):
    for seed in "abc":
        words, found = about_gerber(sort, seed)
        assert found.replace("_", "").startswith(right.replace("_", ""))
        assert len(set(words)) == 4


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        ('{ kind = "choice" }', "a choice has one of"),
        ('{ kind = "choice", of = "conjugate" }', 'Did you mean "conjugate_beam"'),
        ('{ kind = "choice", right = "a", wrong = ["b"] }', '"text" is missing'),
        ('{ kind = "choice", text = "?", right = "a", wrong = ["a"] }', "twice"),
        ('{ kind = "choice", quantity = "deflection", at = 0 }', "the answer is zero"),
        ('{ kind = "choice", quantity = "slope", at = "L", options = 30 }', '"options"'),
        ('{ kind = "choice", of = "indeterminacy", at = 0 }', '"at" goes with a "quantity"'),
        ('{ kind = "choice", text = "?", right = "a", wrong = ["b"], options = 3 }', "must count"),
        ('{ kind = "choice", of = "shear_diagram", options = 8 }', "Ask for fewer"),
    ],
)
def test_refusals(ask, cause):
    with pytest.raises(GradekitError, match=cause):
        drawn_problem(cantilever(asks=ask))


def test_a_diagram_that_is_zero_gives_no_choice():
    text = cantilever(asks='{ kind = "choice", of = "shear_diagram" }').replace('"point"', '"couple"')
    with pytest.raises(GradekitError, match="the shear is zero all along"):
        drawn_problem(text)


def test_every_option_for_a_place_is_on_the_beam():
    span = GERBER.replace("hinges = [4]", "").replace("fixed", "pin").replace("at = 10", "at = 6")
    ask = '{ kind = "choice", quantity = "max_deflection_at", between = [0, 8] }'
    for seed in "abc":
        (part,) = drawn_problem(f"ask = [{ask}]\n{span}", seed).parts
        places = dict(zip("ABCD", (option.content for option in part.options), strict=True))
        # √((L² - b²)/3)
        assert float(places[part.exact]) == 4.472 and all(0 < x <= 10 for x in places.values())


@pytest.mark.parametrize(
    ("signs", "conditions"),
    [
        ({}, "y_A = −5 mm, θ_A = −0.002 rad, y_B = 3 mm − R_B/k"),
        ({"deflection": "down", "slope": "clockwise"}, "v_A = 5 mm, φ_A = 0.002 rad, v_B = −3 mm + R_B/k"),
    ],
)
def test_the_conditions_of_supports_that_move(signs, conditions):
    moving = GERBER.replace("hinges = [4]", "EI = 90000")
    moving = moving.replace("at = 0", 'at = 0, settlement = "5 mm", rotation = "-0.002 rad"')
    moving = moving.replace('"roller"', '"spring", stiffness = 9000, settlement = "-3 mm"')
    problem = drawn_problem(f'ask = [{{ kind = "choice", of = "boundary_conditions" }}]\n{moving}')
    (part,) = problem.parts
    with in_signs(Signs(**signs)):
        words = plain_text(part.worded(part.options, problem.beam, problem.letters)["ABCD".index(part.exact)])
    assert words.replace("\u00a0", " ") == conditions


@pytest.mark.parametrize(
    ("loads", "stiffness", "is_settled"),
    [
        (
            '{ type = "point", at = 2, value = 30 }, { type = "point", at = 8, value = "P" }',
            "EI = 9000",
            False,
        ),
        ('{ type = "point", at = 2, value = "P" }', "EI = 9000", True),
        ('{ type = "point", at = 2, value = 30 }, { type = "point", at = 8, value = 9 }', 'EI = "P"', True),
    ],
)
def test_a_diagram_is_a_choice_only_if_an_unknown_does_not_change_its_shape(loads, stiffness, is_settled):
    text = f"""symbols = ["P"]
ask = [{{ kind = "choice", of = "moment_diagram" }}]
[beam]
length = 8
{stiffness}
supports = [{{ type = "pin", at = 0 }}, {{ type = "roller", at = 6 }}]
loads = [{loads}]
"""
    with nullcontext() if is_settled else pytest.raises(GradekitError, match="shape depends on P"):
        assert drawn_problem(text).parts[0].exact in "ABCD"


@given(
    st.lists(st.integers(-3, 4), min_size=4, max_size=4),
    *[st.fractions(-400, 400, max_denominator=400).filter(bool)] * 2,
)
def test_a_multiple_of_a_formula_is_written_as_sympy_writes_it(powers, number, factor):
    letters = sympy.symbols("EI L M0 w", positive=True)
    formula = sympy.Rational(number) * math.prod(map(pow, letters, powers))
    assert _scaled(str(formula), Q(factor)) == str(formula * sympy.Rational(factor))
