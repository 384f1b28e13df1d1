"""The app and the command line share plain files, and neither loses the other's work."""

import configparser
import io
import json
import shlex
import shutil
import sys
import threading
import tomllib
import zipfile

import pytest

from gradekit.app.shortcut import launcher
from gradekit.lms.students.rosters import read_roster
from gradekit.services.workspace.class_list import keep_class
from gradekit.services.workspace.exams import ExamFiles, exams_under
from tests.app.exams import EXAM, QUIZ, built, decide, finished, queue
from tests.lms import downloads
from tests.lms.classroom import CLASS
from tests.support import csv_rows

NONE = ["", ""]


def codes(folder):
    sheets = json.loads((folder / "key.json").read_text())["sheets"]
    return {sheet["student"]["id"] if sheet["student"] else "": sheet["code"] for sheet in sheets}


@pytest.fixture
def answered(root):
    folder = built(root)
    (folder / "answers.csv").write_text("id,1a,1b,1c\n1,40 or 45,,\n2,1,,\n3,1,,\n")
    return folder


@pytest.mark.parametrize("out", ["quiz", "quiz/built", "output/exam", "output/other name"])
def test_an_exam_is_found_with_the_folder_that_a_command_built(root, out):
    folder = built(root, out=out)
    (root / "quiz" / "next.toml").write_text(EXAM.replace('"app"', '"next"'))
    assert set(exams_under(root)) == {
        ExamFiles(root / "quiz" / "exam.toml", folder),
        ExamFiles(root / "quiz" / "next.toml", root / "quiz" / "output" / "next"),
    }


def test_a_key_alone_can_be_graded_but_not_composed(client, root):
    built(root, out="key")
    (root / "quiz" / "exam.toml").unlink()
    pages = {page: client.get(f"/{page}?exam=key/key.json") for page in ("compose", "print", "answers/grid")}
    assert [page.status_code for page in pages.values()] == [400, 200, 200] and "Ana Roe" in pages[
        "print"
    ].text


def test_saving_notices_a_change_on_disk(client, root):
    exam = built(root) / "exam.toml"
    exam.write_bytes(EXAM.replace("\n", "\r\n").encode())
    version = client.get(f"/compose{QUIZ}").text.partition('data-version="')[2][:64]
    first = client.post(f"/compose/save{QUIZ}", json={"text": EXAM + "# one\n", "version": version}).json
    assert "version" in first and exam.read_bytes().endswith(b"4\r\n# one\r\n")
    second = {"text": EXAM + "# two\n", "version": version}
    assert client.post(f"/compose/save{QUIZ}", json=second).json["mend"] == "changed_on_disk"
    assert "# one" in exam.read_text()
    client.post(f"/compose/save{QUIZ}", json=second | {"anyway": True})
    assert "# two" in exam.read_text() and "# one" in exam.with_name("exam.toml.backup").read_text()


def test_no_save_overwrites_an_earlier_backup(client, root):
    exam = built(root) / "exam.toml"
    on_disk = [f"{EXAM}# edit {number}\n" for number in range(3)]
    for text in on_disk:
        exam.write_text(text)
        client.post(f"/compose/save{QUIZ}", json={"text": EXAM, "version": "stale", "anyway": True})
    assert sorted(path.read_text() for path in exam.parent.glob("*.backup*")) == on_disk


def test_a_parts_own_wording_follows_it_when_another_is_left_out(client, root):
    built(root)
    change = {"do": "parts", "name": "problems/0", "value": "bc", "every": "abc"}
    text = EXAM + 'parts.a.text = "Gone."\nparts.c.unit = "cm"\n'
    reply = client.post(f"/compose/edit{QUIZ}", json={"text": text, "changes": [change]}).json
    (problem,) = tomllib.loads(reply["text"])["problems"]
    assert (problem["only"], problem["parts"]) == (["b", "c"], {"b": {"unit": "cm"}})
    assert client.get(reply["preview"]["pictures"][0]["src"]).data.startswith(b"\x89PNG")
    assert "cm" in client.get(reply["preview"]["documents"]["answers"]).text


@pytest.mark.parametrize("system", ["moodle", "canvas", "blackboard", "brightspace"])
def test_a_gradebook_is_kept_as_a_roster_with_nothing_lost(root, system):
    (root / "gradebook.csv").write_bytes(downloads.as_csv(getattr(downloads, f"{system}_gradebook")(CLASS)))
    students = read_roster(root / "gradebook.csv").students
    assert read_roster(keep_class(ExamFiles(None, root), students)).students == students


def test_a_late_student_joins_a_list_that_has_no_headings(client, root):
    folder = built(root, roster="4101,Ana Roe\n4102,Bo Fay\n")
    finished(client, client.post(f"/print/late{QUIZ}", data={"id": "9", "name": "Zoë Late"}))
    students = read_roster(root / "quiz" / "roster.csv").students
    assert [student.name for student in students] == ["Ana Roe", "Bo Fay", "Zoë Late"]
    assert list(codes(folder)) == ["4101", "4102", "9"]


def test_a_late_student_a_reroll_and_large_print(client, root):
    folder = built(root, "Name;ID;Room\nAna Roe;1;7\nBen Ito;2;8\n", spares=1)
    before = codes(folder)
    finished(client, client.post(f"/print/late{QUIZ}", data={"id": "9", "name": "Zoë Late"}))
    assert (folder / "roster.csv").read_text("utf-8-sig").splitlines() == [
        "Name;ID;Room",
        "Ana Roe;1;7",
        "Ben Ito;2;8",
        "Zoë Late;9",
    ]
    assert "already" in client.post(f"/print/late{QUIZ}", data={"id": "9"}).json["error"]
    finished(client, client.post(f"/print/reroll{QUIZ}", data={"student": "ben ito"}))
    finished(client, client.post(f"/print/one{QUIZ}", data={"student": "1", "size": "18"}))
    after = codes(folder)
    assert [who for who in after if after[who] != before.get(who)] == ["2", "9"]
    assert sorted(path.name for path in folder.glob("sheet_*.pdf")) == [
        f"sheet_1_Ana-Roe_{after['1']}_18pt.pdf",
        f"sheet_2_Ben-Ito_{after['2']}.pdf",
        f"sheet_9_Zoë-Late_{after['9']}.pdf",
    ]


def test_one_sheet_with_no_size_given_is_in_the_usual_size(client, root):
    folder = built(root, "Name;ID\nAna Roe;1\n")
    finished(client, client.post(f"/print/one{QUIZ}", data={"student": "1", "size": ""}))
    assert [path.name for path in folder.glob("sheet_*.pdf")] == [f"sheet_1_Ana-Roe_{codes(folder)['1']}.pdf"]


def test_changed_answers_are_built_only_when_that_is_asked_for(client, root):
    folder = built(root)
    before = codes(folder)
    (folder / "exam.toml").write_text(EXAM.replace("tip_load", "span_load"))
    refused = finished(client, client.post(f"/print/build{QUIZ}", data={"engine": "none"}))
    assert refused["mend"] == "force_drawing" and "--" not in refused["error"] and codes(folder) == before
    finished(client, client.post(f"/print/build{QUIZ}", data={"engine": "none", "force": "on"}))
    assert codes(folder) != before and (folder / "key.backup-1.json").exists()


def test_a_build_that_is_cancelled_leaves_nothing(client, root):
    (root / "quiz").mkdir()
    (root / "quiz" / "exam.toml").write_text(EXAM)
    began = client.post(f"/print/build{QUIZ}", data={"unnamed": "3000", "engine": "typst"})
    client.post(began.json["job"])
    assert finished(client, began)["lines"] == ["Cancelled."]
    assert [path.name for path in (root / "quiz").glob("[!.]*")] == ["exam.toml"]


def test_a_worksheet_and_a_folder_of_problems(client, root):
    folder = built(root)
    finished(client, client.post(f"/print/worksheet{QUIZ}", data={"count": "2"}))
    finished(client, client.post(f"/print/export{QUIZ}", data={"system": "latex", "variants": "1"}))
    assert client.get("/files/quiz/worksheet/worksheet.pdf").data.startswith(b"%PDF")
    names = zipfile.ZipFile(io.BytesIO(client.get("/files/quiz/latex").data)).namelist()
    assert f"latex/problem_1_{codes(folder)['1']}.tex" in names


def test_the_grid_keeps_the_rest_of_the_table(client, root):
    folder = built(root)
    (folder / "answers.csv").write_bytes("Quiz\r\nID;1a;Note\r\n1;12,5;très bien\r\n".encode("cp1252"))
    sheets = codes(folder)

    def change(who, part, was, now):
        return client.post(f"/answers/grid{QUIZ}", json={"changes": [[sheets[who], part, was, now]]}).json

    assert [change("1", "1b", "", "=1+1"), change("2", "1a", "", "-3")] == [{}, {}]
    assert '"12,5" elsewhere' in change("1", "1a", "", "7")["error"]
    assert (folder / "answers.csv").read_bytes().decode("cp1252").splitlines() == [
        "Quiz",
        "ID;1a;Note;1b;name;sheet",
        "1;12,5;très bien;'=1+1",
        f"2;-3;;;Ben Ito;{sheets['2']}",
    ]


def test_points_are_changed_where_they_stand_and_can_be_undone(client, answered, gradekit):
    theirs = "ID;Part;Points;Comment;Checked by\n2;1d;1;Late.;Kim\n"
    (answered / "overrides.csv").write_text(theirs)
    marks = (answered / "hand_marks.csv").read_text().splitlines()
    (answered / "hand_marks.csv").write_text("\n".join([*marks[:3], marks[3][:-1] + "1,Late.", ""]))
    assert decide(client, "points", "1", "1d", NONE, ["1,0", "Late."])["saved"][0]["now"] == ["1", "Late."]
    changed = decide(client, "comment", "", "1d", ["1", "Late."], ["2.5", "=Late, but right."])["saved"]
    assert sorted(each["who"] for each in changed) == ["1", "2", "3"]
    gradekit("grade", answered, answered / "answers.csv")
    rows = [row for row in csv_rows(answered / "graded" / "marks.csv") if row["part"] == "1d"]
    assert [(row["points"], row["reason"]) for row in rows] == [("2.5", "'=Late, but right.")] * 3
    for each in changed:
        decide(client, "points", each["who"], "1d", each["now"], each["was"])
    decide(client, "points", "1", "1d", ["1", "Late."], NONE)
    assert (answered / "overrides.csv").read_text() == theirs
    assert csv_rows(answered / "hand_marks.csv")[2]["comment"] == "Late."


@pytest.mark.parametrize(
    ("was", "now", "cause"), [(NONE, ["2", ""], "changed elsewhere"), (["1", ""], ["9", ""], "from 0 to 4")]
)
def test_a_stale_or_bad_decision_changes_nothing(client, answered, was, now, cause):
    decide(client, "points", "1", "1d", NONE, ["1", ""])
    before = (answered / "overrides.csv").read_bytes()
    assert cause in decide(client, "points", "1", "1d", was, now)["error"]
    assert (answered / "overrides.csv").read_bytes() == before


def test_two_tabs_at_once_lose_nothing(client, answered):
    queue(client)
    wanted, replies = [(who, part) for who in "123" for part in ("1a", "1b", "1c", "1d")], []

    def tab(decisions):
        own = client.application.test_client()
        own.environ_base |= client.environ_base
        own.get("/?token=the-token")
        replies.extend(decide(own, "points", who, part, NONE, ["1", ""]) for who, part in decisions)

    tabs = [threading.Thread(target=tab, args=(wanted[start::2],)) for start in (0, 1)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, tabs))
    assert all("saved" in reply for reply in replies)
    assert sorted((row["id"], row["part"]) for row in csv_rows(answered / "overrides.csv")) == wanted


def test_rows_of_nobody_are_matched_or_left_out_for_the_command_too(client, answered, gradekit):
    (answered / "answers.csv").write_text("id,name,1a\n1,,5\n77,Benjamin,6\n88,A visitor,7\n")
    ben, visitor = (item["who"] for item in queue(client) if item["kind"] == "match")
    assert "Nobody on the roster" in decide(client, "match", ben, "", [""], ["22"])["error"]
    assert decide(client, "match", ben, "", [""], ["Ben Ito"])["saved"][0]["now"] == ["2"]
    decide(client, "match", visitor, "", [""], ["ignore"])
    ran = gradekit("grade", answered, answered / "answers.csv")
    typed = {
        row["id"]: row["typed"] for row in csv_rows(answered / "graded" / "marks.csv") if row["part"] == "1a"
    }
    assert typed == {"1": "5", "2": "6"} and "matches.csv leaves out answers.csv, row 4" in ran.err
    decide(client, "match", ben, "", ["2"], [""])
    assert [item["is_done"] for item in queue(client) if item["kind"] == "match"] == [False, True]


def test_a_commands_answer_files_are_used_from_the_folders_copy_or_missed_aloud(
    client, root, tmp_path, gradekit
):
    folder = built(root)
    (root / "near.csv").write_text("id,1a\n1,5\n")
    (tmp_path / "far.csv").write_text("id,1a\n2,5\n")
    gradekit("grade", folder, root / "near.csv", tmp_path / "far.csv")
    assert finished(client, client.post(f"/results/write{QUIZ}"))["lines"][0].startswith("Graded 2 of 3")
    shutil.rmtree(folder / ".copies")
    assert "far.csv" in client.post(f"/results/write{QUIZ}").json["error"]
    reply = finished(client, client.post(f"/results/write{QUIZ}", data={"anyway": "on"}))
    assert reply["lines"][0].startswith("Graded 1 of 3")


@pytest.mark.skipif(sys.platform != "linux", reason="the desktop is found otherwise")
def test_a_shortcut(root, tmp_path, gradekit, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("XDG_CONFIG_HOME", raising=False)
    assert gradekit("app", root, "--shortcut").status == 0
    entry = configparser.ConfigParser(interpolation=None)
    entry.read(tmp_path / "Desktop" / "gradekit exams.desktop")
    assert shlex.split(entry["Desktop Entry"]["Exec"]) == [sys.executable, "-m", "gradekit", "app", str(root)]


@pytest.mark.parametrize(
    ("system", "line"),
    [
        ("linux", r'''Exec="run" "50%% \\$HOME's"'''),
        ("darwin", """exec run '50% $HOME'"'"'s'"""),
        ("win32", """"run" "50%% $HOME's" || pause"""),
    ],
)
def test_a_folders_name_stays_text_in_a_launcher(system, line):
    assert line in launcher(system, "gradekit", ["run", "50% $HOME's"])[1].splitlines()


def test_marks_that_are_remembered_follow_the_answers_the_rules_and_the_key(client, root):
    folder = built(root)

    def points():
        finished(client, client.post(f"/results/write{QUIZ}"))
        client.get(f"/results{QUIZ}")
        return csv_rows(folder / "graded" / "marks.csv")[0]["points"]

    right = json.loads((folder / "key.json").read_text())["sheets"][0]["problems"][0]["parts"][0]["value"]
    (folder / "answers.csv").write_text(f"id,1a\n1,{right}\n")
    assert points() == "2"
    (folder / "answers.csv").write_text(f"id,1a\n1,{-right}\n")
    assert points() == "1"
    (folder / "rules.toml").write_text("[grading]\ncredit = { wrong_sign = 0.25 }")
    assert points() == "0.5"
    (folder / "exam.toml").write_text(EXAM + "points = 20")
    finished(client, client.post(f"/print/build{QUIZ}", data={"engine": "none", "force": "on"}))
    assert points() == "1"


def test_the_app_needs_a_folder_that_a_launcher_can_name(root, gradekit):
    (root / "file").touch()
    assert "this is a file" in gradekit("app", root / "file", "--no-browser").err
    assert "line break" in gradekit("app", root / "two\nlines", "--shortcut").err
