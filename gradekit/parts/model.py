"""What every kind of part must be able to do. The rest of the code asks, and never looks at the kind."""

from __future__ import annotations

import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from gradekit.beams.analysis import Analysis
from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask
from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.text import Text
from gradekit.language.messages import Message, _
from gradekit.parts import kinds
from gradekit.parts.rules import Rules
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

if TYPE_CHECKING:
    from gradekit.parts.marks import AnswerRange, Mark
    from gradekit.parts.samples import Marking

USUAL_KIND = "value"
Letters = Mapping[Exact, str]


class Draw(NamedTuple):
    """A template's beam before any mirroring, with the values of [vary] that made it."""

    beam: Beam
    values: Mapping[str, Exact]
    mirrored: bool


class Margin(NamedTuple):
    """A value on the beam and how far from it an answer may be, both as coefficients."""

    ask: Ask
    right: Q
    margin: Q


@dataclass(frozen=True, slots=True, kw_only=True)
class Part(ABC):
    """One question and its answer, in `unit`. `text` is the author's own wording, if there is any.

    `value` is None unless the answer is a number. For an irrational one, `exact` is None.
    """

    # The keys of an [[ask]] that are the kind's own, and those of them that hold words instead of values.
    keys: ClassVar[tuple[str, ...]] = ()
    word_keys: ClassVar[tuple[str, ...]] = ()

    id: str = ""
    unit: str = ""
    exact: str | None = None
    value: Q | None = None
    points: Q = ZERO
    text: str = ""

    @property
    def kind(self) -> str:
        return type(self).__module__.removeprefix(f"{kinds.__name__}.")

    @property
    def letter(self) -> str:
        return self.id.lstrip("0123456789")

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        """Check a template's [[ask]] table, and return it with its keywords in their usual spelling."""
        return table

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        """Make the question for one draw of the template."""
        return cls()

    @abstractmethod
    def answered(self, analysis: Analysis, unit: str) -> Self:
        """Return the part with its answer, in the unit that the author asked for, if any."""

    def margins(self, beam: Beam, tolerance: Tolerance) -> Iterable[Margin]:
        """The values that a fair draw keeps clear of zero, of cancelling terms and of wrong methods."""
        return ()

    def stored(self) -> dict[str, Any]:
        """The kind's own entries in key.json."""
        return {}

    @classmethod
    def restored(cls, table: Mapping[str, Any], beam: Beam, **shared: Any) -> Self:
        """Read a part from key.json. `shared` has the fields of `Part`, already read."""
        return cls(**shared)

    @property
    def asks(self) -> tuple[Ask, ...]:
        """The values that a worked solution finds for it. Their points get letters."""
        return ()

    @property
    def topic(self) -> str:
        """What the class report calls it."""
        return self.kind

    @abstractmethod
    def question(self, letters: Letters) -> Text:
        """The question, for a part whose author has not worded it."""

    def name(self, letters: Letters) -> Text:
        """What stands before the answer's box."""
        return ""

    def shown_answer(self, with_its_unit: bool = True) -> Text:
        return self.exact or ""

    def conclusion(self, letters: Letters) -> list[Block]:
        """What a worked solution says after it has found the `asks`."""
        return [Paragraph((f"({self.letter}) ", self.shown_answer()))]

    @property
    def is_formula(self) -> bool:
        """Whether `exact` is a formula in the beam's symbols."""
        return False

    @abstractmethod
    def mark(self, typed: str, rules: Rules, marking: Marking) -> Mark:
        """Mark a student's answer. Raises `Unreadable` if a person must look at it."""

    def right_answer(self, rules: Rules) -> str:
        """What a student would type for full marks."""
        return self.exact or ""

    def prompt(self) -> Message:
        """What an LMS says to a student who holds the printed sheet."""
        return _("Type your answer.")

    def answer_ranges(self, rules: Rules, marking: Marking, with_mistakes: bool) -> list[AnswerRange]:
        """The numbers that an LMS should give credit for, the right one first."""
        return []

    def spellings(self) -> list[str]:
        """The texts that an LMS should accept, for a part with no `answer_ranges`."""
        return [self.exact or ""]


@cache
def kind_named(name: str) -> type[Part]:
    """Find a kind's class: the one `Part` that is defined in the module of that name."""
    names = [module.name for module in pkgutil.iter_modules(kinds.__path__)]
    module = import_module(f"{kinds.__name__}.{settings.keyword(name, names, 'kind')}")
    classes = (
        found for found in vars(module).values() if isinstance(found, type) and issubclass(found, Part)
    )
    return next(found for found in classes if found.__module__ == module.__name__)
