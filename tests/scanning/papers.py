"""Helpers to fill in and scan an exam's pages."""

import csv
import json
import shutil
from random import Random

from gradekit.scanning.simulation.filling import Paper
from gradekit.services.build import BuildRequest, build
from gradekit.services.exam_pages import PageChoices
from gradekit.services.scanning.simulated import printed_pages
from tests.support import csv_rows

PROBLEMS = """
[[problems]]
template = "overhang/tip_load"
points = 10

[[problems]]
template = "cantilever/pick_diagrams"
points = 10
only = ["c"]
"""
ROSTER = "id,name\n0041,Ana Roe\n0042,Ben <b>Ito</b>\n"
ANA, BEN, SPARE = range(3)
# Many tests want the same few pages, which are slow to draw.
_PAGES = {}


def negated(text):
    return text[1:] if text.startswith("-") else f"-{text}"


def build_exam(folder, options="", problems=PROBLEMS, engine="typst", seed="paper"):
    folder.mkdir(exist_ok=True)
    (folder / "exam.toml").write_text(f'title = "Quiz"\nseed = "{seed}"\nscan = true\n{options}\n{problems}')
    (folder / "roster.csv").write_text(ROSTER)
    request = BuildRequest(
        folder / "exam.toml", folder / "roster.csv", None, 1, folder / "built", PageChoices(engine)
    )
    build(request)
    return Exam(folder / "built")


class Exam:
    def __init__(self, folder):
        self.folder = folder
        self.table = folder / "scanned" / "answers.csv"
        self.sheets = json.loads((folder / "key.json").read_text())["sheets"]

    def copied(self, folder):
        return Exam(shutil.copytree(self.folder.parent, folder) / self.folder.name)

    def right(self, who):
        """Each answer as key.json has it, to four figures."""
        parts = (part for problem in self.sheets[who]["problems"] for part in problem["parts"])
        return {p["id"]: p["exact"] if p["value"] is None else f"{p['value']:.4g}" for p in parts}

    def paper(self, who, page, answers=None):
        """A page with these answers on it, or the right ones, and its fields by part."""
        own = [each for each in printed_pages(self.folder) if each[0] == self.sheets[who]["code"]]
        _, index, fields = own[page - 1]
        paper = Paper(self.folder / "sheets.pdf", index, Random(index))
        paper.answer(fields, self.right(who) if answers is None else answers)
        return paper, {field.part: field for field in fields}

    def page(self, who, page, answers=None):
        """Its picture, at 144 dpi."""
        wanted = ((self.folder / "sheets.pdf").read_bytes(), who, page, str(answers))
        if wanted not in _PAGES:
            _PAGES[wanted] = self.paper(who, page, answers)[0].picture.reduce(2)
        return _PAGES[wanted].copy()

    def saved(self, name, *pictures, **options):
        path = self.folder.parent / "scans" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        more = {"save_all": True, "append_images": pictures[1:]} if pictures[1:] else {}
        pictures[0].save(path, compress_level=1, **more, **options)
        return path

    def read(self, who):
        rows = (row for row in csv_rows(self.table) if row["sheet"] == self.sheets[who]["code"])
        return {row["part"]: (row["answer"], row["status"]) for row in rows}

    def accepted(self, who, *parts):
        return {part: (text, "accepted") for part, text in self.right(who).items() if part.startswith(parts)}

    def edit(self, changes, encoding="utf-8", **dialect):
        """Change cells as a person would. `changes` is by sheet and part."""
        cells = {(self.sheets[who]["code"], part): new for (who, part), new in changes.items()}
        rows = [row | cells.get((row["sheet"], row["part"]), {}) for row in csv_rows(self.table)]
        with self.table.open("w", newline="", encoding=encoding) as file:
            writer = csv.DictWriter(file, list({name: None for row in rows for name in row}), **dialect)
            writer.writeheader()
            writer.writerows(rows)

    def marks(self, who):
        rows = csv_rows(self.folder / "graded" / "marks.csv")
        return {row["part"]: row for row in rows if row["sheet"] == self.sheets[who]["code"]}

    def verdicts(self, who):
        return [row["verdict"] for row in self.marks(who).values()]

    @property
    def review(self):
        return self.table.with_name("review.html").read_text(encoding="utf-8")
