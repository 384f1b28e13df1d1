"""Moodle's Interactions report of a SCORM package, known by its shape in any language.

Its columns are the student, the attempt, two times and two scores. Then come the interactions, counted from
0, with whichever of the name, the response, the right answer and the result were ticked. A student's
interactions are in the order in which they first answered, so only the names say which part each is.
"""

import html
import re
from collections.abc import Sequence
from dataclasses import replace

from gradekit.errors import Missing, Notice, listed
from gradekit.lms.responses.entries import AnswerBox, Download, GivenAnswer, Layout
from gradekit.lms.responses.layouts.rows import Rows
from gradekit.lms.responses.layouts.wide import Family, named_families, numbered_columns
from gradekit.lms.students.identity_columns import assign
from gradekit.tables.reading import InputTable, TableRow, number_in
from gradekit.tables.web_pages import safe_to_unescape
from gradekit.values.rational import Q

INTERACTIONS = Layout("Moodle SCORM interactions report", is_homework=True)

# A sheet's code and a part. The rest of a long answer is in further pieces, numbered from 2.
_NAME = re.compile(r"([A-Z0-9]{6})-(\d\d?[a-z])(?:\.(\d\d?))?", re.IGNORECASE)
_RESULTS = {"correct", "wrong", "neutral", "unanticipated"}
_MEND = (
    'In the activity, open Reports > Interactions report, tick "Summary of question" and "Summary of '
    'responses", save the preferences, and download it again.'
)


def interactions_report(rows: Rows) -> Download | None:
    table, started = rows.table, rows.first("started")
    families = {word: family for word, family in numbered_columns(table.header).items() if 0 in family}
    names = next((each for each in families.values() if any(map(_NAME.fullmatch, _cells(table, each)))), None)
    if not names:
        if not (families and started and min(family[0] for family in families.values()) == started + 4):
            return None
        if not any(_cells(table, family) for family in families.values()):
            return Download(table.name, INTERACTIONS, [])
        raise Missing(f"this SCORM report does not say which part each response is for. {_MEND}")
    beside = (family for family in families.values() if family[0] == names[0] + 1)
    responses = named_families(families)[1] or next(beside, {})
    if _RESULTS.issuperset(_cells(table, responses)):
        raise Missing(f"this SCORM report has no responses. {_MEND}")
    _check_pairs(names, responses)
    # The column after the score is headed by the exam's title, which may look like any heading.
    attempt, started, finished, score, titled = range(names[0] - 5, names[0])
    if rows.first("started") in (started, None) and attempt > 0:
        rows.forget(titled)
        assign(rows.roles, {"attempt": attempt, "started": started, "finished": finished})
    download = Download(table.name, INTERACTIONS, [], most=Q(100))
    answered = [_answers(row, names, responses) for row in table.rows]
    for entry, row, (__, older) in zip(
        rows.entries(own for own, __ in answered), table.rows, answered, strict=True
    ):
        grade = number_in(row[score]) if score > 0 else None
        download.entries.append(replace(entry, grade=grade, begun=row[rows.first("started")]))
        if older:
            cause = (
                f"{entry.who} also worked on sheet {listed(older)}, before the homework was replaced. Only "
                "their later sheet is graded."
            )
            download.warnings.append(Notice("earlier_homework", cause, at=entry.source))
    return download


def _check_pairs(names: Family, responses: Family) -> None:
    """Refuse a report that has lost a column or a heading, since that interaction would count as blank."""
    lost = [number for number in range(max(*names, *responses) + 1) if number not in names.keys() & responses]
    if lost:
        raise Missing(f"this SCORM report lacks the question or the response numbered {lost[0]}. {_MEND}")


def _cells(table: InputTable, family: Family) -> list[str]:
    return [cell for column in family.values() for cell in table.cells(column)]


def _answers(row: TableRow, names: Family, responses: Family) -> tuple[list[GivenAnswer], list[str]]:
    """Return the answers on the last sheet in a row, and the codes of any sheets before it."""
    sheets: dict[str, dict[str, dict[int, str]]] = {}
    strays = []
    for number, column in sorted(names.items()):
        text = row[responses.get(number)]
        text = html.unescape(safe_to_unescape(text)) if "&" in text else text
        if found := _NAME.fullmatch(row[column]):
            pieces = sheets.setdefault(found[1].upper(), {}).setdefault(found[2].lower(), {})
            pieces[int(found[3] or 1)] = text
        elif text:
            strays.append(GivenAnswer(AnswerBox(0, row[column], row[column]), text))
    *older, code = [*sheets] or [""]
    answers = [
        GivenAnswer(
            AnswerBox(0, label, f"[gradekit {code}-{label}]"),
            _joined([*map(pieces.__getitem__, sorted(pieces))]),
        )
        for label, pieces in sheets.get(code, {}).items()
    ]
    return [*answers, *strays], older


def _joined(pieces: Sequence[str]) -> str:
    """A single piece is kept as it is, since it may be a workbook's number."""
    return "".join(pieces) if pieces[1:] else pieces[0]
