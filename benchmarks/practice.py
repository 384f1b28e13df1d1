"""The practice page in Chromium: its size, how soon it works, and whether it marks as `grade` does.

    python -m benchmarks.practice

It needs Chromium, its driver, and the Pyodide that `make test-slow` installs. A check is timed inside the
page, from the request to the reply, on every typed-answer case and every simulated attempt.
"""

import statistics
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZipFile

from benchmarks.commands import build, exam_by_families, gradekit
from benchmarks.slips import HELD_OUT, TUNED, problems_in
from tests.app.driving import new_browser
from tests.builders import grading_case_problems
from tests.practice.browsing import RUNTIME, Student, differences, page_of, typed_cases

RUNS, STUDENTS = 3, 300
# It runs before the page's own scripts, and notes when each thing first appears.
WATCH = """
window.times = {};
new MutationObserver(() => {
  if (document.querySelector("section form")) times.shown ??= performance.now() / 1000;
  if (document.querySelector("[data-sheet]")) times.ready ??= performance.now() / 1000;
}).observe(document, { childList: true, subtree: true, attributes: true });
"""


def starting(name: str, page: Path) -> None:
    times = []
    for __ in range(RUNS):
        with new_browser() as browser:
            browser.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": WATCH})
            Student(browser).opens(page.as_uri())
            times.append(browser.execute_script("return times"))
    shown, ready = (statistics.median(each[moment] for each in times) for moment in ("shown", "ready"))
    print(f"{name:26}{page.stat().st_size / 1e6:6.1f} MB, in view in {shown:.2f} s, ready in {ready:.1f} s")


def checking(page: Path) -> None:
    attempts = [case[1:] for file in (*TUNED, HELD_OUT) for case in problems_in(file)]
    with new_browser() as browser:
        student = Student(browser)
        student.opens(page.as_uri())
        for name, cases in (("typed-answer cases", list(typed_cases())), ("simulated attempts", attempts)):
            found = [differences(student, problem, typed) for problem, typed in cases]
            times, unlike = sorted(time for __, time in found), sum(len(each) for each, __ in found)
            print(
                f"{len(cases)} {name}: {unlike} marks differ. "
                f"A check takes {statistics.median(times):.3f} s, "
                f"{times[len(times) * 99 // 100]:.2f} s at the 99th percentile and {times[-1]:.2f} s at most."
            )


def main(folder: Path) -> None:
    for name, templates in (
        ("in numbers", ["overhang/span_and_tip", "gerber/two_span"]),
        ("in symbols", ["gerber/formula"]),
    ):
        gradekit("practice", *templates, "--seed", 1, "--out", folder / "page.html", "--runtime", RUNTIME)
        starting(f"six problems {name}", folder / "page.html")
    build(folder / "exam", exam_by_families("homework", 0), STUDENTS, "none")
    package = folder / "homework.zip"
    gradekit("export", folder / "exam", "--to", "scorm", "--out", package, "--runtime", RUNTIME)
    with ZipFile(package) as archive:
        starting(f"homework for {STUDENTS}", Path(archive.extract("index.html", folder)))
    print(f"Its package has {package.stat().st_size / 1e6:.1f} MB.")
    checking(page_of(folder / "cases.html", grading_case_problems()))


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
