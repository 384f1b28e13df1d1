"""A solved beam as JSON, for scripts. docs/beams.md describes it; add keys, but never rename one."""

import json
from typing import Any

from gradekit.beams.model import Diagram
from gradekit.beams.quantities import diagram_of
from gradekit.beams.questions import DIAGRAMS
from gradekit.beams.symbolic.equations import equation_text, variable_name
from gradekit.services.beam_results import BeamResults, BeamValue, LargestResult, position

FORMAT = 1


def results_json(results: BeamResults) -> str:
    beam = results.analysis.beam

    def value(result: BeamValue) -> dict[str, Any]:
        return {
            "exact": None if result.exact is None else str(result.exact),
            "value": None if result.value is None or abs(result.value) > 1e308 else float(result.value),
            "unit": result.unit(beam.units),
        }

    def largest(quantity: Diagram) -> dict[str, Any] | None:
        found = results.largest(quantity)
        return (
            {"at": value(found.at), quantity: value(found.value)}
            if isinstance(found, LargestResult)
            else None
        )

    data = {
        "format": FORMAT,
        "units": beam.units.name,
        "redundants": results.analysis.redundants,
        "neutral_equilibrium": results.analysis.neutral,
        "reactions": [
            {"point": results.letters[support.at], "at": value(position(support.at)), "type": support.kind}
            | dict(zip(("reaction", "reaction_moment"), map(value, results.reactions(support)), strict=True))
            for support in beam.supports
        ],
        "points": [
            {"point": results.letters[x], "at": value(position(x)), "side": side}
            | {quantity: value(results.at(quantity, x, side)) for quantity in DIAGRAMS}
            for x, side in results.places()
        ],
        "max_deflection": largest("deflection"),
        "max_moment": largest("moment"),
    }
    return json.dumps(data | _equations(results), indent=2)


def _equations(results: BeamResults) -> dict[str, Any]:
    curves = {quantity: diagram_of(results.analysis, quantity) for quantity in DIAGRAMS}
    variable = variable_name(*curves.values())
    stretches = [
        {"from": str(start), "to": str(end)}
        | {name: equation_text(curve.pieces[index], start, variable) for name, curve in curves.items()}
        for index, (start, end, _) in enumerate(curves["shear"].stretches())
    ]
    return {"variable": variable, "equations": stretches}
