"""Keeping answers and decisions with their sheets when a build changes the key."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import GradekitError, Notice, counted, some_of
from gradekit.exams.key.codes import tidy_code
from gradekit.exams.key.model import Key
from gradekit.files.drafts import drafting, is_there
from gradekit.files.output import Output
from gradekit.grading.changes import GradeChange
from gradekit.lms.responses import AnswerFile, read_answers
from gradekit.lms.responses.sheets_sat import Sitting
from gradekit.progress import Progress
from gradekit.services.grading.grade import Graded, GradeRequest, marked
from gradekit.services.record.reading import matches_in
from gradekit.services.record.remembered import REMEMBERED_NAME, Remembered
from gradekit.services.record.sources import sources_in
from gradekit.services.record.tables import TABLES


class Effect(NamedTuple):
    """What a build does to the marks, and what to say of the answers that have been handed in."""

    changes: Sequence[GradeChange] = ()
    notices: Sequence[Notice] = ()


def carry_over(earlier: Key, key: Key, output: Output, near: Sequence[Path], progress: Progress) -> Effect:
    """Note what every paper and decision is about under the `earlier` key, and grade under both."""
    folder, replaced = output.folder, {s.code for s in earlier.sheets} - {s.code for s in key.sheets}
    then, now = (
        {s.code: s.student.id for s in (*k.withdrawn, *k.sheets) if s.student} for k in (earlier, key)
    )
    renamed = {code for code in then.keys() & now.keys() if then[code] != now[code]}
    points = [[part.points for part in each.sheets[0].parts] for each in (earlier, key)]
    # A row may be known by a name or an email alone, so any change to the class can take it from its student.
    is_same_class = not replaced and earlier.students == key.students
    if is_same_class and points[0] == points[1] and earlier.grading == key.grading:
        return Effect()
    request = GradeRequest(folder, near=near)
    try:
        if not (
            sources_in(folder, earlier, near).every or any(is_there(folder / t.name) for t in TABLES.values())
        ):
            return Effect()
        before = marked(request, progress, key=earlier)
    except GradekitError as error:
        cause = f"the answers could not be read, so they were not tied to their sheets. {error}"
        return Effect(notices=[Notice("answers_not_tied", cause)])
    record = before.record
    # A paper that gives its sheet's code needs no note of it, unless its ID is now another's.
    sittings = (
        each
        for each in (*record.handed_in.sittings, *_of_files_left_out(before))
        if each.sheet in renamed or (each.sheet in replaced and tidy_code(each.code) != each.sheet)
    )
    remembered = Remembered(
        record.remembered.decisions | record.to_remember(before.everyone),
        list(dict.fromkeys((*record.remembered.sittings, *sittings))),
    )
    notices = _staying(before, replaced)
    with drafting() as draft:
        if remembered != record.remembered:
            draft[folder / REMEMBERED_NAME] = remembered.content()
            output.write(REMEMBERED_NAME, remembered.content())
        try:
            after = marked(request, progress, key=key)
        except GradekitError as error:
            return Effect(notices=[*notices, Notice("cannot_grade", f"grading will now stop. {error}")])
    return Effect(after.changes_from(before.snapshot, "the key changed"), notices)


def _of_files_left_out(graded: Graded) -> list[Sitting]:
    """A file that is left out may be put back, and must then be graded as it was."""
    sources, sittings = graded.inputs.sources, list[Sitting]()
    matches = matches_in(sources.folder, graded.record.remembered.decisions)
    for source in (each for each in sources.every if each.is_out and not each.is_marks):
        with suppress(GradekitError):
            files = [AnswerFile(source.path, "", sources.columns_of(source))] if source.path else []
            known = graded.record.remembered.sittings
            sittings += read_answers(files, graded.outcome.key, (), matches, known).sittings
    return sittings


def _staying(before: Graded, replaced: set[str]) -> list[Notice]:
    graded = before.outcome.graded
    if not (names := [r.who for r in graded if not replaced.isdisjoint(score.code for score in r.scores)]):
        return []
    cause = (
        f"{counted(len(names), 'student has', 'students have')} handed in a sheet that is replaced: "
        f"{some_of(names, 10)}. Those answers stay with the old sheet, and are graded against it."
    )
    return [Notice("answers_stay", cause)]
