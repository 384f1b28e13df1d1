"""A beam as a table again, with its values exact and free of units."""

from typing import Any, assert_never

from gradekit.beams.loads import Couple, DistributedLoad, Load, MovingLoad, PointLoad, Temperature
from gradekit.beams.model import RIGID, Beam, Support
from gradekit.values import settings
from gradekit.values.exact import Exact, symbols_in
from gradekit.values.rational import Q


def beam_table(beam: Beam) -> dict[str, Any]:
    data: dict[str, Any] = {"units": beam.units.name, "length": str(beam.length)}
    if beam.rigidity is not None:
        data["EI"] = str(beam.rigidity)
    if beam.segments:
        data["segments"] = []
        for segment in beam.segments:
            stiffness = (
                {"rigid": True} if segment.ratio == RIGID else {"EI": _rigidity_text(beam, segment.ratio)}
            )
            data["segments"].append({"from": str(segment.start), "to": str(segment.end), **stiffness})
    if beam.hinges:
        data["hinges"] = [str(x) for x in beam.hinges]
    data["supports"] = [_support_table(support) for support in (*beam.supports, *beam.unreached)]
    data["loads"] = [*map(_load_table, beam.loads), *map(_load_table, beam.temperatures)]
    if beam.neutral_equilibrium:
        data["neutral_equilibrium"] = True
    return data | settings.present(
        moving=beam.moving and _moving_table(beam.moving),
        points={letter: str(x) for x, letter in beam.named_points},
        require=[f"{smaller} < {larger}" for smaller, larger in beam.inequalities],
    )


def _moving_table(moving: MovingLoad) -> dict[str, Any]:
    return settings.present(
        axles=list(map(str, moving.axles)),
        spacings=list(map(str, moving.spacings)),
        reversible=moving.reversible,
        uniform=moving.uniform and str(moving.uniform),
        patch_length=moving.patch_length and str(moving.patch_length),
    )


def _rigidity_text(beam: Beam, ratio: Exact) -> str:
    """In a segment, EI is read as the beam's own rigidity, so any that mentions it must be a multiple."""
    if beam.rigidity is None and isinstance(ratio, Q):
        return f"{ratio}*EI"
    rigidity = ratio * beam.ei
    return f"({ratio})*EI" if beam.rigidity is not None and "EI" in symbols_in(rigidity) else str(rigidity)


def _support_table(support: Support) -> dict[str, str]:
    optional = {
        "gap" if support.across_gap else "settlement": support.settlement,
        "rotation": support.rotation,
        "stiffness": support.stiffness,
        "rotational_stiffness": support.rotational_stiffness,
    }
    return {"type": support.kind, "at": str(support.at)} | {key: str(x) for key, x in optional.items() if x}


def _load_table(load: Load | Temperature) -> dict[str, str]:
    match load:
        case PointLoad():
            return {"type": "point", "at": str(load.at), "value": str(load.value)}
        case Couple():
            return {"type": "couple", "at": str(load.at), "value": str(load.value)}
        case DistributedLoad(start, end, first, last):
            data = {"type": "distributed", "from": str(start), "to": str(end), "value": str(first)}
            return data if last == first else data | {"end_value": str(last)}
        case Temperature():
            values = zip(
                ("from", "to", "value", "depth", "alpha"), (load.start, load.end, *load.sizes), strict=True
            )
            return {"type": "temperature"} | {key: str(value) for key, value in values}
    assert_never(load)
