"""A solved beam as aligned text, in plain ASCII so that every console shows it."""

import re
import textwrap
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from gradekit.beams.model import Beam, Diagram
from gradekit.beams.quantities import curve_of, diagram_of
from gradekit.beams.questions import DIAGRAMS, DIMENSIONS
from gradekit.beams.symbolic.equations import equation_text, variable_name
from gradekit.errors import listed
from gradekit.reports.lines import aligned
from gradekit.services.beam_results import BeamResults, BeamValue, LargestResult
from gradekit.values.given import Given
from gradekit.values.rational import PI_NAME, Q, decimal, leading_power
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import FORCE, LENGTH, MOMENT, PER_EI, RIGIDITY, Dimension

_WIDTH = 100
# An exact number longer than this tells a reader nothing; --json has it.
_LONGEST_NUMBER = 20
_LONGEST_SURD = 60
_EQUATION_FIGURES = 8
_SIGNS = (
    "Positive: reactions and deflections upward, reaction moments and slopes counterclockwise, bending "
    "moment sagging. Shear is dM/dx, with x from the left end."
)
_NEUTRAL = (
    "The beam is in neutral equilibrium: it is a mechanism whose loads balance. Of all the positions that it "
    "could take, these slopes and deflections are for the one with the least mean square deflection."
)


def results_text(results: BeamResults) -> str:
    sections = [
        _introduction(results),
        _reactions(results),
        _values(results, "Shear and moment", DIAGRAMS[:2]),
        _values(results, "Slope and deflection", DIAGRAMS[2:]),
        [*_largest(results, "deflection"), *_largest(results, "moment")],
        _equations(results),
    ]
    return "\n\n".join("\n".join(lines) for lines in sections if lines)


def _introduction(results: BeamResults) -> list[str]:
    analysis, beam = results.analysis, results.analysis.beam
    kind = f"indeterminate to degree {analysis.redundants}" if analysis.redundants else "determinate"
    units, rigidity_unit = f"{beam.units.force} and {beam.units.length}", beam.units.spell(RIGIDITY)
    facts = [_NEUTRAL if analysis.neutral else f"The beam is statically {kind}."]
    for support in beam.gaps:
        outcome = "stays open, so that support carries nothing" if support in beam.unreached else "closes"
        facts.append(f"The gap at {results.letters[support.at]} {outcome}.")
    if symbols := beam.symbols - {PI_NAME}:
        facts.append(f"Symbols, all positive: {listed(sorted(symbols))}. Any numbers are in {units}.")
    if isinstance(beam.rigidity, Q):
        facts.append(f"EI = {_decimal(beam.rigidity, 6)} {rigidity_unit}.")
    elif beam.rigidity is None and not beam.symbols:
        facts.append(f"EI is left as a symbol, in {rigidity_unit}.")
    return [*textwrap.wrap(" ".join(facts), _WIDTH), *textwrap.wrap(_SIGNS, _WIDTH)]


def _reactions(results: BeamResults) -> list[str]:
    beam = results.analysis.beam
    rows = [["Point", _heading(beam, "x", LENGTH), "Support", _heading(beam, "Force", FORCE)]]
    has_moments = any(support.gives_moment for support in beam.supports)
    rows[0].append(_heading(beam, "Moment", MOMENT) if has_moments else "")
    for support in beam.supports:
        force, moment = map(_cell, results.reactions(support))
        cells = [force if support.gives_force else "", moment if support.gives_moment else ""]
        rows.append([results.letters[support.at], str(Given(support.at)), support.kind, *cells])
    return ["Reactions", *aligned(rows, "   ", "  ")] if beam.supports else []


def _values(results: BeamResults, title: str, quantities: Sequence[Diagram]) -> list[str]:
    beam = results.analysis.beam
    headings = [_heading(beam, quantity.capitalize(), DIMENSIONS[quantity]) for quantity in quantities]
    rows = [["Point", _heading(beam, "x", LENGTH), *headings]]
    small = []
    for x, side in results.places(quantities):
        found = [results.at(quantity, x, side) for quantity in quantities]
        rows.append([f"{results.letters[x]} {side or ''}".strip(), str(Given(x)), *map(_cell, found)])
        small.append(_in_small_unit(beam, found[-1]))
    if all(small):
        for row, cell in zip(rows, [f"Deflection ({beam.units.small_length})", *small], strict=True):
            row.append(cell)
    return [title, *aligned(rows, "   ", "  ")]


def _largest(results: BeamResults, quantity: Diagram) -> list[str]:
    beam, found = results.analysis.beam, results.largest(quantity)
    if not isinstance(found, LargestResult):
        return textwrap.wrap(f"Largest {quantity}: {found}", _WIDTH, subsequent_indent="  ")

    def with_unit(result: BeamValue) -> str:
        if beam.symbols or (result.per_ei and not result.value):
            return _cell(result)
        return f"{_cell(result).removesuffix(PER_EI if result.per_ei else '')} {result.unit(beam.units)}"

    value = with_unit(found.value)
    if small := _in_small_unit(beam, found.value):
        value += f" = {small} {beam.units.small_length}"
    return [f"Largest {quantity}: {value}, at x = {with_unit(found.at)}"]


def _equations(results: BeamResults) -> list[str]:
    analysis, letters = results.analysis, results.letters
    # Numbers are tidier before they are divided by EI.
    times, diagram = ("", diagram_of) if analysis.beam.symbols else ("EI*", curve_of)
    names = ("V", "M", f"{times}theta", f"{times}y")
    curves = [diagram(analysis, quantity) for quantity in DIAGRAMS]
    x = variable_name(*curves)
    lines = ["Equations"]
    for index, (start, end, _) in enumerate(curves[0].stretches()):
        lines.append(f"  {letters[start]} to {letters[end]}, {Given(start)} < {x} < {Given(end)}")
        pieces = [curve.pieces[index] for curve in curves]
        is_long = any(isinstance(c, Q) and len(str(c)) > _LONGEST_NUMBER for piece in pieces for c in piece)
        for name, piece in zip(names, pieces, strict=True):
            text = equation_text(piece, start, x, _EQUATION_FIGURES if is_long else None)
            lines.append(f"    {name:<{len(names[2])}} = {text}")
    return lines


def _heading(beam: Beam, name: str, dimension: Dimension) -> str:
    return name if beam.symbols else f"{name} ({beam.units.spell(dimension)})"


def _cell(result: BeamValue) -> str:
    """The exact value and then its decimal, or whichever of them tells something."""
    if result.value is None:
        return " = ".join(_formula_forms(result.exact))
    if not result.value:
        return "0"
    exact, rounded = str(result.exact), _decimal(result.value)
    longest = _LONGEST_NUMBER if isinstance(result.exact, Q) else _LONGEST_SURD
    is_readable = result.exact is not None and len(exact) <= longest and not _has_unwritten_root(result.exact)
    forms = [exact, rounded] if is_readable and exact != rounded else [rounded]
    return " = ".join(map(_over_ei, forms) if result.per_ei else forms)


def _over_ei(text: str) -> str:
    if fraction := re.fullmatch(r"([^ ]+)/(\d+)", text):
        return f"{fraction[1]}/({fraction[2]}*EI)"
    return f"({text})/EI" if " " in text else f"{text}/EI"


def _formula_forms(formula: Any) -> list[str]:
    """A formula with an irrational factor is also given with that factor as a decimal."""
    if isinstance(formula, Symbolic):
        return [str(formula)]
    number, rest = formula.as_independent(*formula.free_symbols, as_Add=False)
    exact = [] if _has_unwritten_root(formula) else [str(formula)]
    return (
        exact
        if exact and number.is_Rational
        else [*exact, str(number.evalf(4) * rest if exact else formula.evalf(4))]
    )


def _in_small_unit(beam: Beam, result: BeamValue) -> str:
    """A deflection in mm or in, if it is a number and the beam's own unit is another."""
    small = beam.units.small_length
    is_number = isinstance(beam.rigidity, Q) and not beam.symbols
    if not is_number or result.value is None or result.dimension != LENGTH or small == beam.units.length:
        return ""
    return _decimal(result.value * beam.units.scale_to(small, LENGTH))


def _decimal(value: Q, figures: int = 4) -> str:
    """Whole digits are never rounded away, and only the very large or small take a power of ten."""
    power = leading_power(value)
    if -7 < power < 15:
        return decimal(value, max(figures, power + 1))
    return f"{decimal(value / Q(10) ** power, figures)}e{power}"


def _has_unwritten_root(exact: Any) -> bool:
    """Whether it holds a polynomial's root that has no formula."""
    return not isinstance(exact, Q | Symbolic) and bool(exact.has(import_module("sympy").CRootOf))
