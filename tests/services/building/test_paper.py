"""The shape of the paper: a quiz on one side, a cover, formulas, and large print."""

import subprocess
from xml.etree import ElementTree

import pytest

from gradekit.documents.text import plain_text
from gradekit.exams.key.file import read_key
from gradekit.pages.formula_entries import areas, standard_cases
from tests.pdfs import ENGINES, EVERY_ENGINE, pages_of, squeezed
from tests.support import CASES, crossed, needs

SECOND = '[[problems]]\ntemplate = "cantilever/tip_load"\npoints = 5'
KINDS = "".join(f'[[problems]]\nkind = "{kind}"\n' for kind in ("equation", "choice", "design", "manual"))
SIZES = {"pt": 24, "de": 10, "es": 18, "fr": 12}
EVERYTHING = "cover = true\nformulas = true\nversions = 2\n"


def words_in(pdf):
    """Each word with its left, top, right and bottom."""
    page = subprocess.run(["pdftotext", "-bbox", pdf, "-"], capture_output=True, check=True).stdout
    words = ElementTree.fromstring(bytes(b for b in page if b > 31)).findall(".//{*}word")
    return [
        (word.text, *(float(word.get(edge)) for edge in ("xMin", "yMin", "xMax", "yMax"))) for word in words
    ]


@pytest.mark.parametrize(("engine", "paper"), crossed(ENGINES, ["a4", "letter"]))
def test_two_short_problems_fit_on_one_side(course, engine, paper):
    course.add_to_exam(f'compact = true\npaper = "{paper}"', SECOND)
    assert course.build(engine=engine).err == ""
    pages = pages_of(course.out / "sheets.pdf")
    assert len(pages) == 3
    assert all("Problem1" in page and "Problem2" in page and "page1of1" in page for page in pages)
    assert "orking" not in "".join(pages)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_long_compact_sheet_is_counted_and_not_filled(course, engine):
    course.add_to_exam("compact = true", "\n".join([SECOND] * 6))
    course.build("--split", engine=engine)
    pages = pages_of(next(course.out.glob("sheets/00417*.pdf")))
    assert [f"page{n}of3" in page for n, page in enumerate(pages, 1)] == [True] * 3
    assert all(page.count("Problem") == page.count("(c)") > 0 for page in pages)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_cover_and_formulas(course, engine):
    course.add_to_exam('cover = true\nformulas = true\npaper = "letter"\ninstructions = "No phones."', SECOND)
    assert course.build(engine=engine).err == ""
    pages = pages_of(course.out / "sheets.pdf")
    cover, first, second, formulas = pages[:4]
    assert len(pages) == 12 and all(f"page{n}of4" in page for n, page in enumerate(pages[:4], 1))
    for words in ("Ada Okafor", "No phones.", "Problem 1 10 points", "Problem 2 5 points", "Total 15 points"):
        assert squeezed(words) in cover
    assert "Find" not in cover and "Positive" in first and "AdaOkafor" in first and "Problem2" in second
    assert "Areasandcentroids" in formulas and "Standardcases" in formulas and "384" in formulas


def test_the_formulas_are_those_of_the_books():
    def shown(entries):
        return [
            "; ".join(plain_text(formula).replace(" ", "") for __, formula in each.formulas)
            for each in entries
        ]

    assert shown(areas()) == [
        "bh; b/2",
        "bh/2; b/3",
        "bh/3; b/4; −wb²/2",
        "bh/4; b/5; −Δwb³/(6l)",
        "2bh/3; 3b/8",
        "2bh/3; b/2; wb²/8",
    ]
    assert shown(standard_cases()) == [
        "PL²/(2EI); PL³/(3EI)",
        "ML/EI; ML²/(2EI)",
        "wL³/(6EI); wL⁴/(8EI)",
        "wL³/(24EI); wL⁴/(30EI)",
        "PL²/(16EI); PL³/(48EI)",
        "wL³/(24EI); 5wL⁴/(384EI)",
        "ML/(3EI); ML/(6EI); ML²/(16EI)",
        "7wL³/(360EI); wL³/(45EI); 5wL⁴/(768EI)",
        "Pab(a+2b)/(6EI(a+b)); Pa²b²/(3EI(a+b))",
    ]


@needs("pdftotext")
@pytest.mark.parametrize("engine", ENGINES)
def test_large_print_for_one_student_replaces_nothing(course, gradekit, engine):
    course.build(engine=engine)
    before, code = course.files(), course.sheets()[1]["code"]
    ran = gradekit("print", course.out, "--student", "00418", "--font-size", 18, "--engine", engine)
    large = course.out / f"sheet_00418_Ben-Ito_{code}_18pt.pdf"
    assert (ran.status, ran.err) == (0, "") and before.items() <= course.files().items()
    text = "".join(pages_of(large))
    assert code in text and "Okafor" not in text

    def height(pdf, word):
        return next(bottom - top for text, __, top, __, bottom in words_in(pdf) if text == word)

    # The question, the small print, and the first "kN", which labels the figure.
    for word in ("Find", "Positive:", "kN"):
        assert height(large, word) / height(course.out / "sheets.pdf", word) == pytest.approx(1.8, abs=0.12)


@needs("pdftotext")
@pytest.mark.parametrize(("engine", "language"), crossed(EVERY_ENGINE, list(SIZES)))
def test_every_option_and_kind_together_stays_on_the_paper(course, engine, language):
    course.add_to_exam(
        f'{EVERYTHING}language = "{language}"\nfont_size = {SIZES[language]}', f"working = 2\n{KINDS}"
    )
    course.roster.write_text("id,name\n1,Ana Lee")
    ran = course.build(engine=engine)
    assert (ran.status, ran.err) == (0, "")
    words = words_in(course.out / "sheets.pdf")
    assert [word for word in words if word[1] < 50 or word[3] > 570 or word[4] > 830] == []


def test_the_size_of_type_is_only_looks(course):
    course.build(engine="none")
    issued = course.sheets()
    course.add_to_exam('font_size = 14\ncompact = true\ncover = true\nlanguage = "fr"')
    assert course.build(engine="none").status == 0
    assert [s["code"] for s in course.sheets()] == [s["code"] for s in issued]
    assert read_key(course.out / "key.json").heading.font_size == 14


@pytest.mark.parametrize("engine", ENGINES)
def test_a_layout_copied_from_the_first_release_prints_and_says_what_it_lacks(course, gradekit, engine):
    layout = (CASES / "format-1-layout").as_posix()
    course.add_to_exam(f"layout = '{layout}'\n{EVERYTHING}compact = true\nfont_size = 12\nlanguage = 'es'")
    ran = course.build(engine=engine)
    assert '"compact", "cover", "formulas", "font_size", "versions" and "language"' in ran.err
    pages = pages_of(course.out / "sheets.pdf")
    assert len(pages) == 6 and "Halle" in pages[0] and "Name:" in pages[0]
    ran = gradekit("print", course.out, "--student", "00417", "--font-size", 20, "--engine", engine)
    assert "so these sheets are in the built-in layout" in ran.err
    assert "Nombre:" in pages_of(next(course.out.glob("sheet_00417*.pdf")))[0]


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("compacts = true", 'Did you mean "compact"?'),
        ("fontsize = 12", 'Did you mean "font_size"?'),
        ("font_size = 100", "9 to 28"),
        ('cover = "maybe"', "true or false"),
        ("versions = 0", "1 to 26"),
        ('language = "Spanish"', 'Did you mean "es"?'),
        ('language = "it"', "gradekit catalogue"),
        ('signs = { deflection = "dwon" }', 'Did you mean "down"?'),
        ('signs = { slopes = "clockwise" }', 'Did you mean "slope"?'),
        ('signs = "down"', "write it as a table"),
    ],
)
def test_a_wrong_key_or_value_gets_the_right_one(course, line, said):
    course.add_to_exam(line)
    ran = course.build(engine="none")
    assert ran.status == 2 and said in ran.err and "exam.toml" in ran.err and not course.out.exists()


def test_a_student_who_is_not_there(course, gradekit):
    course.build(engine="none")
    before = course.files()
    ran = gradekit("print", course.out, "--student", "00417", "--student", "0419", "--engine", "none")
    assert ran.status == 2 and '"00419"' in ran.err and course.files() == before


def test_the_whole_class_in_another_size_goes_when_it_is_out_of_date(course, gradekit):
    course.build(engine="none")
    gradekit("print", course.out, "--font-size", 14, "--engine", "none")
    (course.out / "sheets_notes.tex").write_text("mine")
    assert "sheets_14pt.tex no longer matched" in course.build("--reroll", "00417", engine="none").err
    assert [path.name for path in course.out.glob("sheets_*")] == ["sheets_notes.tex"]
