"""The short cuts that the Typst writer takes must not change what is printed."""

import json
from pathlib import Path

import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.documents import blocks as b
from gradekit.documents.maths import notation as n
from gradekit.documents.maths.formulas import EI, Brackets, Name, Number, SquareRoot, with_unit
from gradekit.documents.maths.printing import notation_of
from gradekit.documents.text import BuiltUp
from gradekit.methods.solutions import worked_solution
from gradekit.typeset.engines import PdfEngine
from gradekit.typeset.sources import as_booklet
from gradekit.typeset.typst_maths import display, maths, unbroken
from tests.methods.cases import published_cases
from tests.pdfs import pages_of, single_pdf

FIRST_PREAMBLE = Path(__file__).parents[1] / "cases" / "first-preamble" / "preamble.typ.j2"
ATOMS = {
    "number": ["1", "2.5", "5.", "1,5"],
    "italic": ["a", "pi", "EI", "θ"],
    "upright": ["", " ", "m", "kN", '"', "\\", '$#panic("x")'],
    "operator": ["+", "−", "×", "/"],
    "relation": ["=", "<", "⇒"],
    "sign": ["−", "/", "′", "∫", "(", ",", ";"],
}


def around(inside):
    return st.one_of(
        st.lists(inside, max_size=5).map(lambda items: n.row(*items)),
        st.builds(n.Over, inside, inside, st.booleans()),
        st.builds(n.Scripts, inside, st.none() | inside, st.none() | inside),
        st.builds(n.Fenced, inside, st.sampled_from(["()", "[]", "||", "⟨⟩"])),
        st.builds(n.Accented, inside, st.sampled_from(["bar", "vec"])),
        st.builds(n.Radical, inside),
        st.builds(n.Hidden, inside),
    )


LEAVES = [n.THIN, *(n.Atom(kind, text) for kind, texts in ATOMS.items() for text in texts)]


def widths(formulas, folder):
    """In points, as Typst measures them."""
    path = folder / "widths.typ"
    measured = "".join(f"measure({formula}).width.pt()," for formula in formulas)
    path.write_text(f"#set text(10pt)\n#context [#metadata(({measured}))<widths>]", encoding="utf-8")
    return json.loads(typst.Compiler(path).eval("query(<widths>).first().value"))


def test_no_two_shapes_run_together_into_something_else(tmp_path):
    letter = n.Atom("italic", "x")
    shapes = [*LEAVES, n.Over(letter, letter), n.Fenced(letter, "||"), n.Scripts(letter, letter)]
    rows = [n.row(first, second) for first in shapes for second in shapes]
    rows += [n.Fenced(shape, "||") for shape in shapes]
    assert len(widths([f"${write(row)}$" for row in rows for write in (maths, unbroken)], tmp_path)) > 1000


@settings(max_examples=5)
@given(st.lists(st.recursive(st.sampled_from(LEAVES), around, max_leaves=8), min_size=20, max_size=20))
def test_any_notation_is_set(tmp_path_factory, notations):
    formulas = [formula for each in notations for formula in (f"${maths(each)}$", display(each))]
    assert len(widths(formulas, tmp_path_factory.mktemp("maths"))) == 40


def test_a_line_in_strings_is_as_wide_as_in_typsts_own_maths(tmp_path):
    x, two, force = Name("x"), Number("2"), with_unit(Number("115.8"), "kN*m^2")
    lines = {
        (x - two, -Number("7.5", 3)): "x - 2 = -7.5 times 10^3",
        (two * Brackets(x + two), force / EI): '2(x + 2) = (115.8" kN·m"^2)/(E I)',
        (Name("R", "A") + SquareRoot(two), two * two): "R_A + sqrt(2) = 2 times 2",
    }
    equals = n.Atom("relation", "=")
    ours = [display(n.row(notation_of(left), equals, notation_of(right))) for left, right in lines]
    theirs = [f"$display({source})$" for source in lines.values()]
    assert widths(ours, tmp_path) == pytest.approx(widths(theirs, tmp_path), abs=0.5)


@pytest.mark.parametrize("columns", [2, 12])
def test_a_table_of_working_keeps_its_cells_on_one_line_and_on_the_page(columns):
    import pypdfium2

    cells = [f"cell number {column}" for column in range(columns)]
    rows = [cells, [BuiltUp(Number("1") / Number("2"))] * columns]
    table = b.Table((), rows, "l" * columns, is_working=True)
    page = pypdfium2.PdfDocument(single_pdf(b.Document([table]), "typst").pdf)[0]
    text = page.get_textpage()
    assert text.get_text_range().splitlines()[0].split() == " ".join(cells).split()
    assert max(text.get_charbox(index)[2] for index in range(text.count_chars())) < page.get_width() - 57


def test_a_copy_of_the_first_releases_preamble_prints_the_same_words():
    case = published_cases("textbook_beams")[0]
    marks = b.Table(["Typed", "Why"], [["12", Name("R", "A")]], "lc", [1, 2])
    booklet = as_booklet(b.Document([*worked_solution(case.beam, case.questions, "conjugate-beam"), marks]))
    assert any(isinstance(block, b.Table) and block.is_working for block in booklet.fields["body"].blocks)
    own = PdfEngine("typst", files={FIRST_PREAMBLE.name: FIRST_PREAMBLE.read_bytes()})
    theirs, ours = ("".join(pages_of(engine.compile([booklet]).pdf)) for engine in (own, PdfEngine("typst")))
    assert sorted(theirs) == sorted(ours)
