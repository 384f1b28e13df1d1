"""Noticing answers that were given for another sheet: the other version, or a sheet that was replaced."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from gradekit.exams.key.model import Sheet
from gradekit.grading.marking import mark_problem
from gradekit.grading.results import StudentResult
from gradekit.grading.submissions import Answer
from gradekit.parts.marks import Mark
from gradekit.parts.rules import Rulebook
from gradekit.parts.verdicts import Verdict

# How seldom guessing must do as well on the other version, for the student to be listed or graded on it.
_TO_LIST, _TO_REGRADE = 1 / 8, 1 / 100
# How often a guess hits a size that goes up in steps.
_LUCK_OF_A_SIZE = 1 / 10


class _Fit(NamedTuple):
    """How well answers fit another version, where that is better than their own."""

    is_clear: bool
    right_answers: int
    letter: str


def on_the_version_sat(
    result: StudentResult, answers: Mapping[str, Answer], versions: Mapping[str, Sheet], rulebook: Rulebook
) -> StudentResult:
    """Mark answers against another version if they plainly fit that, and tell the instructor."""
    own, marks = result.sheet, [score.mark for score in result.scores]
    if not own or not own.version or any(score.sheet is not own for score in result.scores):
        return result
    if own.grading is not None or 2 * _right(_personal(marks)) > len(_personal(marks)):
        return result
    tried = {
        letter: _marks_on(sheet, answers, rulebook)
        for letter, sheet in versions.items()
        if letter != own.version
    }
    fits = [fit for letter, others in tried.items() if (fit := _fit(marks, others, letter))]
    if not fits:
        return result
    is_clear, __, best = max(fits)
    doubt = f"These answers fit version {best} better than their own, {own.version}."
    if not is_clear:
        return result.doubted(
            f'{doubt} If they sat {best}, put {best} in their row under "sheet", and grade again.'
        )
    sat = own.as_version(versions[best])
    scores = tuple(
        replace(score, mark=mark, sheet=sat) for score, mark in zip(result.scores, tried[best], strict=True)
    )
    return replace(result, sheet=sat, scores=scores).doubted(
        f"{doubt} They were graded against {best}. Check their paper's version, in case they copied."
    )


def with_old_sheet_noticed(
    result: StudentResult, answers: Mapping[str, Answer], withdrawn: Sequence[Sheet], rulebook: Rulebook
) -> StudentResult:
    """Add a doubt to a result whose answers fit a withdrawn sheet better than the student's own.

    A student may have sat a sheet that was replaced, and then be entered under the new one's code.
    """
    for old in (old for old in reversed(withdrawn) if old.code != result.code):
        if _right(_marks_on(old, answers, rulebook.issued_with(old.grading))) > _right(
            [score.mark for score in result.scores]
        ):
            return result.doubted(
                f"These answers fit {old.code}, a sheet of theirs that was replaced, better than their own. "
                f'If they sat that one, put {old.code} in their row under "sheet", and grade again.'
            )
    return result


def fit_of(sheet: Sheet, answers: Mapping[str, Answer], rulebook: Rulebook) -> int:
    """Count the answers that are right on a sheet. Choices count only where it has nothing else."""
    marks = _marks_on(sheet, answers, rulebook.issued_with(sheet.grading))
    return _right(_personal(marks) or marks)


def _fit(own: Sequence[Mark], others: Sequence[Mark], letter: str) -> _Fit | None:
    """Weigh how much better the answers fit another version.

    Numbers decide where they can, since nobody guesses one. Choices must then beat guessing.
    """
    fits, other_fits = _right(_personal(own)), _right(_personal(others))
    if fits != other_fits:
        return _Fit(other_fits >= 3 * fits, other_fits, letter) if other_fits > fits else None
    telling = [
        other
        for mark, other in zip(own, others, strict=True)
        if not other.part.is_personal
        and other.part.marker != "person"
        and other.verdict not in (Verdict.BLANK, Verdict.REVIEW)
        and _right([mark, other]) < 2
    ]
    chance = _chance_of_guessing(telling)
    if chance > _TO_LIST or _right(others) <= _right(own):
        return None
    return _Fit(chance <= _TO_REGRADE, _right(telling), letter)


def _chance_of_guessing(marks: Sequence[Mark]) -> float:
    """How often guesses at these parts get at least as many of them right."""
    by_count = [1.0]
    for mark in marks:
        luck = mark.part.guess_rate or _LUCK_OF_A_SIZE
        pairs = zip([*by_count, 0.0], [0.0, *by_count], strict=True)
        by_count = [as_many * (1 - luck) + one_fewer * luck for as_many, one_fewer in pairs]
    return sum(by_count[_right(marks) :])


def _marks_on(sheet: Sheet, answers: Mapping[str, Answer], rulebook: Rulebook) -> list[Mark]:
    return [mark for problem in sheet.problems for mark in mark_problem(problem, answers, rulebook)]


def _personal(marks: Sequence[Mark]) -> list[Mark]:
    return [mark for mark in marks if mark.part.is_personal]


def _right(marks: Sequence[Mark]) -> int:
    return sum(mark.verdict is Verdict.CORRECT for mark in marks)
