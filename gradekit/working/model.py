"""A step of a hand solution: a named sum of the forces on a free body, or of their moments.

Forces are positive upward, and moments counterclockwise.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from gradekit.beams.loads import Action
from gradekit.beams.maths.polynomials import added, scaled
from gradekit.beams.model import Diagram, Side
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO
from gradekit.working.linear import Linear, Relation

BENDING, SHEAR, INTENSITY, GRADIENT = range(4)


class Contact(NamedTuple):
    """An upward force from a support or a hinge, or a counterclockwise couple from a support.

    A "moment" is the sagging moment over a support, where the beam is given a hinge to release it.
    """

    at: Exact
    kind: Literal["force", "couple", "hinge", "moment"]


class Ordinate(NamedTuple):
    """The bending moment just to one side of a point, or its derivative of some `order`."""

    at: Exact
    side: Side
    order: int = BENDING


class Step(NamedTuple):
    """A sum that finds something.

    `sign` times the sum of the actions' forces, or of their moments `about` a point. `name` is what the step
    finds: the sum itself, or the source of the one action that brings it to zero.
    """

    actions: Sequence[Action]
    about: Exact | None = None
    sign: int = 1
    name: object = None

    def arm(self, action: Action) -> Exact:
        """What an action's size is multiplied by, apart from the step's sign."""
        if self.about is None:
            return ZERO if action.is_couple else ONE
        return ONE if action.is_couple else action.at - self.about

    @property
    def value(self) -> Linear:
        value: list[Exact] = []
        for action in self.actions:
            if self.about is None and action.is_couple:
                continue
            arm = self.arm(action)
            if len(action.size) > len(value):
                value += [ZERO] * (len(action.size) - len(value))
            for index, share in enumerate(action.size):
                if share:
                    value[index] += share * arm
        return tuple(value if self.sign > 0 else [-share for share in value])

    def balanced_by(self, contact: Contact) -> "Step":
        """Put in front of the actions the one unknown that brings their sum to zero."""
        action = Action(contact.at, (), contact.kind == "couple", contact)
        action = action._replace(size=scaled(self.value, -self.sign / self.arm(action)))
        return Step((action, *self.actions), self.about, self.sign, contact)

    def equal_to(self, value: Exact = ZERO, used: frozenset[str] = frozenset()) -> Relation:
        """Put a value in for the sum: zero for a balance, or a student's own from the `used` parts."""
        return Relation(added(self.value, (-value,)), used)


def ordinate_at(diagram: Diagram, at: Exact, side: Side | None, length: Exact) -> Ordinate:
    """The ordinate that a question means. At an end, it is the one inside the beam."""
    inside: Side = "right" if at == 0 else "left" if at == length else side or "right"
    return Ordinate(at, inside, SHEAR if diagram in ("shear", "slope") else BENDING)
