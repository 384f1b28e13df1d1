"""What the reader is told, and what it finds."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from gradekit.language.messages import Words
from gradekit.values.expressions import Expression

T = TypeVar("T")

STIFFNESS = ("EI", "E", "I")
_MOST_READINGS = 16


class Unreadable(Exception):
    """The text cannot be read with certainty. The message is a sentence that says why."""

    def __init__(self, why: Words) -> None:
        super().__init__(why)


class Context(NamedTuple):
    """What the reader is told. `symbols` are the beam's, if a formula is expected.

    For an equation, `points` are the letters on the figure from the left, and `x_unit` is the unit of x.
    """

    symbols: frozenset[str] = frozenset()
    decimal_mark: str = ""
    wants_place: bool = False
    wants_angle: bool = False
    left_end: str = "A"
    points: tuple[str, ...] = ()
    x_unit: str = ""


class Direction(NamedTuple):
    """Words or an arrow that give an answer's direction.

    `axis` is "vertical", "turning", "bending", "axial", or empty for a word such as "negative". A
    `convention` ("down is positive") says what the number's sign means, not which way the answer points.
    """

    words: str
    axis: str
    sign: int
    convention: bool = False


@dataclass(frozen=True, slots=True)
class Reading:
    """One way to take the text. `plus` is a typed plus sign, and `plain` a number with no arithmetic.

    `note` tells the student which way an ambiguity was taken. With a `caution`, the reading stands only if it
    is right. One with a `doubt` is too unlikely to accept, but a person must look if it would earn more.
    """

    expression: Expression
    unit: str = ""
    directions: tuple[Direction, ...] = ()
    plus: bool = False
    plain: bool = False
    note: Words = ""
    caution: Words = ""
    doubt: Words = ""


class Statement(NamedTuple):
    """The readings of one value in the text. `working` leads up to the answer, as in "120/3 = 40"."""

    readings: tuple[Reading, ...]
    working: bool = False


class Forks:
    """The choices made in one pass over an ambiguous text. `every_way` makes a pass for each set of them."""

    def __init__(self, taken: frozenset[str]) -> None:
        self._taken = taken
        self.met: list[str] = []
        self.note: Words = ""
        self.doubt: Words = ""

    def other_way(self, name: str, doubt: Words = "") -> bool:
        """Whether this pass takes the named ambiguity the less usual way."""
        self.met.append(name)
        if doubt and name in self._taken:
            self.doubt = doubt
        return name in self._taken


def every_way(read: Callable[[Forks], T]) -> Iterator[T]:
    """What each pass gives, the usual one first. It is an error if no pass is free of doubt."""
    passes: list[frozenset[str]] = [frozenset()]
    errors, certain = [], False
    for taken in passes:
        forks = Forks(taken)
        try:
            yield read(forks)
            certain = certain or not forks.doubt
        except Unreadable as error:
            errors.append(error)
        for name in forks.met:
            if taken | {name} not in passes and len(passes) < _MOST_READINGS:
                passes.append(taken | {name})
    if not certain:
        raise errors[0]
