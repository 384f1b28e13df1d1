"""Making decisions: each is checked against what is there and drafted, and then all are saved together."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path
from typing import assert_never

from gradekit.files.drafts import Draft, drafting
from gradekit.files.output import writing_to
from gradekit.grading.decisions import DecisionKind
from gradekit.services.record.drafter import Drafter
from gradekit.services.record.history import AnyDecision, WholeText, add_step, signature
from gradekit.services.record.paper_edits import change_matches, change_scanned, change_typed
from gradekit.services.record.people import People
from gradekit.services.record.remembered import REMEMBERED_NAME, read_remembered
from gradekit.services.record.source_edits import change_batches, change_columns, change_rules, change_sources
from gradekit.services.record.sources import sources_in
from gradekit.services.record.table_edits import change_rows
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.tables.reading import tidy_cell

_IN_SCANS = (DecisionKind.READING, DecisionKind.OWNER, DecisionKind.BATCH)


def decide(
    folder: Path,
    people: People,
    decisions: Sequence[AnyDecision],
    undoes: bool = False,
    near: Sequence[Path] = (),
) -> list[AnyDecision]:
    """Save the decisions, and return them as they were saved, with a comment's as each student's points."""
    if not decisions:
        return []
    with ExitStack() as held, drafting() as draft:
        outputs = {folder: held.enter_context(writing_to(folder))}
        if any(each.kind in _IN_SCANS for each in decisions):
            outputs[folder / SCANNED_FOLDER] = held.enter_context(writing_to(folder / SCANNED_FOLDER))
        saved = drafted(folder, people, near, draft, decisions if undoes else list(map(_signed, decisions)))
        for path, content in draft.items():
            if path.parent not in outputs:
                outputs[path.parent] = held.enter_context(writing_to(path.parent))
            outputs[path.parent].write(path.name, content)
    if any(each.kind is DecisionKind.SOURCE for each in saved):
        for source in sources_in(folder, people.key, near).every:
            source.move_into_place()
    if changed := [each for each in saved if each.was != each.now or each.about != each.about_was]:
        add_step(folder, changed, undoes)
    return saved


def drafted(
    folder: Path, people: People, near: Sequence[Path], draft: Draft, decisions: Sequence[AnyDecision]
) -> list[AnyDecision]:
    """Put the files into the draft as the decisions would leave them, and return those as they were made."""
    before, made = read_remembered(folder), list[AnyDecision]()
    drafter = Drafter(folder, people, near, draft, dict(before.decisions))
    for kind, group in groupby(map(_tidied, decisions), key=lambda decision: decision.kind):
        made += _made(kind, drafter, list(group))
    if drafter.remembered != before.decisions:
        # It is saved first, since a note on a row that is not there does no harm.
        others = {path: draft.pop(path) for path in list(draft)}
        draft |= {folder / REMEMBERED_NAME: before._replace(decisions=drafter.remembered).content(), **others}
    return made


def _made(kind: DecisionKind, drafter: Drafter, decisions: Sequence[AnyDecision]) -> Iterable[AnyDecision]:
    match kind:
        case (
            DecisionKind.POINTS
            | DecisionKind.COMMENT
            | DecisionKind.CORRECTION
            | DecisionKind.ADJUSTMENT
            | DecisionKind.ATTENDANCE
        ):
            return change_rows(drafter, decisions)
        case DecisionKind.MATCH:
            return change_matches(drafter, decisions)
        case DecisionKind.READING | DecisionKind.OWNER:
            return change_scanned(drafter, decisions)
        case DecisionKind.CELL:
            return change_typed(drafter, decisions)
        case DecisionKind.SOURCE:
            return change_sources(drafter, decisions)
        case DecisionKind.BATCH:
            return change_batches(drafter, decisions)
        case DecisionKind.COLUMNS:
            return change_columns(drafter, decisions)
        case DecisionKind.RULES:
            return change_rules(drafter, decisions)
        case _:
            assert_never(kind)


def _signed(decision: AnyDecision) -> AnyDecision:
    return decision._replace(about=decision.about._replace(by=signature())) if decision.about else decision


def _tidied(decision: AnyDecision) -> AnyDecision:
    if isinstance(decision.now, WholeText):
        return decision
    was, now = (value._make(map(tidy_cell, value)) for value in (decision.was, decision.now))
    return decision._replace(was=was, now=now)
