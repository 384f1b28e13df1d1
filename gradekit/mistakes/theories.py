"""A student's answers, what may explain them, and how strongly they bear that out."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from gradekit.beams.questions import Ask
from gradekit.documents.maths.formulas import Formula
from gradekit.language.messages import Words
from gradekit.mistakes.model import SolvedBeam
from gradekit.mistakes.scenes import Scene

# Unrelated wrong answers spread over about this range of logarithms.
_RANGE = 3.0
# Of students who made a slip, the share whose further rounding stays within each share of the answer.
_ROUNDING = ((0.85, 0.0), (0.13, 0.003), (0.02, 0.01))
_ZERO_FITS = 20.0
# How likely it is that a student goes on by another way than the one in which they slipped.
_OTHER_WAY = 0.2
# Past this many times the right answer or under its inverse, only a named slip is believed.
WILD = 100


class Seen(NamedTuple):
    """An answer, and the `right` one, as coefficients. It may have been rounded by up to `doubt`.

    One that is `settled` is right, or follows from another. `own_unit` is what it would be multiplied by
    if the student had left it in the beam's units.
    """

    id: str
    ask: Ask
    value: float
    right: float
    doubt: float
    is_right: bool
    settled: bool
    signed: bool = True
    own_unit: float = 1.0

    def gap(self, wanted: float) -> float:
        return abs(self.value - wanted if self.signed else abs(self.value) - abs(wanted))

    def fit(self, wanted: float, doubt: float = 0.0) -> float:
        """How many times as likely it is from a student who should get `wanted` as from any other."""
        gap, size = self.gap(wanted), abs(self.value)
        if not size:
            return _ZERO_FITS if gap <= 1e-9 * abs(self.right) else 0.0
        if gap > self.doubt + doubt + size * _ROUNDING[-1][1]:
            return 0.0
        windows = ((share, self.doubt + doubt + size * rounding) for share, rounding in _ROUNDING)
        return sum(share * _RANGE * size / (2 * window) for share, window in windows if gap <= window)

    def is_key(self, value: float) -> bool:
        return abs(value - self.right) <= 1e-9 * abs(self.right)

    def is_near(self, wanted: float) -> bool:
        return self.gap(wanted) <= self.doubt + abs(self.value) * _ROUNDING[-1][1] + 1e-9 * abs(self.right)


class Comparison(NamedTuple):
    """The step where it went wrong, as the student has it and as it should be: a sum, and then its value."""

    step: Words
    theirs: tuple[Formula, ...]
    right: tuple[Formula, ...]


class Telling(NamedTuple):
    words: Words
    comparison: Comparison | None = None


class Theory(NamedTuple):
    """A slip, how likely it is beforehand, and the `values` that it allows for each answer.

    One with no `name` says only where the slip is, and takes its size from the first wrong answer, whose
    rounding gives the `doubts`. One that is `strict` holds for all the answers or for none. `method` is the
    way of working that it belongs to, if any, and `slipped` gives that working as the student has it. Slips
    with the same `idea` come of one misunderstanding, and are charged once. Those that it `implies` are
    not told beside it.
    """

    name: str
    prior: float
    values: Sequence[Sequence[float]]
    telling: Callable[[], Telling] | None = None
    doubts: Sequence[float] = ()
    strict: bool = False
    is_classic: bool = False
    method: str = ""
    slipped: Callable[[], Scene] | None = None
    idea: Hashable = None
    implies: tuple[str, ...] = ()


class Evidence(NamedTuple):
    """A student's answers to one problem, of which the one at `first` is to be explained.

    Each of the `bases` has what they would get without a further slip: the right answers come first, and
    then those that an earlier slip gives. `formulas` is the problem with each answer taken from a table.
    """

    right: SolvedBeam
    seen: Sequence[Seen]
    first: int
    bases: Sequence[Sequence[float | None]]
    formulas: Scene | None


AnswerSlip = Callable[[Evidence], Iterable[Theory]]
ANSWER_SLIPS: list[AnswerSlip] = []


def answer_slip(function: AnswerSlip) -> AnswerSlip:
    """Put in the catalogue a function that yields theories of a slip in the answers as a whole."""
    ANSWER_SLIPS.append(function)
    return function


class Weighed(NamedTuple):
    """`followers` are the later answers that agree, by their places. A right answer may contradict it."""

    theory: Theory
    score: float
    followers: frozenset[int]
    is_contradicted: bool = False


def weighed(theory: Theory, seen: Sequence[Seen], first: int) -> Weighed:
    score, followers, contradicted = theory.prior, set(), list[int]()
    for index, (answer, values) in enumerate(zip(seen, theory.values, strict=True)):
        if not values or (index == first and not theory.name):
            continue
        doubt = theory.doubts[index] if theory.doubts else 0.0
        fit = max(answer.fit(value, doubt) for value in values)
        if index == first:
            score *= fit
        elif answer.is_right or index < first:
            if not any(answer.is_near(v) or (answer.is_right and answer.is_key(v)) for v in values):
                contradicted.append(index)
        elif max(contradicted, default=first) > first:
            break  # A slip that has been left behind does not come back.
        elif fit and (answer.value or (theory.name and seen[first].value)):
            # A row of noughts follows from anything that is nought, and shows no work.
            score *= max(fit / len(values), 1.0)
            followers.add(index)
        elif not answer.settled:
            score *= 0.5
    # A student may well work each part afresh, so one right answer does not rule a slip out.
    return Weighed(
        theory,
        score * (1.0 if not contradicted else 0.0 if theory.strict else 0.3),
        frozenset(followers),
        bool(contradicted),
    )


def going_on(rated: Sequence[Weighed], answer: Seen, first: int) -> list[Weighed]:
    """Let each slip borrow the later answers that follow from the same number by another way of working."""

    def alone(theory: Theory) -> float:
        return theory.prior * (max(map(answer.fit, theory.values[first])) if theory.name else 1.0)

    def number(theory: Theory) -> float:
        return min(theory.values[first], key=answer.gap)

    lenders = [each for each in rated if each.followers and each.score]
    found = []
    for each in rated:
        theory = each.theory
        for lender in lenders if theory.name and not theory.strict else ():
            is_same = (
                not lender.theory.name or abs(number(lender.theory) - number(theory)) < answer.doubt / 100
            )
            score = _OTHER_WAY * alone(theory) * lender.score / alone(lender.theory)
            if is_same and score > each.score:
                each = each._replace(score=score, followers=lender.followers)
        found.append(each)
    return found
