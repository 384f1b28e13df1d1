"""The catalogues that come with gradekit, and an instructor's own."""

import re
from pathlib import Path

import pytest
from babel.messages import pofile

from gradekit.documents.maths.amounts import rounded
from gradekit.documents.text import plain_text
from gradekit.exams.key.file import read_key
from gradekit.language import catalogues
from gradekit.language.catalogues import in_language, languages
from gradekit.language.local_forms import local_date
from gradekit.language.messages import ngettext
from gradekit.typed.directions import without_directions
from gradekit.values.rational import Q
from tests.pdfs import pages_of, squeezed
from tests.support import needs

OURS = ("es", "pt", "fr", "de")
EXAM = 'title = "T"\nseed = "s"\nlanguage = "{}"\n[[problems]]\ntemplate = "gerber/hinge_load"\n'


def read(path):
    with path.open("rb") as file:
        return {message.id: message for message in pofile.read_po(file) if message.id}


def forms(text):
    return [text] if isinstance(text, str) else list(text)


@pytest.mark.parametrize("language", OURS)
def test_no_message_is_untranslated_or_has_lost_a_value(extracted, language):
    path = catalogues.FOLDER / f"{language}.po"
    found = read(path)
    assert found.keys() == read(extracted).keys() and language in languages()
    assert path.read_text("utf-8").startswith("# Machine-made")
    for english, message in found.items():
        assert not message.fuzzy and all(forms(message.string)), english
        for source, text in zip(forms(english), forms(message.string), strict=True):
            assert set(re.findall(r"\{.*?\}", text)) == set(re.findall(r"\{.*?\}", source)), english
            assert text != source or len(re.findall(r"[a-z]{3,}", re.sub(r"\{.*?\}", "", text))) < 3, english


@pytest.mark.parametrize(
    ("language", "date", "points"),
    [
        ("es", "14 de marzo de 2027", "2 puntos"),
        ("pt", "14 de março de 2027", "2 pontos"),
        ("fr", "14 mars 2027", "2 points"),
        ("de", "14. März 2027", "2 Punkte"),
    ],
)
def test_numbers_dates_and_plurals(language, date, points):
    with in_language(language):
        assert (plain_text(rounded(Q(25, 2))), local_date("2027-03-14")) == ("12,5", date)
        assert (
            plain_text(ngettext("{points} point", "{points} points", 2, points=2)).replace("\u00a0", " ")
            == points
        )
    assert (plain_text(rounded(Q(25, 2))), local_date("2027-03-14")) == ("12.5", "2027-03-14")


@pytest.mark.parametrize(
    ("axis", "sign", "phrases"),
    [
        ("vertical", 1, "hacia arriba|para cima|vers le haut|nach oben|aufwärts"),
        ("vertical", -1, "hacia abajo|Para Baixo|vers le bas|nach unten|abwaerts"),
        ("turning", 1, "antihorario|sentido anti-horário|sens trigonométrique|gegen den Uhrzeigersinn"),
        ("turning", 1, "sens inverse des aiguilles d'une montre|en sentido contrario a las agujas del reloj"),
        ("turning", -1, "horario|no sentido horário|sens horaire|im Uhrzeigersinn|rechtsdrehend"),
        ("bending", 1, "tracción abajo|tração inferior|Zug unten|fibre inf. tendue|fibre inférieure tendue"),
        ("bending", -1, "tracción arriba|tração superior|Zug oben|fibre sup. tendue"),
    ],
)
def test_direction_words(axis, sign, phrases):
    for phrase in phrases.split("|"):
        rest, (direction,) = without_directions(f"12 {phrase}")
        assert (rest.strip(), direction.axis, direction.sign) == ("12", axis, sign), phrase


@pytest.fixture
def build(tmp_path, gradekit, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def built(language, *more, engine="typst"):
        Path("exam.toml").write_text(EXAM.format(language))
        return gradekit("build", "exam.toml", "--copies", 1, "--out", language, "--engine", engine, *more)

    return built


@pytest.mark.parametrize(
    "engine", ["typst", pytest.param("pdflatex", marks=[pytest.mark.slow, needs("pdflatex")])]
)
@pytest.mark.parametrize(
    ("language", "term"),
    [
        ("es", "viga conjugada"),
        ("pt", "viga conjugada"),
        ("fr", "poutre conjuguée"),
        ("de", "Mohrsche Analogie"),
    ],
)
def test_the_pages_have_the_fields_own_terms_and_no_decimal_point(build, engine, language, term):
    assert build(language, "--solutions", engine=engine).err == ""
    text = "".join(
        page for name in ("sheets", "solutions") for page in pages_of(Path(language, f"{name}.pdf"))
    )
    assert squeezed(term).lower() in text.lower() and re.search(r"\d,\d", text)
    assert not re.search(r"\d\.\d{2}|hinge|[Bb]eam|Find", text)


def test_a_phrase_is_corrected_and_the_key_alone_still_has_it(build, gradekit):
    Path("ES.po").write_bytes('msgid "Working"\nmsgstr "Resolución & más"\n'.encode("cp1252"))
    assert build("es").err == ""
    Path("ES.po").unlink()
    gradekit("print", "es", "--engine", "typst")
    assert all(words in pages_of(Path("es/sheets.pdf"))[0] for words in ("Resolución&más", "Nombre:"))


def test_a_new_language_needs_no_code(build, gradekit):
    assert gradekit("catalogue", "it").status == 0 and gradekit("catalogue", "it").status == 2
    blank = Path("it.po").read_text("utf-8")
    Path("it.po").write_text(blank.replace('"Name:"\nmsgstr ""', '"Name:"\nmsgstr "Nome:"'), "utf-8")
    assert "will be printed in English" in build("it").err
    assert all(words in pages_of(Path("it/sheets.pdf"))[0] for words in ("Nome:", "Find"))
    assert read_key(Path("it/key.json")).heading.language == "it"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('msgid "Problem {number}"\nmsgstr "Ejercicio"', "must have {number}"),
        ('msgid "Problem {number}"\nmsgstr "{number.__class__} {number}"', "and nothing else"),
        ('msgid "Working"\nmsgstr "a { b"', "can have nothing in braces"),
        ("Working = Desarrollo", "this is not a catalogue"),
    ],
)
def test_a_phrase_that_could_not_be_printed_is_refused(build, text, said):
    Path("es.po").write_text(text)
    ran = build("es")
    assert ran.status == 2 and "es.po" in ran.err and "line 1" in ran.err and said in ran.err


def test_a_worksheet_in_another_language_and_units(build, gradekit):
    options = ("--language", "pt", "--units", "us", "--seed", 1, "--count", 2, "--engine", "typst")
    assert gradekit("worksheet", "overhang/tip_load", *options).err == ""
    text = "".join(pages_of(Path("output/worksheet/worksheet.pdf")))
    assert "problemasparapraticar" in text and "kip" in text and "kN" not in text
