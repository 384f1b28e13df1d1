"""All that an exam's folder has been given, as one list from which anything can be left out or put back."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import UnknownName, counted, quoted, suggestion
from gradekit.exams.key.model import Key
from gradekit.grading.decisions import DecisionKind
from gradekit.services.blank_tables import is_blank
from gradekit.services.record.history import Decision, Inclusion
from gradekit.services.record.source_edits import inclusion
from gradekit.services.record.sources import Sources
from gradekit.services.scanning.answer_table import own_tables
from gradekit.services.scanning.batches import batches_in
from gradekit.services.scanning.pictures import SCANNED_FOLDER


class Entry(NamedTuple):
    """A source or a batch of scans. `who` stands for it in a decision, and `what` says what it is."""

    kind: DecisionKind
    who: str
    name: str
    what: str
    is_out: bool
    has_columns: bool = False

    def moved(self, is_out: bool) -> Decision[Inclusion]:
        return Decision(self.kind, self.who, "", inclusion(self.is_out), inclusion(is_out))


def entries_of(sources: Sources, key: Key) -> list[Entry]:
    """List the sources in the order in which they count, with the scanned answers as their batches."""
    typed, scanned = own_tables(sources.folder)
    batches = [
        Entry(
            DecisionKind.BATCH,
            batch.name,
            batch.name,
            f"scans, {counted(len(batch.files), 'file')}",
            batch.is_out,
        )
        for batch in batches_in(sources.folder / SCANNED_FOLDER).every
    ]
    entries: list[Entry] = []
    for source in sources.every:
        if source.original == scanned and batches and not source.is_out:
            entries, batches = [*entries, *batches], []
        elif not (source.is_marks and is_blank(source.original, key)):
            what = (
                "marks given by hand"
                if source.is_marks
                else "typed answers"
                if source.original == typed
                else "answers"
            )
            what += (
                ", from the folder's copy" if source.is_from_copy else "" if source.path else ", not found"
            )
            is_table = bool(source.path) and not source.is_marks
            entries.append(
                Entry(
                    DecisionKind.SOURCE, source.file, sources.name_of(source), what, source.is_out, is_table
                )
            )
    return [*entries, *batches]


def entry_named(name: str, entries: Sequence[Entry], sources: Sources) -> Entry:
    """Find a batch by its name, or a file by its name or its path."""
    by_who = {entry.who: entry for entry in entries}
    try:
        return by_who.get(name) or by_who[sources.named(name).file]
    except (UnknownName, KeyError):
        if Path(name).name in by_who:
            return by_who[Path(name).name]
        raise UnknownName(f"this exam has not been given {quoted(name)}.{suggestion(name, by_who)}") from None
