"""Users' text, made fit for any typesetter."""

import re
import unicodedata

BREAK = "\u200b"
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
# An ordinary long word, as German has, fits a line and is left whole.
_LONG_WORD = re.compile(r"(?<![!-~])(?![A-Za-z]{25,32}[.,:]?(?![!-~]))[!-~]{25,}")


def on_one_line(text: str) -> str:
    """Put text on one line, with nothing in it that an engine or XML would refuse."""
    if text.isascii() and text.isprintable():
        return text
    return _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text))


def tidied(text: str) -> str:
    """On one line, and with places to break a word that might not fit."""
    return _LONG_WORD.sub(lambda word: BREAK.join(re.findall(".{1,8}", word[0])), on_one_line(text))
