"""The small JSON files in which gradekit keeps its own notes on an exam."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from gradekit import limits
from gradekit.errors import Damaged, NewerFormat
from gradekit.files.drafts import is_there
from gradekit.files.text import read_text

T = TypeVar("T")
FORMAT = 1


def read_own(path: Path, reader: Callable[[Mapping[str, Any]], T], loss: str) -> T:
    """A file that is missing reads as empty. `loss` says what deleting a damaged one would cost."""
    try:
        data = json.loads(read_text(path, limits.KEY_FILE_BYTES)) if is_there(path) else {"format": FORMAT}
        if data["format"] <= FORMAT:
            return reader(data)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Damaged(f"the file is damaged. Restore it from a copy, or delete it: {loss}", at=path) from None
    raise NewerFormat("it is from a newer version of gradekit. Upgrade gradekit.", at=path)


def own_text(value: object) -> str:
    """Return a stored value as text. Half of a character, which JSON allows, is a `ValueError`."""
    return str(value).encode().decode()


def own_bytes(**entries: object) -> bytes:
    """Each item of a list has a line, so that a person can read it."""

    def text(value: object) -> str:
        items = map(json.dumps, value) if isinstance(value, list) and value else None
        return "[\n " + ",\n ".join(items) + "\n]" if items else json.dumps(value)

    lines = (f'"{name}": {text(value)}' for name, value in {"format": FORMAT, **entries}.items())
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()
