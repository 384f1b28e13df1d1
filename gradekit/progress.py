"""How long work tells whoever is watching how far it has come."""

from collections.abc import Callable

# Takes the stage's name, how much of it is done, and its size.
Progress = Callable[[str, int, int], None]


def silently(stage: str, done: int, total: int) -> None:
    """Nobody is watching."""
