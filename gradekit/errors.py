"""The one error that bad input raises, and help in wording it."""

from collections.abc import Iterable
from difflib import get_close_matches
from types import TracebackType


class GradekitError(Exception):
    """Bad input. The message names the place, the cause and the mend."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self._places: list[str] = []

    def __str__(self) -> str:
        cause = str(self.args[0])
        return f"{', '.join(self._places)}: {cause}" if self._places else cause


class within:
    """Put a place (a file, a problem, a key) in front of any error raised inside the block."""

    __slots__ = ("_place",)

    def __init__(self, place: object) -> None:
        self._place = place

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: TracebackType | None) -> None:
        if isinstance(error, GradekitError):
            error._places.insert(0, str(self._place))


def as_text(value: object) -> str:
    """`str`, even of what Python will not print: thousands of digits, or lists nested as deep."""
    try:
        return str(value)
    except (ValueError, RecursionError):
        return "..."


def quoted(value: object, longest: int = 60) -> str:
    """A user's value for a message: in quotes, on one line, and short."""
    text = "".join(c if c.isprintable() else " " for c in as_text(value)[: longest + 1])
    return f'"{text[:longest]}..."' if len(text) > longest else f'"{text}"'


def listed(items: Iterable[object], last: str = "and") -> str:
    """Join as a sentence does: "a, b and c"."""
    words = [str(item) for item in items]
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def suggestion(word: object, choices: Iterable[str]) -> str:
    """A sentence, with a space before it, that offers the nearest choice or else lists a short set."""
    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(as_text(word)[:100].casefold(), by_folded, n=1)
    if near:
        return f' Did you mean "{by_folded[near[0]]}"?'
    return f" Use {listed(by_folded.values(), 'or')}." if 0 < len(by_folded) <= 16 else ""
