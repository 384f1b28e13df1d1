"""The app's forms and uploads, filled in well and badly. None may end in a fault of gradekit's own."""

import io
import json
import time
import tomllib
from collections import Counter
from random import Random

import pytest

from gradekit.app.jobs import Finished, Jobs
from gradekit.errors import Missing
from tests.app.exams import EXAM, QUIZ, built, finished
from tests.files.damage import files_under, mistyped, with_one_value_changed

BEAM = """title = "Span"
[vary]
P = [10, 20, 30]
[beam]
length = 6
EI = 2000
supports = [{ type = "fixed", at = 0 }]
loads = [{ type = "point", at = 6, value = "P" }]
"""
ASK = '[[ask]]\nquantity = "deflection"\nat = 6\nunit = "mm"\n'
SET = {"do": "set", "name": "title", "kind": "text", "value": "New"}
POINTS = {"kind": "points", "who": "1", "part": "1d", "was": ["", ""], "now": ["1", "Late."]}
MATCH = {"kind": "match", "who": json.dumps(["77", "", "", ""]), "part": "", "was": [""], "now": ["2"]}
SENT = [
    ("/review", {"decisions": [POINTS]}),
    ("/review", {"decisions": [MATCH]}),
    ("/answers/grid", {"changes": [["K7Q4MX", "1a", "", "5"]]}),
    ("/problem/save", {"text": BEAM, "version": "", "anyway": False}),
    ("/problem/check", {"text": ""}),
    ("/problem/edit", {"text": "", "draw": 0, "changes": [SET, {"do": "add", "name": "title", "value": 1}]}),
    ("/compose/edit", {"text": EXAM, "changes": [{"do": "order", "name": "problems", "value": [0]}]}),
    (
        "/compose/edit",
        {"text": EXAM, "changes": [{"do": "parts", "name": "problems/0", "value": "a", "every": "abc"}]},
    ),
    ("/problem/use", {"file": "problems/span.toml"}),
    ("/results/rules/edit", {"text": "a = [1]", "changes": [{"do": "order", "name": "a", "value": [0]}]}),
    ("/results/rules/save", {"text": "[grading]", "version": "", "anyway": True}),
]


@pytest.fixture
def quiz(root):
    (built(root) / "answers.csv").write_text("id,1a\n1,40 or 45\n77,3\n")
    return root / "quiz"


def edited(client, text, *changes, page="/problem"):
    return client.post(f"{page}/edit{QUIZ}", json={"text": text, "changes": changes}).json


def dropped(client, address, content, name="file.csv", **fields):
    return client.post(address + QUIZ, data={"files": (io.BytesIO(content), name), **fields})


def test_a_request_of_any_shape_is_done_or_refused(client, quiz):
    dice, statuses = Random(1), Counter()
    for _ in range(150):
        address, body = dice.choice(SENT)
        reply = client.post(address + QUIZ, json=with_one_value_changed(dice, body))
        statuses[reply.status_code] += 1
    assert statuses.keys() == {200, 400} and min(statuses.values()) > 10


def test_any_text_still_has_a_form_or_a_message(client, quiz):
    dice = Random(2)
    pieces = [*'[]{}"=.,\n#', "nan", "1e999", "01:02:03", "true", "[1]", "[[ask]]\n", "é"]
    for _ in range(30):
        reply = edited(client, mistyped(dice, BEAM + ASK, pieces))
        assert "form" in reply and ("error" in reply or reply["preview"]["documents"])


def test_an_upload_of_any_name_is_kept_in_its_folder(client, quiz):
    dice = Random(3)
    for number in range(40):
        name = mistyped(dice, "a.csv", [*"./: é%", "..\\a", "..", "removed", "x" * 300, "CON"]) or "a"
        assert "to" in dropped(client, "/answers/files", b"%d" % number, name).json, name
    kept = files_under(quiz / "answer_files")
    assert sorted(map(int, kept.values())) == list(range(40))
    assert not any(name.startswith(".") or "/" in name for name in kept)
    assert "Choose a file" in client.post(f"/answers/files{QUIZ}").json["error"]


@pytest.mark.parametrize(
    ("kind", "typed", "value"),
    [
        ("value", "2,5", 2.5),
        ("value", "1,500", "1,500"),
        ("value", "-3", -3),
        ("value", " ", None),
        ("values", "1,5; L", [1.5, "L"]),
        ("values", "4", 4),
        ("words", "1a, 2", ["1a", "2"]),
        ("lines", "a < b\n\nb < 3", ["a < b", "b < 3"]),
        ("flag", "true", True),
    ],
)
def test_what_is_typed_in_a_field_becomes_a_value(client, kind, typed, value):
    reply = edited(client, 'title = "Old"', SET | {"kind": kind, "value": typed})
    assert tomllib.loads(reply["text"]).get("title") == value


def test_a_choice_removes_the_keys_that_it_hides(client):
    changes = [
        {"do": "text", "value": BEAM + ASK},
        SET | {"name": "ask/0/quantity", "value": "max_moment"},
        {"do": "put", "name": "beam/supports/0/stiffness", "value": 5},
        SET | {"name": "beam/supports/0/type", "value": "fixed"},
    ]
    reply = edited(client, "", *changes)
    data = tomllib.loads(reply["text"])
    assert (data["ask"], data["beam"]["supports"]) == (
        [{"quantity": "max_moment"}],
        [{"type": "fixed", "at": 0}],
    )
    assert "ask/0/between" in reply["form"] and "error" not in reply


@pytest.mark.parametrize(
    ("text", "change", "cause"),
    [
        ("problems = 1.5", {"do": "add", "name": "problems", "value": {}}, "Change it in the file's text"),
        (EXAM + "parts = 3", {"do": "parts", "name": "problems/0", "value": "a", "every": "abc"}, "a table"),
        (EXAM, {"do": "parts", "name": "problems/0", "value": "", "every": "abc"}, "at least one part"),
        ("seed = ", SET, "Not valid TOML"),
    ],
)
def test_a_change_that_cannot_be_made_leaves_the_text(client, quiz, text, change, cause):
    reply = edited(client, text, change, page="/compose")
    assert reply["text"] == text and cause in reply["error"]


def test_the_form_has_each_parts_topic_and_its_letter_on_the_sheet(client, quiz):
    form = edited(client, EXAM + 'only = "(B)"\npoints = "ten"', page="/compose")["form"]
    assert '"b" checked> (a) slope' in form and '"c"> deflection' in form


def test_a_problem_is_made_tried_and_offered_to_a_new_exam(client, root):
    reply = edited(client, BEAM)
    assert "Now add a question" in reply["live"]["hint"] and "error" not in reply
    assert b"<svg" in client.get(reply["preview"]["pictures"][0]["src"]).data
    assert "form" in edited(client, BEAM.replace("length = 6", "length = 01:02:03"))
    assert finished(client, client.post("/problem/check", json={"text": BEAM + ASK}))["lines"]
    saved = client.post("/problem/save", json={"text": BEAM + ASK, "version": ""}).json
    assert (root / "problems" / "span.toml").read_text() == BEAM + ASK
    assert "Span" in client.get(saved["address"]).text
    assert client.get(f"/compose/figure?template={saved['file']}").mimetype == "image/svg+xml"
    assert (
        "../problems/span.toml" in client.get(client.post("/new", data={"title": "Quiz 2"}).json["to"]).text
    )
    assert tomllib.loads((root / "quiz-2" / "exam.toml").read_text())["title"] == "Quiz 2"
    assert "no sheets yet" in client.get("/answers?exam=quiz-2/exam.toml").text


def test_rules_are_tried_before_they_are_saved(client, quiz):
    give = SET | {"name": "grading/give", "kind": "words", "value": "1a"}
    assert "9z" in edited(client, "[grading]", give | {"value": "9z"}, page="/results/rules")["error"]
    text = edited(client, "[grading]", give, page="/results/rules")["text"]
    lines = finished(client, client.post(f"/results/rules/effect{QUIZ}", json={"text": text}))["lines"]
    assert "Marks would change for 1 student." in lines and not (quiz / "rules.toml").exists()
    client.post(f"/results/rules/save{QUIZ}", json={"text": text, "version": ""})
    finished(client, dropped(client, "/results/gradebook", b"id,Quiz\n1,\n2,\n3,\n"))
    assert (quiz / "graded" / "upload.csv").read_text().splitlines()[1] == "1,2"


def test_a_dropped_file_has_its_columns_named_and_is_left_out_again(client, quiz):
    dropped(client, "/answers/files", b"id,First\n2,5\n")
    client.post(f"/answers/columns{QUIZ}", data={"columns": "First=1a"})
    assert finished(client, client.post(f"/results/write{QUIZ}"))["lines"][0].startswith("Graded 2 of 3")
    client.post(f"/answers/remove{QUIZ}", data={"name": "file.csv"})
    client.post(f"/answers/columns{QUIZ}", data={"columns": ""})
    assert finished(client, client.post(f"/results/write{QUIZ}"))["lines"][0].startswith("Graded 1 of 3")
    assert (quiz / "answer_files" / "removed" / "file.csv").is_file()


def test_no_class_list_overwrites_an_earlier_backup(client, quiz):
    dropped(client, "/print/roster", b"Room,Called\n5,Di Loe\n")
    chosen = {"file": "quiz/class_lists/file.csv", "column1": "id", "column2": "name"}
    rosters = [f"id,name\n{number},Al Poe\n" for number in range(3)]
    for text in rosters:
        (quiz / "roster.csv").write_text(text)
        client.post(f"/print/roster/use{QUIZ}", data=chosen)
    assert sorted(path.read_text() for path in quiz.glob("roster.backup*")) == rosters


def test_a_new_class_list_keeps_the_old_one(client, quiz):
    old = (quiz / "roster.csv").read_text()
    address = dropped(client, "/print/roster", b"Room,Called\n5,Di Loe\n").json["to"]
    assert client.get(address).status_code == 200
    chosen = {"file": "quiz/class_lists/file.csv", "column1": "id", "column2": "name"}
    client.post(f"/print/roster/use{QUIZ}", data=chosen)
    assert "5,Di Loe" in (quiz / "roster.csv").read_text() and (quiz / "roster.backup.csv").read_text() == old


@pytest.mark.parametrize(
    ("address", "fields", "cause"),
    [
        ("/print/late", {"name": "No ID"}, "Give the student's ID"),
        ("/print/one", {"student": " "}, "a sheet's code first"),
        ("/print/export", {"system": "moodle", "variants": "²"}, "not a whole number"),
    ],
)
def test_a_field_that_cannot_be_used(client, quiz, address, fields, cause):
    assert cause in client.post(address + QUIZ, data=fields).json["error"]


def test_damaged_files_are_still_listed(client, quiz, root):
    (quiz / "key.json").write_text("{")
    (quiz / "exam.toml").write_text("seed = ")
    assert "quiz/exam.toml" in client.get("/").text
    assert "key.json" in client.get(f"/print{QUIZ}").text
    assert client.get(f"/compose{QUIZ}").status_code == 200
    assert "no such exam" in client.get("/print?exam=gone.toml").text


@pytest.mark.parametrize(
    ("error", "cause"),
    [
        (Missing("it is gone."), "gone"),
        (OSError(28, "No room", "a.csv"), "a.csv: No room."),
        (KeyError(), "its own"),
    ],
)
def test_a_job_that_fails_says_how(tmp_path, error, cause):
    def work(_):
        raise error

    job = Jobs(tmp_path).start(work)
    assert job.ended.wait(60) and cause in str(job.fault)


def test_old_jobs_are_forgotten_and_a_running_one_is_cancelled_at_the_end(tmp_path):
    def endless(progress):
        while True:
            time.sleep(0.01)
            progress("Working", 0, 1)

    jobs = Jobs(tmp_path)
    for _ in range(50):
        jobs.start(lambda _: Finished()).ended.wait()
    running = jobs.start(endless)
    jobs.cancel_all()
    assert len(jobs) == 41 and running.result.lines == ["Cancelled."]


def test_pages_wait_for_answers_and_say_what_stops_the_grading(client, root):
    folder = built(root)
    assert {client.get(f"/{page}{QUIZ}").status_code for page in ("review", "results")} == {200}
    (folder / "answers.csv").write_text("id,1a\n1,5\n")
    (folder / "overrides.csv").write_text("id,part,points\n1,9z,1\n")
    assert "there is no part" in client.get(f"/results/report{QUIZ}").text
    assert "there is no part" in client.get(f"/results/student{QUIZ}&who=1").text


@pytest.mark.parametrize(
    ("decision", "cause"),
    [
        (POINTS | {"part": "9z"}, "no part"),
        (POINTS | {"now": ["1"]}, "no such decision"),
        (MATCH | {"who": "77"}, "no such row"),
    ],
)
def test_a_decision_about_nothing_is_refused(client, quiz, decision, cause):
    assert cause in client.post(f"/review{QUIZ}", json={"decisions": [decision]}).json["error"]


def test_a_problem_that_cannot_be_drawn_still_has_its_parts_in_the_form(client, quiz):
    (quiz / "own.toml").write_text(BEAM.replace("fixed", "pin") + ASK)
    added = {"do": "add", "name": "problems", "value": {"template": "own.toml"}}
    reply = edited(client, EXAM, added, page="/compose")
    assert "mechanism" in reply["error"] and "(a) a question" in reply["form"]


def test_a_key_that_is_damaged_or_behind_a_loop_of_links(client, root):
    (root / "old").mkdir()
    (root / "old" / "key.json").write_text("{")
    (root / "loop.toml").symlink_to(root / "loop.toml")
    assert "old/key.json" in client.get("/").text
    assert client.get("/print?exam=loop.toml").status_code in (400, 404)
