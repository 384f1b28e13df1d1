"""How time and memory grow with the class: ten times the students, and then 10,000 with --largest."""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.commands import Cost, answer_file, build, compile_package, exam_by_families, gradekit
from gradekit.exams.key.file import read_key
from gradekit.services.scanning.simulated import simulated_scans

EXAM = exam_by_families("benchmark", 0)
# One page for each student, since simulating a scan takes longer than reading it.
QUIZ = 'title = "Quiz"\nseed = "benchmark"\nscan = true\ncompact = true\n[[problems]]\nfamily = "overhang"\n'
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
    with TemporaryDirectory() as name:
        for work, sizes in ((built_and_graded, [300, 1_000, *larger]), (scanned, [30, 300])):
            first: dict[str, Cost] = {}
            for students in sizes:
                for job, cost in work(Path(name) / "class", students).items():
                    times = f"{cost.seconds / first.setdefault(job, cost).seconds:.1f} times {sizes[0]}"
                    print(f"{job} {students:>6,} {cost.seconds:7.1f} s {cost.megabytes:5.0f} MB  {times}")


if __name__ == "__main__":
    main()
