"""The figure that stands beside an equation of statics: a free body, with all that acts on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial, reduce
from typing import Literal, NamedTuple, cast

from gradekit.beams.loads import Action, DistributedLoad, Load, Resultant, spread_between
from gradekit.beams.questions import Ask
from gradekit.documents.drawing import BLACK, Canvas, Drawing, Spot, label_width
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.free_bodies import Callout, Force, draw_arms, draw_couple, draw_forces
from gradekit.documents.figures.loads import draw_loads
from gradekit.documents.figures.supports import HALF_DEPTH, draw_bar, draw_hinge
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Formula, with_unit
from gradekit.documents.text import Text, as_notation
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _
from gradekit.methods.common.areas.bands import DrawnArea, across, draw_areas, drawn_areas
from gradekit.methods.common.numbers.late_figures import LateFigure
from gradekit.methods.common.numbers.terms import FIGURES, put_in, show
from gradekit.methods.common.statics.sums import arm_working, factors
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import alike
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import Q, round_to_figures
from gradekit.values.units import FORCE, LENGTH, MOMENT
from gradekit.working.areas.shapes import Area
from gradekit.working.model import Contact, Step

_NARROWEST, _WIDEST, _ZOOM = 150.0, 280.0, 1.35
_AREAS_HEIGHT, _BY_PARTS_HEIGHT = 30.0, 44.0
_BESIDE_CUT = 4.0
_FREE_BODY = _("The free body of {stretch}.")
# In points. A longer value is left to the line that found it.
_LONGEST_VALUE = 105.0


class Arrow(NamedTuple):
    """A force or a couple, which acts upward or counterclockwise if its `sense` is 1.

    A "shear" stands beside a cut end. A "resultant" stands for a distributed load, and a "force"
    may stand for an `area`. `arm` is its distance from the pivot, where that is dimensioned.
    """

    at: Exact
    label: Formula
    kind: Literal["force", "couple", "shear", "resultant"] = "force"
    sense: int = 1
    arm: Formula | None = None
    area: Area | None = None


@dataclass(frozen=True)
class BodyFigure:
    """A stretch of the task's beam, with arrows whose arms are measured from the point `about`.

    `heights` has the areas on it. Unless it `is_beam`, they stand on a plain axis, and are not forces.
    Further points may have their `distances` dimensioned too.
    """

    task: Task
    ends: tuple[Exact, Exact]
    arrows: Sequence[Arrow]
    about: Exact | None = None
    spread: Sequence[DistributedLoad] = ()
    heights: Mapping[Area, float] = field(default_factory=dict)
    is_beam: bool = True
    distances: Sequence[tuple[Exact, Formula]] = ()
    widest: float = _WIDEST

    def drawing(self, what: Message = _FREE_BODY) -> LateFigure:
        """Return the figure, to be laid out later. `what` is its alt text."""
        description = (
            what(stretch=self.task.stretch(*self.ends)) if set(self.ends) <= set(self.task.letters) else what
        )
        labels = [*(arrow.label for arrow in self.arrows), *(arrow.arm for arrow in self.arrows)]
        return LateFigure(labels=labels, draw=partial(self._drawn, description))

    def _drawn(self, description: Text, labels: Sequence[Formula]) -> Drawing:
        count, canvas, axis = len(self.arrows), Canvas(), stretch_axis(self.task, *self.ends, self.widest)
        left, right = map(axis.x, self.ends)
        bands = self._draw_areas(canvas, axis)
        if self.is_beam:
            draw_bar(canvas, [(left, right, HALF_DEPTH)])
        else:
            canvas.lines(((left, 0), (right, 0)))
        for hinge in (
            x for x in self.task.beam.hinges if self.ends[0] < x < self.ends[1] and not self.heights
        ):
            draw_hinge(canvas, axis.x(hinge))
        axis.beam = replace(axis.beam, loads=tuple(map(shortened, self.spread)), supports=(), temperatures=())
        intensities = draw_loads(canvas, axis, lambda __: HALF_DEPTH)
        arrows = [arrow._replace(label=label) for arrow, label in zip(self.arrows, labels, strict=False)]
        forces = [self._force(canvas, axis, arrow, bands) for arrow in arrows if arrow.kind != "couple"]
        couples = [arrow for arrow in arrows if arrow.kind == "couple"]
        callouts = [self._couple(canvas, axis, arrow, couples[:n]) for n, arrow in enumerate(couples)]
        callouts += draw_forces(canvas, forces)
        self._draw_letters(canvas, axis)
        # A cut at x has no one place, so a sloping load has no value to print there.
        loose = [axis.x(end) for end in self.ends if end not in self.task.letters]
        for text, spots in (label for label in intensities if label.spots[0].x not in loose):
            canvas.point_at(text, spots[0][:2], spots)
        for callout in callouts:
            canvas.point_at(*callout)
        arms = {axis.x(a.at): arm for a, arm in zip(arrows, labels[count:], strict=True) if arm}
        arms |= {axis.x(at): distance for at, distance in self.distances}
        if self.about is not None and arms:
            draw_arms(canvas, axis.x(self.about), list(arms.items()))
        return canvas.drawing(description)

    def _draw_areas(self, canvas: Canvas, axis: Axis) -> dict[Area, DrawnArea]:
        by_parts = any(area.overlaid for area in self.heights)
        bands = drawn_areas(axis, self.heights, _BY_PARTS_HEIGHT if by_parts else _AREAS_HEIGHT)
        lift = HALF_DEPTH if self.is_beam else 0.0
        bands = [band.lifted(lift if band.side > 0 else -lift) for band in bands]
        draw_areas(canvas, bands)
        return {band.area: band for band in bands}

    def _outward(self, at: Exact) -> int:
        return -1 if at == self.ends[0] else int(at == self.ends[1])

    def _force(self, canvas: Canvas, axis: Axis, arrow: Arrow, bands: Mapping[Area, DrawnArea]) -> Force:
        x, side = axis.x(arrow.at), -arrow.sense
        foot = side * (HALF_DEPTH + 0.5)
        if arrow.area:
            band = bands[arrow.area]
            side, (inner, outer) = band.side, across(band, x)
            foot = inner + 0.42 * (outer - inner)
            canvas.circle(x, foot, 1.3, BLACK, 0)
        elif arrow.kind == "resultant":
            side, foot = 1, canvas.reach(x, 1) + 1
        elif arrow.kind == "shear":
            x, side = x + _BESIDE_CUT * self._outward(arrow.at), arrow.sense
            foot = -side * 7.0
        return Force(x, arrow.label, arrow.sense * self.is_beam, foot, side, arrow.kind == "resultant")

    def _couple(self, canvas: Canvas, axis: Axis, arrow: Arrow, others: Sequence[Arrow]) -> Callout:
        side = -1 if any(load.start <= arrow.at <= load.end for load in self.spread) else 1
        lap = sum(other.at == arrow.at for other in others)
        return draw_couple(
            canvas, axis.x(arrow.at), arrow.label, arrow.sense, self._outward(arrow.at), side, lap
        )

    def _draw_letters(self, canvas: Canvas, axis: Axis) -> None:
        for at in (x for x in axis.points if self.ends[0] <= x <= self.ends[1]):
            x, outward = axis.x(at), self._outward(at)
            spots = [Spot(x + outward * away, 0, (outward, 0)) for away in (1, 5)] if outward else []
            spots += [
                Spot(x + lean * away, side * (HALF_DEPTH + 0.5), (lean, side))
                for lean, away in ((0, 0), (-outward or 1, 2), (outward or -1, 2), (1, 7), (-1, 7))
                for side in (-1, 1)
            ]
            canvas.point_at(axis.letter(at), (x, 0), spots)


def stretch_axis(task: Task, start: Exact, end: Exact, widest: float) -> Axis:
    """The axis on which a stretch is drawn by itself."""
    width = _ZOOM * (task.axis.x(end) - task.axis.x(start))
    return task.axis.zoomed(start, end, min(max(width, _NARROWEST), widest))


def valued(name: Formula, value: Formula) -> Formula:
    """Make a label such as R_A = 12 kN, or the name alone where the value is long."""
    label = equal(name, value)
    return label if label_width(as_notation(label)) < _LONGEST_VALUE else name


def arrow_of(task: Task, action: Action, about: Exact | None, label: Formula, sense: int = 1) -> Arrow:
    """The arrow for an action, with its lever arm if it has one."""
    if action.is_couple:
        return Arrow(action.at, label, "couple", sense)
    arm = None
    if about is not None and about != action.at:
        *working, length = arm_working(action, about)
        arm = reduce(equal, (*working, with_unit(length, unit_on(task.beam, LENGTH))))
    area = action.source if isinstance(action.source, Area) else None
    return Arrow(
        action.at, label, "resultant" if isinstance(action.source, Resultant) else "force", sense, arm, area
    )


def load_arrow(task: Task, action: Action, about: Exact | None, units: bool = True) -> Arrow:
    """The arrow for a load, which points the way that it acts and is labelled with its size."""
    sense = known_sign(action.size[0]) or 1
    size, working = sense * action.size[0], put_in(show(Q(sense)), *factors(action, ()))
    label = task.amount(size, MOMENT if action.is_couple else FORCE) if units else show(size)
    return arrow_of(
        task, action, about, label if alike(working, show(size)) else equal(working, label), sense
    )


def cut_arrows(at: Exact, from_left: bool, shear: Formula, moment: Formula) -> list[Arrow]:
    """The shear and the moment on a cut face, in their positive senses."""
    sense = 1 if from_left else -1
    return [Arrow(at, shear, "shear", -sense), Arrow(at, moment, "couple", sense)]


def shortened(load: Load) -> Load:
    """Round a load's values to four figures where they are long, as computed ones are."""

    def short(value: Exact) -> Exact:
        is_long = isinstance(value, Q) and round_to_figures(value, 6) != value
        return round_to_figures(cast(Q, value), FIGURES) if is_long else value

    return load.changed(lambda place: place, short)


def body_of(task: Task, step: Step, ends: tuple[Exact, Exact], others: Sequence[Arrow] = ()) -> BodyFigure:
    """Make the figure for a step on the real beam, once its reactions are known."""

    def arrow(action: Action) -> Arrow:
        if not isinstance(action.source, Contact):
            return load_arrow(task, action, step.about)
        ask = Ask("reaction_moment" if action.is_couple else "reaction", action.at)
        return arrow_of(
            task, action, step.about, valued(task.name(ask), task.amount(action.size[0], ask.dimension))
        )

    spread = list(spread_between(task.beam.spread_loads, *ends))
    return BodyFigure(task, ends, [*map(arrow, step.actions), *others], step.about, spread)
