"""Small keys and problems for tests, made without the exam reader or the fair draw."""

from gradekit.beams.analysis import analyse
from gradekit.beams.reading import read_beam
from gradekit.problems.answers import key_answer
from gradekit.problems.instances import instance_of
from gradekit.problems.key import Part, Problem
from gradekit.problems.library import find_template
from gradekit.values.rational import Q
from tests.support import CASES

GRADING_CASES = ("simple_span", "in_terms_of_ei", "formula", "us_units")


def problem_of(beam, asks, units=None, number=1):
    """A problem from a beam's table and `Ask`s, with one point for each part."""
    analysis = analyse(read_beam(beam))
    answers = [
        key_answer(analysis, ask, unit) for ask, unit in zip(asks, units or [""] * len(asks), strict=True)
    ]
    return _problem(number, analysis.beam, asks, answers)


def grading_case_problems():
    """The four fixed problems that typed_answers.json is about."""
    templates = (find_template(f"{name}.toml", CASES / "grading") for name in GRADING_CASES)
    instances = (instance_of(template, {}, {}, mirrored=False) for template in templates)
    return tuple(_problem(n, i.analysis.beam, i.asks, i.answers) for n, i in enumerate(instances, 1))


def _problem(number, beam, asks, answers):
    parts = (
        Part(f"{number}{chr(97 + index)}", ask, *answer, Q(1))
        for index, (ask, answer) in enumerate(zip(asks, answers, strict=True))
    )
    return Problem(number, "test", "A beam", beam, tuple(parts))
