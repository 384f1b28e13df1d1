"""Whole jobs, in a real browser. The handwriting is synthesised, and the Moodle downloads are real."""

import shutil
import tomllib

import pypdf
import pytest
from selenium.webdriver import Keys

from tests.app.driving import running
from tests.scanning.papers import ANA, BEN, SPARE, Exam
from tests.support import CASES, csv_rows, needs

pytestmark = [pytest.mark.slow, needs("chromium", "chromedriver")]
MOODLE = CASES / "moodle-4.5"
SEED = "the same in every run"


def start_exam(user, title, family, problem):
    """A new exam with one problem. Its seed is fixed, as the reader doubts a few of all written numbers."""
    user.fill("Title", title)
    user.click("Start")
    user.click("Add a problem")
    user.choose("Family", family, -1)
    user.click(problem)
    user.settle()
    user.click("Signs, logo, layout and seed")
    user.fill("Seed: it decides every beam, so keep it private", SEED)


def test_a_paper_exam_with_scans(user, root, tmp_path, gradekit):
    user.checks_the_screen()
    start_exam(user, "Quiz 1", "Overhang", "Overhanging beam with a tip load")
    user.fill("More for the working", "4")
    user.click("I will scan the papers: print codes, and cells for the answers")
    user.fill("Points", "ten")
    user.until(lambda: user.field("Points").get_attribute("aria-invalid"))
    user.fill("Points", "6")
    assert len(user.pictures("#pictures")) == 2
    user.checks_the_screen()
    user.click("Solution")
    user.framed("#document", "The conjugate beam")

    user.click("Save, and go on to the class")
    (tmp_path / "list.csv").write_text(
        "Number;Called;Room\n0041;Ana Roe;7\n0042;Ben <b>Ito</b>;8\n0043;Cy Poe;9\n"
    )
    user.drop("roster", tmp_path / "list.csv")
    for column, holds in (("Number", "ID"), ("Called", "Name")):
        user.choose(column, holds)
        user.sees("Check the class list")
    user.sees("Ben <b>Ito</b> (0042)")
    user.checks_the_screen()
    user.click("Use this list")
    user.fill("Spare sheets, with no name", "1")
    user.choose("Typesetter", "typst")
    user.click("Build the sheets")
    user.sees("Print this on both sides")
    user.checks_the_screen()

    exam = Exam(root / "quiz-1")
    assert tomllib.loads((exam.folder / "exam.toml").read_text())["seed"] == SEED
    exam.sheets[SPARE:] = exam.sheets[: SPARE - 1 : -1]
    right = {who: {part: text for part, text in exam.right(who).items() if text} for who in (ANA, BEN, SPARE)}
    written = {
        ANA: right[ANA] | {"1b": "0.5", "1c": ""},
        BEN: right[BEN] | {"1c": ""},
        SPARE: right[SPARE] | {"1c": ""},
    }
    scans = exam.saved("scans.pdf", *(exam.page(who, 1, written[who]) for who in written))
    user.click("Answers")
    user.drop("scans", scans)
    user.sees("So far 3 of 4 sheets were found")
    user.sees("page 2 is missing")
    user.checks_the_screen()

    user.click("Go on to review")
    user.sees("Whose is this?")
    user.pictures("#screen")
    doubted = [who for who in written if exam.read(who)["1a"][1] == "confirm"]
    user.press("0043", Keys.ENTER)
    # The reader is unsure of a few numbers that it has read right.
    for _ in doubted:
        user.sees("1a, reaction")
        user.press(Keys.ENTER)
        user.saved()
    user.sees("1b, slope")
    user.checks_the_screen()
    user.press("9", Keys.ENTER)
    user.saved()
    assert exam.read(ANA)["1b"] == ("9", "confirmed")
    user.undo()
    user.sees("1b, slope")
    user.press(Keys.ENTER)
    user.sees("are these all blank?")
    user.checks_the_screen()
    user.press(Keys.ARROW_RIGHT, Keys.SPACE, Keys.ENTER, right[BEN]["1c"], Keys.ENTER)
    user.sees("1d, working")
    user.framed("#screen iframe", "")
    user.all("#screen input")[0].click()
    user.press("3", Keys.TAB, "No units.", Keys.ENTER, "a")
    user.click("Change the comment: No units.")
    user.fill("Points", "2,5")
    user.press(Keys.ENTER)
    user.sees("This would lower 1d from 3 to 2.5")
    user.click("Go on")
    user.until(lambda: "Change for all" not in user.text)
    user.press("4", Keys.ENTER)
    user.sees("Nothing is waiting")
    user.saved()

    user.click("Go on to the results")
    user.click("Write the files")
    user.sees("feedback.zip")
    user.checks_the_screen()
    marks = {who: [row["points"] for row in exam.marks(who).values()] for who in written}
    assert marks == {
        ANA: ["1.2", "0", "0", "2.5"],
        BEN: ["1.2", "2.4", "2.4", "2.5"],
        SPARE: ["1.2", "2.4", "0", "4"],
    }
    assert exam.marks(SPARE)["1a"]["name"] == "Cy Poe" and not user.all("main b > b")
    assert "No marks have changed" in gradekit("grade", exam.folder, exam.table, "--dry-run").out


def test_a_moodle_quiz_from_the_real_downloads(user, root, gradekit):
    folder = root / "midterm"
    folder.mkdir()
    for name in ("exam.toml", "key.json"):
        shutil.copy(MOODLE / name, folder)
    user.browser.refresh()
    user.click("Midterm 2")
    user.fill("Variants", "1")
    user.click("Make the package")
    user.sees('as "Moodle XML format"')
    assert (folder / "moodle.xml").exists()

    user.click("Answers")
    user.drop("answer-files", MOODLE / "gradebook.csv")
    user.sees("which has no answers")
    user.click("Leave out gradebook.csv")
    user.sees("answers, left out")
    user.drop("answer-files", MOODLE / "responses.csv")
    user.sees("3 of 4 students have answers")
    user.checks_the_screen()
    user.click("Open the grid")
    user.field("1a of Dev Placeholder (0044)").send_keys("40 or 45", Keys.ENTER)
    user.saved()
    user.checks_the_screen()
    user.click("Review")
    user.sees("40 or 45")
    while "Nothing is waiting" not in user.text:
        user.press("1" if "40 or 45" in user.all("#screen")[0].text else "0", Keys.ENTER)
        # A decision may raise another question, which comes once it is saved.
        user.until(lambda: "Saving…" not in (text := user.text) and "Checking whether" not in text)
        user.settle()
    user.click("Results")
    user.sees("Hand back")
    assert [cell.text for cell in user.all("#students .number")] == ["30", "25", "1", "17"]

    user.click("Change the rules")
    user.fill("Parts that count for nobody", "4")
    user.click("Show the effect")
    user.sees("30 -> 25")
    user.checks_the_screen()
    assert not (folder / "rules.toml").exists()
    user.click("Apply")
    user.sees("Points of 25")
    user.drop("gradebook", MOODLE / "gradebook_max30.csv")
    user.sees("Choose the column")
    user.checks_the_screen()
    user.click("Fill it in")
    user.sees("Import this into your LMS's gradebook")
    grades = [row["points"] for row in csv_rows(folder / "graded" / "grades.csv")]
    assert grades[0] == "25" and "ada@example.edu" in (folder / "graded" / "upload.csv").read_text()
    answers = (folder / "answer_files" / "responses.csv", folder / "answers.csv")
    assert (
        "No marks have changed" in gradekit("grade", folder, *answers, "--rules", folder / "rules.toml").out
    )

    user.click("Ada Example (1001)")
    user.click("Set the points yourself")
    user.fill("Points", "0")
    user.click("Save")
    user.sees("Ada Example (1001): 25 -> 23")
    user.click("Go on")
    user.sees("Set by instructor")
    user.checks_the_screen()


def test_a_problem_made_from_nothing(user, root, gradekit):
    user.click("Make a problem")
    user.fill("Title", "Footbridge")
    user.click("Add a pin")
    user.click("Add a point load")
    user.until(lambda: "mechanism" in user.all("[data-key=supports]")[0].text)
    assert "onjugate" not in user.pictures("#pictures")[0].get_attribute("alt")
    user.click("Add a roller")
    user.until(lambda: "onjugate" in user.all("#pictures img")[0].get_attribute("alt"))
    user.fill("At", "7", -1)
    user.sees("off the beam")
    assert user.field("At", -1).get_attribute("aria-invalid")
    user.fill("At", "2", -1)
    user.fill("New name", "P")
    user.click("Add a range")
    for label, value in (("P from", "20"), ("To", "60"), ("In steps of", "2"), ("Point load", "P")):
        user.fill(label, value)
    for _ in range(2):
        user.click("Ask for a value")
        user.settle()
    user.fill("Unit", "mm", -1)
    user.click("Try it on 300 students")
    user.sees("students who share their answers")
    user.checks_the_screen()
    user.click("Save")
    user.saved()
    template = tomllib.loads((root / "problems" / "footbridge.toml").read_text())
    assert template["vary"] == {"P": {"from": 20, "to": 60, "step": 2}}
    assert template["beam"]["loads"] == [{"type": "point", "at": 2, "value": "P"}]

    user.click("gradekit")
    start_exam(user, "Own", "Any", "Footbridge")
    user.click("Class and print")
    user.click("Save", -1)
    user.fill("Sheets with no name", "2")
    user.click("Build the sheets")
    user.sees("Drew 2 sheets")
    assert "Footbridge" in pypdf.PdfReader(root / "own" / "sheets.pdf").pages[0].extract_text()
    for sheet in Exam(root / "own").sheets:
        (problem,) = sheet["problems"]
        load = float(problem["beam"]["loads"][0]["value"])
        # P a (L − x)(2Lx − x² − a²)/6LEI at midspan, with EI = 20,000.
        by_hand = [load * 4 / 6, -1000 * load * 2 * 3 * (36 - 9 - 4) / (6 * 6 * 20_000)]
        assert [round(part["value"], 9) for part in problem["parts"]] == [
            round(value, 9) for value in by_hand
        ]


def test_the_demo_class_is_reviewed_across_a_kill(user, root):
    user.click("Open the demo class")
    user.sees("This class is made up")
    left = int(user.until(lambda: user.all("#left")[0].text).split()[0])
    while "Points of" in user.text:
        user.press(Keys.PAGE_DOWN)
    user.press(Keys.ENTER)
    user.saved()
    now = user.all("#left")[0].text
    user.app.kill()
    user.app.wait()
    user.press("1", Keys.ENTER)
    user.sees("gradekit does not answer")
    assert user.all("#left")[0].text == now and int(now.split()[0]) < left
    with running(root) as (_, address):
        user.browser.get(address)
        user.click("Sample exam: beam deflections")
        user.click("Review")
        user.sees(now)
