"""Whose marks differ between two gradings, and why."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import eq
from string import ascii_lowercase
from typing import NamedTuple

from gradekit.exams.key.model import EARLIER_ID, Student
from gradekit.grading.decisions import ABSENT, UNUSED
from gradekit.grading.results import StudentResult, points_text
from gradekit.grading.submissions import ACCEPTED, CONFIRMED, TO_CONFIRM, Answer
from gradekit.parts.rules import Rulebook
from gradekit.values.rational import plain

NEWER_VERSION = "a newer version of gradekit marks it differently"
_NO_DOUBT = "the answer is no longer in doubt"
_STATES = {
    CONFIRMED: "reading confirmed",
    ACCEPTED: "reading accepted",
    TO_CONFIRM: "reading to be confirmed",
    "corrected": "answer corrected",
    "in doubt": "the answer is in doubt",
}
_WITHOUT_MARKS = {
    ABSENT: "marked absent",
    UNUSED: "marked unused",
    "blank": "nothing was read on the sheet",
    "stale": "answers no longer in the files, and decisions on them wait for review",
}

RuleTable = Mapping[str, object]


class StoredMark(NamedTuple):
    """One part's mark as it is kept. `override` is None if there was none, and otherwise its comment.

    `state` is how far the answer was trusted, and is None in the first format. With `is_stale`, a decision on
    it was waiting for a person.
    """

    sheet: str
    typed: str
    verdict: str
    points: str
    max_points: str
    override: str | None
    state: str | None = None
    is_stale: bool = False


class StoredGrade(NamedTuple):
    """One person's marks by part. `points` is empty if they had none. `changes` are those to the total."""

    who: str
    points: str
    marks: Mapping[str, StoredMark]
    changes: str = ""
    status: str = ""


@dataclass(frozen=True)
class Snapshot:
    """What a later grading is compared with: the rules by part, and the people by their labels."""

    attempt: str
    rules: Mapping[str, RuleTable]
    people: Mapping[str, StoredGrade]

    def reads_like(self, other: "Snapshot") -> bool:
        """Whether feedback that was written for the one is still true of the other."""
        mine, theirs = (
            {
                label: (*g[:2], {p: m[:6] for p, m in g.marks.items()}, g.changes)
                for label, g in s.people.items()
            }
            for s in (self, other)
        )
        return mine == theirs


class PartChange(NamedTuple):
    part: str
    before: StoredMark
    after: StoredMark
    why: str


class GradeChange(NamedTuple):
    """A change in one person's grade. `why` is for marks that have come or gone altogether."""

    who: str
    before: str
    after: str
    parts: tuple[PartChange, ...] = ()
    why: str = ""

    @property
    def lowers(self) -> bool:
        """Whether any mark falls or goes, even if the total does not."""
        pairs = ((self.before, self.after), *((part.before.points, part.after.points) for part in self.parts))
        return any(before and (not after or float(after) < float(before)) for before, after in pairs)


def snapshot_of(results: Sequence[StudentResult], rulebook: Rulebook, part_ids: Sequence[str]) -> Snapshot:
    return Snapshot(
        rulebook.attempt,
        {part: _rule_table(rulebook, part) for part in part_ids},
        {result.label: _standing(result) for result in results},
    )


def changes_between(
    old: Snapshot, new: Snapshot, otherwise: str = NEWER_VERSION, students: Iterable[Student] = ()
) -> list[GradeChange]:
    """List whose grades differ between two gradings, and why.

    `otherwise` is the cause of a change that nothing kept explains. The `students` may have new IDs.
    """
    earlier, nobody = _under_new_ids(old.people, students), StoredGrade("", "", {})
    pairs = [
        (earlier.get(label, nobody), new.people.get(label, nobody)) for label in {**new.people, **earlier}
    ]
    pairs = [(before, after) for before, after in pairs if before != after]
    givers = {_typed(before): before.who for before, after in pairs if _typed(before) != _typed(after)}
    takers = {_typed(after): after.who for before, after in pairs if _typed(before) != _typed(after)}
    changes = []
    for before, after in pairs:
        summary = (after.who or before.who, before.points, after.points)
        moves = [
            f"answers moved {way} {others[typed]}"
            for way, others, typed in (("to", takers, _typed(before)), ("from", givers, _typed(after)))
            if typed and others.get(typed, summary[0]) != summary[0] and _typed(before) != _typed(after)
        ]
        if before.marks.keys() != after.marks.keys():
            changes.append(GradeChange(*summary, why="; ".join(moves) or _why_all(before, after)))
            continue
        found = _part_changes(old, new, before.marks, after.marks)
        parts = tuple(change._replace(why=change.why or otherwise) for change in found)
        if before.changes != after.changes and (parts or before.points != after.points):
            moves.append(f"total adjusted by {after.changes}" if after.changes else "adjustment removed")
        if parts or before.points != after.points:
            changes.append(GradeChange(*summary, parts, "; ".join(moves)))
    return changes


def _under_new_ids(people: Mapping[str, StoredGrade], students: Iterable[Student]) -> dict[str, StoredGrade]:
    """A student whose ID was corrected is still the same student."""
    known = defaultdict(list)
    for student in students:
        known[student.name or student.other_ids.get(EARLIER_ID, "")].append(student)
    renamed = {}
    for label, grade in people.items():
        alike = known.get(grade.who.removesuffix(f" ({label})"), [])
        # Namesakes are told apart by the ID that each one's sheet was printed with.
        once = [s for s in alike if not alike[1:] or s.other_ids.get(EARLIER_ID) == label]
        if once and all(student.id != label for student in alike):
            renamed[label] = once[0].id
    kept = {label: grade for label, grade in people.items() if label not in renamed}
    return kept | {new: people[old] for old, new in renamed.items()}


def _typed(grade: StoredGrade) -> tuple[str, ...]:
    return tuple(mark.typed for mark in grade.marks.values() if mark.typed)


def _rule_table(rulebook: Rulebook, part: str) -> RuleTable:
    rules = rulebook[part]
    return {
        "tolerance": str(rules.tolerance),
        "bands": [{"tolerance": str(band.tolerance), "credit": plain(band.credit)} for band in rules.bands],
        "sign": rules.sign,
        "units": rules.units,
        "decimal_mark": rules.decimal_mark or "either",
        "credit": {verdict: plain(share) for verdict, share in rules.credit.items()},
        "dropped": part in rulebook.dropped,
        "given": part in rulebook.given,
    }


def _standing(result: StudentResult) -> StoredGrade:
    marks = {
        score.part.id: StoredMark(
            score.code,
            score.mark.typed,
            score.verdict,
            points_text(score.points),
            points_text(score.max_points),
            score.override.comment if score.override else None,
            _state(score.answer),
            any(stale.part == score.part.id for stale in result.stale),
        )
        for score in result.scores
    }
    changes = "; ".join(f"{each.change}: {str(each.reason).rstrip('.')}" for each in result.changes)
    status = result.absence or ("blank" if result.blank else "stale" if result.stale and not marks else "")
    return StoredGrade(result.who, points_text(result.points) if marks else "", marks, changes, status)


def _state(answer: Answer) -> str:
    return (
        "corrected"
        if answer.is_corrected
        else "in doubt"
        if answer.doubt or answer.caution
        else answer.status
    )


def _why_all(before: StoredGrade, after: StoredGrade) -> str:
    if before.marks and after.marks:
        sheets = ({mark.sheet for mark in grade.marks.values()} for grade in (before, after))
        return "the key has other parts" if eq(*sheets) else "the answers are for a sheet with other parts"
    if after.status in _WITHOUT_MARKS:
        return _WITHOUT_MARKS[after.status]
    if before.status in (ABSENT, UNUSED):
        return f"no longer marked {before.status}"
    entries = (after.marks or before.marks).values()
    if any(entry.typed for entry in entries):
        return "answers added" if after.marks else "answers no longer in the files"
    if not any(entry.override is not None for entry in entries):
        return "marked as handed in" if after.marks else "no longer marked as handed in"
    return "override added" if after.marks else "override removed"


def _part_changes(
    old: Snapshot, new: Snapshot, before: Mapping[str, StoredMark], after: Mapping[str, StoredMark]
) -> Iterator[PartChange]:
    if before == after:
        return
    for part, now in after.items():
        then = before[part]
        if (then.verdict, then.points, then.max_points) != (now.verdict, now.points, now.max_points):
            yield PartChange(part, then, now, _why(old, new, part, before, after))


def _why(
    old: Snapshot, new: Snapshot, part: str, before: Mapping[str, StoredMark], after: Mapping[str, StoredMark]
) -> str:
    then, now = before[part], after[part]
    retyped = [other for other in after if before[other][:2] != after[other][:2]]
    restated = [other for other in after if before[other].state not in (None, after[other].state)]
    was, rules = old.rules.get(part, {}), new.rules[part]
    changed = [name.replace("_", " ") for name in rules if was.get(name) != rules[name]]
    if "dropped" not in changed and (then.override is not None or now.override is not None):
        if now.override is None:
            return "the points that were set wait for review" if now.is_stale else "override removed"
        return "override added" if then.override is None else "override changed"
    if retyped and old.attempt != new.attempt:
        return f"rule changed: the {new.attempt} attempt counts"
    causes = [f"rule changed: {', '.join(changed)}"] if changed else []
    if part in retyped:
        cause = "answer corrected" if now.state == "corrected" else "answer changed"
        causes.append(cause if then.sheet == now.sheet else "answer is for another sheet")
    elif part in restated:
        causes.append(_STATES.get(now.state or "", _NO_DOUBT))
    if then.max_points != now.max_points and "dropped" not in changed:
        causes.append("the part has other points")
    if causes:
        return "; ".join(causes)
    # An answer is also judged by what it follows from.
    siblings = [other for other in new.rules if other.rstrip(ascii_lowercase) == part.rstrip(ascii_lowercase)]
    if source := next((other for other in siblings if other in retyped), None):
        return f"answer to {source} changed"
    if source := next((other for other in siblings if other in restated), None):
        return f"{source}: {_STATES.get(after[source].state or '', _NO_DOUBT)}"
    if source := next((other for other in siblings if old.rules.get(other) != new.rules[other]), None):
        return f"rule for {source} changed"
    return ""
