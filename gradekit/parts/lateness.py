"""The time at which answers are due, and changes to a total, such as the one for handing in late."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from math import ceil

from gradekit.errors import GradekitError, quoted
from gradekit.values.rational import Q, from_decimal, plain

_CHANGE = re.compile(r"([-+]?)(\d{1,7}\.?\d{0,9}|\.\d{1,9})(%|pts?\.?|points?)?")
_DUE = re.compile(r"\d{4}-\d\d-\d\d([ T]\d\d:\d\d(:\d\d)?( ?(Z|[-+]\d\d:?\d\d))?)?")


@dataclass(frozen=True)
class Change:
    """A change to a total: so many points, or with `is_share` so many percent of the student's own score."""

    amount: Q
    is_share: bool = False

    def of(self, score: Q) -> Q:
        return score * self.amount / 100 if self.is_share else self.amount

    def __str__(self) -> str:
        return f"{'+' if self.amount > 0 else ''}{plain(self.amount)}{'%' if self.is_share else ''}"


def read_change(text: str) -> Change:
    tidy = re.sub("[,，]", ".", re.sub("[−–—]", "-", "".join(text.lower().split())))
    if not (found := _CHANGE.fullmatch(tidy)):
        raise GradekitError(f"a change is written as in -2, +1.5 or -10%, and not {quoted(text)}.")
    return Change(from_decimal(found[2]) * (-1 if found[1] == "-" else 1), found[3] == "%")


def read_penalty(raw: object) -> Change:
    """What each day costs. It is taken off, whether or not it is written with a minus."""
    change = read_change(str(raw))
    return Change(-abs(change.amount), change.is_share)


def read_due(raw: object) -> datetime:
    """The last moment that is on time. A day or a minute counts to its end."""
    text = str(raw).strip()
    try:
        if found := _DUE.fullmatch(text):
            due = datetime.fromisoformat(text[:11] + text[11:].replace(" ", ""))
            rest = timedelta(minutes=1) if found[1] else timedelta(days=1)
            return due if due.second else due + rest - timedelta(seconds=1)
    except (ValueError, OverflowError):
        pass
    raise GradekitError(f'write the time as in "2027-03-01 23:59", and not {quoted(text)}.')


def days_late(due: datetime, handed_in: tuple[datetime, ...]) -> int:
    """Count each day or part of one. Of the ways to read a date such as 3/4, the one nearest to `due` counts.

    A time with no zone is on the same clock as `due`, and a `due` with no zone is on this computer's.
    """
    clocks = (time.astimezone(due.tzinfo) if time.tzinfo else time for time in handed_in)
    delays = (time.replace(tzinfo=None) - due.replace(tzinfo=None) for time in clocks)
    return max(0, ceil(min(delays, key=abs) / timedelta(days=1)))
