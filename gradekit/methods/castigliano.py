"""Castigliano's theorem: the derivative of the strain energy with respect to a real or a dummy load."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from gradekit.beams.model import Beam, Couple, PointLoad, Support
from gradekit.beams.polynomials import multiplied
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, Brackets, Formula, Integral, Name, Negative, Number, Shown
from gradekit.documents.givens import equal
from gradekit.documents.text import BuiltUp, Text
from gradekit.methods.balances import Balance, moves
from gradekit.methods.energy.cuts import Cut, Moment, cuts_of, expanded, moment_at
from gradekit.methods.energy.figures import Probe, probed_beam
from gradekit.methods.energy.integrals import integral, product_integral, summed, support_work
from gradekit.methods.energy.method import EnergyMethod
from gradekit.methods.redundants import Redundant
from gradekit.methods.statics import reactions
from gradekit.methods.task import Task, Working
from gradekit.methods.terms import distinct, over_ei, polynomial, put_in, show, term
from gradekit.methods.unknowns import Linear, combination
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ZERO, Q
from gradekit.values.units import FORCE, MOMENT

_M, _U = Name("M"), Name("U")


def work(task: Task) -> Working:
    return _Castigliano(task).working()


@dataclass(frozen=True, slots=True)
class _Reversed(Negative):
    """−Q: statics takes its named loads upward or counterclockwise, and reads their values."""

    value: Exact = ZERO


def _partial(top: Formula, bottom: Formula, value: Exact | None = None) -> Formula:
    return Shown((Shown(("∂", top)) / Shown(("∂", bottom)),), value)


class _Castigliano(EnergyMethod):
    title = "Castigliano’s theorem"
    along = ("Balance a dummy couple at the cut with", "Balance a dummy upward force at the cut with")

    def find_redundants(self) -> list[Exact]:
        """The theorem of least work."""
        task, (beam, redundants) = self.task, self.released
        names = self.released.names
        balance = Balance(reactions(task, beam, redundants, figure=False), names)
        moments = {cut: moment_at(balance, cut, task.x) for cut in cuts_of(balance, self.points())}
        moments = {cut: moment for cut, moment in moments.items() if any(moment.parts[1:])}
        probes = [Probe(r.at, r.is_couple, r.name) for r in redundants]
        self.blocks += [
            probed_beam(
                task, beam, probes, list(moments), "The released beam, with the redundants as loads."
            ),
            *(balance.reactions.blocks if self.needs_statics else ()),
            self.cutting(),
            *(
                self.moment_line(_M, cut, m, balance, [n.value or ZERO for n in names])
                for cut, m in moments.items()
            ),
            Heading("Least work"),
            self._theorem(Name("R"), "a redundant "),
        ]
        return self.make_compatible([self._along(index, balance, moments) for index in range(len(names))])

    def prepare(self, asks: Sequence[Ask]) -> None:
        if not self.released.redundants:
            self.blocks += [Heading("Strain energy"), self._theorem(self._letter, "a load ")]

    def find(self, ask: Ask) -> Exact:
        assert ask.at is not None
        task = self.task
        beam, load, sense = self._variable_load(ask)
        balance = self._balance(ask, beam, load, sense)
        moments = {cut: moment_at(balance, cut, task.x) for cut in cuts_of(balance, self.points([ask]))}
        moments = {cut: moment for cut, moment in moments.items() if moment.part(1)}
        probe = Probe(ask.at, ask.quantity == "slope", load, sense, ask.side)
        alone = bool(load.value) and not beam.loads and not any(map(moves, beam.supports))
        self.blocks += [
            self.heading(ask),
            Paragraph(self._introduced(ask, load, sense), leads=True),
            probed_beam(task, beam, [probe], list(moments), "The beam with the load that is varied."),
            *(balance.reactions.blocks if self.needs_statics else ()),
        ]
        for cut, moment in moments.items():
            line = self.moment_line(_M, cut, moment, balance, [load.value or ZERO])
            rate = (
                self.function([_partial(_M, load)], cut, moment.part(1)),
                polynomial(moment.part(1), task.x),
            )
            self.blocks.append(line if alone else replace(line, then=rate))
        steps = self._from_energy if alone else self._under_the_integral
        return steps(ask, load, sense, balance, moments)

    @property
    def _letter(self) -> Name:
        return Name("Q", primed="Q" in self.task.beam.symbols)

    def _theorem(self, load: Name, kind: str) -> Paragraph:
        x, supports = self.task.x, self.released.beam.supports
        energy: Formula = Integral(_M**2 / (Number("2") * EI), x)
        rate: Formula = Integral(_M / EI * _partial(_M, load), x)
        words: list[Text] = []
        reaction = Name("R", "s")
        if any(support.stiffness for support in supports):
            words.append(
                (
                    " A spring stores ",
                    reaction**2 / (Number("2") * Name("k")),
                    " more, and so adds ",
                    BuiltUp(reaction / Name("k") * _partial(reaction, load)),
                    ".",
                )
            )
        if any(support.settlement for support in supports):
            words.append(
                (
                    " A support that settles by ",
                    Name("s"),
                    " adds ",
                    BuiltUp(Name("s") * _partial(reaction, load)),
                    ".",
                )
            )
        if any(support.rotation for support in supports):
            words.append(
                (
                    " A support that turns by ",
                    Name("φ"),
                    " adds ",
                    BuiltUp(-Name("φ") * _partial(Name("M", "s"), load)),
                    ".",
                )
            )
        return Paragraph(
            (
                "The beam stores ",
                BuiltUp(equal(_U, energy)),
                ", and ",
                kind,
                load,
                " moves in its own direction by ",
                BuiltUp(equal(_partial(_U, load), rate)),
                ".",
                words,
            ),
            leads=True,
        )

    def _along(self, index: int, balance: Balance, moments: dict[Cut, Moment]) -> Linear:
        task, names = self.task, self.released.names
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, moment.parts, moment.part(index + 1), names)
        ]
        shares += support_work(task, balance, balance, index + 1, sizes=None)
        words = (
            "Multiply ",
            _M,
            " by ",
            _partial(_M, names[index]),
            " and integrate. Each line is ",
            EI,
            " times a share of the movement:",
        )
        self.blocks += [
            Paragraph(
                words if not index else ("Likewise with ", _partial(_M, names[index]), ":"), leads=True
            ),
            *(share.line for share in shares),
        ]
        written, value = summed(shares, names)
        if len(shares) > 1:
            self.blocks.append(Equation(distinct(written, combination(value, names)), "Together:"))
        return value

    def _variable_load(self, ask: Ask) -> tuple[Beam, Name, int]:
        """The beam without the load that is varied, that load's name, and 1 if it acts upward or counterclockwise."""
        beam, kind = self.loaded, Couple if ask.quantity == "slope" else PointLoad
        for index, load in enumerate(beam.loads):
            if isinstance(load, kind) and load.at == ask.at and load.value:
                sign = known_sign(load.value) or 1
                others = replace(beam, loads=beam.loads[:index] + beam.loads[index + 1 :])
                return (
                    others,
                    replace(self._letter, value=sign * load.value),
                    sign if kind is Couple else -sign,
                )
        return beam, replace(self._letter, value=ZERO), 1

    def _balance(self, ask: Ask, beam: Beam, load: Name, sense: int) -> Balance:
        assert ask.at is not None
        name = load if sense > 0 else cast(Name, _Reversed(load, -(load.value or ZERO)))
        acting = Redundant(Support("roller", self.statics_place(ask)), ask.quantity == "slope", name, "")
        found = reactions(self.task, beam, [acting], figure=False)
        forces, couples = (
            {at: (*size[:1], *(sense * share for share in size[1:])) for at, size in sizes.items()}
            for sizes in (found.forces, found.couples)
        )
        return Balance(replace(found, forces=forces, couples=couples), [load], {acting.at: ask.at})

    def _introduced(self, ask: Ask, load: Name, sense: int) -> Text:
        assert ask.at is not None
        is_couple = ask.quantity == "slope"
        noun, where = (
            "couple" if is_couple else "force",
            (f"just {ask.side} of " if ask.side else "at ", self.task.letter(ask.at)),
        )
        if load.value:
            return (
                f"A {noun} acts ",
                where,
                ". Call it ",
                load,
                ", so that it can vary, and write the moments in terms of it.",
            )
        direction = "a counterclockwise" if is_couple else "an upward"
        return (
            f"No {noun} acts ",
            where,
            f", so add {direction} dummy {noun} ",
            load,
            " there, and write the moments in terms of it.",
        )

    def _put_back(self, ask: Ask, load: Name) -> Formula:
        return equal(load, self.task.amount(load.value or ZERO, MOMENT if ask.quantity == "slope" else FORCE))

    def _against(self, ask: Ask, load: Name, sense: int) -> Text:
        if sense > 0:
            return ""
        direction = "clockwise" if ask.quantity == "slope" else "downward"
        return (" As ", load, f" acts {direction}, the {ask.quantity} is ", -_partial(_U, load), ".")

    def _under_the_integral(
        self, ask: Ask, load: Name, sense: int, balance: Balance, moments: dict[Cut, Moment]
    ) -> Exact:
        task, sizes = self.task, [load.value or ZERO]
        shares = [
            share
            for cut, moment in moments.items()
            for share in product_integral(task, cut, [moment.given(sizes)], moment.part(1))
        ]
        shares += support_work(task, balance, balance, 1, sizes)
        rest = (
            (" Elsewhere ", _M, " does not depend on ", load, ".")
            if len(moments) < len(set(self.points([ask]))) - 1
            else ""
        )
        words = (
            "Now put ",
            self._put_back(ask, load),
            " and integrate ",
            _M,
            " times ",
            _partial(_M, load),
            ".",
            rest,
            self._against(ask, load, sense),
        )
        self.blocks.append(Paragraph(words, leads=True))
        value = sense * summed(shares)[1][0]
        self.add_up(shares, self.name(ask, value), self.amount(ask, value), sense)
        return value

    def _from_energy(
        self, ask: Ask, load: Name, sense: int, balance: Balance, moments: dict[Cut, Moment]
    ) -> Exact:
        """With one load, the strain energy itself is short enough to write out."""
        task, size = self.task, load.value or ZERO
        shares = [
            integral(
                task,
                cut,
                Brackets(expanded(m.parts, [load], task.x)) ** 2,
                [(), multiplied(m.part(1), m.part(1))],
                [load**2],
                Q(2),
            )
            for cut, m in moments.items()
        ]
        factor = sum((share.value[1] for share in shares), ZERO)
        value = sense * 2 * factor * size
        self.blocks.append(
            Paragraph(
                ("It is the only load, so the strain energy is a multiple of ", load**2, "."), leads=True
            )
        )
        self.add_up(
            shares, over_ei(replace(_U, value=factor * size * size)), term(factor, load**2), names=[load**2]
        )
        words = (
            "Differentiate, and then put ",
            self._put_back(ask, load),
            ".",
            self._against(ask, load, sense),
        )
        rate = [term(sense * 2 * factor, load), put_in(show(sense * 2 * factor), show(size))]
        self.blocks += [
            Paragraph(words, leads=True),
            Equation(distinct(EI * self.name(ask, value), *rate, self.amount(ask, value))),
        ]
        return value
