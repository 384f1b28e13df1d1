"""Virtual work: a unit load at the point, and the integral of Mm/EI along the beam."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph
from gradekit.documents.drawing import Drawing, stacked
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.figures.free_bodies import side_by_side
from gradekit.documents.maths.formulas import EI, NOUGHT, Formula, Name, total
from gradekit.documents.maths.laws import over_rigidity
from gradekit.documents.text import BuiltUp, Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _
from gradekit.methods.common.answers.boxes import times_ei
from gradekit.methods.common.energy.cuts import Moment, contacts_in, cuts_of, moment_at, needed_statics
from gradekit.methods.common.energy.figures import Probe, cut_beam, cut_bodies, probes_for
from gradekit.methods.common.energy.integrals import (
    Share,
    movement_work,
    product_integral,
    spring_work,
    summed,
)
from gradekit.methods.common.energy.method import EnergyMethod, further_rules
from gradekit.methods.common.numbers.in_fractions import as_suits
from gradekit.methods.common.numbers.terms import UNITY, over_ei, show
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.reactions import UNIT_LOAD, Lettering, reactions
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.working.energy import Cut, statics_place, unit_load
from gradekit.working.linear import Linear

_M, _UNIT_M = Name("M"), Name("m")
_RELEASED = Lettering(primed=True)
_I, _J = Name("i"), Name("j")
_HALF_WIDTH = 180.0
_MOST_POINTS_BESIDE = 5
_DIAGRAM_HEIGHT = 20.0


def work(task: Task) -> WrittenSolution:
    return _VirtualWork(task).working()


@dataclass(frozen=True)
class _System:
    """A set of loads in balance, with its moments. `name` is their letter."""

    name: Name
    balance: Balance
    moments: dict[Cut, Moment]

    @classmethod
    def of(cls, task: Task, name: Name, balance: Balance, cuts: Iterable[Cut]) -> "_System":
        return cls(name, balance, {cut: moment_at(balance, cut, task.x) for cut in cuts})

    @property
    def bent(self) -> list[Cut]:
        return [cut for cut, moment in self.moments.items() if moment.part(0)]


class _VirtualWork(EnergyMethod):
    method, rate = "virtual-work", _UNIT_M
    by_couples = _("Put a unit couple at the cut and an opposite one at {origin}.")
    by_force = _("A unit upward force at the cut, balanced at {origin}, has {moment}.")

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self._systems: dict[Ask, tuple[_System, _System]] = {}
        self._real_systems: dict[frozenset[Exact], _System] = {}
        self._stated: list[Cut] = []
        self._letters_said = False

    def released_movements(self) -> list[Linear]:
        """Find the movement at each redundant, under the loads and under each redundant of one."""
        loads, units = self._under_the_loads(), []
        for number, redundant in enumerate(self.released.redundants, 1):
            probes = probes_for(redundant, UNITY)
            units.append(self._unit(probes, Name("m", str(number)), loads))
            words = _("Unit load {number} stands for {name}: apply {load} {where}, alone on {beam}.")
            self._show_unit(words(number=number, name=redundant.name), probes, units[-1])
        self.blocks += [
            Heading(_("Compatibility")),
            flexibility_rule(self.task, self.released.beam, loads.name),
        ]
        self.blocks += self.brevity()
        rows = [
            [self._flexibility(i, 0, unit, loads), *[ZERO] * len(units)] for i, unit in enumerate(units, 1)
        ]
        for i, j in combinations_with_replacement(range(len(units)), 2):
            rows[i][j + 1] = rows[j][i + 1] = self._flexibility(i + 1, j + 1, units[i], units[j])
        self.blocks.append(whole_movement(self.released.names))
        return [tuple(row) for row in rows]

    def prepare(self, asks: Sequence[Ask]) -> None:
        """State the real moment once, for every stretch that a unit load will bend."""
        searched = [self._real_loads(())] if any(ask.at is None for ask in asks) else []
        used = [(whole, cut) for whole in searched for cut in whole.moments]
        for loads, unit in (self._pair(self.plain(ask)) for ask in asks if ask.at is not None):
            used += [(loads, cut) for cut in unit.bent]
        springs = any(support.has_spring for support in self.loaded.supports)
        if springs or any(contacts_in(self.real, cut) for __, cut in used):
            self.show_reactions()
        used.sort(key=lambda pair: (pair[1].start, -pair[1].end))
        if lines := self._state(used):
            cuts = [cut for __, cut in used if cut in self._stated]
            figure = cut_beam(self.task, self.real, [], cuts, _("The beam with its loads."))
            self.blocks += [Heading(_("Bending moment")), self.cutting(), figure, *lines]
        self.blocks.append(unit_load_rule(self.task, self.released.beam))

    def find(self, ask: Ask) -> Exact:
        loads, unit = self._pair(ask)
        self._show_unit(_("Apply {load} {where}, alone on {beam}."), self._probes(ask), unit)
        self.blocks += self._state([(loads, cut) for cut in unit.bent])
        shares = [*self._shares(unit, loads), *movement_work(self.task, unit.balance, unit.moments)]
        value = summed(shares)[1][0]
        if not shares:
            self.blocks.append(
                lead(_("No stretch has both {M} and {m}, so the integral is zero.", M=_M, m=_UNIT_M))
            )
        self.add_up(shares, EI * self.name(ask, value), times_ei(self.task, ask, value))
        return value

    def _pair(self, ask: Ask) -> tuple[_System, _System]:
        """Return the systems of the real loads and of the unit load, on the stretches that a point needs."""
        if ask not in self._systems:
            loads = self._real_loads([ask])
            self._systems[ask] = loads, self._unit(self._probes(ask), _UNIT_M, loads)
        return self._systems[ask]

    def _real_loads(self, asks: Sequence[Ask]) -> _System:
        """Return the real loads' system, cut at the key points and the asked ones. Most asks share one."""
        points = frozenset(self.points(asks))
        if points not in self._real_systems:
            cuts = cuts_of(self.task, self.real, points)
            self._real_systems[points] = _System.of(self.task, _M, self.real, cuts)
        return self._real_systems[points]

    def _state(self, wanted: Sequence[tuple[_System, Cut]]) -> list[Block]:
        """Write the cut and the line for each real moment, unless a longer stretch from its origin serves."""
        lines, first = list[Block](), len(self._stated)
        for loads, cut in wanted:
            same_start = (c for c in self._stated if (c.origin, c.backward) == (cut.origin, cut.backward))
            if not any(cut.length <= other.length for other in same_start):
                self._stated.append(cut)
                lines += self._lines(loads, [cut])
        return [*cut_bodies(self.task, self.real, self._stated[first:]), *lines]

    def _under_the_loads(self) -> _System:
        task, beam = self.task, self.released.beam
        balance = Balance(reactions(task, beam, lettering=_RELEASED))
        cuts = cuts_of(task, balance, self.points())
        loads = _System.of(task, Name("M", "0"), balance, cuts)
        self.blocks += [
            lead(
                _(
                    "The beam that is left is determinate. Find its moment {M} under the loads alone.",
                    M=loads.name,
                )
            ),
            *needed_statics(balance, cuts),
            self.cutting(),
            cut_beam(task, balance, [], cuts, _("The released beam with its loads."), None, _RELEASED),
            *([] if self.in_brief else cut_bodies(task, balance, cuts)),
            *self._lines(loads, cuts),
        ]
        return loads

    def _lines(self, system: _System, cuts: Sequence[Cut]) -> list[Equation]:
        return [self.moment_line(system.name, cut, system.moments[cut]) for cut in cuts]

    def _probes(self, ask: Ask) -> list[Probe]:
        assert ask.at is not None
        return [Probe(ask.at, ask.diagram == "slope", UNITY, side=ask.side)]

    def _unit(self, probes: Sequence[Probe], name: Name, loads: _System) -> _System:
        placed = {statics_place(self.task.letters, probe.at, probe.side): probe for probe in probes}
        units = (unit_load(place, probe.is_couple, probe.sense) for place, probe in placed.items())
        beam, moved = (
            replace(self.released.beam, loads=tuple(units)),
            {x: probe.at for x, probe in placed.items()},
        )
        found = reactions(self.task, beam, (), UNIT_LOAD, explained=False, moved=moved)
        return _System.of(self.task, name, Balance(found, moved=moved), loads.moments)

    def _show_unit(self, opening: Message, probes: Sequence[Probe], unit: _System) -> None:
        probe = probes[0]._replace(side=None) if probes[1:] else probes[0]
        statics = needed_statics(unit.balance, unit.bent, whole_pieces=True)
        load = _("a unit counterclockwise couple") if probe.is_couple else _("a unit upward force")
        load = _("a sagging pair of unit couples") if probes[1:] else load
        beam = _("the released beam") if self.released.redundants else _("the beam")
        letters = _("Small letters stand for its reactions.") if statics and not self._letters_said else ""
        self._letters_said |= bool(statics)
        self.blocks += [
            lead(opening(load=load, where=self.task.where(probe.at, probe.side), beam=beam), letters),
            *statics,
            _unit_figure(self.task, probes, unit),
            *self._lines(unit, unit.bent),
        ]

    def _shares(self, unit: _System, cause: _System) -> list[Share]:
        shares = [
            share
            for cut, moment in cause.moments.items()
            for share in product_integral(self.task, cut, moment.parts, unit.moments[cut].part(0))
        ]
        return [*shares, *spring_work(self.task, cause.balance, unit.balance)]

    def _flexibility(self, i: int, j: int, unit: _System, cause: _System) -> Exact:
        shares = [
            *self._shares(unit, cause),
            *(() if j else movement_work(self.task, unit.balance, unit.moments)),
        ]
        value = summed(shares)[1][0]
        name = over_ei(Name("δ", f"{i}{j}" if max(i, j) < 10 else f"{i},{j}", value))
        shares = [] if self.in_brief else shares
        if len(shares) > 1:
            product = unit.name**2 if i == j else cause.name * unit.name
            self.blocks.append(lead(_("For {name}, integrate {product}:", name=name, product=product)))
        self.add_up(shares, EI * name, show(value))
        return value


def unit_load_rule(task: Task, beam: Beam) -> Paragraph:
    rule = _integral(task, Name("Δ"), Name("M") * Name("m"))
    words = _("A unit load that causes a moment {m} moves in its own direction by {rule}.")
    return lead(words(m=Name("m"), rule=rule), _further(task, beam))


def flexibility_rule(task: Task, beam: Beam, under_loads: Name) -> Paragraph:
    rule = _integral(task, Name("δ", "ij"), Name("m", "i") * Name("m", "j"))
    moves = _("Unit load {j} moves the place of unit load {i} by {rule}.", j=_J, i=_I, rule=rule)
    loads = _("The real loads are {case}, with moment {M}.", case=equal(_J, NOUGHT), M=under_loads)
    return lead(moves, loads, _further(task, beam))


def whole_movement(redundants: Sequence[Name]) -> Paragraph:
    row = "i" if redundants[1:] else "1"
    shares = (Name("δ", f"{row}{number}") * name for number, name in enumerate(redundants, 1))
    whole = _("The whole movement is {sum}, where {symmetry} (Maxwell).")
    whole = whole if redundants[1:] else _("The whole movement is {sum}.")
    whole = whole(
        sum=total([Name("δ", f"{row}0"), *shares]), symmetry=equal(Name("δ", "ji"), Name("δ", "ij"))
    )
    return lead(whole, _("It must be what the support allows. Multiplied by {EI}:", EI=EI))


def _integral(task: Task, name: Name, product: Formula) -> Text:
    return BuiltUp(equal(name, over_rigidity(product, task.x)))


def _further(task: Task, beam: Beam) -> Text:
    legend = _("small letters are the unit load’s reactions there")
    return further_rules(task, beam, Name("r"), Name("m"), Name("m"), legend)


def _unit_figure(task: Task, probes: Sequence[Probe], unit: _System) -> Drawing:
    """Draw the beam with its unit load, and its moment diagram beside it or else below."""
    beside = len(task.letters) <= _MOST_POINTS_BESIDE
    axis = Axis(task.beam, task.letters, _HALF_WIDTH) if beside else task.axis
    description = _("The beam with the unit load alone, and its reactions.")
    beam = cut_beam(task, unit.balance, probes, unit.bent, description, axis, UNIT_LOAD)
    if not unit.bent:
        return beam

    def label(value: Exact) -> Formula:
        return as_suits(task.beam, show(value))

    pieces = tuple(cut.from_left(moment.part(0)) for cut, moment in unit.moments.items())
    curve = Curve((ZERO, *(cut.end for cut in unit.moments)), pieces)
    moments = diagram(axis, curve, [unit.name], _DIAGRAM_HEIGHT, label, is_moment=True)
    joined = side_by_side if beside else stacked
    return replace(beam, draw=lambda labels: joined([beam.draw(labels), moments]))
