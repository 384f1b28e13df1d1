"""How time and memory grow with the class, up to 3,000 students, or to 10,000 with --largest.

It fails if ten times the students take more than 12 times as long, or if any run holds 1 GB.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.commands import Cost, answer_file, build, compile_package, exam_by_families, gradekit
from gradekit.exams.key.file import read_key
from gradekit.services.scanning.simulated import simulated_scans

EXAM = exam_by_families("benchmark", 0)
# One page for each student, since simulating a scan takes longer than reading it.
QUIZ = 'title = "Quiz"\nseed = "benchmark"\nscan = true\ncompact = true\n[[problems]]\nfamily = "overhang"\n'
MOST_RATIO, MOST_MEGABYTES = 12, 1_000
_PAGES_IN_A_FILE = 30


def built_and_graded(out: Path, students: int) -> dict[str, Cost]:
    built = build(out, EXAM, students, "typst", weighed=True)
    return {"build": built, "grade": gradekit("grade", out, answer_file(out), weighed=True)}


def scanned(out: Path, students: int) -> dict[str, Cost]:
    build(out, QUIZ, students, "typst")
    sheets, scans = read_key(out / "key.json").sheets, out / "scans"
    scans.mkdir()
    for start in range(0, students, _PAGES_IN_A_FILE):
        pdf = simulated_scans(sheets[start : start + _PAGES_IN_A_FILE], out, "benchmark")
        (scans / f"{start}.pdf").write_bytes(pdf)
    return {"scan": gradekit("scan", out, scans, weighed=True)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--largest", action="store_true")
    larger = [3_000, 10_000] if parser.parse_args().largest else [3_000]
    compile_package()
    costs: dict[tuple[str, int], Cost] = {}
    is_too_costly = False
    with TemporaryDirectory() as name:
        for work, sizes in ((built_and_graded, [300, 1_000, *larger]), (scanned, [30, 300])):
            for students in sizes:
                for job, cost in work(Path(name) / "class", students).items():
                    costs[job, students] = cost
                    tenth = costs.get((job, students // 10))
                    ratio = cost.seconds / tenth.seconds if tenth else 0
                    times = f"  {ratio:.1f} times {students // 10:,}" if tenth else ""
                    print(f"{job} {students:>6,} {cost.seconds:7.1f} s {cost.megabytes:5.0f} MB{times}")
                    is_too_costly |= ratio > MOST_RATIO or cost.megabytes >= MOST_MEGABYTES
    if is_too_costly:
        raise SystemExit("Time or memory grew too fast.")


if __name__ == "__main__":
    main()
