"""A few sheets finish only part of the survey of wrong methods, and must come out as in a whole class."""

import pickle
from itertools import islice

import pytest

from gradekit.exams.assignments import Assignment
from gradekit.exams.templates.library import built_in
from gradekit.exams.variants.pools import Pool, all_layouts
from gradekit.values.dice import Dice


@pytest.mark.parametrize(
    "name", ["overhang/triangular_load", "gerber/uniform_load", "overhang/rolled_stress"]
)
def test_the_first_draws_are_judged_as_they_are_after_the_whole_survey(name):
    template = built_in(name)
    fresh, sent = (Pool(Assignment(template), all_layouts(template)[0]) for _ in range(2))
    surveyed = pickle.loads(pickle.dumps(sent))
    throws = list(islice(fresh.throws(Dice("few")), 30))
    outcomes = list(map(fresh.outcome, throws))
    assert outcomes == list(map(surveyed.outcome, throws))
    assert any("wrong method" in str(outcome) for outcome in outcomes[:12] if isinstance(outcome, str))
