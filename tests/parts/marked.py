"""Marking typed text in one call."""

from gradekit.beams.questions import Ask
from gradekit.grading.submissions import Answer
from gradekit.values.given import read_given
from tests.builders import checked_marks, grading_case_problems, problem_of

CASE_PROBLEMS = grading_case_problems()


def marked(typed, problem=None, **grading):
    """The marks by part. Without a problem, it is the fixed one that the parts belong to."""
    problem = problem or CASE_PROBLEMS[int(next(iter(typed))[0]) - 1]
    answers = {part: text if isinstance(text, Answer) else Answer(text) for part, text in typed.items()}
    return {mark.part.id: mark for mark in checked_marks(problem, answers, grading)}


def mark(part, text, problem=None, **grading):
    return marked({part: text}, problem, **grading)[part]


def asking(beam, *asks):
    """A problem whose parts are 1a, 1b, ... Each ask is a quantity, then any place and side."""
    places = ([read_given(word).amount for word in ask.split()[1:2]] for ask in asks)
    found = [Ask(ask.split()[0], *at, *ask.split()[2:]) for ask, at in zip(asks, places, strict=True)]
    return problem_of(beam, found)
