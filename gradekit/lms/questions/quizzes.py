"""From a key to a quiz."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from gradekit.documents.authored import authored
from gradekit.documents.description import given_values
from gradekit.documents.drawing import Drawing
from gradekit.documents.questions import SIGNS
from gradekit.documents.text import plain_text
from gradekit.exams.key.model import Key, Problem
from gradekit.language.messages import _, joined
from gradekit.lms.questions.model import FreeText, Quiz, QuizPart, Variant, part_name
from gradekit.lms.questions.wording import image
from gradekit.methods.solutions import solution_of
from gradekit.pages.statements import (
    answer_unit,
    introduction,
    paragraphs,
    problem_figure,
    question,
    rules_line,
)
from gradekit.parallel import Workers, batches
from gradekit.parts.rules import Rulebook
from gradekit.parts.samples import Marking
from gradekit.progress import Progress
from gradekit.typeset import html
from gradekit.typeset.png import PIXELS_PER_POINT, pngs
from gradekit.typeset.svg import screen_width, svg
from gradekit.values.rational import ZERO

_BATCH = 40
# A sheet's code, and one of its problems.
_Drawn = tuple[str, Problem]


@dataclass(frozen=True)
class Needs:
    """What a format has a place for."""

    figures: bool = True
    mistakes: bool = False
    solutions: bool = False


def variants_quiz(key: Key, most: int | None, needs: Needs, workers: Workers, progress: Progress) -> Quiz:
    """At most so many variants of each problem, no two alike."""
    drawn = [
        entry for index in range(len(key.sheets[0].problems)) for entry in list(_unlike(key, index))[:most]
    ]
    work = partial(_variants, key.heading.instructions, key.rulebook, needs)
    problems: dict[int, list[Variant]] = {}
    for batch in workers.map(work, batches(drawn, _BATCH)):
        for variant in batch:
            problems.setdefault(variant.number, []).append(variant)
        progress("Questions", sum(map(len, problems.values())), len(drawn))
    return Quiz(_title(key), _digest(key, [code for code, __ in drawn]), list(problems.values()))


def free_text_quiz(key: Key) -> Quiz:
    """The wording fits every sheet, since the letters of points differ between them."""
    boxes = [
        FreeText(part_name(part.id), html.text((part_name(part.id), ". ", part.prompt())), part.points)
        for part in key.sheets[0].parts
    ]
    if any(sheet.student is None for sheet in key.sheets):
        words = _("Sheet code: type the six characters at the top of your sheet.")
        boxes.insert(0, FreeText(str(_("Sheet code")), html.text(words), ZERO))
    return Quiz(_title(key), _digest(key, []), free_texts=boxes)


def _title(key: Key) -> str:
    return plain_text(authored(key.heading.title))


def _digest(key: Key, codes: list[str]) -> str:
    return hashlib.sha256(ascii([key.fingerprint, key.sheets[0].code, codes]).encode()).hexdigest()


def _unlike(key: Key, index: int) -> Iterator[_Drawn]:
    seen = set()
    for sheet in key.sheets:
        if (problem := sheet.problems[index]) not in seen:
            seen.add(problem)
            yield sheet.code, problem


def _variants(instructions: str, rulebook: Rulebook, needs: Needs, drawn: Sequence[_Drawn]) -> list[Variant]:
    figures = [problem_figure(problem) for __, problem in drawn]
    pictures = pngs(figures) if needs.figures else [b""] * len(drawn)
    variants = []
    for (code, problem), figure, picture in zip(drawn, figures, pictures, strict=True):
        texts = [
            *paragraphs(instructions),
            *introduction(problem),
            *([given_values(problem.beam, problem.letters)] if needs.figures else [figure.description]),
            joined([SIGNS, rules_line(problem.parts, rulebook)]),
        ]
        variant = Variant(
            code,
            problem.number,
            plain_text(authored(problem.title)),
            [html.simple_text(text) for text in texts],
            figure.description,
            list(_boxes(problem, rulebook, needs)),
            picture,
            round(figure.width * PIXELS_PER_POINT / 2),
        )
        variants.append(_with_solution(variant, problem) if needs.solutions else variant)
    return variants


def _with_solution(variant: Variant, problem: Problem) -> Variant:
    """Moodle's editor and its cleaning spoil inline SVG and MathML, but leave files and TeX alone."""
    figures: dict[str, bytes] = {}

    def figure(drawing: Drawing) -> str:
        name = f"solution-{len(figures) + 1}.svg"
        figures[name] = svg(drawing).encode()
        return image(f"@@PLUGINFILE@@/{name}", drawing.description, screen_width(drawing))

    solution = html.blocks(solution_of(problem), html.Forms(html.as_mathjax, figure))
    return replace(variant, solution=solution, solution_figures=figures)


def _boxes(problem: Problem, rulebook: Rulebook, needs: Needs) -> Iterator[QuizPart]:
    letters, marking = problem.letters, Marking(problem.beam, problem.parts)
    for part in problem.parts:
        ranges = part.answer_ranges(rulebook[part.id], marking, needs.mistakes)
        formulas = () if ranges else part.spellings()
        wording = html.simple_text(question(part, letters))
        yield QuizPart(part.id, wording, plain_text(answer_unit(part)), part.points, ranges, formulas)
