"""A case's slope or deflection from the table, in letters and in numbers, and the sum of such lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple, cast

from gradekit.beams.curves import Curve
from gradekit.beams.polynomials import Polynomial, added, multiplied, scaled, shifted, trimmed
from gradekit.documents.blocks import Equation
from gradekit.documents.formulas import EI, Brackets, Formula, Fraction, Name, Power, Shown, Symbol, total
from gradekit.documents.givens import equal
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.methods.common.equations import combination, enclosed, sizes_of
from gradekit.methods.common.numbers.terms import divided_by_ei, polynomial, show, varying
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import unlike
from gradekit.methods.superposition.cases import Case
from gradekit.methods.superposition.frames import Member, apart
from gradekit.steps import standard_cases as table
from gradekit.steps.linear import Linear, value_of
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.expressions import Expression, Operation, parse
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.values.units import LENGTH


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


@dataclass(frozen=True, slots=True)
class Place:
    """The point `at`; or, with an `origin`, every point of the stretch around it, a distance x from there."""

    at: Exact
    origin: Exact | None = None
    stretch: tuple[Exact, Exact] = (ZERO, ZERO)

    @property
    def sense(self) -> int:
        return -1 if self.origin is not None and self.at < self.origin else 1

    def right_of(self, point: Exact) -> Polynomial:
        return (self.at - point,) if self.origin is None else (self.origin - point, Q(self.sense))

    def distance(self, point: Exact) -> Polynomial:
        return scaled(self.right_of(point), ONE if point <= self.at else -ONE)

    def curve(self, values: Polynomial) -> Curve:
        """A polynomial in x, on the range of x that covers the stretch."""
        assert self.origin is not None
        low, high = sorted(apart(end, self.origin) for end in self.stretch)
        return Curve((low, high), (shifted(values, low),))


class _Letter(NamedTuple):
    name: Formula
    shown: Formula
    value: Polynomial


class _Choice(NamedTuple):
    """x runs from `start`, and `renamed` turns the table's letters into those of the case's figure."""

    entry: table.CaseFormulas
    start: Exact
    renamed: Mapping[str, str]


def lengths_of(member: Member, case: Case) -> dict[str, Exact]:
    """The letters of the case's own lengths."""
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


def look_up(
    task: Task, member: Member, case: Case, diagram: str, place: Place, names: Sequence[Name]
) -> Contribution:
    choice = _choose(member, case, place)
    __, start, renamed = choice
    lengths = {"L": member.length, "a": case.reach, "b": member.length - case.reach}
    if not member.is_span and case.reach < apart(place.at, start):
        formulas, moving, note = _past_the_load(task, choice.entry, case, diagram, place)
    else:
        x = place.distance(start)
        marks = {"0": ZERO, "a": lengths[renamed.get("a", "a")], "L/2": member.length / 2, "L": member.length}
        formulas = [_formula(choice.entry, diagram, *(mark for mark, at in marks.items() if x == (at,)))]
        moving, note = {"x": _distance(task, place, "x", x)}, ""
        if "x" in formulas[0] and moving["x"].name != task.x:
            note = _(
                "({distance} from {point})", distance=_stated(task, moving["x"]), point=task.letter(start)
            )
    letters = {}
    for letter in lengths:
        own = renamed.get(letter, letter)
        letters[letter] = _Letter(letter_for(task, own, lengths[own]), show(lengths[own]), (lengths[own],))
    size = scaled(case.size, Q(case.sense))
    load = letter_for(task, table.LETTERS[case.shape], value_of(size, sizes_of(names)))
    letters |= moving | {load.letters: _Letter(load, enclosed(combination(size, names)), (ONE,))}
    # Seen from behind, couples and slopes change sign.
    flips = (start == member.ends[1]) * ((case.shape == "couple") + (diagram == "slope"))
    ratio = task.beam.ratio_after(member.ends[0])
    terms = [_term(formula, case.sense * (-1) ** flips, letters, ratio) for formula in formulas]
    value = multiplied(size, reduce(added, (term.value for term in terms)))
    sides = total(term.name for term in terms), total(term.shown for term in terms)
    return Contribution(_("Case {number}:", number=case.number), sides, trimmed(value), note)


def _past_the_load(
    task: Task, entry: table.CaseFormulas, case: Case, diagram: str, place: Place
) -> tuple[list[str], dict[str, _Letter], Text]:
    """A cantilever is straight there, so it adds its slope times the further length b."""
    formulas, letter = [_formula(entry, diagram, "a")], task.letter(case.at)
    if diagram == "slope":
        return formulas, {}, _("(straight beyond {point})", point=letter)
    top, slash, bottom = _formula(entry, "slope", "a").partition("/")
    further = _distance(task, place, "b", place.distance(case.at))
    note = _("(straight for {distance} beyond {point})", distance=_stated(task, further), point=letter)
    return [*formulas, f"{top}*b{slash}{bottom}"], {"b": further}, note


def _choose(member: Member, case: Case, place: Place) -> _Choice:
    shape, is_point = case.shape, case.shape in ("force", "couple")
    if not member.is_span:
        return _Choice(
            table.CANTILEVER[shape], member.root, {"a": "L"} if case.reach == member.length else {}
        )
    if case.at in member.ends:
        return _Choice(table.WHOLE_SPAN[shape], member.other(case.at), {"a": "L"})
    inside = apart(place.at, case.anchor) <= case.reach
    start = case.anchor if inside else member.other(case.anchor)
    if case.reach == member.length / 2 and shape in table.HALF_SPAN and (inside or is_point):
        return _Choice(table.HALF_SPAN[shape], start, {})
    if is_point:
        return _Choice(table.SPAN[shape], start, {} if inside else {"a": "b", "b": "a"})
    return _Choice((table.SPAN if inside else table.SPAN_BEYOND)[shape], start, {})


def _formula(entry: table.CaseFormulas, diagram: str, *marks: str) -> str:
    general, short = (
        (entry.slope, entry.slopes_at) if diagram == "slope" else (entry.deflection, entry.deflections_at)
    )
    return next((short[mark] for mark in marks if mark in short), general)


def _distance(task: Task, place: Place, letter: str, value: Polynomial) -> _Letter:
    if place.origin is None:
        return _Letter(letter_for(task, letter, value[0]), show(value[0]), value)
    if value == (ZERO, ONE):
        return _Letter(task.x, task.x, value)
    name = Name(letter, primed=letter == "x" or letter in task.beam.symbols)
    shown = show(value[0]) - task.x if value[1] < 0 else polynomial(value, task.x)
    return _Letter(varying([name], place.curve(value), task.x), shown, value)


def _stated(task: Task, letter: _Letter) -> Formula:
    if isinstance(letter.name, Name) and letter.shown == Symbol(letter.name.letters):
        return letter.shown
    return equal(letter.name, letter.shown if len(letter.value) > 1 else task.amount(letter.value[0], LENGTH))


def _term(formula: str, sign: int, letters: Mapping[str, _Letter], ratio: Exact) -> _Letter:
    sign *= -1 if formula.startswith("-") else 1
    above, __, below = formula.lstrip("-").partition("/")
    top, bottom = parse(above), parse(below or "1")
    stiffness = EI if ratio == 1 else Brackets(show(ratio) * EI) if below else show(ratio) * EI

    def written(leaf: Callable[[str], Formula]) -> Formula:
        under = _written(bottom, leaf) * stiffness if below else stiffness
        return _written(top, leaf) / under if sign > 0 else -(_written(top, leaf) / under)

    value = scaled(_value(top, letters), sign / (ratio * _value(bottom, letters)[0]))
    return _Letter(written(lambda name: letters[name].name), written(lambda name: letters[name].shown), value)


def _value(expression: Expression, letters: Mapping[str, _Letter]) -> Polynomial:
    if not isinstance(expression, Operation):
        return letters[expression].value if isinstance(expression, str) else (expression,)
    left, right = (_value(operand, letters) for operand in expression.operands)
    if expression.operator == "^":
        return reduce(multiplied, [left] * int(cast(Q, right[0])))
    if expression.operator == "*":
        return multiplied(left, right)
    return added(left, right if expression.operator == "+" else scaled(right, -ONE))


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
    """Brackets keep a value that is put in apart from the one before it: 30(4)³, or wL(L/2)."""
    base, exponent = (factor.base, factor.exponent) if isinstance(factor, Power) else (factor, 1)
    earlier = [getattr(other, "base", other) for other in getattr(before, "factors", (before,))]
    bare = isinstance(base, Name | Shown | Brackets) or (isinstance(base, Symbol) and base not in earlier)
    return factor if bare else Brackets(base) ** exponent
