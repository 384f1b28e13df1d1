"""The values that a problem states besides its loads and lengths."""

from gradekit.beams.model import Beam, Support
from gradekit.beams.stiffness import STIFFNESS_DIMENSIONS
from gradekit.documents.amounts import exactly, given, ratio, rounded
from gradekit.documents.formulas import EI, Formula, Name, Shown, Symbol, with_unit
from gradekit.values.exact import Exact, known_sign, symbols_in
from gradekit.values.given import Given
from gradekit.values.rational import ONE, Q, decimal_places, round_to_figures
from gradekit.values.symbolic import symbol
from gradekit.values.units import DEGREE, FORCE_PER_LENGTH, LENGTH


def stiffness_givens(beam: Beam) -> list[tuple[str, Formula]]:
    """E and I, or EI, as the author wrote them. One that is only its own letter is left out."""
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
        return exactly(own) if len(symbols_in(own)) <= len(symbols_in(multiple)) else exactly(multiple) * EI
    if decimal_places(multiple) in (0, 1, 2):
        return exactly(multiple) * EI
    for name, value in reversed(beam.stiffness_givens):
        scaled = value.amount * multiple
        if isinstance(scaled, Q) and decimal_places(scaled) is not None:
            return equal(Symbol(name), _with_its_unit(beam, name, Given(scaled, value.unit)))
    return ratio(multiple) * EI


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


def equal(left: Formula, right: Formula) -> Formula:
    """An equation to stand in a sentence or a figure."""
    return Shown((left, "=", right))


def _size(value: Exact) -> Exact:
    return -value if known_sign(value) == -1 else value


def _with_its_unit(beam: Beam, name: str, value: Given) -> Formula:
    if value.unit:
        return with_unit(exactly(value.amount), value.unit)
    return given(value.amount, beam, STIFFNESS_DIMENSIONS[name])
