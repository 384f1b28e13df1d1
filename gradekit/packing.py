"""Pickling for the helper processes. Sheets are many small dataclasses, which `pickle` is slow at."""

import io
import pickle
from dataclasses import fields, is_dataclass
from functools import cache
from typing import Any


def pack(value: object) -> bytes:
    """What `pickle.loads` reads. Only for our own processes, never for a file."""
    content = io.BytesIO()
    _Packer(content, pickle.HIGHEST_PROTOCOL).dump(value)
    return content.getvalue()


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        kind: type = type(value)
        names = _arguments(kind)
        return (kind, tuple([getattr(value, name) for name in names])) if names else NotImplemented


@cache
def _arguments(kind: type) -> tuple[str, ...]:
    """The fields of a dataclass that is nothing but its arguments, or else none."""
    if not is_dataclass(kind) or "__slots__" not in vars(kind) or hasattr(kind, "__post_init__"):
        return ()
    if any(field.kw_only or not field.init for field in fields(kind)):
        return ()
    return tuple(field.name for field in fields(kind))
