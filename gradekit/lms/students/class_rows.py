"""Which rows of a class list are students. The first may be one, and some of the others may not."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gradekit.errors import Missing
from gradekit.lms.students.identities import Who, identifier
from gradekit.lms.students.matching import Directory
from gradekit.tables.headings import IDENTIFIERS, IDENTITY, folded_heading, is_email, role_of
from gradekit.tables.reading import SAMPLE_ROWS, InputTable, TableRow, number_in

Person = tuple[TableRow, Who]

_AN_ID = re.compile(r"\S*[\d@]\S*")
_ID_FORM = re.compile(r"(?=.*9)[a9][a9./_-]*")
_SUMMARIES = {"total", "totals", "average", "mean", "overallaverage", "groupaverage"}
_MAXIMUM = re.compile(r"ma(x|ks)(im\w{1,4})?|p(oin|un|on)k?t\w{0,5}|pts|out")
_BESIDE = {"of", "possible", "score", "marks", "grade"}


def has_headings(table: InputTable) -> bool:
    """Whether the row that was taken for the header is one, and not a student like those below it."""
    return not any(map(is_email, table.header)) and _id_column(table) is None


def check_headings(table: InputTable, known: Directory) -> None:
    """Refuse a table of answers or grades whose first row is a student, who would be lost as its header."""
    cells = [cell for cell in table.header[:12] if 2 < len(cell) < 100]
    if any(role_of(cell) in IDENTITY for cell in cells):
        return
    ids = (identifier("id", cell) for cell in cells)
    people = (*(Who((each,)) for each in ids if each), *(Who(name=name) for name in cells))
    halves = (Who(name=" ".join(pair)) for pair in pairwise(cells))
    if student := next(filter(None, (known.find(who).student for who in (*people, *halves))), None):
        raise Missing(
            f"{table.header_row.place} names {student}, so the table has no headings. Add a first row that "
            'says what each column holds, such as "id" or "name".'
        )


def with_made_headings(table: InputTable) -> InputTable:
    """A list that has no headings, with all its rows under "column 1", "column 2" and so on."""
    rows = [replace(row, spilled=False) for row in (*table.above, table.header_row, *table.rows)]
    ids, width = _id_column(table), max(len(row.raw) for row in rows)
    header = ["id" if column == ids else f"column {column + 1}" for column in range(width)]
    warnings = tuple(notice for notice in table.warnings if notice.code != "rows_above_headings")
    return replace(table, header_row=TableRow(0, header), rows=tuple(rows), above=(), warnings=warnings)


def is_summary(row: TableRow, who: Who) -> bool:
    """A closing line such as "Total: 31 students"."""
    if who.name and who.identifiers:
        return folded_heading(who.id) in _SUMMARIES
    text = who.name or who.id
    return (
        folded_heading(text) in _SUMMARIES or row[0].startswith("# ") or bool(re.match(r"(?i)total\b", text))
    )


def states_maxima(row: TableRow, who: Who) -> bool:
    """A row such as "Points,,,20" or "Max. Punkte,,20"."""
    if any(_AN_ID.fullmatch(each.value) for each in who.identifiers):
        return False
    words = [cell for cell in row if cell and number_in(cell) is None]
    return len(words) < sum(map(bool, row)) and speaks_of_maximum(" ".join(words))


def speaks_of_maximum(label: str) -> bool:
    """Whether it says "maximum" or "points", as most languages of Europe spell them, and nothing else."""
    words = list(filter(None, map(folded_heading, label[:60].split())))
    return any(map(_MAXIMUM.fullmatch, words)) and all(_MAXIMUM.fullmatch(w) or w in _BESIDE for w in words)


def remarks_among(people: Sequence[Person], has_halves: bool) -> list[Person]:
    """The rows that are unlike the students', such as "Date,,,12 March" or "Section B".

    `has_halves` says that first and last names have a column each.
    """
    usual = [who for _, who in people if _AN_ID.fullmatch(who.id)]
    are_named = 2 * sum(bool(who.name) for who in usual) > len(usual)
    are_numbered = bool(usual) and all(_AN_ID.fullmatch(who.id) for _, who in people if who.id and who.name)
    has_ids = any(who.identifiers for _, who in people)
    found: list[Person] = []
    for index, (row, who) in enumerate(people):
        if not who.identifiers:
            # Anyone else without an ID is refused, since they may be a student.
            is_label = who.name == row[0] and (has_halves or _is_a_word_and_figures(row, who))
            is_remark = has_ids and len(found) == index and is_label
        elif len(who.identifiers) > 1 or _AN_ID.fullmatch(who.id):
            is_remark = False
        elif who.name:
            is_remark = bool(usual) and role_of(who.name) in IDENTITY
        else:
            is_remark = are_named and (" " in who.id or (are_numbered and bool(who.first("id"))))
        if is_remark or states_maxima(row, who):
            found.append((row, who))
    return found


def _is_a_word_and_figures(row: TableRow, who: Who) -> bool:
    return " " not in who.name and any(cell[:1].isdigit() for cell in row)


def _id_column(table: InputTable) -> int | None:
    """The column of IDs, if the supposed header has one of them."""
    # A word that stands in other rows too, such as "Student", is no heading.
    roles = [
        role
        for column, heading in enumerate(table.header)
        if (role := role_of(heading)) in IDENTITY and heading not in table.cells(column)
    ]
    if len(roles) > 1 or set(roles) & set(IDENTIFIERS):
        return None
    found = {}
    for column, heading in enumerate(table.header[:50]):
        first = _form(heading)
        others = [row[column] for row in (*table.above, *table.rows[:SAMPLE_ROWS]) if row[column]]
        is_long = _is_long(first)
        if not _ID_FORM.fullmatch(first) or (not is_long and (column or roles)):
            continue
        alike = [cell for cell in others if _is_like(first, _form(cell))]
        if 2 * len(alike) >= len(others) if table.rows else is_long:
            found[column] = len({heading, *alike}), is_long
    return max(found, key=found.__getitem__, default=None)


def _form(cell: str) -> str:
    """An ID with "a" for each letter and "9" for each digit."""
    found = identifier("id", cell)
    return re.sub(r"\d", "9", re.sub(r"[^\W\d]", "a", found.value if found else ""))


def _is_long(form: str) -> bool:
    """Whether a form is long enough for an ID. Shorter ones may be marks, or the numbers of questions."""
    return bool(_ID_FORM.fullmatch(form)) and len(form) > 3 and form.count("9") > 2


def _is_like(first: str, second: str) -> bool:
    """Whether two forms may both be IDs.

    A class may have IDs of several forms, and a spreadsheet may have dropped their zeros.
    """
    same_form = re.sub(r"(.)\1+", r"\1", first) == re.sub(r"(.)\1+", r"\1", second)
    if _is_long(first):
        return _is_long(second) or (same_form and len(second) > 2)
    return same_form
