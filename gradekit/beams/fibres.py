"""The section that a question is about, and the stresses in the top and bottom fibres along a beam."""

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import scaled
from gradekit.beams.model import Beam, Side
from gradekit.beams.sections import Section
from gradekit.errors import Missing
from gradekit.values.exact import Exact, with_pi_as_number
from gradekit.values.given import Given
from gradekit.values.rational import PI_NAME
from gradekit.values.units import Dimension

HOW_TO_GIVE_A_SECTION = 'In place of I, write section = { shape = "rectangle", b = "50 mm", h = "200 mm" }.'


def section_at(beam: Beam, at: Exact | None, side: Side | None = None) -> Section:
    """Return the section at a point, or with no point the beam's only one."""
    starts, ends = side != "left", side != "right"
    found = {
        each.section
        for each in beam.sections
        if at is None
        or each.start < at < each.end
        or (starts and at == each.start)
        or (ends and at == each.end)
    }
    if not found:
        raise Missing(f"the beam has no section{'' if at is None else ' there'}. {HOW_TO_GIVE_A_SECTION}")
    if len(found) > 1:
        raise Missing(f'the section changes. Say which is meant, with "{"at" if at is None else "side"}".')
    return found.pop()


def in_beam_units(beam: Beam, size: Given, power: int) -> Exact:
    """Convert a property of a section, which is a length to some power."""
    converted = size.in_system(beam.units, Dimension(0, power))
    return converted if PI_NAME in beam.symbols else with_pi_as_number(converted)


def fibre_modulus(beam: Beam, section: Section, at_bottom: bool) -> Exact:
    """Return a moment over the stress that it gives at the bottom or the top, in the beam's units."""
    modulus = Given(section.inertia.amount / section.fibres[not at_bottom], f"{section.unit}^3")
    return in_beam_units(beam, modulus, 3)


def tension_curve(beam: Beam, moment: Curve) -> Curve:
    """Return the tensile stress along the bottom fibre and then, further on, along the top one."""
    pieces = []
    for sign in (1, -1):
        for start, __, piece in moment.stretches():
            if section := beam.section_after(start):
                pieces.append(scaled(piece, sign / fibre_modulus(beam, section, sign > 0)))
            else:
                pieces.append(())
    length = moment.points[-1] - moment.points[0]
    return Curve((*moment.points, *(x + length for x in moment.points[1:])), tuple(pieces))
