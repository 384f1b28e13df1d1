"""What a typed answer picks from a list of options.

A pick counts only if all the words around it are known to affirm it, since no list holds every denial.
"""

import re
from typing import NamedTuple

from gradekit import limits
from gradekit.language.messages import _
from gradekit.typed.characters import levelled
from gradekit.typed.model import Unreadable
from gradekit.typed.wrappers import bare_text

# English, Spanish, Portuguese, French and German, with or without their accents.
_AFFIRMING = "|".join(
    (
        r"the|my|it'?s?|is|i|we|an|final|correct|right|best|ans(?:wer)?|option|opt|choice|letter|choose|chose"
        r"|pick|select(?:ed)?|use|try|adopt|provide|diagram|figure|fig|shape|section|beam|lightest|size|ok(?:ay)?",
        r"la|el|un|mi|es|respuesta|resp|rta|opci[oó]n|letra|inciso|correct[ao]|elijo|usar|figura|diagrama|perfil",
        r"[ao](?= \w{4})|um|é|minha|resposta|op[cç][aã]o|alternativa|corret[ao]|certa|escolho|adot(?:ar|o)",
        r"l[ea']|ma|c'?est|est|je|on|choisi[st]|r[eé]ponse|r[eé]p|choix|lettre|bonne|correcte|diagramme|profil[eé]?",
        r"die|der|das|ein|meine|ist|ich|antwort|l[oö]e?sung|buchstabe|auswahl|wahl|(?:ge)?w[aä]e?hl[et]|gew"
        r"|richtige?|korrekte?|bild|abbildung|diagramm",
    )
)
_WORD = rf"(?:{_AFFIRMING})(?:(?<=')|(?![^\W\d_]))"
_LEAD_IN = re.compile(rf"(?:{_WORD}[ .:=]*(?:- )?)*", re.IGNORECASE)
_ONLY_AFFIRMS = re.compile(rf"(?:[ .,:;=!()]|- |{_WORD})*", re.IGNORECASE)
_PICK = re.compile(
    r"(?:\( ?(?P<inside>[a-z]) ?\)|(?P<bare>[a-z])(?=$|[).:,;! ]))[).:,;!]* ?(?:[=-] )?(?P<rest>.*)",
    re.IGNORECASE,
)
_ANOTHER = re.compile(r"(?:(?:or|and|[&/+]) ?)?\(?[a-h]\)?\.?", re.IGNORECASE)


class Pick(NamedTuple):
    """A capital letter, if the text has one, and whatever else it says."""

    letter: str
    rest: str


def read_pick(text: str) -> Pick | None:
    """Read which option was picked, or return None for a blank. Raises `Unreadable`."""
    if not (plain := plain_pick(text)):
        return None
    stated = without_lead_in(plain)
    if not (found := _PICK.fullmatch(stated)):
        return Pick("", stated)
    if _ANOTHER.fullmatch(found["rest"]):
        raise Unreadable(_("The answer picks more than one option."))
    rest = "" if only_affirms(found["rest"]) else found["rest"]
    return Pick((found["inside"] or found["bare"]).upper(), rest)


def plain_pick(text: str) -> str:
    """The text without its markup, or nothing if it is blank. Raises `Unreadable`."""
    plain = levelled(bare_text(text, limits.EQUATION_LENGTH))
    return plain if plain.strip("-; ") else ""


def without_lead_in(text: str) -> str:
    """What follows words such as "the answer is"."""
    return _LEAD_IN.sub("", text, count=1)


def only_affirms(text: str) -> bool:
    """Whether the text says no more than "is correct" does."""
    return bool(_ONLY_AFFIRMS.fullmatch(text))
