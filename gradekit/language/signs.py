"""The signs that an exam prints its pages in. The engine and the Python API always keep the usual ones."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Signs(NamedTuple):
    """Which way deflections, slopes and end moments are positive, and the side on which a moment is drawn."""

    deflection: str = "up"
    slope: str = "counterclockwise"
    moment_diagram: str = "compression"
    end_moments: str = "sagging"

    @property
    def turning(self) -> int:
        """1 if end moments are positive counterclockwise, -1 if clockwise, and 0 if sagging."""
        return {"counterclockwise": 1, "clockwise": -1}.get(self.end_moments, 0)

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
