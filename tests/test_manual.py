"""The commands of the guides, run as they are printed; and the manual's links and limits."""

import re
import shlex
from pathlib import Path

import pytest

from gradekit import limits
from gradekit.exams.templates.library import library
from tests.lms import downloads
from tests.lms.classroom import ANA, CLASS
from tests.support import CASES, ROOT

PAGES = [ROOT / "README.md", ROOT / "training" / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
COMMANDS = [
    "demo",
    "init",
    "copy",
    "build",
    "print",
    "layout",
    "catalogue",
    "worksheet",
    "practice",
    "solve",
    "export",
    "grade",
    "scan",
    "sources",
    "markers",
    "app",
]
EXAM = 'title = "Midterm"\nseed = "manual"\n[[problems]]\ntemplate = "overhang/tip_load"\n'


def commands_of(page):
    return commands_in((ROOT / page).read_text(encoding="utf-8"))


def commands_in(text):
    blocks = re.findall(r"```sh\n(.*?)```", text, re.DOTALL)
    lines = (shlex.split(line)[1:] for line in re.findall(r"^ *(gradekit .*)", "".join(blocks), re.MULTILINE))
    # These have tests of their own.
    return [line for line in lines if line[0] not in ("demo", "app")]


@pytest.fixture(autouse=True)
def empty_folder_and_no_tex(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))


@pytest.mark.parametrize(
    ("page", "made"),
    [
        ("docs/getting-started.md", ["midterm/built/graded/report.html", "output/worksheet/worksheet.pdf"]),
        ("docs/printing.md", ["output/midterm/solutions.pdf", "output/worksheet/worksheet.tex"]),
        ("docs/layouts.md", ["ours/sheet.tex.j2", "ours/sheet.typ.j2"]),
    ],
)
def test_a_guide(gradekit, page, made):
    Path("midterm.toml").write_text(EXAM)
    Path("roster.csv").write_text("id,name\n1,Ana Lee\n")
    for command in commands_of(page):
        if command[0] == "grade":
            table = Path(command[2])
            table.write_bytes(table.read_bytes().replace(b",,", b",12.5,", 1))
        assert gradekit(*command).status == 0, command
    assert all(Path(name).exists() for name in made)


RECIPES = (ROOT / "docs" / "recipes.md").read_text(encoding="utf-8").split("\n## ")[1:]


@pytest.mark.parametrize("recipe", RECIPES, ids=lambda recipe: recipe.splitlines()[0])
def test_a_recipe_makes_the_files_that_it_names(gradekit, recipe):
    Path("quiz.toml").write_text("".join(re.findall(r"(?s)```toml\n(.*?)```", recipe)) or EXAM)
    Path("roster.csv").write_text("id,name\n1001,Ana Lee\n1002,Ben Ito\n")
    Path("beam.toml").write_bytes((CASES / "format-1" / "beam.toml").read_bytes())
    for command in commands_in(recipe):
        ran = gradekit(*command)
        assert ran.status == 0 and "Warning" not in ran.err, command
    named = re.findall(r"`([\w/*]+\.\w+)`", recipe)
    assert named and all(list(Path().glob(name)) for name in named)


@pytest.mark.parametrize(
    ("system", "gradebook", "download"),
    [
        ("moodle", downloads.moodle_gradebook, downloads.moodle_responses),
        ("canvas", downloads.canvas_gradebook, downloads.canvas_classic),
        ("blackboard", downloads.blackboard_gradebook, downloads.blackboard_wide),
        ("brightspace", downloads.brightspace_gradebook, downloads.brightspace_attempts),
    ],
)
def test_the_steps_for_an_lms(gradekit, system, gradebook, download):
    Path("midterm.toml").write_text(EXAM)
    sitting = downloads.Sitting(ANA, [(f"Problem 1({letter})", "12.5") for letter in "abc"])
    for suffix, saved in ((".csv", downloads.as_csv), (".xls", downloads.as_blackboard_xls)):
        Path("gradebook" + suffix).write_bytes(saved(gradebook(CLASS)))
        Path("responses" + suffix).write_bytes(saved(download([sitting])))
    Path("responses.html").write_bytes(downloads.as_html(download([sitting])))
    page = f"docs/lms/{system}.md"
    assert [gradekit(*command).status for command in commands_of(page)] == [0, 0, 0]
    named = re.findall(
        rf"`((?:graded/upload|{system}|qti21)\w*\.\w+)`", (ROOT / page).read_text(encoding="utf-8")
    )
    assert [Path("output/midterm", name).exists() for name in named] == [True, True]


@pytest.mark.parametrize("command", [*COMMANDS, "templates list", "templates show", "templates check"])
def test_every_command_has_help_with_an_example(gradekit, command):
    assert f"Example: gradekit {command}" in " ".join(gradekit(*command.split(), "--help").out.split())


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_readme_leads_to_every_page():
    linked = re.findall(r"\]\(docs/([\w-]+\.md)", (ROOT / "README.md").read_text(encoding="utf-8"))
    assert set(linked) == {page.name for page in (ROOT / "docs").glob("*.md")}


def test_the_stated_numbers_are_those_in_force():
    page = (ROOT / "docs" / "formats.md").read_text(encoding="utf-8")
    for row in (
        f"| An exam, template, beam or rules file | {limits.SETTINGS_FILE_BYTES // limits.MB} MB |",
        f"| `key.json` | {limits.KEY_FILE_BYTES // limits.MB} MB |",
        f"| Sheets in an exam | {limits.STUDENTS:,} |",
        f"| Problems in an exam | {limits.PROBLEMS} |",
        f"| Parts in a problem | {limits.PARTS} |",
        f"| {limits.VARIABLES} names, with {limits.CHOICES:,} values",
        f"| {limits.SUPPORTS} supports, {limits.HINGES} hinges, {limits.LOADS} loads and {limits.SEGMENTS} ",
        f"| {limits.WORKED_SUPPORTS} supports, {limits.WORKED_LOADS} loads and {limits.WORKED_POINTS} ",
        f"| {limits.SYMBOLS} symbols, and {limits.SYMBOLIC_TERMS:,} terms",
        f"| {limits.EXPRESSION_LENGTH} characters, nested {limits.EXPRESSION_NESTING} deep",
        f"| {limits.NUMBER_DIGITS} digits, and an exponent of {limits.EXPONENT} |",
        f"{limits.ANSWER_LENGTH} characters, or {limits.EQUATION_LENGTH} if it is an equation",
    ):
        assert row in page
    scanning = (ROOT / "docs" / "scanning.md").read_text(encoding="utf-8")
    megabytes = (f"{most // limits.MB:,} MB" for most in (limits.SCAN_FILE_BYTES, limits.SCAN_UNPACKED_BYTES))
    for most in (f"{limits.SCAN_PIXELS // 10**6} million", f"{limits.SCAN_FILE_PAGES:,} |", *megabytes):
        assert f"| {most}" in scanning
    assert f"[{len(library())} templates]" in (ROOT / "README.md").read_text(encoding="utf-8")
