"""One sheet of an exam, or one draw of a template, that is still being written. Nothing is stored."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.documents.blocks import Block
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.axis import Axis
from gradekit.documents.figures.beams import beam_figure
from gradekit.errors import GradekitError, Notice, within
from gradekit.exams.assignments import Assignment
from gradekit.exams.exam import exam_from_text
from gradekit.exams.issuing import draw_versions
from gradekit.exams.key.codes import new_code
from gradekit.exams.key.model import Key, Masthead, Problem, Sheet
from gradekit.exams.templates.model import Template, read_template
from gradekit.exams.templates.sources import source_in
from gradekit.exams.variants.fairness import unit_warnings
from gradekit.exams.variants.instances import throws_of, variable_values
from gradekit.exams.variants.pools import draw_layout, quick_draw
from gradekit.files.toml_editing import with_value
from gradekit.grading.key_checks import key_warnings
from gradekit.pages.handouts import answer_blocks
from gradekit.pages.sheets import sheet_booklet
from gradekit.pages.solutions import sheet_solutions
from gradekit.pages.statements import (
    model_answers,
    problem_figures,
    problem_heading,
    statement,
)
from gradekit.parts.kinds.design.drawn_sizes import at_the_answers
from gradekit.parts.model import Part
from gradekit.parts.subjects import SUBJECTS
from gradekit.services.exam_pages import engine_for, within_the_layout
from gradekit.services.written import authors_texts, unset_maths
from gradekit.typeset import html
from gradekit.typeset.pdf import PrintJob, one_pdf
from gradekit.values.dice import Dice

_DIAGRAMS = ("shear_diagram", "moment_diagram", "conjugate_beam", "elastic_curve")


class Preview(NamedTuple):
    """A sheet to look at before an exam is built, as a key with one unnamed sheet."""

    key: Key
    warnings: Sequence[Notice]

    def sheet_pdf(self) -> bytes:
        """Print the sheet as a student would get it. Typst is the quickest, but a layout may need TeX."""
        from gradekit.scanning.printings import stamps

        key = self.key
        needs_tex = "sheet.tex.j2" in key.heading.files and "sheet.typ.j2" not in key.heading.files
        engine = engine_for(key.heading, (), "auto" if needs_tex else "typst")
        heading = within_the_layout(key.heading, engine)[0]
        job = PrintJob("Preview", key.sheets, partial(sheet_booklet, heading, key.rulebook))
        with heading.in_use():
            return one_pdf(replace(job, stamp=partial(stamps, heading)) if heading.scan else job, engine)

    def answers_html(self) -> str:
        with self.key.heading.in_use():
            return answers_page(self.key.sheets[0].problems)

    def solutions_html(self) -> str:
        """Make a web page of its problems, answers and worked solutions."""
        heading = self.key.heading
        with heading.in_use():
            return html.page(heading.title, sheet_solutions(heading.title, self.key.sheets[0]).blocks)


class TemplatePreview(NamedTuple):
    """As much as can be shown of a template: its `figures` and, unless there is a `fault`, its `problem`."""

    figures: Sequence[Drawing]
    problem: Preview | None = None
    fault: Notice | None = None
    warnings: Sequence[Notice] = ()


def preview(
    exam_text: str,
    path: Path = Path("exam.toml"),
    draw: int = 0,
    issued: Key | None = None,
    practised: Set[str] = frozenset(),
) -> Preview:
    """Draw one sheet. Another `draw` gives other beams from the same templates, or else the next version.

    Versions are the very ones that a build would print, given the `issued` key and the `practised` beams.
    """
    exam, version = exam_from_text(exam_text, path), ""
    with within(path), exam.heading.in_use():
        if exam.heading.versions:
            version = ascii_uppercase[draw % exam.heading.versions]
            problems = draw_versions(exam, issued, practised)[0][version]
        else:
            problems = tuple(_drawn(assignment, exam.seed, draw) for assignment in exam.assignments)
        key = Key(
            exam.heading, (Sheet(new_code(Dice("preview"), ()), None, problems, 0, version),), exam.grading
        )
        texts = [exam.heading.title, exam.heading.instructions, *authors_texts(problems)]
        absurd = (
            warning.inside(f"problem {problem.number}")
            for problem, assignment in zip(problems, exam.assignments, strict=True)
            for warning in unit_warnings(problem.beam, assignment.template)
        )
        return Preview(key, [*exam.warnings, *absurd, *key_warnings(key, key.rulebook), *unset_maths(texts)])


def _drawn(assignment: Assignment, seed: str, draw: int) -> Problem:
    layout = draw_layout(assignment.template, Dice(seed, "layout", assignment.number))
    with within(f"problem {assignment.number}"):
        return quick_draw(assignment, layout, Dice("preview", assignment.template.name, draw))


def sample_of(template: Template, draw: int = 0) -> Problem:
    return quick_draw(
        Assignment(template), draw_layout(template, Dice("layout", draw)), Dice("preview", draw)
    )


def preview_template(text: str, draw: int = 0, folder: Path = Path()) -> TemplatePreview:
    """Show as much of a template as can be shown. Any picture is looked for in the folder.

    A beam is shown as soon as it can be drawn, and its diagrams as soon as it stands.
    """
    try:
        problem = sample_of(template := read_template(*source_in(folder, "", text)), draw)
    except GradekitError as error:
        beam = _without_asks(text, draw, folder)
        return beam._replace(fault=beam.fault or error.notice)
    key = Key(Masthead(problem.title or "Preview"), (Sheet(new_code(Dice("preview"), ()), None, (problem,)),))
    warnings = [*unit_warnings(problem.beam, template), *unset_maths(authors_texts([problem]))]
    return TemplatePreview(_figures(problem), Preview(key, ()), None, warnings)


def answers_page(problems: Sequence[Problem]) -> str:
    """A web page with each problem's figure, questions and answers."""
    blocks: list[Block] = []
    for problem in problems:
        blocks += [problem_heading(problem), *statement(problem), *answer_blocks(problem)]
    return html.page("Answers", blocks)


def model_answer_page(problem: Problem, part: Part) -> str:
    """A web page of one part's model answer, above its beam."""
    return html.page("Model answer", [*model_answers(problem, [part]), *problem_figures(problem)])


def _without_asks(text: str, draw: int, folder: Path) -> TemplatePreview:
    """The beam alone, whose fault comes before any of its questions'."""
    figures: list[Drawing] = []
    try:
        bare = with_value(with_value(text, ["ask"], None), ["ask"], [{"kind": "manual", "text": "None."}])
    except GradekitError:
        return TemplatePreview(figures)
    try:
        template = read_template(*source_in(folder, "", bare))
        with suppress(GradekitError):
            values = variable_values(template, next(throws_of(template, Dice("preview", draw))))
            table, *_ = template.worded(draw_layout(template, Dice("layout", draw)), values)
            figures = [beam_figure(read_beam(table, values, declared=True))]
        problem = sample_of(template, draw)
        return TemplatePreview(_figures(problem), warnings=unit_warnings(problem.beam, template))
    except GradekitError as error:
        return TemplatePreview(figures, fault=error.notice)


def _figures(problem: Problem) -> list[Drawing]:
    """The beam as a sheet has it, and its diagrams as a solution has them."""
    beam, letters = problem.beam, problem.letters
    pictures = [problem.picture.figure()] if problem.picture else []
    if not beam.exists:
        return pictures
    axis, analysis = Axis(at_the_answers(beam, problem.parts, letters), letters), analyse(beam)
    blocks = (block for name in _DIAGRAMS for block in SUBJECTS[name].model(axis, analysis))
    return [*pictures, beam_figure(beam, letters), *(block for block in blocks if isinstance(block, Drawing))]
