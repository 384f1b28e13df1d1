"""Deciding whether the beam reaches a support that lies below it: first a guess, and then its proof."""

from collections.abc import Iterator

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.wording import givens
from gradekit.language.messages import Message, _
from gradekit.methods.common.task import Question, Task


def gap_questions(beam: Beam) -> Iterator[Question]:
    """List what proves each guess: the support's force if the gap closes, else the deflection there."""
    for support in beam.gaps:
        if support in beam.supports:
            yield Question(Ask("reaction", support.at), role="step")
        else:
            yield Question(
                Ask("deflection", support.at), beam.units.small_length if beam.rigidity else "", role="step"
            )


def gap_assumed(task: Task) -> list[Block]:
    closed = _(
        "Suppose that the gap of {gap} closes, so that the support at {point} acts as if it had settled."
    )
    sentences = _about_gaps(
        task,
        closed,
        _("Suppose that the gap of {gap} stays open, so that the support at {point} carries nothing."),
    )
    return [Heading(_("The gap")), *sentences] if sentences else []


def gap_confirmed(task: Task) -> list[Block]:
    closed = _("The support at {point} pushes upward, so the gap does close.")
    return _about_gaps(task, closed, _("{point} does not go down by {gap}, so the gap does stay open."))


def _about_gaps(task: Task, closed: Message, stays_open: Message) -> list[Block]:
    beam = task.beam
    return [
        Paragraph(
            (closed if s in beam.supports else stays_open)(
                point=task.letter(s.at), gap=givens.settlement(beam, s)
            )
        )
        for s in beam.gaps
    ]
