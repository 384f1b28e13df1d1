"""Earlier answers, and what follows from them."""

from typing import NamedTuple

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Diagram
from gradekit.beams.questions import Ask
from gradekit.values.rational import Q

# The parts whose errors went into a result.
Used = frozenset[str]
NONE_USED: Used = frozenset()


class Earlier(NamedTuple):
    """An earlier answer as a coefficient, and how far that is from the right one."""

    id: str
    ask: Ask
    value: Q
    error: Q

    @property
    def used(self) -> Used:
        return frozenset((self.id,)) if self.error else NONE_USED


class EarlierCurve(NamedTuple):
    """How far an earlier equation is from the right one, on its own stretch and in coefficients."""

    id: str
    diagram: Diagram
    error: Curve


class Carried(NamedTuple):
    """A coefficient that follows from earlier answers."""

    value: Q
    used: Used
