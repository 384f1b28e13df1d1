"""What every method must do on every beam. benchmarks/solutions.py runs the same checks on many more."""

from functools import cache

import pytest

from gradekit.documents.questions import METHODS
from gradekit.methods.solutions import working
from tests.methods.awkward_cases import awkward_cases
from tests.methods.cases import published_cases, template_cases
from tests.methods.faults import faults
from tests.methods.printing import overfull, printed, too_long
from tests.methods.random_cases import random_case, symbolic_case
from tests.support import needs

SOURCES = {
    "textbook": lambda: published_cases("textbook_beams"),
    "peer": lambda: published_cases("peer_beams"),
    "templates": lambda: template_cases(draws=1),
    "random": lambda: [random_case(seed) for seed in range(12)],
    "symbolic": lambda: [symbolic_case(seed) for seed in range(2)],
    "awkward": awkward_cases,
}

pytestmark = pytest.mark.parametrize("method", METHODS)


@cache
def cases(source):
    """The largest beams are left to the benchmark."""
    return [case for case in SOURCES[source]() if len(case.beam.key_points) <= 12]


@cache
def solved(source, method):
    return [(case, working(case.beam, case.questions, method)) for case in cases(source)]


@pytest.mark.parametrize("source", SOURCES)
def test_results_are_the_engines_and_every_line_is_true(method, source):
    found = [
        f"{case.name}: {fault}"
        for case, work in solved(source, method)
        for fault in faults(case, method, work)
    ]
    assert not found, "\n".join(found[:20])


@needs("pdflatex")
def test_every_template_fits_the_page(method):
    solutions = [(case, work.page) for case, work in solved("templates", method)]
    compiled = printed(solutions, "pdflatex")
    assert overfull(solutions, compiled) == []
    assert too_long(solutions, compiled) == []
    assert not any(compiled.missing)
