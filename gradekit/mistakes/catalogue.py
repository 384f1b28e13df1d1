"""Every wrong method, tried on a beam."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from gradekit.beams.analysis import Analysis
from gradekit.beams.quantities import Ask
from gradekit.mistakes import areas, geometry, loads, stiffness, supports
from gradekit.mistakes.model import Solved, WrongMethod
from gradekit.values.rational import Q

# Where two give the same answer, the earlier one is named.
CATALOGUE: tuple[Callable[[Solved], Iterable[WrongMethod]], ...] = (
    stiffness.not_divided_by_ei,
    supports.other_side,
    geometry.midspan_as_largest,
    geometry.overhang_as_cantilever,
    stiffness.change_of_section,
    supports.reactions_swapped,
    loads.load_left_out,
    loads.couple_reversed,
    loads.triangular_load,
    loads.central_load_formula,
    supports.hinge_ignored,
    supports.supports_not_changed,
    areas.wrong_areas,
    loads.resultant_too_soon,
    geometry.conjugate_reactions_swapped,
    geometry.tangential_deviation,
)

# A largest deflection is found in floats, so only a greater difference than this is a real one.
_SAME = Q(1, 10**5)


class WrongAnswer(NamedTuple):
    """`coefficient` is like the right one from `beams.quantities.coefficient`, and differs from it."""

    name: str
    explanation: str
    coefficient: Q


class WrongMethods:
    """The wrong methods that apply to one beam in numbers. What they share between questions is kept."""

    def __init__(self, right: Solved) -> None:
        self._right = right
        self._methods = [method for methods_for in CATALOGUE for method in methods_for(right)]

    def answers(self, ask: Ask) -> list[WrongAnswer]:
        right = self._right.value(ask)
        same = 0 if ask.at is not None else _SAME * abs(right)
        return [
            WrongAnswer(method.name, method.explanation, value)
            for method in self._methods
            for value in dict.fromkeys(method.answers(ask))
            if abs(value - right) > same
        ]


def wrong_answers(analysis: Analysis, asks: Sequence[Ask]) -> list[list[WrongAnswer]]:
    """For each question on a beam in numbers, what each wrong method that applies gives."""
    return list(map(WrongMethods(Solved(analysis)).answers, asks))
