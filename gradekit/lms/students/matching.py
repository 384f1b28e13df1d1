"""Finding the student that a row names. What is not certain is not guessed."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from gradekit.errors import listed, quoted
from gradekit.exams.key.model import Student
from gradekit.lms.students.identities import (
    CANVAS_ID,
    Identifier,
    Who,
    compared,
    is_shortened,
    name_words,
    without_zeros,
)
from gradekit.lms.students.nearest import Nearest
from gradekit.tables.headings import folded_heading
from gradekit.values.lazy import cached_property

_KIND_NAMES = {"id": "ID"}


@dataclass(frozen=True, slots=True)
class Match:
    """The student that a row names. If there is none, `conflict` says why several fit, or is empty."""

    student: Student | None = None
    conflict: str = ""
    by_name: bool = False


class Directory:
    """Students, indexed by every identifier and by name."""

    def __init__(self, students: Iterable[Student] = ()) -> None:
        self._by_value: dict[str, list[tuple[Identifier, Student]]] = defaultdict(list)
        self._by_mailbox: dict[str, list[Student]] = defaultdict(list)
        self._by_name: dict[str, list[Student]] = defaultdict(list)
        self._count = 0
        for student in students:
            self.add(student)

    def __len__(self) -> int:
        return self._count

    def add(self, student: Student) -> None:
        self._count += 1
        for each in identifiers_of(student):
            self._by_value[without_zeros(each.value)].append((each, student))
        if "@" in student.email:
            self._by_mailbox[compared(student.email).partition("@")[0]].append(student)
        for spelling in _spellings(student.name):
            self._by_name[spelling].append(student)

    def find(self, who: Who) -> Match:
        named = self.named(who.name)
        hits = [(each, found) for each in who.identifiers if (found := self._holders(each))]
        if hits:
            return _agreed(who, hits, named)
        short = next((each.value for each in who.identifiers if is_shortened(each.value)), "")
        if short and not who.code and sum(not contradicts(who, student) for student in named) != 1:
            return Match(
                conflict=f"A spreadsheet has shortened the ID to {quoted(short)}, and no name or sheet code "
                "settles whose it is. Format that column as text, and enter the ID again."
            )
        # A hint and a name count together, or singly if the student's own identifiers do not say otherwise.
        hinted = [s for each in who.identifiers for s in self._hinted(each) if names_agree(who.name, s.name)]
        if hinted and named:
            hinted = [student for student in hinted if student in named]
        elif not (named or who.identifiers) and who.name:
            # A column headed "Student" may hold IDs.
            hinted = self._holders(Identifier("id", who.name))
        both = bool(hinted and named)
        possible = [s for s in dict.fromkeys(hinted or named) if both or not contradicts(who, s)]
        if len(possible) > 1:
            return Match(conflict=f"{who} could be {_some(possible)}.")
        return Match(possible[0], by_name=not hinted) if possible else Match()

    def named(self, name: str) -> list[Student]:
        return self._by_name.get(" ".join(name_words(name)), [])

    def nearest(self, who: Who) -> Student | None:
        if named := self.named(who.name):
            return named[0]
        name = self._near_names.to(" ".join(name_words(who.name))) if who.name else ""
        if name and names_agree(who.name, self._by_name[name][0].name):
            return self._by_name[name][0]
        values = (self._near_values.to(compared(each.value).partition("@")[0]) for each in who.identifiers)
        return next((self._stems[value] for value in values if value), None)

    @cached_property
    def _stems(self) -> dict[str, Student]:
        """Every identifier, but an email without its domain, in which all are alike."""
        pairs = (pair for holders in self._by_value.values() for pair in holders)
        return {compared(each.value).partition("@")[0]: student for each, student in pairs}

    @cached_property
    def _near_values(self) -> Nearest:
        return Nearest(self._stems)

    @cached_property
    def _near_names(self) -> Nearest:
        return Nearest(self._by_name)

    def _holders(self, wanted: Identifier) -> list[Student]:
        """The same kind of identifier before another, and the same leading zeros before lost ones."""
        found = self._by_value.get(without_zeros(wanted.value), [])
        if wanted.kind == CANVAS_ID:
            found = [pair for pair in found if pair[0].kind == CANVAS_ID]
        if len(found) > 1:
            found = [pair for pair in found if pair[0].kind == wanted.kind] or found
            found = [pair for pair in found if compared(pair[0].value) == compared(wanted.value)] or found
        return list(dict.fromkeys(student for _, student in found))

    def _hinted(self, wanted: Identifier) -> list[Student]:
        """A username that is the first half of an email, or Canvas's number used as a roster's ID."""
        mailbox, at, _ = compared(wanted.value).partition("@")
        if at or wanted.kind == CANVAS_ID:
            return self._holders(Identifier("id", mailbox))
        return self._by_mailbox.get(mailbox, [])


def identifiers_of(student: Student) -> list[Identifier]:
    usual = {"username": student.username, "email": student.email}
    others = [*usual.items(), *student.other_ids.items()]
    # A roster without IDs has lent one of the others, or the name, to serve as one.
    lent = student.id in (student.name, *(value for _, value in others))
    pairs = others if lent else [("id", student.id), *others]
    found = [Identifier(re.sub(r" \d+$", "", kind), value) for kind, value in pairs if value]
    return found or ([Identifier("name", student.id)] if student.id else [])


def contradicts(who: Who, student: Student) -> bool:
    """Whether both have an identifier of one kind, and they differ."""
    own = identifiers_of(student)
    values = {without_zeros(each.value).partition("@")[0] for each in own if each.kind != "email"}
    values |= {compared(student.email), compared(student.email).partition("@")[0]}
    kinds = {each.kind for each in own}
    return any(
        each.kind in kinds and without_zeros(each.value) not in values and not _rounds_one(each.value, values)
        for each in who.identifiers
    )


def _rounds_one(cell: str, ids: Iterable[str]) -> bool:
    """Whether it is one of the IDs, as far as a spreadsheet has left it."""
    if not is_shortened(cell):
        return False
    short = Decimal(cell.replace(",", ".")).normalize()
    last_figure = Decimal(1).scaleb(int(short.as_tuple().exponent))
    return any(id_.isdecimal() and 2 * abs(Decimal(id_) - short) <= last_figure for id_ in ids)


def names_agree(first: str, second: str) -> bool:
    """Whether two names may be one person's: one is missing, or they have a word in common."""
    a, b = name_words(first), name_words(second)
    return (
        not (a and b)
        or any(word in folded_heading(second) for word in a if len(word) > 2)
        or bool(set(a) & set(b) or " ".join(a) in _spellings(second))
    )


def _agreed(who: Who, hits: list[tuple[Identifier, list[Student]]], named: list[Student]) -> Match:
    claims = [(f"the {_KIND_NAMES.get(e.kind, e.kind)} {quoted(e.value)}", found) for e, found in hits]
    if named:
        claims.append((f"the name {quoted(who.name)}", named))
    common = [student for student in hits[0][1] if all(student in found for _, found in claims)]
    if len(common) == 1:
        return Match(common[0])
    if common:
        return Match(conflict=f"{who} could be {_some(common)}.")
    owners = listed(f"{claim} belongs to {_some(found)}" for claim, found in claims)
    return Match(conflict=f"{owners[0].upper()}{owners[1:]}.")


def _some(students: list[Student]) -> str:
    names = [str(student) for student in students[:4]]
    return listed([*names, "others"] if len(students) > 4 else names, "or")


def _spellings(name: str) -> set[str]:
    """Spell a name with its words in any order, and run together from any of them, as Canvas's files do."""
    words = [word for word in map(folded_heading, re.split(r"[\s,]+", name)) if word][:8]
    together = {"".join(words[index:] + words[:index]) for index in range(len(words))}
    return {" ".join(name_words(name)), *together} - {""}
