"""Finding again the answer files that the last `grade` command used, where that kept no list of them."""

import json
from hashlib import sha256
from pathlib import Path

import pytest

from tests.app.exams import QUIZ, built, finished


@pytest.mark.parametrize("typed", ["", "before", "after"], ids=["blank", "typed in", "typed in since"])
def test_an_answers_csv_from_elsewhere_is_not_taken_for_the_exams_own(
    client, root, tmp_path, gradekit, typed
):
    folder = built(root)
    if typed == "before":
        (folder / "answers.csv").write_text("id,1a\n1,5\n")
    (far := tmp_path / "answers.csv").write_text("id,1a\n2,5\n")
    gradekit("grade", folder, folder / "answers.csv", far)
    (folder / "sources.json").unlink()
    if typed == "after":
        (folder / "answers.csv").write_text("id,1a\n1,5\n")
    assert "also used another answers.csv, which" in client.post(f"/results/write{QUIZ}").json["error"]
    with far.open("rb") as file:
        client.post(f"/answers/files{QUIZ}", data={"files": (file, "renamed.csv")})
    reply = finished(client, client.post(f"/results/write{QUIZ}"))
    assert reply["lines"][0].startswith(f"Graded {1 + bool(typed)} of 3")


def test_typing_in_the_exams_own_table_keeps_the_answers_csv_beside_its_folder(client, root, gradekit):
    folder = built(root, out="quiz/built")
    (beside := root / "quiz" / "answers.csv").write_text("id,1a\n2,5\n3,5\n")
    gradekit("grade", folder, beside)
    (folder / "sources.json").unlink()
    (folder / "answers.csv").write_text("id,1a\n1,5\n")
    for _ in range(2):
        reply = finished(client, client.post(f"/results/write{QUIZ}"))
        assert reply["lines"][0].startswith("Graded 3 of 3")


def test_the_record_has_each_of_two_files_with_one_name(root, gradekit, monkeypatch):
    folder = built(root)
    monkeypatch.chdir(root)
    tables = {folder / "answers.csv": b"id,1a\n1,5\n", Path("answers.csv"): b"id,1a\n2,5\n"}
    for path, content in tables.items():
        path.write_bytes(content)
    gradekit("grade", folder, *tables)
    recorded = json.loads((folder / "graded" / "record.json").read_text())["sha256"]["answers"]
    assert list(recorded.values()) == [sha256(content).hexdigest() for content in tables.values()]


def test_the_exams_own_table_is_still_its_own_after_an_edit(client, root, gradekit):
    table = built(root) / "answers.csv"
    table.write_text("id,1a\n1,5\n")
    gradekit("grade", table.parent, table)
    table.write_text("id,1a\n1,5\n2,5\n")
    assert finished(client, client.post(f"/results/write{QUIZ}"))["lines"][0].startswith("Graded 2 of 3")
