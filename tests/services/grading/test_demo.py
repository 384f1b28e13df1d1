import csv
import io
import json
import shutil
from contextlib import redirect_stderr, redirect_stdout
from types import SimpleNamespace

import pytest

from gradekit.cli import main
from tests.support import ROOT, needs

# The page, and whatever scrolls inside it, unless that is one term of a formula.
SCROLLING = """return [...document.querySelectorAll("html, div, table, td, p")]
    .filter(e => e.scrollWidth > e.clientWidth + 1 || e.getBoundingClientRect().right > 390)
    .map(e => e.tagName + ": " + e.textContent.slice(0, 60))"""


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    """The command's first run, in a folder that has a file of the user's."""
    folder = tmp_path_factory.mktemp("demo")
    (folder / "notes.txt").write_text("mine")
    with (
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        pytest.raises(SystemExit) as ended,
    ):
        main(["demo", str(folder), "--engine", "none"])
    return SimpleNamespace(
        folder=folder, status=ended.value.code or 0, out=out.getvalue(), err=err.getvalue()
    )


def test_the_demo_makes_everything(demo):
    assert (demo.status, demo.err) == (0, "")
    assert "simulated" in demo.out
    assert "1 student gave answers that fit another sheet" in demo.out
    for name in ("sheets.tex", "solutions.tex", "graded/report.html", "graded/feedback"):
        assert str(demo.folder / name) in demo.out
        assert (demo.folder / name).exists()
    sheets = json.loads((demo.folder / "key.json").read_bytes())["sheets"]
    families = {problem["template"].partition("/")[0] for problem in sheets[0]["problems"]}
    assert families == {"cantilever", "simply_supported", "overhang", "gerber", "indeterminate"}
    assert len(sheets) == len(list((demo.folder / "graded/feedback").iterdir())) == 30
    with (demo.folder / "graded/marks.csv").open(encoding="utf-8-sig", newline="") as file:
        verdicts = {row["verdict"] for row in csv.DictReader(file)}
    slips = {"carried_forward", "rounded", "wrong_sign", "wrong_unit", "known_mistake", "wrong", "blank"}
    assert verdicts == {"correct", "review", "overridden", *slips}


@pytest.mark.slow
def test_the_demo_can_be_run_again(demo, tmp_path, gradekit):
    shutil.copytree(demo.folder, tmp_path, dirs_exist_ok=True)
    (tmp_path / "overrides.csv").write_text("id,part,points,comment\n")
    again = gradekit("demo", tmp_path, "--engine", "none")
    assert (again.status, again.err) == (0, "")
    assert "override removed" in again.out
    assert (tmp_path / "notes.txt").read_text() == "mine"


@needs("chromium", "chromedriver")
def test_nothing_is_off_the_screen_of_a_phone(demo, browser):
    phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    pages = sorted(demo.folder.rglob("feedback/*.html"), key=lambda path: -path.stat().st_size)[:3]
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    try:
        for path in pages:
            browser.get(path.as_uri())
            assert browser.execute_script(SCROLLING) == []
            assert browser.find_element("css selector", "td[data-column=Why]").size["width"] > 330
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert len(pages) == 3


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


@pytest.mark.slow
def test_the_first_releases_demo_can_be_run_again(tmp_path, gradekit):
    exam = (ROOT / "gradekit" / "services" / "demo_files" / "exam.toml").read_bytes()
    (tmp_path / "exam.toml").write_bytes(exam.replace(b"scan = true\n", b""))
    assert gradekit("demo", tmp_path, "--engine", "none").status == 0
