"""Why an answer is wrong: an earlier error carried forward, or a known wrong method."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from gradekit.language.messages import Message, _
from gradekit.mistakes.carrying.model import Carried, Earlier, Used
from gradekit.mistakes.model import WrongAnswer
from gradekit.parts.kinds.value.near_answers import conversions, rounded_figures, unit_mix_ups
from gradekit.parts.kinds.value.responses import Response, is_right, shown
from gradekit.parts.kinds.value.targets import BeamTarget, Target, Values, figures_kept
from gradekit.parts.ladder import FOLLOWS, Following
from gradekit.parts.samples import Source, named
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import ONE, ZERO, Q, leading_power, round_to_figures
from gradekit.values.units import DEGREE

# With more values than this to match, the match must be closer, or a guess would hit one of them.
_AT_FULL_TOLERANCE = 3
_WIDEST_MISTAKE = Q(1, 100)
_WILD = 10
# A right answer's own small error is followed only if it is larger than this, and only so far from the key.
_NEGLIGIBLE = Q(1, 2000)
_REACH_OF_ROUNDING = Q(1, 10)
_SI_FACTORS = [Q(1000) ** power for power in range(5)]


FOLLOWS_BUT_FOR_UNIT = _("The digits follow from {answers}, but the unit does not.")


class EarlierAnswer(NamedTuple):
    """An earlier answer. `leeway` is how much may have been rounded off it, as a share of its error."""

    target: BeamTarget
    values: Values
    right: bool
    leeway: Q

    @property
    def id(self) -> str:
        return self.target.id

    @property
    def yours(self) -> Message:
        return self.target.ask.row.yours(part=self.id)

    def is_exact(self, sample: int) -> bool:
        return self.values[sample] == self.target.key[sample]

    def on(self, sample: int) -> Earlier:
        target, value = self.target, self.values[sample]
        ask, scale = target.samples[sample].in_numbers(target.ask), target.scales[sample]
        return Earlier(self.id, ask, value / scale, (value - target.key[sample]) / scale)


def earlier_answer(target: BeamTarget, response: Response, right: bool) -> EarlierAnswer | None:
    """Keep an answer to carry forward, unless it is zero or too far out to be a slip in the working."""
    values, key = response.values, target.key
    if target.rules.sign == "ignored":
        values = tuple(abs(value) * (-1 if true < 0 else 1) for value, true in zip(values, key, strict=True))
    if right:
        negligible = not all(key) or abs(values[0] - key[0]) <= abs(key[0]) * _NEGLIGIBLE
        return EarlierAnswer(target, key if negligible else values, True, ZERO)
    if response.misfit or not _is_tame(target, values):
        meant = _as_worked_with(target, response)
        return earlier_answer(target, meant, is_right(target, meant)) if meant else None
    digits, error = response.digits[0], abs(values[0] - key[0])
    three_figures = round_to_figures(digits, 3) == digits != round_to_figures(digits, 2)
    rounding = Q(10) ** (leading_power(digits) - 2) / 2 * response.unit_size
    return EarlierAnswer(target, values, False, rounding / error if three_figures and error else ZERO)


def _as_worked_with(target: Target, response: Response) -> Response | None:
    """Return the value that a student went on with: their digits, despite a wrong unit or unnamed degrees."""
    if response.misfit or (response.reading.unit and response.unit_size != 1):
        return replace(response, unit_size=ONE, misfit="")
    if target.unit == "rad" and not response.reading.unit and response.unit_size == 1:
        return replace(response, unit_size=DEGREE.factor)
    return None


def _is_tame(target: Target, values: Values) -> bool:
    """Whether values are near enough to carry, at most samples: one wrong term may be far out at a few."""
    sizes = zip(map(abs, values), map(abs, target.key), strict=True)
    tame = sum(
        size > 0 and true <= size * _WILD and (size <= true * _WILD or size <= 3 * target.largest[index])
        for index, (size, true) in enumerate(sizes)
    )
    return 3 * tame > 2 * len(values)


def ways_of_following(
    target: BeamTarget, response: Response, sources: Sequence[Source]
) -> Iterator[Following]:
    """Compare the answer again, with each value that follows from the earlier ones in place of the key."""
    key = target.key[0]
    if (
        all(source.right for source in sources)
        and target.gap(response.values[0], key) > abs(key) * _REACH_OF_ROUNDING
    ):
        return
    by_id = {source.id: source for source in sources}
    found = _carried(target, sources, 0)
    if not found:
        return

    def follows(but_for: Verdict | None, reason: Message, used: Used) -> Following:
        return Following(reason(answers=named(used, sources)), but_for)

    for size, _reason in unit_mix_ups(target, response):
        if used := _matched(target, replace(response, unit_size=size), by_id, 1, found):
            yield follows(Verdict.WRONG_UNIT, FOLLOWS_BUT_FOR_UNIT, used)
    if response.misfit:
        return
    if used := _matched(target, response, by_id, 1, found):
        yield follows(None, FOLLOWS, used)
    if used := _matched(target, response, by_id, -1, found):
        yield follows(Verdict.WRONG_SIGN, follows_but_for_sign(target, response), used)
    for carried in found if len(target.samples) == 1 and len(found) <= _AT_FULL_TOLERANCE else ():
        if rounded_figures(target, response, (carried.value * target.scales[0],)):
            yield follows(
                Verdict.ROUNDED, _("This follows from {answers}, but it is rounded too far."), carried.used
            )


def follows_but_for_sign(target: Target, response: Response) -> Message:
    """Return a sentence, yet to be given its `answers`, that names the number whose sign was turned."""
    if len(target.samples) > 1:
        return _("The size follows from {answers}, but the sign does not.")
    value = f"{shown(-response.values[0], 4)} {target.unit}".strip()
    return _("From {answers} this comes to {value}: your size follows, but your sign does not.", value=value)


def wrong_method(target: Target, response: Response) -> WrongAnswer | None:
    """Find the classic wrong method that gives the answer at every sample."""
    matches = _mistakes_matched(target, response, 0)
    for index in range(1, len(target.samples)):
        if matches:
            also = {wrong.explanation for wrong in _mistakes_matched(target, response, index)}
            matches = [wrong for wrong in matches if wrong.explanation in also]
    return matches[0] if matches else None


def is_not_divided(target: Target, response: Response) -> bool:
    """Whether the answer is EI times the key, in whichever units the student was working."""
    beam, key = target.samples[0].beam, target.key[0]
    if target.is_formula or target.per_ei or not target.is_elastic or not key:
        return False
    factors = _SI_FACTORS if beam.units.is_si else [ONE, *conversions(beam.units)]
    return any(
        target.gap(response.digits[0], wanted) <= abs(wanted) * _WIDEST_MISTAKE / 2
        for wanted in (key / target.scales[0] * factor for factor in factors)
    )


def _carried(target: BeamTarget, sources: Sequence[Source], index: int) -> list[Carried]:
    """List the values that follow from earlier answers.

    A right answer's rounding counts only where it alone takes the result outside the tolerance.
    """
    if all(source.is_exact(index) for source in sources):
        return []
    key, scale = target.key[index], target.scales[index]
    wrong = {source.id for source in sources if not source.right}
    return [
        carried
        for carried in target.carried(sources, index)
        if carried.value
        and (carried.used & wrong or abs(carried.value * scale - key) > target.margin(key, index))
    ]


def _matched(
    target: BeamTarget, response: Response, sources: dict[str, Source], sign: int, first: list[Carried]
) -> Used | None:
    """The earlier parts from which the answer follows at every sample."""
    used = None
    for index, value in enumerate(response.values):
        scale, key = target.scales[index], target.key[index]
        found = _carried(target, list(sources.values()), index) if index else first
        # With the sign wrong too, a match shows less, and so must be closer.
        share = _share([c.value * scale for c in found], sign * value, target) / (1 if sign > 0 else 3)
        for carried in sorted(found, key=lambda carried: target.gap(sign * value, carried.value * scale)):
            wanted = carried.value * scale
            margin = target.margin(wanted, index, None, response.unit_size)
            slack = min(margin, abs(wanted - key) * max(sources[part].leeway for part in carried.used))
            if _is_near(target, response, sign * value, wanted, (margin + slack) * share):
                used = used or carried.used
                break
        else:
            return None
    return used


def _mistakes_matched(target: Target, response: Response, index: int) -> list[WrongAnswer]:
    """The nearest first, and of equals the first in the catalogue."""
    value, scale = response.values[index], target.scales[index]
    found = [(w, w.coefficient * scale) for w in target.wrong_answers(index)]
    near = [
        (w, wanted) for w, wanted in found if target.gap(value, wanted) < abs(wanted) * 2 * _WIDEST_MISTAKE
    ]
    if not near:
        return []
    window = _WIDEST_MISTAKE * _share([wanted for __, wanted in found if wanted], value, target)
    near.sort(key=lambda candidate: target.gap(value, candidate[1]))
    return [w for w, wanted in near if _is_near(target, response, value, wanted, abs(wanted) * window)]


def _share(candidates: list[Q], value: Q, target: Target) -> Q:
    """The share of the tolerance that each candidate gets. A formula cannot match by chance."""
    rivals = {c for c in candidates if target.gap(value, c) <= max(abs(value), abs(c)) * Q(4, 5)}
    return (
        ONE
        if len(target.samples) > 1 or len(rivals) <= _AT_FULL_TOLERANCE
        else Q(_AT_FULL_TOLERANCE, len(rivals))
    )


def _is_near(target: Target, response: Response, value: Q, wanted: Q, margin: Q) -> bool:
    """Within the margin, or else the wanted value itself to three or more figures."""
    gap = target.gap(value, wanted)
    if gap <= margin or 100 * gap > abs(wanted):
        return gap <= margin
    return bool(figures_kept(abs(value) / response.unit_size, abs(wanted) / response.unit_size, 3))
