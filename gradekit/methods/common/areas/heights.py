"""Where an area's height and base come from, in formulas and in words."""

from typing import cast

from gradekit.beams.loads import DistributedLoad
from gradekit.beams.maths.polynomials import scaled
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Number, total
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.methods.common.areas.bending import Bending
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.terms import UNITY, put_in, show, times
from gradekit.methods.common.wording import alike
from gradekit.values.exact import known_sign
from gradekit.values.rational import Q
from gradekit.working.areas.shapes import HALF_PARABOLA, PARABOLA, RECTANGLE, SPANDRELS, TRIANGLE, Area
from gradekit.working.model import GRADIENT, INTENSITY, SHEAR, Ordinate

SHAPE_NAMES = {
    RECTANGLE: _("rectangle"),
    TRIANGLE: _("triangle"),
    SPANDRELS[2]: _("parabolic spandrel"),
    SPANDRELS[3]: _("cubic spandrel"),
    HALF_PARABOLA: _("half parabola"),
    PARABOLA: _("parabola"),
}


def ordinates_of(bending: Bending, area: Area) -> list[Ordinate]:
    """List the values that must be worked out before the area's height can be."""
    ordinate = area.ordinate
    if ordinate.order == GRADIENT or area.heat:
        return []
    if ordinate.order == INTENSITY:
        return [ordinate, *filter(None, [area.less])]
    return [ordinate] if not _is_part(area) or _starts_at_a_section(bending, area) else []


def height_working(bending: Bending, area: Area, x: Formula | None = None) -> Formula:
    """Write M, Fb or a load's height, over the stretch's multiple of EI. With `x`, that is the base."""
    if area.heat:
        return EI * Name("κ", value=area.heat.curvature)
    order, base = area.ordinate.order, area.base
    sign = 1 if area.low_end < area.tall_end else -1
    change = scaled(bending.change(area.ordinate, area.less), Q(sign**order))
    if order > SHEAR:
        working = load_height(
            bending, area, x or (Brackets(show(base)) if isinstance(base, Q) else show(base))
        )
    elif area.less and not _is_part(area):
        working = bending.shown(bending[area.ordinate]) + -enclosed(bending.shown(bending[area.less]))
    else:
        working = put_in(bending.shown(change), (x or show(base)) if order else UNITY)
    stiffer = bending.beam.ratio_after(area.ends[0])
    return working if stiffer == 1 else working / show(stiffer)


def load_height(bending: Bending, area: Area, base: Formula) -> Formula:
    """Write wb²/2 or wb²/8 for a uniform load, and Δw b³/6l for one that grows by Δw over a length l."""
    if area.ordinate.order == INTENSITY:
        (load,) = bending.change(area.ordinate, area.less)
        size, divisor = (-load, "8") if area.shape is PARABOLA else (load, "2")
        return times(show(size), base**2) / Number(divisor)
    terms, way = [], 1 if area.low_end < area.tall_end else -1
    for w in (w for w in bending.beam.spread_loads if w.gradient):
        if sign := _covers(w, area.ordinate) - _covers(w, area.less):
            low, high = (w.start_value, w.end_value)[:: -1 if known_sign(w.gradient) == -1 else 1]
            sign *= way if known_sign(w.gradient) == -1 else -way
            rise, length = times(show(Q(sign)), show(high) + -show(low)), show(w.end - w.start)
            if alike(length, base):
                terms.append(times(rise, base**2) / Number("6"))
            else:
                terms.append(times(rise, base**3) / put_in(Number("6"), length))
    return total(terms)


def _covers(load: DistributedLoad, ordinate: Ordinate | None) -> bool:
    if ordinate is None:
        return False
    return (
        load.start <= ordinate.at < load.end
        if ordinate.side == "right"
        else load.start < ordinate.at <= load.end
    )


def base_working(bending: Bending, area: Area) -> Formula | None:
    """Work out a base by similar triangles, where the moment changes sign."""
    if not area.across:
        return None
    if area.across.at < area.tall_end:
        return show(area.tall_end - area.across.at) - show(area.low_end - area.across.at)
    own, other = (show(abs(cast(Q, bending[ordinate][0]))) for ordinate in (area.ordinate, area.across))
    return put_in(show(area.across.at - area.tall_end), own) / (own + other)


def shape_and_cause(bending: Bending, area: Area) -> Text:
    """Name an area's shape, and what gives rise to it where the diagram is drawn by parts."""
    if not area.overlaid:
        return SHAPE_NAMES[area.shape]
    name = _("spandrel") if area.shape is SPANDRELS[2] else SHAPE_NAMES[area.shape]
    return name, " (", _cause(bending, area), ")"


def _cause(bending: Bending, area: Area) -> Text:
    if area.heat:
        return _("temperature")
    (at, _side, order), letter = area.ordinate, bending.task.letter(area.ordinate.at)
    if not _is_part(area) or _starts_at_a_section(bending, area):
        return bending.name(area.ordinate)
    if order > SHEAR:
        return _("change of load at {point}", point=letter) if area.less else _("load")
    if order == SHEAR and at in bending.forces:
        loaded = any(load.at == at and not load.is_couple for load in bending.beam.point_loads)
        return _("forces at {point}", point=letter) if loaded else Name("R", bending.task.letters[at])
    return (_("load at {point}") if order else _("couple at {point}"))(point=letter)


def _is_part(area: Area) -> bool:
    return area.shape is SPANDRELS[area.ordinate.order]


def _starts_at_a_section(bending: Bending, area: Area) -> bool:
    """Whether a part comes from the moment or the shear inside the beam, not from something that acts."""
    at, _side, order = area.ordinate
    return not area.less and (not order or (order == SHEAR and at not in (0, bending.beam.length)))
