"""An instructor's folder, worked on with the real commands. Right answers are read from key.json."""

import json

from tests.support import csv_rows

# With this rule, answers that all have the wrong sign earn half the points.
HALF = "grading.credit.carried_forward = 0.5\n"
# Its parts are worth 2, 4 and 4, and the working, which is 1d, is worth 3.
FIRST = f'[[problems]]\ntemplate = "overhang/tip_load"\n{HALF}working = 3\n'
SECOND = f'[[problems]]\ntemplate = "cantilever/tip_load"\n{HALF}points = 30\n'
ROSTER = "id,name,section\n1001,Ana Lee,Mon\n1002,Ben Ruiz,Tue\n1003,Cy Dunn,Mon\n"


class Folder:
    def __init__(self, place, run):
        self.place, self.out, self.run = place, place / "built", run
        self.write("exam.toml", f'seed = "s"\n{FIRST}')
        self.write("roster.csv", ROSTER)

    def write(self, name, *lines):
        (path := self.place / name).parent.mkdir(exist_ok=True)
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    def change(self, name, old, new):
        text = (self.place / name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def built(self, *options):
        files = (self.place / "exam.toml", "--roster", self.place / "roster.csv", "--out", self.out)
        self.said = self.run("build", *files, "--engine", "none", *options)
        assert self.said.status == 0, self.said.err
        return self

    def sheet(self, id_):
        sheets = json.loads((self.out / "key.json").read_text(encoding="utf-8"))["sheets"]
        return next(sheet for sheet in sheets if sheet["student"] and sheet["student"]["id"] == id_)

    def right(self, id_, sign=1):
        """The answers that gradekit marks, with commas between."""
        parts = (part for problem in self.sheet(id_)["problems"] for part in problem["parts"])
        return ",".join(f"{sign * part['value']:.5g}" for part in parts if part["value"] is not None)

    def grade(self, *arguments, status=0):
        """Return each student's points."""
        self.said = self.run("grade", self.out, *arguments)
        assert self.said.status == status, self.said.err
        return None if status else [row["points"] for row in self.table("grades")]

    def table(self, name):
        return csv_rows(self.out / "graded" / f"{name}.csv")

    def causes(self, id_):
        return " ".join(row["cause"] for row in self.table("review") if row["id"] == id_)
