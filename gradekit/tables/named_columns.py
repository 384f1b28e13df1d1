"""The user's own word on what a column holds, as in "HEADER OR NUMBER=id"."""

from collections.abc import Callable, Sequence

from gradekit.errors import Conflict, GradekitError, UnknownName, quoted, suggestion
from gradekit.tables.headings import folded_heading

IGNORE = "ignore"


class NamedColumns:
    """`target` checks what follows the "=" of an entry. `form` is the mend for an entry with none."""

    def __init__(self, columns: Sequence[str], target: Callable[[str, str], str], form: str) -> None:
        self._targets: dict[str, str] = {}
        self._unused: dict[str, str] = {}
        self._headings: set[str] = set()
        self._whole: set[str] = set()
        for column in columns:
            name, equals, wanted = (text.strip() for text in column.rpartition("="))
            if not (name and equals):
                raise GradekitError(
                    f"{quoted(column)} needs a heading or a number, then = and what it holds.", mend=form
                )
            named = target(column, wanted)
            if self._targets.setdefault(compared(name), named) != named:
                raise Conflict(f"the column {quoted(name)} is named twice. Give it once.")
            self._unused[compared(name)] = name

    def for_column(self, number: int, heading: str) -> str:
        """By its heading or, failing that, its number from the left."""
        self._headings.add(heading[:60])
        self._whole.add(compared(heading))
        return self._take(compared(heading)) or self._take(str(number))

    def check_all_used(self, lacking: str) -> None:
        """`lacking` starts the message: "the roster has no"."""
        for name in self._unused.values():
            hint = (
                suggestion(name, sorted(self._headings)) or " Give its heading, or its number from the left."
            )
            raise UnknownName(f"{lacking} column {quoted(name)}.{hint}")

    def _take(self, name: str) -> str:
        self._unused.pop(name, None)
        return self._targets.get(name, "")


def compared(name: str) -> str:
    return folded_heading(name) or name
