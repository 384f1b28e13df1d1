"""The lines that make up one slope or deflection, each a multiple of 1/EI, and their sum."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from gradekit.beams.polynomials import added, scaled, trimmed
from gradekit.documents.blocks import Equation
from gradekit.documents.formulas import Formula, total
from gradekit.documents.text import Text
from gradekit.methods.task import Task
from gradekit.methods.terms import divided_by_ei
from gradekit.methods.unknowns import Linear, enclosed
from gradekit.methods.wording import unlike
from gradekit.values.exact import symbols_in


class Term(NamedTuple):
    """`value` is EI times what it adds: in the redundants at a point, and in x along a stretch."""

    label: Text
    sides: Sequence[Formula]
    value: Linear
    note: Text = ""


class Added(NamedTuple):
    lines: list[Equation]
    written: Formula
    value: Linear


def add_up(task: Task, terms: Sequence[Term], shown: Callable[[Linear], Formula]) -> Added:
    """Terms that are zero are left out."""
    terms = [term for term in terms if any(term.value)]
    lines = [Equation(unlike(*t.sides, _per_ei(task, t.value, shown)), t.label, note=t.note) for t in terms]
    written = total(enclosed(shown(term.value)) for term in terms)
    return Added(lines, written, trimmed(reduce(added, (term.value for term in terms), ())))


def _per_ei(task: Task, value: Linear, shown: Callable[[Linear], Formula]) -> Formula:
    beam = task.beam
    if any(symbols_in(share) and symbols_in(share) & symbols_in(beam.ei) for share in value):
        return shown(scaled(value, 1 / beam.ei))
    return divided_by_ei(shown(value))
