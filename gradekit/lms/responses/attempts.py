"""One person's papers as attempts, the earliest first.

A paper is an attempt if it is numbered, timed, or repeated within its file. Any other is a table, whose
cells replace those of earlier files one by one.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cmp_to_key, reduce

from gradekit import limits
from gradekit.errors import TooLarge
from gradekit.exams.key.model import Sheet
from gradekit.grading.submissions import CONFIRMED, Answer, Attempt, drawn_sheet
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.conflicts import Owned
from gradekit.lms.responses.times import moments_of


@dataclass
class _Draft:
    answers: dict[str, Answer]
    papers: list[AnswersByPart]


def counting(owned: Sequence[Owned]) -> tuple[Sequence[Owned], list[str]]:
    """The papers that may count, and what to say about any that were not finished."""
    if len(owned) > limits.ATTEMPTS:
        entry = owned[0][0].entry
        raise TooLarge(
            f"{entry.who} has more than the limit of {limits.ATTEMPTS:,} attempts.",
            at=entry.source,
            mend="name_id_column",
        )
    return _finished(_without_stripped_copies(owned))


def attempts_of(owned: Sequence[Owned]) -> tuple[Sheet | None, list[Attempt], list[str]]:
    """The latest paper's sheet, the attempts, and any doubts. The papers are in their files' order."""
    in_file = Counter(id(paper.file) for paper, _ in owned)
    places = [n for n, (paper, _) in enumerate(owned) if paper.is_dated or in_file[id(paper.file)] > 1]
    series = _without_earlier_downloads(_in_order([owned[n] for n in places]))
    tables = {n: owned[n] for n in sorted(set(range(len(owned))).difference(places))}
    before = [pair for n, pair in tables.items() if places and n < places[0]]
    after = list(tables.values())[len(before) :]
    in_order = [*before, *series, *after]
    sheet = next((owner.sheet for _, owner in reversed(in_order) if owner.sheet), None)
    doubts, drafts = [owner.doubt for _, owner in in_order], list[_Draft]()
    for paper, owner in series:
        doubts += _add(drafts, paper, _on_sheet(paper, owner.sheet, sheet))
    attempts = [_attempt(draft, before, after, sheet) for draft in drafts or [_Draft({}, [])]]
    return sheet, attempts, doubts


def _attempt(draft: _Draft, before: Sequence[Owned], after: Sequence[Owned], sheet: Sheet | None) -> Attempt:
    """Finish a draft, with the tables that came `before` it underneath, and those `after` it on top."""
    papers = [*(paper for paper, _ in before), *draft.papers, *(paper for paper, _ in after)]
    homework = [paper for paper in papers if paper.file.layout.is_homework]
    shown = drawn_sheet(draft.answers) if homework else None

    def cells(table: Owned) -> dict[str, Answer]:
        paper, owner = table
        # A table that names no sheet is about the one that the page showed, which may be a classmate's.
        return _on_sheet(paper, shown if shown and not paper.entry.who.code else owner.sheet, sheet)

    answers = reduce(_overlaid, (*map(cells, before), draft.answers, *map(cells, after)))
    source = "; ".join(dict.fromkeys(paper.entry.source for paper in papers[:10]))
    timed = (paper.entry for paper in draft.papers if not paper.file.layout.is_homework)
    when = max((entry.when for entry in timed if entry.when), default=None)
    reported = homework[-1].entry.grade if homework else None
    return Attempt(answers, source, moments_of(when) if when else (), bool(homework), reported)


def _overlaid(old: dict[str, Answer], new: dict[str, Answer]) -> dict[str, Answer]:
    """A later cell replaces an earlier one, but a blank erases nothing."""
    if not old:
        return new
    answers = dict(old)
    for part, answer in new.items():
        earlier = old.get(part)
        if earlier and earlier.text and answer.text and earlier != answer:
            is_same = earlier.text == answer.text
            picture = answer.picture or earlier.picture
            answers[part] = replace(answer, picture=picture, replaced=None if is_same else earlier)
        elif _adds(answer, earlier):
            answers[part] = answer
    return answers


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


def _without_earlier_downloads(series: Sequence[Owned]) -> list[Owned]:
    """Homework goes on in one attempt, so only the latest download of that attempt counts."""

    def compare(first: AnswersByPart, second: AnswersByPart) -> int:
        # Times are only to the minute, but the score of an attempt never falls.
        one, other = first.entry.grade or 0, second.entry.grade or 0
        return _order(first, second) or (one > other) - (one < other)

    papers = sorted((paper for paper, _ in series if paper.entry.begun), key=cmp_to_key(compare))
    latest = {(paper.entry.attempt, paper.entry.begun): paper.file for paper in papers}
    return [
        (paper, owner)
        for paper, owner in series
        if not paper.entry.begun or paper.file is latest[paper.entry.attempt, paper.entry.begun]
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
    """Compare two attempts: negative if the first is surely earlier, positive if the second is, else 0."""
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
    ordered = iter(sorted((pair for pair in pairs if pair[0].is_dated), key=key))
    return [next(ordered) if pair[0].is_dated else pair for pair in pairs]


def _on_sheet(paper: AnswersByPart, answered: Sheet | None, graded: Sheet | None) -> dict[str, Answer]:
    own = dict(paper.answers)
    if paper.matched_by:
        own = {
            part: replace(a, source=f"{a.source}, matched by {paper.matched_by}") for part, a in own.items()
        }
    if answered is graded and graded is not None:
        return own
    answers = ((part, replace(a, variant=a.variant or answered)) for part, a in own.items())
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
    # An LMS's attempt stands whole. In a row that was typed in again, a blank erases nothing.
    merged = latest.answers | answers if paper.is_dated else _overlaid(latest.answers, answers)
    drafts.append(_Draft(merged, [*kept, paper]))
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
    return same and paper.is_dated and earlier.is_dated and not _order(paper, earlier)


def _is_again(paper: AnswersByPart, earlier: AnswersByPart) -> bool:
    """Whether a paper is a new attempt, and not more of an earlier one.

    In files that are filled in by hand, an empty cell leaves room for another file's answer.
    """
    shared = [
        (answer, earlier.answers[part]) for part, answer in paper.answers.items() if part in earlier.answers
    ]
    if shared and _order(earlier, paper):
        return True
    return any(new.text and old.text and new != old for new, old in shared)
