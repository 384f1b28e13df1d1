"""Beam deflection, solved exactly. Only the names here are public; every submodule is private."""

from gradekit.api import Beam, Solution, solve
from gradekit.errors import GradekitError

__all__ = ["Beam", "GradekitError", "Solution", "solve"]
