"""A practice sheet, with its answers on the last page."""

from collections.abc import Sequence

from gradekit.documents.blocks import Block, Document, Heading, PageBreak, Paragraph, Table
from gradekit.documents.givens import equal
from gradekit.documents.questions import SIGNS, key_value, name_of, problem_letters
from gradekit.documents.text import Text, bold, joined
from gradekit.pages.solutions import worked_problems
from gradekit.pages.statements import part_letter, problem_heading, statement
from gradekit.problems.key import Problem


def worksheet(problems: Sequence[Problem], title: str, seed: str, solutions: bool = False) -> Document:
    blocks: list[Block] = [Heading(title, 1), Paragraph(SIGNS, small=True)]
    for problem in problems:
        blocks += [problem_heading(problem), *statement(problem)]
    if solutions:
        blocks += [PageBreak(), Heading("Worked solutions", 1), *worked_problems(problems)]
    rows = [[bold(str(problem.number)), _answers(problem)] for problem in problems]
    blocks += [PageBreak(), Heading("Answers", 1), Table((), rows, "rl", (1, 18))]
    return Document(blocks, "", f"{title} (seed {seed})")


def _answers(problem: Problem) -> Text:
    letters = problem_letters(problem)
    answers = [
        (f"({part_letter(p)})\u00a0", equal(name_of(p.ask, letters), key_value(p))) for p in problem.parts
    ]
    return joined(answers, ";  ", ";  ")
