"""A template as an exam or a worksheet sets it: with a number, points and the instructor's own words."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from string import ascii_lowercase

from gradekit.errors import within
from gradekit.problems.instances import Instance
from gradekit.problems.key import Part, Problem
from gradekit.problems.points import USUAL_POINTS, shared
from gradekit.problems.template import Template
from gradekit.problems.wording import Wording
from gradekit.values.exact import Exact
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
    def _shares(self) -> list[Q]:
        return shared(self.points, [ask["weight"] for ask in self.template.asks])

    def problem(self, instance: Instance, values: Mapping[str, Exact], mirrored: bool) -> Problem:
        template, beam = self.template, instance.analysis.beam
        wording = Wording(beam, instance.asks, values, mirrored)
        parts = []
        for index, (label, ask) in enumerate(zip(self.part_ids, instance.asks, strict=True)):
            with within(f"part {label[-1]}, text"):
                text = wording.filled(self.texts.get(label[-1]) or template.asks[index]["text"], ask)
            parts.append(Part(label, ask, *instance.answers[index], self._shares[index], text))
        with within("intro"):
            intro = wording.filled(self.intro or template.intro)
        title, method = self.title or template.title, self.method or template.method
        return Problem(self.number, template.name, title, beam, tuple(parts), intro, method)
