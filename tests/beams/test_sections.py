"""Cross-sections, against sums over thin strips and against the makers' tables."""

from math import sqrt

import pytest

from gradekit import Beam, GradekitError, solve
from gradekit.beams.reading.rolled_shapes import rolled_shape, table
from gradekit.beams.reading.sections import read_section
from gradekit.values.exact import with_pi_as_number
from gradekit.values.units import SYSTEMS


def chord(radius, y):
    return 2 * sqrt(max(radius**2 - y**2, 0))


def by_strips(width_at, depth, count=2000):
    """The area, I, and the first moment of the upper half."""
    heights = [depth / 2 * (step + 0.5) / count for step in range(count)]
    area, first, second = (sum(width_at(y) * y**n for y in heights) * depth / 2 / count for n in range(3))
    return 2 * area, 2 * second, first


def rolled_width(b, h, tf, tw, r):
    def width_at(y):
        into_fillet = y - (h / 2 - tf - r)
        return b if y > h / 2 - tf else tw + (2 * r - chord(r, into_fillet) if into_fillet > 0 else 0)

    return width_at


@pytest.mark.parametrize(
    ("sizes", "width_at"),
    [
        ({"shape": "rectangle", "b": 80, "h": 200}, lambda y: 80),
        ({"shape": "circle", "d": 200}, lambda y: chord(100, y)),
        ({"shape": "tube", "d": 200, "t": 10}, lambda y: chord(100, y) - chord(90, y)),
        ({"shape": "box", "b": 80, "h": "0.2 m", "t": 10}, lambda y: 80 if y > 90 else 20),
        ({"shape": "I", "b": 80, "h": 200, "tf": 10, "tw": 6}, lambda y: 80 if y > 90 else 6),
    ],
)
def test_properties(sizes, width_at):
    section, (_, inertia, first) = read_section(sizes, SYSTEMS["N-mm"]), by_strips(width_at, 200)
    found = [
        float(with_pi_as_number(g.amount)) for g in (section.inertia, section.modulus, section.shear_area)
    ]
    assert found == pytest.approx([inertia, inertia / 100, inertia * width_at(0) / first], rel=1e-3)


def test_each_rolled_shape_agrees_with_its_dimensions():
    for name, row in table().items():
        b, h, tf, tw, r = (float(row[size]) for size in ("b", "h", "tf", "tw", "r"))
        area, inertia, _ = by_strips(rolled_width(b, h, tf, tw, r), h)
        weight = area * (490 / 144 if name.startswith("W") else 7850e-6)
        assert (float(row["I"]), float(row["weight"])) == pytest.approx((inertia, weight), rel=0.025), name


@pytest.mark.parametrize(
    ("name", "inertia"),
    [
        ("W8x24", 82.7),
        ("w 14 × 30", 291),
        ("IPE200", 1943e4),
        ("HE 100 A", 349.2e4),
        ("HEB 300", 25170e4),
        ("W530x101", 617e6),
    ],
)
def test_published_inertias(name, inertia):
    assert float(rolled_shape(name).inertia.amount) == pytest.approx(inertia, rel=3e-3)


def cantilever(**more):
    loads = [{"type": "point", "at": 2, "value": 3}]
    return Beam.from_dict({"length": 2, "supports": [{"type": "fixed", "at": 0}], "loads": loads, **more})


def test_a_beam_and_a_segment_take_a_section_for_i():
    def rectangle(depth):
        return {"shape": "rectangle", "b": "120 mm", "h": f"{depth} mm"}

    segments = [{"from": 0, "to": 1, "section": rectangle(200)}]
    tip = solve(cantilever(E="10 GPa", section=rectangle(100), segments=segments)).deflection(2)
    # EI is 100 outside and 800 inside.
    assert float(tip) == pytest.approx(-(1 / 100 + 7 / 800))


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ({"E": 1, "section": {"shape": "IPE 210"}}, "200, 220"),
        ({"E": 1, "section": {"shape": "rectangel", "b": 1, "h": 1}}, 'Did you mean "rectangle"'),
        ({"E": 1, "section": {"shape": "tube", "d": 1, "t": 0.5}}, "must be positive"),
        ({"E": 1, "section": {"shape": "circle", "d": "5 kN"}}, "kN"),
        ({"E": 1, "I": 1, "section": "IPE 200"}, "Keep one"),
        ({"EI": "inf"}, "rigid = true"),
        ({"segments": [{"from": 0, "to": 1, "EI": "inf"}]}, "rigid = true"),
        ({"loads": [{"type": "distributed", "from": 0, "to": 2, "value": "3*x"}]}, "end_value"),
    ],
)
def test_refusals(more, cause):
    with pytest.raises(GradekitError, match=cause):
        cantilever(**more)
