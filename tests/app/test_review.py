"""Reviewing scans, and decisions that meet a kill or a full disk. The handwriting is synthesised."""

import subprocess
import sys

from tests.app.exams import QUIZ, built, decide, finished, queue
from tests.files.damage import files_under, room_for
from tests.scanning.papers import ANA, SPARE, build_exam
from tests.support import csv_rows

KILLED_BETWEEN_TWO_FILES = """
import sys, pathlib, psutil
from gradekit.exams.key.file import read_key
from gradekit.grading.scoring import roll_of
from gradekit.services.record.deciding import decide
from gradekit.services.record.history import decision_from_cells
from gradekit.services.record.people import People

def move(path, target, really=pathlib.Path.replace):
    really(path, target)
    psutil.Process().kill()

pathlib.Path.replace, folder = move, pathlib.Path(sys.argv[1])
key = read_key(folder / "key.json")
late = decision_from_cells("points", "1", "1d", ("3", ""), ("2", "Late."))
decide(folder, People(key, roll_of(key, [])), [late])
"""


def test_a_spare_sheet_is_scanned_given_its_owner_and_confirmed(client, root):
    exam = build_exam(root / "quiz")
    with exam.saved("spare.png", exam.page(SPARE, 1, {"1a": "5"})).open("rb") as file:
        began = client.post(f"/answers/scans{QUIZ}", data={"files": (file, "spare.png")})
    assert finished(client, began)["lines"][0].startswith("Read 1 page")
    code, (owner, reading, *_) = exam.sheets[SPARE]["code"], queue(client)
    assert (owner["kind"], owner["who"], reading["value"]) == ("owner", code, ["5", "confirm"])
    assert client.get(f"/files/quiz/built/scanned/{owner['picture']}").mimetype == "image/jpeg"
    assert "page 2 is missing" in client.get(f"/answers{QUIZ}").text
    assert "<svg" in client.get(f"/review/model{QUIZ}&sheet={code}&part=2a").text

    change, before = ("reading", code, "1a", ["5", "confirm"], ["6", "confirmed"]), files_under(root)
    with room_for(100):
        assert "Make room" in decide(client, *change)["error"]
    assert files_under(root) == before
    assert "saved" in decide(client, *change)
    assert decide(client, "owner", code, "", ["", ""], ["ben <b>ito</b>", ""])["saved"][0]["now"][0] == "0042"
    assert exam.read(SPARE)["1a"] == ("6", "confirmed") and {row["id"] for row in csv_rows(exam.table)} == {
        "0042"
    }
    assert [item["is_done"] for item in queue(client)[:3]] == [True, True, False]
    assert "changed elsewhere" in decide(client, *change[:4], ["7", "confirmed"])["error"]
    assert "no longer has this row" in decide(client, "reading", code, "2a", *change[3:])["error"]


def test_two_papers_of_one_sheet_are_shown_together_and_a_stray_page_is_named(client, root, gradekit):
    exam = build_exam(root / "quiz")
    pages = {"own.png": exam.page(ANA, 1, {"1a": "5"}), "other.png": exam.page(ANA, 1)}
    pages["torn.png"] = pages["own.png"].crop((150, 150, 1000, 900))
    gradekit("scan", exam.folder, *(exam.saved(*each) for each in pages.items()))
    item = queue(client)[0]
    assert (item["part"], item["cause"]) == ("1a", "Two scans differ.")
    assert sorted(source for source, _ in item["rivals"]) == ["other.png", "own.png"]
    assert len({client.get(f"/files/quiz/built/scanned/{file}").data for _, file in item["rivals"]}) == 2
    review, answers = (client.get(f"/{page}{QUIZ}").text for page in ("review", "answers"))
    assert "page 1 (scan 2)" in review and "1 scanned page is in nobody" in review
    assert "may be two papers" in answers and "torn.png" in answers


def test_points_that_move_to_the_other_table_outlive_a_kill_between_the_two(client, root, gradekit):
    """This table of hand marks has no place for a comment, so the points become an override."""
    folder = built(root)
    (folder / "answers.csv").write_text("id,1a\n1,5\n")
    (folder / "hand_marks.csv").write_text("id,part,points\n1,1d,3\n")
    assert subprocess.run([sys.executable, "-c", KILLED_BETWEEN_TWO_FILES, folder]).returncode not in (0, 1)
    gradekit("grade", folder, folder / "answers.csv")
    assert csv_rows(folder / "graded" / "marks.csv")[3]["points"] == "2"
    assert "saved" in decide(client, "points", "1", "1d", ["3", ""], ["2", "Late."])
    assert [list(row.values()) for row in csv_rows(folder / "overrides.csv")] == [["1", "1d", "2", "Late."]]


def test_overrides_with_no_place_for_a_comment_get_a_second_header(client, root):
    folder = built(root)
    (folder / "answers.csv").write_text("id,1a\n1,5\n")
    (folder / "overrides.csv").write_text("id,part,points\n2,1d,3\n")
    decide(client, "points", "1", "1d", ["", ""], ["2", "Late."])
    assert (folder / "overrides.csv").read_text().splitlines()[1:] == [
        "2,1d,3",
        "id,part,points,comment",
        "1,1d,2,Late.",
    ]
