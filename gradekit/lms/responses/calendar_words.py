"""The names of months and of the halves of the day, in the official languages of the world."""

import re
from collections.abc import Collection, Iterator
from functools import cache

from babel import Locale
from babel.core import get_global
from babel.localedata import exists

from gradekit.tables.headings import folded_heading

_WIDTHS = ("wide", "abbreviated")


def months_of(dates: Collection[str]) -> dict[str, int]:
    """The month that each date names, in the language that explains the most of their letters."""
    words = {
        date: [word for word in _words_in(date) if len(word) > 2 or not word.isascii()] for date in dates
    }
    best: dict[str, int] = {}
    most = (0, 0)
    for language in _languages() if dates else ():
        months = _months(language)
        names = {date: name for date in dates if (name := _month_in(words[date], months))}
        if (fit := (len(names), sum(map(len, names.values())))) > most:
            best, most = {date: months[name] for date, name in names.items()}, fit
        # A short name beside other words may be something else, like a Spanish Tuesday, "mar.".
        if all(len(names.get(date, "")) > (3 if len(words[date]) > 1 else 0) for date in dates):
            break
    return best


def is_month(word: str, english_only: bool = False) -> bool:
    return any(
        folded_heading(word) in _months(language) for language in (["en"] if english_only else _languages())
    )


def halves_of(markers: Collection[str]) -> dict[str, int]:
    """The hours that each folded marker adds, 0 or 12; or nothing, if no language has them all."""
    for language in _languages():
        halves = _halves(language)
        if all(marker in halves for marker in markers):
            return halves
    return {}


def _words_in(text: str) -> list[str]:
    """Split text into words without case or accents. A vowel sign is no letter, but must not split one."""
    return list(filter(None, map(folded_heading, re.split(r"[\s\d,،.:;/()'’-]+", text))))


def _month_in(words: list[str], months: dict[str, int]) -> str:
    """The last name of a month among the words. A long one may take an ending, as in Basque."""
    starts = (
        word[:length] for word in reversed(words) for length in (len(word), *range(len(word) - 1, 4, -1))
    )
    return next((start for start in starts if start in months), "")


def _languages() -> Iterator[str]:
    yield "en"
    yield from _official_languages()


@cache
def _official_languages() -> list[str]:
    """List the languages, those of most countries first, since reading one's data takes milliseconds."""
    spoken = (pair for languages in get_global("territory_languages").values() for pair in languages.items())
    official = [name for name, facts in spoken if facts["official_status"] and exists(name)]
    return sorted(set(official), key=lambda name: (-official.count(name), name))


@cache
def _months(language: str) -> dict[str, int]:
    forms = Locale.parse(language).months
    names = (
        pair for use in ("format", "stand-alone") for width in _WIDTHS for pair in forms[use][width].items()
    )
    # The longest word, since Catalan says "de març". A name with a number in it needs no looking up.
    found = {max(_words_in(name), key=len): month for month, name in names if not re.search(r"\d", name)}
    # Spreadsheets shorten names in their own way, and a start that two months share tells neither.
    starts = [(name[:length], month) for name, month in found.items() for length in (3, 4)]
    return {
        start: month for start, month in starts if all(s != start or m == month for s, m in starts)
    } | found


@cache
def _halves(language: str) -> dict[str, int]:
    forms = Locale.parse(language).day_periods["format"]
    names = ((forms[width].get(half), hours) for width in _WIDTHS for half, hours in (("am", 0), ("pm", 12)))
    return {folded_heading(name): hours for name, hours in names if name}
