"""Checked access to the tables of a TOML or JSON file, with messages that name the key."""

import re
from collections.abc import Collection, Mapping
from typing import Any, TypeVar, cast

from gradekit.errors import (
    Conflict,
    GradekitError,
    Missing,
    TooLarge,
    UnknownName,
    as_text,
    quoted,
    suggestion,
)

Word = TypeVar("Word", bound=str)


def folded(word: object) -> str:
    """A key or a keyword with its letter case, spaces and hyphens levelled."""
    return re.sub(r"[\s_-]+", "_", as_text(word).strip().casefold())


def table(raw: object, keys: Collection[str], required: Collection[str] = ()) -> Mapping[str, Any]:
    """The table under the usual spelling of its keys. An unknown or missing key is an error."""
    if type(raw) is not dict and not isinstance(raw, Mapping):
        raise GradekitError(f"expected a table of keys and values, but found {quoted(raw)}.")
    for key in raw:
        if key not in keys:
            raw = _respelled(raw, keys)
            break
    for key in required:
        if key not in raw:
            raise Missing(f'"{key}" is missing.', key=key)
    return raw


def open_table(raw: object) -> Mapping[str, Any]:
    """A table whose keys are the author's own."""
    return table(raw, raw if isinstance(raw, Mapping) else ())


def _respelled(raw: Mapping[Any, Any], keys: Collection[str]) -> dict[str, Any]:
    usual = {folded(key): key for key in keys}
    result = {}
    for key, value in raw.items():
        if folded(key) not in usual:
            raise UnknownName(
                f"unknown key {quoted(key)}.{suggestion(key, keys)}", key=key, choices=list(keys)
            )
        if usual[folded(key)] in result:
            raise Conflict(f"{quoted(key)} is given twice.")
        result[usual[folded(key)]] = value
    return result


def keyword(raw: object, choices: Collection[Word], what: str) -> Word:
    """One of the choices, in any letter case."""
    if isinstance(raw, str) and raw in choices:
        return cast(Word, raw)
    for choice in choices:
        if folded(raw) == folded(choice):
            return choice
    raise UnknownName(f"unknown {what} {quoted(raw)}.{suggestion(raw, choices)}", choices=list(choices))


def items(data: Mapping[str, Any], key: str, most: int) -> list[Any]:
    """The list under a key; empty if the key is absent."""
    raw = data.get(key, [])
    if not isinstance(raw, list | tuple):
        raise GradekitError(f'"{key}" must be a list in square brackets, but it is {quoted(raw)}.')
    if len(raw) > most:
        raise TooLarge(f'"{key}" has {len(raw):,} entries; the limit is {most:,}.')
    return list(raw)


def words(data: Mapping[str, Any], key: str, most: int = 200) -> list[str]:
    """A list of texts, where one alone may stand without brackets."""
    raw = [data[key]] if isinstance(data.get(key), str) else items(data, key, most)
    return [text({key: word}, key) for word in raw]


def text(data: Mapping[str, Any], key: str, default: str = "") -> str:
    """The text under a key. A number or a date without quotes is taken as it reads."""
    raw = data.get(key, default)
    if raw is None or isinstance(raw, Mapping | list | bool):
        raise GradekitError(f'"{key}" must be text in quotes, but it is {quoted(raw)}.')
    return str(raw)


def flag(data: Mapping[str, Any], key: str, default: bool = False) -> bool:
    raw = data.get(key, default)
    if not isinstance(raw, bool):
        raise GradekitError(f'"{key}" must be true or false, without quotes, but it is {quoted(raw)}.')
    return raw


def whole_number(raw: object, lowest: int, highest: int, what: str) -> int:
    if type(raw) is not int or not lowest <= raw <= highest:
        raise GradekitError(
            f"{what} must be a whole number from {lowest:,} to {highest:,}, not {quoted(raw)}."
        )
    return raw


def present(**optional: object) -> dict[str, Any]:
    """The optional entries of a table that is to be stored, without those that are empty."""
    return {name: value for name, value in optional.items() if value}
