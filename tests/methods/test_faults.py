"""The checks on worked solutions do fail when something is wrong."""

from dataclasses import replace

import pytest

from gradekit.beams.maths.curves import Curve
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import BoxedAnswer, Equation
from gradekit.documents.maths.formulas import EI, NOUGHT, Brackets, Integral, Name, Number, Symbol, WithUnit
from gradekit.methods.common.numbers.terms import varying
from gradekit.methods.common.task import WrittenSolution
from gradekit.methods.solutions import working
from gradekit.values.rational import Q
from tests.beams.tables import point, simple
from tests.methods.cases import case_of
from tests.methods.evaluating import Reader
from tests.methods.faults import faults, line_faults

N, X = Number, Symbol("x")
CASE = case_of(simple(6, point(2, 9)), Ask("deflection", Q(2)))
R = Name("R", value=Q(70, 3))
# Nought up to 2, and then x − 2.
RAMP = varying((Name("M"),), Curve((Q(0), Q(2), Q(6)), ((), (Q(0), Q(1)))), X)


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ((N("3") * N("13.33"), N("39.99")), (N("3") * N("13.33"), N("40.04"))),
        ((N("1333.33") - N("1280"), N("53.33")), (N("1333") - N("1280"), N("53.33"))),
        ((R, N("23.33")), (R, -N("23.33"))),
        ((R, N("23.33")), (Name("R"), N("23.33"))),
        ((N("8") / EI, N("16") / (N("2") * EI)), (N("8") / EI, N("8"))),
        ((WithUnit(N("2"), "ft"), WithUnit(N("24"), "in")), (WithUnit(N("2"), "ft"), WithUnit(N("2"), "in"))),
        ((Integral(X**2, X, NOUGHT, N("3")), N("9")), (Integral(X**2, X, NOUGHT, N("3")), N("27"))),
        ((Integral(RAMP, X, NOUGHT, N("6")), N("8")), (Integral(RAMP, X), N("8"))),
        ((RAMP, Brackets(X - N("2"), "⟨⟩")), (RAMP, Brackets(X - N("2")))),
        ((N("2") - N("5"), -N("3")), (N("2") + Brackets(-N("5")), -N("3"))),
        ((N("5"), N("10") / N("2")), (N("5"), N("5"))),
    ],
)
def test_a_wrong_line_is_told_from_a_right_one(right, wrong):
    reader = Reader.of(CASE.beam)
    assert list(line_faults(Equation(right), reader)) == []
    assert list(line_faults(Equation(wrong), reader)) != []


def test_a_root_that_the_printed_numbers_do_not_give():
    root = Name("R", value=Q(1, 3))
    line = Equation((root + N("1333") - N("1334"), NOUGHT), then=(root, N("0.3333")))
    assert "the printed numbers do not give that solution" in line_faults(line, Reader.of(CASE.beam))


def test_a_wrong_result_a_missing_one_and_a_wrong_box():
    blocks, results, check, __ = working(CASE.beam, CASE.questions, "double-integration")
    *steps, box = blocks
    assert isinstance(box, BoxedAnswer)
    turned = replace(box, sides=[-side for side in box.sides])
    assert faults(CASE, "double-integration", WrittenSolution(blocks, results, check)) == []
    for spoiled in (
        WrittenSolution(blocks, [results[0] + Q(1, 10**30)], check),
        WrittenSolution(blocks, [None], check),
        WrittenSolution([*steps, turned], results, check),
        WrittenSolution(blocks, results),
    ):
        assert len(faults(CASE, "double-integration", spoiled)) == 1
