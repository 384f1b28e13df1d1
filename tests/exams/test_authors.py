"""What a template's author may write besides numbers, and what a pick by family brings."""

import pytest

from gradekit.documents.description import given_values
from gradekit.documents.figures.axis import Axis
from gradekit.documents.text import plain_text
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
