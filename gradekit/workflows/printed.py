"""What a command that makes pages has to tell."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from gradekit.documents.authored import unreadable_maths
from gradekit.errors import quoted
from gradekit.problems.key import Problem


class Printed(NamedTuple):
    files: Sequence[Path]
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()


def missing_glyphs(where: str, characters: Iterable[str], engine: str) -> Iterator[str]:
    """A warning, if any characters were printed as boxes."""
    if shown := " ".join(sorted(characters)):
        mend = "Install a font that has them" if engine == "typst" else "Try --engine typst"
        yield f"{where}: no font has the characters {quoted(shown, 20)}, so boxes stand for them. {mend}."


def authors_texts(problems: Sequence[Problem]) -> list[str]:
    return [text for p in problems for text in (p.title, p.intro, *(part.text for part in p.parts))]


def unset_maths(texts: Iterable[str]) -> list[str]:
    found = dict.fromkeys(maths for text in texts for maths in unreadable_maths(text))
    return [
        f"{quoted(maths)} is not maths that gradekit can set, so it is printed as it was typed."
        for maths in found
    ]
