"""A sentence with named values: `_("Cut the beam at {point}.", point=...)`."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from string import Formatter
from typing import Any, Literal, TypeAlias

from gradekit.language.catalogues import Language, current_language, phrase_in
from gradekit.language.local_forms import local_number, with_local_conjunctions


@dataclass(frozen=True, slots=True)
class Message:
    """A sentence that is not yet in any language. Its `code` is the English, which the catalogues go by.

    A value is text, a formula, another message, or a tuple of those. It is never searched for further names.
    """

    code: str
    values: tuple[tuple[str, Any], ...] = ()
    plural: str = ""

    def __call__(self, **values: object) -> "Message":
        """Give values to a message that was kept in a table without them."""
        return Message(self.code, (*self.values, *values.items()), self.plural)

    def __str__(self) -> str:
        return "".join(map(str, self.pieces()))

    def __reduce__(self) -> tuple[Any, ...]:
        """Every mark comes back from a worker with some, and a dataclass with slots is slow to pickle."""
        return Message, (self.code, self.values, self.plural)

    def pieces(self) -> Iterator[Any]:
        """Yield its runs of words in the current language, and the formulas between them."""
        pieces = with_local_conjunctions(list(filter(None, _unfolded(self, []))))
        for is_words, run in groupby(pieces, key=lambda piece: type(piece) is str):
            items = list(run)
            yield from ["".join(items)] if is_words else items


# A sentence for a student, or none. Bare English does not pass for one, since it could not be translated.
Words: TypeAlias = Message | Literal[""]


def _(english: str, /, **values: object) -> Message:
    return Message(english, tuple(values.items()))


def ngettext(one: str, several: str, count: int, /, **values: object) -> Message:
    """Make a message whose form depends on a count, which it may print as {count}."""
    return Message(one, (("count", count), *values.items()), several)


def joined(items: Iterable[object], between: str = " ") -> Words:
    """Join whole sentences or clauses, leaving out the empty ones."""
    pieces = tuple(piece for item in filter(None, items) for piece in (between, item))
    if len(pieces) == 2 and isinstance(pieces[1], Message):
        return pieces[1]
    return Message("{all}", (("all", pieces[1:]),)) if pieces else ""


def all_of(items: Iterable[object]) -> Words:
    """Make a list such as "A, B and C"."""
    *others, last = list(items) or [""]
    return _("{others} and {last}", others=joined(others, ", "), last=last) if others else joined([last])


def _unfolded(value: Any, pieces: list[Any]) -> list[Any]:
    """Add a value's words and formulas to the pieces, and return those."""
    if type(value) is Message:
        values = dict(value.values)
        for words, name in _pattern(current_language(), value.code, value.plural, values.get("count")):
            pieces.append(words)
            if name:
                _unfolded(values[name], pieces)
    elif type(value) is tuple:
        for item in value:
            _unfolded(item, pieces)
    else:
        pieces.append(
            str(value) if type(value) is int else local_number(value) if type(value) is str else value
        )
    return pieces


@lru_cache(maxsize=4096)
def _pattern(language: Language, code: str, plural: str, count: int) -> list[tuple[str, str | None]]:
    count = count if plural else 1
    text = phrase_in(language, code, count) or (code if count == 1 else plural)
    return [(words, name) for words, name, *_rest in Formatter().parse(text)]


def stored_words(value: Any) -> Any:
    """Words with no formula in them, as JSON can hold them. They are still in no language."""
    if type(value) is not Message:
        return [stored_words(item) for item in value] if type(value) is tuple else value
    values = {name: stored_words(item) for name, item in value.values}
    return (
        {"code": value.code}
        | ({"values": values} if values else {})
        | ({"plural": value.plural} if value.plural else {})
    )


def restored_words(raw: Any) -> Any:
    if not isinstance(raw, dict):
        return tuple(map(restored_words, raw)) if isinstance(raw, list) else raw
    values = tuple((name, restored_words(item)) for name, item in raw.get("values", {}).items())
    message = Message(raw["code"], values, raw.get("plural", ""))
    str(message)  # Refuses one that lacks a value.
    return message
