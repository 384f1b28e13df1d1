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
from tests.methods.reading import lines_of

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


SPAN = """
[beam]
length = 12
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 12 }]
moving = { axles = [25, 40], spacings = [1] }
"""
# The overhang gives 20, and both fixed-end moments are 64.
PROPPED = """
[beam]
length = 10
supports = [{ type = "fixed", at = 0 }, { type = "roller", at = 8 }]
loads = [{ type = "distributed", from = 0, to = 8, value = 12 }, { type = "point", at = 10, value = 10 }]
"""
PINNED = WALLS.replace('"fixed", at = 14', '"roller", at = 14')
# 6EIΔ/L² is 9.375 in the left span, and 16.667 in the right.
SETTLED = "deflection = false" + WALLS.replace("at = 8 }", "at = 8, settlement = 0.01 }") + "EI = 10000"
# The centroid is 0.7 up, and I = 1/30. The beam sags by 31.25 and hogs by 30.
STACKED = (
    OVERHANG + 'section = { shape = "built_up", rectangles = [{ b = 0.2, h = 0.8 }, { b = 1.2, h = 0.2 }] }'
)
FROM_BEHIND = OVERHANG.replace("at = 8", "at = 0").replace("from = 0, to = 6", "from = 2, to = 8")
FROM_BEHIND = FROM_BEHIND.replace('"pin", at = 0', '"pin", at = 8').replace("at = 6", "at = 2")
AT_FOUR = 'quantity = "moment", at = 4, moving = "max"'
SLIPS = [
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
    (WALLS, FACTOR, 0.5, "shared equally"),
    (PINNED, f'{FACTOR}, pinned_ends = "reduced"', 3 / 7, "pinned end taken as fixed"),
    (PINNED, FEM.replace("left", "right"), -24 * 36 / 8, "fixed end taken as pinned"),
    (PINNED, MOMENT, -150 + (150 - 108) * 3 / 7, "pinned end taken as fixed"),
    (WALLS, MOMENT, -90 + (90 - 72) * 3 / 7, "centroid from the middle support"),
    (PROPPED, 'quantity = "moment", at = 0', -96, "overhang's moment left out"),
    (PROPPED, 'quantity = "moment", at = 0', -64 - 44 * 0.2 / 2, "overhang given stiffness"),
    (SETTLED, MOMENT, -159.375 + (159.375 - 88.667) * 3 / 7, "settlement reversed"),
    (SETTLED, MOMENT, -140.625 + (140.625 - 72) * 3 / 7, "settlement in one span only"),
    (MOVING, 'quantity = "shear", at = 6, unit_load_at = 9', -0.25, "diagram for the line"),
    (MOVING, 'quantity = "reaction", at = 4, moving = "max"', 40 + 25 * 7 / 8 + 80, "overhang left out"),
    (MOVING, LIVE.replace("moment", "shear"), 40 * 0.75 + 25 * 0.625 + 20 * 3, "load over both signs"),
    (MOVING, LIVE, -296.25, "other extreme"),
    (SPAN, AT_FOUR, 40 * 8 / 3 + 25 * 7 / 3, "train reversed"),
    (SPAN, AT_FOUR, 40 * 8 / 3 + 25 * 2, "axles misplaced"),
    (SPAN, 'quantity = "reaction", at = 0, moving = "max"', 40 + 25 * 13 / 12, "axle off the beam"),
    (SPAN.replace("[1]", "[4]"), 'quantity = "max_moment", moving = "max"', 40 * 3 + 25, "peak at midspan"),
    (
        SPAN.replace("axles = [25, 40], spacings = [1]", "uniform = 10, patch_length = 3"),
        AT_FOUR,
        160,
        "patch too long",
    ),
    (TEE, INERTIA, 27 * 1.5**2, "rectangles' own I left out"),
    (STACKED, CENTROID, 0.5, "axis at half the depth"),
    (STACKED, CENTROID, (0.4 + 0.9) / 2, "centroids averaged"),
    (STACKED, TENSION, 30 * 0.3 * 30, "one moment checked"),
    (WALLS, CONTRAFLEXURE, (640 - 106.714) / (128 - 46.768), "another point of contraflexure"),
    (FROM_BEHIND, CONTRAFLEXURE, 1, "x from a support"),
    (HEATED, TIP, -0.016 - 0.0192, "temperature left out"),
    (HEATED, TIP, -0.016 - 0.0192 - 0.0128, "half the depth used"),
    (HEATED, TIP, -0.016 - 0.0192 - 0.0032, "half the temperature used"),
    (HEATED, TIP, -0.016 + 0.0192 - 0.0064, "spring turned the wrong way"),
]


@pytest.mark.parametrize(("beam", "ask", "typed", "slip"), SLIPS)
def test_a_slip_is_named(beam, ask, typed, slip):
    problem = drawn_problem(
        text_of(beam, ask, method="moment-distribution" * (beam in (WALLS, PINNED, PROPPED, SETTLED)))
    )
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
        (TENSION, "4.4 ksi (T)", "wrong"),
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


@pytest.mark.parametrize(
    "moving", ["axles = [25]", "uniform = 20", "axles = [25], uniform = 20"], ids=["axle", "uniform", "both"]
)
def test_a_solution_says_how_only_its_own_kinds_of_moving_load_count(moving):
    beam = SPAN.replace("axles = [25, 40], spacings = [1]", moving)
    page = " ".join(lines_of(solution_of(drawn_problem(text_of(beam, AT_FOUR)))))
    assert ("ordinate under it" in page, "area under it" in page) == ("axles" in moving, "uniform" in moving)


def test_a_slopes_ordinate_is_in_radians_for_each_unit_of_load():
    ask = 'quantity = "slope", at = 0, unit_load_at = 4'
    assert drawn_problem(text_of(f"{OVERHANG}EI = 80000", ask)).parts[0].unit == "rad/kN"
