"""Choosing what makes the PDF, and compiling with it."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path

from gradekit.documents.blocks import Document, Paragraph
from gradekit.errors import EngineFailed, GradekitError
from gradekit.files.scratch import scratch_folder
from gradekit.language.catalogues import Language, current_language
from gradekit.typeset.compiled import Compiled
from gradekit.typeset.latex.characters import needs_other_fonts
from gradekit.typeset.png import files_for_tex
from gradekit.typeset.run_tex import TEX_ENGINES, USUAL_SECONDS, run_tex
from gradekit.typeset.sources import Booklet, Markup, Syntax, as_booklet
from gradekit.values import settings

ENGINES = ("auto", *TEX_ENGINES, "typst", "none")
_TRIAL_SECONDS = 30
_WORTH_A_TRIAL = 10
# Pages are joined twice as fast from a PDF whose objects are not packed together.
_UNPACKED = r"\ifdefined\pdfobjcompresslevel\pdfobjcompresslevel=0 \fi"


@dataclass(frozen=True)
class PdfEngine:
    """An engine (never "auto"), with the paper and the instructor's files. `why` no TeX was taken."""

    name: str
    paper: str = "a4"
    files: Mapping[str, bytes] = field(default_factory=dict, hash=False)
    why: str = ""

    @property
    def is_tex(self) -> bool:
        return self.name in TEX_ENGINES

    def source(self, syntax: Syntax) -> Markup:
        return _source(syntax, self.paper, tuple(self.files.items()), current_language())

    def compile(
        self, booklets: Sequence[Booklet], latex: Sequence[str] = (), seconds: float = USUAL_SECONDS
    ) -> Compiled:
        """`latex` is the booklets' source, if it has been written already."""
        with scratch_folder() as folder:
            photos = (photo for booklet in booklets for photo in booklet.photos.items())
            pictures = files_for_tex(f for each in booklets for f in each.figures) if self.is_tex else {}
            for file_name, content in (*self.files.items(), *photos, *pictures.items()):
                (folder / file_name).write_bytes(content)
            if self.name == "typst":
                compiled = self._with_typst(booklets, folder)
            else:
                source = self.source("tex")
                whole = "".join([source.start(), *(latex or map(source.booklet, booklets)), source.end()])
                compiled = run_tex(self.name, _UNPACKED + whole, folder, seconds)
        if len(compiled.pages) != len(booklets):
            raise EngineFailed(f"{self.name} ended before the last page. Check the layout's files.")
        return compiled

    def _with_typst(self, booklets: Sequence[Booklet], folder: Path) -> Compiled:
        """Run again if a sheet had other pages than expected, since asking Typst as it goes is slow.

        Sheets are much alike, so among many the first is tried alone, and the rest are expected to match it.
        """
        from gradekit.typeset.run_typst import run_typst

        def run(some: Sequence[Booklet], counted: bool) -> tuple[Compiled, list[Booklet]]:
            compiled = run_typst(*self.source("typ").typst_file(some, counted), folder)
            pairs = zip(some, compiled.pages, strict=False)
            return compiled, [
                replace(b, pages=pages - b.filler_pages) if b.pages else b for b, pages in pairs
            ]

        counted = False
        if len(booklets) >= _WORTH_A_TRIAL and booklets[0].pages:
            for first in run(booklets[:1], counted)[1][:1]:
                counted = first.pages != booklets[0].pages
                booklets = [replace(each, pages=first.pages) for each in booklets] if counted else booklets
        compiled, found = run(booklets, counted)
        is_as_expected = all(new.pages == old.pages for new, old in zip(found, booklets, strict=False))
        return compiled if is_as_expected else run(found, True)[0]


@lru_cache(maxsize=4)
def _source(syntax: Syntax, paper: str, files: tuple[tuple[str, bytes], ...], _language: Language) -> Markup:
    """Kept from one chunk to the next, with its compiled layouts and the words that it has written."""
    return Markup(syntax, paper, dict(files))


def choose_engine(
    engine: str, paper: str = "a4", files: Mapping[str, bytes] | None = None, texts: Iterable[str] = ()
) -> PdfEngine:
    """Choose what makes the PDF. `texts`, such as names, are what "auto" must be able to print."""
    engine = settings.keyword(engine, ENGINES, "engine")
    pdf_engine = PdfEngine(engine, paper, files or {})
    _check_offline(pdf_engine.files)
    if engine == "auto":
        return _automatic(pdf_engine, texts)
    if engine in TEX_ENGINES and not shutil.which(engine):
        raise EngineFailed(f"{engine} is not installed. Install it.", mend="use_typst")
    if (
        (syntax := _only_syntax(pdf_engine.files))
        and engine != "none"
        and (syntax == "typ") != (engine == "typst")
    ):
        other = "typ" if syntax == "tex" else "tex"
        raise EngineFailed(
            f"the layout has .{syntax}.j2 files only, and {engine} needs .{other}.j2 ones. Add those.",
            mend="other_engine",
            engine="typst" if syntax == "typ" else "pdflatex",
        )
    return pdf_engine


def _automatic(pdf_engine: PdfEngine, texts: Iterable[str]) -> PdfEngine:
    syntax = _only_syntax(pdf_engine.files)
    installed = [engine for engine in TEX_ENGINES if shutil.which(engine)]
    why = "no TeX is installed"
    if syntax == "typ":
        why = "the layout is for Typst"
    elif installed and not syntax and (beyond := _beyond_tex(texts)):
        why = f"TeX's fonts cannot print {beyond}"
    else:
        for engine in installed:
            trial = replace(pdf_engine, name=engine)
            try:
                trial.compile([as_booklet(Document([Paragraph("Trial")]))], seconds=_TRIAL_SECONDS)
                return trial
            except GradekitError as error:
                why = str(error.notice.values.get("briefly", error.notice.text)).rstrip(".")
    if syntax == "tex":
        raise EngineFailed(
            f"the layout is for LaTeX, but {why}. Add .typ.j2 layouts.", mend="other_engine", engine="none"
        )
    return replace(pdf_engine, name="typst", why=why)


def _beyond_tex(texts: Iterable[str]) -> str:
    """The first text of which Typst would print more than TeX."""
    for text in filter(needs_other_fonts, texts):
        from gradekit.typeset.run_typst import missing_from_fonts

        if any(needs_other_fonts(word) and not missing_from_fonts(word) for word in text.split()):
            return f'"{text[:40]}"'
    return ""


def _only_syntax(files: Mapping[str, bytes]) -> str:
    """The syntax of the instructor's layouts, where they are in one only."""
    found = {syntax for syntax in ("tex", "typ") for name in files if name.endswith(f".{syntax}.j2")}
    return found.pop() if len(found) == 1 else ""


def _check_offline(files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        if ".typ" in name and b"@preview" in content:
            raise EngineFailed(
                f"layout {name}: a Typst package would be downloaded. Copy what you need of it instead."
            )
