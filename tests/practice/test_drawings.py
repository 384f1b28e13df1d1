"""Diagrams and conjugate beams that are drawn on the page."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.builders import drawn_problem, marks_for
from tests.files.damage import mistyped
from tests.practice.samples import SKETCHES, Page, words_in

SHEAR = ["18", "/", "18", "", "/", "18", "", "/", "-42"]
MOMENT = ["0", "/", "36", "54", "/", "72", "", "n", "0"]
PROBLEM = drawn_problem(SKETCHES)


def changed(values, **changes):
    return [changes.get(f"at{index}", value) for index, value in enumerate(values)]


def test_right_drawings_in_any_form_that_the_marker_reads():
    page = Page(PROBLEM)
    part = page.check("1a", *changed(SHEAR, at0="18000 N", at8="18-60"), *changed(MOMENT, at2="36,2 kNm"))
    assert (part["verdict"], part["points"]) == ("correct", float(PROBLEM.parts[0].points))
    assert page.check("1b", "pin", "nothing", "nothing", "pin")["verdict"] == "correct"


@pytest.mark.parametrize(
    ("shear", "moment", "field", "reason"),
    [
        ({}, {"at3": "", "at5": "54"}, 12, "The moment must jump at a couple"),
        ({}, {"at3": "18", "at5": "36"}, 12, "must equal the couple there"),
        ({}, {"at6": "60"}, 15, "Only a couple makes the moment jump"),
        ({}, {"at0": "18"}, 9, "the moment comes only from a couple"),
        ({}, {"at2": "40"}, 11, "the area under the shear diagram"),
        ({}, {"at7": "/"}, 16, "so the moment is curved there"),
        ({}, {"at7": "u"}, 16, "bends the wrong way"),
        ({}, {"at1": "n"}, 10, "curved only under a distributed load"),
        ({"at3": "0"}, {}, 3, "Only a force makes the shear jump"),
        ({"at8": "0"}, {}, 8, "must fall by the downward load"),
        ({"at7": "n"}, {}, 7, "only where a distributed load varies"),
    ],
)
def test_a_fault_gets_its_rule_and_no_value(shear, moment, field, reason):
    part = Page(PROBLEM).check("1a", *changed(SHEAR, **shear), *changed(MOMENT, **moment))
    said = words_in(part["mark"])
    assert reason in said and not any(map(str.isdigit, said)) and part["wrongFields"][0] == field
    assert (part["verdict"], 2 * part["points"]) == ("close", float(PROBLEM.parts[0].points))


def test_a_diagram_that_is_upside_down_has_the_wrong_sign():
    turned = ["0", "/", "-36", "-54", "/", "-72", "", "u", "0"]
    assert Page(PROBLEM).check("1a", *SHEAR, *turned)["verdict"] == "wrong_sign"
    assert Page(PROBLEM, {"sign": "ignored"}).check("1a", *SHEAR, *turned)["verdict"] == "correct"


def test_the_tension_side_turns_the_figure_and_not_the_answer():
    pages = Page(PROBLEM), Page(PROBLEM, signs={"moment_diagram": "tension"})
    usual, turned = (page.ask("read", part="1a", values=[*SHEAR, *MOMENT])["figures"] for page in pages)
    assert usual[0] == turned[0] and usual[1] != turned[1] and ">72<" in turned[1]
    assert pages[1].check("1a", *SHEAR, *MOMENT)["verdict"] == "correct"


@pytest.mark.parametrize("text", ["", "lots", "3 mm"])
def test_a_value_that_is_missing_or_unreadable_costs_no_try(text):
    page = Page(PROBLEM, tries=2, is_homework=True)
    values = [*changed(SHEAR, at0="7"), *changed(MOMENT, at8=text)]
    part = page.check("1a", *values)
    assert part["verdict"] == "review" and "at D" in words_in(part["mark"]) and part["notes"][0] == "2"
    assert len(page.ask("read", part="1a", values=values)["figures"]) == 2


def test_a_wrong_conjugate_support_is_explained_and_not_named():
    part = Page(PROBLEM).check("1b", "fixed", "hinge", "nothing", "pin")
    assert (part["verdict"], part["wrongFields"]) == ("wrong", [0, 1]) and "simple" not in part["mark"]


def test_a_diagram_in_symbols_with_a_hinge():
    template = """title = "T"
    symbols = ["L", "w"]
    [beam]
    length = "2*L"
    hinges = ["L"]
    supports = [{ type = "fixed", at = 0 }, { type = "roller", at = "2*L" }]
    loads = [{ type = "distributed", from = "L", to = "2*L", value = "w" }]
    [[ask]]
    kind = "manual"
    show = "moment_diagram"
    """
    page = Page(template)
    assert page.check("1a", "-wL^2/2", "/", "0", "", "n", "0")["verdict"] == "correct"
    assert "zero at the hinge" in page.check("1a", "-wL^2/2", "/", "wL^2/8", "", "n", "0")["mark"]
    assert page.check("1a", "-wL/2", "/", "0", "", "n", "0")["verdict"] == "wrong"


def test_grading_marks_a_drawing_and_leaves_anything_else_to_a_person():
    drawn = "drawn: " + "|".join([*SHEAR, *MOMENT])
    verdicts = [mark.verdict for mark in marks_for(PROBLEM, drawn, "see my sheet", "drawn: pin")]
    assert verdicts == ["correct", "review", "review"]
    assert [mark.verdict for mark in marks_for(PROBLEM, "drawn:", "drawn: pin")][:2] == ["blank", "review"]


def test_a_part_that_asks_for_more_than_can_be_drawn_is_checked_but_left_to_a_person():
    problem = drawn_problem(SKETCHES.replace('"moment_diagram"]', '"elastic_curve"]'))
    part = Page(problem).check("1a", *SHEAR)
    assert (part["verdict"], part["points"]) == ("correct", 0)
    assert marks_for(problem, "drawn: " + "|".join(SHEAR))[0].verdict == "review"


def test_a_pick_that_the_page_does_not_offer_is_left_to_a_person():
    diagrams = "drawn: " + "|".join([*changed(SHEAR, at1="?"), *MOMENT])
    marks = marks_for(PROBLEM, diagrams, "drawn: pin|nothing|nothing|Pin")
    assert [mark.verdict for mark in marks[:2]] == ["review", "review"]


@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_a_damaged_drawing_gets_a_reason_and_a_figure(dice):
    pieces = [*"|/nu-.,^()%x² ", "9" * 300, "1e308", "1e-320", "1/0", "kN", "/EI", "sqrt(-1)", "pi", "drawn:"]
    text = mistyped(dice, "|".join([*SHEAR, *MOMENT]), pieces)
    assert str(marks_for(PROBLEM, f"drawn: {text}")[0].reason)
    values = changed(SHEAR, at2=mistyped(dice, "18", pieces))
    figures = Page(PROBLEM).ask("read", part="1a", values=[*values, *MOMENT])["figures"]
    assert len(figures) == 2 and '"nan' not in figures[0]
