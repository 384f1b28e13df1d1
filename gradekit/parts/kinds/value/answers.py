"""The key's answer to one question, in the unit that it is asked in."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any, NamedTuple, SupportsFloat, cast

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.extremes import crossings, largest_size, peaks
from gradekit.beams.model import Beam
from gradekit.beams.quantities import (
    answer,
    coefficient,
    curve_of,
    first_crossing,
    line_of,
    searched_curve,
    searched_extreme,
    searched_formula,
    value_of_topic,
    worst_in_sense,
)
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.beams.symbolic.sample_sizes import in_numbers, names_of, real_value, trial_sizes, values_of
from gradekit.documents.maths.amounts import as_sympy
from gradekit.errors import GradekitError, quoted
from gradekit.parts.faults import ILL_CONDITIONED, NEAR_TIE, NEAR_ZERO
from gradekit.values.exact import known_sign, to_sympy, with_pi_as_number
from gradekit.values.expressions import parse
from gradekit.values.rational import ZERO, Q, from_float
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import PER_EI, Dimension, UnitSystem, spell, times_rigidity, unit_factors, unit_of

_TRIALS = 16


class KeyAnswer(NamedTuple):
    """An answer as a `Part` holds it."""

    unit: str
    exact: str | None
    value: Q | None


def key_answer(analysis: Analysis, ask: Ask, unit: str = "", size_only: bool = False) -> KeyAnswer:
    beam = analysis.beam
    unit = "" if unit in ("1", "-") and not ask.usual_unit(beam.units) else unit
    if beam.is_symbolic:
        return _formula(analysis, ask, unit, size_only)
    unit = spelled_unit(beam, ask, unit)
    if ask.topic:
        found, rational = cast(tuple[Q, bool], value_of_topic(analysis, ask))
    elif ask.at is None:
        extreme = searched_extreme(analysis, ask)
        found, rational = extreme.at if ask.wants_place else extreme.value, extreme.rational
    else:
        number = coefficient(analysis, ask)
        assert isinstance(number, Q)
        found, rational = number, True
    value = (abs(found) if size_only else found) * unit_scale(beam, ask, unit)
    # π was put in to 40 figures, so an answer that depends on it has at least as many.
    if rational and unit != "deg" and not (beam.with_pi and value.denominator > 10**20):
        return KeyAnswer(unit, str(value), value)
    return _irrational(unit, value)


def unit_scale(beam: Beam, ask: Ask, unit: str) -> Q:
    """What turns a `coefficient` on a beam in numbers into the answer in the given unit."""
    scale = _per_own_unit(beam.units, unit, ask.dimension)
    if not ask.is_elastic or unit.endswith(PER_EI):
        return scale
    assert isinstance(beam.rigidity, Q)
    return scale / beam.rigidity


@lru_cache(maxsize=256)
def _per_own_unit(units: UnitSystem, unit: str, dimension: Dimension) -> Q:
    if unit.endswith(PER_EI):
        unit, dimension = unit.removesuffix(PER_EI), times_rigidity(dimension)
    return units.scale_to(unit, dimension)


def largest_on_beam(analysis: Analysis, ask: Ask) -> float:
    """The largest size that the asked quantity has anywhere on a beam in numbers, as a `coefficient`."""
    if ask.wants_place:
        return float(cast(Q, analysis.beam.length))
    if ask.unit_load_at is not None:
        return largest_size(line_of(analysis, ask.station))
    if ask.moving:
        return max(abs(float(worst_in_sense(analysis, ask, sense).value)) for sense in (1, -1))
    if ask.row.dimension:
        return abs(float(cast(Q, coefficient(analysis, ask)))) or 1.0
    size = largest_size(curve_of(analysis, ask.diagram))
    reactions = analysis.real.reactions.values() if ask.is_reaction and ask.diagram == "shear" else ()
    return max([size, *(abs(float(reaction)) for reaction in reactions if isinstance(reaction, Q))])


def has_both_signs(analysis: Analysis, ask: Ask) -> bool:
    """Whether a largest value is reached both ways, as the shear of a symmetric span is."""
    if ask.row.found != "largest" or ask.row.topic:
        return False
    if ask.moving:
        return ask.moving == "max" and _lesser_share(analysis, ask) > 1 - 1e-9
    curve = searched_curve(analysis, ask)
    if names := names_of(values_of(curve)):
        curve = in_numbers(curve, trial_sizes(names, 1, curve)[0])
    values = [peak.value for peak in peaks(curve)]
    return abs(max(values) + min(values)) < 1e-9 * max(values)


def topic_faults(analysis: Analysis, ask: Ask, is_signed: bool) -> Iterator[str]:
    """Yield what makes a draw unfair for a question with a `topic`, whose answer is not nought."""
    if not ask.wants_place and abs(cast(Q, coefficient(analysis, ask))) < largest_on_beam(analysis, ask) / 20:
        yield NEAR_ZERO
    if ask.topic == "contraflexure" and _is_barely_crossed(searched_curve(analysis, ask)):
        yield ILL_CONDITIONED
    if ask.moving == "max" and ask.at is None and is_signed and _lesser_share(analysis, ask) > 0.97:
        yield NEAR_TIE


def _is_barely_crossed(moment: Curve) -> bool:
    """Whether a small slip would move the first change of sign a long way, or take it away."""
    place, lift = cast(Q, first_crossing(moment)[0]), Q(largest_size(moment) / 2000)
    for shift in (lift, -lift):
        moved = moment.plus(Curve((moment.points[0], moment.points[-1]), ((shift,),)))
        if all(abs(run.start - place) > place / 200 for run in crossings(moved)):
            return True
    return False


def _lesser_share(analysis: Analysis, ask: Ask) -> float:
    """Compare the sizes of the greatest and the least values under the moving load."""
    low, high = sorted(abs(float(worst_in_sense(analysis, ask, sense).value)) for sense in (1, -1))
    return low / high if high else 0.0


def _irrational(unit: str, value: SupportsFloat) -> KeyAnswer:
    return KeyAnswer(unit, None, from_float(value))


def spelled_unit(beam: Beam, ask: Ask, unit: str) -> str:
    """The unit of an answer on a beam in numbers, from the author's own if there is one."""
    per_ei = ask.is_elastic and beam.rigidity is None
    bare = unit.replace(" ", "").upper().endswith(PER_EI)
    if unit and per_ei and not bare:
        raise GradekitError(
            f"the answer cannot be in {quoted(unit)} while EI is a symbol. Give the beam E and I, or leave "
            "the unit out for an answer in terms of EI."
        )
    if bare and not per_ei:
        raise GradekitError(f"this answer is not a multiple of 1/EI, so it cannot be in {quoted(unit)}.")
    dimension = times_rigidity(ask.dimension) if per_ei else ask.dimension
    usual = beam.units.spell(dimension) if per_ei else ask.usual_unit(beam.units)
    if not (named := (unit.rpartition("/")[0] if bare else unit) or usual):
        return ""
    unit_of(named, dimension)
    return spell(unit_factors(named) or ()) + (PER_EI if per_ei else "")


def _formula(analysis: Analysis, ask: Ask, unit: str, size_only: bool) -> KeyAnswer:
    beam = analysis.beam
    scale = beam.units.scale_to(unit, ask.dimension)
    unit = spell(unit_factors(unit) or ()) if unit else ""
    is_signed_size = size_only and not (ask.topic and ask.row.sense.is_size)
    if ask.moving or not ask.searches:
        value = answer(analysis, ask) * scale
        value = value * _sign(value, curve_of(analysis, ask.diagram)) if is_signed_size else value
        number = with_pi_as_number(value)
        if isinstance(number, Symbolic):
            return KeyAnswer(unit, str(value), None)
        unit = unit or ask.usual_unit(beam.units)
        return KeyAnswer(unit, str(value), number) if number is value else _irrational(unit, number)
    found = searched_formula(analysis, ask)
    found = found * _sign(found, searched_curve(analysis, ask)) if is_signed_size else found
    if isinstance(found, Q):
        return KeyAnswer(unit or ask.usual_unit(beam.units), str(found * scale), found * scale)
    found = found * to_sympy(scale)
    if found.is_number:
        return _irrational(unit or ask.usual_unit(beam.units), found)
    return KeyAnswer(unit, written(found), None)


def _sign(value: Any, curve: Curve) -> int:
    """The sign that a formula has whatever its symbols are, as far as trials show."""
    if (sign := known_sign(value) if isinstance(value, Q | Symbolic) else None) is not None:
        return sign
    formula = to_sympy(value) if isinstance(value, Symbolic) else value
    trials = trial_sizes(sorted(name.name for name in formula.free_symbols), _TRIALS, curve)
    signs = {(real_value(formula, sizes) or ZERO) > 0 for sizes in trials}
    if len(signs) > 1:
        raise GradekitError("its sign depends on the sizes of the symbols, so no one formula gives its size.")
    return 1 if signs.pop() else -1


@lru_cache(maxsize=256)
def written(formula: Any) -> str:
    """Write a formula for the key. Square roots of numbers stay; other irrational factors become decimals."""
    import sympy

    number, rest = formula.as_independent(*formula.free_symbols, as_Add=False)
    simple = not number.has(sympy.CRootOf) and all(
        p.base.is_Integer and p.exp == sympy.S.Half for p in number.atoms(sympy.Pow)
    )
    return str(formula if simple and not number.has(sympy.Add) else number.evalf(12) * rest)


def negated(exact: str) -> str:
    """A stored answer with the other sign."""
    if " " in exact.strip():
        return str(-as_sympy(parse(exact)))
    return exact if exact == "0" else exact[1:] if exact.startswith("-") else f"-{exact}"
