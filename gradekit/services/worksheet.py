"""Drawing and printing a practice sheet."""

from collections.abc import Sequence
from pathlib import Path

from gradekit.exams.key.model import PAPERS, Problem
from gradekit.files.output import writing_to
from gradekit.pages.worksheets import worksheet
from gradekit.parallel import Workers
from gradekit.services.practice_draws import PracticeRequest, drawn_practice, note_practised
from gradekit.services.written import Written, authors_texts, missing_glyphs, picture_folder, unset_maths
from gradekit.typeset.engines import choose_engine
from gradekit.typeset.pdf import PrintJob, print_job
from gradekit.values import settings


def make_worksheet(
    request: PracticeRequest,
    folder: Path,
    engine: str = "auto",
    solutions: bool = False,
    paper: str = "",
    file_name: str = "worksheet",
) -> Written:
    paper = paper and settings.keyword(paper, PAPERS, "paper")
    drawn = drawn_practice(request)
    heading, problems = drawn.heading, [beams[0] for beams in drawn.beams]
    with heading.in_use():
        printed = print_worksheet(
            problems,
            heading.title,
            request.seed,
            folder,
            engine,
            file_name,
            solutions,
            paper or heading.paper,
        )
    return printed._replace(warnings=[*drawn.warnings, *note_practised(drawn), *printed.warnings])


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
        tex, pictures = output.path(f"{name}.tex"), picture_folder(output, name, problems)
        (printed,) = print_job(run, pdf_engine, workers, tex=tex, pdf=pdf, pictures=pictures)
        output.retire(f"{name}.pdf")
        output.retire(f"{name}_pictures")
    return Written(
        output.files,
        pdf_engine,
        [*unset_maths(texts), *missing_glyphs(name, printed.missing, pdf_engine.name)],
    )
