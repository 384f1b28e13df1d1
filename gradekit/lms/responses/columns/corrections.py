"""The user's own word on what a column holds, as in "HEADER OR NUMBER=1a"."""

from collections.abc import Sequence

from gradekit.errors import Conflict, GradekitError, UnknownName, quoted, suggestion
from gradekit.exams.key.model import Key
from gradekit.lms.responses.columns.labels import flattened, label_in
from gradekit.lms.responses.entries import AnswerBox
from gradekit.tables.headings import folded_heading

IGNORE = "ignore"
_ROLES = ("id", "name", "email", "username", "sheet")


class Corrections:
    """A target is a part ("1a"), a problem ("1"), a role ("id") or IGNORE."""

    def __init__(self, columns: Sequence[str], key: Key) -> None:
        problems = [str(problem.number) for problem in key.sheets[0].problems]
        self._targets: dict[str, str] = {}
        self._unused: dict[str, str] = {}
        self._headings: set[str] = set()
        self._whole: set[str] = set()
        for column in columns:
            name, equals, wanted = (text.strip() for text in column.rpartition("="))
            if not (name and equals):
                raise GradekitError(
                    f"{quoted(column)} needs a heading or a number, then = and a part.", mend="column_form"
                )
            target = str(label_in(wanted) or wanted.lower() or IGNORE)
            if target not in (*key.part_ids, *problems, *_ROLES, IGNORE):
                choices = [*key.part_ids, *_ROLES, IGNORE]
                raise UnknownName(
                    f"in {quoted(column)}, the exam has no part {quoted(wanted)}."
                    + (
                        suggestion(wanted, choices)
                        or f" Its parts run from {choices[0]} to {key.part_ids[-1]}."
                    )
                )
            if self._targets.setdefault(_compared(name), target) != target:
                raise Conflict(f"the column {quoted(name)} is named twice. Give it once.")
            self._unused[_compared(name)] = name

    def for_column(self, number: int, heading: str) -> str:
        """By its heading or, failing that, its number from the left."""
        self._headings.add(heading[:60])
        self._whole.add(_compared(heading))
        return self._take(_compared(heading)) or self._take(str(number))

    def for_box(self, box: AnswerBox) -> str:
        """Also by a few words of the question, unless those are another column's whole heading."""
        if not self._targets:
            return ""
        wording = _compared(flattened(box.wording))
        quotes = (n for n in self._targets if len(n) > 11 and n in wording and n not in self._whole)
        return self._take(wording) or self.for_column(box.number, box.heading) or self._take(next(quotes, ""))

    def check_all_used(self) -> None:
        for name in self._unused.values():
            raise UnknownName(
                f"no answer file has a column {quoted(name)}."
                + (
                    suggestion(name, sorted(self._headings))
                    or " Give its heading, or its number from the left."
                )
            )

    def _take(self, name: str) -> str:
        self._unused.pop(name, None)
        return self._targets.get(name, "")


def _compared(name: str) -> str:
    return folded_heading(name) or name
