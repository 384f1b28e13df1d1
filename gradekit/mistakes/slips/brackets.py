"""Slips with Macaulay's brackets. Each is made in the equation, and so in every line that comes from it."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from math import factorial
from typing import NamedTuple

from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Move, letter, one_move, working_slip
from gradekit.mistakes.model import WRONG_FACTOR, WRONG_LENGTH, WRONG_POWER
from gradekit.mistakes.scenes import Scene
from gradekit.working.linking.integration import IntegrationLinks
from gradekit.working.linking.statics import number
from gradekit.working.sums import raised

BRACKET_KEPT, CONSTANT_LEFT_OUT = "bracket kept where negative", "constant left out"
NO_CONSTANT = _("It looks as if a constant of integration was left out. The supports give its value.")


class _Bracket(NamedTuple):
    """A bracket of the moment's equation, whose size is the sum at `place`."""

    place: int
    at: float
    power: int

    def value(self, x: float, times: int) -> float:
        """Return it at x, for a unit size, after it is integrated so many times."""
        return self.unfenced(x, times) if x > self.at else 0.0

    def unfenced(self, x: float, times: int) -> float:
        return raised(x - self.at, self.power + times) / factorial(self.power + times)


# What a student has for a bracket at x, once it is integrated so many times.
Taken = Callable[[_Bracket, float, int], float]


@lru_cache(maxsize=1)
def _brackets(scene: Scene) -> list[_Bracket]:
    """Return those whose sizes hold no redundant."""
    assert isinstance(scene.links, IntegrationLinks)
    return [
        _Bracket(place, number(t.at), t.power) for t, place in scene.links.brackets if not any(t.size[1:])
    ]


def _move(scene: Scene, weight: float, brackets: Sequence[_Bracket], taken: Taken, new: float = 0.0) -> Move:
    assert isinstance(scene.links, IntegrationLinks)
    lines, values = scene.links.evaluations, scene.working.values

    def by(place: int) -> float:
        total = 0.0
        for x, times, scale in lines[place]:
            for each in brackets:
                total += scale * values[each.place] * (taken(each, x, times) - each.value(x, times))
        return total

    return Move(weight, lines, by, brackets[0].place, new=new)


@working_slip(
    BRACKET_KEPT,
    _("In {sum}, it looks as if a Macaulay bracket was kept where it is negative."),
    ["integration"],
    is_habit=True,
)
def bracket_kept(scene: Scene) -> Iterator[Move]:
    if later := [each for each in _brackets(scene) if each.at]:
        everywhere = _move(scene, 0.01, later, _Bracket.unfenced)
        yield everywhere
        yield from (everywhere._replace(places=(place,)) for place in everywhere.places)


@working_slip(
    "bracket multiplied out",
    _("It looks as if a Macaulay bracket was multiplied out before it was integrated. Keep each one whole."),
    ["integration"],
)
def bracket_multiplied_out(scene: Scene) -> Iterator[Move]:
    def taken(each: _Bracket, x: float, times: int) -> float:
        at_the_origin = sum(each.unfenced(0.0, times - n) * raised(x, n) for n in range(times))
        return each.unfenced(x, times) - at_the_origin if x > each.at else 0.0

    if later := [each for each in _brackets(scene) if each.at]:
        yield _move(scene, 0.03, later, taken)


@working_slip(
    WRONG_LENGTH,
    _("It looks as if the term from {source} in the bending moment was started at {new}."),
    ["integration"],
    letter,
)
def bracket_from_another_point(scene: Scene) -> Iterator[Move]:
    for each in (each for each in _brackets(scene) if each.at and each.power < 3):
        for start in (x for x in list(scene.letters)[:-1] if x != each.at):
            moved = each._replace(at=start)
            weight = 0.004 if start else 0.015 if each.power else 0.04
            yield _move(scene, weight, [each], lambda __, x, times, new=moved: new.value(x, times), start)  # type: ignore[misc]


@working_slip(
    WRONG_POWER,
    _("It looks as if the term from {source} in the bending moment has a wrong power."),
    ["integration"],
)
def bracket_of_another_power(scene: Scene) -> Iterator[Move]:
    """Most often a couple is written like a force."""
    for each in _brackets(scene):
        for power in filter((0).__le__, (each.power - 1, each.power + 1)):
            other = each._replace(power=power)
            weight = 0.004 if each.power else 0.04
            yield _move(scene, weight, [each], lambda __, x, times, new=other: new.value(x, times))  # type: ignore[misc]


@working_slip(
    WRONG_FACTOR,
    _("It looks as if the term from {source} lost a divisor, in the bending moment or its integrals."),
    ["integration"],
)
def divisor_lost(scene: Scene) -> Iterator[Move]:
    def without(step: int) -> Taken:
        """The divisor is lost in the moment itself, or at the first or the second integration."""
        return lambda each, x, times: (
            each.value(x, times) * (max(each.power + step, 1) if times >= step else 1)
        )

    brackets = _brackets(scene)
    for step in range(3):
        affected = [each for each in brackets if each.power + step > 1]
        yield from (_move(scene, 0.02 / len(affected), [each], without(step)) for each in affected)
        if affected[1:]:
            yield _move(scene, 0.005, affected, without(step))


@working_slip(CONSTANT_LEFT_OUT, NO_CONSTANT, ["integration"])
def constant_left_out(scene: Scene) -> Iterator[Move]:
    """The second constant is taken as nought out of habit, in place of one of the conditions."""
    working = scene.working
    if not scene.beam.redundants:
        constant = working.unknowns[1]
        for place in working.conditions:
            if abs(echo := working.echo(place, constant)) > 1e-9:
                yield one_move(0.04, place, -working.values[constant] / echo)
