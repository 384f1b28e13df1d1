"""The package as users get it. Its dependencies are those of the environment that runs the tests."""

import os
import re
import shutil
import subprocess
import sys
import tomllib
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from pypdf import PdfReader

from tests.support import ROOT, csv_rows, needs

GRADEKIT = (sys.executable, "-m", "gradekit")


def run(*command, **options):
    ran = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", **options)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def install(package, site, *options):
    offline = ("--no-deps", "--no-index", "--no-build-isolation")
    run(sys.executable, "-m", "pip", "install", *offline, *options, "--target", site, package)


def files_in(folder):
    paths = (path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts)
    return {path.relative_to(folder).as_posix() for path in paths}


def assert_is_whole(site):
    templates = {f"problem_templates/{name}" for name in files_in(ROOT / "problem_templates")}
    assert files_in(site / "gradekit") == files_in(ROOT / "gradekit") | templates | {"py.typed"}


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    for name in ("gradekit", "problem_templates"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore"):
        shutil.copy(ROOT / name, folder)
    return folder


@pytest.fixture(scope="module")
def site(source, tmp_path_factory):
    """Where the wheel is installed. `build` makes it from the source archive, so that is tried too."""
    built, site = tmp_path_factory.mktemp("dist"), tmp_path_factory.mktemp("site")
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", built, source)
    install(*built.glob("*.whl"), site)
    return site


@pytest.fixture
def there(site, tmp_path):
    """Options that run the installed copy in an empty folder, with no TeX."""
    (empty := tmp_path / "empty é").mkdir()
    settings = {"PYTHONPATH": str(site), "PATH": str(empty), "PYTHONIOENCODING": "utf-8"}
    return {"cwd": empty, "env": os.environ | settings}


def test_the_wheel_holds_every_file_and_its_command_runs(site, there):
    assert_is_whole(site)
    imported = run(sys.executable, "-c", "import gradekit; print(gradekit.__file__)", **there)
    assert imported.startswith(str(site))
    assert "worksheet" in run(shutil.which("gradekit", path=site / "bin"), "--help", **there)


@needs("git")
def test_a_git_url_installs_every_file(source, tmp_path):
    git = ("git", "-C", source, "-c", "user.name=Test", "-c", "user.email=test@example.org")
    for step in (["init"], ["add", "."], ["commit", "-m", "Test"]):
        run(*git, *step)
    install(f"git+{source.as_uri()}", tmp_path, "--no-compile")
    assert_is_whole(tmp_path)


def test_the_demo_is_printed_scanned_and_graded_with_no_tex(site, there):
    # The demo keeps the files that it finds, and a class of one is quicker than its thirty.
    (demo := there["cwd"] / "output" / "demo").mkdir(parents=True)
    shutil.copy(site / "gradekit" / "services" / "demo_files" / "exam.toml", demo)
    (demo / "roster.csv").write_text("id,name\n1001,Ana Lee\n")
    (demo / "simulated_answers.csv").write_text("id,1a\n1001,5\n")
    said = run(*GRADEKIT, "demo", **there)
    assert "Typst" in said and "handwriting is synthesised" in said
    assert [row["name"] for row in csv_rows(demo / "graded" / "grades.csv")] == ["Ana Lee"]
    assert "accepted" in {row["status"] for row in csv_rows(demo / "scanned" / "answers.csv")}


def test_a_worksheet_is_translated(there):
    run(*GRADEKIT, "worksheet", "cantilever/tip_load", "--count", 1, "--seed", 1, "--language", "de", **there)
    pages = PdfReader(there["cwd"] / "output" / "worksheet" / "worksheet.pdf").pages
    assert "Durchbiegung" in pages[0].extract_text()


def test_the_app_serves_its_first_page_and_static_files(there):
    with subprocess.Popen([*GRADEKIT, "app", "--no-browser"], stdout=subprocess.PIPE, **there) as app:
        try:
            address = re.search(r"(http://127\.0\.0\.1:\d+)\S+", app.stdout.readline().decode())
            browser = build_opener(ProxyHandler({}), HTTPCookieProcessor())

            def fetched(url):
                with browser.open(url, timeout=60) as response:
                    return response.read()

            page = fetched(address[0]).decode()
            assert "Open the demo class" in page
            names = re.findall(r'"/static/(.+?)"', page)
            assert {"app.css", "page.js"} <= set(names)
            for name in names:
                original = ROOT / "gradekit" / "app" / "static" / name
                assert fetched(f"{address[1]}/static/{name}") == original.read_bytes()
        finally:
            app.kill()


def test_the_page_of_licences_lists_the_declared_dependencies():
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    page = (ROOT / "docs" / "licences.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| (`[\w`, -]+`) \|", page, re.MULTILINE)
    listed = [name.strip("`") for row in rows for name in row.split(", ")]
    assert sorted(listed) == sorted(re.match(r"[\w-]+", line)[0] for line in declared)
