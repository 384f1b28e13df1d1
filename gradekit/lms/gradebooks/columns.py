"""The column of a gradebook that takes the scores: one that is there, or a new one in that system's form."""

import re
from collections.abc import Container
from dataclasses import dataclass, replace
from itertools import takewhile

from gradekit.errors import Conflict, Missing, Notice, listed, quoted
from gradekit.files.spreadsheets import inert_cell
from gradekit.lms import systems
from gradekit.lms.gradebooks import moodle as moodle_gradebooks
from gradekit.lms.students.class_rows import remarks_among, speaks_of_maximum, states_maxima
from gradekit.lms.students.identities import Who, WhoColumns, is_points_row
from gradekit.tables.headings import IDENTITY, folded_heading, role_of
from gradekit.tables.reading import SAMPLE_ROWS, InputTable, TableRow, number_in
from gradekit.values.rational import Q

# What each system puts around a title in the heading of a column that takes points.
_HEADINGS = {
    systems.CANVAS: r"(?P<title>.*) [(（]\d+[)）]",
    systems.BLACKBOARD: r"(?P<title>.*?) ?\[[^:\[]*: ?(?P<most>\d[\d.,]*)( [^\]]*)?\] ?\| ?\d+",
    systems.BRIGHTSPACE: r"(?P<title>.*) Points Grade( ?<(.*?MaxPoints: ?(?P<most>\d[\d.,]*))?.*>)?",
}
# Such as Sakai's "Midterm [20.0]", or "Midterm (out of 20)" and "Midterm /20". Its comments start with *.
_ANY_HEADING = (
    r"(?P<title>[^*#].*?)"
    r"( ?(\[|\((?=[^)]*[^\d.,)])|(?<!\d)/| out of)"
    r"[^\d()\[\]]{0,12}(?P<most>\d[\d.,]*)[^\d()\[\]]{0,12}[])]?)?"
)
_COMPUTED = re.compile(
    r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade)|Pts: up to|\btotal \(\w+\)$|"
    r"\((Percentage|Letter|Feedback)\)$|(Numerator|Denominator|Grade Symbol|End-of-Line Indicator)\b"
)
_CANVAS_IGNORES = re.compile(r"(Current|Final)(?= (Score|Points|Grade))|Override(?= (Score|Grade))")


@dataclass(frozen=True, slots=True)
class GradeColumn:
    """A gradebook's column for the grades.

    A new column goes in before the one now at `index`. `most` is its maximum, where the file gives it.
    """

    index: int
    heading: str
    title: str
    most: Q | None = None
    new: bool = False


def grade_columns(table: InputTable, system: str) -> list[GradeColumn]:
    if system == systems.MOODLE:
        return _moodle_columns(table)
    points_row = next(filter(is_points_row, table.rows[:3]), None)
    found = []
    for index, heading in enumerate(table.header):
        stated = points_row[index] if points_row else ""
        parts = re.fullmatch(_HEADINGS.get(system, _ANY_HEADING), heading[:300], re.DOTALL)
        if parts and (system == systems.CANVAS or _takes_scores(heading)) and stated != "(read only)":
            most = number_in(parts.groupdict().get("most") or "") or _stated(table, index)
            most = Q(100) if system == systems.BLACKBOARD and " Percentage]" in heading else most
            found.append(GradeColumn(index, _importable(heading, system), parts["title"].strip(), most))
    return found


def chosen_column(table: InputTable, system: str, title: str, asked: str, most: str) -> GradeColumn:
    """The one asked for, by title, heading or number; else the one with the exam's title."""
    if system == systems.WORKSHEET and not asked:
        return _worksheet_column(table)
    columns = grade_columns(table, system)
    wanted = " ".join((asked or title).split())
    for fits in (
        lambda column: column.heading == wanted,
        lambda column: _same(column.title, wanted) or _same(column.heading, wanted),
        lambda column: system == systems.MOODLE and _same(column.heading.rpartition("(")[0], wanted),
        lambda column: bool(asked) and wanted == str(column.index + 1),
    ):
        found = list(filter(fits, columns))
        if len(found) > 1:
            raise Conflict(
                f"the columns {listed(column.index + 1 for column in found)} are each {quoted(wanted)}.",
                mend="column_by_number",
                number=found[0].index + 1,
            )
        if found:
            # In a title such as "Quiz [2]" the number is no maximum.
            is_whole_title = not system and not asked and _same(found[0].heading, wanted)
            return replace(found[0], most=_stated(table, found[0].index)) if is_whole_title else found[0]
    if system == systems.WORKSHEET:
        return _worksheet_column(table)
    return _other_column(table, system, wanted, bool(asked), most)


def maximum_above(
    table: InputTable, columns: WhoColumns, target: GradeColumn, out_of: Q, graded: Container[int]
) -> tuple[Q | None, list[Notice]]:
    """The maximum in a row above the students, or a warning about a number that may be a maximum or a weight.

    `graded` has the numbers of the rows that get a score.
    """
    people = [(row, columns.who(row)) for row in table.rows[:SAMPLE_ROWS]]
    remarks = {row.number for row, _ in remarks_among([(r, who) for r, who in people if who], True)}
    has_ids = any(who.identifiers for _, who in people)

    def is_above(row: TableRow, who: Who) -> bool:
        is_nobody = not who or (has_ids and not who.identifiers)
        return row.number not in graded and (is_nobody or row.number in remarks)

    leading = takewhile(lambda pair: is_above(*pair), people)
    numbers = [(row, who, most) for row, who in leading if (most := number_in(row[target.index]))]
    # Canvas has only one row of numbers there, whatever its label has become.
    is_canvas = systems.gradebook_system(table) == systems.CANVAS
    if stated := [most for row, who, most in numbers if is_canvas or states_maxima(row, who)]:
        return stated[0], []
    if target.most and target.most != out_of and re.search(r"\d ?%", target.heading):
        cause = f"the number in {quoted(target.heading)} was taken for its maximum, and may be a weight."
    elif not target.most and (others := [row for row, _, most in numbers if most != out_of]):
        cause = (
            f"{others[0].place} has {others[0][target.index]} under {quoted(target.heading)}. That was not "
            "taken for its maximum, so the scores are not scaled."
        )
    else:
        return None, []
    return None, [Notice("maximum_unknown", cause, at=table.name, mend="give_maximum")]


def _same(first: str, second: str) -> bool:
    """But for case, spaces and punctuation. "Quiz 1.1" is not "Quiz 11"."""
    return folded_heading(first) == folded_heading(second) and re.findall(r"\d+", first) == re.findall(
        r"\d+", second
    )


def _importable(heading: str, system: str) -> str:
    """Canvas skips any column with words such as "Final Score" in its heading, as one of its own totals."""
    if system != systems.CANVAS:
        return heading
    return _CANVAS_IGNORES.sub(r"\g<0>:", re.sub(r"（(\d+)）$", r"(\1)", heading))


def _takes_scores(heading: str) -> bool:
    return role_of(heading) not in (*IDENTITY, "section") and not _COMPUTED.search(heading)


def _stated(table: InputTable, index: int) -> Q | None:
    """A column's maximum: from Canvas's row of them, from "(%)", or from a column such as Gradescope's."""
    header = (*table.header, "")
    cells = {row[index] for row in table.rows[:3] if is_points_row(row)}
    if not cells and re.search(r"[^\d\s]\s*%\W*$", header[index]):
        return Q(100)
    for column, heading in enumerate(header) if not cells else ():
        # "Midterm - Max Points" may stand anywhere, and a bare "Max Points" is about the column before it.
        is_ours = column == index + 1 or (column != index and heading.startswith(header[index]))
        if is_ours and speaks_of_maximum(heading.removeprefix(header[index])) and "max" in heading.lower():
            cells = set(table.cells(column))
    return number_in(cells.pop()) if len(cells) == 1 else None


def _moodle_columns(table: InputTable) -> list[GradeColumn]:
    """Moodle imports points, so they do not go under a heading that says "Percentage"."""
    items = moodle_gradebooks.items_of(table)
    firsts = moodle_gradebooks.in_points(items)
    as_points = moodle_gradebooks.shows_points(table, items, firsts[0].display)
    return [GradeColumn(i.column, table.header[i.column] if as_points else i.name, i.title) for i in firsts]


def _worksheet_column(table: InputTable) -> GradeColumn:
    worksheet = moodle_gradebooks.worksheet_of(table)
    if worksheet is None:
        raise Missing("the worksheet has no maximum grade. Set the assignment to be graded in points.")
    heading = table.header[worksheet.grade]
    return GradeColumn(worksheet.grade, heading, heading, number_in(table.cells(worksheet.maximum)[0]))


def _other_column(table: InputTable, system: str, title: str, asked: bool, most: str) -> GradeColumn:
    """A column that is not in the system's usual form, as when an earlier run added it; or a new one."""
    header = table.header
    by_number = asked and title.isascii() and title.isdigit() and len(title) < 4
    index = int(title) - 1 if by_number else next((i for i, h in enumerate(header) if _same(h, title)), None)
    if by_number and index not in range(len(header)):
        raise Missing(f"there is no column {title}: the last is number {len(header)}.")
    if index is not None and _takes_scores(header[index]):
        return GradeColumn(index, header[index], header[index], _stated(table, index))
    if index is not None and asked:
        raise Conflict(f"the column {quoted(header[index])} does not take points. Choose another.")
    index = len(header)
    if system == systems.CANVAS:
        assignments = [column.index for column in grade_columns(table, system)]
        totals = (i for i, heading in enumerate(header) if _COMPUTED.search(heading) and i not in assignments)
        index = next(totals, index)
    elif system == systems.BRIGHTSPACE:
        index = table.column("End-of-Line Indicator") or index
        return GradeColumn(
            index, inert_cell(f"{title} Points Grade <Numeric MaxPoints:{most}>"), title, new=True
        )
    return GradeColumn(index, inert_cell(_importable(title, system)), title, new=True)
