"""Versions A, B, ...: a few draws that the whole class shares, with neighbours on the roster apart."""

from collections import Counter
from string import ascii_uppercase

from gradekit.exams.roster_changes import Owner, RosterChanges
from gradekit.exams.variants.assign_variants import NewSheet


def version_sheet(letter: str) -> NewSheet:
    """What a version is drawn for, in place of a student."""
    return NewSheet(f"version {letter}")


def shared_out(count: int, changes: RosterChanges) -> dict[Owner, str]:
    """Give each new sheet its version. Issued sheets keep theirs, and a reroll gets another."""
    owners, letters = list(changes.owners), ascii_uppercase[:count]
    given: dict[Owner, str] = {owner: sheet.version for owner, sheet in changes.kept.items()}
    spared = {new.owner: new.replaces.version for new in changes.new if new.replaces}
    used = Counter(given.values())
    for index, owner in enumerate(owners):
        if owner not in given:
            beside = [given.get(other) for other in owners[max(index - 1, 0) : index + 2]]
            ranks = {
                letter: (letter == spared.get(owner), beside.count(letter), used[letter])
                for letter in letters
            }
            given[owner] = min(ranks, key=ranks.__getitem__)
            used[given[owner]] += 1
    return given
