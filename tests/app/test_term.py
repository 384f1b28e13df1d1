"""A term's work in a real browser, by someone who clicks twice, goes back, reloads and changes their mind."""

import json
import tomllib
import zipfile

import pypdf
import pytest
from PIL import Image

from tests.app.exams import EXAM, built
from tests.support import needs

pytestmark = [pytest.mark.slow, needs("chromium", "chromedriver")]
THREE = """title = "Three"
seed = "three"
[[problems]]
template = "cantilever/tip_load"
[[problems]]
template = "overhang/tip_load"
[[problems]]
template = "gerber/two_span"
"""


def saved(path):
    return tomllib.loads(path.read_text())


def cards(user):
    user.settle()
    return [card.text.partition(". ")[2] for card in user.all("[data-problem] h3")]


def focused(user):
    user.settle()
    return user.browser.switch_to.active_element.get_attribute("aria-label")


def is_in_view(user, selector):
    script = (
        "const {top, bottom} = arguments[0].getBoundingClientRect(); return top > 0 && bottom < innerHeight"
    )
    return user.browser.execute_script(script, user.all(selector)[0])


def test_an_exam_is_copied_renamed_deleted_and_restored(user, root):
    key = (built(root) / "key.json").read_bytes()
    user.browser.refresh()
    user.sees("Waiting for answers")
    user.click("Copy, rename or delete Quiz")
    user.fill("Title of a copy, with other beams and no students", "Sheets")
    user.checks_the_screen()
    user.double_click("Copy")
    user.sees("This copy has a fresh seed")
    assert [path.name for path in (root / "sheets").glob("[!.]*")] == ["exam.toml"]
    assert not (root / "sheets-2").exists() and saved(root / "sheets" / "exam.toml")["seed"] != "app"

    user.click("gradekit")
    user.sees("To print")
    user.click("Copy, rename or delete Quiz")
    user.fill("New name", "")
    user.click("Rename")
    user.sees("New name: Give it a name.")
    user.fill("New name", "Quiz of 2026")
    user.click("Rename")
    user.sees("The title on its sheets is as it was")
    assert "changes that the sheets lack" not in user.text

    user.click("Copy, rename or delete Quiz of 2026")
    user.double_click("Delete")
    user.sees("Deleted (1)")
    assert not (root / "quiz").exists()
    user.checks_the_screen()
    user.browser.get(user.browser.current_url.partition("?")[0] + "print?exam=quiz/exam.toml")
    user.sees("no such exam")
    user.checks_the_screen()
    user.browser.back()
    user.click("Deleted (1)")
    user.click("Restore Quiz of 2026")
    user.sees("Waiting for answers")
    assert (root / "quiz" / "key.json").read_bytes() == key


def test_a_form_undoes_keeps_the_focus_and_saves_only_when_told_to(user, root, tmp_path):
    (exam := root / "exam.toml").write_text(THREE)
    user.browser.refresh()
    user.click("Three")
    user.click("Compose")
    first, second, third = user.until(lambda: cards(user))
    user.sees("30 points in all")
    user.double_click("Remove problem 1")
    assert cards(user) == [second, third] and focused(user) == "Remove problem 1"
    user.click("Undo")
    assert cards(user) == [first, second, third] and "Not saved" not in user.text
    user.click("Move problem 3 up")
    assert cards(user) == [first, third, second] and focused(user) == "Move problem 2 up"
    user.fill("Points", "12,5")
    user.sees("32.5 points in all")
    user.undo()
    user.sees("30 points in all")
    assert user.field("Points").get_property("value") == ""
    user.click("Redo")
    user.sees("32.5 points in all")

    user.click("Add a problem")
    assert user.browser.switch_to.active_element == user.field("Search")
    user.fill("Search", "sketch conjugate")
    user.sees(" match.")
    shown = [entry.text for entry in user.all(".gallery li:not([hidden])")]
    assert 0 < len(shown) < 10 and all("sketch" in entry for entry in shown)
    user.checks_the_screen()
    user.click("Close")

    user.click("Signs, logo, layout and seed")
    Image.new("RGB", (60, 20), "navy").save(tmp_path / "Our logo.png")
    user.drop("logo", tmp_path / "Our logo.png")
    user.sees("Remove the logo")
    user.fill("Size of type", "100")
    user.sees("“Size of type” must be a whole number")
    user.click("gradekit")
    user.sees("Your changes are not saved")
    user.checks_the_screen()
    user.click("Stay here")
    user.browser.execute_script("scrollTo(0, 0)")
    user.click("Save")
    user.sees("Save it over the file that works?")
    user.click("Leave it as it is")
    user.until(lambda: is_in_view(user, ".fault"))
    user.click("gradekit")
    user.click("Leave without saving")
    user.sees("Your exams")
    assert exam.read_text() == THREE


def test_a_draft_reaches_no_sheet_until_it_is_applied(user, root):
    folder = built(root)

    def methods():
        sheets = json.loads((folder / "key.json").read_text())["sheets"]
        return [sheet["problems"][0].get("method") for sheet in sheets]

    user.browser.refresh()
    user.click("Quiz")
    user.click("Compose")
    user.sees("3 sheets are issued")
    user.choose("Method to use", "Moment area")
    user.sees('Problem 1: the method, from none to "moment-area"')
    user.sees("on the same beams and codes")
    user.checks_the_screen()
    user.click("Save, and go on to apply them")
    user.fill("Name", "Di Late")
    user.click("Add and print")
    user.sees("Give the student's ID.")
    user.fill("ID", "4")
    user.double_click("Add and print")
    user.sees("Only this needs printing")
    user.click("Make a worksheet")
    user.sees("Hand this out for practice")
    user.browser.refresh()
    user.sees("The sheet of Di Late (4)")
    user.checks_the_screen()
    assert methods() == [None] * 4 and "worksheet.pdf" in user.text

    user.click("Compose")
    user.click("Discard the changes")
    user.sees("4 sheets are issued")
    user.saved()
    assert (folder / "exam.toml").read_text() == EXAM
    user.click("Undo")
    user.click("Save, and go on to apply them")
    user.click("Apply the changes")
    user.sees("Made before the sheets changed")
    assert methods() == ["moment-area"] * 4


def test_a_built_in_problem_becomes_ones_own_with_a_section_and_a_design(user, root):
    (root / "exam.toml").write_text(THREE)
    user.browser.refresh()
    user.click("Make a problem")
    user.sees("Start with the supports")
    assert not user.all(".fault")
    user.fill("Length", "9 m")
    for words in ("Add a pin", "Add a roller", "Add a point load"):
        user.click(words)
        user.settle()
    assert user.field("At", -1).get_property("value") == "4.5 m"
    user.fill("E", "210")
    user.sees("E is 210 kN/m")
    user.fill("E", "10 GPa")
    user.choose("Section", "Rectangle")
    user.click("Ask for a design")
    user.click("Add a limit")
    user.fill("New name", "P")
    user.click("Add a list")
    user.fill("Point load", "P")
    user.fill("P is one of", "7,5")
    user.sees("may part two values")
    assert "Not saved" in user.text
    user.fill("P is one of", "7,5, 12,5")
    user.until(lambda: not user.all(".fault"))
    user.checks_the_screen()
    assert not list(root.glob("problems/*"))
    user.double_click("Save")
    user.saved()
    (own,) = map(saved, root.glob("problems/[!.]*"))
    assert (own["vary"], own["beam"]["section"]["h"], own["ask"][0]["find"]) == (
        {"P": [7.5, 12.5]},
        "h mm",
        "h",
    )

    user.click("gradekit")
    user.click("Three")
    user.click("Wording, units and rules", 1)
    user.click("Make your own from this")
    user.click("Save, and use it in the exam")
    user.sees("Edit this problem of your own")
    names = [problem["template"] for problem in saved(root / "exam.toml")["problems"]]
    assert names[::2] == ["cantilever/tip_load", "gerber/two_span"] and (root / names[1]).is_file()

    user.click("Edit this problem of your own")
    user.click("Edit as text")
    user.field("The file, with its comments").send_keys("\noops")
    user.sees("Not valid TOML")
    user.click("Save")
    user.click("Go on")
    user.sees("but it cannot be used yet")
    user.click("gradekit")
    user.sees("It has a fault")
    user.checks_the_screen()


def test_the_class_is_looked_into_and_handed_back(user, root, tmp_path):
    user.click("Open the demo class")
    user.sees("This class is made up")
    left = user.until(lambda: user.all("#left")[0].text).split()[0]
    user.click("gradekit")
    user.sees(f"{left} to review")
    user.click("Sample exam: beam deflections")
    user.click("Results")
    user.sees("Commonest slips")
    user.checks_the_screen()
    count = user.all("[aria-labelledby=slips] b")[0].text
    user.all("[aria-labelledby=slips] a")[0].click()
    user.sees(f"{count} students with the slip")
    user.all("th.number a")[0].click()
    user.until(lambda: user.all("[aria-sort=ascending]"))
    points = [float(cell.text) for cell in user.all("#students .number")]
    names = [cell.text for cell in user.all("#students th")]
    assert points == sorted(points) and len(points) == int(count)
    user.click(names[0])
    user.click(f"Next: {names[1]}")
    user.sees(f"Previous: {names[0]}")
    user.checks_the_screen()

    user.click("All students")
    students = [
        sheet["student"] for sheet in json.loads((root / "demo-class/key.json").read_text())["sheets"]
    ]
    rows = [f'Participant {n},"{s["name"]}",,-,,100.00,Yes\n' for n, s in enumerate(students, 7)]
    heading = "Identifier,Full name,Email address,Status,Grade,Maximum grade,Grade can be changed\n"
    (tmp_path / "worksheet.csv").write_text(heading + "".join(rows), encoding="utf-8")
    user.choose("Each shows", "Marks alone")
    user.drop("lms-list", tmp_path / "worksheet.csv")
    user.click("A draft email for each, and a table for mail merge")
    user.click("Write the files")
    user.sees("No graded student has an email address")
    user.click("A draft email for each, and a table for mail merge")
    user.click("Write the files")
    user.sees("Feedback for your LMS")
    user.browser.refresh()
    user.sees("Upload feedback files in a zip")
    user.checks_the_screen()
    with zipfile.ZipFile(root / "demo-class/graded/moodle_feedback.zip") as archive:
        (name,) = (name for name in archive.namelist() if "_9_assignfeedback_file_" in name)
        assert f"ID {students[2]['id']}" in pypdf.PdfReader(archive.open(name)).pages[0].extract_text()


def test_the_pages_that_are_seldom_seen_are_accessible_too(user, root):
    (built(root) / "answers.csv").write_text("id,1a\n1,5\n")
    site = user.browser.current_url.partition("?")[0]
    for page, words in (("results/report", "Ana Roe"), ("results/feedback", "Feedback on")):
        user.browser.get(f"{site}{page}?exam=quiz/exam.toml&who=1")
        user.sees(words)
        user.checks_the_screen()
    (root / "quiz" / "overrides.csv").write_text("id,part,points\n1,9z,1\n")
    user.browser.get(f"{site}results?exam=quiz/exam.toml")
    user.sees("there is no part")
    user.checks_the_screen()
