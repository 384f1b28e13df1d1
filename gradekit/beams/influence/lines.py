"""Influence lines: a quantity at one section, as a downward unit load crosses the beam.

A reaction's line is the shape that the beam takes when that support alone is moved by one unit
(Müller-Breslau). Shear and moment follow from those by statics, and slope and deflection by Maxwell's law.
"""

from dataclasses import replace
from functools import lru_cache, reduce
from typing import NamedTuple

from gradekit.beams.loads import Couple, PointLoad
from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Beam, Diagram, Side, Support
from gradekit.beams.solver.analysis import analyse
from gradekit.beams.solver.mechanisms import free_motions
from gradekit.errors import GradekitError, UnknownName, Unsolvable, listed
from gradekit.values.exact import Exact
from gradekit.values.given import Given
from gradekit.values.rational import ONE, ZERO


class Station(NamedTuple):
    """What an influence line is of: a `diagram`'s value at a point, or the reaction that makes it jump."""

    diagram: Diagram
    at: Exact
    side: Side | None = None
    is_reaction: bool = False


class ReactionLines(NamedTuple):
    """The line of each support's upward force and counterclockwise couple, by its place."""

    forces: dict[Exact, Curve]
    couples: dict[Exact, Curve]


def unloaded(beam: Beam) -> Beam:
    """Return the beam with nothing that bends it. Influence lines depend on no more than this."""
    if beam.gaps:
        raise Unsolvable("a beam with a gap has no influence lines, since its supports depend on its load.")
    return replace(beam.at_rest(), loads=(), moving=None, sections=(), named_points=())


@lru_cache(maxsize=64)
def reaction_lines(bare: Beam) -> ReactionLines:
    """Find the lines of an `unloaded` beam's reactions."""
    if free_motions(bare):
        raise Unsolvable("the beam is a mechanism, which a moving load would upset. Add a support.")
    # Only springs make a reaction depend on EI.
    bare = bare if bare.needs_rigidity else replace(bare, rigidity=ONE)

    def shape(old: Support, new: Support) -> Curve:
        moved = replace(bare, supports=tuple(new if each is old else each for each in bare.supports))
        return analyse(moved).conjugate.moment.scaled(1 / bare.ei)

    return ReactionLines(
        {s.at: shape(s, replace(s, settlement=-ONE)) for s in bare.supports if s.gives_force},
        {s.at: shape(s, replace(s, rotation=ONE)) for s in bare.supports if s.gives_moment},
    )


def influence_line(bare: Beam, station: Station) -> Curve:
    """Return an `unloaded` beam's line. For a slope or a deflection, it is EI times that."""
    diagram, at, side, is_reaction = station
    forces, couples = reaction_lines(bare)
    if is_reaction:
        lines, what = (forces, "force") if diagram == "shear" else (couples, "moment")
        if at not in lines:
            others = f" There is one at {listed(map(Given, lines))}." if lines else ""
            raise UnknownName(f"no support gives a {what} at {Given(at)}.{others}")
        return lines[at]
    jumps = {"shear": forces, "moment": couples, "slope": bare.hinges}.get(diagram, ())
    if side is None and at in jumps and not bare.outward(at):
        raise GradekitError(
            f'the {diagram} jumps at {Given(at)}. Say which side is meant: side = "left" or "right".'
        )
    if diagram in ("slope", "deflection"):
        return _by_maxwell(bare, station)
    left = [x for x in {*forces, *couples} if is_left_of_cut(bare, station, x)]
    own = (-ONE,) if diagram == "shear" else (-at, ONE)
    terms = [Curve((ZERO, bare.length), ((),)), *([Curve((ZERO, at), (own,))] if at else [])]
    terms += [forces[x].scaled(ONE if diagram == "shear" else at - x) for x in left if x in forces]
    terms += [couples[x].scaled(-ONE) for x in left if x in couples and diagram == "moment"]
    return reduce(Curve.plus, terms)


def is_left_of_cut(beam: Beam, station: Station, x: Exact) -> bool:
    """Whether what acts at x is left of the station's cut. At an end, the cut is inside the beam."""
    return x < station.at or (x == station.at != beam.length and (station.side == "right" or not x))


def ordinate(line: Curve, station: Station, x: Exact, side: Side | None = None) -> Exact:
    """Return the line's value under a load at x, or just to one `side` of it."""
    if side is None and line.jumps_at(x):
        if station.side is None:
            raise GradekitError(
                f"the line jumps at {Given(x)}, as the load crosses the section. Say where the load "
                'stands: unit_load_side = "left" or "right".'
            )
        side = "right" if station.side == "left" else "left"
    return line.at(x, side or "right")


def _by_maxwell(bare: Beam, station: Station) -> Curve:
    """The movement here under a load there equals the deflection there under a load here."""
    if station.side == "left" and station.at in bare.hinges and station.diagram == "slope":
        # The solver takes a couple on a hinge to act on its right side.
        behind = _by_maxwell(bare.mirrored(), Station("slope", bare.length - station.at))
        return behind.mirrored().scaled(-ONE)
    load = Couple(station.at, -ONE) if station.diagram == "slope" else PointLoad(station.at, ONE)
    return analyse(replace(bare, loads=(load,))).conjugate.moment
