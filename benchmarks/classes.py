"""Printing for a class of 300 on five exams, beside the usual way: one pdflatex run for each student."""

import argparse
import io
import os
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import redirect_stdout, suppress
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple
from unittest.mock import patch

from benchmarks.commands import (
    answer_file,
    build,
    compile_package,
    enrol_late,
    exam_by_families,
    gradekit,
    sheets_in,
)
from gradekit import cli
from gradekit.typeset import engines, run_typst

STUDENTS, EXAMS, BASELINE_RUNS = 300, 5, 20
# The engine's own time is scaled up from a class of this size.
SAMPLE = 50
BASELINE = r"""\documentclass{article}\usepackage{tikz}\begin{document}
Student %d. Find the deflection of the tip.\par
\begin{tikzpicture}
\draw[thick] (0,0) rectangle (8,0.2); \draw (0,0) -- (-0.2,-0.4) -- (0.2,-0.4) -- cycle;
\draw (6,-0.2) circle (0.2); \draw[->, thick] (8,1.2) node[above] {20 kN} -- (8,0.2);
\draw[<->] (0,-1) -- node[above] {6 m} (6,-1); \draw[<->] (6,-1) -- node[above] {2 m} (8,-1);
\end{tikzpicture}\end{document}"""


class Timing(NamedTuple):
    """Seconds for the whole command, and for the baseline just before it."""

    ours: float
    baseline: float

    @property
    def ratio(self) -> float:
        return self.baseline / self.ours


def baseline_seconds(folder: Path) -> float:
    """For the class, from the mean of several runs after one to warm up."""
    times = []
    for student in range(BASELINE_RUNS + 1):
        (folder / "one.tex").write_text(BASELINE % student)
        start = time.perf_counter()
        subprocess.run(
            ["pdflatex", "-interaction=batchmode", "one.tex"], cwd=folder, check=True, capture_output=True
        )
        times.append(time.perf_counter() - start)
    return STUDENTS * sum(times[1:]) / BASELINE_RUNS


def engine_seconds(*arguments: object) -> float:
    """Run a command on one core, and add up only the time that Typst or TeX takes."""
    spent = []

    def timed(run: Callable[..., Any]) -> Callable[..., Any]:
        def running(*given: object) -> Any:
            start, compiled = time.perf_counter(), run(*given)
            spent.append(time.perf_counter() - start)
            return compiled

        return running

    with (
        patch("gradekit.parallel._cores", lambda: 1),
        patch.object(engines, "run_tex", timed(engines.run_tex)),
        patch.object(run_typst, "run_typst", timed(run_typst.run_typst)),
        redirect_stdout(io.StringIO()),
        suppress(SystemExit),
    ):
        cli.main(list(map(str, arguments)))
    if not spent:
        raise SystemExit(f"nothing was typeset by {arguments}")
    return sum(spent)


def measure(
    folder: Path, exam: str, rounds: int, shares: Mapping[str, list[float]]
) -> dict[str, tuple[Timing, float]]:
    """Return each job's middle timing, and the least that it could take: its engine's time over the cores.

    What a second run takes, as a share of the first, is added to `shares`.
    """
    out, small, cores = folder / "class", folder / "sample", os.cpu_count() or 1
    builds = defaultdict(list)
    # In turns with the baseline, so that a machine's slow minutes fall on both alike.
    for _ in range(rounds):
        baseline = baseline_seconds(folder)
        for engine in ("typst", "pdflatex"):
            builds[engine].append(Timing(build(out, exam, STUDENTS, engine).seconds, baseline))
            shares[f"a late student, {engine}"].append(
                enrol_late(out, engine).seconds / builds[engine][-1].ours
            )
    found = {
        f"build, {engine}": (
            sorted(timings, key=lambda timing: timing.ratio)[(rounds - 1) // 2],
            engine_seconds("print", out, "--engine", engine) / cores,
        )
        for engine, timings in builds.items()
    }
    build(small, exam, SAMPLE, "none")
    for name, command in (
        ("solutions", lambda built: ("print", built, "--solutions", "--engine", "typst")),
        ("feedback", lambda built: ("grade", built, answer_file(built), "--feedback", "--engine", "typst")),
    ):
        before, ours = baseline_seconds(folder), gradekit(*command(out)).seconds
        least = engine_seconds(*command(small)) * STUDENTS / SAMPLE / cores
        found[name] = Timing(ours, (before + baseline_seconds(folder)) / 2), least
    (out / "overrides.csv").write_text("id,part,points,comment\n000007,1a,1,Seen on paper.\n")
    shares["feedback after one changed mark"].append(gradekit(*command(out)).seconds / ours)
    print(", ".join(problem["template"] for problem in sheets_in(out)[0]["problems"]))
    for name, (timing, least) in found.items():
        print(
            f"  {name:<16}{timing.ours:6.1f} s, {timing.ratio:4.1f} times as fast; the engine {least:.1f} s"
        )
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", default="benchmark", help="chooses the exams' templates")
    parser.add_argument("--rounds", type=int, default=3, help="of each build")
    options = parser.parse_args()
    compile_package()
    shares: dict[str, list[float]] = defaultdict(list)
    with TemporaryDirectory() as name:
        texts = (exam_by_families(options.seed, n) for n in range(EXAMS))
        exams = [measure(Path(name), text, options.rounds, shares) for text in texts]
    baseline = median(timing.baseline for exam in exams for timing, _ in exam.values())
    print(f"\n{os.cpu_count()} cores. The baseline's median is {baseline:.0f} s.")
    print("| | median time | the engine alone | times as fast: median | worst | the engine alone, worst |")
    for job in exams[0]:
        timings, least = zip(*(exam[job] for exam in exams), strict=True)
        ratios = [timing.ratio for timing in timings]
        limit = min(timing.baseline / seconds for timing, seconds in zip(timings, least, strict=True))
        times = f"{median(timing.ours for timing in timings):.1f} s | {median(least):.1f} s"
        print(f"| {job} | {times} | {median(ratios):.1f} | {min(ratios):.1f} | {limit:.1f} |")
    for job, each in shares.items():
        print(f"{job}: {median(each):.2f} of the first run, and {max(each):.2f} at worst")


if __name__ == "__main__":
    main()
