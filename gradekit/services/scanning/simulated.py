"""Sheets that were built, filled in by made-up students."""

import io
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

from gradekit.exams.key.model import Sheet
from gradekit.grading.simulation import simulated_answers
from gradekit.scanning.printings import PAGES_NAME, Field
from gradekit.scanning.simulation.captures import scanned
from gradekit.scanning.simulation.filling import Paper

_DPI = 150


def printed_pages(folder: Path) -> Iterator[tuple[str, int, list[Field]]]:
    """Yield each page of the folder's sheets.pdf: its sheet, its index, and its cells from pages.json."""
    for page in json.loads((folder / PAGES_NAME).read_bytes())["pages"]:
        fields = []
        for box in (*page["boxes"], *page["choices"]):
            rows = [box[name] for name in ("cells", "correction") if name in box]
            areas = tuple((row[0][0], row[0][1], len(row) * row[0][2], row[0][3]) for row in rows)
            letters = "".join(box.get("options", ()))
            fields.append(Field(box["part"], "choice" if letters else "number", areas, len(rows[0]), letters))
        yield page["sheet"], page["pdf_page"] - 1, fields


def simulated_scans(sheets: Sequence[Sheet], folder: Path, seed: str) -> bytes:
    """A PDF of these sheets, with simulated answers in synthesised strokes. Some pages are upside down."""
    answers = {sheet.code: simulated_answers(sheet, seed, bare=True) for sheet in sheets}
    pictures = []
    for code, index, fields in printed_pages(folder):
        if code in answers:
            paper = Paper(folder / "sheets.pdf", index, dice := Random(f"{seed} {index}"))
            paper.answer(fields, answers[code])
            pictures.append(scanned(paper.picture, dice, _DPI).rotate(180 * (dice.random() < 0.2)))
    pictures[0].save(file := io.BytesIO(), "PDF", save_all=True, append_images=pictures[1:], resolution=_DPI)
    return file.getvalue()
