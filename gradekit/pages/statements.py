"""A problem as it is put, for every page that repeats it."""

import re

from gradekit.documents.authored import authored
from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.questions import (
    METHOD_NAMES,
    given_values,
    problem_figure,
    problem_letters,
    question,
)
from gradekit.documents.text import Text, joined
from gradekit.problems.key import Part, Problem, Sheet


def paragraphs(source: str) -> list[Text]:
    """An author's text, cut at its empty lines."""
    return [authored(" ".join(part.split())) for part in re.split(r"\n\s*\n", source) if part.strip()]


def introduction(problem: Problem) -> list[Text]:
    """The author's introduction, and the method to use."""
    return [*paragraphs(problem.intro), *([f"Use {METHOD_NAMES[problem.method]}."] if problem.method else [])]


def part_letter(part: Part) -> str:
    return part.id.lstrip("0123456789")


def problem_heading(problem: Problem) -> Heading:
    return Heading((f"Problem {problem.number}", ". " if problem.title else "", authored(problem.title)), 2)


def statement(problem: Problem, figure: bool = True) -> list[Block]:
    """Without the `figure` it is for the head of a worked solution, which draws the beam itself."""
    letters = problem_letters(problem)
    parts = [(f"({part_letter(part)})\u00a0", question(part, letters)) for part in problem.parts]
    given = given_values(problem.beam, letters)
    if not figure:
        return [Paragraph(joined([*paragraphs(problem.intro), given, *parts], " ", " "), leads=True)]
    texts = [*introduction(problem), given, *parts]
    return [*(Paragraph(text, leads=True) for text in texts), problem_figure(problem)]


def owner(sheet: Sheet) -> str:
    """Whose sheet it is, for a running head or a warning."""
    student = sheet.student
    named = f"{student.name} ({student.id})" if student and student.name else student.id if student else ""
    return f"{named}, sheet {sheet.code}" if named else f"Sheet {sheet.code}"
