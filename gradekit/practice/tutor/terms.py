"""What an instructor allows on a page: how many tries, and when hints and solutions open."""

from datetime import datetime
from typing import NamedTuple

from gradekit.errors import GradekitError, quoted
from gradekit.language.messages import Words, _
from gradekit.parts.lateness import days_late, read_due
from gradekit.values import settings

ALWAYS, TRIED, FINISHED, NEVER = OPENINGS = ("always", "tried", "finished", "never")


class Terms(NamedTuple):
    """The defaults are those of practice. With `tries` at 0 there is no limit.

    `hints` and `solutions` are each one of the `OPENINGS`, or the time after which they open.
    """

    tries: int = 0
    hints: str = ALWAYS
    solutions: str = ALWAYS
    is_homework: bool = False


def read_opening(raw: str) -> str:
    if (word := settings.folded(raw)) in OPENINGS:
        return word
    try:
        read_due(raw)
    except GradekitError:
        raise GradekitError(
            f'{quoted(raw)} is not always, tried, finished or never, nor a time such as "2027-03-01 23:59".'
        ) from None
    return raw.strip()


def is_open(opening: str, is_tried: bool, is_finished: bool) -> bool:
    """A time goes by the student's own clock."""
    if opening in OPENINGS:
        return {ALWAYS: True, TRIED: is_tried, FINISHED: is_finished, NEVER: False}[opening]
    return days_late(read_due(opening), (datetime.now().astimezone(),)) > 0


def terms_in_words(terms: Terms) -> list[Words]:
    """Tell a student the terms of their homework."""
    hints: dict[str, Words] = {
        ALWAYS: _("Hints are free."),
        TRIED: _("Hints are free, once you have tried a part."),
        FINISHED: _("Hints open when a part is finished."),
        NEVER: "",
    }
    solutions: dict[str, Words] = {
        ALWAYS: _("You may open a solution at any time."),
        TRIED: _("A solution opens once you have tried its problem."),
        FINISHED: _("A solution opens when every part of its problem is right or out of tries."),
        NEVER: "",
    }
    return [
        _("Your best answers count."),
        hints.get(terms.hints, _("Hints open after {time}.", time=terms.hints)),
        solutions.get(terms.solutions, _("Solutions open after {time}.", time=terms.solutions)),
    ]
