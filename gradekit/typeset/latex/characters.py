"""Text as LaTeX that prints it and does nothing else."""

import re
import unicodedata
from functools import lru_cache

from pylatex.utils import escape_latex

from gradekit.files.printable import BREAK, tidied


def _commands(characters: str, names: str) -> dict[str, str]:
    return {character: f"\\{name} " for character, name in zip(characters, names.split(), strict=True)}


MATHS = {
    **_commands(
        "αβγδεϵζηθϑικλμνξπρστυφϕχψωΓΔΘΛΞΠΣΥΦΨΩ",
        "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi rho "
        "sigma tau upsilon varphi phi chi psi omega "
        "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega",
    ),
    **_commands(
        "↑↓←→↔⇒⇔↺↻⟲⟳↶↷×·⋅±∓÷≤≥≠≈≡∝∼≪≫∫∑∂∞√⟨⟩∘∗∠⊥∥∈∴ℓ…⋯∆",
        "uparrow downarrow leftarrow rightarrow leftrightarrow Rightarrow Leftrightarrow circlearrowleft "
        "circlearrowright circlearrowleft circlearrowright curvearrowleft curvearrowright "
        "times cdot cdot pm mp div le ge ne approx equiv propto sim ll gg int sum partial infty surd "
        "langle rangle circ ast angle perp parallel in therefore ell ldots cdots Delta",
    ),
    "−": "-",
    "′": r"\prime ",
    "″": r"\prime\prime ",
}
# What Latin Modern has, and LaTeX reads directly, under every engine.
_DIRECT = re.compile("[¡-¬®-ĥĨ-ķĹ-ľŁ-ňŊ-ťŨ-žȘ-ț–—‘’‚“”„†‡•…‰€™]")
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0328",
        "`'^~=u.\"rHvdck",
        strict=True,
    )
)
_ACCENTS |= {"\u0309": "hook", "\u031b": "horn"}
_SPECIAL = {
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    BREAK: r"\allowbreak{}",
    "\u00a0": "~",
    "\u2009": r"\,",
    "\u202f": r"\,",
    "′": r"\ensuremath{{}^\prime}",
    "·": r"\ensuremath{{\cdot}}",
    "ʻ": "‘",
    "ʼ": "’",
    "‐": "-",
    "‑": "-",
}
_PIECES = re.compile(r"(?P<greek>[Ͱ-Ͽἀ-῾]{3,})|(?P<ascii>[ !#-_a-~]+)|.", re.DOTALL)


@lru_cache(maxsize=8192)
def escaped(text: str) -> str:
    pieces = []
    for found in _PIECES.finditer(tidied(text)):
        if found["ascii"]:
            # Doubled marks would join into quotation marks or dashes.
            pieces.append(re.sub(r"([',<>]|\{-\})(?=\1)", r"\1\\kern0pt{}", escape_latex(found[0])))
        else:
            pieces += map(_glyph if found["greek"] else _character, found[0])
    return "".join(pieces)


def needs_other_fonts(text: str) -> bool:
    """Whether pdfLaTeX's own fonts fall short of it."""
    return bool(re.search(r"\\(no)?glyph\{", escaped(text)))


def _character(character: str) -> str:
    if character in _SPECIAL:
        return _SPECIAL[character]
    if _DIRECT.match(character):
        return character
    if character in MATHS:
        return rf"\ensuremath{{{{{MATHS[character].strip()}}}}}"
    kind = unicodedata.category(character)
    if kind in ("Cf", "Zs"):
        return " " if kind == "Zs" else ""
    script = unicodedata.decomposition(character).partition(" ")[0]
    if script in ("<super>", "<sub>"):
        return rf"\text{script[1:-1]}script{{{escaped(unicodedata.normalize('NFKC', character))}}}"
    if script in ("<fraction>", "<compat>", "<wide>"):
        return escaped(unicodedata.normalize("NFKC", character).replace("⁄", "/"))
    return _glyph(character)


def _glyph(character: str) -> str:
    """The preamble looks for a font. Scripts that join letters or run leftward would come out wrong."""
    code = f"{{{ord(character):04X}}}"
    shaped = unicodedata.category(character)[0] in "MC" or 0x590 <= ord(character) < 0x10A0
    if shaped or unicodedata.bidirectional(character) in ("R", "AL"):
        return rf"\noglyph{code}"
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not letter.isascii() or not marks or not set(marks) <= set(_ACCENTS):
        return rf"\glyph{code}"
    # Marks above go on first, since TeX can put one of those only on a single letter.
    for mark in sorted(marks, key=lambda mark: (mark == "\u0323", mark == "\u031b", mark == "\u0309")):
        letter = rf"\{_ACCENTS[mark]}{{{letter}}}"
    return rf"\glyph[{letter}]{code}"
