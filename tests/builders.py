"""Small keys and problems for tests, made without the exam reader or the fair draw."""

from contextlib import suppress
from dataclasses import replace

from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import UnfairDraw
from gradekit.exams.key.model import Problem
from gradekit.exams.practice import different_draws, practice_beams
from gradekit.exams.templates.library import find_template
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.instances import instance_of, throws_of, unmet_requirements, variable_values
from gradekit.exams.variants.pools import draw_layout
from gradekit.grading.marking import has_failed, mark_problem
from gradekit.grading.submissions import Answer
from gradekit.parts.kinds.value import ValuePart
from gradekit.parts.rules import Rulebook
from gradekit.values.dice import Dice
from gradekit.values.rational import Q
from tests.support import CASES

GRADING_CASES = ("simple_span", "in_terms_of_ei", "formula", "us_units")


def problem_of(beam, asks, units=None, number=1):
    """A problem from a beam's table and `Ask`s, with one point for each part."""
    analysis = analyse(read_beam(beam).in_numbers())
    asked = zip(asks, units or [""] * len(asks), strict=True)
    return labelled(
        number, analysis.beam, [ValuePart(ask=ask).answered(analysis, unit) for ask, unit in asked]
    )


def grading_case_problems():
    """The four fixed problems that typed_answers.json is about."""
    templates = (find_template(f"{name}.toml", CASES / "grading") for name in GRADING_CASES)
    instances = (instance_of(template, {}, {}, mirrored=False) for template in templates)
    return tuple(labelled(n, i.analysis.beam, i.parts) for n, i in enumerate(instances, 1))


def labelled(number, beam, answered):
    parts = (replace(part, id=f"{number}{chr(97 + n)}", points=Q(1)) for n, part in enumerate(answered))
    return Problem(number, "test", "A beam", beam, tuple(parts))


def drawn_problem(text, seed="s"):
    """One fair draw of a template's text, as a worksheet would set it."""
    return next(different_draws(read_template("test.toml", text), seed))


def marks_for(problem, *typed, grading=None):
    """The marks of answers that are given in the order of the parts."""
    answers = {part.id: Answer(text) for part, text in zip(problem.parts, typed, strict=False)}
    return checked_marks(problem, answers, grading or {})


def checked_marks(problem, answers, grading):
    """A fault in marking sends an answer to review, which must not pass for a verdict in a test."""
    marks = mark_problem(problem, answers, Rulebook([part.id for part in problem.parts], grading))
    assert not any(map(has_failed, marks)), marks
    return marks


def any_draw(template, seed):
    """Any beam that meets the template's requirements; the fair draw's survey would make the test slow."""
    dice = Dice("marking", template.name, seed)
    while True:
        if not unmet_requirements(
            template, values := variable_values(template, next(throws_of(template, dice)))
        ):
            with suppress(UnfairDraw):
                instance = instance_of(
                    template, draw_layout(template, dice), values, template.mirror and seed % 2
                )
                return replace(labelled(1, instance.analysis.beam, instance.parts), template=template.name)


def draw_practice(*arguments, **options):
    """The problems of a worksheet, with one beam each."""
    return tuple(beams[0] for beams in practice_beams(*arguments, **options))
