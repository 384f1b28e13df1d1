"""Files as they would be after a change, so that its effect can be worked out before anything is written."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

Draft = dict[Path, bytes]
_draft: ContextVar[Draft | None] = ContextVar("draft", default=None)


@contextmanager
def drafting() -> Iterator[Draft]:
    """Inside the block, whatever is put into the draft is read in place of the file on disk."""
    draft: Draft = {}
    token = _draft.set(draft)
    try:
        yield draft
    finally:
        _draft.reset(token)


def drafted(path: Path) -> bytes | None:
    return (_draft.get() or {}).get(path)


def is_there(path: Path) -> bool:
    return drafted(path) is not None or path.exists()
