"""Slips that can be made in any term of any sum."""

from collections.abc import Iterator
from functools import lru_cache

from gradekit.beams.loads import ConcentratedLoad, Couple, DistributedLoad, Resultant
from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Change, stretch_name, term_slip
from gradekit.mistakes.model import (
    TERM_LEFT_OUT,
    TERMS_SIGN,
    WRONG_FACTOR,
    WRONG_LENGTH,
    WRONG_POWER,
)
from gradekit.mistakes.scenes import TABLE_NUMBERS, Scene
from gradekit.mistakes.slips.triangles import is_triangular_load
from gradekit.mistakes.telling import fraction
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement
from gradekit.working.brackets import Constant
from gradekit.working.linking.areas import Height
from gradekit.working.linking.energy import OverStretch
from gradekit.working.linking.statics import is_static
from gradekit.working.linking.tables import FromCase
from gradekit.working.model import Contact
from gradekit.working.sums import Lengths, Sum, Term, raised, term
from gradekit.working.tables.cases import Case
from gradekit.working.tables.members import PieceMovement

FACTOR_WORDS = _("In {sum}, the term from {source} is {times} what it should be: check its factor.")
_FACTORS = ((2.0, 0.35), (0.5, 0.35), (3.0, 0.04), (1 / 3, 0.03), (1.5, 0.03), (2 / 3, 0.03))
_OF_AN_AREA, _OF_A_NUMBER = (
    [Change(share * weight, factor) for factor, weight in _FACTORS] for share in (0.05, 0.2)
)


@term_slip(TERMS_SIGN, _("In {sum}, it looks as if the term from {source} has the wrong sign."), multiple=-1)
def wrong_sign(scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    """It is likeliest where the terms really differ in sign, or where the term is a couple or a turn."""
    values, source = scene.working.values, scene.working.sums[each.source].name
    if _stands_apart(scene, line):
        signs = {other.factor * values[other.source] > 0 for other in line.terms}
        is_turn = isinstance(source, Couple | Constant) or (
            isinstance(source, Contact) and source.kind != "force"
        )
        yield Change(0.3 if is_turn else 0.2 if len(signs) > 1 else 0.06, -1.0)


@term_slip(
    TERM_LEFT_OUT,
    _("In {sum}, it looks as if the term from {source} was left out."),
    is_habit=True,
    multiple=0,
)
def left_out(scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    """It is likeliest for what is not on the figure: a rigid movement, a constant or a cancelling load."""
    source = scene.working.sums[each.source].name
    is_unseen = isinstance(source, Movement | PieceMovement | Constant) or getattr(
        line.name, "cancels", False
    )
    is_turn = isinstance(source, FromCase) and bool(each.lengths)
    if line.terms[1:] or line.others or (_stands_apart(scene, line) and not is_static(line.name)):
        yield Change(0.45 if is_unseen or is_turn else 0.14, 0.0)


def _stands_apart(scene: Scene, line: Sum) -> bool:
    """Whether a sum's terms can be lost or turned by themselves, and not only where the sum is used."""
    name = line.name
    if isinstance(name, Case):
        return name.cancels or (not isinstance(name.source, DistributedLoad) and not _is_given(scene, line))
    return bool(line.terms[1:]) or not isinstance(name, Area | Height | Resultant | FromCase | OverStretch)


def _is_given(scene: Scene, line: Sum) -> bool:
    return all(
        isinstance(scene.working.sums[t.source].name, ConcentratedLoad) and not t.lever for t in line.terms
    )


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
def other_length(scene: Scene, _line: Sum, each: Term) -> list[Change]:
    return _other_lengths(tuple(scene.lengths), each.lengths)


@lru_cache(maxsize=1024)
def _other_lengths(printed: tuple[float, ...], lengths: Lengths) -> list[Change]:
    """Many terms have the same lengths, in one working and in the next."""
    changes = []
    for length, power in lengths:
        # A centroid's distance is seldom taken for a printed length.
        weight = (0.18 if round(length, 9) in printed else 0.01) / len(lengths) / max(len(printed) - 1, 1)
        own = raised(length, power)
        changes += [Change(weight, raised(other, power) / own, length, other) for other in printed]
    return changes


@term_slip(
    WRONG_POWER,
    _("In {sum}, it looks as if the term from {source} has a wrong power of a length."),
    rewrite=with_length,
)
def other_power(_scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    for length, __ in each.lengths:
        yield Change(0.035 / len(each.lengths), 1 / length)
        yield Change(0.003 / len(each.lengths), length)


@term_slip(WRONG_FACTOR, FACTOR_WORDS)
def other_factor(scene: Scene, line: Sum, each: Term) -> list[Change]:
    # An area that was right for a slope may be worked out afresh for a deflection.
    if each.spread:
        return _OF_AN_AREA
    # A triangle that is doubled has a slip of its own.
    if is_triangular_load(line):
        return [change for change in _OF_A_NUMBER if change.multiple != 2]
    is_integral = isinstance(scene.working.sums[each.source].name, OverStretch)
    return _OF_A_NUMBER if abs(each.number) != 1 or is_integral else []


@term_slip(
    WRONG_FACTOR,
    _("In {sum}, the term from {source} is what {new} in place of {old} gives: check its factor."),
    lambda __, size: fraction(size),
)
def other_row_of_the_table(_scene: Scene, _line: Sum, each: Term) -> list[Change]:
    return _rows_near(abs(each.number), each.lengths[0][1] if each.lengths else 0) if each.tabled else []


@lru_cache(maxsize=256)
def _rows_near(right: float, power: int) -> list[Change]:
    """Return a change to each number that a student may take for this power, in place of the right one."""
    own = {size: 1 / (rank + 2) for rank, size in enumerate(TABLE_NUMBERS.get(power, ()))}
    beside = [size for other in (power - 1, power + 1) for size in TABLE_NUMBERS.get(other, ())[:4]]
    weights = own | {size: own.get(size, 0.0) + 0.1 for size in beside}
    total = sum(weights.values())
    return [Change(0.65 * (weight / total), size / right, right, size) for size, weight in weights.items()]
