"""The catalogue of slips, which is every module in `slips`, and its wrong methods tried on a beam."""

import pkgutil
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from gradekit.beams.quantities import solved_basis
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.mistakes import slips
from gradekit.mistakes.model import SLIP_RANKS, TOPIC_SLIPS, SolvedBeam, WrongAnswer, WrongBeam, WrongMethod
from gradekit.values.rational import ZERO, Q

for _module in pkgutil.iter_modules(slips.__path__):
    import_module(f"{slips.__name__}.{_module.name}")
# A largest deflection is found in floats, so only a greater difference than this is a real one.
_SAME = Q(1, 10**5)


class WrongMethods:
    """The wrong methods that apply to one beam in numbers. What they share between questions is kept."""

    def __init__(self, right: SolvedBeam) -> None:
        self._right = right
        self.every = [
            method for slip in sorted(SLIP_RANKS, key=SLIP_RANKS.__getitem__) for method in slip(right)
        ]
        self._by_steps = [method for method in self.every if method.scope != "diagrams"]

    def for_question(self, ask: Ask) -> list[WrongMethod]:
        if ask.has_steps:
            return self._by_steps
        if ask.topic:
            found = (wrong for slip in TOPIC_SLIPS[ask.topic] for wrong in slip(self._right, ask))
            own = list(map(_as_method, found))
            # Placing a moving load again on every misread beam would be slow.
            is_quick = ask.row.topic and ask.row.found != "property"
            return own + [m for m in self.every if is_quick and isinstance(m.answers, WrongBeam)]
        if not ask.is_derived:
            return [m for m in self.every if m.scope != "steps" or isinstance(m.answers, WrongBeam)]
        other, terms = solved_basis(self._right.analysis, ask)
        methods = WrongMethods(SolvedBeam(other)) if other else self
        return [method._replace(answers=partial(_summed, method, terms)) for method in methods._by_steps]

    def answers(self, ask: Ask) -> list[WrongAnswer]:
        right = self._right.value(ask)
        same = 0 if ask.at is not None else _SAME * abs(right)
        return [
            WrongAnswer(method.name, method.explanation, value)
            for method in self.for_question(ask)
            for value in dict.fromkeys(method.answers(ask))
            if abs(value - right) > same
        ]


def _as_method(wrong: WrongAnswer | WrongMethod) -> WrongMethod:
    if isinstance(wrong, WrongMethod):
        return wrong
    return WrongMethod(wrong.name, wrong.explanation, lambda ask: [wrong.coefficient])


def _summed(method: WrongMethod, terms: Sequence[tuple[int, Ask]], _ask: Ask) -> list[Q]:
    """A derived quantity, from what the method gives for each of its terms."""
    each = ([sign * value for value in method.answers(term)] for sign, term in terms)
    return [sum(values, ZERO) for values in zip(*each, strict=False)]


def wrong_answers(analysis: Analysis, asks: Sequence[Ask]) -> list[list[WrongAnswer]]:
    """For each question on a beam in numbers, what each wrong method that applies gives."""
    return list(map(WrongMethods(SolvedBeam(analysis)).answers, asks))
