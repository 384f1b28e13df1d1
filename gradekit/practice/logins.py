"""Which sheet is whose, as a page knows it: by short digests of the students' possible logins."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence

from gradekit.exams.key.model import Sheet, Student

_FNV_START, _FNV_PRIME = 0xCBF29CE484222325, 0x100000001B3
# Enough that no two of a class agree by chance, and so few that countless other names give each digest.
_DROPPED_BITS = 24


def login_digest(salt: str, login: str) -> str:
    """Return the digest that `digest` in keeping.js gives too. Case and leading zeros do not count.

    It is FNV-1a, since browsers offer SHA-256 only to pages that came by HTTPS.
    """
    plain = re.sub(r"^0+(?=[0-9]+$)", "", unicodedata.normalize("NFKC", login).strip().lower())
    state = _FNV_START
    for byte in f"{plain} {salt}".encode():
        state = (state ^ byte) * _FNV_PRIME % 2**64
    return f"{state >> _DROPPED_BITS:x}"


def logins_of(sheets: Sequence[Sheet], salt: str) -> dict[str, str]:
    """Return each sheet's code by its student's digests. A name that two share goes by its surer kind."""
    found: dict[str, str] = {}
    names = [(sheet.code, _names(sheet.student)) for sheet in sheets if sheet.student]
    for kind in range(4):
        claims = defaultdict(set)
        for code, own in names:
            for name in filter(None, own[kind]):
                claims[login_digest(salt, name)].add(code)
        found = {digest: codes.pop() for digest, codes in claims.items() if len(codes) == 1} | found
    return dict(sorted(found.items()))


def _names(student: Student) -> list[Sequence[str]]:
    """List what a student may be logged in as, the surest kind first."""
    mailbox = student.email.partition("@")[0]
    return [[student.username], [student.id, student.email], list(student.other_ids.values()), [mailbox]]
