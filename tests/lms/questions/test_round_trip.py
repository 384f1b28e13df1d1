"""Gradebook, build, export, a simulated download, grading, upload: with no file edited on the way."""

import random
from itertools import groupby

import pytest

from tests.lms import downloads as d
from tests.lms.classroom import ANA, BEN, CLASS, ZOE
from tests.lms.questions.imported import READERS
from tests.support import crossed

EXAM = """title = "Midterm"
seed = "round trip"
[[problems]]
template = "overhang/tip_load"
points = 15
[[problems]]
template = "gerber/two_span"
points = 5
"""
TRIPS = {
    "moodle": ("moodle", d.moodle_gradebook, d.moodle_responses, d.as_csv, 20),
    "canvas classic": ("canvas", d.canvas_gradebook, d.canvas_classic, d.as_csv, 100),
    "canvas new": ("canvas", d.canvas_gradebook, d.canvas_new, d.as_csv, 100),
    "blackboard wide": ("blackboard", d.blackboard_gradebook, d.blackboard_wide, d.as_blackboard_xls, 100),
    "blackboard long": ("blackboard", d.blackboard_gradebook, d.blackboard_long, d.as_csv, 100),
    "brightspace": ("qti21", d.brightspace_gradebook, d.brightspace_attempts, d.as_csv, 100),
}


def drawn(questions, student):
    """One from each group, as an LMS draws them: seldom the student's own sheet."""
    chance = random.Random(student.id)
    return [
        chance.choice(list(group)) for _, group in groupby(questions, key=lambda question: question.group)
    ]


@pytest.mark.parametrize(("trip", "boxes"), crossed(list(TRIPS), [False, True]))
def test_round_trip(gradekit, tmp_path, trip, boxes):
    system, gradebook, download, saved, most = TRIPS[trip]
    exam, grades, quiz, answers = (
        tmp_path / name for name in ("exam.toml", "book.csv", "quiz", "answers.xls")
    )
    exam.write_text(EXAM)
    grades.write_bytes(saved(gradebook(CLASS)))
    assert gradekit("build", exam, "--roster", grades, "--out", tmp_path, "--engine", "none").status == 0
    assert gradekit("export", tmp_path, "--to", system, "--out", quiz).status == 0
    variants = list(READERS[system](quiz))
    assert gradekit("export", tmp_path, "--to", system, "--out", quiz, "--answers-only").status == 0
    free_texts = [question.text for question in READERS[system](quiz)]
    codes = {row[0]: row[2] for row in d.rows_of((tmp_path / "answers.csv").read_bytes())}

    sittings = []
    # Ana is right throughout, Ben leaves problem 2 blank, and Zoë does not sit.
    for student in (ANA, BEN):
        own = [question for question in variants if codes[student.id] in question.text]
        typed = [
            (
                q.text,
                ["" if student == BEN and "Problem 2" in q.group else text for text in q.right_answers()],
            )
            for q in (own if boxes else drawn(variants, student))
        ]
        if boxes:
            typed = list(zip(free_texts, [text for _, texts in typed for text in texts], strict=True))
        elif system == "blackboard":
            typed = [(question, text) for question, (text,) in typed]
        sittings.append(d.Sitting(student, typed))
    answers.write_bytes(saved(download(sittings)))

    ran = gradekit("grade", tmp_path, answers, "--gradebook", grades)
    assert ran.status == 0, ran.err
    before, after = (
        d.rows_of(grades.read_bytes()),
        d.rows_of((tmp_path / "graded" / "upload.csv").read_bytes()),
    )

    def cells(rows, student):
        own = (row for row in rows if {student.id, f"#{student.id}"} & set(row))
        return {pair for row in own for pair in zip(rows[0], row, strict=True)}

    changed = {s: [float(cell) for _, cell in cells(after, s) - cells(before, s)] for s in CLASS}
    assert changed == {ANA: [most], BEN: [0.75 * most], ZOE: []}


def test_variants_can_be_limited(gradekit, tmp_path):
    (tmp_path / "exam.toml").write_text(EXAM)
    gradekit("build", tmp_path / "exam.toml", "--copies", 5, "--out", tmp_path, "--engine", "none")
    assert gradekit("export", tmp_path, "--to", "Moodle", "--variants", 2).status == 0
    assert [question.group[-1] for question in READERS["moodle"](tmp_path / "moodle.xml")] == list("1122")
