"""Gathering papers by their owners, and listing those that count for nobody yet."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from gradekit.errors import listed
from gradekit.exams.key.model import Key, Sheet
from gradekit.grading.submissions import Answer, Attempt, Submission, Unmatched
from gradekit.language.messages import _
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.attempts import attempts_of, counting
from gradekit.lms.responses.conflicts import Owned, without_rivals
from gradekit.lms.responses.matches import given_as
from gradekit.lms.responses.owners import Nobody, Owner, Owners
from gradekit.lms.responses.sheets_sat import Placed

_MISSED = Answer("", doubt=_("The page with this answer was not found among the scans."))


def submissions_of(
    placed: Sequence[Placed], key: Key, owners: Owners
) -> tuple[tuple[Submission, ...], tuple[Unmatched, ...]]:
    """Everyone's attempts in the order of the key's sheets, and the papers that wait for a person."""
    people: dict[object, list[Owned]] = {}
    for paper, found in placed:
        if isinstance(found, Owner):
            people.setdefault(found.student or (found.sheet and found.sheet.code), []).append((paper, found))
    unmatched = _of_nobody(placed, owners)
    submissions = [_submission(owned, owners, unmatched) for owned in people.values()]
    order = {sheet.student or sheet.code: index for index, sheet in enumerate(key.sheets)}

    def position(submission: Submission) -> int:
        by_code = order.get(submission.sheet.code if submission.sheet else "", len(order))
        return order.get(submission.student or "", by_code)

    return tuple(sorted(submissions, key=position)), tuple(unmatched)


def _of_nobody(placed: Sequence[Placed], owners: Owners) -> list[Unmatched]:
    strays = [(paper, found) for paper, found in placed if isinstance(found, Nobody)]
    alike = Counter(given_as(paper.says) for paper, __ in placed if strays)
    alike.subtract(given_as(paper.says) for paper, __ in strays)
    return [
        # A match for this row must not take in a namesake's, nor one that has an owner already.
        _waiting(paper, found.cause, owners.is_ambiguous(who) or alike[given_as(who)] > 0)
        for paper, found in strays
        for who in [paper.says]
    ]


def _submission(owned: Sequence[Owned], owners: Owners, unmatched: list[Unmatched]) -> Submission:
    """Make one person's submission.

    Any of their papers that a person must choose among are added to `unmatched`.
    """
    student, sheet = owned[-1][1].student, owned[-1][1].sheet
    finished, doubts = counting(owned)
    counted, waiting = without_rivals(finished, owners)
    for (paper, __), rivals in waiting:
        others = listed(rival.entry.source for rival, __ in rivals[:5])
        cause = (
            f"{student or 'This sheet'} has other answers in {others}. This row counts only if you choose it."
        )
        shown = tuple(_waiting(rival, "", True) for rival, __ in rivals)
        unmatched.append(replace(_waiting(paper, cause, True), owner=student, rivals=shown))
        doubts.append(f"A paper with other answers ({paper.entry.source}) waits for you to choose.")
    attempts: list[Attempt] = []
    if counted:
        sheet, attempts, more = attempts_of(counted)
        doubts += more
    doubt = " ".join(list(dict.fromkeys(filter(None, doubts)))[:5])
    return Submission(student, sheet, tuple(_with_pages_missed(each, sheet) for each in attempts), doubt)


def _with_pages_missed(attempt: Attempt, sheet: Sheet | None) -> Attempt:
    """Hold a scanned sheet's parts that have no answer: their page was not found, so they are not blank."""
    known = {part: answer for part, answer in attempt.answers.items() if answer.text or answer.status}
    if not sheet or not any(answer.status for answer in known.values()):
        return attempt
    return replace(attempt, answers={part.id: _MISSED for part in sheet.parts} | known)


def _waiting(paper: AnswersByPart, cause: str, is_apart: bool) -> Unmatched:
    entry = paper.entry
    who = paper.says
    answers = {part: answer.text for part, answer in paper.answers.items() if answer.text}
    return Unmatched(
        entry.source, cause, who.id, who.name, who.code, paper.typed, entry.cells, is_apart, answers=answers
    )
