"""Mistakes and their mending, in a real browser."""

import json
from urllib.parse import urljoin

import pytest
from selenium.webdriver import Keys

from tests.app.driving import running
from tests.app.exams import EXAM, built
from tests.scanning.papers import ANA, BEN, SPARE, build_exam
from tests.support import csv_rows, needs

pytestmark = [pytest.mark.slow, needs("chromium", "chromedriver")]
ROSTER = "id,name\n1,Ana Ibáñez\n2,Hana Novak\n3,Cy Poe\n"
# Firefox gives a script's own ClipboardEvent no data.
PASTE = """
const event = new Event("paste", { bubbles: true, cancelable: true });
event.clipboardData = { getData: () => arguments[0] };
document.activeElement.dispatchEvent(event);
"""


def right(folder, number):
    parts = json.loads((folder / "key.json").read_text())["sheets"][number]["problems"][0]["parts"]
    return [f"{part['value']:.5g}" for part in parts if part["value"] is not None]


def go(user, page):
    user.browser.get(urljoin(user.browser.current_url, f"/{page}"))


def totals(user):
    user.click("Results")
    user.sees("Hand back")
    return [cell.text for cell in user.all("#students .number")]


@pytest.fixture
def quiz(user, root):
    folder = built(root, ROSTER)
    (folder / "answer_files").mkdir()
    rows = [",".join([f"{n + 1}", *right(folder, n)]) for n in range(2)]
    (folder / "answer_files" / "first.csv").write_text("\n".join(["id,1a,1b,1c", *rows]))
    go(user, "answers?exam=quiz/exam.toml")
    return folder


def test_a_file_is_asked_about_corrected_left_out_and_brought_back_after_a_restart(
    user, root, quiz, tmp_path
):
    a, b, c = right(quiz, 0)
    (tmp_path / "second.csv").write_text(f"id,1a,1b,1c\n1,{b},{a},{c}\n3,1,1,1\n")
    user.drop("answer-files", tmp_path / "second.csv")
    user.sees("Ana Ibáñez (1): 10 -> 4")
    user.click("Leave it as it is")
    user.sees("answers, left out")
    user.click("Put back second.csv")
    user.click("Go on")
    user.click("Correct the columns of second.csv")
    user.choose("Column 2", "Part 1b")
    user.choose("Column 3", "Part 1a")
    user.checks_the_screen()
    user.click("Read it again")
    user.sees("You corrected the columns")
    user.checks_the_screen()
    assert totals(user) == ["10", "10", "0"]
    user.click("Answers")
    user.click("Leave out first.csv")
    user.sees("Hana Novak (2): 10 -> no marks")
    user.click("Go on")
    user.sees("You left out")
    user.app.kill()
    with running(root) as (__, address):
        user.browser.get(address)
        go(user, "results?exam=quiz/exam.toml")
        user.click("Undo that")
        user.sees("You corrected the columns")
        assert totals(user) == ["10", "10", "0"]


def test_the_grid_shows_what_counts_and_one_cell_changes_one_answer(user, quiz):
    user.click("Open the grid")
    cell = user.field("1b of Ana Ibáñez (1)")
    assert cell.get_attribute("value") == right(quiz, 0)[1]
    user.fill("1b of Ana Ibáñez (1)", "77777")
    user.press(Keys.ENTER)
    user.sees("Ana Ibáñez (1): 10 -> 6")
    user.click("Go on")
    user.saved()
    user.field("1a of Cy Poe (3)").click()
    user.browser.execute_script(PASTE, "\t".join(right(quiz, 2)))
    user.saved()
    user.field("1c of Cy Poe (3)").send_keys(Keys.ENTER, "123")
    assert user.field("1c of Cy Poe (3)").get_attribute("value") == right(quiz, 2)[2]
    for words, name in (("ibanez", "Ana Ibáñez"), ("Novak Hana", "Hana Novak")):
        user.fill("Name, ID or sheet code", words)
        user.click("Find")
        user.until(lambda name=name: [row.text for row in user.all("#grid tbody bdi")] == [name])
    assert totals(user) == ["6", "10", "10"]
    user.fill("Find", "novak hana")
    assert [row.is_displayed() for row in user.all("#students tr")] == [False, True, False]


def test_a_cell_that_could_not_be_saved_is_sent_again(user, quiz):
    user.click("Open the grid")
    cell = user.field("1a of Cy Poe (3)")
    user.browser.execute_script("window.really = fetch; window.fetch = () => Promise.reject()")
    cell.send_keys("5", Keys.ENTER)
    user.sees("Some cells are not saved")
    user.browser.execute_script("window.fetch = really")
    cell.send_keys(Keys.ENTER)
    user.saved()
    assert csv_rows(quiz / "answers.csv")[2]["1a"] == "5"


def test_compose_saves_a_change_that_once_failed_to_reach_it(user, quiz):
    user.click("Compose")
    user.pictures("#pictures")
    user.browser.execute_script("window.really = fetch; window.fetch = () => Promise.reject()")
    user.fill("Points", "7")
    user.sees("Not saved yet")
    user.browser.execute_script("window.fetch = really")
    user.click("Save")
    user.saved()
    assert "points = 7" in (quiz / "exam.toml").read_text()
    assert totals(user)[0] == "10" and "These marks go by the sheets" in user.text
    user.click("Class and print")
    user.click("Apply the changes")
    user.sees("Ana Ibáñez (1): 10 -> 7")
    user.click("Leave it as it is")
    assert totals(user)[0] == "10"


def test_two_papers_are_shown_side_by_side_and_the_missing_student_is_offered_first(user, quiz):
    (quiz / "answer_files" / "stray.csv").write_text(f"id,1a,1b,1c\n77,{right(quiz, 0)[0]},77777,\n")
    user.click("Review")
    user.sees("Cy Poe (3) has no answers: it is theirs")
    assert user.all("#students option")[0].get_attribute("value") == "3"
    user.press("1", Keys.ENTER)
    user.sees("Use this one")
    user.checks_the_screen()
    assert [row.text.split()[0] for row in user.all(".papers .differs")] == ["1b", "1c"]
    assert totals(user)[0] == "10"
    user.click("Review")
    user.click("Use 77, stray.csv, row 2")
    user.sees("Ana Ibáñez (1): 10 -> 2")
    user.click("Go on")
    user.sees("1d, working")
    user.undo()
    user.sees("Use this one")
    assert totals(user)[0] == "10"


def test_a_letter_acts_only_in_an_empty_box_and_keeps_its_comment(user, quiz):
    (quiz / "answers.csv").write_text("id,1a\n3,1\n")
    user.click("Review")
    user.sees("The model answer, and not the student's")
    user.press(".5", Keys.TAB, "Thin.", Keys.ENTER, "2", Keys.TAB, "3", Keys.ENTER, "1 bad shape")
    user.saved()
    assert [(row["points"], row["comment"]) for row in csv_rows(quiz / "overrides.csv")] == [
        ("0.5", "Thin."),
        ("2.0", "3"),
    ]
    user.fill("Points of 4", "")
    user.press("a")
    user.sees("Nothing is waiting")
    user.saved()
    user.click("Show decided")
    user.click("Reopen")
    user.saved()
    user.browser.refresh()
    user.click("Change the comment: Thin.")
    assert [key.text for key in user.all(".comments kbd")] == ["b"]
    user.fill("Points", "0,25")
    user.press(Keys.ENTER)
    user.sees("This would lower 1d from 0.5 to 0.25 for:\nCy Poe (3)")
    user.click("Go on")
    user.until(
        lambda: (
            [key.text for key in user.all(".comments button:first-child")] == ["a 0.25 Thin. ×1", "b 2 3 ×1"]
        )
    )
    user.saved()
    assert totals(user) == ["10", "12", "0.25"]


def test_a_students_page_keeps_what_is_typed_and_the_files_say_when_they_are_out_of_date(user, quiz):
    user.click("Results")
    user.click("Cy Poe (3)")
    for number in (0, 3):
        user.all("summary")[number].click()
    user.fill("Points", "1", 0)
    user.fill("Points", "3", 1)
    user.field("Points", 1).send_keys(Keys.ENTER)
    user.sees("3 of 14")
    assert user.field("Points", 0).get_attribute("value") == "1"
    user.fill("Change the total by", "-10%")
    user.click("Add")
    user.click("Go on")
    user.sees("2.7 of 14")
    user.checks_the_screen()
    user.click("All students")
    user.choose("Each shows", "Marks alone")
    user.click("Write the files")
    user.sees("Each student's own pages")
    user.click("Cy Poe (3)")
    user.all("summary")[3].click()
    user.fill("Comment for the student", "Good.")
    user.press(Keys.ENTER)
    user.sees("You set the points")
    user.click("All students")
    user.sees("Out of date: grades.csv, marks.csv, origins.csv and feedback")
    assert "Each student's own pages" not in user.text


def test_blank_scans_are_settled_and_a_stale_mark_is_kept(user, root):
    exam = build_exam(root / "quiz", problems=EXAM.partition("\n\n")[2])
    written = {part: text for part, text in exam.right(ANA).items() if text}
    scans = exam.saved(
        "scans.pdf", exam.page(ANA, 1, written), exam.page(BEN, 1, {}), exam.page(SPARE, 1, {})
    )
    go(user, "answers?exam=quiz/exam.toml")
    user.drop("scans", scans)
    user.click("Go on to review")
    user.sees("Nothing was read on their scanned sheet")
    user.pictures("#screen")
    user.click("Absent")
    user.click("Unused")
    user.sees("1d, working")
    user.all("#screen input")[0].send_keys("3", Keys.ENTER)
    user.sees("Nothing is waiting")
    assert totals(user) == ["13", ""] and "Absent." in user.text

    (root / "quiz" / "exam.toml").write_text(
        (root / "quiz" / "exam.toml").read_text().replace("working = 4", "working = 5")
    )
    user.click("Class and print")
    user.click("Apply the changes")
    user.click("Go on")
    user.sees("This changes the marks of 1 student")
    user.click("Review")
    user.sees("that was out of 4, and the part is now worth 5")
    user.click("Confirm")
    user.sees("Nothing is waiting")
    assert totals(user) == ["13", ""]
