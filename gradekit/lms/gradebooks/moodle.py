"""Moodle's gradebook export and offline worksheet, known by their shape in any language."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gradekit.exams.key.model import Student
from gradekit.grading.submissions import LmsGrades
from gradekit.tables.reading import InputTable, TableRow, number_in
from gradekit.values.rational import Q, round_to_figures

_ITEM = re.compile(r"(?P<name>.+?)\s*[(（](?P<display>[^()（）\d]+)[)）]", re.DOTALL)
# Between "Quiz" and the quiz's name. French has a space that does not break.
_AFTER_KIND = re.compile(r"[:：\xa0]")
_UNIX_TIME = re.compile(r"[12]\d{9}|[12][.,]\d+E\+0?9")
_PARTICIPANT = re.compile(r"(\D{2,30})\d{1,9}")
# A quiz starts out of 10, and an assignment out of 100.
_USUAL_MAXIMA = (Q(10), Q(100))


class Item(NamedTuple):
    """A column of grades, such as "Quiz: Midterm (Real)". `display` is how it shows them."""

    column: int
    name: str
    display: str

    @property
    def title(self) -> str:
        return _AFTER_KIND.split(self.name, maxsplit=1)[-1].strip()


class Worksheet(NamedTuple):
    """The columns of an offline worksheet. `open` says whether the grade can be changed."""

    grade: int
    maximum: int
    open: int | None


def items_of(table: InputTable) -> list[Item]:
    """A gradebook's columns of grades, or none for another table. Its last column is the time of export."""
    headings = (_ITEM.fullmatch(heading[:300]) for heading in table.header)
    items = [Item(index, found["name"], found["display"]) for index, found in enumerate(headings) if found]
    times = table.cells(len(table.header) - 1)
    is_dated = bool(times) and all(map(_UNIX_TIME.fullmatch, times))
    items = [item for item in items if not (is_dated and item.column == len(table.header) - 1)]
    if not items or not (is_dated or any(item.display.lower() == "real" for item in items)):
        return []
    # Each item is shown in the same ways as the last. That leaves out a heading such as "Nummer (ID)".
    displays = {item.display for item in items if item.name == items[-1].name}
    return [item for item in items if item.display in displays]


def in_points(items: Sequence[Item]) -> list[Item]:
    """Keep one column for each item: its first, which has its points if they were exported."""
    return [item for item in items if item.display == items[0].display]


def shows_points(table: InputTable, items: Sequence[Item], display: str) -> bool:
    cells = [cell for item in items if item.display == display for cell in table.cells(item.column)]
    return not any(cell != "-" for cell in cells) or any(number_in(cell) is not None for cell in cells)


def maximum_of(
    table: InputTable, index: int, rows: Mapping[Student, TableRow], out_of: Q, quizzes: Sequence[LmsGrades]
) -> Q | None:
    """An export states no maximum, but its percentages or the quiz's own grades may reveal an item's."""
    grades = [(grade, row) for row in table.rows if (grade := number_in(row[index]))]
    if not grades:
        return None
    highest, top = max(grades, key=lambda pair: pair[0])
    beside = top[index + 1]
    same_item = table.header[index + 1 :][:1] and _same_item(*table.header[index : index + 2])
    if same_item and beside.endswith("%") and (percent := number_in(beside[:-1].strip())):
        return round_to_figures(100 * highest / percent, 3)
    maxima = [most for most in (out_of, *(quiz.most for quiz in quizzes), *_USUAL_MAXIMA) if most >= highest]
    matches = {most: sum(_matches(index, rows, quizzes, most)) for most in maxima}
    return max(matches, key=matches.__getitem__) if any(matches.values()) else None


def worksheet_of(table: InputTable) -> Worksheet | None:
    """Recognise a worksheet: rows start "Participant 12", and a grade stands before one shared maximum."""
    starts = [_PARTICIPANT.fullmatch(cell) for cell in table.cells(0)]
    prefixes = {found and found[1] for found in starts}
    prefix = prefixes.pop() if len(prefixes) == 1 else None
    if not prefix or (prefix.isascii() and len(prefix) < 5):
        return None
    for maximum in range(len(table.header) - 2, 1, -1):
        cells = set(table.cells(maximum))
        has_grades = all(number_in(cell) is not None for cell in table.cells(maximum - 1))
        if len(cells) == 1 and number_in(cells.pop()) and has_grades and _has_words(table, maximum + 1):
            # The state of a marking workflow may stand between.
            flags = [
                c for c in (maximum + 1, maximum + 2) if _has_words(table, c) and len(set(table.cells(c))) < 3
            ]
            return Worksheet(maximum - 1, maximum, flags[-1] if flags else None)
    return None


def _same_item(first: str, second: str) -> bool:
    names = {found and found["name"] for found in map(_ITEM.fullmatch, (first, second))}
    return len(names) == 1


def _matches(
    index: int, rows: Mapping[Student, TableRow], quizzes: Sequence[LmsGrades], most: Q
) -> Iterator[bool]:
    """Whether each grade in the column is one that the quiz gave, had it been out of `most`."""
    for quiz in quizzes:
        scale = most / quiz.most
        for student, row in rows.items():
            if grade := number_in(row[index]):
                yield any(200 * abs(grade - own * scale) <= 1 + scale for own in quiz.given.get(student, ()))


def _has_words(table: InputTable, column: int) -> bool:
    cells = table.cells(column)
    return len(cells) == len(table.cells(0)) and all(
        re.fullmatch(r"[^\W\d_]\D{0,40}", cell) for cell in cells
    )
