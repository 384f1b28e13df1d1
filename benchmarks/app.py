"""How quickly the app shows a change, and its lists for a large class, in a real browser.

    python -m benchmarks.app [--students 1000]

It needs Chromium and its driver. A change is timed from the key to the loading of the sheet's first page.
"""

import argparse
import statistics
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.scanning import TEMPLATES
from gradekit.exams.key.file import read_key
from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.simulation import simulated_answers
from gradekit.services.build import BuildRequest, build
from gradekit.services.exam_pages import PageChoices
from tests.app.driving import User, new_browser, running

EXAM = 'title = "Timed"\nseed = "app"\n'
EXAM += "".join(f'[[problems]]\ntemplate = "{name}"\nworking = 2\n' for name in TEMPLATES)
CHANGE = """
const [id, value, done] = arguments, field = document.getElementById(id), start = performance.now();
document.querySelector("#pictures img").onload = () => done(performance.now() - start);
if (value === null) field.click();
else Object.assign(field, { value }).dispatchEvent(new Event("input", { bubbles: true }));
"""
DECISION = """
const done = arguments[0], start = performance.now();
document.querySelector("#screen input").value = "1";
document.querySelector("#screen form").requestSubmit();
const shown = performance.now() - start, saved = document.getElementById("saved");
new MutationObserver(() => saved.textContent === "Saved" && done([shown, performance.now() - start]))
  .observe(saved, { childList: true });
"""


def prepare(root: Path, students: int) -> None:
    (root / "exam.toml").write_text(EXAM)
    (root / "roster.csv").write_bytes(
        csv_bytes(["id", "name"], ([f"{n}", f"Student {n}"] for n in range(students)))
    )
    key = build(
        BuildRequest(root / "exam.toml", root / "roster.csv", out=root, pages=PageChoices("none"))
    ).key
    rows = ([sheet.code, *map(simulated_answers(sheet, "app").get, key.part_ids)] for sheet in key.sheets)
    (root / "answers.csv").write_bytes(csv_bytes(["sheet", *key.part_ids], rows))


def mark_most(root: Path) -> None:
    """Give points for all the working but the first problem's, so that the table to add to is a long one."""
    sheets = read_key(root / "key.json").sheets
    parts = (part for part in sheets[0].parts if part.marker == "person")
    ids = [sheet.student.id for sheet in sheets if sheet.student]
    with (root / "overrides.csv").open("a") as file:
        file.writelines(f"{id_},{part.id},1,Fine.\n" for part in list(parts)[1:] for id_ in ids)


def show(name: str, times: list[float]) -> None:
    print(f"| {name} | {statistics.median(times):.0f} ms | {max(times):.0f} ms |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=1000)
    students = parser.parse_args().students
    with TemporaryDirectory() as name, new_browser() as browser:
        prepare(Path(name), students)
        with running(name) as (_, address):
            user, site = User(browser), address.partition("/?")[0]
            print("| | median | slowest |")
            start = time.perf_counter()
            browser.get(address)
            user.sees("to review")
            show(f"marking {students:,} students", [1000 * (time.perf_counter() - start)])
            browser.get(f"{site}/compose?exam=exam.toml")
            user.pictures("#pictures")
            for words, field, values in (
                ("an exam: points", "problems/0/points", range(11, 31)),
                ("an exam: another draw", "draw", [None] * 20),
            ):
                show(words, [browser.execute_async_script(CHANGE, field, value) for value in values])
            user.click("Save")
            browser.get(f"{site}/problem?copy={TEMPLATES[2]}")
            user.pictures("#pictures")
            show(
                "a problem: its E",
                [browser.execute_async_script(CHANGE, "beam/E", f"{e} GPa") for e in range(190, 210)],
            )
            user.click("Save")
            for page in ("print", "answers/grid", "results", "review"):
                loads = []
                for _ in range(5):
                    start = time.perf_counter()
                    browser.get(f"{site}/{page}?exam=exam.toml")
                    loads.append(1000 * (time.perf_counter() - start))
                show(f"the page {page}", loads)
            for stage in ("at the start", "near the end"):
                shown, saved = zip(*(browser.execute_async_script(DECISION) for _ in range(20)), strict=True)
                show(f"review, {stage}: the next item", list(shown))
                show(f"review, {stage}: saved", list(saved))
                mark_most(Path(name))
                browser.get(f"{site}/review?exam=exam.toml")
                user.until(lambda: user.all("#screen input"))


if __name__ == "__main__":
    main()
