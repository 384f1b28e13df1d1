"""Statics on the conjugate beam: its reactions, and its shear and moment at a cut."""

from collections.abc import Sequence

from gradekit.beams.polynomials import scaled, trimmed
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Equation, Paragraph
from gradekit.documents.formulas import NOUGHT, Brackets, Formula, Name, Number, Shown
from gradekit.documents.text import Text, joined
from gradekit.methods.areas.shapes import Area
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import Movement, Span
from gradekit.methods.areas.table import numbers_of
from gradekit.methods.free_bodies import Action, Summed, force_sum, moment_sum
from gradekit.methods.terms import times
from gradekit.methods.unknowns import Linear
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q

_LETTERS = {"slope": "V", "deflection": "M", "kink": "R"}
_SUMS = {
    ("slope", 1): "upward forces",
    ("slope", -1): "downward forces",
    ("deflection", 1): "clockwise moments",
    ("deflection", -1): "counterclockwise moments",
}


class ConjugateStatics(Solver):
    """A span is a piece of the conjugate beam between its hinges."""

    _piece: Span | None = None
    _has_cut = False

    def name(self, movement: Movement, value: Exact) -> Formula:
        below = self.task.name(Ask("slope", movement.at, movement.side)).below
        return Name(_LETTERS[movement.kind], below, value, primed=True)

    def name_along(self, kind: str) -> Sequence[Formula]:
        return Name(_LETTERS[kind], primed=True), Brackets(self.task.x)

    def words_along(self, origin: Formula) -> Text:
        return "Cut the conjugate beam there, and find where its shear is zero:"

    def as_stated(self, movement: Movement, value: Linear) -> tuple[Formula, Linear]:
        """The shear at a supported end is found as the upward reaction there."""
        if not self._is_end_reaction(movement):
            return super().as_stated(movement, value)
        return super().as_stated(movement._replace(kind="kink"), scaled(value, -ONE if movement.at else ONE))

    def derive(self, movement: Movement, span: Span) -> Linear:
        if not self._is_reaction(movement):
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
        return [movement] if self._is_reaction(movement) else super().rests_on(movement, span)

    def spare_equations(self, span: Span) -> list[Linear]:
        pivots: list[Exact | None] = [None if m.kind == "deflection" else m.at for m in span.own]
        equations = []
        for about in pivots or (None, span.end):
            actions = self._acting(span, about, span.own)
            summed = self._summed(actions, about)
            if any(summed.value[1:]):
                self._introduce(span)
                self.blocks.append(Equation((summed.formula, NOUGHT), self._label(about)))
                equations.append(summed.value)
        return equations

    def recall(self, movement: Movement, value: Exact) -> tuple[Text, Sequence[Formula]]:
        name, letter = self.name(movement, value), self.task.letter(movement.at)
        noun = "shear" if movement.kind == "slope" else "moment"
        if movement in self.known and not value:
            return (f"The conjugate beam has no {noun} at ", letter), [name]
        if not self._is_end_reaction(movement):
            return (f"The conjugate {noun} at ", letter, " is already known"), [name]
        reaction = self.as_stated(movement, (value,))[0]
        if movement.at:
            return "The conjugate shear is the reaction, reversed", [name, -reaction]
        return "The conjugate shear is the reaction", [name, reaction]

    def _is_reaction(self, movement: Movement) -> bool:
        """Whether it is a force that holds a piece up: from a support, or across a hinge."""
        held = Movement("deflection", movement.at) in self.known and self.task.beam.support_at(movement.at)
        return movement.kind == "kink" or (movement.kind == "slope" and bool(held))

    def _is_end_reaction(self, movement: Movement) -> bool:
        at_end = movement.at in (0, self.task.beam.length)
        return at_end and self._is_reaction(movement) and not self._is_turned(movement)

    def _is_turned(self, movement: Movement) -> bool:
        support = self.task.beam.support_at(movement.at)
        return support is not None and support.gives_moment

    def _balance(self, movement: Movement, span: Span) -> Linear:
        """Moments about the piece's other unknown force, or the sum of forces if there is none."""
        others = [m for m in span.own if m != movement and m not in self.found and m.kind != "deflection"]
        halved = bool(others) and self._shares_equally(span)
        about = others[0].at if others and not halved else None
        actions = self._acting(span, about, [movement, *others])
        sign = _sign(movement, span)
        force = scaled(
            self._summed(actions, about).value, -ONE if about is None else 1 / (about - movement.at)
        )
        value = trimmed(scaled(force, Q(sign, 1 + halved)))
        name, stated = self.as_stated(movement, value)
        upward = name if sign > 0 or self._is_end_reaction(movement) else -name
        if halved:
            upward = times(Number("2"), upward)
        summed = self._summed([Action(movement.at, force, (upward,)), *actions], about)
        self._introduce(span)
        found = name, self.amount(stated, "slope")
        if summed.formula == upward:
            self.blocks.append(Equation(found, self._label(about)))
        else:
            note = "(by symmetry, the two ends take equal shares)" if halved else ""
            self.blocks.append(Equation((summed.formula, NOUGHT), self._label(about), found, note))
        return value

    def _mirror(self, movement: Movement, twin: Movement) -> Linear:
        value = scaled(self.found[twin], -ONE)
        (name, stated), (other, _) = self.as_stated(movement, value), self.as_stated(twin, self.found[twin])
        self.blocks.append(Equation((name, other, self.amount(stated, "slope"))))
        return value

    def _shares_equally(self, span: Span) -> bool:
        central = span.start + span.end == self.task.beam.length
        return central and not self.bending.names and self.task.bends_symmetrically

    def _acting(self, span: Span, about: Exact | None, left_out: Sequence[Movement]) -> list[Action]:
        """What enters the sum of forces on a piece, or the sum of moments `about` a point."""

        def enters(movement: Movement) -> bool:
            return about is not None if movement.kind == "deflection" else movement.at != about

        actions = [self.action(m, _sign(m, span)) for m in span.movements if enters(m) and m not in left_out]
        return self._from_the_left(actions, self.between(span.start, span.end))

    def _from_the_left(self, actions: list[Action], areas: Sequence[Area]) -> list[Action]:
        return [*(action for action in actions if any(action.size)), *self.weights(areas)]

    def _cut(self, movement: Movement, span: Span) -> Linear:
        end = self.route(movement, span)
        sign, areas = 1 if end == span.start else -1, self.between(end, movement.at)
        held = self.on_the_way(movement, span, end)
        actions = self._from_the_left([self.action(m, _sign(m, span)) for m in held], areas)
        summed = (
            force_sum(actions, sign) if movement.kind == "slope" else moment_sum(actions, movement.at, -sign)
        )
        carried: list[Text] = [self.as_stated(m, self.found[m])[0] for m in held if self.found[m]]
        self._describe_cut(movement, end, [*carried, *([numbers_of(areas)] if areas else [])], sign)
        value = self.bending.value(summed.value)
        names = self.real_name(movement, value), self.name(movement, value)
        self.state(names, summed.formula, summed.value, movement.kind)
        return summed.value

    def _describe_cut(self, movement: Movement, end: Exact, carried: list[Text], sign: int) -> None:
        """The first cut says which beam it is on."""
        ends: dict[Exact, str] = {ZERO: "right", self.task.beam.length: "left"}
        side = movement.side or ends.get(movement.at)
        cut = f"Cut {'' if self._has_cut else 'the conjugate beam '}{f'just {side} of' if side else 'at'} "
        load = (", with ", joined(carried), f". Sum the {_SUMS[movement.kind, sign]}:")
        kept = (" and keep ", self.task.stretch(*sorted((end, movement.at))))
        words = cut, self.task.letter(movement.at), kept, load if carried else ", which carries nothing:"
        self.blocks.append(Paragraph(words, leads=True))
        self._piece, self._has_cut = None, True

    def _introduce(self, span: Span) -> None:
        """Name the piece, where there is more than one."""
        if len(self.spans) > 1 and span != self._piece:
            areas = self.between(span.start, span.end)
            carrying: Text = (", with ", numbers_of(areas)) if areas else ""
            self.blocks.append(
                Paragraph(("Piece ", self.task.stretch(span.start, span.end), carrying, ":"), True)
            )
        self._piece = span

    def _label(self, about: Exact | None) -> Formula:
        summed = Name("F", "y") if about is None else Name("M", self.task.letters[about])
        return Shown(("Σ", summed, "=", NOUGHT, ":"))

    @staticmethod
    def _summed(actions: Sequence[Action], about: Exact | None) -> Summed:
        return force_sum(actions) if about is None else moment_sum(actions, about)


def _sign(movement: Movement, span: Span) -> int:
    """Shear acts upward on a piece's left end, and a sagging moment counterclockwise on its right end."""
    return 1 if (movement.at == span.end) == (movement.kind == "deflection") else -1
