"""Finding slopes and deflections from areas, each only when something needs it, and writing down how."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from typing import Self

from gradekit.beams.loads import Action
from gradekit.beams.maths.polynomials import scaled, trimmed
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.formulas import EI, Brackets, Formula
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.areas.heights import ordinates_of
from gradekit.methods.common.areas.table import area_name, list_of_areas
from gradekit.methods.common.equations import enclosed, with_values
from gradekit.methods.common.numbers.terms import distinct, over_ei, show
from gradekit.methods.common.statics.free_bodies import Arrow, BodyFigure, arrow_of, valued
from gradekit.methods.common.statics.sums import written
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE
from gradekit.values.units import RIGIDITY, Dimension
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement, Span
from gradekit.working.areas.walk import AreaWalk
from gradekit.working.linear import Linear, value_of
from gradekit.working.model import Step


class Solver(AreaWalk):
    """Adds the lines for each step of the walk to `blocks`."""

    def __init__(
        self, bending: Bending, areas: Sequence[Area], spans: Sequence[Span], known: Mapping[Movement, Linear]
    ) -> None:
        super().__init__(bending, areas, spans, known)
        self.task, self.bending = bending.task, bending
        self.blocks: list[Block] = []
        # What was found in terms of the redundants, until a line needs it with their sizes put in.
        self._pending: dict[Movement | int, Linear] = {}
        self._sizes: Sequence[Exact] = ()
        self.put_in: list[tuple[int, Block]] = []

    @abstractmethod
    def name(self, movement: Movement, value: Exact) -> Formula:
        """Return the method's name for EI times the movement."""

    @abstractmethod
    def name_along(self, kind: str) -> Sequence[Formula]:
        """Return the method's name for EI times the slope or the deflection at a distance x."""

    @abstractmethod
    def words_along(self, origin: Formula) -> Text:
        """Say how the method gets the slope and the deflection from the areas over x."""

    def arrows_along(self, movements: Sequence[Movement], cut: Exact) -> list[Arrow]:
        """List the arrows on the method's free body, if it draws one, from these movements to a cut."""
        return []

    def as_stated(self, movement: Movement, value: Linear) -> tuple[Formula, Linear]:
        """Return the name and the value under which a movement is first found."""
        return self.name(movement, value_of(value, self._sizes or self.bending.sizes)), value

    @abstractmethod
    def spare_equations(self, span: Span) -> Iterator[Linear]:
        """Write each equation that the span's own unknowns do not enter, and yield what must be nought."""

    @abstractmethod
    def recall(self, movement: Movement, value: Exact) -> tuple[Text, Sequence[Formula]]:
        """Say where a movement that needs no more working got its value, and give its other names."""

    def answer(self, movement: Movement) -> Exact:
        was_found = movement in self.found
        value = self.number(movement)
        if was_found and not any(self.found[movement][1:]):
            words, names = self.recall(movement, value)
            sides = self.real_name(movement, value), *names, self.amount((value,), movement.kind)
            self.blocks.append(Paragraph((words, ": ", reduce(equal, sides), "."), leads=True))
        return value

    def value(self, movement: Movement) -> Linear:
        if movement in self._pending:
            line = self._with_sizes(*self.as_stated(movement, self._pending.pop(movement)))
            self.blocks.append(replace(line, label=_("From above,")))
        return super().value(movement)

    def number(self, movement: Movement) -> Exact:
        """Return a movement's value, with any redundants put in that are still in it."""
        value = value_of(linear := self.value(movement), self._sizes)
        if any(linear[1:]):
            line = self._with_sizes(self.real_name(movement, value), linear)
            self.blocks.append(replace(line, label=_("With the redundants put in,")))
        return value

    def prepare(self, movement: Movement) -> None:
        """Find whatever a movement rests on, so that all of that stands together before the answers."""
        if movement not in self.found:
            for needed in self.rests_on(movement, self.span_of(movement)):
                self.value(needed)

    def rests_on(self, movement: Movement, span: Span) -> Sequence[Movement]:
        return self.on_the_way(movement, span, self.route(movement, span))

    def take(self) -> list[Block]:
        blocks, self.blocks = self.blocks, []
        return blocks

    def again(self, bending: Bending, areas: Sequence[Area], known: Mapping[Movement, Linear]) -> Self:
        return type(self)(bending, areas, sorted(self.spans, key=lambda span: span.start), known)

    def with_redundants(self, sizes: Sequence[Exact]) -> Self:
        """Return a solver for the same beam, now that the redundants are known.

        In symbols their names are shorter than their values, so they are kept until an answer's last line.
        """
        if (
            self.task.beam.symbols
            and not self.task.analysis.neutral
            and all(q.ask.at is not None for q in self.task.questions)
        ):
            self._sizes = sizes
            return self

        def put(linear: Linear) -> Linear:
            return trimmed((value_of(linear, sizes),))

        areas = [replace(area, height=put(area.height)) for area in self.areas]
        solver = self.again(self.bending.put(sizes), areas, {m: put(v) for m, v in self.known.items()})
        solver.found = {movement: put(linear) for movement, linear in self.found.items()}
        earlier: list[tuple[Movement | int, Linear]] = [*self.found.items()]
        earlier += [(area.number, area.size) for area in self.areas]
        solver._pending = {key: linear for key, linear in earlier if any(linear[1:])}
        solver._sizes = sizes
        return solver

    def inherit(self, earlier: "Solver") -> None:
        """Take over the areas that still hold redundants, and the lines for those that no longer do."""
        self._pending = {key: linear for key, linear in earlier._pending.items() if isinstance(key, int)}
        self._sizes, self.put_in = earlier._sizes, earlier.put_in

    def cut_afresh(self, start: Exact, end: Exact) -> list[Area]:
        if areas := super().cut_afresh(start, end):
            words = _("Only a part of the diagram is needed here, so take the areas of {stretch} alone.")
            self.blocks += [
                lead(words(stretch=self.task.stretch(start, end))),
                *self.bending.explain(each for area in areas for each in ordinates_of(self.bending, area)),
                *list_of_areas(self.bending, areas),
            ]
        return areas

    def weights(self, areas: Sequence[Area]) -> list[Action]:
        for area in areas:
            if area.number in self._pending:
                name = area_name(area, self.bending.value(area.size))
                self.put_in.append((area.number, self._with_sizes(name, self._pending.pop(area.number))))
        return super().weights(areas)

    def written(self, step: Step, unknown: Formula | None = None) -> Formula:
        return written(step, self.bending.names, unknown, drawn=True)

    def body(
        self, ends: Iterable[Exact], step: Step, others: Sequence[Arrow] = (), is_beam: bool = True
    ) -> BodyFigure:
        """Make the figure for a step: its areas, at their centroids, and any `others`."""
        weights = {action.source: action for action in step.actions if isinstance(action.source, Area)}
        arrows, heights = list(others), self.bending.drawn_heights(weights)
        for area, action in weights.items():
            name: Formula = area_name(area, self.bending.value(area.size))
            size, sense = trimmed(area.size), 1 if heights[area] > 0 else -1
            if is_beam and sense < 0:
                name, size = -name if size[1:] else Brackets(name, "||"), scaled(size, -ONE)
            arrows.append(
                arrow_of(self.task, action, step.about, valued(name, self.bending.shown(size)), sense)
            )
        low, high = sorted(ends)
        return BodyFigure(self.task, (low, high), arrows, step.about, (), heights, is_beam)

    def shown(self, linear: Linear) -> Formula:
        return enclosed(self.bending.shown(linear))

    def real_name(self, movement: Movement, value: Exact) -> Formula:
        """Name EI times a movement of the real beam, such as EIθ_B."""
        return EI * over_ei(self.task.name(Ask(movement.kind, movement.at, movement.side), value))

    def state(self, names: Sequence[Formula], working: Formula, value: Linear, kind: str) -> None:
        shown = self.bending.shown(value)
        steps = () if working in (shown, enclosed(shown)) else (working,)
        self.blocks.append(Equation((*distinct(*names), *steps, self.amount(value, kind))))

    def amount(self, value: Linear, kind: str) -> Formula:
        return self.bending.amount(value, Dimension(1, 3) if kind == "deflection" else RIGIDITY)

    def _with_sizes(self, name: Formula, linear: Linear) -> Equation:
        working = with_values(linear, [show(size) for size in self._sizes])
        return Equation(distinct(name, working, show(value_of(linear, self._sizes))))
