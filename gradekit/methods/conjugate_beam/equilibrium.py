"""Statics on the conjugate beam: its reactions, and its shear and moment at a cut."""

from collections.abc import Iterable, Iterator, Sequence

from gradekit.beams.loads import Action
from gradekit.beams.maths.polynomials import scaled, trimmed
from gradekit.beams.model import Side
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Equation
from gradekit.documents.maths.formulas import NOUGHT, Brackets, Formula, Name, Number
from gradekit.documents.text import Text
from gradekit.language.messages import _, all_of
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.areas.table import numbers_of
from gradekit.methods.common.numbers.terms import times
from gradekit.methods.common.statics.free_bodies import Arrow, arrow_of, cut_arrows, valued
from gradekit.methods.common.statics.sums import balance_label
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.areas.spans import Movement, Span, slope
from gradekit.working.areas.walk import sense_on
from gradekit.working.linear import Linear
from gradekit.working.model import Step

_LETTERS = {"slope": "V", "deflection": "M", "kink": "R"}
_SUMS = {
    ("slope", 1): _("Sum the upward forces:"),
    ("slope", -1): _("Sum the downward forces:"),
    ("deflection", 1): _("Sum the clockwise moments:"),
    ("deflection", -1): _("Sum the counterclockwise moments:"),
}
_NONE = {
    "slope": _("The conjugate beam has no shear at {point}"),
    "deflection": _("The conjugate beam has no moment at {point}"),
}
_KNOWN = {
    "slope": _("The conjugate shear at {point} is already known"),
    "deflection": _("The conjugate moment at {point} is already known"),
}


class ConjugateStatics(Solver):
    """Finds movements by statics on the conjugate beam. A span is a piece between its hinges."""

    # The piece that the last figure shows, and the point from which its arms are measured.
    _drawn: tuple[Span, Exact | None] | None = None
    _has_cut = False

    def name(self, movement: Movement, value: Exact) -> Formula:
        below = self.task.name(Ask("slope", movement.at, movement.side)).below
        return Name(_LETTERS[movement.kind], below, value, primed=True)

    def name_along(self, kind: str) -> Sequence[Formula]:
        return Name(_LETTERS[kind], primed=True), Brackets(self.task.x)

    def words_along(self, origin: Formula) -> Text:
        return _("Cut the conjugate beam there, and sum the forces and their moments about the cut:")

    def arrows_along(self, movements: Sequence[Movement], cut: Exact) -> list[Arrow]:
        origin, names = movements[0].at, (Name(letter, primed=True) for letter in "VM")
        body = Span(min(origin, cut), max(origin, cut), ())
        return [*self._arrows(movements, body, None), *cut_arrows(cut, origin < cut, *names)]

    def as_stated(self, movement: Movement, value: Linear) -> tuple[Formula, Linear]:
        """Name a movement as it is first found. The shear at a supported end is the upward reaction."""
        if not self._is_end_reaction(movement):
            return super().as_stated(movement, value)
        return super().as_stated(movement._replace(kind="kink"), scaled(value, -ONE if movement.at else ONE))

    def derive(self, movement: Movement, span: Span) -> Linear:
        if not self.is_reaction(movement):
            return self._cut(movement, span)
        twin = span.at_end(span.opposite(movement.at))[0]
        if (
            self._is_end_reaction(movement)
            and twin in span.own
            and twin in self.found
            and self._shares_equally(span)
        ):
            return self._mirror(movement, twin)
        return self._balance(movement, span)

    def rests_on(self, movement: Movement, span: Span) -> Sequence[Movement]:
        return [movement] if self.is_reaction(movement) else super().rests_on(movement, span)

    def spare_equations(self, span: Span) -> Iterator[Linear]:
        steps = self.spare_steps(span)
        for step in (step for step in steps if any(step.value[1:])):
            self._introduce(span, steps[-1])
            self.blocks.append(Equation((self.written(step), NOUGHT), balance_label(self.task, step)))
            yield step.value

    def recall(self, movement: Movement, value: Exact) -> tuple[Text, Sequence[Formula]]:
        name, letter = self.name(movement, value), self.task.letter(movement.at)
        if movement in self.known and not value:
            return _NONE[movement.kind](point=letter), [name]
        if not self._is_end_reaction(movement):
            return _KNOWN[movement.kind](point=letter), [name]
        reaction = self.as_stated(movement, (value,))[0]
        if movement.at:
            return _("The conjugate shear is the reaction, reversed"), [name, -reaction]
        return _("The conjugate shear is the reaction"), [name, reaction]

    def _is_end_reaction(self, movement: Movement) -> bool:
        at_end = movement.at in (0, self.task.beam.length)
        return at_end and self.is_reaction(movement) and not self._is_turned(movement)

    def _is_turned(self, movement: Movement) -> bool:
        support = self.task.beam.support_at(movement.at)
        return support is not None and support.gives_moment

    def _balance(self, movement: Movement, span: Span) -> Linear:
        """Take moments about the piece's other unknown force, or sum the forces if there is none."""
        others = self.rivals(movement, span)
        halved = bool(others) and self._shares_equally(span)
        step = self.balance(movement, span, others[0].at if others and not halved else None)
        sign = sense_on(span, movement)
        value = trimmed(scaled(step.actions[0].size, Q(sign, 1 + halved)))
        name, stated = self.as_stated(movement, value)
        upward = name if sign > 0 or self._is_end_reaction(movement) else -name
        if halved:
            upward = times(Number("2"), upward)
        summed = self.written(step, upward)
        self._introduce(span, step)
        found = name, self.amount(stated, "slope")
        if summed == upward:
            self.blocks.append(Equation(found, balance_label(self.task, step)))
        else:
            note = _("(by symmetry, the two ends take equal shares)") if halved else ""
            self.blocks.append(Equation((summed, NOUGHT), balance_label(self.task, step), found, note))
        return value

    def _mirror(self, movement: Movement, twin: Movement) -> Linear:
        value = scaled(self.found[twin], -ONE)
        (name, stated), (other, __) = self.as_stated(movement, value), self.as_stated(twin, self.found[twin])
        self.blocks.append(Equation((name, other, self.amount(stated, "slope"))))
        return value

    def _shares_equally(self, span: Span) -> bool:
        central = span.start + span.end == self.task.beam.length
        return central and not self.bending.names and self.task.bends_symmetrically

    def _cut(self, movement: Movement, span: Span) -> Linear:
        end = self.route(movement, span)
        held = self.on_the_way(movement, span, end)
        step, sign = self.cut(movement, span, end), 1 if end == span.start else -1
        areas = self.between(end, movement.at)
        carried: list[Text] = [self.as_stated(m, self.found[m])[0] for m in held if self.found[m]]
        self._describe_cut(movement, end, [*carried, *([numbers_of(areas)] if areas else [])], sign)
        if carried or areas:
            arrows = self._arrows(dict.fromkeys((*held, span.at_end(end)[1])), span, step.about)
            sought = (
                self.name(m, ZERO)
                for m in (
                    slope(self.task.beam, movement.at, movement.side or ("left" if sign > 0 else "right")),
                    Movement("deflection", movement.at),
                )
            )
            arrows += cut_arrows(movement.at, sign > 0, *sought)
            self.blocks.append(self.body((end, movement.at), step, arrows).drawing())
        value = self.bending.value(step.value)
        names = self.real_name(movement, value), self.name(movement, value)
        self.state(names, self.written(step), step.value, movement.kind)
        return step.value

    def _describe_cut(self, movement: Movement, end: Exact, carried: list[Text], sign: int) -> None:
        """Say where the beam is cut. The first cut also says which beam it is on."""
        ends: dict[Exact, Side] = {ZERO: "right", self.task.beam.length: "left"}
        cut = (
            _("Cut {where} and keep {body}")
            if self._has_cut
            else _("Cut the conjugate beam {where} and keep {body}")
        )
        body = _("{stretch}, with {loads}.") if carried else _("{stretch}, which carries nothing:")
        body = body(stretch=self.task.stretch(*sorted((end, movement.at))), loads=all_of(carried))
        where = self.task.where(movement.at, movement.side or ends.get(movement.at))
        self.blocks.append(lead(cut(where=where, body=body), _SUMS[movement.kind, sign] if carried else ""))
        self._drawn, self._has_cut = None, True

    def _introduce(self, span: Span, step: Step) -> None:
        """Draw the piece for a step, unless the last figure serves. Where there are several, it is named."""
        if self._drawn and self._drawn[0] == span and step.about in (None, self._drawn[1]):
            return
        if len(self.spans) > 1:
            areas = self.between(span.start, span.end)
            title = (
                _("Piece {piece}, with {areas}:", areas=numbers_of(areas)) if areas else _("Piece {piece}:")
            )
            self.blocks.append(lead(title(piece=self.task.stretch(span.start, span.end))))
        self.blocks.append(
            self.body(span[:2], step, self._arrows(span.movements, span, step.about)).drawing()
        )
        self._drawn = span, step.about

    def _arrows(self, movements: Iterable[Movement], span: Span, about: Exact | None) -> list[Arrow]:
        """List the reactions, shears and moments on a piece, in their positive senses, with known values."""
        arrows = []
        for movement in movements:
            if (value := self.found.get(movement)) == ():
                continue
            name, stated = self.as_stated(movement, value or ())
            is_known = value is not None and movement not in self._pending
            label = valued(name, self.bending.shown(stated)) if is_known else name
            is_reaction = movement.kind == "kink" or self._is_end_reaction(movement)
            action = Action(movement.at, (), movement.kind == "deflection")
            arrow = arrow_of(self.task, action, about, label, 1 if is_reaction else sense_on(span, movement))
            arrows.append(arrow if is_reaction or action.is_couple else arrow._replace(kind="shear"))
        return arrows
