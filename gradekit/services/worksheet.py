"""Drawing and printing a practice sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit.documents.questions import METHODS
from gradekit.exams.attachments import read_language
from gradekit.exams.key.model import PAPERS, Masthead, Problem
from gradekit.exams.practice import draw_practice
from gradekit.exams.templates.library import UNIT_CHOICES, find_template, is_file_name
from gradekit.exams.templates.other_units import in_units
from gradekit.files.output import writing_to
from gradekit.language.catalogues import ENGLISH
from gradekit.language.messages import _
from gradekit.pages.worksheets import worksheet
from gradekit.parallel import Workers
from gradekit.services.written import Written, authors_texts, missing_glyphs, unset_maths
from gradekit.typeset.engines import choose_engine
from gradekit.typeset.pdf import PrintJob, print_job
from gradekit.values import settings


@dataclass(frozen=True)
class WorksheetRequest:
    names: Sequence[str]
    count: int
    seed: str
    folder: Path
    engine: str = "auto"
    solutions: bool = False
    method: str = ""
    title: str = ""
    paper: str = "a4"
    language: str = ENGLISH
    units: str = ""


def make_worksheet(request: WorksheetRequest) -> Written:
    """Draw and print a practice sheet. An instructor's catalogue is looked for in the current folder."""
    paper = settings.keyword(request.paper, PAPERS, "paper")
    method = request.method and settings.keyword(request.method, METHODS, "method")
    units = request.units and settings.keyword(request.units, UNIT_CHOICES, "units")
    language, catalogue, warnings = read_language(request.language, Path())
    with Masthead("", files=catalogue, language=language).in_use():
        drawn = draw_practice(request.names, request.count, request.seed, units)
        for name in filter(is_file_name, dict.fromkeys(problem.template for problem in drawn)):
            warnings += in_units(find_template(name), units)[1]
        problems = [replace(problem, method=method or problem.method) for problem in drawn]
        title = request.title or str(_("Beam deflection: practice problems"))
        printed = print_worksheet(
            problems,
            title,
            request.seed,
            request.folder,
            request.engine,
            solutions=request.solutions,
            paper=paper,
        )
    return printed._replace(warnings=[*warnings, *printed.warnings])


def print_worksheet(
    problems: Sequence[Problem],
    title: str,
    seed: str | int,
    folder: Path,
    engine: str,
    name: str = "worksheet",
    solutions: bool = False,
    paper: str = "a4",
) -> Written:
    texts = [title, *authors_texts(problems)]
    pdf_engine = choose_engine(engine, paper, texts=texts)
    run = PrintJob("Worksheet", [problems], lambda chosen: worksheet(chosen, title, str(seed), solutions))
    with writing_to(folder) as output, Workers() as workers:
        pdf = None if pdf_engine.name == "none" else output.path(f"{name}.pdf")
        (printed,) = print_job(run, pdf_engine, workers, tex=output.path(f"{name}.tex"), pdf=pdf)
        output.retire(f"{name}.pdf")
    return Written(
        output.files,
        pdf_engine,
        [*unset_maths(texts), *missing_glyphs(name, printed.missing, pdf_engine.name)],
    )
