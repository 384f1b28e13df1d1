"""Splitting letters that run together, such as "PL" and "wa", into the beam's symbols."""

import re
from functools import lru_cache
from unicodedata import normalize

from gradekit.typed.model import STIFFNESS
from gradekit.values.expressions import as_printed

_LOOK_ALIKES = {"Delta": "∆", "w": "ω"}
_CONSTANTS = {"sqrt": "sqrt", "√": "sqrt", "pi": "pi", "π": "pi"}


def split_names(text: str, start: int, symbols: frozenset[str]) -> tuple[list[str], int] | None:
    """The names in the word that begins at `start`, and where it ends. A digit after a name is left over."""
    names, position = [], start
    pattern, meanings = _spellings(symbols)
    while found := pattern.match(text, position):
        names.append(meanings[found[0]])
        position = found.end()
    unfinished = text[position : position + 1]
    return (names, position) if names and not unfinished.isalpha() and unfinished != "_" else None


@lru_cache(maxsize=256)
def _spellings(symbols: frozenset[str]) -> tuple[re.Pattern[str], dict[str, str]]:
    """A name's own spelling always wins. Another one counts only if it can mean nothing else."""
    own = {name: name for name in (*STIFFNESS, *symbols)}
    claims: dict[str, set[str]] = {}
    for name in own:
        for spelling in _other_spellings(name):
            claims.setdefault(spelling, set()).add(name)
    others = {spelling: min(names) for spelling, names in claims.items() if len(names) == 1}
    # In most typefaces a capital I looks like a small L.
    meanings = {"El": "EI", "x": "*", "X": "*"} | _other_rigidities(symbols) | others | own
    meanings |= {word: name for word, name in _CONSTANTS.items() if word != "pi" or "P" not in symbols}
    longest_first = sorted(meanings, key=len, reverse=True)
    return re.compile("|".join(map(re.escape, longest_first))), meanings


def _other_rigidities(symbols: frozenset[str]) -> dict[str, str]:
    """Much of Europe writes J for I, and many add the axis. Not where those letters are the beam's own."""
    taken = {symbol.lower() for symbol in symbols}
    # A bare x after EI is more often a times sign.
    axes = ("", "_x", "_y", "_z", *(axis for axis in "yz" if axis not in taken))
    return {stem + axis: "EI" for stem in (("EI",) if "j" in taken else ("EI", "EJ")) for axis in axes}


def _letter_forms(letters: str) -> set[str]:
    """Return a symbol as the sheet prints it, and as it is once typed text is levelled: ℓ becomes l."""
    return {letters, as_printed(letters), normalize("NFKC", letters), *_LOOK_ALIKES.get(letters, "")}


def _other_spellings(name: str) -> set[str]:
    spellings = _letter_forms(name)
    if found := re.fullmatch(r"([^\W\d_]+)(?:_(\w+)|(\d+))", name):
        stems, index = _letter_forms(found[1]), found[2] or found[3]
        endings = {index, f"_{index}", *(("o", "_o", "") if index == "0" else ())}
        spellings |= {stem + ending for stem in stems for ending in endings}
    return {cased for s in spellings for cased in (s, s.lower(), s.upper(), s.capitalize())}
