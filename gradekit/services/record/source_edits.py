"""Changing what counts: a file or a batch of scans that is left out, a file's columns, or the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from gradekit.files.drafts import is_there
from gradekit.files.text import read_text
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.services.record.drafter import Drafter, check_unchanged
from gradekit.services.record.history import Decision
from gradekit.services.record.sources import RULES_NAME, SOURCES_NAME, Sources
from gradekit.services.scanning.batches import IN, OUT, batches_in
from gradekit.services.scanning.pictures import SCANNED_FOLDER


def change_files(drafter: Drafter, decisions: Sequence[Decision]) -> Iterator[Decision]:
    sources = drafter.sources()
    for decision in decisions:
        source, (now,) = sources.named(decision.who), decision.now
        if decision.kind == "source":
            there, changed = OUT if source.is_out else IN, replace(source, is_out=now == OUT)
        else:
            columns = tuple(filter(None, map(str.strip, now.splitlines())))
            Corrections(columns, drafter.key)
            there, changed = "\n".join(sources.columns_of(source)), replace(source, columns=columns)
            decision = decision._replace(now=("\n".join(columns),))
        check_unchanged(decision.was, decision.now, [(there,)])
        sources = sources.with_changed(changed)
        yield decision._replace(who=source.file)
    drafter.draft[drafter.folder / SOURCES_NAME] = sources.content()


def change_batches(drafter: Drafter, decisions: Sequence[Decision]) -> Iterator[Decision]:
    # Reading scans takes numpy and Pillow, which no other decision should wait for.
    from gradekit.services.scanning.scan import draft_table

    batches = batches_in(drafter.folder / SCANNED_FOLDER)
    for decision in decisions:
        batch = batches.named(decision.who)
        check_unchanged(decision.was, decision.now, [(OUT if batch.is_out else IN,)])
        batches = batches.with_changed(batch._replace(is_out=decision.now == (OUT,)))
        yield decision
    draft_table(drafter.key, drafter.folder, batches, drafter.draft)


def change_rules(drafter: Drafter, decisions: Sequence[Decision]) -> Iterator[Decision]:
    for decision in decisions:
        path = rules_to_edit(drafter.sources())
        check_unchanged(
            decision.was, decision.now, [(read_text(path) if is_there(path) else decision.was[0],)]
        )
        drafter.draft[path] = decision.now[0].encode()
        yield decision


def rules_to_edit(sources: Sources) -> Path:
    """The file of rules that is in force, unless that is only the folder's copy of one."""
    given = sources.given_rules
    return given.original if given and sources.rules == given.original else sources.folder / RULES_NAME
