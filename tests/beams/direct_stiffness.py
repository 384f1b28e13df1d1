"""An independent exact solver: cubic finite elements in Fractions. It shares no code with the engine."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise


def nodes_of(table):
    items = [*table["supports"], *table["loads"], *table["segments"]]
    places = {item[key] for item in items for key in ("at", "from", "to") if key in item}
    return sorted({Fraction(0), table["length"], *table["hinges"], *places})


def direct_stiffness(table, extra_nodes=()):
    """{(quantity, x, side): value} at every node, or None for a mechanism. Nodal values are exact."""
    nodes = sorted({*nodes_of(table), *extra_nodes})

    def slope(x, side):
        return "slope", x, side if x in table["hinges"] else None

    elements = [
        (a, b, [("deflection", a, None), slope(a, "right"), ("deflection", b, None), slope(b, "left")])
        for a, b in pairwise(nodes)
    ]
    stiffness, force = defaultdict(lambda: defaultdict(Fraction)), defaultdict(Fraction)
    for a, b, freedoms in elements:
        for row, entries, load in zip(freedoms, _matrix(table, a, b), _nodal_loads(table, a, b), strict=True):
            force[row] += load
            for column, entry in zip(freedoms, entries, strict=True):
                stiffness[row][column] += entry
    for load in table["loads"]:
        if load["type"] == "point":
            force["deflection", load["at"], None] -= load["value"]
        elif load["type"] == "couple":
            force["slope", load["at"], None] += load["value"]

    moved = _displacements(table["supports"], stiffness, force)
    if moved is None:
        return None
    found = dict(moved)
    for support in table["supports"]:
        for name, freedom in (("reaction", "deflection"), ("reaction_moment", "slope")):
            row = (freedom, support["at"], None)
            found[name, support["at"], None] = _dot(stiffness[row], moved) - force[row]
    for a, b, freedoms in elements:
        ends = [
            _dot(dict(zip(freedoms, entries, strict=True)), moved) - load
            for entries, load in zip(_matrix(table, a, b), _nodal_loads(table, a, b), strict=True)
        ]
        found["shear", a, "right"], found["moment", a, "right"] = ends[0], -ends[1]
        found["shear", b, "left"], found["moment", b, "left"] = -ends[2], ends[3]
    return found


def _rigidity(table, a):
    return next((s["EI"] for s in table["segments"] if s["from"] <= a < s["to"]), table["EI"])


def _matrix(table, a, b):
    ei, h = _rigidity(table, a), b - a
    rows = [
        (12, 6 * h, -12, 6 * h),
        (6 * h, 4 * h * h, -6 * h, 2 * h * h),
        (-12, -6 * h, 12, -6 * h),
        (6 * h, 2 * h * h, -6 * h, 4 * h * h),
    ]
    return [[entry * ei / h**3 for entry in row] for row in rows]


def _nodal_loads(table, a, b):
    def upward(x):
        return -sum(
            load["value"]
            + (load["end_value"] - load["value"]) * (x - load["from"]) / (load["to"] - load["from"])
            for load in table["loads"]
            if load["type"] == "distributed" and load["from"] <= a < load["to"]
        )

    heated = (
        each for each in table["loads"] if each["type"] == "temperature" and each["from"] <= a < each["to"]
    )
    bent = _rigidity(table, a) * sum(each["alpha"] * each["value"] / each["depth"] for each in heated)
    p, q, h = upward(a), upward(b), b - a
    return [
        h * (7 * p + 3 * q) / 20,
        h * h * (3 * p + 2 * q) / 60 - bent,
        h * (3 * p + 7 * q) / 20,
        -h * h * (2 * p + 3 * q) / 60 + bent,
    ]


def _displacements(supports, stiffness, force):
    rows = {freedom: (dict(row), force[freedom]) for freedom, row in stiffness.items()}
    for support in supports:
        down, turn = ("deflection", support["at"], None), ("slope", support["at"], None)
        sunk = support.get("settlement", 0)
        if support["type"] == "spring":
            rows[down][0][down] += support["stiffness"]
            rows[down] = (rows[down][0], force[down] - support["stiffness"] * sunk)
        elif support["type"] != "guided":
            rows[down] = ({down: Fraction(1)}, -sunk)
        if support["type"] in ("fixed", "guided"):
            rows[turn] = ({turn: Fraction(1)}, support.get("rotation", 0))
        elif coil := support.get("rotational_stiffness"):
            rows[turn][0][turn] += coil
            rows[turn] = (rows[turn][0], force[turn] + coil * support.get("rotation", 0))
    order = list(rows)
    for index, freedom in enumerate(order):
        pivot, right = rows[freedom]
        if not pivot[freedom]:
            return None  # The matrix is semi-definite, so a zero pivot means that it is singular.
        for later in order[index + 1 :]:
            row, value = rows[later]
            if factor := row.get(freedom, 0) / pivot[freedom]:
                for column, entry in pivot.items():
                    row[column] = row.get(column, 0) - factor * entry
                rows[later] = (row, value - factor * right)
    moved = {}
    for freedom in reversed(order):
        row, right = rows[freedom]
        moved[freedom] = (right - _dot(row, moved)) / row[freedom]
    return moved


def _dot(row, vector):
    return sum(entry * vector.get(column, 0) for column, entry in row.items())
