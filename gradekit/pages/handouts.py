"""A problem and its answers, to go into the instructor's own document."""

from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.wording.description import given_values
from gradekit.exams.key.model import Problem, Sheet
from gradekit.language.messages import _, joined
from gradekit.pages.statements import (
    answer_unit,
    introduction,
    model_answers,
    problem_figures,
    rules_line,
    short_answer,
    signed_question,
    signs_for,
    version_name,
    worth,
)
from gradekit.parts.rules import Rulebook


def problem_blocks(sheet: Sheet, problem: Problem, rulebook: Rulebook) -> list[Block]:
    """All that a sheet says of a problem, but for the heading and the boxes. The document has its own."""
    beam, letters = problem.beam, problem.letters
    blocks: list[Block] = [Paragraph(text, leads=True) for text in introduction(problem)]
    blocks += [*problem_figures(problem), *([Paragraph(given_values(beam, letters))] if beam.exists else [])]
    for part in problem.parts:
        unit = part.answer_unit and _("Answer in {unit}.", unit=answer_unit(part))
        words = joined(
            [f"({part.letter})", signed_question(part, letters), unit, ("[", worth(part.points), "]")]
        )
        more = [*part.exhibit(beam, letters), *part.answer_space(beam, letters)]
        blocks += [Paragraph(words, leads=bool(more)), *more]
    whose = _("Sheet {code}", code=sheet.code) if sheet.code else version_name(sheet.version)
    return [
        *blocks,
        Paragraph(
            joined([signs_for([problem]), rules_line(problem.parts, rulebook), (whose, ".")]), small=True
        ),
    ]


def answer_blocks(problem: Problem) -> list[Block]:
    lines = (Paragraph((f"({part.letter}) ", short_answer(part))) for part in problem.parts)
    return [*lines, *model_answers(problem, problem.parts)]
