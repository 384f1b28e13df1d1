"""Printing a practice sheet."""

from collections.abc import Sequence
from pathlib import Path

from gradekit.files.output import writing_to
from gradekit.pages.worksheets import worksheet
from gradekit.parallel import Workers
from gradekit.problems.key import Problem
from gradekit.typeset.engines import choose_press
from gradekit.typeset.pdf import Run, print_run
from gradekit.workflows.printed import Printed, authors_texts, missing_glyphs, unset_maths


def print_worksheet(
    problems: Sequence[Problem],
    title: str,
    seed: str | int,
    folder: Path,
    engine: str,
    name: str = "worksheet",
    solutions: bool = False,
    paper: str = "a4",
) -> Printed:
    texts = [title, *authors_texts(problems)]
    press = choose_press(engine, paper, texts=texts)
    run = Run("Worksheet", [problems], lambda chosen: worksheet(chosen, title, str(seed), solutions))
    with writing_to(folder) as output, Workers() as workers:
        pdf = None if press.engine == "none" else output.path(f"{name}.pdf")
        (missing,) = print_run(run, press, workers, tex=output.path(f"{name}.tex"), pdf=pdf)
        output.retire(f"{name}.pdf")
    return Printed(
        output.files, [press.note], [*unset_maths(texts), *missing_glyphs(name, missing, press.engine)]
    )
