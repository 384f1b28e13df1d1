"""One sheet from the command line, beside the first release, which is taken from git's history."""

import io
import subprocess
import zipfile
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.commands import ROOT, build, compile_package, gradekit

RELEASE, ROUNDS = "33150b2", 15
# Named, since a seed would choose others from the release's smaller library.
TEMPLATES = ("cantilever/stepped", "simply_supported/two_loads", "overhang/span_and_tip", "gerber/two_span")
PROBLEMS = "".join(f'[[problems]]\ntemplate = "{name}"\npoints = 10\n' for name in TEMPLATES)


def main(folder: Path) -> None:
    archive = subprocess.run(
        ["git", "archive", "--format=zip", RELEASE], cwd=ROOT, check=True, capture_output=True
    )
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(release := folder / "release")
    for root in (ROOT, release):
        compile_package(root)
    for engine in ("typst", "pdflatex"):
        exams = [f'title = "Benchmark"\nseed = "benchmark {n}"\n{PROBLEMS}' for n in range(ROUNDS)]
        pairs = [
            [build(folder / "one", exam, 1, engine, root).seconds for root in (ROOT, release)]
            for exam in exams
        ]
        now, then = map(median, zip(*pairs, strict=True))
        share = median(ours / theirs for ours, theirs in pairs)
        print(f"one sheet, {engine}: {now:.2f} s against the release's {then:.2f} s, or {share:.2f} of it")
    print(f"--help: {median(gradekit('--help').seconds for _ in range(ROUNDS)):.2f} s")


if __name__ == "__main__":
    with TemporaryDirectory() as name:
        main(Path(name))
