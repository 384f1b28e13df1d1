"""One option of a choice, and what every sort of option must be able to do."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from gradekit.beams.model import Beam
from gradekit.documents.drawing import Canvas
from gradekit.documents.figures.axis import Axis
from gradekit.documents.text import Text
from gradekit.errors import UnfairDraw
from gradekit.language.messages import Message, Words
from gradekit.values.dice import Dice

LETTERS = "ABCDEFGH"


class Option(NamedTuple):
    """One option of a choice.

    `content` is a number, a text, or nested tuples of those. A wrong one has a `slip`, and `why`.
    """

    content: Any
    slip: str = ""
    why: Words = ""


class Sort(NamedTuple):
    """Options about a whole beam.

    `made` gives so many, the right one first. `worded` puts one into words, and `drawn` draws it, if it can.
    """

    question: Message
    made: Callable[[Beam, int, Dice], list[Option]]
    worded: Callable[[Any, Axis], Text]
    drawn: Callable[[Any, Axis], Canvas] | None = None


def enough(options: Sequence[Option], count: int) -> list[Option]:
    if len(options) < count:
        raise UnfairDraw(f"this beam gives only {len(options)} options that differ plainly. Ask for fewer.")
    return list(options[:count])
