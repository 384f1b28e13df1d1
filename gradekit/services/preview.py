"""One sheet of an exam that is still being written. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Notice
from gradekit.exams.exam import exam_from_text
from gradekit.exams.issuing import issue
from gradekit.exams.key.model import Key, Student
from gradekit.grading.key_checks import key_warnings
from gradekit.pages.sheets import sheet_booklet
from gradekit.pages.solutions import sheet_solutions
from gradekit.services.exam_pages import engine_for
from gradekit.services.written import authors_texts, unset_maths
from gradekit.typeset import html


class Preview(NamedTuple):
    """The key has one unnamed sheet."""

    key: Key
    warnings: Sequence[Notice]

    def sheet_pdf(self, engine: str = "typst") -> bytes:
        """Print the sheet as a student would get it."""
        key = self.key
        with key.heading.in_use():
            booklet = sheet_booklet(key.heading, key.rulebook, key.sheets[0])
            return engine_for(key.heading, (), engine).compile([booklet]).pdf

    def solutions_html(self) -> str:
        """Make a web page of its problems, answers and worked solutions."""
        heading = self.key.heading
        with heading.in_use():
            return html.page(heading.title, sheet_solutions(heading.title, self.key.sheets[0]).blocks)


def preview(exam_text: str, path: Path = Path("exam.toml"), draw: int = 0) -> Preview:
    """Draw one sheet. Another `draw` gives other beams from the same templates."""
    exam = exam_from_text(exam_text, path)
    key, warnings = issue(exam, [Student(f"preview {draw}")])
    key = replace(key, sheets=(replace(key.sheets[0], student=None),))
    texts = [exam.heading.title, exam.heading.instructions, *authors_texts(key.sheets[0].problems)]
    return Preview(key, [*warnings, *key_warnings(key, key.rulebook), *unset_maths(texts)])
