"""A person's word on whose a row of answers is, where the row itself does not say."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from gradekit.exams.key.codes import tidy_code
from gradekit.grading.decisions import Decided, DecisionKind
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.entries import CELLS_APART
from gradekit.lms.responses.owners import Owners
from gradekit.lms.students.identities import Identifier, Who

LEFT_OUT = "ignore"


class GivenAs(NamedTuple):
    """What a row says of itself. Its `source` tells it from other rows that say the same, or nothing."""

    id: str
    name: str
    sheet: str
    source: str = ""


@dataclass(frozen=True, slots=True)
class Match(Decided):
    """The ID of a row's student, or `LEFT_OUT`. Once it has been used, it is `about` that row's cells."""

    kind = DecisionKind.MATCH
    given: GivenAs
    owner: str

    @property
    def leaves_out(self) -> bool:
        return self.owner.lower() == LEFT_OUT


def given_as(who: Who) -> GivenAs:
    return GivenAs(who.id, who.name, who.code)


def resemblance(then: str, now: str) -> float:
    """The share of a row's cells that another has too. It is 0 unless that is most of them."""
    old, new = (Counter(cells.split(CELLS_APART)) for cells in (then, now))
    share = (old & new).total() / old.total()
    return share if share > 0.5 else 0


def pairs_of(
    papers: Sequence[AnswersByPart], matches: Sequence[Match], owners: Owners
) -> Iterator[tuple[Match, list[AnswersByPart]]]:
    """Yield each match with the papers that it is about. Those that name their row come last."""
    alike = defaultdict(list)
    for paper in papers if matches else ():
        alike[given_as(paper.entry.who)].append(paper)
    counts = Counter(match.given[:3] for match in matches)
    for match in sorted(matches, key=lambda match: bool(match.given.source)):
        found = alike[match.given._replace(source="")]
        # A lone row with a source is also for the same student's other attempts.
        is_lone = counts[match.given[:3]] == 1 and not (match.about.by or match.leaves_out)
        if not match.given.source or (is_lone and found and not owners.is_ambiguous(found[0].entry.who)):
            yield match, found
        elif match.about.answer is None:
            yield (
                match,
                [paper for paper in found if f"/{paper.entry.source}".endswith(f"/{match.given.source}")],
            )
        else:
            yield match, _most_like(match, found)


def _most_like(match: Match, papers: Sequence[AnswersByPart]) -> list[AnswersByPart]:
    """Find the papers that are most like the one that a match was about.

    A download may have been sorted or fetched again since, and one of its cells corrected.
    """
    shares = [resemblance(match.about.answer or "", paper.entry.cells) for paper in papers]
    best = [paper for paper, share in zip(papers, shares, strict=True) if share and share == max(shares)]
    in_place = [paper for paper in best if paper.entry.source == match.given.source]
    return in_place if in_place and not match.leaves_out else best


def matched(paper: AnswersByPart, match: Match, owners: Owners) -> AnswersByPart:
    """The paper under the ID that a person gave it. A sheet's code still says which beams were answered."""
    who = paper.entry.who
    code = who.code if tidy_code(who.code) in owners.sheets else ""
    owner = Who((Identifier("id", match.owner),), "" if owners.own else who.name, code)
    return replace(paper, entry=replace(paper.entry, who=owner), given=who, matched_by=match.origin)
