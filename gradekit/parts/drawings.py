"""What a student draws on a screen by filling in fields, and how the ladder sees such an answer.

The answer's text is "drawn:" and then every field's value, with bars between them.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from gradekit.documents.drawing import Drawing
from gradekit.documents.text import Text
from gradekit.language.messages import Message, Words, _, joined
from gradekit.parts.ladder import ComparedAnswer, Finding
from gradekit.parts.verdicts import Verdict
from gradekit.typed.model import Unreadable
from gradekit.values.rational import ONE, ZERO, Q

DRAWN = "drawn:"
# Any more would bury the first, from which the rest often follow.
_MOST_REASONS = 3


class Field(NamedTuple):
    """One thing to set: a pick among `options`, or without any, a typed value.

    Fields of one `place` stand together. The first option is picked at the start.
    """

    place: Message
    label: Text = ""
    options: Mapping[str, Text] = {}


class Fault(NamedTuple):
    """What is wrong at the field of this index. The `reason` is a rule, and gives no value away."""

    field: int
    reason: Message


class DrawingTask(ABC):
    """One figure to draw. Its methods take a text for each of its `fields`."""

    title: Text
    note: Text
    fields: Sequence[Field]

    @abstractmethod
    def figure(self, values: Sequence[str]) -> Drawing:
        """Draw as much as has been set."""

    @abstractmethod
    def faults(self, values: Sequence[str]) -> list[Fault]:
        """List what is wrong, from the left. Raises `Unreadable` if a value is missing or cannot be read."""

    def is_upside_down(self, values: Sequence[str]) -> bool:
        return False


def drawn_text(values: Sequence[str]) -> str:
    return f"{DRAWN} {'|'.join(value.replace('|', ' ').strip() for value in values)}"


def drawn_values(text: str) -> list[str]:
    return [value.strip() for value in text.removeprefix(DRAWN).split("|")]


def by_task(tasks: Sequence[DrawingTask], text: str) -> list[tuple[DrawingTask, list[str]]]:
    """Give each task its own values."""
    values, fields = drawn_values(text), [field for task in tasks for field in task.fields]
    if len(values) != len(fields) or any(
        value and field.options and value not in field.options
        for field, value in zip(fields, values, strict=True)
    ):
        raise Unreadable(_("This drawing does not fit the beam."))
    waiting = iter(values)
    return [(task, [next(waiting) for __ in task.fields]) for task in tasks]


def told_faults(task: DrawingTask, values: Sequence[str]) -> list[Fault]:
    return [] if task.is_upside_down(values) else task.faults(values)[:_MOST_REASONS]


@dataclass(frozen=True)
class ComparedDrawings(ComparedAnswer):
    """A part's drawings, each with its values. Each that is right earns an equal share of the points."""

    drawings: Sequence[tuple[DrawingTask, Sequence[str]]]

    def right(self) -> Words:
        has_faults = any([task.faults(values) for task, values in self.drawings])  # noqa: C419 (read them all)
        return "" if has_faults else _("The drawing is right.")

    def wrong(self) -> Finding:
        credits, reasons, has_faults = list[Q](), list[Words](), False
        for task, values in self.drawings:
            credit, reason = ONE, joined([_("The drawing is right.")])
            if faults := told_faults(task, values):
                credit, reason, has_faults = ZERO, joined(fault.reason for fault in faults), True
            elif task.is_upside_down(values):
                credit = ONE if self.rules.sign == "ignored" else self.rules.credit[Verdict.WRONG_SIGN]
                reason = _("The sizes and shapes are right, but every sign is reversed.")
            credits.append(credit)
            reasons.append(
                _("{figure}: {remarks}", figure=task.title, remarks=reason) if self.drawings[1:] else reason
            )
        share = sum(credits, ZERO) / len(credits)
        verdict = (Verdict.CLOSE if share else Verdict.WRONG) if has_faults else Verdict.WRONG_SIGN
        is_forgiven = not has_faults and self.rules.sign == "ignored"
        return Finding(Verdict.CORRECT if is_forgiven else verdict, share, joined(reasons))

    def read_as(self) -> str:
        return ""
