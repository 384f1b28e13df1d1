"""Writing an exam's problems as files for the instructor's own document: LaTeX, or pictures and text."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from itertools import count
from pathlib import Path

from gradekit.documents.blocks import Block
from gradekit.documents.drawing import Drawing
from gradekit.errors import Notice, some_of
from gradekit.exams.key.file import key_path, read_key
from gradekit.exams.key.model import Sheet
from gradekit.files.output import writing_to
from gradekit.pages.handouts import answer_blocks, problem_blocks
from gradekit.pages.statements import problem_heading
from gradekit.parallel import Workers, batches
from gradekit.parts.rules import Rulebook
from gradekit.progress import Progress, silently
from gradekit.services.written import Written
from gradekit.typeset.latex import fragments
from gradekit.typeset.plain import plain_blocks
from gradekit.typeset.png import FOR_PRINT, files_for_tex, pngs
from gradekit.typeset.sources import Markup
from gradekit.typeset.svg import svg

FOLDER_FORMATS = ("latex", "pictures")
_SHEETS_AT_ONCE = 10


def export_folder(
    exam: Path, form: str, variants: int | None, out: Path | None, progress: Progress = silently
) -> tuple[Written, int]:
    """Write the problems of each sheet or version, or of the first few. Also return how many sheets."""
    key = read_key(key_file := key_path(exam))
    sheets, folder = key.unlike_sheets[:variants], out or key_file.with_name(form)
    with writing_to(folder) as output, key.heading.in_use(), Workers(len(sheets)) as workers:
        if form == "latex":
            output.write("preamble.tex", fragments.preamble(Markup("tex", key.heading.paper, {})))
        made = workers.map(partial(_files, form, key.rulebook), batches(sheets, _SHEETS_AT_ONCE))
        for done, files in enumerate(made, 1):
            for name, content in files.items():
                output.write(name, content)
            progress("Problems", min(done * _SHEETS_AT_ONCE, len(sheets)), len(sheets))
        # They may have been edited, or be part of the instructor's document, so they are only named.
        others = sorted({path.name for path in folder.glob("problem_*_*")} - {f.name for f in output.files})
    cause = f"it also holds problems of an earlier export, which may be out of date: {some_of(others, 3)}."
    warnings = [Notice("earlier_export", cause, at=folder)] if others else []
    return Written([folder], warnings=warnings), len(sheets)


def _files(form: str, rulebook: Rulebook, sheets: Sequence[Sheet]) -> dict[str, str | bytes]:
    pages: dict[str, list[Block]] = {}
    for sheet in sheets:
        for problem in sheet.problems:
            stem = f"problem_{problem.number}_{sheet.code or sheet.version}"
            heading = [] if form == "latex" else [problem_heading(problem)]
            pages[stem] = [*heading, *problem_blocks(sheet, problem, rulebook)]
            pages[f"{stem}_answers"] = [*heading, *answer_blocks(problem)]
    if form == "pictures":
        return dict(_pictures_and_text(pages))
    markup = Markup("tex", "a4", {})
    drawings = (block for blocks in pages.values() for block in blocks if isinstance(block, Drawing))
    sources = {f"{stem}.tex": fragments.fragment(markup, blocks) for stem, blocks in pages.items()}
    return {**sources, **files_for_tex(drawings)}


def _pictures_and_text(pages: Mapping[str, Sequence[Block]]) -> Iterator[tuple[str, str | bytes]]:
    figures: dict[str, Drawing] = {}

    def figure(stem: str, drawing: Drawing) -> str:
        name = next(name for n in count(1) if (name := f"{stem}_{n}" if n > 1 else stem) not in figures)
        figures[name] = drawing
        return f"[{name}.png]"

    for stem, blocks in pages.items():
        yield f"{stem}.txt", plain_blocks(blocks, partial(figure, stem))
    for (name, drawing), picture in zip(
        figures.items(), pngs(list(figures.values()), FOR_PRINT), strict=True
    ):
        yield from ((f"{name}.png", picture), (f"{name}.svg", svg(drawing)))
