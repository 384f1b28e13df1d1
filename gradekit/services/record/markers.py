"""Sharing out the marking by hand: a table for each marker, which `grade` reads with the others."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
from pathlib import Path

from gradekit.errors import Missing, Notice
from gradekit.files.output import safe_name, writing_to
from gradekit.files.spreadsheets import csv_bytes
from gradekit.grading.outcome import Outcome
from gradekit.grading.results import points_text
from gradekit.services.blank_tables import HAND_MARKS_NAME, MARK_COLUMNS, WHO_COLUMNS, is_blank
from gradekit.services.workspace.settings_files import names_like

WAYS = ("part", "section")


def marker_file(folder: Path, marker: str) -> Path:
    stem = Path(HAND_MARKS_NAME).stem
    name = safe_name(marker.removeprefix(stem))
    return folder / f"{stem}_{name}.csv"


def share_out(
    outcome: Outcome, folder: Path, by: str, markers: Sequence[str]
) -> tuple[dict[Path, int], list[Notice]]:
    """Write what is still unmarked, a file for each part or section, or those dealt in turn to the `markers`.

    Return each file's number of rows. One that has been begun is never replaced.
    """
    groups = defaultdict(list)
    for result in (result for result in outcome.results if not result.absence):
        done = {score.part.id for score in result.scores if score.override or score.ruling}
        # In homework, a student may have been shown another sheet than their own.
        codes = {score.part.id: score.code for score in result.scores}
        for part in (result.sheet or outcome.key.sheets[0]).parts:
            if part.marker == "person" and part.id not in done:
                group = (
                    part.id if by == "part" else (result.student and result.student.section) or "no section"
                )
                code = codes.get(part.id) or result.code
                groups[group].append(
                    [result.id, result.name, code, part.id, points_text(part.points), "", ""]
                )
    if not groups:
        raise Missing("nothing in this exam is waiting to be marked by hand.")
    if by == "section" and list(groups) == ["no section"]:
        raise Missing(
            'the roster has no sections. Give it a column "section" and build again, or share by part.'
        )
    shares, warnings = defaultdict[Path, list[list[str]]](list), []
    for group, marker in zip(
        sorted(groups, key=lambda name: (len(name), name)), cycle(markers or [""]), strict=False
    ):
        shares[marker_file(folder, marker or group)] += groups[group]
    if idle := list(markers[len(groups) :]):
        warnings.append(
            Notice("idle_markers", f"there are fewer {by}s than markers, so {idle[0]} has no share.")
        )
    written = {}
    with writing_to(folder) as output:
        for wanted, rows in shares.items():
            path = next(path for path in names_like(wanted) if is_blank(path, outcome.key))
            output.write(path.name, csv_bytes([*WHO_COLUMNS, *MARK_COLUMNS], rows))
            written[path] = len(rows)
    return written, warnings
