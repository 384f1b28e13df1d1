"""From a scan to the grades. No misreading may cost a mark, and no later scan may undo a person's work."""

import re

import pypdf
import pytest

from tests.scanning.papers import ANA, BEN, SPARE, build_exam, negated
from tests.support import csv_rows, needs

CONFIRMED = {"status": "confirmed"}


def test_only_full_marks_are_accepted(scanned, gradekit):
    right = scanned.right(ANA)
    assert scanned.table.read_text().startswith("id,name,sheet,part,answer,status,picture\n0041,Ana Roe,")
    assert scanned.read(ANA) == {
        "1a": (right["1a"], "accepted"),
        "1b": (negated(right["1b"]), "confirm"),
        "1c": ("", "confirm"),
    }
    assert all((scanned.table.parent / row["picture"]).is_file() for row in csv_rows(scanned.table))
    gradekit("grade", scanned.folder, scanned.table)
    assert scanned.verdicts(ANA) == ["correct", "review", "review", "review"]
    assert "not found among the scans" in scanned.marks(ANA)["2a"]["reason"]


@pytest.mark.parametrize(
    "saved", [{}, {"encoding": "utf-16", "delimiter": "\t"}, {"encoding": "cp1252", "delimiter": ";"}]
)
def test_confirmed_answers_are_graded_and_outlive_a_new_scan(scanned, gradekit, saved):
    changes = {
        (ANA, "1a"): {"answer": "99"},
        (ANA, "1b"): {"status": " Confirmed"},
        (ANA, "1c"): CONFIRMED | {"note": "é"},
    }
    scanned.edit(changes, **saved)
    gradekit("grade", scanned.folder, scanned.table.parent)
    assert scanned.verdicts(ANA) == ["review", "wrong_sign", "blank", "review"]
    gradekit("scan", scanned.folder, scanned.saved("again.pdf", scanned.page(ANA, 1), scanned.page(ANA, 2)))
    after = scanned.read(ANA)
    assert [after[part][0] for part in ("1a", "1b", "1c")] == ["99", negated(scanned.right(ANA)["1b"]), ""]
    assert after["1c"][1] == "confirmed" and [row["note"] for row in csv_rows(scanned.table)] == [
        "",
        "",
        "é",
        "",
    ]


@pytest.mark.parametrize("status", ["confirm", "", "ok"])
def test_a_right_suggestion_earns_nothing_until_it_is_confirmed(scanned, gradekit, status):
    scanned.edit({(ANA, "1a"): {"status": status}})
    gradekit("grade", scanned.folder, scanned.table)
    assert scanned.verdicts(ANA)[0] == "review"


def test_an_accepted_answer_that_new_rules_would_mark_down_waits_for_a_person(exam, gradekit, tmp_path):
    gradekit("scan", exam.folder, exam.saved("page.png", exam.page(ANA, 1)))
    (tmp_path / "rules.toml").write_text('[grading]\ntolerance = "0.00001%"\n')
    gradekit("grade", exam.folder, exam.table, "--rules", tmp_path / "rules.toml")
    assert "review" in exam.verdicts(ANA)[:3] and set(exam.verdicts(ANA)) <= {
        "correct",
        "carried_forward",
        "review",
    }


def test_a_carried_error_is_accepted_only_while_what_it_follows_from_stands(tmp_path, gradekit):
    (tmp_path / "own.toml").write_text(
        'title = "Span"\nfamily = "simply_supported"\n[beam]\nlength = 10\nEI = 5000\n'
        'supports = [{ type = "pin", at = 0 }, { type = "roller", at = 10 }]\n'
        'loads = [{ type = "point", at = 3, value = 50 }]\n'
        '[[ask]]\nquantity = "reaction"\nat = 0\n[[ask]]\nquantity = "moment"\nat = 3\n'
    )
    exam = build_exam(tmp_path, problems='[[problems]]\ntemplate = "own.toml"')
    # The reaction is 35, and the moment is three times whatever it is taken for.
    gradekit("scan", exam.folder, exam.saved("page.png", exam.page(ANA, 1, {"1a": "42", "1b": "126"})))
    assert exam.read(ANA) == {"1a": ("42", "confirm"), "1b": ("126", "confirm")}
    exam.edit({(ANA, "1a"): CONFIRMED, (ANA, "1b"): {"status": "accepted"}})
    gradekit("grade", exam.folder, exam.table)
    assert exam.verdicts(ANA) == ["wrong", "carried_forward"]
    exam.edit({(ANA, "1a"): CONFIRMED | {"answer": "47"}})
    gradekit("grade", exam.folder, exam.table)
    assert exam.verdicts(ANA)[1] == "review"


def test_corrections(exam, gradekit):
    right = exam.right(ANA)
    paper, fields = exam.paper(ANA, 1, right | {"1c": "88.8"})
    paper.strike_out(fields["1a"], len(right["1a"]))
    paper.write(
        fields["1b"], "".join("4" if c in "2356890" else "8" if c.isdigit() else " " for c in right["1b"])
    )
    paper.strike_out(fields["1c"], 4)
    paper.write(fields["1c"], right["1c"], row=1)
    two = exam.page(ANA, 2, {"2a": "ABCD".replace("A" if right["2a"] != "A" else "B", "")})
    gradekit("scan", exam.folder, exam.saved("pages.pdf", paper.picture.reduce(2), two))
    assert [status for _, status in exam.read(ANA).values()] == ["confirm", "confirm", "accepted", "confirm"]


def test_the_rules_decimal_comma_is_written(tmp_path, gradekit):
    exam = build_exam(tmp_path, '[grading]\ndecimal_mark = ","')
    gradekit("scan", exam.folder, exam.saved("page.png", exam.page(ANA, 1)))
    assert exam.read(ANA)["1b"] == (exam.right(ANA)["1b"].replace(".", ","), "accepted")


def test_a_blank_paper_is_not_an_absence(exam, gradekit):
    gradekit("scan", exam.folder, exam.saved("blank.pdf", exam.page(ANA, 1, {}), exam.page(ANA, 2, {})))
    gradekit("grade", exam.folder, exam.table, exam.folder / "answers.csv")
    graded = exam.folder / "graded"
    assert [row["points"] for row in csv_rows(graded / "grades.csv")] == ["", ""]
    assert "Nothing was read" in csv_rows(graded / "review.csv")[0]["cause"]
    exam.edit({(ANA, part): CONFIRMED for part in exam.right(ANA)})
    gradekit("grade", exam.folder, exam.table)
    assert [row["points"] for row in csv_rows(exam.folder / "graded" / "grades.csv")] == ["0", ""]


def test_a_lost_page_can_be_typed_in(scanned, gradekit, tmp_path):
    (tmp_path / "typed.csv").write_text(f"id,1a,1b,1c,2a\n0041,,,,{scanned.right(ANA)['2a']}\n")
    for files in ((scanned.table, tmp_path / "typed.csv"), (tmp_path / "typed.csv", scanned.table)):
        gradekit("grade", scanned.folder, *files)
        marks = scanned.marks(ANA)
        assert marks["2a"]["verdict"] == "correct" and "has yet to confirm" in marks["1c"]["reason"]


def test_an_unnamed_sheet_is_matched_by_one_row(exam, gradekit):
    ran = gradekit("scan", exam.folder, exam.saved("one.png", exam.page(SPARE, 1)))
    assert "Match 1 unnamed sheet" in ran.out and re.search(r'src="pictures/[\w-]+-name.jpg"', exam.review)
    exam.edit({(SPARE, "1b"): {"id": "0042"}})
    gradekit("grade", exam.folder, exam.table)
    assert [(row["id"], row["verdict"]) for row in exam.marks(SPARE).values()] == [
        ("0042", "correct")
    ] * 3 + [("0042", "review")]
    ran = gradekit("scan", exam.folder, exam.saved("two.png", exam.page(SPARE, 2)))
    assert (
        {row["id"] for row in csv_rows(exam.table)} == {"0042"}
        and "Ben" not in ran.err
        and "Match" not in ran.out
    )


def test_formulas_and_drawings_are_cut_out_for_a_person(tmp_path, gradekit):
    problems = '[[problems]]\ntemplate = "cantilever/curve_equation"\nonly = ["a"]\nworking = 2\n'
    problems += '[[problems]]\ntemplate = "cantilever/sketch_diagrams"\nonly = ["a"]\n'
    exam = build_exam(tmp_path, "compact = true", problems)
    ran = gradekit("scan", exam.folder, exam.saved("page.png", exam.page(BEN, 1, {})))
    assert "1 for you to confirm and 2 for you to mark" in ran.out and "Type what is written" in exam.review
    assert [row["picture"].rpartition("-")[2] for row in csv_rows(exam.table)] == [
        "1a.jpg",
        "page.jpg",
        "2a.jpg",
    ]
    exam.edit({(BEN, "1a"): CONFIRMED | {"answer": exam.right(BEN)["1a"]}})
    gradekit("grade", exam.folder, exam.table)
    assert exam.verdicts(BEN) == ["correct", "review", "review"]


@needs("pdflatex")
@pytest.mark.parametrize("engine", ["typst", "pdflatex"])
def test_feedback_shows_what_was_written_and_no_other_file(scanned, gradekit, engine):
    scanned.page(BEN, 1).save(scanned.folder / "private.jpg")
    scanned.edit({(ANA, "1c"): {"picture": "../private.jpg"}})
    ran = gradekit("grade", scanned.folder, scanned.table, "--feedback", "--engine", engine)
    feedback = scanned.folder / "graded" / "feedback"
    assert (feedback / "Ana-Roe-0041.html").read_text(encoding="utf-8").count("data:image/jpeg") == 2
    assert len(pypdf.PdfReader(feedback / "Ana-Roe-0041.pdf").pages[0].images) == 2
    assert not pypdf.PdfReader(next(feedback.glob("Ben*.pdf"))).pages[0].images
    assert "the feedback of Ana Roe (0041) lacks pictures" in ran.err


def test_a_table_that_lost_a_column_is_not_replaced(scanned, gradekit):
    scanned.table.write_text(damaged := scanned.table.read_text().replace("status", "seen"))
    ran = gradekit("scan", scanned.folder, scanned.saved("two.png", scanned.page(ANA, 2)))
    assert ran.status == 2 and 'no column "status"' in ran.err and scanned.table.read_text() == damaged


@pytest.mark.slow
@needs("chromium", "chromedriver")
def test_the_review_page_shows_its_pictures_at_a_phones_width(scanned, browser):
    browser.set_window_size(390, 2500)
    browser.get(scanned.table.with_name("review.html").as_uri())
    # The pictures load lazily, after the page itself.
    widths = """return Promise.all([...document.querySelectorAll('#confirm img')].map(
        picture => picture.decode().then(() => picture.naturalWidth)))"""
    shown, overflow = (
        browser.execute_script(widths),
        browser.execute_script("return document.body.scrollWidth - innerWidth"),
    )
    browser.set_window_size(1200, 900)
    assert len(shown) == 2 and min(shown) > 500 and overflow <= 0
