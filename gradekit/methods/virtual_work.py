"""Virtual work: a unit load at the point, and the integral of Mm/EI along the beam."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

from gradekit.beams.curves import Curve
from gradekit.beams.model import Couple, PointLoad
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph, Table
from gradekit.documents.drawing import stacked
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.formulas import EI, NOUGHT, Formula, Integral, Name, total
from gradekit.documents.givens import equal, stiffness_of
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.answers import times_ei
from gradekit.methods.balances import Balance
from gradekit.methods.energy.cuts import Cut, Moment, contacts_in, cuts_of, expanded, moment_at
from gradekit.methods.energy.figures import Probe, probed_beam
from gradekit.methods.energy.integrals import Share, movement_work, product_integral, spring_work, summed
from gradekit.methods.energy.method import EnergyMethod
from gradekit.methods.energy.reactions import needed_statics
from gradekit.methods.statics import UNIT_LOAD, Lettering, reactions
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import UNITY, over_ei, show
from gradekit.methods.unknowns import Linear
from gradekit.methods.wording import in_fractions, lead, worded
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q

_M, _UNIT_M = Name("M"), Name("m")
_RELEASED = Lettering(primed=True)


def work(task: Task) -> Working:
    return _VirtualWork(task).working()


@dataclass(frozen=True)
class _System:
    """One set of loads in balance, and the moment that it causes at each cut."""

    name: Name
    balance: Balance
    moments: dict[Cut, Moment]

    @property
    def bent(self) -> list[Cut]:
        return [cut for cut, moment in self.moments.items() if moment.part(0)]


class _VirtualWork(EnergyMethod):
    title, probe, rate = "virtual work", "unit", _UNIT_M
    _loads: _System

    def released_movements(self) -> list[Linear]:
        """From the movement at each redundant under the loads, and under each redundant of one."""
        loads, names = self._under_the_loads(), self.released.names
        units = []
        for number, redundant in enumerate(self.released.redundants, 1):
            probe = Probe(redundant.at, redundant.is_couple, UNITY)
            units.append(self._unit(probe, Name("m", str(number)), loads))
            self.blocks.append(
                lead(f"Unit load {number} stands for {{}}: apply {{}}", redundant.name, self._placing(probe))
            )
            self._show_unit(probe, units[-1], loads)
        i, j = Name("i"), Name("j")
        self.blocks += [
            Heading("Compatibility"),
            self._rule(
                Name("δ", "ij"),
                Name("m", "i") * Name("m", "j"),
                worded("Unit load {} moves the place of unit load {} by", j, i),
                worded(" For the real loads, {} and the moment is {}.", equal(j, NOUGHT), loads.name),
            ),
        ]
        rows = [
            [self._flexibility(n, 0, unit, loads), *[ZERO] * len(units)] for n, unit in enumerate(units, 1)
        ]
        for m, n in combinations_with_replacement(range(len(units)), 2):
            rows[m][n + 1] = rows[n][m + 1] = self._flexibility(m + 1, n + 1, units[m], units[n])
        row = "i" if names[1:] else "1"
        movement = total(
            [Name("δ", f"{row}0"), *(Name("δ", f"{row}{n}") * name for n, name in enumerate(names, 1))]
        )
        maxwell = (
            worded(", with {} by Maxwell’s theorem", equal(Name("δ", "ji"), Name("δ", "ij")))
            if names[1:]
            else ""
        )
        self.blocks.append(
            lead(
                "The whole movement is {}{}. It must be what the support allows. Times {}:",
                movement,
                maxwell,
                EI,
            )
        )
        return [tuple(row) for row in rows]

    def prepare(self, asks: Sequence[Ask]) -> None:
        self._loads = loads = self._system(_M, self.real, cuts_of(self.real, self.points(asks)))
        cuts = list(loads.moments)
        if all(ask.at is not None for ask in asks):
            used = {cut for ask in asks for cut in self._unit(self._probe(ask), _UNIT_M, loads).bent}
            cuts = [cut for cut in cuts if cut in used]
        if any(contacts_in(self.real, cut) for cut in cuts) or any(s.stiffness for s in self.loaded.supports):
            self.show_reactions()
        if cuts:
            self.blocks += [Heading("Bending moment"), self.cutting(), *self._lines(loads, cuts)]
        words = worded("A unit load that causes a moment {} moves in its own direction by", _UNIT_M)
        self.blocks.append(self._rule(Name("Δ"), _M * _UNIT_M, words))

    def find(self, ask: Ask) -> Exact:
        probe = self._probe(ask)
        unit = self._unit(probe, _UNIT_M, self._loads)
        self.blocks.append(lead("Apply {}", self._placing(probe)))
        self._show_unit(probe, unit, self._loads)
        shares = [*self._shares(unit, self._loads), *movement_work(self.task, unit.balance)]
        value = summed(shares)[1][0]
        if not shares:
            self.blocks.append(lead("No stretch has both {} and {}, so the integral is zero.", _M, _UNIT_M))
        self.add_up(shares, EI * self.name(ask, value), times_ei(self.task, ask, value))
        return value

    def _under_the_loads(self) -> _System:
        task, beam = self.task, self.released.beam
        balance = Balance(reactions(task, beam, lettering=_RELEASED))
        cuts = cuts_of(balance, self.points())
        loads = self._system(Name("M", "0"), balance, cuts)
        self.blocks += [
            lead(
                "The beam that is left is determinate. Find its moment {} under the loads alone.", loads.name
            ),
            probed_beam(task, beam, [], cuts, "The released beam with its loads."),
            *needed_statics(task, balance, cuts, _RELEASED),
            self.cutting(),
            *self._lines(loads, cuts),
        ]
        return loads

    def _system(self, name: Name, balance: Balance, cuts: Sequence[Cut]) -> _System:
        return _System(name, balance, {cut: moment_at(balance, cut, self.task.x) for cut in cuts})

    def _lines(self, system: _System, cuts: Sequence[Cut]) -> list[Equation]:
        return [self.moment_line(system.name, cut, system.moments[cut]) for cut in cuts]

    def _probe(self, ask: Ask) -> Probe:
        assert ask.at is not None
        return Probe(ask.at, ask.quantity == "slope", UNITY, side=self.plain(ask).side)

    def _unit(self, probe: Probe, name: Name, loads: _System) -> _System:
        place = self.statics_place(probe.at, probe.side)
        load = Couple(place, ONE) if probe.is_couple else PointLoad(place, -ONE)
        found = reactions(self.task, replace(self.released.beam, loads=(load,)), (), UNIT_LOAD, figure=False)
        return self._system(name, Balance(found, moved={place: probe.at}), list(loads.moments))

    def _placing(self, probe: Probe) -> Text:
        kind = "counterclockwise couple" if probe.is_couple else "upward force"
        beam = "released beam" if self.released.redundants else "beam"
        return worded(f"a unit {kind} {{}}, alone on the {beam}.", self.where(probe.at, probe.side))

    def _show_unit(self, probe: Probe, unit: _System, loads: _System) -> None:
        task, cuts = self.task, unit.bent
        drawings = [probed_beam(task, replace(unit.balance.beam, loads=()), [probe], cuts, "The unit load.")]
        if cuts:
            pieces = tuple(cut.from_left(moment.part(0)) for cut, moment in unit.moments.items())
            curve = Curve((ZERO, *(cut.end for cut in unit.moments)), pieces)
            label = show if isinstance(task.beam.length, Q) else lambda value: in_fractions(show(value))
            drawings.append(diagram(task.axis, curve, [unit.name], 18, label))
        self.blocks += [stacked(drawings, gap=2), *needed_statics(task, unit.balance, cuts, UNIT_LOAD)]
        self.blocks += [self._table(loads, unit)] if cuts[1:] else self._lines(unit, cuts)

    def _table(self, loads: _System, unit: _System) -> Table:
        task, stepped = self.task, bool(self.task.beam.segments)
        rows: list[list[Text]] = []
        for cut, line in zip(unit.bent, self._lines(unit, unit.bent), strict=True):
            place = [
                task.stretch(cut.start, cut.end),
                task.letter(cut.origin),
                worded("0 to {}", show(cut.length)),
            ]
            stiffness = [stiffness_of(task.beam, task.beam.ratio_after(cut.start))] * stepped
            moments = (
                expanded(loads.moments[cut].parts, (), task.x),
                equal(*line.sides[1:]) if line.sides[2:] else line.sides[1],
            )
            rows.append([*place, *stiffness, *map(BuiltUp, moments)])
        header = ["Stretch", (task.x, " from"), "Limits", *(["Stiffness"] * stepped), loads.name, unit.name]
        return Table(header, rows, "c" * (3 + stepped) + "ll")

    def _shares(self, unit: _System, cause: _System) -> list[Share]:
        shares = [
            share
            for cut, moment in cause.moments.items()
            for share in product_integral(self.task, cut, moment.parts, unit.moments[cut].part(0))
        ]
        return [*shares, *spring_work(self.task, cause.balance, unit.balance)]

    def _flexibility(self, i: int, j: int, unit: _System, cause: _System) -> Exact:
        shares = [*self._shares(unit, cause), *(() if j else movement_work(self.task, unit.balance))]
        value = summed(shares)[1][0]
        name = over_ei(Name("δ", f"{i}{j}" if max(i, j) < 10 else f"{i},{j}", value))
        if len(shares) > 1:
            product = unit.name**2 if i == j else cause.name * unit.name
            self.blocks.append(lead("For {}, integrate {}:", name, product))
        self.add_up(shares, EI * name, show(value))
        return value

    def _rule(self, name: Name, product: Formula, words: Text, more: Text = "") -> Paragraph:
        supports, r = self.released.beam.supports, Name("r")
        extras = [
            (
                any(s.settlement for s in supports),
                "A support that settles by {} adds {}.",
                Name("s"),
                r * Name("s"),
            ),
            (
                any(s.rotation for s in supports),
                "A support that turns by {} adds {}.",
                Name("φ"),
                -_UNIT_M * Name("φ"),
            ),
            (
                any(s.stiffness for s in supports),
                "A spring of stiffness {} adds {}.",
                Name("k"),
                r * Name("R") / Name("k"),
            ),
        ]
        said = [(" ", worded(pattern, *parts)) for applies, pattern, *parts in extras if applies]
        rule = BuiltUp(equal(name, Integral(product / EI, self.task.x)))
        return lead("{} {}.{} Small letters mark a unit load’s reactions.{}", words, rule, more, said)
