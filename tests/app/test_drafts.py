"""A draft is not the issued exam, and each button on “Class and print” does only what it says."""

import io
import json
import re
import shutil
import tomllib

import pypdf
import pytest

from gradekit.errors import EngineFailed
from tests.app.exams import EXAM, QUIZ, ROSTER, built, decide, finished, shown
from tests.support import CASES, csv_rows

ASKING = {"X-Ask-First": "yes"}
OWN = """title = "Span"
intro = "It carries {=P} kN."
[vary]
P = { from = 10, to = 90 }
[beam]
length = 6
EI = 200000
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "point", at = 6, value = "P" }]
[[ask]]
quantity = "deflection"
at = 6
"""


@pytest.fixture(autouse=True)
def no_tex(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))


def key_of(folder):
    return json.loads((folder / "key.json").read_text())


def sheets_of(folder):
    return {sheet["student"]["id"]: sheet for sheet in key_of(folder)["sheets"] if sheet["student"]}


def press(client, button, headers=None, exam=QUIZ, **fields):
    return finished(client, client.post(f"/print/{button}{exam}", data=fields, headers=headers))


def build_again(client, headers=None, **fields):
    return press(client, "build", headers, issued="", engine="none", **fields)


DRAFTS = {
    "The title, from": EXAM.replace("Quiz", "Test"),
    "the method, from none": 'method = "moment-area"\n' + EXAM,
    "Problem 1: its wording": EXAM + 'parts.a.text = "Find it."\n',
    "its points, from 10 to 7": EXAM + "points = 7\n",
    "The rules of marking": EXAM + '[grading]\ntolerance = "3%"\n',
    "The seed": EXAM.replace('"app"', '"other"'),
    "Problem 1 is another": EXAM.replace("tip_load", "span_load"),
    "Problem 2 is new": EXAM + '[[problems]]\nfamily = "gerber"\n',
    "It has a fault": EXAM + "points = ",
}


@pytest.mark.parametrize("difference", DRAFTS)
def test_a_draft_is_told_apart_left_aside_and_discarded(client, root, difference):
    folder = built(root, spares=1)
    issued, held = key_of(folder), sheets_of(folder)
    (folder / "exam.toml").write_text(DRAFTS[difference])
    assert all(difference in shown(client, f"/{page}{QUIZ}") for page in ("compose", "print"))
    press(client, "late", id="9", name="Di Late")
    press(client, "reroll", student="3")
    build_again(client, unnamed="1")
    now, sheets = key_of(folder), sheets_of(folder)
    assert all(now[name] == issued[name] for name in ("exam", "grading", "fingerprint", "templates"))
    assert list(sheets) == ["1", "2", "3", "9"] and [who for who in held if held[who] != sheets[who]] == ["3"]
    (late,), (first,) = (sheets[who]["problems"] for who in "91")
    assert late.keys() == first.keys() and [p.keys() for p in late["parts"]] == [
        p.keys() for p in first["parts"]
    ]
    client.post(f"/compose/discard{QUIZ}", json={"version": ""})
    assert (folder / "exam.toml").read_text() == EXAM and "draft. The" not in shown(client, f"/compose{QUIZ}")
    assert (folder / "exam.toml.backup").read_text() == DRAFTS[difference]


def test_applying_says_its_cost_first_and_touches_nobodys_place_in_the_class(client, root):
    folder = built(root, spares=2)
    held = sheets_of(folder)
    (folder / "exam.toml").write_text(DRAFTS["The seed"])
    (folder / "roster.csv").write_text("id,name\n1,Ana Roe\n8,New Comer\n")
    assert "up to 5 sheets get other beams" in press(client, "apply", ASKING)["ask"][0]
    assert sheets_of(folder) == held
    press(client, "apply")
    assert list(sheets_of(folder)) == list(held) and len(key_of(folder)["sheets"]) == 5
    assert all(sheets_of(folder)[who]["code"] != held[who]["code"] for who in held)
    assert "all the changes already" in press(client, "apply")["error"]


def test_a_late_student_gets_the_issued_problem_whatever_became_of_its_file(client, root):
    (root / "quiz").mkdir()
    (own := root / "quiz" / "own.toml").write_text(OWN)
    folder = built(root, exam=EXAM.replace("overhang/tip_load", "own.toml"))
    own.write_text(OWN.replace("length = 6", "length = 7"))
    assert "its own file, own.toml" in shown(client, f"/print{QUIZ}")
    own.unlink()
    press(client, "late", id="9")
    (problem,) = sheets_of(folder)["9"]["problems"]
    assert problem["intro"] == f"It carries {problem['beam']['loads'][0]['value']} kN."
    client.post(f"/compose/discard{QUIZ}", json={"version": ""})
    assert (folder / "own-as-issued.toml").read_text() == OWN and "changes that" not in shown(
        client, f"/print{QUIZ}"
    )


def test_an_exam_from_an_earlier_release_keeps_its_text_when_it_is_first_changed(client, root):
    folder = root / "quiz"
    folder.mkdir()
    for name in ("exam.toml", "key.json"):
        shutil.copy(CASES / "moodle-4.5" / name, folder)
    text, held = (folder / "exam.toml").read_text(), sheets_of(folder)
    (folder / "exam.toml").write_text(draft := 'method = "moment-area"\n' + text)
    assert "no copy of it as it was" in press(client, "late", id="9")["error"] and sheets_of(folder) == held
    (folder / "exam.toml").write_text(text)
    client.post(f"/compose/save{QUIZ}", json={"text": draft, "version": "", "anyway": True})
    press(client, "late", id="9")
    assert "moment-area" not in json.dumps(key_of(folder)["sheets"]) and "9" in sheets_of(folder)


def test_a_late_student_is_added_whole_or_not_at_all(client, root, monkeypatch):
    folder = built(root)

    def fail(*_):
        raise EngineFailed("it broke.")

    with monkeypatch.context() as failing:
        failing.setattr("gradekit.services.build.write_extra_pages", fail)
        assert "broke" in press(client, "late", id="9", name="Di Late")["error"]
    assert (folder / "roster.csv").read_text() == ROSTER and "9" not in sheets_of(folder)
    press(client, "late", id="9", name="Di Late")
    assert "9,Di Late" in (folder / "roster.csv").read_text() and "9" in sheets_of(folder)


def test_the_wrong_class_is_warned_of_withdrawn_and_can_come_back(client, root):
    folder = built(root, spares=3)
    held = sheets_of(folder)
    other = b"id,name\n71,Gus Orr\n72,Hal Ng\n"
    address = client.post(f"/print/roster{QUIZ}", data={"files": (io.BytesIO(other), "b.csv")}).json["to"]
    assert "2 of the roster's 2 students are new" in shown(client, address)
    client.post(f"/print/roster/use{QUIZ}", data={"file": "quiz/class_lists/b.csv"})
    assert "are new to this exam" in build_again(client, ASKING, unnamed="3")["ask"][0]
    build_again(client, unnamed="1")
    assert sorted(sheets_of(folder)) == ["1", "2", "3", "71", "72"] and len(key_of(folder)["sheets"]) == 6
    assert "Ana Roe (1), Ben Ito (2) and Cy Poe (3)" in press(client, "withdraw", ASKING)["ask"][0]
    press(client, "withdraw")
    assert list(sheets_of(folder)) == ["71", "72"]
    assert "Ana Roe" not in "".join(
        page.extract_text() for page in pypdf.PdfReader(folder / "sheets.pdf").pages
    )
    press(client, "late", id="2", name="Ben Ito")
    assert sheets_of(folder)["2"] == held["2"]


def test_withdrawing_a_sheet_that_was_handed_in_moves_no_mark_in_silence(client, root):
    folder = built(root)
    right = sheets_of(folder)["3"]["problems"][0]["parts"][0]["value"]
    (folder / "answers.csv").write_text(f"id,1a\n3,{right}\n")
    decide(client, "points", "3", "1d", ["", ""], ["3", ""])
    (folder / "roster.csv").write_text(ROSTER.replace("3,Cy Poe\n", ""))
    assert "handed in a sheet" in " ".join(press(client, "withdraw", ASKING)["ask"])
    for button, fields in (("withdraw", {}), ("late", {"id": "3", "name": "Cy Poe"})):
        press(client, button, **fields)
        finished(client, client.post(f"/results/write{QUIZ}"))
        assert {row["id"]: row["points"] for row in csv_rows(folder / "graded" / "grades.csv")}["3"] == "5"


def test_a_student_who_comes_back_after_a_new_draw_gets_a_new_sheet(root, gradekit):
    folder = built(root, spares=2)
    first = sheets_of(folder)["3"]

    def build(text, roster):
        (folder / "exam.toml").write_text(text)
        (folder / "roster.csv").write_text(roster)
        flags = ("--roster", folder / "roster.csv", "--out", folder, "--engine", "none", "--force")
        return gradekit("build", folder / "exam.toml", *flags)

    fewer = ROSTER.replace("3,Cy Poe\n", "")
    assert "withdraws the sheets of Cy Poe (3)" in build(EXAM, fewer).err
    assert len(key_of(folder)["sheets"]) == 4
    build(DRAFTS["Problem 1 is another"], fewer)
    build(DRAFTS["Problem 1 is another"], ROSTER)
    assert sheets_of(folder)["3"]["problems"][0]["template"] != first["problems"][0]["template"]


def test_what_was_made_stays_listed_and_is_never_overwritten(client, root):
    folder = built(root)
    press(client, "worksheet")
    first = (folder / "worksheet" / "worksheet.pdf").read_bytes()
    for button, fields in [
        ("worksheet", {}),
        ("one", {"student": "1"}),
        *[("export", {"system": "moodle"})] * 2,
    ]:
        press(client, button, **fields)
    press(client, "reroll", student="1")
    page = client.get(f"/print{QUIZ}").text.partition("What you have made")[2]
    links = re.findall(r'href="(/files/[^"]+)"', page)
    assert len(set(links)) == 6 and {client.get(link).status_code for link in links} == {200}
    assert (folder / "worksheet" / "worksheet.pdf").read_bytes() == first
    assert page.count("Moodle XML format") == 2 and page.count("Made before the sheets changed") == 1


def test_the_typesetter_is_remembered(client, root):
    built(root)
    press(client, "build", issued="", engine="typst")
    assert '<option value="typst" selected>' in client.get(f"/print{QUIZ}").text


@pytest.mark.parametrize(
    "content", ["4101,Ana Roe\n4102,Bo Fay\n", "Ana Roe,ana@example.edu\nBo Fay,bo@example.edu\n"]
)
def test_a_class_list_with_no_headings_keeps_its_first_student(client, root, content):
    (root / "quiz").mkdir()
    (root / "quiz" / "exam.toml").write_text(EXAM)
    client.post(f"/print/roster{QUIZ}", data={"files": (io.BytesIO(content.encode()), "b.csv")})
    client.post(f"/print/roster/use{QUIZ}", data={"file": "quiz/class_lists/b.csv"})
    assert [row["name"] for row in csv_rows(root / "quiz" / "roster.csv")] == ["Ana Roe", "Bo Fay"]


def test_the_preview_has_the_versions_that_are_printed(client, root):
    text = EXAM.replace("title", 'versions = "A, B"\ntitle')

    def previews():
        replies = (client.post(f"/compose/edit{QUIZ}", json={"text": text, "draw": n}).json for n in (0, 1))
        return [shown(client, reply["preview"]["documents"]["answers"]) for reply in replies]

    (root / "quiz").mkdir()
    (root / "quiz" / "exam.toml").write_text(text)
    before = previews()
    sheets = sheets_of(built(root, exam=text))
    for page, sheet in zip(before, (sheets["1"], sheets["2"]), strict=True):
        assert f"{sheet['problems'][0]['parts'][0]['value']:.4g}" in page
    assert previews() == before and before[0] != before[1] and tomllib.loads(text)["versions"] == "A, B"
