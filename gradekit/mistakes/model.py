"""What a wrong method is, and the solved beam that it starts from."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any, Literal, NamedTuple, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import Peak
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.quantities import coefficient, curve_of, searched_peaks
from gradekit.beams.quantity_table import Topic
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.beams.solver.real import real_loading, real_structure
from gradekit.beams.solver.statics import Equilibrium, Loading
from gradekit.errors import GradekitError
from gradekit.language.messages import Message
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ZERO, Q
from gradekit.working.model import Step, ordinate_at
from gradekit.working.statics.free_bodies import FreeBody, unloaded_beam

# The names that more than one module gives.
TERM_LEFT_OUT, TERMS_SIGN = "term left out", "term's sign"
WRONG_LENGTH, WRONG_POWER, WRONG_FACTOR = "wrong length", "wrong power", "wrong factor"
WRONG_END, AT_THE_MIDDLE, MISPLACED = (
    "centroid from the wrong end",
    "centroid at the middle",
    "centroid misplaced",
)
GIVEN_MISREAD, OTHER_POINT = "given misread", "value at another point"
X_FROM_THE_OTHER_END, HALF_LEFT_OUT = "x from the other end", "triangle's half left out"

Answers = Callable[[Ask], Iterable[Q]]


class WrongMethod(NamedTuple):
    """A slip. `answers` gives the coefficients that it leads to: none where it does not apply.

    It is for questions worked by "steps", for largest values that are read off "diagrams", or "both".
    `weight` is its share of all slips. One that belongs to a `method` of working is made only in that. It
    `implies` the slips that say the same less plainly.
    """

    name: str
    explanation: Message
    answers: Answers
    scope: Literal["steps", "diagrams", "both"] = "steps"
    weight: float = 0.03
    method: str = ""
    implies: tuple[str, ...] = ()


Slip = Callable[["SolvedBeam"], Iterable[WrongMethod]]
SLIP_RANKS: dict[Slip, int] = {}
# It is given the letters of the figure's points too.
RareSlip = Callable[["SolvedBeam", Mapping[Exact, str]], Iterable[WrongMethod]]
# Each with the only way of working in which it is looked for, if there is one.
RARE_SLIPS: dict[RareSlip, str] = {}


class WrongAnswer(NamedTuple):
    """What a wrong method gives, in the terms of `beams.quantities.coefficient`."""

    name: str
    explanation: Message
    coefficient: Q


class WrongDiagram(NamedTuple):
    name: str
    explanation: Message
    curve: Curve


# An answer that is slow to work out is given as a method, which is then run only if it is wanted.
TopicSlip = Callable[["SolvedBeam", Ask], Iterable[WrongAnswer | WrongMethod]]
TOPIC_SLIPS: dict[Topic, list[TopicSlip]] = {}


def slip(rank: int) -> Callable[[Slip], Slip]:
    """Put a function in the catalogue. Where two slips give the same answer, the lower rank is named."""

    def register(function: Slip) -> Slip:
        SLIP_RANKS[function] = rank
        return function

    return register


def topic_slip(topic: Topic) -> Callable[[TopicSlip], TopicSlip]:
    """Put in the catalogue a function that yields wrong answers to a question with this `topic`."""

    def register(function: TopicSlip) -> TopicSlip:
        TOPIC_SLIPS.setdefault(topic, []).append(function)
        return function

    return register


def rare_slip(function: RareSlip) -> RareSlip:
    """Put a function in the catalogue for marking alone. Draws do not avoid it, and no choice offers it."""
    RARE_SLIPS[function] = ""
    return function


def slip_at_joints(function: RareSlip) -> RareSlip:
    """As `rare_slip`, but only where students were told to use one of the methods for continuous beams."""
    RARE_SLIPS[function] = "joints"
    return function


class SolvedBeam:
    """A solved beam in numbers. Its largest deflection is found in floats, which is quick."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.beam = analysis.beam
        self._peaks: dict[object, Peak] = {}
        self._values: dict[Ask, Q] = {}

    def value(self, ask: Ask) -> Q:
        if (known := self._values.get(ask)) is None:
            known = self._values[ask] = self._value(ask)
        return known

    def _value(self, ask: Ask) -> Q:
        if ask.topic:
            return cast(Q, coefficient(self.analysis, ask))
        if ask.at is None:
            return self.place(ask) if ask.wants_place else Q(self._peak(ask).value)
        if ask.is_derived:
            return cast(Q, coefficient(self.analysis, ask))
        if not ask.is_elastic:
            return static_value(self.analysis.real, ask)
        return self.at(ask.diagram, self.place(ask), ask.side)

    def at(self, diagram: Diagram, x: Q, side: Side | None = None) -> Q:
        return cast(Q, curve_of(self.analysis, diagram).at(x, side or "right"))

    def place(self, ask: Ask) -> Q:
        """The point that a question names, or else where the deflection is largest."""
        if ask.at is not None:
            return cast(Q, ask.at)
        at = self._peak(ask).at
        points = cast(tuple[Q, ...], (*self.beam.key_points, *ask.points))
        return next((x for x in points if abs(float(x) - at) <= 1e-9 * at), Q(at))

    @cached_property
    def reactions(self) -> FreeBody:
        """The beam with nothing on it but an unknown error in each reaction."""
        return unloaded_beam(real_structure(self.beam))

    @cached_property
    def on_real_supports(self) -> Equilibrium:
        """The conjugate load, as the supports of a determinate real beam would carry it."""
        return balanced(self.beam, Loading(self.analysis.conjugate.load.distributed, {}, {}, {}, {}))

    def step(self, ask: Ask, from_left: bool) -> Step:
        """The step that brings those errors into a reaction, or into a shear or moment from one side."""
        at = self.place(ask)
        if not ask.is_reaction:
            return self.reactions.cut(ordinate_at(ask.diagram, at, ask.side, self.beam.length), from_left)
        is_couple = ask.diagram == "moment"
        own = [a for a in self.reactions.points if (a.at, a.is_couple) == (at, is_couple)]
        return Step(own, at if is_couple else None)

    @cached_property
    def bodies(self) -> list[tuple[Q, Q]]:
        """The stretches between hinges."""
        return list(pairwise(cast(tuple[Q, ...], (ZERO, *self.beam.hinges, self.beam.length))))

    def body_of(self, ask: Ask) -> int:
        """A hinge with no side named belongs to the body that is better held."""
        x = self.place(ask)
        body = sum(hinge < x for hinge in self.beam.hinges)
        if x not in self.beam.hinges:
            return body
        return body + (ask.side == "right" if ask.side else self.restraints(body + 1) > self.restraints(body))

    def restraints(self, body: int) -> int:
        """How many reactions act on the body. With two it stands by itself."""
        low, high = self.bodies[body]
        return sum(s.gives_force + s.gives_moment for s in self.beam.supports if low <= s.at <= high)

    def supports_on(self, body: int) -> list[Q]:
        """Where the body is held against deflection."""
        low, high = self.bodies[body]
        return [cast(Q, s.at) for s in self.beam.supports if s.gives_force and low <= s.at <= high]

    def _peak(self, ask: Ask) -> Peak:
        if (key := (ask.diagram, ask.between)) not in self._peaks:
            found = searched_peaks(self.analysis, ask)
            top = max(abs(peak.value) for peak in found)
            self._peaks[key] = next(peak for peak in found if abs(peak.value) >= top * (1 - 1e-13))
        return self._peaks[key]


class WrongBeam:
    """A slip in reading the problem: the right working on a beam with `changes`, as far as it is asked."""

    def __init__(self, beam: Beam, **changes: Any) -> None:
        self._given, self._changes = beam, changes

    def __call__(self, ask: Ask) -> list[Q]:
        by_statics = ask.at is not None and not ask.topic and not ask.is_elastic and self.beam.redundants == 0
        if by_statics and not self.beam.neutral_equilibrium:
            return [static_value(self._real, ask)]
        try:
            return [self.solved.value(ask)] if self.solved else []
        except GradekitError:  # The wrong beam lacks what is asked for, such as a section.
            return []

    @cached_property
    def beam(self) -> Beam:
        return replace(self._given, **self._changes)

    @cached_property
    def _real(self) -> Equilibrium:
        return balanced(self.beam, real_loading(self.beam))

    @cached_property
    def solved(self) -> SolvedBeam | None:
        try:
            return SolvedBeam(analyse(self.beam))
        except GradekitError:  # A mechanism whose loads no longer balance.
            return None


def balanced(beam: Beam, loading: Loading) -> Equilibrium:
    """A loading on the supports of a determinate beam."""
    structure = real_structure(beam)
    return structure.equilibrium(loading, structure.reactions(loading).particular or ())


def static_value(real: Equilibrium, ask: Ask) -> Q:
    """A reaction, a shear or a moment."""
    x = cast(Q, ask.at)
    if not ask.is_reaction:
        return cast(Q, (real.shear if ask.diagram == "shear" else real.moment).at(x, ask.side or "right"))
    return cast(Q, (real.reactions if ask.diagram == "shear" else real.reaction_moments).get(x, ZERO))
