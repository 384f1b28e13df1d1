"""The course of a solution by a method that finds one slope or deflection at a time."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from gradekit.beams.model import Beam, Support
from gradekit.beams.polynomials import added, scaled
from gradekit.beams.quantities import Ask
from gradekit.beams.statics import Equilibrium
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph
from gradekit.documents.description import describe
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.formulas import EI, NOUGHT, Formula, Name
from gradekit.documents.questions import asked_for
from gradekit.documents.text import Text
from gradekit.methods.answers import boxed, no_answer, rigidity
from gradekit.methods.balances import Balance
from gradekit.methods.largest import Bent, Largest, candidates, largest
from gradekit.methods.redundants import choice, release
from gradekit.methods.sections import STATIC, static_answer
from gradekit.methods.statics import reactions
from gradekit.methods.task import Question, Task, Working
from gradekit.methods.terms import distinct, over_ei, put_in, show
from gradekit.methods.unknowns import Linear, alone, combination, numbered, solve_equations, tidied
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import Dimension


class PointMethod(ABC):
    """Each step adds its working to `blocks`. Slopes and deflections are all multiplied by EI."""

    title: str

    def __init__(self, task: Task) -> None:
        self.task = task
        self.released = release(task)
        self.sizes: list[Exact] = []
        self.blocks: list[Block] = []
        self._found: dict[Ask, Exact] = {}
        self._largest: dict[object, Largest] = {}
        self._reactions_shown = False

    @abstractmethod
    def find_redundants(self) -> list[Exact]: ...

    @abstractmethod
    def prepare(self, asks: Sequence[Ask]) -> None:
        """The steps that these slopes and deflections share."""

    @abstractmethod
    def find(self, ask: Ask) -> Exact:
        """A slope or deflection that no support fixes."""

    @abstractmethod
    def bend(self, start: Exact, end: Exact) -> Bent:
        """The elastic curve of a stretch."""

    def working(self) -> Working:
        task = self.task
        self.blocks += [
            beam_canvas(task.axis, task.analysis.real).drawing(describe(task.beam, task.letters)),
            *rigidity(task),
        ]
        asks = [q.ask for q in task.questions if q.ask.quantity in STATIC or not task.analysis.neutral]
        unheld = [ask for ask in asks if ask.quantity not in STATIC and not self._holder(ask)]
        forces = [ask for ask in asks if ask.quantity in STATIC or self._is_on_spring(ask)]
        if self.released.redundants and (unheld or forces):
            self.blocks += [Heading("Redundants"), choice(self.released)]
            self.sizes = self.find_redundants()
        if not all(map(self._is_redundant, forces)):
            self.show_reactions()
        if unheld:
            self.prepare(unheld)
        results = [self._answer(question) for question in task.questions]
        return Working(self.blocks, results)

    @cached_property
    def loaded(self) -> Beam:
        """The determinate beam, with any redundants now among its loads."""
        found = zip(self.released.redundants, self.sizes, strict=True)
        beam = self.released.beam
        return replace(beam, loads=(*beam.loads, *(r.as_load(size) for r, size in found if size)))

    @cached_property
    def real(self) -> Balance:
        return Balance(reactions(self.task, self.loaded))

    def show_reactions(self) -> None:
        if not self._reactions_shown:
            self._reactions_shown = True
            opening: list[Block] = [Heading("Reactions")]
            if self.sizes:
                known = (
                    "redundant is now a known load"
                    if len(self.sizes) == 1
                    else "redundants are now known loads"
                )
                opening.append(Paragraph(f"The {known}, and statics gives the other reactions.", leads=True))
            self.blocks += [*opening, *self.real.reactions.blocks]

    def displacement(self, ask: Ask) -> Exact:
        """It is worked out the first time that it is wanted."""
        ask = self.plain(ask)
        if ask not in self._found:
            support = self._holder(ask)
            self._found[ask] = self._held(ask, support) if support else self.find(ask)
        return self._found[ask]

    def is_known(self, ask: Ask) -> bool:
        return self.plain(ask) in self._found or self._holder(ask) is not None

    def plain(self, ask: Ask) -> Ask:
        """With a side only where there are two: for the slope at a hinge."""
        jumps = ask.quantity == "slope" and ask.at in self.task.beam.hinges
        return replace(ask, side=(ask.side or "right") if jumps else None)

    def heading(self, ask: Ask) -> Heading:
        article, noun, *place = asked_for(ask, self.task.letters)  # type: ignore[misc]
        return Heading((str(noun).capitalize(), *place))

    def name(self, ask: Ask, value: Exact) -> Name:
        return over_ei(self.task.name(ask, value))

    def amount(self, ask: Ask, value: Exact) -> Formula:
        """EI times a slope or deflection, with its unit."""
        return self.task.amount(value, Dimension(1, ask.dimension.length + 2))

    def make_compatible(self, movements: Sequence[Linear]) -> list[Exact]:
        """The redundants for which EI times the released beam's `movements` are what the supports allow."""
        names, rows = self.released.names, []
        for index, movement in enumerate(movements):
            words, shown, allowed = self._allowed(index)
            rows.append(added(movement, scaled(allowed, -ONE)))
            lines = [Equation((combination(movement, names), shown), words)]
            if shown == NOUGHT and len(names) > 1:
                lines = [replace(numbered(tidied(rows[-1], names), index + 1), label=words)]
            elif len(names) > 1:
                lines.append(numbered(tidied(rows[-1], names), index + 1))
            self.blocks += lines
        solved = solve_equations(rows, names, self.released.units, stated=len(names) > 1)
        self.blocks += solved.blocks
        return solved.values

    def _allowed(self, index: int) -> tuple[Text, Formula, Linear]:
        """What a redundant's support does, in words, and EI times the movement that it allows."""
        redundant, beam = self.released.redundants[index], self.task.beam
        support, letter = redundant.support, self.task.letter(redundant.at)
        moved = support.rotation if redundant.is_couple else -support.settlement
        shown, value = put_in(show(moved), EI), (moved * beam.ei if moved else ZERO,)
        if support.stiffness is not None:
            shown = shown - EI * redundant.name / show(support.stiffness)
            value = added(value, scaled(alone(index), -beam.ei / support.stiffness))
            return (letter, " moves with its spring:"), shown, value
        verb = "turn" if redundant.is_couple else "move"
        return (letter, f" {verb}s with its support:" if moved else f" does not {verb}:"), shown, value

    def _answer(self, question: Question) -> Any:
        ask = question.ask
        if ask.quantity in STATIC:
            if ask.quantity in ("shear", "moment") or not isinstance(self.blocks[-1], Equation):
                self.blocks.append(self.heading(ask))
            blocks, value = static_answer(self.task, question, self._equilibrium)
            self.blocks += blocks
            return value
        if self.task.analysis.neutral:
            self.blocks.append(no_answer(question, self.title))
            return None
        found = self.displacement(ask) if ask.at is not None else self._search(ask).result(ask)
        self.blocks += boxed(self.task, question, found)
        return found

    def _search(self, ask: Ask) -> Largest:
        if ask.between not in self._largest:
            stretches, points, reason = candidates(self.task, ask)
            self.blocks += [Heading("Where the deflection is largest"), reason]
            deflections = {x: self.displacement(Ask("deflection", x)) for x in points}
            found = largest(self.task, [self.bend(*ends) for ends in stretches], deflections)
            self.blocks += found.blocks
            self._largest[ask.between] = found
        return self._largest[ask.between]

    @cached_property
    def _equilibrium(self) -> Equilibrium:
        found = self.real.reactions.equilibrium()
        forces, couples = dict(found.reactions), dict(found.reaction_moments)
        for redundant, size in zip(self.released.redundants, self.sizes, strict=True):
            (couples if redundant.is_couple else forces)[redundant.at] = size
        return replace(found, reactions=forces, reaction_moments=couples)

    def _holder(self, ask: Ask) -> Support | None:
        support = None if ask.at is None else self.task.beam.support_at(ask.at)
        holds = support and (support.gives_moment if ask.quantity == "slope" else support.gives_force)
        return support if holds else None

    def _is_on_spring(self, ask: Ask) -> bool:
        support = self._holder(ask)
        return bool(support and support.stiffness)

    def _is_redundant(self, ask: Ask) -> bool:
        taken = [(r.at, r.is_couple) for r in self.released.redundants]
        return (
            ask.quantity not in ("shear", "moment") and (ask.at, ask.quantity == "reaction_moment") in taken
        )

    def _held(self, ask: Ask, support: Support) -> Exact:
        moved = support.rotation if ask.quantity == "slope" else -support.settlement
        shown = show(moved)
        words: Text = ("The support at ", self.task.letter(support.at), f" fixes the {ask.quantity} there:")
        if support.stiffness is not None:
            if not self._is_redundant(ask):
                self.show_reactions()
            force = self._equilibrium.reactions[support.at]
            shown, moved = shown + show(-force) / show(support.stiffness), moved - force / support.stiffness
            words = (
                "The spring at ",
                self.task.letter(support.at),
                " shortens by its force over its stiffness:",
            )
        value = moved * self.task.beam.ei if moved else ZERO
        name = self.name(ask, value)
        sides = distinct(EI * name, put_in(shown, EI), self.amount(ask, value)) if value else (name, NOUGHT)
        self.blocks.append(Equation(sides, words))
        return value
