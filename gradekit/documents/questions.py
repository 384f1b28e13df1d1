"""A problem's words: what is given, what is asked, and how answers are judged."""

from collections.abc import Mapping, Sequence

from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask
from gradekit.documents import givens
from gradekit.documents.amounts import from_key, rounded
from gradekit.documents.authored import authored
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import point_name
from gradekit.documents.figures.beams import beam_figure
from gradekit.documents.formulas import EI, Formula, Name, Symbol, with_unit
from gradekit.documents.printing import unit_notation
from gradekit.documents.text import Text, joined
from gradekit.errors import listed
from gradekit.problems.key import PER_EI, Part, Problem
from gradekit.problems.rules import Rulebook, Rules
from gradekit.problems.tolerances import Tolerance
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import Q, decimal

METHOD_NAMES = {
    "conjugate-beam": "the conjugate-beam method",
    "moment-area": "the moment-area method",
    "double-integration": "double integration",
    "superposition": "superposition",
    "virtual-work": "virtual work",
    "castigliano": "Castigliano’s theorem",
}
SIGNS = (
    "Positive: reactions and deflections upward; reaction moments and slopes counterclockwise; "
    "bending moment sagging; shear = dM/dx."
)
_NOUNS = {
    "reaction": ("vertical reaction", "R"),
    "reaction_moment": ("reaction moment", "M"),
    "shear": ("shear force", "V"),
    "moment": ("bending moment", "M"),
    "slope": ("slope", "θ"),
    "deflection": ("deflection", "y"),
}


def problem_letters(problem: Problem) -> dict[Exact, str]:
    return problem.beam.letters(*(x for ask in problem.asks for x in ask.points))


def problem_figure(problem: Problem) -> Drawing:
    return beam_figure(problem.beam, problem_letters(problem))


def given_values(beam: Beam, letters: Mapping[Exact, str]) -> Text:
    """Whatever the figure does not show, or shows only as a sign."""
    stated = [givens.equal(Symbol(name), value) for name, value in givens.stiffness_givens(beam)]
    sentences: list[Text] = [(joined(stated), ".")] if stated else []
    if beam.segments:
        steps = [
            (
                givens.stiffness_of(beam, multiple),
                " from ",
                point_name(letters[a]),
                " to ",
                point_name(letters[b]),
            )
            for a, b, multiple in givens.stiffness_steps(beam)
        ]
        sentences.append(("The stiffness is ", joined(steps), "."))
    elif not stated:
        sentences.append((EI, " is constant."))
    if beam.hinges:
        start = "There is a hinge at " if len(beam.hinges) == 1 else "There are hinges at "
        sentences.append((start, joined([point_name(letters[x]) for x in beam.hinges]), "."))
    for support in beam.supports:
        name = ("The support at ", point_name(letters[support.at]))
        if support.kind == "guided":
            sentences.append((name, " slides vertically and does not turn."))
        if support.stiffness is not None:
            sentences.append((name, " is a spring of stiffness ", givens.spring(beam, support), "."))
        if support.settlement:
            moves = " is raised by " if known_sign(support.settlement) == -1 else " settles by "
            sentences.append((name, moves, givens.settlement(beam, support), "."))
        if support.rotation:
            sense = " clockwise." if known_sign(support.rotation) == -1 else " counterclockwise."
            sentences.append((name, " is turned ", givens.rotation(support), sense))
    if beam.neutral_equilibrium:
        sentences.append(
            "The beam is in neutral equilibrium: "
            "take the position in which the mean square deflection is least."
        )
    return joined(sentences, " ", " ")


def question(part: Part, letters: Mapping[Exact, str]) -> Text:
    """The author's wording, or else one made from the beam."""
    if part.text:
        return authored(part.text)
    terms: Text = ""
    if part.value is None:
        terms = ", as a formula"
    elif part.per_ei:
        terms = (", in terms of ", EI)
    return ("Find ", asked_for(part.ask, letters), terms, ".")


def asked_for(ask: Ask, letters: Mapping[Exact, str]) -> Text:
    """Such as "the slope just left of B"."""
    if ask.at is not None:
        where = f" just {ask.side} of " if ask.side else " at "
        return ("the ", _NOUNS[ask.quantity][0], where, point_name(letters[ask.at]))
    stretch = (" between ", joined([point_name(letters[x]) for x in ask.between])) if ask.between else ""
    if ask.is_elastic:
        return ("the largest deflection", stretch, " (with its sign)")
    return ("the distance from ", point_name("A"), " to the point of largest deflection", stretch)


def name_of(ask: Ask, letters: Mapping[Exact, str], value: Exact | None = None) -> Name:
    """The quantity's letter, such as θ_B, standing for `value`."""
    if ask.at is None:
        return Name("y" if ask.is_elastic else "x", "max", value)
    below = letters[ask.at] + (f",{ask.side}" if ask.side else "")
    return Name(_NOUNS[ask.quantity][1], below, value)


def answer_unit(part: Part) -> Text:
    return unit_notation(part.unit) if part.unit else ""


def key_value(part: Part, figures: int = 4) -> Formula:
    """The right answer with its unit."""
    if part.value is None:
        return with_unit(from_key(part.exact or "0"), part.unit)
    if part.per_ei and part.value:
        return with_unit(rounded(part.value, figures), part.unit.removesuffix(PER_EI)) / EI
    return with_unit(rounded(part.value, figures), part.unit if part.value else "")


def points_text(points: Q | int) -> str:
    return f"{decimal(Q(points))} point{'' if points == 1 else 's'}"


def rules_line(parts: Sequence[Part], rulebook: Rulebook) -> str:
    """The rules that really apply to these parts."""
    groups: dict[str, list[str]] = {}
    for part in parts:
        groups.setdefault(_demands(rulebook[part.id], part), []).append(part.id)
    if len(groups) == 1:
        return f"Answers must be right {next(iter(groups))}."
    return f"Answers must be right {'; '.join(f'{rule} in {listed(ids)}' for rule, ids in groups.items())}."


def _demands(rules: Rules, part: Part) -> str:
    def used(tolerance: Tolerance) -> Tolerance:
        return tolerance.for_formula() if part.value is None else tolerance

    extras = [
        *(["signs are not marked"] if rules.sign == "ignored" else []),
        *(["write the unit"] if rules.units == "required" and part.unit else []),
        *(
            [f"use a decimal {'comma' if rules.decimal_mark == ',' else 'point'}"]
            if rules.decimal_mark
            else []
        ),
        *(f"{decimal(band.credit * 100, 3)}% credit {used(band.tolerance)}" for band in rules.bands),
    ]
    return f"{used(rules.tolerance)} ({', '.join(extras)})" if extras else str(used(rules.tolerance))
