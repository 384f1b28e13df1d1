"""Who a row says that it is."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gradekit.errors import quoted
from gradekit.exams.key.model import QUOTES, Student
from gradekit.tables.headings import IDENTIFIERS, NAMES, folded_heading
from gradekit.tables.reading import InputTable, TableRow, number_in, without_quotes

# Canvas numbers its users itself, and such a number may by chance be another student's own ID.
CANVAS_ID = "Canvas ID"

_LONGEST = 1000
_NOTHING = {"-", "--", "n/a", "#n/a", "anonymous", "anonym", "anonyme", "anónimo"}
_DRESSED_NUMBER = re.compile(r"(\d+)[.,]0{1,2}")
_SET_IN = re.compile(r" {4}[^\W\d]\D{0,40}")
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,'’]\d{3})+")
_TEST_LOGIN = re.compile(r"[0-9a-f]{40}|.*_previewuser|demo\.?student.*|d2l\.?demo.*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Identifier:
    """What names a student. `kind` is "id", "username", "email", or a key's name for another ID."""

    kind: str
    value: str


@dataclass(frozen=True, slots=True)
class Who:
    identifiers: tuple[Identifier, ...] = ()
    name: str = ""
    code: str = ""
    section: str = ""

    def __bool__(self) -> bool:
        return bool(self.identifiers or self.name or self.code)

    def __str__(self) -> str:
        return " ".join(quoted(text) for text in (self.id, self.name) if text) or quoted(self.code)

    def first(self, kind: str) -> str:
        return next((each.value for each in self.identifiers if each.kind == kind), "")

    @property
    def id(self) -> str:
        best = self.first("id") or self.first("username") or self.first("email")
        return best or next((each.value for each in self.identifiers), "")

    def completed_by(self, other: "Who") -> "Who":
        identifiers = tuple(dict.fromkeys(self.identifiers + other.identifiers))
        return Who(identifiers, self.name or other.name, self.code or other.code, self.section)

    def as_student(self) -> Student:
        usual = {kind: self.first(kind) for kind in ("id", "username", "email")}
        others: dict[str, str] = {}
        for each in self.identifiers:
            if usual.get(each.kind) != each.value:
                others[f"{each.kind} {len(others) + 2}" if each.kind in usual else each.kind] = each.value
        return Student(self.id, self.name, usual["email"], self.section, usual["username"], others)

    @property
    def is_test_student(self) -> bool:
        """The account with which an instructor previews a course. A real namesake has a real ID."""
        if any(_TEST_LOGIN.fullmatch(each.value) for each in self.identifiers if each.kind == "username"):
            return not self.first("id") or "preview" in self.first("username").lower() or self._named_as_test
        return self._named_as_test and all(each.kind == CANVAS_ID for each in self.identifiers)

    @property
    def _named_as_test(self) -> bool:
        return name_words(self.name) in (("student", "test"), ("demo", "student"), ("student", "zzdemo"))


class WhoColumns:
    """The columns of a table that say who a row is."""

    def __init__(self, table: InputTable, roles: Mapping[str, Sequence[int]]) -> None:
        self.roles = roles
        self.identifying = [column for role in (*IDENTIFIERS, *NAMES) for column in roles.get(role, ())]
        canvas = table.column(
            "SIS User ID", "SIS Login ID", "SIS ID", "section_id", "SectionIDs", "n correct"
        )
        self._kinds = {}
        for role in IDENTIFIERS:
            for column in self.roles.get(role, ()):
                kind = table.header[column] if role == "other id" else role
                self._kinds[column] = (
                    CANVAS_ID if canvas is not None and folded_heading(table.header[column]) == "id" else kind
                )
        if canvas is None and table.header[:3] == ("Student", "ID", "Section"):
            self._kinds[1] = CANVAS_ID if any(map(is_points_row, table.rows[:3])) else "id"

    def who(self, row: TableRow) -> Who:
        found = (identifier(kind, row[column]) for column, kind in self._kinds.items())
        code, section = self._first(row, "sheet"), self._first(row, "section")
        return Who(tuple(each for each in found if each), self._name(row), code, section)

    def _name(self, row: TableRow) -> str:
        whole, first, last = (self._first(row, role) for role in ("name", "first name", "last name"))
        if first and last:
            return f"{first} {last}"
        # Beside a column of first names, "Name" is the last name, and the other way round.
        return whole if (first or last) in whole.split() else " ".join(filter(None, (first, whole, last)))

    def _first(self, row: TableRow, role: str) -> str:
        cells = (without_quotes(row[column]) for column in self.roles.get(role, ()))
        return next(
            (" ".join(cell[:_LONGEST].split()) for cell in cells if cell and cell.lower() not in _NOTHING), ""
        )


def identifier(kind: str, cell: str) -> Identifier | None:
    """Read an identifier, without Brightspace's "#", the quotes that keep it text, or a number's ".0"."""
    value = " ".join(cell[:_LONGEST].lstrip(f"#{QUOTES}").rstrip(QUOTES).split())
    if not value or value.lower() in _NOTHING:
        return None
    number = _DRESSED_NUMBER.fullmatch(value)
    return Identifier(kind, number[1] if number else value)


def is_shortened(cell: str) -> bool:
    """Whether it is a long ID as a spreadsheet shows it, 2.0261E+11, or saves it again, 202610000000."""
    return bool(re.fullmatch(r"\d([.,]\d{1,15})?E\+\d\d?|[1-9]\d{5}0{6,20}", cell, re.IGNORECASE))


def is_points_row(row: TableRow) -> bool:
    """Canvas's row of maxima. In any language, its label is set in by four spaces and has no ID beside it."""
    is_set_in = bool(_SET_IN.fullmatch(row.raw[0])) and not row[1] and any(map(number_in, row))
    labels = (folded_heading(cell) for cell in row.raw[:50] if len(cell) < 30)
    return is_set_in or "(read only)" in row.raw or "pointspossible" in labels


def compared(value: str) -> str:
    """An identifier without regard to case, spaces or quotes round it."""
    return "".join(unicodedata.normalize("NFKC", value.strip(QUOTES)).casefold().split())


def without_zeros(value: str) -> str:
    """Return an identifier as `compared` does, and a number without regard to how a spreadsheet shows it."""
    text = compared(value)
    digits = re.sub(r"\D", "", text) if _GROUPED.fullmatch(text) else text
    return str(int(digits)) if digits.isdecimal() and len(digits) <= _LONGEST else text


def name_words(name: str) -> tuple[str, ...]:
    """A name without regard to case, accents, punctuation or the order of its words."""
    return tuple(sorted(filter(None, map(folded_heading, re.split(r"[\s,._-]+", name)))))
