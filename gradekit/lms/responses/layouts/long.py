"""Tables with a row for each answer: Brightspace's, one of Blackboard's, a scan's, and plain ones."""

import re
from collections.abc import Iterable
from dataclasses import replace

from gradekit.grading.submissions import ACCEPTED, CONFIRMED, TO_CONFIRM
from gradekit.language.messages import _
from gradekit.lms.responses.entries import AnswerBox, AnswerRow, Download, GivenAnswer, Layout
from gradekit.lms.responses.layouts.rows import Rows, filled_in
from gradekit.lms.responses.layouts.wide import BLACKBOARD, PLAIN
from gradekit.tables.headings import folded_heading
from gradekit.tables.reading import TableRow

BRIGHTSPACE = Layout("Brightspace attempt details")
SCANNED = Layout("table of scanned answers", in_order=False)

_BLANK_LABEL = re.compile(r"\D*blank ?# ?\d+", re.IGNORECASE)


def brightspace(rows: Rows) -> Download | None:
    """A row for each option or blank of each question."""
    table = rows.table
    if not table.has("Answer", "Answer Match"):
        return None
    number, kind, title, text, answer, match = map(
        table.column, ("Q #", "Q Type", "Q Title", "Q Text", "Answer", "Answer Match")
    )
    rows.roles.pop("section", None)

    def responses(row: TableRow) -> list[GivenAnswer]:
        box = AnswerBox(_number_in(row[number]), f"Q {row[number]}", f"{row[title]} {row[text]}".strip())
        state = folded_heading(row[match])
        if state in ("checked", "unchecked"):
            return [GivenAnswer(box, row[answer] if state == "checked" else "")]
        if row[kind].upper() in ("FIB", "MSA") or _BLANK_LABEL.fullmatch(row[answer]):
            return [GivenAnswer(box, row[match], (row[match],))]
        if row[answer] and row[match] and row[answer] != row[match]:
            doubt = _('Brightspace has both "{one}" and "{other}" here. Check which was typed.')
            return [GivenAnswer(box, row[match], doubt=doubt(one=row[answer], other=row[match]))]
        return [GivenAnswer(box, row[answer] or row[match])]

    entries = _gathered(rows.entries(map(responses, table.rows)), repeats_are_attempts=False)
    return Download(table.name, BRIGHTSPACE, [_with_blanks_joined(entry) for entry in entries])


def scanned(rows: Rows) -> Download | None:
    """The table that `scan` writes. Whatever a person has not plainly confirmed is still to confirm."""
    table = rows.table
    part, answer, status, picture = map(table.column, ("part", "answer", "status", "picture"))
    statuses = (folded_heading(row[status]) for row in table.rows)
    if None in (part, answer, status) or (picture is None and {ACCEPTED, TO_CONFIRM}.isdisjoint(statuses)):
        return None
    rows.forget(status)
    numbers: dict[str, int] = {}

    def responses(row: TableRow) -> list[GivenAnswer]:
        box = AnswerBox(numbers.setdefault(row[part], len(numbers) + 1), row[part])
        return [GivenAnswer(box, row[answer], status=status_of(row[status]), picture=row[picture])]

    return Download(table.name, SCANNED, _gathered(rows.entries(map(responses, table.rows)), True))


def status_of(cell: str) -> str:
    return word if (word := folded_heading(cell)) in (ACCEPTED, CONFIRMED) else TO_CONFIRM


def long(rows: Rows) -> Download | None:
    table = rows.table
    part, problem, question, answer = map(rows.first, ("part", "problem", "question", "answer"))
    if answer is None or (part is None and problem is None and question is None):
        return None
    blackboard = table.has("Question ID", "Question", "Possible Points")
    numbers: dict[str, int] = {}

    def responses(row: TableRow) -> list[GivenAnswer]:
        heading, text = row[part] or row[problem], row[question]
        if not row[problem] and text.isdigit():
            heading, text = text + heading.strip("()") if len(heading) < 4 else heading, ""
        elif row[problem] and heading.strip("()").isalpha():
            heading = row[problem] + heading.strip("()")
        if not blackboard and heading and text:
            text = f"{heading}: {text}"
        number = _number_in(heading) if blackboard else numbers.setdefault(heading or text, len(numbers) + 1)
        return [GivenAnswer(AnswerBox(number, heading, text), filled_in(row, answer))]

    entries = _gathered(rows.entries(map(responses, table.rows)), repeats_are_attempts=True)
    return Download(table.name, BLACKBOARD if blackboard else replace(PLAIN, in_order=False), entries)


def _gathered(single: Iterable[AnswerRow], repeats_are_attempts: bool) -> list[AnswerRow]:
    """Gather rows into one for each attempt. A question that comes again belongs to the next attempt."""
    groups: dict[object, tuple[AnswerRow, list[GivenAnswer]]] = {}
    seen: dict[object, int] = {}
    for entry in single:
        (response,) = entry.responses
        attempt = (entry.who, entry.attempt, entry.when, entry.fault and entry.source)
        repeat = 0
        if repeats_are_attempts:
            place = (attempt, response.box.number)
            repeat = seen[place] = seen.get(place, -1) + 1
        groups.setdefault((attempt, repeat), (entry, []))[1].append(replace(response, source=entry.source))
    return [replace(first, responses=tuple(responses)) for first, responses in groups.values()]


def _with_blanks_joined(entry: AnswerRow) -> AnswerRow:
    by_box: dict[AnswerBox, list[GivenAnswer]] = {}
    for response in entry.responses:
        by_box.setdefault(response.box, []).append(response)
    joined = (
        GivenAnswer(
            box,
            "; ".join(dict.fromkeys(response.text for response in group if response.text)),
            tuple(blank for response in group for blank in response.blanks),
            group[0].doubt,
        )
        for box, group in by_box.items()
    )
    return replace(entry, responses=tuple(joined))


def _number_in(text: str) -> int:
    found = re.search(r"\d{1,6}", text)
    return int(found[0]) if found else 0
