import json
from dataclasses import replace

from gradekit.exams.key.file import write_key
from tests.services.grading.classes import RIGHT, small_key

PAGES = ("--feedback", "--engine", "none")
OVERRIDE = "id,part,points,comment\nb22,1b,1,Right on paper\n"


def test_the_same_grading_changes_nothing(course):
    assert "since the last grading" not in course.grade().out
    assert "No marks have changed" in course.grade().out


def test_each_change_is_listed_with_its_cause(course):
    course.grade()
    course.hand_in(("00417", "6", "18", "-99"), ("b22", "12", "see my paper", "8"), ("903", *RIGHT[2]))
    course.write("overrides.csv", OVERRIDE)
    ran = course.grade("--rules", course.write("rules.toml", "[grading.for.2]\ncredit.wrong_sign = 0.25"))
    listing = """Marks have changed for 3 students since the last grading:
  Ana Silva (00417): 3 -> 2
    2a: 1/1 correct -> 0/1 wrong (rule changed: credit; answer changed)
  João Conceição (b22): 1.5 -> 2.25
    1b: 0/1 review -> 1/1 overridden (override added: "Right on paper")
    2a: 0.5/1 wrong_sign -> 0.25/1 wrong_sign (rule changed: credit)
  Chen Wei (903): no marks -> 3 (answers added)
"""
    assert listing in ran.out


def test_a_mark_that_followed_from_a_changed_answer_says_so(course):
    course.hand_in(("00417", "7", "21", ""))
    course.grade()
    course.hand_in(("00417", "6", "21", ""))
    assert "(answer to 1a changed)" in course.grade().out


def test_a_mark_that_an_older_version_gave_differently_says_so(course):
    course.hand_in(("00417", "7", "21", ""))
    course.grade()
    record = course.graded / "record.json"
    stored = json.loads(record.read_text("utf-8")) | {"version": "0.9"}
    stored["students"][0]["marks"]["1b"][2:4] = ["wrong", "0"]
    record.write_text(json.dumps(stored), "utf-8")
    assert "carried_forward (a newer version of gradekit marks it differently (0.9 then" in course.grade().out


def test_forgotten_rules_and_answers_are_pointed_out(course):
    course.grade("--rules", course.write("rules.toml", '[grading]\nsign = "ignored"'))
    course.hand_in(("b22", "12", "see my paper", "8"))
    ran = course.grade()
    assert "the last grading used the rules in rules.toml" in ran.err
    assert "Ana Silva (00417): 3 -> no marks (answers no longer in the files)" in ran.out


def test_a_dry_run_shows_the_changes_and_writes_nothing(course):
    course.grade("--dry-run", *PAGES)
    assert not course.graded.exists()
    course.grade()
    course.write("overrides.csv", OVERRIDE)
    before = course.files()
    assert "João Conceição (b22): 1.5 -> 2.5" in course.grade("--dry-run", *PAGES).out
    assert course.files() == before


def test_feedback_stays_while_the_marks_do_and_then_goes(course):
    course.grade(*PAGES)
    pages = sorted((course.graded / "feedback").iterdir())
    assert not course.grade().err
    assert sorted((course.graded / "feedback").iterdir()) == pages
    course.write("overrides.csv", OVERRIDE)
    assert "the earlier feedback (3 files) was removed" in course.grade().err
    assert not (course.graded / "feedback").exists()


def test_an_outdated_upload_goes(course):
    book = course.write(
        "book.csv", "Student,ID,SIS User ID,SIS Login ID,Section\nPoints Possible\nJ,1,b22,j,A\n"
    )
    course.grade("--gradebook", book)
    course.write("overrides.csv", OVERRIDE)
    assert "the earlier upload.csv was removed" in course.grade().err
    assert not (course.graded / "upload.csv").exists()


def test_what_the_instructor_wrote_among_the_results_is_kept(course):
    course.grade(*PAGES)
    course.write("graded/review.csv", "id,part,points\nb22,1b,1\n")
    notes = course.write("graded/feedback/my notes.txt", "speak to João")
    course.write("overrides.csv", OVERRIDE)
    assert "Points count only from overrides.csv" in course.grade(*PAGES).err
    (kept,) = course.graded.glob("review.edited-*.csv")
    assert kept.read_text() == "id,part,points\nb22,1b,1\n"
    course.write("overrides.csv", "")
    course.grade()
    assert list(notes.parent.iterdir()) == [notes]


def test_a_damaged_record_costs_only_the_list_of_changes(course):
    course.grade()
    course.write("graded/record.json", '{"format": 1, "stud')
    assert "record.json is damaged" in course.grade().err
    assert "No marks have changed" in course.grade().out


def test_dropping_a_part_is_listed_for_those_who_had_earned_nothing_on_it(course):
    course.grade()
    ran = course.grade("--rules", course.write("rules.toml", '[grading]\ndrop = ["1b"]'))
    assert "1b: 0/1 review -> 0/0 review (rule changed: dropped)" in ran.out


def test_points_for_a_student_with_no_answers_come_and_go(course):
    course.grade()
    course.write("overrides.csv", "id,part,points,comment\n903,1a,1,oral exam\n")
    assert "Chen Wei (903): no marks -> 1 (override added)" in course.grade().out
    course.write("overrides.csv", "")
    assert "Chen Wei (903): 1 -> no marks (override removed)" in course.grade().out


def test_another_attempt_is_put_down_to_the_rule(course):
    course.hand_in(("00417", 1, "6"), ("00417", 2, "7"), header=("id", "attempt", "1a"))
    course.grade()
    rules = course.write("rules.toml", '[grading]\nattempt = "first"')
    assert "(rule changed: the first attempt counts)" in course.grade("--rules", rules).out


def test_a_mark_that_followed_from_a_changed_rule_says_so(course):
    course.hand_in(("00417", "7,000", "21", ""))
    course.grade()
    rules = course.write("rules.toml", '[grading.for.1a]\ndecimal_mark = "."')
    assert "1b: 1/1 carried_forward -> 0/1 wrong (rule for 1a changed)" in course.grade("--rules", rules).out
    assert "decimal mark &#34;.&#34;" in (course.graded / "report.html").read_text("utf-8")


def test_a_key_with_other_parts_is_named_as_the_cause(course):
    course.grade()
    key = small_key()
    write_key(
        replace(key, sheets=tuple(replace(s, problems=s.problems[:1]) for s in key.sheets)),
        course.folder / "key.json",
    )
    assert "Ana Silva (00417): 3 -> 2 (the key has other parts)" in course.grade().out


def test_results_from_a_newer_version_are_not_replaced(course):
    course.grade()
    course.write("graded/record.json", '{"format": 99}')
    before = course.files()
    assert "from a newer version" in course.grade(status=2).err and course.files() == before
