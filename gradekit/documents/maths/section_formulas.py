"""A formula for a section's property, in its letters and with its sizes put in."""

from gradekit.beams.sections import Section
from gradekit.documents.maths.amounts import exactly, from_expression
from gradekit.documents.maths.formulas import Brackets, Formula, Name, Shown, Symbol
from gradekit.values.expressions import parse
from gradekit.values.rational import PI, PI_NAME

_PI = Shown(("π",), PI)


def in_letters(formula: str) -> Formula:
    return from_expression(parse(formula), lambda name: _PI if name == PI_NAME else Name(name[0], name[1:]))


def with_sizes(section: Section, formula: str) -> Formula:
    """Write a formula with the section's sizes put in. They are in its unit, which is not printed."""

    def size(name: str) -> Formula:
        shown = _PI if name == PI_NAME else exactly(section[name])
        return shown if isinstance(shown, Symbol | Shown) else Brackets(shown)

    return from_expression(parse(formula), size)
