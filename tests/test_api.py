"""The public Python API."""

import ast
import doctest
import pickle
import subprocess
import sys
from fractions import Fraction
from xml.etree import ElementTree

import pytest
import sympy

import gradekit
from gradekit import Beam, GradekitError, solve
from tests.beams.tables import cantilever, point, simple, solved, support
from tests.support import ROOT

TABLE = simple(4, point(3, 8), EI=2)


def test_the_examples_in_the_manual_and_the_docstrings_run():
    manual = doctest.testfile(
        str(ROOT / "docs" / "python.md"),
        module_relative=False,
        encoding="utf-8",
        optionflags=doctest.ELLIPSIS,
    )
    for failed, attempted in (manual, doctest.testmod(gradekit.api)):
        assert attempted
        assert not failed


@pytest.mark.parametrize("x", [1.5, Fraction(3, 2), "3/2", "1500 mm", sympy.Rational(3, 2), sympy.Float(1.5)])
def test_a_position_may_be_any_kind_of_value(x):
    # y = -P*b*x*(L^2 - b^2 - x^2)/(6*L*EI)
    found = solved(TABLE).deflection(x)
    assert (found, type(found)) == (Fraction(-51, 16), Fraction)


def test_a_position_may_hold_the_users_own_symbols():
    solution = solved(cantilever("L", point("L", 3), EI=1))
    assert str(solution.deflection(sympy.Symbol("L") / 2)) == "-5*L**3/16"


def test_an_irrational_position_gives_an_exact_value():
    assert solved(TABLE).deflection(sympy.sqrt(2)) == -13 * sympy.sqrt(2) / 6


def test_a_side_is_needed_only_at_a_jump():
    solution = solved(TABLE)
    assert (solution.shear(3, side="left"), solution.shear(3, side="right"), solution.moment(3)) == (2, -6, 6)
    assert (solution.shear(0, side="left"), solution.shear(4, side="right")) == (2, -6)


def test_an_angle_in_degrees_is_good_to_forty_figures():
    turned = solved({"length": 1, "EI": 1, "supports": [support("fixed", 0, rotation="30 deg")]})
    assert 0 < abs((turned.slope(1) - sympy.pi / 6).evalf(60)) < 1e-39


def test_a_symbol_named_x_is_kept_apart_from_the_variable():
    ((_, _, moment),) = solved(cantilever("x", point("x", 1))).equations("moment")
    assert str(moment) == "-x + x_"


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda s: s.shear(3), "jumps at 3"),
        (lambda s: s.shear(3, side="up"), "Use left or right"),
        (lambda s: s.reaction(3), "The supports are at 0 and 4"),
        (lambda s: s.slope(4.5), "off the beam"),
        (lambda s: s.slope(sympy.sqrt(17)), "off the beam"),
        (lambda s: s.slope(sympy.sqrt(-2)), "off the beam"),
        (lambda s: s.slope(sympy.sqrt(sympy.Symbol("q"))), "depends on the sizes of q"),
        (lambda s: s.slope(None), "is not a value"),
        (lambda s: s.max_deflection(between=(1, 1)), "two different positions"),
        (lambda s: s.max_deflection(between=2), "two positions"),
        (lambda s: s.equations("load"), "unknown quantity"),
        (lambda _: solve(TABLE), "Beam.from_dict"),
        (lambda _: Beam(TABLE), "Beam.from_dict"),
        (lambda _: Beam.from_dict([]), "expected a table"),
    ],
)
def test_bad_questions(ask, message):
    with pytest.raises(GradekitError, match=message):
        ask(solved(TABLE))


@pytest.mark.parametrize("table", [TABLE, simple("a + b", point("a", "P")), cantilever(4)])
def test_a_beam_and_its_solution_display_as_pictures(table):
    beam = Beam.from_dict(table)
    figure, diagrams = (ElementTree.fromstring(shown._repr_svg_()) for shown in (beam, solve(beam)))
    assert figure.tag == diagrams.tag == "{http://www.w3.org/2000/svg}svg"
    assert 5 < len(list(figure.iter())) < len(list(diagrams.iter()))


def test_a_solution_survives_pickling():
    solution = solved(cantilever("L", point("L", "P")))
    assert pickle.loads(pickle.dumps(solution)).deflection("L") == solution.deflection("L")


def test_a_beam_in_numbers_does_not_import_sympy():
    script = (
        f"from gradekit import *; import sys; solve(Beam.from_dict({TABLE})).slope(1); print(*sys.modules)"
    )
    modules = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    ).stdout
    assert "gradekit.api" in modules
    assert "sympy" not in modules.split()


def test_a_solution_shows_the_call_that_makes_it():
    seesaw = {"length": 2, "supports": [support("pin", 1)], "loads": [point(0, 3), point(2, 3)]}
    shown = repr(solved(seesaw | {"neutral_equilibrium": True}))
    again = solved(ast.literal_eval(shown.removeprefix("solve(Beam.from_dict(").removesuffix("))")))
    assert (again.neutral_equilibrium, again.reaction(1)) == (True, 6)


def test_only_the_public_names_are_listed():
    assert {"Beam", "GradekitError", "solve"} <= set(dir(gradekit)) and "parallel" not in dir(gradekit)
