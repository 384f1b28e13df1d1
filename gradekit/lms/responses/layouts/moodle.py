"""Moodle's Responses report, known by its shape in any language.

Its columns are the student, the state, two times, the duration and "Grade/10.00"; then, for each question,
whichever of its text, the response and the right answer were ticked, in that order.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from gradekit.errors import Missing, Notice
from gradekit.language.messages import Words
from gradekit.lms.responses.angle_brackets import LOST_BY_MOODLE, keeps_brackets
from gradekit.lms.responses.columns.labels import LOST, cloze_blanks, label_in
from gradekit.lms.responses.columns.positions import blanks_of
from gradekit.lms.responses.entries import AnswerRow, Download, GivenAnswer, Layout
from gradekit.lms.responses.layouts.rows import Rows
from gradekit.lms.responses.layouts.wide import Family, named_families, numbered_columns, numbered_entries
from gradekit.lms.students.identity_columns import assign
from gradekit.tables.headings import IDENTIFIERS, IDENTITY, role_of
from gradekit.tables.reading import InputTable, TableRow, number_in

MOODLE = Layout(
    "Moodle Responses report",
    'In the quiz, open Results > Responses, tick "question text" and "response", and download it again as '
    "an HTML table.",
)

_GRADE = re.compile(r"\D{1,30}/(\d+(\W\d+)?)")
_SHORTEST_QUESTION = 25


def is_grades_report(table: InputTable) -> bool:
    """The report that has a mark, as in "Q. 1 /2.00", where this one has a response."""
    marks = r"\D{1,20}\d+\D{0,20}" if _grade_column(table) else r"\w{1,3}\. ?\d+ ?"
    return any(re.fullmatch(rf"{marks}/[\d\W]+", heading) for heading in table.header)


def responses_report(rows: Rows) -> Download | None:
    table, grade = rows.table, _grade_column(rows.table)
    # In the JSON download, "Grade/9.00" has become "grade900".
    families = {word: family for word, family in numbered_columns(table.header).items() if min(family) < 100}
    if not families or "questionid" in families or not _is_report(rows, families, grade):
        return None
    questions, answers = _questions_and_responses(table, families)
    _assign_by_place(rows)
    loss: Words = "" if _is_whole(table, answers) else LOST_BY_MOODLE
    entries = [
        replace(entry, grade=number_in(row[grade]))
        for entry, row in zip(numbered_entries(rows, questions, answers, loss), table.rows, strict=True)
    ]
    most = _GRADE.fullmatch(table.header[grade]) if grade else None
    download = Download(table.name, MOODLE, [], most=number_in(most[1]) if most else None)
    for tries, is_whole in _attempts(rows, entries):
        download.entries.append(_last_answers(tries))
        if not is_whole:
            download.warnings.append(
                Notice(
                    "first_try_only",
                    f"{tries[0].who} tried again after this, and only the first try is in the file. To grade "
                    'the last, download again with "Which tries" set to "Last try".',
                    at=tries[0].source,
                )
            )
    return download


def _grade_column(table: InputTable) -> int | None:
    return next((index for index, heading in enumerate(table.header) if _GRADE.fullmatch(heading)), None)


def _is_whole(table: InputTable, answers: Family) -> bool:
    """Whether it is the HTML download, which keeps angle brackets, or was saved from that."""
    cells = (row[column] for row in table.rows for column in answers.values())
    return bool(table.dialect and table.dialect.is_web_page) or keeps_brackets(cells)


def _is_report(rows: Rows, families: dict[str, Family], grade: int | None) -> bool:
    started, finished, state, last_name = map(rows.first, ("started", "finished", "state", "last name"))
    if grade and any(rows.first(role) is not None for role in ("email", "finished")):
        return True
    first = min(min(family.values()) for family in families.values())
    has_its_times = bool(started and started > 2 and finished == started + 1 and first - finished in (2, 3))
    return has_its_times or (last_name is not None and (state is not None or "response" in families))


def _assign_by_place(rows: Rows) -> None:
    """The state stands just before the times, and the last and first names lead the row."""
    state = (rows.first("started") or rows.first("finished") or 0) - 1
    taken = {*rows.corrected, *(c for role in (*IDENTIFIERS, "sheet") for c in rows.roles.get(role, ()))}
    if state > 1 and state not in taken:
        assign(rows.roles, {"state": state})
        if role_of(rows.table.header[0]) in ("", "last name") and not {0, 1} & taken:
            assign(rows.roles, {"last name": 0, "first name": 1})


def _questions_and_responses(table: InputTable, families: dict[str, Family]) -> tuple[Family, Family]:
    questions, answers = named_families(families)
    # The questions come last. An earlier heading with a number, such as "Phone 2", is not one of them.
    last = max(families.values(), key=lambda family: max(family.values()))
    in_order = [f for word, f in families.items() if f.keys() == last.keys() and word != "rightanswer"][-3:]
    if not questions and in_order and in_order[0] is not answers:
        texts = [cell for column in in_order[0].values() for cell in table.cells(column)[:5] if cell != "-"]
        if answers or len(in_order) == 3 or 2 * sum(map(_is_a_question, texts)) > len(texts):
            questions = in_order[0]
    answers = answers or next((family for family in in_order if family is not questions), {})
    if not answers:
        raise Missing(f"this report has no responses. {MOODLE.mend}")
    return questions, answers


def _is_a_question(text: str) -> bool:
    label = label_in(text)
    if label and not label.weak and not text.lower().startswith("part"):
        return True
    return len(text) >= _SHORTEST_QUESTION and not cloze_blanks(text)


def _attempts(rows: Rows, entries: Sequence[AnswerRow]) -> Iterator[tuple[list[AnswerRow], bool]]:
    """Yield each attempt's tries, and whether its last is among them: only that row has a state."""
    state, lines = rows.first("state"), rows.table.rows
    has_states = state is not None and bool(rows.table.cells(state) or rows.first("started"))
    tries: list[AnswerRow] = []
    for entry, row, following in zip_longest(entries, lines, lines[1:]):
        tries.append(entry)
        is_last = not has_states or bool(row[state])
        if is_last or following is None or not _continues(rows, row, following):
            yield tries, is_last
            tries = []


def _continues(rows: Rows, row: TableRow, following: TableRow) -> bool:
    """A later try repeats its attempt's cells, but for the email."""
    emails = rows.roles.get("email", ())
    same = [c for role in (*IDENTITY, "started") for c in rows.roles.get(role, ()) if c not in emails]
    return all(row[c] == following[c] for c in same) and not any(following[c] for c in emails)


def _last_answers(tries: Sequence[AnswerRow]) -> AnswerRow:
    """Merge an attempt's tries into one entry, with the last thing that was typed for each part."""
    if len(tries) == 1:
        return tries[0]
    responses = tuple(map(_last_typed, zip(*(entry.responses for entry in tries), strict=True)))
    fault = next((entry.fault for entry in tries if entry.fault), "")
    return replace(tries[-1], source=tries[0].source, who=tries[0].who, responses=responses, fault=fault)


def _last_typed(tries: Sequence[GivenAnswer]) -> GivenAnswer:
    last = next((response for response in reversed(tries) if response.text), tries[0])
    earlier = [blanks_of(r) for r in reversed(tries) if r.box == last.box]
    most = max(map(len, earlier))
    if len(blanks_of(last)) < most or any(text is LOST for text in blanks_of(last)):
        return last
    # A try that was cut may have changed any of its later blanks, so nothing before it counts for those.
    padded = ([*blanks, *[LOST] * (most - len(blanks))] for blanks in earlier if blanks)
    typed = (next((t for t in texts if t or t is LOST), "") for texts in zip(*padded, strict=True))
    return replace(last, blanks=tuple(typed))
