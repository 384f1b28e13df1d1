"""What the commands write, and what must not be in it."""

import base64
import gzip
import json
import re
import zipfile
from functools import partial
from xml.etree import ElementTree

import pytest

from gradekit.exams.key.file import read_key
from gradekit.exams.key.model import Sheet, Student
from gradekit.parts.rules import Rulebook
from gradekit.practice.logins import login_digest, logins_of
from tests.app.exams import QUIZ, built, finished

EXAM = """title = "Week </title><script>3"
seed = "s3cret-seed"
language = "de"
[[problems]]
template = "overhang/tip_load"
[[problems]]
template = "cantilever/tip_load"
[grading.for.2]
tolerance = "5%"
"""
ROSTER = "id,name,email\nu900417,Ana Quill,aquill@example.edu\n900862,Ben Zorn,bzorn@example.edu\n"


@pytest.fixture
def exam(tmp_path, gradekit):
    (tmp_path / "exam.toml").write_text(EXAM)
    (tmp_path / "roster.csv").write_text(ROSTER)
    build = ("build", tmp_path / "exam.toml", "--roster", tmp_path / "roster.csv", "--engine", "none")
    assert gradekit(*build, "--out", tmp_path / "built").status == 0
    return tmp_path / "built"


@pytest.fixture
def run(gradekit, small_runtime):
    return lambda *arguments: gradekit(*arguments, "--runtime", small_runtime)


def packs_in(page):
    found = re.findall(r'<script type="application/gzip" id="([^"]*)"[^>]*>([^<]*)<', page)
    return {name: gzip.decompress(base64.b64decode(content)) for name, content in found}


def beams_in(page):
    return [
        beam for name, pack in packs_in(page).items() if name.startswith("beams") for beam in json.loads(pack)
    ]


def homework_page(exam):
    with zipfile.ZipFile(exam / "scorm.zip") as package:
        return package.read("index.html").decode()


def test_neither_page_has_a_name_an_email_or_the_seed(run, exam, tmp_path):
    run("practice", exam, "--out", tmp_path / "page.html")
    run("export", exam, "--to", "scorm")
    fingerprint = read_key(exam / "key.json").fingerprint
    for page in ((tmp_path / "page.html").read_text("utf-8"), homework_page(exam)):
        everything = re.sub("[A-Za-z0-9+/=]{200,}", "", page).encode() + b"".join(packs_in(page).values())
        for secret in ("Quill", "aquill", "bzorn", "u900417", "s3cret", fingerprint, str(tmp_path)):
            assert secret.encode() not in everything
        assert (
            '<html lang="de">' in page
            and "<script>3" not in page
            and b"sympy/" not in packs_in(page)["libraries-sizes"]
        )


def test_practice_has_the_exams_rules_but_none_of_its_beams_and_later_sheets_avoid_its_own(
    run, gradekit, exam, tmp_path
):
    (exam / "rules.toml").write_text('[grading]\ndrop = ["1a"]\n[grading.for.1b]\nsign = "ignored"\n')
    run("practice", exam, "--count", 2, "--out", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text("utf-8")
    beams = [json.dumps(beam["problem"]["beam"]) for beam in beams_in(page)]
    (tmp_path / "roster.csv").write_text(ROSTER + "".join(f"{n},Late {n},\n" for n in range(20)))
    gradekit(
        "build",
        tmp_path / "exam.toml",
        "--roster",
        tmp_path / "roster.csv",
        "--engine",
        "none",
        "--out",
        exam,
    )
    sheets = json.loads((exam / "key.json").read_text("utf-8"))["sheets"]
    assert len(set(beams)) == 20 and len(sheets) == 22
    assert not {json.dumps(problem["beam"]) for sheet in sheets for problem in sheet["problems"]} & set(beams)
    settings = json.loads(packs_in(page)["settings"])
    rulebook, titles = (
        Rulebook(settings["labels"], *settings["rules"]),
        [b["problem"]["title"] for b in beams_in(page)],
    )
    overhang = 1 if titles[0] == sheets[0]["problems"][0]["title"] else 2
    assert rulebook[f"{overhang}b"].sign == "ignored" and not rulebook.dropped
    assert (str(rulebook[f"{overhang}a"].tolerance), str(rulebook[f"{3 - overhang}a"].tolerance)) == (
        "within 1%",
        "within 5%",
    )


@pytest.mark.parametrize("tolerance", ["0.5%", "0.5 mm", "±0.25", "3 figures", "2 places"])
def test_rules_come_back_from_their_own_table(tolerance):
    table = {
        "tolerance": tolerance,
        "bands": [{"tolerance": "10%", "credit": "1/3"}],
        "credit": {"rounded": 0.6},
    }
    rules = Rulebook(["1a"], table | {"decimal_mark": "comma", "units": "required"})["1a"]
    assert Rulebook(["1a"], rules.table())["1a"] == rules


def test_the_same_seed_gives_the_same_file_and_symbols_bring_sympy(run, tmp_path):
    pages = []
    for __ in range(2):
        run("practice", "cantilever/formula", "--count", 1, "--seed", 4, "--out", tmp_path)
        pages.append((tmp_path / "practice.html").read_text("utf-8"))
    files = json.loads(packs_in(pages[0])["libraries-sizes"])
    assert (
        pages[0] == pages[1]
        and "sympy/__init__.py" in files
        and any(re.fullmatch("sympy-.*/LICENSE", name) for name in files)
    )


def test_the_package_is_scorm_1_2_with_the_instructors_terms(run, exam):
    ran = run(
        "export", exam, "--to", "SCORM", "--tries", 0, "--hints", "Never", "--solutions", "2027-03-01 23:59"
    )
    assert "any number of tries" in ran.out and "low stakes" in ran.out
    with zipfile.ZipFile(exam / "scorm.zip") as package:
        manifest = ElementTree.fromstring(package.read("imsmanifest.xml"))
    assert manifest.find(".//{*}schemaversion").text == "1.2"
    assert manifest.find(".//{*}item/{*}title").text == "Week </title><script>3"
    assert manifest.find(".//{*}resource").get("{http://www.adlnet.org/xsd/adlcp_rootv1p2}scormtype") == "sco"
    terms = json.loads(packs_in(homework_page(exam))["settings"])["terms"]
    assert terms == {"tries": 0, "hints": "never", "solutions": "2027-03-01 23:59", "is_homework": True}


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["--to", "scorm", "--hints", "soon"], 'hints: "soon" is not always'),
        (["--to", "scorm", "--variants", 2], "whole sheet"),
        (["--to", "moodle"], "are for --to scorm"),
    ],
)
def test_a_wrong_option_is_refused(run, exam, arguments, said):
    ran = run("export", exam, *arguments)
    assert ran.status == 2 and said in ran.err and not (exam / "scorm.zip").exists()


def test_a_page_never_replaces_the_key(run, exam):
    before = (exam / "key.json").read_bytes()
    for command in (["practice", exam], ["export", exam, "--to", "scorm"]):
        assert run(*command, "--out", exam / "key.json").status == 2
    assert (exam / "key.json").read_bytes() == before


def test_a_login_finds_its_sheet_by_the_surest_kind_of_name():
    students = [
        Student("0417", email="lee@one.edu", username="862"),
        Student("862", email="lee@two.edu"),
        Student("935", email="Zoë@two.edu", other_ids={"Canvas ID": "77"}),
    ]
    logins = logins_of(
        [Sheet(code, student, ()) for code, student in zip("ABC", students, strict=True)], "salt"
    )
    digest = partial(login_digest, "salt")
    names = ("417", "862", "LEE@two.edu", "lee", " zoë", "77", "nobody")
    assert [logins.get(digest(name)) for name in names] == ["A", "A", "B", None, "C", "C", None]


@pytest.mark.slow
def test_the_demo_has_a_page_only_if_the_runtime_is_at_hand(gradekit, tmp_path, small_runtime):
    assert "practice.html" not in gradekit("demo", tmp_path / "demo", "--engine", "none").out
    small_runtime.rename(tmp_path / "cache")
    assert "practice.html" in gradekit("demo", tmp_path / "demo", "--engine", "none").out
    assert beams_in((tmp_path / "demo" / "practice.html").read_text("utf-8"))


def test_the_apps_buttons(client, root, small_runtime, tmp_path):
    folder = built(root)
    small_runtime.rename(tmp_path / "cache")
    finished(client, client.post(f"/print/practice{QUIZ}", data={"count": "1"}))
    download = client.get("/files/quiz/practice/practice.html")
    assert "attachment" in download.headers["Content-Disposition"] and len(beams_in(download.text)) == 10
    form = {"tries": "2", "hints": "always", "solutions": "time", "time": ""}
    assert "Give the time" in client.post(f"/print/homework{QUIZ}", data=form).text
    finished(client, client.post(f"/print/homework{QUIZ}", data=form | {"time": "2027-03-01"}))
    terms = json.loads(packs_in(homework_page(folder))["settings"])["terms"]
    assert list(terms.values()) == [2, "always", "2027-03-01", True]
    page = client.get(f"/print{QUIZ}").text
    assert "Homework for an LMS" in page and "Made before" not in page
    (folder / "rules.toml").write_text('[grading]\ntolerance = "2%"')
    assert client.get(f"/print{QUIZ}").text.count("Made before the rules changed") == 2
    finished(client, client.post(f"/print/late{QUIZ}", data={"id": "99", "name": "Late Comer"}))
    assert client.get(f"/print{QUIZ}").text.count("Made before the class changed") == 1


def test_a_time_that_would_be_ignored_or_has_passed_is_pointed_out(client, root, small_runtime, gradekit):
    folder = built(root)
    form = {"hints": "tried", "solutions": "finished", "time": "2999-03-01"}
    assert "After a time" in client.post(f"/print/homework{QUIZ}", data=form).text
    ran = gradekit("export", folder, "--to", "scorm", "--solutions", "2020-01-01", "--runtime", small_runtime)
    assert "open from the start" in ran.err
