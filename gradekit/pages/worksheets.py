"""A practice sheet, with its answers on the last page."""

from collections.abc import Sequence

from gradekit.documents.blocks import Block, Document, Heading, PageBreak, Paragraph, Table
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, bold
from gradekit.documents.wording.givens import equal
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _, joined
from gradekit.pages.solutions import worked_problems
from gradekit.pages.statements import (
    model_answers,
    problem_heading,
    short_answer,
    signs_for,
    statement,
)


def worksheet(problems: Sequence[Problem], title: str, seed: str, solutions: bool = False) -> Document:
    blocks: list[Block] = [Heading(title, 1), Paragraph(signs_for(problems), small=True)]
    for problem in problems:
        blocks += [problem_heading(problem), *statement(problem)]
    if solutions:
        blocks += [PageBreak(), Heading(_("Worked solutions"), 1), *worked_problems(problems)]
    rows = [[bold(str(problem.number)), _answers(problem)] for problem in problems]
    blocks += [PageBreak(), Heading(_("Answers"), 1), Table((), rows, "rl", (1, 18))]
    blocks += (block for problem in problems for block in model_answers(problem, problem.parts))
    return Document(blocks, "", _("{title} (seed {seed})", title=title, seed=seed))


def _answers(problem: Problem) -> Text:
    letters = problem.letters
    answers = [(f"({p.letter})\u00a0", _named(p.name(letters), short_answer(p))) for p in problem.parts]
    return joined(answers, ";  ")


def _named(name: Text, answer: Text) -> Text:
    return equal(name, answer) if isinstance(name, Formula) and isinstance(answer, Formula) else answer
