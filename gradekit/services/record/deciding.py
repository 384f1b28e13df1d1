"""Making decisions: each is checked against what is there and drafted, and then all are saved together."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack
from itertools import groupby
from pathlib import Path

from gradekit.errors import UnknownName, quoted
from gradekit.files.drafts import Draft, drafting
from gradekit.files.output import writing_to
from gradekit.services.record.drafter import Drafter
from gradekit.services.record.history import Decision, add_step, signature
from gradekit.services.record.paper_edits import SCAN_COLUMNS, change_matches, change_scanned, change_typed
from gradekit.services.record.people import People
from gradekit.services.record.remembered import REMEMBERED_NAME, read_remembered
from gradekit.services.record.source_edits import change_batches, change_files, change_rules
from gradekit.services.record.sources import sources_in
from gradekit.services.record.table_edits import change_rows
from gradekit.services.record.tables import TABLES
from gradekit.services.scanning.pictures import SCANNED_FOLDER
from gradekit.tables.reading import tidy_cell

# Each kind of decision, with the number of cells in its value and what makes it.
_KINDS: dict[str, tuple[int, Callable[[Drafter, Sequence[Decision]], Iterable[Decision]]]] = {
    **{kind: (len(table.values), change_rows) for kind, table in TABLES.items()},
    "comment": (2, change_rows),
    "match": (1, change_matches),
    "reading": (2, change_scanned),
    "owner": (2, change_scanned),
    "cell": (1, change_typed),
    "source": (1, change_files),
    "columns": (1, change_files),
    "batch": (1, change_batches),
    "rules": (1, change_rules),
}
# These are whole texts, and not cells.
_TEXTS = ("columns", "rules")


def decide(
    folder: Path,
    people: People,
    decisions: Sequence[Decision],
    undoes: bool = False,
    near: Sequence[Path] = (),
) -> list[Decision]:
    """Save the decisions, and return them as they were saved, with a comment's as each student's points."""
    if not decisions:
        return []
    with ExitStack() as held, drafting() as draft:
        outputs = {folder: held.enter_context(writing_to(folder))}
        if any(each.kind in (*SCAN_COLUMNS, "batch") for each in decisions):
            outputs[folder / SCANNED_FOLDER] = held.enter_context(writing_to(folder / SCANNED_FOLDER))
        saved = drafted(folder, people, near, draft, decisions if undoes else list(map(_signed, decisions)))
        for path, content in draft.items():
            if path.parent not in outputs:
                outputs[path.parent] = held.enter_context(writing_to(path.parent))
            outputs[path.parent].write(path.name, content)
    if any(each.kind == "source" for each in saved):
        for source in sources_in(folder, people.key, near).every:
            source.move_into_place()
    if changed := [each for each in saved if each.was != each.now or each.about != each.about_was]:
        add_step(folder, changed, undoes)
    return saved


def drafted(
    folder: Path, people: People, near: Sequence[Path], draft: Draft, decisions: Sequence[Decision]
) -> list[Decision]:
    """Put the files into the draft as the decisions would leave them, and return those as they were made."""
    before, made = read_remembered(folder), list[Decision]()
    drafter = Drafter(folder, people, near, draft, dict(before.decisions))
    for kind, group in groupby(map(_tidied, decisions), key=lambda decision: decision.kind):
        made += _KINDS[kind][1](drafter, list(group))
    if drafter.remembered != before.decisions:
        # It is saved first, since a note on a row that is not there does no harm.
        others = {path: draft.pop(path) for path in list(draft)}
        draft |= {folder / REMEMBERED_NAME: before._replace(decisions=drafter.remembered).content(), **others}
    return made


def _signed(decision: Decision) -> Decision:
    return decision._replace(about=decision.about._replace(by=signature())) if decision.about else decision


def _tidied(decision: Decision) -> Decision:
    if decision.kind not in _KINDS or not len(decision.was) == len(decision.now) == _KINDS[decision.kind][0]:
        raise UnknownName(f"there is no such decision as this {quoted(decision.kind)}.")
    if decision.kind in _TEXTS:
        return decision
    was, now = (tuple(map(tidy_cell, value)) for value in (decision.was, decision.now))
    return decision._replace(was=was, now=now)
