import csv
import json

import pytest

from tests.support import ROOT


def test_the_demo_makes_everything_and_can_be_run_again(tmp_path, gradekit):
    notes = tmp_path / "notes.txt"
    notes.write_text("mine")
    ran = gradekit("demo", tmp_path, "--engine", "none")
    assert (ran.status, ran.err) == (0, "")
    assert "simulated" in ran.out
    assert "1 student gave answers that fit another sheet" in ran.out
    for name in ("sheets.tex", "solutions.tex", "graded/report.html", "graded/feedback"):
        assert str(tmp_path / name) in ran.out
        assert (tmp_path / name).exists()
    sheets = json.loads((tmp_path / "key.json").read_bytes())["sheets"]
    families = {problem["template"].partition("/")[0] for problem in sheets[0]["problems"]}
    assert families == {"cantilever", "simply_supported", "overhang", "gerber", "indeterminate"}
    assert len(sheets) == len(list((tmp_path / "graded/feedback").iterdir())) == 30
    with (tmp_path / "graded/marks.csv").open(encoding="utf-8-sig", newline="") as file:
        verdicts = {row["verdict"] for row in csv.DictReader(file)}
    slips = {"carried_forward", "rounded", "wrong_sign", "wrong_unit", "known_mistake", "wrong", "blank"}
    assert verdicts == {"correct", "review", "overridden", *slips}

    (tmp_path / "overrides.csv").write_text("id,part,points,comment\n")
    again = gradekit("demo", tmp_path, "--engine", "none")
    assert (again.status, again.err) == (0, "")
    assert "override removed" in again.out
    assert notes.read_text() == "mine"


@pytest.mark.parametrize("name", ["exam.toml", "roster.csv", "key.json", "sheets.pdf", "graded"])
def test_the_demo_leaves_a_real_exam_alone(tmp_path, gradekit, name):
    (tmp_path / name).write_text("mine")
    ran = gradekit("demo", tmp_path)
    assert ran.status == 2
    assert name in ran.err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


def test_a_wrong_engine_writes_nothing(tmp_path, gradekit):
    assert gradekit("demo", tmp_path / "demo", "--engine", "word").status == 2
    assert not (tmp_path / "demo").exists()


def test_the_first_releases_demo_can_be_run_again(tmp_path, gradekit):
    exam = (ROOT / "gradekit" / "services" / "demo_files" / "exam.toml").read_bytes()
    (tmp_path / "exam.toml").write_bytes(exam.replace(b"scan = true\n", b""))
    assert gradekit("demo", tmp_path, "--engine", "none").status == 0
