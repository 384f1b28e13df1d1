"""A scan that is killed or runs out of room. Run again, it must leave just what an undisturbed one does."""

import subprocess
import sys
import zipfile

import pytest

from gradekit.errors import CannotWrite
from gradekit.services.scanning.scan import scan
from tests.files.damage import files_under, room_for
from tests.scanning.papers import ANA, BEN

KILLED_HALFWAY = """
import sys, pathlib, psutil
from gradekit import parallel
from gradekit.services.scanning.scan import scan

def move(path, target, really=pathlib.Path.replace):
    if target.name.endswith("-2-2a.jpg"):
        psutil.Process().kill()
    return really(path, target)

pathlib.Path.replace, parallel._cores = move, lambda: 1
scan(pathlib.Path(sys.argv[1]), [pathlib.Path(sys.argv[2])])
"""


@pytest.fixture(scope="module")
def undisturbed(built_once, tmp_path_factory):
    """A batch, and the files that scanning it leaves. Here workers read the pages, where there are cores."""
    exam = built_once.copied(tmp_path_factory.mktemp("undisturbed") / "exam")
    batch = exam.saved("batch.pdf", exam.page(ANA, 2), exam.page(BEN, 2))
    scan(exam.folder, [batch])
    return batch, files_under(exam.folder)


def test_a_kill(exam, undisturbed):
    batch, files = undisturbed
    assert subprocess.run([sys.executable, "-c", KILLED_HALFWAY, exam.folder, batch]).returncode not in (0, 1)
    assert scan(exam.folder, [batch]).known == 1 and files_under(exam.folder) == files


def test_a_disk_that_fills_under_the_pictures(exam, undisturbed):
    batch, files = undisturbed
    with room_for(9_000), pytest.raises(CannotWrite, match="Make room"):
        scan(exam.folder, [batch])
    left = files_under(exam.folder)
    assert left.pop("scanned/readings.jsonl") == b"" and left.items() <= files.items()
    scan(exam.folder, [batch])
    assert files_under(exam.folder) == files


def test_a_disk_that_fills_under_the_table(scanned):
    scanned.edit({(ANA, "1b"): {"answer": "7", "status": "confirmed"}})
    before = files_under(scanned.folder)
    with room_for(2_000), pytest.raises(CannotWrite, match="earlier results are whole"):
        scan(scanned.folder, [scanned.folder.parent / "scans"])
    assert files_under(scanned.folder) == before


def test_no_room_to_unpack_a_zip_is_not_taken_for_a_bad_file(
    exam, undisturbed, gradekit, tmp_path, monkeypatch
):
    def no_room(*_):
        raise OSError(28, "No space left on device")

    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        archive.write(undisturbed[0], "batch.pdf")
    monkeypatch.setattr("shutil.copyfileobj", no_room)
    ran = gradekit("scan", exam.folder, undisturbed[0], tmp_path / "all.zip")
    assert ran.status == 2 and "no room here to unpack" in ran.err and not exam.table.parent.exists()
