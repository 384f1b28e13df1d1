"""From a key to a quiz."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from gradekit.documents.authored import authored, paragraphs
from gradekit.documents.blocks import Block, Paragraph, Table
from gradekit.documents.drawing import Drawing
from gradekit.documents.text import Text, plain_text
from gradekit.documents.wording.description import given_values
from gradekit.exams.key.model import Key, Problem
from gradekit.language.local_forms import local_digits
from gradekit.language.messages import _, joined
from gradekit.lms.questions.model import FreeText, Picture, Quiz, QuizPart, Variant, part_name
from gradekit.lms.questions.wording import image
from gradekit.methods.solutions import solution_of
from gradekit.pages.statements import (
    answer_unit,
    introduction,
    problem_figure,
    rules_line,
    signed_question,
    signs_for,
)
from gradekit.parallel import Workers, batches
from gradekit.parts.model import AnswerRange, Part, marking_of
from gradekit.parts.rules import Rulebook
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
    """Make a quiz with at most `most` variants of each problem, no two alike."""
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
    boxes = []
    for parts in zip(*(sheet.parts for sheet in key.sheets), strict=True):
        name, part = part_name(parts[0].id), parts[0]
        # One sheet's equation may need a hint about brackets where another's does not.
        prompts = dict.fromkeys(each.prompt() for each in parts) if part.equations else [part.prompt()]
        prompt = max(prompts, key=lambda words: len(words.code))
        boxes.append(FreeText(name, html.text((name, ". ", prompt)), part.points))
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
    figures: dict[str, Drawing] = {}
    exhibits: dict[str, list[Block]] = {}
    for code, problem in drawn:
        if drawing := problem_figure(problem):
            figures[f"beam-{code}-{problem.number}"] = drawing
        for part in problem.parts:
            exhibits[name := f"options-{code}-{part.id}"] = part.exhibit(problem.beam, problem.letters)
            figures.update((name, block) for block in exhibits[name] if isinstance(block, Drawing))
    pictures = _pictures(figures) if needs.figures else {}
    variants = []
    for code, problem in drawn:
        figure = f"beam-{code}-{problem.number}"
        texts = [
            *paragraphs(instructions),
            *introduction(problem),
            figures[figure].description
            if figure in figures and not needs.figures
            else given_values(problem.beam, problem.letters),
            joined([signs_for([problem]), rules_line(problem.parts, rulebook)]),
        ]
        marking, boxes = marking_of(problem.beam, problem.parts), []
        for part in problem.parts:
            picture = pictures.get(name := f"options-{code}-{part.id}")
            lines = [signed_question(part, problem.letters), *(() if picture else _in_lines(exhibits[name]))]
            ranges = part.answer_ranges(rulebook[part.id], marking, needs.mistakes)
            box = _box(part, " <br/>".join(map(html.simple_text, lines)), ranges, picture)
            boxes.append(
                replace(box, takes_commas="," in (rulebook[part.id].decimal_mark or local_digits(".")))
            )
        title, statement = (
            plain_text(authored(problem.title)),
            [html.simple_text(text) for text in texts if text],
        )
        variant = Variant(code, problem.number, title, statement, boxes, pictures.get(figure))
        variants.append(_with_solution(variant, problem) if needs.solutions else variant)
    return variants


def _pictures(figures: Mapping[str, Drawing]) -> dict[str, Picture]:
    return {
        name: Picture(f"{name}.png", content, round(figure.width * PIXELS_PER_POINT / 2), figure.description)
        for (name, figure), content in zip(figures.items(), pngs(list(figures.values())), strict=True)
    }


def _in_lines(blocks: Sequence[Block]) -> Iterator[Text]:
    """Turn blocks into lines of text, since not every LMS keeps a table or shows a figure."""
    for block in blocks:
        if isinstance(block, Table):
            for first, *cells in block.rows:
                named = ((head, " ", cell) for head, cell in zip(block.header[1:], cells, strict=True))
                yield first, ": ", joined(named, ", "), "."
        elif isinstance(block, Drawing | Paragraph):
            yield block.description if isinstance(block, Drawing) else block.text


def _with_solution(variant: Variant, problem: Problem) -> Variant:
    """Moodle's editor and its cleaning spoil inline SVG and MathML, but leave files and TeX alone."""
    figures: dict[str, bytes] = {}

    def figure(drawing: Drawing) -> str:
        name = f"solution-{len(figures) + 1}.svg"
        figures[name] = svg(drawing).encode()
        return image(f"@@PLUGINFILE@@/{name}", drawing.description, screen_width(drawing))

    solution = html.blocks(solution_of(problem), html.Forms(html.as_mathjax, figure))
    return replace(variant, solution=solution, solution_figures=figures)


def _box(part: Part, wording: str, ranges: Sequence[AnswerRange], picture: Picture | None) -> QuizPart:
    # A blank must have some right answer, even where a person marks it.
    spellings = () if ranges else part.spellings() or [str(_("marked by your instructor"))]
    unit, hint = plain_text(answer_unit(part)), html.text(part.prompt())
    is_text = part.marker != "lms"
    return QuizPart(
        part.id, wording, unit, part.points, ranges, spellings, part.picks(), hint, is_text, picture
    )
