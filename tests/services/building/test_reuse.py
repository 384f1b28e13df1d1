"""A second run prints only what has changed, and gives what a run from nothing gives."""

import csv
import os
import re
import shutil
from pathlib import Path

import pypdfium2
import pytest

from gradekit.typeset import cache
from gradekit.typeset.engines import PdfEngine
from tests.pdfs import ENGINES, pages_of

CLASS = 11
OTHER_LANGUAGE = 'language = "es"'


@pytest.fixture(autouse=True)
def printed(monkeypatch):
    """The number of booklets in each run of an engine."""
    counts, real = [], PdfEngine.compile

    def counted(pdf_engine, booklets, *more, **named):
        counts.append(len(booklets))
        return real(pdf_engine, booklets, *more, **named)

    monkeypatch.setattr("gradekit.parallel._cores", lambda: 1)
    monkeypatch.setattr(PdfEngine, "compile", counted)
    return counts


@pytest.fixture
def course(course):
    enrol(course, range(CLASS))
    return course


def enrol(course, numbers):
    course.roster.write_text("id,name\n" + "".join(f"s{n},Student {n}\n" for n in numbers))


def as_seen(folder):
    """Each PDF as its pages' pixels, and each LaTeX or web page as it is."""
    seen = {}
    for path in folder.rglob("*.*"):
        if path.suffix == ".pdf":
            with pypdfium2.PdfDocument(path) as pdf:
                pages = [bytes(page.render(0.7, grayscale=True).buffer) for page in pdf]
            seen[path.relative_to(folder)] = hash(tuple(pages))
        elif path.suffix == ".tex" or path.parent.name == "feedback":
            seen[path.relative_to(folder)] = hash(path.read_bytes())
    assert seen
    return seen


def check_against_a_fresh_run(course, run):
    reused = as_seen(course.out)
    caches = list(course.out.rglob(".cache-*"))
    assert caches
    for folder in caches:
        shutil.rmtree(folder)
    assert run().status == 0
    assert reused == as_seen(course.out)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_late_student_is_printed_alone_and_in_their_place(course, printed, engine):
    course.add_to_exam("scan = true")
    course.build("--split", engine=engine)
    enrol(course, [0, 1, 99, *range(2, CLASS)])
    printed.clear()
    assert course.build("--split", engine=engine).status == 0
    # One sheet, and the answer key.
    assert printed == [1, 1]
    assert sum("Student99" in page for page in pages_of(course.out / "sheets.pdf")) > 0
    printings = {path.name: path.read_bytes() for path in course.out.glob("print*.json")}
    check_against_a_fresh_run(course, lambda: course.build("--split", engine=engine))
    assert printings and all((course.out / name).read_bytes() == old for name, old in printings.items())


def test_solutions_are_reused_in_any_order_of_the_roster(course, printed):
    course.build("--solutions")
    enrol(course, reversed(range(CLASS)))
    printed.clear()
    assert course.build("--solutions", "--reroll", "s4").status == 0
    assert printed == [1, 1, 1]
    check_against_a_fresh_run(course, lambda: course.build("--solutions"))


@pytest.mark.parametrize(
    ("top", "bottom"),
    [
        ("", '[grading]\ntolerance = "0.5%"'),
        ("", 'intro = "A balcony."'),
        ("", 'parts.a.text = "How far?"'),
        ('instructions = "No phones."', ""),
        ('method = "moment-area"', ""),
        (OTHER_LANGUAGE, ""),
        ('paper = "letter"', ""),
    ],
)
def test_a_change_to_the_exam_reaches_every_page(course, top, bottom):
    course.build()
    before = as_seen(course.out)
    course.add_to_exam(top, bottom)
    assert course.build("--force").status == 0
    assert as_seen(course.out) != before
    check_against_a_fresh_run(course, course.build)


def test_a_change_to_a_name_or_a_layout_is_printed(course):
    course.gradekit("layout", ours := course.exam.with_name("ours"))
    course.add_to_exam('layout = "ours"')
    course.build()
    course.roster.write_text(course.roster.read_text().replace("Student 3", "Ada Okafor"))
    course.build()
    assert "AdaOkafor" in "".join(pages_of(course.out / "sheets.pdf"))
    layout = ours / "sheet.typ.j2"
    layout.write_text(layout.read_text("utf-8").replace("<< title >>", "<< title >> Redone"), "utf-8")
    course.build()
    assert sum("Redone" in page for page in pages_of(course.out / "sheets.pdf")) >= CLASS
    check_against_a_fresh_run(course, course.build)


def test_another_version_of_gradekit_reuses_nothing(course, printed, monkeypatch, tmp_path):
    (package := tmp_path / "package" / "typeset").mkdir(parents=True)
    (module := package.with_name("words.py")).write_text("old")
    monkeypatch.setattr(cache, "__file__", str(package / "cache.py"))
    monkeypatch.setattr(cache, "installed_code", cache.installed_code.__wrapped__)
    for expected in ([CLASS, 1], [1], [CLASS, 1]):
        printed.clear()
        course.build()
        assert printed == expected
        if expected == [1]:
            module.write_text("newer")


def cut_short(path):
    path.write_bytes(path.read_bytes()[:-9])


def swap_two_students(path):
    if path.name == "items":
        first, second = path.read_text().split('"')[3:6:2]
        path.write_text(path.read_text().replace(first, "?").replace(second, first).replace("?", second))


def make_a_folder(path):
    path.unlink()
    path.mkdir()


@pytest.mark.parametrize("damage", [os.remove, cut_short, swap_two_students, make_a_folder])
def test_a_damaged_cache_costs_only_time(course, printed, damage):
    course.build()
    before = as_seen(course.out)
    for index in range(2):
        path = sorted((course.out / ".cache-sheets").iterdir())[index]
        if damage is not swap_two_students or path.name == "items":
            damage(path)
            printed.clear()
            assert course.build()[::2] == (0, "")
            assert printed == [CLASS, 1] and as_seen(course.out) == before


def test_a_cache_that_cannot_be_replaced_does_not_stop_a_build(course, monkeypatch):
    course.build()
    real = Path.replace

    def refusing(path, target):
        if path.name.startswith(".cache-"):
            raise PermissionError(13, "Permission denied", str(path))
        return real(path, target)

    monkeypatch.setattr(Path, "replace", refusing)
    enrol(course, range(CLASS + 1))
    assert course.build()[::2] == (0, "")
    assert f"Student{CLASS}" in "".join(pages_of(course.out / "sheets.pdf"))


def test_a_cache_goes_with_its_pages(course):
    def caches():
        return sorted(path.name for path in course.out.rglob(".cache-*"))

    course.build("--solutions", engine="none")
    (course.out / "answers.csv").write_text("id,1a\ns1,5\n")
    course.gradekit("grade", course.out, "--feedback", "--engine", "none")
    assert caches() == [".cache-feedback", ".cache-sheets", ".cache-solutions"]
    (course.out / "overrides.csv").write_text("id,part,points\ns1,1a,1\n")
    course.gradekit("grade", course.out)
    enrol(course, range(3))
    course.build("--force", engine="none")
    assert caches() == []


@pytest.mark.parametrize("engine", ENGINES)
def test_each_sheet_numbers_its_footnotes_from_one(course, engine):
    course.gradekit("layout", ours := course.exam.with_name("ours"))
    course.add_to_exam('layout = "ours"')
    for name, note in (("typ", "#footnote[No phones.]#let heading = [];"), ("tex", r"\footnote{No phones.}")):
        with (ours / f"sheet.{name}.j2").open("a") as layout:
            layout.write(f"Good luck{note} to all\n")
    course.build(engine=engine)
    assert re.findall(r"Goodluck(\d+)", "|".join(pages_of(course.out / "sheets.pdf")))[:3] == ["1"] * 3


def test_one_students_pages_go_when_their_sheet_changes_under_its_code(course):
    def own_pages():
        return sorted(path.name.split("_Student")[0] for path in course.out.glob("*_Student*"))

    course.build(engine="none")
    for student in ("s1", "s2"):
        course.gradekit("print", course.out, "--student", student, "--solutions", "--engine", "none")
    enrol(course, range(CLASS + 1))
    course.build("--reroll", "s2", engine="none")
    assert own_pages() == ["sheet_s1", "sheet_s2", "solutions_s1", "solutions_s2"]
    course.add_to_exam(bottom='parts.a.text = "How far?"')
    assert "solutions_s1_" in course.build(engine="none").err
    assert own_pages() == ["sheet_s2", "solutions_s2"]


def test_pages_printed_for_another_folder_bring_no_cache(course):
    course.build()
    assert course.gradekit("print", course.out, "--out", shop := course.out.with_name("shop")).status == 0
    assert (shop / "sheets.pdf").exists() and not list(shop.glob(".*"))


def test_feedback_is_written_again_only_for_those_whom_a_change_touches(course, printed):
    def hand_in(sheets):
        with (course.out / "answers.csv").open("w", newline="") as file:
            parts = [sheet["problems"][0]["parts"] for sheet in sheets]
            rows = (
                [s["student"]["id"], *(p["value"] * 1.03 for p in own)]
                for s, own in zip(sheets, parts, strict=True)
            )
            csv.writer(file).writerows([["id", *(part["id"] for part in parts[0])], *rows])

    def grade():
        return course.gradekit("grade", course.out, "--feedback", "--engine", "typst", "--rules", rules)

    def written_again():
        printed.clear()
        assert (ran := grade()).status == 0, ran.err
        return sum(printed)

    course.build(engine="none")
    (rules := course.exam.with_name("rules.toml")).write_text('[grading]\ntolerance = "1%"')
    hand_in(course.sheets())
    assert written_again() == CLASS
    hand_in(course.sheets()[::-1])
    assert written_again() == 0
    for comment in ("Seen.", "Seen twice."):
        (course.out / "overrides.csv").write_text(f"id,part,points,comment\ns7,1a,1,{comment}\n")
        assert written_again() == 1
    enrol(course, [99, *range(CLASS)])
    course.build(engine="none")
    assert written_again() == 1
    enrol(course, range(CLASS))
    course.build("--force", engine="none")
    assert written_again() == 0
    check_against_a_fresh_run(course, grade)
    rules.write_text('[grading]\ntolerance = "5%"')
    assert written_again() == CLASS
    course.add_to_exam(OTHER_LANGUAGE)
    course.build(engine="none")
    assert written_again() == CLASS
