"""matches.csv: a person's word on whose a row of answers is, where the row itself does not say."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Missing, listed, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.owners import Owners
from gradekit.lms.students.identities import Identifier, Who
from gradekit.tables.reading import InputTable, TableRow, read_table

MATCHES_NAME, LEFT_OUT = "matches.csv", "ignore"
MATCH_COLUMNS = ("id", "given_id", "given_name", "given_sheet", "source")


class GivenAs(NamedTuple):
    """What a row says of itself. If that is nothing it goes by its `source`, which a download may move."""

    id: str
    name: str
    sheet: str
    source: str


def given_as(id_: str, name: str, sheet: str, source: str) -> GivenAs:
    return GivenAs(id_, name, sheet, "" if id_ or name or sheet else source)


def read_matches(path: Path) -> dict[GivenAs, str]:
    """The ID of each row's student, or LEFT_OUT."""
    if not path.exists():
        return {}
    table = read_table(path)
    if not table.has("id") or table.column(*MATCH_COLUMNS[1:]) is None:
        raise Missing(f"it needs the columns {listed(map(quoted, MATCH_COLUMNS))}.", at=path)
    return {given_in(table, row): owner for row in table.rows if (owner := row[table.column("id")])}


def given_in(table: InputTable, row: TableRow) -> GivenAs:
    return given_as(*(row[table.column(name)] for name in MATCH_COLUMNS[1:]))


def matched(paper: AnswersByPart, matches: dict[GivenAs, str], owners: Owners) -> AnswersByPart | None:
    """The paper under the ID that a person gave it, or None if they left it out."""
    who = paper.entry.who
    owner = matches.get(given_as(who.id, who.name, who.code, paper.entry.source))
    if not owner:
        return paper
    if owner.lower() == LEFT_OUT:
        return None
    # The code of a spare sheet still says which beams were answered.
    sheet = owners.sheets.get(tidy_code(who.code))
    code = who.code if sheet and (not sheet.student or sheet.student.id == owner) else ""
    name = "" if owners.own else who.name
    return replace(paper, entry=replace(paper.entry, who=Who((Identifier("id", owner),), name, code)))
