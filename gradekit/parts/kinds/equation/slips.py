"""The equations that come of one slip."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gradekit.beams.maths.curves import Curve
from gradekit.beams.model import Diagram
from gradekit.beams.quantities import curve_of
from gradekit.documents.text import plain_text
from gradekit.language.messages import Message, _
from gradekit.mistakes.model import TERM_LEFT_OUT, TERMS_SIGN, SolvedBeam
from gradekit.mistakes.slips.brackets import BRACKET_KEPT, CONSTANT_LEFT_OUT, NO_CONSTANT
from gradekit.mistakes.wrong_diagrams import misread_diagrams
from gradekit.parts.kinds.equation.terms import EquationTerm, curve_from, terms_of
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

_LEFT_OUT = _("It looks as if the term in {term} was left out.")
_TURNED = _("It looks as if the term in {term} has the wrong sign.")
_INTEGRATIONS = {"slope": 1, "deflection": 2}


class WrongEquation(NamedTuple):
    name: str
    explanation: Message
    curve: Curve


def slips_in_terms(
    solved: SolvedBeam, diagram: Diagram, stretch: tuple[Q, Q], named: dict[Exact, Exact]
) -> Iterator[WrongEquation]:
    """A term dropped or turned in sign, as summed from the left end and as multiplied out on the stretch.

    `named` has the beam's own points by their sizes in this sample.
    """
    whole = curve_of(solved.analysis, diagram)
    from_left, own = terms_of(whole.between(ZERO, stretch[1])), terms_of(whole.between(*stretch))
    constants = [term for term in from_left if not term.at and term.power < _INTEGRATIONS.get(diagram, 0)]
    for lost in dict.fromkeys([tuple(constants), *((term,) for term in constants)] if constants else []):
        yield WrongEquation(CONSTANT_LEFT_OUT, NO_CONSTANT, _without(from_left, lost, stretch))
    for terms in dict.fromkeys((from_left, own)):
        for term in terms:
            yield WrongEquation(*term_slip(term, False, named), _without(terms, [term], stretch))
            changed = [other._replace(size=-other.size) if other == term else other for other in terms]
            yield WrongEquation(*term_slip(term, True, named), curve_from(changed, *stretch))
    yield WrongEquation(
        BRACKET_KEPT,
        _("A Macaulay bracket is zero until x passes its start, but here it counts all along."),
        curve_from(terms_of(whole), *stretch, always=True),
    )


def term_slip(term: EquationTerm, is_turned: bool, named: dict[Exact, Exact]) -> tuple[str, Message]:
    """The name and the explanation of a term's being left out, or turned in sign."""
    base = plain_text(term._replace(at=named.get(term.at, term.at)).base)
    left_out, turned = _LEFT_OUT(term=base), _TURNED(term=base)
    if not (term.at or term.power):
        left_out = _("It looks as if the constant term was left out.")
        turned = _("It looks as if the constant term has the wrong sign.")
    return (TERMS_SIGN, turned) if is_turned else (TERM_LEFT_OUT, left_out)


def slips_in_reading(solved: SolvedBeam, diagram: Diagram, stretch: tuple[Q, Q]) -> Iterator[WrongEquation]:
    for name, explanation, curve in misread_diagrams(solved, diagram):
        yield WrongEquation(name, explanation, curve.between(*stretch))


def _without(terms: Sequence[EquationTerm], lost: Sequence[EquationTerm], stretch: tuple[Q, Q]) -> Curve:
    return curve_from((term for term in terms if term not in lost), *stretch)
