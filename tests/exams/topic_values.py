"""Answers to the further topics by brute force, from finite elements and from thin slices of a section."""

from fractions import Fraction
from functools import cache
from itertools import accumulate, pairwise

from gradekit.values.units import LENGTH
from tests.beams.direct_stiffness import direct_stiffness, nodes_of
from tests.beams.tables import point

_HAIR = Fraction(1, 10**9)
_PLACES = 60


def topic_value(elements, ask):
    if ask.unit_load_at is not None:
        nudge = {"left": -_HAIR, "right": _HAIR}.get(ask.unit_load_side, 0)
        return _ordinate(elements, ask, elements.place(ask.unit_load_at) + nudge)
    if ask.moving:
        return _anywhere(elements, ask) if ask.at is None else _at_a_section(elements, ask)
    return {"span": _of_a_span, "section": _of_a_section, "contraflexure": _contraflexure}[ask.topic](
        elements, ask
    )


def _bare(table):
    still = [
        {key: x for key, x in each.items() if key not in ("settlement", "rotation")}
        for each in table["supports"]
    ]
    return table | {"supports": still, "loads": []}


def _read(found, quantity, x, side):
    return next(found[key] for each in (side, None, "right", "left") if (key := (quantity, x, each)) in found)


def _ordinate(elements, ask, x):
    at = elements.place(ask.at)
    found = direct_stiffness(_bare(elements.table) | {"loads": [point(x, 1)]}, [at])
    return _read(found, ask.quantity, at, ask.side)


def _trains(moving):
    axles = [Fraction(str(load)) for load in moving.axles]
    offsets = [0, *accumulate(Fraction(str(gap)) for gap in moving.spacings)]
    train = list(zip(axles, offsets, strict=False))
    return [train, *[[(load, -offset) for load, offset in train]] * moving.reversible] if train else []


def _at_a_section(elements, ask):
    """Try each axle on either side of every key point and on a grid, and cover slice after slice."""
    moving, length, sense = elements.beam.moving, elements.table["length"], 1 if ask.moving == "max" else -1
    line = cache(lambda x: sense * float(_ordinate(elements, ask, x)) if 0 <= x <= length else 0.0)
    corners = {*nodes_of(elements.table), elements.place(ask.at)}
    places = {x + nudge for x in corners for nudge in (-_HAIR, _HAIR)} | {
        length * n / _PLACES for n in range(_PLACES)
    }
    trials = (
        sum(load * line(x - own + offset) for load, offset in train)
        for train in _trains(moving)
        for __, own in train
        for x in places
    )
    worst, uniform, patch = max([0, *trials]), float(moving.uniform), Fraction(str(moving.patch_length))
    edges = sorted({*corners, *(length * n / _PLACES for n in range(_PLACES))})

    def area(start, end):
        cuts = [start, *(x for x in edges if start < x < end), end]
        return [line((a + b) / 2) * (b - a) for a, b in pairwise(cuts)]

    if patch:
        worst += uniform * max(sum(area(x, x + patch)) for edge in edges for x in (edge, edge - patch))
    elif uniform:
        worst += uniform * sum(part for part in area(0, length) if part > 0)
    return sense * worst + float(elements.value(ask.plain))


def _anywhere(elements, ask):
    """Roll the axles along, and look at every node. This has no uniform moving load."""
    table, found = elements.table, []
    for train in _trains(elements.beam.moving):
        for start in (table["length"] * n / _PLACES - own for n in range(_PLACES + 1) for __, own in train):
            loads = [
                point(x, load) for load, offset in train if 0 <= (x := start + offset) <= table["length"]
            ]
            solved = direct_stiffness(table | {"loads": [*table["loads"], *loads]})
            found += [(x, value) for (name, x, __), value in solved.items() if name == ask.diagram]
    return max(found, key=lambda pair: -pair[1] if ask.moving == "min" else abs(pair[1]))[not ask.wants_place]


def _of_a_span(elements, ask):
    """Hold every joint. For a factor, load the one joint with a couple, and see what each span takes."""
    table, at = elements.table, elements.place(ask.at)
    outer = [each["at"] for each in (table["supports"][0], table["supports"][-1]) if each["type"] != "fixed"]
    free = [*outer * ask.is_reduced, *[at] * (ask.quantity == "distribution_factor")]
    held = table | {
        "supports": [each if each["at"] in free else each | {"type": "fixed"} for each in table["supports"]]
    }
    if ask.quantity == "fixed_end_moment":
        return direct_stiffness(held)["moment", at, ask.side]
    return abs(
        direct_stiffness(_bare(held) | {"loads": [{"type": "couple", "at": at, "value": 1}]})[
            "moment", at, ask.side
        ]
    )


def _contraflexure(elements, ask):
    moments = [pair for pair in sorted(elements.along("moment", ask.between)) if pair[1]]
    (a, first), (b, last) = next(pair for pair in pairwise(moments) if pair[0][1] * pair[1][1] < 0)
    return a + (b - a) * first / (first - last)


def _of_a_section(elements, ask):
    section = elements.beam.sections[0].section
    scale = float(elements.beam.units.scale_to(section.unit, LENGTH))
    sizes = {name: float(size) / scale for name, size in section.sizes}
    stack = list(zip(*[iter(sizes.values())] * 2, strict=False))
    if section.shape == "tee":
        stack = [(sizes["tw"], sizes["h"] - sizes["tf"]), (sizes["b"], sizes["tf"])]
    bottoms = [0, *accumulate(depth for __, depth in stack)]
    slices = [
        (width * depth / 2000, low + depth * (n + 0.5) / 2000)
        for (width, depth), low in zip(stack, bottoms, strict=False)
        for n in range(2000)
    ]
    axis = sum(area * y for area, y in slices) / sum(area for area, __ in slices)
    inertia = sum(area * (y - axis) ** 2 for area, y in slices)
    if not ask.searches:
        return axis if ask.quantity == "centroid" else inertia
    stresses = [
        moment * (axis - y) / inertia for __, moment in elements.along("moment") for y in (0, bottoms[-1])
    ]
    return max(stresses) if ask.quantity == "max_tensile_stress" else -min(stresses)
