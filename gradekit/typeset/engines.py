"""Choosing what makes the PDF, and compiling with it."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

from gradekit.documents.blocks import Document, Paragraph
from gradekit.errors import GradekitError
from gradekit.typeset.compiled import Compiled
from gradekit.typeset.latex.characters import needs_other_fonts
from gradekit.typeset.run_tex import TEX_ENGINES, USUAL_SECONDS, run_tex
from gradekit.typeset.sources import Booklet, Language, Source, as_booklet
from gradekit.values import settings

ENGINES = ("auto", *TEX_ENGINES, "typst", "none")
_NAMES = {"typst": "the embedded Typst"}
_TRIAL_SECONDS = 30


@dataclass(frozen=True)
class Press:
    """An engine (never "auto"), with the paper and the instructor's files. `note` says which, and why."""

    engine: str
    paper: str = "a4"
    files: Mapping[str, bytes] = field(default_factory=dict, hash=False)
    note: str = ""

    def source(self, language: Language) -> Source:
        return _source(language, self.paper, tuple(self.files.items()))

    def compile(
        self, booklets: Sequence[Booklet], latex: Sequence[str] = (), seconds: float = USUAL_SECONDS
    ) -> Compiled:
        """`latex` is the booklets' source, if it has been written already."""
        with TemporaryDirectory(prefix="gradekit-", ignore_cleanup_errors=True) as name:
            folder = Path(name)
            for file_name, content in self.files.items():
                (folder / file_name).write_bytes(content)
            if self.engine == "typst":
                compiled = self._with_typst(booklets, folder)
            else:
                source = self.source("tex")
                whole = "".join([source.start(), *(latex or map(source.booklet, booklets)), source.end()])
                compiled = run_tex(self.engine, whole, folder, seconds)
        if len(compiled.pages) != len(booklets):
            raise GradekitError(f"{self.engine} ended before the last page. Check the layout's files.")
        return compiled

    def _with_typst(self, booklets: Sequence[Booklet], folder: Path) -> Compiled:
        """Twice if a sheet ran to more pages than expected: that is rare, and introspection is slow."""
        from gradekit.typeset.run_typst import run_typst

        source = self.source("typ")
        compiled = run_typst(*source.typst_file(booklets), folder)
        counted = [
            replace(booklet, pages=pages - booklet.pages % 2) if booklet.pages else booklet
            for booklet, pages in zip(booklets, compiled.pages, strict=False)
        ]
        if all(new.pages == old.pages for new, old in zip(counted, booklets, strict=False)):
            return compiled
        return run_typst(*source.typst_file(counted, counted=True), folder)


@lru_cache(maxsize=4)
def _source(language: Language, paper: str, files: tuple[tuple[str, bytes], ...]) -> Source:
    """Kept from one chunk to the next, with its compiled layouts."""
    return Source(language, paper, dict(files))


def choose_press(
    engine: str, paper: str = "a4", files: Mapping[str, bytes] | None = None, texts: Iterable[str] = ()
) -> Press:
    """`texts`, such as students' names, are what "auto" must be able to print."""
    engine = settings.keyword(engine, ENGINES, "engine")
    press = Press(engine, paper, files or {})
    _check_offline(press.files)
    if engine == "auto":
        return _automatic(press, texts)
    if engine in TEX_ENGINES and not shutil.which(engine):
        raise GradekitError(
            f"{engine} is not installed. Install it, or use --engine typst, which needs no TeX."
        )
    if (
        (language := _only_language(press.files))
        and engine != "none"
        and (language == "typ") != (engine == "typst")
    ):
        other = "typ" if language == "tex" else "tex"
        raise GradekitError(
            f"the layout has .{language}.j2 files only, and {engine} needs .{other}.j2 ones. Add those, or "
            f"use --engine {'typst' if language == 'typ' else 'pdflatex'}."
        )
    return replace(
        press,
        note="No PDF was made (--engine none)."
        if engine == "none"
        else f"Typeset with {_NAMES.get(engine, engine)}.",
    )


def _automatic(press: Press, texts: Iterable[str]) -> Press:
    language = _only_language(press.files)
    installed = [engine for engine in TEX_ENGINES if shutil.which(engine)]
    why = "no TeX is installed"
    if language == "typ":
        why = "the layout is for Typst"
    elif installed and not language and (beyond := _beyond_tex(texts)):
        why = f"TeX's fonts cannot print {beyond}"
    else:
        for engine in installed:
            trial = replace(press, engine=engine, note=f"Typeset with {engine}.")
            try:
                trial.compile([as_booklet(Document([Paragraph("Trial")]))], seconds=_TRIAL_SECONDS)
                return trial
            except GradekitError as error:
                why = " ".join(str(error).split("\n")[:2]).split(". ")[0].replace("  ", "").rstrip(".")
    if language == "tex":
        raise GradekitError(f"the layout is for LaTeX, but {why}. Add .typ.j2 layouts, or use --engine none.")
    return replace(press, engine="typst", note=f"Typeset with the embedded Typst ({why}).")


def _beyond_tex(texts: Iterable[str]) -> str:
    """The first text of which Typst would print more than TeX."""
    for text in filter(needs_other_fonts, texts):
        from gradekit.typeset.run_typst import missing_from_fonts

        if any(needs_other_fonts(word) and not missing_from_fonts(word) for word in text.split()):
            return f'"{text[:40]}"'
    return ""


def _only_language(files: Mapping[str, bytes]) -> str:
    """The language of the instructor's layouts, where they are in one only."""
    languages = {
        language for language in ("tex", "typ") for name in files if name.endswith(f".{language}.j2")
    }
    return languages.pop() if len(languages) == 1 else ""


def _check_offline(files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        if ".typ" in name and b"@preview" in content:
            raise GradekitError(
                f"layout {name}: a Typst package would be downloaded. Copy what you need of it instead."
            )
