"""A language is one catalogue. The one here is made up: each Latin letter becomes a Cyrillic one."""

import ast
import html
import re
import zipfile
from string import Formatter

import pytest
from babel.messages import pofile

from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.exams.key.file import read_key
from gradekit.exams.key.model import Problem
from gradekit.exams.templates.library import library
from gradekit.grading.marking import mark_problem
from gradekit.grading.simulation import simulated_answers
from gradekit.grading.submissions import Answer
from gradekit.language import catalogues
from gradekit.language.catalogues import in_language
from gradekit.language.messages import _, all_of, joined, ngettext
from gradekit.methods.solutions import worked_solution
from gradekit.parts.kinds.value import ValuePart
from gradekit.parts.rules import Rulebook
from gradekit.typeset.html import blocks
from gradekit.values.rational import Q
from tests.methods.awkward_cases import awkward_cases
from tests.methods.cases import GENERAL_METHODS
from tests.pdfs import pages_of
from tests.support import ROOT, csv_rows

# Units, the subscript of a largest value, and the tag by which an LMS's download is known.
NOT_WORDS = {"kip", "rad", "mrad", "ksi", "psi", "max", "gradekit", "deg", "Mmax", "xmax", "ymax"}


def names_in(text):
    return {name for __, name, *__ in Formatter().parse(text) if name}


def made_up(text):
    return re.sub(r"\{.*?\}|[A-Za-z]", lambda m: m[0] if m[0][1:] else chr(0x430 + ord(m[0]) % 32), text)


@pytest.fixture
def new_language(extracted, tmp_path, monkeypatch):
    with extracted.open("rb") as file:
        catalogue = pofile.read_po(file, locale="de")
    for message in filter(lambda message: message.id, catalogue):
        message.string = tuple(map(made_up, message.id)) if message.pluralizable else made_up(message.id)
    with (tmp_path / "xx.po").open("wb") as file:
        pofile.write_po(file, catalogue)
    monkeypatch.setattr(catalogues, "FOLDER", tmp_path)
    yield "xx"
    catalogues.catalogues_of.cache_clear()


def english_in(markup):
    shown = " ".join(
        [
            re.sub(r"(?s)<style.*?</style>|<[^>]*>", " ", markup),
            *re.findall(r'(?:alt|aria-label)="([^"]*)"', markup),
        ]
    )
    return set(re.findall(r"\b[A-Za-z][a-z]{2,}\b", html.unescape(shown))) - NOT_WORDS


def test_a_value_is_never_read_as_part_of_the_sentence():
    assert str(_("Sheet {code}", code="{code} {0.__class__}")) == "Sheet {code} {0.__class__}"


def test_lists_and_plurals():
    assert [str(all_of("ABC"[:count])) for count in range(4)] == ["", "A", "A and B", "A, B and C"]
    assert (
        str(joined([ngettext("{count} area", "{count} areas", n) for n in (1, 2)], "; ")) == "1 area; 2 areas"
    )


def test_a_message_is_put_into_a_language_when_it_is_printed(new_language):
    message = _("Sheet {code}", code="K7")
    with in_language(new_language):
        assert str(message) == "уиееф K7"
    assert str(message) == "Sheet K7"


def test_every_message_is_a_literal_with_named_values():
    """Only then can Babel extract it, and a translator reorder it."""
    calls = [
        call
        for path in (ROOT / "gradekit").rglob("*.py")
        if "language.messages" in (source := path.read_text(encoding="utf-8")) or path.name == "messages.py"
        for call in ast.walk(ast.parse(source))
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") in ("_", "ngettext")
    ]
    assert len(calls) > 400
    for call in calls:
        for text in call.args[:2]:
            assert isinstance(text, ast.Constant), ast.unparse(call)
            assert all(name.isidentifier() for name in names_in(text.value)), text.value
            assert text.value == text.value.strip() and "{}" not in text.value, text.value


@pytest.mark.slow
def test_every_method_is_wholly_translated(new_language):
    with in_language(new_language):
        for index, case in enumerate(awkward_cases()):
            for method in GENERAL_METHODS[index % 2 :: 2]:
                page = blocks(worked_solution(case.beam, case.questions, method))
                assert english_in(page) - case.beam.symbols == set(), (case.name, method)


@pytest.mark.parametrize(
    ("typed", "unit"), [("-15/3E1", "kN*m^2/EI"), ("-5m", "rad"), ("-5 EI", "kN*m^2/EI")]
)
def test_the_reason_for_an_odd_answer_is_translated(new_language, typed, unit):
    beam = read_beam(
        {"length": 1, "supports": [{"type": "fixed", "at": 0}]} | ({"EI": 1} if unit == "rad" else {})
    )
    value = Q(-5, 1000) if unit == "rad" else Q(-5)
    part = ValuePart(id="1a", ask=Ask("slope", Q(1)), unit=unit, exact=str(value), value=value, points=Q(1))
    (mark,) = mark_problem(Problem(1, "", "", beam, (part,)), {"1a": Answer(typed)}, Rulebook(["1a"]))
    assert mark.verdict != "correct"
    with in_language(new_language):
        assert str(mark.reason) and english_in(str(mark.reason)) == set()


@pytest.mark.slow
def test_all_that_a_student_reads_is_translated_and_the_marks_stay_in_english(
    gradekit, tmp_path, new_language
):
    problems = (
        f'[[problems]]\ntemplate = "{template.name}"\ntitle = "1"\nintro = "2"\nmethod = '
        f'"{GENERAL_METHODS[n % 6]}"'
        for n, template in enumerate([t for t in library() if not any(a["text"] for a in t.asks)][::6])
    )
    (exam := tmp_path / "exam.toml").write_text(
        'seed = "s"\ntitle = "3"\nlanguage = "xx"\n' + "\n".join(problems)
    )
    assert gradekit("build", exam, "--copies", 2, "--out", tmp_path, "--engine", "typst").status == 0
    key = read_key(tmp_path / "key.json")
    rows = [[sheet.code, *simulated_answers(sheet, "s", 0.9).values()] for sheet in key.sheets]
    (tmp_path / "a.csv").write_text("\n".join(map(",".join, [["sheet", *key.part_ids], *rows])), "utf-8")
    assert gradekit("grade", tmp_path, tmp_path / "a.csv", "--feedback", "--engine", "none").status == 0
    assert gradekit("export", tmp_path, "--to", "qti21").status == 0

    pages = [page.read_text("utf-8") for page in tmp_path.glob("graded/feedback/*.html")]
    pages += pages_of((tmp_path / "sheets.pdf").read_bytes())
    with zipfile.ZipFile(tmp_path / "qti21.zip") as package:
        items = (package.read(name).decode() for name in package.namelist() if name.endswith(".xml"))
        pages += [body for item in items for body in re.findall(r"(?s)<itemBody.*</itemBody>", item)]
    assert len(pages) > 30
    assert set().union(*map(english_in, pages)) - {"down"} == set()
    assert "This is right within 1%." in {
        row["reason"] for row in csv_rows(tmp_path / "graded" / "marks.csv")
    }
