"""Changing what counts: a file or a batch of scans that is left out, a file's columns, or the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from gradekit.files.drafts import is_there
from gradekit.files.text import read_text
from gradekit.lms.responses.columns.corrections import Corrections
from gradekit.services.record.drafter import Drafter, check_unchanged
from gradekit.services.record.history import Decision, Inclusion, WholeText
from gradekit.services.record.sources import RULES_NAME, SOURCES_NAME, Sources
from gradekit.services.scanning.batches import IN, OUT, batches_in
from gradekit.services.scanning.pictures import SCANNED_FOLDER


def inclusion(is_out: bool) -> Inclusion:
    return Inclusion(OUT if is_out else IN)


def change_sources(
    drafter: Drafter, decisions: Sequence[Decision[Inclusion]]
) -> Iterator[Decision[Inclusion]]:
    sources = drafter.sources()
    for decision in decisions:
        source = sources.named(decision.who)
        check_unchanged(decision.was, decision.now, [inclusion(source.is_out)])
        sources = sources.with_changed(replace(source, is_out=decision.now.state == OUT))
        yield decision._replace(who=source.file)
    drafter.draft[drafter.folder / SOURCES_NAME] = sources.content()


def change_columns(
    drafter: Drafter, decisions: Sequence[Decision[WholeText]]
) -> Iterator[Decision[WholeText]]:
    sources = drafter.sources()
    for decision in decisions:
        source = sources.named(decision.who)
        columns = tuple(filter(None, map(str.strip, decision.now.text.splitlines())))
        Corrections(columns, drafter.key)  # Refuses a line that cannot be read.
        now = WholeText("\n".join(columns))
        check_unchanged(decision.was, now, [WholeText("\n".join(sources.columns_of(source)))])
        sources = sources.with_changed(replace(source, columns=columns))
        yield decision._replace(who=source.file, now=now)
    drafter.draft[drafter.folder / SOURCES_NAME] = sources.content()


def change_batches(
    drafter: Drafter, decisions: Sequence[Decision[Inclusion]]
) -> Iterator[Decision[Inclusion]]:
    # Reading scans takes numpy and Pillow, which no other decision should wait for.
    from gradekit.services.scanning.scan import draft_table

    batches = batches_in(drafter.folder / SCANNED_FOLDER)
    for decision in decisions:
        batch = batches.named(decision.who)
        check_unchanged(decision.was, decision.now, [inclusion(batch.is_out)])
        batches = batches.with_changed(batch._replace(is_out=decision.now.state == OUT))
        yield decision
    draft_table(drafter.key, drafter.folder, batches, drafter.draft)


def change_rules(drafter: Drafter, decisions: Sequence[Decision[WholeText]]) -> Iterator[Decision[WholeText]]:
    for decision in decisions:
        path = rules_to_edit(drafter.sources())
        check_unchanged(
            decision.was, decision.now, [WholeText(read_text(path)) if is_there(path) else decision.was]
        )
        drafter.draft[path] = decision.now.text.encode()
        yield decision


def rules_to_edit(sources: Sources) -> Path:
    """The file of rules that is in force, unless that is only the folder's copy of one."""
    given = sources.given_rules
    return given.original if given and sources.rules == given.original else sources.folder / RULES_NAME
