"""Decisions and the files that they are about, in sentences."""

from collections.abc import Iterator, Sequence

from gradekit.errors import counted, printable, quoted
from gradekit.exams.key.model import Key
from gradekit.grading.decisions import DecisionKind
from gradekit.lms.responses.matches import LEFT_OUT
from gradekit.services.record.history import AnyDecision, given_as
from gradekit.services.record.listing import Entry


def step_words(step: Sequence[AnyDecision], key: Key) -> str:
    """Say what the last step did, in a sentence to the person who took it."""
    others = f", and made {counted(len(step) - 1, 'more change')}" if step[1:] else ""
    return printable(f"You {_deed(step[0], key)}{others}.")


def _deed(decision: AnyDecision, key: Key) -> str:
    kind, who, value = decision.kind, decision.who, ", ".join(filter(None, decision.now))
    sheets = (sheet for sheet in (*key.sheets, *key.withdrawn) if sheet.student)
    name = next((str(s.student) for s in sheets if s.student and who in (s.code, s.student.id)), who)
    match kind:
        case DecisionKind.SOURCE | DecisionKind.BATCH:
            return f"{'left out' if value == 'out' else 'brought in'} {who}"
        case DecisionKind.COLUMNS:
            return f"corrected the columns of {who}"
        case DecisionKind.RULES:
            return "changed the rules"
        case DecisionKind.MATCH:
            name = f"the paper {quoted(', '.join(filter(None, given_as(who))))}"
            if value:
                return f"left out {name}" if value == LEFT_OUT else f"gave {name} to {quoted(value)}"
    place = f"{decision.part} of {name}" if decision.part else name
    what = f"the {'answer' if kind is DecisionKind.CELL else kind} for {place}"
    return f"set {what} to {quoted(value, 40)}" if value else f"removed {what}"


def entry_lines(entries: Sequence[Entry]) -> Iterator[str]:
    if not entries:
        yield "This exam has been given no answers yet."
    for entry in entries:
        yield printable(f"{'left out' if entry.is_out else 'counts':9} {entry.name} ({entry.what})")
