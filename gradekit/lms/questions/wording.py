"""The HTML of a question, which the formats share."""

from collections.abc import Sequence

from gradekit.language.messages import _
from gradekit.lms.questions.model import QuizPart, Variant, part_name
from gradekit.typeset import html

NO_UNITS = _("Type no units.")


def opening(variant: Variant, figure_source: str, box: QuizPart | None = None) -> str:
    """A question's heading, tag, figure and statement. The tag comes early, since a report may cut text."""
    name = part_name(box.id) if box else variant.problem_name
    title = f" {html.text(variant.title)}" if variant.title else ""
    figure = (
        f"<p>{image(figure_source, variant.description, variant.figure_width)}</p>" if figure_source else ""
    )
    statement = "".join(f"<p>{text} </p>" for text in variant.statement)
    return f"<p><b>{html.text(name)}.{title}</b> {variant.tag(box)} </p>{figure}{statement}"


def one_part(variant: Variant, box: QuizPart, figure_source: str) -> str:
    """One part as a whole question."""
    unit = (" ", _("Type the number only, in {unit}.", unit=box.unit)) if box.unit and box.ranges else ""
    return f"{opening(variant, figure_source, box)}<p>{box.wording}{html.text(unit)}</p>"


def with_blanks(variant: Variant, figure_source: str, blanks: Sequence[str]) -> str:
    """A whole problem as one question. `blanks` has what stands for each part's blank in that format."""
    parts = (
        f"<p>({box.id[-1]}) {box.wording}<br/>{blank} {html.text(box.unit)}</p>"
        for box, blank in zip(variant.boxes, blanks, strict=True)
    )
    return opening(variant, figure_source) + "".join(parts)


def image(source: str, description: str, width: int) -> str:
    """Write a picture that shrinks to fit a phone."""
    style = "max-width:100%;height:auto"
    return f'<img src="{source}" alt="{html.text(description)}" width="{width}" style="{style}"/>'
