"""Everything that waits for a person, and what they have decided already, in one list."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from gradekit.grading.outcome import Outcome
from gradekit.grading.results import Score, StudentResult, points_text
from gradekit.grading.submissions import CONFIRMED
from gradekit.lms.responses.layouts.long import status_of
from gradekit.lms.responses.matches import MATCHES_NAME, GivenAs, given_as, read_matches
from gradekit.pages.verdicts import book_signs
from gradekit.scanning.printings import NAME
from gradekit.services.scanning.answer_table import ScannedAnswer
from gradekit.services.scanning.pictures import PICTURES_FOLDER, is_our_picture
from gradekit.services.scanning.review import ScanState, caution, rival_scans
from gradekit.services.scanning.sorting import Paper


@dataclass(frozen=True, slots=True)
class ReviewItem:
    """One thing to decide. `kind`, `who`, `part` and `value` are as in a `Decision`; the rest is to show.

    A reading that `can_group` may be confirmed together with others like it, unless it has a `cause`.
    `rivals` has the source and the picture of each scan, where they differ.
    """

    kind: str
    who: str
    part: str
    value: tuple[str, ...]
    is_done: bool
    title: str
    sheet: str = ""
    picture: str = ""
    typed: str = ""
    right: str = ""
    most: str = ""
    cause: str = ""
    can_group: bool = False
    rivals: tuple[tuple[str, str], ...] = ()


def review_items(outcome: Outcome, scans: ScanState | None, folder: Path) -> list[ReviewItem]:
    """Whose answers they are comes first, and then each part in turn."""
    rows = {row.place: row for row in scans.rows} if scans else {}
    cells = {
        part.id
        for part in outcome.key.sheets[0].parts
        if part.cells(outcome.key.rulebook[part.id])[0] != "writing"
    }
    overtaken = {row.place for _, row in scans.overtaken} if scans else set()
    papers = {paper.sheet.code: paper for paper in scans.pages.papers} if scans else {}
    answers = (
        _with_caution(item, papers[item.sheet], item.part, (item.sheet, item.part) in overtaken)
        if item.picture and item.sheet in papers
        else item
        for index in range(len(outcome.key.part_ids))
        for result in outcome.graded
        for score in [result.scores[index]]
        for item in _of_answer(result, score, rows.get((score.code, score.part.id)), score.part.id in cells)
    )
    return [*(_owners(scans) if scans else ()), *_matches(outcome, folder), *answers]


def _owners(scans: ScanState) -> Iterator[ReviewItem]:
    for paper in scans.pages.papers:
        rows = [row for _, row in scans.rows_by_sheet.get(paper.sheet.code, ())]
        if rows and not paper.sheet.student:
            code, owner = paper.sheet.code, _owner_in(rows)
            picture = f"{PICTURES_FOLDER}/{name.picture}" if (name := paper.reading(NAME)) else ""
            cause = "" if picture else "The page with the name has not been scanned."
            item = ReviewItem(
                "owner", code, "", owner, any(owner), f"Sheet {code}", code, picture, cause=cause
            )
            yield _with_caution(item, paper, NAME)


def _with_caution(item: ReviewItem, paper: Paper, part: str, is_overtaken: bool = False) -> ReviewItem:
    """An answer that needs more than a glance is shown on its own, with the reason."""
    if is_overtaken and item.kind == "reading":
        words, scans = "Confirmed before another scan showed other writing", paper.scans_by_part[part]
    elif words := caution(paper, part):
        scans = rival_scans(paper, part)
    else:
        return item
    rivals = tuple((scan.source, f"{PICTURES_FOLDER}/{scan.reading.picture}") for scan in scans)
    return replace(item, cause=f"{words}. {item.cause}".strip(), rivals=rivals)


def _owner_in(rows: list[ScannedAnswer]) -> tuple[str, str]:
    return next(((row.id, row.name) for row in rows if row.id or row.name), ("", ""))


def _matches(outcome: Outcome, folder: Path) -> Iterator[ReviewItem]:
    def item(given: GivenAs, owner: str, typed: str = "", cause: str = "") -> ReviewItem:
        title = ", ".join(filter(None, given))
        return ReviewItem(
            "match", json.dumps(given), "", (owner,), not cause, title, typed=typed, cause=cause
        )

    decided = read_matches(folder / MATCHES_NAME)
    waiting = {given_as(row.id, row.name, row.sheet, row.source): row for row in outcome.unmatched}
    for given, row in waiting.items():
        yield item(given, decided.get(given, ""), row.typed, f"{row.source}: {row.cause}")
    yield from (item(given, owner) for given, owner in decided.items() if given not in waiting)


def _of_answer(
    result: StudentResult, score: Score, row: ScannedAnswer | None, has_cells: bool
) -> Iterator[ReviewItem]:
    is_scanned = row is not None and bool(score.picture) and score.part.marker != "person"
    is_confirmed = row is not None and is_scanned and status_of(row.status) == CONFIRMED
    if not (score.needs_review or score.override or is_confirmed):
        return
    shown = partial(
        ReviewItem,
        title=result.who,
        sheet=score.code,
        picture=score.picture if is_our_picture(score.picture) else "",
        right=book_signs(score.expected, score.part.answer_unit),
        most=points_text(score.max_points),
    )
    if row and is_scanned and (is_confirmed or not score.override):
        yield shown(
            "reading", score.code, score.part.id, (row.answer, row.status), is_confirmed, can_group=has_cells
        )
    if score.override or (score.needs_review and (is_confirmed or not is_scanned)):
        points = (points_text(score.override.points), score.override.comment) if score.override else ("", "")
        is_plain = score.part.marker == "person" and bool(score.picture or score.mark.typed)
        cause = "" if is_plain else str(score.mark.reason)
        yield shown(
            "points",
            result.label,
            score.part.id,
            points,
            bool(score.override),
            typed=score.mark.typed,
            cause=cause,
        )
