"""Slips in taking moments and in sharing a load between supports, on the real beam or the conjugate one."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

from gradekit.beams.loads import Couple, Resultant
from gradekit.language.messages import _
from gradekit.mistakes.line_slips import Change, Move, letter, one_move, term_slip, working_slip
from gradekit.mistakes.model import (
    AT_THE_MIDDLE,
    MISPLACED,
    WRONG_END,
    WRONG_LENGTH,
    WRONG_POWER,
)
from gradekit.mistakes.scenes import WITH_STATICS, Scene
from gradekit.working.areas.shapes import Area
from gradekit.working.areas.spans import Movement
from gradekit.working.model import Contact
from gradekit.working.sums import Lever, Sum, Term, term


def _with_arm(old: Term, change: Change) -> Term:
    (arm, __), *rest = old.lengths
    return term(old.source, old.number, (arm * change.multiple, 1), *rest, share=old.share)


def _centroid_at(lever: Lever, weight: float, *shares: float) -> list[Change]:
    """Return the changes that put a centroid at these shares of its base from the left."""
    about, at, start, end, __ = lever
    return [Change(weight, (start + share * (end - start) - about) / (at - about)) for share in shares]


def _share(lever: Lever) -> float:
    """Return how far along its base a centroid is."""
    return (lever.at - lever.start) / (lever.end - lever.start)


@term_slip(
    WRONG_END,
    _("In {sum}, it looks as if the centroid of {source} was measured from the wrong end."),
    is_habit=True,
    rewrite=_with_arm,
)
def centroid_from_the_wrong_end(_scene: Scene, _line: Sum, each: Term) -> list[Change]:
    return _centroid_at(lever, 0.4, 1 - _share(lever)) if (lever := each.spread) else []


@term_slip(
    AT_THE_MIDDLE,
    _("In {sum}, it looks as if the centroid of {source} was put at its middle."),
    is_habit=True,
    rewrite=_with_arm,
)
def centroid_at_the_middle(_scene: Scene, _line: Sum, each: Term) -> list[Change]:
    return _centroid_at(lever, 0.07, 0.5) if (lever := each.spread) else []


@term_slip(
    MISPLACED, _("In {sum}, it looks as if the centroid of {source} was misplaced."), rewrite=_with_arm
)
def centroid_of_another_shape(scene: Scene, _line: Sum, each: Term) -> list[Change]:
    if not (lever := each.spread):
        return []
    own = _share(lever)
    if abs(own - 0.5) < 1e-9:
        changes = _centroid_at(lever, 0.01, 1 / 3, 2 / 3)
        if isinstance(scene.working.sums[each.source].name, Resultant):
            # A uniform load's resultant may be put at an end of the load, which has a letter on the figure.
            changes += _centroid_at(lever, 0.05, 0.0, 1.0)
        return changes
    others = (share for share in (1 / 3, 1 / 4, 3 / 8, 1 / 5) if abs(share - min(own, 1 - own)) > 1e-9)
    weight = 0.003 if abs(min(own, 1 - own) - 1 / 3) < 1e-9 else 0.03
    return _centroid_at(lever, weight, *(share if own < 0.5 else 1 - share for share in others))


@term_slip(
    WRONG_LENGTH,
    _("In {sum}, it looks as if the lever arm of {source} was measured from {new}."),
    letter,
    is_habit=True,
    rewrite=_with_arm,
)
def arm_from_another_point(scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    """The commonest is the near edge, which leaves out the rest of the way."""
    if lever := each.spread:
        about, at, start, end, __ = lever
        for x in scene.letters:
            weight = 0.12 if x == (start if about < at else end) else 0.08 / len(scene.letters)
            yield Change(weight, abs((at - x) / (at - about)), new=x)


@term_slip(
    WRONG_POWER,
    _("In {sum}, it looks as if {source} was multiplied by a distance. A couple has no lever arm."),
    is_habit=True,
    rewrite=lambda old, change: term(
        old.source, old.number, (change.multiple, 1), *old.lengths, share=old.share
    ),
)
def couple_with_an_arm(scene: Scene, _line: Sum, each: Term) -> Iterator[Change]:
    if each.lever and isinstance(scene.working.sums[each.source].name, Couple):
        yield from (
            Change(0.3 if x == each.lever.about else 0.03 if x else 0.2, abs(each.lever.at - x))
            for x in scene.letters
        )


@working_slip(
    "couple taken as a force", _("In {sum}, it looks as if {source} was added to the forces."), WITH_STATICS
)
def couple_among_the_forces(scene: Scene) -> Iterator[Move]:
    working = scene.working
    couples = [working.places[load] for load in scene.beam.point_loads if load.is_couple]
    for place, line in enumerate(working.sums if couples else ()):
        if (
            isinstance(line.name, Contact)
            and line.name.kind in ("force", "hinge")
            and not any(t.lever for t in line.terms)
        ):
            yield from (
                one_move(0.012, place, sign * working.values[c], c) for c in couples for sign in (1, -1)
            )


@working_slip(
    "load shared equally",
    _("In {sum}, it looks as if two supports were given equal shares of an unsymmetric load."),
    WITH_STATICS,
)
def shared_equally(scene: Scene) -> Iterator[Move]:
    for place, load in _between_supports(scene):
        yield one_move(0.04, place, load / 2 - scene.working.values[place])


@working_slip(
    "whole load on one support",
    _("In {sum}, it looks as if one support was given the whole load, not its share."),
    WITH_STATICS,
)
def not_shared(scene: Scene) -> Iterator[Move]:
    for place, load in _between_supports(scene):
        yield one_move(0.02, place, load - scene.working.values[place])


@lru_cache(maxsize=1)
def _between_supports(scene: Scene) -> list[tuple[int, float]]:
    """Return the place of each reaction that comes from the moments of forces in its span, and their sum."""
    return [
        (place, sum(t.number * scene.working.values[t.source] for t in terms))
        for place, (name, own, __, others) in enumerate(scene.working.sums)
        for terms in (own, *others)
        if terms
        and terms[0].lever
        and (isinstance(name, Contact) or (isinstance(name, Movement) and scene.beam.support_at(name.at)))
        # Each term has its arm, and then the span.
        and all(t.lever and t.lengths[1:] and t.lengths[0] < t.lengths[1] for t in terms)
    ]


@working_slip(
    "force at a hinge misplaced",
    _("In {sum}, it looks as if {source} was counted on both sides of the hinge, or shared between them."),
    WITH_STATICS,
)
def force_at_a_hinge(scene: Scene) -> Iterator[Move]:
    """It belongs to the piece that carries the hinge, but is given to the piece that hangs from it."""
    places = scene.working.places
    for piece, steps in scene.links.statics.reactions.steps.items() if scene.beam.hinges else ():
        loads = [load for load in scene.beam.point_loads if load.at in piece.open_ends and not load.is_couple]
        both = [places[step.name] for step in steps]
        for load, share in product(loads, (0.5, 1.0)):
            by = share * scene.working.values[places[load]]
            # The second force is found from the first, or by itself.
            for moved in (both[:1], both[1:], both):
                yield Move(0.02, moved, dict.fromkeys(moved, by).__getitem__, places[load])


@working_slip(
    AT_THE_MIDDLE,
    _("In {sum}, it looks as if several areas were taken as one, with its centroid at the middle."),
    ["areas"],
)
def one_centroid_at_the_middle(scene: Scene) -> Iterator[Move]:
    for place, areas, start, end in _groups(scene):
        yield one_move(0.015, place, _gathered(scene, areas, (start + end) / 2))


@working_slip(
    MISPLACED,
    _("In {sum}, it looks as if several areas were taken as one, with its centroid at {new}."),
    ["areas"],
    letter,
)
def one_centroid_at_a_point(scene: Scene) -> Iterator[Move]:
    for place, areas, start, end in _groups(scene):
        for x in (x for x in scene.letters if start < x < end and 2 * x != start + end):
            yield one_move(0.01, place, _gathered(scene, areas, x), new=x)


@working_slip(
    WRONG_LENGTH,
    _("In {sum}, it looks as if the moments of the areas were taken about {new}."),
    ["areas"],
    letter,
    is_habit=True,
)
def areas_about_another_point(scene: Scene) -> Iterator[Move]:
    """They are taken about the other end of the stretch, or about the near edge of those further off."""
    values = scene.working.values
    for place, areas, start, end in _groups(scene):
        levers = [(each.factor * values[each.source], each.lever) for each in areas if each.lever]
        is_whole = len(areas) == sum(each.lever is not None for each in scene.working.sums[place].terms)
        for x in (x for x in (start, end) if x in scene.letters and x != levers[0][1].about):
            by = sum(size * (abs((at - x) / (at - about)) - 1) for size, (about, at, *__) in levers)
            yield one_move(0.03 if is_whole else 0.01, place, by, new=x)


def _groups(scene: Scene) -> Iterator[tuple[int, list[Term], float, float]]:
    """Yield the areas in a sum of moments that may be taken as one: all, or those on the same stretch."""
    sums = scene.working.sums
    for place, line in enumerate(sums):
        if len(line.terms) < 2:
            continue
        levers = [(t, t.lever) for t in line.terms if t.lever and isinstance(sums[t.source].name, Area)]
        stretches = {(lever.start, lever.end) for __, lever in levers}
        if stretches:
            stretches.add((min(stretches)[0], max(end for __, end in stretches)))
        for start, end in stretches:
            if (areas := [t for t, lever in levers if start <= lever.start and lever.end <= end])[1:]:
                yield place, areas, start, end


def _gathered(scene: Scene, areas: list[Term], x: float) -> float:
    """Return what a sum of moments gains when these areas all act at x."""
    values = scene.working.values
    return sum(
        t.factor * values[t.source] * (x - t.lever.at) / (t.lever.at - t.lever.about)
        for t in areas
        if t.lever
    )
