"""remembered.json: what each decision was about, and which sheet each paper was graded on."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from gradekit.files.own_files import own_bytes, own_text, read_own
from gradekit.grading.decisions import About
from gradekit.lms.responses.sheets_sat import Sitting

REMEMBERED_NAME = "remembered.json"


class Remembered(NamedTuple):
    """The contents of remembered.json. `decisions` goes by each row's name."""

    decisions: dict[str, About]
    sittings: list[Sitting]

    def content(self) -> bytes:
        return own_bytes(
            decision_fields=("row", *About._fields),
            decisions=[(name, *about) for name, about in self.decisions.items()],
            sitting_fields=Sitting._fields,
            sittings=self.sittings,
        )


def read_remembered(folder: Path) -> Remembered:
    loss = "every decision then counts for the sheet and the answer as they are now."
    return read_own(folder / REMEMBERED_NAME, _remembered, loss)


def about_in(cells: Any) -> About:
    sheet, most, answer, had_answers, by, issued = cells
    return About(
        own_text(sheet),
        own_text(most),
        None if answer is None else own_text(answer),
        bool(had_answers),
        own_text(by),
        own_text(issued),
    )


def _remembered(data: Mapping[str, Any]) -> Remembered:
    return Remembered(
        {str(name): about_in(cells) for name, *cells in data.get("decisions", ())},
        [Sitting._make(map(own_text, cells)) for cells in data.get("sittings", ())],
    )
