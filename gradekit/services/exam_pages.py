"""An exam's pages, from its key alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from gradekit.errors import Notice, listed, quoted, some_of
from gradekit.exams.key.digests import content_digest
from gradekit.exams.key.model import Key, Masthead, Sheet, Student
from gradekit.exams.roster_changes import by_owner, owner_named
from gradekit.files.output import Output, cache_name, safe_name
from gradekit.pages.answer_key import answer_key
from gradekit.pages.sheets import sheet_booklet
from gradekit.pages.solutions import sheet_solutions
from gradekit.pages.statements import owner
from gradekit.parallel import Workers, even_batches
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress
from gradekit.services.written import authors_texts, missing_glyphs, picture_folder, unset_maths
from gradekit.typeset.batches import Printed
from gradekit.typeset.cache import PageCache
from gradekit.typeset.engines import PdfEngine, choose_engine
from gradekit.typeset.pdf import PrintJob, Reuse, print_job
from gradekit.typeset.sources import Syntax

PAGE_FILES = (
    "sheets.tex",
    "sheets.pdf",
    "answer_key.pdf",
    "solutions.tex",
    "solutions.pdf",
    "sheets",
    "solutions",
    "sheets_pictures",
    "solutions_pictures",
    "pages.json",
)
_RESIZED = re.compile(r"sheets_\d+pt(?:\.pdf|\.tex|_pictures)?")
_OF_ONE_SHEET = re.compile(r"(?:sheet|solutions)_(?:.*_)?([A-Z0-9]+)(?:_\d+pt)?(?:\.pdf|\.tex|_pictures)")
_KEY_ROWS = 150
# What a layout must use to honour each key of the exam.
_LAYOUT_VALUES = {"compact": "compact", "cover": "cover", "formulas": "formulas", "font_size": "font_size"}
_LAYOUT_VALUES |= {"versions": "version", "language": "_", "scan": "scan"}


@dataclass(frozen=True)
class PageChoices:
    """How to print an exam's pages.

    With `students` or a `font_size` the sheets are extra ones, and replace none of the exam's.
    """

    engine: str = "auto"
    solutions: bool = False
    split: bool = False
    students: Sequence[str] = ()
    font_size: int | None = None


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
    keeps_cache: bool = True,
) -> list[Notice]:
    """Print the exam's pages, and return any warnings. Only the exam's own folder should keep a cache."""
    heading, warnings = within_the_layout(key.heading, pdf_engine)
    warnings += unset_maths([heading.title, heading.instructions, *authors_texts(key.sheets[0].problems)])
    printer = _Printer(output, pdf_engine, workers, progress, keeps_cache)
    with heading.in_use():
        warnings += printer.sheets("sheets", heading, key.rulebook, key.sheets, choices.split)
        if choices.solutions:
            printer.solutions(
                "solutions", heading, key.sheets if choices.split else key.unlike_sheets, choices.split
            )
        if pdf_engine.name != "none":
            make = partial(answer_key, heading.title, key.rulebook)
            # It is cut for two cores on every machine, so that its pages are the same on all.
            rows = even_batches(key.unlike_sheets, _KEY_ROWS, 2, _KEY_ROWS)
            tables = PrintJob("Answer key", rows, make, 1)
            pdf, reuse = (
                output.path("answer_key.pdf"),
                printer.reuse("answer_key", heading.title, key.rulebook.tables),
            )
            print_job(tables, pdf_engine, workers, progress, pdf=pdf, reuse=reuse)
    return warnings


def write_extra_pages(
    key: Key,
    output: Output,
    pdf_engine: PdfEngine,
    choices: PageChoices,
    workers: Workers,
    progress: Progress,
) -> list[Notice]:
    """Print some students' sheets, or everyone's in another size, and return any warnings."""
    heading, warnings = replace(key.heading, font_size=choices.font_size or key.heading.font_size), []
    if choices.font_size and "font_size" in _beyond_the_layout(heading, pdf_engine):
        pdf_engine = replace(
            pdf_engine, files={n: c for n, c in heading.files.items() if not n.endswith(".j2")}
        )
        heading = replace(heading, files=pdf_engine.files)
        cause = "your layout has one size of type, so these sheets are in the built-in layout."
        warnings.append(Notice("layout_lacks", cause, mend="copy_layout"))
    heading, lacking = within_the_layout(heading, pdf_engine)
    issued, size = by_owner(key.sheets), f"_{choices.font_size}pt" if choices.font_size else ""
    chosen = [issued[owner_named(name, issued)] for name in choices.students]
    groups = {f"_{file_stem(sheet)}": [sheet] for sheet in chosen} or {"": list(key.sheets)}
    printer, split = _Printer(output, pdf_engine, workers, progress), choices.split and not chosen
    with heading.in_use():
        for whose, sheets in groups.items():
            warnings += printer.sheets(f"sheet{whose or 's'}{size}", heading, key.rulebook, sheets, split)
            if choices.solutions:
                printer.solutions(
                    f"solutions{whose}", heading, sheets if chosen or split else key.unlike_sheets, split
                )
    return [*lacking, *warnings]


def retire_pages(earlier: Key | None, key: Key, output: Output) -> list[Notice]:
    """Remove the pages that this run did not make again, since they would no longer match the key.

    One student's own pages stay while their sheet does not change, and also once it is withdrawn.
    """
    changed = _changed_codes(earlier, key) if earlier else set()
    extra = (
        name
        for name in sorted(path.name for path in output.folder.iterdir())
        if _RESIZED.fullmatch(name) or ((own := _OF_ONE_SHEET.fullmatch(name)) and own[1] in changed)
    )
    stale = [
        name
        for name in (*PAGE_FILES, *extra)
        if (path := output.folder / name).exists() and path not in output.files
    ]
    for name in (*stale, cache_name("solutions")):
        output.retire(name)
    if not stale:
        return []
    cause = f"{some_of(stale, 20)} no longer matched the key, and {'were' if stale[1:] else 'was'} removed."
    return [Notice("stale_pages_removed", cause, mend="print_again")]


def _changed_codes(earlier: Key, key: Key) -> set[str]:
    """Return the sheets that keep their codes, and yet would now be printed otherwise."""

    def printed(sheet: Sheet) -> object:
        return sheet.student and (sheet.student.id, sheet.student.name, sheet.student.section), sheet.problems

    before = {sheet.code: printed(sheet) for sheet in (*earlier.withdrawn, *earlier.sheets)}
    changed = {s.code for s in (*key.withdrawn, *key.sheets) if before.get(s.code) != printed(s)}
    is_alike = (earlier.heading, earlier.grading) == (key.heading, key.grading)
    return changed if is_alike else changed | {sheet.code for sheet in key.sheets}


@dataclass(frozen=True)
class _Printer:
    """Writes a .tex and a .pdf by each name. To `split` is to fill a folder of that name too."""

    output: Output
    pdf_engine: PdfEngine
    workers: Workers
    progress: Progress
    keeps_cache: bool = False

    def reuse(self, name: str, *shared: object) -> Reuse | None:
        """Return how to reuse a job's items, whose pages depend on themselves and on what is `shared`."""
        alike = content_digest(shared)
        return (
            Reuse(PageCache(self.output, name), lambda item: alike + content_digest(item))
            if self.keeps_cache
            else None
        )

    def sheets(
        self, name: str, heading: Masthead, rulebook: Rulebook, sheets: Sequence[Sheet], split: bool
    ) -> list[Notice]:
        for file_name, content in heading.files.items():
            # The .tex files need the pictures beside them.
            if file_name.lower().endswith((".png", ".jpg", ".jpeg")):
                self.output.write(file_name, content)
        job = PrintJob("Sheets", sheets, partial(sheet_booklet, heading, rulebook), 50)
        reuse = self.reuse(name, heading.stored(), rulebook.tables)
        if not heading.scan:
            return list(_glyph_warnings(sheets, self._print(name, job, split, reuse), self.pdf_engine.name))
        if self.pdf_engine.name == "none":
            self._print(name, job, split, reuse)
            cause = "the codes for scanning are added to the PDF, so pages made from the .tex file lack them."
            return [Notice("no_page_codes", cause, mend="try_typst")]
        from gradekit.scanning.printings import stamps
        from gradekit.services.scanning.printed import keep_printings

        printed = self._print(name, replace(job, stamp=partial(stamps, heading)), split, reuse)
        kept = keep_printings(heading, sheets, printed, self.output, is_whole=name == "sheets")
        return [*kept, *_glyph_warnings(sheets, printed, self.pdf_engine.name)]

    def solutions(self, name: str, heading: Masthead, sheets: Sequence[Sheet], split: bool) -> None:
        job = PrintJob("Solutions", sheets, partial(sheet_solutions, heading.title), 4)
        self._print(name, job, split, self.reuse(name, heading.title))

    def _print(self, name: str, job: PrintJob[Sheet], split: bool, reuse: Reuse | None) -> list[Printed]:
        path, with_pdf = self.output.path, self.pdf_engine.name != "none"
        each = [path(name) / f"{file_stem(sheet)}.pdf" for sheet in job.items] if split and with_pdf else []
        pdf = path(f"{name}.pdf") if with_pdf else None
        tex, pictures = path(f"{name}.tex"), picture_folder(self.output, name, job.items[0].problems)
        return print_job(
            job,
            self.pdf_engine,
            self.workers,
            self.progress,
            tex=tex,
            pdf=pdf,
            each=each,
            pictures=pictures,
            reuse=reuse,
        )


def _beyond_the_layout(heading: Masthead, pdf_engine: PdfEngine) -> list[str]:
    """The exam's keys that the instructor's own layout of the sheet takes no notice of."""
    syntax: Syntax = "typ" if pdf_engine.name == "typst" else "tex"
    if f"sheet.{syntax}.j2" not in heading.files:
        return []
    used = pdf_engine.source(syntax).names_used()
    return [key for key, value in _LAYOUT_VALUES.items() if key in heading.stored() and value not in used]


def within_the_layout(heading: Masthead, pdf_engine: PdfEngine) -> tuple[Masthead, list[Notice]]:
    """The exam without the options that its layout lacks, and a warning that names them."""
    if not (lacking := _beyond_the_layout(heading, pdf_engine)):
        return heading, []
    usual = {key: getattr(Masthead, key) for key in lacking if key != "language"}
    cause = f"your layout takes no notice of {listed(map(quoted, lacking))}, so its pages are as it has them."
    return replace(heading, **usual), [Notice("layout_lacks", cause, mend="copy_layout")]


def file_stem(sheet: Sheet) -> str:
    """The code keeps apart names that are alike once they are made safe."""
    student = sheet.student
    words = [safe_name(word, 40) for word in (student.id, student.name) if word] if student else []
    return "_".join([*words, sheet.code])


def _glyph_warnings(sheets: Sequence[Sheet], printed: list[Printed], engine: str) -> Iterator[Notice]:
    shared: set[str] = set()
    for sheet, each in zip(sheets, printed, strict=True):
        characters = each.missing
        own = {c for c in characters if sheet.student and c in sheet.student.name + sheet.student.id}
        shared |= characters - own
        yield from missing_glyphs(owner(sheet), own, engine)
    yield from missing_glyphs("the exam's text", shared, engine)
