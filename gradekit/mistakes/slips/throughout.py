"""Slips that multiply answers: a given misread, a unit, a factor, or a sign convention."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from gradekit.beams.model import Beam
from gradekit.language.messages import Words, _
from gradekit.mistakes.line_slips import stretch_name
from gradekit.mistakes.model import GIVEN_MISREAD, WRONG_FACTOR, WRONG_LENGTH
from gradekit.mistakes.slips.givens import swapped_digits
from gradekit.mistakes.telling import times
from gradekit.mistakes.theories import WILD, Evidence, Seen, Telling, Theory, answer_slip
from gradekit.values.rational import Q, from_float, leading_power
from gradekit.working.linking.statics import number
from gradekit.working.sums import raised

POWER_OF_TEN, SIGN_CONVENTION, SIZES_ONLY, WRONG_UNIT = (
    "power of ten",
    "sign convention",
    "sizes only",
    "wrong unit",
)
OWN_VERDICTS = {SIGN_CONVENTION: "wrong_sign", SIZES_ONLY: "wrong_sign", WRONG_UNIT: "wrong_unit"}
OUT_BY_A_FACTOR = _("This is {times} the right value: check the factor in this term.")
_SIMPLE = {2: 0.02, 4: 0.002, 3: 0.002, 1.5: 0.001, 8: 0.001, 6: 0.0005}
# A student may take steel's E out of habit: in GPa, or in ksi.
_STEEL = (200.0, 29000.0)
_FEET, _PREFIXES = (12, 144, 1728), (-9, -6, -3, 3, 6, 9)


@answer_slip
def multiplied(evidence: Evidence) -> Iterator[Theory]:
    for index, base in enumerate(evidence.bases):
        theories = _multiplied(evidence.right.beam, evidence.seen, evidence.first, base)
        yield from (theory._replace(prior=theory.prior / (1 + index)) for theory in theories)


def _multiplied(
    beam: Beam, seen: Sequence[Seen], first: int, base: Sequence[float | None]
) -> Iterator[Theory]:
    """`base` has what the student would get without this slip."""
    answer, start = seen[first], base[first]
    if not start or not answer.value:
        return
    found, ask = answer.value / start, answer.ask
    # What each answer is multiplied by, as a multiple of the first one's factor.
    patterns: list[tuple[float, Callable[[Seen], float | None]]] = [
        (0.3, lambda other: 1 if other is answer else None),
        (0.2, lambda other: 1 if other.ask.diagram == ask.diagram and not other.ask.wants_place else None),
        (0.15, lambda other: None if other.ask.wants_place else 1),
    ]
    is_wild = not 1 / WILD < found < WILD
    if ask.is_elastic:
        patterns.append((0.25, lambda other: 1 if other.ask.is_elastic else None))
    if ask.is_elastic and is_wild:
        # With the units lost, a deflection is likely to be left in those of the beam.
        patterns.append(
            (0.2, lambda other: other.own_unit / answer.own_unit if other.ask.is_elastic else None)
        )

    def values(factor: float, pattern: Callable[[Seen], float | None]) -> list[tuple[float, ...]]:
        shares = (pattern(other) if index >= first else None for index, other in enumerate(seen))
        return [
            () if b is None or s is None else (b * factor * s,) for b, s in zip(base, shares, strict=True)
        ]

    # A student who copied E or I wrongly would have got no slope or deflection right.
    misreads = ask.is_elastic and not any(other.is_right and other.ask.is_elastic for other in seen)
    named = list(_factors(beam, found, misreads, lambda factor: answer.is_near(start * factor)))
    may_be_followed = (ask.is_elastic or not is_wild) and any(not o.is_right for o in seen[first + 1 :])
    for share, pattern in patterns:
        for name, prior, factor, words in named:
            # Statics has few factors to lose.
            prior /= 4 if name == WRONG_FACTOR and not ask.is_elastic else 1
            yield Theory(name, share * prior, values(factor, pattern), partial(Telling, words), strict=True)
        # A wrong or a missing EI may put an answer very far out, and it still shows the work.
        if may_be_followed:
            doubts = [abs(other.value / answer.value) * answer.doubt for other in seen]
            yield Theory("", share * 0.1, values(found, pattern), None, doubts, strict=True)
    if start < 0 and answer.is_near(-start):
        words = _("It looks as if sizes were given without their signs.")
        sizes = [() if b is None else (abs(b),) for b in base]
        yield Theory(SIZES_ONLY, 0.004, sizes, partial(Telling, words), strict=True)


def _factors(
    beam: Beam, found: float, misreads: bool, fits: Callable[[float], bool]
) -> Iterator[tuple[str, float, float, Words]]:
    """Yield the name, the likelihood, the factor and the words of each slip whose factor `fits`.

    A miscopied E or I is tried only with `misreads`.
    """
    if fits(-1.0):
        yield SIGN_CONVENTION, 0.1, -1.0, _("It looks as if the other direction was taken as positive.")
    power = leading_power(from_float(abs(found) * 2))
    if power and fits(raised(10.0, power)):
        words = _("The digits are right, but they are out by a factor of {factor}: check the powers of ten.")
        yield (
            WRONG_UNIT if power in _PREFIXES else POWER_OF_TEN,
            0.05,
            raised(10.0, power),
            words(factor=f"{10 ** abs(power):,}"),
        )
    for size in (size for feet in _FEET for size in (feet, 1 / feet) if not beam.units.is_si and fits(size)):
        yield WRONG_UNIT, 0.02, size, _("It looks as if feet and inches were mixed.")
    for size, prior in _SIMPLE.items():
        for factor in (size, 1 / size):
            if abs(found / factor - 1) < 0.02 and fits(factor):
                yield WRONG_FACTOR, prior, factor, OUT_BY_A_FACTOR(times=times(factor))
    printed = beam.stiffness_givens if misreads and not beam.sections else ()
    for name, given in ((name, each.amount) for name, each in printed if isinstance(each.amount, Q)):
        digits = number(given) / raised(1000.0, max(leading_power(given) - 1, 0) // 3 * (given >= 10**5))
        for other in (*swapped_digits(digits), *(_STEEL if name == "E" else ())):
            if abs(found * other / digits - 1) < 0.02 and fits(digits / other):
                words = _("It looks as if {name} was copied as {wrong} for {right}.", name=name)
                yield GIVEN_MISREAD, 0.02, digits / other, words(wrong=f"{other:.6g}", right=f"{digits:.6g}")


@answer_slip
def other_span(evidence: Evidence) -> Iterator[Theory]:
    """One printed length is taken for another in every formula, so that the whole beam grows or shrinks."""
    seen, first, scene = evidence.seen, evidence.first, evidence.formulas
    if scene is None:
        return
    working, span = scene.working, max(scene.lengths)

    def scaled(answer: Seen, place: int | None, ratio: float) -> tuple[float, ...]:
        if place is None or not all(each.tabled for each in working.sums[place].terms):
            return ()
        terms = working.sums[place].terms
        return (
            sum(
                t.factor * working.values[t.source] * raised(ratio, t.lengths[0][1] if t.lengths else 0)
                for t in terms
            ),
        )

    for length in (length for length in scene.lengths if length != span):
        values = [scaled(*pair, length / span) for pair in zip(seen, working.answers, strict=True)]
        if values[first] and seen[first].is_near(values[first][0]):
            words = _("It looks as if {wrong} was taken for the whole length, {right}.")
            said = words(wrong=stretch_name(scene, length), right=stretch_name(scene, span))
            yield Theory(WRONG_LENGTH, 0.02 / len(scene.lengths), values, partial(Telling, said))
