"""scanned/answers.csv, which a person edits. A new scan keeps whatever they have changed or added."""

from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from gradekit.errors import Conflict, Misplaced, Missing, listed, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.files.drafts import is_there
from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.submissions import CONFIRMED
from gradekit.lms.responses.layouts.long import status_of
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.tables.editing import EditedTable
from gradekit.tables.headings import folded_heading
from gradekit.tables.reading import read_table

ANSWERS_NAME, READINGS_NAME = "answers.csv", "readings.jsonl"
# The rows of the batches that are left out, with whatever a person had decided in them.
LEFT_OUT_NAME = "left_out.csv"
COLUMNS = ("id", "name", "sheet", "part", "answer", "status", "picture")
# A sheet's code and a part.
Place = tuple[str, str]


@dataclass(frozen=True, slots=True)
class ScannedAnswer:
    """A row. `more` has the cells of any columns that a person added, by their headings."""

    id: str
    name: str
    sheet: str
    part: str
    answer: str
    status: str
    picture: str
    more: Mapping[str, str] = field(default_factory=dict)

    @property
    def place(self) -> Place:
        return tidy_code(self.sheet), self.part.lower()


def own_tables(folder: Path) -> tuple[Path, Path]:
    """Return where an exam's folder keeps the answers that are typed in, and those that are scanned."""
    return folder / ANSWERS_NAME, folder / SCANNED_FOLDER / ANSWERS_NAME


def answers_in(path: Path) -> Path:
    """The table, where the folder that `scan` wrote is given for it."""
    return path / ANSWERS_NAME if (path / READINGS_NAME).is_file() else path


def read_rows(path: Path) -> list[ScannedAnswer]:
    if not is_there(path):
        return []
    table = read_table(path)
    if lacking := [name for name in COLUMNS[2:-1] if not table.has(name)]:
        cause = f"it has no column {listed(map(quoted, lacking))}. Put that back, or rename the file."
        raise Missing(cause, at=path)
    if (above := table.header_row.number - 1) and any(map(any, EditedTable(path, COLUMNS).records[:above])):
        # Sorting in a spreadsheet can do that, and those rows would be lost when the table is written again.
        cause = "the headings have other rows above them. Move the headings to the top."
        raise Misplaced(cause, at=f"{path}, {table.header_row.place}")
    others = {
        index: heading if heading and table.column(heading) == index else f"{heading} ({index + 1})".strip()
        for index, heading in enumerate(table.header)
        if folded_heading(heading) not in COLUMNS or table.column(heading) != index
    }
    for row in table.rows:
        if row.spilled:
            cause = 'it has more cells than the header. Put any number that has a comma in quotes: "47,6".'
            raise Conflict(cause, at=f"{path}, {row.place}")
    columns = [table.column(name) for name in COLUMNS]
    return [
        ScannedAnswer(
            **{name: str(row[column]) for name, column in zip(COLUMNS, columns, strict=True)},
            more={heading: row[index] for index, heading in others.items()},
        )
        for row in table.rows
    ]


def set_aside(
    rows: Sequence[ScannedAnswer], aside: Sequence[ScannedAnswer], out: Container[str]
) -> tuple[list[ScannedAnswer], list[ScannedAnswer]]:
    """The table's rows and those left out, once these pictures are `out` and all the others are in."""
    staying = [row for row in rows if row.picture not in out]
    confirmed = {row.place for row in staying if status_of(row.status) == CONFIRMED}
    leaving = (row for row in rows if row.picture in out)
    aside = list({(row.place, row.picture): row for row in (*aside, *leaving)}.values())
    back = {row.place: row for row in aside if row.picture not in out and row.place not in confirmed}
    staying = [row for row in staying if row.place not in back]
    return [*staying, *back.values()], [row for row in aside if back.get(row.place) is not row]


def merged(
    old: Iterable[ScannedAnswer],
    new: Iterable[ScannedAnswer],
    ever_read: Mapping[Place, Collection[str]],
    named: Iterable[ScannedAnswer],
) -> list[ScannedAnswer]:
    """The new rows, but for those that a person confirmed or gave an answer that no scan was read as.

    Each sheet stays with the student that it has in the rows `named`, who may not be the one printed on it.
    """
    by_place: dict[Place, list[ScannedAnswer]] = {}
    for row in old:
        by_place.setdefault(row.place, []).append(row)
    owners = {row.place[0]: (row.id, row.name) for row in reversed(list(named)) if row.id or row.name}
    rows = []
    for row in new:
        is_known = row.place in by_place
        earlier, *repeats = by_place.pop(row.place, [row])
        if status_of(earlier.status) == CONFIRMED or earlier.answer not in ever_read[row.place]:
            # The picture stays the one that they saw.
            row = replace(
                row, answer=earlier.answer, status=earlier.status, picture=earlier.picture or row.picture
            )
        own = (earlier.id, earlier.name) if is_known else ("", "")
        own = own if any(own) else owners.get(row.sheet, (row.id, row.name))
        row = replace(row, id=own[0], name=own[1])
        rows += [replace(row, more=earlier.more), *repeats]
    return [*rows, *(row for added in by_place.values() for row in added)]


def table_bytes(rows: Collection[ScannedAnswer]) -> bytes:
    more = list(dict.fromkeys(heading for row in rows for heading in row.more))
    cells = (
        [*(getattr(row, name) for name in COLUMNS), *(row.more.get(h, "") for h in more)] for row in rows
    )
    return csv_bytes([*COLUMNS, *more], cells)
