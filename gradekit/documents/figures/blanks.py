"""Places on a sheet for a student to draw or write in."""

from gradekit.beams.model import Diagram
from gradekit.documents.blocks import TEXT_WIDTH
from gradekit.documents.drawing import ABOVE, LEFT, MEDIUM, THIN, Canvas, Drawing, Spot
from gradekit.documents.figures.axis import Axis
from gradekit.documents.maths.formulas import Name
from gradekit.documents.wording.questions import drawn_letter
from gradekit.language.messages import _
from gradekit.language.signs import current_signs

_HALF_HEIGHT = 38.0


def blank_axes(axis: Axis, diagram: Diagram | None) -> Drawing:
    """Draw an axis with the beam's points. A `diagram` also gets an upright one, to show its sign."""
    canvas = Canvas()
    canvas.lines(((0, 0), (axis.width, 0)), stroke=MEDIUM)
    uprights = (((x, -_HALF_HEIGHT), (x, _HALF_HEIGHT)) for x in map(axis.x, axis.points))
    canvas.lines(*uprights, stroke=THIN, dashed=True)
    if diagram:
        way = -1 if current_signs().reverses(diagram) else 1
        canvas.arrow((0, 0), (0, way * _HALF_HEIGHT), stroke=MEDIUM, head=5)
        canvas.label(Name(drawn_letter(diagram)), [Spot(-3, way * (_HALF_HEIGHT - 8), LEFT)])
    for at in axis.points:
        canvas.label(axis.letter(at), [Spot(axis.x(at), _HALF_HEIGHT, ABOVE)])
    return canvas.drawing(_("Blank axes."))


def empty_room(height: float) -> Drawing:
    canvas, width = Canvas(), TEXT_WIDTH - 4
    canvas.lines([(0, 0), (width, 0), (width, height), (0, height), (0, 0)], stroke=THIN)
    return canvas.drawing(_("Room for the answer."))
