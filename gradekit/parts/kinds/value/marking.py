"""How a typed value compares with its key, on each rung of the marking ladder."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from gradekit.language.messages import Words, _, ngettext
from gradekit.mistakes.model import WRONG_POWER
from gradekit.mistakes.search.explaining import Explanation
from gradekit.mistakes.slips.stiffness import NOT_DIVIDED, NOT_DIVIDED_EXPLANATION
from gradekit.mistakes.slips.throughout import OWN_VERDICTS
from gradekit.mistakes.theories import Seen
from gradekit.parts.kinds.value.causes import (
    FOLLOWS_BUT_FOR_UNIT,
    earlier_answer,
    follows_but_for_sign,
    is_not_divided,
    ways_of_following,
    wrong_method,
)
from gradekit.parts.kinds.value.near_answers import how_far_out, rounded_figures, unit_slip
from gradekit.parts.kinds.value.responses import (
    Response,
    is_right,
    read_as,
    right_with_thousands,
)
from gradekit.parts.kinds.value.targets import BeamTarget, Target
from gradekit.parts.ladder import SETTLED, ComparedAnswer, Finding, Following
from gradekit.parts.samples import SEARCHED_SAMPLES, Marking, NamedAnswer
from gradekit.parts.tolerances import Tolerance
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.expressions import names_in
from gradekit.values.rational import Q, leading_power, round_to_figures

_FEWEST_FIGURES, _MOST_FIGURES = 3, 5
# The search works in floats, and so leaves out a value that is larger than this, or as much smaller than 1.
_LARGEST_SEARCHED = Q(10) ** 60
MAY_BE_A_DATE = _("A spreadsheet may have made a date of a fraction, and then this number.")


@dataclass(frozen=True)
class ComparedNumber(ComparedAnswer):
    """One `response` that the `typed` text may be, beside its `target`."""

    target: Target
    response: Response
    typed: str
    marking: Marking

    @property
    def doubt(self) -> Words:
        return self.response.reading.doubt

    @property
    def missing_unit(self) -> str:
        """The part's unit, if the answer has none. Zero needs none."""
        return "" if self.response.reading.unit or self.is_zero else self.target.unit

    @property
    def is_zero(self) -> bool:
        """Whether the answer is zero, which shows no work, and so earns nothing by following or by a slip."""
        return not any(self.response.digits)

    def unfinished(self) -> Finding | None:
        if not self.response.ei_power or self.target.per_ei:
            return None
        reason = _("The answer is in terms of EI, but a number was asked for.")
        return self._not_divided() or self.finding(Verdict.REVIEW, reason)

    def right(self) -> Words:
        if not is_right(self.target, self.response):
            return ""
        return _("This is right {closely}.", closely=self.target.tolerance.words)

    def rounded(self) -> Words:
        if self.response.misfit or not (
            figures := rounded_figures(self.target, self.response, self.target.key)
        ):
            return ""
        return ngettext(
            "This is right to {count} significant figure, but it must be right {closely}.",
            "This is right to {count} significant figures, but it must be right {closely}.",
            figures,
            closely=self.target.tolerance.words,
        )

    def close(self, tolerance: Tolerance) -> Words:
        if not self._agrees(self.response.values, tolerance):
            return ""
        return _("This is close, but it must be right {closely}.", closely=self.target.tolerance.words)

    def wrong_sign(self) -> Words:
        return (
            self.target.sense.wrong_sign if self._agrees([-value for value in self.response.values]) else ""
        )

    def wrong_unit(self) -> Words:
        return unit_slip(self.target, self.response)

    def slip(self) -> Finding | None:
        if self.is_zero or self.response.misfit or not (wrong := wrong_method(self.target, self.response)):
            return None
        return self.finding(Verdict.KNOWN_MISTAKE, wrong.explanation, wrong.name)

    def wrong(self) -> Finding:
        return self.finding(Verdict.WRONG, how_far_out(self.target, self.response))

    def confirmed(self, found: Finding) -> Finding:
        if (caution := self.response.reading.caution) and found.verdict is not Verdict.CORRECT:
            raise Unreadable(caution)
        is_out_in_size = found.verdict is Verdict.WRONG_UNIT and not is_right(self.target, self.response)
        if is_out_in_size and right_with_thousands(self.target, self.typed, self.marking.beam.symbols):
            raise Unreadable(_("The point may be a decimal point or may separate thousands."))
        if found.verdict is Verdict.WRONG and self._is_a_day_number():
            raise Unreadable(MAY_BE_A_DATE)
        return found

    def remember(self, verdict: Verdict) -> None:
        target, response = self.target, self.response
        if not (target.known_as and target.value) or self.is_zero:
            return
        # A student who has named the wrong unit has still gone on with the digits.
        value = response.digits[0] if response.misfit else response.values[0]
        share = abs(value / target.value) if target.rules.sign == "ignored" else value / target.value
        self.marking.named[target.known_as] = NamedAnswer(target.id, share, is_right(target, response))

    def read_as(self) -> str:
        return read_as(self.target, self.response)

    @property
    def value(self) -> Q | None:
        target, response = self.target, self.response
        in_symbols = target.is_formula or (len(target.samples) > 1 and names_in(response.reading.expression))
        return None if in_symbols or response.misfit else response.values[0]

    @property
    def note(self) -> Words:
        return self.response.reading.note

    def _agrees(self, values: Sequence[Q], tolerance: Tolerance | None = None) -> bool:
        return not self.response.misfit and self.target.agrees(values, tolerance, self.response.unit_size)

    def _not_divided(self) -> Finding | None:
        if not is_not_divided(self.target, self.response):
            return None
        return self.finding(Verdict.KNOWN_MISTAKE, NOT_DIVIDED_EXPLANATION, NOT_DIVIDED)

    def _is_a_day_number(self) -> bool:
        """Whether the text is how a spreadsheet counts a day from 2020 to 2049, and is far from the key."""
        if not re.fullmatch(r"[0-9]{5}([.,]0+)?", text := self.typed.strip()):
            return False
        number = int(text[:5])
        is_near = not self.target.is_formula and number < 5 * abs(self.target.key[0]) < 25 * number
        return 43_831 <= number < 54_789 and not is_near


@dataclass(frozen=True)
class ComparedValue(ComparedNumber):
    """A response to a question about the beam, whose mechanics say what follows and which slip was made."""

    target: BeamTarget

    def following(self) -> Iterable[Following]:
        return () if self.is_zero else ways_of_following(self.target, self.response, self.marking.earlier)

    def slip(self) -> Finding | None:
        """Name a forgotten EI, or a slip in a topic. The search sees all of the answers, and has the rest."""
        if self.is_zero:
            return None
        return self._not_divided() or (super().slip() if self.target.ask.topic else None)

    def remember(self, verdict: Verdict) -> None:
        super().remember(verdict)
        if source := earlier_answer(self.target, self.response, is_right(self.target, self.response)):
            self.marking.earlier.append(source)

    def for_search(self, verdict: Verdict) -> Sequence[Seen]:
        values, keys = self.response.values[:SEARCHED_SAMPLES], self.target.key[:SEARCHED_SAMPLES]
        sizes = (abs(value) for value in (*values, *keys) if value)
        if (
            self.target.ask.topic
            or self.response.misfit
            or not all(1 / _LARGEST_SEARCHED < size < _LARGEST_SEARCHED for size in sizes)
        ):
            return ()
        return [self._seen(verdict, index) for index in range(len(keys))]

    def searched_slip(self, explanation: Explanation) -> Finding | None:
        name, in_symbols = explanation.name, len(self.target.samples) > 1
        if in_symbols and WRONG_POWER in name:
            # A formula shows that its own units cannot be right, so this is named and not credited.
            return self.finding(Verdict.WRONG, explanation.words, name)
        # An answer that is the key but for its sign or unit has that verdict already. This one is not.
        verdict, earlier = Verdict(OWN_VERDICTS.get(name, Verdict.KNOWN_MISTAKE)), _("your earlier answers")
        if verdict is Verdict.WRONG_SIGN:
            return self.finding(verdict, follows_but_for_sign(self.target, self.response)(answers=earlier))
        if verdict is Verdict.WRONG_UNIT:
            # A formula has no feet or millimetres to mix up.
            return None if in_symbols else self.finding(verdict, FOLLOWS_BUT_FOR_UNIT(answers=earlier), name)
        if not (explanation.likely or in_symbols):
            return self.finding(
                verdict, _("A slip in the working gives this, but it is not clear which one.")
            )
        return self.finding(verdict, explanation.words, name)

    def _seen(self, verdict: Verdict, index: int) -> Seen:
        target, response = self.target, self.response
        sample, scale = target.samples[index], target.scales[index]
        value, key, digits = response.values[index], target.key[index], response.digits[index]
        signed = target.rules.sign != "ignored"
        value = value if signed else abs(value) * (-1 if key < 0 else 1)
        figures = next(
            (n for n in range(_FEWEST_FIGURES, _MOST_FIGURES) if round_to_figures(digits, n) == digits),
            _MOST_FIGURES,
        )
        doubt = (
            Q(10) ** (leading_power(digits) + 1 - figures) * response.unit_size * Q(51, 100) if digits else 0
        )
        in_own_unit = sample.beam.units.scale_to("" if target.per_ei else target.unit, target.ask.dimension)
        # A rounded answer may be near what follows from an earlier one, and far from the key.
        is_near = verdict in (Verdict.ROUNDED, Verdict.CLOSE) and 20 * abs(value - key) <= abs(key)
        return Seen(
            target.id,
            sample.in_numbers(target.ask),
            float(value / scale),
            float(key / scale),
            float(abs(doubt / scale)),
            verdict is Verdict.CORRECT or is_near,
            verdict in SETTLED,
            signed,
            float(1 / in_own_unit),
        )
