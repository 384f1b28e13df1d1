import io
import subprocess
from decimal import Decimal

import pikepdf
import pypdf
import pytest

from gradekit.documents.blocks import Document, Paragraph
from gradekit.typeset.joining import JoinedPdf
from tests.pdfs import EVERY_ENGINE, pages_of, single_pdf
from tests.support import needs


def joined(parts):
    whole = JoinedPdf(file := io.BytesIO())
    for part in parts:
        whole.add(part)
    whole.finish()
    return file.getvalue()


def drawn(pdf):
    ran = subprocess.run(["pdftoppm", "-r", "30", "-gray", "-"], input=pdf, capture_output=True, check=True)
    assert ran.stderr == b""
    return ran.stdout


@needs("pdftoppm")
@pytest.mark.parametrize("engine", EVERY_ENGINE)
def test_joined_pages_look_as_they_did_apart(engine):
    documents = [Document([Paragraph(word)] * lines) for word, lines in (("one", 1), ("two", 400), ("é", 1))]
    parts = [single_pdf(document, engine).pdf for document in documents]
    whole = joined(parts)
    assert drawn(whole) == b"".join(map(drawn, parts))
    assert pages_of(whole) == [page for part in parts for page in pages_of(part)]
    with pikepdf.open(io.BytesIO(whole), attempt_recovery=False) as opened:
        assert opened.check_pdf_syntax() == []
        assert opened.Root.Pages.Count == len(opened.pages) > 3
        assert {kid.Parent.objgen for kid in opened.Root.Pages.Kids} == {opened.Root.Pages.objgen}


def test_strings_that_look_like_references_and_numbers_stored_apart_are_kept():
    notes = ["3 0 R", "(a) 1 0 R \\) (", "\\"]
    with pikepdf.new() as part, io.BytesIO() as content:
        page = part.add_blank_page()
        page.Notes = notes
        page.Apart = [part.make_indirect(value) for value in (7, Decimal("0.25"), pikepdf.Name.Word)]
        part.save(content)
        whole = joined([content.getvalue()] * 2)
    pages = pypdf.PdfReader(io.BytesIO(whole), strict=True).pages
    assert [page["/Notes"] for page in pages] == [notes] * 2
    assert [value.get_object() for value in pages[1]["/Apart"]] == [7, 0.25, "/Word"]
