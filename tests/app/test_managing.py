"""The first screen: where each exam stands, and copying, renaming, deleting and restoring."""

import json
import re
import shutil
import tomllib

import pytest

from gradekit.services.practised import practised_in
from tests.app.exams import EXAM, QUIZ, built, decide, finished, shown
from tests.app.test_forms import ASK, BEAM
from tests.files.damage import files_under
from tests.support import CASES

ASKING = {"X-Ask-First": "yes"}


def restore(client, title):
    name = re.search(rf'value="([^"]*)"><button aria-label="Restore {title}"', client.get("/").text)[1]
    return finished(client, client.post("/restore", data={"name": name}))


def test_an_exam_says_where_it_stands_at_each_step(client, root):
    def stands(words):
        assert words in shown(client, "/") and words in client.get(f"/standing{QUIZ}").json["html"]

    client.post("/new", data={"title": "Quiz"})
    stands("Being written")
    (root / "quiz" / "exam.toml").write_text(EXAM)
    stands("To print")
    folder = built(root)
    stands("Waiting for answers")
    (folder / "answers.csv").write_text("id,1a\n1,40 or 45\n")
    stands("2 to review")
    for part in ("1a", "1d"):
        decide(client, "points", "1", part, ["", ""], ["1", ""])
    stands("Ready to hand back")
    finished(client, client.post(f"/results/write{QUIZ}", data={"feedback": "on", "with": "marks"}))
    stands("Results written")
    decide(client, "points", "1", "1a", ["1", ""], ["2", ""])
    stands("Ready to hand back")
    (folder / "roster.csv").write_text("id,name\n1,Ana Roe\n2,Ben Ito\n3,Cy Poe\n4,Di Late\n")
    stands("1 student has no sheet yet")
    (folder / "overrides.csv").write_text("id,part,points\n1,9z,1\n")
    stands("A file has a fault")


@pytest.mark.parametrize(
    "title", ["Sheets", "Solutions", "Graded", "Scans", "Problems", "Output", "site packages"]
)
def test_an_exam_of_any_title_is_listed(client, root, title):
    client.post("/new", data={"title": title})
    assert f"Copy, rename or delete {title}" in client.get("/").text and not (root / "problems").exists()


def test_a_broken_file_is_listed_and_replaces_a_good_one_only_when_that_is_asked_for(client, root):
    saved = client.post("/problem/save", json={"text": BEAM + ASK, "version": ""}).json
    broken = {"text": BEAM + ASK + "oops", "version": saved["version"]}
    assert "ask" in client.post(saved["saves"], json=broken, headers=ASKING).json
    assert (root / "problems" / "span.toml").read_text() == BEAM + ASK
    assert client.post(saved["saves"], json=broken).json["hasFault"]
    assert (root / "problems" / "span.toml.backup").read_text() == BEAM + ASK
    (root / "mine.toml").write_text(BEAM.replace("fixed", "pin") + ASK)
    (root / "final.toml").write_text(EXAM + "oops")
    home, gallery = shown(client, "/"), client.get("/compose?exam=final.toml").text
    assert home.count("It has a fault") == gallery.count("Open it to mend") == 2 and "final.toml" in home
    assert "oops" in client.get(saved["address"]).text and "figure?template=mine.toml" not in gallery


@pytest.mark.parametrize("out", ["quiz", "quiz/built", "output/exam", "."])
def test_a_deleted_exam_comes_back_whole(client, root, out):
    built(root, out=out)
    (root / "other.toml").write_text(EXAM.replace('"app"', '"other"').replace("Quiz", "Other"))

    def files():
        return {name: content for name, content in files_under(root).items() if "lock" not in name}

    before = files()
    finished(client, client.post(f"/exam/delete{QUIZ}"))
    assert re.findall(r"Copy, rename or delete (\w+)", client.get("/").text) == ["Other"]
    assert "no such exam" in client.post(f"/exam/delete{QUIZ}").json["error"]
    restore(client, "Quiz")
    assert files() == before


def test_restoring_replaces_nothing(client, root):
    key = (built(root) / "key.json").read_bytes()
    client.post(f"/exam/delete{QUIZ}")
    client.post("/new", data={"title": "Quiz"})
    assert restore(client, "Quiz")["lines"] == ["Restored “Quiz”, as quiz-2."]
    assert (root / "quiz-2" / "key.json").read_bytes() == key and not (root / "quiz" / "key.json").exists()


def test_a_problem_in_use_is_deleted_only_after_a_question_and_never_with_a_folder(client, root):
    (built(root) / "own.toml").write_text(BEAM + ASK)
    (root / "next.toml").write_text('title = "Next"\nseed = "n"\n[[problems]]\ntemplate = "quiz/own.toml"')
    client.post(f"/exam/delete{QUIZ}")
    assert "“Next”" in client.post("/problem/delete?file=quiz/own.toml", headers=ASKING).json["ask"][0]
    client.post("/problem/rename?file=quiz/own.toml", data={"title": "Bracket"})
    client.post("/problem/delete?file=quiz/own.toml")
    assert not (root / "quiz" / "own.toml").exists()
    restore(client, "Bracket")
    assert (root / "quiz" / "own.toml").read_text() == (BEAM + ASK).replace("Span", "Bracket")
    assert "no such problem" in client.post("/problem/delete?file=next.toml").json["error"]


def test_a_seed_in_use_is_warned_of_and_a_copy_has_its_own(client, root):
    (root / "problems").mkdir()
    (root / "problems" / "span.toml").write_text(BEAM + ASK)
    text = EXAM + '[[problems]]\ntemplate = "../problems/span.toml"\n'
    built(root, exam=text)
    to = finished(client, client.post(f"/exam/copy{QUIZ}", data={"title": "Next"}))["to"]
    copy = tomllib.loads((root / "next" / "exam.toml").read_text())
    assert (copy["title"], copy["problems"]) == ("Next", tomllib.loads(text)["problems"])
    assert "same seed" not in shown(client, "/")
    pasted = client.post(to.replace("?", "/edit?"), json={"text": text}).json
    assert 'same seed as "Quiz" (quiz/exam.toml)' in pasted["warnings"][0]
    (root / "next" / "exam.toml").write_text(text)
    asked = client.post("/print/build?exam=next/exam.toml", data={"unnamed": "1"}, headers=ASKING)
    assert "same seed" in json.dumps(finished(client, asked)) and not (root / "next" / "key.json").exists()


def test_a_copied_problem_takes_the_built_in_ones_place_in_the_exams_units(client, root):
    folder = built(root, exam='units = "US"\n' + EXAM + 'parts.a.text = "Mine."\n')
    page = client.get(f"/problem{QUIZ}&copy=overhang/tip_load&use=0").text
    assert "kip-ft" in page.partition('id="text"')[2] and not (root / "problems").exists()
    file = client.post("/problem/save", json={"text": BEAM + ASK, "version": ""}).json["file"]
    for _ in range(2):
        client.post(f"/problem/use{QUIZ}&copy=overhang/tip_load&use=0", json={"file": file})
    (problem,) = tomllib.loads((folder / "exam.toml").read_text())["problems"]
    assert problem == {"template": "../problems/span.toml", "working": 4, "parts": {"a": {"text": "Mine."}}}


def test_each_figure_of_the_class_leads_to_its_students(client, root):
    folder = built(root, exam=EXAM.replace("working = 4", ""))
    sheets = json.loads((folder / "key.json").read_text())["sheets"]
    (a, b, c), (d, e, f), _ = ([part["value"] for part in sheet["problems"][0]["parts"]] for sheet in sheets)
    (folder / "answers.csv").write_text(f"id,1a,1b,1c\n1,{a},{b},{c}\n2,{d},{e},{-f}\n")

    def students(query):
        return re.findall(r"<bdi>(\w+)", shown(client, f"/results{QUIZ}&{query}", raw=True))

    links = re.findall(
        r'href="/results\?[^"]*((?:band|part|slip)=[^"&#]*)', shown(client, f"/results{QUIZ}", raw=True)
    )
    assert {link: students(link) for link in links} == {
        "band=8": ["Ben"],
        "band=9": ["Ana"],
        "part=1c": ["Ben"],
        "slip=wrong+sign": ["Ben"],
    }
    assert [students(f"sort={order}") for order in ("points", "-points", "-name")] == [
        ["Cy", "Ben", "Ana"],
        ["Ana", "Ben", "Cy"],
        ["Cy", "Ben", "Ana"],
    ]
    page = shown(client, f"/results/student{QUIZ}&who=2&sort=points")
    assert "Previous: Cy Poe" in page and "Next: Ana Roe" in page


def test_a_stored_deletion_opens_with_its_draft_and_what_was_made(client, root):
    shutil.copytree(CASES / "workspace-3", root, dirs_exist_ok=True)
    restore(client, "Quiz of 2026")
    page = shown(client, f"/print{QUIZ}")
    assert all(words in page for words in ("the method, from none", "its parts", "blackboard.txt"))
    assert len(practised_in(root / "quiz")) == 2
    client.post(f"/compose/discard{QUIZ}", json={"version": ""})
    assert tomllib.loads((root / "quiz" / "exam.toml").read_text()) == {
        "name": "Quiz of 2026",
        **tomllib.loads(EXAM),
    }
