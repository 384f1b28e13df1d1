"""The rules of marking: a [grading] table, and what it comes to for each part."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any

from gradekit.errors import Conflict, GradekitError, UnknownName, quoted, suggestion, within
from gradekit.parts.lateness import Change, read_due, read_penalty
from gradekit.parts.tolerances import Tolerance, read_tolerance
from gradekit.parts.verdicts import Verdict
from gradekit.values import settings
from gradekit.values.given import read_number
from gradekit.values.rational import ONE, Q, plain

DEFAULT_CREDIT = {
    Verdict.CARRIED_FORWARD: ONE,
    Verdict.ROUNDED: Q(3, 4),
    Verdict.WRONG_SIGN: Q(1, 2),
    Verdict.WRONG_UNIT: Q(1, 2),
    Verdict.KNOWN_MISTAKE: Q(1, 4),
}
ATTEMPTS = ("last", "first", "best")
_FOR_ALL_PARTS = ("attempt", "drop", "give", "due", "late")


@dataclass(frozen=True)
class Band:
    """A wider tolerance that earns part of the points."""

    tolerance: Tolerance
    credit: Q


@dataclass(frozen=True)
class Rules:
    """The rules for one part. An empty `decimal_mark` accepts either."""

    tolerance: Tolerance = field(default_factory=lambda: read_tolerance("1%"))
    bands: tuple[Band, ...] = ()
    sign: str = "required"
    units: str = "optional"
    decimal_mark: str = ""
    credit: Mapping[Verdict, Q] = field(default_factory=DEFAULT_CREDIT.copy, hash=False)

    def table(self) -> dict[str, Any]:
        """Return the [grading] table that gives these rules."""
        return {
            "tolerance": self.tolerance.setting,
            "bands": [
                {"tolerance": band.tolerance.setting, "credit": plain(band.credit)} for band in self.bands
            ],
            "sign": self.sign,
            "units": self.units,
            "decimal_mark": self.decimal_mark or "either",
            "credit": {verdict.value: plain(share) for verdict, share in self.credit.items()},
        }

    def check_unit(self, unit: str) -> None:
        """Refuse a tolerance that does not fit an answer in this unit."""
        for tolerance in (self.tolerance, *(band.tolerance for band in self.bands)):
            tolerance.margin(ONE, unit, ONE)


class Rulebook:
    """The rules for every part, from [grading] tables of which each later one overrules those before it.

    `dropped` parts count for nobody; `given` parts earn everybody their points. `late` is what each day
    after `due` costs.
    """

    def __init__(self, part_ids: Sequence[str], *tables: Mapping[str, Any]) -> None:
        self.tables = tables
        self.attempt = ATTEMPTS[0]
        self.dropped: frozenset[str] = frozenset()
        self.given: frozenset[str] = frozenset()
        self.due: datetime | None = None
        self.late: Change | None = None
        self._rules = dict.fromkeys(part_ids, Rules())
        for raw in tables:
            with within("[grading]"):
                self._apply(settings.table(raw, (*_READERS, *_FOR_ALL_PARTS, "for")))

    def __getitem__(self, part_id: str) -> Rules:
        return self._rules[part_id]

    @property
    def labels(self) -> list[str]:
        return list(self._rules)

    @property
    def ruled_on(self) -> frozenset[str]:
        """The parts whose points do not depend on the answer."""
        return self.dropped | self.given

    def marks_like(self, other: "Rulebook") -> bool:
        """Whether the two come to the same, however their tables were written."""
        return vars(self) | {"tables": ()} == vars(other) | {"tables": ()}

    def overruled_by(self, table: Mapping[str, Any]) -> "Rulebook":
        return Rulebook(list(self._rules), *self.tables, table)

    def issued_with(self, table: Mapping[str, Any] | None) -> "Rulebook":
        """Return the rules with an older exam's table in place of the first.

        Later tables still overrule it.
        """
        return self if table is None else Rulebook(list(self._rules), table, *self.tables[1:])

    def _apply(self, data: Mapping[str, Any]) -> None:
        with within("due"):
            self.due = read_due(data["due"]) if "due" in data else self.due
        with within("late"):
            self.late = read_penalty(data["late"]) if "late" in data else self.late
        self.attempt = settings.keyword(data.get("attempt", self.attempt), ATTEMPTS, "attempt")
        if "drop" in data:
            self.dropped = frozenset(
                part for label in settings.words(data, "drop") for part in self._named(label)
            )
        if "give" in data:
            self.given = frozenset(
                part for label in settings.words(data, "give") for part in self._named(label)
            )
        if both := self.dropped & self.given:
            raise Conflict(f'part {min(both)} is in both "drop" and "give". Choose one.')
        self._set(list(self._rules), data)
        scopes = settings.open_table(data.get("for", {}))
        # Problems ("2") before parts ("2a"), so that the narrower rule wins.
        for label in sorted(scopes, key=lambda label: not label.strip().isdigit()):
            with within(f"for {label}"):
                self._set(self._named(label), settings.table(scopes[label], _READERS))

    def _named(self, label: str) -> list[str]:
        wanted = label.strip().lower()
        found = [part for part in self._rules if wanted in (part, re.sub("[a-z]", "", part))]
        if not found:
            raise UnknownName(f"there is no problem or part {quoted(label)}.{suggestion(label, self._rules)}")
        return found

    def _set(self, part_ids: list[str], data: Mapping[str, Any]) -> None:
        changes = {}
        for name in (name for name in _READERS if name in data):
            with within(name):
                changes[name] = _READERS[name](data[name])
        credit = changes.pop("credit", {})
        for part in part_ids:
            self._rules[part] = replace(
                self._rules[part], credit={**self._rules[part].credit, **credit}, **changes
            )


def _share(raw: object) -> Q:
    percent = isinstance(raw, str) and raw.strip().endswith("%")
    share = read_number(str(raw).strip()[:-1]) / 100 if percent else read_number(raw)
    if not 0 <= share <= 1:
        raise GradekitError(f"a credit is a share of the points, from 0 to 1, but this one is {quoted(raw)}.")
    return share


def _credit(raw: object) -> dict[Verdict, Q]:
    shares = settings.table(raw, [verdict.value for verdict in DEFAULT_CREDIT])
    return {Verdict(verdict): _share(share) for verdict, share in shares.items()}


def _bands(raw: object) -> tuple[Band, ...]:
    keys = ("tolerance", "credit")
    entries = (settings.table(entry, keys, keys) for entry in settings.items({"bands": raw}, "bands", 20))
    return tuple(Band(read_tolerance(entry["tolerance"]), _share(entry["credit"])) for entry in entries)


def _decimal_mark(raw: object) -> str:
    marks = {".": ".", ",": ",", "point": ".", "comma": ",", "either": ""}
    return marks[settings.keyword(raw, marks, "decimal mark")]


_READERS: dict[str, Callable[[Any], Any]] = {
    "tolerance": read_tolerance,
    "bands": _bands,
    "sign": lambda raw: settings.keyword(raw, ("required", "ignored"), "rule"),
    "units": lambda raw: settings.keyword(raw, ("optional", "required"), "rule"),
    "decimal_mark": _decimal_mark,
    "credit": _credit,
}
