"""Slips with triangles: in the resultant of a load that varies, and in the share of a rigid movement."""

from collections.abc import Iterator

from gradekit.beams.loads import Resultant
from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Change, term_slip
from gradekit.mistakes.model import HALF_LEFT_OUT, WRONG_FACTOR
from gradekit.mistakes.scenes import Scene
from gradekit.working.areas.spans import Movement
from gradekit.working.sums import Sum, Term, term
from gradekit.working.tables.members import PieceMovement


def is_triangular_load(line: Sum) -> bool:
    return isinstance(line.name, Resultant) and line.name.is_triangle


@term_slip(
    HALF_LEFT_OUT,
    _("In {sum}, it looks as if the ½ was left out of the area of a triangle."),
    is_habit=True,
    multiple=2,
)
def half_left_out(_scene: Scene, line: Sum, _each: Term) -> Iterator[Change]:
    if is_triangular_load(line):
        yield Change(0.3, 2.0)


@term_slip(
    WRONG_FACTOR,
    _("In {sum}, it looks as if the triangle's height was taken as the load's greatest intensity."),
    rewrite=lambda old, change: term(old.source, old.number, *old.lengths, share=old.share * change.multiple),
)
def full_height(_scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    """The triangle is lower than the load's peak where it is cut short, or stands on a rectangle."""
    if is_triangular_load(line) and abs(each.share) < 1:
        yield Change(0.4, 1 / abs(each.share))


@term_slip(
    WRONG_FACTOR,
    _("In {sum}, it looks as if the whole of {source} was taken, not its share by similar triangles."),
    rewrite=lambda old, __: term(old.source, old.number),
)
def whole_movement(scene: Scene, line: Sum, each: Term) -> Iterator[Change]:
    """A point between the ends of a piece moves by only a share of what one end does."""
    names = line.name, scene.working.sums[each.source].name
    if abs(each.factor) < 1 and all(
        isinstance(name, Movement | PieceMovement) and name.diagram == "deflection" for name in names
    ):
        yield Change(0.3, 1 / abs(each.factor))
