"""Printing a practice sheet."""

from collections.abc import Sequence
from pathlib import Path

from gradekit.exams.key.model import Problem
from gradekit.files.output import writing_to
from gradekit.pages.worksheets import worksheet
from gradekit.parallel import Workers
from gradekit.services.written import Written, authors_texts, missing_glyphs, unset_maths
from gradekit.typeset.engines import choose_engine
from gradekit.typeset.pdf import PrintJob, print_job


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
        (missing,) = print_job(run, pdf_engine, workers, tex=output.path(f"{name}.tex"), pdf=pdf)
        output.retire(f"{name}.pdf")
    return Written(
        output.files,
        pdf_engine,
        [*unset_maths(texts), *missing_glyphs(name, missing, pdf_engine.name)],
    )
