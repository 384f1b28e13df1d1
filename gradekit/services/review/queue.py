"""Everything that waits for a person, and what they have decided already, in one list."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial

from gradekit.grading.applying import about_now
from gradekit.grading.decisions import About, DecisionKind, Stale, Value
from gradekit.grading.results import Score, StudentResult, points_text
from gradekit.grading.submissions import CONFIRMED, Submission, Unmatched
from gradekit.lms.responses.layouts.long import status_of
from gradekit.lms.responses.matches import GivenAs
from gradekit.pages.verdicts import book_signs
from gradekit.scanning.printings import NAME
from gradekit.services.grading.grade import Graded
from gradekit.services.scanning.answer_table import ScannedAnswer
from gradekit.services.scanning.pictures import PICTURES_FOLDER, is_our_picture
from gradekit.services.scanning.review import ScanState, caution, rival_scans
from gradekit.services.scanning.sorting import Paper


@dataclass(frozen=True, slots=True)
class ReviewItem:
    """One thing to decide. `kind`, `who`, `part`, `value` and `about` are as in a `Decision`.

    A reading that `can_group` may be confirmed together with others like it, unless it has a `cause`.
    `rivals` has the source and the picture of each scan, where they differ, and `papers` the matches of
    papers that differ. With `is_stale`, the value is there but does not count. `offers` are values to pick.
    """

    kind: DecisionKind
    who: str
    part: str
    value: Value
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
    about: About | None = None
    is_stale: bool = False
    offers: tuple[Value, ...] = ()
    papers: tuple["ReviewItem", ...] = ()
    answers: Mapping[str, str] | None = None


def review_items(graded: Graded, scans: ScanState | None) -> list[ReviewItem]:
    """Whose answers they are comes first, and then each part in turn."""
    people = list(zip(graded.record.roll, graded.everyone, strict=True))
    rows = {row.place: row for row in scans.rows} if scans else {}
    papers = {paper.sheet.code: paper for paper in scans.pages.papers} if scans else {}
    overtaken = {(query.sheet, query.score.part.id) for query in graded.outcome.reread if query.score}
    answers = [
        _with_caution(item, papers[item.sheet], item.part, (item.sheet, item.part) in overtaken)
        if item.picture and item.sheet in papers
        else item
        for person, result in people
        for item in _of_answers(person, result, rows, graded)
    ]
    order = {label: place for place, label in enumerate(graded.outcome.key.labels)}
    settled = {result.code for __, result in people if result.absence or result.blank}
    return [
        *(item for person, result in people for item in _attendance(person, result, papers.get(result.code))),
        *(item for item in (_owners(scans) if scans else ()) if item.is_done or item.sheet not in settled),
        *_matches(graded),
        *sorted(answers, key=lambda item: order.get(item.part, len(order))),
    ]


def _attendance(person: Submission, result: StudentResult, paper: Paper | None) -> Iterator[ReviewItem]:
    stale = next((each for each in result.stale if each.kind is DecisionKind.ATTENDANCE), None)
    if result.blank or result.status or stale:
        page = (
            next((scans[0].reading.picture for __, scans in sorted(paper.pages.items())), "") if paper else ""
        )
        yield ReviewItem(
            DecisionKind.ATTENDANCE,
            result.label,
            "",
            stale.rows[0].value if stale else (result.status,),
            bool(result.status),
            result.who if result.student else f"Sheet {result.code}",
            result.code,
            page and f"{PICTURES_FOLDER}/{page}",
            cause=stale.cause if stale else result.blank,
            about=about_now(person, result, DecisionKind.ATTENDANCE, ""),
            is_stale=bool(stale),
            offers=(("absent" if result.student else "unused",), ("present",)),
        )


def _owners(scans: ScanState) -> Iterator[ReviewItem]:
    for paper in scans.pages.papers:
        rows = [row for _, row in scans.rows_by_sheet.get(paper.sheet.code, ())]
        if rows and not paper.sheet.student:
            code, owner = paper.sheet.code, owner_in(rows)
            picture = f"{PICTURES_FOLDER}/{name.picture}" if (name := paper.reading(NAME)) else ""
            cause = "" if picture else "The page with the name has not been scanned."
            item = ReviewItem(
                DecisionKind.OWNER, code, "", owner, any(owner), f"Sheet {code}", code, picture, cause=cause
            )
            yield _with_caution(item, paper, NAME)


def _with_caution(item: ReviewItem, paper: Paper, part: str, is_overtaken: bool = False) -> ReviewItem:
    """An answer that needs more than a glance is shown on its own, with the reason."""
    if is_overtaken and item.kind is DecisionKind.READING:
        words, scans = "Confirmed before another scan showed other writing", paper.scans_by_part[part]
        best = f"{PICTURES_FOLDER}/{paper.scans(part)[0].reading.picture}"
        item = replace(item, is_done=False, is_stale=True, about=About(answer=best))
    elif words := caution(paper, part):
        scans = rival_scans(paper, part)
    else:
        return item
    rivals = tuple((scan.source, f"{PICTURES_FOLDER}/{scan.reading.picture}") for scan in scans)
    return replace(item, cause=f"{words}. {item.cause}".strip(), rivals=rivals)


def owner_in(rows: list[ScannedAnswer]) -> tuple[str, str]:
    return next(((row.id, row.name) for row in rows if row.id or row.name), ("", ""))


def _matches(graded: Graded) -> Iterator[ReviewItem]:
    decided = {match.given: match for match in graded.record.handed_in.matched}

    def item(row: Unmatched) -> ReviewItem:
        given = GivenAs(row.id, row.name, row.sheet, row.source if row.is_apart else "")
        match = decided.get(given)
        # After a sort, a match that names this row may be about another paper.
        is_its_own = match and (not row.is_apart or row.cells in graded.record.handed_in.matched[match])
        return ReviewItem(
            DecisionKind.MATCH,
            json.dumps(given),
            "",
            match.value if match and is_its_own else ("",),
            False,
            ", ".join(filter(None, (*given[:3], row.source))),
            typed=row.typed,
            cause=row.cause,
            about=About(answer=row.cells) if row.is_apart else None,
            answers=row.answers,
        )

    waiting = {}
    for row in graded.outcome.unmatched:
        own = item(row)
        waiting[own.who] = replace(own, papers=(*map(item, row.rivals), own) if row.rivals else ())
    yield from waiting.values()
    for given, match in decided.items():
        if (who := json.dumps(given)) not in waiting:
            yield ReviewItem(DecisionKind.MATCH, who, "", match.value, True, ", ".join(filter(None, given)))


def _of_answers(
    person: Submission, result: StudentResult, rows: Mapping[tuple[str, str], ScannedAnswer], graded: Graded
) -> Iterator[ReviewItem]:
    scores = {score.part.id: score for score in result.scores}
    for stale in (each for each in result.stale if each.part):
        yield _of_stale(person, result, stale, scores.get(stale.part))
    for score in result.scores:
        row = (
            rows.get((score.code, score.part.id)) if score.picture and not score.answer.is_corrected else None
        )
        is_scanned = row is not None and bool(score.answer.status) and score.part.marker != "person"
        is_confirmed = row is not None and is_scanned and status_of(row.status) == CONFIRMED
        if not (score.needs_review or score.override or is_confirmed):
            continue
        shown = _shown(result, score)
        if row and is_scanned and (is_confirmed or not score.override):
            has_cells = score.part.cells(graded.outcome.rulebook[score.part.id])[0] != "writing"
            yield shown(
                DecisionKind.READING,
                score.code,
                score.part.id,
                (row.answer, row.status),
                is_confirmed,
                can_group=has_cells,
            )
        wants_points = score.override or (score.needs_review and (is_confirmed or not is_scanned))
        if wants_points and not result.stale_points(score.part.id):
            is_plain = score.part.marker == "person" and bool(score.picture or score.mark.typed)
            yield shown(
                DecisionKind.POINTS,
                result.label,
                score.part.id,
                score.override.value if score.override else ("", ""),
                bool(score.override),
                typed=score.mark.typed,
                cause="" if is_plain else str(score.mark.reason),
                about=about_now(person, result, DecisionKind.POINTS, score.part.id),
            )


def _of_stale(person: Submission, result: StudentResult, stale: Stale, score: Score | None) -> ReviewItem:
    """Markers who differ have decided nothing, and each one's points are offered."""
    first, *others = stale.rows
    return (_shown(result, score) if score else partial(ReviewItem, title=result.who))(
        stale.kind,
        result.label,
        stale.part,
        ("", "") if others else first.value,
        False,
        typed=score.mark.typed if score else "",
        cause=stale.cause,
        about=about_now(person, result, stale.kind, stale.part),
        is_stale=not others,
        offers=tuple(dict.fromkeys(row.value for row in stale.rows)) if others else (),
    )


def _shown(result: StudentResult, score: Score) -> partial[ReviewItem]:
    return partial(
        ReviewItem,
        title=result.who,
        sheet=score.code,
        picture=score.picture if is_our_picture(score.picture) else "",
        right=book_signs(score.expected, score.part.answer_unit),
        most=points_text(score.max_points),
    )
