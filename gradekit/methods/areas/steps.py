"""The steps that the two methods take alike."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

from gradekit.beams.model import Support
from gradekit.beams.polynomials import added, scaled, trimmed
from gradekit.beams.quantities import Ask
from gradekit.beams.statics import Equilibrium
from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.documents.questions import METHOD_NAMES, asked_for
from gradekit.documents.text import Text, bold, pieces_of
from gradekit.methods.answers import boxed, no_answer, rigidity
from gradekit.methods.areas.bending import Bending
from gradekit.methods.areas.cutting import cut_into_areas
from gradekit.methods.areas.figures import stack
from gradekit.methods.areas.peaks import Reach, along, simplest_reach
from gradekit.methods.areas.shapes import Area
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.spans import Movement, asked, slope
from gradekit.methods.areas.table import how_cut, list_of_areas
from gradekit.methods.largest import Largest, candidates, largest
from gradekit.methods.redundants import Released, choice, release
from gradekit.methods.sections import STATIC, static_answer
from gradekit.methods.statics import Reactions, put_back, reactions
from gradekit.methods.task import Question, Task, Working
from gradekit.methods.terms import put_in, show
from gradekit.methods.unknowns import Linear, solve_equations
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO

AnySolver = TypeVar("AnySolver", bound=Solver)


class Search(NamedTuple):
    """Where to look for a largest deflection, and why."""

    reason: Paragraph
    reaches: list[Reach]
    points: list[Exact]


class Groundwork:
    """Statics, and the M/EI diagram cut for the `questions` that the method can answer."""

    def __init__(self, task: Task, questions: Sequence[Question], cuts: Iterable[Exact] = ()) -> None:
        self.task, self.questions = task, questions
        self.released: Released = release(task)
        self.reactions: Reactions = reactions(task, self.released.beam, self.released.redundants)
        self.bending = Bending(task, self.reactions.forces, self.reactions.couples, self.released.names)
        self.sizes: Sequence[Exact] = ()
        self.searches = {q.ask.between: _search(task, q.ask) for q in questions if q.ask.at is None}
        self.wanted = [movement for question in questions for movement in self._movements(question.ask)]
        self.areas: list[Area] = cut_into_areas(self.bending, [*cuts, *(m.at for m in self.wanted)])
        self._largest: dict[tuple[Exact, Exact] | None, Largest] = {}

    @property
    def bends(self) -> bool:
        """Whether any question needs more than statics."""
        static = all(question.ask.quantity in STATIC for question in self.questions)
        return bool(self.released.redundants) or not static or not self.task.questions

    @property
    def real(self) -> Equilibrium:
        return self.reactions.equilibrium(self.sizes)

    def statics(self) -> list[Block]:
        opening = [choice(self.released)] if self.released.redundants else []
        return titled_step("Reactions", [*opening, *self.reactions.blocks])

    def diagram(self) -> list[Block]:
        title = ("Areas of the ", Name("M") / EI, " diagram")
        if not self.areas:
            return [
                Heading(title),
                Paragraph("The bending moment is zero everywhere, so there are no areas."),
            ]
        lines = self.bending.explain(reading for area in self.areas for reading in area.readings)
        words = how_cut(self.bending, self.areas), " First, from free bodies of the beam:" if lines else ""
        return [
            Heading(title),
            Paragraph(words, leads=True),
            *lines,
            *list_of_areas(self.bending, self.areas),
        ]

    def held(self) -> dict[Movement, Linear]:
        """EI times the slopes and deflections that the supports set."""
        beam, known = self.task.beam, {}
        for support in beam.supports:
            if support.gives_force:
                known[Movement("deflection", support.at)] = trimmed(self._sinking(support))
            if support.gives_moment:
                known[slope(beam, support.at, None)] = (
                    (support.rotation * beam.ei,) if support.rotation else ()
                )
        return known

    def moved(self, solver: Solver) -> list[Block]:
        """A line for each support that does not stay where it was."""
        for movement, value in self.held().items():
            support = self.task.beam.support_at(movement.at)
            if not value or support is None:
                continue
            amount = show(support.rotation if movement.kind == "slope" else -support.settlement)
            if support.stiffness is not None and any(self.reactions.forces[support.at]):
                amount += -solver.shown(self.reactions.forces[support.at]) / show(support.stiffness)
            true = self.bending.value(value)
            names = solver.name(movement, true), solver.real_name(movement, true)
            solver.state(names, put_in(show(self.task.beam.ei), amount), value, movement.kind)
        lines = solver.take()
        lead = Paragraph("Where a support sinks or is turned, its movement is known:", leads=True)
        return [*rigidity(self.task), lead, *lines] if lines else []

    def find_redundants(self, solver: AnySolver) -> tuple[list[Block], AnySolver]:
        """The working, and a solver that has the redundants' sizes."""
        equations = [
            row for span in solver.spans if len(span.own) < 2 for row in solver.spare_equations(span)
        ]
        solved = solve_equations(
            [row for row in equations if any(row[1:])], self.released.names, self.released.units
        )
        self.sizes = solved.values
        others = put_back(self.task, self.reactions, self.sizes)
        lead = [Paragraph("The other reactions follow:", leads=True)] if others else []
        return [*solver.take(), *solved.blocks, *lead, *others], solver.with_redundants(self.sizes)

    def by_statics_alone(self, solver: Solver) -> Working:
        answers, results = self.answers(solver)
        return Working([stack(self.task), *self.statics(), *titled_step("Answers", answers)], results)

    def answers(self, solver: Solver) -> Working:
        each = [self.answer(solver, question) for question in self.task.questions]
        return Working([block for blocks, _ in each for block in blocks], [value for _, value in each])

    def answer(self, solver: Solver, question: Question) -> tuple[list[Block], Any]:
        ask = question.ask
        if question not in self.questions:
            return [no_answer(question, METHOD_NAMES["moment-area"])], None
        if ask.quantity in STATIC:
            blocks, value = static_answer(self.task, question, self.real)
        elif ask.at is None:
            blocks, found = self._find_largest(solver, ask)
            value = found.result(ask)
            blocks += boxed(self.task, question, value)
        else:
            value = solver.answer(asked(self.task.beam, ask))
            blocks = [*solver.take(), *boxed(self.task, question, value)]
        first = blocks[0]
        if isinstance(first, Paragraph):
            topic = bold(f"{question.label} ".lstrip(), _topic(self.task, ask), ".")
            blocks[0] = Paragraph((topic, " ", first.text), leads=True)
        return blocks, value

    def _find_largest(self, solver: Solver, ask: Ask) -> tuple[list[Block], Largest]:
        if ask.between in self._largest:
            return [], self._largest[ask.between]
        reason, reaches, points = self.searches[ask.between]
        deflections = {x: solver.answer(Movement("deflection", x)) for x in points}
        blocks, bends = [reason, *solver.take()], []
        for reach in reaches:
            lines, bent = along(solver, reach)
            blocks += lines
            bends.append(bent)
        found = self._largest[ask.between] = largest(self.task, bends, deflections)
        return blocks + found.blocks, found

    def _movements(self, ask: Ask) -> list[Movement]:
        if ask.at is not None:
            return [] if ask.quantity in STATIC else [asked(self.task.beam, ask)]
        _, reaches, points = self.searches[ask.between]
        origins = [movement for reach in reaches for movement in reach.movements(self.task)]
        return [*(Movement("deflection", x) for x in points), *origins]

    def _sinking(self, support: Support) -> Linear:
        sinks: Linear = (support.settlement,)
        if support.stiffness is not None:
            sinks = added(
                sinks, scaled(self.reactions.forces.get(support.at, (ZERO,)), 1 / support.stiffness)
            )
        return scaled(sinks, -self.task.beam.ei) if any(sinks) else ()


def titled_step(title: Text, blocks: Sequence[Block]) -> list[Block]:
    """A step with nothing in it is left out."""
    return [Heading(title), *blocks] if blocks else []


def areas_put_in(solver: Solver) -> list[Block]:
    """Once every line is written: the areas that those lines took with the redundants put in."""
    lines = [line for _, line in sorted(solver.put_in, key=lambda pair: pair[0])]
    return [Paragraph("The areas that are still needed become", leads=True), *lines] if lines else []


def _search(task: Task, ask: Ask) -> Search:
    stretches, points, reason = candidates(task, ask)
    return Search(reason, [simplest_reach(task, *ends) for ends in stretches], points)


def _topic(task: Task, ask: Ask) -> Text:
    if ask.at is None:
        return ("Largest deflection", (" in ", task.stretch(*ask.between)) if ask.between else "")
    _, noun, *place = pieces_of(asked_for(ask, task.letters))
    return (str(noun).capitalize(), *place)
