"""One person's papers as attempts, the earliest first."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key

from gradekit import limits
from gradekit.errors import TooLarge
from gradekit.exams.key.model import Sheet
from gradekit.grading.submissions import CONFIRMED, Answer, Attempt, Submission
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.owners import Owner

Owned = tuple[AnswersByPart, Owner]


@dataclass
class _Draft:
    answers: dict[str, Answer]
    papers: list[AnswersByPart]


def submission_of(owned: Sequence[Owned]) -> Submission:
    """Papers with different parts make one attempt. A part that is answered again starts the next."""
    if len(owned) > limits.ATTEMPTS:
        entry = owned[0][0].entry
        raise TooLarge(
            f"{entry.who} has more than the limit of {limits.ATTEMPTS:,} attempts.",
            at=entry.source,
            mend="name_id_column",
        )
    finished, doubts = _finished(_without_stripped_copies(owned))
    if not finished:
        return Submission(owned[-1][1].student, owned[-1][1].sheet, (), " ".join(doubts[:5]))
    owned = _in_order(finished)
    last = owned[-1][1]
    sheet = next((owner.sheet for _, owner in reversed(owned) if owner.sheet), None)
    drafts: list[_Draft] = []
    for paper, owner in owned:
        doubts.append(owner.doubt)
        doubts += _add(drafts, paper, _on_sheet(paper, owner.sheet, sheet))
    attempts = tuple(
        Attempt(draft.answers, "; ".join(dict.fromkeys(paper.entry.source for paper in draft.papers[:10])))
        for draft in drafts
    )
    return Submission(last.student, sheet, attempts, " ".join(list(dict.fromkeys(filter(None, doubts)))[:5]))


def _without_stripped_copies(owned: Sequence[Owned]) -> list[Owned]:
    """An attempt that was downloaded again, in a form that keeps angle brackets, counts only in that form."""
    whole = [paper for paper, _ in owned if not (paper.may_have_lost or paper.is_blank)]

    def is_copy(paper: AnswersByPart, other: AnswersByPart) -> bool:
        same_time = paper.entry.when is not None and paper.entry.when == other.entry.when
        return same_time and paper.file is not other.file and paper.answers.keys() == other.answers.keys()

    return [
        (paper, owner)
        for paper, owner in owned
        if not (paper.may_have_lost and any(is_copy(paper, other) for other in whole))
    ]


def _finished(owned: Sequence[Owned]) -> tuple[Sequence[Owned], list[str]]:
    """An attempt that was never handed in counts only where no other has its parts."""
    done = {part for paper, _ in owned if not paper.entry.unfinished for part in paper.answers}
    kept, doubts = [], []
    for paper, owner in owned:
        counts = not (paper.entry.unfinished and (paper.is_blank or done & set(paper.answers)))
        if counts:
            kept.append((paper, owner))
        if paper.entry.unfinished:
            fate = "It was graded as it stands." if counts else "It was left out for a finished one."
            fate = "It shows no answers." if paper.is_blank else fate
            doubts.append(
                f"The attempt in {paper.entry.source} is in progress, or was never handed in. {fate}"
            )
    return kept, doubts


def _order(first: AnswersByPart, second: AnswersByPart) -> int:
    """Negative if the first is certainly the earlier, positive if the second is, and otherwise 0."""
    a, b = first.entry, second.entry
    by_number = a.attempt - b.attempt if a.attempt is not None and b.attempt is not None else 0
    by_time = b.when.is_before(a.when) - a.when.is_before(b.when) if a.when and b.when else 0
    return by_number or by_time if first.file is second.file else by_time or by_number


def _in_order(owned: Sequence[Owned]) -> list[Owned]:
    """Within each file first, since one file's times must hold even beside a file that has none."""

    def compare(first: Owned, second: Owned) -> int:
        return _order(first[0], second[0])

    key = cmp_to_key(compare)
    by_file: dict[int, list[Owned]] = {}
    for pair in owned:
        by_file.setdefault(id(pair[0].file), []).append(pair)
    pairs = [pair for group in by_file.values() for pair in sorted(group, key=key)]
    ordered = iter(sorted((pair for pair in pairs if _is_dated(pair[0])), key=key))
    return [next(ordered) if _is_dated(pair[0]) else pair for pair in pairs]


def _is_dated(paper: AnswersByPart) -> bool:
    return paper.entry.when is not None or paper.entry.attempt is not None


def _on_sheet(paper: AnswersByPart, answered: Sheet | None, graded: Sheet | None) -> dict[str, Answer]:
    if answered is graded and graded is not None:
        return dict(paper.answers)
    answers = ((part, replace(a, variant=a.variant or answered)) for part, a in paper.answers.items())
    return {part: answer for part, answer in answers if answer.variant}


def _add(drafts: list[_Draft], paper: AnswersByPart, answers: dict[str, Answer]) -> list[str]:
    if not drafts:
        drafts.append(_Draft(answers, [paper]))
        return []
    if any(_repeats(paper, earlier) for draft in drafts[-20:] for earlier in draft.papers[-20:]):
        return []
    latest = drafts[-1]
    rivals = [earlier for earlier in latest.papers[-60:] if _is_again(paper, earlier)]
    if not rivals:
        for draft in drafts[-20:]:
            draft.answers |= {part: a for part, a in answers.items() if _adds(a, draft.answers.get(part))}
            draft.papers.append(paper)
        return []
    kept = [earlier for earlier in latest.papers if not set(earlier.answers) <= set(answers)]
    drafts.append(_Draft(latest.answers | answers, [*kept, paper]))
    return [
        f"No attempt number or time puts {rival.entry.source} and {paper.entry.source} in order; "
        "the second was taken to be the later."
        for rival in rivals
        if not _order(rival, paper)
    ]


def _adds(new: Answer, old: Answer | None) -> bool:
    """An empty cell says less than a scanned blank, which has its picture."""
    return not old or not (old.text or (old.status and not new.text and new.status != CONFIRMED))


def _repeats(paper: AnswersByPart, earlier: AnswersByPart) -> bool:
    """The same attempt, as in two downloads of one quiz."""
    same = paper.answers == earlier.answers and paper.entry.who.code == earlier.entry.who.code
    return same and _is_dated(paper) and _is_dated(earlier) and not _order(paper, earlier)


def _is_again(paper: AnswersByPart, earlier: AnswersByPart) -> bool:
    """In files that are filled in by hand, an empty cell leaves room for another file's answer."""
    shared = [
        (answer, earlier.answers[part]) for part, answer in paper.answers.items() if part in earlier.answers
    ]
    if shared and _order(earlier, paper):
        return True
    return any(new.text and old.text and new != old for new, old in shared)
