"""A problem as a page first shows it: its statement, and a form for each part. It holds no answer."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from gradekit.documents.blocks import Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import SCREEN_WIDTH
from gradekit.documents.figures.beams import beam_figure
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, plain_text
from gradekit.documents.wording.description import given_values
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _, joined
from gradekit.pages.statements import (
    answer_unit,
    introduction,
    problem_heading,
    question,
    with_picture,
    worth,
)
from gradekit.parts.drawings import DrawingTask, Field
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.practice.tutor.attempts import Attempts
from gradekit.practice.tutor.terms import Terms
from gradekit.typeset import html
from gradekit.typeset.svg import svg

_WORDS = {
    "check": _("Check"),
    "save": _("Save"),
    "earlier": _("Earlier steps"),
    "on_paper": _("Do this on paper, and then compare."),
    "by_hand": _("Your instructor marks this part. Type what you can here, and hand in any drawing."),
    "solve": _("Show the solution"),
    "solution": _("Worked solution"),
    "another": _("Another beam"),
    "other_numbers": _("Other numbers"),
    "back": _("Previous"),
    "all_right": _("All of this problem is right."),
}


@cache
def templates() -> Environment:
    """`text` turns our text into HTML, and `blocks` our blocks. All else is escaped."""
    loader = PackageLoader(__package__, "static")
    environment = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters["text"] = lambda text: Markup(
        svg(text) if isinstance(text, Drawing) else html.text(text)
    )
    environment.filters["blocks"] = lambda blocks: Markup(html.blocks(blocks))
    environment.filters["plain"] = plain_text
    return environment


def problem_html(problem: Problem, rulebook: Rulebook, terms: Terms) -> str:
    beam, letters, attempts = problem.beam, problem.letters, Attempts(problem, rulebook, terms)
    figure = with_picture(problem, beam_figure(beam, letters, SCREEN_WIDTH) if beam.exists else None)
    return (
        templates()
        .get_template("problem.html")
        .render(
            heading=problem_heading(problem).text,
            number=problem.number,
            intro=[Paragraph(text) for text in introduction(problem)],
            given=[
                *([figure] if figure else []),
                *map(Paragraph, filter(None, [given_values(beam, letters)])),
            ],
            parts=[_part(problem, part, attempts) for part in problem.parts],
            has_beam=beam.exists,
            is_homework=terms.is_homework,
            words=_WORDS,
        )
    )


def _part(problem: Problem, part: Part, attempts: Attempts) -> dict[str, Any]:
    beam, letters, rules = problem.beam, problem.letters, attempts.rulebook[part.id]
    offered, name, is_homework = part.offered(beam, letters), part.name(letters), attempts.terms.is_homework
    is_partly_drawn = attempts.parts[part.id] != part
    guidance: list[Text] = [
        part.positive if rules.sign == "required" else "",
        part.prompt() if part.marker == "gradekit" or (part.picks() and not offered) else "",
        _("Type a formula, as in 2*P*L^2/(3*EI).") if part.is_formula else "",
        _("write the unit") if rules.units == "required" and part.answer_unit else "",
    ]
    return {
        "id": part.id,
        "letter": part.letter,
        "question": question(part, letters),
        "points": worth(part.points) if is_homework else "",
        "exhibit": [] if offered else part.exhibit(beam, letters),
        "options": offered,
        "drawings": [(task.title, task.note, _places(task)) for task in attempts.drawings[part.id]],
        "is_by_hand": attempts.is_by_hand(part),
        "name": (name, " =") if isinstance(name, Formula) else name,
        "unit": answer_unit(part),
        "is_wide": part.box == "line" or part.is_formula,
        "guidance": _("Do the rest on paper.") if is_partly_drawn else joined(guidance, " · "),
    }


def _places(task: DrawingTask) -> dict[Text, list[Field]]:
    places: dict[Text, list[Field]] = {}
    for field in task.fields:
        places.setdefault(field.place, []).append(field)
    return places
