import json
from dataclasses import dataclass
from pathlib import Path

import pytest

EXAM = """title = "Midterm 2"
course = "CE 301"
seed = "for tests"

[[problems]]
template = "overhang/tip_load"
points = 10
"""
ROSTER = "id,name\n00417,Ada Okafor\n00418,Ben Ito\n00419,Cleo Marsh\n"


@dataclass
class Course:
    """An instructor's folder, with an exam of one problem and a class of three."""

    exam: Path
    roster: Path
    out: Path
    gradekit: object

    def arguments(self, *more, engine="typst"):
        return ["build", self.exam, "--roster", self.roster, "--out", self.out, "--engine", engine, *more]

    def build(self, *more, engine="typst"):
        return self.gradekit(*self.arguments(*more, engine=engine))

    def add_to_exam(self, top="", bottom=""):
        self.exam.write_text(f"{top}\n{self.exam.read_text(encoding='utf-8')}\n{bottom}\n", encoding="utf-8")

    def enrol(self, *rows):
        with self.roster.open("a", encoding="utf-8") as file:
            file.writelines(f"{row}\n" for row in rows)

    def sheets(self):
        return json.loads((self.out / "key.json").read_text(encoding="utf-8"))["sheets"]

    def files(self):
        paths = (path for path in self.out.rglob("*") if path.is_file())
        return {
            name: p.read_bytes()
            for p in paths
            if not (name := p.relative_to(self.out).as_posix()).startswith(".")
        }


@pytest.fixture
def course(tmp_path, gradekit):
    folder = tmp_path / "Résistance des matériaux"
    folder.mkdir()
    made = Course(folder / "exam.toml", folder / "roster.csv", folder / "out", gradekit)
    made.exam.write_text(EXAM)
    made.roster.write_text(ROSTER)
    return made
