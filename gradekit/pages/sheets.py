"""A student's sheet. Its layout is given nothing from which an answer could be had."""

from itertools import chain
from math import ceil
from typing import Any

from gradekit.documents.authored import authored, paragraphs
from gradekit.documents.blocks import TEXT_WIDTH, Paragraph
from gradekit.documents.drawing import Drawing, enlarged, label_width
from gradekit.documents.figures.answer_cells import NUMBER_CELLS, choice_cells, example_cells, number_cells
from gradekit.documents.figures.beams import beam_figure
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import Text, as_notation, plain_text
from gradekit.documents.wording.description import given_values
from gradekit.exams.key.model import USUAL_FONT_SIZE, Masthead, Problem, Sheet, Student
from gradekit.grading.results import total_points
from gradekit.language.catalogues import current_language
from gradekit.language.local_forms import local_date, local_digits
from gradekit.language.messages import _
from gradekit.pages.formula_sheet import formula_sections, topics_of
from gradekit.pages.statements import (
    answer_unit,
    introduction,
    question,
    rules_line,
    signs_for,
    version_name,
    with_picture,
    worth,
)
from gradekit.parts.model import Letters, Part
from gradekit.parts.rules import Rulebook, Rules
from gradekit.typeset.sources import Body, Booklet, Verbatim

_FIGURE_WIDTH = 380.0
_UNIT_WIDTH, _HINT_SIZE = 48, 7
_LARGEST_CELLS = 1.4
# In characters. A longer one does not fit beside the cells.
_SHORT_QUESTION = 75


def sheet_booklet(heading: Masthead, rulebook: Rulebook, sheet: Sheet) -> Booklet:
    student, scale = sheet.student or Student(""), heading.font_size / USUAL_FONT_SIZE
    layouts = (content for name, content in heading.files.items() if name.startswith("sheet."))
    has_place = all(b"exhibit" in layout for layout in layouts)
    fields = {
        "title": authored(heading.title),
        "course": heading.course,
        "date": local_date(heading.date),
        "instructions": paragraphs(heading.instructions),
        "logo": Verbatim(heading.logo),
        "student": {"id": student.id, "name": student.name, "section": student.section},
        "code": sheet.code,
        "version": sheet.version and version_name(sheet.version),
        "signs": signs_for(sheet.problems),
        "rules": rules_line(sheet.parts, rulebook),
        "points": worth(total_points(part.points for part in sheet.parts)),
        "problems": [
            _problem(problem, rulebook, has_place, scale, heading.scan) for problem in sheet.problems
        ],
        "compact": heading.compact,
        "cover": heading.cover,
        "formulas": formula_sections(topics_of(sheet.problems), scale, (current_language(), heading.signs))
        if heading.formulas
        else [],
        "font_size": heading.font_size,
        "scan": heading.scan,
    }
    pages = (1 if heading.compact else len(sheet.problems)) + heading.cover + heading.formulas
    return Booklet("sheet", fields, pages, fills=not heading.compact)


def _problem(
    problem: Problem, rulebook: Rulebook, has_place: bool, scale: float, scan: bool
) -> dict[str, Any]:
    """In a layout with no place for what follows a question, that comes after the given values."""
    beam, letters = problem.beam, problem.letters
    exhibits = {
        part.letter: [
            enlarged(block, scale, TEXT_WIDTH) if isinstance(block, Drawing) else block
            for block in (*part.exhibit(beam, letters), *part.answer_space(beam, letters))
        ]
        for part in problem.parts
    }
    hints = {part.id: part.positive if rulebook[part.id].sign == "required" else "" for part in problem.parts}
    given: Text | Body = given_values(beam, letters)
    if not has_place and any(exhibits.values()):
        labelled = (
            [Paragraph(f"({letter})", leads=True), *blocks] for letter, blocks in exhibits.items() if blocks
        )
        given, exhibits = Body([Paragraph(given_values(beam, letters)), *chain.from_iterable(labelled)]), {}
    parts = [
        {
            "id": part.id,
            "letter": part.letter,
            "question": question(part, letters),
            "points": worth(part.points),
            "name": part.name(letters),
            "unit": answer_unit(part),
            "positive": hints[part.id],
            "is_equal": isinstance(part.name(letters), Formula),
            "has_box": part.box == "short",
            "has_line": part.box == "line",
            "exhibit": Body(exhibits.get(part.letter, ())),
            **(_for_scanning(part, problem, letters, rulebook, scale) if scan else {"cells": "", "mark": ""}),
        }
        for part in problem.parts
    ]
    figure = beam_figure(beam, letters, _FIGURE_WIDTH, described=False, scale=scale) if beam.exists else None
    return {
        "number": problem.number,
        "title": authored(problem.title),
        "points": worth(problem.points),
        "intro": introduction(problem),
        "figure": with_picture(problem, figure, scale) or "",
        "unit_width": max(
            _UNIT_WIDTH, *(ceil(label_width(as_notation(hint), _HINT_SIZE)) for hint in hints.values())
        ),
        "given": given,
        "parts": parts,
    }


def _for_scanning(
    part: Part, problem: Problem, letters: Letters, rulebook: Rulebook, scale: float
) -> dict[str, Any]:
    """`mark` names the answer's place: its part, what is there, and any count of cells or their letters."""
    rules = rulebook[part.id]
    kind, options = part.cells(rules)
    if kind == "writing":
        has_room = part.box != "none" or part.answer_space(problem.beam, letters)
        return {"cells": "", "mark": Verbatim(f"{part.id} {'writing' if has_room else 'page'}")}
    numbers = (each for each in problem.parts if each.cells(rulebook[each.id])[0] == "number")
    cells = choice_cells(options) if options else number_cells()
    return {
        "cells": enlarged(cells, min(scale, _LARGEST_CELLS) if scale > 1.2 else 1, TEXT_WIDTH),
        "mark": Verbatim(f"{part.id} {kind} {options or NUMBER_CELLS}"),
        "is_number": not options,
        "example": _example(rules, scale) if part is next(numbers, None) else "",
        "is_wordy": len(plain_text(question(part, letters))) > _SHORT_QUESTION,
    } | ({"name": _("Tick one")} if options else {})


def _example(rules: Rules, scale: float) -> Drawing:
    number = "−12.5".replace(".", rules.decimal_mark) if rules.decimal_mark else local_digits("−12.5")
    return enlarged(example_cells(number), scale, TEXT_WIDTH)
