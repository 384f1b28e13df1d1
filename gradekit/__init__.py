"""Beam deflection, solved exactly. Only the names here are public; every submodule is private."""

from typing import TYPE_CHECKING

from gradekit.errors import GradekitError

if TYPE_CHECKING:
    from gradekit.api import Beam, Solution, solve

__all__ = ["Beam", "GradekitError", "Solution", "solve"]


def __getattr__(name: str) -> object:
    """The engine is imported at its first use, so that `gradekit --help` does not wait for it."""
    if name not in __all__:
        raise AttributeError(f"module 'gradekit' has no attribute {name!r}")
    from gradekit import api

    globals()[name] = getattr(api, name)
    return globals()[name]


def __dir__() -> list[str]:
    return __all__
