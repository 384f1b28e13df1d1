"""What a scan says of its work."""

from collections.abc import Iterator

from gradekit.errors import counted, listed
from gradekit.grading.submissions import ACCEPTED, CONFIRMED, TO_CONFIRM
from gradekit.services.scanning.answer_table import ANSWERS_NAME
from gradekit.services.scanning.review import REVIEW_NAME, TO_MARK
from gradekit.services.scanning.scan import Scanned

_COUNTS = {
    ACCEPTED: "accepted",
    CONFIRMED: "confirmed",
    TO_CONFIRM: "for you to confirm",
    TO_MARK: "for you to mark",
}


def scan_lines(scanned: Scanned) -> Iterator[str]:
    state = scanned.state
    known = f", of which {scanned.known:,} had been read before" if scanned.known else ""
    sheets = f"{len(state.pages.papers):,} of {counted(len(state.key.sheets), 'sheet')}"
    yield f"Read {counted(scanned.read, 'page')}{known}. So far {sheets} were found."
    if counts := [
        f"{state.counts[status]:,} {words}" for status, words in _COUNTS.items() if state.counts[status]
    ]:
        yield f"Answers: {listed(counts)}."
    if backs := sum(len(paper.backs) for paper in state.pages.papers):
        yield f"Kept the writing on {counted(backs, 'back')}."
    if differing := sum(any(map(paper.differing, paper.twice)) for paper in state.pages.papers):
        yield f"Check {counted(differing, 'sheet')} with scans that differ."
    if unplaced := sum(stray.kind == "unplaced" for stray in state.pages.strays):
        yield f"Find the owner of {counted(unplaced, 'page')} with writing and no code."
    if state.nameless:
        yield f"Match {counted(len(state.nameless), 'unnamed sheet')} to a student, by the handwritten name."


def next_steps(scanned: Scanned) -> Iterator[str]:
    table = scanned.folder / ANSWERS_NAME
    yield f"Open {scanned.folder / REVIEW_NAME}, and confirm answers in {table}. Then run:"
    yield f'  gradekit grade "{scanned.folder.parent}"'
