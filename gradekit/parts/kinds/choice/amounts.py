"""Options that are numbers or formulas: the right value, and what the wrong methods give on this beam."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from operator import mul
from typing import NamedTuple, cast

from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.model import Beam
from gradekit.documents.maths.amounts import as_sympy
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import WrongAnswer
from gradekit.parts.kinds.choice.options import Option, enough
from gradekit.parts.kinds.value.answers import written
from gradekit.parts.kinds.value.numbers import NumberPart
from gradekit.parts.kinds.value.targets import Target
from gradekit.parts.model import marking_of
from gradekit.parts.rules import Rules
from gradekit.values.dice import Dice
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.expressions import parse
from gradekit.values.rational import ONE, ZERO, Q, leading_power, plain, round_to_figures

FIGURES = 4
# Two options differ by at least this factor, and none is so far out that nobody would pick it.
_APART, _FURTHEST = Q(11, 10), 16
# Another row of a table, or a lost half or third, multiplies the answer by one of these or by its inverse.
_FACTORS = [
    Q(*pair)
    for pair in ((5, 4), (4, 3), (3, 2), (8, 5), (2, 1), (5, 2), (3, 1), (4, 1), (5, 1), (6, 1), (8, 1))
]
_LONGEST_FRACTION = 400
_POWERS, _TIMES = r"[A-Za-z]\w*(?:\*\*\d+)?(?:\*[A-Za-z]\w*(?:\*\*\d+)?)*", r"(?<!\*)\*(?!\*)"
# A formula such as -5*L**4*w/(384*EI).
_TERM = re.compile(
    rf"(?P<sign>-?)(?:(?P<top>\d+)\*)?(?P<above>{_POWERS})(?:/\(?(?P<bottom>\d+)?\*?(?P<below>{_POWERS})?\)?)?"
)
A_MULTIPLE = _("This is {factor} times the right value: check the numbers in your formula.")


class _Candidate(NamedTuple):
    """A wrong option, and its value as a multiple of the right one."""

    ratio: Q
    option: Option
    is_named: bool


def amount_options(part: NumberPart, beam: Beam, count: int, dice: Dice) -> list[Option]:
    """The right option first. It is as likely to have one rank as another, and is as round as the rest."""
    right, candidates = _candidates(part, beam)
    figures = _figures(right.content)

    def doubt(candidate: _Candidate) -> int:
        return 2 * abs(_figures(candidate.option.content) - figures) + 3 * (not candidate.is_named)

    ranked = sorted(dice.shuffled(candidates), key=doubt)
    chosen = [_Candidate(ONE, right, True)]

    def take(choices: Sequence[_Candidate], until: int) -> None:
        for candidate in choices:
            if len(chosen) < until and all(
                not 1 / _APART < candidate.ratio / c.ratio < _APART for c in chosen
            ):
                chosen.append(candidate)

    take([candidate for candidate in ranked if candidate.ratio < 1], 1 + dice.below(count))
    take([candidate for candidate in ranked if candidate.ratio > 1], count)
    take(ranked, count)
    return enough([candidate.option for candidate in chosen], count)


@lru_cache(maxsize=64)
def _candidates(part: NumberPart, beam: Beam) -> tuple[Option, list[_Candidate]]:
    """Return the right option, and the slips that may stand beside it.

    Those of the other sign are left out, since one sign among others would point to the answer.
    """
    target = part.target(Rules(), marking_of(beam, [part]))
    if not target.key[0]:
        return Option(ZERO), []
    found = [*(_formulas(target) if part.is_formula else _numbers(target)), *_multiples(part)]
    most = Q(_FURTHEST)
    if target.wants_place:
        most = min(most, cast(Q, target.samples[0].beam.length) * target.scales[0] / target.key[0])
    right = part.exact if part.value is None else round_to_figures(part.value, FIGURES)
    return Option(right), [candidate for candidate in found if Q(1, _FURTHEST) <= candidate.ratio <= most]


def _value(target: Target, wrong: WrongAnswer, index: int) -> Q:
    value = wrong.coefficient * target.scales[index]
    return abs(value) if target.size_only else value


def _numbers(target: Target) -> Iterator[_Candidate]:
    """Yield the slips that give a number. On a beam in symbols, some give a formula instead."""
    found = [target.wrong_options(index) for index in range(len(target.samples[:2]))]
    again = {(wrong.name, _value(target, wrong, len(found) - 1)) for wrong in found[-1]}
    for wrong in found[0]:
        if (wrong.name, value := _value(target, wrong, 0)) in again:
            option = Option(round_to_figures(value, FIGURES), wrong.name, wrong.explanation)
            yield _Candidate(value / target.key[0], option, True)


def _formulas(target: Target) -> Iterator[_Candidate]:
    """Yield the slips that give a formula.

    A slip's formula has the right one's terms with other numbers. Its values at the samples give those.
    """
    import sympy

    terms = sympy.Add.make_args(sympy.expand(as_sympy(parse(target.exact or ""))))
    if len(terms) >= len(target.samples):
        return
    samples, texts = target.samples[: len(terms) + 1], list(map(str, terms))
    sizes = [[sample.formula(text) for text in texts] for sample in samples]
    by_slip: list[dict[tuple[Message, int], WrongAnswer]] = []
    for index in range(len(samples)):
        by_slip.append({})
        for wrong in target.wrong_options(index):
            by_slip[-1][wrong.explanation, sum(why == wrong.explanation for why, __ in by_slip[-1])] = wrong
    for key, wrong in by_slip[0].items():
        if all(key in slips for slips in by_slip):
            values = [_value(target, slips[key], index) for index, slips in enumerate(by_slip)]
            rows: list[list[Exact]] = [[*row, value] for row, value in zip(sizes, values, strict=True)]
            if shares := _simple_shares(rows):
                pairs = zip(shares, terms, strict=True)
                formula = _scaled(texts[0], shares[0]) if not terms[1:] else None
                formula = formula or str(sympy.factor(sum(to_sympy(share) * term for share, term in pairs)))
                yield _Candidate(
                    values[0] / target.key[0], Option(formula, wrong.name, wrong.explanation), True
                )


def _simple_shares(rows: list[list[Exact]]) -> list[Q]:
    """Short fractions that solve all rows but the last, if they fit that too. Peaks come in floats."""
    *solving, (*sizes, value) = cast(list[list[Q]], rows)
    found = solve_linear(cast(list[list[Exact]], solving), len(sizes)).particular or ()
    short = (Fraction(str(share)).limit_denominator(_LONGEST_FRACTION) for share in found)
    shares = [Q(share.numerator, share.denominator) for share in short]
    fitted = sum(map(mul, shares, sizes), ZERO)
    return shares if abs(fitted - value) <= abs(value) / 10**9 else []


def _multiples(part: NumberPart) -> Iterator[_Candidate]:
    """Yield plain multiples, for where the named slips are too few or all lie on one side of the answer."""
    for factor in (*_FACTORS, *(1 / factor for factor in _FACTORS)):
        why = A_MULTIPLE(factor=str(factor))
        content = (
            _scaled(part.exact or "", factor)
            if part.value is None
            else round_to_figures(part.value * factor, FIGURES)
        )
        yield _Candidate(factor, Option(content, "wrong factor", why), False)


def _scaled(formula: str, factor: Q) -> str:
    """Write a multiple of a key's formula as SymPy would. Most are one term, which needs no SymPy."""
    if not (found := _TERM.fullmatch(formula)) or not factor:
        multiple = to_sympy(factor) * as_sympy(parse(formula))
        return written(multiple.factor() if multiple.is_Add else multiple)
    sign, top, above, bottom, below = found.group("sign", "top", "above", "bottom", "below")
    number = factor * Q(int(top or 1), int(bottom or 1)) * (-1 if sign else 1)
    over = [str(abs(number.numerator))] * (abs(number.numerator) != 1) + [above]
    under = [str(number.denominator)] * (number.denominator != 1) + (re.split(_TIMES, below) if below else [])
    divisor = f"/({'*'.join(under)})" if under[1:] else "".join(f"/{each}" for each in under)
    return f"{'-' * (number < 0)}{'*'.join(over)}{divisor}"


def _figures(content: Q | str) -> int:
    if isinstance(content, str):
        return sum(map(str.isdigit, content))
    return len(plain(abs(content) / Q(10) ** leading_power(content)).replace(".", ""))
