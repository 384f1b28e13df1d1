"""Design parts. The expected values are from the standard formulas, written out."""

import re
from dataclasses import replace
from math import pi, sqrt

import pytest

from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.template_check import check_template
from gradekit.pages.solutions import worked_problems
from gradekit.typeset import html
from gradekit.values.rational import ZERO
from tests.builders import drawn_problem, marks_for

WALL, SPAN = '[{ type = "fixed", at = 0 }]', '[{ type = "pin", at = 0 }, { type = "roller", at = 6 }]'
TIP, SPREAD = '{ type = "point", at = 3, value = 5 }', '{ type = "distributed", from = 0, to = 6, value = 4 }'
TIMBER = 'E = "10 GPa"\nsection = { shape = "rectangle", b = "100 mm", h = "h mm" }'
SAG = 'quantity = "max_deflection", limit = "10 mm"'
BOTH = f'{SAG}, also = [{{ quantity = "max_stress", limit = "4 MPa" }}]'


def template(name, condition, stiffness="", length=3, supports=WALL, loads=TIP, first="", vary=""):
    symbols = f'symbols = ["{name}"]' if name != "EI" else ""
    return (
        f'{symbols}\nask = [{first}{{ kind = "design", find = "{name}", {condition} }}]\n{vary}\n'
        f"[beam]\nlength = {length}\n{stiffness}\nsupports = {supports}\nloads = [{loads}]"
    )


def moving(condition, more=""):
    """A load of 30 kN at `a` on the span."""
    load = '{ type = "point", at = "a", value = 30 }'
    return template("a", condition + more, "EI = 9000", 6, SPAN, load)


def beside_a_uniform_load(condition, stiffness="EI = 9000", at=2):
    """An unknown load on the span, whose size moves the peak of each diagram."""
    return template(
        "P", condition, stiffness, 6, SPAN, f'{SPREAD}, {{ type = "point", at = {at}, value = "P" }}'
    )


def largest_sag(a, load=30, span=6, rigidity=9000):
    """Under a load at `a` from the nearer support."""
    return load * a * (span**2 - a**2) ** 1.5 / (9 * sqrt(3) * span * rigidity)


DEPTH = template("h", SAG, TIMBER)
DESIGNS = {
    "EI": (template("EI", SAG), 5 * 27 / 3 / 0.01, "kN*m^2"),
    "I": (template("I", SAG, 'E = "200 GPa"\nI = "I mm^4"'), 4500 / 200e6 * 1e12, "mm^4"),
    "depth": (DEPTH, (12 * 4500 / 10e6 / 0.1) ** (1 / 3) * 1000, "mm"),
    "stress governs": (template("h", BOTH, TIMBER), sqrt(6 * 15 / 4000 / 0.1) * 1000, "mm"),
    "stock size": (template("h", f"{SAG}, step = 25", TIMBER), 400, "mm"),
    "round bar": (
        template("d", SAG, 'E = "200 GPa"\nsection = { shape = "circle", d = "d mm" }'),
        (64 * 4500 / 200e6 / pi) ** 0.25 * 1000,
        "mm",
    ),
    "tube's wall": (
        template("t", SAG, 'E = "200 GPa"\nsection = { shape = "tube", d = "200 mm", t = "t mm" }'),
        (200 - (200**4 - 64 * 22.5e6 / pi) ** 0.25) / 2,
        "mm",
    ),
    "load": (
        template("P", SAG, "EI = 9000", loads='{ type = "point", at = 3, value = "P" }'),
        3 * 90 // 27,
        "kN",
    ),
    "length": (
        template("L", SAG, "EI = 9000", '"L"', loads='{ type = "point", at = "L", value = 5 }'),
        (0.01 * 3 * 9000 / 5) ** (1 / 3),
        "m",
    ),
    "prop force": (
        template(
            "P",
            'quantity = "deflection", at = 3, equals = 0',
            "",
            6,
            SPAN,
            f'{SPREAD}, {{ type = "point", at = 3, value = "-P" }}',
        ),
        5 * 4 * 6 / 8,
        "kN",
    ),
    "place": (moving('quantity = "reaction", at = 0, equals = 20'), 2, "m"),
    # M = 30a(6 - a)/6 = 40 at a = 2 and at a = 4.
    "place in a range": (moving('quantity = "max_moment", equals = 40', ", range = [0, 3]"), 2, "m"),
    # 5wL⁴/384 is 67.5, and L³/48 is 4.5.
    "peak at midspan": (
        beside_a_uniform_load('quantity = "max_deflection", limit = "15 mm"', at=3),
        15,
        "kN",
    ),
    # R = 12 + 2P/3, so M = 16 + 4P/3 under the load; and bh²/6 is 0.0015.
    "peak under the load": (beside_a_uniform_load('quantity = "max_moment", limit = 56'), 30, "kN"),
    "peak beside a jump": (beside_a_uniform_load('quantity = "max_shear", limit = 32'), 30, "kN"),
    "peak of stress": (
        beside_a_uniform_load('quantity = "max_stress", limit = "40 MPa"', TIMBER.replace("h mm", "300 mm")),
        33,
        "kN",
    ),
    # Past the load the shear is 4 - P/3 - 4(x - 2), and M peaks at (12 + P/3)²/8.
    "peak between points": (beside_a_uniform_load('quantity = "max_moment", equals = 21.125'), 3, "kN"),
    # The ends hog by 10, so M = wL²/8 - 10.
    "peak at an unlettered middle": (
        template(
            "w",
            'quantity = "max_moment", limit = 35',
            "",
            6,
            SPAN,
            SPREAD.replace("4", '"w"')
            + ', { type = "couple", at = 0, value = 10 }, { type = "couple", at = 6, value = -10 }',
        ),
        10,
        "kN/m",
    ),
    "ratio of stiffness": (
        template("n", SAG, 'EI = 3000\nsegments = [{ from = 0, to = 3, EI = "n*EI" }]'),
        45 / 3000 / 0.01,
        "",
    ),
}


@pytest.mark.parametrize(
    ("text", "safe", "unsafe"),
    [
        # The limit is just met at P = 3EI(0.01)/L³ = 10, at L = 3.78 and at h = 378.
        (template("P", f"{SAG}, step = 3", "EI = 9000", loads=TIP.replace("5", '"P"')), 9, 12),
        (template("P", f"{SAG}, step = 6", "EI = 9000", loads=TIP.replace("5", '"P"')), 6, 12),
        (template("P", f"{SAG}, step = 5", "EI = 9000", loads=TIP.replace("5", '"P"')), 10, 15),
        (template("L", f"{SAG}, step = 1", "EI = 9000", '"L"', loads=TIP.replace("3", '"L"')), 3, 4),
        (template("h", f"{SAG}, step = 50", TIMBER), 400, 350),
        (template("h", f"{SAG}, step = 120", TIMBER), 480, 360),
    ],
)
def test_a_step_rounds_to_the_safe_side_however_near_the_other_is(text, safe, unsafe):
    problem = drawn_problem(text)
    assert problem.parts[0].value == safe
    assert [marks_for(problem, str(size))[0].verdict for size in (safe, unsafe)] == [
        "correct",
        "known_mistake",
    ]


@pytest.mark.parametrize("name", DESIGNS)
def test_the_answer(name):
    text, value, unit = DESIGNS[name]
    problem = drawn_problem(text)
    (part,) = problem.parts
    assert (float(part.value), part.unit) == (pytest.approx(value, rel=1e-9), unit)
    assert marks_for(problem, f"{value:.4g}")[0].verdict == "correct"
    assert marks_for(problem, f"{value * 1.07:.4g}")[0].points < part.points
    assert "(a)" in html.blocks(worked_problems([problem]))


@pytest.mark.parametrize("name", ["load", "peak at midspan", "peak at an unlettered middle"])
def test_a_rational_answer_is_exact(name):
    assert drawn_problem(DESIGNS[name][0]).parts[0].exact == str(DESIGNS[name][1])


def test_the_place_of_a_load_is_found_although_the_peak_moves_with_it():
    text = moving(f'quantity = "max_deflection", limit = {largest_sag(1.5)}', ", range = [0, 3]")
    assert float(drawn_problem(text).parts[0].value) == pytest.approx(1.5, rel=1e-9)


def in_symbols(text, *others):
    return text.replace("symbols = [", f"symbols = [{''.join(f'{name!r}, ' for name in others)}")


ARM = '{ type = "distributed", from = 0, to = "L", value = "w" }, { type = "point", at = "L", value = "P" }'
# The wall's moment is wL²/2 + PL.
ARM_LOAD = in_symbols(
    template("P", 'quantity = "max_moment", limit = "2*w*L^2"', "", '"L"', loads=ARM), "w", "L"
)
QUARTER = largest_sag(0.25, 1, 1, 1)
SPAN_OF_L = in_symbols(
    template(
        "a",
        f'quantity = "max_deflection", limit = "{QUARTER:.12f}*P*L^3/EI", range = [0, "L/2"]',
        "",
        '"L"',
        SPAN.replace("6", '"L"'),
        '{ type = "point", at = "a", value = "P" }',
    ),
    "P",
    "L",
    "EI",
)


@pytest.mark.parametrize(
    ("text", "right", "wrong"),
    [(ARM_LOAD, "3wL/2", "5wL/2"), (SPAN_OF_L, "L/4", "L/3")],
    ids=["load", "place"],
)
def test_an_answer_in_symbols(text, right, wrong):
    problem = drawn_problem(text)
    assert [marks_for(problem, typed)[0].verdict for typed in (right, wrong)] == ["correct", "wrong"]
    assert "(a)" in html.blocks(worked_problems([problem]))


def test_a_formula_follows_from_nothing_earlier():
    problem = drawn_problem(ARM_LOAD.replace("ask = [", 'ask = [{ quantity = "reaction", at = 0 }, '))
    assert [mark.verdict for mark in marks_for(problem, "P + 3.7wL", "7wL")] == ["wrong", "wrong"]


@pytest.mark.parametrize(
    ("name", "typed", "verdict"),
    [
        ("stock size", "378", "rounded"),
        ("stock size", "375", "rounded"),
        ("ratio of stiffness", "1.5 mm", "review"),
    ],
)
def test_an_answer_that_is_not_quite_what_was_asked(name, typed, verdict):
    assert marks_for(drawn_problem(DESIGNS[name][0]), typed)[0].verdict == verdict


def choosing(*shapes, first="", stiffness='E = "200 GPa"\nI = "I mm^4"'):
    return template("I", f"{SAG}, shapes = {list(shapes)}", stiffness, first=first)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (moving('quantity = "max_moment", equals = 40'), "more than one value of a"),
        (moving('quantity = "max_moment", equals = 50'), "no value of a"),
        (template("h", f"{SAG}, range = [50, 100]", TIMBER), "no value of h in its range"),
        (template("q", SAG, "EI = 9000"), "does not depend on q"),
        (template("h", 'quantity = "max_deflection"', TIMBER), 'either a "limit"'),
        (template("h", 'quantity = "max_deflection", limit = "10 kN"', TIMBER), "kN"),
        (template("h", 'quantity = "max_deflection", limit = "-1 mm"', TIMBER), "a limit is a size"),
        (
            template("h", 'quantity = "max_deflection_at", limit = 2', TIMBER),
            "cannot go by max_deflection_at",
        ),
        (template("h", BOTH.replace("limit", "equals", 1), TIMBER), 'cannot go with "equals"'),
        (template("h", f"{SAG}, range = [50]", TIMBER), '"range" needs two values'),
        (template("h", f"{SAG}, step = 0", TIMBER), '"step" must be more than 0'),
        (DEPTH.replace('find = "h"', 'find = "2*h"'), '"find" must name one'),
        (ARM_LOAD.replace("limit =", "step = 5, limit ="), "is a formula, so it cannot"),
        (
            ARM_LOAD.replace('L^2"', 'L^2", also = [{ quantity = "max_shear", limit = "2.5*w*H" }]').replace(
                "'w',", "'w', 'H',"
            ),
            "which limit governs depends",
        ),
        (moving('quantity = "moment", at = 3, equals = 20'), "more than one value of a"),
        (choosing("IPE 200"), "two or more"),
        (choosing("IPE 100", "IPE 120"), "none of the shapes"),
        (
            choosing(
                "IPE 200",
                "IPE 300",
                stiffness='E = "200 GPa"\nI = "I"\nsegments = [{ from = 0, to = 1, EI = "2*EI" }]',
            ),
            "no other symbol, segment",
        ),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(GradekitError, match=cause):
        drawn_problem(text)


def test_draws_with_no_solution_are_rejected_and_counted():
    # The moment is at most 45, so 50 and 60 cannot be reached.
    text = (
        moving('quantity = "max_moment", equals = "M"', ", range = [0, 3]") + "\n[vary]\nM = [25, 40, 50, 60]"
    )
    (check,) = check_template(read_template("t.toml", text), 4)
    assert check.rejections == {"ask 1: no value of a in its range meets the condition.": 2}
    assert {float(problem.parts[0].value) for problem in check.problems} == {1, 2}


AT_LEAST = [
    *("h ≥ 378 mm", "h>=378", "h > 378", "≥378", r"h \geq 378", "h &ge; 378", "378 mm ≤ h", "h_min = 378"),
    *("at least 378", "h must be at least 378 mm", "378 mm or more", "378 mm (minimum)", "min. 378"),
    *("mindestens 378 mm", "au moins 378", "como mínimo 378", "pelo menos 378", "no less than 378"),
]
AT_MOST = [
    *("h ≤ 378", "h<=378", "h < 378 mm", "<378", r"h \le 378", "378 ≥ h", "0 < h ≤ 378", "h =< 378"),
    *("at most 378", "378 or less", "up to 378 mm", "höchstens: 378", "378 max", "no more than 378"),
]


@pytest.mark.parametrize(
    ("typed", "verdict"),
    [
        *((typed, "correct") for typed in AT_LEAST),
        *((typed, "review") for typed in (*AT_MOST, "378 ≤ h ≤ 400", "h ≠ 378", "378 mm down")),
        ("h ≥ 500", "wrong"),
        ("so -> h = 378", "correct"),
        ("h = 0.378 m", "correct"),
        ("380", "correct"),
        ("0.378", "wrong_unit"),
        ("378 kN", "wrong_unit"),
        ("500", "wrong"),
    ],
)
def test_typed_depths(typed, verdict):
    assert marks_for(drawn_problem(DEPTH), typed)[0].verdict == verdict


def test_an_inequality_must_be_on_the_safe_side():
    # The tip drops by 27P/(3 · 3402), which is 1 m for P = 378.
    load = '{ type = "point", at = 3, value = "P" }'
    largest, equal = (
        drawn_problem("deflection = false\n" + template("P", condition, "EI = 3402", loads=load))
        for condition in (
            'quantity = "max_deflection", limit = 1',
            'quantity = "shear", at = 1, equals = 378',
        )
    )
    for spellings, verdict in ((AT_MOST, "correct"), (AT_LEAST[:7], "review")):
        for typed in (re.sub(r"\bh\b", "P", each).replace("mm", "kN") for each in spellings):
            assert [marks_for(p, typed)[0].verdict for p in (largest, equal)] == [verdict, "review"], typed


@pytest.mark.parametrize(
    ("load", "equals", "right", "wrong", "senseless"),
    [
        ('type = "point", at = 3, value = "P"', -36, "12 kN down", "12 kN up", "12 clockwise"),
        ('type = "point", at = 3, value = "-P"', 36, "12 ↑", "12 nach unten", "12 sagging"),
        ('type = "distributed", from = 0, to = 3, value = "2*P"', -108, "12 ↓", "12 ↑", "12 cw"),
        ('type = "couple", at = 3, value = "P"', 12, "12 ccw", "12 clockwise", "12 down"),
        ('type = "couple", at = 3, value = "-P"', -12, "12 kNm ↻", "12 ↺", "12 up"),
        ('type = "point", at = 3, value = "P"', -36, "12 (down positive)", "12 (up positive)", "-12 down"),
    ],
)
def test_an_unknown_load_points_the_way_that_it_is_drawn(load, equals, right, wrong, senseless):
    condition = f'quantity = "moment", at = 0, equals = {equals}'
    problem = drawn_problem(template("P", condition, loads=f"{{ {load} }}"))
    verdicts = [marks_for(problem, typed)[0].verdict for typed in (right, wrong, senseless)]
    assert verdicts == ["correct", "wrong_sign", "review"]


def test_the_governing_limit_is_shown_and_the_other_is_named():
    problem = drawn_problem(template("h", BOTH, TIMBER))
    blocks = problem.parts[0].conclusion(problem.beam, problem.letters)
    said = [plain_text(block.text) for block in blocks if hasattr(block, "text")]
    assert "The limit on the largest bending stress governs." in said
    assert marks_for(problem, "378")[0].mistake == "other limit governs"


def test_a_design_follows_from_the_students_moment():
    first = '{ quantity = "max_moment" }, '
    problem = drawn_problem(template("h", 'quantity = "max_stress", limit = "4 MPa"', TIMBER, first=first))
    assert (
        marks_for(problem, "-18", f"{sqrt(6 * 18 / 4000 / 0.1) * 1000:.4g}")[1].verdict == "carried_forward"
    )


@pytest.mark.parametrize(
    ("typed", "verdict", "mistake"),
    [
        ("IPE 220", "correct", ""),
        ("use an ipe220", "correct", ""),
        ("HE 160 B", "known_mistake", "not the lightest"),
        ("IPE 200", "known_mistake", "limit not met"),
        ("IPE 200 or IPE 220", "review", ""),
        ("Gewählt: IPE 220 (I = 2772 cm⁴)", "correct", ""),
        *(
            (typed, "review", "")
            for typed in ("kein IPE 220", "IPE 220 is too weak", "< IPE 220", "IPE 220?")
        ),
    ],
)
def test_the_lightest_shape(typed, verdict, mistake):
    # It needs 2250 cm⁴. IPE 200 has 1943; IPE 220 has 2772 at 26.2 kg/m; HEB 160 has 2492 at 42.6 kg/m.
    shapes = f'{SAG}, shapes = ["IPE 200", "HEB 160", "IPE 220", "IPE 300"]'
    (mark,) = marks_for(drawn_problem(template("I", shapes, 'E = "200 GPa"\nI = "I"')), typed)
    assert (mark.verdict, mark.mistake) == (verdict, mistake)


def test_a_shape_follows_from_the_students_own_least_inertia():
    least = f'{{ kind = "design", find = "I", {SAG} }}, '
    problem = drawn_problem(choosing("IPE 180", "IPE 200", "IPE 220", "IPE 300", first=least))
    # IPE 180 has 1317 cm⁴, and IPE 200 has 1943.
    verdicts = [marks_for(problem, "17e6", shape)[1].verdict for shape in ("IPE 200", "IPE 180", "IPE 220")]
    assert verdicts == ["carried_forward", "known_mistake", "correct"]


def test_a_trial_place_for_a_load_is_worked():
    text = moving(f'quantity = "max_deflection", limit = {largest_sag(1.5)}', ", range = [0, 3]")
    assert "A trial with" in html.blocks(worked_problems([drawn_problem(text)]))


def test_a_right_size_is_correct_in_a_part_that_is_worth_nothing():
    """5wL^4/384EI = 10 mm needs I = 6.75e8 mm^4, so h = 432.7 mm, and the next 5 mm is within 1% of that."""
    problem = drawn_problem(template("h", f"{SAG}, step = 5", TIMBER, 6, SPAN, SPREAD))
    unscored = replace(problem, parts=(replace(problem.parts[0], points=ZERO),))
    assert [marks_for(unscored, typed)[0].verdict for typed in ("435", "432.7")] == ["correct", "rounded"]
