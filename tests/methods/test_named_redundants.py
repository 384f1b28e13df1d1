"""A solution takes the redundant that its question names. The values are from the standard formulas."""

import re
from dataclasses import replace

import pytest

from gradekit.beams.questions import Ask
from gradekit.methods.solutions import solution_of, working
from gradekit.values.rational import Q
from tests.builders import problem_of
from tests.methods.cases import GENERAL_METHODS, case_of
from tests.methods.faults import as_text, faults

pytestmark = pytest.mark.parametrize("method", GENERAL_METHODS)


def beam(*supports):
    """Spans of 6 under 8 per unit of length."""
    length = 6 * (len(supports) - 1)
    return {
        "length": length,
        "supports": [{"type": kind, "at": 6 * n} for n, kind in enumerate(supports)],
        "loads": [{"type": "distributed", "from": 0, "to": length, "value": 8}],
    }


PROPPED, BUILT_IN, TWO_SPANS = (
    beam("fixed", "roller"),
    beam("fixed", "fixed"),
    beam("pin", "roller", "roller"),
)


def taken(blocks):
    return re.findall(r"Take ([^.]*) as the redundant", " ".join(map(as_text, blocks)))


@pytest.mark.parametrize(
    ("table", "named", "names", "values"),
    [
        (PROPPED, [("redundant_moment", 0)], "M_RA", [8 * 36 / 8]),
        (PROPPED, [("redundant", 0)], "R_A", [5 * 48 / 8]),
        (PROPPED, [("redundant", 6)], "R_B", [3 * 48 / 8]),
        (TWO_SPANS, [("redundant", 12)], "R_C", [3 * 48 / 8]),
        (BUILT_IN, [("redundant_moment", 0), ("redundant_moment", 6)], "M_RA and M_RB", [24, -24]),
        (BUILT_IN, [("redundant", 0)], "R_A and M_RB", [24]),
    ],
)
def test_the_named_redundants_are_taken_and_found(method, table, named, names, values):
    case = case_of(table, *(Ask(quantity, Q(at)) for quantity, at in named))
    work = working(case.beam, case.questions, method)
    assert taken(work.page) == [names] and list(map(float, work.results)) == values
    assert not list(faults(case, method, work))


@pytest.mark.parametrize("quantity", ["released_deflection", "flexibility"])
def test_a_question_on_the_released_beam_names_its_redundant(method, quantity):
    problem = problem_of(TWO_SPANS, [Ask(quantity, Q(12)), Ask("reaction", Q(6))])
    assert taken(solution_of(replace(problem, method=method))) == ["R_C"]


def test_two_that_cannot_be_taken_together_are_each_worked(method):
    problem = problem_of(PROPPED, [Ask("redundant_moment", Q(0)), Ask("redundant", Q(6))])
    assert taken(solution_of(replace(problem, method=method))) == ["M_RA", "R_B"]
