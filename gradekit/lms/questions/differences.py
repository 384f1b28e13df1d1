"""What an LMS will do differently from `gradekit grade`."""

from collections.abc import Iterator

from gradekit.errors import Notice, listed
from gradekit.lms.questions.model import Quiz, QuizPart
from gradekit.lms.questions.moodle import weights
from gradekit.parts.rules import Rulebook
from gradekit.values.rational import Q, round_to_places

_NAMES = {"moodle": "Moodle", "canvas": "Canvas", "qti21": "your LMS", "blackboard": "Blackboard"}
_COMFORTABLE = {"canvas": 1000, "blackboard": 250}


def differences(quiz: Quiz, rulebook: Rulebook, system: str) -> Iterator[Notice]:
    name = _NAMES[system]
    boxes = [box for variants in quiz.problems for variant in variants for box in variant.boxes]
    if not boxes:
        return
    lost = "carries no error forward and reads no units"
    apart = system == "blackboard" or (system == "canvas" and quiz.parts_apart)
    # Canvas has a numerical question for a part that stands alone, and blanks for the others.
    alone = [
        box for variants in quiz.problems for v in variants for box in v.boxes if apart or len(v.boxes) == 1
    ]
    questions = len(boxes) if apart else sum(map(len, quiz.problems))
    if system == "canvas" and not apart:
        lost = "compares blanks as text, weighs them alike, gives no partial credit and reads no units"
    elif apart:
        lost = "draws each part's numbers separately, gives no partial credit and reads no units"
    yield Notice(
        "lms_marks_differ", f"{name} {lost}, so its own marks may be lower.", mend="grade_applies_rules"
    )
    if texts := _ids([box for box in boxes if box.is_text]):
        yield Notice(
            "exported_as_text",
            f"{name} cannot mark equations, sketches or explanations, so each is exported as a text answer.",
            at=texts,
            mend="grade_here",
        )
    if formulas := _ids([box for box in boxes if box.spellings and not (box.picks or box.is_text)]):
        yield Notice(
            "lms_misses_formulas",
            f"{name} compares formulas as text, and misses most right ones.",
            at=formulas,
            mend="grade_here",
        )
    if system == "canvas" and (small := _ids([box for box in alone if _lost_by_rounding(box)])):
        yield Notice(
            "lms_rounds_answers",
            "older Canvas quizzes round what is typed to four decimals, which can turn a right answer "
            "into a wrong one, in the download too. Ask for slopes in mrad.",
            at=small,
            mend="answer_boxes",
        )
    if system == "blackboard" and (unsigned := _ids([b for b in boxes if rulebook[b.id].sign == "ignored"])):
        yield Notice(
            "lms_requires_sign",
            "Blackboard will require the sign, although your rules ignore it.",
            at=unsigned,
        )
    if special := sorted(rulebook.ruled_on):
        yield Notice(
            "lms_ignores_ruling",
            f"{listed(special)}: {name} will mark this as usual, although your rules drop or give it.",
        )
    if system == "moodle":
        for first in (variants[0] for variants in quiz.problems):
            if weights(first.boxes) != [box.points for box in first.boxes]:
                yield Notice(
                    "points_scaled",
                    f"problem {first.number}: Moodle's blanks take whole points only, so they are scaled "
                    "up. Set the question's maximum mark in the quiz.",
                )
    if questions > _COMFORTABLE.get(system, questions):
        fewer = max(
            1, _COMFORTABLE[system] // (len({box.id for box in boxes}) if apart else len(quiz.problems))
        )
        yield Notice(
            "too_many_questions",
            f"{name} may not import {questions:,} questions at once.",
            mend="fewer_variants",
            count=fewer,
        )


def _ids(boxes: list[QuizPart]) -> str:
    return listed(dict.fromkeys(box.id for box in boxes))


def _lost_by_rounding(box: QuizPart) -> bool:
    """Whether an answer in the inner half of the tolerance could be rounded out of it."""
    return any(
        abs(round_to_places(allowed.centre + side * allowed.margin, 4) - allowed.centre) > allowed.margin
        for allowed in box.ranges[:1]
        for side in (Q(-1, 2), Q(0), Q(1, 2))
    )
