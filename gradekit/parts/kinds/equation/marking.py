"""How a typed equation compares with its key, on each rung of the marking ladder.

It is compared along its whole stretch, and a miss is measured against the function's own size.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import curve_of
from gradekit.documents.maths.amounts import from_expression
from gradekit.documents.maths.formulas import Brackets, Formula, Symbol
from gradekit.documents.text import Text, plain_text
from gradekit.language.messages import Message, Words, _, joined
from gradekit.mistakes.carrying.model import EarlierCurve
from gradekit.mistakes.carrying.routes import following_curves
from gradekit.mistakes.model import X_FROM_THE_OTHER_END
from gradekit.mistakes.slips.stiffness import NOT_DIVIDED, NOT_DIVIDED_EXPLANATION
from gradekit.parts.kinds.equation.answers import KeyEquation, TypedAnswer
from gradekit.parts.kinds.equation.comparing import (
    NEGLIGIBLE,
    corrections,
    distance,
    lost_terms,
    misfit,
    size_of,
)
from gradekit.parts.kinds.equation.functions import summands
from gradekit.parts.kinds.equation.origins import other_origin
from gradekit.parts.kinds.equation.slips import WrongEquation, slips_in_reading, slips_in_terms, term_slip
from gradekit.parts.kinds.equation.terms import as_formula, terms_of
from gradekit.parts.kinds.value.near_answers import conversions
from gradekit.parts.kinds.value.targets import figures_kept
from gradekit.parts.ladder import FOLLOWS, ComparedAnswer, Finding, Following
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking, named
from gradekit.parts.tolerances import Tolerance
from gradekit.parts.verdicts import Verdict
from gradekit.typed.equations import read_equation
from gradekit.typed.model import Context, Unreadable
from gradekit.values.exact import Exact, substitute
from gradekit.values.expressions import names_in
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ONE, ZERO, Q

T = TypeVar("T")
# Rounding may move the function by this share of its size, and two figures move a term by at most so much.
_REACH_OF_ROUNDING, _TWO_FIGURES = 0.3, Q(1, 20)
_UNNOTICED, _WILD = 5e-4, 10
_NEAREST = 6
MAY_BE_CUT = _('The answer may have been cut short at a "<", as some downloads do.')


class EarlierEquation(NamedTuple):
    """An equation that later parts may follow from, as its error at each sample."""

    id: str
    diagram: Diagram
    errors: Sequence[Curve]
    right: bool
    leeway: Q = ZERO

    @property
    def yours(self) -> Message:
        return _("your equation in {part}", part=self.id)

    def is_exact(self, sample: int) -> bool:
        return False

    def on(self, sample: int) -> EarlierCurve:
        return EarlierCurve(self.id, self.diagram, self.errors[sample])


@dataclass(frozen=True)
class ComparedEquation(ComparedAnswer):
    """One function that the text may be, beside the key's."""

    answer: TypedAnswer

    @property
    def key(self) -> KeyEquation:
        return self.answer.key

    @property
    def marking(self) -> Marking:
        return self.key.marking

    @cached_property
    def tolerance(self) -> Q:
        return self.rules.tolerance.for_formula().amount

    @property
    def closely(self) -> Message:
        return self.rules.tolerance.for_formula().words

    @property
    def doubt(self) -> Words:
        return self.answer.function.doubt

    def unfinished(self) -> Finding | None:
        if not self.answer.has_constants:
            return None
        if not (self._nearest_slip("constant left out") or self._agrees(self.key.curves)):
            return self.wrong()
        unfound = _("The constants of integration have still to be found, from the supports.")
        return self.finding(Verdict.KNOWN_MISTAKE, unfound, "constant left out")

    def right(self) -> Words:
        for sign in (ONE, -ONE) if self.rules.sign == "ignored" else (ONE,):
            if self._agrees(_times(self.key.curves, sign)) and not self._is_a_small_slip(sign):
                return _("This is right {closely}, all along the stretch.", closely=self.closely)
        return ""

    def following(self) -> Iterator[Following]:
        samples, earlier = self.marking.samples, self.marking.earlier

        def candidates(index: int) -> list[tuple[Curve, frozenset[str]]]:
            answers = [source.on(index) for source in earlier]
            stretch = self.key.stretch(samples[index])
            return list(following_curves(samples[index].solved, self.key.ask.diagram, stretch, answers))

        if any(not source.right for source in earlier) and (used := self._matched(candidates)):
            yield Following(FOLLOWS(answers=named(used, earlier)))

    def rounded(self) -> Words:
        changes = corrections(self.answer.terms(0), self.key.curves[0]) or [ONE]
        if (
            max(map(abs, changes)) <= _TWO_FIGURES
            and all(
                2 * abs(change) <= self.tolerance or figures_kept(typed, typed * (1 + change))
                for change, typed in zip(changes, self.answer.coefficients(), strict=True)
            )
            and self._agrees(self.key.curves, Q(_REACH_OF_ROUNDING))
        ):
            reason = _("The coefficients are rounded too far: the equation must be right {closely}.")
            return reason(closely=self.closely)
        return ""

    def close(self, tolerance: Tolerance) -> Words:
        if not self._agrees(self.key.curves, tolerance.for_formula().amount):
            return ""
        return _("This is close, but it must be right {closely}.", closely=self.closely)

    def wrong_sign(self) -> Words:
        return self.key.sense.wrong_sign if self._agrees(_times(self.key.curves, -ONE)) else ""

    def wrong_unit(self) -> Words:
        reason = _("This is out by a factor of {factor}, so it looks like a slip between units.")
        for factor, written in conversions(self.marking.beam.units).items():
            if any(self._agrees(_times(self.key.curves, each)) for each in (factor, 1 / factor)):
                return reason(factor=written)
        return ""

    def slip(self) -> Finding | None:
        if self._is_not_divided():
            return self.finding(Verdict.KNOWN_MISTAKE, NOT_DIVIDED_EXPLANATION, NOT_DIVIDED)
        curve, right = self.answer.curves[0], self.key.curves[0]
        slip, origin = self._nearest_slip(), other_origin(self.answer, self.key.curves, self.tolerance)
        if origin and not (slip and 2 * distance(curve, slip.curve) < origin.miss * size_of(right)):
            return self.finding(Verdict.KNOWN_MISTAKE, origin.reason, X_FROM_THE_OTHER_END)
        if slip:
            return self.finding(Verdict.KNOWN_MISTAKE, slip.explanation, slip.name)
        if self._agrees(self.key.curves, self.tolerance):
            for term, is_turned in lost_terms(curve, right, right):
                name, explanation = term_slip(term, is_turned, self._own_points(0))
                return self.finding(Verdict.KNOWN_MISTAKE, explanation, name)
        return None

    def wrong(self) -> Finding:
        return self.finding(
            Verdict.WRONG, _("This does not agree with the right equation along the stretch.")
        )

    def confirmed(self, found: Finding) -> Finding:
        """Send to review an answer whose forms disagree, or that an LMS may have cut short at a "<"."""
        function, curve = self.answer.function, self.answer.curves[0]
        if function.caution and found.credit < 1:
            raise Unreadable(function.caution)
        for number, forms in function.earlier:
            if all(
                distance(self.answer.other_form(number, form), curve) > 0.05 * size_of(curve)
                for form in forms
            ):
                raise Unreadable(_("The working and the final value do not agree."))
        *others, last = summands(function.pieces[0].expression)
        is_plain = len(function.pieces) == 1 and not function.brackets
        if found.credit < 1 and others and is_plain and "x" not in names_in(last):
            last_size = size_of(self.answer.terms(0)[-1])
            sizes = (abs(float(cast(Q, term.size))) for term in terms_of(self.key.curves[0]) if term.at)
            if any(abs(size - last_size) <= size / 100 for size in sizes):
                raise Unreadable(MAY_BE_CUT)
        return found

    def remember(self, verdict: Verdict) -> None:
        """Keep the equation to carry forward, unless it is exact or too far out to be a slip."""
        curves, is_right = self.answer.curves, verdict is Verdict.CORRECT
        errors = [curve.minus(true) for curve, true in zip(curves, self.key.curves, strict=True)]
        own, true = size_of(curves[0]), size_of(self.key.curves[0])
        if (
            size_of(errors[0]) > (_UNNOTICED * true if is_right else 0)
            and true / _WILD <= own <= true * _WILD
        ):
            self.marking.earlier.append(EarlierEquation(self.key.id, self.key.ask.diagram, errors, is_right))

    def read_as(self) -> str:
        if self.marking.samples[0].values or size_of(self.answer.curves[0]) > 1e50:
            return ""
        shown = plain_text(
            as_formula(terms_of(self.answer.curves[0].scaled(Q(self.key.sense.way))), in_fractions=False)
        )
        return f"EI {self.key.function_letter} = {shown}" if self.key.ask.is_elastic else shown

    def echo(self) -> Text:
        function = self.answer.function

        def leaf(name: str) -> Formula:
            inside = function.brackets.get(name)
            return Symbol(name) if inside is None else Brackets(from_expression(inside, leaf), "⟨⟩")

        return joined((from_expression(piece.expression, leaf) for piece in function.pieces), "; ")

    def _scale(self, index: int, wanted: Curve) -> float:
        """A function that is zero on its stretch goes by the size of its diagram elsewhere."""
        return size_of(wanted) or size_of(
            curve_of(self.marking.samples[index].solved.analysis, self.key.ask.diagram)
        )

    def _agrees_at(self, index: int, wanted: Curve, share: Q | None = None) -> bool:
        """Within the tolerance all along with no term lost, or else term by term within half of it.

        A wider `share` than the tolerance forgives a lost term.
        """
        curve, scale = self.answer.curves[index], self._scale(index, wanted)
        miss = distance(curve, wanted)
        if miss <= (float(self.tolerance if share is None else share) + 1e-12) * scale:
            if not miss or share is not None or not any(lost_terms(curve, wanted, self.key.curves[index])):
                return True
        elif miss > _REACH_OF_ROUNDING * scale:
            return False
        return 2 * misfit(self.answer.terms(index), wanted) <= min(share or ONE, self.tolerance)

    def _agrees(self, wanted: Sequence[Curve], share: Q | None = None) -> bool:
        return all(self._agrees_at(index, curve, share) for index, curve in enumerate(wanted))

    def _is_a_small_slip(self, sign: Q) -> bool:
        """Whether an answer that is within the tolerance fits a slip in one term far better than the key.

        Once a bracket is multiplied out, leaving it out changes several terms and loses none.
        """
        curve, right = self.answer.curves[0], self.key.curves[0].scaled(sign)
        miss, least = distance(curve, right), NEGLIGIBLE * size_of(right)
        if miss <= least or 2 * (own := misfit(terms := self.answer.terms(0), right)) <= self.tolerance:
            return False
        slips = (slip.curve.scaled(sign) for slip in self._term_slips(0))
        return any(
            10 * distance(curve, slip) < miss or 10 * misfit(terms, slip) < min(own, float(_TWO_FIGURES))
            for slip in slips
            if least < distance(slip, right) < _REACH_OF_ROUNDING * size_of(right)
        )

    def _is_not_divided(self) -> bool:
        """Whether the answer is EI times the key, in the part's unit or in the beam's."""
        samples = self.marking.samples
        rigidities = [sample.beam.rigidity for sample in samples]
        if not self.key.ask.is_elastic or self.answer.has_rigidity or None in rigidities:
            return False
        scaled = list(zip(self.key.curves, cast(list[Q], rigidities), strict=True))
        return any(
            self._agrees([curve.scaled(ei / unit) for curve, ei in scaled])
            for unit in dict.fromkeys((ONE, abs(self.key.scale(samples[0])) * scaled[0][1]))
        )

    def _matched(self, candidates: Callable[[int], list[tuple[Curve, T]]]) -> T | None:
        """What goes with the candidate that the answer agrees with best, at every sample.

        Rounding may hide a small difference between two curves, so their terms decide between them.
        """
        first = None
        for index, curve in enumerate(self.answer.curves):
            near = sorted(candidates(index), key=lambda pair: distance(curve, pair[0]))[:_NEAREST]
            matches = [pair for pair in near if size_of(pair[0]) and self._agrees_at(index, pair[0])]
            if not matches:
                return None
            if matches[1:] and not index:
                matches.sort(key=lambda pair: min(misfit(self.answer.terms(0), pair[0]), float(_TWO_FIGURES)))
            first = first or matches[0][1]
        return first

    def _own_points(self, index: int) -> dict[Exact, Exact]:
        """The beam's own points, by their sizes in a sample."""
        return {substitute(x, self.marking.samples[index].values): x for x in self.marking.beam.key_points}

    def _term_slips(self, index: int) -> list[WrongEquation]:
        sample, points = self.marking.samples[index], self._own_points(index)
        return list(slips_in_terms(sample.solved, self.key.ask.diagram, self.key.stretch(sample), points))

    def _nearest_slip(self, only: str = "") -> WrongEquation | None:
        def candidates(index: int) -> list[tuple[Curve, WrongEquation]]:
            sample = self.marking.samples[index]
            misread = slips_in_reading(sample.solved, self.key.ask.diagram, self.key.stretch(sample))
            slips = (slip for slip in (*self._term_slips(index), *misread) if only in ("", slip.name))
            return [(slip.curve, slip) for slip in slips if distance(slip.curve, self.key.curves[index])]

        return self._matched(candidates)


def readings_of(typed: str, key: KeyEquation, rules: Rules) -> Iterator[ComparedEquation]:
    """Yield each function that the text may be. One with EI in it may be in the beam's unit or the part's."""
    points = tuple(key.marking.letters.values())
    context = Context(key.marking.beam.symbols, rules.decimal_mark, points=points, x_unit=key.x_unit)
    for function in read_equation(typed, context):
        answer = TypedAnswer(key, function, rules.sign != "ignored", in_own_unit=True)
        yield ComparedEquation(rules, answer)
        if answer.has_rigidity and key.unit:
            yield ComparedEquation(rules, replace(answer, in_own_unit=False))


def _times(curves: Sequence[Curve], factor: Q) -> list[Curve]:
    return [curve.scaled(factor) for curve in curves]
