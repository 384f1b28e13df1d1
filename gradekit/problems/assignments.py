"""A template as an exam or a worksheet sets it: with a number, points and the instructor's own words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from string import ascii_lowercase

from gradekit.errors import within
from gradekit.problems.answers import KeyAnswer
from gradekit.problems.key import Part, Problem
from gradekit.problems.points import USUAL_POINTS, shared
from gradekit.problems.template import Template
from gradekit.problems.wording import Wording
from gradekit.values.rational import Q


@dataclass(frozen=True)
class Assignment:
    """An empty title, intro or method leaves the template's own. `texts` and `units` go by part's letter."""

    template: Template
    number: int = 1
    points: Q = USUAL_POINTS
    title: str = ""
    intro: str = ""
    method: str = ""
    texts: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def part_ids(self) -> list[str]:
        return [f"{self.number}{letter}" for letter in ascii_lowercase[: len(self.template.asks)]]

    @cached_property
    def shares(self) -> list[Q]:
        """Each part's points."""
        return shared(self.points, [ask["weight"] for ask in self.template.asks])

    @cached_property
    def own_words(self) -> list[str]:
        """The introduction and then each part's text, with their placeholders. Most are empty."""
        pairs = zip(self.part_ids, self.template.asks, strict=True)
        texts = (self.texts.get(label[-1]) or ask["text"] for label, ask in pairs)
        return [self.intro or self.template.intro, *texts]

    def problem(self, wording: Wording, answers: Sequence[KeyAnswer]) -> Problem:
        """The problem on the beam, and with the questions, that `wording` is for."""
        template, (own_intro, *texts) = self.template, self.own_words
        parts = []
        for index, (label, ask) in enumerate(zip(self.part_ids, wording.asks, strict=True)):
            with within(f"part {label[-1]}, text"):
                text = wording.filled(texts[index], ask)
            parts.append(Part(label, ask, *answers[index], self.shares[index], text))
        with within("intro"):
            intro = wording.filled(own_intro)
        title, method = self.title or template.title, self.method or template.method
        return Problem(self.number, template.name, title, wording.beam, tuple(parts), intro, method)
