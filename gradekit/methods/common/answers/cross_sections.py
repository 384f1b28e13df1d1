"""Working out a section's second moment of area, and a stress in it."""

from typing import Any

from gradekit.beams.model import RIGID
from gradekit.beams.sections import Section
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph
from gradekit.documents.figures.sections import sections_figure
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import exactly
from gradekit.documents.maths.formulas import EI, Formula, Name, Number, with_unit
from gradekit.documents.maths.section_formulas import in_letters, with_sizes
from gradekit.documents.wording import givens
from gradekit.documents.wording.description import stretches_of_sections
from gradekit.language.messages import _
from gradekit.methods.common.numbers.surds import closed
from gradekit.methods.common.numbers.terms import distinct, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.rational import Q
from gradekit.values.units import FORCE, MOMENT, UnitSystem


def section_working(task: Task) -> list[Block]:
    """Draw each section, and work out its I unless a table gives that."""
    sections = stretches_of_sections(task.beam, task.letters)
    if not sections:
        return []
    lines = [
        Equation(_worked(section, "I", section.formulas.inertia, 4), where and (where, ":"))
        if not section.name
        else Equation((Name("I"), givens.inertia_of(section)), (section.name.replace("x", "×"), ":"))
        for section, where in sections.items()
    ]
    return [Heading(_("The section")), sections_figure(task.beam, task.letters), *lines]


def stiffness_ratios(task: Task) -> list[Block]:
    """Work out each stretch's multiple of EI, where the figure gives its own I or EI in place of that."""
    beam, lines = task.beam, list[Block]()
    for start, end, ratio in beam.stiffness_steps:
        if (
            isinstance(ratio, Q)
            and ratio not in (1, RIGID)
            and givens.stiffness_after(beam, start) != exactly(ratio) * EI
        ):
            for __, given in beam.stiffness_givens[-1:]:
                usual = with_pi_as_number(given.amount)
                own, base = (with_unit(show(size), given.unit) for size in (ratio * usual, usual))
                label = _("{stretch} has this multiple of {EI}:", stretch=task.stretch(start, end), EI=EI)
                lines.append(Equation((own / base, show(ratio)), label))
    return lines


def stress_rule(stress: str) -> Paragraph:
    """Say where in a section the bending "stress" or the "shear_stress" is largest."""
    if stress == "stress":
        return lead(_("The stress is largest at the outer fibre, a distance {c} from the axis:", c=Name("c")))
    return lead(
        _("The shear stress is largest at the axis, where the section has the width {t}:", t=Name("t"))
    )


def stress_lines(
    task: Task, stress: str, start: Exact, force: Any, result: Formula, index: str
) -> list[Block]:
    """Work out the stress, `result`, from a moment or a shear in the section just right of `start`.

    `index` is the subscript of its name.
    """
    section, units = task.beam.section_after(start), task.beam.units
    if section is None:
        return []
    system = UnitSystem("N" if units.is_si else units.force, section.unit)
    shape, inertia, bending = section.formulas, givens.inertia_of(section), stress == "stress"
    unit = system.spell(MOMENT if bending else FORCE)
    scale = units.scale_to(unit, MOMENT if bending else FORCE)
    amount = with_unit(show(force * scale), unit) if isinstance(force, Q) else closed(force, final=False)[-1]
    name, letter = Name("σ" if bending else "τ", index), Name("M" if bending else "V")

    def size(formula: str, power: int) -> Formula:
        return with_unit(show(with_pi_as_number(section[formula])), _unit(section, power))

    if bending:
        half = size(f"{shape.depth}/2", 1)
        sides = [laws.BENDING_STRESS, amount * half / inertia]
        before = [Equation((Name("c"), size(shape.depth, 1) / Number("2"), half))]
    else:
        top, bottom = amount * size(shape.first_moment, 3), inertia * size(shape.width, 1)
        sides = [laws.SHEAR_STRESS, top / bottom]
        before = [Equation(_worked(section, "Q", shape.first_moment, 3), _("Above the axis,"))]
    if scale != 1 and isinstance(force, Q):
        before.insert(0, Equation((letter, task.amount(force, MOMENT if bending else FORCE), amount)))
    return [*before, Equation((name, *sides, result))]


def _worked(section: Section, letter: str, formula: str, power: int) -> tuple[Formula, ...]:
    value = with_pi_as_number(section[formula])
    result = givens.inertia_of(section) if letter == "I" else with_unit(show(value), _unit(section, power))
    return distinct(Name(letter), in_letters(formula), with_sizes(section, formula), result)


def _unit(section: Section, power: int) -> str:
    return section.unit + (f"^{power}" if power > 1 else "")
