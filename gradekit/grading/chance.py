"""Noticing answers that fit their key no better than any other numbers would."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import sqrt

from gradekit.errors import Notice, listed
from gradekit.exams.key.model import Key
from gradekit.grading.results import Score, StudentResult
from gradekit.parts.model import Part
from gradekit.parts.verdicts import Verdict

# About so many unrelated numbers earn something, as a near miss, a wrong sign or a known mistake.
_LUCKY = 0.05
_FEWEST_IN_A_CLASS, _FEWEST_IN_A_PART = 4, 3


def chance_warnings(key: Key, results: Sequence[StudentResult]) -> Iterator[Notice]:
    """Yield a warning about the whole class, or else about the parts, that score no better than chance."""
    answered = defaultdict(list)
    for score in (score for result in results for score in result.scores):
        is_unconfirmed = score.picture and score.mark.verdict is Verdict.REVIEW
        if (
            score.mark.verdict is not Verdict.BLANK
            and not (score.sheet and score.sheet.grading is not None)
            and not (score.ruling or is_unconfirmed)
            and score.part.marker != "person"
        ):
            answered[score.part.id].append(score)
    columns = zip(*(sheet.parts for sheet in key.sheets[:200]), strict=True)
    luck = {parts[0].id: parts[0].guess_rate or _LUCKY + _shared(parts) for parts in columns}
    everything = [score for scores in answered.values() for score in scores]
    if len(everything) >= _FEWEST_IN_A_CLASS and _is_chance(everything, luck):
        yield Notice(
            "class_at_chance",
            f"the class scores no better than chance: {_fitting(everything):,} of {len(everything):,} "
            "answers fit their sheets. Check that they are not from another exam, or another build of "
            "it, and that each student sat the sheet with their own name.",
        )
        return
    # A good wrong option draws so many that a choice may well score below chance.
    enough = {
        part: scores
        for part in luck
        if len(scores := answered[part]) >= _FEWEST_IN_A_PART and not scores[0].part.guess_rate
    }
    if poor := [part for part, scores in enough.items() if _is_chance(scores, luck)]:
        yield Notice(
            "part_at_chance",
            f"the class scores no better than chance in {listed(poor)}. Check that the answers there are "
            "under the right part, and that the question asks for what the key holds.",
        )


def _shared(parts: Sequence[Part]) -> float:
    """How often one sheet's answer fits the next sheet. Where most are alike, a right one is no luck."""
    share = sum(_alike(*pair) for pair in pairwise(parts)) / len(parts)
    return min(share, 0.15) if share < 0.4 else 0


def _alike(first: Part, second: Part) -> bool:
    if first.value is None or second.value is None:
        return first.exact == second.exact
    return 100 * abs(abs(first.value) - abs(second.value)) <= abs(first.value)


def _fitting(scores: Sequence[Score]) -> int:
    """What merely follows from another wrong answer would do so on many beams, and shows nothing."""
    return sum(
        score.mark.verdict is Verdict.CORRECT
        if score.part.guess_rate
        else score.mark.verdict not in (Verdict.WRONG, Verdict.REVIEW, Verdict.CARRIED_FORWARD)
        for score in scores
    )


def _is_chance(scores: Sequence[Score], luck: dict[str, float]) -> bool:
    """Whether luck explains the answers that fit: within two standard deviations, and under a third."""
    expected = sum(luck[score.part.id] for score in scores)
    return _fitting(scores) <= expected + 2 * sqrt(expected) and 3 * _fitting(scores) < len(scores)
