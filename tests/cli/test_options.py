"""Options that cannot go together are refused, before any file is read or written."""

import pytest

from tests.support import CASES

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
