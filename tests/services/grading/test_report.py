"""The report, driven in a real browser."""

import re

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

from gradekit.documents.blocks import Table
from gradekit.typeset.html import page as html_page
from tests.services.grading.classes import AWKWARD, RIGHT, awkward_course
from tests.support import needs

with_browser = needs("chromium", "chromedriver")


@pytest.fixture
def opened(browser):
    def open_report(course):
        course.grade()
        browser.get((course.graded / "report.html").as_uri())
        return browser

    yield open_report
    assert browser.get_log("browser") == []


def shown(page, selector):
    return [
        element.text for element in page.find_elements(By.CSS_SELECTOR, selector) if element.is_displayed()
    ]


def names(page):
    return shown(page, "#roll > tbody > tr > th")


def press(page, label):
    page.find_element(By.XPATH, f"//table[@id='roll']//button[.='{label}']").send_keys(Keys.ENTER)


def test_the_report_needs_no_other_file_and_starts_with_the_review(course):
    course.grade()
    text = (course.graded / "report.html").read_text(encoding="utf-8")
    assert not re.search(r"""\b(src|href)=["'][^#]|url\(|@import""", text)
    assert re.findall("<h2>(.*?)<", text)[0] == "Needs review"


@with_browser
def test_sorting_by_keyboard_keeps_the_absent_last(opened, course):
    page = opened(course)
    press(page, "Percent")
    assert names(page) == ["João Conceição", "Ana Silva", "Chen Wei"]
    press(page, "Percent")
    assert names(page) == ["Ana Silva", "João Conceição", "Chen Wei"]
    press(page, "Name")
    assert names(page) == ["Ana Silva", "Chen Wei", "João Conceição"]
    assert [heading.split()[0] for heading in shown(page, "[aria-sort=ascending]")] == ["Name"]


@with_browser
def test_a_student_opens_onto_their_own_marks_after_a_sort_and_a_search(opened, course):
    page = opened(course)
    press(page, "Ana Silva")
    press(page, "Points")
    page.find_element(By.ID, "search").send_keys("joao")
    assert names(page) == ["João Conceição"]
    assert shown(page, "#shown") == ["1 of 3"]
    press(page, "João Conceição")
    assert shown(page, ".opened tbody tr:last-child td")[:5] == ["2a", "8", "−8 mm", "Wrong sign", "0.5 / 1"]
    press(page, "João Conceição")
    assert shown(page, ".opened") == []


@with_browser
def test_names_and_answers_stay_text(opened, tmp_path, gradekit):
    page = opened(awkward_course(tmp_path, gradekit))
    assert names(page) == list(AWKWARD)
    for button in page.find_elements(By.CSS_SELECTOR, "[aria-expanded]"):
        button.click()
    assert shown(page, ".opened tbody tr:first-child td:nth-child(2)") == list(AWKWARD)
    assert len(page.find_elements(By.TAG_NAME, "script")) == 2


@with_browser
def test_a_phone_needs_no_sideways_scrolling(opened, course):
    course.hand_in(("00417", *RIGHT[0]), ("b22", "x" * 150, "", ""))
    page = opened(course)
    size = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", size)
    press(page, "João Conceição")
    width = page.execute_script("return document.documentElement.scrollWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width <= 360


@with_browser
def test_a_feedback_table_breaks_long_answers_and_not_labels(browser, tmp_path):
    table = Table(["", "You wrote"], [["(a)", "9" * 200]], "ll", (0.01, 0.99))
    (path := tmp_path / "page.html").write_text(html_page("Feedback", [table]), encoding="utf-8")
    browser.get(path.as_uri())
    label, answer = browser.execute_script(
        "return [...document.querySelectorAll('td')].map(cell => {"
        "const words = new Range(); words.selectNodeContents(cell); return words.getClientRects().length })"
    )
    assert label == 1 < answer
