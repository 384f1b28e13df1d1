"""The course of a solution by a method that finds one slope or deflection at a time."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from gradekit.beams.model import Beam, Support
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation, Heading
from gradekit.documents.maths.formulas import EI, NOUGHT, Name
from gradekit.language.messages import _, ngettext
from gradekit.methods.common.answers.boxes import boxed, no_answer, rigidity, times_ei
from gradekit.methods.common.answers.largest import Bent, Largest, candidates, find_largest
from gradekit.methods.common.figures import bent_beam, real_beam
from gradekit.methods.common.heat import heat_lines
from gradekit.methods.common.indeterminate.compatibility import (
    converted_movements,
    make_compatible,
    yielding,
)
from gradekit.methods.common.indeterminate.redundants import choice, release
from gradekit.methods.common.numbers.terms import over_ei
from gradekit.methods.common.statics.balances import Balance
from gradekit.methods.common.statics.cuts import Answered, static_answer
from gradekit.methods.common.statics.reactions import put_back, reactions
from gradekit.methods.common.task import Question, Task, WrittenSolution
from gradekit.methods.common.turns import TurnEnd
from gradekit.methods.common.wording import lead, unlike
from gradekit.values.exact import Exact
from gradekit.values.lazy import cached_property
from gradekit.working.linear import Linear, value_of
from gradekit.working.statics.reactions import Reactions


class PointMethod(ABC):
    """A method that finds one movement at a time, each times EI, and adds its working to `blocks`."""

    method: str

    def __init__(self, task: Task) -> None:
        self.task = task
        self.released = release(task)
        self.sizes: list[Exact] = []
        self.blocks: list[Block] = []
        self.reactions_shown = False
        # The sizes of any redundants that are still in `_all_reactions`.
        self._statics_sizes: Sequence[Exact] = ()
        self._found: dict[Ask, Exact] = {}
        self._largest: dict[object, Largest] = {}

    @abstractmethod
    def released_movements(self) -> list[Linear]:
        """Find EI times the released beam's movement at each redundant, in terms of them all."""

    @abstractmethod
    def prepare(self, asks: Sequence[Ask]) -> None:
        """Write the steps that these slopes and deflections share."""

    @abstractmethod
    def find(self, ask: Ask) -> Exact:
        """Work out EI times a slope or deflection that no support fixes."""

    @abstractmethod
    def bend(self, start: Exact, end: Exact) -> Bent:
        """Work out the elastic curve of a stretch."""

    def working(self) -> WrittenSolution:
        """Find the reactions that are needed, and then answer the questions in their order."""
        task = self.task
        self.blocks += [real_beam(task), *rigidity(task), *converted_movements(task), *heat_lines(task)]
        asks = [q.ask for q in task.questions if q.ask.is_static or not task.analysis.neutral]
        unheld = [ask for ask in asks if not ask.is_static and not self._holder(ask)]
        forces = [ask for ask in asks if ask.is_static or self._is_on_spring(ask)]
        if self.released.redundants and (unheld or forces or not task.questions):
            self.find_redundants()
        if not task.questions or not all(map(self._is_redundant, forces)):
            self.show_reactions()
        self.blocks.append(TurnEnd())
        results = []
        for number, question in enumerate(task.questions):
            earlier = [q.ask for q in task.questions[:number]]
            if question.ask.is_static:
                results.append(self._static(question, all(ask.is_reaction for ask in earlier)))
                continue
            if unheld and all(ask.is_static for ask in earlier):
                self.prepare(unheld)
            results.append(self._elastic(question))
        return WrittenSolution(self.blocks, results)

    @cached_property
    def loaded(self) -> Beam:
        """The determinate beam, with any redundants now among its loads."""
        found = zip(self.released.redundants, self.sizes, strict=True)
        beam = self.released.beam
        return replace(beam, loads=(*beam.loads, *(r.as_load(size) for r, size in found if size)))

    @cached_property
    def real(self) -> Balance:
        return Balance(reactions(self.task, self.loaded, explained=not self.sizes))

    def show_reactions(self) -> None:
        if not self.reactions_shown:
            self.reactions_shown = True
            self.blocks.append(Heading(_("Reactions")))
            if self.sizes:
                known = ngettext(
                    "The redundant is now a known load, and statics gives the other reactions.",
                    "The redundants are now known loads, and statics gives the other reactions.",
                    len(self.sizes),
                )
                self.blocks.append(lead(known))
            self.blocks += self.real.reactions.blocks

    def displacement(self, ask: Ask, headed: bool = False) -> Exact:
        """Return EI times a slope or deflection, and write its working the first time that it is wanted."""
        ask = self.plain(ask)
        if ask not in self._found:
            support = self._holder(ask)
            if headed or not support:
                self.blocks.append(Heading(self.task.title(ask)))
            self._found[ask] = self._held(ask, support) if support else self.find(ask)
        return self._found[ask]

    def is_known(self, ask: Ask) -> bool:
        return self.plain(ask) in self._found or self._holder(ask) is not None

    def plain(self, ask: Ask) -> Ask:
        """Return the question with a side only where there are two: for the slope at a hinge."""
        jumps = ask.diagram == "slope" and ask.at in self.task.beam.hinges
        return replace(ask, side=(ask.side or "right") if jumps else None)

    def name(self, ask: Ask, value: Exact) -> Name:
        return over_ei(self.task.name(ask, value))

    def find_redundants(self) -> None:
        self.blocks += [Heading(_("Redundants")), choice(self.released)]
        blocks, self.sizes = make_compatible(self.task, self.released, self.released_movements())
        self.blocks += blocks
        if self.released.has_moments:
            self.reactions_from_moments()

    def reactions_from_moments(self) -> None:
        """Find every reaction, where a redundant is a bending moment and so cannot become a load."""
        found = reactions(self.task, *self.released, explained=False)
        statics = found.needed_for(
            [contact for piece in found.pieces for contact in piece.lines], self.blocks
        )
        self.blocks += [Heading(_("Reactions")), *statics, *put_back(self.task, found, self.sizes)]
        self.settle_statics(found)

    def settle_statics(self, found: Reactions) -> None:
        """Take these reactions, which are in terms of the redundants, as shown."""
        self.reactions_shown, self._all_reactions, self._statics_sizes = True, found, self.sizes

    def has_found(self, ask: Ask, value: Exact) -> None:
        """Keep EI times a movement that is on the page already."""
        self._found[ask] = value

    def by_statics(self, question: Question) -> Answered:
        return static_answer(self.task, question, self._all_reactions, self._statics_sizes)

    def _static(self, question: Question, follows_reactions: bool) -> Any:
        if question.role != "silent" and not (question.ask.is_reaction and follows_reactions):
            self.blocks.append(Heading(self.task.title(question.ask)))
        blocks, value = self.by_statics(question)
        self.blocks += blocks
        return value

    def _elastic(self, question: Question) -> Any:
        ask = question.ask
        if self.task.analysis.neutral:
            self.blocks += no_answer(question, self.method)
            return None
        found = self._search(ask).result(ask) if ask.at is None else self.displacement(ask, headed=True)
        self.blocks += boxed(self.task, question, found)
        return found

    def _search(self, ask: Ask) -> Largest:
        if ask.between not in self._largest:
            stretches, points, reason = candidates(self.task, ask)
            self.blocks += [Heading(_("Where the deflection is largest")), reason]
            self.blocks += [] if self._largest else [bent_beam(self.task)]
            deflections = {x: self.displacement(Ask("deflection", x)) for x in points}
            bends = [self.bend(*ends) for ends in stretches]
            found = self._largest[ask.between] = find_largest(self.task, bends, deflections)
            self.blocks += found.blocks
        return self._largest[ask.between]

    @cached_property
    def _all_reactions(self) -> Reactions:
        found = self.real.reactions
        forces, couples = dict(found.forces), dict(found.couples)
        for redundant, size in zip(self.released.redundants, self.sizes, strict=True):
            (couples if redundant.is_couple else forces)[redundant.at] = (size,)
        return replace(found, forces=forces, couples=couples)

    def _holder(self, ask: Ask) -> Support | None:
        return self.task.beam.holder(ask.diagram, ask.at)

    def _is_on_spring(self, ask: Ask) -> bool:
        support = self._holder(ask)
        return bool(support and support.spring(ask.diagram == "slope"))

    def _is_redundant(self, ask: Ask) -> bool:
        taken = [(r.at, r.is_couple) for r in self.released.redundants]
        return (ask.is_reaction or not ask.is_static) and (
            ask.at,
            ask.diagram in ("moment", "slope"),
        ) in taken

    def _held(self, ask: Ask, support: Support) -> Exact:
        force: Linear = ()
        turning, words = ask.diagram == "slope", _("The support at {point} fixes the deflection there:")
        if turning:
            words = _("The support at {point} fixes the slope there:")
        if support.spring(turning) is not None:
            if not self._is_redundant(ask):
                self.show_reactions()
            force = (self._all_reactions.couples if turning else self._all_reactions.forces)[support.at]
            force = (value_of(force, self._statics_sizes),)
            words = _("The spring at {point} shortens by its force over its stiffness:")
            words = _("The spring at {point} turns by its moment over its stiffness:") if turning else words
        written, linear = yielding(self.task, support, turning, force)
        value = value_of(linear, ())
        name = self.name(ask, value)
        sides = unlike(EI * name, written, times_ei(self.task, ask, value)) if value else (name, NOUGHT)
        self.blocks.append(Equation(sides, words(point=self.task.letter(support.at))))
        return value
