"""The diagrams that students draw in place of the right one."""

from collections.abc import Iterator

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import shifted, trimmed, value_at
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import curve_of
from gradekit.language.messages import Message, _
from gradekit.mistakes.catalogue import WrongMethods
from gradekit.mistakes.model import SolvedBeam, WrongBeam, WrongDiagram
from gradekit.mistakes.slips.supports import misread_supports
from gradekit.values.rational import ONE, ZERO

UPSIDE_DOWN = _("This is upside down: check which way is positive.")
_OTHER_DIAGRAM: dict[Diagram, tuple[Diagram, Message]] = {
    "shear": ("moment", _("This has the shape of the bending moment, whose slope is the shear.")),
    "moment": ("shear", _("This has the shape of the shear, which is the slope of the bending moment.")),
    "deflection": ("moment", _("This has the shape of the bending moment, which gives only the curvature.")),
}


def misread_beams(right: SolvedBeam) -> list[tuple[str, Message, WrongBeam]]:
    """List the ways to misread a beam, each with its name and explanation. None is solved yet."""
    every = WrongMethods(right).every
    beams = [(m.name, m.explanation, m.answers) for m in every if isinstance(m.answers, WrongBeam)]
    return [*beams, *misread_supports(right)]


def misread_diagrams(right: SolvedBeam, diagram: Diagram) -> Iterator[WrongDiagram]:
    """The right working on a beam that was misread."""
    for name, explanation, beam in misread_beams(right):
        if beam.solved:
            yield WrongDiagram(name, explanation, curve_of(beam.solved.analysis, diagram))


def misdrawn_diagrams(right: SolvedBeam, diagram: Diagram) -> Iterator[WrongDiagram]:
    """Slips in going from right values to the shape of a diagram of shear, moment or deflection."""
    curve = curve_of(right.analysis, diagram)
    chords = [
        (value_at(piece, ZERO), (value_at(piece, end - start) - value_at(piece, ZERO)) / (end - start))
        for start, end, piece in curve.stretches()
    ]
    straight = Curve(curve.points, tuple(chords))
    other, why = _OTHER_DIAGRAM[diagram]
    yield WrongDiagram("diagram upside down", UPSIDE_DOWN, curve.scaled(-ONE))
    yield WrongDiagram("another diagram drawn", why, curve_of(right.analysis, other))
    yield WrongDiagram(
        "diagram end for end", _("This is the diagram from the other end."), end_for_end(curve)
    )
    yield WrongDiagram(
        "curve drawn straight", _("This has a straight line where there is a curve."), straight
    )
    yield WrongDiagram(
        "curved the wrong way", _("This is curved the wrong way."), straight.plus(straight).minus(curve)
    )
    bowed = (
        piece if len(trimmed(piece)) != 2 else (piece[0], ZERO, piece[1] / (end - start))
        for start, end, piece in curve.stretches()
    )
    yield WrongDiagram(
        "straight line drawn curved",
        _("This has a curve where there is a straight line."),
        Curve(curve.points, tuple(bowed)),
    )
    if diagram != "deflection":
        yield WrongDiagram(
            "jump left out",
            _("This does not jump where a force or a couple acts."),
            curve.derivative().integral({ZERO: curve.at(ZERO)}),
        )


def end_for_end(curve: Curve) -> Curve:
    """The curve with x running the other way between its ends."""
    both = curve.points[0] + curve.points[-1]
    pieces = (
        tuple(c * (-1) ** power for power, c in enumerate(shifted(piece, end - start)))
        for start, end, piece in reversed(list(curve.stretches()))
    )
    return Curve(tuple(both - x for x in reversed(curve.points)), tuple(pieces))
