"""The examples of docs/results.md, run."""

import re
import shlex
import shutil

from tests.support import ROOT

MANUAL = (ROOT / "docs" / "results.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"```(\w+)\n(.*?)```", MANUAL, re.DOTALL))
OVERRIDES, MATCHES = re.findall(r"```csv\n(.*?)```", MANUAL, re.DOTALL)


def test_the_command_writes_the_files_with_the_columns_that_are_listed(course, gradekit, monkeypatch):
    monkeypatch.chdir(course.folder.parent)
    shutil.copytree(course.folder, "output/midterm")
    shutil.copy(course.answers, "responses.csv")
    assert gradekit(*shlex.split(EXAMPLES["sh"])[1:], "--engine", "none").status == 0
    graded = course.folder.parent / "output" / "midterm" / "graded"
    listed = dict(re.findall(r"^\| `(\w+\.\w+|\w+/)` \| (?:`(id,\S+)`)?", MANUAL, re.MULTILINE))
    assert {name.strip("/") for name in listed} == {path.name for path in graded.glob("[!.]*")}
    for name, header in listed.items():
        assert not header or (graded / name).read_text(encoding="utf-8-sig").startswith(header)


def test_the_override_gives_the_listing(course):
    course.grade()
    course.write("overrides.csv", OVERRIDES)
    assert EXAMPLES["text"] in course.grade("--dry-run").out


def test_the_match_gives_the_row_to_its_student(course, gradekit):
    course.write("matches.csv", MATCHES)
    answers = course.write("download.csv", "id,name,1a\n471,Ana S.,see my paper\n")
    assert gradekit("grade", course.folder, answers).status == 0
    first = course.table("marks.csv")[0]
    assert (first["id"], first["typed"]) == ("00417", "see my paper")


def test_the_rules(course):
    course.hand_in(("00417", "", "18.3", "1"))
    course.grade("--rules", course.write("rules.toml", EXAMPLES["toml"]))
    assert list(course.table("grades.csv")[0].values())[3:6] == ["2", "2", "100"]
