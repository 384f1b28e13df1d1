"""The signs that an exam prints its pages in. The engine and the Python API always keep the usual ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Signs(NamedTuple):
    """Which way deflections and slopes are positive, and the side on which a moment is drawn."""

    deflection: str = "up"
    slope: str = "counterclockwise"
    moment_diagram: str = "compression"

    def reverses(self, diagram: str) -> bool:
        """Whether a deflection or a slope has the other sign, or a moment is drawn the other way up."""
        field = "moment_diagram" if diagram == "moment" else diagram
        return field in self._fields and getattr(self, field) != self._field_defaults[field]


_current = ContextVar("signs", default=Signs())  # noqa: B039
current_signs = _current.get


@contextmanager
def in_signs(signs: Signs) -> Iterator[None]:
    token = _current.set(signs)
    try:
        yield
    finally:
        _current.reset(token)
