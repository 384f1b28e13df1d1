"""Taking one problem's answers up the marking ladder in order, and holding those that need a person."""

from collections.abc import Iterator, Mapping, Sequence

from gradekit.exams.key.model import Problem
from gradekit.grading.submissions import ACCEPTED, TO_CONFIRM, Answer
from gradekit.language.messages import Words, _, joined
from gradekit.parts.ladder import Finding, Judged, judge, with_slips
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part, marking_of
from gradekit.parts.rules import Rulebook
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.rational import ZERO

_UNCONFIRMED = _("This was read from a scan, and a person has yet to confirm it.")
_MAY_FOLLOW = _("This may follow from an earlier answer that is waiting for review.")
_FAILED = _("gradekit failed while it marked this answer ({error}), so a person must mark it.")
_BLANK = Answer("")


def mark_problem(problem: Problem, answers: Mapping[str, Answer], rulebook: Rulebook) -> list[Mark]:
    """Return a mark for each part. A part that is absent from `answers` is blank.

    Nothing is carried from an answer that is held for review. When an answer's own mark is what holds it
    back, the problem is therefore marked again without it.
    """
    held: dict[str, Words] = {
        part.id: why for part in problem.parts if (why := _doubt(part, answers.get(part.id, _BLANK)))
    }
    marks = first = _marks(problem, answers, rulebook, held)
    while more := dict(_to_hold(marks, first, answers)):
        held |= more
        marks = _marks(problem, answers, rulebook, held)
    return [mark if mark.part.id in held else _with_caution(mark, answers) for mark in marks]


def _with_caution(mark: Mark, answers: Mapping[str, Answer]) -> Mark:
    """An answer that is in review anyway may be there because some of it was lost."""
    caution = answers.get(mark.part.id, _BLANK).caution
    if not caution or mark.verdict is not Verdict.REVIEW or has_failed(mark):
        return mark
    return mark._replace(reason=joined([mark.reason, caution]))


def has_failed(mark: Mark) -> bool:
    """Whether a mark is in review because of a fault in gradekit, and not because of what was written."""
    return not isinstance(mark.reason, str) and mark.reason.code == _FAILED.code


def _doubt(part: Part, answer: Answer) -> Words:
    """Why a person must look at an answer, whatever it would earn."""
    return answer.doubt or (_UNCONFIRMED if answer.status == TO_CONFIRM and part.marker != "person" else "")


def _to_hold(
    marks: Sequence[Mark], first: Sequence[Mark], answers: Mapping[str, Answer]
) -> Iterator[tuple[str, Words]]:
    """Yield each part that may have lost points through no fault of the student's, with the cause."""
    for mark, at_first in zip(marks, first, strict=True):
        answer = answers.get(mark.part.id, _BLANK)
        why = _UNCONFIRMED if answer.status == ACCEPTED else answer.caution
        why = why or (_MAY_FOLLOW if mark.points < at_first.points else "")
        if why and not mark.is_full and mark.verdict is not Verdict.REVIEW:
            yield mark.part.id, why


def _marks(
    problem: Problem, answers: Mapping[str, Answer], rulebook: Rulebook, held: Mapping[str, Words]
) -> list[Mark]:
    marking, judged = marking_of(problem.beam, problem.parts, problem.method), dict[str, Judged]()
    typed = {part.id: answers.get(part.id, _BLANK).text for part in problem.parts}
    for part in problem.parts:
        try:
            if part.id in held:
                raise Unreadable(held[part.id])
            judged[part.id] = judge(part.compared(typed[part.id], rulebook[part.id], marking))
        except Unreadable as cause:
            judged[part.id] = _in_review(cause.args[0])
        except Exception as error:
            # A rule that does not fit the part is the instructor's to mend. Anything else stops one answer.
            part.check_rules(rulebook[part.id])
            judged[part.id] = _failed(error)
    try:
        judged = with_slips(judged, marking)
    except Exception as error:
        # Any answer that lost points might have earned some back.
        stand = (Verdict.CORRECT, Verdict.BLANK, Verdict.REVIEW)
        judged |= {part: _failed(error) for part, own in judged.items() if own.found.verdict not in stand}
    return [_mark(part, typed[part.id], judged[part.id]) for part in problem.parts]


def _mark(part: Part, typed: str, judged: Judged) -> Mark:
    verdict, credit, reason, mistake, comparison = judged.found
    answer, points = judged.answer, credit * part.points
    if answer is None:
        return Mark(part, typed, verdict, points, reason)
    reason = joined([reason, answer.note]) if answer.note else reason
    return Mark(part, typed, verdict, points, reason, judged.read_as, answer.value, mistake, comparison)


def _in_review(reason: Words) -> Judged:
    return Judged(Finding(Verdict.REVIEW, ZERO, reason))


def _failed(error: Exception) -> Judged:
    return _in_review(_FAILED(error=type(error).__name__))
