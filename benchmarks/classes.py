"""Building and grading whole classes, beside the usual way: one pdflatex run for each student.

python -m benchmarks.classes            300 students
python -m benchmarks.classes --large    also 3,000 and 10,000, for growth and memory
"""

import compileall
import csv
import json
import os
import random
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median_low
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import psutil

import gradekit as package

TEMPLATES = ("cantilever/stepped", "simply_supported/two_loads", "overhang/span_and_tip", "gerber/two_span")
ROUNDS, BASELINE_RUNS = 5, 20
BASELINE = r"""\documentclass{article}\usepackage{tikz}\begin{document}
Student %d. Find the deflection of the tip.\par
\begin{tikzpicture}
\draw[thick] (0,0) rectangle (8,0.2); \draw (0,0) -- (-0.2,-0.4) -- (0.2,-0.4) -- cycle;
\draw (6,-0.2) circle (0.2); \draw[->, thick] (8,1.2) node[above] {20 kN} -- (8,0.2);
\draw[<->] (0,-1) -- node[above] {6 m} (6,-1); \draw[<->] (6,-1) -- node[above] {2 m} (8,-1);
\end{tikzpicture}\end{document}"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:7.2f} s {self.megabytes:5.0f} MB"


def gradekit(*arguments: object) -> Cost:
    """Wall time, and the most memory that the command and its helpers held together."""
    start, most = time.perf_counter(), 0
    command = [sys.executable, "-m", "gradekit", *map(str, arguments)]
    process = psutil.Popen(command, stdout=subprocess.DEVNULL)
    while True:
        try:
            status = process.wait(0.1)
            break
        except psutil.TimeoutExpired:
            most = max(most, sum(map(_resident, [process, *process.children(recursive=True)])))
    if status:
        raise SystemExit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, most / 1e6)


def _resident(process: psutil.Process) -> int:
    try:
        return int(process.memory_info().rss)
    except psutil.Error:
        return 0


def baseline_seconds(folder: Path) -> float:
    """For one student, as the mean of several runs after one to warm up."""
    times = []
    for student in range(BASELINE_RUNS + 1):
        (folder / "one.tex").write_text(BASELINE % student)
        start = time.perf_counter()
        subprocess.run(
            ["pdflatex", "-interaction=batchmode", "one.tex"], cwd=folder, check=True, capture_output=True
        )
        times.append(time.perf_counter() - start)
    return sum(times[1:]) / BASELINE_RUNS


def build(folder: Path, students: int, engine: str) -> tuple[Path, Cost]:
    exam, roster, out = folder / "exam.toml", folder / "roster.csv", folder / f"{engine}-{students}"
    shutil.rmtree(out, ignore_errors=True)
    problems = "".join(f'[[problems]]\ntemplate = "{name}"\npoints = 10\n' for name in TEMPLATES)
    exam.write_text(f'title = "Benchmark"\nseed = "benchmark"\n{problems}')
    roster.write_text("id,name\n" + "".join(f"{n:06},Student {n}\n" for n in range(students)))
    return out, gradekit("build", exam, "--roster", roster, "--out", out, "--engine", engine)


def grade(out: Path, *options: str) -> Cost:
    """A third of the answers are wrong."""
    chance = random.Random(0)
    sheets = json.loads((out / "key.json").read_text(encoding="utf-8"))["sheets"]
    with (out / "typed.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(
            ["id", *(part["id"] for problem in sheets[0]["problems"] for part in problem["parts"])]
        )
        for sheet in sheets:
            values = (part["value"] for problem in sheet["problems"] for part in problem["parts"])
            typed = (value * (chance.uniform(1.1, 3) if chance.random() < 1 / 3 else 1) for value in values)
            table.writerow([sheet["student"]["id"], *(f"{value:.4g}" for value in typed)])
    return gradekit("grade", out, out / "typed.csv", "--out", out / f"graded{len(options)}", *options)


def main(folder: Path) -> None:
    # As pip does when it installs; a checkout may have no bytecode yet.
    compileall.compile_dir(Path(package.__file__).parent, quiet=1)
    print(f"{os.cpu_count()} cores; four problems with figures")
    print(f"gradekit --help             {min(gradekit('--help').seconds for _ in range(5)):7.2f} s")
    rounds: list[tuple[Any, ...]] = []
    for _ in range(ROUNDS):
        # In turns, so that a machine's slow minutes fall on all three alike.
        usual = 300 * baseline_seconds(folder)
        rounds.append((usual, build(folder, 300, "pdflatex")[1], build(folder, 300, "typst")[1]))
    usual, with_tex, built = map(median_low, zip(*rounds, strict=True))
    print(f"300 pdflatex runs           {usual:7.2f} s (from {BASELINE_RUNS}; medians of {ROUNDS} rounds)")
    for column, (engine, cost) in enumerate((("pdflatex", with_tex), ("typst", built)), 1):
        ratios = sorted(row[0] / row[column].seconds for row in rounds)
        spread = f"{ratios[0]:.1f} to {ratios[-1]:.1f}"
        print(f"build 300, {engine:<16} {cost}  {usual / cost.seconds:.1f} times as fast ({spread})")
    out = folder / "typst-300"
    graded = grade(out)
    print(f"grade 300                   {graded}")
    print(f"sheets and solutions, 300   {gradekit('print', out, '--solutions', '--engine', 'typst')}")
    print(f"grade with feedback, 300    {grade(out, '--feedback', '--engine', 'typst')}")
    print(f"grade 1,000                 {grade(build(folder, 1000, 'none')[0])}")
    for students in (3_000, 10_000) if "--large" in sys.argv else ():
        out, cost = build(folder, students, "typst")
        print(f"build {students:<21,} {cost}  {cost.seconds / built.seconds:.1f} times 300")
        cost = grade(out)
        print(f"grade {students:<21,} {cost}  {cost.seconds / graded.seconds:.1f} times 300")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
