"""Options that end a run before any file is read or written."""

import tomllib

import pytest

from tests.support import CASES, ROOT

BEAM = CASES / "format-1" / "beam.toml"


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("build exam.toml --copies 2 --column 1=id", "--column names a column of the roster"),
        ("export . --to moodle --parts-apart", "--parts-apart is for Canvas"),
        ("export . --to latex --answers-only", "--answers-only is for an LMS"),
        ("export . --to moodle", "there is no key.json here"),
        ("grade . a.csv --gradebook-column Quiz", "--gradebook-column is about a column"),
        ("grade . a.csv --gradebook-max 10", "--gradebook-max is about a column"),
        ("solve BEAM --figure a.pdf --pdf a.pdf", "would replace another of this command's files"),
        ("catalogue Klingon!", "is not a language's code"),
    ],
)
def test_refusal(gradekit, tmp_path, monkeypatch, command, cause):
    monkeypatch.chdir(tmp_path)
    ran = gradekit(*(BEAM if word == "BEAM" else word for word in command.split()))
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert cause in ran.err


def test_split_with_no_engine_is_not_ignored_in_silence(gradekit, tmp_path):
    ran = gradekit("print", CASES / "format-1", "--out", tmp_path, "--split", "--engine", "none")
    assert ran.status == 0 and "--split makes PDFs" in ran.err


def test_the_version_is_the_projects(gradekit):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert gradekit("--version") == (0, f"gradekit {project['version']}\n", "")


@pytest.mark.parametrize(
    ("command", "named"),
    [("build", "EXAM"), ("buld", "build"), ("build e.toml --copies 0", "--copies"), ("export out", "--to")],
)
def test_a_wrong_command_line_is_bad_input(gradekit, command, named):
    ran = gradekit(*command.split())
    assert (ran.status, ran.out) == (2, "")
    assert named in ran.err.rpartition("Error:")[2]
