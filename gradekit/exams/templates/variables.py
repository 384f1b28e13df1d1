"""The [vary] table of a template."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gradekit import limits
from gradekit.errors import (
    Conflict,
    GradekitError,
    Missing,
    TooLarge,
    UnknownName,
    quoted,
    suggestion,
    within,
)
from gradekit.values import settings
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact
from gradekit.values.expressions import Expression, names_in, parse_with_rest
from gradekit.values.given import read_number
from gradekit.values.rational import ONE, ZERO, Q


@dataclass(frozen=True)
class Variable:
    """Either `listed` expressions in the names above it, or `count` numbers from `start`, `step` apart."""

    name: str
    count: int
    listed: tuple[Expression, ...] = ()
    start: Q = ZERO
    step: Q = ONE

    def value(self, choice: int, earlier: Mapping[str, Exact]) -> Exact:
        return evaluate(self.listed[choice], earlier) if self.listed else self.start + choice * self.step


def read_variables(raw: object, symbols: Sequence[str]) -> tuple[Variable, ...]:
    data = settings.open_table(raw)
    if len(data) > limits.VARIABLES:
        raise TooLarge(f"it has more than {limits.VARIABLES} names.")
    variables: list[Variable] = []
    for name, entry in data.items():
        with within(name):
            if not name.isidentifier():
                raise GradekitError("a name is a letter followed by letters, digits or _.")
            if name in symbols:
                raise Conflict("it is in symbols too. Keep it in one of the two.")
            if isinstance(entry, Mapping):
                variables.append(_stepped(name, entry))
            else:
                known = [*symbols, *(variable.name for variable in variables)]
                variables.append(_listed(name, entry if isinstance(entry, list) else [entry], known))
    return tuple(variables)


def _stepped(name: str, raw: object) -> Variable:
    data = settings.table(raw, ("from", "to", "step"), ("from", "to"))
    start, end, step = (read_number(data.get(key, 1)) for key in ("from", "to", "step"))
    if step <= 0:
        raise GradekitError('"step" must be more than 0.')
    if end < start:
        raise GradekitError('"from" is more than "to". Swap them.')
    count = int((end - start) // step) + 1
    if count > limits.CHOICES:
        raise TooLarge(f'it has more than {limits.CHOICES:,} values. Use a larger "step".')
    return Variable(name, count, start=start, step=step)


def _listed(name: str, entries: list[object], known: list[str]) -> Variable:
    if not entries:
        raise Missing("the list is empty. Give it at least one value.")
    listed: list[Expression] = []
    for entry in entries:
        expression, rest = parse_with_rest(entry) if isinstance(entry, str) else (read_number(entry), "")
        if rest:
            raise GradekitError(
                f'{quoted(entry)} has {quoted(rest)} left over. Units go in [beam]: "{name} mm".'
            )
        for unknown in sorted(names_in(expression) - set(known)):
            raise UnknownName(f"{quoted(unknown)} is not defined above it.{suggestion(unknown, known)}")
        listed.append(expression)
    return Variable(name, len(listed), tuple(listed))
