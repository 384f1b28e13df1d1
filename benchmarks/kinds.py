"""Building for a class of 300 with each kind of question, beside an exam that asks only for values."""

import argparse
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.commands import build, compile_package, exam_by_families

STUDENTS, PROBLEMS = 300, 4
CHOICES = {
    "Choices": 'kind = "choice"',
    "Designs": 'kind = "design"',
    "Equations": 'kind = "equation"',
    "Sketches": 'kind = "manual"',
    "Formulas": 'tag = "formula"',
    "Influence lines": 'tag = "influence_lines"',
    "Moving loads": 'tag = "moving_loads"',
    "Moment distribution": 'tag = "moment_distribution"',
    "Beyond beams": 'family = "beyond_beams"',
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--exams", type=int, default=3, help="of each kind, whose templates the seed picks")
    exams = range(parser.parse_args().exams)
    compile_package()
    times: dict[str, list[float]] = {kind: [] for kind in ("Values", *CHOICES)}
    with TemporaryDirectory() as name:
        for number in exams:
            for kind, seconds in times.items():
                problems = f"[[problems]]\n{CHOICES.get(kind)}\n" * PROBLEMS
                exam = f'seed = "benchmark {number + 1}"\n{problems}'
                exam = exam if kind in CHOICES else exam_by_families("benchmark", number)
                seconds.append(build(Path(name) / "class", exam, STUDENTS, "typst").seconds)
    for kind, seconds in times.items():
        print(f"| {kind} | {median(seconds):.1f} s | {median(seconds) / median(times['Values']):.1f} |")


if __name__ == "__main__":
    main()
