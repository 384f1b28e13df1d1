"""A conjugate beam whose support a student chooses at each lettered point."""

from collections.abc import Sequence

from gradekit.documents.drawing import Box, Drawing
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.conjugate import supports_figure
from gradekit.documents.wording.conjugate_supports import SUPPORT_NAMES, changes, why_it_changes
from gradekit.language.messages import _
from gradekit.parts.drawings import DrawingTask, Fault, Field
from gradekit.values.exact import Exact

_AT_AN_END, _INSIDE = ("free", "pin", "fixed", "guided"), ("nothing", "roller", "hinge", "hinged roller")
_AT_INNER_WALLS = ("gap", "slide")


class SupportsTask(DrawingTask):
    title = _("The conjugate beam")
    note = _("Only its supports are marked here.")

    def __init__(self, axis: Axis) -> None:
        self._axis, self._changes = axis, changes(axis.beam)
        self.fields = [
            Field(
                _("At {point}", point=axis.letter(x)),
                options={kind: SUPPORT_NAMES[kind](point=axis.letter(x)) for kind in self._kinds(x)},
            )
            for x in axis.points
        ]

    def _kinds(self, x: Exact) -> Sequence[str]:
        has_walls = any(change.becomes in _AT_INNER_WALLS for change in self._changes.values())
        return _AT_AN_END if self._axis.beam.outward(x) else (*_INSIDE, *_AT_INNER_WALLS * has_walls)

    def figure(self, values: Sequence[str]) -> Drawing:
        canvas = supports_figure(self._axis, dict(zip(self._axis.points, values, strict=True)))
        canvas.frame(Box(-22, -26, self._axis.width + 22, 22))
        return canvas.drawing(_("{figure}: your drawing.", figure=self.title))

    def faults(self, values: Sequence[str]) -> list[Fault]:
        faults = []
        for index, (x, kind) in enumerate(zip(self._axis.points, values, strict=True)):
            change, point = self._changes.get(x), self._axis.letter(x)
            if change and kind != change.becomes:
                words = _("At {point}, your choice does not stand for {support}: {why}.", point=point)
                faults.append(Fault(index, words(support=change.real, why=why_it_changes(change))))
            elif not change and kind != "nothing":
                words = _("The real beam has no support or hinge at {point}, so nothing changes there.")
                faults.append(Fault(index, words(point=point)))
        return faults
