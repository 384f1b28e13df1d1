"""Of the statics for a unit or a dummy load, only the lines that the moments need."""

from collections.abc import Iterable, Sequence

from gradekit.documents.blocks import Block, Equation, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.formulas import Name
from gradekit.methods.balances import Balance, moves
from gradekit.methods.energy.cuts import Cut, contacts_in
from gradekit.methods.pieces import Contact
from gradekit.methods.statics import SIGNS, Lettering
from gradekit.methods.task import Task


def needed_statics(
    task: Task, balance: Balance, cuts: Iterable[Cut], lettering: Lettering, printed: Sequence[Block] = ()
) -> list[Block]:
    """Up to the last reaction that enters a moment or works at a moving support, less what is `printed`."""
    contacts = [contact for cut in cuts for contact in contacts_in(balance, cut)]
    for support in filter(moves, balance.beam.supports):
        contacts += [
            Contact(support.at, "force"),
            *([Contact(support.at, "couple")] if support.rotation else []),
        ]
    wanted = [(getattr(lettering, contact.kind), task.letters[contact.at]) for contact in contacts]
    kept: list[Block] = []
    for block in reversed(balance.reactions.blocks):
        if isinstance(block, Equation):
            found = block.then[0] if block.then else None
            keep = (
                isinstance(found, Name)
                and block not in printed
                and bool(kept or (found.letters, found.below) in wanted)
            )
        elif isinstance(block, Paragraph):
            # It introduces what follows it, and goes if that has gone.
            keep = (
                bool(kept)
                and isinstance(kept[-1], Equation | Drawing)
                and not (printed and block.text == SIGNS)
            )
        else:
            keep = bool(kept)
        if keep:
            kept.append(block)
    return kept[::-1]
