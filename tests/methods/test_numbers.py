"""How working numbers are printed, in every method."""

import re
from collections import defaultdict

import pytest

from gradekit.beams.questions import Ask
from gradekit.documents.drawing import Drawing
from gradekit.methods.common.numbers.terms import Rounded
from gradekit.methods.solutions import working
from gradekit.values.rational import Q
from tests.beams.tables import beam, point, support
from tests.methods.cases import GENERAL_METHODS, published_cases
from tests.methods.evaluating import inside
from tests.methods.reading import lines_of, solution_lines


def textbook_solution(name, method):
    (case,) = (case for case in published_cases("textbook_beams") if case.name == name)
    return working(case.beam, case.questions, method).blocks


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_one_value_is_printed_in_one_way(method):
    blocks = textbook_solution("stepped Gerber beam with an overhang", method)
    ways = defaultdict(set)
    for number in inside([block for block in blocks if not isinstance(block, Drawing)], Rounded):
        ways[number.size].add(number.digits)
    assert ways
    assert [digits for digits in ways.values() if len(digits) > 1] == []


@pytest.mark.parametrize("method", GENERAL_METHODS)
def test_a_problem_in_symbols_has_no_rounded_decimals(method):
    spans = beam(6, [support("pin", 0), support("roller", 4), support("roller", 6)], point(2, "P"))
    lines = lines_of(textbook_solution("two unequal spans", method))
    lines += solution_lines(method, spans, Ask("deflection", Q(2)))
    assert [line for line in lines if re.search(r"\.\d{3}", line)] == []


def test_the_strain_energy_is_doubled_from_its_printed_digits():
    """U = Q²L³/(6EI), and L³/6 is 10.667 for a length of 4."""
    table = beam(4, [support("fixed", 0)], point(4, 10))
    page = "\n".join(solution_lines("castigliano", table, Ask("deflection", Q(4))))
    (factor,) = re.findall(r"= (10\.6+7)Q²$", page, re.MULTILINE)
    assert f"−2({factor})(10) = −213.3 kN·m³" in page
