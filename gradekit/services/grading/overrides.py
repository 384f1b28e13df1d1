"""overrides.csv and hand_marks.csv: the points that a person has set."""

import csv
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from gradekit import limits
from gradekit.errors import (
    Conflict,
    GradekitError,
    Missing,
    Notice,
    UnknownName,
    counted,
    listed,
    quoted,
    suggestion,
    within,
)
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import Key
from gradekit.files.text import read_bytes
from gradekit.grading.results import Override, points_text
from gradekit.grading.scoring import Overrides
from gradekit.grading.submissions import Submission
from gradekit.lms.students.identities import Who, identifier
from gradekit.lms.students.matching import Directory, Match
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.services.blank_tables import HAND_MARKS_NAME
from gradekit.services.grading.result_tables import OVERRIDE_COLUMNS, REVIEW_COLUMNS
from gradekit.tables.delimited import Dialect, read_delimited
from gradekit.tables.headings import folded_heading, role_of
from gradekit.tables.reading import TableRow
from gradekit.tables.workbooks import is_workbook, read_workbook
from gradekit.values.rational import Q, from_decimal

OVERRIDES_NAME = "overrides.csv"
_POINTS = re.compile(r"\+?((?:\d{1,12}\.?|\d{0,12}\.\d{1,20})(?:e[-+]?\d\d?)?)(?: ?(?:pts?\.?|points?))?")
_SYNONYMS = {
    "point": "points",
    "score": "points",
    "comments": "comment",
    "note": "comment",
    "reason": "comment",
}


class _Line(NamedTuple):
    row: TableRow
    headings: list[str]
    id: str
    part: str
    points: str
    comment: str


def points_set_by_hand(
    paths: Iterable[Path], key: Key, roll: Sequence[Submission], rulebook: Rulebook
) -> tuple[Overrides, list[Notice]]:
    """Read each file. Where two have points for one answer, the later one's count."""
    overrides: dict[int, dict[str, Override]] = defaultdict(dict)
    warnings = []
    for path in paths:
        found, idle = read_overrides(path, key, roll, rulebook)
        warnings += idle
        for person, parts in found.items():
            overrides[person] |= parts
    return overrides, warnings


def read_overrides(
    path: Path, key: Key, roll: Sequence[Submission], rulebook: Rulebook
) -> tuple[Overrides, list[Notice]]:
    """The overrides, and warnings about rows that have no effect."""
    overrides: dict[int, dict[str, Override]] = defaultdict(dict)
    places: dict[tuple[int, str], str] = {}
    dropped = []
    with within(path):
        rows, dialect = _rows(read_bytes(path, limits.TABLE_FILE_BYTES))
        lines = list(_lines(rows, dialect.separator))
        for row, _, who, person, part, override in _with_points(lines, key, People(roll)):
            if part in rulebook.dropped:
                dropped.append(row.place)
            elif overrides[person].setdefault(part, override).points != override.points:
                cause = f"{places[person, part]} gives {quoted(who)} other points for {part}."
                raise Conflict(f"{cause} Keep one of the two rows.", at=row.place)
            places.setdefault((person, part), row.place)
    # The table of hand marks starts with every row unfilled, and those parts stay in review.
    unfilled = [line.row.place for line in lines if not line.points and path.name != HAND_MARKS_NAME]
    idle = {"with no points filled in": unfilled, "for a part that the rules drop": dropped}
    warnings = [
        Notice(
            "idle_overrides",
            f"passed over {counted(len(passed), 'row')} {why}, starting at {passed[0]}.",
            at=path,
        )
        for why, passed in idle.items()
        if passed
    ]
    if not dialect.encoding.startswith(("utf", "cp1252")):
        warnings.append(
            Notice(
                "code_page",
                f'{path} was read as {dialect.encoding}. If its comments look wrong, save it as "CSV UTF-8".',
            )
        )
    return overrides, warnings


class SetPoints(NamedTuple):
    """A row that has points, with the headings that it stands under and its student's place in the roll."""

    row: TableRow
    headings: list[str]
    id: str
    person: int
    part: str
    override: Override


def rows_with_points(data: bytes, key: Key, people: "People") -> Iterator[SetPoints]:
    """Where a file's points are, for changing them."""
    rows, dialect = _rows(data)
    return _with_points(_lines(rows, dialect.separator), key, people)


def _with_points(lines: Iterable[_Line], key: Key, people: "People") -> Iterator[SetPoints]:
    parts = {part.id: part for part in key.sheets[0].parts}
    for line in (line for line in lines if line.points):
        with within(line.row.place):
            person, part = people.find(line.id), _part(line.part, parts)
            override = Override(read_points(line.points, part), line.comment)
        yield SetPoints(line.row, line.headings, line.id, person, part.id, override)


def last_headings(data: bytes) -> list[str]:
    """Those that a row at the end of the file would stand under."""
    return next(filter(None, map(_headings, reversed(_rows(data)[0]))), list(OVERRIDE_COLUMNS))


def _rows(data: bytes) -> tuple[list[TableRow], Dialect]:
    if is_workbook(data):
        records, dialect = (
            [cells for sheet in read_workbook(data).values() for cells in sheet],
            Dialect(separator=""),
        )
    else:
        found, dialect = read_delimited(data)
        records = [_resplit(cells, dialect.separator) for cells in found]
    return [row for number, cells in enumerate(records, 1) if any(row := TableRow(number, cells))], dialect


def _lines(rows: Sequence[TableRow], separator: str) -> Iterator[_Line]:
    """Rows pasted from review.csv may bring its header with them, or be all that the file holds."""
    start = next((index for index, row in enumerate(rows) if _headings(row)), 0)
    headings = list(OVERRIDE_COLUMNS)
    for index, row in enumerate(rows):
        if named := _headings(row):
            headings = named
        elif index >= start or sum(map(bool, row)) > 2:
            with within(row.place):
                yield _line(row, headings, separator)


def _resplit(cells: list[str], separator: str) -> list[str]:
    """A pasted row keeps the separator of the program that it was copied from."""
    other = next((other for other in "\t;," if cells and cells[0].count(other) > 1), None)
    return (
        next(csv.reader([" ".join(separator.join(cells).splitlines())], delimiter=other)) if other else cells
    )


def _headings(row: TableRow) -> list[str]:
    """Empty unless the row is a header."""
    names = [role_of(cell) if role_of(cell) in ("id", "part") else folded_heading(cell) for cell in row]
    names = [_SYNONYMS.get(name, name) if _SYNONYMS.get(name) not in names else name for name in names]
    if "id" not in names:
        names = ["id" if role_of(name) in ("sheet", "username", "email") else name for name in names]
    needed = OVERRIDE_COLUMNS[:3]
    if sum(name in names for name in needed) < 2:
        return []
    for name in (name for name in needed if name not in names):
        raise Missing(f'{row.place} has no column "{name}". The header is {",".join(OVERRIDE_COLUMNS)}.')
    return names


def _line(row: TableRow, headings: list[str], separator: str) -> _Line:
    who, part, points, comment = (row[headings.index(n) if n in headings else None] for n in OVERRIDE_COLUMNS)
    after = row[headings.index("points") + 1]
    may_spill = headings.index("points") == 2 or headings[-2:] == ["points", "comment"]
    if separator == "," and points.isdigit() and after.isdigit() and may_spill:
        raise GradekitError(
            f'"{points},{after}" could be a decimal, or points and a comment. Write {points}.{after}.'
        )
    if headings[-1] == "comment" and not row[REVIEW_COLUMNS.index("cause")] and len(row.raw) > len(headings):
        # A comment typed without quotes is cut at each of its commas.
        comment = separator.join(row.raw[len(headings) - 1 :]).strip(f" {separator}")
    return _Line(
        row,
        headings,
        who or row[headings.index("sheet") if "sheet" in headings else None],
        part,
        points,
        comment,
    )


class People:
    """Everyone on the roll, by an identifier, a sheet's code or, failing those, a name."""

    def __init__(self, roll: Sequence[Submission]) -> None:
        self._places = {person.student: place for place, person in enumerate(roll) if person.student}
        self._directory = Directory(self._places)
        self._by_code = defaultdict(list)
        for place, person in enumerate(roll):
            if person.sheet:
                self._by_code[person.sheet.code].append(place)

    def find(self, cell: str) -> int:
        typed = identifier("id", cell)
        if typed is None:
            raise Missing("the id is missing. Give the student's ID, or the sheet's code.")
        match = self._directory.find(Who((typed,)))
        if not (match.student or match.conflict):
            users = self._by_code.get(tidy_code(cell), [])
            if len(users) == 1:
                return users[0]
            shared = Match(conflict=f"{len(users)} students used sheet {tidy_code(cell)}.")
            match = shared if users else self._directory.find(Who(name=cell))
        if match.student:
            return self._places[match.student]
        if match.conflict:
            raise Conflict(f"{match.conflict} Write the ID in full.")
        near = self._directory.nearest(Who((typed,), cell))
        hint = f"Did you mean {near}?" if near else "See grades.csv."
        raise UnknownName(f"no student or sheet has the ID {quoted(cell)}. {hint}")


def _part(cell: str, parts: Mapping[str, Part]) -> Part:
    if not cell:
        raise Missing(f"the part is missing. Give a row for each part, such as {next(iter(parts))}.")
    label = re.sub(r"^(problem|question|part|q|p)?0*|part", "", folded_heading(cell))
    named = [part for part in parts if label in (part, part[:-1])]
    if len(named) > 1:
        raise GradekitError(f"problem {label} has several parts. Give a row for each of {listed(named)}.")
    if not named:
        raise UnknownName(f"there is no part {quoted(cell)}.{suggestion(cell, parts)}")
    return parts[named[0]]


def read_points(cell: str, part: Part) -> Q:
    most = points_text(part.points)
    found = _POINTS.fullmatch(re.sub("[,，．]", ".", cell.lower()))
    points = from_decimal(found[1]) if found else None
    if points == from_decimal(most):
        return part.points
    if points is None or points > part.points:
        raise GradekitError(
            f"the points for {part.id} must be a number from 0 to {most}, not {quoted(cell)}."
        )
    return points
