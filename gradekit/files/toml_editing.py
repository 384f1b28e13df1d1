"""Changing one thing in a TOML file's text, while its comments and order stay as they were written."""

import json
import re
from collections.abc import Callable, Mapping, MutableMapping, Sequence
from contextlib import suppress
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from gradekit.errors import GradekitError
from gradekit.files.text import parse_settings
from gradekit.values.settings import folded

# Names of tables and keys, and places in lists, from the top of the file down.
Address = Sequence[str | int]

_BY_HAND = "this cannot be changed in a form, as the file is written. Change it in the file's text."
_HEADER = re.compile(r"\s*(\[\[?)\s*([\w-]+)\s*([.\]])")


def data_in(text: str) -> dict[str, Any]:
    """The file's content in plain values."""
    parse_settings(text)
    if text.lstrip().startswith("{"):
        raise GradekitError("this file is JSON, which is changed only as text.")
    try:
        return tomlkit.parse(text).unwrap()
    except (TOMLKitError, RecursionError):
        # Python's own reader goes deeper, and may know a newer TOML.
        raise GradekitError(_BY_HAND) from None


def editable(text: str) -> str:
    """The text itself, or as TOML if it is JSON."""
    parse_settings(text)
    return text_of(json.loads(text)) if text.lstrip().startswith("{") else text


def text_of(data: Mapping[str, Any]) -> str:
    return tomlkit.dumps(data)


def value_at(data: Any, address: Address) -> Any:
    """What is there, or None."""
    for step in address:
        if isinstance(data, Mapping):
            data = data.get(_as_spelt(data, step))
        else:
            data = (
                data[step] if isinstance(data, list) and isinstance(step, int) and step < len(data) else None
            )
    return data


def with_value(text: str, address: Address, value: Any) -> str:
    """Set a value, or remove its key if that is None. A place just past a list's end adds to the list."""
    return _edited(text, lambda data, made: _set(data, address, value, made))


def with_order(text: str, address: Address, order: Sequence[int]) -> str:
    """Put a list's entries in the order of these old places. Any that is left out is removed."""

    def reorder(data: Any, made: Callable[..., Any]) -> None:
        entries = value_at(data, address)
        kept = [entries[index] for index in order]
        while entries:
            del entries[-1]
        for entry in kept:
            entries.append(entry)

    return _edited(text, reorder, lambda: _with_blocks_moved(text, str(address[0]), order))


def _edited(
    text: str, change: Callable[[Any, Callable[..., Any]], None], first_try: Callable[[], str] | None = None
) -> str:
    """The change is made to the plain data too, and only a text that agrees with that is given back."""
    wanted = data_in(text)

    def by_tomlkit() -> str:
        change(document := tomlkit.parse(text if text.endswith("\n") or not text else f"{text}\n"), _item)
        return tomlkit.dumps(document)

    failures = (TOMLKitError, GradekitError, LookupError, TypeError, ValueError, AttributeError)
    with suppress(*failures):
        change(wanted, lambda value, depth: value)
        for attempt in filter(None, (first_try, by_tomlkit)):
            with suppress(*failures):
                if _filled(data_in(edited := attempt())) == _filled(wanted):
                    return edited
    raise GradekitError(_BY_HAND)


def _filled(data: Any) -> Any:
    """Without empty lists and tables, which some ways of writing cannot show."""
    if isinstance(data, Mapping):
        return {key: kept for key, value in data.items() if (kept := _filled(value)) not in ({}, [])}
    return list(map(_filled, data)) if isinstance(data, list) else data


def _set(data: Any, address: Address, value: Any, made: Callable[..., Any], depth: int = 0) -> None:
    step, *rest = address
    step = _as_spelt(data, step) if isinstance(data, Mapping) else step
    inner = value_at(data, [step])
    if rest and inner is not None:
        _set(inner, rest, value, made, depth + 1)
        if depth and isinstance(data, MutableMapping) and not value_at(data, [step]):
            data.pop(step, None)
    elif value is None:
        if inner is not None:
            del data[step]
    else:
        for name in reversed(rest):
            value = [value] if isinstance(name, int) else {name: value}
        if isinstance(step, int) and step == len(data):
            data.append(made(value, 0 if isinstance(data, AoT) else depth))
        else:
            data[step] = made(value, depth)


def _item(value: Any, depth: int) -> Any:
    """Tables at the top of a file get a heading, and those inside them are written on one line."""
    if isinstance(value, Mapping):
        table = tomlkit.inline_table() if depth else tomlkit.table()
        table.update({key: _item(entry, 1) for key, entry in value.items()})
        return table
    if isinstance(value, list):
        entries = tomlkit.aot() if not depth and value and isinstance(value[0], Mapping) else tomlkit.array()
        for entry in value:
            entries.append(_item(entry, depth))
        return entries
    return value


def _as_spelt(table: Mapping[str, Any], name: str | int) -> str | int:
    """A setting may be in any letter case, but the names of values, such as E and e, differ by it."""
    if name in table or len(str(name)) < 3:
        return name
    return next((key for key in table if folded(key) == name), name)


def _with_blocks_moved(text: str, name: str, order: Sequence[int]) -> str:
    """Move [[name]] tables as lines, so that the comments above each go with it. tomlkit would leave them."""
    pieces: list[tuple[bool, list[str]]] = [(False, [])]
    for line in text.splitlines():
        if (header := _HEADER.match(line)) and not (header[2] == name and header[3] == "."):
            above, own = pieces[-1][1], [line]
            while above and above[-1].startswith("#"):
                own.insert(0, above.pop())
            # Comments that touch the lines before them are about those.
            while above and above[-1].strip() and own[1:]:
                above.append(own.pop(0))
            pieces.append((header[2] == name, own))
        else:
            pieces[-1][1].append(line)
    blocks = [lines for is_ours, lines in pieces if is_ours]
    moved = iter([blocks[index] for index in order])
    texts = ("\n".join(next(moved, []) if is_ours else lines).strip("\n") for is_ours, lines in pieces)
    return "\n\n".join(filter(None, texts)) + "\n"
