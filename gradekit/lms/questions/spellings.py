"""The ways to type a right number, for an LMS that compares text."""

import re
from collections.abc import Iterable, Sequence

from gradekit.lms.questions.model import QuizPart, digits
from gradekit.parts.model import AnswerRange
from gradekit.values.rational import Q, fixed, leading_power, plain, round_to_places

# A tolerance of 1% holds at most so many numbers of three figures on either side of the key.
_STEPS = sorted(range(-10, 11), key=abs)


def figures_needed(ranges: Iterable[AnswerRange]) -> int:
    """The fewest figures, three at least, to which each may be rounded and stay well within its margin."""
    shares = [allowed.margin / abs(allowed.centre) for allowed in ranges if allowed.centre]
    return next((n for n in range(3, 9) if all(Q(10) ** (1 - n) <= share for share in shares)), 9)


def typed_forms(box: QuizPart, figures: int) -> list[str]:
    """All that a blank should accept, with either decimal mark if the exam has commas."""
    texts = list(box.spellings or _number_spellings(box.ranges, figures))
    with_commas = (re.sub(r"(?<=\d)\.(?=\d)", ",", text) for text in texts if box.takes_commas)
    return list(dict.fromkeys([*with_commas, *texts]))


def _number_spellings(ranges: Sequence[AnswerRange], figures: int) -> list[str]:
    """The right numbers to so many figures, and the key to others."""
    texts = []
    for allowed in (allowed for allowed in ranges if allowed.credit == 1):
        places = figures - 1 - leading_power(allowed.centre)
        step = Q(10) ** -places
        near = [
            (round_to_places(allowed.centre, places) + n * step, places) for n in _STEPS if allowed.centre
        ]
        rounded = [(round_to_places(allowed.centre, places + more), places + more) for more in (1, 2, 3, -1)]
        for value, shown in (*near[:1], *rounded, *near):
            if abs(value - allowed.centre) <= allowed.margin:
                texts += [plain(value), fixed(value, max(shown, 0))]
    return list(dict.fromkeys(texts)) or [digits(ranges[0].centre)]
