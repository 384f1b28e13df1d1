"""Sections as they are written, mistyped and stored."""

import json
from collections import Counter
from math import pi
from random import Random

import pytest

from gradekit import Beam, GradekitError, solve
from gradekit.beams.reading.sections import read_section, section_table, stored_section
from gradekit.values.units import SYSTEMS
from tests.files.damage import ODD_VALUES, mistyped, with_one_value_changed

METRES = {"mm": 0.001, "cm": 0.01, "m": 1, "in": 0.0254}
# Added up from plates and rings, which is not how the package has them.
INERTIAS = {
    ("rectangle", "b", "h"): lambda b, h: b * h**3 / 12,
    ("circle", "d"): lambda d: pi * (d / 2) ** 4 / 4,
    ("tube", "d", "t"): lambda d, t: pi * (d - t) * t * ((d - t) ** 2 + t**2) / 8,
    ("box", "b", "h", "t"): lambda b, h, t: plates(b, h, t, 2 * t),
    ("i", "b", "h", "tf", "tw"): lambda *sizes: plates(*sizes),
}


def plates(b, h, flange, web):
    return web * (h - 2 * flange) ** 3 / 12 + b * flange**3 / 6 + b * flange * (h - flange) ** 2 / 2


def cantilever(section, **more):
    held = {"supports": [{"type": "fixed", "at": 0}], "loads": [{"type": "point", "at": 2, "value": 3}]}
    return Beam.from_dict({"length": 2, "section": section, **held, **more})


def any_section(dice):
    (shape, *names), inertia = dice.choice(list(INERTIAS.items()))
    table, sizes = {"shape": shape}, []
    for name in names:
        unit = dice.choice(list(METRES))
        size = f"{dice.uniform(*(0.005, 0.04) if name[0] == 't' else (0.1, 0.6)) / METRES[unit]:.3g}"
        table[name] = f"{size} {unit}"
        sizes.append(float(size) * METRES[unit])
    return table, inertia(*sizes)


def test_sizes_in_any_units_give_the_stiffness_and_are_stored_unchanged():
    dice = Random(1)
    for _ in range(40):
        table, inertia = any_section(dice)
        tip = solve(cantilever(table, E="200 GPa")).deflection(2)
        assert float(tip) == pytest.approx(-3 * 2**3 / (3 * 200e6 * inertia)), table
        section = read_section(table, dice.choice(list(SYSTEMS.values())))
        assert stored_section(json.loads(json.dumps(section_table(section)))) == section


def test_a_mistyped_section_is_refused_or_still_bends_down():
    dice, outcomes = Random(2), Counter()
    for _ in range(300):
        name = mistyped(dice, dice.choice(["W8x24", "W200x36", "HE 200 B", "IPE 200"]), "0189xW .,-×٣")
        table = with_one_value_changed(dice, any_section(dice)[0], [*ODD_VALUES, "1/0", "5 kN", "9 m"])
        try:
            assert solve(cantilever(dice.choice((name, table)), E="200 GPa")).deflection(2) < 0
            outcomes["solved"] += 1
        except GradekitError as error:
            assert "section" in str(error)
            outcomes["refused"] += 1
    assert min(outcomes["solved"], outcomes["refused"]) > 10


@pytest.mark.parametrize(
    ("section", "cause"),
    [({"b": 1}, '"shape" is missing'), ({"shape": "W8x24", "h": 1}, "sizes of its own"), ("W8x25", "24")],
)
def test_refusals(section, cause):
    with pytest.raises(GradekitError, match=cause):
        cantilever(section)


def test_with_no_modulus_a_segments_section_counts_by_its_ratio():
    """Twice as deep is 8 EI. By the unit load, the tip drops 3 (1/3 + 7/(3·8)) = 15/8 over EI."""
    deep = {"from": 0, "to": 1, "section": {"shape": "rectangle", "b": 1, "h": 2}}
    beam = cantilever({"shape": "rectangle", "b": 1, "h": 1}, segments=[deep])
    assert str(solve(beam).deflection(2)) == "-15/(8*EI)"


def test_a_stored_section_that_lacks_a_size_is_refused():
    with pytest.raises(GradekitError, match="lacks one of its sizes"):
        stored_section({"shape": "rectangle", "unit": "mm", "sizes": {"b": "5"}})
