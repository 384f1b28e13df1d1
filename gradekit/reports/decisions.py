"""Decisions and the files that they are about, in sentences."""

import json
from collections.abc import Iterator, Sequence

from gradekit.errors import counted, printable, quoted
from gradekit.exams.key.model import Key
from gradekit.lms.responses.matches import LEFT_OUT
from gradekit.services.record.history import Decision
from gradekit.services.record.listing import Entry


def step_words(step: Sequence[Decision], key: Key) -> str:
    """What the last step did, such as "1b of Ana Roe (1): 2 points"."""
    kind, who, part, __, now = step[0][:5]
    sheets = (sheet for sheet in (*key.sheets, *key.withdrawn) if sheet.student)
    name = next((str(s.student) for s in sheets if s.student and who in (s.code, s.student.id)), who)
    if kind == "match":
        name = f"the paper {quoted(', '.join(filter(None, map(str, json.loads(who)))))}"
    place, value = f"{part} of {name}" if part else name, ", ".join(filter(None, now))
    words = {
        **dict.fromkeys(("source", "batch"), f"{'left out' if value == 'out' else 'brought in'} {who}"),
        "columns": f"corrected the columns of {who}",
        "rules": "changed the rules",
        "match": value and (f"left out {name}" if value == LEFT_OUT else f"gave {name} to {quoted(value)}"),
    }
    what = f"the {'answer' if kind == 'cell' else kind} for {place}"
    first = words.get(kind) or (f"set {what} to {quoted(value, 40)}" if value else f"removed {what}")
    others = f", and made {counted(len(step) - 1, 'more change')}" if step[1:] else ""
    return printable(f"You {first}{others}.")


def entry_lines(entries: Sequence[Entry]) -> Iterator[str]:
    if not entries:
        yield "This exam has been given no answers yet."
    for entry in entries:
        yield printable(f"{'left out' if entry.is_out else 'counts':9} {entry.name} ({entry.what})")
