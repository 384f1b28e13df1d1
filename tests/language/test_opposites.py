"""No catalogue says the opposite of the English."""

import re
from itertools import groupby

import pytest
from babel.messages import pofile

from gradekit.language import catalogues

# For each pair of opposites and each language, a pattern for the one and a pattern for the other.
# A translation that says one in other words fails until those are added here.
OPPOSITES = {
    "up, down": {
        "en": (r"upward|\bup\b(?! to)(?<!pair up)(?<!add up)", r"downward|(?<!upside )\bdown\b"),
        "es": (r"hacia arriba|ascendente", r"hacia abajo|descendente|bajar|desciende|retiene"),
        "pt": (r"para cima|ascendente", r"para baixo|desce"),
        "fr": (r"vers le haut|ascendant", r"vers le bas|descend|vient toucher"),
        "de": (r"nach oben|aufwärts", r"nach unten|abwärts|senkt|von oben|aufsetzt|hält es unten"),
    },
    "counterclockwise, clockwise": {
        "en": (r"counterclockwise", r"\bclockwise"),
        "es": (r"antihorari", r"\bhorari"),
        "pt": (r"anti-horári", r"(?<!-)horári"),
        "fr": (r"anti-?horaire|trigonométrique", r"(?<!-)\bhoraire"),
        "de": (r"linksdrehend|gegen den uhrzeigersinn", r"rechtsdrehend|im uhrzeigersinn"),
    },
    "sagging, hogging": {
        "en": (r"\bsag(s|ging)\b", r"\bhog(s|ging)?\b"),
        "es": (r"tracci\w+ (abajo|inferior)", r"tracci\w+ (arriba|superior)"),
        "pt": (
            r"tração inferior|tração embaixo|fibras inferiores",
            r"tração superior|tração em cima|fibras superiores",
        ),
        "fr": (r"fibre inf", r"fibre sup"),
        "de": (r"zug unten|unten zug", r"zug oben|oben zug"),
    },
    "left, right": {
        "en": (
            r"(?<!is )(?<!was )(?<!are )\bleft\b(?! out)",
            r"^right$|right (of|end|side)|(to|on|from) (the )?right",
        ),
        "es": (r"izquierd|\bizq\b", r"derech|\bder\b"),
        "pt": (r"esquerd|\besq\b", r"direit|\bdir\b"),
        "fr": (r"gauche|^gau$", r"\bdroite?\b|^dro$"),
        "de": (r"\blink(s|e\w?)\b|^lks$", r"\brecht(s|e\w?)\b|^rts$"),
    },
    "positive, negative": {
        "en": (r"positive", r"negative"),
        "es": (r"positiv", r"negativ"),
        "pt": (r"positiv", r"negativ"),
        "fr": (r"positi[fv]", r"négati[fv]"),
        "de": (r"positiv", r"negativ"),
    },
    "largest, smallest": {
        "en": (r"largest|at most", r"smallest|at least"),
        "es": (r"máxim|mayor|no supera", r"mínim|menor|al menos"),
        "pt": (r"máxim|maior", r"mínim|menor|pelo menos"),
        "fr": (r"maxim|plus grand|au plus\b|ne dépasse pas", r"minim|plus petit|au moins"),
        "de": (r"größt|maxim|höchst", r"kleinst|minim|mindest"),
    },
    "above, below": {
        "en": (r"(?<!from )\babove\b|\btop\b|\bupper\b", r"\bbelow\b|\bbottom\b|\blower\b"),
        "es": (r"(?<!hacia )arriba|encima|lo alto|anterior|superior", r"(?<!hacia )\babajo|debajo|inferior"),
        "pt": (r"acima|de cima|topo|no alto|superior", r"abaixo|de baixo|inferior"),
        "fr": (r"dessus|(du|en) haut|sommet|supérieur", r"dessous|sous la|du bas|inférieur"),
        "de": (r"(?<!nach )\bob(en|er|ig)|\büber|scheitel", r"(?<!nach )\bunte(n|r\b|re|rhalb)"),
    },
}
SIGNS = "↑↓↺↻←→≤≥"


def translations(language):
    with (catalogues.FOLDER / f"{language}.po").open("rb") as file:
        for message in (message for message in pofile.read_po(file) if message.id):
            forms = (message.id, message.string)
            yield from zip(*forms, strict=True) if message.pluralizable else [forms]


def said(text, patterns):
    """Which of the two it says, in turn, as 0 or 1. Saying one again does not count."""
    words = re.sub(r"\{.*?\}", "", text.lower().replace("\u00a0", " "))
    found = re.finditer("(?P<one>{})|{}".format(*patterns), words)
    return [which for which, _ in groupby(int(match["one"] is None) for match in found)]


@pytest.mark.parametrize("pair", OPPOSITES)
@pytest.mark.parametrize("language", ["es", "pt", "fr", "de"])
def test_each_direction_is_translated_as_itself(language, pair):
    both = [
        (english, text, said(english, OPPOSITES[pair]["en"]), said(text, OPPOSITES[pair][language]))
        for english, text in translations(language)
    ]
    mentions = [(english, text, meant, found) for english, text, meant, found in both if meant]
    assert mentions and [(english, text) for english, text, meant, found in mentions if meant != found] == []


@pytest.mark.parametrize("language", ["es", "pt", "fr", "de"])
def test_arrows_and_inequalities_are_kept(language):
    for english, text in translations(language):
        assert [sign for sign in text if sign in SIGNS] == [sign for sign in english if sign in SIGNS], (
            english
        )
