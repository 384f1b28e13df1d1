"""history.jsonl: the decisions that were made in the app, so that they can be undone after a restart too."""

import getpass
import json
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar, assert_never

from gradekit.errors import UnknownName, quoted
from gradekit.files.confinement import check_allowed, is_allowed
from gradekit.files.output import explaining_failures
from gradekit.files.own_files import own_text
from gradekit.grading.decisions import About, DecisionKind
from gradekit.lms.responses.matches import GivenAs
from gradekit.services.record.remembered import about_in

HISTORY_NAME = "history.jsonl"


class CellText(NamedTuple):
    """One cell of a table: an answer, a student's attendance, or the ID of a row's student."""

    text: str


class Commented(NamedTuple):
    """A part's points or a change to a total, as typed, with its comment."""

    amount: str
    comment: str


class ScannedCells(NamedTuple):
    """What was read for a part of a scanned sheet, and whether that is confirmed."""

    answer: str
    status: str


class Owner(NamedTuple):
    """The student who sat an unnamed sheet."""

    id: str
    name: str


class Inclusion(NamedTuple):
    """Whether a file or a batch of scans counts: "in" or "out"."""

    state: str


class WholeText(NamedTuple):
    """The rules, or a file's corrections to its columns. Unlike a cell, it keeps its spaces and lines."""

    text: str


_Record = CellText | Commented | ScannedCells | Owner | Inclusion | WholeText
_V = TypeVar("_V", bound=_Record, covariant=True)


class Decision(NamedTuple, Generic[_V]):
    """A change from the value that `was` there. `about` is what the person saw, and `about_was` is older.

    `who` is a student's label, a sheet's code, or the name of a file or a batch. For a match it is a
    `GivenAs` in JSON, and for a comment it is empty.
    """

    kind: DecisionKind
    who: str
    part: str
    was: _V
    now: _V
    about: About | None = None
    about_was: About | None = None

    @property
    def undone(self) -> "Decision[_V]":
        return Decision(self.kind, self.who, self.part, self.now, self.was, self.about_was, self.about)


# A decision of any kind. Its `kind` says which record its values are.
AnyDecision = Decision[Any]


def decision_from_cells(
    kind: str,
    who: str,
    part: str,
    was: Sequence[str],
    now: Sequence[str],
    about: About | None = None,
    about_was: About | None = None,
) -> AnyDecision:
    """Make a decision from plain cells, as a page, a table or the history has them."""
    try:
        record = _record_of(DecisionKind(kind))
        return Decision(DecisionKind(kind), who, part, record(*was), record(*now), about, about_was)
    except (ValueError, TypeError):
        raise UnknownName(f"there is no such decision as this {quoted(str(kind))}.") from None


def given_as(who: str) -> GivenAs:
    """Return the paper that a match is about."""
    try:
        return GivenAs._make(map(own_text, json.loads(who)))
    except (ValueError, TypeError):
        raise UnknownName(f"there is no such row as {quoted(who)}.") from None


def _record_of(kind: DecisionKind) -> type[_Record]:
    match kind:
        case DecisionKind.POINTS | DecisionKind.COMMENT | DecisionKind.ADJUSTMENT:
            return Commented
        case DecisionKind.CORRECTION | DecisionKind.ATTENDANCE | DecisionKind.MATCH | DecisionKind.CELL:
            return CellText
        case DecisionKind.READING:
            return ScannedCells
        case DecisionKind.OWNER:
            return Owner
        case DecisionKind.SOURCE | DecisionKind.BATCH:
            return Inclusion
        case DecisionKind.COLUMNS | DecisionKind.RULES:
            return WholeText
        case _:
            assert_never(kind)


def signature() -> str:
    """Who is deciding, and when."""
    user = "somebody"
    with suppress(OSError, KeyError, ImportError):
        user = getpass.getuser()
    return f"{user} on {datetime.now():%Y-%m-%d at %H:%M}"


def add_step(folder: Path, decisions: Sequence[AnyDecision], undoes: bool = False) -> None:
    """A step that `undoes` takes the decisions that it reverses off the list."""
    check_allowed(path := folder / HISTORY_NAME)
    step = {"by": signature(), "undoes": undoes, "decisions": decisions}
    with explaining_failures(path), path.open("a", encoding="utf-8", newline="\n") as file:
        # The line break comes first, to end any line that was cut short.
        file.write(f"\n{json.dumps(step)}")


def last_step(folder: Path) -> list[AnyDecision]:
    """The latest decisions that still stand. A damaged line is passed over."""
    path, steps = folder / HISTORY_NAME, list[list[AnyDecision]]()
    for line in path.read_bytes().splitlines() if path.is_file() and is_allowed(path) else ():
        with suppress(UnknownName, ValueError, LookupError, TypeError, RecursionError):
            data = json.loads(line)
            decisions = list(map(_stored_decision, data["decisions"]))
            if not data["undoes"]:
                steps.append(decisions)
            for undone in (each.undone[:5] for each in decisions if data["undoes"]):
                found = (
                    (step, each) for step in reversed(steps) for each in reversed(step) if each[:5] == undone
                )
                for step, each in found:
                    step.remove(each)
                    break
    return next(filter(None, reversed(steps)), [])


def _stored_decision(cells: Any) -> AnyDecision:
    kind, who, part, was, now, about, about_was = cells
    if kind == DecisionKind.MATCH:
        given_as(who)
    values = (tuple(map(own_text, was)), tuple(map(own_text, now)))
    return decision_from_cells(
        str(kind),
        str(who),
        own_text(part),
        *values,
        about and about_in(about),
        about_was and about_in(about_was),
    )
