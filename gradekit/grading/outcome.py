"""One grading of a class, whole: what the tables, the report and the summary are made from."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from gradekit.exams.key.model import Key
from gradekit.grading.copying import Lead, find_leads
from gradekit.grading.results import StudentResult, points_possible
from gradekit.grading.review import Query, queries
from gradekit.grading.statistics import ClassStatistics, class_statistics
from gradekit.grading.submissions import Unmatched
from gradekit.parts.rules import Rulebook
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
    key: Key
    rulebook: Rulebook
    results: Sequence[StudentResult]
    unmatched: Sequence[Unmatched] = ()

    @cached_property
    def possible(self) -> Q:
        return points_possible(self.key.sheets[0].parts, self.rulebook)

    @cached_property
    def graded(self) -> list[StudentResult]:
        return [result for result in self.results if result.scores]

    @cached_property
    def queries(self) -> list[Query]:
        return queries(self.results, self.unmatched)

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
