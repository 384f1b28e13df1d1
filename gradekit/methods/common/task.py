"""What a method is given, and what it gives back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from gradekit.beams.model import Beam, Side
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.blocks import Block
from gradekit.documents.figures.axis import Axis, point_name
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Formula, Name, Shown, Symbol, with_unit
from gradekit.documents.wording.questions import beside, name_of
from gradekit.language.messages import Message
from gradekit.methods.common.numbers.terms import show
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.lazy import cached_property
from gradekit.values.units import Dimension
from gradekit.working.model import Contact
from gradekit.working.supports import is_symmetric


class Question(NamedTuple):
    """What a solution must find. `unit` is spelled as in the key, and `label` is such as "(a)".

    An "answer" is boxed, a "step" is only stated, and a "silent" one is there for the working that it brings.
    An answer that `is_reversed` is boxed with the other sign.
    """

    ask: Ask
    unit: str = ""
    label: str = ""
    role: Literal["answer", "step", "silent"] = "answer"
    is_reversed: bool = False


class WrittenSolution(NamedTuple):
    """A solution's page and its results.

    `results` has the method's own value for each question, as `beams.quantities.coefficient` gives it. A
    largest deflection in symbols is as `closed_form` gives it. None says that the method has no answer.
    A finished page also has its `check`, and its blocks cut into `turns` by the parts' labels, so that
    the parts' conclusions can go between.
    """

    blocks: Sequence[Block]
    results: Sequence[Any]
    check: Sequence[Block] = ()
    turns: Mapping[str, Sequence[Block]] = {}

    @property
    def page(self) -> list[Block]:
        return [*self.blocks, *self.check]


@dataclass(frozen=True)
class Task:
    """A beam and its questions. `stretches` asks for equations, and `integrates` for those of θ and y.

    `named` has the reactions that the questions take as redundants.
    """

    beam: Beam
    questions: tuple[Question, ...]
    integrates: bool = False
    stretches: tuple[Ask, ...] = ()
    named: tuple[Contact, ...] = ()
    # Whether moment distribution takes a pinned end with its lesser stiffness. A question may say not.
    reduces_pinned_ends: bool = True
    # Whether the sections are worked out somewhere else on the page.
    sections_shown: bool = False
    # Copies made by `replace` share these, so that each beam is laid out once and solved once.
    _axes: dict[tuple[Beam, frozenset[Exact]], Axis] = field(default_factory=dict, compare=False, repr=False)
    _analyses: dict[Beam, Analysis] = field(default_factory=dict, compare=False, repr=False)

    @cached_property
    def axis(self) -> Axis:
        asked = [x for question in self.questions for x in question.ask.points]
        if (found := self._axes.get(key := (self.beam, frozenset(asked)))) is None:
            found = self._axes[key] = Axis(self.beam, asked)
        return found

    @property
    def letters(self) -> dict[Exact, str]:
        """The key points and the asked points, from the left."""
        return self.axis.letters

    @cached_property
    def analysis(self) -> Analysis:
        """The engine's solution: for drawing and for choosing where to look, never for a result."""
        if (found := self._analyses.get(self.beam)) is None:
            found = self._analyses[self.beam] = analyse(self.beam)
        return found

    @cached_property
    def bends_symmetrically(self) -> bool:
        """Whether the bent beam is symmetric. A symmetric one that is free to tilt is not."""
        return not self.analysis.neutral and is_symmetric(self.beam)

    @cached_property
    def x(self) -> Symbol:
        """The variable along the beam. It is x unless the beam has a symbol of that name."""
        taken = self.beam.symbols.union(*map(symbols_in, self.letters))
        return Symbol(next(name for name in ("x", "z", "s", "u", "t", "xi") if name not in taken))

    def letter(self, at: Exact) -> Formula:
        return point_name(self.letters[at])

    def stretch(self, start: Exact, end: Exact) -> Formula:
        """Name a stretch by its ends, as in AB."""
        return Shown((self.letter(start), self.letter(end)))

    def where(self, at: Exact, side: Side | None = None) -> Message:
        """Name a place, as in "just left of B"."""
        return beside(self.letters[at], side)

    def title(self, ask: Ask) -> Message:
        """Head the working of a value at a point, as in "Slope at B"."""
        assert ask.at is not None
        return ask.row.alone(where=self.where(ask.at, ask.side))

    def name(self, ask: Ask, value: Exact | None = None) -> Name:
        """Name what is asked, as in θ_B. If a movement's `value` is EI times it, see `over_ei`."""
        support = None if ask.at is None else self.beam.support_at(ask.at)
        if (
            ask.diagram == "moment"
            and not (ask.side or ask.is_reaction or ask.topic)
            and support
            and support.gives_moment
        ):
            # M_A is already the reaction moment, whose sign may be the opposite.
            ask = replace(ask, side="left" if ask.at == self.beam.length else "right")
        return name_of(ask, self.letters, value)

    def amount(self, value: Exact, dimension: Dimension) -> Formula:
        """Write a working number with its unit."""
        return with_unit(show(value), unit_on(self.beam, dimension) if value else "")
