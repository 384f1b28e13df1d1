"""What typed text means as an answer to one part: its unit converted, and its direction made a sign."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gradekit import limits
from gradekit.beams.quantity_table import Sense
from gradekit.errors import GradekitError, quoted
from gradekit.language.messages import _
from gradekit.parts.kinds.value.targets import Target, Values, figures_kept
from gradekit.typed.arithmetic import expression_value
from gradekit.typed.model import STIFFNESS, Context, Direction, Reading, Statement, Unreadable
from gradekit.typed.reader import read_answer
from gradekit.values.expressions import Expression, Operation, names_in
from gradekit.values.rational import ONE, ZERO, Q, decimal, leading_power
from gradekit.values.units import ANGLE, PER_EI, find_unit, times_rigidity

_LARGEST = Q(10) ** limits.NUMBER_DIGITS
_T_OR_C = re.compile(r"(?<=[\d\s(\[])([TC])(?=[)\]]?\s*$)")
_ONES = dict.fromkeys(STIFFNESS, ONE)
_UNEQUAL = {"E": Q(2), "I": Q(3), "EI": Q(6)}
_DIFFERENT = _("The answer gives more than one value, and they do not agree.")


@dataclass(frozen=True, slots=True)
class Response:
    """A reading as an answer to one part.

    `digits` are the signed values in the typed unit, and `unit_size` is that unit in the part's unit.
    `misfit` names a unit of the wrong kind. `ei_power` is -1 for a number over EI.
    """

    reading: Reading
    digits: Values
    unit_size: Q = ONE
    misfit: str = ""
    ei_power: int = 0

    @property
    def values(self) -> Values:
        return self.digits if self.unit_size == 1 else tuple(d * self.unit_size for d in self.digits)


def in_words(target: Target, typed: str) -> str:
    """Spell out a last T or C, where that can only mean tension or compression."""
    if target.sense.axis != "axial":
        return typed
    return _T_OR_C.sub(lambda found: " tension" if found[1] == "T" else " compression", typed)


def responses_to(target: Target, text: str, symbols: frozenset[str]) -> list[Response]:
    """List what the text may mean, which is nothing if it is blank. Raises `Unreadable`.

    Doubtful readings come last, and otherwise the nearest to the key comes first.
    """
    statements = _statements(target, in_words(target, text), symbols)
    if not statements:
        return []
    responses = _responses(target, statements[0])
    responses += [extra for other in statements[1:] for extra in _restated(target, responses, other)]
    return sorted(responses, key=lambda each: (bool(each.reading.doubt), abs(each.values[0] - target.key[0])))


def right_with_thousands(target: Target, text: str, symbols: frozenset[str]) -> bool:
    """Whether the text is right if a point separates thousands, as in "20.000", and no rule forbids it."""
    if target.rules.decimal_mark:
        return False
    continental = replace(target, rules=replace(target.rules, decimal_mark=","))
    try:
        return any(is_right(target, response) for response in responses_to(continental, text, symbols))
    except Unreadable:
        return False


def is_right(target: Target, response: Response) -> bool:
    return not response.misfit and target.agrees(response.values, None, response.unit_size)


def _response_to(target: Target, reading: Reading) -> Response:
    try:
        digits, ei_power = _digits(target, reading.expression)
    except GradekitError as error:
        raise Unreadable(_("The answer cannot be worked out: {cause}", cause=str(error))) from None
    is_directed = reading.directions and target.rules.sign != "ignored" and any(digits)
    if is_directed and is_turned_by(reading.directions, target.sense, max(digits) < 0, reading.plus):
        digits = tuple(-value for value in digits)
    if target.per_ei and ei_power > 0:
        return Response(reading, digits, misfit=f"{reading.unit} × EI".strip())
    size = _unit_size(target, reading.unit, ei_power) if reading.unit else ONE
    return Response(reading, digits, size or ONE, "" if size else reading.unit, ei_power)


def read_as(target: Target, response: Response) -> str:
    """How the answer was understood, for the student."""
    reading, unit = response.reading, target.unit
    if names_in(reading.expression) and (target.samples[0].values or not target.per_ei):
        sign = "-" if _is_reversed(target, response) else ""
        return f"{sign}{_written(reading.expression, 2 if sign else 0)} {reading.unit}".strip()
    if response.misfit:
        return f"{shown(response.digits[0])} {response.misfit}"
    return f"{shown(response.values[0])} {unit}".strip()


def shown(value: Q, figures: int = 6) -> str:
    power = leading_power(value)
    return (
        decimal(value, figures) if -8 < power < 12 else f"{decimal(value / Q(10) ** power, figures)}e{power}"
    )


def _digits(target: Target, expression: Expression) -> tuple[Values, int]:
    if target.samples[0].values:
        return tuple(expression_value(expression, sample.values) for sample in target.samples), 0
    value = expression_value(expression, _ONES)
    if value and not 1 / _LARGEST <= abs(value) <= _LARGEST:
        raise Unreadable(_("The number is too large or too small to be an answer."))
    if not names_in(expression):
        return (value,), 0
    other = expression_value(expression, _UNEQUAL)
    for power in (0, -1, 1):
        if abs(other - value * _UNEQUAL["EI"] ** power) <= abs(other) / 10**30:
            return (value,), power
    raise Unreadable(_("The answer has E or I in it, but is not a number divided by EI."))


def is_turned_by(directions: Sequence[Direction], sense: Sense, is_negative: bool, has_plus: bool) -> bool:
    """Whether direction words reverse the sign of what was typed. Raises `Unreadable`.

    A minus and the direction that it stands for say the same thing twice.
    """
    axis = sense.axis or None
    if sense.is_end_moment:
        turned = (d._replace(axis=sense.axis, sign=d.sign * sense.engine_way) for d in directions)
        directions = [
            new if old.axis == "bending" else old for old, new in zip(directions, turned, strict=True)
        ]
    no_sign = _("{words} does not tell the sign of this answer.")
    for direction in directions:
        if direction.axis not in ("", axis) and not direction.convention:
            raise Unreadable(no_sign(words=quoted(direction.words)))
    conventions = {d.sign * sense.way for d in directions if d.convention and d.axis == axis}
    signs = {d.sign * (sense.way if d.axis else 1) for d in directions if not d.convention}
    if len(signs) > 1 or len(conventions) > 1 or (signs and conventions == {-1}):
        raise Unreadable(_("The answer gives directions that contradict each other."))
    if (signs == {1} and is_negative) or (signs == {-1} and has_plus):
        raise Unreadable(_("The sign and the direction contradict each other."))
    if not signs and not conventions:
        raise Unreadable(no_sign(words=quoted(directions[0].words)))
    return conventions == {-1} or (signs == {-1} and not is_negative)


def _unit_size(target: Target, typed: str, ei_power: int) -> Q | None:
    """The typed unit in the part's own, or None if it is a unit of something else."""
    units = target.samples[0].beam.units
    unit, own = find_unit(typed), find_unit(target.unit.removesuffix(PER_EI))
    wanted = target.dimensions
    times_ei = tuple(map(times_rigidity, wanted))
    # "-66.7/EI m" gives the unit of the deflection, and "-66.7 kN m^3/EI" that of the coefficient.
    kinds = (*times_ei, *wanted) if ei_power else times_ei if target.per_ei else wanted
    if unit is None or unit.dimension not in kinds:
        return None
    return units.size_of(unit) / (units.size_of(own) if own else ONE)


def _is_reversed(target: Target, response: Response) -> bool:
    return (
        response.digits[0] * expression_value(response.reading.expression, target.samples[0].values or _ONES)
        < 0
    )


def _written(expression: Expression, binding: int) -> str:
    """Write an expression, with brackets wherever an operator binds less tightly than `binding`."""
    if not isinstance(expression, Operation):
        return expression if isinstance(expression, str) else shown(expression)
    operator, operands = expression.operator, expression.operands
    if operator == "sqrt":
        return f"sqrt({_written(operands[0], 0)})"
    own = {"+": 1, "-": 1, "neg": 2, "*": 2, "/": 2, "^": 4}[operator]
    if operator == "neg":
        text = f"-{_written(operands[0], 2)}"
    else:
        left, right = _written(operands[0], own + (own == 4)), _written(operands[1], own + (operator != "*"))
        text = f"{left} {operator} {right}" if own == 1 else f"{left}{operator}{right}"
    return f"({text})" if own < binding else text


def _statements(target: Target, text: str, symbols: frozenset[str]) -> list[Statement]:
    is_place, is_angle = target.wants_place, target.dimension == ANGLE
    left = target.samples[0].beam.letters()[ZERO] if is_place else "A"
    context = Context(frozenset(), target.rules.decimal_mark, is_place, is_angle, left)
    if not target.is_formula:
        try:
            return read_answer(text, context)
        except Unreadable:
            if not target.samples[0].values:
                raise
    return read_answer(text, context._replace(symbols=symbols | {"EI"}))


def _responses(target: Target, statement: Statement) -> list[Response]:
    found, errors = [], []
    for reading in statement.readings:
        try:
            found.append(_response_to(target, reading))
        except Unreadable as error:
            errors.append(error)
    if all(response.reading.doubt for response in found):
        raise errors[0]
    return found


def _restated(target: Target, answers: list[Response], statement: Statement) -> Iterator[Response]:
    """Yield the readings that a further value in the text adds.

    A second value counts if one is the other rounded. Working that disagrees is a doubtful reading.
    """
    is_working = statement.working and not statement.readings[0].plain
    try:
        others = _responses(target, statement)
    except Unreadable:
        if is_working:
            return
        raise
    pairs = [(answer, other) for answer in answers for other in others]
    if same := [other for a, other in pairs if _rounds_to(a, other) or _rounds_to(other, a)]:
        yield from same
    elif is_working:
        doubt = _("The working and the final value do not agree.")
        yield from (replace(other, reading=replace(other.reading, doubt=doubt)) for other in others)
    elif not any(_nearly_equal(target, *pair) for pair in pairs):
        raise Unreadable(_DIFFERENT)


def _rounds_to(exact: Response, rounded: Response) -> bool:
    return len(exact.digits) == 1 and bool(
        figures_kept(rounded.digits[0], exact.values[0] / rounded.unit_size)
    )


def _nearly_equal(target: Target, first: Response, second: Response) -> bool:
    return all(100 * target.gap(a, b) <= abs(a) for a, b in zip(first.values, second.values, strict=True))
