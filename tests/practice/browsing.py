"""Making pages that mark themselves, and working them in a browser as a student does."""

import json
import sys
from pathlib import Path

from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from gradekit.exams.key.file import read_problem
from gradekit.exams.key.model import Masthead
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import Answer
from gradekit.parallel import Workers
from gradekit.parts.rules import Rulebook
from gradekit.practice.page import PageContent, marker_table, page_html
from gradekit.practice.runtime import runtime_in
from gradekit.practice.tutor.terms import Terms
from tests.app.driving import User
from tests.builders import grading_case_problems
from tests.support import CASES

# `make test-slow` installs it into the environment.
RUNTIME = Path(sys.prefix, "pyodide")
_ASK = """
const [request, done] = arguments, start = performance.now();
const script = document.createElement("script");
script.textContent = 'window.marker = import("marker")';
if (!window.marker) document.head.append(script);
window.marker.then((marker) => marker.ask(JSON.parse(request))).then(
  (reply) => done({ ...reply, seconds: (performance.now() - start) / 1000 }),
  (error) => done({ error: String(error) }),
);
"""
# An LMS with the limits of SCORM 1.2, which keeps its data from one visit to the next.
LMS = """<!DOCTYPE html><meta charset="utf-8"><link rel="icon" href="data:,"><script>
const login = new URLSearchParams(location.search).get("login");
const data = JSON.parse(localStorage.getItem(login)) ?? {};
const count = () => Object.keys(data).filter((name) => /interactions.*\\.id$/.test(name)).length;
let changed = {};
window.refused = [];
window.commits = 0;
window.API = {
  LMSInitialize: () => "true",
  LMSFinish: () => window.API.LMSCommit(),
  LMSGetValue: (name) =>
    ({ "cmi.core.student_id": login, "cmi.interactions._count": String(count()) })[name] ?? data[name] ?? "",
  LMSSetValue(name, value) {
    const index = Number(name.split(".")[2]) || 0;
    const fits = value.length <= (name === "cmi.suspend_data" ? 4096 : 255) && index <= count();
    if (fits) data[name] = changed[name] = value;
    else window.refused.push(name);
    return String(fits);
  },
  LMSCommit() {
    window.commits += 1;
    if (window.isDown) return "false";
    localStorage.setItem(login, JSON.stringify({ ...JSON.parse(localStorage.getItem(login)), ...changed }));
    changed = {};
    return "true";
  },
};
</script><iframe src="index.html" style="width:100%;height:800px"></iframe>"""


def page_of(path, problems):
    """Write a practice page whose marker takes any problem with the labels of these."""
    labels = [f"{number}{letter}" for number in range(1, 5) for letter in "abcdefgh"]
    content = PageContent(Masthead("Test"), [[problem] for problem in problems], Rulebook(labels), Terms())
    with Workers() as workers:
        path.write_text(page_html(content, runtime_in(RUNTIME), workers), encoding="utf-8")
    return path


class Student(User):
    def opens(self, address):
        self.browser.switch_to.default_content()
        self.browser.get(address)
        for frame in self.all("iframe"):
            self.browser.switch_to.frame(frame)
        return self.sheet

    @property
    def sheet(self):
        return self.until(lambda: self.all("[data-sheet]"))[0].get_attribute("data-sheet")

    def part(self, label):
        return self.all(f'[data-part="{label}"]')[0]

    def verdict(self, label):
        return self.until(lambda: self.part(label).get_attribute("data-verdict"))

    def answers(self, label, text):
        field = self.all(f'input[name="{label}"]')[0]
        if field.get_attribute("type") != "radio":
            field.clear()
        field.send_keys(text, Keys.ENTER)
        return self.verdict(label)

    def sets(self, label, *values):
        """Fill a part's fields in their order, and press its button."""
        for field, value in zip(
            self.all(f'[data-part="{label}"] :is(input, select, textarea)'), values, strict=True
        ):
            if field.tag_name == "select":
                Select(field).select_by_value(value)
            else:
                self.browser.execute_script(
                    "arguments[0].value = arguments[1];"
                    "arguments[0].dispatchEvent(new Event('input', { bubbles: true }))",
                    field,
                    value,
                )
        self.presses(f'[data-part="{label}"] .check')
        return self.verdict(label)

    def presses(self, selector):
        self.until(lambda: self._centred(self.all(selector)[0]).click() is None)

    def asks_the_marker(self, **request):
        # As text, since the driver would sort the keys of a table.
        reply = self.browser.execute_async_script(_ASK, json.dumps(request))
        assert "error" not in reply, reply["error"]
        return reply


def typed_cases():
    """Yield each problem of the typed-answer cases, with what was typed."""
    problems = grading_case_problems()
    for case in json.loads((CASES / "grading" / "typed_answers.json").read_text("utf-8")):
        yield problems[int(next(iter(case["typed"]))[0]) - 1], case["typed"]


def differences(student, problem, typed):
    """Mark the same answers in the browser and as `grade` does. Return where they differ, and the time."""
    table = json.loads(json.dumps(marker_table(problem)))
    stored = read_problem(problem.number, table, {})
    answers = {label: Answer(text) for label, text in typed.items()}
    marks = mark_problem(stored, answers, Rulebook([part.id for part in stored.parts]))
    work = {"parts": {label: {"answer": text} for label, text in typed.items()}}
    view = student.asks_the_marker(do="open", number=problem.number, problem=table, work=work)
    pairs = (
        (mark.typed, (mark.verdict.value, float(mark.points)), (shown["verdict"] or "blank", shown["points"]))
        for mark in marks
        if mark.part.id in typed
        for shown in [view["parts"][mark.part.id]]
    )
    return [pair for pair in pairs if pair[1] != pair[2]], view["seconds"]
