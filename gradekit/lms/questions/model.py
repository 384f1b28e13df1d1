"""A quiz, in the terms that every format needs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from gradekit.language.messages import Words, _
from gradekit.pages.statements import problem_name
from gradekit.parts.model import AnswerRange
from gradekit.values.rational import Q, plain, round_to_figures


class Picture(NamedTuple):
    """A PNG file. `width` is in a screen's pixels."""

    name: str
    content: bytes
    width: int
    description: str


@dataclass(frozen=True, slots=True)
class QuizPart:
    """One part. `wording` is HTML, and `unit` plain text.

    `ranges` has the right answer first, then the others from the most credit down. A formula has none, but
    has `spellings`, which are ways to type it. Where an LMS can offer a list, it offers the `picks`, each
    with its feedback; elsewhere `hint` says what to type. One that `is_text` is not for an LMS to mark.
    With `takes_commas`, students may write a decimal comma.
    """

    id: str
    wording: str
    unit: str
    points: Q
    ranges: Sequence[AnswerRange]
    spellings: Sequence[str] = ()
    picks: Mapping[str, Words] = field(default_factory=dict)
    hint: str = ""
    is_text: bool = False
    picture: Picture | None = None
    takes_commas: bool = False


@dataclass(frozen=True, slots=True)
class Variant:
    """One sheet's version of a problem. `statement` is paragraphs of HTML.

    `solution` is HTML too, and shows the SVG files in `solution_figures` by their names.
    """

    code: str
    number: int
    title: str
    statement: Sequence[str]
    boxes: Sequence[QuizPart]
    figure: Picture | None = None
    solution: str = ""
    solution_figures: Mapping[str, bytes] = field(default_factory=dict)

    def tag(self, box: QuizPart | None = None) -> str:
        """Return the tag that comes back in the LMS's download, and says which beam the student saw."""
        return f"[gradekit {self.code}-{box.id if box else self.number}]"

    @property
    def problem_name(self) -> str:
        return str(problem_name(self.number))

    @property
    def name(self) -> str:
        return f"{self.problem_name}, {self.code}"

    @property
    def points(self) -> Q:
        return sum((box.points for box in self.boxes), Q(0))

    @property
    def pictures(self) -> dict[str, bytes]:
        every = (self.figure, *(box.picture for box in self.boxes))
        return {picture.name: picture.content for picture in every if picture}


@dataclass(frozen=True, slots=True)
class FreeText:
    """A box for a student who holds a printed sheet. `wording` is HTML."""

    name: str
    wording: str
    points: Q


@dataclass(frozen=True, slots=True)
class Quiz:
    """An exam as an LMS takes it.

    It has either the variants of each of its `problems`, or `free_texts`. `digest` tells it from the quiz of
    any other exam or build, so that an LMS does not mix the two. `parts_apart` asks for a question for each
    part, even where one could hold a whole problem.
    """

    title: str
    digest: str
    problems: Sequence[Sequence[Variant]] = ()
    free_texts: Sequence[FreeText] = ()
    parts_apart: bool = False
    has_equations: bool = False

    @property
    def points(self) -> Q:
        """The most that one attempt can earn."""
        questions: list[Variant | FreeText] = [*(variants[0] for variants in self.problems), *self.free_texts]
        return sum((question.points for question in questions), Q(0))

    @property
    def images(self) -> dict[str, bytes]:
        """Every picture, by its path in a package."""
        every = (variant.pictures for variants in self.problems for variant in variants)
        return {f"images/{name}": png for pictures in every for name, png in pictures.items()}


def part_name(part_id: str) -> str:
    return str(_("Problem {number}({letter})", number=part_id[:-1], letter=part_id[-1]))


def digits(value: Q) -> str:
    """A plain decimal, since not every importer reads an exponent."""
    return plain(round_to_figures(value, 10))
