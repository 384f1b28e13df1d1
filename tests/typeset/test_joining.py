import io
import re
import subprocess

import pypdf
import pytest

from gradekit.documents.blocks import Document, Paragraph
from gradekit.typeset.joining import JoinedPdf, pages_in, split
from tests.pdfs import EVERY_ENGINE, pages_of, single_pdf
from tests.support import needs


def joined(parts):
    whole = JoinedPdf(file := io.BytesIO())
    for part in parts:
        whole.add_pages(pages_in(part))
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
    assert b"".join(map(drawn, split(whole, [len(pages_of(part)) for part in parts]))) == drawn(whole)
    tree = pypdf.PdfReader(io.BytesIO(whole), strict=True).root_object["/Pages"]
    assert tree["/Count"] == len(pages_of(whole)) > 3
    assert all(kid["/Parent"] == tree for kid in tree["/Kids"])


def pdf_of(*objects):
    """Object 1 is the catalogue, and 2 the tree of pages."""
    pdf, offsets = b"%PDF-1.4\n", []
    for number, body in enumerate((b"<< /Type /Catalog /Pages 2 0 R >>", *objects), 1):
        offsets.append(b"%010d 00000 n \n" % len(pdf))
        pdf += b"%d 0 obj\n%b\nendobj\n" % (number, body)
    size = len(offsets) + 1
    table = b"xref\n0 %d\n0000000000 65535 f \n%b" % (size, b"".join(offsets))
    return pdf + table + b"trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, len(pdf))


def stream(data, entries=b""):
    return b"<< %b /Length %d >>\nstream\n%b\nendstream" % (entries, len(data), data)


def test_strings_that_look_like_references_and_numbers_stored_apart_are_kept():
    part = pdf_of(
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 70 90] >>",
        rb"<< /Type /Page /Parent 2 0 R /Notes [(3 0 R) (\(a\) 1 0 R \\)] /Apart [4 0 R 5 0 R 6 0 R] >>",
        b"7",
        b"0.25",
        b"/Word",
    )
    pages = pypdf.PdfReader(io.BytesIO(joined([part] * 2)), strict=True).pages
    assert [page["/Notes"] for page in pages] == [["3 0 R", "(a) 1 0 R \\"]] * 2
    assert [value.get_object() for value in pages[1]["/Apart"]] == [7, 0.25, "/Word"]
    assert list(pages[1].mediabox) == [0, 0, 70, 90]


def test_references_are_renumbered_however_tightly_they_are_written():
    part = pdf_of(
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 70 90] >>",
        b"<< /Type /Page /Parent 2 0 R /Tight 4 0 R /Quoted 5 0 R >>",
        b"[6 0 R/F6 0[6 0 R]6 0 R<41>6\n0\nR]",
        b"[( 6 0 R ) % 4 0 R\n6 0 R]",
        b"7",
    )
    page = pypdf.PdfReader(io.BytesIO(joined([part] * 2)), strict=True).pages[1]

    def values(found):
        return [values(item) for item in found] if isinstance(found, list) else found.get_object()

    assert values(page["/Tight"]) == [7, "/F6", 0, [7], 7, "A", 7]
    assert values(page["/Quoted"]) == [" 6 0 R ", 7]


def test_a_stream_is_copied_whole_whatever_it_holds():
    data = b"\n 3 0 R \nendstream\nendobj\n\r"
    part = pdf_of(
        b"<< /Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 70 90] >>",
        b"<< /Type /Page /Parent 2 0 R /Streams [4 0 R 5 0 R] >>",
        stream(data, b"/Length1 3 /Size 6 0 R"),
        b"<< /Length 6 0 R >>\nstream\n%b\nendstream" % data,
        b"%d" % len(data),
    )
    page = pypdf.PdfReader(io.BytesIO(joined([part] * 2)), strict=True).pages[1]
    first, second = (item.get_object() for item in page["/Streams"])
    assert (first.get_data(), second.get_data(), first["/Size"]) == (data, data, len(data))


def test_a_split_page_brings_nothing_of_the_others():
    form = b"/Subtype /Form /BBox [0 0 9 9]"
    whole = pdf_of(
        b"<< /Type /Pages /Kids [3 0 R 4 0 R] /Count 2 /MediaBox [0 0 9 9] /Resources 5 0 R >>",
        b"<< /Type /Page /Parent 2 0 R /Contents 6 0 R /Annots [<< /Subtype /Link /Dest [4 0 R /Fit] >>] >>",
        b"<< /Type /Page /Parent 2 0 R /Contents 7 0 R >>",
        b"<< /XObject << /F1 8 0 R /F12 9 0 R >> >>",
        stream(b"/F1 Do % Ana's page"),
        stream(b"/F12 Do % Ben's page"),
        stream(b"% Ana's figure", form),
        stream(b"% Ben's figure", form),
    )
    found = [sorted(re.findall(rb"\w+'s \w+", part)) for part in split(whole, [1, 1])]
    assert found == [[b"Ana's figure", b"Ana's page"], [b"Ben's figure", b"Ben's page"]]
