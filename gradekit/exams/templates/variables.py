"""The [vary] table of a template."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

from gradekit import limits
from gradekit.errors import (
    Conflict,
    GradekitError,
    Missing,
    TooLarge,
    UnknownName,
    listed,
    quoted,
    suggestion,
    within,
)
from gradekit.values import settings
from gradekit.values.evaluation import evaluate
from gradekit.values.exact import Exact
from gradekit.values.expressions import Expression, names_in, parse_with_rest
from gradekit.values.given import read_number
from gradekit.values.rational import ONE, PI_NAME, ZERO, Q, round_to_figures
from gradekit.values.units import find_unit

_WORD = re.compile(r"[^\W\d_](?:[\w .,'’]|(?<=\w\w)-(?=\w\w))*|-?[\d.]+(?:e-?\d+)? [^\W\d_]\S*")


@dataclass(frozen=True)
class Variable:
    """Either `listed` expressions in the names above it, or `count` numbers from `start`, `step` apart.

    For `words`, and for the name of a list of tables, the number is a place in the list. Each name in those
    tables has that list as its `group`, and no choice of its own.
    """

    name: str
    count: int
    listed: tuple[Expression, ...] = ()
    start: Q = ZERO
    step: Q = ONE
    words: tuple[str, ...] = ()
    group: str = ""

    def value(self, choice: int, earlier: Mapping[str, Exact], approximate: bool = False) -> Exact:
        choice = int(cast(Q, earlier[self.group])) if self.group else choice
        if not self.listed:
            return self.start + choice * self.step
        value = evaluate(self.listed[choice], earlier, approximate=approximate)
        is_irrational = approximate and isinstance(value, Q) and value.denominator > 10**20
        return round_to_figures(cast(Q, value), 25) if is_irrational else value


def read_variables(raw: object, symbols: Sequence[str]) -> tuple[Variable, ...]:
    variables: list[Variable] = []

    def add(name: str, entry: object, group: str = "") -> None:
        with within(name):
            if not name.isidentifier():
                raise GradekitError("a name is a letter followed by letters, digits or _.")
            if name in symbols:
                raise Conflict("it is in symbols too. Keep it in one of the two.")
            if any(variable.name == name for variable in variables):
                raise Conflict("it is there twice. Rename one.")
            known = [*symbols, *numeric_names(variables)]
            if isinstance(entry, Mapping):
                variables.append(_stepped(name, entry))
            elif isinstance(entry, list) and entry and isinstance(entry[0], Mapping) and not group:
                variables.append(Variable(name, len(entry)))
                rows = [settings.open_table(row) for row in entry]
                if any(row.keys() != rows[0].keys() for row in rows):
                    raise Missing(f"each of its tables needs the same names: {listed(rows[0])}.")
                for member in rows[0]:
                    add(member, [row[member] for row in rows], name)
            else:
                found = _words(name, entry, known) or _listed(
                    name, entry if isinstance(entry, list) else [entry], known
                )
                variables.append(replace(found, count=1, group=group) if group else found)

    for name, entry in settings.open_table(raw).items():
        add(name, entry)
        if len(variables) > limits.VARIABLES:
            raise TooLarge(f"it has more than {limits.VARIABLES} names.")
    return tuple(variables)


def numeric_names(variables: Sequence[Variable]) -> list[str]:
    groups = {variable.group for variable in variables}
    return [variable.name for variable in variables if not variable.words and variable.name not in groups]


def _words(name: str, entries: object, known: list[str]) -> Variable | None:
    """A list of texts that are not sums: "steel", "IPE 200", a unit, or a number with its unit."""

    def is_word(entry: object) -> bool:
        if not isinstance(entry, str) or entry.strip() in (*known, PI_NAME):
            return False
        is_unit = find_unit(entry) and set(re.findall(r"\w+", entry)).isdisjoint(known)
        return bool(is_unit or _WORD.fullmatch(entry.strip()))

    if isinstance(entries, list) and entries and all(map(is_word, entries)):
        return Variable(name, len(entries), words=tuple(entry.strip() for entry in entries))
    return None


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
    found: list[Expression] = []
    for entry in entries:
        expression, rest = parse_with_rest(entry) if isinstance(entry, str) else (read_number(entry), "")
        if rest:
            raise GradekitError(
                f'{quoted(entry)} has {quoted(rest)} left over. Units go in [beam]: "{name} mm".'
            )
        for unknown in sorted(names_in(expression) - set(known)):
            raise UnknownName(f"{quoted(unknown)} is not defined above it.{suggestion(unknown, known)}")
        found.append(expression)
    return Variable(name, len(found), tuple(found))
