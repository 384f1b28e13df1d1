"""A case's slope or deflection from the table, in letters and in numbers, and the sum of such lines."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, added, multiplied, scaled, shifted, trimmed
from gradekit.beams.model import Diagram
from gradekit.documents.blocks import Equation
from gradekit.documents.maths.formulas import (
    EI,
    Brackets,
    Formula,
    Fraction,
    Name,
    Power,
    Shown,
    Symbol,
    total,
)
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _
from gradekit.methods.common.equations import combination, enclosed, sizes_of
from gradekit.methods.common.numbers.terms import divided_by_ei, polynomial, show, varying
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import unlike
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.expressions import Expression, Operation, parse
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.values.units import LENGTH
from gradekit.working.linear import Linear, value_of
from gradekit.working.tables.cases import Case
from gradekit.working.tables.formulas import LETTERS
from gradekit.working.tables.lookup import Lookup, look_up
from gradekit.working.tables.members import Member, Place, apart


class Contribution(NamedTuple):
    """One line of a sum. `value` is EI times it: in the redundants at a point, or in x along a stretch."""

    label: Text
    sides: Sequence[Formula]
    value: Linear
    note: Text = ""


class Added(NamedTuple):
    lines: list[Equation]
    written: Formula
    value: Linear


def add_up(task: Task, terms: Sequence[Contribution], shown: Callable[[Linear], Formula]) -> Added:
    """Add up the lines of a sum, leaving out those that are zero."""
    terms = [term for term in terms if any(term.value)]
    lines = [Equation(unlike(*t.sides, _per_ei(task, t.value, shown)), t.label, note=t.note) for t in terms]
    written = total(enclosed(shown(term.value)) for term in terms)
    return Added(lines, written, trimmed(reduce(added, (term.value for term in terms), ())))


def _per_ei(task: Task, value: Linear, shown: Callable[[Linear], Formula]) -> Formula:
    beam = task.beam
    if any(symbols_in(share) and symbols_in(share) & symbols_in(beam.ei) for share in value):
        return shown(scaled(value, 1 / beam.ei))
    return divided_by_ei(shown(value))


def along(place: Place, values: Polynomial) -> Curve:
    """Return a polynomial in x as a curve, on the range of x that covers the place's stretch."""
    assert place.origin is not None
    low, high = sorted(apart(end, place.origin) for end in place.stretch)
    return Curve((low, high), (shifted(values, low),))


class _Letter(NamedTuple):
    """A letter of a formula, or a whole term: by name, and with the numbers put in."""

    name: Formula
    shown: Formula


def lengths_of(member: Member, case: Case) -> dict[str, Exact]:
    """Return the case's own lengths, by their letters in the table."""
    if case.reach == member.length or (member.is_span and case.reach in (0, member.length / 2)):
        half = (
            {"a": case.reach}
            if case.reach == member.length / 2 and case.shape not in ("force", "couple")
            else {}
        )
        return {"L": member.length} | half
    if not member.is_span:
        return {"a": case.reach}
    rest = {"b": member.length - case.reach} if case.shape in ("force", "couple") else {}
    return {"L": member.length, "a": case.reach} | rest


def letter_for(task: Task, letter: str, value: Exact) -> Name:
    """Name a table's letter, primed if the beam has a symbol of that name for something else."""
    return Name(letter, value=value, primed=letter in task.beam.symbols and show(value) != Symbol(letter))


def case_line(
    task: Task, member: Member, case: Case, diagram: Diagram, place: Place, names: Sequence[Name]
) -> Contribution:
    found, letters = look_up(member, case, diagram, place), dict[str, _Letter]()
    moving = "b" if found.is_past else "x"
    for letter, value in found.lengths.items():
        name = found.renamed.get(letter, letter)
        letters[letter] = (
            _distance(task, place, letter, value)
            if letter == moving
            else _Letter(letter_for(task, name, value[0]), show(value[0]))
        )
    size = scaled(case.size, Q(case.sense))
    load = letter_for(task, LETTERS[case.shape], value_of(size, sizes_of(names)))
    letters[load.letters] = _Letter(load, enclosed(combination(size, names)))
    ratio = task.beam.ratio_after(member.ends[0])
    terms = [_term(formula, case.sense * found.sign, letters, ratio) for formula in found.formulas]
    sides = total(term.name for term in terms), total(term.shown for term in terms)
    value = trimmed(scaled(multiplied(case.size, found.value), 1 / ratio))
    note = _note(task, case, found, letters[moving], found.lengths[moving])
    return Contribution(_("Case {number}:", number=case.number), sides, value, note)


def _note(task: Task, case: Case, found: Lookup, distance: _Letter, value: Polynomial) -> Text:
    """Say how far along the member the formula is taken, unless that is plain."""
    stated = distance.shown
    if not (isinstance(distance.name, Name) and distance.shown == Symbol(distance.name.letters)):
        stated = equal(distance.name, distance.shown if len(value) > 1 else task.amount(value[0], LENGTH))
    if found.formulas[1:]:
        return _("(straight for {distance} beyond {point})", distance=stated, point=task.letter(case.at))
    if found.is_past:
        return _("(straight beyond {point})", point=task.letter(case.at))
    if "x" in found.formulas[0] and distance.name != task.x:
        return _("({distance} from {point})", distance=stated, point=task.letter(found.start))
    return ""


def _distance(task: Task, place: Place, letter: str, value: Polynomial) -> _Letter:
    if place.origin is None:
        return _Letter(letter_for(task, letter, value[0]), show(value[0]))
    if value == (ZERO, ONE):
        return _Letter(task.x, task.x)
    name = Name(letter, primed=letter == "x" or letter in task.beam.symbols)
    shown = show(value[0]) - task.x if value[1] < 0 else polynomial(value, task.x)
    return _Letter(varying([name], along(place, value), task.x), shown)


def _term(formula: str, sign: int, letters: Mapping[str, _Letter], ratio: Exact) -> _Letter:
    sign *= -1 if formula.startswith("-") else 1
    above, __, below = formula.lstrip("-").partition("/")
    top, bottom = parse(above), parse(below or "1")
    stiffness = EI if ratio == 1 else Brackets(show(ratio) * EI) if below else show(ratio) * EI

    def written(leaf: Callable[[str], Formula]) -> Formula:
        under = _written(bottom, leaf) * stiffness if below else stiffness
        return _written(top, leaf) / under if sign > 0 else -(_written(top, leaf) / under)

    return _Letter(written(lambda name: letters[name].name), written(lambda name: letters[name].shown))


def _written(expression: Expression, leaf: Callable[[str], Formula]) -> Formula:
    if not isinstance(expression, Operation):
        return leaf(expression) if isinstance(expression, str) else show(expression)
    left, right = (_written(operand, leaf) for operand in expression.operands)
    if expression.operator == "^":
        return left ** int(cast(Q, expression.operands[1]))
    if expression.operator == "*":
        return (Brackets(left) if isinstance(left, Fraction) else left) * _set_off(left, right)
    return left + right if expression.operator == "+" else left - right


def _set_off(before: Formula, factor: Formula) -> Formula:
    """Bracket a value that is put in, to part it from the one before it: 30(4)³, or wL(L/2)."""
    base, exponent = (factor.base, factor.exponent) if isinstance(factor, Power) else (factor, 1)
    earlier = [getattr(other, "base", other) for other in getattr(before, "factors", (before,))]
    bare = isinstance(base, Name | Shown | Brackets) or (isinstance(base, Symbol) and base not in earlier)
    return factor if bare else Brackets(base) ** exponent
