"""Working on the left half of a symmetric beam, where that leaves fewer redundants."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple, cast

from gradekit.beams.loads import Load, heat_between, sorted_loads, spread_between
from gradekit.beams.model import Beam, Support
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.documents.maths.formulas import Number
from gradekit.errors import GradekitError
from gradekit.language.messages import _
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.values.units import FORCE


class Half(NamedTuple):
    """The left half as a `beam` of its own, and the `whole` task with a letter at its middle."""

    beam: Beam
    whole: Task

    def explained(self) -> list[Block]:
        whole, middle = self.whole.beam, self.beam.length
        if middle in whole.hinges:
            held = _(
                "The hinge at {point} passes on no moment, and by symmetry no shear from the other half."
            )
        elif whole.holder("deflection", middle):
            held = _("The tangent at {point} stays level, so the support there acts as a fixed end.")
        else:
            held = _("The tangent at {point} stays level, so the half has a guided end there.")
        shared = [load.value for load in sorted_loads(self.beam.loads).at_points if load.at == middle]
        point = self.whole.letter(middle)
        words = lead(
            _(
                "The beam and its loads are symmetric about {point}, so work on the left half alone. "
                "The number of redundants falls from {whole} to {half}.",
                point=point,
                whole=whole.redundants,
                half=self.beam.redundants,
            ),
            held(point=point),
            _("Each half takes half of the load at {point}.", point=point) if shared else "",
        )
        sizes = [] if whole.symbols else [abs(cast(Q, value)) for value in shared if value]
        halved = [
            Equation((self.whole.amount(2 * size, FORCE) / Number("2"), self.whole.amount(size, FORCE)))
            for size in sizes
        ]
        return [Heading(_("Symmetry")), words, *halved]

    def source(self, ask: Ask) -> Ask:
        """Return the question on the half that answers this one."""
        middle = self.beam.length
        if ask.at == middle:
            end = self.beam.support_at(middle)
            if ask.quantity == "moment" and end and end.gives_moment:
                return Ask("reaction_moment", middle)
            jumps = ask.quantity == "shear" or (ask.diagram == "slope" and middle in self.whole.beam.hinges)
            return replace(ask, side="left" if jumps else None)
        if all(x <= middle for x in ask.points):
            return ask
        if ask.between and ask.between[0] < middle:
            return replace(ask, between=(ask.between[0], middle))
        return ask.mirrored(self.whole.beam.length)

    def answers_itself(self, ask: Ask) -> bool:
        """Whether the value on the half is the whole beam's, under the same name."""
        return self.source(ask) == ask and not (ask.is_reaction and ask.at == self.beam.length)

    def carried_over(self, ask: Ask, found: Mapping[Ask, Any]) -> tuple[list[Block], Any]:
        """Say how a value follows from its source, and return it."""
        task, middle, source = self.whole, self.beam.length, self.source(ask)
        value = found[source]
        if ask.is_reaction and ask.at == middle:
            sides = (
                task.name(ask, 2 * value),
                put_in(Number("2"), show(value)),
                task.amount(2 * value, ask.dimension),
            )
            return [Equation(sides, _("Both halves rest on {point}:", point=task.letter(middle)))], 2 * value
        # Seen from behind, what turns or shears does so the other way.
        is_odd = ask.diagram == "slope" or (ask.diagram == "moment") == ask.is_reaction
        is_odd = is_odd and ask.diagram != "deflection" and not (ask.at == middle and ask.side == "left")
        name = _("{name} of the left half", name=replace(task, beam=self.beam, questions=()).name(source))
        words = (
            _("By symmetry, {name} is the opposite of {image}.")
            if is_odd
            else _("By symmetry, {name} equals {image}.")
        )
        return [lead(words(name=task.name(ask), image=name))], -value if is_odd else value


def half_of(task: Task) -> Half | None:
    """Return the half, if it has fewer redundants and can answer every question.

    A question that names its redundant is worked as it says, on the whole beam.
    """
    beam, middle = task.beam, task.beam.length / 2
    if not beam.redundants or task.named or beam.gaps or not task.questions:
        return None
    try:
        support = beam.support_at(middle)
        # No kind of support is both a spring and guided, as the half's end would have to be.
        if not task.bends_symmetrically or (support and support.has_spring):
            return None
        if not all(_suits(q.ask, beam) for q in task.questions):
            return None
        asked = replace(beam, named_points=tuple(task.letters.items()))
        images = [beam.length - x for x in task.letters if x > middle]
        beam = replace(beam, named_points=tuple(asked.letters(middle, *images).items()))
    except GradekitError:  # In symbols, a point may lie on either side of the middle.
        return None
    half = _left_half(beam, middle)
    return Half(half, replace(task, beam=beam)) if half.redundants < beam.redundants else None


def _suits(ask: Ask, beam: Beam) -> bool:
    middle = beam.length / 2
    if not ask.between:
        return not (ask.is_reaction and ask.diagram == "moment" and ask.at == middle)
    start, end = ask.between
    return end <= middle or start + end == beam.length or (middle <= start and not ask.wants_place)


def _left_half(beam: Beam, middle: Exact) -> Beam:
    at_points, spread = sorted_loads(beam.loads)
    loads: list[Load] = [load for load in at_points if load.at < middle]
    loads += [
        replace(load, value=load.value / 2) for load in at_points if load.at == middle and not load.is_couple
    ]
    loads += [replace(load, part_of=None) for load in spread_between(spread, beam.key_points[0], middle)]
    return replace(
        beam,
        length=middle,
        supports=(*(s for s in beam.supports if s.at < middle), *_end_supports(beam, middle)),
        loads=tuple(loads),
        hinges=tuple(x for x in beam.hinges if x < middle),
        segments=tuple(replace(s, end=min(s.end, middle)) for s in beam.segments if s.start < middle),
        sections=tuple(replace(s, end=min(s.end, middle)) for s in beam.sections if s.start < middle),
        named_points=tuple((x, letter) for x, letter in beam.named_points if x <= middle),
        temperatures=tuple(heat_between(beam.temperatures, beam.key_points[0], middle)),
    )


def _end_supports(beam: Beam, middle: Exact) -> list[Support]:
    """Return what holds the half at the middle: any support that is there, and the other half."""
    support = beam.holder("deflection", middle)
    if middle in beam.hinges:
        return [support] if support else []
    return [replace(support, kind="fixed") if support else Support("guided", middle)]
