"""The steps that the two methods take alike."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.formulas import EI, Name
from gradekit.documents.text import Text
from gradekit.methods.answers import rigidity
from gradekit.methods.areas.answering import Answering
from gradekit.methods.areas.bending import Bending
from gradekit.methods.areas.cutting import cut_into_areas
from gradekit.methods.areas.solver import Solver
from gradekit.methods.areas.stack import stack
from gradekit.methods.areas.table import how_cut, list_of_areas
from gradekit.methods.redundants import choice, release
from gradekit.methods.statics import put_back, reactions
from gradekit.methods.task import Task, Working
from gradekit.methods.unknowns import solve_equations
from gradekit.values.exact import Exact

AnySolver = TypeVar("AnySolver", bound=Solver)


class Steps:
    """The M/EI diagram is cut wherever the questions need it, and at any other `cuts`."""

    def __init__(self, task: Task, cuts: Iterable[Exact] = (), stumped: str = "") -> None:
        self.task = task
        self.released = release(task)
        self.reactions = reactions(task, self.released.beam, self.released.redundants)
        self.bending = Bending(task, self.reactions.forces, self.reactions.couples, self.released.names)
        self.sizes: Sequence[Exact] = ()
        self._answering = Answering(task, stumped)
        self.wanted = self._answering.wanted
        self.areas = cut_into_areas(self.bending, [*cuts, *(movement.at for movement in self.wanted)])

    @property
    def needs_areas(self) -> bool:
        """With no questions at all, the areas are what there is to show."""
        return bool(self.released.redundants or self.wanted or not self.task.questions)

    def by_statics_alone(self, solver: Solver) -> Working:
        answers, results = self.answers(solver, with_rigidity=False)
        return Working(
            [stack(self.task), *titled_step("Reactions", self.reactions.blocks), *answers], results
        )

    def statics(self) -> list[Block]:
        """The reactions, and the values from which the areas get their heights."""
        blocks = [*([choice(self.released)] if self.released.redundants else []), *self.reactions.blocks]
        lines = self.bending.explain(reading for area in self.areas for reading in area.readings)
        if not lines:
            return titled_step("Reactions", blocks)
        values = "these values, each" if lines[1:] else "this value,"
        lead = Paragraph(f"The areas need {values} from the simpler side of a cut:", leads=True)
        return titled_step("Reactions and bending moments", [*blocks, lead, *lines])

    def diagram(self) -> list[Block]:
        heading = Heading(("Areas of the ", Name("M") / EI, " diagram"))
        if not self.areas:
            return [heading, Paragraph("The bending moment is zero everywhere, so there are no areas.")]
        words = Paragraph(how_cut(self.bending, self.areas), leads=True)
        return [heading, words, *list_of_areas(self.bending, self.areas)]

    def find_redundants(self, solver: AnySolver) -> tuple[list[Block], AnySolver]:
        """The working, and a solver that has the redundants' sizes."""
        rows = [row for span in solver.spans if len(span.own) < 2 for row in solver.spare_equations(span)]
        solved = solve_equations(
            [row for row in rows if any(row[1:])], self.released.names, self.released.units
        )
        self.sizes = solved.values
        others = put_back(self.task, self.reactions, self.sizes)
        lead = [Paragraph("The other reactions follow:", leads=True)] if others else []
        return [*solver.take(), *solved.blocks, *lead, *others], solver.with_redundants(self.sizes)

    def prepare(self, solver: Solver) -> list[Block]:
        """Whatever the answers rest on."""
        for movement in self.wanted:
            solver.prepare(movement)
        return solver.take()

    def answers(self, solver: Solver, with_rigidity: bool) -> Working:
        blocks, results = self._answering.answers(solver, self.reactions.equilibrium(self.sizes))
        opening = rigidity(self.task) if with_rigidity and self.wanted else []
        return Working(titled_step("Answers", [*opening, *blocks]), results)


def titled_step(title: Text, blocks: Sequence[Block]) -> list[Block]:
    """A step with nothing in it is left out."""
    return [Heading(title), *blocks] if blocks else []


def areas_put_in(solver: Solver) -> list[Block]:
    """Once every line is written: the areas that those lines took with the redundants put in."""
    lines = [line for _, line in sorted(solver.put_in, key=lambda pair: pair[0])]
    return [Paragraph("The areas that are still needed become", leads=True), *lines] if lines else []
