"""The HTML of a question, which the formats share."""

from gradekit.lms.questions.model import Box, Variant, part_name
from gradekit.typeset import html


def opening(variant: Variant, figure_source: str, box: Box | None = None) -> str:
    """A question's heading, tag, figure and statement. The tag comes early, since a report may cut text."""
    name = part_name(box.id) if box else f"Problem {variant.number}"
    title = f" {html.text(variant.title)}" if variant.title else ""
    alt = html.text(variant.description)
    figure = (
        f'<p><img src="{figure_source}" alt="{alt}" width="{variant.figure_width}"/></p>'
        if figure_source
        else ""
    )
    statement = "".join(f"<p>{text} </p>" for text in variant.statement)
    return f"<p><b>{name}.{title}</b> {variant.tag(box)} </p>{figure}{statement}"


def alone(variant: Variant, box: Box, figure_source: str) -> str:
    """One part as a whole question."""
    unit = f" Type the number only, in {html.text(box.unit)}." if box.unit and box.windows else ""
    return f"{opening(variant, figure_source, box)}<p>{box.wording}{unit}</p>"
