"""Turning the lines of a table into decisions about the people on the roll."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from gradekit.errors import GradekitError, Missing, UnknownName, listed, quoted, suggestion, within
from gradekit.exams.key.codes import tidy_code
from gradekit.grading.decisions import (
    ABSENT,
    EXCUSED,
    PRESENT,
    UNUSED,
    About,
    Adjustment,
    Attendance,
    Correction,
    Decided,
    DecisionKind,
    Override,
    Value,
)
from gradekit.grading.results import points_text
from gradekit.parts.lateness import read_change
from gradekit.parts.model import Part
from gradekit.services.record.people import People
from gradekit.services.record.tables import OVERRIDES_NAME, Line, name_of
from gradekit.tables.headings import folded_heading
from gradekit.values import settings
from gradekit.values.rational import Q, from_decimal

_POINTS = re.compile(r"\+?((?:\d{1,12}\.?|\d{0,12}\.\d{1,20})(?:e[-+]?\d\d?)?)(?: ?(?:pts?\.?|points?))?")


class Row(NamedTuple):
    """A line as a decision. `person` is their place in the roll, or None if they are no longer on it."""

    line: Line
    person: int | None
    decided: Decided


class RowReader:
    """A row that is new must make sense. One that made sense once is kept, to be shown as stale or idle."""

    def __init__(self, people: People, remembered: Mapping[str, About]) -> None:
        self.people, self._remembered = people, remembered
        self._labels = people.key.labels

    def read(self, kind: DecisionKind, line: Line) -> Row:
        with within(line.path), within(line.row.place):
            name = row_name(kind, line)
            about, is_new = self._remembered.get(name) or self._stated(line), name not in self._remembered
            try:
                person = self.people.find(line.id, about)
            except UnknownName:
                if is_new and about.sheet not in self.people.key.outdated:
                    raise
                return Row(line, None, Decided(name=name, source=line.source, about=about))
            part = (
                self.part(line.part, person, is_new and not about.sheet)
                if kind in (DecisionKind.POINTS, DecisionKind.CORRECTION)
                else ""
            )
            shared = {"part": part, "source": line.source, "name": name, "about": about}
            return Row(
                line, person, self.decided(kind, line.value, person, shared, line.path.name == OVERRIDES_NAME)
            )

    def decided(
        self, kind: DecisionKind, value: Value, person: int, shared: dict[str, Any], is_final: bool = True
    ) -> Decided:
        """Turn a row's cells into a decision, with its `value` tidied, as in 1.5 for 1,5."""
        text, *comment = value
        if kind is DecisionKind.POINTS:
            points = self._points(text, self._asked(person).get(shared["part"]), shared["about"])
            return Override(points, comment[0], is_final, value=(points_text(points), *comment), **shared)
        if kind is DecisionKind.ADJUSTMENT:
            change = None if folded_heading(text) in (EXCUSED, "excuse") else read_change(text)
            return Adjustment(change, comment[0], value=(str(change or EXCUSED), *comment), **shared)
        if kind is DecisionKind.ATTENDANCE:
            status = settings.keyword(text, (ABSENT, UNUSED, PRESENT), "status")
            return Attendance(status, value=(status,), **shared)
        return Correction(text, value=value, **shared)

    def part(self, cell: str, person: int, must_exist: bool = True) -> str:
        """Return the part that a cell names, on the student's own sheet."""
        if cell in self._labels:
            return cell
        own = list(self._asked(person))
        if not cell:
            raise Missing(f"the part is missing. Give a row for each part, such as {own[0]}.")
        label = re.sub(r"^(problem|question|part|q|p)?0*|part", "", folded_heading(cell))
        named = [part for part in own if label in (part, part[:-1])]
        if len(named) > 1:
            raise GradekitError(f"problem {label} has several parts. Give a row for each of {listed(named)}.")
        if not named and label not in self._labels and must_exist:
            raise UnknownName(f"there is no part {quoted(cell)}.{suggestion(cell, own)}")
        return named[0] if named else label

    def _asked(self, person: int) -> dict[str, Part]:
        return {part.id: part for part in (self.people.roll[person].sheet or self.people.key.sheets[0]).parts}

    def _stated(self, line: Line) -> About:
        """What the row itself says that it is about, as those of hand_marks.csv and review.csv do."""
        code, most = tidy_code(line.sheet), _number(line.most)
        is_known = code in self.people.sheets or code in self.people.key.outdated
        return About(code if is_known else "", points_text(most) if most else "")

    def _points(self, cell: str, part: Part | None, about: About) -> Q:
        points, most = _number(cell), points_text(part.points) if part else ""
        if part and points == from_decimal(most):
            return part.points
        if points is None or (part and points > part.points and about.most in ("", most)):
            which, limit = (f" for {part.id}", f" from 0 to {most}") if part else ("", "")
            raise GradekitError(f"the points{which} must be a number{limit}, not {quoted(cell)}.")
        return points


def row_name(kind: DecisionKind, line: Line) -> str:
    """Return the name that a row is remembered by.

    It outlasts a spreadsheet's dropping an ID's zeros, or writing a number otherwise.
    """

    def plain(cell: str) -> str:
        return (
            cell.casefold()
            if (number := _number(cell.lstrip("-"))) is None
            else "-" * cell.startswith("-") + points_text(number)
        )

    cells: Sequence[str] = (
        line.id.casefold().lstrip("0"),
        line.part.lower(),
        plain(line.value[0]),
        line.sheet,
        plain(line.most),
    )
    return name_of(kind, cells).rstrip("\t")


def _number(cell: str) -> Q | None:
    if cell.isascii() and cell.isdigit() and len(cell) < 12:
        return Q(int(cell))
    found = _POINTS.fullmatch(re.sub("[,，．]", ".", cell.lower()))
    return from_decimal(found[1]) if found else None
