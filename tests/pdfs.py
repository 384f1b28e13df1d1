"""Reading back the PDFs that tests make."""

import io

import pypdf
import pytest

from gradekit.typeset.engines import PdfEngine
from gradekit.typeset.sources import as_booklet
from tests.support import needs

ENGINES = ["typst", pytest.param("pdflatex", marks=needs("pdflatex"))]
EVERY_ENGINE = [
    *ENGINES,
    *(pytest.param(name, marks=[needs(name), pytest.mark.slow]) for name in ("xelatex", "lualatex")),
]


def single_pdf(document, engine):
    return PdfEngine(engine).compile([as_booklet(document)])


def pages_of(pdf):
    """The text of each page, from a path or from bytes, without its white space."""
    reader = pypdf.PdfReader(io.BytesIO(pdf) if isinstance(pdf, bytes) else pdf)
    return [squeezed(page.extract_text()) for page in reader.pages]


def squeezed(text):
    """Engines space words and join letters in their own ways."""
    joined = {"ﬁ": "fi", "ﬂ": "fl", "ﬀ": "ff", "ﬃ": "ffi", "\u200b": "", "’": "'", "‘": "`", "ˆ": "^"}
    return "".join(text.split()).translate(str.maketrans(joined))
