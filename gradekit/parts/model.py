"""What every kind of part must be able to do. The rest of the code asks, and never looks at the kind."""

import pkgutil
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any, ClassVar, Literal, NamedTuple, Self

from gradekit.beams.model import Beam
from gradekit.beams.questions import Ask
from gradekit.beams.solver.analysis import Analysis
from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.text import Text
from gradekit.language.messages import Message, Words, _
from gradekit.language.signs import Signs
from gradekit.parts import kinds
from gradekit.parts.drawings import DrawingTask
from gradekit.parts.ladder import ComparedAnswer
from gradekit.parts.rules import Rules
from gradekit.parts.samples import Marking
from gradekit.parts.tolerances import Tolerance
from gradekit.values import settings
from gradekit.values.dice import Dice
from gradekit.values.exact import Exact
from gradekit.values.rational import ZERO, Q

USUAL_KIND, OWN_KIND = "value", "own"
Letters = Mapping[Exact, str]


class Draw(NamedTuple):
    """A template's beam before any mirroring, with the values of [vary] and the `table` that made it.

    `named` has the parts that formulas may use, already answered.
    """

    beam: Beam
    values: Mapping[str, Exact]
    mirrored: bool
    table: Mapping[str, Any]
    named: Mapping[str, "Part"] = {}


class Margin(NamedTuple):
    """A value on the beam and how far from it an answer may be, both as coefficients."""

    ask: Ask
    right: Q
    margin: Q
    is_signed: bool = True


class Sought(NamedTuple):
    """A value for a worked solution to find. Another beam than the problem's has a `title`."""

    beam: Beam
    ask: Ask
    unit: str = ""
    is_answer: bool = False
    title: Text = ""
    is_reversed: bool = False


@dataclass(frozen=True, slots=True)
class AnswerRange:
    """Numbers within `margin` of `centre` earn this share of the points."""

    centre: Q
    margin: Q
    credit: Q
    feedback: Words = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Part(ABC):
    """One question and its answer, in `unit`. `text` is the author's own wording, if there is any.

    `value` is None unless the answer is a number. For an irrational one, `exact` is None.
    """

    # The keys of an [[ask]] that are the kind's own, and those of them that hold words instead of values.
    keys: ClassVar[tuple[str, ...]] = ()
    word_keys: ClassVar[tuple[str, ...]] = ()
    # The keys that a sheet does not show, so that they can be corrected once it is issued.
    correctable_keys: ClassVar[tuple[str, ...]] = ()

    # The answer's place on a sheet: a box beside the question, one across the page, or none.
    box: ClassVar[Literal["short", "line", "none"]] = "short"
    # Who can mark it: any LMS too, only `grade`, or only a person.
    marker: ClassVar[Literal["lms", "gradekit", "person"]] = "lms"

    id: str = ""
    unit: str = ""
    exact: str | None = None
    value: Q | None = None
    points: Q = ZERO
    text: str = ""

    @property
    def kind(self) -> str:
        return kind_name(type(self))

    @property
    def letter(self) -> str:
        return self.id.lstrip("0123456789")

    @classmethod
    def checked(cls, table: dict[str, Any]) -> dict[str, Any]:
        """Check a template's [[ask]] table, and return it with its keywords in their usual spelling."""
        return table

    @classmethod
    def needs_a_beam(cls, table: Mapping[str, Any]) -> bool:
        return True

    @classmethod
    def formulas_in(cls, table: Mapping[str, Any]) -> list[tuple[str, str]]:
        """The author's formulas in an [[ask]] table, each after its place. They may name earlier answers."""
        return []

    @classmethod
    def unknown_in(cls, table: Mapping[str, Any]) -> str:
        """The symbol whose value an [[ask]] table asks for, if any."""
        return ""

    @classmethod
    def drawn(cls, table: Mapping[str, Any], draw: Draw) -> Self:
        """Make the question for one draw of the template."""
        return cls()

    @abstractmethod
    def answered(self, analysis: Analysis, unit: str) -> Self:
        """Return the part with its answer, in the unit that the author asked for, if any."""

    def filled(self, fill: Callable[[str], str]) -> Self:
        """Fill the placeholders in any of the author's words besides `text`."""
        return self

    def corrected_by(self, new: Self) -> Self:
        """Take from the template's part, drawn again, whatever may change once a sheet is issued."""
        return new if self.correctable_keys else self

    def in_signs(self, signs: Signs) -> Self:
        """Return the part with its answer in an exam's own signs."""
        return self

    def with_options(self, beam: Beam, dice: Dice) -> Self:
        """Return the part with one sheet's own options, in their order. Most kinds have none."""
        return self

    def check_rules(self, rules: Rules) -> None:  # noqa: B027
        """Refuse rules of marking that do not fit it."""

    def margins(self, analysis: Analysis, tolerance: Tolerance) -> Iterable[Margin]:
        """The values that a fair draw keeps clear of zero, of cancelling terms and of wrong methods."""
        return ()

    def faults(self, analysis: Analysis, tolerance: Tolerance) -> Iterable[str]:
        """What else makes this draw unfair, from `parts/faults.py`."""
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
        """What it asks about the beam. The points that these name get letters."""
        return ()

    @property
    def equations(self) -> tuple[Ask, ...]:
        """The diagrams whose equations a worked solution derives for it."""
        return ()

    def sought(self, beam: Beam, letters: Letters) -> list[Sought]:
        """The values that a worked solution finds for it."""
        return [Sought(beam, ask) for ask in self.asks]

    @property
    def unknowns(self) -> Mapping[str, Q | None]:
        """The symbols that it solves for, each with its value if that is a number."""
        return {}

    @property
    def stands_alone(self) -> bool:
        """Whether it is answered without any of the methods for slopes and deflections."""
        return False

    @property
    def key_format(self) -> int:
        """The oldest format of key.json that can hold it."""
        return 2

    @property
    def texts(self) -> list[str]:
        """The author's own words in it."""
        return [self.text]

    @property
    def doubts(self) -> Iterable[str]:
        """What its author should check before students meet it."""
        return ()

    @property
    def is_personal(self) -> bool:
        """Whether its answer is meant to differ from every classmate's. Many are bound to share a letter."""
        return True

    @property
    def guess_rate(self) -> float:
        """The chance that a guess is right, from 0 to 1."""
        return 0.0

    def closeness(self, tolerance: Tolerance) -> Tolerance | None:
        """The tolerance as it applies to this answer, or None if none does."""
        return None

    @property
    def answer_unit(self) -> str:
        """The unit that goes with what a student writes."""
        return self.unit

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

    @property
    def positive(self) -> Words:
        """Which way is positive, for beside the box of an answer that has a sign."""
        return ""

    def exhibit(self, beam: Beam, letters: Letters) -> list[Block]:
        """What follows the question wherever it is put: options, or a list to choose from."""
        return []

    def answer_space(self, beam: Beam, letters: Letters) -> list[Block]:
        """Return the blank axes or lines that a sheet prints for the answer, besides its `box`."""
        return []

    def cells(self, rules: Rules) -> tuple[Literal["number", "choice", "writing"], str]:
        """How it is answered on a sheet that will be scanned, and the letters of a choice's boxes."""
        return "writing", ""

    def offered(self, beam: Beam, letters: Letters) -> Mapping[str, "Text | Drawing"]:
        """The options that a screen shows apart in place of the `exhibit`, each by what is typed for it."""
        return {}

    def drawings(self, marking: Marking, rules: Rules) -> list[DrawingTask]:
        """What a student can draw for it on a screen."""
        return []

    @property
    def advice(self) -> list[Message]:
        """How to set about a part whose worked solution only shows the answer."""
        return []

    @property
    def left_blank(self) -> str:
        """The answer of a student who did nothing with it on a screen."""
        return ""

    def on_a_screen(self) -> Self:
        """Return the part as a page that marks itself takes it."""
        return self

    def model_answer(self, beam: Beam, letters: Letters) -> list[Block]:
        """An answer that is too large for a cell of a table."""
        return []

    def shown_answer(self, with_its_unit: bool = True) -> Text:
        return self.exact or ""

    def conclusion(self, beam: Beam, letters: Letters) -> list[Block]:
        """What a worked solution says after it has found what is `sought`."""
        return [Paragraph((f"({self.letter}) ", self.shown_answer()))]

    @property
    def is_formula(self) -> bool:
        """Whether `exact` is a formula in the beam's symbols."""
        return False

    @abstractmethod
    def compared(self, typed: str, rules: Rules, marking: Marking) -> Iterable[ComparedAnswer]:
        """Read a student's answer for the marking ladder: each reading, the likeliest first.

        A blank has none. Raises `Unreadable` if a person must look at it.
        """

    def right_answer(self, rules: Rules) -> str:
        """What a student would type for full marks."""
        return self.exact or ""

    def prompt(self) -> Message:
        """What an LMS says to a student who holds the printed sheet."""
        return _("Type your answer.")

    def answer_ranges(self, rules: Rules, marking: Marking, with_mistakes: bool) -> list[AnswerRange]:
        """The numbers that an LMS should give credit for, the right one first."""
        return []

    def picks(self) -> Mapping[str, Words]:
        """What an LMS may offer to pick from, each with what to say if it is picked."""
        return {}

    def spellings(self) -> list[str]:
        """The texts that an LMS should accept, for a part with no `answer_ranges`."""
        return [self.exact or ""]


def marking_of(beam: Beam, parts: Sequence[Part], method: str = "") -> Marking:
    """Start the marking of one problem."""
    formulas = tuple(part.exact or "0" for part in parts if part.is_formula)
    return Marking(beam, [ask for part in parts for ask in part.asks], formulas, method)


def kind_in(table: Mapping[str, Any]) -> str:
    """Return the kind of an [[ask]] table. A value with an "answer" is of the author's own."""
    keys = {settings.folded(key): value for key, value in table.items()}
    kind = settings.folded(keys.get("kind", USUAL_KIND))
    return OWN_KIND if kind == USUAL_KIND and "answer" in keys else kind


def kind_name(kind: type[Part]) -> str:
    return kind.__module__.removeprefix(f"{kinds.__name__}.").partition(".")[0]


def kind_names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(kinds.__path__)]


@cache
def kind_named(name: str) -> type[Part]:
    """Find a kind's class: the one `Part` that is defined in the module of that name."""
    module = import_module(f"{kinds.__name__}.{settings.keyword(name, kind_names(), 'kind')}")
    classes = (
        found for found in vars(module).values() if isinstance(found, type) and issubclass(found, Part)
    )
    return next(found for found in classes if found.__module__ == module.__name__)
