"""The package as users get it. Its dependencies are those of the environment that runs the tests."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT, csv_rows, needs


def run(*command, **options):
    return subprocess.run(
        list(map(str, command)), check=True, capture_output=True, text=True, **options
    ).stdout


@needs("git")
@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_demo_runs_in_an_empty_folder_with_no_tex(tmp_path, route):
    source, site, empty = (tmp_path / name for name in ("source", "site", "empty é"))
    for name in ("gradekit", "problem_templates"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, source)
    if route == "wheel":
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source)
        (package,) = tmp_path.glob("*.whl")
    else:
        git = ("git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org")
        for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
            run(*git, *step)
        package = f"git+{source.as_uri()}"
    run(
        sys.executable,
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-index",
        "--no-build-isolation",
        "--target",
        site,
        package,
    )
    empty.mkdir()
    there = {"cwd": empty, "env": os.environ | {"PYTHONPATH": str(site), "PATH": str(empty)}}
    assert run(sys.executable, "-c", "import gradekit; print(gradekit.__file__)", **there).startswith(
        str(site)
    )
    said = run(sys.executable, "-m", "gradekit", "demo", **there)
    assert "Typst" in said and "handwriting is synthesised" in said
    (grades,) = empty.glob("output/demo/**/grades.csv")
    assert len(grades.read_text(encoding="utf-8-sig").splitlines()) == 31
    site_files = (site / "gradekit" / "app").rglob("*.*")
    assert {".css", ".html", ".js"} <= {path.suffix for path in site_files}
    scanned = csv_rows(empty / "output" / "demo" / "scanned" / "answers.csv")
    assert {row["status"] for row in scanned} == {"accepted", "confirm"}
