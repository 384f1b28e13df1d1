"""The ordinates of the moment diagram, with their names and their working."""

from collections.abc import Iterable, Sequence

from gradekit.beams.maths.polynomials import scaled, trimmed
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.amounts import unit_on
from gradekit.documents.maths.formulas import Formula, Name, Sum, total, with_unit
from gradekit.documents.wording.questions import reaction_moment
from gradekit.methods.common.equations import combination, enclosed, sizes_of
from gradekit.methods.common.numbers.calculator import leaves
from gradekit.methods.common.numbers.terms import Rounded, distinct, show, times
from gradekit.methods.common.statics.reactions import REAL, WrittenReactions
from gradekit.methods.common.statics.sums import intensities_at, intensity_working, written
from gradekit.methods.common.task import Task
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE
from gradekit.values.units import FORCE_PER_LENGTH, Dimension
from gradekit.working.areas.shapes import Area
from gradekit.working.linear import Linear, value_of, with_sizes
from gradekit.working.model import GRADIENT, INTENSITY, SHEAR, Contact, Ordinate
from gradekit.working.statics.moment_diagram import MomentDiagram


class Bending(MomentDiagram):
    """The moment diagram's values. Each is a `Linear` in the redundants, which have `names`."""

    def __init__(self, task: Task, found: WrittenReactions, sizes: Sequence[Exact] | None = None) -> None:
        """Give `sizes` once the redundants are known."""
        forces, couples, self._hinge_forces = (
            values if sizes is None else with_sizes(values, sizes)
            for values in (found.forces, found.couples, found.hinge_forces)
        )
        self.names = [redundant.name for redundant in found.named] if sizes is None else []
        super().__init__(task.beam, forces, couples, len(self.names))
        self.task, self._found = task, found
        # What the redundants will turn out to be: for drawing, and for names to stand for. Never printed.
        self.sizes = sizes_of(self.names)
        self._explained: set[Name] = set()
        self._cuts: set[Exact] = set()
        self.reactions_used: set[object] = set()

    def put(self, sizes: Sequence[Exact]) -> "Bending":
        """Return the diagram with the redundants known."""
        known = Bending(self.task, self._found, sizes)
        known.reactions_used = self.reactions_used
        return known

    def shown(self, linear: Linear) -> Formula:
        return combination(linear, self.names)

    def value(self, linear: Linear) -> Exact:
        return value_of(linear, self.sizes)

    def drawn_heights(self, areas: Iterable[Area]) -> dict[Area, float]:
        """Return the heights to draw. An area that holds redundants is drawn in the sense of its terms."""
        heights = {area: self.task.axis.number(self.value(area.height)) for area in areas}
        least = max(map(abs, heights.values()), default=0) / 3 or 1
        for area in (area for area in heights if any(area.height[1:])):
            signs = {known_sign(share) for share in area.height if share}
            heights[area] = max(abs(heights[area]), least) * (-1 if signs == {-1} else 1)
        return heights

    def amount(self, linear: Linear, dimension: Dimension) -> Formula:
        """Write a value, with its unit if it is a plain number."""
        plain = any(linear[:1]) and not any(linear[1:])
        return with_unit(self.shown(linear), unit_on(self.task.beam, dimension) if plain else "")

    def name(self, ordinate: Ordinate) -> Name:
        """Name an ordinate. The shear at a hinge keeps the name that it had in the reactions."""
        if force := self._hinge_force(ordinate):
            return Name(REAL.hinge, self.task.letters[ordinate.at], self.value(force))
        name = self.task.name(self._ask(ordinate), self.value(self[ordinate]))
        return Name("w", name.below, -self.value(self[ordinate])) if ordinate.order == INTENSITY else name

    def explain(self, ordinates: Iterable[Ordinate]) -> list[Block]:
        """Write a line for each value that has not had one. One that needs no working is on the drawings."""
        blocks: list[Block] = []
        for ordinate in sorted(ordinates, key=lambda r: (self.task.axis.number(r.at), r.side, r.order)):
            if ordinate.order == GRADIENT or not self[ordinate] or self.name(ordinate) in self._explained:
                continue
            self._explained.add(self.name(ordinate))
            if self._hinge_force(ordinate):
                continue
            if ordinate.order == INTENSITY:
                blocks += self._load_at(ordinate)
            elif (steps := self._working(ordinate)) or len(self[ordinate]) > 1:
                blocks += self._cut_loads(ordinate) if steps else []
                amount = self.amount(self[ordinate], self._ask(ordinate).dimension)
                blocks.append(Equation(distinct(self.name(ordinate), *steps, amount)))
        return blocks

    def _hinge_force(self, ordinate: Ordinate) -> Linear:
        force = trimmed(
            self._hinge_forces.get(ordinate.at, ())
            if ordinate.order == SHEAR and ordinate.at in self.beam.hinges
            else ()
        )
        return force if force and self[ordinate] in (force, scaled(force, -ONE)) else ()

    def _cut_loads(self, ordinate: Ordinate) -> list[Block]:
        """Work out each sloping load's intensity at a cut, the first time that it is needed."""
        is_new = ordinate.at not in self._cuts
        self._cuts.add(ordinate.at)
        return intensities_at(self.task, [ordinate.at] if is_new else [])

    def _load_at(self, ordinate: Ordinate) -> list[Block]:
        """Work out the downward intensity at a point where loads overlap or one is part of the way along."""
        at, right = ordinate.at, ordinate.side == "right"
        loads = self.task.beam.spread_loads
        here = [w for w in loads if (w.start <= at < w.end if right else w.start < at <= w.end)]
        working, value = total(intensity_working(load, at) for load in here), -self[ordinate][0]
        if working == show(value) or (at in self._cuts and len(here) == 1):
            return []
        return [Equation((self.name(ordinate), working, self.task.amount(value, FORCE_PER_LENGTH)))]

    def _working(self, ordinate: Ordinate) -> list[Formula]:
        """Write how an ordinate is found. Next to a wall the moment is its reaction, reversed at the left."""
        at, value = ordinate.at, self[ordinate]
        sign = -ONE if ordinate.side == "right" else ONE
        if not ordinate.order and value == trimmed(scaled(self.couples.get(at, ()), sign)):
            self.reactions_used.add(Contact(at, "couple"))
            return [times(show(sign), reaction_moment(self.task.letters[at], sign * self.value(value)))]
        steps = (self.step(ordinate, left) for left in (True, False))
        step = min(steps, key=lambda step: _effort(written(step, self.names)))
        self.reactions_used.update(action.source for action in step.actions)
        formula = written(step, self.names)
        return [] if formula in (self.shown(value), enclosed(self.shown(value))) else [formula]

    def _ask(self, ordinate: Ordinate) -> Ask:
        jumps = self[ordinate._replace(side="left")] != self[ordinate._replace(side="right")]
        return Ask("shear" if ordinate.order else "moment", ordinate.at, ordinate.side if jumps else None)


def _effort(formula: Formula) -> tuple[int, int]:
    terms = len(formula.terms) if isinstance(formula, Sum) else 1
    return terms, sum(isinstance(leaf, Rounded | Name) for leaf in leaves(formula))
