"""Versions A and B, some of a template's parts, marks for the working, and a roster's columns."""

import json
from itertools import pairwise

import pytest

from tests.parts.test_designs import SAG, TIMBER, template
from tests.pdfs import pages_of
from tests.support import csv_rows


def right(sheet):
    return [
        f"{part['value']:.5g}"
        for problem in sheet["problems"]
        for part in problem["parts"]
        if "quantity" in part
    ]


def graded(course, *rows, header="id,1a,1b,1c"):
    answers = course.out.parent / "typed.csv"
    answers.write_text("\n".join([header, *map(",".join, rows)]))
    ran = course.gradekit("grade", course.out, answers)
    assert ran.status == 0, ran.err
    return ran, [row["points"] for row in csv_rows(course.out / "graded" / "grades.csv")]


@pytest.mark.parametrize("count", [2, 3])
def test_neighbours_differ_and_the_key_is_one_page(course, count):
    course.add_to_exam(f"versions = {count}")
    course.enrol(*(f"{5000 - n},Student {n}" for n in range(3)))
    assert course.build("--solutions").err == ""
    sheets = course.sheets()
    assert all(one["version"] != other["version"] for one, other in pairwise(sheets))
    assert len({json.dumps(sheet["problems"]) for sheet in sheets}) == count
    assert len({sheet["code"] for sheet in sheets}) == 6
    assert [s["version"] for s in sheets].count("A") == 6 // count
    (key,) = pages_of(course.out / "answer_key.pdf")
    assert key.count("Version") == count and "Okafor" not in key
    assert "VersionB" in pages_of(course.out / "sheets.pdf")[2]
    assert "".join(pages_of(course.out / "solutions.pdf")).count("Positive:") == count
    assert json.loads((course.out / "key.json").read_text())["format"] == 2


def test_solutions_printed_beside_large_print_are_still_one_for_each_version(course, gradekit):
    course.add_to_exam("versions = 2")
    course.build("--solutions", engine="none")
    before = course.files()
    assert gradekit("print", course.out, "--font-size", 14, "--solutions", "--engine", "none").status == 0
    assert before.items() < course.files().items()


def test_a_late_student_and_a_reroll_get_a_version_that_was_issued(course):
    course.add_to_exam("versions = 2")
    course.build(engine="none")
    issued = course.sheets()
    course.enrol("00420,Dee Late")
    course.build(engine="none")
    assert course.sheets()[:3] == issued and course.sheets()[3]["problems"] == issued[1]["problems"]
    course.build("--reroll", "00417", engine="none")
    assert course.sheets()[0]["problems"] == issued[1]["problems"]


def test_whoever_wrote_on_the_other_version_is_found_and_sharing_is_no_lead(course):
    course.add_to_exam("versions = 2")
    course.build(engine="none")
    a, b, __ = course.sheets()
    __, points = graded(course, ["00417", *right(a)], ["00418", *right(a)], ["00419", *right(a)])
    assert points == ["10", "10", "10"]
    (doubt,) = csv_rows(course.out / "graded" / "review.csv")
    assert doubt["id"] == "00418" and "fit version A better than their own, B" in doubt["cause"]
    for name in ("b", b["code"]):
        assert graded(course, ["00417", name, right(b)[0], "", ""], header="id,sheet,1a,1b,1c")[1][0] == "2"


def test_a_row_may_name_its_own_version_and_a_slight_fit_to_another_moves_no_mark(course):
    course.add_to_exam("versions = 2")
    course.build(engine="none")
    a, b, __ = course.sheets()
    rows = ["00417", "A", *right(a)], ["00418", "", right(b)[0], *right(a)[1:]]
    assert graded(course, *rows, header="id,sheet,1a,1b,1c")[1][0] == "10"
    doubt, __ = csv_rows(course.out / "graded" / "review.csv")
    assert doubt["id"] == "00418" and 'put A in their row under "sheet"' in doubt["cause"]
    assert csv_rows(course.out / "graded" / "marks.csv")[3]["verdict"] == "correct"


@pytest.mark.parametrize(
    ("picks", "points", "said"),
    [
        # Each answer is the other version's letter (o), their own (s), or blank. A guess hits once in four.
        ("oooo", "4", "They were graded against B"),
        ("ooo-", "0", "If they sat B"),
        ("oo--", "0", "If they sat B"),
        ("ooos", "1", "If they sat B"),
        ("o---", "0", ""),
        ("oos-", "1", ""),
        ("ooss", "2", ""),
        ("ssss", "4", ""),
    ],
)
def test_choices_show_the_other_version_only_where_guessing_would_not(course, picks, points, said):
    choice = '[[problems]]\ntemplate = "cantilever/pick_diagrams"\nonly = ["a"]\npoints = 1\n'
    course.exam.write_text(f'seed = "s"\nversions = 2\n{4 * choice}')
    course.build(engine="none")
    own, other = ([problem["parts"][0]["exact"] for problem in s["problems"]] for s in course.sheets()[:2])
    assert all(one != two for one, two in zip(own, other, strict=True))
    row = [{"o": other, "s": own, "-": 4 * [""]}[pick][number] for number, pick in enumerate(picks)]
    assert graded(course, ["00417", *row], header="id,1a,2a,3a,4a")[1][0] == points
    doubts = [row["cause"] for row in csv_rows(course.out / "graded" / "review.csv") if "fit" in row["cause"]]
    assert [said in doubt for doubt in doubts] == ([True] if said else [])


def test_sizes_that_go_up_in_steps_show_the_other_version_too(course):
    size = '[[problems]]\ntemplate = "size.toml"\npoints = 1\n'
    course.exam.with_name("size.toml").write_text(
        template(
            "h",
            f"{SAG}, step = 5",
            TIMBER,
            loads='{ type = "point", at = 3, value = "P" }',
            vary="[vary]\nP = { from = 2, to = 40 }",
        )
    )
    course.exam.write_text(f'seed = "s"\nversions = 2\n{size}')
    course.build(engine="none")
    own, other = (sheet["problems"][0]["parts"][0]["value"] for sheet in course.sheets()[:2])
    assert own != other
    graded(course, ["00417", f"{other:g}"], header="id,1a")
    assert "If they sat B" in csv_rows(course.out / "graded" / "review.csv")[0]["cause"]


def test_an_answer_in_doubt_stays_so_on_the_other_version(course):
    course.add_to_exam("versions = 2")
    course.build(engine="none")
    graded(course, ["00418", *right(course.sheets()[0])[:2], "2025-03-04"])
    marks = csv_rows(course.out / "graded" / "marks.csv")
    assert [row["verdict"] for row in marks] == ["correct", "correct", "review"]
    assert "looks like a date" in marks[2]["reason"]


def test_some_parts_are_lettered_afresh(course):
    course.add_to_exam(bottom='only = ["c", "a"]\nparts.b.unit = "m"')
    assert course.build(engine="none").err == ""
    parts = course.sheets()[0]["problems"][0]["parts"]
    assert [(p["id"], p["quantity"], p["unit"]) for p in parts] == [
        ("1a", "reaction", "kN"),
        ("1b", "deflection", "m"),
    ]
    assert sum(part["points"] for part in parts) == 10
    course.exam.write_text(course.exam.read_text().replace('"c", "a"', '"a", "e"'))
    assert 'has no part "e". Its parts are a, b and c.' in course.build(engine="none").err


def test_marks_for_the_working(course):
    course.add_to_exam(bottom="working = 4")
    course.build()
    table, sheets = course.out / "hand_marks.csv", course.sheets()
    assert [(row["id"], row["part"], row["max_points"], row["points"]) for row in csv_rows(table)] == [
        (number, "1d", "4", "") for number in ("00417", "00418", "00419")
    ]
    rows = [[sheet["student"]["id"], *right(sheet)] for sheet in sheets]
    ran, points = graded(course, *rows)
    assert points == ["10"] * 3 and "3 answers for you to mark" in ran.out and ran.err == ""

    table.write_text(table.read_text("utf-8").replace(",4,,", ",4,2.5,No sketch", 2), "utf-8")
    (course.out / "overrides.csv").write_text("id,part,points,comment\n00418,1d,4,On appeal")
    assert graded(course, *rows)[1] == ["12.5", "14", "10"]
    (course.out / "overrides.csv").unlink()
    assert "used the overrides in overrides.csv, and this one does not" in graded(course, *rows)[0].err
    filled = table.read_bytes()
    course.enrol("00420,Dee Late")
    assert "hand_marks_blank_1.csv" in course.build(engine="none").err and table.read_bytes() == filled


def test_the_key_shows_the_values_on_the_way(course):
    (course.exam.parent / "own.toml").write_text(
        'title = "T"\nfamily = "cantilever"\n[beam]\nlength = 3\nsupports = [{ type = "fixed", at = 0 }]\n'
        'loads = [{ type = "point", at = 3, value = 14 }]\n[[ask]]\nquantity = "deflection"\nat = 3'
    )
    course.exam.write_text('seed = "s"\n[[problems]]\ntemplate = "own.toml"\nworking = 4')
    course.build()
    # PL = 42, PL²/2 = 63 and PL³/3 = 126.
    shown = pages_of(course.out / "answer_key.pdf")[0].partition("Showyourworking")[2]
    assert all(value in shown for value in ("14", "−42", "−63", "−126"))


def test_a_roster_whose_columns_need_naming(course):
    course.roster.write_text("Lp.;Kod;Osoba;Grupa\n1;77;Ana Lee;x\n2;78;Ben Ito;y\n")
    assert "--column" in course.build(engine="none").err
    named = ("--column", "kod=id", "--column", "3=Name", "--column", "Grupa=section")
    assert course.build(*named, engine="none").err == ""
    assert course.sheets()[1]["student"] == {"id": "78", "name": "Ben Ito", "section": "y"}
    assert 'Did you mean "Kod"?' in course.build("--column", "Kode=id").err
    assert 'Did you mean "name"?' in course.build("--column", "Kod=nmae").err


def test_a_named_column_replaces_the_one_that_was_found(course):
    course.roster.write_text("id,Badge,First name,Last name,Known as\n1,A77,Anabel,Lee,Ana L\n")
    course.build("--column", "Badge=id", "--column", "Known as=name", engine="none")
    assert course.sheets()[0]["student"] == {"id": "A77", "name": "Ana L"}


def test_the_first_student_of_a_list_with_no_headings_is_not_lost(course):
    course.roster.write_text("77,Ana Lee\n78,Ben Ito\n")
    assert course.build("--column", "1=id", "--column", "2=name", engine="none").err == ""
    assert [sheet["student"]["id"] for sheet in course.sheets()] == ["77", "78"]
    course.roster.write_text("alee,Ana Lee\nbito,Ben Ito\n")
    ran = course.build("--column", "1=id", "--column", "2=name", engine="none")
    assert 'row 1 ("alee" and "Ana Lee") was taken for headings' in ran.err
