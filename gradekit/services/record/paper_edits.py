"""Changing what a paper says, or whose it is: in matches.csv, and in the exam's own tables of answers."""

from collections.abc import Iterator, Sequence

from gradekit.errors import Missing, UnknownName, quoted
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import Key
from gradekit.grading.decisions import About
from gradekit.lms.responses.matches import LEFT_OUT
from gradekit.lms.students.identities import Who, identifier
from gradekit.lms.students.matching import Directory
from gradekit.services.record.drafter import Drafter, check_unchanged
from gradekit.services.record.history import CellText, Decision, Owner, ScannedCells, given_as
from gradekit.services.record.reading import match_name
from gradekit.services.record.tables import MATCH_COLUMNS, MATCHES_NAME, read_matches
from gradekit.services.record.typed_answers import TypedAnswers
from gradekit.services.scanning.answer_table import ANSWERS_NAME, COLUMNS
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.tables.editing import EditedTable
from gradekit.tables.reading import TableRow


def change_matches(drafter: Drafter, decisions: Sequence[Decision[CellText]]) -> Iterator[Decision[CellText]]:
    path, remembered = drafter.folder / MATCHES_NAME, drafter.remembered
    for decision in decisions:
        given, owner = given_as(decision.who), decision.now.text
        now = CellText(owner if owner == LEFT_OUT else _student(drafter.key, owner).id)
        found = [(row, each) for row, meant, each in read_matches(path) if meant == given]
        # After a sort, the row that another match names may hold another paper.
        if decision.about and not decision.was.text:
            found = [
                p
                for p in found
                if remembered.get(match_name(given, p[1]), About()).answer in (None, decision.about.answer)
            ]
        check_unchanged(decision.was, now, [(each,) for __, each in found] or [("",)])
        before = remembered.get(match_name(given, decision.was.text))
        edited = EditedTable(path, MATCH_COLUMNS)
        table = edited.as_read()
        for row in (row for row, each in found if (each,) in (decision.was, now)):
            edited.records[row.number - 1] = []
        if now.text:
            cells = zip(MATCH_COLUMNS, (*now, *given), strict=True)
            edited.add({edited.column(table, name): text for name, text in cells})
            remembered[match_name(given, now.text)] = decision.about or before or About()
        drafter.draft[path] = edited.content()
        yield decision._replace(now=now, about_was=before)


def change_scanned(
    drafter: Drafter, decisions: Sequence[Decision[ScannedCells | Owner]]
) -> Iterator[Decision[ScannedCells | Owner]]:
    """Change cells of scanned/answers.csv. A record's fields are named as its columns are."""
    edited = EditedTable(drafter.folder / SCANNED_FOLDER / ANSWERS_NAME, COLUMNS)
    table = edited.as_read()
    sheet, part = table.column("sheet"), table.column("part")
    by_sheet: dict[str, list[TableRow]] = {}
    for row in table.rows:
        by_sheet.setdefault(row[sheet], []).append(row)
    for decision in decisions:
        own = (row for code, rows in by_sheet.items() if tidy_code(code) == decision.who for row in rows)
        numbers = [row.number for row in own if decision.part in ("", row[part].lower())]
        if not numbers:
            raise Missing(f"{edited.path} no longer has this row.", mend="changed_elsewhere")
        columns = [edited.column(table, name) for name in decision.now._fields]
        values = [tuple(TableRow(0, edited.records[n - 1])[column] for column in columns) for n in numbers]
        if isinstance(decision.now, Owner):
            decision = decision._replace(now=_student(drafter.key, *decision.now))
        check_unchanged(decision.was, decision.now, [next(filter(any, values), values[0])])
        cells = dict(zip(columns, decision.now, strict=True))
        # Where a reading has several scans, it is about the picture that was seen.
        if isinstance(decision.now, ScannedCells) and decision.about and decision.about.answer:
            column = edited.column(table, "picture")
            seen = TableRow(0, edited.records[numbers[0] - 1])[column]
            cells[column] = decision.about.answer
            decision = decision._replace(about_was=About(answer=seen))
        for number in numbers:
            edited.set(number, cells)
        yield decision
    drafter.draft[edited.path] = edited.content()


def change_typed(drafter: Drafter, decisions: Sequence[Decision[CellText]]) -> Iterator[Decision[CellText]]:
    typed = TypedAnswers(drafter.folder, drafter.key)
    for decision in decisions:
        check_unchanged(
            decision.was,
            decision.now,
            [(typed.cell(decision.who, decision.part),)],
            f"{decision.part} of sheet {decision.who}",
        )
        typed.set(decision.who, decision.part, decision.now.text)
        yield decision
    drafter.draft[typed.edited.path] = typed.edited.content()


def _student(key: Key, id_: str, name: str = "") -> Owner:
    """Find somebody on the roster by an ID or a name. Anybody else needs both."""
    roster = Directory(key.students)
    if not (typed := identifier("id", id_)):
        return Owner("", name)
    if student := roster.find(Who((typed,))).student or roster.find(Who(name=id_)).student:
        return Owner(student.id, student.name)
    if not name and any(sheet.student for sheet in key.sheets):
        near = roster.nearest(Who((typed,), id_))
        raise UnknownName(
            f"nobody on the roster has the ID {quoted(id_)}." + (f" Did you mean {near}?" if near else "")
        )
    return Owner(id_, name)
