"""Choosing among built-in templates those that a method fits."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache
from itertools import islice

from gradekit.errors import UnfairDraw, UnknownName
from gradekit.exams.templates.library import Listing, built_in
from gradekit.exams.templates.model import BEYOND_BEAMS
from gradekit.exams.variants.instances import instance_of, throws_of, unmet_requirements, variable_values
from gradekit.exams.variants.pools import draw_layout
from gradekit.values.dice import Dice
from gradekit.working.continuous import CONTINUOUS_METHODS, why_unfit

_TRIALS = 12


def fitting(listings: Sequence[Listing], method: str) -> Sequence[Listing]:
    if method not in CONTINUOUS_METHODS:
        return listings
    if found := [each for each in listings if _fits(each.name, method)]:
        return found
    raise UnknownName(
        f'{method} fits none of those templates. Use family = "indeterminate", or another method.'
    )


@cache
def _fits(name: str, method: str) -> bool:
    """Whether it fits several draws of a template, which has few layouts."""
    if not name.startswith("indeterminate/"):
        return name.startswith(BEYOND_BEAMS)
    template, dice = built_in(name), Dice("fitting")
    draws = (variable_values(template, throw) for throw in throws_of(template, dice))
    for values in islice((each for each in draws if not unmet_requirements(template, each)), _TRIALS):
        with suppress(UnfairDraw):
            drawn = instance_of(template, draw_layout(template, dice), values, False)
            # These parts are steps of another method.
            if any(
                ask.quantity.startswith("redundant") or (ask.is_derived and ask.is_elastic)
                for ask in drawn.asks
            ):
                return False
            if why_unfit(drawn.analysis.beam, method):
                return False
    return True
