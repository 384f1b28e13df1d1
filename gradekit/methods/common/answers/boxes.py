"""From a value times 1/EI to the answer in its box, with every change of unit written out."""

from dataclasses import replace
from typing import Any

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.reading.stiffness import STIFFNESS_DIMENSIONS
from gradekit.documents.blocks import Block, BoxedAnswer, Equation, Paragraph
from gradekit.documents.maths.amounts import readable, rounded
from gradekit.documents.maths.formulas import EI, NOUGHT, Brackets, Formula, Number, Shown, with_unit
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import stiffness_givens
from gradekit.documents.wording.questions import METHOD_NAMES, own_name
from gradekit.language.messages import _, joined
from gradekit.methods.common.numbers.surds import closed, sign_of
from gradekit.methods.common.numbers.terms import UNITY, distinct, over_ei, show, times
from gradekit.methods.common.task import Question, Task
from gradekit.methods.common.turns import TurnEnd
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact, to_sympy
from gradekit.values.rational import PI, ZERO, Q, leading_power, plain
from gradekit.values.symbolic import Symbolic
from gradekit.values.units import (
    PER_EI,
    RIGIDITY,
    Dimension,
    UnitSystem,
    find_unit,
    spell,
    times_rigidity,
    unit_factors,
)

_IN_WORDS = {"kip": _("kips"), "lb": _("pounds"), "in": _("inches"), "ft": _("feet")}


def rigidity(task: Task) -> list[Block]:
    """Work out EI in the units of the working, if any line needs it. Print it once, before its use."""
    beam = task.beam
    needed = beam.needs_rigidity or task.integrates or any(q.ask.is_elastic for q in task.questions)
    if not needed or not isinstance(beam.rigidity, Q):
        return []
    system = _rigidity_system(beam)
    stated = stiffness_givens(beam)
    converted = [
        _in_system(
            value.in_system(beam.units, STIFFNESS_DIMENSIONS[name]), STIFFNESS_DIMENSIONS[name], beam, system
        )
        for name, value in beam.stiffness_givens
    ]
    products = [times(*factors) for factors in ([value for __, value in stated], converted) if factors]
    sides = distinct(EI, *products, _in_system(beam.rigidity, RIGIDITY, beam, system))
    force, length = (_IN_WORDS.get(unit, unit) for unit in (system.force, system.length))
    converting = _("Put the flexural rigidity in {force} and {length}:", force=force, length=length)
    return [lead(_("The flexural rigidity is") if len(sides) == 2 else converting), Equation(sides)]


def times_ei(task: Task, ask: Ask, value: Exact) -> Formula:
    """Write EI times a slope or deflection, with its unit: −213.3 kN·m³."""
    return task.amount(value, times_rigidity(ask.dimension))


def per_ei(task: Task, ask: Ask, value: Exact) -> Formula:
    """Write a slope or deflection as a multiple of 1/EI, with its unit: −213.3 kN·m³/EI."""
    if isinstance(value, Symbolic):
        return show(value / task.beam.ei)
    return times_ei(task, ask, value) / EI if value else NOUGHT


def boxed(task: Task, question: Question, value: Any) -> list[Block]:
    """Write the last steps and the box, with which a method ends its work on a question."""
    return [*last_steps(task, question, value), TurnEnd(question.label)]


def last_steps(task: Task, question: Question, value: Any) -> list[Block]:
    """Write the steps from a value to its box. A slope or deflection is not yet divided by EI."""
    if question.role == "silent":
        return []
    *steps, box = _with_box(task, question, value)
    assert isinstance(box, BoxedAnswer)
    stated = steps or [Equation(box.sides, note=box.note)]
    if question.is_reversed:
        own = over_ei(replace(own_name(question.ask, task.letters, True), value=-value))
        return [*stated, replace(box, sides=(own, -box.sides[0], -box.sides[-1] if value else NOUGHT))]
    return [*steps, box] if question.role == "answer" else stated


def _with_box(task: Task, question: Question, value: Any) -> list[Block]:
    ask, beam = question.ask, task.beam
    name = over_ei(task.name(ask, value)) if ask.is_elastic else task.name(ask, value)
    note = _sense(task, ask, value)
    if not isinstance(value, Q) or (value and ask.is_elastic and isinstance(beam.rigidity, Symbolic)):
        return [BoxedAnswer(distinct(name, *_in_symbols(beam, question, value)), note, question.label)]
    if not value:
        return [BoxedAnswer((name, NOUGHT), note, question.label)]
    steps, answer = _in_numbers(task, question, value)
    result = BoxedAnswer((name, answer), note, question.label)
    return [Equation((name, *steps, answer)), result] if steps else [result]


def no_answer(question: Question, method: str) -> list[Block]:
    """Say that a beam in neutral equilibrium has no slope or deflection by this method."""
    words = _("No answer: the beam can move without bending, and {method} cannot fix its position.")
    return [Paragraph(joined([question.label, words(method=METHOD_NAMES[method])])), TurnEnd(question.label)]


def _in_numbers(task: Task, question: Question, value: Q) -> tuple[list[Formula], Formula]:
    """Return the sides that lead to a numerical answer, and the answer."""
    ask, beam = question.ask, task.beam
    in_terms = ask.is_elastic and beam.rigidity is None
    dimension = times_rigidity(ask.dimension) if in_terms else ask.dimension
    own = beam.units.spell(dimension) if in_terms else ask.usual_unit(beam.units)
    if in_terms and question.unit and not question.unit.upper().endswith(PER_EI):
        return [], _in_symbols(beam, question, value)[-1]
    unit = (question.unit[: -len(PER_EI)] if in_terms else question.unit) or own
    scale = beam.units.scale_to(unit, dimension)
    unit = unit and spell(unit_factors(unit) or ())
    if ask.is_elastic and not in_terms:
        assert isinstance(beam.rigidity, Q)
        return _divided(task, ask, value, unit), with_unit(rounded(value * scale / beam.rigidity), unit)
    answer = with_unit(rounded(value * scale), unit)
    steps = [times(with_unit(show(value), own), _conversion(own, unit))] if scale != 1 else []
    return ([step / EI for step in steps], answer / EI) if in_terms else (steps, answer)


def _divided(task: Task, ask: Ask, value: Q, unit: str) -> list[Formula]:
    beam, dimension = task.beam, times_rigidity(ask.dimension)
    system = _rigidity_system(beam)
    top = with_unit(show(value), beam.units.spell(dimension))
    found_in = system.spell(ask.dimension)
    if system != beam.units:
        power, found_in = (2, unit) if unit == "ft" else (dimension.length, found_in)
        top = times(top, with_unit(Number("12") ** power, spell((("in", power), ("ft", -power)))))
    assert beam.rigidity is not None
    quotient = top / _in_system(beam.rigidity, RIGIDITY, beam, system)
    return [per_ei(task, ask, value), times(quotient, _conversion(found_in, unit))]


def _conversion(old: str, new: str) -> Formula:
    """Write the factor that changes one unit into another, such as 10³ mm/m."""
    sizes = find_unit(old), find_unit(new)
    assert sizes[0] and sizes[1]
    factor = sizes[0].factor / sizes[1].factor
    if factor == 1:
        return UNITY
    if new == "deg":
        return with_unit(Number("180"), "deg") / with_unit(Shown(("π",), PI), "rad")
    powers = dict(unit_factors(new) or ())
    for name, power in unit_factors(old) or ():
        powers[name] = powers.get(name, 0) - power
    factors = tuple((name, power) for name, power in powers.items() if power)
    above, below = (spell(tuple((u, abs(n)) for u, n in factors if n * sign > 0)) for sign in (1, -1))
    if factor < 1:
        return with_unit(UNITY, above) / with_unit(_as_power(1 / factor), below)
    if "*" in below:
        return with_unit(_as_power(factor), above) / with_unit(UNITY, below)
    return with_unit(_as_power(factor), spell(factors))


def _as_power(factor: Q) -> Formula:
    for base, power in ((10, leading_power(factor)), (12, 2), (12, 3)):
        if factor == base**power:
            return Number(str(base)) ** power
    return show(factor)


def _in_symbols(beam: Beam, question: Question, value: Any) -> list[Formula]:
    ask, unit = question.ask, question.unit
    scale: Exact = beam.units.scale_to(unit, ask.dimension)
    scale = scale / beam.ei if ask.is_elastic else scale
    if not isinstance(value, Q | Symbolic):
        return [with_unit(form, unit) for form in closed(value * to_sympy(scale))]
    # A box has the key's own formula, and a step is written as the working is.
    answer, written = value * scale, readable if question.role == "answer" else show
    if isinstance(answer, Q):
        return [with_unit(rounded(answer), unit or ("" if beam.symbols else ask.usual_unit(beam.units)))]
    if ask.is_elastic and isinstance(beam.rigidity, Q) and not unit and beam.rigidity != 1:
        return [Brackets(show(value)) / show(beam.rigidity), written(answer)]
    return [with_unit(written(answer), unit)]


def _sense(task: Task, ask: Ask, value: Any) -> Text:
    if ask.wants_place:
        return _("from {point}", point=task.letter(ZERO))
    sign, notes = sign_of(value), ask.sense(False).notes if ask.unit_load_at is None else ()
    return notes[sign < 0] if sign and notes else ""


def _rigidity_system(beam: Beam) -> UnitSystem:
    """Choose the units of EI. With lengths in feet it stays in inches, unless it enters the working."""
    in_inches = any(value.unit and "ft" not in value.unit for __, value in beam.stiffness_givens)
    if beam.units.length == "ft" and in_inches and not beam.needs_rigidity and not beam.symbols:
        return UnitSystem(beam.units.force, "in")
    return beam.units


def _in_system(value: Exact, dimension: Dimension, beam: Beam, system: UnitSystem) -> Formula:
    unit = system.spell(dimension)
    amount = value * beam.units.scale_to(unit, dimension)
    shown = show(amount)
    if type(shown) is Number and isinstance(amount, Q) and amount < Q(1, 100):
        # 200 × 10⁻⁶ m⁴ shows where it came from; 0.0002 m⁴ does not.
        power = leading_power(amount) // 3 * 3
        shown = Number(plain(amount / Q(10) ** power), power)
    return with_unit(shown, unit)
