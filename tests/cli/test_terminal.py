"""What differs on Windows, tried with its ways set by hand."""

import os
import subprocess
import sys

import pytest

from gradekit.cli import commands
from gradekit.cli.terminal import expand_file_patterns, options_with_values


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("grade out *.csv", "grade out a.csv b[1].csv"),
        ("grade out --feedback ?.csv", "grade out --feedback a.csv"),
        ("grade out b[1]* *.xlsx", "grade out b[1].csv *.xlsx"),
        ("grade out a.csv --column *", "grade out a.csv --column *"),
        ("grade out a.csv --column=*", "grade out a.csv --column=*"),
        ("templates check --out *.csv", "templates check --out *.csv"),
    ],
)
def test_a_pattern_is_expanded_for_files_and_never_in_an_options_value(typed, meant, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.csv", "b[1].csv", "--column=x"):
        (tmp_path / name).touch()
    options = options_with_values(commands)
    assert list(expand_file_patterns(typed.split(), options)) == meant.split()


def test_redirected_output_keeps_every_character_whatever_the_code_page(tmp_path):
    ran = subprocess.run(
        [sys.executable, "-m", "gradekit", "init", "Łódź 梁"],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
    )
    assert "Łódź 梁" in ran.stdout.decode("utf-8")
