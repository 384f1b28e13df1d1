import errno
import subprocess
import sys
from pathlib import Path

import pytest

from gradekit.files.output import writing_to
from tests.services.grading.classes import RIGHT

PAGES = ("--feedback", "--engine", "none")
# Ends the process at once, as a kill does, when it is about to write or move its n-th file.
KILLED = """
import os, pathlib, sys
from gradekit.cli import main

steps = iter(range(int(sys.argv[2])))
real = getattr(pathlib.Path, sys.argv[1])
def step(*arguments):
    if next(steps, None) is None:
        os._exit(9)
    return real(*arguments)
setattr(pathlib.Path, sys.argv[1], step)
main(sys.argv[3:])
"""


def results(course):
    return {name: content for name, content in course.files().items() if name.startswith("graded/")}


@pytest.mark.parametrize(
    ("action", "done"), [("write_bytes", 1), ("write_bytes", 5), ("replace", 2), ("replace", 4)]
)
def test_a_killed_run_leaves_whole_files_and_the_next_finishes(course, action, done):
    course.grade(*PAGES)
    before = results(course)
    course.hand_in(("00417", *RIGHT[0]), ("b22", *RIGHT[1]))
    command = [
        sys.executable,
        "-c",
        KILLED,
        action,
        str(done),
        "grade",
        course.folder,
        course.answers,
        *PAGES,
    ]
    assert subprocess.run(command, capture_output=True).returncode == 9
    between = {name: content for name, content in results(course).items() if "/.gradekit-" not in name}

    assert "João Conceição (b22): 1.5 -> 3" in course.grade(*PAGES).out
    after = results(course)
    assert after.keys() == before.keys()
    assert all(content in (before[name], after[name]) for name, content in between.items())
    assert action == "replace" or between == before


@pytest.mark.parametrize("name", ["marks.csv", "report.html", "Chen-Wei-903.html"])
def test_a_full_disk_leaves_the_earlier_results(course, monkeypatch, name):
    course.grade(*PAGES)
    course.hand_in(("b22", *RIGHT[1]))
    before, write = course.files(), Path.write_bytes

    def fill_up(path, content):
        if path.name == name:
            write(path, content[:10])
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(path, content)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    assert "No space left on device" in course.grade(*PAGES, status=2).err
    assert course.files() == before


def test_a_table_held_open_by_a_spreadsheet_stops_the_run_before_anything_moves(course, monkeypatch):
    course.grade()
    course.hand_in(("b22", *RIGHT[1]))
    before, opened = course.files(), Path.open

    def held(path, mode="r", *arguments, **options):
        if path == course.graded / "review.csv" and mode != "rb":
            raise PermissionError(errno.EACCES, "in use", str(path))
        return opened(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", held)
    assert "review.csv: cannot be written. If it is open" in course.grade(status=2).err
    assert course.files() == before


def test_a_second_run_on_one_folder_is_turned_away(course):
    course.grade()
    before = course.files()
    with writing_to(course.graded):
        assert "another gradekit run" in course.grade(status=2).err
    assert course.files() == before


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda text: text[:900], "the key is damaged"),
        (lambda text: text.replace('"exact": "18"', '"exact": "19"'), "the key is damaged"),
        (lambda text: text.replace('"format": 1', '"format": 99'), "newer version"),
    ],
)
def test_a_damaged_or_newer_key_is_refused(course, spoil, cause):
    course.grade()
    course.write("key.json", spoil((course.folder / "key.json").read_text(encoding="utf-8")))
    before = course.files()
    assert cause in course.grade(status=2).err
    assert course.files() == before


def test_answers_from_another_exam_are_refused(course):
    course.hand_in(("X9HJKX", "1", "2", "3"), ("Y8MNPY", "1", "2", "3"), header=("sheet", "1a", "1b", "2a"))
    assert "another exam" in course.grade(status=2).err
    assert not course.graded.exists()
