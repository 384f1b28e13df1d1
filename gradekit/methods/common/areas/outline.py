"""The outline that the two methods share: statics, the areas, any redundants, and the answers."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeVar, cast

from gradekit.beams.solver.real import real_structure
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph
from gradekit.documents.drawing import Drawing, stacked
from gradekit.documents.figures.diagrams import diagram, with_letters
from gradekit.documents.maths.amounts import titled_with_unit
from gradekit.documents.maths.formulas import EI, Name
from gradekit.documents.text import Text
from gradekit.language.messages import Message, _, ngettext
from gradekit.methods.common.answers.boxes import rigidity
from gradekit.methods.common.areas.answering import Answering
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.areas.figures import numbered_areas
from gradekit.methods.common.areas.heights import ordinates_of
from gradekit.methods.common.areas.solver import Solver
from gradekit.methods.common.areas.table import how_cut, list_of_areas
from gradekit.methods.common.equations import solve_equations, with_tidy_form
from gradekit.methods.common.figures import bent_beam, real_beam
from gradekit.methods.common.heat import heat_lines
from gradekit.methods.common.indeterminate.redundants import choice, release
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.statics.reactions import put_back, reactions
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.turns import TurnEnd
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.units import FORCE, MOMENT, Dimension
from gradekit.working.areas.cutting import cut_into_areas
from gradekit.working.linear import Linear
from gradekit.working.statics.free_bodies import contacts_of

AnySolver = TypeVar("AnySolver", bound=Solver)
_GAP = 5.0


class Outline:
    """The steps of a method that uses areas. M/EI is cut where the questions need it, and at `cuts`."""

    def __init__(self, task: Task, cuts: Iterable[Exact] = (), stumped: str = "") -> None:
        self.task = task
        self.released = release(task)
        self.reactions = reactions(task, self.released.beam, self.released.redundants)
        self.bending = Bending(task, self.reactions)
        self.sizes: Sequence[Exact] = ()
        self._answering = Answering(task, stumped)
        self.wanted = self._answering.wanted
        # The redundants come from whole spans, which take fewest areas if no question cuts them.
        asked = () if self.released.redundants and not task.analysis.neutral else (m.at for m in self.wanted)
        self.areas = cut_into_areas(self.bending, [*cuts, *asked])
        self._put_back: list[Block] = []

    @property
    def needs_areas(self) -> bool:
        """Whether the areas are listed: for redundants, for movements, or because nothing is asked."""
        return bool(self.released.redundants or self.wanted or not self.task.questions)

    def by_statics_alone(self, solver: Solver) -> WrittenSolution:
        answers, results, *__ = self.answers(solver, with_rigidity=False)
        return self.page([*self.statics(), *answers], results)

    def page(self, blocks: Sequence[Block], results: Sequence[Any]) -> WrittenSolution:
        """Put the beam in front. A wall's reactions are left out if only the redundants were needed."""
        beam, used = self.released.beam, self.bending.reactions_used
        asked = {q.ask.at if q.ask.is_reaction else None for q in self.task.questions if q.ask.is_static}
        is_cantilever = len(beam.supports) == 1 and self.released.redundants and self.task.questions
        if (
            is_cantilever
            and asked.isdisjoint((beam.supports[0].at, None))
            and all(c not in used for c in contacts_of(real_structure(beam)))
        ):
            unneeded = {id(block) for block in (*self.reactions.blocks, *self._put_back)}
            blocks = [block for block in blocks if id(block) not in unneeded]
        return WrittenSolution([real_beam(self.task), *blocks], results)

    def statics(self) -> list[Block]:
        """Write the reactions, and the values from which the areas get their heights."""
        redundants = self.released.redundants
        blocks = titled_step(
            _("Reactions"), [*([choice(self.released)] if redundants else []), *self.reactions.blocks]
        )
        blocks += [] if redundants else [Heading(_("Shear and bending moment")), static_diagrams(self.task)]
        needed = (each for area in self.areas for each in ordinates_of(self.bending, area))
        lines = self.bending.explain(needed if self.needs_areas else ())
        need = ngettext(
            "The areas need this value, from the simpler side of a cut:",
            "The areas need these values, each from the simpler side of a cut:",
            len(lines),
        )
        return [*blocks, lead(need), *lines] if lines else blocks

    def diagram(self) -> list[Block]:
        heading = Heading(_("Areas of the {name} diagram", name=Name("M") / EI))
        if not self.areas:
            return [heading, Paragraph(_("No part of the beam bends, so there are no areas."))]
        words = Paragraph(how_cut(self.bending, self.areas), leads=True)
        figure = with_letters(self.task.axis, numbered_areas(self.bending, self.areas))
        heat = [*rigidity(self.task), *heat_lines(self.task)] if self.task.beam.temperatures else []
        return [heading, *heat, words, figure, *list_of_areas(self.bending, self.areas)]

    def find_redundants(self, solver: AnySolver) -> tuple[list[Block], AnySolver]:
        """Return the working for the redundants, and a solver that has their sizes."""
        names, rows = self.released.names, list[Linear]()
        for span in (span for span in solver.spans if len(span.own) < 2):
            for row in (row for row in solver.spare_equations(span) if any(row[1:])):
                rows.append(row)
                solver.blocks.append(
                    with_tidy_form(
                        cast(Equation, solver.blocks.pop()), row, names, len(rows) * bool(names[1:])
                    )
                )
        solved = solve_equations(rows, names, self.released.units)
        self.sizes = solved.values
        self._put_back = put_back(self.task, self.reactions, self.sizes)
        diagrams: list[Block] = [
            lead(_("That settles the shear and the bending moment:")),
            static_diagrams(self.task),
        ]
        blocks = [*solver.take(), *solved.blocks, *self._put_back, *diagrams]
        return blocks, solver.with_redundants(self.sizes)

    def prepare(self, solver: Solver) -> list[Block]:
        """Write the steps that the answers rest on."""
        for movement in self.wanted:
            solver.prepare(movement)
        return solver.take()

    def answers(self, solver: Solver, with_rigidity: bool) -> WrittenSolution:
        blocks, results, *__ = self._answering.answers(solver, self.reactions, self.sizes)
        opening = (
            rigidity(self.task) if with_rigidity and self.wanted and not self.task.beam.temperatures else []
        )
        curve = [bent_beam(self.task)] if self.wanted or not self.task.questions else []
        return WrittenSolution(titled_step(_("Answers"), [*curve, *opening, TurnEnd(), *blocks]), results)


def titled_step(title: Text, blocks: Sequence[Block]) -> list[Block]:
    """Put a heading over blocks, or return nothing if there are none."""
    return [Heading(title), *blocks] if blocks else []


def areas_put_in(solver: Solver) -> list[Block]:
    """List the areas that were used with the redundants put in. Call it once every line is written."""
    lines = [line for __, line in sorted(solver.put_in, key=lambda pair: pair[0])]
    return [lead(_("The areas that are still needed become")), *lines] if lines else []


def static_diagrams(task: Task) -> Drawing:
    axis, real = task.axis, task.analysis.real

    def title(word: Message, letter: str, dimension: Dimension) -> Sequence[Text]:
        return word, titled_with_unit(Name(letter), task.beam, dimension)

    diagrams = [
        diagram(axis, real.shear, title(_("Shear"), "V", FORCE), 30, show),
        diagram(axis, real.moment, title(_("Moment"), "M", MOMENT), 34, show, is_moment=True),
    ]
    return with_letters(axis, stacked(diagrams, gap=_GAP))
