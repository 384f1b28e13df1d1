import json

import pytest

from tests.exams.samples import cantilever
from tests.pdfs import pages_of
from tests.support import crossed, csv_rows


def test_a_late_student_and_a_reroll_leave_the_others_alone(course):
    course.build(engine="none")
    first = course.sheets()
    course.enrol("00001,Late Comer")
    assert "New: 00001" in course.build(engine="none").out
    assert course.sheets()[:3] == first
    course.build("--reroll", "00418", engine="none")
    assert [now == before for now, before in zip(course.sheets(), first, strict=False)] == [True, False, True]
    assert course.sheets()[1]["code"] in (course.out / "answers.csv").read_text()


def test_a_changed_exam_is_refused_and_force_keeps_the_old_key(course):
    course.build(engine="none")
    before = course.files()
    course.exam.write_text(course.exam.read_text().replace("for tests", "another seed"))
    ran = course.build(engine="none")
    assert (ran.status, course.files()) == (2, before)
    assert "--force" in ran.err
    assert course.build("--force", engine="none").status == 0
    assert course.files()["key.backup-1.json"] == before["key.json"] != course.files()["key.json"]


def test_no_forced_build_overwrites_an_earlier_backup(course):
    course.build(engine="none")
    text, keys = course.exam.read_text(), []
    for seed in ("second", "third", "fourth"):
        keys.append(course.files()["key.json"])
        course.exam.write_text(text.replace("for tests", seed))
        course.build("--force", engine="none")
    assert len(set(keys)) == 3 and [course.files().get(f"key.backup-{n}.json") for n in (1, 2, 3)] == keys


def test_force_on_an_unchanged_exam_keeps_a_rerolled_sheet(course):
    course.build(engine="none")
    course.build("--reroll", "00418", engine="none")
    before = course.files()
    course.build("--force", engine="none")
    assert course.files() == before


def test_a_damaged_key_is_never_overwritten(course):
    course.build(engine="none")
    damaged = (course.out / "key.json").read_bytes()[:-40]
    (course.out / "key.json").write_bytes(damaged)
    assert "damaged" in course.build(engine="none").err
    course.build("--force", engine="none")
    assert course.files()["key.backup-1.json"] == damaged


def test_answers_that_were_typed_in_survive(course):
    course.build(engine="none")
    table = course.out / "answers.csv"
    code = course.sheets()[0]["code"]
    filled = table.read_bytes().replace(f"{code},".encode(), f"{code},-12.5".encode())
    table.write_bytes(filled)
    course.enrol("00001,Late Comer")
    assert "answers_blank_1.csv" in course.build(engine="none").err
    assert table.read_bytes() == filled
    assert b"Late Comer" in course.files()["answers_blank_1.csv"]


def test_pages_that_no_longer_match_the_key_go(course):
    course.build("--solutions")
    course.build()
    assert "solutions.pdf" in course.files()
    assert "solutions.pdf" in course.build("--reroll", "00417").err
    assert "solutions.pdf" not in course.files()


def test_the_key_alone_prints_the_same_pages(course, gradekit, tmp_path):
    course.build("--solutions")
    (tmp_path / "key.json").write_bytes(course.files()["key.json"])
    assert gradekit("print", tmp_path, "--solutions", "--engine", "typst").status == 0
    for name in ("sheets.tex", "solutions.tex", "answers.csv"):
        assert (tmp_path / name).read_bytes() == course.files()[name]
    assert pages_of(tmp_path / "sheets.pdf") == pages_of(course.out / "sheets.pdf")


OWN = """title = "Balcony"
mirror = true
intro = "A planter of {=P} kN stands at {at: L}."
ask = [{ quantity = "reaction_moment", at = 0, text = "Find teh moment at {at}." }]
[vary]
L = { from = 2, to = 9 }
P = { from = 10, to = 9000 }
[beam]
length = "L"
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "point", at = "L", value = "P" }]
"""


def change(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def questions(course):
    """Each sheet's code, beams and answers."""
    return [
        (sheet["code"], [(p["beam"], [part["exact"] for part in p["parts"]]) for p in sheet["problems"]])
        for sheet in course.sheets()
    ]


def graded(course, sheet, /, **cells):
    """Hand in a sheet's right answers. Returns what was said, the points and the causes for review."""
    cells |= {part["id"]: part["value"] for problem in sheet["problems"] for part in problem["parts"]}
    answers = course.out.with_name("typed.csv")
    answers.write_text(f"{','.join(cells)}\n{','.join(map(str, cells.values()))}\n")
    ran = course.gradekit("grade", course.out, answers)
    if ran.status:
        return ran.err, None, None
    grades, review = (csv_rows(course.out / "graded" / name) for name in ("grades.csv", "review.csv"))
    return ran.err, [row["points"] for row in grades], " ".join(row["cause"] for row in review)


REWORDINGS = [
    ("Midterm 2", "Midterm Two", "Midterm Two"),
    ('course = "CE 301"', 'date = "1 May"\ninstructions = "No phones."\npaper = "letter"', "No phones."),
    ("points = 10", 'points = 10\ntitle = "A balcony"\nmethod = "virtual-work"', "A balcony"),
    ("points = 10", 'points = 10\nparts.b.text = "How steep is it at {at}?"', "How steep is it at B?"),
]


@pytest.mark.parametrize(("rewording", "force"), crossed(REWORDINGS, [(), ("--force",)]))
def test_new_wording_keeps_every_beam_and_code_and_a_reroll(course, rewording, force):
    old, new, printed = rewording
    course.build("--spares", 1, engine="none")
    course.build("--spares", 1, "--reroll", "00418", engine="none")
    before, rerolled = questions(course), course.sheets()[1]
    change(course.exam, old, new)
    ran = course.build("--spares", 1, *force, engine="none")
    assert (ran.status, ran.err, questions(course)) == (0, "", before)
    assert course.files()["sheets.tex"].decode().count(printed) >= 4
    assert graded(course, rerolled, id="00418")[1] == ["", "10", ""]


def test_a_typo_in_a_template_is_mended_with_each_sheets_own_values(course):
    mine = course.exam.with_name("mine.toml")
    mine.write_text(OWN)
    change(course.exam, "overhang/tip_load", "mine.toml")
    course.build("--spares", 7, engine="none")
    course.build("--reroll", "00417", engine="none")
    before = questions(course)
    change(mine, "A planter of {=P} kN", "On {=L} m, a tub of {=P} kN")
    change(mine, "teh", "the")
    assert (course.build(engine="none").status, questions(course)) == (0, before)
    for (problem,) in (sheet["problems"] for sheet in course.sheets()):
        (load,), length = problem["beam"]["loads"], problem["beam"]["length"]
        tip, wall = "AB" if load["at"] == "0" else "BA"
        assert problem["intro"] == f"On {length} m, a tub of {load['value']} kN stands at {tip}."
        assert problem["parts"][0]["text"] == f"Find the moment at {wall}."


@pytest.mark.parametrize(
    ("old", "new"), [("points = 10", "points = 20"), ("\n[[", 'grading.tolerance = "9%"\n[[')]
)
def test_new_points_or_rules_need_force_and_keep_the_beams(course, old, new):
    course.build(engine="none")
    withdrawn = course.sheets()[1]
    course.build("--reroll", "00418", engine="none")
    before = questions(course)
    change(course.exam, old, new)
    assert "keeps every beam and code" in course.build(engine="none").err
    assert (course.build("--force", engine="none").err, questions(course)) == ("", before)
    assert graded(course, withdrawn, sheet=withdrawn["code"])[1] == ["", "20" if "20" in new else "10", ""]


@pytest.mark.parametrize(
    ("old", "new"),
    [("for tests", "other"), ("overhang/tip", "cantilever/tip"), ("points = 10", 'parts.b.unit = "mrad"')],
)
def test_a_change_to_the_answers_is_refused_even_beside_one_to_the_title(course, old, new):
    course.build(engine="none")
    change(course.exam, old, new)
    change(course.exam, "Midterm", "Final")
    assert "which draws anew" in course.build(engine="none").err


def test_after_force_the_holders_of_old_sheets_are_named_and_still_graded(course):
    course.build(engine="none")
    first = course.sheets()
    change(course.exam, "for tests", "another seed")
    said = course.build("--force", engine="none").err
    assert all(f"({sheet['student']['id']}) with {sheet['code']}" in said for sheet in first)
    _, points, review = graded(course, first[1], id="00418", sheet=first[1]["code"])
    assert points == ["", "10", ""] and f"Sheet {first[1]['code']} was replaced" in review

    change(course.exam, "another seed", "for tests")
    course.build("--force", engine="none")
    assert course.sheets() == first


def test_answers_to_an_old_sheet_are_noticed_without_its_code(course):
    course.build(engine="none")
    old = course.sheets()[1]
    course.build("--reroll", "00418", engine="none")
    for cells in ({}, {"sheet": course.sheets()[1]["code"]}):
        assert f"fit {old['code']}, a sheet" in graded(course, old, id="00418", **cells)[2]


def test_an_old_sheet_with_other_parts_is_graded_with_its_own(course):
    course.build(engine="none")
    old = course.sheets()[0]
    course.add_to_exam(bottom='[[problems]]\ntemplate = "cantilever/tip_load"')
    assert "graded as it was printed" in course.build("--force", engine="none").err
    assert graded(course, old, sheet=old["code"])[1] == ["10", "", ""]
    grades = csv_rows(course.out / "graded" / "grades.csv")
    assert [(row["max_points"], row["percent"]) for row in grades[:2]] == [("10", "100"), ("20", "")]


def test_an_old_code_that_the_key_no_longer_holds_leads_to_its_backup(course, monkeypatch):
    monkeypatch.setattr("gradekit.exams.withdrawing._LEAST_KEPT", 1)
    course.build(engine="none")
    old = course.sheets()[0]
    for seed in ("one", "two", "three"):
        change(course.exam, 'seed = "', f'seed = "{seed}')
        course.build("--force", engine="none")
    assert "key.backup-1.json" in graded(course, old, sheet=old["code"])[0]


def test_force_never_gives_an_old_code_to_other_formulas(course):
    change(course.exam, "overhang/tip_load", "cantilever/formula")
    course.build(engine="none")
    old = {sheet["code"] for sheet in course.sheets()}
    change(course.exam, "cantilever/formula", "simply_supported/formula")
    course.build("--force", engine="none")
    assert old.isdisjoint(sheet["code"] for sheet in course.sheets())


@pytest.mark.parametrize(
    ("first", "old_id"),
    [
        ("id,name,email\n,Cy Lum,cy@x.edu", "cy@x.edu"),
        ("name\nCy Lum", "Cy Lum"),
        ("id,email\n43,CY@x.edu", "43"),
    ],
)
def test_an_id_that_is_filled_in_or_mended_keeps_the_sheet(course, first, old_id):
    course.roster.write_text(first)
    course.build(engine="none")
    before = questions(course)
    course.roster.write_text("id,name,email\n4103,Cy Lum,cy@x.edu")
    assert course.build(engine="none").err == ""
    change(course.exam, "Midterm", "Final")
    assert (course.build(engine="none").err, questions(course)) == ("", before)
    assert course.sheets()[0]["student"]["id"] == "4103"
    assert graded(course, course.sheets()[0], id=old_id)[1] == ["10"]


@pytest.mark.parametrize("change", ['only = ["a", "b"]', "working = 2"])
def test_other_parts_are_no_mere_change_of_wording(course, change):
    course.build(engine="none")
    course.add_to_exam(bottom=change)
    assert "which draws anew" in course.build(engine="none").err


def test_values_in_a_text_are_not_guessed_for_a_beam_that_the_template_does_not_give(course):
    mine = course.exam.with_name("mine.toml")
    mine.write_text(cantilever("L = [2, 3]\nP = [10, 25]", 'intro = "It holds teh {=P} kN."'))
    change(course.exam, "overhang/tip_load", "mine.toml")
    course.build(engine="none")
    key = json.loads((course.out / "key.json").read_text(encoding="utf-8"))
    key["sheets"][0]["problems"][0]["beam"]["loads"][0]["value"] = "1/7"
    (course.out / "key.json").write_text(json.dumps(key | {"checksum": ""}))
    before = course.files()
    change(mine, "teh", "the")
    ran = course.build(engine="none")
    assert (ran.status, course.files()) == (2, before)
    assert "not one that its template gives" in ran.err


def test_a_unit_that_does_not_fit_leaves_the_issued_sheets_alone(course):
    course.build(engine="none")
    before = course.files()
    course.add_to_exam(bottom='parts.a.unit = "MPa"')
    assert (course.build(engine="none").status, course.files()) == (2, before)


def test_only_new_sheets_are_to_be_handed_out(course):
    course.build(engine="none")
    change(course.roster, "00419,Cleo Marsh\n", "")
    change(course.exam, "points = 10", "points = 20")
    left = course.build("--force", engine="none").err
    assert "1 sheet is now outdated: Cleo Marsh" in left and "Hand out" not in left
    change(course.exam, "for tests", "another seed")
    assert "Hand out the new ones" in course.build("--force", engine="none").err


def test_an_old_sheet_whose_units_do_not_fit_the_new_rules_keeps_its_own_rules(course):
    mine = course.exam.with_name("mine.toml")
    mine.write_text(cantilever(asks='{ quantity = "slope", at = "L" }', beam="EI = 9000"))
    change(course.exam, "overhang/tip_load", "mine.toml")
    course.build(engine="none")
    old = course.sheets()[0]
    change(mine, '"slope"', '"deflection"')
    course.add_to_exam(bottom='[grading]\ntolerance = "0.1 mm"')
    course.build("--force", engine="none")
    assert graded(course, old, sheet=old["code"])[1] == ["10", "", ""]
