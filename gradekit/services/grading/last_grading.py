"""record.json: what a grading was made from, the marks that it gave and the files that it wrote."""

import json
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from gradekit import limits
from gradekit.errors import Damaged, GradekitError, NewerFormat
from gradekit.files.text import read_text
from gradekit.grading.changes import Snapshot, StoredGrade, StoredMark
from gradekit.grading.outcome import Provenance

FORMAT = 2
RESULTS_FOLDER, RECORD_NAME = "graded", "record.json"


@dataclass(frozen=True)
class LastGrading:
    """What record.json holds. `outputs` has the SHA-256 of each file written, by its path in the folder."""

    provenance: Provenance
    snapshot: Snapshot
    outputs: Mapping[str, str]


class DamagedRecord(Damaged):
    """A record that cannot be read. Only the list of changes is lost, so a grading may go on."""


def recorded_names(paths: Iterable[Path]) -> dict[str, Path]:
    """A name for each file, which has its folder only if an earlier file took the name alone."""
    named: dict[str, Path] = {}
    for path in paths:
        named[f"{path.parent}{os.sep}{path.name}" if path.name in named else path.name] = path
    return named


def write_last_grading(record: LastGrading, path: Path) -> None:
    """Write the record of a grading, with its front laid out for reading and then a line for each student."""
    front = {
        "format": FORMAT,
        "version": record.provenance.version,
        "time": record.provenance.time,
        "sha256": record.provenance.inputs,
        "brought_in": record.provenance.brought_in,
        "attempt": record.snapshot.attempt,
        "rules": record.snapshot.rules,
        "outputs": record.outputs,
        "mark_fields": StoredMark._fields,
    }
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.write(json.dumps(front, indent=1, ensure_ascii=False).removesuffix("\n}") + ',\n "students": [')
        for index, (label, standing) in enumerate(record.snapshot.people.items()):
            line = json.dumps({"id": label, **standing._asdict()}, ensure_ascii=False)
            file.write(f"{',' if index else ''}\n  {line}")
        file.write("\n ]\n}\n")


def read_last_grading(path: Path) -> LastGrading | None:
    """Read a folder's record, or return None if it has not been graded into."""
    if not path.is_file():
        return None
    try:
        data = json.loads(read_text(path, limits.KEY_FILE_BYTES))
        if data["format"] <= FORMAT:
            return _record(data)
    except (GradekitError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        raise DamagedRecord(f"{path} is damaged, so what changed since then cannot be listed.") from None
    raise NewerFormat("these results are from a newer version of gradekit.", at=path, mend="upgrade_or_move")


def _record(data: dict[str, Any]) -> LastGrading:
    people = {
        str(row["id"]): StoredGrade(
            row["who"],
            row["points"],
            {p: StoredMark(*e) for p, e in row["marks"].items()},
            str(row.get("changes", "")),
            str(row.get("status", "")),
        )
        for row in data["students"]
    }
    rules = {part: dict(table) for part, table in data["rules"].items()}
    inputs = {role: dict(files) for role, files in data["sha256"].items()}
    return LastGrading(
        Provenance(data["version"], data["time"], inputs, list(data.get("brought_in", ()))),
        Snapshot(data["attempt"], rules, people),
        dict(data["outputs"]),
    )
