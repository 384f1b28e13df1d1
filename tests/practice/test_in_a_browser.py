"""The page with the real Pyodide, in a real browser. The LMS is a stand-in with SCORM 1.2's limits."""

import json
import threading
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from itertools import chain, islice

import pytest

from benchmarks.slips import TUNED, problems_in
from gradekit.exams.key.file import read_key
from gradekit.exams.templates.library import library
from gradekit.parts.rules import Rules
from gradekit.practice.python_files import libraries_for
from tests.app.driving import complaints
from tests.builders import draw_practice, grading_case_problems
from tests.practice.browsing import LMS, RUNTIME, Student, differences, page_of, typed_cases
from tests.practice.samples import SKETCHES, SPAN
from tests.support import csv_rows, needs

pytestmark = [pytest.mark.slow, needs("chromium", "chromedriver")]
HOSTILE = "</script><img src=x onerror=document.title='ran'>"


@pytest.fixture
def student(browser):
    complaints(browser)
    yield Student(browser)
    browser.switch_to.default_content()
    browser.get("about:blank")


@pytest.fixture
def templates(tmp_path):
    (tmp_path / "span.toml").write_text(SPAN.replace("A span", HOSTILE))
    (tmp_path / "sketches.toml").write_text(SKETCHES)
    return tmp_path


def test_the_typed_and_slip_cases_get_the_marks_that_grade_gives(student, tmp_path):
    student.opens(page_of(tmp_path / "page.html", grading_case_problems()).as_uri())
    attempts = (case[1:] for case in chain(problems_in(TUNED[0]), islice(problems_in(TUNED[1]), 120)))
    assert [each for case in chain(typed_cases(), attempts) for each in differences(student, *case)[0]] == []


@pytest.mark.parametrize("with_sympy", [False, True])
def test_every_template_is_marked_and_solved_with_the_libraries_that_its_page_has(
    student, tmp_path, with_sympy
):
    every = (draw_practice([template.name], 1, "browser")[0] for template in library())
    problems = [problem for problem in every if ("sympy" in libraries_for([problem])) == with_sympy]
    student.opens(page_of(tmp_path / "page.html", problems[:1]).as_uri())
    for problem in problems:
        right = {part.id: part.right_answer(Rules()) for part in problem.parts if part.marker != "person"}
        first = next(iter(right), None)
        typed = right | ({first: f"2*({right[first]})"} if first else {})
        assert differences(student, problem, typed)[0] == [], problem.template
        assert student.asks_the_marker(do="solve", number=1)["solution"], problem.template


def test_practice_from_a_disk(student, gradekit, templates):
    page = templates / "page.html"
    names = (templates / "span.toml", templates / "sketches.toml", "overhang/pick_conjugate")
    gradekit("practice", *names, "--count", 3, "--seed", 1, "--out", page, "--runtime", RUNTIME)
    first = student.opens(page.as_uri())
    titles = [each.text for each in student.all("h2")]
    span, sketch, pick = (
        1 + next(n for n, t in enumerate(titles) if word in t) for word in (HOSTILE, "Sketches", "overhang")
    )

    student.all(f'[name="{span}a"]')[0].send_keys("19000 N")
    student.sees("Read as 19 kN")
    assert student.answers(f"{span}a", "19") == "known_mistake"
    assert student.answers(f"{span}b", "38") == "carried_forward"
    student.presses(f'[data-part="{span}a"] .hint')
    student.sees("Where it went wrong")
    assert "47.5" not in student.text
    assert student.answers(f"{span}c", HOSTILE) == "review" and student.browser.title != "ran"
    assert (
        student.answers(f"{span}a", "47,5") == "correct" and student.verdict(f"{span}b") != "carried_forward"
    )
    shear, moment = (
        ["18", "/", "18", "", "/", "18", "", "/", "-42"],
        ["0", "/", "36", "", "/", "54", "", "n", "0"],
    )
    assert student.sets(f"{sketch}a", *shear, *moment) == "close"
    student.sees("The moment must jump at a couple")
    student.until(lambda: "54" in student.all(f'[data-part="{sketch}a"] .figure')[1].text)
    assert sorted(student.answers(f"{pick}a", letter) for letter in "abcd").count("correct") == 1
    student.presses(f"#problem-{span} .solve")
    student.sees("316.7")
    student.checks_the_screen()

    student.presses(f"#problem-{pick} .another")
    student.until(lambda: student.sheet != first)
    other = student.sheet
    assert student.opens(page.as_uri()) == other and not student.part(f"{pick}a").get_attribute(
        "data-verdict"
    )
    assert (
        student.verdict(f"{span}a") == "correct"
        and student.all(f'[name="{span}a"]')[0].get_property("value") == "47,5"
    )
    student.presses(f"#problem-{pick} .back")
    assert student.verdict(f"{pick}a") and student.sheet == first


def test_two_tabs_keep_each_others_answers(student, gradekit, templates):
    page, browser = templates / "page.html", student.browser
    gradekit("practice", templates / "span.toml", "--count", 1, "--out", page, "--runtime", RUNTIME)
    student.opens(page.as_uri())
    first = browser.current_window_handle
    browser.switch_to.new_window("tab")
    student.opens(page.as_uri())
    assert student.answers("1a", "47.5") == "correct"
    browser.close()
    browser.switch_to.window(first)
    assert student.verdict("1a") == "correct" == student.answers("1b", "95")
    student.opens(page.as_uri())
    assert student.verdict("1a") == "correct" == student.verdict("1b")


def test_another_language_own_signs_and_a_picture(student, gradekit, tmp_path):
    problems = "".join(
        f'[[problems]]\ntemplate = "{name}"\n'
        for name in ("cantilever/tip_load", "beyond_beams/truss_joints")
    )
    (tmp_path / "exam.toml").write_text(
        f'title = "T"\nseed = "s"\nlanguage = "de"\nsigns.deflection = "down"\n{problems}'
    )
    gradekit("build", tmp_path / "exam.toml", "--copies", 1, "--engine", "none", "--out", tmp_path)
    gradekit("export", tmp_path, "--to", "scorm", "--runtime", RUNTIME)
    with zipfile.ZipFile(tmp_path / "scorm.zip") as package:
        package.extractall(tmp_path)
    student.opens((tmp_path / "index.html").as_uri())
    student.sees("nicht aus Ihrem Kurs geöffnet")
    parts = {part.id: part for part in read_key(tmp_path / "key.json").sheets[0].parts}
    assert (
        parts["1c"].value > 0
        and student.answers("1c", f"{float(parts['1c'].value):.3f} nach unten") == "correct"
    )
    student.sees(f"Gelesen als {float(parts['1c'].value):.3f}".replace(".", ",").rstrip("0").rstrip(","))
    assert student.answers("2b", parts["2b"].right_answer(Rules())) == "correct"
    assert student.all("image")[0].get_attribute("href").startswith("data:image/svg")
    student.checks_the_screen()


@pytest.fixture
def lms(tmp_path):
    class Quiet(SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

        def end_headers(self):
            self.send_header("Cache-Control", "no-store")
            super().end_headers()

    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "lms.html").write_text(LMS)
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=tmp_path / "site")) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}/lms.html?login="
        server.shutdown()


def test_two_tabs_of_homework_lose_neither_answers_nor_score(student, gradekit, templates, lms):
    exam, browser = templates / "exam.toml", student.browser
    exam.write_text('title = "T"\nseed = "s"\ngrading.give = ["1c"]\n[[problems]]\ntemplate = "span.toml"')
    gradekit("build", exam, "--copies", 1, "--engine", "none", "--out", templates / "built")
    gradekit("export", templates / "built", "--to", "scorm", "--runtime", RUNTIME)
    with zipfile.ZipFile(templates / "built" / "scorm.zip") as package:
        package.extractall(templates / "site")
    student.opens(f"{lms}ann")
    first, reported = browser.current_window_handle, "return parent.API.LMSGetValue('cmi.core.score.raw')"
    # A visit with no answer earns nothing, though one part is given to everyone.
    assert browser.execute_script(reported) == ""
    browser.execute_script("parent.isDown = true")
    student.answers("1b", "2")
    browser.execute_script("parent.commits = 0")
    browser.switch_to.new_window("tab")
    student.opens(f"{lms}ann")
    assert student.answers("1a", "47.5") == "correct"
    score = browser.execute_script(reported)
    browser.close()
    browser.switch_to.window(first)
    browser.switch_to.frame(0)
    assert student.verdict("1a") == "correct" and browser.execute_script("return parent.commits") == 0
    browser.execute_script("parent.isDown = false")
    assert student.answers("1b", "1") == "wrong"
    data = json.loads(browser.execute_script("return localStorage.getItem('ann')"))
    assert data["cmi.core.score.raw"] == score != "0"
    assert [data[f"cmi.interactions.{n}.student_response"] for n in (0, 1)] == ["47.5", "1"]


def test_homework_from_its_package_to_its_grade(student, gradekit, templates, lms):
    essays = '[[ask]]\nkind = "manual"\ntext = "Explain."\n' * 5
    (templates / "essays.toml").write_text(f'title = "Essays"\n{essays}')
    names = {"span.toml": 9, "overhang/tip_load": 9, "essays.toml": 5}
    problems = "".join(f'[[problems]]\ntemplate = "{name}"\npoints = {n}\n' for name, n in names.items())
    (templates / "exam.toml").write_text(f'title = "Homework"\nseed = "s"\n{problems}')
    (templates / "roster.csv").write_text(
        "id,name,email\n0417,Ana Lee,alee@example.edu\n862,Ben Ruiz,zoë@example.edu\n", "utf-8"
    )
    built = templates / "built"

    def publish(*more):
        gradekit(
            "build",
            templates / "exam.toml",
            "--roster",
            templates / "roster.csv",
            "--engine",
            "none",
            "--out",
            built,
            *more,
        )
        assert (
            "leaves out 3a"
            in gradekit("export", built, "--to", "scorm", "--tries", 2, "--runtime", RUNTIME).err
        )
        with zipfile.ZipFile(built / "scorm.zip") as package:
            package.extractall(templates / "site")
        return read_key(built / "key.json").sheets

    def stored():
        assert student.browser.execute_script("return parent.refused") == []
        return json.loads(student.browser.execute_script("return localStorage.getItem('ALee')"))

    ana, ben = publish()
    assert student.opens(f"{lms}Zoë") == ben.code and student.opens(f"{lms}ALee") == ana.code
    assert [student.answers("1a", text) for text in ("-47.5", "47.5")] == ["wrong_sign", "correct"]
    assert student.answers("1b", "95") == "correct"
    for letter in "abcde":
        student.sets(f"3{letter}", f"{letter} <b> und ещё " * 70)
    score = stored()["cmi.core.score.raw"]
    assert float(score) == round(100 * float(ana.parts[0].points + ana.parts[1].points) / 18, 2)

    assert student.opens(f"{lms}ALee") == ana.code and student.verdict("1a") == "correct"
    assert student.all('[name="1a"]')[0].get_property("readOnly")
    student.browser.execute_script("parent.isDown = true")
    assert student.answers("1b", "1") == "wrong"
    student.sees("could not be saved")
    student.browser.execute_script("parent.isDown = false")
    assert student.answers("2a", "0.001") == "wrong" and "could not be saved" not in student.text
    data = stored()
    assert (data["cmi.core.score.raw"], data["cmi.core.exit"]) == (score, "suspend")

    count = sum(name.endswith(".id") for name in data)
    headings = [f"{word} {n}" for n in range(count) for word in ("Question", "Response")]
    cells = [
        data[f"cmi.interactions.{n}.{name}"] for n in range(count) for name in ("id", "student_response")
    ]
    (templates / "report.csv").write_text(
        "\t".join(["Email address", *headings]) + "\n" + "\t".join(["alee@example.edu", *cells]), "utf-8"
    )
    gradekit("grade", built, templates / "report.csv")
    assert round(100 * float(csv_rows(built / "graded" / "grades.csv")[0]["points"]) / 18, 2) == float(score)
    written = [row["typed"] for row in csv_rows(built / "graded" / "marks.csv") if row["part"][0] == "3"]
    assert written == [(f"{letter} <b> und ещё " * 70).strip() for letter in "abcde"]

    student.sees("too long to show again")
    (templates / "exam.toml").write_text((templates / "exam.toml").read_text() + '[grading]\ngive = ["2a"]\n')
    publish("--force")
    student.opens(f"{lms}ALee")
    earlier, score = score, stored()["cmi.core.score.raw"]
    assert float(score) == pytest.approx(float(earlier) + 100 * float(ana.parts[3].points) / 18, abs=0.02)

    rerolled, __ = publish("--reroll", "0417")
    assert student.opens(f"{lms}ALee") == rerolled.code != ana.code
    student.sees("This homework has changed")
    student.answers("1a", "1")
    data = stored()
    assert (data["cmi.core.score.raw"], data[f"cmi.interactions.{count}.id"]) == (
        score,
        f"{rerolled.code}-1a",
    )
