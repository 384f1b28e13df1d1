"""The HTML of a question, which the formats share."""

from collections.abc import Sequence

from gradekit.lms.questions.model import Box, Variant, part_name
from gradekit.typeset import html


def opening(variant: Variant, figure_source: str, box: Box | None = None) -> str:
    """A question's heading, tag, figure and statement. The tag comes early, since a report may cut text."""
    name = part_name(box.id) if box else f"Problem {variant.number}"
    title = f" {html.text(variant.title)}" if variant.title else ""
    figure = (
        f"<p>{image(figure_source, variant.description, variant.figure_width)}</p>" if figure_source else ""
    )
    statement = "".join(f"<p>{text} </p>" for text in variant.statement)
    return f"<p><b>{name}.{title}</b> {variant.tag(box)} </p>{figure}{statement}"


def alone(variant: Variant, box: Box, figure_source: str) -> str:
    """One part as a whole question."""
    unit = f" Type the number only, in {html.text(box.unit)}." if box.unit and box.windows else ""
    return f"{opening(variant, figure_source, box)}<p>{box.wording}{unit}</p>"


def with_blanks(variant: Variant, figure_source: str, blanks: Sequence[str]) -> str:
    """A whole problem as one question. `blanks` has what stands for each part's blank in that format."""
    parts = (
        f"<p>({box.id[-1]}) {box.wording}<br/>{blank} {html.text(box.unit)}</p>"
        for box, blank in zip(variant.boxes, blanks, strict=True)
    )
    return opening(variant, figure_source) + "".join(parts)


def image(source: str, description: str, width: int) -> str:
    """It shrinks to fit a phone."""
    style = "max-width:100%;height:auto"
    return f'<img src="{source}" alt="{html.text(description)}" width="{width}" style="{style}"/>'
