"""The values that a problem states besides its loads and lengths."""

from operator import truediv

from gradekit.beams.loads import Temperature
from gradekit.beams.model import RIGID, Beam, Support
from gradekit.beams.reading.stiffness import STIFFNESS_DIMENSIONS
from gradekit.beams.sections import Section
from gradekit.documents.maths.amounts import exactly, given, ratio, rounded
from gradekit.documents.maths.formulas import EI, Formula, Name, Shown, Symbol, with_unit
from gradekit.documents.text import Text
from gradekit.language.messages import _
from gradekit.values.exact import Exact, known_sign, symbols_in, with_pi_as_number
from gradekit.values.given import Given
from gradekit.values.rational import ONE, Q, decimal_places, round_to_figures
from gradekit.values.symbolic import symbol
from gradekit.values.units import DEGREE, FORCE_PER_LENGTH, INERTIA, LENGTH, MOMENT, RIGIDITY


def stiffness_givens(beam: Beam) -> list[tuple[str, Formula]]:
    """List E and I, or EI, as the author wrote them, less any that is only its own letter."""
    stated = beam.stiffness_givens or ((("EI", Given(beam.rigidity)),) if beam.rigidity is not None else ())
    return [
        (name, _with_its_unit(beam, name, value))
        for name, value in stated
        if not (symbols_in(value.amount) == {name} and value.amount == symbol(name))
    ]


def stiffness_of(beam: Beam, multiple: Exact) -> Formula:
    """Write a stretch's stiffness: "2EI" where the multiple is simple, and otherwise its own I or EI."""
    if multiple == 1:
        return EI
    if not isinstance(multiple, Q):
        own = multiple * beam.ei
        if isinstance(beam.rigidity, Q):
            in_units = with_unit(exactly(own), beam.units.spell(RIGIDITY))
            return in_units if len(str(own)) < len(str(multiple)) else exactly(multiple) * EI
        return exactly(own) if len(symbols_in(own)) <= len(symbols_in(multiple)) else exactly(multiple) * EI
    if decimal_places(multiple) in (0, 1, 2):
        return exactly(multiple) * EI
    for name, value in reversed(beam.stiffness_givens):
        scaled = value.amount * multiple
        if isinstance(scaled, Q) and decimal_places(scaled) is not None:
            return equal(Symbol(name), _with_its_unit(beam, name, Given(scaled, value.unit)))
    return ratio(multiple) * EI


def stiffness_after(beam: Beam, x: Exact) -> Text:
    """Say how stiff the beam is just right of x. Where sections say that, the student must find it."""
    ratio, section = beam.ratio_after(x), beam.section_after(x)
    if ratio == RIGID:
        return _("rigid")
    if not section or not all(
        beam.section_after(start) for start, __, r in beam.stiffness_steps if r != RIGID
    ):
        return stiffness_of(beam, ratio)
    given = dict(beam.stiffness_givens)
    if "E" not in given:
        return ""
    inertias = (inertia.in_system(beam.units, INERTIA) for inertia in (given["I"], section.inertia))
    multiple = ratio * truediv(*map(with_pi_as_number, inertias))
    if isinstance(multiple, Q) and round_to_figures(multiple, 20) == 1:
        return ""
    return equal(Symbol("E"), _with_its_unit(beam, "E", Given(given["E"].amount * multiple, given["E"].unit)))


def is_from_section(beam: Beam, name: str) -> bool:
    """Whether a given is the I that a section gives."""
    if name != "I" or not beam.sections:
        return False
    inertias = [dict(beam.stiffness_givens)["I"], *(stretch.section.inertia for stretch in beam.sections)]
    own, *others = (with_pi_as_number(inertia.in_system(beam.units, INERTIA)) for inertia in inertias)
    return own in others


def section_size(section: Section, name: str) -> Formula:
    """Write a section's size with its unit. A symbol gets none, since its answer's box has it."""
    size = section[name]
    return with_unit(_computed(size), section.unit if isinstance(size, Q) else "")


def named_size(section: Section, name: str) -> Formula:
    size = section_size(section, name)
    return size if size == Symbol(name) else equal(Name(name[0], name[1:]), size)


def inertia_of(section: Section) -> Formula:
    return with_unit(_computed(with_pi_as_number(section.inertia.amount)), section.inertia.unit)


def settlement(beam: Beam, support: Support) -> Formula:
    """Write the size of a settlement, in millimetres or inches."""
    size = _size(support.settlement)
    if not isinstance(size, Q):
        return exactly(size)
    unit = beam.units.small_length
    return with_unit(exactly(size * beam.units.scale_to(unit, LENGTH)), unit)


def rotation(support: Support) -> Formula:
    """Write the size of a support's rotation, in degrees if that is how it was given."""
    size = _size(support.rotation)
    if not isinstance(size, Q):
        return exactly(size)
    degrees = size / DEGREE.factor
    if round_to_figures(degrees, 8) == degrees:
        return with_unit(rounded(degrees, 8), "deg")
    return with_unit(exactly(size), "rad")


def spring(beam: Beam, support: Support) -> Formula:
    stiffness = given(support.stiffness or ONE, beam, FORCE_PER_LENGTH)
    return stiffness if isinstance(stiffness, Symbol) else equal(Name("k"), stiffness)


def rotational_spring(beam: Beam, support: Support) -> Formula:
    size = support.rotational_stiffness or ONE
    stiffness = with_unit(exactly(size), f"{beam.units.spell(MOMENT)}/rad" if isinstance(size, Q) else "")
    return stiffness if isinstance(stiffness, Symbol) else equal(Name("k", "θ"), stiffness)


def warmth(beam: Beam, temperature: Temperature) -> Formula:
    """Write by how much one face is warmer than the other."""
    size = _size(temperature.value)
    return with_unit(exactly(size), beam.units.degrees if isinstance(temperature.alpha, Q) else "")


def depth_and_alpha(beam: Beam, temperature: Temperature) -> tuple[Formula, Formula]:
    depth, alpha, unit = temperature.depth, temperature.alpha, beam.units.small_length
    deep = (
        with_unit(exactly(depth * beam.units.scale_to(unit, LENGTH)), unit)
        if isinstance(depth, Q)
        else exactly(depth)
    )
    rate = with_unit(exactly(alpha), f"{beam.units.degrees}^-1") if isinstance(alpha, Q) else exactly(alpha)
    return deep, rate


def equal(left: Formula, right: Formula) -> Formula:
    """Make an equation to stand in a sentence or a figure."""
    return Shown((left, "=", right))


def _size(value: Exact) -> Exact:
    return -value if known_sign(value) == -1 else value


def _with_its_unit(beam: Beam, name: str, value: Given) -> Formula:
    if value.unit:
        return with_unit(_computed(value.amount), value.unit)
    if isinstance(value.amount, Q):
        return with_unit(_computed(value.amount), beam.units.spell(STIFFNESS_DIMENSIONS[name]))
    return exactly(value.amount)


def _computed(value: Exact) -> Formula:
    """Write a computed property, such as bh³/12, to five figures: far closer than any tolerance."""
    is_long = isinstance(value, Q) and round_to_figures(value, 8) != value
    return rounded(value, 5) if is_long else exactly(value)
