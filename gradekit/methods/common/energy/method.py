"""The steps that the two energy methods take alike."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from gradekit.beams.maths.polynomials import Polynomial, added, integrated, scaled
from gradekit.beams.model import RIGID, Beam
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Equation, Heading, Paragraph
from gradekit.documents.maths import laws
from gradekit.documents.maths.formulas import (
    EI,
    NOUGHT,
    Brackets,
    Formula,
    Integral,
    Name,
    Number,
    Shown,
    Symbol,
    total,
)
from gradekit.documents.text import BuiltUp, Text, plain_text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Message, _, all_of, joined
from gradekit.methods.common.answers.largest import Bent
from gradekit.methods.common.energy.cuts import Moment, contacts_in, expanded, moment_at
from gradekit.methods.common.energy.figures import cut_bodies
from gradekit.methods.common.energy.integrals import Share, divided, summed
from gradekit.methods.common.equations import sizes_of
from gradekit.methods.common.indeterminate.redundants import release
from gradekit.methods.common.numbers.terms import UNITY, distinct, show, term, varying
from gradekit.methods.common.point_method import PointMethod
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import alike, lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q
from gradekit.working.energy import Cut

# With more redundants than this, a line for every stretch of every integral would fill a book.
_MOST_IN_FULL = 6
_BETWEEN = _(
    "Between them, at a distance {t} from {origin}, {moment}. The integral is the change of slope from "
    "{origin}:"
)


class EnergyMethod(PointMethod):
    # How a change of slope and a deflection from a tangent are found, and the moment of one unit of load.
    by_couples: Message
    by_force: Message
    rate: Formula

    @property
    def in_brief(self) -> bool:
        return len(self.released.redundants) > _MOST_IN_FULL

    def brevity(self) -> list[Paragraph]:
        words = _("With so many redundants, only the sum over the stretches is given for each integral.")
        return [lead(words)] if self.in_brief else []

    def reactions_from_moments(self) -> None:
        """Go on with the usual released beam, which carries the other reactions as known loads."""
        super().reactions_from_moments()
        self.released = release(replace(self.task, named=()))
        self.sizes = sizes_of(self.released.names)
        if not all(question.ask.is_static for question in self.task.questions):
            self.blocks.append(
                Paragraph(
                    _(
                        "From here on, take the beam with no added hinge, and with {names} among its loads.",
                        names=all_of(self.released.names),
                    )
                )
            )

    def points(self, asks: Iterable[Ask] = ()) -> list[Exact]:
        return [*self.task.beam.key_points, *(x for ask in asks for x in ask.points)]

    def function(self, name: Formula, cut: Cut, piece: Polynomial) -> Formula:
        return varying([name], cut.curve(piece), self.task.x)

    def moment_line(self, name: Name, cut: Cut, moment: Moment, names: Sequence[Name] = ()) -> Equation:
        """Write the equation of the moment at a cut. `names` are those of its unknowns."""
        task = self.task
        tidy = expanded(moment.parts, names, task.x)
        written = [] if alike(moment.written, tidy) else [moment.written]
        # The beam may have a couple of the same name.
        taken = plain_text(name) in (plain_text(Symbol(symbol)) for symbol in task.beam.symbols)
        shown = Shown((name, Brackets(task.x))) if taken else name
        function = self.function(shown, cut, moment.given(sizes_of(names)))
        label = _(
            "{stretch}, {x} from {origin}:",
            stretch=task.stretch(cut.start, cut.end),
            x=task.x,
            origin=task.letter(cut.origin),
        )
        return Equation((function, *written, tidy), label)

    def cutting(self) -> Paragraph:
        cut = _("Cut each stretch at {x} from one end, and sum the sagging moments on that side of the cut.")
        if self.task.beam.hinges:
            cut = _(
                "Cut each stretch at {x} from one end, and sum the sagging moments on that side of the "
                "cut, as far as a hinge."
            )
        rise, length, triangle = laws.RISE, Name("l"), laws.growing_on_cantilever(self.task.x)
        grows = _(
            "A load that grows by {rise} over a length {l} adds {term}.", rise=rise, l=length, term=triangle
        )
        slopes = any(load.gradient for load in self.task.beam.spread_loads)
        return lead(cut(x=self.task.x), grows if slopes else "")

    def add_up(
        self,
        shares: Sequence[Share],
        name: Formula,
        amount: Formula,
        sign: int = 1,
        names: Sequence[Formula] = (),
    ) -> None:
        """Write the shares' lines, and `sign` times their sum under the name. One line alone is the sum."""
        if len(shares) == 1 and sign > 0:
            line = shares[0].line
            self.blocks.append(Equation((name, *line.sides[:-1], amount), line.label))
            return
        counted = [share for share in shares if any(share.value)]
        written = summed(counted, names)[0]
        sides = [written if sign > 0 else -written] if counted[1:] and not alike(written, amount) else []
        self.blocks += [*(share.line for share in shares), Equation(distinct(name, *sides, amount))]

    def bend(self, start: Exact, end: Exact) -> Bent:
        """Find a stretch's curve from the movements at one end, and from loads that balance within it."""
        cut = max((Cut(start, end, backward) for backward in (False, True)), key=self._known_at_origin)
        slope, deflection = map(self.displacement, _origin_asks(cut))
        if contacts_in(self.real, cut):
            self.show_reactions()
        task, x, origin = self.task, self.task.x, self.task.letter(cut.origin)
        t = Symbol(next(name for name in ("t", "u", "v", "tau") if name not in {*task.beam.symbols, x.name}))
        moment, ratio = moment_at(self.real, cut, x), task.beam.ratio_after(start)
        if ratio == RIGID:
            line = (deflection, cut.sense * slope)
            self.blocks += [
                lead(
                    _(
                        "{stretch} is rigid. With {x} from {origin}:",
                        stretch=task.stretch(start, end),
                        x=x,
                        origin=origin,
                    )
                ),
                Equation((self.function(EI * Name("y"), cut, line), expanded([line], (), x))),
            ]
            return Bent(start, end, line, cut.origin, cut.backward)
        heat = task.beam.heat_after(start)
        turned = integrated(added(scaled(moment.part(0), 1 / ratio), (heat,)))
        slopes = added((slope,), scaled(turned, Q(cut.sense)))
        deflections = added((deflection, cut.sense * slope), integrated(turned))
        inside = expanded(moment.parts, (), t)
        turning = divided(Integral(inside, t, NOUGHT, x), ratio)
        bending = divided(Integral(Brackets(inside) * Brackets(x - t), t, NOUGHT, x), ratio)
        self.blocks += [
            Heading(_("The elastic curve in {stretch}", stretch=task.stretch(start, end))),
            *cut_bodies(task, self.real, [cut]),
            self.moment_line(Name("M"), cut, moment),
            *([lead(_("The last term in each line below comes from temperature."))] if heat else []),
            lead(
                self.by_couples(origin=origin),
                _BETWEEN(t=t, origin=origin, moment=equal(self.rate, show(Q(cut.sense)))),
            ),
            self._curve(
                "θ",
                cut,
                [show(slope), -turning if cut.backward else turning, term(cut.sense * heat, x)],
                slopes,
            ),
            lead(
                self.by_force(origin=origin, moment=equal(self.rate, x - t)),
                _("The integral is the deflection from the tangent at {origin}:", origin=origin),
            ),
            self._curve(
                "y",
                cut,
                [
                    show(deflection),
                    term(cut.sense * slope, x),
                    bending,
                    term(heat, x**2) / Number("2") if heat else NOUGHT,
                ],
                deflections,
            ),
        ]
        return Bent(start, end, deflections, cut.origin, cut.backward)

    def _curve(self, letter: str, cut: Cut, terms: Sequence[Formula], piece: Polynomial) -> Equation:
        return Equation(
            (self.function(EI * Name(letter), cut, piece), total(terms), expanded([piece], (), self.task.x))
        )

    def _known_at_origin(self, cut: Cut) -> tuple[int, bool]:
        return sum(map(self.is_known, _origin_asks(cut))), cut.origin in (ZERO, self.task.beam.length)


def further_rules(
    task: Task, beam: Beam, force: Formula, couple: Formula, moment: Formula, legend: Text, index: str = ""
) -> Text:
    """Say what steps, heat and moving supports add.

    `force`, `couple` and `moment` come of one unit of load. The real reactions have the `index`.
    """
    s, turn, k, n = Name("s"), Name("φ"), Name("k"), Name("n")
    settled, turned, sprung = laws.support_terms(force, couple, Name("R", index))
    wound = laws.rotational_spring_term(couple, Name("M", index))
    rules = {
        "settlement": _("a settlement {size} adds {term}", size=s, term=settled),
        "rotation": _("a rotation {size} adds {term}", size=turn, term=turned),
        "stiffness": _("a spring of stiffness {size} adds {term}", size=k, term=sprung),
        "rotational_stiffness": _("a rotational spring adds {term}", term=wound),
    }
    said = all_of(rule for kind, rule in rules.items() if any(getattr(held, kind) for held in beam.supports))
    stepped = _(
        "A stretch of stiffness {stiffness} takes the factor {factor}.", stiffness=n * EI, factor=UNITY / n
    )
    return joined(
        [
            any(s.ratio for s in beam.segments) and stepped,
            beam.temperatures and _("Temperature adds {term}.", term=BuiltUp(laws.heat_term(moment, task.x))),
            said and _("At a support, {rules}; {legend}.", rules=said, legend=legend),
        ]
    )


def _origin_asks(cut: Cut) -> tuple[Ask, Ask]:
    return Ask("slope", cut.origin, "left" if cut.backward else "right"), Ask("deflection", cut.origin)
