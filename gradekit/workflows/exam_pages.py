"""An exam's pages, from its key alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from gradekit.files.output import Output, safe_name
from gradekit.pages.answer_key import answer_key
from gradekit.pages.sheets import sheet_booklet
from gradekit.pages.solutions import sheet_solutions
from gradekit.pages.statements import owner
from gradekit.parallel import Workers, batches
from gradekit.problems.key import Heading, Key, Sheet, Student
from gradekit.progress import Progress
from gradekit.typeset.engines import Press, choose_press
from gradekit.typeset.pdf import Run, print_run
from gradekit.workflows.printed import authors_texts, missing_glyphs, unset_maths

PAGE_FILES = (
    "sheets.tex",
    "sheets.pdf",
    "answer_key.pdf",
    "solutions.tex",
    "solutions.pdf",
    "sheets",
    "solutions",
)
_KEY_ROWS = 150


@dataclass(frozen=True)
class PageChoices:
    engine: str = "auto"
    solutions: bool = False
    split: bool = False


def press_for(heading: Heading, students: Sequence[Student], engine: str) -> Press:
    texts = [heading.title, heading.course, heading.date, heading.instructions, *(s.name for s in students)]
    return choose_press(engine, heading.paper, heading.files, texts)


def write_pages(
    key: Key, output: Output, press: Press, choices: PageChoices, workers: Workers, progress: Progress
) -> list[str]:
    """Gives the warnings."""
    heading, rulebook = key.heading, key.rulebook
    runs = {"sheets": Run("Sheets", key.sheets, partial(sheet_booklet, heading, rulebook), 25)}
    if choices.solutions:
        runs["solutions"] = Run("Solutions", key.sheets, partial(sheet_solutions, heading.title), 4)
    warnings = unset_maths([heading.title, heading.instructions, *authors_texts(key.sheets[0].problems)])
    for name, content in heading.files.items():
        # The .tex files need the pictures beside them.
        if name.lower().endswith((".png", ".jpg", ".jpeg")):
            output.write(name, content)
    with_pdf = press.engine != "none"
    for name, run in runs.items():
        each = [output.path(name) / _file_name(s) for s in key.sheets] if choices.split and with_pdf else []
        pdf = output.path(f"{name}.pdf") if with_pdf else None
        missing = print_run(run, press, workers, progress, tex=output.path(f"{name}.tex"), pdf=pdf, each=each)
        if name == "sheets":
            warnings += _glyph_warnings(key.sheets, missing, press.engine)
    if with_pdf:
        tables = Run(
            "Answer key", batches(key.sheets, _KEY_ROWS), partial(answer_key, heading.title, rulebook), 1
        )
        print_run(tables, press, workers, progress, pdf=output.path("answer_key.pdf"))
    elif choices.split:
        warnings.append("--split makes PDFs, so it does nothing with --engine none.")
    return warnings


def _file_name(sheet: Sheet) -> str:
    """The code keeps apart names that are alike once they are made safe."""
    student = sheet.student
    words = [safe_name(word, 40) for word in (student.id, student.name) if word] if student else []
    return "_".join([*words, sheet.code]) + ".pdf"


def _glyph_warnings(sheets: Sequence[Sheet], missing: list[frozenset[str]], engine: str) -> Iterator[str]:
    shared: set[str] = set()
    for sheet, characters in zip(sheets, missing, strict=True):
        own = {c for c in characters if sheet.student and c in sheet.student.name + sheet.student.id}
        shared |= characters - own
        yield from missing_glyphs(owner(sheet), own, engine)
    yield from missing_glyphs("the exam's text", shared, engine)
