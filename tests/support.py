"""Helpers that several test modules share."""

import csv
import io
import json
import os
import shutil
from itertools import product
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


def one_in(count, cases, start=0):
    """Parameters for every case, of which one in `count` is in `make test` and the others are slow."""
    return [_case([case], slow=number % count != start) for number, case in enumerate(cases)]


def crossed(*axes):
    """Parameters for every combination. The fewest that show each value are in `make test`, the rest slow."""
    sizes = list(map(len, axes))
    quick = {tuple(number % size for size in sizes) for number in range(max(sizes))}
    return [
        _case([axis[place] for axis, place in zip(axes, places, strict=True)], slow=places not in quick)
        for places in product(*map(range, sizes))
    ]


def _case(values, slow):
    """A value may be a `pytest.param`, with marks of its own or several values."""
    params = [value if hasattr(value, "marks") else pytest.param(value) for value in values]
    marks = [mark for param in params for mark in param.marks] + [pytest.mark.slow] * slow
    return pytest.param(*(value for param in params for value in param.values), marks=marks)


def csv_rows(path):
    """The rows of a table that gradekit wrote, by their headings."""
    return list(csv.DictReader(io.StringIO(path.read_bytes().decode("utf-8-sig"))))


def said(notices):
    """Notices as they are printed."""
    return tuple(map(str, notices))
