"""What is typed in a form's field, as the value that the file should hold."""

import re
from collections.abc import Callable
from typing import Any

from gradekit.errors import GradekitError, quoted
from gradekit.values.units import find_unit

_NUMBER = re.compile(r"-?(0|[1-9]\d{0,11})([.,]\d{1,6})?")
_TIGHT_COMMA = re.compile(r"(?<=\d),(?=\d)")


def shown(value: Any) -> str:
    """A value as it stands in a field."""
    if isinstance(value, list):
        return ", ".join(map(shown, value))
    return "" if value is None else str(value)


def _value(typed: str) -> Any:
    """Turn typed text into a number if it plainly is one. "1,500" is left for the reader to ask about."""
    if not (found := _NUMBER.fullmatch(typed)) or re.search(r",\d{3}$", typed):
        return typed
    return float(typed.replace(",", ".")) if found[2] else int(typed)


def _values(typed: str) -> list[Any]:
    """A comma between two digits is a decimal mark, wherever something else parts the values."""
    pieces = typed.split(";") if ";" in typed else re.split(r"(?<!\d),|,(?!\d)", typed)
    if not pieces[1:] and all(map(_NUMBER.fullmatch, typed.split())):
        pieces = typed.split()
    if not pieces[1:] and (commas := len(_TIGHT_COMMA.findall(typed))):
        if commas % 2:
            raise GradekitError(
                f"a comma in {quoted(typed)} may part two values, or be a decimal mark. Put a space after "
                "each comma that parts them, or write a decimal point."
            )
        pieces = typed.split(",")
    return [_value(piece.strip()) for piece in pieces if piece.strip()]


def _one_or_more(typed: str) -> Any:
    """A unit stays in its list, since alone it would be taken for a name."""
    values = _values(typed)
    return values[0] if len(values) == 1 and not find_unit(str(values[0])) else values


READERS: dict[str, Callable[[str], Any]] = {
    "text": str,
    "value": _value,
    "entry": _value,
    "values": _one_or_more,
    "list": _values,
    "words": lambda typed: re.split(r"[\s,;]+", typed.strip(" ,;")),
    "names": lambda typed: [name.strip() for name in re.split("[,;]", typed) if name.strip()],
    "lines": lambda typed: [line.strip() for line in typed.splitlines() if line.strip()],
    "flag": lambda typed: typed == "true",
    "off": lambda _: False,
}
