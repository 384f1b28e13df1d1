"""One spelling for each sign, space and digit."""

import re
import unicodedata

from gradekit.errors import quoted
from gradekit.language.messages import _
from gradekit.typed.model import Unreadable

_SAME = {
    "-": "−‐‑‒–—―⁃﹘﹣－˗➖⁒֊⸺ー─",
    "+": "➕﬩",
    "*": "×✕✖⨯∗⁎⋆",
    "·": "⋅∙•‧・",
    "/": "⁄∕÷➗⧸",
    "=": "≈≃≅≒≡∼~",
    "°": "º˚∘ᵒ",
    '"': "″”“",
    "'": "′’‘´ʼ",
    ".": "٫。",
    ",": "،٬",
    "e": "ᴇ⏨",
    "^": "ˆ˄",
    "(": "[{",
    ")": "]}",
    ";": "\n\r\v\f\x85\u2028\u2029",
    " ": "\t\u1680\u2800✓✔",
    # Marks of no width. Those that reverse the order of digits stay, and make the text unreadable.
    "": "\u00ad\u180e\u200b\u200c\u200d\u200e\u200f\u202a\u202c\u2060\u2062\u2066\u2069\ufe0e\ufe0f\ufeff",
}
_TABLE = {ord(odd): usual for usual, odd_ones in _SAME.items() for odd in odd_ones}
_RAISED = re.compile("\\^?([⁺⁻¯ˉ]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_RAISED_FRACTION = re.compile("([⁰¹²³⁴⁵⁶⁷⁸⁹]+)[⁄/]([₀-₉]+)")
_LOWERED = re.compile("_?([₀-₉]+)")
_VULGAR = re.compile("[¼-¾⅐-⅞]")


def levelled(text: str) -> str:
    if not text.isascii():
        text = _in_usual_characters(text)
    text = text.translate(_TABLE).replace("''", '"').replace("**", "^")
    text = re.sub(r" *\^ *(?:\( *([-+]?) *(\d+) *\)|([-+]?) *(?=\d))", _exponent, text)
    return re.sub(" +", " ", text).strip(" ;")


def _exponent(found: re.Match[str]) -> str:
    return f"^{found[1]}{found[2]} " if found[2] else f"^{found[3]}"


def _in_usual_characters(text: str) -> str:
    # Before NFKC, which would turn 10³ into 103 and 1½ into 11/2.
    text = _RAISED_FRACTION.sub(lambda found: f" {unicodedata.normalize('NFKC', found[0])} ", text)
    text = _RAISED.sub(lambda found: "^" + re.sub("[¯ˉ]", "-", found[1]) + " ", text)
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]", lambda found: str(unicodedata.digit(found[0])), text)
    text = _LOWERED.sub(lambda found: "_" + unicodedata.normalize("NFKC", found[1]), text)
    text = _VULGAR.sub(lambda found: f" {unicodedata.normalize('NFKC', found[0])} ", text)
    text = re.sub(r"[△▲](?=\w* ?=)", "Δ", text)  # Before an equals sign it is a name, not an arrow.
    for character in text:
        if unicodedata.category(character) in ("No", "Nl"):
            raise Unreadable(_("The sign {text} could not be read.", text=quoted(character)))
    text = unicodedata.normalize("NFKC", text.translate(_TABLE))
    return re.sub(r"\d", lambda found: str(unicodedata.decimal(found[0])), text)
