"""Mistakes with the curvature that temperature gives."""

from collections.abc import Iterator
from dataclasses import replace

from gradekit.language.messages import _
from gradekit.mistakes.model import (
    TERM_LEFT_OUT,
    TERMS_SIGN,
    WRONG_FACTOR,
    SolvedBeam,
    WrongBeam,
    WrongMethod,
    slip,
)
from gradekit.values.rational import Q

# The name, what the curvature is multiplied by, the plainer slip that says the same, and the words.
_SLIPS = (
    ("temperature left out", Q(0), TERM_LEFT_OUT, _("It looks as if the temperature was left out.")),
    (
        "warm face mistaken",
        Q(-1),
        TERMS_SIGN,
        _("It looks as if the beam was bent the wrong way: its warmer face grows longer."),
    ),
    (
        "half the depth used",
        Q(2),
        WRONG_FACTOR,
        _("It looks as if the difference in temperature was divided by half the depth."),
    ),
    (
        "half the temperature used",
        Q(1, 2),
        WRONG_FACTOR,
        _("It looks as if only half the difference in temperature was used."),
    ),
)


@slip(75)
def wrong_curvature(right: SolvedBeam) -> Iterator[WrongMethod]:
    beam = right.beam
    for name, factor, plainer, why in _SLIPS if beam.temperatures else ():
        # With nothing else on the beam, these would only give nought, or the right size with the wrong sign.
        if factor > 0 or beam.loads:
            heat = tuple(replace(each, value=factor * each.value) for each in beam.temperatures)
            yield WrongMethod(name, why, WrongBeam(beam, temperatures=heat), implies=(plainer,))
