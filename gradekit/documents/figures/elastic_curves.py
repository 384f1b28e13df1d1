"""The bent beam, much exaggerated, with its deflections, slopes and tangents."""

from collections.abc import Mapping, Sequence
from math import atan2, cos, sin
from typing import NamedTuple, cast

from gradekit.beams.maths.extremes import peaks
from gradekit.beams.model import Beam, Side
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.drawing import ABOVE, BLACK, MEDIUM, THIN, Canvas, Drawing, Point, Spot, label_width
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.diagrams import outline, ringed, titled
from gradekit.documents.figures.free_bodies import Callout, draw_dimension
from gradekit.documents.figures.supports import draw_support
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, as_notation
from gradekit.language.messages import _
from gradekit.values.exact import Exact, substitute
from gradekit.values.rational import ZERO, Q

_HEIGHT, _WITH_MARKS, _WITH_TANGENT = 30.0, 44.0, 52.0
_SLOPE_REACH, _ARC = 42.0, 30.0
_BESIDE = 13.0


class Tangent(NamedTuple):
    """The tangent on one side of a point, and the name of its slope."""

    at: Exact
    side: Side
    name: Text

    def way(self, beam: Beam) -> int:
        """Return the side on which a short tangent is drawn: 1 for the right, -1 for the left."""
        return 1 if self.at == 0 or (self.side == "right" and self.at != beam.length) else -1


class _CurveDrawer:
    """Draws a solved beam's elastic curve, `scale` points high for each unit."""

    def __init__(self, axis: Axis, analysis: Analysis) -> None:
        self.axis, self.beam, self.canvas, self.scale = axis, analysis.beam, Canvas(), 1.0
        self.exact = analysis.conjugate.moment
        self.curve, self.slopes = axis.in_numbers(self.exact), axis.in_numbers(analysis.conjugate.shear)

    def point(self, at: Exact | float) -> Point:
        # Exactly, since a float just past a support would give a level stretch a height.
        place = Q(at) if isinstance(at, float) else cast(Q, substitute(at, self.axis.sample))
        return self.axis.x(at), self.scale * self.axis.number(
            self.curve.at(min(place, cast(Q, self.curve.points[-1])))
        )

    def on_tangent(self, tangent: Tangent, place: float) -> Point:
        slope = self.axis.number(self.slopes.at(substitute(tangent.at, self.axis.sample), tangent.side))
        rise = self.scale * slope * (place - self.axis.number(tangent.at))
        return self.axis.x(place), self.point(tangent.at)[1] + rise

    def draw(self, start: Exact, end: Exact, height: float, reached: float = 0.0) -> None:
        """Draw a stretch, so that it is so many points high together with a height that is `reached`."""
        axis, curve = self.axis, self.exact.between(start, end)
        heights = [0.0, reached, *(peak.value for peak in peaks(axis.in_numbers(curve)))]
        self.scale = height / ((max(heights) - min(heights)) or 1)
        self.canvas.lines(((axis.x(start), 0), (axis.x(end), 0)), stroke=THIN, dashed=True)
        for support in (s for s in self.beam.supports if start <= s.at <= end):
            held = Canvas()
            draw_support(held, support.kind, 0, self.beam.outward(support.at), 0.8)
            self.canvas.place(held.drawing(), self.point(support.at), 0.7)
        self.canvas.lines(outline(axis, curve, self.scale), stroke=1.5)
        for hinge in (x for x in self.beam.hinges if start <= x <= end):
            self.canvas.circle(*self.point(hinge), 2.3)

    def angle(self, tangent: Tangent, way: int) -> Callout:
        """Draw a short tangent and a level line, with an arc between them."""
        x, y = start = self.point(tangent.at)
        towards = self.on_tangent(
            tangent, self.axis.number(tangent.at) + way * self.axis.number(self.beam.length) / 1e4
        )
        angle = atan2(towards[1] - y, abs(towards[0] - x))

        def ray(share: float, length: float) -> Point:
            return x + way * length * cos(share * angle), y + length * sin(share * angle)

        self.canvas.lines((ray(0, _SLOPE_REACH), start, ray(1, _SLOPE_REACH)), stroke=THIN)
        self.canvas.lines([ray(step / 4, _ARC) for step in range(5)], stroke=MEDIUM)
        inside = [Spot(*ray(share, _ARC + away), (way, 0)) for away in (0, 3) for share in (0.45, 0.35)]
        return Callout(tangent.name, ray(0.5, _ARC), inside)


def elastic_curve(
    axis: Axis,
    analysis: Analysis,
    marks: Sequence[tuple[Exact | float, Text]] = (),
    tangents: Sequence[Tangent] = (),
    inflections: Sequence[tuple[float, Text]] = (),
) -> Drawing:
    """Draw the whole beam. Each mark is a place whose deflection is drawn and named."""
    bent = _CurveDrawer(axis, analysis)
    canvas, callouts = bent.canvas, []
    bent.draw(ZERO, bent.beam.length, _WITH_MARKS if marks or tangents or inflections else _HEIGHT)
    for at, name in marks:
        x, y = bent.point(at)
        draw_dimension(canvas, (x, 0), (x, y))
        canvas.circle(x, y, 1.4, BLACK, 0)
        beside = [
            Spot(x + side, y * share, (side, 0))
            for share in (0.5, 0.35)
            for side in ((1, -1) if x else (-1, 1))
        ]
        callouts.append(Callout(name, (x, y / 2), beside))
    callouts += [bent.angle(tangent, tangent.way(bent.beam)) for tangent in tangents]
    callouts += [ringed(canvas, bent.point(at), name) for at, name in inflections]
    for callout in callouts:
        canvas.point_at(*callout)
    return titled(canvas, str(_("Elastic\ncurve")).split("\n"), _("The elastic curve, exaggerated."))


def tangent_figure(
    axis: Axis,
    analysis: Analysis,
    tangent: Tangent,
    far: Exact,
    deviation: Formula | None,
    heights: Mapping[Exact, Text],
) -> Drawing:
    """Draw a tangent as far as another point, with that point's deviation from it if that has a name.

    `heights` names the deflections of the two points. All three are dimensioned clear of the curve.
    """
    bent, near, place = _CurveDrawer(axis, analysis), tangent.at, axis.number(far)
    canvas, way = bent.canvas, 1 if near < far else -1
    bent.draw(min(near, far), max(near, far), _WITH_TANGENT, bent.on_tangent(tangent, place)[1])
    start, end = bent.point(near), bent.on_tangent(tangent, place)
    canvas.lines((start, end), stroke=THIN)
    callouts = [bent.angle(tangent, way)] if abs(end[1] - start[1]) > 0.01 else []
    spans = {
        near: [(0.0, heights[near])],
        far: [*([(end[1], deviation)] if deviation else []), (0.0, heights[far])],
    }
    for at, outward in ((near, -way), (far, way)):
        (x, y), away = bent.point(at), _BESIDE
        for level, name in (span for span in spans[at] if abs(span[0] - y) > 0.01):
            line = x + outward * away
            draw_dimension(canvas, (line, level), (line, y))
            canvas.lines(*(((x + 2 * outward, h), (line + 2 * outward, h)) for h in (level, y)), stroke=THIN)
            middle = line, (level + y) / 2
            callouts.append(
                Callout(
                    name, middle, [Spot(line + outward * gap, middle[1], (outward, 0)) for gap in (0.5, 2.5)]
                )
            )
            away += label_width(as_notation(name)) + 9
    for callout in callouts:
        canvas.point_at(*callout)
    top = canvas.extent().top
    for at in (near, far):
        canvas.label(axis.letter(at), [Spot(axis.x(at), min(canvas.reach(axis.x(at), 1) + 1, top), ABOVE)])
    words = _("The tangent at {near}, drawn as far as {far}.", near=axis.letter(near), far=axis.letter(far))
    return canvas.drawing(words)
