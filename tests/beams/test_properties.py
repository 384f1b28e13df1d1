"""What must hold, exactly, for every beam."""

from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit import GradekitError
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.writing import beam_table
from tests.beams.direct_stiffness import direct_stiffness, nodes_of
from tests.beams.random_beams import any_beams, beams, grid, heated_beams, loads_on
from tests.beams.tables import couple, point, solved

DIAGRAMS = ("shear", "moment", "slope", "deflection")
SIDES = ("left", "right")
some = settings(max_examples=25)


def everything(table, places):
    solution = solved(table)
    return {
        (name, x, side): getattr(solution, name)(x, side)
        for name in DIAGRAMS
        for x in places
        for side in SIDES
    }


def applied(table, kind, x):
    return sum(load["value"] for load in table["loads"] if load["type"] == kind and load["at"] == x)


def changed(table, change):
    """The table with `change(key, value, entry)` in place of each number in its lists."""
    lists = {
        name: [
            {key: value if key == "type" else change(key, value, entry) for key, value in entry.items()}
            for entry in table[name]
        ]
        for name in ("supports", "loads", "segments")
    }
    whole = {key: change(key, table[key], {}) for key in ("length", "EI")}
    return lists | whole | {"hinges": [change("at", x, {}) for x in table["hinges"]]}


@settings(max_examples=200)
@given(any_beams())
def test_agrees_with_direct_stiffness_and_refuses_the_same_mechanisms(table):
    expected = direct_stiffness(table, [table["length"] * 3 / 7])
    if expected is None:
        with pytest.raises(GradekitError, match=r"mechanism: the stretch(es)? from"):
            solved(table)
        return
    solution = solved(table)
    for (name, x, side), value in expected.items():
        found = getattr(solution, name)(x, *([side] if side else []))
        assert (found, type(found)) == (value, Fraction), (name, x, side)


@some
@given(heated_beams())
def test_agrees_with_direct_stiffness_under_temperature_and_on_rotational_springs(table):
    solution = solved(table)
    for (name, x, side), value in direct_stiffness(table, [table["length"] * 3 / 7]).items():
        assert getattr(solution, name)(x, *([side] if side else [])) == value, (name, x, side)


@some
@given(beams())
def test_equilibrium(table):
    solution = solved(table)
    force = sum(solution.reaction(s["at"]) for s in table["supports"])
    moment = sum(
        solution.reaction(s["at"]) * s["at"] + solution.reaction_moment(s["at"]) for s in table["supports"]
    )
    for load in table["loads"]:
        if load["type"] == "distributed":
            a, b, p, q = (load[key] for key in ("from", "to", "value", "end_value"))
            force -= (p + q) * (b - a) / 2
            moment -= (b - a) * (p * (2 * a + b) + q * (a + 2 * b)) / 6
        elif load["type"] == "point":
            force, moment = force - load["value"], moment - load["value"] * load["at"]
        else:
            moment += load["value"]
    assert (force, moment) == (0, 0)


@some
@given(beams())
def test_support_conditions(table):
    solution = solved(table)
    for support in table["supports"]:
        x, kind = support["at"], support["type"]
        if kind == "guided":
            assert solution.reaction(x) == 0
        else:
            squeezed = solution.reaction(x) / support["stiffness"] if kind == "spring" else 0
            assert solution.deflection(x) == -support.get("settlement", 0) - squeezed
        if kind in ("fixed", "guided"):
            assert solution.slope(x) == support.get("rotation", 0)
        else:
            assert solution.reaction_moment(x) == 0
    assert not any(solution.moment(x) for x in table["hinges"])


@some
@given(beams())
def test_each_diagram_jumps_only_by_what_acts_there(table):
    solution, held = solved(table), [support["at"] for support in table["supports"]]
    for x in grid(table)[1:-1]:
        jump = {
            name: getattr(solution, name)(x, "right") - getattr(solution, name)(x, "left")
            for name in DIAGRAMS
        }
        assert jump["shear"] == (solution.reaction(x) if x in held else 0) - applied(table, "point", x)
        assert -jump["moment"] == (solution.reaction_moment(x) if x in held else 0) + applied(
            table, "couple", x
        )
        assert jump["slope"] == 0 or x in table["hinges"]
        assert jump["deflection"] == 0


@some
@given(beams(), st.data())
def test_superposition(table, data):
    more, places = data.draw(loads_on(table)), grid(table)[::2]
    still = changed(table, lambda key, value, _: 0 if key in ("settlement", "rotation") else value)
    first, second = everything(table, places), everything(still | {"loads": more}, places)
    both = everything(table | {"loads": table["loads"] + more}, places)
    assert both == {key: first[key] + second[key] for key in first}


@some
@given(beams())
def test_mirror_symmetry(table):
    length, other = table["length"], {"from": "to", "to": "from", "value": "end_value", "end_value": "value"}

    def mirror(key, value, entry):
        if key in ("at", "from", "to"):
            return length - entry.get(other.get(key), value)
        if key == "rotation" or entry.get("type") == "couple":
            return -value
        return entry.get(other.get(key), value)

    behind = everything(changed(table, mirror), grid(table))
    for (name, x, side), value in everything(table, grid(table)).items():
        sign = -1 if name in ("shear", "slope") else 1
        assert behind[name, length - x, SIDES[side == "left"]] == sign * value
    assert read_beam(table).mirrored() == read_beam(changed(table, mirror))


@some
@given(beams(moving=False), st.data())
def test_maxwells_reciprocity(table, data):
    a = data.draw(st.sampled_from(grid(table)))
    b = data.draw(st.sampled_from([x for x in grid(table) if x not in table["hinges"]]))
    up_at_a, up_at_b, turn_at_b = (
        solved(table | {"loads": [load]}) for load in (point(a, -1), point(b, -1), couple(b, 1))
    )
    assert up_at_a.deflection(b) == up_at_b.deflection(a)
    assert up_at_a.slope(b) == turn_at_b.deflection(a)


@some
@given(beams())
def test_a_change_of_units(table):
    units = {"point": "kip", "couple": "kip*ft", "distributed": "kip/ft", "stiffness": "kip/ft"}
    units |= {"EI": "kip*ft^2", "rotation": "rad"}
    written = changed(
        table, lambda key, x, entry: f"{x} {units.get(entry['type'] if 'value' in key else key, 'ft')}"
    )
    newtons, millimetres = Fraction("4448.2216152605"), Fraction("304.8")
    factors = {"shear": newtons, "moment": newtons * millimetres, "slope": 1, "deflection": millimetres}
    metric = everything(written | {"units": "N-mm"}, [f"{x} ft" for x in grid(table)[::3]])
    for (name, x, side), value in everything(table | {"units": "kip-ft"}, grid(table)[::3]).items():
        assert metric[name, f"{x} ft", side] == value * factors[name]


@settings(max_examples=25)
@given(
    beams(), st.sampled_from(["deflection", "moment"]), st.sets(st.integers(0, 14), min_size=2, max_size=2)
)
def test_nothing_exceeds_the_largest_value(table, name, ends):
    solution = solved(table)
    low, high = (table["length"] * n / 14 for n in sorted(ends))
    for between in (None, (low, high)):
        start, end = between or (0, table["length"])
        place, value = getattr(solution, f"max_{name}")(between)
        assert start <= place <= end
        assert value in [getattr(solution, name)(place, side) for side in SIDES] or (
            abs(sympy.N(value - getattr(solution, name)(place), 30)) < 1e-20
        )
        inside = [x for x in nodes_of(table) if start < x < end]
        inside += [start + (end - start) * n / 97 for n in range(1, 97)]
        places = [(start, "right"), (end, "left"), *((x, side) for x in inside for side in SIDES)]
        assert max(abs(getattr(solution, name)(*where)) for where in places) <= abs(float(value)) * (
            1 + 1e-12
        )


@settings(max_examples=15)
@given(beams())
def test_each_equation_is_the_integral_of_the_one_before(table):
    solution, x = solved(table), sympy.Symbol("x")
    for stretch in zip(*map(solution.equations, DIAGRAMS), strict=True):
        (start, end, shear), (*_, moment), (*_, slope), (*_, deflection) = stretch
        ei = next((s["EI"] for s in table["segments"] if s["from"] <= start < s["to"]), table["EI"])
        for derivative, integral in ((shear, moment), (moment / ei, slope), (slope, deflection)):
            assert sympy.expand(integral.diff(x) - derivative) == 0
        assert deflection.subs(x, (start + end) / 2) == solution.deflection((start + end) / 2)


@settings(max_examples=25)
@given(beams(most_supports=4))
def test_formulas_give_the_numbers_when_they_are_put_in(table):
    names = {"length": "L", "at": "L", "from": "L", "to": "L", "EI": "B", "stiffness": "k", "settlement": "d"}
    sizes = {"L": 3, "B": 5, "k": 7, "d": 2, "P": 11}
    formulas = solved(changed(table, lambda key, value, _: f"{value}*{names.get(key, 'P')}"))
    numbers = solved(changed(table, lambda key, value, _: value * sizes[names.get(key, "P")]))
    x = table["length"] * 3 / 7
    for name in DIAGRAMS:
        formula = sympy.S(getattr(formulas, name)(f"{x}*L"))
        assert formula.subs({s: sizes[s.name] for s in formula.free_symbols}) == getattr(numbers, name)(3 * x)


@some
@given(any_beams())
def test_a_written_beam_reads_back_the_same(table):
    beam = read_beam(table)
    assert read_beam(beam_table(beam)) == beam


@settings(max_examples=15)
@given(beams(kinds=("pin",), moving=False, most_supports=4), st.data())
def test_neutral_equilibrium_takes_the_least_displaced_position(table, data):
    """Supports are replaced by their reactions. The deflection is then orthogonal to every free motion."""
    standing = solved(table)
    removed = data.draw(st.lists(st.sampled_from(table["supports"]), min_size=1, unique_by=str))
    loose = table | {
        "supports": [support for support in table["supports"] if support not in removed],
        "loads": table["loads"] + [point(s["at"], -standing.reaction(s["at"])) for s in removed],
        "neutral_equilibrium": True,
    }
    floating, x = solved(loose), sympy.Symbol("x")
    assert floating.neutral_equilibrium == (direct_stiffness(loose) is None)
    assert floating.equations("moment") == standing.equations("moment")
    pairs = zip(floating.equations("deflection"), standing.equations("deflection"), strict=True)
    # The two positions differ by a free motion.
    overlaps = [(a, b, sympy.Poly(y * (y - other), x).integrate()) for (a, b, y), (*_, other) in pairs]
    assert sum(integral(b) - integral(a) for a, b, integral in overlaps) == 0
