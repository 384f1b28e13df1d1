"""What a problem's answers are marked on: its beam in numbers, and what the earlier answers have shown.

A beam in symbols is sampled at several exact sizes of them.
"""

import random
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, Protocol

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import analyse
from gradekit.language.messages import Message, Words, all_of
from gradekit.mistakes.carrying.model import Earlier, EarlierCurve, Used
from gradekit.mistakes.catalogue import WrongMethods
from gradekit.mistakes.model import SolvedBeam, WrongAnswer, WrongBeam
from gradekit.mistakes.search.explaining import Explanation, Search
from gradekit.mistakes.slips.supports import misread_supports
from gradekit.mistakes.theories import Seen
from gradekit.typed.arithmetic import expression_value, without_cancelling
from gradekit.values.exact import Exact, substitute
from gradekit.values.expressions import parse
from gradekit.values.lazy import cached_property
from gradekit.values.rational import PI, PI_NAME, Q

# Sizes far apart tell L^2 from L^3, and a term in symbols from a plain number beside it.
_SCALES = (Q(1), Q(10), Q(3), Q(1, 100), Q(1, 3), Q(300))
_TRIES = 20
# In symbols, a slip must be found at this many sizes of them.
SEARCHED_SAMPLES = 2
# Where terms nearly cancel, a formula with rounded coefficients would fall outside the tolerance.
_MOST_CANCELLING = 3


@dataclass(frozen=True)
class Sample:
    """A beam in numbers, solved only when needed. `values` gives any symbols that it had."""

    beam: Beam
    values: Mapping[str, Q] = field(default_factory=dict)
    _wrong: dict[Ask, list[WrongAnswer]] = field(default_factory=dict)
    _formulas: dict[str, Q] = field(default_factory=dict)

    def formula(self, text: str) -> Q:
        if text not in self._formulas:
            self._formulas[text] = expression_value(parse(text), self.values)
        return self._formulas[text]

    @cached_property
    def solved(self) -> SolvedBeam:
        return SolvedBeam(analyse(self.beam))

    def in_numbers(self, ask: Ask) -> Ask:
        return ask.with_places(lambda x: substitute(x, self.values)) if self.values else ask

    def wrong_answers(self, ask: Ask) -> list[WrongAnswer]:
        if ask not in self._wrong:
            self._wrong[ask] = self.wrong_methods.answers(self.in_numbers(ask))
        return self._wrong[ask]

    @cached_property
    def wrong_methods(self) -> WrongMethods:
        return WrongMethods(self.solved)

    @cached_property
    def misread_supports(self) -> list[tuple[str, Message, WrongBeam]]:
        return list(misread_supports(self.solved))


class Source(Protocol):
    """An earlier answer that later ones may follow from. Of its error, `leeway` may be rounding."""

    @property
    def id(self) -> str: ...
    @property
    def right(self) -> bool: ...
    @property
    def leeway(self) -> Q: ...
    @property
    def yours(self) -> Message:
        """Such as "your reaction in 1a"."""

    def is_exact(self, sample: int) -> bool: ...
    def on(self, sample: int) -> Earlier | EarlierCurve: ...


def named(used: Used, sources: Sequence[Source]) -> Words:
    """Name the answers that were used, without those that were right unless they are all there is."""
    own = [source for source in sources if source.id in used]
    return all_of(source.yours for source in [source for source in own if not source.right] or own)


class NamedAnswer(NamedTuple):
    """A student's answer to a part that later formulas use, as a `share` of the right one."""

    id: str
    share: Q
    is_right: bool


class Marking:
    """What the parts of one problem share while it is marked.

    `formulas` are the key's answers in symbols, and `method` is any that was set. `earlier` gathers answers
    to carry forward, `named` those that an author's formulas use, and `found` the student's own wrong values
    of the beam's symbols, each with its part.
    """

    def __init__(self, beam: Beam, asks: Sequence[Ask], formulas: tuple[str, ...], method: str) -> None:
        self.beam, self._asks, self._method = beam, asks, method
        self.samples = _in_symbols(beam, formulas) if beam.is_symbolic else (Sample(beam),)
        self.earlier: list[Source] = []
        self.named: dict[str, NamedAnswer] = {}
        self.found: dict[str, tuple[Q, str]] = {}

    @cached_property
    def letters(self) -> Mapping[Exact, str]:
        """The letters on the problem's figure, by their places."""
        return self.beam.letters(*(x for ask in self._asks for x in ask.points))

    def explanations(self, answers: Sequence[Sequence[Seen]]) -> dict[str, Explanation]:
        """Search for the slips behind some answers, each given at the first `SEARCHED_SAMPLES` samples."""
        if all(answer[0].settled for answer in answers):
            return {}
        first, *others = (
            Search(sample.solved, sample.wrong_methods, seen, self._method).explained()
            for sample, seen in zip(self.samples, zip(*answers, strict=True), strict=False)
        )
        # A sample's numbers would mean nothing to a student who worked in symbols.
        return {
            part: own._replace(comparison=None) if others else own
            for part, own in first.items()
            if all(_agree(own, other.get(part)) for other in others)
        }

    def trials(self, name: str) -> tuple[Sample, ...]:
        """The beam with different values of a symbol, which may be an EI that it leaves out."""
        if name in self.samples[0].values:
            return self.samples
        points = (self.beam.in_order({name: Q(size)}) for size in (2, 3))
        return tuple(Sample(self.beam.substitute(point), point) for point in points)


def _agree(first: Explanation, second: Explanation | None) -> bool:
    names = set(first.name.split(" or "))
    return (
        second is not None
        and first.follows == second.follows
        and not names.isdisjoint(second.name.split(" or "))
    )


@lru_cache(maxsize=256)
def _in_symbols(beam: Beam, formulas: tuple[str, ...]) -> tuple[Sample, ...]:
    """Sample a beam in symbols. Any sizes that meet its inequalities keep its points in order."""
    generator = random.Random(0)
    samples = []
    for scale in _SCALES:
        tried = []
        for _ in range(_TRIES):
            names = sorted(beam.symbols | {"E", "I", "EI"})
            point = {name: scale * Q(round(500 * 5 ** generator.random()), 997) for name in names}
            sample = _sample_at(beam, tuple(point.items()))
            tried.append((_cancelling(formulas, sample.values), sample))
            if tried[-1][0] <= _MOST_CANCELLING:
                break
        samples.append(min(tried, key=lambda entry: entry[0])[1])
    return tuple(samples)


@lru_cache(maxsize=4 * len(_SCALES))
def _sample_at(beam: Beam, sizes: tuple[tuple[str, Q], ...]) -> Sample:
    """The parts of a problem share their samples, so that each wrong beam is solved once."""
    point = beam.in_order(dict(sizes)) | {PI_NAME: PI}
    numeric = beam.substitute(point)
    return Sample(numeric, point | _stiffness(beam.symbols, point, numeric))


def _stiffness(symbols: frozenset[str], point: dict[str, Q], beam: Beam) -> dict[str, Q]:
    """Values that make "EI" and "E*I" the same thing, whichever of them the beam itself uses."""
    if {"E", "I"} <= symbols:
        return {} if "EI" in symbols else {"EI": point["E"] * point["I"]}
    rigidity = point["EI"] if "EI" in symbols else beam.rigidity
    assert isinstance(rigidity, Q)
    known, other = ("E", "I") if "E" in symbols else ("I", "E")
    return {"EI": rigidity, other: rigidity / point[known]}


def _cancelling(formulas: tuple[str, ...], values: Mapping[str, Q]) -> Q:
    """How many times larger its terms are than the worst of the formulas."""
    worst = Q(1)
    for formula in map(parse, formulas):
        value = abs(expression_value(formula, values))
        worst = max(
            worst, expression_value(without_cancelling(formula), values) / value if value else Q(10**9)
        )
    return worst
