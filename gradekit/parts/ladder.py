"""The marking ladder: the rules that give any typed answer its verdict, in the order in which they apply.

1. Read. A text may have several readings. The best counts, unless a person must choose between them.
2. Unit. Where the rules require a unit, an answer without one earns no more than a wrong unit.
3. Right. The answer agrees with the key.
4. Carried. It follows from the student's own earlier answers.
5. Rounded. It is the key rounded too far, or lies in one of the instructor's wider bands.
6. Sign. It is the key but for its sign, or but for its unit.
7. Slip. It is what a known mistake gives.

Of the rungs that fit, the one with the most credit wins. `judge` climbs them for one answer. A slip shows
best in all of a problem's answers together, so `with_slips` finishes the last rung once all are judged.

The ladder compares nothing itself. Each kind of part does that, in its subclass of `ComparedAnswer`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gradekit.documents.text import Text
from gradekit.language.messages import Words, _, joined
from gradekit.mistakes.search.explaining import Explanation
from gradekit.mistakes.theories import Comparison, Seen
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.tolerances import Tolerance
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.rational import ONE, ZERO, Q

FOLLOWS = _("This follows correctly from {answers}.")
_CHARGED_ONCE = _("This follows correctly from your answer to {part}: the slip is charged once, there.")
# The search for a slip need not explain an answer that has one of these.
SETTLED = (Verdict.CORRECT, Verdict.CARRIED_FORWARD, Verdict.ROUNDED, Verdict.CLOSE)
_PRECEDENCE = {verdict: -place for place, verdict in enumerate(Verdict)}


class Finding(NamedTuple):
    """A verdict that fits an answer. `credit` is a share of the part's points.

    `mistake` is the short name of any slip, and `comparison` shows the step in which it was made.
    """

    verdict: Verdict
    credit: Q
    reason: Words
    mistake: str = ""
    comparison: Comparison | None = None

    @property
    def rank(self) -> tuple[Q, int]:
        """The finding's place among others: the most credit wins, and then the verdict listed first."""
        return self.credit, _PRECEDENCE[self.verdict]


class Following(NamedTuple):
    """Evidence that an answer follows from earlier ones, wholly or `but_for` a sign, unit or rounding."""

    reason: Words
    but_for: Verdict | None = None


@dataclass(frozen=True)
class ComparedAnswer(ABC):
    """One reading of a typed answer beside its part's key. A kind of part overrides the rungs that it has.

    A rung that returns `Words` gives the reason to tell the student, or "" if it does not fit.
    """

    rules: Rules

    def finding(self, verdict: Verdict, reason: Words = "", mistake: str = "") -> Finding:
        """Return the verdict with the credit that the part's rules give it."""
        credit = ONE if verdict is Verdict.CORRECT else self.rules.credit.get(verdict, ZERO)
        return Finding(verdict, credit, reason, mistake)

    @property
    def doubt(self) -> Words:
        """Why this reading is too unlikely to accept, if it is."""
        return ""

    @property
    def missing_unit(self) -> str:
        """The part's unit, if the answer could have had it and has none."""
        return ""

    def unfinished(self) -> Finding | None:
        """Judge an answer that stops short of what was asked, as one with a symbol still in it does."""
        return None

    @abstractmethod
    def right(self) -> Words: ...

    def following(self) -> Iterable[Following]:
        """Yield each way in which the answer follows from those that were remembered before it."""
        return ()

    def rounded(self) -> Words:
        return ""

    def close(self, tolerance: Tolerance) -> Words:
        return ""

    def wrong_sign(self) -> Words:
        return ""

    def wrong_unit(self) -> Words:
        return ""

    def slip(self) -> Finding | None:
        """Name a slip that this answer shows by itself."""
        return None

    @abstractmethod
    def wrong(self) -> Finding:
        """Say how an answer that fits no rung is out."""

    def confirmed(self, found: Finding) -> Finding:
        """Have the last word on the reading that counts. Raises `Unreadable` if a person must look."""
        return found

    def remember(self, verdict: Verdict) -> None:  # noqa: B027
        """Leave in the problem's `Marking` whatever later answers may follow from."""

    def for_search(self, verdict: Verdict) -> Sequence[Seen]:
        """Return the answer at each sample that the search for a slip uses, or nothing to stay out of it."""
        return ()

    def searched_slip(self, explanation: Explanation) -> Finding | None:
        """Return what a slip that the search has named means for this answer, if it can apply."""
        return None

    @abstractmethod
    def read_as(self) -> str:
        """Say how the text was understood, for the student."""

    def echo(self) -> Text:
        """Show a reading that `read_as` has no short words for, while the student is still typing."""
        return ""

    @property
    def value(self) -> Q | None:
        """The answer in the part's unit, if it is a number."""
        return None

    @property
    def note(self) -> Words:
        """Which way an ambiguity in the text was taken, to follow the reason."""
        return ""


class Judged(NamedTuple):
    """A part's best finding, and the reading that it is for. A blank or unread answer has no reading."""

    found: Finding
    answer: ComparedAnswer | None = None
    read_as: str = ""


def judge(readings: Iterable[ComparedAnswer]) -> Judged:
    """Judge one part's answer, given its readings with the likeliest first. Raises `Unreadable`."""
    tried, errors = list[tuple[Finding, ComparedAnswer]](), list[Unreadable]()
    for answer in readings:
        try:
            found = _with_unit_rule(answer, _climb(answer))
        except Unreadable as error:
            errors.append(error)
            continue
        tried.append((found, answer))
        if found.verdict is Verdict.CORRECT and not answer.doubt:
            break
    if not (tried or errors):
        return Judged(Finding(Verdict.BLANK, ZERO, _("No answer was given.")))
    if not (sure := [(found, answer) for found, answer in tried if not answer.doubt]):
        raise errors[0]
    found, answer = max(sure, key=lambda pair: pair[0].rank)
    for other, doubtful in tried:
        if other.credit > found.credit:
            raise Unreadable(doubtful.doubt)
    found = answer.confirmed(found)
    if found.verdict is Verdict.REVIEW:
        raise Unreadable(found.reason)
    answer.remember(found.verdict)
    return Judged(found, answer, answer.read_as())


def _with_unit_rule(answer: ComparedAnswer, found: Finding) -> Finding:
    if answer.rules.units == "optional" or not (unit := answer.missing_unit):
        return found
    is_right = found.verdict is Verdict.CORRECT
    missing = _("The unit ({unit}) is missing, and the rules require it.", unit=unit)
    reason = joined([_("The number is right.") if is_right else found.reason, missing])
    capped = answer.finding(Verdict.WRONG_UNIT, reason)
    return capped if is_right or found.credit > capped.credit else found


def _climb(answer: ComparedAnswer) -> Finding:
    if unfinished := answer.unfinished():
        return unfinished
    if reason := answer.right():
        return answer.finding(Verdict.CORRECT, reason)
    carried = [_carried(answer, following) for following in answer.following()]
    # Of two wrong signs, the one against the key is the plainer to tell, so it is listed first.
    best = max([*_near_the_key(answer), *carried], key=lambda found: found.rank, default=None)
    # Seeking a slip solves other beams, so it is done only if a slip could win.
    if best and best.rank >= answer.finding(Verdict.KNOWN_MISTAKE).rank:
        return best
    return answer.slip() or best or answer.wrong()


def _carried(answer: ComparedAnswer, following: Following) -> Finding:
    """Carry an error forward. An answer with a fault of its own earns the lesser of the two credits."""
    carried = answer.finding(Verdict.CARRIED_FORWARD, following.reason)
    if following.but_for is None:
        return carried
    faulty = answer.finding(following.but_for, following.reason)
    return faulty._replace(credit=min(faulty.credit, carried.credit))


def _near_the_key(answer: ComparedAnswer) -> Iterator[Finding]:
    if reason := answer.rounded():
        yield answer.finding(Verdict.ROUNDED, reason)
    for band in answer.rules.bands:
        if reason := answer.close(band.tolerance):
            yield Finding(Verdict.CLOSE, band.credit, reason)
    if reason := answer.wrong_sign():
        yield answer.finding(Verdict.WRONG_SIGN, reason)
    if reason := answer.wrong_unit():
        yield answer.finding(Verdict.WRONG_UNIT, reason)


def with_slips(judged: dict[str, Judged], marking: Marking) -> dict[str, Judged]:
    """Search a problem's answers, by part, for slips: each is named where it was made, and charged once."""
    read = {part: (own.answer, own.found) for part, own in judged.items() if own.answer}
    if all(found.verdict in SETTLED for __, found in read.values()):
        return judged
    seen = (answer.for_search(found.verdict) for answer, found in read.values())
    explanations = marking.explanations(list(filter(None, seen)))
    followed = {explanation.follows for explanation in explanations.values()}
    return judged | {
        part: judged[part]._replace(found=_explained(*read[part], explanation, part in followed))
        for part, explanation in explanations.items()
    }


def _explained(answer: ComparedAnswer, old: Finding, explanation: Explanation, is_followed: bool) -> Finding:
    """Return the better of what an answer had, and what the search makes of it."""
    if old.verdict is Verdict.CARRIED_FORWARD:
        return old
    if explanation.follows:
        found = _carried(answer, Following(_CHARGED_ONCE(part=explanation.follows)))
    elif slip := answer.searched_slip(explanation):
        found = slip
    else:
        return old
    new = _with_unit_rule(answer, found)
    if new.rank > old.rank or new.verdict is old.verdict is Verdict.WRONG:
        return new._replace(comparison=explanation.comparison if explanation.likely else None)
    if is_followed and old.verdict is Verdict.WRONG_SIGN and explanation.name and explanation.likely:
        # Later answers are forgiven for this one, so the student is told the slip behind them.
        return old._replace(reason=joined([old.reason, explanation.words]), mistake=explanation.name)
    return old
