"""The course of a solution that first finds the moments at a continuous beam's supports."""

from abc import abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import replace

from gradekit.beams.loads import Action, actions_of, spread_between
from gradekit.beams.model import Side
from gradekit.beams.questions import Ask
from gradekit.beams.spans import End, ends_of, loads_in
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.documents.maths.formulas import NOUGHT, Formula, Name, total
from gradekit.documents.wording.questions import end_name, reaction_moment
from gradekit.language.messages import _
from gradekit.language.signs import current_signs
from gradekit.methods.common.answers.boxes import boxed
from gradekit.methods.common.areas.outline import static_diagrams
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.spans.fixed_ends import fixed_end_rules, hogging_at
from gradekit.methods.common.spans.lookup import span_givens
from gradekit.methods.common.statics.cuts import Answered
from gradekit.methods.common.statics.free_bodies import BodyFigure, arrow_of, load_arrow
from gradekit.methods.common.statics.reactions import UPWARD_POSITIVE, reactions
from gradekit.methods.common.statics.sums import balance_label, written
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.wording import lead, unlike
from gradekit.methods.superposition import Superposition
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO
from gradekit.values.units import FORCE, MOMENT
from gradekit.working.continuous import couple_at, overhangs
from gradekit.working.linear import value_of
from gradekit.working.model import Contact, Step
from gradekit.working.statics.redundants import support_moments


class SpanMethod(Superposition):
    """A method for continuous beams. Once the supports' moments are known, the tables give any movement."""

    def __init__(self, task: Task) -> None:
        super().__init__(replace(task, named=tuple(support_moments(task.beam))))
        self.beam, self.ends = task.beam, ends_of(task.beam)
        # 1 where end moments and rotations are positive counterclockwise, and -1 where clockwise.
        self.way = current_signs().turning or 1
        self.overhangs = {end: value_of(step.value, ()) for end, step in overhangs(task.beam).items()}

        self._moments: dict[tuple[Exact | None, Side], Exact] = {}

    @abstractmethod
    def sagging_moments(self) -> Mapping[End, Exact]:
        """Work out the bending moment at each end of each span."""

    def find_redundants(self) -> None:
        moments = {**self.sagging_moments(), **self.overhangs}
        sides = self._moments = {(end.near, end.side): moment for end, moment in moments.items()}
        for redundant in self.released.redundants:
            left, right = (sides.get((redundant.at, side), ZERO) for side in ("left", "right"))
            self.sizes.append(
                left if redundant.is_bending else left - right - couple_at(self.beam, redundant.at)
            )
        self.blocks += [Heading(_("Reactions")), *self._reactions(moments), *self._wall_moments(moments)]
        self.blocks += [lead(_("That settles the shear and the bending moment:")), static_diagrams(self.task)]
        self.settle_statics(reactions(self.task, *self.released))

    def by_statics(self, question: Question) -> Answered:
        """A moment at a support is known by now, and needs no cut."""
        ask = question.ask
        sides: tuple[Side, ...] = (ask.side,) if ask.side else ("left", "right")
        known = [self._moments[ask.at, side] for side in sides if (ask.at, side) in self._moments]
        if known and ask.diagram == "moment" and not ask.is_reaction:
            return Answered(boxed(self.task, question, known[0]), known[0])
        return super().by_statics(question)

    def end_name(self, letter: str, end: End, value: Exact | None = None) -> Name:
        return end_name(letter, end, self.task.letters, value)

    def turned(self, end: End, sagging: Exact) -> Exact:
        """Turn a sagging moment into an end moment in the method's signs, or the other way about."""
        return self.way * end.turning * sagging

    def overhang_lines(self, as_end_moments: bool) -> list[Block]:
        lines: list[Block] = []
        for end, step in overhangs(self.beam).items():
            sign = self.way * end.turning if as_end_moments else 1
            value = sign * self.overhangs[end]
            name = self.end_name("M", end, value) if as_end_moments else self.bending_name(end, value)
            step = step._replace(sign=sign * step.sign, actions=[a for a in step.actions if step.arm(a)])
            label = _("The overhang {stretch} gives", stretch=self.task.stretch(*end.span))
            lines.append(Equation(unlike(name, written(step, None), self.task.amount(value, MOMENT)), label))
        return lines

    def fixed_end_moments(self, with_movements: bool) -> dict[End, Exact]:
        """Work out each end's moment while all the joints are held, in the method's signs."""
        way = _("counterclockwise") if self.way > 0 else _("clockwise")
        signs = _("In this working, end moments and rotations are positive {way}.", way=way)
        rules = fixed_end_rules(self.task, self.ends, "fixed", with_movements)
        self.blocks += [
            Heading(_("Fixed-end moments")),
            lead(rules, signs),
            *span_givens(self.task, self.ends),
        ]
        moments = {}
        for end in self.ends:
            working, moments[end] = hogging_at(
                self.task, end, "fixed", with_movements, -self.way * end.turning
            )
            sides = self.end_name("FEM", end, moments[end]), working, self.task.amount(moments[end], MOMENT)
            self.blocks.append(Equation(unlike(*sides)))
        self.blocks += self.overhang_lines(True)
        return moments

    def bending_name(self, end: End, value: Exact) -> Name:
        """Name the bending moment at an end. It has a side where a wall or a couple makes it jump."""
        jumps = couple_at(self.beam, end.near) or self.beam.holder("slope", end.near)
        return self.task.name(Ask("moment", end.near, end.side if jumps else None), value)

    def as_sagging(self, moments: Mapping[End, Exact]) -> dict[End, Exact]:
        """State the bending moments that follow from the end moments."""
        sagging = {end: self.turned(end, moments[end]) for end in self.ends}
        lines: dict[Name, Equation] = {}
        for end, value in sagging.items():
            own, name = self.end_name("M", end, moments[end]), self.bending_name(end, value)
            sides = name, own if self.way * end.turning > 0 else -own, self.task.amount(value, MOMENT)
            lines |= {name: Equation(sides)} if value and name not in lines else {}
        self.blocks += (
            [lead(_("As bending moments, with sagging positive:")), *lines.values()] if lines else []
        )
        return sagging

    def _reactions(self, moments: Mapping[End, Exact]) -> list[Block]:
        task, forces = self.task, dict[End, Exact]()
        blocks: list[Block] = [
            lead(_("Take each span by itself, with its loads and its end moments."), UPWARD_POSITIVE)
        ]
        for end in self.ends[::2]:
            couples = [Action(each.near, (each.turning * moments[each],), True) for each in (end, end.other)]
            acting = [
                *(couple for couple in couples if couple.size[0]),
                *actions_of(loads_in(self.beam, end)),
            ]
            first = Step(acting, end.far).balanced_by(Contact(end.near, "force"))
            second = Step(first.actions).balanced_by(Contact(end.far, "force"))
            blocks += self._span(end, {end: first, end.other: second}, forces)
        for support in self.beam.supports:
            beyond = next((end.span for end in self.overhangs if end.near == support.at), (support.at,) * 2)
            carried = [load for load in self.beam.point_loads if beyond[0] <= load.at <= beyond[1]]
            loads = actions_of([*carried, *spread_between(self.beam.spread_loads, *beyond)])
            weight, own = Step(loads, None, -1), [end for end in self.ends if end.near == support.at]
            value = sum((forces[end] for end in own), value_of(weight.value, ()))
            named = total([*(self.end_name("V", end, forces[end]) for end in own), written(weight, None)])
            put = (
                [total([*(show(forces[end]) for end in own), written(weight, None)])]
                if loads or own[1:]
                else []
            )
            name = task.name(Ask("reaction", support.at), value)
            blocks.append(Equation(unlike(name, named, *put, task.amount(value, FORCE))))
        return blocks

    def _span(self, span: End, steps: Mapping[End, Step], forces: dict[End, Exact]) -> list[Block]:
        task, arrows, lines = self.task, [], list[Block]()
        for end, step in steps.items():
            forces[end] = value_of(step.actions[0].size, ())
            name = self.end_name("V", end, forces[end])
            arrows.append(arrow_of(task, step.actions[0], span.far, name))
            found = name, task.amount(forces[end], FORCE)
            lines.append(
                Equation((written(step, (), name, drawn=True), NOUGHT), balance_label(task, step), found)
            )
        arrows += [load_arrow(task, action, span.far) for action in steps[span].actions[1:]]
        spread = list(spread_between(self.beam.spread_loads, *span))
        figure = BodyFigure(task, span.span, arrows, span.far, spread).drawing()
        return [figure, *lines]

    def _wall_moments(self, moments: Mapping[End, Exact]) -> Iterable[Block]:
        for redundant, size in zip(self.released.redundants, self.sizes, strict=True):
            if not redundant.is_bending:
                terms: list[Formula] = [
                    show(end.turning * m) for end, m in moments.items() if end.near == redundant.at
                ]
                summed = total([*terms, show(-couple_at(self.beam, redundant.at))])
                name, steps = (
                    reaction_moment(self.task.letters[redundant.at], size),
                    [summed] * (summed != show(size)),
                )
                yield Equation(
                    unlike(name, *steps, self.task.amount(size, MOMENT)), _("The wall holds the beam with")
                )
