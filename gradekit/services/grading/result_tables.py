"""grades.csv, marks.csv, origins.csv and review.csv."""

from collections.abc import Iterator

from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.outcome import Outcome
from gradekit.grading.results import Score, StudentResult, percent_text, points_text
from gradekit.grading.review import Query

OVERRIDE_COLUMNS = ("id", "part", "points", "comment")
# It begins as overrides.csv does, so that its rows can be pasted there.
REVIEW_COLUMNS = (
    *OVERRIDE_COLUMNS,
    "name",
    "sheet",
    "typed",
    "expected",
    "unit",
    "max_points",
    "cause",
    "source",
)
_MARK_COLUMNS = ("part", "typed", "expected", "unit", "verdict", "points", "max_points", "reason")


def grades_csv(outcome: Outcome) -> bytes:
    numbers = outcome.problem_numbers

    def row(result: StudentResult) -> list[str]:
        points, possible = result.points, outcome.possible_for(result)
        by_problem = (result.problem_points(number) for number in numbers)
        cells = (
            points_text(points),
            points_text(possible),
            percent_text(points, possible),
            *("" if each is None else points_text(each) for each in by_problem),
        )
        if not result.scores:
            cells = ("", cells[1], *[""] * len(cells[2:]))
        section = result.student.section if result.student else ""
        adjustment = points_text(result.adjustment) if result.scores else ""
        return [result.id, result.name, result.code, *cells, section, result.absence, adjustment]

    header = ["id", "name", "sheet", "points", "max_points", "percent", *(f"problem_{n}" for n in numbers)]
    return csv_bytes([*header, "section", "status", "adjustment"], map(row, outcome.results))


def marks_csv(outcome: Outcome) -> bytes:
    rows = (_mark_row(result, score) for result in outcome.results for score in result.scores)
    return csv_bytes(("id", "name", "sheet", *_MARK_COLUMNS, "mistake"), rows)


def origins_csv(outcome: Outcome) -> bytes:
    rows = (row for result in outcome.results for row in _origin_rows(outcome, result))
    return csv_bytes(("id", "name", "part", "points", "answer_from", "decided_by"), rows)


def review_csv(outcome: Outcome) -> bytes:
    return csv_bytes(REVIEW_COLUMNS, map(_review_row, outcome.queries))


def _mark_row(result: StudentResult, score: Score) -> list[str]:
    answer = (score.part.id, score.mark.typed, score.expected, score.part.answer_unit)
    mark = (score.verdict, points_text(score.points), points_text(score.max_points), str(score.reason))
    return [result.id, result.name, score.code, *answer, *mark, score.mark.slip]


def _origin_rows(outcome: Outcome, result: StudentResult) -> Iterator[list[str]]:
    who = [result.label, result.name]
    for score in result.scores:
        decider = score.override.origin if score.override else "the rules" if score.ruling else ""
        yield [*who, score.part.id, points_text(score.points), outcome.origin_of(score), decider]
    for each in result.changes:
        places = [each.source, "the rules"] if each.is_for_lateness else ["", each.source]
        yield [*who, "total", points_text(each.change.of(result.earned)), *places]


def _review_row(query: Query) -> list[str]:
    cells = {name: getattr(query, name) for name in ("id", "name", "sheet", "typed", "cause", "source")}
    if score := query.score:
        cells |= {
            "part": score.part.id,
            "expected": score.expected,
            "unit": score.part.answer_unit,
            "max_points": points_text(score.max_points),
        }
    return [cells.get(column, "") for column in REVIEW_COLUMNS]
