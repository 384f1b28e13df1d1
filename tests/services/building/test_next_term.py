"""Copying an exam for a new term, and practice that gives away no student's problem."""

import json
import re
import shutil
import tomllib
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pypdf
import pytest
from PIL import Image

from gradekit.exams.key.file import read_key
from gradekit.exams.variants.seen_beams import digests_of, how_seen
from tests.builders import draw_practice
from tests.support import CASES, needs

OWN = """title = "Bracket"
mirror = true
[vary]
P = { from = 11, to = 30 }
[beam]
length = 3
EI = 20000
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "point", at = 3, value = "P" }]
[[ask]]
quantity = "reaction"
at = 0
[[ask]]
quantity = "slope"
at = 3
[[ask]]
quantity = "deflection"
at = 3
"""
EXAM = """# Keep this comment.
title = "Midterm"
seed = "old"
date = "14 March"
language = "es"
method = "moment-area"
logo = "../art/crest.png"
signs = { deflection = "down" }
[grading]
due = "2026-03-14"
late = "10%"
give = ["1a"]
[[problems]]
template = "../mine/bracket.toml"
only = ["a", "c"]
working = 2
parts.b.unit = "cm"
"""


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("art", "mine", "old"):
        Path(name).mkdir()
    Image.new("RGB", (30, 10)).save("art/crest.png")
    Path("mine/bracket.toml").write_text(OWN)
    Path("old/exam.toml").write_text(EXAM)


def build(gradekit, exam, out, copies):
    ran = gradekit("build", exam, "--copies", copies, "--out", out, "--engine", "none")
    assert ran.status == 0, ran.err
    return json.loads(Path(out, "key.json").read_text())


def loads_in(key):
    return {int(sheet["problems"][0]["beam"]["loads"][0]["value"]) for sheet in key["sheets"]}


@pytest.mark.parametrize("given", ["old", "old/exam.toml", "built", "built/key.json"])
def test_a_copy_stands_alone_with_other_beams(gradekit, given):
    build(gradekit, "old/exam.toml", "old", 3)
    old = build(gradekit, "old/exam.toml", "built", 3)
    ran = gradekit("copy", given, "new")
    assert "would make everyone late" in ran.err and '"14 March"' in ran.err and '"give" for 1a' in ran.err
    assert sorted(path.name for path in Path("new").glob("[!.]*")) == [
        "bracket.toml",
        "crest.png",
        "exam.toml",
    ]
    assert Path("new/exam.toml").read_text().startswith("# Keep this comment.")
    for name in ("art", "mine", "old"):
        shutil.rmtree(name)
    new = build(gradekit, "new/exam.toml", "new", 3)
    assert new["exam"] == old["exam"] and new["grading"] == {"late": "10%", "give": ["1a"]}
    assert {sheet["code"] for sheet in new["sheets"]}.isdisjoint(sheet["code"] for sheet in old["sheets"])
    text = Path("new/exam.toml").read_text()
    assert gradekit("copy", "built", "new").status == 2 and Path("new/exam.toml").read_text() == text


def test_a_copy_has_the_layout_and_the_catalogue(gradekit):
    gradekit("layout", "ours")
    gradekit("catalogue", "es", "--out", "old")
    Path("old/exam.toml").write_text('layout = "../ours"\n' + EXAM)
    old = build(gradekit, "old/exam.toml", "built", 1)
    gradekit("copy", "old", "new")
    shutil.rmtree("ours")
    assert (
        build(gradekit, "new/exam.toml", "new", 1)["exam"] == old["exam"] and len(old["exam"]["files"]) == 4
    )


@pytest.mark.parametrize(
    "case", sorted(CASES.glob("format-*/**/key.json")), ids=lambda path: path.parent.name
)
def test_a_released_key_alone_can_be_copied(gradekit, case):
    Path("alone").mkdir()
    shutil.copy(case, "alone")
    assert "templates' wording" in gradekit("copy", "alone", "new").err
    keys = (json.loads(case.read_text(encoding="utf-8")), build(gradekit, "new/exam.toml", "new", 1))
    old, new = (
        [
            (p["template"].rpartition("/")[2], [(q.get("kind"), q["points"]) for q in p["parts"]])
            for p in key["sheets"][0]["problems"]
        ]
        for key in keys
    )
    assert new == old
    units = ([q["unit"] for p in key["sheets"][0]["problems"] for q in p["parts"]] for key in keys)
    # The first release gave no unit to an answer with π in it.
    assert all(then in ("", now) for then, now in zip(*units, strict=True))


def test_a_second_file_with_the_same_seed_is_warned_of(gradekit):
    shutil.copy("old/exam.toml", "old/next.toml")
    assert "same seed" in gradekit("build", "old/next.toml", "--copies", 1, "--engine", "none").err
    gradekit("copy", "old", "new")
    assert tomllib.loads(Path("new/exam.toml").read_text())["seed"] != "old"


def test_a_worksheet_is_like_the_exam_and_shares_no_beam_with_it_then_or_later(gradekit):
    held = loads_in(build(gradekit, "old/exam.toml", "built", 10))
    for name in ("art", "mine"):
        shutil.move(name, f"{name}.away")
    assert gradekit("worksheet", "built", "--count", 5, "--engine", "typst", "--out", "practice").status == 0
    text = " ".join(page.extract_text() for page in pypdf.PdfReader("practice/worksheet.pdf").pages)
    loads = set(map(int, re.findall(r"(\d+)\s*kN", text.partition("Respuestas")[0]))) & set(range(11, 31))
    assert len(loads) == 5 and loads.isdisjoint(held) and "(c)" not in text and "área" in text
    for load in loads:
        # PL³/3EI in centimetres, positive downward.
        assert re.search(
            rf"(?<!−){float(Fraction(load * 9 * 100, 20000)):g}".replace(".", "[.,]") + r"0*\s*cm", text
        )
    assert (
        "only 10 different problems that no student has" in gradekit("worksheet", "built", "--count", 11).err
    )
    for name in ("art", "mine"):
        shutil.move(f"{name}.away", name)
    assert loads_in(build(gradekit, "old/exam.toml", "built", 15)) == set(range(11, 31)) - loads


def test_a_problem_that_is_the_same_for_all_gets_no_practice(gradekit):
    Path("old/fixed.toml").write_text(OWN.replace("{ from = 11, to = 30 }", "50").replace("Bracket", "Fixed"))
    Path("old/exam.toml").write_text(EXAM + '[[problems]]\ntemplate = "fixed.toml"\n')
    build(gradekit, "old/exam.toml", "gerber", 1)
    assert "no practice for problem 2" in gradekit("worksheet", "./gerber", "--engine", "none").err
    assert gradekit("worksheet", "gerber", "--count", 1, "--engine", "none").err == ""


@pytest.mark.parametrize("kind", ["value", "equation", "design", "choice", "manual"])
def test_every_kind_of_issued_beam_is_known_again(gradekit, kind):
    Path("old/exam.toml").write_text(
        f'seed = "s"\nunits = "US"\n[[problems]]\nkind = "{kind}"\nfamily = "cantilever"\n'
    )
    build(gradekit, "old/exam.toml", "built", 4)
    key = read_key(Path("built/key.json"))
    issued = {digest for sheet in key.sheets for digest in digests_of(sheet.problems[0])}
    problems = (sheet.problems[0] for sheet in key.sheets)
    assert all(how_seen(replace(each, beam=each.beam.mirrored()), issued) == 2 for each in problems)
    (problem,) = draw_practice(["built"], 1, "s", keys={"built": key})
    assert [part.unit for part in problem.parts] == [part.unit for part in key.sheets[0].parts]


@pytest.mark.parametrize("engine", ["typst", pytest.param("pdflatex", marks=needs("pdflatex"))])
def test_large_print_keeps_half_a_page_for_each_problems_working(gradekit, engine):
    Path("exam.toml").write_text('seed = "s"\n' + '[[problems]]\nfamily = "gerber"\n' * 2)
    build(gradekit, "exam.toml", "built", 1)
    gradekit("print", "built", "--font-size", 18, "--engine", engine)
    heights = []

    def note(text, matrix, place, *_):
        if text.strip() == "Working":
            heights.append(place[4] * matrix[1] + place[5] * matrix[3] + matrix[5])

    for page in pypdf.PdfReader("built/sheets_18pt.pdf").pages:
        page.extract_text(visitor_text=note)
    assert len(heights) == 2 and min(heights) > 0.45 * 842
