"""What a service that makes pages returns, and its warnings about their text."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gradekit.documents.authored import unreadable_maths
from gradekit.errors import Notice, quoted
from gradekit.exams.key.model import Problem
from gradekit.files.output import Output
from gradekit.typeset.engines import PdfEngine


class Written(NamedTuple):
    files: Sequence[Path]
    engine: PdfEngine | None = None
    warnings: Sequence[Notice] = ()


def missing_glyphs(where: object, characters: Iterable[str], engine: str) -> Iterator[Notice]:
    """Yield a warning, if any characters were printed as boxes."""
    if shown := " ".join(sorted(characters)):
        text = f"no font has the characters {quoted(shown, 20)}, so boxes stand for them."
        install = " Install a font that has them." if engine == "typst" else ""
        yield Notice("missing_glyphs", text + install, at=where, mend="" if install else "try_typst")


def picture_folder(output: Output, name: str, problems: Sequence[Problem]) -> Path | None:
    """Return where to put the pictures that the .tex file of this name includes, if it has any."""
    return output.path(f"{name}_pictures") if any(problem.picture for problem in problems) else None


def authors_texts(problems: Sequence[Problem]) -> list[str]:
    return [
        text
        for p in problems
        for text in (p.title, p.intro, *(text for part in p.parts for text in part.texts))
    ]


def unset_maths(texts: Iterable[str]) -> list[Notice]:
    found = dict.fromkeys(maths for text in texts for maths in unreadable_maths(text))
    return [
        Notice(
            "unset_maths",
            f"{quoted(maths)} is not maths that gradekit can set, so it is printed as it was typed.",
        )
        for maths in found
    ]
