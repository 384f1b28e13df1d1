"""The three methods for continuous beams, and a bending moment as the redundant in the others."""

import pytest

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.documents.blocks import Table
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.language.signs import Signs, in_signs
from gradekit.methods.common.task import Question
from gradekit.methods.solutions import working
from gradekit.values.rational import Q
from gradekit.working.continuous import CONTINUOUS_METHODS, why_unfit
from gradekit.working.model import Contact
from tests.exams.elements import Elements
from tests.methods.cases import GENERAL_METHODS
from tests.methods.faults import as_text, faults
from tests.methods.random_cases import continuous_case, symbolic_case
from tests.methods.sources import unexplained_in

TWO_SPANS = {
    "length": 14,
    "supports": [{"type": "fixed", "at": 0}, {"type": "roller", "at": 8}, {"type": "roller", "at": 14}],
    "loads": [{"type": "distributed", "from": 0, "to": 8, "value": 24}],
}
MIDDLE = [Question(Ask("moment", Q(8)), label="(a)")]


def faults_in(case, method, **more):
    work = working(case.beam, case.questions, method, **more)
    return [*faults(case, method, work), *([] if case.beam.symbols else unexplained_in(case, work))]


@pytest.mark.parametrize("seed", range(9))
@pytest.mark.parametrize("method", CONTINUOUS_METHODS)
def test_results_are_the_engines_and_every_line_is_true(method, seed):
    case = continuous_case(seed) if seed != 1 else symbolic_case(seed, continuous_case)
    with in_signs(Signs(end_moments=("sagging", "clockwise")[seed % 2])):
        assert faults_in(case, method) == []


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_every_other_method_takes_a_bending_moment_as_its_redundant(method):
    cases = [case for case in map(continuous_case, range(8)) if case.beam.supports[2:]][:3]
    assert len(cases) == 3
    for case in cases:
        named = [Contact(case.beam.supports[1].at, "moment")]
        assert not faults_in(case, method, named=named)
        page = working(case.beam, case.questions, method, named=named).page
        assert any("put a hinge there" in as_text(block) for block in page)


@pytest.mark.parametrize("reduces", [True, False])
@pytest.mark.parametrize("seed", [0, 2, 4, 5, 6])
def test_the_table_of_distribution_adds_up_to_the_end_moments(seed, reduces):
    beam = continuous_case(seed).beam
    asks = [Question(Ask("reaction", beam.supports[0].at), label="(a)")]
    page = working(beam, asks, "moment-distribution", reduces_pinned_ends=reduces).page
    table = next(block for block in page if isinstance(block, Table))
    places = {letter: x for x, letter in beam.letters().items()}
    cells = [[float(plain_text(cell).replace("−", "-") or 0) for cell in row[1:]] for row in table.rows[2:]]
    largest, elements = max(map(abs, (*cells[0], *cells[-1]))), Elements(beam, {})
    for (near, far), (*rows, total) in zip(
        map(plain_text, table.header[1:]), zip(*cells, strict=True), strict=True
    ):
        is_left = places[near] < places[far]
        sagging = elements.value(Ask("moment", places[near], "right" if is_left else "left"))
        assert sum(rows) == pytest.approx(total, abs=1e-9)
        assert total == pytest.approx(float(-sagging if is_left else sagging), abs=largest / 200)


def test_the_three_moment_equation_is_written_as_the_books_write_it():
    page = " ".join(map(as_text, working(read_beam(TWO_SPANS), MIDDLE, "three-moment").page))
    # wL³/4 = 3072, and the wall is a span of no length.
    assert "At A: 2M_A,right(8) + M_B(8) = −3072" in page
    assert "At B: M_A,right(8) + 2M_B(8 + 6) = −3072" in page


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"hinges": [3]}, "it has a hinge at 3"),
        ({"supports": TWO_SPANS["supports"][1:]}, "statics alone solves it"),
        ({"segments": [{"from": 0, "to": 3, "EI": "2*EI"}]}, "the span from 0 to 8 is not of one stiffness"),
        (
            {"EI": 5, "supports": [*TWO_SPANS["supports"][:2], {"type": "spring", "at": 14, "stiffness": 3}]},
            "it has a spring at 14",
        ),
    ],
)
@pytest.mark.parametrize("method", CONTINUOUS_METHODS)
def test_a_beam_that_a_method_does_not_fit_is_refused(method, change, why):
    with pytest.raises(GradekitError, match=f"{method} does not fit this beam, since {why}"):
        working(read_beam(TWO_SPANS | change), MIDDLE, method)


def test_distribution_in_symbols_needs_one_length_and_one_load():
    supports = [{"type": "pin", "at": 0}, {"type": "roller", "at": "a"}, {"type": "roller", "at": "a + b"}]
    beam = read_beam(
        {"length": "a + b", "supports": supports, "loads": [{"type": "point", "at": "a/2", "value": "P"}]}
    )
    assert "its table needs numbers" in why_unfit(beam, "moment-distribution")
    assert not why_unfit(beam, "slope-deflection")
