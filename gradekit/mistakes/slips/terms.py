"""Slips that can be made in any term of any sum."""

from collections.abc import Iterator
from functools import cache

from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Change, stretch_name, term_slip
from gradekit.mistakes.scenes import TABLE_NUMBERS, Scene
from gradekit.mistakes.telling import fraction
from gradekit.steps.linking.integration import InMoment
from gradekit.steps.sums import Sum, Term, raised, term
from gradekit.steps.tables.cases import Case

TERM_LEFT_OUT, TERMS_SIGN = "term left out", "term's sign"
WRONG_LENGTH, WRONG_POWER, WRONG_FACTOR = "wrong length", "wrong power", "wrong factor"
POWER_WORDS = _("In {sum}, it looks as if the term from {source} has a wrong power of a length.")
FACTOR_WORDS = _("In {sum}, the term from {source} is {times} what it should be: check its factor.")
_FACTORS = ((2.0, 0.35), (0.5, 0.35), (3.0, 0.08), (1 / 3, 0.08), (1.5, 0.07), (2 / 3, 0.07))


@term_slip(
    TERMS_SIGN, _("In {sum}, it looks as if the term from {source} has the wrong sign."), keeps_sign=False
)
def wrong_sign(_scene: Scene, _line: Sum, _each: Term) -> Iterator[Change]:
    yield Change(0.2, -1.0)


@term_slip(
    TERM_LEFT_OUT,
    _("In {sum}, it looks as if the term from {source} was left out."),
    is_habit=True,
    keeps_sign=False,
)
def left_out(_scene: Scene, line: Sum, _each: Term) -> Iterator[Change]:
    """To leave out the only term is to leave out the sum, which is tried where that is used."""
    if line.terms[1:] or line.others or isinstance(line.name, InMoment | Case):
        yield Change(0.3, 0.0)


def with_length(old: Term, change: Change) -> Term:
    """Return the term with the one length changed that gives the change's multiple."""
    tried = (
        term(
            old.source, old.number, *old.lengths[:n], (size, exponent), *old.lengths[n + 1 :], share=old.share
        )
        for n, (length, power) in enumerate(old.lengths)
        for size, exponent in ((change.new, power), (length, power - 1), (length, power + 1))
        if size
    )
    return min(tried, key=lambda new: abs(new.factor / old.factor - change.multiple))


@term_slip(
    WRONG_LENGTH,
    _("In {sum}, it looks as if the term from {source} has a wrong length: {new}."),
    stretch_name,
    is_habit=True,
    rewrite=with_length,
)
def other_length(scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    printed = scene.lengths
    for length, power in each.lengths:
        # A centroid's distance is seldom taken for a printed length.
        weight = (
            (0.25 if round(length, 9) in printed else 0.03) / len(each.lengths) / max(len(printed) - 1, 1)
        )
        for other in printed:
            yield Change(weight, raised(other / length, power), length, other)


@term_slip(WRONG_POWER, POWER_WORDS, rewrite=with_length)
def other_power(_scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    for length, __ in each.lengths:
        yield Change(0.06 / len(each.lengths), 1 / length)
        yield Change(0.02 / len(each.lengths), length)


@term_slip(WRONG_FACTOR, FACTOR_WORDS)
def other_factor(_scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    if abs(each.number) != 1:
        yield from (Change(0.1 * weight, factor) for factor, weight in _FACTORS)


@term_slip(
    WRONG_FACTOR,
    _("In {sum}, the term from {source} is what {new} in place of {old} gives: check its factor."),
    lambda __, size: fraction(size),
)
def other_row_of_the_table(_scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    if each.tabled:
        own = abs(each.number)
        for other, weight in _rows_near(each.lengths[0][1] if each.lengths else 0):
            yield Change(0.5 * weight, other / own, own, other)


@cache
def _rows_near(power: int) -> list[tuple[float, float]]:
    """Return the numbers that a student may take for this power, each with how likely it is among them."""
    own = {size: 1 / (rank + 2) for rank, size in enumerate(TABLE_NUMBERS.get(power, ()))}
    beside = [size for other in (power - 1, power + 1) for size in TABLE_NUMBERS.get(other, ())[:4]]
    weights = own | {size: own.get(size, 0.0) + 0.1 for size in beside}
    return [(size, weight / sum(weights.values())) for size, weight in weights.items()]
