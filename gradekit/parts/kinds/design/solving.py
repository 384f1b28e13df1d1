"""The one value of a symbol that meets a design's conditions, as a number or as a formula in the others."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple, cast

from gradekit.beams.model import Beam
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.beams.solver.gaps import gaps_hold
from gradekit.beams.symbolic.sample_sizes import trial_sizes
from gradekit.errors import GradekitError, NoSolution, UnfairDraw, Unsolvable
from gradekit.parts.kinds.design.conditions import DesignCondition
from gradekit.parts.kinds.design.roots import Root, roots_of, value_with
from gradekit.parts.kinds.value.answers import written
from gradekit.typed.arithmetic import expression_value
from gradekit.values.algebra import sympy_symbol
from gradekit.values.exact import Exact, substitute, symbols_in, to_sympy
from gradekit.values.expressions import parse
from gradekit.values.rational import ONE, PI, PI_NAME, ZERO, Q, decimal, round_to_figures

_TRIALS = 5
_SAME, _NUDGE = Q(1, 10**9), Q(1, 10**6)


@dataclass(frozen=True)
class DesignProblem:
    """What is to be found on a beam. `within` is the author's range, if there is one."""

    beam: Beam
    name: str
    conditions: tuple[DesignCondition, ...]
    within: tuple[Exact, Exact] | None


class DesignSolution(NamedTuple):
    """A number or a `formula`, at which the condition that `governs` is just met.

    `safe_side` is 1 if larger values meet the conditions too, -1 if smaller ones do, and 0 for an equality.
    `alone` is what each condition would need by itself. `has_rivals` says that the range rules out others.
    """

    root: Root
    governs: int
    safe_side: int
    alone: tuple[Q | None, ...]
    has_rivals: bool
    formula: str = ""


def solve(analysis: Analysis, search: DesignProblem) -> DesignSolution:
    beam = search.beam
    values = [*(c.bound for c in search.conditions), *(search.within or ()), beam.ei]
    names = sorted(beam.symbols.union(*map(symbols_in, values)) - {search.name, PI_NAME})
    # An EI that is left out is seldom more than a divisor.
    count = 1 if not names else 2 if names == ["EI"] else _TRIALS
    trials = [beam.in_order(sizes) for sizes in trial_sizes(names, 4 * _TRIALS)[::4][:count]]
    trials = [{name: sizes[name] for name in names} | {PI_NAME: PI} for sizes in trials]
    found = [_solved(analysis, search, sizes) for sizes in trials]
    first, roots = found[0], [solution.root.value for solution in found]
    if all(abs(root - roots[0]) <= _SAME * root for root in roots):
        return first
    if len({solution.governs for solution in found}) > 1:
        raise Unsolvable("which limit governs depends on the sizes of the symbols. Give them as numbers.")
    for formula in (*_formulas(search, first), _product_of_powers(analysis, search, trials[0], roots[0])):
        if all(_gives(formula, sizes, root) for sizes, root in zip(trials, roots, strict=True)):
            return first._replace(formula=formula, alone=(None,) * len(first.alone))
    raise Unsolvable(
        f"{search.name} has no formula that a student could type. Give the other symbols as numbers."
    )


def _solved(analysis: Analysis, search: DesignProblem, others: Mapping[str, Q]) -> DesignSolution:
    name, conditions = search.name, search.conditions
    each = [roots_of(analysis, c, name, others, *_in_order(search, others)) for c in conditions]

    def meets(index: int, value: Q) -> bool:
        condition, sizes = conditions[index], {**others, name: value}
        return abs(value_with(analysis, condition.ask, sizes)) <= substitute(condition.bound, sizes) * (
            1 + _SAME
        )

    found: dict[Q, tuple[int, Root]] = {}
    for index, roots in enumerate(each):
        for root in roots:
            is_new = all(abs(root.value - other) > _SAME * other for other in found)
            others_hold = all(meets(other, root.value) for other in range(len(conditions)) if other != index)
            if is_new and others_hold and _is_a_beam(search.beam, {**others, name: root.value}):
                found[root.value] = index, root
    low, high = (cast(Q, substitute(x, others)) for x in search.within or (ZERO, max(found, default=ZERO)))
    inside = sorted(value for value in found if low <= value <= high)
    where = " in its range" if search.within else ""
    if not inside:
        raise NoSolution(f"no value of {name}{where} meets the condition.")
    if len(inside) > 1:
        raise UnfairDraw(f'more than one value of {name}{where} meets the condition. Narrow it with "range".')
    index, root = found[inside[0]]
    safe_side = 0 if not conditions[0].is_limit else 1 if meets(index, root.value * (1 + _NUDGE)) else -1
    alone = tuple(roots[0].value if len(roots) == 1 else None for roots in each)
    return DesignSolution(root, index, safe_side, alone, len(found) > 1)


def _in_order(search: DesignProblem, others: Mapping[str, Q]) -> tuple[Q, Q | None]:
    """The values between which the unknown keeps the beam's inequalities."""
    lows, highs = [ZERO], list[Q]()
    for smaller, larger in search.beam.inequalities:
        at_zero, at_one = (
            cast(Q, substitute(larger - smaller, {**others, search.name: x})) for x in (ZERO, ONE)
        )
        if rise := at_one - at_zero:
            (lows if rise > 0 else highs).append(-at_zero / rise)
    return max(lows), min(highs, default=None)


def _is_a_beam(beam: Beam, sizes: Mapping[str, Q]) -> bool:
    """Whether its sections have room inside, and it still rests on its supports as was assumed."""
    if not (beam.sections or beam.gaps):
        return True
    numbers = beam.substitute({name: round_to_figures(size, 12) for name, size in sizes.items()})
    try:
        for stretch in numbers.sections:
            stretch.section.check()
    except GradekitError:
        return False
    return not beam.gaps or gaps_hold(analyse(numbers))


def _formulas(search: DesignProblem, solution: DesignSolution) -> list[str]:
    """The roots that SymPy can write down. One of them may be the answer."""
    import sympy

    formula, condition = solution.root.formula, search.conditions[solution.governs]
    if formula is None:
        return []
    sides = (sympy.numer(sympy.together(to_sympy(formula - sign * condition.bound))) for sign in (1, -1))
    unknown = sympy_symbol(search.name)
    roots = (
        root
        for side in sides
        if side.has(unknown)
        for root in sympy.roots(side, unknown, cubics=False, quartics=False)
    )
    return [
        text
        for root in roots
        if not root.has(sympy.I) and not re.search(r"\d{12}", text := written(sympy.factor(root)))
    ]


def _product_of_powers(analysis: Analysis, search: DesignProblem, sizes: Mapping[str, Q], root: Q) -> str:
    """A guess at a formula such as 0.4142*L, from how the root answers to each symbol."""
    powers = {}
    for name in sizes.keys() - {PI_NAME}:
        moved = _solved(analysis, search, {**sizes, name: sizes[name] * (1 + _NUDGE)}).root.value
        powers[name] = int((moved / root - 1) / _NUDGE + Q(1, 2) + 100) - 100
    factors = "".join(f"*{name}**({power})" for name, power in sorted(powers.items()) if power)
    number = root / expression_value(parse(f"1{factors}"), sizes)
    return f"{decimal(number, 9)}{factors}".replace("**(1)", "")


def _gives(formula: str, sizes: Mapping[str, Q], root: Q) -> bool:
    try:
        return abs(expression_value(parse(formula), sizes) - root) <= 100 * _SAME * root
    except GradekitError:
        return False
