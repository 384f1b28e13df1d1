"""An exam in the instructor's own signs, from the sheet to the marks."""

import json
import shutil

import pytest

from gradekit.documents.blocks import BoxedAnswer
from gradekit.exams.exam import exam_from_text
from gradekit.exams.issuing import issue
from gradekit.exams.key.file import read_key
from gradekit.exams.key.model import Student
from gradekit.exams.templates.library import library
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import Answer
from gradekit.methods.solutions import solution_of
from gradekit.parts.rules import Rules
from tests.lms import downloads as d
from tests.lms.questions.imported import READERS
from tests.methods.cases import GENERAL_METHODS
from tests.methods.evaluating import Reader
from tests.methods.faults import as_text, line_faults
from tests.pdfs import ENGINES, pages_of, squeezed
from tests.support import CASES, crossed, csv_rows, one_in

SIGNS = 'signs = { deflection = "down", slope = "clockwise", moment_diagram = "tension" }\n'


@pytest.fixture
def stored(tmp_path):
    """A cantilever of 3 m with 12 kN at its tip and EI = 9000: it sinks 12 mm and turns 0.006 clockwise."""
    shutil.copytree(CASES / "format-2-options", tmp_path, dirs_exist_ok=True)
    return tmp_path


def test_the_key_has_the_answers_as_the_student_should_give_them(stored, gradekit):
    options = ("--roster", stored / "roster.csv", "--engine", "none", "--out", stored / "anew")
    assert gradekit("build", stored / "exam.toml", *options).status == 0
    for folder in (stored, stored / "anew"):
        key = json.loads((folder / "key.json").read_text("utf-8"))
        parts = key["sheets"][0]["problems"][0]["parts"]
        assert key["format"] == 2 and [part["value"] for part in parts[:3]] == [36, 0.006, 12]


@pytest.mark.parametrize(
    ("typed", "verdicts"),
    [
        ("36;0,006;12;(54x^2-6x^3)/27000", ["correct"] * 4),
        ("36 antihorario;0,006 horario;12 mm hacia abajo;v = (54x^2-6x^3)/27000", ["correct"] * 4),
        ("36 ccw;0.006 rad cw;12 ↓;EI v = 18x^2 - 2x^3", ["correct"] * 4),
        ("36;0,006;-12;", ["correct", "correct", "wrong_sign", "blank"]),
        ("36;0,006;12 hacia arriba;", ["correct", "correct", "wrong_sign", "blank"]),
        ("36;-0,006;;", ["correct", "wrong_sign", "blank", "blank"]),
        ("36;;;(6x^3-54x^2)/27000", ["correct", "blank", "blank", "wrong_sign"]),
    ],
)
def test_marking(stored, gradekit, typed, verdicts):
    (stored / "typed.csv").write_text(f"id;1a;1b;1c;1d\n1;{typed}\n", "utf-8")
    assert gradekit("grade", stored, stored / "typed.csv").status == 0
    assert [row["verdict"] for row in csv_rows(stored / "graded" / "marks.csv")][:4] == verdicts


@pytest.mark.parametrize("engine", ENGINES)
def test_the_pages_agree(stored, gradekit, engine):
    assert gradekit("print", stored, "--solutions", "--engine", engine).err == ""
    sheets, key, solutions = (
        "".join(pages_of(stored / f"{n}.pdf")) for n in ("sheets", "answer_key", "solutions")
    )
    for words in (
        "flechas hacia abajo",
        "+ hacia abajo",
        "+ horario",
        "lado traccionado",
        "14 de marzo de 2027",
    ):
        assert squeezed(words) in sheets
    assert (
        "0,006" in key
        and "−0,006" not in key.partition("Muestre")[0]
        and "=12mm" in solutions.replace(",00", "")
    )


@pytest.mark.parametrize("system", ["moodle", "qti21", "blackboard", "canvas"])
def test_an_export_says_the_signs(stored, gradekit, system):
    assert gradekit("export", stored, "--to", system, "--out", stored / "quiz").status == 0
    assert "flechas hacia abajo" in next(READERS[system](stored / "quiz")).text


@pytest.mark.parametrize("index", one_in(7, range(0, len(library()), 3)))
def test_any_template_turns_only_its_slopes_and_deflections(index):
    template = library()[index]
    method = GENERAL_METHODS[index // 3 % 6]
    text = f'seed = "s"\nmethod = "{method}"\n[[problems]]\ntemplate = "{template.name}"'
    usual, own = (issue(exam_from_text(top + text), (), copies=1).key for top in ("", SIGNS))
    (before,), (after,) = usual.sheets[0].problems, own.sheets[0].problems
    assert before.beam == after.beam
    for one, other in zip(before.parts, after.parts, strict=True):
        if one.kind == "value" and one.value and not one.size_only:
            turns = one.ask.quantity.removeprefix("max_") in ("slope", "deflection")
            assert other.value == (-one.value if turns else one.value) or one.ask.is_derived
    with own.heading.in_use():
        typed = {part.id: Answer(part.right_answer(Rules())) for part in after.parts}
        marks = mark_problem(after, typed, own.rulebook)
        assert {mark.verdict for mark in marks if mark.part.marker != "person"} <= {"correct"}
        plain = [
            f"({p.letter})"
            for p in after.parts
            if p.kind == "value" and not (p.ask.is_derived or p.size_only)
        ]
        reader = Reader.of(after.beam, list(after.letters))
        boxes = [b for b in solution_of(after) if isinstance(b, BoxedAnswer) and b.label in plain]
        assert len(boxes) >= len(plain)
        assert [(fault, as_text(box)) for box in boxes for fault in line_faults(box, reader)] == []


DOWNLOADS = {
    "moodle": d.moodle_responses,
    "canvas": d.canvas_classic,
    "qti21": d.brightspace_attempts,
    "blackboard": d.blackboard_wide,
}


@pytest.mark.parametrize("boxes_only", [False, True])
@pytest.mark.parametrize(("system", "language"), crossed(list(DOWNLOADS), ["es", "pt", "fr", "de"]))
def test_each_lms_gives_its_answers_back_in_each_language(stored, gradekit, system, boxes_only, language):
    exam, quiz = stored / "exam.toml", stored / "quiz"
    exam.write_text(exam.read_text().replace('"es"', f'"{language}"'))
    gradekit("build", exam, "--roster", stored / "roster.csv", "--out", stored, "--engine", "none")
    assert (
        gradekit("export", stored, "--to", system, "--out", quiz, *["--answers-only"] * boxes_only).status
        == 0
    )
    key = read_key(stored / "key.json")
    # Ben has the boxes for his own sheet, or is dealt the version that is Ana's.
    sheet = key.sheets[boxes_only]
    texts = [q.text for q in READERS[system](quiz) if boxes_only or sheet.code in q.text]
    typed = [[part.right_answer(Rules()).replace(".", ",") for part in p.parts] for p in sheet.problems]
    typed = [text for texts in typed for text in texts] if boxes_only or system == "blackboard" else typed
    sitting = d.Sitting(
        Student("2", "Ben Ruiz", "b@example.edu", username="2"), list(zip(texts, typed, strict=True))
    )
    (stored / "back.csv").write_bytes(d.as_csv(DOWNLOADS[system]([sitting])))
    ran = gradekit("grade", stored, stored / "back.csv")
    assert ran.status == 0, ran.err
    verdicts = [row["verdict"] for row in csv_rows(stored / "graded" / "marks.csv")]
    assert verdicts == ["correct"] * 4 + ["review"] + ["correct"] * 2


@pytest.mark.parametrize("name", ["cantilever/tip_load", "overhang/span_and_tip", "gerber/hinge_slopes"])
def test_a_slip_is_named_and_carried_alike_in_either_signs(name):
    def marks(top, factor):
        key = issue(exam_from_text(f'{top}seed = "s"\n[[problems]]\ntemplate = "{name}"'), (), copies=1).key
        (problem,) = key.sheets[0].problems
        typed = {part.id: Answer(f"{float(part.value) * factor:.5g}") for part in problem.parts}
        with key.heading.in_use():
            return [(mark.verdict, mark.mistake) for mark in mark_problem(problem, typed, key.rulebook)]

    usual, own = ([marks(top, factor) for factor in (2, 1.3, -1)] for top in ("", SIGNS))
    assert own == usual and "carried_forward" in {verdict for each in own for verdict, __ in each}
