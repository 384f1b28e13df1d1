"""Castigliano's theorem: the derivative of the strain energy with respect to a real or a dummy load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

from gradekit.beams.model import Beam, Couple, PointLoad, Support
from gradekit.beams.polynomials import multiplied
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, Brackets, Formula, Integral, Name, Negative, Number, Shown, Symbol
from gradekit.documents.givens import equal
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.answers import times_ei
from gradekit.methods.balances import Balance, moves
from gradekit.methods.energy.cuts import Cut, Moment, cuts_of, expanded, moment_at
from gradekit.methods.energy.figures import Probe, probed_beam
from gradekit.methods.energy.integrals import (
    integral,
    movement_work,
    product_integral,
    spring_work,
    summed,
)
from gradekit.methods.energy.method import EnergyMethod
from gradekit.methods.energy.reactions import needed_statics
from gradekit.methods.redundants import Redundant
from gradekit.methods.statics import REAL, reactions
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import over_ei, put_in, show, term
from gradekit.methods.unknowns import Linear, combination, value_of
from gradekit.methods.wording import lead, unlike, worded
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import FORCE, MOMENT

_M, _U, _TWO = Name("M"), Name("U"), Number("2")


def work(task: Task) -> Working:
    return _Castigliano(task).working()


@dataclass(frozen=True, slots=True)
class _Reversed(Negative):
    """−Q: statics takes its named loads upward or counterclockwise, and reads their values."""

    value: Exact = ZERO


class _Varied(NamedTuple):
    """The beam in balance with the `load` that is varied, and the moments that depend on it."""

    ask: Ask
    load: Name
    sense: int
    balance: Balance
    moments: dict[Cut, Moment]

    @property
    def size(self) -> Exact:
        return self.load.value or ZERO


def _partial(top: Formula, bottom: Formula) -> Formula:
    return Shown(("∂", top)) / Shown(("∂", bottom))


def _slashed(top: Formula, bottom: Formula) -> Formula:
    return Shown(("∂", top, "/", "∂", bottom))


class _Castigliano(EnergyMethod):
    title, probe, rate = "Castigliano’s theorem", "dummy", _slashed(_M, Name("Q"))

    def released_movements(self) -> list[Linear]:
        """The theorem of least work."""
        task, (beam, redundants), names = self.task, self.released, self.released.names
        balance = Balance(reactions(task, beam, redundants), names)
        moments = self._moments(balance, self.points())
        probes = [Probe(r.at, r.is_couple, r.name) for r in redundants]
        self.blocks += [
            probed_beam(
                task, beam, probes, list(moments), "The released beam, with the redundants as loads."
            ),
            *needed_statics(task, balance, moments, REAL),
            *([self.cutting()] if moments else []),
            *(
                self._moment_line(cut, moment, names, with_rate=not names[1:])
                for cut, moment in moments.items()
            ),
            Heading("Least work"),
            self._theorem(
                Name("R") if names[1:] else names[0], "a redundant" if names[1:] else "the redundant"
            ),
        ]
        return [self._along(index, balance, moments) for index in range(len(names))]

    def prepare(self, asks: Sequence[Ask]) -> None:
        if not self.released.redundants:
            self.blocks += [
                Heading("Strain energy"),
                self._theorem(self._letter, "a load"),
                replace(self.cutting(), leads=False),
            ]

    def find(self, ask: Ask) -> Exact:
        assert ask.at is not None
        task = self.task
        beam, load, sense = self._variable_load(ask)
        balance = self._balance(ask, beam, load, sense)
        varied = _Varied(ask, load, sense, balance, self._moments(balance, self.points([ask])))
        probe = Probe(ask.at, ask.quantity == "slope", load, sense, ask.side)
        alone = bool(load.value) and not beam.loads and not any(map(moves, beam.supports))
        printed = self.real.reactions.blocks if self.reactions_shown else ()
        self.blocks += [
            self._introduced(probe, is_real=bool(load.value)),
            probed_beam(task, beam, [probe], list(varied.moments), "The beam with the load that is varied."),
            *needed_statics(task, balance, varied.moments, REAL, printed),
            *(self._moment_line(cut, moment, [load], not alone) for cut, moment in varied.moments.items()),
        ]
        return self._from_energy(varied) if alone else self._under_the_integral(varied)

    @property
    def _letter(self) -> Name:
        return Name("Q", primed="Q" in self.task.beam.symbols)

    def _moments(self, balance: Balance, points: Sequence[Exact]) -> dict[Cut, Moment]:
        moments = {cut: moment_at(balance, cut, self.task.x) for cut in cuts_of(balance, points)}
        return {cut: moment for cut, moment in moments.items() if any(moment.parts[1:])}

    def _moment_line(self, cut: Cut, moment: Moment, names: Sequence[Name], with_rate: bool) -> Equation:
        line = self.moment_line(_M, cut, moment, names)
        rate = self.function(_partial(_M, names[0]), cut, moment.part(1))
        return replace(line, then=(rate, expanded(moment.parts[1:2], (), self.task.x))) if with_rate else line

    def _theorem(self, load: Name, kind: str) -> Paragraph:
        x, supports, force = self.task.x, self.released.beam.supports, Name("R", "s")
        extras = [
            (
                any(s.stiffness for s in supports),
                "A spring stores {}, and so adds {}.",
                force**2 / (_TWO * Name("k")),
                force / Name("k") * _partial(force, load),
            ),
            (
                any(s.settlement for s in supports),
                "A support that settles by {} adds {}.",
                Name("s"),
                Name("s") * _partial(force, load),
            ),
            (
                any(s.rotation for s in supports),
                "A support that turns by {} adds {}.",
                Name("φ"),
                -Name("φ") * _partial(Name("M", "s"), load),
            ),
        ]
        said: list[Text] = [
            (" ", worded(pattern, *map(BuiltUp, parts))) for applies, pattern, *parts in extras if applies
        ]
        if self.task.beam.hinges and not self.reactions_shown and not self.released.redundants:
            said.append(
                worded(" For statics, take the beam apart at each hinge, where the force is {}.", Name("F"))
            )
        energy = equal(_U, Integral(_M**2 / (_TWO * EI), x))
        rate = equal(_partial(_U, load), Integral(_M / EI * _partial(_M, load), x))
        return lead(
            f"The beam stores {{}}, and {kind} {{}} moves in its own direction by {{}}.{{}}",
            BuiltUp(energy),
            load,
            BuiltUp(rate),
            said,
        )

    def _along(self, index: int, balance: Balance, moments: dict[Cut, Moment]) -> Linear:
        task, names = self.task, self.released.names
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, moment.parts, moment.part(index + 1), names)
        ]
        shares += [
            *spring_work(task, balance, balance, index + 1, None),
            *movement_work(task, balance, index + 1),
        ]
        value = summed(shares, names)[1]
        rate = Shown(
            (EI * _partial(_U, names[index]),), value_of(value, [name.value or ZERO for name in names])
        )
        self.blocks.append(lead("Integrate {} times {}:", _M, _slashed(_M, names[index])))
        self.add_up(shares, rate, combination(value, names), names=names)
        return value

    def _variable_load(self, ask: Ask) -> tuple[Beam, Name, int]:
        """The beam without the load that is varied, that load, and its sense as in a `Probe`."""
        beam, kind = self.loaded, Couple if ask.quantity == "slope" else PointLoad
        for index, load in enumerate(beam.loads):
            if isinstance(load, kind) and load.at == ask.at and load.value:
                sign = known_sign(load.value) or 1
                others = replace(beam, loads=beam.loads[:index] + beam.loads[index + 1 :])
                name, shown = self._letter, show(sign * load.value)
                if (
                    isinstance(shown, Symbol)
                    and len(shown.name) == 1
                    and shown.name not in {*others.symbols, "M"}
                ):
                    name = Name(shown.name)
                return others, replace(name, value=sign * load.value), sign if kind is Couple else -sign
        return beam, replace(self._letter, value=ZERO), 1

    def _balance(self, ask: Ask, beam: Beam, load: Name, sense: int) -> Balance:
        assert ask.at is not None
        name = load if sense > 0 else cast(Name, _Reversed(load, -(load.value or ZERO)))
        place = self.statics_place(ask.at, ask.side)
        acting = Redundant(Support("roller", place), ask.quantity == "slope", name, "")
        found = reactions(self.task, beam, [acting], figure=False)
        forces, couples = (
            {at: (*size[:1], *(sense * share for share in size[1:])) for at, size in sizes.items()}
            for sizes in (found.forces, found.couples)
        )
        return Balance(replace(found, forces=forces, couples=couples), [load], {place: ask.at})

    def _introduced(self, probe: Probe, is_real: bool) -> Paragraph:
        noun, where = "couple" if probe.is_couple else "force", self.where(probe.at, probe.side)
        beam = " of the released beam" if self.sizes else ""
        if is_real:
            return lead(f"Let the {noun} that acts {{}}{beam} be a variable, {{}}.", where, probe.name)
        direction = "a counterclockwise" if probe.is_couple else "an upward"
        return lead(
            f"No {noun} acts {{}}{beam}, so add {direction} dummy {noun} {{}} there.", where, probe.name
        )

    def _put_back(self, varied: _Varied) -> Formula:
        return equal(
            varied.load, self.task.amount(varied.size, MOMENT if varied.ask.quantity == "slope" else FORCE)
        )

    def _against(self, varied: _Varied) -> Text:
        quantity = varied.ask.quantity
        pattern = (
            f" As {{}} acts {'clockwise' if quantity == 'slope' else 'downward'}, the {quantity} is {{}}."
        )
        return worded(pattern, varied.load, -_slashed(_U, varied.load)) if varied.sense < 0 else ""

    def _under_the_integral(self, varied: _Varied) -> Exact:
        task, (ask, load, sense, balance, moments), sizes = self.task, varied, [varied.size]
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, [moment.given(sizes)], moment.part(1))
        ]
        shares += [*spring_work(task, balance, balance, 1, sizes), *movement_work(task, balance, 1)]
        some = len(moments) < len(set(self.points([ask]))) - 1
        rest = worded("In the other stretches {} does not depend on {}. ", _M, load) if some else ""
        pattern = "{}Now put {}, and integrate {} times {}.{}"
        self.blocks.append(
            lead(pattern, rest, self._put_back(varied), _M, _slashed(_M, load), self._against(varied))
        )
        value = sense * summed(shares)[1][0]
        self.add_up(shares, EI * self.name(ask, value), times_ei(task, ask, value), sense)
        return value

    def _from_energy(self, varied: _Varied) -> Exact:
        """With one load, the strain energy itself is short enough to write out."""
        task, (ask, load, sense, _, moments), size = self.task, varied, varied.size
        shares = []
        for cut, moment in moments.items():
            square = Brackets(expanded(moment.parts, [load], task.x)) ** 2
            shares.append(
                integral(task, cut, square, [(), multiplied(moment.part(1), moment.part(1))], [load**2], Q(2))
            )
        factor = value_of(summed(shares)[1], [Q(1)])
        value = sense * 2 * factor * size
        self.blocks.append(lead("It is the only load, so the strain energy is a multiple of {}.", load**2))
        self.add_up(
            shares,
            EI * over_ei(replace(_U, value=factor * size * size)),
            term(factor, load**2),
            names=[load**2],
        )
        rate = Shown((EI * _partial(_U, load),), sense * value)
        sides = [rate if sense > 0 else -rate, term(sense * 2 * factor, load)]
        put: Text = ""
        if show(size) != Symbol(load.letters):
            put = worded(", and then put {}", self._put_back(varied))
            sides += [put_in(show(sense * 2 * factor), show(size)), times_ei(task, ask, value)]
        self.blocks += [
            lead("Differentiate{}.{}", put, self._against(varied)),
            Equation(unlike(EI * self.name(ask, value), *sides)),
        ]
        return value
