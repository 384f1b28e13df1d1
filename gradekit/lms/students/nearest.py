"""The known text that a miscopied one most resembles."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from difflib import SequenceMatcher

_LONGEST = 80
_ALIKE = 0.65


class Nearest:
    """Indexed by runs of three characters, so that a look-up does not go through the whole class."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._holding: dict[str, list[str]] = defaultdict(list)
        for text in texts:
            for run in _runs(text):
                self._holding[run].append(text)

    def to(self, text: str) -> str:
        """Return the known text that is most like this one, or "" if none is much like it."""
        rarest = sorted((self._holding[run] for run in _runs(text) if run in self._holding), key=len)[:8]
        shared = Counter(known for texts in rarest for known in texts[:200])
        likeness, best = max(
            ((_likeness(text, known), known) for known, _ in shared.most_common(5)), default=(0, "")
        )
        return best if likeness >= _ALIKE else ""


def one_slip_apart(first: str, second: str) -> bool:
    """Whether the texts differ by one character changed, added or left out, or two neighbours swapped."""
    start = next((i for i, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), None)
    if start is None:
        return abs(len(first) - len(second)) == 1
    a, b = first[start:], second[start:]
    return a[1:] in (b[1:], b) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def _likeness(text: str, known: str) -> float:
    if one_slip_apart(text, known):
        return 1 + (sorted(text) == sorted(known))
    return SequenceMatcher(None, text[:_LONGEST], known[:_LONGEST]).ratio()


def _runs(text: str) -> list[str]:
    padded = f"  {text[:_LONGEST]}  "
    return list(dict.fromkeys(padded[index : index + 3] for index in range(len(padded) - 2)))
