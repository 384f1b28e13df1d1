"""A template as an exam or a worksheet sets it: with a number, points and the instructor's own words."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from string import ascii_lowercase

from gradekit.beams.model import Beam
from gradekit.errors import GradekitError, quoted, within
from gradekit.exams.key.model import Problem
from gradekit.exams.templates.model import Template
from gradekit.exams.templates.placeholders import Placeholders
from gradekit.language.signs import Signs
from gradekit.parts.kinds.manual import ManualPart
from gradekit.parts.model import Part
from gradekit.values.given import read_number
from gradekit.values.lazy import cached_property
from gradekit.values.rational import ZERO, Q, round_to_places
from gradekit.working.continuous import check_method_fits

USUAL_POINTS = Q(10)
_MOST_POINTS = 1_000_000
# How far a part's points may stray from its exact share for the sake of a rounder number.
_LEEWAY = Q(1, 8)


@dataclass(frozen=True)
class Assignment:
    """An empty title, intro or method leaves the template's own. `texts` and `units` go by part's letter.

    `only` has the letters of the template's parts to keep, and `working` the further points for the working.
    """

    template: Template
    number: int = 1
    points: Q = USUAL_POINTS
    title: str = ""
    intro: str = ""
    method: str = ""
    texts: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    only: str = ""
    working: Q = ZERO
    signs: Signs = Signs()  # noqa: RUF009

    @cached_property
    def kept(self) -> Template:
        """The template with only the parts that are set."""
        asks = zip(ascii_lowercase, self.template.asks, strict=False)
        return replace(
            self.template, asks=tuple(ask for letter, ask in asks if letter in (self.only or letter))
        )

    @cached_property
    def part_ids(self) -> list[str]:
        return [
            f"{self.number}{letter}" for letter in ascii_lowercase[: len(self.kept.asks) + bool(self.working)]
        ]

    @cached_property
    def shares(self) -> list[Q]:
        """Return each part's points."""
        shares = shared(self.points, [ask["weight"] for ask in self.kept.asks])
        return [*shares, self.working] if self.working else shares

    @cached_property
    def own_words(self) -> list[str]:
        """The introduction and then each part's text, with their placeholders. Most are empty."""
        pairs = zip(self.part_ids, [*(ask["text"] for ask in self.kept.asks), ""], strict=False)
        texts = (self.texts.get(label[-1]) or text for label, text in pairs)
        return [self.intro or self.template.intro, *texts]

    def problem(self, placeholders: Placeholders, answered: Sequence[Part]) -> Problem:
        """Make the problem on the beam of `placeholders`, giving each part its label, points and wording."""
        template, (own_intro, *texts) = self.template, self.own_words
        working = [ManualPart(lines=0, is_working=True)] if self.working else []
        parts, answered = [], [*answered[: len(self.kept.asks)], *working]
        for label, part, points, text in zip(self.part_ids, answered, self.shares, texts, strict=True):
            with within(f"part {label[-1]}, text"):
                text = text and placeholders.filled(text, *part.asks[:1])
            with within(f"part {label[-1]}"):
                part = part.filled(placeholders.filled).in_signs(self.signs)
            parts.append(replace(part, id=label, points=points, text=text))
        with within("intro"):
            intro = placeholders.filled(own_intro)
        with within("picture"):
            picture = template.picture and replace(
                template.picture,
                texts=tuple(map(placeholders.filled, template.picture.texts)),
                description=placeholders.filled(template.picture.description),
            )
        return Problem(
            self.number,
            template.name,
            self.title or template.title,
            placeholders.beam,
            tuple(parts),
            intro,
            method_for(placeholders.beam, answered[: len(self.kept.asks)], self.method or template.method),
            self.only,
            picture,
            tuple(placeholders.values.items()) if template.keeps_values else (),
        )


def needs_a_method(beam: Beam, parts: Sequence[Part]) -> bool:
    return beam.exists and not all(part.stands_alone for part in parts)


def method_for(beam: Beam, parts: Sequence[Part], method: str) -> str:
    """Return the method to tell students of, which is none where no part is worked by one."""
    if not needs_a_method(beam, parts):
        return ""
    check_method_fits(beam, method)
    return method


def read_points(raw: object) -> Q:
    points = read_number(raw)
    if not 0 < points <= _MOST_POINTS or round_to_places(points, 4) != points:
        raise GradekitError(
            f"a problem is worth more than 0 points, written as in 10 or 7.5, and not {quoted(raw)}."
        )
    return points


def shared(points: Q, weights: Sequence[Q]) -> list[Q]:
    """Short decimals, nearly in proportion to the weights, that add up to the points exactly."""
    exact = [points * weight / sum(weights, ZERO) for weight in weights]
    if all(round_to_places(share, 2) == share for share in exact):
        return exact
    steps = (Q(1, parts * 10**power) for power in count() for parts in (1, 2, 4))
    roundings = (_in_steps(exact, step) for step in steps if not points % step)
    return next(
        shares
        for shares in roundings
        if all(abs(share - due) <= due * _LEEWAY for share, due in zip(shares, exact, strict=True))
    )


def _in_steps(exact: Sequence[Q], step: Q) -> list[Q]:
    """Round down, and give the steps left over to those that lost most; among equals, to the later parts."""
    shares = [share - share % step for share in exact]
    left_over = int((sum(exact, ZERO) - sum(shares, ZERO)) / step)
    for index in sorted(range(len(exact)), key=lambda i: (exact[i] % step, i), reverse=True)[:left_over]:
        shares[index] += step
    return shares
