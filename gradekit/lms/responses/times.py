"""When an attempt was handed in, as far as is needed to put attempts in order."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from gradekit.lms.responses.calendar_words import halves_of, is_month, months_of
from gradekit.tables.headings import folded_heading

_ZONES = {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_ZONES |= {
    "CET": 1,
    "CEST": 2,
    "BST": 1,
    "EET": 2,
    "EEST": 3,
    "AEST": 10,
    "AEDT": 11,
    "UTC": 0,
    "GMT": 0,
    "Z": 0,
}
_CLOCK = re.compile(r"(?<!\d)(?P<hour>\d\d?):(?P<minute>\d\d)(:(?P<second>\d\d)(\.\d+)?)?")
# "13.15.00" and "13 h 15", after a whole date.
_OTHER_CLOCK = re.compile(r"^(.*\d{4}.*[\s,])(\d\d?)(?:\.| ?h ?)(\d\d)(?:\.(\d\d))?(?![\d.])")
# A zone has a name in capitals, or any name before its hours.
_ZONE = re.compile(
    r"(?P<name>\b[A-Z]{3,4}|Z|\b[^\W\d]{5,}(?=[-+]))?\s*((?P<hours>[-+]\d\d?):?(?P<minutes>\d\d)?)?$"
)
_SECONDS = re.compile(r"1\d{9}(\d{3})?")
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


class WhenInUtc(When):
    """A time whose file names its zone."""


def moments_of(when: When) -> tuple[datetime, ...]:
    return tuple(time.replace(tzinfo=UTC) if isinstance(when, WhenInUtc) else time for time in when)


class _Pieces(NamedTuple):
    """The pieces of a written time.

    `marker` is what may say that it is morning or afternoon, and `leads` that it is before the clock.
    """

    date: str
    clock: re.Match[str] | None = None
    marker: str = ""
    leads: bool = False
    zone: timedelta | None = None


def read_times(texts: Iterable[str]) -> dict[str, When]:
    """The times in a column. One date such as 24/11/2025 shows how all of them are written."""
    pieces = {text: _pieces(text) for text in set(texts) if len(text) < 80}
    months = months_of({each.date for each in pieces.values() if _names_a_month(each.date)})
    clocks = _times_of_day(pieces)
    readings = {
        text: [_read(each.date, months, clocks[text], day_first) for day_first in (False, True)]
        for text, each in pieces.items()
    }
    known = {text: pair for text, pair in readings.items() if any(pair)}
    possible = [order for order in (0, 1) if all(pair[order] for pair in known.values())] or [0, 1]
    times = {}
    for text, pair in known.items():
        found = [time for order in possible if (time := pair[order])]
        is_in_utc = pieces[text].zone is not None or _SECONDS.fullmatch(text)
        times[text] = (WhenInUtc if is_in_utc else When)(found[0], found[-1])
    return times


def looks_like_a_time(text: str) -> bool:
    """A date with a time of day. Midnight is what a spreadsheet adds to a date alone."""
    found = _pieces(text[:80])
    return bool(found.clock and found.clock[0].strip("0:")) and len(re.findall(r"\d+", found.date)) in (2, 3)


def looks_like_a_date(text: str) -> bool:
    """What a spreadsheet makes of 3/4, or in some countries of 3.4."""
    found = _MADE_A_DATE.fullmatch(text)
    word = found and (found[3] or found[4])
    # After a mere space, a word is nearly always a unit.
    return bool(found) and (not word or is_month(word, english_only=not re.search("[-/.]", text)))


def _names_a_month(date: str) -> bool:
    return len(re.findall(r"\d+", date)) == 2 and any(map(str.isalpha, date))


def _pieces(text: str) -> _Pieces:
    text = unicodedata.normalize("NFKC", text)
    if not _CLOCK.search(text):
        text = _OTHER_CLOCK.sub(lambda found: f"{found[1]}{found[2]}:{found[3]}:{found[4] or '00'}", text)
    clock = _CLOCK.search(text)
    if not clock:
        return _Pieces(text)
    before, after = text[: clock.start()], text[clock.end() :]
    zone = _ZONE.search(after)
    assert zone  # Every piece of it may be empty.
    offset = timedelta(hours=_ZONES[zone["name"]]) if zone["name"] in _ZONES else None
    if zone["hours"]:
        offset = timedelta(hours=int(zone["hours"]), minutes=int(zone["hours"][0] + (zone["minutes"] or "0")))
    after = after[: zone.start()]
    marker = folded_heading(re.split(r"[\d,]", after)[0])
    leading = folded_heading(re.split(r"[\d,日일]", before)[-1])
    if not (marker or leading or zone["hours"] or zone["name"] in (None, *_ZONES)):
        marker = folded_heading(zone["name"])  # Such as Malay's "PTG", which only looks like a zone.
    return _Pieces(f"{before} {after}", clock, marker or leading, not marker, offset)


def _times_of_day(pieces: Mapping[str, _Pieces]) -> dict[str, timedelta]:
    """Read each text's time of day.

    Where the hours may be those of a twelve-hour clock whose markers are unknown, only the day is sure.
    """
    timed = {text: each.clock for text, each in pieces.items() if each.clock}
    markers = {pieces[text].marker for text in timed} - {""}
    may_be_twelve = all(0 < int(clock["hour"]) <= 12 for clock in timed.values())
    # One word before every clock, such as "at", is no marker.
    is_a_word = len(markers) == 1 and min(markers).isascii() and all(pieces[text].leads for text in timed)
    halves = {"am": 0, "pm": 12}
    if markers - halves.keys() and may_be_twelve and not is_a_word:
        halves |= halves_of(markers - halves.keys())
    times = dict.fromkeys(pieces, timedelta())
    if may_be_twelve and len(markers) > 1 and markers - halves.keys():
        return times
    for text, clock in timed.items():
        hour, marker = int(clock["hour"]), pieces[text].marker
        hour = hour % 12 + halves[marker] if marker in halves else hour
        rest = timedelta(minutes=int(clock["minute"]), seconds=int(clock["second"] or 0))
        times[text] = timedelta(hours=hour) + rest - (pieces[text].zone or timedelta())
    return times


def _read(text: str, months: Mapping[str, int], time: timedelta, day_first: bool) -> datetime | None:
    if re.fullmatch(r"[3-6]\d{4}([.,]\d+)?", text):
        return _EXCEL_EPOCH + timedelta(float(text.replace(",", ".")))
    if _SECONDS.fullmatch(text):
        return datetime(1970, 1, 1) + timedelta(seconds=int(text[:10]))
    date = _date(text, months.get(text), day_first)
    try:
        return date and datetime(*date) + time
    except (ValueError, OverflowError):
        return None


def _date(text: str, month: int | None, day_first: bool) -> tuple[int, int, int] | None:
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if month:
        day, year = numbers if numbers[0] <= 31 else numbers[::-1]
    elif len(numbers) == 3 and numbers[0] > 31:
        year, month, day = numbers
    elif len(numbers) == 3:
        month, day, year = numbers
        # The month is the second where points divide them, or where only that number has a word on it.
        if day_first or re.search(r"\d\. ?\d|^\d+ \d+[^\W\d]", text):
            month, day = day, month
    else:
        return None
    return year + 2000 * (year < 100), month, day
