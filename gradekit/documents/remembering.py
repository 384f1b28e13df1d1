"""Sharing work between writers, since a page goes to two of them: LaTeX or HTML, and then Typst."""

from collections.abc import Callable
from typing import TypeVar

from gradekit.language.catalogues import Language, current_language

T = TypeVar("T")
R = TypeVar("R")


def remembered(work: Callable[[T], R], most: int) -> Callable[[T], R]:
    """Cache a function by its argument's identity and the language, since hashing a tree is slow.

    `most` should be a few times as many as one batch of pages has.
    """
    known: dict[tuple[int, Language], tuple[T, R]] = {}

    def remembering(item: T) -> R:
        key = id(item), current_language()
        if (found := known.get(key)) is None:
            if len(known) >= most:
                known.clear()
            # The item is kept too, so that no other can come to have its id.
            found = known[key] = item, work(item)
        return found[1]

    return remembering
