"""The sums that every method starts from: the loads, the reactions, and the shear and moment at a cut."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple, cast

from gradekit.beams.loads import Action, ConcentratedLoad, Load, Resultant
from gradekit.beams.model import Beam, Diagram, Side
from gradekit.beams.questions import Ask
from gradekit.values.exact import Exact
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement, slope
from gradekit.working.model import Contact, Ordinate, Step, ordinate_at
from gradekit.working.statics.reactions import asked_reactions, find_reactions
from gradekit.working.statics.redundants import choose_redundants
from gradekit.working.sums import Lever, Term, Working, negated, term

# The beam is in numbers here, though its type allows symbols.
number: Any = float


class Condition(NamedTuple):
    """The name of a sum that must be nought, for the beam to fit at a point. `number` tells several apart."""

    at: Exact
    number: int


class Statics:
    """A beam in numbers with its reactions, in terms of any redundants. The `named` ones are preferred."""

    def __init__(self, beam: Beam, asks: Sequence[Ask], named: Sequence[Contact] = ()) -> None:
        self.beam, self.working = beam, Working("statics")
        self.letters = beam.letters(*(x for ask in asks for x in ask.points))
        released, redundants = choose_redundants(beam, named) if beam.redundants else (beam, [])
        self.reactions = find_reactions(released, redundants, first=asked_reactions(asks))
        self._cuts: dict[Ordinate, list[Step]] = {}
        for load in beam.loads:
            self.working.add(load, (), number(load.value))
        for each in beam.temperatures:
            self.working.add(each, (), number(each.curvature * beam.ei))
        self.working.unknowns = [self.working.add(contact) for contact in redundants]
        links = Links(self, self.working)
        for steps in filter(None, self.reactions.steps.values()):
            self._add_balances(links, *steps)

    def _add_balances(self, links: "Links", first: Step, second: Step | None = None) -> None:
        """Add a piece's unknowns. Of two forces, a student may take moments to find the other one."""
        firsts, seconds = list[list[Term]](), list[list[Term]]()
        if second and first.about is not None:
            actions = first.actions[1:]
            turned = links.terms(Step(actions, first.actions[0].at).balanced_by(cast(Contact, second.name)))
            forces = links.terms(Step(actions).balanced_by(cast(Contact, first.name)))
            # A single load is shared by its two lever arms, with no sum of forces.
            firsts, seconds = [[*forces, *map(negated, turned)]] if actions[1:] else [], [turned]
        self.working.add(first.name, links.terms(first), others=firsts)
        if second:
            self.working.add(second.name, links.terms(second), others=seconds)

    def cuts(self, ordinate: Ordinate) -> list[Step]:
        """Return the ways to find a shear or a moment: from either side, on the beam or on one piece."""
        if ordinate not in self._cuts:
            bodies, at = [self.reactions.whole], ordinate.at
            if self.reactions.beam.hinges:
                pieces = self.reactions.bodies.values()
                is_left = ordinate.side == "left"
                bodies[:0] = [
                    b for b in pieces if (b.start < at <= b.end if is_left else b.start <= at < b.end)
                ]
            steps = [body.cut(ordinate, from_left) for body in bodies for from_left in (True, False)]
            self._cuts[ordinate] = sorted(steps, key=_effort)
        return self._cuts[ordinate]


class Links:
    """Adds each sum to a working when it is first named. A subclass adds the sums of one method."""

    def __init__(self, statics: Statics, working: Working) -> None:
        self.statics, self.beam, self.working = statics, statics.beam, working

    def place(self, name: Hashable) -> int:
        place = self.working.places.get(name)
        return self.add(name) if place is None else place

    def add(self, name: Any) -> int:
        if isinstance(name, Resultant):
            load, level, peak, is_triangle = name
            share = number((peak - level if is_triangle else level) / load.given.value)
            size = term(
                self.place(load.given),
                0.5 if is_triangle else 1.0,
                (number(load.end - load.start), 1),
                share=share,
            )
            return self.working.add(name, [size])
        first, *others = map(self.terms, self.statics.cuts(name))
        return self.working.add(name, first, others=[terms for terms in others if terms != first])

    def movement(self, diagram: Diagram, x: Exact, side: Side | None) -> int:
        """Return the place of EI times a slope or a deflection."""
        return self.place(slope(self.beam, x, side) if diagram == "slope" else Movement("deflection", x))

    def meet_supports(self) -> None:
        """Add the conditions that give the unknowns: each redundant brings the beam back to its support."""
        for at, kind in self.statics.reactions.redundants:
            if kind == "moment":
                left, right = self.movement("slope", at, "left"), self.movement("slope", at, "right")
                self.require(at, [term(left), term(right, -1.0)])
                continue
            diagram: Diagram = "slope" if kind == "couple" else "deflection"
            imposed, given = self.held(diagram, at)
            self.require(at, [term(self.movement(diagram, at, None)), *map(negated, imposed)], -given)

    def answer(self, ask: Ask, x: Exact) -> int | None:
        if ask.is_reaction:
            return self.working.places.get(Contact(x, "force" if ask.diagram == "shear" else "couple"))
        if ask.is_elastic:
            return self.movement(ask.diagram, x, ask.side)
        return self.place(ordinate_at(ask.diagram, x, ask.side or "left", self.beam.length))

    def terms(self, step: Step) -> list[Term]:
        """Return a step's terms. If it balances an unknown, they are moved to the other side to give that."""
        if not isinstance(step.name, Contact):
            return list(self._terms(step.actions, step.about, step.sign))
        found, *actions = step.actions
        arm = [(number(step.arm(found)), -1)] if step.about is not None and not found.is_couple else []
        return list(self._terms(actions, step.about, -1, *arm))

    def held(self, diagram: Diagram, at: Exact) -> tuple[list[Term], float]:
        """Return the terms and the given of EI times the movement that a support sets."""
        support, rigidity = self.beam.support_at(at), number(self.beam.rigidity or 1)
        assert support is not None
        turning = diagram == "slope"
        stiffness, reaction = support.spring(turning), Contact(at, "couple" if turning else "force")
        spring = [term(self.place(reaction), -rigidity / number(stiffness))] if stiffness else []
        return spring, number(support.given(turning)) * rigidity

    def require(self, at: Exact, terms: Sequence[Term], given: float = 0.0) -> None:
        conditions = self.working.conditions
        conditions.append(self.working.add(Condition(at, len(conditions)), terms, given))

    def _terms(
        self, actions: Sequence[Action], about: Exact | None, sign: int, *divisor: tuple[float, int]
    ) -> Iterator[Term]:
        for action in actions:
            source, sense = self.place(action.source), sign * sense_of(action)
            if about is None:
                if not action.is_couple:
                    yield term(source, sense)
            elif action.is_couple or action.at != about:
                at, centre = number(action.at), number(about)
                lever = Lever(centre, at, *_extent(action.source, at), action.is_couple)
                yield term(source, sense, (at - centre, not action.is_couple), *divisor, lever=lever)


def is_static(name: Hashable) -> bool:
    """Whether a sum of this name belongs to every method."""
    return isinstance(name, Load | Resultant | Contact | Ordinate)


def sense_of(action: Action) -> float:
    """Return 1 if an action is its source's own value, and -1 if not. A load's value is positive downward."""
    is_weight = not action.is_couple and isinstance(action.source, ConcentratedLoad | Resultant)
    return -1.0 if action.reversed or is_weight else 1.0


def _extent(source: object, at: float) -> tuple[float, float]:
    if isinstance(source, Area):
        return number(source.ends[0]), number(source.ends[1])
    return (number(source.load.start), number(source.load.end)) if isinstance(source, Resultant) else (at, at)


def _effort(step: Step) -> tuple[bool, int]:
    """A person avoids the reactions of a wall, and then takes the side with less on it."""
    acting = [action for action in step.actions if step.arm(action)]
    return len(acting) > 1 and any(a.is_couple and isinstance(a.source, Contact) for a in acting), len(acting)
