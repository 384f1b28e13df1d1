"""A set of loads in balance with its moments, and the figure of a unit load."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from gradekit.beams.curves import Curve
from gradekit.documents.drawing import Drawing, stacked
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.figures.free_bodies import side_by_side
from gradekit.documents.formulas import Formula, Name
from gradekit.language.messages import _
from gradekit.methods.common.balances import Balance
from gradekit.methods.common.energy.cuts import Cut, Moment, moment_at
from gradekit.methods.common.energy.figures import Probe, cut_beam
from gradekit.methods.common.numbers.in_fractions import as_suits
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.statics import UNIT_LOAD
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO

_HALF_WIDTH = 180.0
_MOST_POINTS_BESIDE = 5
_DIAGRAM_HEIGHT = 20.0


@dataclass(frozen=True)
class System:
    """A set of loads in balance, with its moments. `name` is their letter."""

    name: Name
    balance: Balance
    moments: dict[Cut, Moment]

    @classmethod
    def of(cls, task: Task, name: Name, balance: Balance, cuts: Iterable[Cut]) -> "System":
        return cls(name, balance, {cut: moment_at(balance, cut, task.x) for cut in cuts})

    @property
    def bent(self) -> list[Cut]:
        return [cut for cut, moment in self.moments.items() if moment.part(0)]


def unit_figure(task: Task, probe: Probe, unit: System) -> Drawing:
    """The beam with its unit load, and its moment diagram: beside it if there is room, or else below."""
    beside = len(task.letters) <= _MOST_POINTS_BESIDE
    axis = Axis(task.beam, task.letters, _HALF_WIDTH) if beside else task.axis
    description = _("The beam with the unit load alone, and its reactions.")
    beam = cut_beam(task, unit.balance, [probe], unit.bent, description, axis, UNIT_LOAD)
    if not unit.bent:
        return beam

    def label(value: Exact) -> Formula:
        return as_suits(task.beam, show(value))

    pieces = tuple(cut.from_left(moment.part(0)) for cut, moment in unit.moments.items())
    curve = Curve((ZERO, *(cut.end for cut in unit.moments)), pieces)
    moments = diagram(axis, curve, [unit.name], _DIAGRAM_HEIGHT, label, is_moment=True)
    joined = side_by_side if beside else stacked
    return replace(beam, draw=lambda labels: joined([beam.draw(labels), moments]))
