"""Marking over every built-in template of values."""

import pytest

from benchmarks.false_matches import false_rate, verdicts
from gradekit.exams.templates.library import library
from tests.builders import any_draw
from tests.parts.marked import marked
from tests.support import one_in


@pytest.fixture(scope="module")
def problems():
    return [
        any_draw(template, seed) for template in library() if template.kinds == ["value"] for seed in range(3)
    ]


@pytest.mark.parametrize("all_wrong", one_in(2, [True, False]))
def test_random_wrong_answers_are_seldom_taken_for_something(problems, all_wrong):
    found = verdicts(problems, 3, all_wrong)
    assert found.total() > 700
    assert false_rate(found) <= 0.05


def test_every_key_is_correct_as_it_is_printed(problems):
    for problem in problems:
        typed = {
            part.id: part.exact if part.value is None else f"{float(part.value):.4g} {part.unit}"
            for part in problem.parts
        }
        assert {mark.verdict for mark in marked(typed, problem).values()} == {"correct"}, typed
