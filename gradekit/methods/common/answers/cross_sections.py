"""Working out a section's second moment of area, and a stress in it."""

from typing import Any

from gradekit.beams.model import RIGID
from gradekit.beams.sections import Section
from gradekit.documents.blocks import Block, Equation, Heading, Paragraph, Table
from gradekit.documents.figures.sections import sections_figure
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import exactly, short_decimal
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Number, Shown, total, with_unit
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.maths.section_formulas import in_letters, with_sizes
from gradekit.documents.text import Text
from gradekit.documents.wording import givens
from gradekit.documents.wording.description import stretches_of_sections
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import Words, _
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.surds import closed
from gradekit.methods.common.numbers.terms import distinct, put_in, show
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.rational import Q
from gradekit.values.units import FORCE, MOMENT, UnitSystem


def section_working(task: Task) -> list[Block]:
    """Draw each section, and work out its I unless a table gives that."""
    sections = stretches_of_sections(task.beam, task.letters)
    if not sections or task.sections_shown:
        return []
    lines: list[Block] = []
    for section, where in sections.items():
        if section.layers:
            lines += _by_layers(section, where)
        elif section.name:
            lines.append(
                Equation((Name("I"), givens.inertia_of(section)), (section.name.replace("x", "×"), ":"))
            )
        else:
            lines.append(Equation(_worked(section, "I", section.formulas.inertia, 4), where and (where, ":")))
    return [Heading(_("The section")), sections_figure(task.beam, task.letters), *lines]


def _by_layers(section: Section, where: Words) -> list[Block]:
    """Tabulate a section's rectangles, find its centroid, and add up I by the parallel-axis theorem."""
    layers, axis = section.layers, section.centroid
    titles = (("b", 1), ("h", 1), ("A", 2), ("y", 1))
    header: list[Text] = [
        "",
        *((Name(letter), " (", unit_notation(_unit(section, n)), ")") for letter, n in titles),
    ]
    rows: list[list[Text]] = []
    for number, each in enumerate(layers, 1):
        width, depth = _size(each.width), _size(each.depth)
        area = equal(put_in(width, Brackets(depth)), _size(each.area))
        height = equal(
            total([*(_size(lower.depth) for lower in layers[: number - 1]), depth / Number("2")]),
            _size(each.middle),
        )
        is_web = section.shape == "tee" and number == 1
        depth = equal(_size(section["h"]) - _size(section["tf"]), depth) if is_web else depth
        rows.append([str(number), width, depth, area, height])
    moments = total(put_in(_size(each.area), Brackets(_size(each.middle))) for each in layers)
    centroid = moments / total(_size(each.area) for each in layers), with_unit(_size(axis), section.unit)
    own = (put_in(_size(each.width), Brackets(_size(each.depth)) ** 3) / Number("12") for each in layers)
    moved = (
        put_in(_size(each.area), Brackets(_size(each.middle) - enclosed(_size(axis))) ** 2) for each in layers
    )
    summed = total(term for pair in zip(own, moved, strict=True) for term in pair)
    words = _("Take the section as rectangles, each with its centroid {y} above the bottom.", y=Name("y"))
    return [
        lead(where and (where, ":"), words),
        Table(header, rows, "lrrrr", is_working=True),
        Equation((laws.CENTROID_NAME, laws.CENTROID, *centroid)),
        Equation(
            (
                Name("I"),
                laws.PARALLEL_AXES,
                summed,
                givens.inertia_of(section),
            )
        ),
    ]


def _size(value: Exact) -> Formula:
    """Write a number in a section's own unit, with figures to spare for the differences of such numbers."""
    return short_decimal(value, 6) if isinstance(value, Q) else exactly(value)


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


def stress_rule(stress: str, by_layers: bool) -> Paragraph:
    """Say where in a section the bending "stress" or the "shear_stress" is largest."""
    if stress == "stress":
        return lead(_("The stress is largest at the outer fibre, a distance {c} from the axis:", c=Name("c")))
    if by_layers:
        words = _("The shear stress is largest where {ratio} is: at the axis, or where the section narrows.")
        return lead(words(ratio=Shown((Name("Q"), "/", Name("t")))))
    return lead(
        _("The shear stress is largest at the axis, where the section has the width {t}:", t=Name("t"))
    )


def stress_lines(
    task: Task,
    stress: str,
    start: Exact,
    force: Any,
    result: Formula,
    index: str,
    at_bottom: bool | None = None,
) -> list[Block]:
    """Work out the stress, `result`, from a moment or a shear in the section just right of `start`.

    `index` is the subscript of its name. Unless `at_bottom` says which, a fibre is the one that is furthest
    out.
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

    def size(value: Exact, power: int) -> Formula:
        return with_unit(show(with_pi_as_number(value)), _unit(section, power))

    if bending:
        (below, above), depth = section.fibres, section[shape.depth]
        reach = max(below, above) if at_bottom is None else below if at_bottom else above
        how = size(depth, 1) / Number("2") if not section.layers else size(depth, 1) - size(below, 1)
        sides = [laws.BENDING_STRESS, amount * size(reach, 1) / inertia]
        before = [
            Equation((Name("c"), *([] if section.layers and reach == below else [how]), size(reach, 1)))
        ]
    else:
        height, width, first_moment = section.shear_level
        sides = [laws.SHEAR_STRESS, amount * size(first_moment, 3) / (inertia * size(width, 1))]
        before = (
            [Equation(_worked(section, "Q", shape.first_moment, 3), _("Above the axis,"))]
            if not section.layers
            else []
        )
        if parts := section.layers_above(height):
            axis = enclosed(_size(section.centroid))
            terms = (
                put_in(
                    _size(r.width),
                    Brackets(_size(r.high) - enclosed(_size(r.low))),
                    Brackets(enclosed(_size(r.high) + _size(r.low)) / Number("2") - axis),
                )
                for r in parts
            )
            label = _("Above the height {height},", height=size(height, 1))
            before = [Equation((Name("Q"), total(terms), size(first_moment, 3)), label)]
    if scale != 1 and isinstance(force, Q):
        before.insert(0, Equation((letter, task.amount(force, MOMENT if bending else FORCE), amount)))
    return [*before, Equation((name, *sides, result))]


def _worked(section: Section, letter: str, formula: str, power: int) -> tuple[Formula, ...]:
    value = with_pi_as_number(section[formula])
    result = givens.inertia_of(section) if letter == "I" else with_unit(show(value), _unit(section, power))
    return distinct(Name(letter), in_letters(formula), with_sizes(section, formula), result)


def _unit(section: Section, power: int) -> str:
    return section.unit + (f"^{power}" if power > 1 else "")
