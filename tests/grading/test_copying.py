import pytest

from gradekit.exams.exam import read_exam
from gradekit.exams.issuing import issue
from gradekit.exams.key.model import Key, Masthead, Student
from gradekit.grading.copying import Lead, find_leads
from gradekit.grading.outcome import Outcome, Provenance
from gradekit.grading.scoring import grade_class
from gradekit.grading.simulation import simulated_answers
from gradekit.grading.submissions import Answer, Attempt, Submission
from gradekit.pages.report import report_html
from tests.services.grading.classes import Course, sheet_of

TEMPLATES = ("simply_supported/point_load", "gerber/two_span", "overhang/tip_load")


@pytest.fixture(scope="module")
def key(tmp_path_factory):
    path = tmp_path_factory.mktemp("exam") / "exam.toml"
    path.write_text('seed = "leads"\n' + "".join(f'[[problems]]\ntemplate = "{t}"\n' for t in TEMPLATES))
    return issue(read_exam(path), [Student(f"s{n}") for n in range(60)]).key


@pytest.fixture(scope="module")
def honest(key):
    return [graded(key, sheet, simulated_answers(sheet, "honest")) for sheet in key.sheets]


def graded(key, sheet, typed):
    attempt = Attempt({part: Answer(text) for part, text in typed.items()}, "")
    return grade_class(key, [Submission(sheet.student, sheet, (attempt,))], key.rulebook, {})[0]


def right(parts, figures=4, factor=1):
    return {part.id: f"{float(part.value) * factor:.{figures}g}" for part in parts}


def leads_with(key, honest, student, typed):
    sheet = key.sheets[student]
    results = [*honest[:student], graded(key, sheet, right(sheet.parts) | typed), *honest[student + 1 :]]
    return find_leads(key, results)


def pairs(leads):
    return [(lead.result.id, lead.sheet.student.id) for lead in leads]


def test_an_honest_class_raises_no_lead(key, honest):
    assert sum(score.verdict != "correct" for result in honest for score in result.scores) > 80
    assert find_leads(key, honest) == []


def test_a_copied_problem_is_nearly_always_found(key, honest):
    found = [
        pairs(leads_with(key, honest, n, right(key.sheets[n + 30].problems[n % 3].parts)))
        == [(f"s{n}", f"s{n + 30}")]
        for n in range(30)
    ]
    assert sum(found) >= 27


def test_a_swapped_sheet_is_found_from_three_figures(key, honest):
    (lead,) = leads_with(key, honest, 3, right(key.sheets[8].parts, figures=3))
    assert Outcome(key, key.rulebook, honest).holders(lead) == ["s8"]
    assert len(lead.scores) >= 7
    assert 0 < lead.chance < 0.001


def test_single_answers_from_several_problems_add_up(key, honest):
    last_parts = [problem.parts[-1] for problem in key.sheets[8].problems]
    assert pairs(leads_with(key, honest, 3, right(last_parts))) == [("s3", "s8")]
    assert leads_with(key, honest, 3, right(last_parts[:1])) == []


def test_a_misread_load_is_one_slip_even_if_a_classmate_has_that_load():
    sheets = tuple(sheet_of(f"S{load}", Student(str(load)), load) for load in range(101, 161))
    key = Key(Masthead("Quiz"), sheets)
    misread = graded(key, sheets[0], right(sheets[30].parts))
    assert misread.points < 2
    assert find_leads(key, [misread]) == []


def test_a_lead_is_reported_and_changes_no_mark(key, tmp_path, gradekit):
    course = Course(tmp_path, gradekit, key)
    typed = right(key.sheets[0].parts) | right(key.sheets[9].problems[1].parts)
    course.hand_in(("s0", *typed.values()), header=("id", *typed))
    assert "1 student gave answers that fit another sheet" in course.grade().out
    assert f"sheet {key.sheets[9].code}" in (course.graded / "report.html").read_text(encoding="utf-8")
    assert [course.table("grades.csv")[0][f"problem_{n}"] for n in (1, 3)] == ["10", "10"]


@pytest.mark.parametrize(
    ("chance", "words"),
    [
        (0.02, "about 1 in 50"),
        (4e-4, "about 1 in 3,000"),
        (1e-6, "about 1 in 1,000,000"),
        (1e-7, "a million"),
    ],
)
def test_the_report_gives_a_leads_chance_in_words(key, honest, monkeypatch, chance, words):
    lead = Lead(honest[0], key.sheets[1], honest[0].scores[:2], chance)
    monkeypatch.setattr(Outcome, "leads", [lead])
    assert f"{words}</td>" in report_html(Outcome(key, key.rulebook, honest), Provenance("1", "now", {}))
