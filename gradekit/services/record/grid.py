"""The answers that count, as a grid. Typing in it corrects one answer, wherever that came from."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gradekit.exams.key.model import Key, Sheet
from gradekit.grading.decisions import About, DecisionKind
from gradekit.grading.results import StudentResult
from gradekit.grading.submissions import TO_CONFIRM, Answer, Submission
from gradekit.services.grading.grade import Graded
from gradekit.services.record.drafter import check_unchanged
from gradekit.services.record.history import CellText, Decision
from gradekit.services.record.rows import RowReader
from gradekit.services.record.table_edits import TableEdits
from gradekit.services.record.tables import TABLES
from gradekit.services.record.typed_answers import TypedAnswers
from gradekit.services.scanning.answer_table import ANSWERS_NAME

# A correction to nothing. An empty cell in its table would be no correction at all.
_BLANK = "-"


class CellChange(NamedTuple):
    """An edit to one cell of the grid. `column` is a part, or "id" or "name" for an unnamed sheet."""

    sheet: str
    column: str
    was: str
    now: str


class Cell(NamedTuple):
    """One cell of the grid. `note` says where the text came from, unless it was typed here."""

    text: str
    note: str = ""
    is_unsure: bool = False


class Grid:
    """The table in which answers are typed, with a row for each sheet.

    Without a grading, as when a file cannot be read, it shows only what was typed in it.
    """

    def __init__(self, folder: Path, key: Key, graded: Graded | None) -> None:
        self._folder, self._key, self._graded = folder, key, graded
        self._typed = TypedAnswers(folder, key)
        self._elsewhere = dict(self._from_elsewhere(graded)) if graded else {}

    def user_of(self, sheet: Sheet) -> StudentResult | None:
        """Whose answers a row shows, if they did not come from the grid."""
        return (
            self._graded.everyone[self._elsewhere[sheet.code]]
            if self._graded and sheet.code in self._elsewhere
            else None
        )

    def cells(self, sheet: Sheet) -> dict[str, Cell]:
        """Return a row's cells by part, on the sheet that was sat, and by any "id" and "name" to type."""
        if not (self._graded and (result := self.user_of(sheet))):
            names = (*(() if sheet.student else ("id", "name")), *self._key.part_ids)
            return {name: Cell(self._typed.cell(sheet.code, name)) for name in names}
        answers = self._uncorrected(self._graded, self._elsewhere[sheet.code])
        answers |= {score.part.id: score.answer for score in result.scores}
        return {
            part.id: Cell(
                "" if each.is_corrected and each.text == _BLANK else each.text,
                each.source,
                each.status == TO_CONFIRM,
            )
            for part in (result.sheet or sheet).parts
            for each in [answers.get(part.id, Answer(""))]
        }

    def decisions(self, changes: Sequence[CellChange]) -> Iterator[Decision[CellText]]:
        for change in changes:
            if self._graded and change.sheet in self._elsewhere and change.column not in ("id", "name"):
                yield self._correction(self._graded, self._elsewhere[change.sheet], change)
            else:
                yield Decision(
                    DecisionKind.CELL, change.sheet, change.column, CellText(change.was), CellText(change.now)
                )

    def _correction(self, graded: Graded, place: int, change: CellChange) -> Decision[CellText]:
        table, result, now = TABLES[DecisionKind.CORRECTION], graded.everyone[place], change.now.strip()
        edits = TableEdits(
            table,
            self._folder / table.name,
            (),
            RowReader(graded.record.people, graded.record.remembered.decisions),
            {},
        )
        (standing,), *__ = edits.values(place, change.column)
        original = self._uncorrected(graded, place).get(change.column, Answer("")).text
        is_stale = any((each.kind, each.part) == (table.kind, change.column) for each in result.stale)
        shown = (
            [original, ""]
            if not standing
            else [standing, *[original] * is_stale, *[""] * (standing == _BLANK)]
        )
        check_unchanged(
            (change.was,), (now,), [(text,) for text in shown], f"{change.column} of {result.who}"
        )
        about = About(result.code, "", original, bool(graded.record.roll[place].attempts))
        return Decision(
            table.kind,
            result.label,
            change.column,
            CellText(standing),
            CellText("" if now == original else now or _BLANK),
            about,
        )

    @staticmethod
    def _uncorrected(graded: Graded, place: int) -> dict[str, Answer]:
        attempts = graded.record.roll[place].attempts
        return dict(attempts[graded.everyone[place].counted - 1].answers) if attempts else {}

    def _from_elsewhere(self, graded: Graded) -> Iterator[tuple[str, int]]:
        """Yield the code of each row that answers.csv does not hold by itself, with its place in the roll."""
        own = {sheet.student.id: sheet.code for sheet in self._key.sheets if sheet.student}
        names = [file.name for file in graded.inputs.files if file.path == self._folder / ANSWERS_NAME]
        corrected = {row.person for row in graded.record.rows if row.decided.kind is DecisionKind.CORRECTION}
        for place, (person, result) in enumerate(zip(graded.record.roll, graded.everyone, strict=True)):
            code = own.get(result.id, result.code)
            is_spare = person.sheet and not person.sheet.student
            is_typed = _is_all_from(person, names) and self._typed.has_row(result.code)
            if place in corrected or (
                person.attempts and not (is_typed and (is_spare or code == result.code))
            ):
                yield code, place


def _is_all_from(person: Submission, names: Sequence[str]) -> bool:
    sources = {answer.source for attempt in person.attempts for answer in attempt.answers.values()}
    return len(sources) == 1 and min(sources).rpartition(", ")[0] in names
