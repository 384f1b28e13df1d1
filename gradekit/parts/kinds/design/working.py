"""The last steps of a design: from the quantity that is limited to the unknown."""

from collections.abc import Sequence
from typing import cast

from gradekit.beams.model import Beam, Side
from gradekit.beams.quantities import coefficient, curve_of
from gradekit.beams.questions import STRESSES, Ask
from gradekit.beams.solver.analysis import Analysis, analyse
from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.maths.amounts import exactly, in_decimals, rounded
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Shown, with_unit
from gradekit.documents.maths.section_formulas import in_letters, with_sizes
from gradekit.documents.text import Text
from gradekit.documents.wording.givens import stiffness_givens
from gradekit.documents.wording.questions import name_of
from gradekit.language.messages import _
from gradekit.parts.kinds.design.conditions import DesignCondition
from gradekit.parts.model import Letters
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.rational import Q
from gradekit.values.units import RIGIDITY, Dimension, times_rigidity

# What each stress is the moment or the shear over, and the power of its unit of length.
_PROPERTIES = {"stress": (Name("S"), 3), "shear_stress": (Name("A", "v"), 2)}


def force_behind(ask: Ask) -> Ask:
    """The largest moment or shear for a stress on one section, and any other question as it is."""
    return Ask(f"max_{STRESSES[ask.diagram]}", between=ask.between) if ask.diagram in STRESSES else ask


def sizes_a_section(beam: Beam, conditions: Sequence[DesignCondition]) -> bool:
    """Whether each limit comes to a least EI or a least property of the section, as in a book's design."""
    plain = beam.with_stiffness_left_out()
    one_section = not beam.sections or (len(beam.sections) == 1 and not beam.segments)
    limits = all(
        c.is_limit
        and isinstance(c.bound, Q)
        and not c.ask.topic
        and (c.ask.is_elastic or c.ask.diagram in STRESSES)
        for c in conditions
    )
    knows_modulus = all(isinstance(given.amount, Q) for name, given in beam.stiffness_givens if name == "E")
    return not plain.is_symbolic and one_section and limits and knows_modulus


def least_property(beam: Beam, condition: DesignCondition, unit: str) -> tuple[list[Block], Name, Q, str]:
    """The lines that find the least I, S or shear area; and its name, size and unit, a power of `unit`."""
    ask, units = condition.ask, beam.units
    size = abs(cast(Q, coefficient(analyse(beam.with_stiffness_left_out()), force_behind(ask))))
    least, limit = (
        size / cast(Q, condition.bound),
        with_unit(rounded(condition.bound), units.spell(ask.dimension)),
    )
    lines = _converted(_("The limit:"), condition.shown(beam), limit)
    if ask.is_elastic:
        top = with_unit(rounded(size), units.spell(times_rigidity(ask.dimension)))
        rigidity = with_unit(rounded(least), units.spell(RIGIDITY))
        lines.append(Equation((EI, top / limit, rigidity), _("For {name}:", name=Name(ask.row.letter))))
        if "E" not in (given := dict(beam.stiffness_givens)):
            return lines, Name("EI"), least, units.spell(RIGIDITY)
        modulus = cast(Q, given["E"].in_system(units, Dimension(1, -2)))
        name, power, least = Name("I"), 4, least / modulus
        in_units = with_unit(rounded(modulus), units.spell(Dimension(1, -2)))
        lines += _converted(_("The modulus:"), dict(stiffness_givens(beam))["E"], in_units)
        working, label = rigidity / in_units, ""
    else:
        name, power = _PROPERTIES[ask.diagram]
        working = with_unit(rounded(size), units.spell(force_behind(ask).dimension)) / limit
        label = _("For {name}:", name=Name(ask.row.letter))  # type: ignore[assignment]
    least *= units.scale_to(f"{unit}^{power}", Dimension(0, power))
    return (
        [*lines, Equation((name, working, with_unit(rounded(least), f"{unit}^{power}")), label)],
        name,
        least,
        f"{unit}^{power}",
    )


def _converted(label: Text, stated: Formula, in_units: Formula) -> list[Block]:
    return [] if stated == in_units else [Equation((stated, in_units), label)]


def section_steps(beam: Beam, condition: DesignCondition, found: Sequence[Formula], name: str) -> list[Block]:
    """Work out the size of section that one condition needs.

    `found` is the unknown and the value that this condition gives it.
    """
    section = beam.sections[0].section if beam.sections else None
    unit = section.unit if section else beam.units.small_length
    lines, needed, least, least_unit = least_property(beam, condition, unit)
    if section is None:
        stated = dict(beam.stiffness_givens).get(needed.letters)
        is_itself = name == needed.letters and (not stated or str(stated.amount) == name)
        sides = (
            ()
            if is_itself or not stated
            else (with_unit(in_decimals(stated.amount), stated.unit), with_unit(rounded(least), least_unit))
        )
        return [*lines, *([Equation(sides, then=found)] if sides else [])]
    shape = section.formulas
    letters, size, below = {
        "stress": ("I/c", section.modulus, f"{shape.depth}/2"),
        "shear_stress": ("I*t/Q", section.shear_area, f"({shape.first_moment})/({shape.width})"),
    }.get(condition.ask.diagram, (shape.inertia, section.inertia, ""))
    if section.layers:
        summed = needed, in_decimals(with_pi_as_number(size.amount)), rounded(least)
        return [*lines, Equation(summed, _("In {unit},", unit=unit), found)]
    put_in = with_sizes(section, shape.inertia)
    put_in = Shown((Brackets(put_in), "/", Brackets(with_sizes(section, below)))) if below else put_in
    worked = (
        needed,
        in_letters(letters),
        put_in,
        in_decimals(with_pi_as_number(size.amount)),
        rounded(least),
    )
    return [*lines, Equation(worked, _("In {unit},", unit=unit), found)]


def formula_steps(
    beam: Beam,
    condition: DesignCondition,
    formula: Exact,
    found: Sequence[Formula],
    letters: Letters,
    in_numbers: bool,
) -> list[Block]:
    """Set the quantity's formula equal to its bound."""
    shown = (lambda value: in_decimals(with_pi_as_number(value))) if in_numbers else exactly
    name, value = cast(Formula, name_of(condition.ask, letters)), shown(formula)
    sides = (Brackets(name, "||"), Brackets(value, "||")) if condition.is_limit else (name, value)
    units = _("In {force} and {length}:", **vars(beam.units)) if in_numbers and condition.bound else ""
    return [Equation((*sides, shown(condition.bound)), units, found)]


def by_trial(
    condition: DesignCondition, beam: Beam, letters: Letters, found: Sequence[Formula]
) -> list[Block]:
    words = _(
        "The place of the largest value moves with {name}, so try values until {condition}. "
        "The trial above does.",
        name=found[0],
        condition=condition.words(beam, letters),
    )
    return [Paragraph(words, leads=True)]


def point_for(analysis: Analysis, ask: Ask, at: Exact, side: Side) -> Ask:
    diagram = STRESSES.get(ask.diagram, ask.diagram)
    return Ask(diagram, at, side if curve_of(analysis, diagram).jumps_at(at) else None)
