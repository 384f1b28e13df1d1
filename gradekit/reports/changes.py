"""Changes to marks, in sentences."""

from collections.abc import Iterator, Sequence

from gradekit.errors import counted, quoted
from gradekit.grading.changes import GradeChange, PartChange

_MOST_NAMED = 40


def loss_lines(changes: Sequence[GradeChange]) -> list[str]:
    """Who would lose marks, and whom they would go to. It is empty if nobody would."""
    if not (losses := [change for change in changes if change.lowers]):
        return []
    shown = [*losses, *(change for change in changes if not change.lowers and "moved" in change.why)]
    more = [f"And {len(shown) - _MOST_NAMED:,} more."] if shown[_MOST_NAMED:] else []
    return [
        f"This would lower marks for {counted(len(losses), 'student')}:",
        *change_lines(shown[:_MOST_NAMED]),
        *more,
    ]


def change_lines(changes: Sequence[GradeChange]) -> Iterator[str]:
    for change in changes:
        why = f" ({change.why})" if change.why else ""
        yield f"  {change.who}: {change.before or 'no marks'} -> {change.after or 'no marks'}{why}"
        yield from map(_part_change, change.parts)


def _part_change(change: PartChange) -> str:
    before, after = (f"{e.points}/{e.max_points} {e.verdict}" for e in (change.before, change.after))
    comment = f": {quoted(change.after.override)}" if change.after.override else ""
    return f"    {change.part}: {before} -> {after} ({change.why}{comment})"
