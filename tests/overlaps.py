"""Finding labels that overlap or float, by a route of its own."""

from itertools import combinations, pairwise

from gradekit.documents.drawing import Box, Circle, Label, Lines
from gradekit.documents.text import plain_text

_BESIDE = 5.0


def overlaps(drawing):
    """Each label that touches another label, a line or a circle. Lines are tried point by point."""
    labels = [(plain_text(shape.text), shape.box) for shape in drawing.shapes if isinstance(shape, Label)]
    found = [
        f"{first} on {second}"
        for (first, a), (second, b) in combinations(labels, 2)
        if a.left < b.right and b.left < a.right and a.bottom < b.top and b.bottom < a.top
    ]
    for text, box in labels:
        if any(_touches(shape, box) for shape in drawing.shapes):
            found.append(f"{text} on a line")
    return found


def _touches(shape, box):
    if isinstance(shape, Circle):
        nearest = min(max(shape.x, box.left), box.right), min(max(shape.y, box.bottom), box.top)
        holds_label = (
            abs(shape.x - (box.left + box.right) / 2) < 1 and shape.radius > (box.top - box.bottom) / 2
        )
        return not holds_label and (nearest[0] - shape.x) ** 2 + (nearest[1] - shape.y) ** 2 < shape.radius**2
    if not isinstance(shape, Lines) or (not shape.stroke and shape.fill):
        return False
    for run in shape.runs:
        for (x1, y1), (x2, y2) in pairwise(run if shape.fill is None else [*run, run[0]]):
            if (
                min(x1, x2) > box.right
                or max(x1, x2) < box.left
                or min(y1, y2) > box.top
                or max(y1, y2) < box.bottom
            ):
                continue
            steps = int(abs(x2 - x1) + abs(y2 - y1)) + 1
            points = ((x1 + (x2 - x1) * n / steps, y1 + (y2 - y1) * n / steps) for n in range(steps + 1))
            if any(box.left < x < box.right and box.bottom < y < box.top for x, y in points):
                return True
    return False


def adrift(drawing):
    """Each name of a slope, a deflection or a deviation that has no line, nor a leader, right beside it."""
    for label in (shape for shape in drawing.shapes if isinstance(shape, Label)):
        left, bottom, right, top = label.box
        near = Box(left - _BESIDE, bottom - _BESIDE, right + _BESIDE, top + _BESIDE)
        thin = (
            shape
            for shape in drawing.shapes
            if isinstance(shape, Lines) and not shape.dashed and 0 < shape.stroke < 1
        )
        if (text := plain_text(label.text))[:2] in ("θ_", "y_", "t_") and not any(
            _touches(line, near) for line in thin
        ):
            yield f"{text} is adrift"
