"""Units and look-alike letters from keyboards that are not Latin."""

import re

_CYRILLIC_FORCES = {"н": "N", "кн": "kN", "мн": "MN", "кгс": "kgf", "тс": "tf"}
_CYRILLIC_LENGTHS = {"м": "m", "см": "cm", "мм": "mm", "мкм": "um"}
_UNITS = {
    **_CYRILLIC_FORCES,
    **_CYRILLIC_LENGTHS,
    **{
        force + length: f"{latin_force}*{latin_length}"
        for force, latin_force in _CYRILLIC_FORCES.items()
        for length, latin_length in _CYRILLIC_LENGTHS.items()
    },
    **{"рад": "rad", "мрад": "mrad"},
    **{"牛": "N", "牛顿": "N", "千牛": "kN", "千牛顿": "kN", "牛米": "N*m", "千牛米": "kN*m"},
    **{"米": "m", "厘米": "cm", "毫米": "mm", "弧度": "rad", "度": "deg"},
}
# Cyrillic letters, and then Greek capitals.
_LOOK_ALIKES = str.maketrans("АВЕІКМНРСХаерсух" + "ΑΒΕΙΚΜΝΡ", "ABEIKMHPCXaepcyx" + "ABEIKMNP")
_WORD = re.compile(r"[^\W\d_]+")


def in_latin(text: str, symbols: frozenset[str]) -> str:
    """A word that has one of the beam's own symbols in it stays as it is."""
    if text.isascii():
        return text
    own = [symbol for symbol in symbols if not symbol.isascii()]

    def respelled(found: re.Match[str]) -> str:
        word = found[0]
        if any(symbol in word or word in symbol for symbol in own):
            return word
        latin = word.translate(_LOOK_ALIKES)
        return _UNITS.get(word.lower()) or (latin if latin.isascii() else word)

    return _WORD.sub(respelled, text)
