"""Slips in taking a load's size from the figure.

They come to the same by any method, so they are tried in the shortest working alone, with its small share of
the slips made up for in their weights.
"""

from collections.abc import Iterator
from itertools import pairwise

from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Move, one_move, working_slip
from gradekit.mistakes.model import (
    GIVEN_MISREAD,
    TERMS_SIGN,
)
from gradekit.mistakes.scenes import Scene
from gradekit.working.linking.statics import number


@working_slip(
    GIVEN_MISREAD,
    _("It looks as if {sum} was taken as {new} for {old}: check its figures and its unit."),
    ["formula"],
)
def load_misread(scene: Scene) -> Iterator[Move]:
    for load in scene.beam.loads:
        value, place = number(load.value), scene.working.places[load]
        wrong = {**dict.fromkeys(swapped_digits(value), 0.08), value * 10: 0.03, value / 10: 0.03}
        if load.places[1:] and not scene.beam.units.is_si:
            wrong |= {value * 12: 0.15, value / 12: 0.04}
        for other, weight in wrong.items():
            yield one_move(weight / len(scene.beam.loads), place, other - value, old=value, new=other)


@working_slip(
    "total load for intensity",
    _("It looks as if the total of {sum} was used where its intensity belongs."),
    ["formula"],
)
def total_for_intensity(scene: Scene) -> Iterator[Move]:
    for load in scene.beam.spread_loads:
        extra = number(load.value * (load.end - load.start - 1))
        yield one_move(0.15 / len(scene.beam.loads), scene.working.places[load], extra)


@working_slip(
    "load's sign",
    _("It looks as if {sum} was taken as acting the other way."),
    ["formula"],
    implies=(TERMS_SIGN,),
)
def load_reversed(scene: Scene) -> Iterator[Move]:
    """It is an upward load that is misread. With no other load, every sign would change."""
    for load in scene.beam.loads if scene.beam.loads[1:] else ():
        if not load.is_couple and load.value < 0:
            yield one_move(0.4, scene.working.places[load], -2 * number(load.value))


def swapped_digits(value: float) -> list[float]:
    """Return the number with any two neighbouring figures changed over."""
    text = f"{abs(value):.6g}"
    places = [index for index, character in enumerate(text) if character.isdigit()] if "e" not in text else []
    found = []
    for first, second in pairwise(places):
        other = list(text)
        other[first], other[second] = text[second], text[first]
        if text[first] != text[second] and "0" not in (text[0], other[0]):
            found.append(float("".join(other)) * (1 if value > 0 else -1))
    return found
