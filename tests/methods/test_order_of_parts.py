"""A solution answers the parts in their order, and keeps its fractions short."""

import re
from dataclasses import replace
from functools import cache

import pytest

from gradekit.documents.blocks import BoxedAnswer, Paragraph
from gradekit.documents.maths.amounts import from_key
from gradekit.documents.text import plain_text
from gradekit.exams.templates.library import library
from gradekit.methods.solutions import solution_of
from gradekit.values.dice import Dice
from tests.builders import any_draw, drawn_problem
from tests.methods.cases import GENERAL_METHODS
from tests.methods.faults import as_text
from tests.methods.reading import labels_of, lines_of
from tests.support import one_in

# Five figures or more over a whole number, or under the line.
LONG_FRACTION = re.compile(r"(?<![\d.])\d{5,}[^\s/=]*/\(?\d{2,}(?![\d.])|/\(?\d{4,}[1-9][A-Z]")
MIXED = """
ask = [
  { kind = "manual", show = "elastic_curve" },
  { quantity = "max_moment" },
  { quantity = "deflection", at = 2 },
  { kind = "equation", quantity = "moment" },
  { quantity = "released_deflection", at = 6 },
  { quantity = "moment", at = 0 },
  { quantity = "slope", at = 6 },
  { quantity = "reaction", at = 6 },
]
[beam]
length = 6
supports = [{ type = "fixed", at = 0 }, { type = "roller", at = 6 }]
loads = [{ type = "point", at = 2, value = 27 }]
"""
LIFTED = """
symbols = ["P"]
ask = [{ kind = "design", find = "P", quantity = "deflection", at = 5.75, equals = 0 }]
[beam]
length = 5.75
supports = [{ type = "fixed", at = 0 }]
loads = [
  { type = "distributed", from = 0, to = 3.75, value = 7 },
  { type = "point", at = 5.75, value = "-P" },
]
"""


@cache
def library_solutions(method):
    problems = (any_draw(template, 1).with_options(Dice("options")) for template in library())
    return [(problem, solution_of(replace(problem, method=method))) for problem in problems]


def labels_in(blocks):
    """The parts that the boxes and the paragraphs name, in order and without repeats in a row."""
    texts = (as_text(block) for block in blocks if isinstance(block, BoxedAnswer | Paragraph))
    found = [match[1] for text in texts if (match := re.match(r"\(([a-z])\)", text))]
    return re.sub(r"(.)\1+", r"\1", "".join(found))


@pytest.mark.parametrize("method", one_in(6, GENERAL_METHODS))
def test_every_template_is_answered_in_order(method):
    for problem, blocks in library_solutions(method):
        assert labels_in(blocks) == "abcdefgh"[: len(problem.parts)], problem.template


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_parts_of_every_sort_keep_their_order_across_two_beams(method):
    blocks = solution_of(replace(drawn_problem(MIXED), method=method))
    lines = lines_of(blocks)
    assert labels_in(blocks) == "abcdefgh"
    assert lines.count("The given beam") == 1
    # The wall's moment is Pab(L + b)/2L² = 30, and the largest moment needs it first.
    answer = next(n for n, line in enumerate(lines) if line.startswith("(f) M_A,right = −30 kN·m"))
    assert lines[answer - 1] == "This was found on the way to (b)."


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_no_template_has_a_long_fraction(method):
    for problem, blocks in library_solutions(method):
        if problem.beam_to_work.symbols:
            page = " ".join([*lines_of(blocks), *(label for block in blocks for label in labels_of(block))])
            assert LONG_FRACTION.findall(page) == [], problem.template


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_a_design_among_numbers_is_worked_in_decimals(method):
    """At the tip, EIy = PL³/3 − wa³(4L − a)/24."""
    blocks = solution_of(replace(drawn_problem(LIFTED), method=method))
    page = " ".join([*lines_of(blocks), *(label for block in blocks for label in labels_of(block))])
    assert "y_C = (63.37P − 296.1)/EI" in page
    assert not re.search(r"/\(?(32|64|128|\d{4})", page)


def test_a_long_formula_in_the_key_is_shown_in_decimals():
    assert plain_text(from_key("1819125*P/(6144*EI)")) == "296.08P/EI"
    assert plain_text(from_key("5*w*L**4/(384*EI)")) == "5wL⁴/(384EI)"
