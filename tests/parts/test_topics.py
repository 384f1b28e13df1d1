"""Marking the further topics: their slips, what is carried forward, their signs, and what is refused."""

from math import sqrt

import pytest

from gradekit.documents.blocks import BoxedAnswer
from gradekit.errors import GradekitError
from gradekit.exams.assignments import Assignment
from gradekit.exams.templates.library import matching
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.instances import instance_of
from gradekit.language.signs import Signs
from gradekit.methods.solutions import solution_of
from tests.builders import drawn_problem, marks_for

# Two spans between walls. The fixed-end moments are -90 and -150, and then -72 twice.
WALLS = """
[beam]
length = 14
supports = [{ type = "fixed", at = 0 }, { type = "roller", at = 8 }, { type = "fixed", at = 14 }]
loads = [{ type = "point", at = 5, value = 128 }, { type = "distributed", from = 8, to = 14, value = 24 }]
"""
OVERHANG = """
[beam]
length = 8
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 6 }]
loads = [{ type = "distributed", from = 0, to = 6, value = 10 }, { type = "point", at = 8, value = 15 }]
"""
# Its centroid is 3.75 in up, and I = 86.0625 in^4. It sags under 50 kip in.
TEE = """
[beam]
units = "kip-in"
length = 10
section = { shape = "tee", b = 9, h = 6, tf = 1.5, tw = 3 }
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "couple", at = 10, value = 50 }]
"""
MOVING = """
[beam]
length = 12
supports = [{ type = "roller", at = 4 }, { type = "pin", at = 12 }]
moving = { axles = [25, 40], spacings = [1], reversible = true, uniform = 20 }
"""
HEATED = """
deflection = false
[beam]
length = 4
EI = 8000
supports = [{ type = "pin", at = 0, rotational_stiffness = 5000 }]
loads = [
  { type = "point", at = 4, value = 6 },
  { type = "temperature", value = -20, depth = 0.25, alpha = 1e-5 },
]
"""
FEM = 'quantity = "fixed_end_moment", at = 8, side = "left"'
FACTOR = 'quantity = "distribution_factor", at = 8, side = "left"'
MOMENT, TIP = 'quantity = "moment", at = 8', 'quantity = "deflection", at = 4'
LIVE, ORDINATE = (
    'quantity = "moment", at = 6, moving = "max"',
    'quantity = "moment", at = 6, unit_load_at = 6',
)
CENTROID, INERTIA, TENSION = (
    f'quantity = "{name}"' for name in ("centroid", "inertia", "max_tensile_stress")
)
CONTRAFLEXURE = 'quantity = "contraflexure_at"'


def text_of(beam, *asks, method=""):
    head = f'method = "{method}"\n' * bool(method)
    return f"{head}ask = [{', '.join(f'{{ {ask} }}' for ask in asks)}]\n{beam}"


@pytest.mark.parametrize(
    ("beam", "ask", "typed", "slip"),
    [
        (WALLS, FEM, -90, "other end's formula"),
        (WALLS, FACTOR, 4 / 7, "other span's factor"),
        # The joint is out of balance by 78, and the left span takes 3/7 of that.
        (WALLS, MOMENT, -150 - 78 * 3 / 7, "unbalanced moment not reversed"),
        (WALLS, 'quantity = "moment", at = 0', -90, "carry-over left out"),
        (WALLS, MOMENT, 150 - (150 + 72) * 3 / 7, "fixed-end moments of one sign"),
        (MOVING, LIVE, 25 * 1.5 + 40 * 1.25 + 20 * 6, "train not reversed"),
        (MOVING, LIVE, 91.25 + 20 * (6 - 6), "load left out"),
        (MOVING, 'quantity = "shear", at = 6, unit_load_at = 5', 7 / 8, "unit load left out"),
        (TEE, CENTROID, 2.25, "centroid from the top"),
        (TEE, INERTIA, 3 * 4.5**3 / 12 + 9 * 1.5**3 / 12, "parallel-axis terms left out"),
        (TEE, TENSION, 50 * 2.25 / 86.0625, "tension and compression swapped"),
        # The left reaction is 25, so the shear is nought at 2.5.
        (OVERHANG, CONTRAFLEXURE, 2.5, "zero shear for zero moment"),
        # Bending gives PL³/3EI = 0.016, the spring PL²/k = 0.0192, and the heat κL²/2 = 0.0064.
        (HEATED, TIP, -0.016 - 0.0192 + 0.0064, "warm face mistaken"),
        (HEATED, TIP, -0.016 - 0.0064, "spring taken as rigid"),
    ],
)
def test_a_slip_is_named(beam, ask, typed, slip):
    problem = drawn_problem(text_of(beam, ask, method="moment-distribution" * (beam is WALLS)))
    (mark,) = marks_for(problem, f"{typed:.5g}")
    assert (mark.verdict, slip in mark.slip) == ("known_mistake", True), mark


@pytest.mark.parametrize(
    ("beam", "asks", "typed"),
    [
        (WALLS, [FEM, MOMENT], [-170, -170 + (170 - 72) * 3 / 7]),
        (WALLS, [FACTOR, MOMENT], [0.35, -150 + 78 * 0.35]),
        (WALLS, [FACTOR, FACTOR.replace("left", "right")], [0.35, 0.65]),
        (WALLS, ['quantity = "slope", at = 8', 'quantity = "end_moment", at = 0'], [90, -90 - 90 * 2 / 8]),
        (MOVING, [ORDINATE, LIVE], [1.8, 211.25 * 1.2]),
        (TEE, [CENTROID, INERTIA], [3.4, 86.0625 + 27 * 0.35**2]),
        (TEE, [CENTROID, INERTIA, TENSION], [3.4, 95, 50 * 3.4 / 95]),
        # At the axis Q = 3(3.75²)/2, and the web is 3 wide.
        (
            TEE.replace('"couple"', '"point"'),
            [INERTIA, 'quantity = "max_shear_stress"'],
            [95, 50 * 3.75**2 / 2 / 95],
        ),
        (OVERHANG, ['quantity = "reaction", at = 0', CONTRAFLEXURE], [22, 2 * 22 / 10]),
    ],
)
def test_an_earlier_error_is_carried_forward(beam, asks, typed):
    marks = marks_for(drawn_problem(text_of(beam, *asks)), *(f"{value:.5g}" for value in typed))
    assert (marks[0].verdict != "correct", marks[-1].verdict) == (True, "carried_forward"), marks


@pytest.mark.parametrize(
    ("way", "left", "right"),
    [("sagging", -90, -150), ("clockwise", -90, 150), ("counterclockwise", 90, -150)],
)
def test_end_moments_take_the_exams_signs(way, left, right):
    asks = (
        'quantity = "fixed_end_moment", at = 0',
        FEM,
        'quantity = "end_moment", at = 8, side = "left"',
        MOMENT,
    )
    template = read_template("t.toml", text_of(WALLS, *asks))
    instance = instance_of(template, {}, {}, False)
    assignment = Assignment(template, signs=Signs(end_moments=way))
    problem = assignment.problem(instance.placeholders(template, {}, False), instance.parts)
    final = 816 / 7
    assert [float(part.value) for part in problem.parts] == pytest.approx(
        [left, right, final * right / 150, -final]
    )
    words = "90 hogging", "150 hogging" if way == "sagging" else "150 cw"
    assert [mark.verdict for mark in marks_for(problem, *words, str(-final * right / 150))][:3] == [
        "correct",
        "correct",
        "wrong_sign",
    ]


def test_a_point_of_contraflexure_in_symbols_is_exact():
    beam = """symbols = ["L", "w"]
    [beam]
    length = "L"
    supports = [{ type = "fixed", at = 0 }, { type = "fixed", at = "L" }]
    loads = [{ type = "distributed", from = 0, to = "L", value = "w" }]"""
    problem = drawn_problem(text_of(beam, CONTRAFLEXURE, f'{CONTRAFLEXURE}, between = ["L/2", "L"]'))
    marks = marks_for(
        problem, "L*(3 - sqrt(3))/6", f"{0.5 + sqrt(3) / 6:.6f}L", grading={"tolerance": "0.01%"}
    )
    assert [mark.verdict for mark in marks] == ["correct"] * 2


@pytest.mark.parametrize(
    ("beam", "ask", "cause"),
    [
        (WALLS, 'quantity = "fixed_end_moment", at = 8', "two spans meet at 8"),
        (WALLS, 'quantity = "distribution_factor", at = 5', "there is no support at 5"),
        (WALLS, CENTROID, "the beam has no section"),
        (WALLS, f'{MOMENT}, moving = "max"', "the beam has no moving load"),
        (WALLS, f'{MOMENT}, pinned_ends = "reduced"', "goes with fixed_end_moment"),
        (OVERHANG, 'quantity = "redundant_moment", at = 6', "statics alone gives the bending moment at 6"),
        (
            OVERHANG,
            'quantity = "fixed_end_moment", at = 6, side = "right"',
            "no span between two supports lies right",
        ),
        (TEE, CONTRAFLEXURE, "does not change sign"),
        (MOVING, 'quantity = "shear", at = 6, unit_load_at = 6', "unit_load_side"),
        (HEATED.replace("value = -20", 'value = "-36 °F"'), TIP, "has temperatures in °C"),
        (MOVING, 'quantity = "max_moment"', "has only a moving load"),
        (HEATED.replace("EI = 8000", ""), TIP, "depends on its stiffness"),
        (HEATED, 'kind = "choice", of = "conjugate_beam"', "which the options do not show"),
        (HEATED.replace('"pin"', '"fixed"'), TIP, 'has no "rotational_stiffness"'),
    ],
)
def test_a_question_that_makes_no_sense_is_refused(beam, ask, cause):
    with pytest.raises(GradekitError, match=cause):
        drawn_problem(text_of(beam, ask))


def test_degrees_may_be_written_after_a_temperature_and_its_alpha():
    written = HEATED.replace("value = -20", 'value = "-20 °C"').replace("alpha = 1e-5", 'alpha = "1e-5 /K"')
    assert float(drawn_problem(text_of(written, TIP)).parts[0].value) == pytest.approx(-0.0416)


def test_a_family_brings_a_further_topic_only_by_its_tag():
    assert not [each.name for each in matching("gerber") if "moving" in each.beam]
    assert [each.name for each in matching("gerber", tags=["moving_loads"])] == ["gerber/moving_lorry"]


@pytest.mark.parametrize(
    ("ask", "typed", "verdict"),
    [
        (TENSION, "2.179 ksi (T)", "correct"),
        ('quantity = "max_compressive_stress"', "1.307 C", "correct"),
        ('quantity = "max_compressive_stress"', "-1.307 ksi compression", "correct"),
        (TENSION, "2.179 ksi clockwise", "review"),
    ],
)
def test_a_stress_may_say_whether_it_pulls_or_pushes(ask, typed, verdict):
    assert marks_for(drawn_problem(text_of(TEE, ask)), typed)[0].verdict == verdict


@pytest.mark.parametrize("quantity", ["shear", "slope", "moment"])
def test_a_mirrored_beam_asks_for_the_same_extreme(quantity):
    template = read_template("t.toml", text_of(MOVING, f'quantity = "{quantity}", at = 6, moving = "max"'))
    plain, mirrored = (instance_of(template, {}, {}, each).parts[0].value for each in (False, True))
    assert abs(plain) == abs(mirrored) > 0


@pytest.mark.parametrize(
    ("beam", "ask", "typed"),
    [
        # The bottom is 3.75 in from the axis, and the top 2.25 in.
        (TEE.replace("value = 50", 'value = "u"'), f"{TENSION}, limit = 3", f"{3 * 86.0625 / 3.75} kip*in"),
        (TEE.replace("value = 50", 'value = "-u"'), f"{TENSION}, limit = 3", f"{3 * 86.0625 / 2.25} kip*in"),
        # Bending and heat give 0.0224, and the spring 96/k.
        (HEATED.replace("= 5000", '= "u"'), f"{TIP}, limit = 0.032", "10000 kN*m/rad"),
        # The load gives 0.0352, and each degree lifts the tip by 0.00032.
        (HEATED.replace("-20", '"u"'), f"{TIP}, equals = 0", "110"),
    ],
)
def test_a_design_can_use_the_further_topics(beam, ask, typed):
    problem = drawn_problem('symbols = ["u"]\n' + text_of(beam, f'kind = "design", find = "u", {ask}'))
    assert marks_for(problem, typed, grading={"tolerance": "0.01%"})[0].verdict == "correct"
    assert [block.label for block in solution_of(problem) if isinstance(block, BoxedAnswer)] == ["(a)"]
