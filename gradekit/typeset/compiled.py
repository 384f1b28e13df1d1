"""What an engine gives back."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Compiled:
    """For each booklet, its number of `pages` and the characters that were `missing` from every font."""

    pdf: bytes
    pages: list[int]
    missing: list[frozenset[str]]
    log: str = ""
