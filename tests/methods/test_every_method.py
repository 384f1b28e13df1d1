"""What every method must do on every beam. benchmarks/solutions.py runs the same checks on many more."""

from dataclasses import replace
from functools import cache

import pytest

from gradekit.documents.blocks import BoxedAnswer
from gradekit.documents.drawing import Drawing
from gradekit.exams.templates.library import find_template, library
from gradekit.methods.solutions import solution_of, working
from gradekit.pages.statements import statement
from gradekit.values.dice import Dice
from tests.builders import any_draw
from tests.methods.awkward_cases import awkward_cases
from tests.methods.cases import GENERAL_METHODS, in_numbers, published_cases, template_cases
from tests.methods.evaluating import Reader
from tests.methods.faults import as_text, faults, line_faults
from tests.methods.printing import overfull, printed, too_long
from tests.methods.random_cases import random_case, symbolic_case
from tests.methods.sources import unexplained, unexplained_in
from tests.overlaps import overlaps
from tests.support import needs

SOURCES = {
    "textbook": lambda: published_cases("textbook_beams"),
    "peer": lambda: published_cases("peer_beams"),
    "templates": lambda: template_cases(draws=1),
    "random": lambda: [*map(random_case, range(12)), *map(symbolic_case, range(2))],
    "heated": lambda: [random_case(seed, heated=True) for seed in range(12)],
    "awkward": awkward_cases,
}

# Each beam has one method in `make test`, and the methods take turns.
pytestmark = [
    pytest.mark.parametrize("method", GENERAL_METHODS),
    pytest.mark.parametrize("turn", ["own", pytest.param("others", marks=pytest.mark.slow)]),
]


def share(items, method, turn):
    return [
        item
        for n, item in enumerate(items)
        if (GENERAL_METHODS[n % len(GENERAL_METHODS)] == method) == (turn == "own")
    ]


@cache
def cases(source):
    """The largest beams are left to the benchmark."""
    return [case for case in SOURCES[source]() if len(case.beam.key_points) <= 12]


@cache
def solved(source, method, turn):
    return [(case, working(case.beam, case.questions, method)) for case in share(cases(source), method, turn)]


@pytest.mark.parametrize("source", SOURCES)
def test_results_are_the_engines_and_every_line_is_true(method, turn, source):
    found = [
        f"{case.name}: {fault}"
        for case, work in solved(source, method, turn)
        for fault in faults(case, method, work)
    ]
    assert not found, "\n".join(found[:20])


@needs("pdflatex")
def test_every_template_fits_the_page(method, turn):
    solutions = [(case, work.page) for case, work in solved("templates", method, turn)]
    compiled = printed(solutions, "pdflatex")
    assert overfull(solutions, compiled) == []
    assert too_long(solutions, compiled) == []
    assert not any(compiled.missing)


@pytest.mark.parametrize("source", SOURCES)
def test_every_number_is_a_given_an_earlier_result_or_a_label(method, turn, source):
    """A beam in symbols is worked again with numbers for them."""
    found = []
    for case, work in solved(source, method, turn):
        if case.beam.symbols or (case.beam.needs_rigidity and case.beam.rigidity is None):
            case = in_numbers(case)
            work = working(case.beam, case.questions, method)
        found += [f"{case.name}: {fault}" for fault in unexplained_in(case, work)]
    assert not found, "\n".join(found[:20])


@cache
def problems_of_other_kinds():
    """Those with equations, designs, choices, sketches, sections or stresses."""
    drawn = (any_draw(template, 0) for template in library())
    return [
        problem.with_options(Dice("options"))
        for problem in drawn
        if problem.key_format > 1 and problem.beam.exists
    ]


def test_the_other_kinds_of_part_meet_the_same_standard(method, turn):
    found = []
    for problem in share(problems_of_other_kinds(), method, turn):
        blocks = solution_of(replace(problem, method=method))
        found += [fault for block in blocks if isinstance(block, Drawing) for fault in overlaps(block)]
        if any(ask.topic for ask in problem.asks):
            reader = Reader.of(problem.beam, problem.letters)
            lines = (
                b for b in blocks if not isinstance(b, Drawing | BoxedAnswer) and not problem.beam.sections
            )
            found += [f"{fault}: {as_text(line)}" for line in lines for fault in line_faults(line, reader)]
        # The ordinates of an influence line are read off it, with no line of working for each.
        if any("influence" in tag or "moving" in tag for tag in find_template(problem.template).tags):
            continue
        found += [] if as_text(blocks[-1]).startswith("Check") else [f"{problem.template} has no check"]
        if not problem.beam_to_work.symbols:
            given = " ".join(map(as_text, statement(problem)))
            found += [
                f"{problem.template}: {fault}"
                for fault in unexplained(problem.beam, problem.letters, given, blocks)
            ]
    assert len(problems_of_other_kinds()) > 30
    assert not found, "\n".join(found[:20])
