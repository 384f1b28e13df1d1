"""Running gradekit's commands on made-up classes, for the benchmarks that time them."""

import compileall
import csv
import json
import random
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from gradekit.exams.templates.model import BEYOND_BEAMS, FAMILIES

ROOT = Path(__file__).parent.parent


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def compile_package() -> None:
    """As pip does when it installs; a checkout may have no bytecode yet."""
    compileall.compile_dir(ROOT / "gradekit", quiet=1)


def gradekit(*arguments: object, weighed: bool = False) -> Cost:
    """Time a command by the clock. If `weighed`, also find the most memory that its processes held."""
    command = [sys.executable, "-m", "gradekit", *map(str, arguments)]
    start, most = time.perf_counter(), 0
    process = subprocess.Popen(command, cwd=ROOT, stdout=subprocess.DEVNULL)
    while weighed and process.poll() is None:
        with suppress(psutil.Error):
            family = [parent := psutil.Process(process.pid), *parent.children(recursive=True)]
            most = max(most, sum(each.memory_info().rss for each in family))
        time.sleep(0.1)
    if process.wait():
        raise SystemExit(f"failed: {' '.join(command)}")
    return Cost(time.perf_counter() - start, most / 1e6)


def exam_by_families(seed: str, number: int) -> str:
    """An exam of four problems whose templates the seed chooses. Each in a row leaves out another family."""
    of_beams = [family for family in FAMILIES if family != BEYOND_BEAMS]
    families = (family for index, family in enumerate(of_beams) if index != number % len(of_beams))
    problems = "".join(f'[[problems]]\nfamily = "{family}"\npoints = 10\n' for family in families)
    return f'title = "Benchmark"\nseed = {json.dumps(f"{seed} {number + 1}")}\n{problems}'


def build(out: Path, exam: str, students: int, engine: str, weighed: bool = False) -> Cost:
    """Build into a new folder."""
    shutil.rmtree(out, ignore_errors=True)
    exam_file, roster = out.with_name("exam.toml"), out.with_name("roster.csv")
    exam_file.write_text(exam)
    roster.write_text("id,name\n" + "".join(f"{n:06},Student {n}\n" for n in range(students)))
    options = "--roster", roster, "--out", out, "--engine", engine
    return gradekit("build", exam_file, *options, weighed=weighed)


def sheets_in(out: Path) -> list[dict]:
    return json.loads((out / "key.json").read_text(encoding="utf-8"))["sheets"]


def answer_file(out: Path) -> Path:
    """Type a class's answers, a third of them wrong."""
    chance, sheets = random.Random(0), sheets_in(out)
    with (out / "typed.csv").open("w", newline="") as file:
        table = csv.writer(file)
        table.writerow(
            ["id", *(part["id"] for problem in sheets[0]["problems"] for part in problem["parts"])]
        )
        for sheet in sheets:
            values = (part["value"] for problem in sheet["problems"] for part in problem["parts"])
            typed = (value * (chance.uniform(1.1, 3) if chance.random() < 1 / 3 else 1) for value in values)
            table.writerow([sheet["student"]["id"], *(f"{value:.4g}" for value in typed)])
    return out / "typed.csv"


def enrol_late(out: Path, engine: str) -> Cost:
    """Build again, with one more student in the middle of the roster."""
    rows = (roster := out.with_name("roster.csv")).read_text().splitlines()
    rows.insert(len(rows) // 2, "late,Late Student")
    roster.write_text("\n".join(rows))
    return gradekit("build", out.with_name("exam.toml"), "--roster", roster, "--out", out, "--engine", engine)
