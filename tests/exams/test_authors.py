"""What a template's author may write besides numbers, and what a pick by family brings."""

import pytest

from gradekit.documents.figures.axis import Axis
from gradekit.documents.text import plain_text
from gradekit.documents.wording.description import given_values
from gradekit.errors import GradekitError
from gradekit.exams.exam import exam_from_text
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.template_check import check_template
from gradekit.methods.solutions import solution_of
from tests.builders import drawn_problem, marks_for
from tests.exams.samples import cantilever
from tests.methods.faults import as_text

METALS = 'metal = [{ name = "steel", modulus = 200 }, { name = "cast iron", modulus = 100 }]'
FIXED = "L = [3]\nP = [10]"
SPAN = """[beam]
length = 6
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 6 }]
loads = [{ type = "distributed", from = 0, to = 6, value = 4 }]
"""


def stated(problem):
    return plain_text(given_values(problem.beam, problem.letters))


def test_values_go_together_and_words_stay_words():
    vary = f'{FIXED}\n{METALS}\nshape = ["IPE 200", "HEB 160"]'
    top = 'intro = "Of {=name}, as {=shape}."\ndeflection = false'
    text = cantilever(vary, top, beam='E = "modulus GPa"\nsection = "shape"')
    (check,) = check_template(read_template("t.toml", text), 4)
    assert {p.intro: round(float(p.beam.rigidity)) for p in check.problems} == {
        "Of steel, as IPE 200.": 2 * 1943,
        "Of cast iron, as IPE 200.": 1943,
        "Of steel, as HEB 160.": 2 * 2492,
        "Of cast iron, as HEB 160.": 2492,
    }
    assert check.combinations == 4


def test_an_author_names_points():
    problem = drawn_problem(cantilever(FIXED, beam='points = { B = 0, A = "L" }'))
    assert [plain_text(part.question(problem.letters))[:29] for part in problem.parts] == [
        "Find the reaction moment at B",
        "Find the deflection at A, in ",
    ]


def test_lengths_in_a_required_order_are_printed_as_positive():
    beam = SPAN.replace("6", '"L"').replace('to = "L"', 'to = "a"')
    ask = 'ask = [{ quantity = "deflection", at = "L/2" }]'
    problem = drawn_problem(f'symbols = ["a", "L"]\nrequire = ["a < L/2"]\n{ask}\n{beam}')
    dimensions = Axis(problem.beam, problem.letters).dimensions
    assert [plain_text(length) for length in dimensions] == ["a", "(L − 2a)/2", "L/2"]
    assert "a < L/2" in stated(problem)


def test_computed_and_symbolic_stiffnesses_print_as_a_book_would():
    computed = drawn_problem(cantilever(FIXED, beam='E = "12 GPa"\nI = "200*400^3/12 mm^4"'))
    assert "1.0667 × 10⁹ mm⁴" in stated(computed).replace("\u00a0", " ")
    stepped = 'EI = 5000\nsegments = [{ from = 0, to = 1, EI = "n*EI" }]'
    assert "nEI from A to B" in stated(drawn_problem(cantilever(FIXED, 'symbols = ["n"]', beam=stepped)))


def test_a_multiple_of_ei_is_not_said_to_equal_ei():
    problem = drawn_problem(cantilever(FIXED, beam='EI = "6*EI"'))
    assert stated(problem).count("The stiffness is 6EI.") == 1 and "EI = " not in stated(problem)


def test_a_solution_works_out_the_section_and_the_stress():
    section = 'E = "10 GPa"\nsection = { shape = "rectangle", b = "100 mm", h = "0.3 m" }'
    problem = drawn_problem(f'ask = [{{ quantity = "max_stress", unit = "MPa" }}]\n{SPAN}{section}')
    lines = [as_text(block).replace("\u00a0", " ") for block in solution_of(problem)]
    assert "I = bh³/12 = (100)(300)³/12 = 225 × 10⁶ mm⁴" in lines
    assert "σ_max = M c/I = (18 × 10⁶ N·mm)(150 mm)/(225 × 10⁶ mm⁴) = 12 MPa" in lines
    assert "(a) σ_max = 12 MPa" in lines


def test_a_largest_value_that_is_reached_both_ways_is_asked_as_a_size():
    size = '{ quantity = "slope", at = 0, size = true }'
    asks = '{ quantity = "max_shear" }, { quantity = "max_moment" }, ' + size
    problem = drawn_problem(f"ask = [{asks}]\n{SPAN}")
    assert [part.value for part in problem.parts] == [4 * 6 / 2, 4 * 36 / 8, 4 * 216 / 24]
    verdicts = [mark.verdict for mark in marks_for(problem, "-12", "-18", "-36")]
    assert verdicts == ["correct", "wrong_sign", "correct"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (cantilever(f"{FIXED}\n{METALS}", beam='EI = "2*name"'), "can only stand alone"),
        (cantilever(f"{FIXED}\nm = [{{ a = 1 }}, {{ b = 2 }}]"), "the same names"),
        (cantilever(f"{FIXED}\nm = [{{ L = 1 }}]"), "there twice"),
        (cantilever(FIXED, beam='EI = "inf"'), "rigid = true"),
        (cantilever(FIXED).replace('value = "P"', 'value = "3*x"'), "end_value"),
        (cantilever(FIXED, asks='{ quantity = "max_stress" }'), "needs the section"),
        (cantilever(FIXED, asks='{ quantity = "redundant", at = 0 }'), "no redundant"),
        (cantilever(FIXED, asks='{ quantity = "conjugate_reaction", at = 0 }'), "It has one at 3"),
        (cantilever(FIXED, asks='{ kind = "manual" }'), "say what the student is to do"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(GradekitError, match=cause):
        drawn_problem(text)


def test_a_pick_brings_only_values_unless_it_asks_for_a_kind():
    def kinds(lines):
        exams = (exam_from_text(f'seed = "{seed}"\n[[problems]]\n{lines}') for seed in range(25))
        return [exam.assignments[0].template.kinds for exam in exams]

    assert kinds('family = "gerber"') == kinds('tag = "section"') == [["value"]] * 25
    assert all("choice" in found for found in kinds('family = "gerber"\nkind = "Choice"'))
    with pytest.raises(GradekitError, match='There are some with kind = "design"'):
        kinds('family = "indeterminate"\ntag = "section"')


def test_stresses_and_redundants_follow_from_the_students_own_steps():
    asks = 'ask = [{ quantity = "max_moment" }, { quantity = "max_stress", unit = "MPa" }]'
    problem = drawn_problem(f'{asks}\n{SPAN}section = {{ shape = "rectangle", b = 0.1, h = 0.3 }}')
    assert marks_for(problem, "21", "14")[1].verdict == "carried_forward"
    steps = (
        f'{{ quantity = "{name}", at = 6 }}' for name in ("released_deflection", "flexibility", "redundant")
    )
    problem = drawn_problem(f"ask = [{', '.join(steps)}]\n{SPAN.replace('pin', 'fixed')}")
    # wL⁴/8, L³/3 and 3wL/8.
    assert [part.value for part in problem.parts] == [-648, 72, 9]
    assert marks_for(problem, "-720", "72", "10")[2].verdict == "carried_forward"


def in_symbols(ask, loads='{ type = "point", at = "L", value = "P" }', top=""):
    beam = f'length = "L"\nsupports = [{{ type = "fixed", at = 0 }}]\nloads = [{loads}]'
    return f'symbols = ["P", "L", "w"]\n{top}\nask = [{{ {ask} }}]\n[beam]\n{beam}'


RAMP = '{ type = "distributed", from = 0, to = "L", value = 0, end_value = "w" }'
ON_TWO_SUPPORTS = '"pin", at = 0 }, { type = "roller", at = "L" }'


@pytest.mark.parametrize(
    ("text", "right"),
    [
        (in_symbols('quantity = "deflection", at = "L", size = true'), "PL^3/(3EI)"),
        (in_symbols('quantity = "max_deflection", size = true'), "PL^3/(3EI)"),
        (
            in_symbols('quantity = "max_moment", size = true', RAMP.replace('"w"', '"-w"')).replace(
                '"fixed", at = 0 }', ON_TWO_SUPPORTS
            ),
            "wL^2/(9*sqrt(3))",
        ),
        (
            in_symbols('quantity = "max_moment_at"', RAMP)
            .replace('"fixed", at = 0 }', ON_TWO_SUPPORTS)
            .replace('= "L"', "= 3"),
            "1.732",
        ),
        # The conjugate beam is fixed at the tip, where its moment is the deflection.
        (cantilever(FIXED, asks='{ quantity = "conjugate_moment", at = 3 }'), "-90"),
    ],
    ids=range(5),
)
def test_a_size_a_place_or_a_step_of_the_method(text, right):
    problem = drawn_problem(text)
    assert marks_for(problem, right)[0].verdict == "correct"
    assert any(as_text(block).startswith("(a)") for block in solution_of(problem))


def test_words_for_a_side_and_a_stretch():
    asks = (
        '{ quantity = "shear", at = "L", side = "left", text = "Just {side} of {at}?" }, '
        '{ quantity = "max_moment", between = [1, "L"], text = "From {from} to {to}?" }'
    )
    assert [part.text for part in drawn_problem(cantilever(FIXED, asks=asks)).parts] == [
        "Just left of C?",
        "From B to C?",
    ]


def test_sections_give_ratios_of_stiffness_where_ei_is_a_symbol():
    bar = '{{ shape = "rectangle", b = 0.1, h = {} }}'.format
    stepped = f"section = {bar(0.2)}\nsegments = [{{ from = 0, to = 1, section = {bar(0.4)} }}]"
    # P(L³ - 2³)/3 over 8EI, and P2³/3 over EI.
    assert drawn_problem(cantilever(FIXED, beam=stepped)).parts[1].value * 24 == -(190 + 640)


LAYOUTS = "[layout]\n" + "\n".join(f"choice{n} = [true, false]" for n in range(9))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (cantilever(asks=""), "it asks nothing"),
        (f'{SPAN}[ask]\nquantity = "slope"', "double brackets"),
        (cantilever(asks='{ quantity = "slope" }'), '"at" is missing'),
        (cantilever(asks='{ quantity = "max_slope", at = 0 }'), 'takes between, not "at"'),
        (cantilever(asks='{ quantity = "max_slope", between = [0] }'), "needs two positions"),
        (cantilever(asks='{ quantity = "max_slope", between = [1, 1] }'), "two different positions"),
        (cantilever(asks='{ quantity = "slope", at = 1, weight = 0 }'), "weight: it must be more than 0"),
        (cantilever(asks='{ quantity = "moment", at = 1, unit = "kN*m/EI" }'), "not a multiple of 1/EI"),
        (
            cantilever(asks='{ quantity = "moment", at = 1, unit = "furlong" }'),
            "not a unit that gradekit knows",
        ),
        (cantilever(asks='{ quantity = "redundant", at = 1 }'), "no support gives a force at 1"),
        (cantilever(top='require = ["Q > 1"]'), '"Q" is not in .vary.'),
        (cantilever(top='require = ["L + 1"]'), "is not a comparison"),
        (cantilever(top='require = ["L = 3"]'), 'compare with "=="'),
        (cantilever(top='require = ["L > 2 P"]'), "left over"),
        (cantilever(top='symbols = ["P"]'), "in symbols too"),
        (cantilever(beam='EI = "PI*900"'), 'For π, write "pi"'),
        (cantilever(f'{FIXED}\n"2a" = [1]'), "a name is a letter"),
        (cantilever(f"{FIXED}\na = []"), "the list is empty"),
        (cantilever(f'{FIXED}\na = ["2*b"]'), '"b" is not defined above it'),
        (cantilever(f'{FIXED}\na = [1, "2 mm"]'), "Units go in .beam."),
        (cantilever("L = { from = 1, to = 2, step = 0 }"), '"step" must be more than 0'),
        (cantilever("L = { from = 1, to = 2, step = 1e-9 }"), "more than 1,000,000 values"),
        (cantilever("\n".join(f"a{n} = [1]" for n in range(51))), "more than 50 names"),
        (f"{cantilever()}[layout]\nwindy = [1, 2]", "must list words"),
        (f"{cantilever()}{LAYOUTS}", "Split it into several templates"),
        (
            cantilever().replace('"P" }', '"P", when = { wind = "gale" } }')
            + '[layout]\nwind = ["calm", "gales"]',
            'never "gale". Did you mean "gales"',
        ),
        (
            in_symbols(
                'quantity = "deflection", at = "L", size = true',
                f'{RAMP}, {{ type = "point", at = "L", value = "-P" }}',
            ),
            "its sign depends on the sizes",
        ),
    ],
    ids=lambda value: value if len(value) < 45 else "",
)
def test_a_template_that_is_mistyped(text, cause):
    with pytest.raises(GradekitError, match=cause):
        drawn_problem(text)


def test_difficulty_may_be_a_number():
    assert read_template("t.toml", cantilever(top="difficulty = 3")).difficulty == "hard"
