"""A student's sheet. Its layout is given nothing from which an answer could be had."""

from typing import Any

from gradekit.documents.authored import authored
from gradekit.documents.description import given_values
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_canvas
from gradekit.documents.questions import SIGNS
from gradekit.exams.key.model import Masthead, Problem, Sheet, Student
from gradekit.grading.results import total_points
from gradekit.pages.statements import answer_unit, introduction, paragraphs, question, rules_line, worth
from gradekit.parts.rules import Rulebook
from gradekit.typeset.sources import Booklet, Verbatim

_FIGURE_WIDTH = 380.0


def sheet_booklet(heading: Masthead, rulebook: Rulebook, sheet: Sheet) -> Booklet:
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
        "points": worth(total_points(part.points for part in sheet.parts)),
        "problems": [_problem(problem) for problem in sheet.problems],
    }
    return Booklet("sheet", fields, pages=len(sheet.problems))


def _problem(problem: Problem) -> dict[str, Any]:
    letters = problem.letters
    parts = [
        {
            "id": part.id,
            "letter": part.letter,
            "question": question(part, letters),
            "points": worth(part.points),
            "name": part.name(letters),
            "unit": answer_unit(part),
        }
        for part in problem.parts
    ]
    return {
        "number": problem.number,
        "title": authored(problem.title),
        "points": worth(problem.points),
        "intro": introduction(problem),
        "figure": beam_canvas(Axis(problem.beam, letters, _FIGURE_WIDTH)).drawing(),
        "given": given_values(problem.beam, letters),
        "parts": parts,
    }
