"""A student's sheet. Its layout is given nothing from which an answer could be had."""

from typing import Any

from gradekit.documents.authored import authored
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.questions import (
    SIGNS,
    answer_unit,
    given_values,
    name_of,
    points_text,
    problem_letters,
    question,
    rules_line,
)
from gradekit.pages.statements import introduction, paragraphs, part_letter
from gradekit.problems.key import Heading, Problem, Sheet, Student
from gradekit.problems.rules import Rulebook
from gradekit.typeset.sources import Booklet, Verbatim

_FIGURE_WIDTH = 380.0


def sheet_booklet(heading: Heading, rulebook: Rulebook, sheet: Sheet) -> Booklet:
    student = sheet.student or Student("")
    fields = {
        "title": authored(heading.title),
        "course": heading.course,
        "date": heading.date,
        "instructions": paragraphs(heading.instructions),
        "logo": Verbatim(heading.logo),
        "student": {"id": student.id, "name": student.name, "section": student.section},
        "code": sheet.code,
        "signs": SIGNS,
        "rules": rules_line(sheet.parts, rulebook),
        "points": points_text(sum(part.points for part in sheet.parts)),
        "problems": [_problem(problem) for problem in sheet.problems],
    }
    return Booklet("sheet", fields, pages=len(sheet.problems))


def _problem(problem: Problem) -> dict[str, Any]:
    letters = problem_letters(problem)
    parts = [
        {
            "id": part.id,
            "letter": part_letter(part),
            "question": question(part, letters),
            "points": points_text(part.points),
            "name": name_of(part.ask, letters),
            "unit": answer_unit(part),
        }
        for part in problem.parts
    ]
    return {
        "number": problem.number,
        "title": authored(problem.title),
        "points": points_text(problem.points),
        "intro": introduction(problem),
        "figure": beam_canvas(Axis(problem.beam, letters, _FIGURE_WIDTH)).drawing(),
        "given": given_values(problem.beam, letters),
        "parts": parts,
    }
