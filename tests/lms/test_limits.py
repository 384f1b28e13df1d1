import io
import subprocess
import sys
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit import limits
from gradekit.errors import GradekitError
from gradekit.lms.responses import answers_by_part
from gradekit.lms.responses.layouts import recognising
from gradekit.lms.responses.owners import Owners
from gradekit.lms.students.rosters import read_roster
from gradekit.tables import workbook_cells
from gradekit.tables.reading import read_table
from tests.lms import downloads
from tests.lms.classroom import ANA, read, saved
from tests.lms.downloads import as_csv, as_xlsx, as_zip

CAPPED = """
import resource, sys
from pathlib import Path
from gradekit.errors import GradekitError
from gradekit.tables.reading import read_table
resource.setrlimit(resource.RLIMIT_AS, (600_000_000,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
try:
    read_table(Path(sys.argv[1]))
except GradekitError as error:
    print(error)
"""


def with_field(archive, offset, value):
    """A zip of one file, with a field of its entry in the list of contents changed."""
    at = archive.index(b"PK\x01\x02") + offset
    return archive[:at] + value + archive[at + len(value) :]


def far_corner():
    with zipfile.ZipFile(io.BytesIO(as_xlsx([["id"], ["x"]]))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    return as_zip({name: part.replace(b'r="A2"', b'r="XFD1048576"') for name, part in parts.items()})


@pytest.mark.parametrize(
    ("limit", "most", "content", "cause"),
    [
        ("TABLE_FILE_BYTES", 10, "id\n" * 9, "larger than the limit"),
        ("TABLE_FILE_BYTES", 500, as_zip({"a.csv": "id\n" * 900}), '"a.csv" in it is larger'),
        ("UNPACKED_BYTES", 999, as_zip({"a.csv": "id\n" * 900}), "content is larger"),
        ("UNPACKED_BYTES", 999, as_xlsx([["id"]]), "content is larger"),
        ("UNPACKED_BYTES", 2000, as_zip({f"{n}.zip": as_zip({"a": "1" * 900}) for n in "abc"}), "content is"),
        ("ZIP_MEMBERS", 2, as_zip(dict.fromkeys("abc", "")), "limit of 2 files"),
        ("TABLE_ROWS", 5, "id\n" + "1\n" * 5, "limit of 5 rows"),
        ("TABLE_COLUMNS", 2, "id,name,email", "limit of 2 columns"),
        ("TABLE_CELLS", 8, "id,name,email\n1\n2", "limit of 8 cells"),
        ("TABLE_CELLS", 8, as_xlsx([["id"] * 3] * 3), "limit of 8 cells"),
        ("FILLED_CELLS", 3, "id,name\n1,Ana", "limit of 3 filled cells"),
        ("WORKBOOK_SECONDS", 0, as_xlsx([["id"]]), "limit of 0 seconds"),
        ("STUDENTS", 2, "id\n1\n2\n3", "limit of 2 students"),
        ("STUDENTS", 2, "id\n" + "1\n" * 13, "limit of 2 students"),
        ("TABLE_CELLS", 3, "id,name,email\n1,,", "limit of 3 cells"),
        ("FILLED_CELLS", 3, "<table><tr><td colspan=9>id", "limit of 3 cells"),
    ],
    ids=range(16),
)
def test_past_a_limit_the_refusal_names_it(limit, most, content, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, limit, most)
    with pytest.raises(GradekitError, match=cause):
        read_roster(saved(tmp_path, content))


def test_empty_places_for_answers_count_too(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "ANSWERS", 5)
    with pytest.raises(GradekitError, match="limit of 5 answers"):
        read(tmp_path, "id,1a,1b,2a\n417\n862")


def test_a_thousand_attempts_are_taken_for_a_wrong_column(tmp_path):
    with pytest.raises(GradekitError, match="limit of 1,000 attempts"):
        read(tmp_path, "id,1a\n" + "417,1\n" * 1001)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (far_corner, "stray cell"),
        (lambda: b"id,name" + b"," * 29_000_000, "limit of 100,000 columns"),
        (lambda: b"id\n" + b"\n" * 20_000_000, "limit of 1,000,000 rows"),
        (lambda: with_field(as_zip({"a.csv": bytes(5_000_000)}), 24, b"\xff\xff\xff\x7f"), "limit of 300 MB"),
        (lambda: with_field(as_zip({"a.csv": bytes(5_000_000)}), 24, b"\x09\0\0\0"), "damaged"),
    ],
    ids=range(5),
)
def test_refusals_hold_under_a_cap_on_memory_and_time(make, cause, tmp_path):
    ran = subprocess.run(
        [sys.executable, "-c", CAPPED, saved(tmp_path, make())], capture_output=True, text=True
    )
    assert cause in ran.stdout and not ran.stderr


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (with_field(as_zip({"a.csv": "id"}), 8, b"\1"), "password"),
        (as_zip({"a.csv": "id"}, zipfile.ZIP_BZIP2), "unusual way"),
    ],
    ids=range(2),
)
def test_a_zip_that_cannot_be_read_safely_is_refused(content, cause, tmp_path):
    with pytest.raises(GradekitError, match=cause):
        read_table(saved(tmp_path, content))


@pytest.mark.parametrize("content", [b"\xff\xff,", b"\t,\t", "\u00a0;\u2003".encode()])
def test_found_by_fuzzing_a_file_of_odd_spaces_is_refused_in_words(content, tmp_path):
    with pytest.raises(GradekitError):
        read_roster(saved(tmp_path, content))


SITTINGS = [downloads.Sitting(ANA, [("1a", "4"), ("Problem 2", "-1")], attempt) for attempt in (1, 2)]
WHOLE = [
    as_csv(writer(SITTINGS))
    for writer in (downloads.moodle_responses, downloads.canvas_classic, downloads.brightspace_attempts)
]


@settings(max_examples=150)
@given(
    st.sampled_from([*WHOLE, as_zip({"417.txt": "1a: 4"})]),
    st.integers(0, 400),
    st.integers(0, 30),
    st.binary(max_size=6),
)
def test_a_damaged_download_is_read_or_refused_in_words(tmp_path_factory, whole, at, lost, added):
    try:
        found = read(tmp_path_factory.mktemp("damaged"), whole[:at] + added + whole[at + lost :])
    except GradekitError as error:
        assert "file1.csv" in str(error)
    else:
        assert all(each.student.id == ANA.id for each in found.submissions)


def test_a_workbook_is_stopped_at_the_limit_of_memory_where_the_system_sets_no_cap(tmp_path, monkeypatch):
    """As on Windows and macOS. The stand-in for the reader takes 80 MB, and would never end."""
    greedy = tmp_path / "greedy.py"
    greedy.write_text("import time; held = b'x' * 80_000_000; time.sleep(600)")
    monkeypatch.setattr(workbook_cells, "__file__", str(greedy))
    monkeypatch.setattr(limits, "WORKBOOK_MEMORY_BYTES", 50 * limits.MB)
    with pytest.raises(GradekitError, match="50 MB of memory"):
        read_roster(saved(tmp_path, as_xlsx([["id"]])))


@pytest.mark.parametrize(
    ("owner", "name"), [(recognising, "document_text"), (answers_by_part, "_doubt"), (Owners, "of")]
)
def test_a_fault_in_gradekit_holds_up_only_the_file_that_met_it(owner, name, tmp_path, monkeypatch):
    real = getattr(owner, name)

    def faulty(*arguments):
        text = arguments[-1] if isinstance(arguments[-1], str | bytes) else arguments[-1].typed
        if "666" in str(text):
            raise RecursionError
        return real(*arguments)

    monkeypatch.setattr(owner, name, faulty)
    found = read(tmp_path, as_zip({"00417.txt": "1a: 666", "00862.txt": "1a: 20"}))
    assert [each.student.name for each in found.submissions] == ["Ben Ruiz"]
    (row,) = found.unmatched
    assert row.source.endswith("00417.txt") and "failed while it read this (RecursionError)" in row.cause
