"""Small files as people save them, modelled on public bug reports. Their results are model-labelled."""

import json

import pytest

from tests.lms.downloads import rows_of
from tests.support import CASES, csv_rows

FOLDER = CASES / "ordinary"
FILES = json.loads((FOLDER / "ordinary_files.json").read_text(encoding="utf-8"))
ROSTER = "id,name,email\n4101,Ana Roe,aroe@example.edu\n"


def number_or_text(cell):
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return cell


@pytest.mark.parametrize("case", FILES, ids=lambda case: case["name"])
def test_an_ordinary_file_gives_its_right_result(case, gradekit, tmp_path):
    def saved(name, text):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    def build(text):
        roster = saved(case.get("roster_name", "roster.csv"), text)
        ran = gradekit(
            "build", FOLDER / "ordinary_exam.toml", "--roster", roster, "--out", out, "--engine", "none"
        )
        assert ran.status == 0, ran.err
        return ran, json.loads((out / "key.json").read_text(encoding="utf-8"))["sheets"]

    out = tmp_path / "out"
    built, sheets = build(case.get("roster", ROSTER))
    assert all(name in built.err for name in case.get("says", ()))
    if "later_roster" in case:
        code, sheets = sheets[0]["code"], build(case["later_roster"])[1]
        assert [(sheet["code"], sheet["student"]["id"]) for sheet in sheets] == [(code, "4103")]
    if "count" in case:
        assert len(sheets) == case["count"]
    if "names" in case:
        assert [sheet["student"]["name"] for sheet in sheets] == case["names"]

    id_ = "4101" if "points" in case else sheets[0]["student"]["id"]
    options = [saved("answers.csv", case.get("answers", f"id,1a,1b\n{id_},40,-47.6"))]
    for option, name in (("rules", "rules.toml"), ("gradebook", "book.csv")):
        options += [f"--{option}", saved(name, case[option])] if option in case else []
    ran = gradekit("grade", out, *options)
    assert (ran.status, bool(ran.err)) == (0, case.get("warns", False) or "unfinished" in case["name"]), (
        ran.err
    )
    grades, marks = (csv_rows(out / "graded" / name) for name in ("grades.csv", "marks.csv"))
    if "points" in case:
        assert [number_or_text(row["points"]) for row in grades] == case["points"]
    if "verdicts" in case:
        assert [row["verdict"] for row in marks] == case["verdicts"]
    if "upload" in case:
        header, *rows = rows_of((out / "graded" / "upload.csv").read_bytes())
        (cells,) = (dict(zip(header, row, strict=True)) for row in rows if "Roe" in "".join(row))
        assert {heading: number_or_text(cells[heading]) for heading in case["upload"]} == case["upload"]
