"""Feedback packed for Moodle, Canvas and email reaches its own student, and no namesake."""

import csv
import email
import email.policy
import re
import zipfile
from pathlib import Path
from random import Random

import pytest

from tests.support import CASES, csv_rows

MOODLE = CASES / "moodle-4.5"
EXAM = 'title = "Quiz $x^2$"\nseed = "back"\n[[problems]]\ntemplate = "overhang/tip_load"\n'
LONG = "María de los Ángeles Fernández de Córdoba y Álvarez de Toledo"
# Two pairs of namesakes, of whom the fourth is absent. The LMS's numbers are 700 more.
CLASS = [("1", "Ana Roe"), ("2", "Ana Roe"), ("3", LONG), ("4", LONG), ("5", "Link Ito"), ("6", LONG)]


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def sit(gradekit, columns=("id", "name", "email"), emails=None):
    rows = [
        {"id": f"s{n}x", "name": name, "email": (emails or {}).get(n, f"u{n}@example.edu")}
        for n, name in CLASS
    ]
    if "canvas" in columns:
        lines = [["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]]
        lines += [[name, f"70{n}", f"s{n}x", f"u{n}", "A"] for n, name in CLASS]
    else:
        lines = [columns, *([row[name] for name in columns] for row in rows)]
    write_table("roster.csv", lines)
    Path("exam.toml").write_text(EXAM)
    gradekit("build", "exam.toml", "--roster", "roster.csv", "--out", "quiz", "--engine", "none")
    Path("quiz/answers.csv").write_text("id,1a\n" + "".join(f"s{n}x,1\n" for n, _ in CLASS if n != "4"))


def write_table(name, lines):
    with Path(name).open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(lines)


def worksheet(people, has_emails=True, group=False):
    heading = ["Identifier", "Full name", "Email address", "Status", *["Group"] * group]
    rows = [
        [
            f"Participant 70{n}",
            name,
            f"u{n}@example.edu" * has_emails,
            " - ",
            *["A"] * group,
            "",
            "100.00",
            "Yes",
        ]
        for n, name in people
    ]
    write_table("worksheet.csv", [[*heading, "Grade", "Maximum grade", "Grade can be changed"], *rows])
    return "worksheet.csv"


def submissions(*names):
    with zipfile.ZipFile("submissions.zip", "w") as archive:
        for name in names:
            archive.writestr(name, "")
    return "submissions.zip"


def hand_back(gradekit, *flags, engine="none"):
    return gradekit("grade", "quiz", *flags, "--engine", engine, "--feedback-with", "marks")


def delivered(system, number_in):
    """By the number that the LMS reads from each file's name, whose feedback that file holds."""
    with zipfile.ZipFile(f"quiz/graded/{system}_feedback.zip") as archive:
        pairs = [
            (number_in(name), re.search(r"ID s(\d)x", archive.read(name).decode())[1])
            for name in archive.namelist()
        ]
    assert len(dict(pairs)) == len(pairs)
    return dict(pairs)


def as_moodle_reads(name):
    """Its importer cuts a name at four underscores: a name, a participant, and a plugin's type and name."""
    _, participant, *plugin, file = name.split("_", 4)
    assert plugin == ["assignfeedback", "file"] and file and "/" not in name
    return participant


def as_canvas_reads(name):
    """It takes the first two pieces that are numbers, and skips a name whose last starts with "link"."""
    assert not name.split("_")[-1].startswith("link")
    return tuple([piece for piece in name.split("_") if piece.isdecimal()][:2])


@pytest.mark.parametrize("seed", range(3))
def test_moodle_gives_each_namesake_their_own(gradekit, seed):
    sit(gradekit)
    ran = hand_back(gradekit, "--hand-back", worksheet(Random(seed).sample(CLASS, 6)))
    assert delivered("moodle", as_moodle_reads) == {f"70{n}": n for n in "12356"}
    assert "(s4x)" in ran.err and "Upload feedback files in a zip" in ran.out


@pytest.mark.parametrize("seed", range(6))
def test_by_names_alone_no_namesake_gets_anything(gradekit, seed):
    sit(gradekit, ("id", "name"))
    listed = [*Random(seed).sample([*CLASS[:4], CLASS[5]], 3), CLASS[4]]
    ran = hand_back(gradekit, "--hand-back", worksheet(listed))
    assert delivered("moodle", as_moodle_reads) == {"705": "5"}
    assert all(f"(s{n}x)" in ran.err.partition("no row is surely")[2] for n in "1236")
    assert "only the name shows which entry is that of Link Ito" in ran.err


def test_a_namesake_who_is_not_on_the_roster_gets_nothing(gradekit):
    sit(gradekit)
    hand_back(gradekit, "--hand-back", worksheet([CLASS[0], ("9", "Link Ito")]))
    assert delivered("moodle", as_moodle_reads) == {"701": "1"}


@pytest.mark.parametrize("file", sorted(MOODLE.glob("**/*worksheet.csv")), ids=lambda path: path.stem)
def test_moodles_real_worksheets(gradekit, file):
    answers = MOODLE / "responses_after_dev_finished.csv"
    Path("key.json").write_bytes((MOODLE / "key.json").read_bytes())
    gradekit("grade", ".", answers, "--hand-back", file, "--feedback-with", "marks", "--engine", "none")
    with file.open(encoding="utf-8-sig") as rows, zipfile.ZipFile("graded/moodle_feedback.zip") as archive:
        owners = {re.sub(r"\D", "", row[0]): row[2][:3] for row in list(csv.reader(rows))[1:]}
        found = {
            as_moodle_reads(name): name.partition("feedback-")[2][:3].lower() for name in archive.namelist()
        }
    assert found == owners


def test_canvas_gets_one_file_for_each_student_who_uploaded_one(gradekit):
    sit(gradekit, ("canvas",))
    ran = hand_back(
        gradekit,
        "--hand-back",
        submissions(
            "roeana_702_5002_answers_2026_03.txt",
            "roeana_702_5012_work.pdf",
            "roeana_LATE_701_5001_1.html",
            "itolink_705_text.html",
            "team1_703_5003_ours.pdf",
            "__MACOSX/._roeana_701_5001_1.html",
            "stranger_799_5009_mine.pdf",
        ),
    )
    assert delivered("canvas", as_canvas_reads) == {("701", "5001"): "1", ("702", "5012"): "2"}
    assert all(f"(s{n}x)" in ran.err.partition("no uploaded file")[2] for n in "356")
    assert "such as work.pdf" in ran.err


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: worksheet(CLASS, group=True), "whole group"),
        (lambda: worksheet([("8", "Some One"), ("9", "No Body")]), "none of the graded students"),
        (lambda: submissions("anon_a1B2c_5001_x.pdf", "anon_12345_5002_x.pdf"), "no file in it is named"),
        (lambda: "roster.csv", "not a grading worksheet"),
        (lambda: "gone.zip", "no such file"),
    ],
)
def test_a_list_that_cannot_be_used_stops_it_before_anything_is_written(gradekit, make, cause):
    sit(gradekit)
    ran = hand_back(gradekit, "--hand-back", make())
    assert ran.status == 2 and cause in ran.err and not Path("quiz/graded").exists()


def test_each_draft_and_row_has_its_own_students_address_and_file(gradekit):
    sit(gradekit, emails={"5": "ito@example.edu, boss@example.edu"})
    ran = hand_back(gradekit, "--emails", engine="typst")
    assert "no email for Link Ito" in ran.err
    with zipfile.ZipFile("quiz/graded/emails.zip") as archive:
        drafts = [
            email.message_from_bytes(archive.read(n), policy=email.policy.default) for n in archive.namelist()
        ]
    rows = csv_rows(Path("quiz/graded/mail_merge.csv"))
    for number, draft, row in zip("1236", drafts, rows, strict=True):
        (to,), (attached,), path = draft["To"].addresses, draft.iter_attachments(), Path(row["attachment"])
        assert to.addr_spec == row["email"] == f"u{number}@example.edu" and draft["X-Unsent"] == "1"
        assert attached.get_content() == path.read_bytes() and draft["Subject"] == row["subject"]
        assert f"ID s{number}x" in path.with_suffix(".html").read_text(encoding="utf-8")


def test_what_was_packed_goes_when_a_mark_changes(gradekit):
    sit(gradekit)
    hand_back(gradekit, "--emails", "--hand-back", worksheet(CLASS))
    gradekit("grade", "quiz")
    assert len(list(Path("quiz/graded").glob("*.zip"))) == 2
    assert "earlier emails.zip and mail_merge.csv were removed" in hand_back(gradekit).err
    Path("quiz/overrides.csv").write_text("id,part,points\ns1x,1a,1\n")
    assert "moodle_feedback.zip" in gradekit("grade", "quiz").err and not list(
        Path("quiz/graded").glob("*.zip")
    )


def test_what_was_packed_goes_when_the_solutions_are_held_back(gradekit):
    sit(gradekit)
    gradekit("grade", "quiz", "--emails", "--hand-back", worksheet(CLASS), "--engine", "none")
    assert "moodle_feedback.zip" in hand_back(gradekit).err
    assert not list(Path("quiz/graded").glob("*.zip"))
