"""The sizes at which a design's beam is drawn, on pages that may show its answer.

At any other size a moment may have the other sign.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from gradekit.beams.model import Beam
from gradekit.documents.figures.axis import Axis
from gradekit.errors import GradekitError
from gradekit.parts.model import Letters, Part
from gradekit.parts.samples import Sample
from gradekit.values.rational import PI, PI_NAME, ZERO, Q, round_to_figures

# More than any drawing shows, and few enough for exact arithmetic to stay quick.
_FIGURES = 9


def at_the_answers(beam: Beam, parts: Sequence[Part], letters: Letters) -> Beam:
    """The beam with each unknown drawn at the value that the last part to seek it finds."""
    designs = [part for part in parts if part.unknowns]
    if not designs:
        return beam
    sizes = Axis(beam, letters).sample | {PI_NAME: PI}
    for part in designs:
        sizes |= {name: size or _by_formula(part, beam, sizes) for name, size in part.unknowns.items()}
    if min(sizes.values()) <= 0:
        return beam
    drawn = replace(beam, drawn_sizes=tuple((n, round_to_figures(s, _FIGURES)) for n, s in sizes.items()))
    # A formula may keep the points in order only for other sizes than the sample's.
    places = map(Axis(drawn, letters).number, letters)
    return drawn if all(left <= right for left, right in pairwise(places)) else beam


def _by_formula(part: Part, beam: Beam, sizes: dict[str, Q]) -> Q:
    """Work out a part's formula at these sizes, or return zero if it has no value there."""
    try:
        return Sample(beam, sizes).formula(part.exact or "0")
    except (GradekitError, ArithmeticError):
        return ZERO
