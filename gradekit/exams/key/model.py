"""What was issued: every sheet with its beams and answers. It is all that grading and printing need."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

from gradekit.beams.model import Beam
from gradekit.beams.questions import STRESSES, Ask
from gradekit.documents.figures.pictures import Picture
from gradekit.exams.templates.sources import TemplateSource
from gradekit.language.catalogues import ENGLISH, in_language
from gradekit.language.signs import Signs, in_signs
from gradekit.parts.model import Part
from gradekit.parts.rules import Rulebook
from gradekit.values.dice import Dice
from gradekit.values.exact import Exact
from gradekit.values.rational import Q
from gradekit.working.continuous import CONTINUOUS_METHODS

PAPERS = ("a4", "letter")
USUAL_FONT_SIZE = 10
# Among a student's other IDs, the one that their sheet was printed with before it was corrected.
EARLIER_ID = "earlier ID"
# What may be put round an ID to keep it as text, and is no part of it.
QUOTES = "'\"`´‘’“”"
_LATER = ("language", "signs", "versions", "compact", "cover", "formulas", "font_size", "scan")


@dataclass(frozen=True, slots=True)
class Student:
    """A student. `other_ids` holds any further identifier from the roster, by its column's name."""

    id: str
    name: str = ""
    email: str = ""
    section: str = ""
    username: str = ""
    other_ids: Mapping[str, str] = field(default_factory=dict, hash=False)

    def __str__(self) -> str:
        return (
            f"{self.name} ({self.id})" if self.id and self.name not in ("", self.id) else self.name or self.id
        )


@dataclass(frozen=True, slots=True)
class Problem:
    """One beam with its parts. `method` is empty unless the exam tells students which to use.

    `only` has the letters of the template's parts that were kept, unless all were. A question of the author's
    own may have `NO_BEAM`, and keeps the `values` of [vary] that it was drawn with.
    """

    number: int
    template: str
    title: str
    beam: Beam
    parts: tuple[Part, ...]
    intro: str = ""
    method: str = ""
    only: str = ""
    picture: Picture | None = None
    values: tuple[tuple[str, Exact], ...] = ()

    @property
    def identity(self) -> Hashable:
        """What two draws of a template share if they are the same problem."""
        if not self.values:
            return self.beam, self.asks
        return self.beam, self.asks, self.intro, self.picture, tuple((p.text, p.value) for p in self.parts)

    @property
    def points(self) -> Q:
        return sum((part.points for part in self.parts), Q(0))

    @property
    def asks(self) -> tuple[Ask, ...]:
        return tuple(ask for part in self.parts for ask in part.asks)

    @property
    def letters(self) -> dict[Exact, str]:
        return self.beam.letters(*(x for ask in self.asks for x in ask.points))

    @property
    def unknowns(self) -> dict[str, Q | None]:
        return {name: value for part in self.parts for name, value in part.unknowns.items()}

    @property
    def key_format(self) -> int:
        """The oldest format of key.json that can hold it."""
        own = 4 if self.picture or self.values else 2 if self.only else 1
        own = 4 if self.method in CONTINUOUS_METHODS else own
        return max(own, self.beam.key_format, *(part.key_format for part in self.parts))

    @property
    def beam_to_work(self) -> Beam:
        """Return the beam that a worked solution solves.

        Where a design seeks only the stiffness, a solution goes in terms of EI until its last step.
        """
        if not self.unknowns or (plain := self.beam.with_stiffness_left_out()).is_symbolic:
            return self.beam
        others = (ask for part in self.parts if not part.unknowns for ask in part.asks)
        return self.beam if any(ask.is_elastic or ask.diagram in STRESSES for ask in others) else plain

    def with_options(self, dice: Dice) -> "Problem":
        """Return the problem with one sheet's own options, in their order."""
        return replace(self, parts=tuple(part.with_options(self.beam, dice) for part in self.parts))


@dataclass(frozen=True, slots=True)
class Sheet:
    """One student's copy of an exam.

    An unnamed sheet has no student. `rerolls` counts the sheets that its student had before it.

    Sheets of one `version` have the same problems. A withdrawn sheet whose problems are no longer the exam's
    keeps the `grading` table that it was issued with.
    """

    code: str
    student: Student | None
    problems: tuple[Problem, ...]
    rerolls: int = 0
    version: str = ""
    grading: Mapping[str, Any] | None = field(default=None, hash=False)

    @property
    def parts(self) -> tuple[Part, ...]:
        return tuple(part for problem in self.problems for part in problem.parts)

    @property
    def outline(self) -> tuple[tuple[str, str, int], ...]:
        """What sheets have in common when each label stands for the same question on all of them."""
        return tuple((problem.template, problem.only, len(problem.parts)) for problem in self.problems)

    def as_version(self, other: "Sheet") -> "Sheet":
        """The sheet that its student would have had with the other one's version."""
        return (
            self
            if other.version == self.version
            else replace(self, problems=other.problems, version=other.version)
        )


@dataclass(frozen=True)
class Masthead:
    """What every sheet of an exam has in common. `files` are its layouts, pictures and catalogue, by name."""

    title: str
    course: str = ""
    date: str = ""
    instructions: str = ""
    paper: str = "a4"
    logo: str = ""
    files: Mapping[str, bytes] = field(default_factory=dict, hash=False)
    language: str = ENGLISH
    signs: Signs = Signs()  # noqa: RUF009
    versions: int = 0
    compact: bool = False
    cover: bool = False
    formulas: bool = False
    font_size: int = USUAL_FONT_SIZE
    scan: bool = False

    def stored(self) -> dict[str, Any]:
        """Return the fields for key.json. Those that format 1 lacks are left out while at their defaults."""
        later = {
            name: value
            for name, value in vars(self).items()
            if name in _LATER and value != getattr(Masthead, name)
        }
        # An older version would refuse a sign that it does not know.
        signs = {name: way for name, way in self.signs._asdict().items() if way != "sagging"}
        later |= {"signs": signs} if "signs" in later else {}
        return {name: value for name, value in vars(self).items() if name not in _LATER} | later

    @property
    def key_format(self) -> int:
        """The oldest format of key.json that can hold it."""
        if self.signs.turning:
            return 4
        return 1 if self.stored().keys().isdisjoint(_LATER) and not self.own_catalogue else 2

    @property
    def own_catalogue(self) -> str:
        return self.files.get(f"{self.language}.po", b"").decode()

    @contextmanager
    def in_use(self) -> Iterator[None]:
        """Word all that is made inside the block in the exam's language and signs."""
        with in_language(self.language, self.own_catalogue), in_signs(self.signs):
            yield


@dataclass(frozen=True)
class Key:
    """Every sheet that an exam has issued, with its answers.

    All `sheets` have the same parts and points. Those that were replaced are `withdrawn`, with their own.

    `fingerprint` tells whether an exam file is still the one that was issued, and `templates` holds the
    source of each problem's template, so that a late student is drawn from the very same ones. `outdated` has
    the code of each sheet that a forced build replaced, with the file name of its old key.
    """

    heading: Masthead
    sheets: tuple[Sheet, ...]
    grading: Mapping[str, Any] = field(default_factory=dict)
    withdrawn: tuple[Sheet, ...] = ()
    fingerprint: str = ""
    templates: tuple[TemplateSource, ...] = ()
    outdated: Mapping[str, str] = field(default_factory=dict)

    @property
    def students(self) -> list[Student]:
        return [sheet.student for sheet in self.sheets if sheet.student]

    @property
    def unnamed_count(self) -> int:
        return len(self.sheets) - len(self.students)

    @property
    def part_ids(self) -> list[str]:
        return [part.id for part in self.sheets[0].parts]

    @property
    def labels(self) -> list[str]:
        """The exam's parts, and then any that only a withdrawn sheet has."""
        older = {sheet.outline: sheet for sheet in self.withdrawn}.values()
        return list(dict.fromkeys(part.id for sheet in (self.sheets[0], *older) for part in sheet.parts))

    @property
    def versions(self) -> dict[str, Sheet]:
        """A sheet of each version, by its letter."""
        return dict(sorted({sheet.version: sheet for sheet in self.sheets if sheet.version}.items()))

    @property
    def unlike_sheets(self) -> tuple[Sheet, ...]:
        """Every sheet, or one for each version. That is nobody's, and has no code."""
        return (
            tuple(Sheet("", None, s.problems, version=s.version) for s in self.versions.values())
            or self.sheets
        )

    @property
    def rulebook(self) -> Rulebook:
        return Rulebook(self.labels, self.grading)
