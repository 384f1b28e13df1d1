"""Virtual work: a unit load at the point, and the integral of Mm/EI along the beam."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations_with_replacement

from gradekit.beams.curves import Curve
from gradekit.beams.model import Couple, PointLoad
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Block, Heading, Paragraph, Table
from gradekit.documents.drawing import stacked
from gradekit.documents.figures.diagrams import diagram
from gradekit.documents.formulas import EI, NOUGHT, Integral, Name
from gradekit.documents.givens import equal, stiffness_of
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.balances import Balance, unloaded
from gradekit.methods.energy.cuts import Cut, Moment, cuts_of, moment_at
from gradekit.methods.energy.figures import Probe, probed_beam
from gradekit.methods.energy.integrals import Share, product_integral, summed, support_work
from gradekit.methods.energy.method import EnergyMethod
from gradekit.methods.statics import UNIT_LOAD, Lettering, reactions
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import UNITY, over_ei, polynomial, show
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO


def work(task: Task) -> Working:
    return _VirtualWork(task).working()


@dataclass(frozen=True)
class _System:
    """One set of loads in balance, and the moment that it causes at each cut."""

    name: Name
    balance: Balance
    moments: dict[Cut, Moment]


class _VirtualWork(EnergyMethod):
    title = "virtual work"
    along = ("Balance a unit couple at the cut with", "Balance a unit upward force at the cut with")
    _loads: _System

    def find_redundants(self) -> list[Exact]:
        """The released beam's movement at each redundant: under the loads, and under each redundant of one."""
        task, redundants = self.task, self.released.redundants
        loads = self._under_the_loads()
        units = []
        for number, redundant in enumerate(redundants, 1):
            ask = Ask("slope" if redundant.is_couple else "deflection", redundant.at)
            units.append(self._unit(ask, Name("m", str(number)), list(loads.moments)))
            self.blocks.append(
                Paragraph(
                    ("Unit load ", str(number), " stands for ", redundant.name, ": ", self._placing(ask)),
                    True,
                )
            )
            self._show_unit(ask, units[-1], loads)
        first = Name("δ", "ij")
        self.blocks += [
            Heading("Compatibility"),
            Paragraph(
                (
                    "Let ",
                    first,
                    " be the released beam’s movement along unit load ",
                    Name("i"),
                    ", caused by unit load ",
                    Name("j"),
                    " or, for ",
                    equal(Name("j"), NOUGHT),
                    ", by the real loads",
                    self._support_terms(),
                    ".",
                ),
                leads=True,
            ),
        ]
        rows = [
            [self._flexibility(i, 0, unit, loads), *[ZERO] * len(units)] for i, unit in enumerate(units, 1)
        ]
        for i, j in combinations_with_replacement(range(len(units)), 2):
            rows[i][j + 1] = rows[j][i + 1] = self._flexibility(i + 1, j + 1, units[i], units[j])
        if len(units) > 1:
            self.blocks.append(Paragraph(("By Maxwell’s theorem, ", equal(Name("δ", "ji"), first), ".")))
        return self.make_compatible([tuple(row) for row in rows])

    def prepare(self, asks: Sequence[Ask]) -> None:
        if self.needs_statics:
            self.show_reactions()
        self._loads = self._system(Name("M"), self.real, cuts_of(self.real, self.points(asks)))
        cuts = list(self._loads.moments)
        if all(ask.at is not None for ask in asks):
            units = [self._unit(self.plain(ask), Name("m"), cuts) for ask in asks]
            cuts = [cut for cut in cuts if any(unit.moments[cut].part(0) for unit in units)]
        if cuts:
            self.blocks += [Heading("Bending moment"), self.cutting(), *self._lines(self._loads, cuts)]
        x = self.task.x
        rule = equal(Name("Δ"), Integral(Name("M") * Name("m") / EI, x))
        self.blocks.append(
            Paragraph(
                (
                    "A unit load that causes a moment ",
                    Name("m"),
                    " moves, in its own direction, by ",
                    BuiltUp(rule),
                    self._support_terms(),
                    ".",
                )
            )
        )

    def find(self, ask: Ask) -> Exact:
        unit = self._unit(ask, Name("m"), list(self._loads.moments))
        self.blocks += [self.heading(ask), Paragraph(("Apply ", self._placing(ask)), leads=True)]
        self._show_unit(ask, unit, self._loads)
        shares = self._shares(unit, self._loads, moved=True)
        value = summed(shares)[1][0]
        self.add_up(shares, self.name(ask, value), self.amount(ask, value))
        return value

    def _under_the_loads(self) -> _System:
        task, beam = self.task, self.released.beam
        balance = Balance(reactions(task, beam, lettering=Lettering(primed=True), figure=False))
        loads = self._system(Name("M", "0"), balance, cuts_of(balance, self.points()))
        words = (
            "The beam that is left is determinate. Find its moment ",
            loads.name,
            " under the loads alone.",
        )
        self.blocks += [
            Paragraph(words, leads=True),
            probed_beam(task, beam, [], list(loads.moments), "The released beam with its loads."),
            *(balance.reactions.blocks if self.needs_statics else ()),
            *self._lines(loads, list(loads.moments)),
        ]
        return loads

    def _system(self, name: Name, balance: Balance, cuts: Sequence[Cut]) -> _System:
        return _System(name, balance, {cut: moment_at(balance, cut, self.task.x) for cut in cuts})

    def _lines(self, system: _System, cuts: Sequence[Cut]) -> list[Block]:
        return [self.moment_line(system.name, cut, system.moments[cut], system.balance) for cut in cuts]

    def _unit(self, ask: Ask, name: Name, cuts: Sequence[Cut]) -> _System:
        assert ask.at is not None
        place = self.statics_place(ask)
        load = Couple(place, ONE) if ask.quantity == "slope" else PointLoad(place, -ONE)
        beam = replace(self.released.beam, loads=(load,))
        found = reactions(self.task, beam, lettering=UNIT_LOAD, figure=False)
        return self._system(name, Balance(found, moved={place: ask.at}), cuts)

    def _placing(self, ask: Ask) -> Text:
        assert ask.at is not None
        kind = "counterclockwise couple" if ask.quantity == "slope" else "upward force"
        where = f"just {ask.side} of " if ask.side else "at "
        beam = "released beam" if self.released.redundants else "beam"
        return (f"a unit {kind} {where}", self.task.letter(ask.at), f", alone on the {beam}.")

    def _show_unit(self, ask: Ask, unit: _System, loads: _System) -> None:
        assert ask.at is not None
        task, cuts = self.task, list(unit.moments)
        bent = [cut for cut in cuts if unit.moments[cut].part(0)]
        probe = Probe(ask.at, ask.quantity == "slope", UNITY, side=ask.side)
        drawings = [
            probed_beam(task, unloaded(self.released.beam), [probe], bent, "The beam with the unit load.")
        ]
        if bent:
            pieces = tuple(cut.from_left(unit.moments[cut].part(0)) for cut in cuts)
            curve = Curve((ZERO, *(cut.end for cut in cuts)), pieces)
            drawings.append(diagram(task.axis, curve, [unit.name], height=20))
        self.blocks += [
            stacked(drawings, gap=2),
            *(unit.balance.reactions.blocks if self.needs_statics else ()),
        ]
        if bent:
            self.blocks.append(self._table(bent, loads, unit))

    def _table(self, cuts: Sequence[Cut], loads: _System, unit: _System) -> Table:
        task = self.task
        stepped = bool(task.beam.segments)
        rows = []
        for cut in cuts:
            *written, tidy = self.moment_line(unit.name, cut, unit.moments[cut], unit.balance).sides[1:]
            rows.append(
                [
                    task.stretch(cut.start, cut.end),
                    task.letter(cut.origin),
                    ("0 to ", show(cut.length)),
                    *([stiffness_of(task.beam, task.beam.ratio_after(cut.start))] * stepped),
                    BuiltUp(polynomial(loads.moments[cut].part(0), task.x)),
                    BuiltUp(equal(written[0], tidy) if written else tidy),
                ]
            )
        header = ["Stretch", (task.x, " from"), "Limits", *(["Stiffness"] * stepped), loads.name, unit.name]
        return Table(header, rows, "c" * (3 + stepped) + "ll")

    def _shares(self, unit: _System, cause: _System, moved: bool) -> list[Share]:
        shares = [
            share
            for cut, moment in cause.moments.items()
            for share in product_integral(self.task, cut, moment.parts, unit.moments[cut].part(0))
        ]
        return shares + support_work(self.task, cause.balance, unit.balance, moved=moved)

    def _flexibility(self, i: int, j: int, unit: _System, cause: _System) -> Exact:
        shares = self._shares(unit, cause, moved=not j)
        value = summed(shares)[1][0]
        name = over_ei(Name("δ", f"{i}{j}" if max(i, j) < 10 else f"{i},{j}", value))
        if len(shares) > 1:
            self.blocks.append(
                Paragraph(("For ", name, ", integrate ", cause.name * unit.name, ":"), leads=True)
            )
        self.add_up(shares, name, show(value))
        return value

    def _support_terms(self) -> Text:
        supports = self.released.beam.supports
        r, m = Name("r"), Name("m")
        terms: list[Text] = []
        if any(support.settlement for support in supports):
            terms.append((". A support that settles by ", Name("s"), " adds ", r * Name("s")))
        if any(support.rotation for support in supports):
            terms.append((". A support that turns by ", Name("φ"), " adds ", -m * Name("φ")))
        if any(support.stiffness for support in supports):
            terms.append((". A spring adds ", r * Name("R") / Name("k")))
        return [*terms, ", with the unit load’s own reaction there"] if terms else ""
