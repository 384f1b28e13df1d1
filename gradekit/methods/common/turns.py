"""Keeping a solution in the order of its parts: each has a turn, which holds the working that it adds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.text import Text
from gradekit.language.messages import _

# The label of the turn that comes before any answer, with the working that they all share.
OPENING = ""


@dataclass(frozen=True, slots=True)
class TurnEnd(Paragraph):
    """Marks that the working above it belongs to the part whose label is its `text`. It is never printed."""

    text: Text = OPENING


def rank(label: str) -> tuple[int, str]:
    """Return the key that sorts labels such as "(b)" and "(10)" as they stand on the sheet."""
    return len(label), label


def in_turns(blocks: Iterable[Block]) -> dict[str, list[Block]]:
    """Cut a page at its marks. What follows the last mark joins that turn."""
    turns: dict[str, list[Block]] = {OPENING: []}
    label, waiting = OPENING, list[Block]()
    for block in blocks:
        if isinstance(block, TurnEnd):
            label = str(block.text)
            turns.setdefault(label, []).extend(waiting)
            waiting = []
        else:
            waiting.append(block)
    turns[label] += waiting
    return turns


def marked(turns: Mapping[str, Sequence[Block]]) -> list[Block]:
    """Join the turns in order, into a page that `in_turns` can cut again."""
    return [block for label in sorted(turns, key=rank) for block in (*turns[label], TurnEnd(label))]


def without_empty_steps(blocks: Sequence[Block]) -> list[Block]:
    answers = Heading(_("Answers"))
    pairs = zip_longest(blocks, blocks[1:])
    return [block for block, after in pairs if block != answers or not isinstance(after, Heading | None)]
