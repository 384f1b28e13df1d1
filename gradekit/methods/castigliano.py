"""Castigliano's theorem: the derivative of the strain energy with respect to a real or a dummy load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from gradekit.beams.maths.polynomials import multiplied
from gradekit.beams.model import Beam, Support
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Negative, Shown, Symbol
from gradekit.documents.maths.laws import energy_rate, partial, slashed, strain_energy
from gradekit.documents.text import BuiltUp, Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _
from gradekit.methods.common.answers.boxes import times_ei
from gradekit.methods.common.energy.cuts import Moment, cuts_of, expanded, moment_at, needed_statics
from gradekit.methods.common.energy.figures import Probe, cut_beam, cut_bodies, probes_for
from gradekit.methods.common.energy.integrals import (
    integral,
    movement_work,
    product_integral,
    spring_work,
    summed,
)
from gradekit.methods.common.energy.method import EnergyMethod, further_rules
from gradekit.methods.common.equations import combination, sizes_of
from gradekit.methods.common.indeterminate.redundants import Redundant
from gradekit.methods.common.numbers.terms import distinct, over_ei, put_in, show, term, times
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.reactions import reactions
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead, unlike
from gradekit.values import units
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.energy import Cut, statics_place
from gradekit.working.linear import Linear, value_of

Moments = dict[Cut, Moment]
# By whether a load acts there, and whether it is a couple.
_INTRODUCED = {
    (True, False): _("Let the force that acts {where} be a variable, {name}."),
    (True, True): _("Let the couple that acts {where} be a variable, {name}."),
    (False, False): _("No point load acts {where}, so add an upward dummy force {name} there."),
    (False, True): _("No couple acts {where}, so add a counterclockwise dummy couple {name} there."),
}
M, U = Name("M"), Name("U")


def work(task: Task) -> WrittenSolution:
    return _Castigliano(task).working()


def theorem(task: Task, beam: Beam, kind: Message, load: Name) -> Paragraph:
    """State the theorem. `kind` is what the sentence calls the load."""
    energy = equal(U, strain_energy(task.x))
    rate = equal(partial(U, load), energy_rate(load, task.x))
    force, couple = Name("R", "i"), Name("M", "i")
    legend = _("the index {i} marks that support’s reactions", i=Name("i"))
    supports = further_rules(
        task, beam, slashed(force, load), slashed(couple, load), slashed(M, load), legend, "i"
    )
    words = _("The beam stores {energy}, and {load} moves in its own direction by {rate}.")
    return lead(words(energy=BuiltUp(energy), load=kind(name=load), rate=BuiltUp(rate)), supports)


@dataclass(frozen=True, slots=True)
class _Varied:
    """The load that is varied, on the beam of the `others`. `sense` is 1 for upward or counterclockwise."""

    at: Exact
    is_couple: bool
    name: Name
    sense: int
    others: Beam

    @property
    def size(self) -> Exact:
        """The value that is put in for the load at the end: zero for a dummy."""
        return self.name.value or ZERO


@dataclass(frozen=True, slots=True)
class _Reversed(Negative):
    """−Q: statics takes its named loads upward or counterclockwise, and reads their values."""

    value: Exact = ZERO


class _Castigliano(EnergyMethod):
    method, rate = "castigliano", slashed(M, Name("Q"))
    by_couples = _("Put a dummy couple at the cut and an opposite one at {origin}.")
    by_force = _("A dummy upward force at the cut, balanced at {origin}, has {moment}.")

    def released_movements(self) -> list[Linear]:
        """Find the movement at each redundant by the theorem of least work."""
        task, (beam, redundants), names = self.task, self.released, self.released.names
        balance = Balance(reactions(task, beam, redundants), names)
        moments = self._moments(balance, self.points())
        probes = [probe for redundant in redundants for probe in probes_for(redundant, redundant.name)]
        several = len(names) > 1
        self.blocks += [
            *needed_statics(balance, moments),
            *([self.cutting()] if moments else []),
            cut_beam(
                task, balance, probes, list(moments), _("The released beam, with the redundants as loads.")
            ),
            *([] if self.in_brief else cut_bodies(task, balance, list(moments))),
            *(self._moment_line(cut, moment, names, not several) for cut, moment in moments.items()),
            Heading(_("Least work")),
            theorem(
                task,
                beam,
                *((_("a redundant {name}"), Name("R")) if several else (_("the redundant {name}"), names[0])),
            ),
            *self.brevity(),
        ]
        return [self._along(index, balance, moments) for index in range(len(names))]

    def prepare(self, asks: Sequence[Ask]) -> None:
        task = self.task
        if not self.released.redundants:
            apart = _("For statics, take the beam apart at each hinge, where the force is {F}.", F=Name("F"))
            more = self.cutting().text, apart if task.beam.hinges and not self.reactions_shown else ""
            stated = theorem(task, task.beam, _("a load {name}"), _dummy_name(task))
            self.blocks += [Heading(_("Strain energy")), lead(stated.text, *more)]

    def find(self, ask: Ask) -> Exact:
        assert ask.at is not None
        task = self.task
        load = _varied_load(task, self.loaded, ask.at, ask.diagram == "slope")
        balance = _balance_with(task, load, statics_place(self.task.letters, ask.at, ask.side))
        moments = self._moments(balance, self.points([ask]))
        probe = Probe(load.at, load.is_couple, load.name, load.sense, ask.side)
        alone = bool(load.size) and not load.others.loads and not load.others.needs_rigidity
        printed = self.real.reactions.blocks if self.reactions_shown else ()
        self.blocks += [
            self._introduced(load, task.where(ask.at, ask.side)),
            *needed_statics(balance, moments, printed),
            cut_beam(task, balance, [probe], list(moments), _("The beam with the load that is varied.")),
            *cut_bodies(task, balance, list(moments)),
            *(self._moment_line(cut, moment, [load.name], not alone) for cut, moment in moments.items()),
        ]
        return self._from_energy(ask, load, moments) if alone else self._by_rates(ask, load, balance, moments)

    def _moments(self, balance: Balance, points: Sequence[Exact]) -> Moments:
        """Find the moments that depend on an unknown, by their cuts."""
        moments = {cut: moment_at(balance, cut, self.task.x) for cut in cuts_of(self.task, balance, points)}
        return {cut: moment for cut, moment in moments.items() if any(moment.parts[1:])}

    def _moment_line(self, cut: Cut, moment: Moment, names: Sequence[Name], with_rate: bool) -> Equation:
        line = self.moment_line(M, cut, moment, names)
        rate = self.function(partial(M, names[0]), cut, moment.part(1))
        then = (rate, expanded([moment.part(1)], (), self.task.x))
        return replace(line, then=then) if with_rate else line

    def _along(self, index: int, balance: Balance, moments: Moments) -> Linear:
        task, names, part = self.task, self.released.names, index + 1
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, moment.parts, moment.part(part), names)
        ]
        shares += [
            *spring_work(task, balance, balance, part, None),
            *movement_work(task, balance, moments, part),
        ]
        value = summed(shares, names)[1]
        rate = Shown((EI * partial(U, names[index]),), value_of(value, sizes_of(names)))
        self.blocks.append(lead(_("Integrate {M} times {rate}:", M=M, rate=slashed(M, names[index]))))
        self.add_up([] if self.in_brief else shares, rate, combination(value, names), names=names)
        return value

    def _introduced(self, load: _Varied, where: Text) -> Paragraph:
        where = _("{where} of the released beam", where=where) if self.sizes else where
        return lead(_INTRODUCED[bool(load.size), load.is_couple](where=where, name=load.name))

    def _put_back(self, load: _Varied) -> Formula:
        return equal(load.name, self.task.amount(load.size, units.MOMENT if load.is_couple else units.FORCE))

    def _by_rates(self, ask: Ask, load: _Varied, balance: Balance, moments: Moments) -> Exact:
        """Find EI times a movement by differentiating under the integral sign."""
        task, sizes = self.task, [load.size]
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, [moment.given(sizes)], moment.part(1))
        ]
        shares += [*spring_work(task, balance, balance, 1, sizes), *movement_work(task, balance, moments, 1)]
        words = _("Now put {value}, and integrate {M} times {rate}.")
        if len(moments) < len(set(self.points([ask]))) - 1:
            words = _(
                "Now put {value}, and integrate {M} times {rate}, which is zero in the other stretches."
            )
        words = words(value=self._put_back(load), M=M, rate=slashed(M, load.name))
        self.blocks.append(lead(words, _against(load)))
        self.blocks += (self._with_size(cut, moment, load) for cut, moment in moments.items() if load.size)
        value = load.sense * summed(shares)[1][0]
        self.add_up(shares, EI * self.name(ask, value), times_ei(task, ask, value), load.sense)
        return value

    def _with_size(self, cut: Cut, moment: Moment, load: _Varied) -> Equation:
        """Restate a moment with the value of a real load put back in."""
        task, whole = self.task, moment.given([load.size])
        own, rate, tidy = (expanded([part], (), task.x) for part in (moment.part(0), moment.part(1), whole))
        sides = self.function(M, cut, whole), own + put_in(show(load.size), rate), tidy
        return Equation(distinct(*sides), (task.stretch(cut.start, cut.end), ":"))

    def _from_energy(self, ask: Ask, load: _Varied, moments: Moments) -> Exact:
        """Find EI times a movement from the strain energy itself, which is short if there is one load."""
        task, square, shares = self.task, load.name**2, []
        for cut, moment in moments.items():
            if not task.beam.flexibility_after(cut.start):
                continue
            written = Brackets(expanded(moment.parts, [load.name], task.x)) ** 2
            parts = [(), multiplied(moment.part(1), moment.part(1))]
            shares.append(integral(task, cut, written, parts, [square], Q(2)))
        factor = value_of(summed(shares)[1], [ONE])
        self.blocks.append(
            lead(_("It is the only load, so the strain energy is a multiple of {square}.", square=square))
        )
        energy = over_ei(replace(U, value=factor * load.size**2))
        self.add_up(shares, EI * energy, term(factor, square), names=[square])
        twice = Q(2 * load.sense)
        value = twice * factor * load.size
        # A decimal is doubled on the page, so that the number above is seen again.
        slope = put_in(show(twice), show(factor)) if isinstance(factor, Q) else show(twice * factor)
        derivative = times(slope, load.name) if isinstance(factor, Q) else term(twice * factor, load.name)
        rate = Shown((EI * partial(U, load.name),), load.sense * value)
        sides = [rate if load.sense > 0 else -rate, derivative]
        words = _("Differentiate.")
        if show(load.size) != Symbol(load.name.letters):
            words = _("Differentiate, and then put {value}.", value=self._put_back(load))
            sides += [put_in(slope, show(load.size)), times_ei(task, ask, value)]
        self.blocks += [
            lead(words, _against(load)),
            Equation(unlike(EI * self.name(ask, value), *sides)),
        ]
        return value


def _against(load: _Varied) -> Text:
    words = _("As {name} acts downward, the deflection is {rate}.")
    if load.is_couple:
        words = _("As {name} acts clockwise, the slope is {rate}.")
    return words(name=load.name, rate=-slashed(U, load.name)) if load.sense < 0 else ""


def _dummy_name(task: Task) -> Name:
    return Name("Q", value=ZERO, primed="Q" in task.beam.symbols)


def _varied_load(task: Task, beam: Beam, at: Exact, is_couple: bool) -> _Varied:
    """Choose the load to vary: a real one at the point, or else a dummy. A symbol keeps its name."""
    for load in beam.point_loads:
        if (load.at, load.is_couple) == (at, is_couple) and load.value:
            index = beam.loads.index(load)
            sign = known_sign(load.value) or 1
            others = replace(beam, loads=beam.loads[:index] + beam.loads[index + 1 :])
            name, shown = _dummy_name(task), show(sign * load.value)
            if (
                isinstance(shown, Symbol)
                and len(shown.name) == 1
                and shown.name not in {*others.symbols, "M"}
            ):
                name = Name(shown.name)
            return _Varied(
                at, is_couple, replace(name, value=sign * load.value), sign if is_couple else -sign, others
            )
    return _Varied(at, is_couple, _dummy_name(task), 1, beam)


def _balance_with(task: Task, load: _Varied, place: Exact) -> Balance:
    """Find the reactions in terms of the varied load, which statics is given at `place`."""
    name = load.name if load.sense > 0 else cast(Name, _Reversed(load.name, -load.size))
    acting = Redundant(Support("roller", place), load.is_couple, name, "")
    found = reactions(task, load.others, [acting], explained=False, moved={place: load.at})
    forces, couples = (
        {at: (*size[:1], *(load.sense * share for share in size[1:])) for at, size in sizes.items()}
        for sizes in (found.forces, found.couples)
    )
    return Balance(replace(found, forces=forces, couples=couples), [load.name], {place: load.at})
