"""Users' text, made fit for any typesetter."""

import re
import unicodedata

BREAK = "\u200b"
_LONG_WORD = re.compile(r"[!-~]{25,}")


def tidied(text: str) -> str:
    """On one line, with no control characters, and with places to break a word that might not fit."""
    if not (text.isascii() and text.isprintable()):
        kinds = ((c, unicodedata.category(c)) for c in unicodedata.normalize("NFC", text))
        text = "".join(" " if kind in ("Cc", "Cs", "Zl", "Zp") else c for c, kind in kinds)
    return _LONG_WORD.sub(lambda word: BREAK.join(re.findall(".{1,8}", word[0])), text)
