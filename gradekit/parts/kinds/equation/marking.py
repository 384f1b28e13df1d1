"""Marking a typed equation: along its whole stretch, against the function's own scale."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar, cast

from gradekit.beams.curves import Curve
from gradekit.beams.quantities import curve_of
from gradekit.documents.text import plain_text
from gradekit.language.messages import Message, _
from gradekit.mistakes.carrying.model import EarlierCurve
from gradekit.mistakes.carrying.routes import following_curves
from gradekit.mistakes.slips.stiffness import NOT_DIVIDED, NOT_DIVIDED_EXPLANATION
from gradekit.parts.kinds.equation.answers import TypedAnswer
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
from gradekit.parts.kinds.value.near_answers import CONVERSIONS
from gradekit.parts.kinds.value.targets import Finding, figures_kept, finding
from gradekit.parts.marks import Mark
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking, named
from gradekit.typed.equations import read_equation
from gradekit.typed.model import Context, Unreadable
from gradekit.values.exact import Exact, substitute
from gradekit.values.expressions import names_in
from gradekit.values.rational import ONE, ZERO, Q

if TYPE_CHECKING:
    from gradekit.parts.kinds.equation import EquationPart

T = TypeVar("T")
# Rounding may move the function by this share of its size, and two figures move a term by at most so much.
_REACH_OF_ROUNDING, _TWO_FIGURES = 0.3, Q(1, 20)
_UNNOTICED, _WILD = 5e-4, 10
_NEAREST = 6


class EarlierEquation(NamedTuple):
    """An equation that later parts may follow from, as its error at each sample."""

    id: str
    diagram: str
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


def mark_equation(part: "EquationPart", typed: str, rules: Rules, marking: Marking) -> Mark:
    points = tuple(marking.letters.values())
    context = Context(marking.beam.symbols, rules.decimal_mark, points=points, x_unit=part.x_unit)
    functions, is_signed = read_equation(typed, context), rules.sign != "ignored"
    if not functions:
        return Mark(part, typed, "blank", ZERO, _("No answer was given."))
    judge, judged, errors = _Judge(part, rules, marking), list[tuple[Finding, TypedAnswer]](), []
    for answer in (TypedAnswer(part, f, marking, is_signed, own) for f in functions for own in (True, False)):
        try:
            if answer.in_own_unit or (answer.has_rigidity and part.unit):
                judged.append((judge.verdict(answer), answer))
                if judged[-1][0].verdict == "correct" and not answer.function.doubt:
                    break
        except Unreadable as error:
            errors.append(error)
    sure = [pair for pair in judged if not pair[1].function.doubt]
    if not sure:
        raise errors[0]
    found, answer = max(sure, key=lambda pair: pair[0].rank)
    for other, doubtful in judged:
        if other.credit > found.credit:
            raise Unreadable(doubtful.function.doubt)
    if answer.function.caution and found.credit < 1:
        raise Unreadable(answer.function.caution)
    judge.check_whole(answer, found)
    marking.earlier += judge.source(answer, found.verdict == "correct")
    return Mark(
        part,
        typed,
        found.verdict,
        found.credit * part.points,
        found.reason,
        judge.read_as(answer),
        None,
        found.mistake,
    )


@dataclass(frozen=True)
class _Judge:
    part: "EquationPart"
    rules: Rules
    marking: Marking

    @cached_property
    def right(self) -> list[Curve]:
        return [self.part.curve(sample) for sample in self.marking.samples]

    @cached_property
    def tolerance(self) -> Q:
        return self.rules.tolerance.for_formula().amount

    def verdict(self, answer: TypedAnswer) -> Finding:
        rules, closely = self.rules, self.rules.tolerance.for_formula().words
        wrong = finding(rules, "wrong", _("This does not agree with the right equation along the stretch."))
        if answer.has_constants:
            unfound = _("The constants of integration have still to be found, from the supports.")
            return (
                finding(rules, "known_mistake", unfound, "constant left out")
                if self._slip(answer, "constant left out") or self._agrees(answer, self.right)
                else wrong
            )
        signs = (ONE, -ONE) if rules.sign == "ignored" else (ONE,)
        if any(
            self._agrees(answer, _times(self.right, sign)) and not self._is_a_small_slip(answer, sign)
            for sign in signs
        ):
            return finding(
                rules, "correct", _("This is right {closely}, all along the stretch.", closely=closely)
            )
        return max((*self._near_verdicts(answer), *self._causes(answer), wrong), key=lambda found: found.rank)

    def check_whole(self, answer: TypedAnswer, found: Finding) -> None:
        """Send to review an answer whose forms disagree, or that an LMS may have cut short at a "<"."""
        function, curve = answer.function, answer.curves[0]
        for number, forms in function.earlier:
            if all(
                distance(answer.other_form(number, form), curve) > 0.05 * size_of(curve) for form in forms
            ):
                raise Unreadable(_("The working and the final value do not agree."))
        *others, last = summands(function.pieces[0].expression)
        is_plain = len(function.pieces) == 1 and not function.brackets
        if found.credit < 1 and others and is_plain and "x" not in names_in(last):
            last_size = size_of(answer.terms(0)[-1])
            sizes = (abs(float(cast(Q, term.size))) for term in terms_of(self.right[0]) if term.at)
            if any(abs(size - last_size) <= size / 100 for size in sizes):
                raise Unreadable(_('The answer may have been cut short at a "<", as some downloads do.'))

    def source(self, answer: TypedAnswer, right: bool) -> list[EarlierEquation]:
        """Keep the equation to carry forward, unless it is exact or too far out to be a slip."""
        errors = [curve.minus(true) for curve, true in zip(answer.curves, self.right, strict=True)]
        own, true = size_of(answer.curves[0]), size_of(self.right[0])
        if (
            size_of(errors[0]) <= (_UNNOTICED * true if right else 0)
            or not true / _WILD <= own <= true * _WILD
        ):
            return []
        return [EarlierEquation(self.part.id, self.part.ask.diagram, errors, right)]

    def read_as(self, answer: TypedAnswer) -> str:
        if self.marking.samples[0].values or size_of(answer.curves[0]) > 1e50:
            return ""
        shown = plain_text(
            as_formula(terms_of(answer.curves[0].scaled(Q(self.part.sense.way))), in_fractions=False)
        )
        return f"EI {self.part.function_letter} = {shown}" if self.part.ask.is_elastic else shown

    def _scale(self, index: int, wanted: Curve) -> float:
        """A function that is zero on its stretch goes by the size of its diagram elsewhere."""
        return size_of(wanted) or size_of(
            curve_of(self.marking.samples[index].solved.analysis, self.part.ask.diagram)
        )

    def _agrees_at(self, answer: TypedAnswer, index: int, wanted: Curve, share: Q | None = None) -> bool:
        """Within the tolerance all along with no term lost, or else term by term within half of it.

        A wider `share` than the tolerance forgives a lost term.
        """
        curve, scale = answer.curves[index], self._scale(index, wanted)
        miss = distance(curve, wanted)
        if miss <= (float(self.tolerance if share is None else share) + 1e-12) * scale:
            if not miss or share is not None or not any(lost_terms(curve, wanted, self.right[index])):
                return True
        elif miss > _REACH_OF_ROUNDING * scale:
            return False
        return 2 * misfit(answer.terms(index), wanted) <= min(share or ONE, self.tolerance)

    def _agrees(self, answer: TypedAnswer, wanted: Sequence[Curve], share: Q | None = None) -> bool:
        return all(self._agrees_at(answer, index, curve, share) for index, curve in enumerate(wanted))

    def _is_a_small_slip(self, answer: TypedAnswer, sign: Q) -> bool:
        """Whether an answer that is within the tolerance fits a slip in one term far better than the key.

        Once a bracket is multiplied out, leaving it out changes several terms and loses none.
        """
        curve, right = answer.curves[0], self.right[0].scaled(sign)
        miss, least = distance(curve, right), NEGLIGIBLE * size_of(right)
        if miss <= least or 2 * (own := misfit(terms := answer.terms(0), right)) <= self.tolerance:
            return False
        slips = (slip.curve.scaled(sign) for slip in self._term_slips(0))
        return any(
            10 * distance(curve, slip) < miss or 10 * misfit(terms, slip) < min(own, float(_TWO_FIGURES))
            for slip in slips
            if least < distance(slip, right) < _REACH_OF_ROUNDING * size_of(right)
        )

    def _near_verdicts(self, answer: TypedAnswer) -> Iterator[Finding]:
        rules, closely = self.rules, self.rules.tolerance.for_formula().words
        if self._agrees(answer, _times(self.right, -ONE)):
            yield finding(rules, "wrong_sign", self.part.sense.wrong_sign)
        changes = corrections(answer.terms(0), self.right[0]) or [ONE]
        if (
            max(map(abs, changes)) <= _TWO_FIGURES
            and all(
                2 * abs(change) <= self.tolerance or figures_kept(typed, typed * (1 + change))
                for change, typed in zip(changes, answer.coefficients(), strict=True)
            )
            and self._agrees(answer, self.right, Q(_REACH_OF_ROUNDING))
        ):
            reason = _(
                "The coefficients are rounded too far: the equation must be right {closely}.", closely=closely
            )
            yield finding(rules, "rounded", reason)
        for band in rules.bands:
            if self._agrees(answer, self.right, band.tolerance.for_formula().amount):
                yield Finding(
                    "close", band.credit, _("This is close, but it must be right {closely}.", closely=closely)
                )
        for factor, written in CONVERSIONS.items():
            if any(self._agrees(answer, _times(self.right, f)) for f in (factor, 1 / factor)):
                reason = _(
                    "This is out by a factor of {factor}, so it looks like a slip between units.",
                    factor=written,
                )
                yield finding(rules, "wrong_unit", reason)

    def _causes(self, answer: TypedAnswer) -> Iterator[Finding]:
        rules, samples, earlier = self.rules, self.marking.samples, self.marking.earlier
        if any(not source.right for source in earlier):

            def following(index: int) -> list[tuple[Curve, frozenset[str]]]:
                answers = [source.on(index) for source in earlier]
                stretch = self.part.stretch(samples[index])
                return list(following_curves(samples[index].solved, self.part.ask.diagram, stretch, answers))

            if used := self._matched(answer, following):
                reason = _("This follows correctly from {answers}.", answers=named(used, earlier))
                yield finding(rules, "carried_forward", reason)
        rigidities = [sample.beam.rigidity for sample in samples]
        if self.part.ask.is_elastic and not answer.has_rigidity and None not in rigidities:
            own = [
                abs(self.part.scale(sample)) * cast(Q, ei)
                for sample, ei in zip(samples, rigidities, strict=True)
            ]
            for units in dict.fromkeys((ONE, own[0])):
                if self._agrees(
                    answer,
                    [c.scaled(cast(Q, ei) / units) for c, ei in zip(self.right, rigidities, strict=True)],
                ):
                    yield finding(rules, "known_mistake", NOT_DIVIDED_EXPLANATION, NOT_DIVIDED)
        slip, size = self._slip(answer), size_of(self.right[0])
        origin = other_origin(answer, self.right, self.tolerance)
        if origin and not (slip and 2 * distance(answer.curves[0], slip.curve) < origin.miss * size):
            yield finding(rules, "known_mistake", origin.reason, "x from the other end")
        if slip:
            yield finding(rules, "known_mistake", slip.explanation, slip.name)
        if self._agrees(answer, self.right, self.tolerance):
            for term, is_turned in lost_terms(answer.curves[0], self.right[0], self.right[0]):
                name, explanation = term_slip(term, is_turned, self._own_points(0))
                yield finding(rules, "known_mistake", explanation, name)

    def _matched(self, answer: TypedAnswer, candidates: Callable[[int], list[tuple[Curve, T]]]) -> T | None:
        """What goes with the candidate that the answer agrees with best, at every sample.

        Rounding may hide a small difference between two curves, so their terms decide between them.
        """
        first = None
        for index, curve in enumerate(answer.curves):
            near = sorted(candidates(index), key=lambda pair: distance(curve, pair[0]))[:_NEAREST]
            matches = [pair for pair in near if size_of(pair[0]) and self._agrees_at(answer, index, pair[0])]
            if not matches:
                return None
            if matches[1:] and not index:
                matches.sort(key=lambda pair: min(misfit(answer.terms(0), pair[0]), float(_TWO_FIGURES)))
            first = first or matches[0][1]
        return first

    def _own_points(self, index: int) -> dict[Exact, Exact]:
        """The beam's own points, by their sizes in a sample."""
        return {substitute(x, self.marking.samples[index].values): x for x in self.marking.beam.key_points}

    def _term_slips(self, index: int) -> list[WrongEquation]:
        sample, points = self.marking.samples[index], self._own_points(index)
        return list(slips_in_terms(sample.solved, self.part.ask.diagram, self.part.stretch(sample), points))

    def _slip(self, answer: TypedAnswer, only: str = "") -> WrongEquation | None:
        def candidates(index: int) -> list[tuple[Curve, WrongEquation]]:
            sample = self.marking.samples[index]
            misread = slips_in_reading(sample.solved, self.part.ask.diagram, self.part.stretch(sample))
            slips = (slip for slip in (*self._term_slips(index), *misread) if only in ("", slip.name))
            return [(slip.curve, slip) for slip in slips if distance(slip.curve, self.right[index])]

        return self._matched(answer, candidates)


def _times(curves: Sequence[Curve], factor: Q) -> list[Curve]:
    return [curve.scaled(factor) for curve in curves]
