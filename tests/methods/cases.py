"""Beams with questions on them: published, or drawn from the templates."""

from dataclasses import replace
from typing import NamedTuple

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.documents.figures.axis import Axis
from gradekit.documents.wording.questions import METHODS
from gradekit.exams.templates.library import library
from gradekit.exams.variants.instances import instance_of, throws_of, unmet_requirements, variable_values
from gradekit.exams.variants.pools import draw_layout
from gradekit.methods.common.task import Question
from gradekit.values.dice import Dice
from gradekit.values.exact import substitute
from gradekit.values.given import read_value
from gradekit.values.rational import Q, round_to_figures
from gradekit.values.units import LENGTH
from gradekit.working.continuous import CONTINUOUS_METHODS
from tests.support import published_beams

# Those that fit any beam.
GENERAL_METHODS = [method for method in METHODS if method not in CONTINUOUS_METHODS]


class Case(NamedTuple):
    name: str
    beam: Beam
    questions: list


def case_of(table, *asks, name="a beam"):
    """Each ask is an `Ask`, or one and its unit."""
    pairs = [(ask, "") if isinstance(ask, Ask) else ask for ask in asks]
    return Case(name, read_beam(table), [Question(*pair, f"({n})") for n, pair in enumerate(pairs, 1)])


def published_cases(name):
    """What each source gives is what is asked."""
    cases = []
    for case in published_beams(name):
        units = read_beam(case["beam"]).units
        asks = []
        for expected in case["expect"]:
            if expected["quantity"] == "max_deflection":
                asks += [Ask("max_deflection"), Ask("max_deflection_at")]
            else:
                at = read_value(expected["at"], units, LENGTH)
                asks.append(Ask(expected["quantity"], at, expected.get("side")))
        cases.append(case_of(case["beam"], *asks, name=case["name"]))
    return cases


def template_cases(draws, seed="harness"):
    """In any layout, mirrored or not. A draw need not be fair to need a right solution.

    The lines about sections, stresses and the further topics have tests of their own.
    """
    of_values = (template for template in library() if template.kinds == ["value"])
    drawn = (_drawn(template, number, seed) for template in of_values for number in range(draws))
    return [case for case in drawn if case.questions]


def _drawn(template, number, seed):
    dice = Dice(seed, template.name, number)
    for choices in throws_of(template, dice):
        values = variable_values(template, choices)
        if not unmet_requirements(template, values):
            drawn = instance_of(template, draw_layout(template, dice), values, bool(choices[-1]))
            asked = zip(drawn.parts, "abcdefgh", strict=False)
            questions = [
                Question(part.ask, part.unit, f"({letter})")
                for part, letter in asked
                if not (part.ask.is_derived or part.size_only or part.ask.topic)
            ]
            return Case(f"{template.name} #{number}", replace(drawn.analysis.beam, sections=()), questions)
    raise AssertionError(f"{template.name} has no draw that meets its requirements")


def in_numbers(case):
    """A case in symbols, with awkward numbers for them that keep its points in order."""
    points = [x for question in case.questions for x in question.ask.points]
    values = {name: size * Q(73, 10) for name, size in Axis(case.beam, points).sample.items()}
    values = {name: round_to_figures(size, 3) for name, size in values.items()}

    def placed(ask):
        between = ask.between and tuple(substitute(x, values) for x in ask.between)
        return replace(ask, at=ask.at and substitute(ask.at, values), between=between)

    questions = [question._replace(ask=placed(question.ask), unit="") for question in case.questions]
    return Case(case.name, case.beam.substitute(values), questions)
