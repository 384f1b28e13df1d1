"""The same beam in SymPy's `Beam`, for the tests and the benchmark. It is right for prismatic beams only."""

import sympy
from sympy.physics.continuum_mechanics.beam import Beam

X = sympy.Symbol("x")


def sympy_curves(table):
    """Slope and deflection in X. Loads are given to SymPy upward, and couples clockwise."""
    number = sympy.Rational
    beam = Beam(number(table["length"]), number(table["EI"]), 1, variable=X)
    reactions = []
    for support in table["supports"]:
        made = beam.apply_support(number(support["at"]), support["type"])
        reactions += made if isinstance(made, tuple) else [made]
    for x in table.get("hinges", ()):
        beam.apply_rotation_hinge(number(x))
    for load in table["loads"]:
        value = -number(load["value"])
        if load["type"] != "distributed":
            beam.apply_load(value, number(load["at"]), -1 if load["type"] == "point" else -2)
            continue
        start, end = number(load["from"]), number(load["to"])
        beam.apply_load(value, start, 0, end=end)
        if rise := -number(load.get("end_value", load["value"])) - value:
            beam.apply_load(rise / (end - start), start, 1, end=end)
    beam.solve_for_reaction_loads(*reactions)
    return beam.slope(), beam.deflection()
