from fractions import Fraction
from itertools import permutations

import pytest

from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError
from gradekit.exams.issuing import issue
from gradekit.mistakes.catalogue import wrong_answers
from tests.exams.samples import MINE, cantilever, first_problems, students
from tests.support import said

TIP_ONLY = '{ quantity = "deflection", at = "L" }'


def beam(vary, asks, loads, supports="0, 10", length=10):
    held = ", ".join(f'{{ type = "roller", at = {x} }}' for x in supports.split(","))
    return (
        f"ask = [{asks}]\n[vary]\n{vary}\n[beam]\nlength = {length}\nsupports = [{held}]\nloads = [{loads}]"
    )


def point(at, value):
    return f'{{ type = "point", at = "{at}", value = "{value}" }}'


@pytest.fixture
def drawn(exam_of):
    """The different beams that a class gets from a template, and the warnings other than of sharing."""

    def draw(template, rules=""):
        key, warnings = issue(exam_of(MINE + rules, mine=template), copies=12)
        return {p.beam for p in first_problems(key)}, [
            text for text in map(str, warnings) if "share" not in text
        ]

    return draw


def copiers(key, tolerance, size=lambda value: value):
    """Those whose answers pass on another sheet, or the other way round, by trying every pair."""
    answers = [[size(part.value) for part in sheet.parts] for sheet in key.sheets]
    return {
        place
        for (i, mine), (j, theirs) in permutations(enumerate(answers), 2)
        if all(abs(a - b) <= tolerance * abs(b) for a, b in zip(mine, theirs, strict=True))
        for place in (i, j)
    }


def test_in_a_class_of_300_nobody_can_copy(exam_of):
    key, warnings = issue(exam_of(MINE.replace("mine.toml", "cantilever/tip_load")), students(300))
    assert not warnings
    assert not copiers(key, Fraction(2, 100), abs)


@pytest.mark.parametrize(
    ("rules", "percent", "size"),
    [
        ("", 1, lambda value: value),
        ('tolerance = "5%"\nsign = "ignored"', 5, abs),
        ('bands = [{ tolerance = "4%", credit = 1 }]\ncredit.wrong_sign = 1', 4, abs),
    ],
)
def test_a_small_pool_says_how_many_share_under_the_exams_rules(exam_of, rules, percent, size):
    template = cantilever(
        "L = [2]\nP = { from = 10, to = 60 }", "mirror = true", '{ quantity = "slope", at = "L" }'
    )
    key, (warning,) = issue(exam_of(f"{MINE}[grading]\n{rules}", mine=template), copies=110)
    assert f": {len(copiers(key, Fraction(percent, 100), size))} of 110 students share" in str(warning)


def test_a_pool_just_large_enough_is_used_in_full(exam_of):
    template = cantilever("L = [2, 3, 4, 5]\nP = { from = 10, to = 34 }")
    key, warnings = issue(exam_of(MINE, mine=template), copies=100)
    assert (len({problem.beam for problem in first_problems(key)}), warnings) == (100, ())


def test_a_dropped_part_tells_no_sheets_apart(exam_of):
    asks = '{ quantity = "reaction", at = 0 }, ' + TIP_ONLY
    exam = exam_of(MINE + '[grading]\ndrop = ["1b"]', mine=cantilever("L = [2, 3]\nP = [10]", asks=asks))
    assert "2 of 2 students share" in said(issue(exam, copies=2).warnings)[0]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ('"P > 0", "L > 100"', 'require "L > 100" held in none'),
        ('"L > 5", "L < 5"', 'together in none.*"L > 5" fails'),
    ],
)
def test_an_impossible_requirement_is_named(drawn, lines, words):
    with pytest.raises(GradekitError, match=rf"problem 1 \(mine.toml\): .*{words}"):
        drawn(cantilever("L = { from = 1, to = 9 }\nP = { from = 1, to = 99999 }", f"require = [{lines}]"))


def test_a_rare_requirement_is_met(drawn):
    vary = "L = { from = 1, to = 50 }\nP = { from = 1, to = 999 }"
    beams, _ = drawn(cantilever(vary, 'require = ["P == 7*L"]'))
    assert len(beams) == 12
    assert all(b.loads[0].value == 7 * b.length for b in beams)


def test_draws_that_make_no_beam_are_skipped_aloud_or_refused(drawn):
    ask = '{ quantity = "reaction", at = 0 }'
    beams, (warning,) = drawn(beam("a = [3, 12]", ask, point("a", 10)))
    assert [b.loads[0].at for b in beams] == [3]
    assert "12 is off the beam" in warning
    with pytest.raises(GradekitError, match=r"load 1: 12 is off the beam"):
        drawn(beam("a = [12]", ask, point("a", 10)))


def test_givens_are_round(drawn):
    beams, _ = drawn(cantilever('L = [3, "10/3", 2.125, 12.25]\nP = [10]'))
    assert {float(b.length) for b in beams} == {3, 12.25}


@pytest.mark.parametrize(
    ("top", "loads"),
    [
        ("", {2, 30}),
        ("deflection = false", {1, 2, 30, 40}),
        ('deflection = { from = "1/150", to = 1 }', {30, 40}),
    ],
)
def test_deflections_are_believable(drawn, top, loads):
    # The tip sinks by P/3000 of the span.
    beams, warnings = drawn(cantilever("L = [3]\nP = [1, 2, 29.9, 40]", top, beam="EI = 9000"))
    assert ({round(b.loads[0].value) for b in beams}, warnings) == (loads, [])


def test_a_check_that_cannot_be_met_is_waived_aloud(drawn):
    _, (warning,) = drawn(cantilever(beam="EI = 1"))
    assert "too large to be believable in nearly every draw. Raise I" in warning


def test_no_answer_is_zero_by_accident_but_one_may_be_on_purpose(drawn):
    # The left reaction is 5 - Q/5.
    asks = '{ quantity = "reaction", at = 0 }, { quantity = "moment", at = 0 }'
    beams, warnings = drawn(
        beam("Q = [5, 24, 25, 26, 60]", asks, f"{point(5, 10)}, {point(12, 'Q')}", length=12)
    )
    assert ({b.loads[1].value for b in beams}, warnings) == ({5, 60}, [])


def test_the_largest_deflection_is_no_near_tie(drawn):
    loads = f"{point(0, 10)}, {point(14, 'Q')}"
    beams, _ = drawn(beam("Q = [5, 9.9, 10.1, 20]", '{ quantity = "max_deflection" }', loads, "3, 11", 14))
    assert {b.loads[1].value for b in beams} == {5, 20}


def test_a_tolerance_too_tight_for_four_figures_is_reported(drawn):
    _, warnings = drawn(cantilever(asks=TIP_ONLY), 'grading.tolerance = "0.01%"')
    assert ["four figures could miss the tolerance" in warning for warning in warnings] == [True]


def test_everyone_has_the_same_work(drawn):
    # At 5 the load meets the asked point; with no second load there is one step less.
    loads = f"{point('a', 10)}, {point(8, 'Q')}"
    beams, _ = drawn(beam("a = [2, 3, 4, 5]\nQ = [0, 10, 30]", '{ quantity = "moment", at = 5 }', loads))
    found = {(b.loads[0].at, b.loads[1].value) for b in beams}
    assert {(3, 10), (4, 30)} <= found
    assert not [(a, load) for a, load in found if a == 5 or not load or (a, load) == (2, 10)]


def test_a_class_has_one_layout_and_seeds_give_both(exam_of):
    counts = set()
    for seed in "abcd":
        exam = exam_of(f'seed = "{seed}"\n[[problems]]\ntemplate = "cantilever/uniform_load"')
        (count,) = {len(problem.beam.loads) for problem in first_problems(issue(exam, copies=8).key)}
        counts.add(count)
    assert counts == {1, 2}


def test_no_wrong_method_lands_within_the_tolerance(exam_of):
    exam = exam_of(MINE.replace("mine.toml", "simply_supported/partial_uniform"))
    for problem in first_problems(issue(exam, copies=80).key):
        for part, wrong in zip(
            problem.parts, wrong_answers(analyse(problem.beam), problem.asks), strict=True
        ):
            assert wrong
            assert all(abs(mistake.coefficient / part.value - 1) > 0.01 for mistake in wrong)


def test_answers_that_round_alike_are_shared_where_rounding_earns_full_marks(exam_of):
    template = cantilever("L = [2]\nP = [10.0, 10.4]", asks='{ quantity = "reaction", at = 0 }')
    assert not issue(exam_of(MINE, mine=template), copies=2).warnings
    assert (
        "2 of 2 students share"
        in said(issue(exam_of(MINE + "grading.credit.rounded = 1"), copies=2).warnings)[0]
    )


def test_two_peaks_that_nearly_tie_are_kept_out(drawn):
    # The moments are 4P/3 - 20 under the first load and 2P/3 - 40 under the second: a tie at P = 30.
    template = """[vary]
P = [12, 29.8, 30.2, 50]
[beam]
length = 6
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 6 }]
loads = [{ type = "point", at = 2, value = "P" }, { type = "point", at = 4, value = -30 }]
[[ask]]
quantity = "max_moment"
"""
    beams, _ = drawn(template)
    assert {float(b.loads[0].value) for b in beams} == {12, 50}
