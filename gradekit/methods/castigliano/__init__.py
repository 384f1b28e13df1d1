"""Castigliano's theorem: the derivative of the strain energy with respect to a real or a dummy load."""

from collections.abc import Sequence
from dataclasses import replace

from gradekit.beams.polynomials import multiplied
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, Brackets, Formula, Name, Shown, Symbol
from gradekit.documents.givens import equal
from gradekit.documents.text import Text
from gradekit.methods.answers import times_ei
from gradekit.methods.balances import Balance, moves
from gradekit.methods.castigliano.theorem import ENERGY, MOMENT, partial, slashed, theorem
from gradekit.methods.castigliano.varied import Varied, balance_with, letter, varied_load
from gradekit.methods.energy.cuts import Cut, Moment, cuts_of, expanded, moment_at
from gradekit.methods.energy.figures import Probe, probed_beam
from gradekit.methods.energy.integrals import integral, movement_work, product_integral, spring_work, summed
from gradekit.methods.energy.method import EnergyMethod
from gradekit.methods.energy.reactions import needed_statics
from gradekit.methods.statics import REAL, reactions
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import over_ei, put_in, show, term, times
from gradekit.methods.unknowns import Linear, combination, value_of
from gradekit.methods.wording import lead, unlike, worded
from gradekit.values import units
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q

Moments = dict[Cut, Moment]


def work(task: Task) -> Working:
    return _Castigliano(task).working()


class _Castigliano(EnergyMethod):
    title, probe, rate = "Castigliano’s theorem", "dummy", slashed(MOMENT, Name("Q"))

    def released_movements(self) -> list[Linear]:
        """The theorem of least work."""
        task, (beam, redundants), names = self.task, self.released, self.released.names
        balance = Balance(reactions(task, beam, redundants), names)
        moments = self._moments(balance, self.points())
        probes = [Probe(redundant.at, redundant.is_couple, redundant.name) for redundant in redundants]
        several = len(names) > 1
        self.blocks += [
            probed_beam(
                task, beam, probes, list(moments), "The released beam, with the redundants as loads."
            ),
            *needed_statics(task, balance, moments, REAL),
            *([self.cutting()] if moments else []),
            *(self._moment_line(cut, moment, names, not several) for cut, moment in moments.items()),
            Heading("Least work"),
            theorem(task, beam, *(("a redundant", Name("R")) if several else ("the redundant", names[0]))),
            *self.brevity(),
        ]
        return [self._along(index, balance, moments) for index in range(len(names))]

    def prepare(self, asks: Sequence[Ask]) -> None:
        task = self.task
        if not self.released.redundants:
            apart = worded(
                " For statics, take the beam apart at each hinge, where the force is {}.", Name("F")
            )
            more = (" ", self.cutting().text, apart if task.beam.hinges and not self.reactions_shown else "")
            self.blocks += [Heading("Strain energy"), theorem(task, task.beam, "a load", letter(task), more)]

    def find(self, ask: Ask) -> Exact:
        assert ask.at is not None
        task = self.task
        load = varied_load(task, self.loaded, ask.at, ask.quantity == "slope")
        balance = balance_with(task, load, self.statics_place(ask.at, ask.side))
        moments = self._moments(balance, self.points([ask]))
        probe = Probe(load.at, load.is_couple, load.name, load.sense, ask.side)
        alone = bool(load.size) and not load.others.loads and not any(map(moves, load.others.supports))
        printed = self.real.reactions.blocks if self.reactions_shown else ()
        self.blocks += [
            self._introduced(load, self.where(ask.at, ask.side)),
            probed_beam(task, load.others, [probe], list(moments), "The beam with the load that is varied."),
            *needed_statics(task, balance, moments, REAL, printed),
            *(self._moment_line(cut, moment, [load.name], not alone) for cut, moment in moments.items()),
        ]
        return self._from_energy(ask, load, moments) if alone else self._by_rates(ask, load, balance, moments)

    def _moments(self, balance: Balance, points: Sequence[Exact]) -> Moments:
        """Only those that depend on an unknown."""
        moments = {cut: moment_at(balance, cut, self.task.x) for cut in cuts_of(self.task, balance, points)}
        return {cut: moment for cut, moment in moments.items() if any(moment.parts[1:])}

    def _moment_line(self, cut: Cut, moment: Moment, names: Sequence[Name], with_rate: bool) -> Equation:
        """To be differentiated, the moment is best left as it was written."""
        line = self.moment_line(MOMENT, cut, moment, names)
        rate = self.function(partial(MOMENT, names[0]), cut, moment.part(1))
        then = (rate, expanded([moment.part(1)], (), self.task.x))
        return replace(line, sides=line.sides[:2], then=then) if with_rate else line

    def _along(self, index: int, balance: Balance, moments: Moments) -> Linear:
        task, names, part = self.task, self.released.names, index + 1
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, moment.parts, moment.part(part), names)
        ]
        shares += [*spring_work(task, balance, balance, part, None), *movement_work(task, balance, part)]
        value = summed(shares, names)[1]
        rate = Shown(
            (EI * partial(ENERGY, names[index]),), value_of(value, [name.value or ZERO for name in names])
        )
        self.blocks.append(lead("Integrate {} times {}:", MOMENT, slashed(MOMENT, names[index])))
        self.add_up([] if self.in_brief else shares, rate, combination(value, names), names=names)
        return value

    def _introduced(self, load: Varied, where: Text) -> Paragraph:
        noun, beam = "couple" if load.is_couple else "force", " of the released beam" if self.sizes else ""
        if load.size:
            return lead(f"Let the {noun} that acts {{}}{beam} be a variable, {{}}.", where, load.name)
        direction = "a counterclockwise" if load.is_couple else "an upward"
        return lead(
            f"No {noun} acts {{}}{beam}, so add {direction} dummy {noun} {{}} there.", where, load.name
        )

    def _put_back(self, load: Varied) -> Formula:
        return equal(load.name, self.task.amount(load.size, units.MOMENT if load.is_couple else units.FORCE))

    def _by_rates(self, ask: Ask, load: Varied, balance: Balance, moments: Moments) -> Exact:
        """Differentiating under the integral sign."""
        task, sizes = self.task, [load.size]
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, [moment.given(sizes)], moment.part(1))
        ]
        shares += [*spring_work(task, balance, balance, 1, sizes), *movement_work(task, balance, 1)]
        rest = (
            ", which is zero in the other stretches"
            if len(moments) < len(set(self.points([ask]))) - 1
            else ""
        )
        pattern = f"Now put {{}}, and integrate {{}} times {{}}{rest}.{{}}"
        self.blocks.append(
            lead(pattern, self._put_back(load), MOMENT, slashed(MOMENT, load.name), _against(load))
        )
        value = load.sense * summed(shares)[1][0]
        self.add_up(shares, EI * self.name(ask, value), times_ei(task, ask, value), load.sense)
        return value

    def _from_energy(self, ask: Ask, load: Varied, moments: Moments) -> Exact:
        """With one load, the strain energy itself is short enough to write out."""
        task, square, shares = self.task, load.name**2, []
        for cut, moment in moments.items():
            written = Brackets(expanded(moment.parts, [load.name], task.x)) ** 2
            parts = [(), multiplied(moment.part(1), moment.part(1))]
            shares.append(integral(task, cut, written, parts, [square], Q(2)))
        factor = value_of(summed(shares)[1], [ONE])
        self.blocks.append(lead("It is the only load, so the strain energy is a multiple of {}.", square))
        energy = over_ei(replace(ENERGY, value=factor * load.size**2))
        self.add_up(shares, EI * energy, term(factor, square), names=[square])
        twice = Q(2 * load.sense)
        value = twice * factor * load.size
        # A decimal is doubled on the page, so that the number above is seen again.
        slope = put_in(show(twice), show(factor)) if isinstance(factor, Q) else show(twice * factor)
        derivative = times(slope, load.name) if isinstance(factor, Q) else term(twice * factor, load.name)
        rate = Shown((EI * partial(ENERGY, load.name),), load.sense * value)
        sides = [rate if load.sense > 0 else -rate, derivative]
        put: Text = ""
        if show(load.size) != Symbol(load.name.letters):
            put = worded(", and then put {}", self._put_back(load))
            sides += [put_in(slope, show(load.size)), times_ei(task, ask, value)]
        self.blocks += [
            lead("Differentiate{}.{}", put, _against(load)),
            Equation(unlike(EI * self.name(ask, value), *sides)),
        ]
        return value


def _against(load: Varied) -> Text:
    direction, quantity = ("clockwise", "slope") if load.is_couple else ("downward", "deflection")
    words = worded(
        f" As {{}} acts {direction}, the {quantity} is {{}}.", load.name, -slashed(ENERGY, load.name)
    )
    return words if load.sense < 0 else ""
