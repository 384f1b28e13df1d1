"""Tries, hints and solutions, and what they must not give away."""

import re
from dataclasses import replace
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.slips import TUNED, problems_in
from gradekit.exams.templates.library import library
from gradekit.language.signs import Signs
from gradekit.parts.rules import Rules
from gradekit.practice.tutor.spoilers import numbers_in
from tests.builders import draw_practice, drawn_problem, marks_for
from tests.practice.samples import SKETCHES, SPAN, Page, words_in
from tests.support import one_in

HOMEWORK = {"tries": 3, "hints": "tried", "solutions": "finished", "is_homework": True}
PROBLEM = drawn_problem(SPAN)


def test_an_answer_is_read_back_without_being_judged():
    page = Page(PROBLEM)
    readings = [
        words_in(page.ask("read", part="1a", values=[text])["words"])
        for text in ("47500 N ↓", "12,5", "4 or 5")
    ]
    assert readings[:2] == ["Read as −47.5 kN", "Read as 12.5 kN"] and "Read as" not in readings[2]
    assert page.work == {}


def test_an_equation_in_symbols_is_read_back():
    template = SPAN.split("[beam]")[0] + (
        'symbols = ["L", "P"]\n[beam]\nlength = "L"\nsupports = [{ type = "fixed", at = 0 }]\n'
        'loads = [{ type = "point", at = "L", value = "P" }]\n[[ask]]\nkind = "equation"\nquantity = "moment"'
    )
    reply = Page(template).ask("read", part="1a", values=["P x - P[x-L]^2"])
    assert "".join(words_in(reply["words"]).split()) == "ReadasPx−P⟨x−L⟩2"


def test_a_slip_is_named_and_a_stray_answer_is_not_measured():
    page = Page(PROBLEM)
    swapped, stray = page.check("1a", "19"), page.check("1a", "41.3")
    assert (swapped["verdict"], stray["verdict"]) == ("known_mistake", "wrong")
    assert not re.search(r"\d|too (large|small)", stray["mark"]) and "47.5" not in swapped["mark"]


def test_no_reason_on_simulated_attempts_has_an_open_answer_or_a_percentage_in_it():
    told = 0
    for __, problem, typed in islice(problems_in(TUNED[1]), 0, 400, 4):
        page = Page(problem)
        page.work = {"parts": {label: {"answer": text} for label, text in typed.items()}}
        parts = page.ask("view")["parts"]
        for part in (part for part in problem.parts if parts[part.id]["verdict"] != "correct"):
            said, key = words_in(parts[part.id]["mark"]), abs(float(part.value))
            assert not re.search(r"% too|far too", said)
            assert key <= 12 or key == int(key) or all(abs(n - key) > key / 1000 for n in numbers_in(said)), (
                said
            )
            told += 1
    assert told > 100


def test_hints_start_at_the_step_that_slipped_and_warn_before_the_answer():
    page = Page(PROBLEM)
    page.check("1a", "19")
    slip, step = page.hints("1a", 2)
    assert slip.startswith("Where it went wrong: the reaction at A") and "?" in step
    assert "47.5" not in slip + step and "shows the answer to (a)" in page.view["parts"]["1a"]["hintButton"]
    assert "47.5" in page.hints("1a")[-1]


def test_a_slip_between_units_starts_the_hints_at_the_last_step():
    page = Page(PROBLEM)
    page.check("1a", "47.5")
    page.check("1b", "95")
    assert page.check("1c", "-316700")["verdict"] == "wrong_unit"
    (first,) = page.hints("1c", 1)
    assert "Deflection at B" in first and "?" in first and "316.7" not in first


def test_the_first_hint_never_shows_an_answer_unasked():
    page = Page('title = "T"\n[[ask]]\nkind = "choice"\ntext = "Which?"\nright = "Mine"\nwrong = ["Yours"]')
    assert "would give away" in page.hints("1a", 1)[0] and "Mine" in page.hints("1a", 1)[0]


def test_hints_pass_over_what_the_student_has_right():
    page = Page(PROBLEM)
    page.check("1a", "47.5")
    (first,) = page.hints("1c", 1)
    assert "Reactions" not in first and "Reactions" in page.view["parts"]["1c"]["hints"]["earlier"]


def test_homework_hints_wait_for_a_try_and_stop_before_any_open_answer():
    page = Page(PROBLEM, **HOMEWORK)
    assert page.hints("1c") == [] == page.ask("hint", part="1c")["parts"]["1c"]["hints"]["steps"]
    page.check("1c", "-1")
    steps = page.hints("1c")
    assert "answer to (a)" in steps[-1] and "47.5" not in "".join(steps)
    page.check("1a", "47.5")
    page.check("1b", "95")
    steps = page.hints("1c")
    assert "answer to (c)" in steps[-1] and "conjugate" in "".join(steps) and "316.7" not in "".join(steps)


@pytest.mark.parametrize(
    ("name", "label", "telling"),
    [
        ("indeterminate/pick_conditions", "1a", "the degree is"),
        ("indeterminate/pick_conditions", "1b", "The supports give"),
        ("simply_supported/lightest_shape", "1c", "enough"),
    ],
)
def test_homework_hints_stop_before_what_settles_a_pick(name, label, telling):
    (problem,) = draw_practice([name], 1, "s")
    page = Page(problem, **HOMEWORK | {"hints": "always"})
    page.work = {"parts": {part.id: {"tries": 3} for part in problem.parts if part.id != label}}
    hints = "".join(page.hints(label))
    assert telling not in hints and "would give away" in hints


def test_homework_hints_do_not_show_a_small_ordinate():
    # With the unit load at the tip, the moment 4 m from the wall is -3.
    template = SPAN.split("[beam]")[0] + (
        '[beam]\nlength = 7\nsupports = [{ type = "fixed", at = 0 }]\n'
        '[[ask]]\nquantity = "moment"\nat = 4\nunit_load_at = 7'
    )
    hints = "".join(Page(template, **HOMEWORK | {"hints": "always"}).hints("1a"))
    assert "Put a hinge" in hints and "−3" not in hints


def test_homework_hints_do_not_show_a_formula_with_its_terms_in_another_order():
    # The slope at the right end is P a (L - a)(L + a)/(6 EI L), and in clockwise signs it has (a - L).
    template = SPAN.split("[beam]")[0] + (
        'symbols = ["L", "a", "P"]\nrequire = ["a < L"]\n[beam]\nlength = "L"\n'
        'supports = [{ type = "pin", at = 0 }, { type = "roller", at = "L" }]\n'
        'loads = [{ type = "point", at = "a", value = "P" }]\n[[ask]]\nquantity = "slope"\nat = "L"'
    )
    problem = drawn_problem(template)
    turned = replace(problem, parts=(problem.parts[0].in_signs(Signs(slope="clockwise")),))
    page = Page(turned, signs={"slope": "clockwise"}, **HOMEWORK | {"hints": "always"})
    hints = "".join("".join(page.hints("1a")).split())
    assert "conjugate" in hints and "(L−a)(L+a)" not in hints


def test_hints_that_were_taken_show_no_answer_after_the_method_has_changed():
    page = Page(PROBLEM, **HOMEWORK)
    page.work = {"parts": {"1c": {"answer": "-1", "tries": 1, "hints": [0, 40]}}}
    steps = "".join(page.ask("view")["parts"]["1c"]["hints"]["steps"])
    assert steps and "316.7" not in steps and "47.5" not in steps


def test_a_mended_answer_that_does_not_count_yet_says_so():
    page = Page(PROBLEM, **HOMEWORK)
    for label, answer in (("1a", "61.75"), ("1b", "123.5"), ("1c", "-411.7")):
        page.check(label, answer)
    assert "does not count yet" in page.check("1a", "47.5")["notes"]
    page.check("1b", "95")
    page.check("1c", "-316.7")
    assert "count" not in page.view["parts"]["1a"]["notes"] and page.view["isRight"]


def test_mending_one_part_keeps_the_best_answer_to_another():
    page = Page(PROBLEM, **HOMEWORK)
    for label, answer in (("1c", "316.7"), ("1c", "-1"), ("1a", "61.75"), ("1b", "123.5")):
        page.check(label, answer)
    page.check("1a", "47.5")
    page.check("1b", "95")
    assert [page.work["parts"][label]["answer"] for label in ("1a", "1b", "1c")] == ["47.5", "95", "316.7"]


def test_an_answer_that_new_rules_make_right_counts_on_opening():
    strict = Page(PROBLEM, **HOMEWORK)
    strict.check("1a", "-47.5")
    assert strict.check("1a", "48.9")["counted"]["result"] == "wrong"
    wider = Page(PROBLEM, {"tolerance": "5%"}, **HOMEWORK)
    wider.work = strict.work
    assert wider.ask("view")["parts"]["1a"]["counted"]["result"] == "correct"


def test_no_reason_says_what_multiple_of_the_answer_was_given():
    (problem,) = draw_practice(["simply_supported/pick_formula"], 1, "s")
    assert any("times the right" in str(why) for part in problem.parts for why in part.picks().values())
    page = Page(problem)
    reasons = [page.check(part.id, letter)["mark"] for part in problem.parts for letter in part.picks()]
    reasons += [Page(PROBLEM).check("1a", str(47.5 * factor))["mark"] for factor in (3, 4, 6, 8)]
    assert "the right value" not in "".join(reasons) and "check the factors" in "".join(reasons)


def test_homework_is_not_done_until_its_written_parts_are_saved():
    page = Page(SPAN + '[[ask]]\nkind = "manual"\ntext = "Why?"', **HOMEWORK)
    for label, answer in (("1a", "47.5"), ("1b", "95"), ("1c", "-316.7")):
        page.check(label, answer)
    assert not (page.view["isRight"] or page.view["isFinished"])
    page.work["parts"]["1d"] = {"sent": True}
    assert "too long to show" in page.ask("view")["parts"]["1d"]["notes"]
    assert page.view["isRight"] and page.view["isFinished"]
    assert not page.check("1d", "Gravity.")["notes"]


def test_tries_run_out_but_not_on_what_is_repeated_or_unreadable():
    page = Page(PROBLEM, **HOMEWORK)
    notes = [page.check("1a", text)["notes"] for text in ("1", "1", "a lot", "2", "3")]
    assert [int(note[0]) for note in notes] == [2, 2, 2, 1, 0]
    last = page.check("1a", "47.5")
    assert (last["values"], last["canCheck"], page.view["earned"]) == (["3"], False, 0)


def test_a_choice_cannot_be_had_by_trying_every_option():
    (problem,) = draw_practice(["overhang/pick_conjugate"], 1, "s")
    page = Page(problem, **HOMEWORK | {"tries": 9})
    for letter in sorted(set("ABCD") - {problem.parts[0].exact}):
        part = page.check("1a", letter)
    assert not part["canCheck"]


@pytest.mark.parametrize(
    ("when", "at_first", "once_tried", "at_the_end"),
    [
        ("always", True, True, True),
        ("tried", False, True, True),
        ("finished", False, False, True),
        ("never", False, False, False),
        ("2001-01-01", True, True, True),
        ("2999-01-01 12:00", False, False, False),
    ],
)
def test_when_a_solution_opens(when, at_first, once_tried, at_the_end):
    page = Page(PROBLEM, **HOMEWORK | {"solutions": when})
    opens = [page.view["canSolve"]]
    for answers in ({"1a": "47.5"}, {"1b": "95", "1c": "-316.7"}):
        for label, text in answers.items():
            page.check(label, text)
        opens.append(page.view["canSolve"])
    assert opens == [at_first, once_tried, at_the_end]
    assert ("316.7" in page.ask("solve")["solution"]) == at_the_end


def test_after_the_solution_homework_takes_no_answer_and_practice_does():
    for terms, earned in ((HOMEWORK | {"solutions": "always"}, False), ({}, True)):
        page = Page(PROBLEM, **terms)
        page.ask("solve")
        page.check("1a", "47.5")
        assert bool(page.view["earned"]) == earned


TRIES = {
    "1a": ["47.5", "-47.5", "19", "5"],
    "1b": ["95", "38", "-95", "10", "?"],
    "1c": ["-316.7", "316.7", "-126.7"],
}


@settings(max_examples=30)
@given(st.lists(st.sampled_from([(label, text) for label in TRIES for text in TRIES[label]]), max_size=10))
def test_the_score_never_falls_and_is_what_grading_the_counted_answers_gives(checks):
    page, scores = Page(PROBLEM, **HOMEWORK), [0]
    for label, text in checks:
        page.check(label, text)
        scores.append(page.view["earned"])
    counted = [page.work.get("parts", {}).get(label, {}).get("answer", "") for label in TRIES]
    assert scores == sorted(scores)
    assert scores[-1] == float(sum(mark.points for mark in marks_for(PROBLEM, *counted)))


def test_dropped_and_given_parts_count_as_in_grading():
    page = Page(PROBLEM, {"drop": ["1a"], "give": ["1b"]}, **HOMEWORK)
    points = [float(part.points) for part in PROBLEM.parts]
    assert (page.view["earned"], page.view["possible"]) == (points[1], pytest.approx(points[1] + points[2]))
    page.check("1c", "-316.7")
    assert page.view["isFinished"]


def test_stored_work_opens_and_points_that_were_kept_are_not_lost():
    page = Page(PROBLEM, **HOMEWORK)
    whole = float(PROBLEM.parts[0].points)
    page.work = {
        "parts": {"1a": {"tries": 1, "kept": whole}, "1b": {"answer": "95", "latest": "9", "tries": 2}}
    }
    before = page.ask("view")["earned"]
    assert before == pytest.approx(whole + float(PROBLEM.parts[1].points))
    assert page.check("1a", "3")["verdict"] == "wrong" and page.view["earned"] == before


def test_a_written_part_shows_its_model_answer_only_in_practice():
    assert Page(SKETCHES).hints("1c") == ["The loads point down. "]
    page = Page(SKETCHES, **HOMEWORK | {"hints": "always"})
    assert page.hints("1c") == [] and "instructor" in page.check("1c", "Gravity.")["mark"]


@pytest.mark.parametrize("name", one_in(8, [template.name for template in library()]))
def test_every_part_of_every_template_can_be_checked_and_has_hints_that_end_on_its_answer(name):
    (problem,) = draw_practice([name], 1, "tutor")
    page = Page(problem)
    for part in problem.parts:
        buttons = []
        while button := page.view["parts"][part.id]["hintButton"]:
            buttons.append(button)
            page.ask("hint", part=part.id)
            assert len(buttons) < 80
        assert (
            any(f"({part.letter})" in button or "model answer" in button for button in buttons)
            or not buttons[1:]
        )
        assert buttons
    for part in (part for part in problem.parts if part.marker != "person"):
        assert page.check(part.id, part.right_answer(Rules()))["verdict"] == "correct"
