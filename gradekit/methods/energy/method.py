"""The steps that the two energy methods take alike."""

from collections.abc import Iterable, Sequence

from gradekit.beams.polynomials import Polynomial, added, integrated, scaled
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.formulas import EI, NOUGHT, Brackets, Formula, Integral, Name, Symbol, total
from gradekit.documents.text import Text
from gradekit.methods.balances import Balance, is_cantilever, moves
from gradekit.methods.energy.cuts import Cut, Moment, expanded, moment_at
from gradekit.methods.energy.integrals import Share, divided, summed
from gradekit.methods.largest import Bent
from gradekit.methods.point_method import PointMethod
from gradekit.methods.terms import distinct, polynomial, show, term, varying
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q


class EnergyMethod(PointMethod):
    # How the method finds the turning and the bending between two points of one stretch.
    along: tuple[Text, Text]

    @property
    def needs_statics(self) -> bool:
        beam = self.released.beam
        return not is_cantilever(beam) or moves(beam.supports[0])

    def points(self, asks: Iterable[Ask] = ()) -> list[Exact]:
        return [*self.task.beam.key_points, *(x for ask in asks for x in ask.points)]

    def statics_place(self, ask: Ask) -> Exact:
        """Where statics is to put a couple. It gives the same reactions anywhere on the same piece."""
        assert ask.at is not None
        if ask.side != "left":
            return ask.at
        return (self.task.axis.points[self.task.axis.points.index(ask.at) - 1] + ask.at) / 2

    def where(self, cut: Cut) -> Text:
        return (
            self.task.stretch(cut.start, cut.end),
            ", ",
            self.task.x,
            " from ",
            self.task.letter(cut.origin),
            ":",
        )

    def function(self, parts: Sequence[Formula | str], cut: Cut, piece: Polynomial) -> Formula:
        return varying(parts, cut.curve(piece), self.task.x)

    def moment_line(
        self, name: Name, cut: Cut, moment: Moment, balance: Balance, sizes: Sequence[Exact] = ()
    ) -> Equation:
        tidy = expanded(moment.parts, balance.names, self.task.x)
        same = isinstance(moment.written, type(tidy)) and _terms(moment.written) == _terms(tidy)
        sides = distinct(
            self.function([name], cut, moment.given(sizes)), *([] if same else [moment.written]), tidy
        )
        return Equation(sides, self.where(cut))

    def cutting(self) -> Paragraph:
        words = (
            "Cut each stretch at a distance ",
            self.task.x,
            " from one end, and take moments about the cut of all",
        )
        limit = (
            " that acts on that side, as far as a hinge."
            if self.task.beam.hinges
            else " that acts on that side."
        )
        return Paragraph((words, limit, " Sagging is positive."), leads=True)

    def add_up(
        self,
        shares: Sequence[Share],
        name: Formula,
        amount: Formula,
        sign: int = 1,
        names: Sequence[Formula] = (),
    ) -> None:
        """The lines, and `sign` times their sum as EI times the name. One line alone becomes the sum."""
        if len(shares) == 1 and sign > 0:
            line = shares[0].line
            self.blocks.append(Equation((EI * name, *line.sides[:-1], amount), line.label))
            return
        written = summed(shares, names)[0]
        sides = [written if sign > 0 else -written] * (sum(any(share.value) for share in shares) > 1)
        self.blocks += [*(share.line for share in shares), Equation((EI * name, *sides, amount))]

    def bend(self, start: Exact, end: Exact) -> Bent:
        cut = max((Cut(start, end, backward) for backward in (False, True)), key=self._known_at_origin)
        slope, deflection = map(self.displacement, _origin_asks(cut))
        if self.needs_statics:
            self.show_reactions()
        task, x = self.task, self.task.x
        t = Symbol(next(name for name in ("t", "u", "v", "tau") if name not in {*task.beam.symbols, x.name}))
        moment, ratio = moment_at(self.real, cut, x), task.beam.ratio_after(start)
        turned = scaled(integrated(moment.part(0)), 1 / ratio)
        slopes = added((slope,), scaled(turned, Q(cut.sense)))
        deflections = added((deflection, cut.sense * slope), integrated(turned))
        inside = polynomial(moment.part(0), t)
        turning = divided(Integral(inside, t, NOUGHT, x), ratio)
        bending = divided(Integral(Brackets(inside) * Brackets(x - t), t, NOUGHT, x), ratio)
        slope_sum = total([show(slope), -turning if cut.backward else turning])
        deflection_sum = total([show(deflection), term(cut.sense * slope, x), bending])
        origin = task.letter(cut.origin)
        self.blocks += [
            Heading(("The elastic curve in ", task.stretch(start, end))),
            self.moment_line(Name("M"), cut, moment, self.real),
            Paragraph(
                (
                    self.along[0],
                    " an opposite couple at ",
                    origin,
                    ". Between them, at a distance ",
                    t,
                    " from ",
                    origin,
                    ", the moment per unit is ",
                    show(Q(cut.sense)),
                    ", and the integral is the change of slope:",
                ),
                leads=True,
            ),
            Equation((self._curve_name("θ", cut, slopes), slope_sum, polynomial(slopes, x))),
            Paragraph(
                (
                    self.along[1],
                    " a force and a couple at ",
                    origin,
                    ". The moment per unit is ",
                    x - t,
                    ", and the integral is the deflection from the tangent at ",
                    origin,
                    ":",
                ),
                leads=True,
            ),
            Equation((self._curve_name("y", cut, deflections), deflection_sum, polynomial(deflections, x))),
        ]
        return Bent(start, end, deflections, cut.origin, cut.backward)

    def _curve_name(self, letter: str, cut: Cut, piece: Polynomial) -> Formula:
        return self.function([EI * Name(letter)], cut, piece)

    def _known_at_origin(self, cut: Cut) -> tuple[int, bool]:
        return sum(map(self.is_known, _origin_asks(cut))), cut.origin in (ZERO, self.task.beam.length)


def _origin_asks(cut: Cut) -> tuple[Ask, Ask]:
    return Ask("slope", cut.origin, "left" if cut.backward else "right"), Ask("deflection", cut.origin)


def _terms(formula: Formula) -> frozenset[Formula]:
    return frozenset(getattr(formula, "terms", (formula,)))
