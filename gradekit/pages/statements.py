"""A problem as it is put, for every page that repeats it."""

from collections.abc import Iterable, Sequence
from itertools import chain

from gradekit.documents.authored import authored, paragraphs
from gradekit.documents.blocks import TEXT_WIDTH, Block, Heading, Paragraph
from gradekit.documents.drawing import Drawing, centred, enlarged
from gradekit.documents.figures.beams import beam_figure
from gradekit.documents.maths.printing import unit_notation
from gradekit.documents.text import Text, bold
from gradekit.documents.wording.description import given_values
from gradekit.documents.wording.questions import METHOD_NAMES, signs_sentence
from gradekit.exams.key.model import Problem, Sheet
from gradekit.language.messages import Message, Words, _, all_of, joined, ngettext
from gradekit.parts.kinds.design.drawn_sizes import at_the_answers
from gradekit.parts.kinds.own import OwnPart
from gradekit.parts.model import Letters, Part
from gradekit.parts.rules import Rulebook, Rules
from gradekit.parts.tolerances import Tolerance
from gradekit.values.rational import Q, decimal


def introduction(problem: Problem) -> list[Text]:
    """The author's introduction, and the method to use."""
    return [*paragraphs(problem.intro), *([use_method(problem.method)] if problem.method else [])]


def use_method(method: str) -> Message:
    return _("Use {method}.", method=METHOD_NAMES[method])


def problem_name(number: int) -> Message:
    return _("Problem {number}", number=number)


def problem_heading(problem: Problem) -> Heading:
    return Heading((problem_name(problem.number), ". " if problem.title else "", authored(problem.title)), 2)


def problem_figure(problem: Problem) -> Drawing | None:
    """Draw the author's picture and the beam, or whichever of them the problem has."""
    return with_picture(problem, beam_figure(problem.beam, problem.letters) if problem.beam.exists else None)


def problem_figures(problem: Problem) -> list[Block]:
    return [figure] if (figure := problem_figure(problem)) else []


def with_picture(problem: Problem, beam: Drawing | None, scale: float = 1) -> Drawing | None:
    if not problem.picture:
        return beam
    picture = enlarged(problem.picture.figure(), scale, TEXT_WIDTH)
    return centred([picture, beam]) if beam else picture


def signs_for(problems: Iterable[Problem]) -> Words:
    """Say what is positive on a beam. In any other question, that is for its author to say."""
    return signs_sentence() if any(problem.beam.exists for problem in problems) else ""


def question(part: Part, letters: Letters) -> Text:
    """The author's wording, or else the part's own."""
    return authored(part.text) if part.text else part.question(letters)


def signed_question(part: Part, letters: Letters) -> Text:
    """Put a question where no box shows what is positive. For a beam's own parts, `signs_for` says that."""
    sign = part.positive if isinstance(part, OwnPart) else ""
    return (question(part, letters), " (", sign, ")") if sign else question(part, letters)


def answer_unit(part: Part) -> Text:
    return unit_notation(part.answer_unit) if part.answer_unit else ""


def statement(problem: Problem, figure: bool = True, drawn: Sequence[Block] = ()) -> list[Block]:
    """State the problem. Without the `figure` it is for a worked solution, which has `drawn` its own."""
    letters = problem.letters
    parts = [(f"({part.letter})\u00a0", signed_question(part, letters)) for part in problem.parts]
    given = given_values(problem.beam, letters)
    exhibits = [part.exhibit(problem.beam, letters) for part in problem.parts]
    if not figure and not any(exhibits):
        return [Paragraph(joined([*paragraphs(problem.intro), given, *parts]), leads=True), *drawn]
    texts = [*(introduction(problem) if figure else paragraphs(problem.intro)), given]
    opening = [Paragraph(text, leads=True) for text in texts if text]
    drawn = problem_figures(problem) if figure else drawn
    if not any(exhibits):
        return [*opening, *(Paragraph(text, leads=True) for text in parts), *drawn]
    asked = ([Paragraph(text, leads=bool(more)), *more] for text, more in zip(parts, exhibits, strict=True))
    return [*opening, *drawn, *chain.from_iterable(asked)]


def short_answer(part: Part, with_its_unit: bool = True) -> Text:
    """The answer for a cell of a table, after which come the `model_answers`."""
    return _("see below") if part.box == "line" else part.shown_answer(with_its_unit)


def model_answers(problem: Problem, parts: Iterable[Part]) -> list[Block]:
    """The answers that no cell can hold, each under its part's label."""
    beam = at_the_answers(problem.beam, problem.parts, problem.letters)
    models = ((part, part.model_answer(beam, problem.letters)) for part in parts if part.box != "short")
    return [
        block
        for part, model in models
        if model
        for block in (
            Paragraph((bold(part.id), " ", question(part, problem.letters)), leads=True, small=True),
            *model,
        )
    ]


def version_name(letter: str) -> Message:
    return _("Version {letter}", letter=letter)


def owner(sheet: Sheet) -> Message:
    """Say whose sheet it is, for a running head or a warning."""
    if not sheet.code:
        return version_name(sheet.version)
    student = sheet.student
    named = f"{student.name} ({student.id})" if student and student.name else student.id if student else ""
    return (_("{student}, sheet {code}", student=named) if named else _("Sheet {code}"))(code=sheet.code)


def worth(points: Q, shown: str = "") -> Message:
    """Such as "2.5 points". A catalogue's plural rule takes whole numbers, so a fraction counts as many."""
    count = int(points) if points.denominator == 1 else 2
    return ngettext("{points} point", "{points} points", count, points=shown or decimal(points))


def rules_line(parts: Sequence[Part], rulebook: Rulebook) -> Words:
    """State the rules that really apply to these parts."""
    groups: dict[Words, list[str]] = {}
    for part in parts:
        if part.closeness(rulebook[part.id].tolerance):
            groups.setdefault(_demands(rulebook[part.id], part), []).append(part.id)
    if not groups:
        return ""
    each = [_("{closely} in {parts}", closely=rule, parts=all_of(ids)) for rule, ids in groups.items()]
    return _("Answers must be right {closely}.", closely=joined(each if each[1:] else groups, "; "))


def _demands(rules: Rules, part: Part) -> Words:
    def closely(tolerance: Tolerance) -> Message:
        return (part.closeness(tolerance) or tolerance).words

    credit = _("{percent}% credit {closely}")
    extras = [
        rules.sign == "ignored" and _("signs are not marked"),
        rules.units == "required" and part.unit and part.box == "short" and _("write the unit"),
        {",": _("use a decimal comma"), ".": _("use a decimal point")}.get(rules.decimal_mark),
        *(credit(percent=decimal(b.credit * 100, 3), closely=closely(b.tolerance)) for b in rules.bands),
    ]
    return joined([closely(rules.tolerance), any(extras) and ("(", joined(extras, ", "), ")")])
