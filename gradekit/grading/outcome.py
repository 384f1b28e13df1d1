"""One grading of a class, whole: what the tables, the report and the summary are made from."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gradekit.errors import quoted
from gradekit.exams.key.model import Key
from gradekit.grading.copying import Lead, find_leads
from gradekit.grading.results import Score, StudentResult, points_possible
from gradekit.grading.review import Query, queries
from gradekit.grading.statistics import ClassStatistics, class_statistics
from gradekit.grading.submissions import Answer, Unmatched
from gradekit.parts.rules import Rulebook
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q


@dataclass(frozen=True)
class Provenance:
    """What a grading was made from. `inputs` has each file's SHA-256, by its role and then its name.

    `brought_in` names the answer files other than the exam's own tables of typed and scanned answers.
    """

    version: str
    time: str
    inputs: Mapping[str, Mapping[str, str]]
    brought_in: Sequence[str] = ()


@dataclass(frozen=True)
class Outcome:
    """A class's results, with the key and the rules that gave them.

    `reread` has the readings that a later scan has put in doubt, and `pages` each picture's page.
    """

    key: Key
    rulebook: Rulebook
    results: Sequence[StudentResult]
    unmatched: Sequence[Unmatched] = ()
    reread: Sequence[Query] = ()
    pages: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def possible(self) -> Q:
        return points_possible(self.key.sheets[0].parts, self.rulebook)

    @cached_property
    def graded(self) -> list[StudentResult]:
        return [result for result in self.results if result.scores]

    @cached_property
    def queries(self) -> list[Query]:
        return [*queries(self.results, self.unmatched), *self.reread]

    @cached_property
    def to_review(self) -> int:
        return sum(query.is_open for query in self.queries)

    @cached_property
    def problem_numbers(self) -> range:
        """The numbers of all graded problems. An old sheet may have had more than the exam has now."""
        sheets = (self.key.sheets[0], *(result.sheet for result in self.graded if result.sheet))
        return range(1, max(len(sheet.problems) for sheet in sheets) + 1)

    def possible_for(self, result: StudentResult) -> Q:
        return result.possible if result.scores and self.key.withdrawn else self.possible

    def origin_of(self, score: Score) -> str:
        """Say where the answer came from, and what it took the place of."""
        place, old = self._place_of(score.answer), score.answer.replaced
        if not old or not old.source:
            return place
        return f"{place}, in place of {quoted(old.text) if old.text else 'a blank'} in {self._place_of(old)}"

    def _place_of(self, answer: Answer) -> str:
        # A typed answer keeps the picture of the scanned one that it replaced.
        page = answer.status and not answer.is_corrected and self.pages.get(answer.picture)
        return f"{answer.source}, read from {page}" if page else answer.source

    @cached_property
    def leads(self) -> list[Lead]:
        return find_leads(self.key, self.results)

    @cached_property
    def statistics(self) -> ClassStatistics | None:
        return class_statistics(self.results, self.possible)

    def holders(self, lead: Lead) -> list[str]:
        """Who answered on the lead's sheet, or else to whom it was issued."""
        seen = (
            who
            for score in lead.scores
            for who in self._answered_on.get((lead.sheet.code, score.part.id), ())
        )
        issued_to = [StudentResult(lead.sheet.student, lead.sheet).who] if lead.sheet.student else []
        return list(dict.fromkeys(seen)) or issued_to

    @cached_property
    def _answered_on(self) -> dict[tuple[str, str], list[str]]:
        codes, people = {lead.sheet.code for lead in self.leads}, defaultdict(list)
        for result in self.graded:
            for score in result.scores:
                if score.code in codes and result.student:
                    people[score.code, score.part.id].append(result.who)
        return people
