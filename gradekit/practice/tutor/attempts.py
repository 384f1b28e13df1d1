"""A student's tries at one problem: how each is marked, and which answers count."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from gradekit.exams.key.model import Problem
from gradekit.grading.marking import mark_problem
from gradekit.grading.submissions import Answer
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part, marking_of
from gradekit.parts.rules import Rulebook
from gradekit.parts.verdicts import Verdict
from gradekit.practice.tutor.terms import Terms
from gradekit.practice.tutor.work import Work
from gradekit.values.rational import ZERO, Q, from_float

_NO_TRY = (Verdict.BLANK, Verdict.REVIEW)
_REMEMBERED = 50


class Attempts:
    """The rules for tries at a problem. All that a student has done is in the `Work` that methods are given.

    The answers that count are a set that `mark_problem` gives the most points for, so that grading them
    again gives the score that the page showed.
    """

    def __init__(self, problem: Problem, rulebook: Rulebook, terms: Terms) -> None:
        self.problem = replace(problem, parts=tuple(part.on_a_screen() for part in problem.parts))
        self.rulebook, self.terms = rulebook, terms
        self.parts = {part.id: part for part in self.problem.parts}
        marking = marking_of(problem.beam, problem.parts)
        self.drawings = {part.id: part.drawings(marking, rulebook[part.id]) for part in self.problem.parts}
        self._marks: dict[tuple[tuple[str, str], ...], dict[str, Mark]] = {}

    def is_by_hand(self, part: Part) -> bool:
        return part.marker == "person" and not self.drawings[part.id]

    def marks(self, answers: Mapping[str, str]) -> dict[str, Mark]:
        given = tuple(sorted((label, text) for label, text in answers.items() if text))
        if given not in self._marks:
            marks = mark_problem(self.problem, {label: Answer(text) for label, text in given}, self.rulebook)
            self._marks = dict(list(self._marks.items())[-_REMEMBERED:])
            self._marks[given] = {mark.part.id: mark for mark in marks}
        return self._marks[given]

    def shown_marks(self, work: Work) -> dict[str, Mark]:
        return self.marks({label: own.shown for label, own in work.parts.items()})

    def counted_marks(self, work: Work) -> dict[str, Mark]:
        return self.marks({label: own.answer for label, own in work.parts.items()})

    def tries_left(self, work: Work, part: Part) -> int | None:
        """Return None where there is no limit. A choice never has tries enough to go through its options."""
        if not self.terms.tries or self.is_by_hand(part):
            return None
        most = min(self.terms.tries, len(part.picks()) - 1) if part.picks() else self.terms.tries
        return max(0, max(1, most) - work.parts[part.id].tries)

    def can_check(self, work: Work, part: Part) -> bool:
        return self.tries_left(work, part) != 0 and not (self.terms.is_homework and work.has_seen_solution)

    def right_parts(self, work: Work) -> set[str]:
        marks = (*self.shown_marks(work).values(), *self.counted_marks(work).values())
        kept = {label for label, part in self.parts.items() if 0 < part.points <= work.parts[label].kept}
        return kept | {mark.part.id for mark in marks if mark.verdict is Verdict.CORRECT}

    def open_parts(self, work: Work) -> set[str]:
        """Return the parts that a student has yet to get right, and still may."""
        waiting = (p.id for p in self.parts.values() if self.can_check(work, p) and not self.is_by_hand(p))
        return set(waiting) - self.right_parts(work)

    def unwritten_parts(self, work: Work) -> set[str]:
        """Return the parts for a person to mark that have no answer saved, and may still be given one."""
        by_hand = (p.id for p in self.parts.values() if self.is_by_hand(p) and self.can_check(work, p))
        empty = {label for label in by_hand if not (work.parts[label].answer or work.parts[label].sent)}
        return empty if self.terms.is_homework else set()

    def check(self, work: Work, label: str, text: str) -> None:
        """Take an answer. One that cannot be read, or that is given again, costs no try."""
        own, text = work.parts[label], text.strip()
        if not text or text == own.shown or not self.can_check(work, self.parts[label]):
            return
        shown = {each: other.shown for each, other in work.parts.items()} | {label: text}
        own.tries += text != own.answer and self.marks(shown)[label].verdict not in _NO_TRY
        own.latest = text
        self.count_the_best(work)

    def count_the_best(self, work: Work) -> None:
        """Let each part's latest answer count, or in homework its earlier one if that earns more in all."""
        parts = {label: work.parts[label] for label in self.parts}
        best = shown = {label: own.shown for label, own in parts.items()}
        counted = {label: own.answer for label, own in parts.items()}
        if self.terms.is_homework:
            # Of equals the first wins, which has the most of the latest answers.
            rivals = self._improved(work, shown, counted), self._improved(work, counted, shown)
            best = max(rivals, key=partial(self._total, work))
        for label, own in parts.items():
            own.answer, own.latest = best[label], shown[label] * (shown[label] != best[label])
            if own.answer:
                own.kept, own.sent = 0, False

    def _improved(self, work: Work, answers: dict[str, str], others: Mapping[str, str]) -> dict[str, str]:
        """Swap in one of the `others` at a time, while that earns more. Every mixture would be too slow."""
        total = partial(self._total, work)
        while True:
            swaps = (answers | {label: text} for label, text in others.items() if text != answers[label])
            if (best := max([answers, *swaps], key=total)) is answers:
                return answers
            answers = best

    def earned(self, work: Work) -> Q:
        return self._total(work, {label: own.answer for label, own in work.parts.items()})

    @property
    def possible(self) -> Q:
        return sum((part.points for part in self._scored), ZERO)

    @property
    def _scored(self) -> list[Part]:
        return [
            p for p in self.parts.values() if not self.is_by_hand(p) and p.id not in self.rulebook.dropped
        ]

    def _total(self, work: Work, answers: Mapping[str, str]) -> Q:
        marks = self.marks(answers)

        def points(part: Part) -> Q:
            if part.id in self.rulebook.given:
                return part.points
            return marks[part.id].points if answers.get(part.id) else from_float(work.parts[part.id].kept)

        return sum(map(points, self._scored), ZERO)
