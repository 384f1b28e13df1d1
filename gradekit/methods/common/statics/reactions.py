"""The reactions of a determinate beam, written out as a person finds them."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple, cast

from gradekit.beams.loads import Action, spread_between
from gradekit.beams.maths.polynomials import scaled, trimmed
from gradekit.beams.model import Beam
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import NOUGHT, Formula, Name, Negative, Number, with_unit
from gradekit.documents.wording.questions import reaction_moment
from gradekit.language.messages import _, all_of
from gradekit.methods.common.equations import combination, sizes_of, with_values
from gradekit.methods.common.indeterminate.redundants import Redundant
from gradekit.methods.common.numbers.terms import UNITY, distinct, show, times
from gradekit.methods.common.statics.free_bodies import Arrow, BodyFigure, arrow_of, load_arrow, valued
from gradekit.methods.common.statics.sums import balance_label, intensities_at, written
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE
from gradekit.values.units import FORCE, MOMENT
from gradekit.working.linear import Linear, knowing, value_of
from gradekit.working.model import Contact, Step
from gradekit.working.statics.free_bodies import reaction
from gradekit.working.statics.pieces import Piece
from gradekit.working.statics.reactions import Reactions, asked_reactions, find_reactions

UPWARD_POSITIVE = _("In the equations of balance, upward forces and counterclockwise moments are positive.")


class Lettering(NamedTuple):
    """The letters for a support's force, its couple, and the force in a hinge."""

    force: str = "R"
    couple: str = "M"
    hinge: str = "F"
    primed: bool = False
    units: bool = True


REAL = Lettering()
UNIT_LOAD = Lettering("r", "m", "f", units=False)


class _WrittenPiece(NamedTuple):
    """The words and the figure for a piece, and the line that finds each of its unknowns."""

    opening: list[Block]
    lines: dict[Contact, Equation]


@dataclass(frozen=True)
class WrittenReactions(Reactions):
    """The reactions with their working, and the `named` redundants."""

    opening: list[Block]
    pieces: Sequence[_WrittenPiece]
    named: Sequence[Redundant]

    @property
    def blocks(self) -> list[Block]:
        return self.needed_for([contact for piece in self.pieces for contact in piece.lines])

    @property
    def hinge_forces(self) -> dict[Exact, Linear]:
        found = (step.actions[0] for steps in self.steps.values() for step in steps)
        return {a.at: a.size for a in found if cast(Contact, a.source).kind == "hinge"}

    def needed_for(self, wanted: Collection[Contact], printed: Sequence[Block] = ()) -> list[Block]:
        """Return the working as far as the last line that is wanted, less what is `printed` already."""
        blocks: list[Block] = []
        for opening, lines in reversed(self.pieces):
            kept: list[Block] = []
            for contact, line in reversed(lines.items()):
                kept[:0] = [line] if line not in printed and (blocks or kept or contact in wanted) else []
            blocks[:0] = [*opening, *kept] if kept else []
        return [*self.opening, *blocks] if blocks else []


def reactions(
    task: Task,
    beam: Beam | None = None,
    redundants: Sequence[Redundant] = (),
    lettering: Lettering = REAL,
    explained: bool = True,
    moved: Mapping[Exact, Exact] = {},
) -> WrittenReactions:
    """Write out the reactions of the task's beam, of a released beam, or of one with a unit load.

    Any `redundants` act on it as loads with names. If `explained`, it opens with how statics is done. `moved`
    has the true place of a couple that statics is given elsewhere on the same piece.
    """
    asked = asked_reactions(question.ask for question in task.questions if question.role == "answer")
    contacts, first = [redundant.contact for redundant in redundants], asked if lettering == REAL else []
    found = find_reactions(beam or task.beam, contacts, task.axis.number, first)
    writer = _Writer(task, found, redundants, lettering, moved)
    apart = _("A hinge passes on a force but no moment, so take the beam apart there.")
    order = (apart, _("Start with a piece that has only two unknowns.")) if found.beam.hinges else ()
    opening: list[Block] = [lead(*order, UPWARD_POSITIVE)] if explained else []
    pieces = [writer.piece(piece) for piece in found.steps]
    return WrittenReactions(**vars(found), opening=opening, pieces=pieces, named=redundants)


def put_back(task: Task, found: WrittenReactions, sizes: Sequence[Exact | None]) -> list[Block]:
    """Write out the other reactions, now that the sizes of some or all of the redundants are known."""
    blocks: list[Block] = []
    names = [redundant.name for redundant in found.named]
    values = [name if size is None else show(size) for name, size in zip(names, sizes, strict=True)]
    for kind, named, dimension, group in (
        ("force", partial(Name, "R"), FORCE, found.forces),
        ("couple", reaction_moment, MOMENT, found.couples),
    ):
        for at, linear in sorted(group.items(), key=lambda item: item[0]):
            if (
                trimmed(now := knowing(linear, sizes)) != trimmed(linear)
                and (at, kind) not in found.redundants
            ):
                name, bare = (
                    named(task.letters[at], value_of(linear, sizes_of(names))),
                    combination(now, names),
                )
                sides = distinct(name, bare, with_values(linear, values))
                blocks.append(
                    Equation((name, *sides[2:], bare if any(now[1:]) else task.amount(now[0], dimension)))
                )
    return [lead(_("The other reactions follow:")), *blocks] if blocks else []


class _Writer:
    def __init__(
        self,
        task: Task,
        found: Reactions,
        named: Sequence[Redundant],
        lettering: Lettering,
        moved: Mapping[Exact, Exact],
    ) -> None:
        self.task, self.found, self.lettering, self.moved = task, found, lettering, moved
        self.named = {redundant.contact: redundant.name for redundant in named}
        self.names = list(self.named.values())
        self.sizes = {step.name: step.actions[0].size for steps in found.steps.values() for step in steps}

    def piece(self, piece: Piece) -> _WrittenPiece:
        steps, beam = self.found.steps[piece], self.found.beam
        unknowns, ends = piece.unknowns(beam), (piece.start, piece.end)
        carried = [self._name(hinge) for x in piece.carries if any(self.sizes[hinge := Contact(x, "hinge")])]
        title = _("Piece {piece}, with {forces} pressing down on it:") if carried else _("Piece {piece}:")
        opening: list[Block] = []
        if beam.hinges:
            opening.append(lead(title(piece=self.task.stretch(*ends), forces=all_of(carried))))
        if not steps:
            return _WrittenPiece([], {})
        if len(steps[0].actions) == 1:
            line = Equation((*map(self._name, unknowns), NOUGHT), note=_("(nothing loads it)"))
            return _WrittenPiece(opening, {unknowns[-1]: line})
        loads = [action for action in steps[0].actions if action.source not in unknowns]
        about = next((step.about for step in steps if step.about is not None), None)
        if _is_symmetric(unknowns, loads):
            about, lines = None, self._halves(steps[-1], *unknowns)
        else:
            lines = {cast(Contact, step.name): self._equation(step) for step in steps}
        arrows = [arrow_of(self.task, reaction(c, ()), about, self._name(c)) for c in unknowns]
        arrows += [self._arrow(action, about) for action in loads]
        spread = list(spread_between(beam.spread_loads, *ends))
        opening += intensities_at(self.task, ends) if spread else []
        return _WrittenPiece([*opening, BodyFigure(self.task, ends, arrows, about, spread).drawing()], lines)

    def _arrow(self, action: Action, about: Exact | None) -> Arrow:
        source = action.source
        action = action._replace(at=self.moved.get(action.at, action.at)) if action.is_couple else action
        if not isinstance(source, Contact):
            return load_arrow(self.task, action, about, self.lettering.units)
        if source.kind == "hinge":
            return arrow_of(self.task, action, about, valued(self._name(source), self._amount(source)), -1)
        name = self.named[source]
        if action.reversed:
            return arrow_of(self.task, action, about, name, -1)
        return arrow_of(self.task, action, about, *((-name, -1) if isinstance(name, Negative) else (name, 1)))

    def _equation(self, step: Step, multiple: Formula = UNITY) -> Equation:
        contact = cast(Contact, step.name)
        name, label = self._name(contact), balance_label(self.task, step)
        summed = written(step, self.names, times(multiple, name), drawn=True)
        if summed == name:
            return Equation((name, NOUGHT), label)
        return Equation((summed, NOUGHT), label, (name, self._amount(contact)))

    def _halves(self, forces: Step, first: Contact, second: Contact) -> dict[Contact, Equation]:
        """The two ends of a symmetric piece take equal shares of the sum of the `forces`."""
        shared = forces._replace(actions=[a for a in forces.actions if a.source != second], name=first)
        line, both = self._equation(shared, Number("2")), (self._name(second), self._name(first))
        return {
            first: replace(line, label=(_("By symmetry,"), " ", line.label)),
            second: Equation((*both, self._amount(second))),
        }

    def _amount(self, contact: Contact) -> Formula:
        size = self.sizes[contact]
        value = combination(size, self.names)
        if self.lettering.units and any(size) and not any(size[1:]):
            return with_unit(value, unit_on(self.found.beam, MOMENT if contact.kind == "couple" else FORCE))
        return value

    def _name(self, contact: Contact) -> Name:
        value = value_of(self.sizes[contact], sizes_of(self.names))
        if contact.kind == "couple" and self.lettering == REAL:
            return reaction_moment(self.task.letters[contact.at], value)
        letter = getattr(self.lettering, contact.kind)
        return Name(letter, self.task.letters[contact.at], value, self.lettering.primed)


def _is_symmetric(unknowns: Sequence[Contact], loads: Sequence[Action]) -> bool:
    """Whether two forces hold up loads that look the same from behind."""
    if len(unknowns) != 2 or any(contact.kind == "couple" for contact in unknowns):
        return False
    ends = unknowns[0].at + unknowns[1].at
    behind = ((ends - a.at, scaled(a.size, -ONE) if a.is_couple else a.size, a.is_couple) for a in loads)
    return Counter(action[:3] for action in loads) == Counter(behind)
