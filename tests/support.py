"""Helpers that several test modules share."""

import csv
import io
import json
import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
CASES = ROOT / "tests" / "cases"


def published_beams(name):
    """The cases of "textbook_beams" or "peer_beams"."""
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def needs(*programs):
    """Skip where a program is missing, except in CI, where its absence must fail the test."""
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(
        bool(missing) and not os.environ.get("CI"), reason=f"needs {', '.join(missing)}"
    )


def csv_rows(path):
    """The rows of a table that gradekit wrote, by their headings."""
    return list(csv.DictReader(io.StringIO(path.read_bytes().decode("utf-8-sig"))))


def said(notices):
    """Notices as they are printed."""
    return tuple(map(str, notices))
