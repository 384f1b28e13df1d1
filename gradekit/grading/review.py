"""Everything that a person must look at before the grades are final."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from gradekit.grading.decisions import DecisionKind
from gradekit.grading.results import Score, StudentResult
from gradekit.grading.submissions import Unmatched

QueryKind = Literal["row", "answer", "doubt", "absent", "manual", "decision", "blank"]


@dataclass(frozen=True, slots=True)
class Query:
    """Something for a person to check: a "row" (whose?), an "answer", a "doubt" or someone "absent".

    A "manual" part is only waiting to be marked. A "decision" is stale, and a "blank" sheet may be unused.
    """

    kind: QueryKind
    id: str
    name: str
    sheet: str
    cause: str
    source: str = ""
    typed: str = ""
    score: Score | None = None

    @property
    def is_open(self) -> bool:
        """Whether it needs a decision. The others are only to be known."""
        return self.kind not in ("absent", "doubt")


def queries(results: Sequence[StudentResult], unmatched: Sequence[Unmatched]) -> list[Query]:
    """List what a person must check.

    Rows without an owner come first, since each may be the work of a student who seems to be absent.
    """
    rows = [Query("row", u.id, u.name, u.sheet, u.cause, u.source, u.typed) for u in unmatched]
    found = [query for result in results for query in _about(result)]
    return rows + sorted(found, key=lambda query: (query.kind == "manual", query.kind == "absent"))


def _about(result: StudentResult) -> Iterator[Query]:
    who = (result.label, result.name)
    if result.doubt:
        yield Query("doubt", *who, result.code, result.doubt, result.source)
    if result.blank:
        yield Query("blank", *who, result.code, result.blank)
    elif not (result.scores or result.absence):
        yield Query("absent", *who, result.code, "No answers are on file, so the points are left empty.")
    scores = {score.part.id: score for score in result.scores}
    for stale in result.stale:
        score = scores.get(stale.part) if stale.kind is DecisionKind.POINTS else None
        typed, code = (score.mark.typed, score.code) if score else ("", result.code)
        yield Query("decision", *who, code, stale.cause, stale.rows[0].source, typed, score)
    for score in result.scores:
        if score.needs_review and not result.stale_points(score.part.id):
            yield Query(
                "manual" if score.is_unmarked else "answer",
                *who,
                score.code,
                str(score.reason),
                score.answer.source or result.source,
                score.mark.typed,
                score,
            )
