"""The HTML of a question, which the formats share."""

from collections.abc import Sequence

from gradekit.language.messages import _, joined
from gradekit.lms.questions.model import Picture, QuizPart, Variant, part_name
from gradekit.typeset import html


def opening(variant: Variant, folder: str, box: QuizPart | None = None) -> str:
    """A question's heading, tag, figure and statement. The tag comes early, since a report may cut text."""
    name = part_name(box.id) if box else variant.problem_name
    title = f" {html.text(variant.title)}" if variant.title else ""
    figure = f"<p>{_shown(variant.figure, folder)}</p>" if variant.figure else ""
    statement = "".join(f"<p>{text} </p>" for text in variant.statement)
    return f"<p><b>{html.text(name)}.{title}</b> {variant.tag(box)} </p>{figure}{statement}"


def one_part(variant: Variant, box: QuizPart, folder: str = "") -> str:
    """Word one part as a whole question. `folder` is where the format keeps its pictures."""
    unit = (" ", _("Type the number only, in {unit}.", unit=box.unit)) if box.unit and box.ranges else ""
    unit = (" ", _("Give it in {unit}.", unit=box.unit)) if box.unit and box.is_text else unit
    return f"{opening(variant, folder, box)}<p>{_asked(box, folder, True)}{html.text(unit)}</p>"


def with_blanks(variant: Variant, folder: str, blanks: Sequence[str], offers_picks: bool = True) -> str:
    """A whole problem as one question. `blanks` has what stands for each part's blank in that format."""
    parts = (
        f"<p>({box.id[-1]}) {_asked(box, folder, offers_picks)}<br/>{blank} {html.text(box.unit)}</p>"
        for box, blank in zip(variant.boxes, blanks, strict=True)
    )
    return opening(variant, folder) + "".join(parts)


def closing(variant: Variant, figures: int = 0) -> str:
    """What to type in a whole problem's blanks. A problem of choices needs none of it."""
    has_numbers = any(box.ranges for box in variant.boxes)
    has_units = has_numbers or any(box.unit and not box.picks for box in variant.boxes)
    sentences = (
        figures and has_numbers and _("Give numbers to {figures} significant figures.", figures=figures),
        has_units and _("Type no units."),
    )
    return f"<p>{html.text(joined(sentences))}</p>" if has_units else ""


def _asked(box: QuizPart, folder: str, offers_picks: bool) -> str:
    is_typed = box.is_text or (box.picks and not offers_picks)
    lines = (box.wording, box.picture and _shown(box.picture, folder), is_typed and box.hint)
    return " <br/>".join(line for line in lines if line)


def _shown(picture: Picture, folder: str) -> str:
    return image(f"{folder}/{picture.name}", picture.description, picture.width)


def image(source: str, description: str, width: int) -> str:
    """Write a picture that shrinks to fit a phone."""
    style = "max-width:100%;height:auto"
    return f'<img src="{source}" alt="{html.text(description)}" width="{width}" style="{style}"/>'
