"""How an answer compares with an author's formula: as any number does, and again with the student's own."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError, quoted
from gradekit.language.catalogues import translated
from gradekit.language.messages import _, all_of, joined
from gradekit.mistakes.model import WrongAnswer
from gradekit.parts.kinds.own.formulas import Givens, worked_out
from gradekit.parts.kinds.own.other_units import known_unit, size_in, without_unit
from gradekit.parts.kinds.value.causes import FOLLOWS_BUT_FOR_UNIT, follows_but_for_sign
from gradekit.parts.kinds.value.marking import ComparedNumber
from gradekit.parts.kinds.value.near_answers import rounded_figures, unit_slip
from gradekit.parts.kinds.value.responses import Response, in_words, is_right, responses_to
from gradekit.parts.kinds.value.targets import Target, Values
from gradekit.parts.ladder import FOLLOWS, Finding, Following
from gradekit.parts.samples import NamedAnswer
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q
from gradekit.values.units import ANGLE, Dimension

# With more wrong answers than this behind one, a student is taken to have used all of them, or just one.
_MOST_MIXED = 3


class Mistake(NamedTuple):
    """A wrong formula that the author expects, and what to tell a student who has used it."""

    answer: str
    says: str
    # What it `says` with any placeholders still open, so that a report counts it once for the class.
    unfilled: str = ""

    def filled(self, fill: Callable[[str], str]) -> "Mistake":
        says = fill(own := translated(self.says))
        return self._replace(says=says, unfilled=own if says != own else self.unfilled)


@dataclass(frozen=True)
class OwnTarget(Target):
    """The value of a `formula`. `scale` turns that into the part's unit."""

    formula: str
    givens: Givens
    mistakes: tuple[Mistake, ...]
    scale: Q

    @property
    def dimension(self) -> Dimension:
        unit = known_unit(self.unit)
        return unit.dimension if unit else ANGLE

    @cached_property
    def largest(self) -> Values:
        """An answer of nought is judged against the earlier answers that it comes from, if any."""
        numbers = self.givens.numbers()
        sizes = (abs(numbers[name] * self.scale) for name, __ in self.givens.steps)
        return (abs(self.key[0]) or max(sizes, default=Q(0)),)

    def worked(self, formula: str, shares: Mapping[str, Q] = {}) -> list[Q]:
        """Return a formula's value with some of the student's own, or nothing if it has none then."""
        with suppress(GradekitError):
            value = worked_out(formula, self.givens.numbers(shares)) * self.scale
            return [abs(value) if self.size_only else value]
        return []

    def wrong_answers(self, sample: int) -> list[WrongAnswer]:
        return list(self.mistaken({}))

    def mistaken(self, shares: Mapping[str, Q]) -> Iterator[WrongAnswer]:
        for answer, says, unfilled in self.mistakes:
            words = plain_text(authored(says))
            why = joined([words]) or _("A slip in the working gives this, but it is not clear which one.")
            yield from (
                WrongAnswer(unfilled or words or answer, why, value) for value in self.worked(answer, shares)
            )


def own_responses(target: OwnTarget, typed: str) -> list[Response]:
    """List what the text may mean. A unit that the reader does not know is taken off its end first."""
    if not target.unit or known_unit(target.unit):
        return responses_to(target, typed, frozenset())
    text, unit = without_unit(in_words(target, typed), target.unit)
    responses = responses_to(replace(target, unit=""), text, frozenset())
    for other in (each.reading.unit for each in responses if each.reading.unit):
        raise Unreadable(
            _("gradekit cannot turn {typed} into {unit}.", typed=quoted(other), unit=quoted(target.unit))
        )
    size = size_in(unit or target.unit, target.unit) or Q(1)
    return [replace(each, reading=replace(each.reading, unit=unit), unit_size=size) for each in responses]


@dataclass(frozen=True)
class ComparedOwn(ComparedNumber):
    target: OwnTarget

    def following(self) -> Iterable[Following]:
        response = self.response
        for used in () if self.is_zero else self._earlier_answers():
            shares = {name: answer.share for name, answer in used.items()}
            wrong = [answer for answer in used.values() if not answer.is_right]
            yours = all_of(_("your answer to {part}", part=each.id) for each in wrong or used.values())
            for value in filter(None, self.target.worked(self.target.formula, shares)):
                carried = replace(self.target, value=value)
                if is_right(carried, response):
                    yield Following(FOLLOWS(answers=yours))
                elif not wrong:
                    continue
                elif not response.misfit and rounded_figures(carried, response, carried.key):
                    reason = _("This follows from {answers}, but it is rounded too far.", answers=yours)
                    yield Following(reason, Verdict.ROUNDED)
                elif is_right(replace(carried, value=-value), response):
                    yield Following(
                        follows_but_for_sign(carried, response)(answers=yours), Verdict.WRONG_SIGN
                    )
                elif unit_slip(carried, response):
                    yield Following(FOLLOWS_BUT_FOR_UNIT(answers=yours), Verdict.WRONG_UNIT)

    def slip(self) -> Finding | None:
        """Name one of the author's mistakes, made with the right values or with the student's own."""
        for used in () if self.is_zero else ({}, *self._earlier_answers()):
            for wrong in self.target.mistaken({name: answer.share for name, answer in used.items()}):
                mistaken = replace(self.target, value=wrong.coefficient)
                if wrong.coefficient and is_right(mistaken, self.response):
                    return self.finding(Verdict.KNOWN_MISTAKE, wrong.explanation, wrong.name)
        return None

    def _earlier_answers(self) -> list[dict[str, NamedAnswer]]:
        """List each set of the student's own answers that they may have used, the fewest and latest first."""
        given = self.marking.named
        own = [(name, given[name]) for name in self.target.givens.names if name in given]
        own = [pair for pair in own if pair[1].share != 1]
        wrong = [pair for pair in own if not pair[1].is_right]
        counts = range(1, len(wrong) + 1) if len(wrong) <= _MOST_MIXED else (1, len(wrong))
        sets = [dict(some) for count in counts for some in [*combinations(wrong, count)][::-1]]
        return [*sets, dict(own)] if len(own) > len(wrong) else sets
