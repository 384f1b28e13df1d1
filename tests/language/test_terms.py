"""Each catalogue uses the field's words, and one name for one thing."""

import re

import pytest
from babel.messages import pofile

from gradekit.beams.reading.beam import read_beam
from gradekit.documents.maths.formulas import Name
from gradekit.documents.text import plain_text
from gradekit.documents.wording.description import given_values
from gradekit.language.catalogues import FOLDER, forms_of, in_language
from gradekit.language.messages import all_of

LANGUAGES = ("es", "pt", "fr", "de")
# A pattern for the English, and what each language must then say.
TERMS = {
    r"\bdeflections?\b": ("deflexi", "flecha", "flèche", "durchbiegung"),
    r"\bslopes?\b(?! of the bending| is the shear)": ("pendiente", "rotaç", "rotation", "verdrehung"),
    r"\bmovements?\b": ("desplazamiento", "deslocamento", "déplacement", "verschiebung"),
    r"elastic curve": ("elástica", "linha elástica", "déformée", "biegelinie"),
    r"\bstretch(es)?\b": ("tramo", "trecho", "tronçon", "abschnitt"),
    r"\bpieces?\b": ("tramo", "trecho", "tronçon", "teilträger"),
    r"\bhinges?\b": ("rótula", "rótula", "rotule", "gelenk"),
    r"\bredundants?\b": ("redundante", "redundante", "hyperstatique", "überzählig"),
}


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("english", TERMS)
def test_one_thing_has_one_name(language, english):
    with (FOLDER / f"{language}.po").open("rb") as file:
        entries = [entry for entry in pofile.read_po(file) if entry.id]
    texts = [
        text
        for entry in entries
        for source, text in zip(forms_of(entry.id), forms_of(entry.string), strict=True)
        if re.search(english, re.sub(r"\{.*?\}|slope-deflection|member's slope", "", source.lower()))
    ]
    term = TERMS[english][LANGUAGES.index(language)]
    assert texts and [text for text in texts if term not in text.lower()] == []


def test_spanish_says_e_before_i():
    beam = read_beam({"length": 4, "E": "200 GPa", "I": "8e6 mm^4", "supports": [{"type": "fixed", "at": 0}]})
    with in_language("es"):
        assert "E = 200 GPa e I = 8" in plain_text(given_values(beam, beam.letters()))
        assert plain_text(all_of([Name("I"), Name("E")])) == "I y E"
    with in_language("pt"):
        assert plain_text(all_of([Name("E"), Name("I")])) == "E e I"
