import json
import re
import runpy
from pathlib import Path

import pytest
from pypdf import PdfReader

from gradekit.exams.exam import read_exam
from gradekit.exams.issuing import issue
from tests.exams.samples import cantilever
from tests.support import ROOT

DOCS = ROOT / "docs"


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def examples(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def test_init_writes_an_exam_that_builds_with_its_own_seed(gradekit):
    for name in ("one", "two"):
        advice = gradekit("init", name).out.splitlines()[-1].split()
        assert gradekit(*advice[1:], "--engine", "none")[::2] == (0, "")
    assert read_exam(Path("one/exam.toml")).seed != read_exam(Path("two/exam.toml")).seed


def test_the_lines_that_init_comments_out_work(gradekit):
    gradekit("init", ".")
    exam = Path("exam.toml")
    exam.write_text(re.sub(r"(?m)^# (?!logo)(?=[\w.]+ = )", "", exam.read_text()))
    problem = issue(read_exam(exam), copies=1).key.sheets[0].problems[0]
    assert (problem.method, problem.parts[1].text) == ("conjugate-beam", r"Find the slope $\theta_{B}$.")


def test_init_never_overwrites(gradekit):
    Path("roster.csv").write_text("mine")
    assert gradekit("init", ".").status == 0
    before = Path("exam.toml").read_bytes()
    assert [gradekit("init", place).status for place in (".", "roster.csv", "roster.csv/x")] == [2, 2, 2]
    assert (Path("exam.toml").read_bytes(), Path("roster.csv").read_text()) == (before, "mine")


def test_list_and_show(gradekit):
    listed = json.loads(gradekit("templates", "list", "--json").out)
    files = sorted((ROOT / "problem_templates").glob("*/*.toml"))
    assert sorted((t["family"], t["name"]) for t in listed) == sorted(
        (path.parent.name, f"{path.parent.name}/{path.stem}") for path in files
    )
    assert re.search(r"overhang/tip_load +easy +kN-m +point_load", gradekit("templates", "list").out)
    shown = gradekit("templates", "show", "gerber/two_span").out
    assert shown == (ROOT / "problem_templates/gerber/two_span.toml").read_text(encoding="utf-8")


def test_check_counts_the_pool_and_makes_a_preview(gradekit):
    Path("few.toml").write_text(
        cantilever("L = [1, 2, 3]\nP = [30, 60]", 'title = "Few"\nrequire = ["L > 1"]')
    )
    ran = gradekit("templates", "check", "few.toml", "--seeds", 9, "--engine", "typst")
    assert "Pool: 4 fair problems, from 6 combinations." in ran.out
    assert re.search(r'Rejected: 2 of 6 draws.\s+2  require "L > 1"', ran.out)
    assert "80 to 540 kN*m^3/EI, negative" in ran.out
    assert "would share their answers" in ran.err
    assert "Few" in PdfReader("output/check-few/preview.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        (
            'value = "P"',
            'value = "p"',
            'load 1, value: "p" is in neither .vary. nor symbols. Did you mean "P"',
        ),
        ('value = "P"', "value = \"__import__('os').getcwd()\"", "there is no function"),
        ('value = "P"', 'value = "P m"', "is the unit of a length"),
        ('value = "P"', 'value = "P", when = "windy"', "not in .layout."),
        ('"deflection"', '"deflexion"', 'ask 2: .*Did you mean "deflection"'),
        ("to = 9 ", "to = 1 ", ".vary., L: .*Swap them"),
        ('value = "P"', 'value = "P*1e30"', "no real beam"),
        ('"fixed"', '"pin"', "mechanism"),
        ("[vary]", "[varry]", 'Did you mean "vary"'),
        ('"deflection"', '"Rotation"', 'Did you mean "slope"'),
        ("[beam]", 'require = ["L > 2"]\n[beam]', '"require" belongs to the whole template'),
        ("[vary]", 'units = "kip-ft"\n[vary]', "Move it under .beam."),
    ],
)
def test_a_mistake_in_a_template_names_the_file_the_key_and_the_mend(gradekit, right, wrong, words):
    Path("mine.toml").write_text(cantilever().replace(right, wrong))
    ran = gradekit("templates", "check", "mine.toml")
    assert ran.status == 2
    assert re.search(f"mine.toml.*{words}", ran.err)
    assert not Path("output").exists()


def test_the_manuals_first_template_gives_the_report_shown(gradekit):
    Path("mine.toml").write_text(examples("templates.md", "toml")[0])
    ran = gradekit("templates", "check", "mine.toml", "--engine", "none")
    assert ran.out.startswith(examples("templates.md", "text")[0])
    assert not ran.err


@pytest.mark.parametrize(
    "template",
    [*examples("templates.md", "toml")[1:], *examples("kinds.md", "toml")],
    ids=["words", "layouts", "formulas", "equations", "design", "choices", "manual"],
)
def test_the_manuals_other_templates_pass(gradekit, template):
    Path("mine.toml").write_text(template)
    assert gradekit("templates", "check", "mine.toml", "--seeds", 10, "--engine", "none")[::2] == (0, "")


@pytest.mark.parametrize("text", examples("exams.md", "toml"), ids=["first", "worded"])
def test_the_manuals_exams_build(gradekit, text):
    Path("exam.toml").write_text(text)
    assert gradekit("build", "exam.toml", "--copies", 3, "--engine", "none")[::2] == (0, "")


@pytest.mark.slow
def test_the_gallery_is_current():
    made = runpy.run_path(str(DOCS / "make_gallery.py"))["gallery"]()
    paths = [DOCS / "gallery.md", *(DOCS / "gallery").iterdir()]
    kept = {path.relative_to(DOCS).as_posix(): path.read_text(encoding="utf-8") for path in paths}
    stale = sorted(name for name in {*made, *kept} if made.get(name) != kept.get(name))
    assert not stale, "Run python docs/make_gallery.py"
