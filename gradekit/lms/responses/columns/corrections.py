"""The user's own word on what a column of answers holds, as in "HEADER OR NUMBER=1a"."""

from collections.abc import Sequence
from functools import partial

from gradekit.errors import UnknownName, quoted, suggestion
from gradekit.exams.key.model import Key
from gradekit.lms.responses.columns.labels import flattened, label_in
from gradekit.lms.responses.entries import AnswerBox
from gradekit.tables.named_columns import IGNORE, NamedColumns, compared

_ROLES = ("id", "name", "email", "username", "sheet")


class Corrections(NamedColumns):
    """A person's corrections to what a file's columns hold, each from a column to a target.

    A target is a part ("1a"), a problem ("1"), a role ("id") or IGNORE.
    """

    def __init__(self, columns: Sequence[str], key: Key) -> None:
        super().__init__(columns, partial(_target, key), "column_form")

    def for_box(self, box: AnswerBox) -> str:
        """Return the target that a box was given, by its column or its question.

        Also by a few words of the question, unless those are another column's whole heading.
        """
        if not self._targets:
            return ""
        wording = compared(flattened(box.wording))
        quotes = (n for n in self._targets if len(n) > 11 and n in wording and n not in self._whole)
        return self._take(wording) or self.for_column(box.number, box.heading) or self._take(next(quotes, ""))


def _target(key: Key, column: str, wanted: str) -> str:
    problems = [label[:-1] for label in key.labels]
    target, choices = str(label_in(wanted) or wanted.lower() or IGNORE), [*key.labels, *_ROLES, IGNORE]
    if target not in (*choices, *problems):
        hint = suggestion(wanted, choices) or f" Its parts run from {choices[0]} to {key.part_ids[-1]}."
        raise UnknownName(f"in {quoted(column)}, the exam has no part {quoted(wanted)}.{hint}")
    return target
