"""An exam's pages, from its key alone."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial

from gradekit.errors import Notice
from gradekit.exams.key.model import Key, Masthead, Sheet, Student
from gradekit.files.output import Output, safe_name
from gradekit.language.catalogues import in_language
from gradekit.pages.answer_key import answer_key
from gradekit.pages.sheets import sheet_booklet
from gradekit.pages.solutions import sheet_solutions
from gradekit.pages.statements import owner
from gradekit.parallel import Workers, batches
from gradekit.progress import Progress
from gradekit.services.written import authors_texts, missing_glyphs, unset_maths
from gradekit.typeset.engines import PdfEngine, choose_engine
from gradekit.typeset.pdf import PrintJob, print_job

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


def engine_for(heading: Masthead, students: Sequence[Student], engine: str) -> PdfEngine:
    texts = [heading.title, heading.course, heading.date, heading.instructions, *(s.name for s in students)]
    return choose_engine(engine, heading.paper, heading.files, texts)


def write_pages(
    key: Key,
    output: Output,
    pdf_engine: PdfEngine,
    choices: PageChoices,
    workers: Workers,
    progress: Progress,
) -> list[Notice]:
    """Print the exam's pages, and return any warnings."""
    heading, rulebook = key.heading, key.rulebook
    runs = {"sheets": PrintJob("Sheets", key.sheets, partial(sheet_booklet, heading, rulebook), 25)}
    if choices.solutions:
        runs["solutions"] = PrintJob("Solutions", key.sheets, partial(sheet_solutions, heading.title), 4)
    warnings = unset_maths([heading.title, heading.instructions, *authors_texts(key.sheets[0].problems)])
    for name, content in heading.files.items():
        # The .tex files need the pictures beside them.
        if name.lower().endswith((".png", ".jpg", ".jpeg")):
            output.write(name, content)
    with in_language(heading.language):
        with_pdf = pdf_engine.name != "none"
        for name, run in runs.items():
            each = (
                [output.path(name) / _file_name(s) for s in key.sheets] if choices.split and with_pdf else []
            )
            pdf = output.path(f"{name}.pdf") if with_pdf else None
            missing = print_job(
                run, pdf_engine, workers, progress, tex=output.path(f"{name}.tex"), pdf=pdf, each=each
            )
            if name == "sheets":
                warnings += _glyph_warnings(key.sheets, missing, pdf_engine.name)
        if with_pdf:
            tables = PrintJob(
                "Answer key", batches(key.sheets, _KEY_ROWS), partial(answer_key, heading.title, rulebook), 1
            )
            print_job(tables, pdf_engine, workers, progress, pdf=output.path("answer_key.pdf"))
    return warnings


def _file_name(sheet: Sheet) -> str:
    """The code keeps apart names that are alike once they are made safe."""
    student = sheet.student
    words = [safe_name(word, 40) for word in (student.id, student.name) if word] if student else []
    return "_".join([*words, sheet.code]) + ".pdf"


def _glyph_warnings(sheets: Sequence[Sheet], missing: list[frozenset[str]], engine: str) -> Iterator[Notice]:
    shared: set[str] = set()
    for sheet, characters in zip(sheets, missing, strict=True):
        own = {c for c in characters if sheet.student and c in sheet.student.name + sheet.student.id}
        shared |= characters - own
        yield from missing_glyphs(owner(sheet), own, engine)
    yield from missing_glyphs("the exam's text", shared, engine)
