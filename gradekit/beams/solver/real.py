"""The real beam as statics sees it."""

from typing import assert_never

from gradekit.beams.loads import Couple, DistributedLoad, PointLoad
from gradekit.beams.maths import polynomials
from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial
from gradekit.beams.model import Beam
from gradekit.beams.solver.statics import Loading, Structure
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO


def real_structure(beam: Beam) -> Structure:
    return Structure(
        beam.length,
        tuple(support.at for support in beam.supports if support.gives_force),
        tuple(support.at for support in beam.supports if support.gives_moment),
        beam.hinges,
    )


def real_loading(beam: Beam) -> Loading:
    points = beam.key_points
    pieces: list[Polynomial] = [()] * (len(points) - 1)
    forces: dict[Exact, Exact] = {}
    couples: dict[Exact, Exact] = {}
    for load in beam.loads:
        match load:
            case PointLoad():
                forces[load.at] = forces.get(load.at, ZERO) - load.value
            case Couple():
                couples[load.at] = couples.get(load.at, ZERO) + load.value
            case DistributedLoad():
                gradient = load.gradient
                for index in range(points.index(load.start), points.index(load.end)):
                    upward = -load.start_value - gradient * (points[index] - load.start)
                    pieces[index] = polynomials.added(
                        pieces[index], (upward, -gradient) if gradient else (upward,)
                    )
            case _:
                assert_never(load)
    return Loading(Curve(points, tuple(pieces)), forces, couples, {}, {})
