"""What an engine gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Place(NamedTuple):
    """Where a layout printed something that it marked: the booklet's page, and points from its top left."""

    name: str
    page: int
    left: float
    top: float
    width: float
    height: float


@dataclass(frozen=True, slots=True)
class Compiled:
    """For each booklet: its number of `pages`, the characters `missing` from every font, and its `places`."""

    pdf: bytes
    pages: list[int]
    missing: list[frozenset[str]]
    places: list[Sequence[Place]]
    log: str = ""
