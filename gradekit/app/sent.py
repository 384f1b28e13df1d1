"""What a page's script has sent, once it is known to have the shape that a view needs."""

import re
from typing import Any, NoReturn

from flask import abort, request

# A text box can hold half of a character, which no file can.
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


def sent(**shapes: Any) -> dict[str, Any]:
    """Return the request's JSON, which must have these entries.

    A shape is a type, `[shape]` for a list, a tuple for a list of just those, or a dict of shapes. An entry
    that is left out counts as None.
    """
    body: dict[str, Any] = request.get_json()
    return body if fits(body, shapes) else refuse()


def fits(value: Any, shape: Any) -> bool:
    if isinstance(shape, dict):
        return isinstance(value, dict) and all(fits(value.get(name), own) for name, own in shape.items())
    if isinstance(shape, list):
        return isinstance(value, list) and all(fits(entry, shape[0]) for entry in value)
    if isinstance(shape, tuple):
        return isinstance(value, list) and len(value) == len(shape) and all(map(fits, value, shape))
    if isinstance(value, str) and _HALF_A_CHARACTER.search(value):
        abort(400, "The text has half of a character in it, as pasting can leave. Type that part again.")
    return isinstance(value, shape)


def refuse() -> NoReturn:
    abort(400, "This page sent something that gradekit does not expect. Load the page again.")
