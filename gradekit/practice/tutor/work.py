"""What a student has done on one problem. The page stores it, in the browser or in the LMS."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self


@dataclass
class PartWork:
    """The work on one part.

    `answer` is the one that counts, and `latest` is the last that was checked, if that is another. An answer
    that was too long to store has left its points in `kept`, or if it had none, is marked as `sent`. `hints`
    has the places of the first and last hint in view.
    """

    answer: str = ""
    latest: str = ""
    tries: int = 0
    kept: float = 0
    sent: bool = False
    hints: list[int] = field(default_factory=list)

    @property
    def shown(self) -> str:
        return self.latest or self.answer


@dataclass
class Work:
    parts: defaultdict[str, PartWork]
    has_seen_solution: bool = False

    @classmethod
    def restored(cls, table: Mapping[str, Any]) -> Self:
        parts = {label: PartWork(**own) for label, own in table.get("parts", {}).items()}
        return cls(defaultdict(PartWork, parts), bool(table.get("solution")))

    def stored(self) -> dict[str, Any]:
        """Return it without its empty entries, since an LMS has little room."""
        parts = {label: _filled(vars(own)) for label, own in self.parts.items()}
        return _filled({"parts": _filled(parts), "solution": self.has_seen_solution})


def _filled(table: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in table.items() if value}
