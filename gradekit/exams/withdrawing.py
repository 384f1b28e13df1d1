"""Sheets that were replaced. A student may still hand one in, so the key remembers them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from gradekit import limits
from gradekit.errors import GradekitError, Notice, counted, listed, some_of
from gradekit.exams.key.model import Key, Problem, Sheet, Student

# Forcing a draft again and again must not swell the key. Older sheets are then known by their codes alone.
_LEAST_KEPT, _CLASSES_KEPT = 1_000, 2
_MOST_NAMED = 30


def what_is_asked(problems: Sequence[Problem]) -> list[object]:
    """Return all that a right answer depends on."""
    return [(p.beam, p.values, [(part.kind, part.stored(), part.unit) for part in p.parts]) for p in problems]


def with_withdrawn(
    key: Key, earlier: Key, renamed: dict[str, Student], backup: str, is_new_draw: bool
) -> Key:
    """The key, with the earlier one's sheets that it no longer has. `backup` is set by a forced build.

    New points for the same problems hold for a withdrawn sheet too. After a new draw, each keeps its own.
    """
    current = {sheet.code for sheet in key.sheets}
    gone = [sheet for sheet in earlier.sheets if sheet.code not in current]
    outdated = {**earlier.outdated, **{sheet.code: backup for sheet in gone if backup}}
    if is_new_draw:
        # A student who comes back must not get a sheet of the old draw.
        left = _last_of_those_who_left(earlier).values()
        outdated = {sheet.code: backup for sheet in left} | outdated
    gradable = []
    for sheet in (sheet for sheet in (*earlier.withdrawn, *gone) if sheet.code not in current):
        student = sheet.student and renamed.get(sheet.student.id, sheet.student)
        if not is_new_draw and _weights(sheet) == _weights(earlier.sheets[0]):
            sheet = replace(sheet, problems=tuple(_with_points_of(key, sheet)))
        own_rules = earlier.grading if sheet.grading is None else sheet.grading
        gradable.append(replace(sheet, student=student, grading=None if _fits(key, sheet) else own_rules))
    most = min(max(_LEAST_KEPT, _CLASSES_KEPT * len(key.sheets)), limits.STUDENTS)
    dropped = {sheet.code for sheet in gradable[:-most] if sheet.code in outdated}
    return replace(
        key,
        withdrawn=tuple(sheet for sheet in gradable if sheet.code not in dropped),
        outdated={code: name for code, name in outdated.items() if code not in current},
    )


def returning(earlier: Key, students: Sequence[Student]) -> list[Sheet]:
    """The withdrawn sheets that still hold, of students who are in the class again."""
    left = _last_of_those_who_left(earlier)
    sheets = (left[student.id] for student in students if student.id in left)
    return [sheet for sheet in sheets if sheet.code not in earlier.outdated]


def _last_of_those_who_left(key: Key) -> dict[str, Sheet]:
    present = {student.id for student in key.students}
    return {s.student.id: s for s in key.withdrawn if s.student and s.student.id not in present}


def withdrawal_warning(key: Key, earlier: Key) -> Iterator[Notice]:
    """Say whose sheets have been taken out of the class, with none in their place."""
    held = {sheet.code for sheet in earlier.sheets} - key.outdated.keys()
    names = [str(s.student) for s in _last_of_those_who_left(key).values() if s.code in held]
    before, after = earlier.unnamed_count, key.unnamed_count
    spares = [counted(before - after, "spare sheet")] if before > after and held else []
    if gone := [*([f"the sheets of {some_of(names, 10)}"] if names else []), *spares]:
        yield Notice(
            "sheets_withdrawn",
            f"this withdraws {listed(gone)}. One that is handed in with its code is still graded, and a "
            "student who comes back to the class gets the same sheet again.",
        )


def outdated_warning(key: Key, earlier: Key, backup: str) -> Iterator[Notice]:
    """Say who holds a sheet that a forced build has replaced."""
    gone = [sheet for sheet in earlier.sheets if sheet.code in key.outdated]
    if not gone:
        return
    names = listed(f"{s.student or 'an unnamed sheet'} with {s.code}" for s in gone)
    if len(gone) == len(earlier.sheets) > _MOST_NAMED:
        names = "every one that was issued"
    kept = {sheet.code: sheet for sheet in key.withdrawn}
    if any(sheet.code not in kept for sheet in gone):
        later = f"grade it against {backup}"
    elif any(_weights(sheet) != _weights(kept[sheet.code]) for sheet in gone):
        later = "it is graded with the new points"
    else:
        later = "it is graded as it was printed"
    has_new = {sheet.code for sheet in key.sheets} - {sheet.code for sheet in earlier.sheets}
    yield Notice(
        "outdated_sheets",
        f"{counted(len(gone), 'sheet is', 'sheets are')} now outdated: {names}. "
        f"{'Hand out the new ones. ' if has_new else ''}"
        f"If an old one comes back with its code, {later}.",
    )


def _weights(sheet: Sheet) -> object:
    return sheet.outline, [part.points for part in sheet.parts]


def _fits(key: Key, sheet: Sheet) -> bool:
    """Whether the key's rules can be applied to the sheet."""
    if sheet.outline != key.sheets[0].outline:
        return False
    if [part.unit for part in sheet.parts] == [part.unit for part in key.sheets[0].parts]:
        return True
    rulebook = key.rulebook
    try:
        for part in sheet.parts:
            part.check_rules(rulebook[part.id])
    except GradekitError:
        return False
    return True


def _with_points_of(key: Key, sheet: Sheet) -> Iterator[Problem]:
    for old, now in zip(sheet.problems, key.sheets[0].problems, strict=True):
        parts = (replace(part, points=new.points) for part, new in zip(old.parts, now.parts, strict=True))
        yield replace(old, parts=tuple(parts))
