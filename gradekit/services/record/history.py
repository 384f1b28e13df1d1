"""history.jsonl: the decisions that were made in the app, so that they can be undone after a restart too."""

import getpass
import json
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.files.confinement import check_allowed, is_allowed
from gradekit.files.output import explaining_failures
from gradekit.grading.decisions import About, Value
from gradekit.services.record.remembered import about_in

HISTORY_NAME = "history.jsonl"


class Decision(NamedTuple):
    """A change from the value that `was` there. `about` is what the person saw, and `about_was` is older.

    | kind | who | value |
    | points | a student's label | the part's points and comment |
    | comment | nobody | the same, for everyone who has them in that part |
    | correction | a student's label | the part's answer |
    | adjustment | a student's label | a change to the total, and its comment |
    | attendance | a student's label | "absent", "unused" or "present" |
    | match | a `GivenAs`, as JSON | the row's student's ID |
    | reading | a sheet's code | its part's scanned answer and status |
    | owner | an unnamed sheet's code | its student's ID and name |
    | cell | a sheet's code | its cell in answers.csv, under the heading `part` |
    | source, batch | a file, or a batch of scans | "in" or "out" |
    | columns | a file | its corrections, one to a line |
    | rules | a file | its text |
    """

    kind: str
    who: str
    part: str
    was: Value
    now: Value
    about: About | None = None
    about_was: About | None = None

    @property
    def undone(self) -> "Decision":
        return Decision(self.kind, self.who, self.part, self.now, self.was, self.about_was, self.about)


def signature() -> str:
    """Who is deciding, and when."""
    user = "somebody"
    with suppress(OSError, KeyError, ImportError):
        user = getpass.getuser()
    return f"{user} on {datetime.now():%Y-%m-%d at %H:%M}"


def add_step(folder: Path, decisions: Sequence[Decision], undoes: bool = False) -> None:
    """A step that `undoes` takes the decisions that it reverses off the list."""
    check_allowed(path := folder / HISTORY_NAME)
    step = {"by": signature(), "undoes": undoes, "decisions": decisions}
    with explaining_failures(path), path.open("a", encoding="utf-8", newline="\n") as file:
        # The line break comes first, to end any line that was cut short.
        file.write(f"\n{json.dumps(step)}")


def last_step(folder: Path) -> list[Decision]:
    """The latest decisions that still stand. A damaged line is passed over."""
    path, steps = folder / HISTORY_NAME, list[list[Decision]]()
    for line in path.read_bytes().splitlines() if path.is_file() and is_allowed(path) else ():
        with suppress(ValueError, LookupError, TypeError, RecursionError):
            data = json.loads(line)
            decisions = list(map(decision_in, data["decisions"]))
            if not data["undoes"]:
                steps.append(decisions)
            for undone in (each.undone[:5] for each in decisions if data["undoes"]):
                found = (
                    (step, each) for step in reversed(steps) for each in reversed(step) if each[:5] == undone
                )
                for step, each in found:
                    step.remove(each)
                    break
    return next(filter(None, reversed(steps)), [])


def decision_in(cells: Any) -> Decision:
    kind, who, part, was, now, about, about_was = cells
    values = (tuple(map(str, was)), tuple(map(str, now)))
    return Decision(
        str(kind), str(who), str(part), *values, about and about_in(about), about_was and about_in(about_was)
    )
