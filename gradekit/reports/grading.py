"""What a grading says of its work."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gradekit.errors import counted, listed, printable, some_of
from gradekit.grading.changes import GradeChange
from gradekit.grading.outcome import Outcome
from gradekit.grading.results import percent_text, points_text, total_points
from gradekit.grading.review import QueryKind
from gradekit.grading.statistics import scaled_points
from gradekit.reports.changes import change_lines
from gradekit.reports.lines import engine_lines
from gradekit.services.grading.grade import REPORT_NAME, Graded
from gradekit.values.rational import round_to_places

_MOST_NAMES = 12


def summary_of(graded: Graded) -> str:
    return "\n".join([*findings(graded), *_files(graded)])


def findings(graded: Graded) -> Iterator[str]:
    notes = (*map(str, graded.notes), *engine_lines(graded.engine))
    return map(printable, (*notes, *_changes(graded.changes), *class_lines(graded.outcome), *_to_do(graded)))


def _changes(changes: Sequence[GradeChange] | None) -> Iterator[str]:
    if changes == []:
        yield "No marks have changed since the last grading."
    elif changes:
        yield f"Marks have changed for {counted(len(changes), 'student')} since the last grading:"
        yield from change_lines(changes)


def class_lines(outcome: Outcome) -> Iterator[str]:
    line = f"Graded {len(outcome.graded):,} of {counted(len(outcome.results), 'student')}."
    if outcome.graded and outcome.possible:
        mean = total_points(scaled_points(result, outcome.possible) for result in outcome.graded) / len(
            outcome.graded
        )
        share = percent_text(mean, outcome.possible, 0)
        points = points_text(round_to_places(mean, 1))
        line += f" The mean is {points} of {points_text(outcome.possible)} ({share}%)."
    yield line
    if repeated := [result for result in outcome.graded if len(set(result.totals)) > 1]:
        rule = outcome.rulebook.attempt
        yield f"Attempts differ for {counted(len(repeated), 'student')}, and the {rule} was used:"
        for result in repeated:
            totals = listed(map(points_text, result.totals))
            yield f"  {result.who}: attempt {result.counted} ({result.source}). They earn {totals}."
    if absent := [
        result.who for result in outcome.results if not (result.scores or result.absence or result.blank)
    ]:
        yield f"No answers on file, so no grade: {_some(absent)}."
        if outcome.unmatched:
            yield "  Theirs may be among the rows that matched nobody for certain."
    if absent := [result.who for result in outcome.results if result.absence]:
        yield f"Absent, so no grade: {some_of(absent, _MOST_NAMES)}."
    late = [result.who for result in outcome.graded if any(each.is_for_lateness for each in result.changes)]
    if late:
        yield f"Late, and marked down for it: {some_of(late, _MOST_NAMES)}."


def _to_do(graded: Graded) -> Iterator[str]:
    outcome = graded.outcome
    kinds = Counter(query.kind for query in outcome.queries)
    wordings: dict[QueryKind, tuple[str, ...]] = {
        "row": ("row that matches no student for certain", "rows that match no student for certain"),
        "answer": ("answer that could not be read for certain", "answers that could not be read for certain"),
        "decision": (
            "decision that does not count as it stands",
            "decisions that do not count as they stand",
        ),
        "blank": ("scanned sheet that looks blank", "scanned sheets that look blank"),
        "doubt": ("submission in doubt", "submissions in doubt"),
        "manual": ("answer for you to mark", "answers for you to mark"),
    }
    if found := [counted(kinds[kind], *words) for kind, words in wordings.items() if kinds[kind]]:
        yield f"To review: {listed(found)}."
        if any(query.score and query.score.picture for query in outcome.queries if query.kind == "answer"):
            yield '  For a scanned answer, check the reading in its table and set its status to "confirmed".'
        if kinds["blank"]:
            yield "  For a blank sheet, put absent, unused or present in attendance.csv (id,status)."
        if any(row.rivals for row in outcome.unmatched):
            yield '  To choose between two papers, give the other one the id "ignore" in matches.csv.'
        if graded.written:
            yield f"  See {graded.folder / 'review.csv'}; points that you decide on go in {graded.overrides}."
    if students := {lead.result.label for lead in outcome.leads}:
        yield f"{counted(len(students), 'student')} gave answers that fit another sheet; see the report."


def _files(graded: Graded) -> Iterator[str]:
    if graded.written:
        yield f"Wrote {listed(graded.written)} in {graded.folder}."
        yield f"Open {graded.folder / REPORT_NAME} first."
    else:
        yield "This was a dry run: nothing was written."


def _some(names: Sequence[str]) -> str:
    more = len(names) - _MOST_NAMES
    return listed([*names[:_MOST_NAMES], f"{more:,} more in review.csv"] if more > 1 else names)
