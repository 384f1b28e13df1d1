"""The reactions of a determinate beam, written out as a person finds them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gradekit.beams.model import Beam
from gradekit.beams.polynomials import scaled
from gradekit.beams.real import real_loading
from gradekit.beams.statics import Equilibrium
from gradekit.documents.amounts import unit_on
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.formulas import NOUGHT, Formula, Name, Shown, with_unit
from gradekit.documents.text import Text, joined
from gradekit.methods.free_bodies import Action, Summed, actions_of, force_sum, moment_sum
from gradekit.methods.piece_figures import Arrow, pieces_figure
from gradekit.methods.pieces import Contact, Piece, pieces_in_order
from gradekit.methods.redundants import Redundant
from gradekit.methods.task import Task
from gradekit.methods.terms import distinct, show
from gradekit.methods.unknowns import Linear, alone, combination, enclosed, value_of, with_values
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.values.units import FORCE, MOMENT

SIGNS = "Upward forces and counterclockwise moments are positive."


class Lettering(NamedTuple):
    """The letters for a support's force, its couple, and the force in a hinge."""

    force: str = "R"
    couple: str = "M"
    hinge: str = "F"
    primed: bool = False
    units: bool = True


REAL = Lettering()
UNIT_LOAD = Lettering("r", "m", "f", units=False)


@dataclass(frozen=True)
class Reactions:
    """Each force and couple by its place, as a `Linear` in the redundants (which are among them)."""

    blocks: list[Block]
    beam: Beam
    forces: Mapping[Exact, Linear]
    couples: Mapping[Exact, Linear]
    redundants: Sequence[Redundant] = ()

    def equilibrium(self, sizes: Sequence[Exact] = ()) -> Equilibrium:
        """With these sizes for the redundants."""
        forces, couples = (
            {at: value_of(linear, sizes) for at, linear in found.items()}
            for found in (self.forces, self.couples)
        )
        # A released support may have been the only thing at its point.
        marked = replace(self.beam, loads=(*self.beam.loads, *(r.as_load(ZERO) for r in self.redundants)))
        return Equilibrium(forces, couples, *real_loading(marked).diagrams(forces, couples))


def reactions(
    task: Task,
    beam: Beam | None = None,
    redundants: Sequence[Redundant] = (),
    lettering: Lettering = REAL,
    figure: bool = True,
) -> Reactions:
    """Of the task's beam, or of another on the same points: a released beam, or one with a unit load.

    Any `redundants` act on it as loads with names. `figure` draws the pieces of a beam with hinges.
    """
    beam = beam or task.beam
    solver = _Solver(task, beam, redundants, lettering)
    pieces = pieces_in_order(beam)
    steps = [block for piece in pieces for block in solver.solve(piece)]
    opening: list[Block] = []
    if beam.hinges and figure:
        words = "A hinge passes on a force but no moment, so take the beam apart there. "
        opening = [
            Paragraph((words, "Start with a piece that has only two unknowns. ", SIGNS), leads=True),
            pieces_figure(task, beam, [(piece, solver.arrows(piece)) for piece in pieces]),
        ]
    elif lettering == REAL and steps:
        opening = [Paragraph(SIGNS, leads=True)]
    forces, couples = (
        {contact.at: size for contact, size in solver.found.items() if contact.kind == kind}
        for kind in ("force", "couple")
    )
    for index, redundant in enumerate(redundants):
        (couples if redundant.is_couple else forces)[redundant.at] = alone(index)
    return Reactions(opening + steps, beam, forces, couples, redundants)


def put_back(task: Task, found: Reactions, sizes: Sequence[Exact]) -> list[Block]:
    """The other reactions, now that the sizes of the redundants are known."""
    blocks: list[Block] = []
    taken = [(redundant.at, redundant.is_couple) for redundant in found.redundants]
    for letter, dimension, group in (("R", FORCE, found.forces), ("M", MOMENT, found.couples)):
        for at, linear in sorted(group.items(), key=lambda item: item[0]):
            if any(linear[1:]) and (at, dimension == MOMENT) not in taken:
                value = value_of(linear, sizes)
                name = Name(letter, task.letters[at], value)
                sides = distinct(name, show(value), with_values(linear, [show(size) for size in sizes]))
                blocks.append(Equation((name, *sides[2:], task.amount(value, dimension))))
    return blocks


class _Solver:
    def __init__(self, task: Task, beam: Beam, redundants: Sequence[Redundant], lettering: Lettering) -> None:
        self.task, self.beam, self.redundants, self.lettering = task, beam, redundants, lettering
        self.names = [redundant.name for redundant in redundants]
        self.found: dict[Contact, Linear] = {}

    def solve(self, piece: Piece) -> list[Block]:
        """Moments about one unknown force give the other unknown, and the sum of forces gives the first."""
        actions = self._acting(piece)
        unknowns = piece.unknowns(self.beam)
        blocks: list[Block] = []
        if len(unknowns) == 2 or (unknowns and unknowns[0].kind == "couple"):
            pivot, other = unknowns[0], unknowns[-1]
            if other.kind == "couple" and pivot != other:
                blocks += [self._by_forces(pivot, actions), self._by_moments(other, pivot.at, actions)]
            else:
                blocks.append(self._by_moments(other, pivot.at, actions))
                if pivot != other:
                    blocks.append(self._by_forces(pivot, [self._action(other), *actions]))
        elif unknowns:
            blocks.append(self._by_forces(unknowns[0], actions))
        if not actions and unknowns:
            blocks = [Equation((*map(self._name, unknowns), NOUGHT), note="(nothing loads it)")]
        return [self._title(piece), *blocks] if self.beam.hinges and blocks else blocks

    def arrows(self, piece: Piece) -> list[Arrow]:
        arrows = [Arrow(c.at, self._name(c), c.kind == "couple") for c in piece.unknowns(self.beam)]
        arrows += [
            Arrow(r.at, r.name, r.is_couple) for r in self.redundants if piece.holds(r.at, r.is_couple)
        ]
        return arrows + [Arrow(x, self._name(Contact(x, "hinge")), reversed=True) for x in piece.carries]

    def _title(self, piece: Piece) -> Paragraph:
        carried = [self._name(hinge) for x in piece.carries if any(self.found[hinge := Contact(x, "hinge")])]
        pressed: Text = (", with ", joined(carried), " pressing down on it") if carried else ""
        return Paragraph(("Piece ", self.task.stretch(piece.start, piece.end), pressed, ":"), leads=True)

    def _acting(self, piece: Piece) -> list[Action]:
        actions = [
            Action(redundant.at, alone(index), (redundant.name,), redundant.is_couple)
            for index, redundant in enumerate(self.redundants)
            if piece.holds(redundant.at, redundant.is_couple)
        ]
        actions += [self._action(Contact(x, "hinge"), reverse=True) for x in piece.carries]
        actions += actions_of(piece.loads(self.beam))
        return sorted((a for a in actions if any(a.size)), key=lambda a: self.task.axis.number(a.at))

    def _action(self, contact: Contact, reverse: bool = False) -> Action:
        size = self.found[contact]
        shown = enclosed(combination(size, self.names))
        return Action(contact.at, scaled(size, -ONE) if reverse else size, (-shown if reverse else shown,))

    def _by_forces(self, contact: Contact, actions: list[Action]) -> Equation:
        self.found[contact] = scaled(force_sum(actions).value, -ONE)
        written = force_sum([self._unknown(contact), *actions])
        return self._equation(Name("F", "y"), written, contact)

    def _by_moments(self, contact: Contact, about: Exact, actions: list[Action]) -> Equation:
        arm = ONE if contact.kind == "couple" else contact.at - about
        self.found[contact] = scaled(moment_sum(actions, about).value, -1 / arm)
        written = moment_sum([self._unknown(contact), *actions], about)
        return self._equation(Name("M", self.task.letters[about]), written, contact)

    def _unknown(self, contact: Contact) -> Action:
        return Action(contact.at, self.found[contact], (self._name(contact),), contact.kind == "couple")

    def _equation(self, summed: Name, written: Summed, contact: Contact) -> Equation:
        size, name = self.found[contact], self._name(contact)
        label = Shown(("Σ", summed, "=", NOUGHT, ":"))
        if written.formula == name:
            return Equation((name, NOUGHT), label)
        value: Formula = combination(size, self.names)
        if self.lettering.units and any(size) and not any(size[1:]):
            value = with_unit(value, unit_on(self.beam, MOMENT if contact.kind == "couple" else FORCE))
        return Equation((written.formula, NOUGHT), label, (name, value))

    def _name(self, contact: Contact) -> Name:
        value = value_of(self.found[contact], [name.value or ZERO for name in self.names])
        letter = getattr(self.lettering, contact.kind)
        return Name(letter, self.task.letters[contact.at], value, self.lettering.primed)
