"""Keys and rules under which no right answer could earn its points, or a 0 would."""

from dataclasses import replace

import pytest

from gradekit.beams.questions import Ask
from gradekit.errors import GradekitError
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.instances import instance_of
from gradekit.grading.key_checks import problem_warnings
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import Answer
from gradekit.parts.rules import Rulebook
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.builders import problem_of


def template_of(length, load, symbols=()):
    return read_template(
        "mine.toml",
        f'symbols = {list(symbols)}\nask = [{{ quantity = "deflection", at = "{length}" }}]\n[beam]\n'
        f'length = "{length}"\nsupports = [{{ type = "fixed", at = 0 }}]\n'
        f'loads = [{{ type = "point", at = "{length}", value = "{load}" }}]',
    )


def cantilever(length, load, symbols=()):
    template = template_of(length, load, symbols)
    return problem_of(template.beam, instance_of(template, {}, {}, mirrored=False).asks)


def warnings(problem, **rules):
    return list(map(str, problem_warnings([problem], Rulebook([part.id for part in problem.parts], rules))))


@pytest.mark.parametrize(
    ("length", "typed"),
    [
        ("ℓ", "-Pℓ³/3EI"),
        ("ℓ", "-Pl^3/(3EI)"),
        ("lambda", "-Pλ³/(3EI)"),
        ("gamma", r"-\frac{P\gamma^3}{3EI}"),
        ("X", "-PX^3/(3EI)"),
        ("x1", "-P*x1^3/(3EI)"),
    ],
)
def test_a_symbol_can_be_typed_as_the_sheet_prints_it(length, typed):
    problem = cantilever(length, "P", [length, "P"])
    assert mark_problem(problem, {"1a": Answer(typed)}, Rulebook(["1a"]))[0].verdict == "correct"


def test_a_symbol_that_nobody_could_type_is_reported():
    (warning,) = warnings(cantilever("up", "P", ["up", "P"]))
    assert warning.startswith("part 1a: even") and "plain letters" in warning


def test_a_tolerance_that_no_decimal_meets_is_reported():
    assert "Widen the tolerance" in warnings(cantilever(2, 5), tolerance="0%")[0]
    assert warnings(cantilever(3, 5), tolerance="0%") == []


def test_a_tolerance_that_takes_in_zero_is_reported():
    """The answer is -40/3."""
    assert "part 1a: 0 would earn full marks" in warnings(cantilever(2, 5), tolerance="±14")[0]
    assert warnings(cantilever(2, 5), tolerance="±13") == []


def test_a_unit_is_not_advised_as_a_symbol_and_is_reported_as_one():
    with pytest.raises(GradekitError, match=r'If it is the unit.*"200 kN"'):
        template_of(2, "5*kN")
    assert '"kN" as a symbol' in warnings(cantilever(2, "5*kN", ["kN"]))[0]


def test_x_in_a_load_of_an_issued_key_is_reported():
    """The first release took it for a constant, and its keys still open."""
    wall, load = {"type": "fixed", "at": 0}, {"type": "distributed", "from": 0, "to": 2, "value": "3*q"}
    problem = problem_of({"length": 2, "supports": [wall], "loads": [load]}, [Ask("moment", Q(2))])
    issued = replace(problem, beam=problem.beam.substitute({"q": symbol("x")}))
    assert "has x in load 1, and takes it as a constant" in warnings(issued)[0]
