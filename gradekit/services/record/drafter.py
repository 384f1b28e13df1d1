"""What the making of every kind of decision shares: the draft, and the check that nothing has changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from gradekit.errors import Conflict, quoted
from gradekit.exams.key.model import Key
from gradekit.files.drafts import Draft
from gradekit.grading.decisions import About, Value
from gradekit.services.record.people import People
from gradekit.services.record.sources import Sources, sources_in


@dataclass(frozen=True)
class Drafter:
    """An exam's folder while decisions are made in it. They change the `draft` and what is `remembered`."""

    folder: Path
    people: People
    near: Sequence[Path]
    draft: Draft
    remembered: dict[str, About]

    @property
    def key(self) -> Key:
        return self.people.key

    def sources(self) -> Sources:
        return sources_in(self.folder, self.key, self.near)


def check_unchanged(was: Value, now: Value, there: Sequence[Value], cell: str = "") -> None:
    """Refuse a decision that was made on another value. One that is sent twice finds its own, and passes."""
    if was in there or now in there:
        return
    shown = quoted(", ".join(filter(None, there[0]))) if any(there[0]) else "nothing"
    if cell:
        raise Conflict(f"{cell} has been changed to {shown} elsewhere.", mend="changed_elsewhere")
    raise Conflict(f"this has been changed elsewhere, to {shown}.", mend="changed_elsewhere")
