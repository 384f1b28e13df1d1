"""Numbers, dates and conjunctions as the current language writes them."""

import re
from datetime import date
from typing import Any

from gradekit.language.catalogues import ENGLISH, current_language

# A number, perhaps with its unit after it.
_DECIMAL = re.compile(r"[-−]?\d+\.\d+(?:e-?\d+)?(?: \S+)?")
_THOUSANDS = re.compile(r"\d{1,3}(?:,\d{3})+")
# By language, as far as they are known. A student's browser is told its own, since it has no Babel.
DECIMAL_MARKS = {ENGLISH: "."}


def local_digits(text: str) -> str:
    """Put the language's decimal mark in text whose only points are decimal points."""
    return text.replace(".", _decimal_mark(current_language().code))


def local_number(text: str) -> str:
    """Put a text in the local form if it is just a number. Any other stays as it is."""
    if _decimal_mark(current_language().code) == ".":
        return text
    if _THOUSANDS.fullmatch(text):
        return text.replace(",", "\u00a0")
    return local_digits(text) if _DECIMAL.fullmatch(text) else text


def with_local_conjunctions(pieces: list[Any]) -> list[Any]:
    """Write Spanish "y" as "e" before a formula that begins with the letter I, as in "E e I"."""
    if current_language().code.partition("_")[0] != "es":
        return pieces
    return [
        f"{piece[:-2]}e "
        if type(piece) is str and piece.endswith(" y ") and getattr(after, "initial", "") in ("I", "i")
        else piece
        for piece, after in zip(pieces, [*pieces[1:], ""], strict=False)
    ]


def local_date(text: str) -> str:
    """Write out a date such as 2027-03-14. In English it stays as it is, as sheets have always printed it."""
    code = current_language().code
    if code == ENGLISH or not re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return text
    from babel import UnknownLocaleError, dates

    try:
        return dates.format_date(date.fromisoformat(text), "long", code).replace("\u202f", " ")
    except (UnknownLocaleError, ValueError):
        return text


def _decimal_mark(code: str) -> str:
    if code not in DECIMAL_MARKS:
        from babel import UnknownLocaleError, numbers

        try:
            DECIMAL_MARKS[code] = "," if numbers.get_decimal_symbol(code) == "," else "."
        except (UnknownLocaleError, ValueError):
            DECIMAL_MARKS[code] = "."
    return DECIMAL_MARKS[code]
