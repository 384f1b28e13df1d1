"""When an attempt was handed in, as far as is needed to put attempts in order."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from gradekit.lms.headings import folded

_MONTH_NAMES = """
    january januar janvier enero janeiro gennaio januari jänner января
    february februar février febrero fevereiro febbraio februari февраля
    march märz mars marzo março maart mrz mrt марта
    april avril abril aprile апреля
    may mai mayo maio maggio mei maj мая
    june juni juin junio junho giugno июня
    july juli juillet julio julho luglio июля
    august août agosto augustus augusti августа
    september septembre septiembre setembro settembre сентября
    october oktober octobre octubre outubro ottobre октября
    november novembre noviembre novembro ноября
    december dezember décembre diciembre dezembro dicembre декабря
"""
_MONTHS = {
    folded(name)[:length]: month
    for month, names in enumerate(_MONTH_NAMES.strip().splitlines(), 1)
    for name in names.split()
    for length in (3, 4, 20)
    if folded(name)[:length] != "jui"
}
_ZONES = {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_ZONES |= {"CET": 1, "CEST": 2, "BST": 1, "EET": 2, "EEST": 3, "AEST": 10, "AEDT": 11}
_CLOCK = re.compile(
    r"(?<!\d)(?P<hour>\d\d?):(?P<minute>\d\d)(:(?P<second>\d\d)(\.\d+)?)?\s*((?P<half>[ap])\.? ?m\b\.?)?"
    r"\s*(?P<zone>[A-Z]{3,4}\b)?\s*((?P<hours>[-+]\d\d?):?(?P<minutes>\d\d)?$)?",
    re.IGNORECASE,
)
_EXCEL_EPOCH = datetime(1899, 12, 30)
_WORD = r"([^\W\d_]{3,10})\.?"
_MADE_A_DATE = re.compile(
    rf"(?:\d{{4}}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:19|20)\d\d)(?:[ T]\d\d?:[\d:]+(?: ?[AP]M)?)?|"
    rf"\d\d?(?:[-/ ]|\. ?){_WORD}(?:[-/ ]\d{{2,4}})?|{_WORD}[-/ ]\d{{1,4}}|\d\d?月\d\d?日"
)


class When(NamedTuple):
    """Both readings of a date such as 3/4/2025. They are the same where there is no doubt."""

    month_first: datetime
    day_first: datetime

    def is_before(self, other: "When") -> bool:
        return self.month_first < other.month_first and self.day_first < other.day_first


def read_times(texts: Iterable[str]) -> dict[str, When]:
    """The times in a column. One date such as 24/11/2025 shows how all of them are written."""
    readings = {text: (_read(text, False), _read(text, True)) for text in set(texts) if len(text) < 80}
    known = {text: pair for text, pair in readings.items() if any(pair)}
    possible = [order for order in (0, 1) if all(pair[order] for pair in known.values())] or [0, 1]
    times = {}
    for text, pair in known.items():
        first, last = pair[possible[0]], pair[possible[-1]]
        if either := first or last:
            times[text] = When(first or either, last or either)
    return times


def looks_like_a_date(text: str) -> bool:
    """What a spreadsheet makes of 3/4, or in some countries of 3.4."""
    found = _MADE_A_DATE.fullmatch(text)
    word = found and (found[3] or found[4])
    return bool(found) and (not word or folded(word) in _MONTHS)


def _read(text: str, day_first: bool) -> datetime | None:
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
        return _EXCEL_EPOCH + timedelta(float(text.replace(",", ".")))
    if re.fullmatch(r"1\d{9}(\d{3})?", text):
        return datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    clock = _CLOCK.search(text)
    date = _date(f"{text[: clock.start()]} {text[clock.end() :]}" if clock else text, day_first)
    try:
        return date and datetime(*date) + (_time_of_day(clock) if clock else timedelta())
    except (ValueError, OverflowError):
        return None


def _date(text: str, day_first: bool) -> tuple[int, int, int] | None:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    # The last, since a Spanish Tuesday, "mar.", comes before the month.
    months = [_MONTHS[word] for word in map(folded, re.findall(r"[^\W\d_]+", text)) if word in _MONTHS]
    if months and len(numbers) == 2:
        day, year = numbers if numbers[0] <= 31 else numbers[::-1]
        month = months[-1]
    elif len(numbers) == 3 and numbers[0] > 31:
        year, month, day = numbers
    elif len(numbers) == 3:
        month, day, year = numbers
        if day_first or re.search(r"\d\. ?\d", text):
            month, day = day, month
    else:
        return None
    return year + 2000 * (year < 100), month, day


def _time_of_day(clock: re.Match[str]) -> timedelta:
    hour = int(clock["hour"])
    afternoon = (clock["half"] or "").lower() == "p" or re.search("下午|午後|오후", clock.string)
    if afternoon or clock["half"] or re.search("上午|午前|오전", clock.string):
        hour = hour % 12 + 12 * bool(afternoon)
    zone = timedelta(hours=_ZONES.get(clock["zone"], 0))
    if clock["hours"]:
        zone = timedelta(
            hours=int(clock["hours"]), minutes=int(clock["hours"][0] + (clock["minutes"] or "0"))
        )
    return timedelta(hours=hour, minutes=int(clock["minute"]), seconds=int(clock["second"] or 0)) - zone
