"""The files that scans come in, and those that must be refused."""

import shutil
import struct
import zipfile
import zlib

import numpy as np
import pypdf
import pytest
from PIL import Image, ImageOps

from gradekit import limits
from gradekit.services.scanning.scan import scan
from tests.scanning.papers import ANA, BEN
from tests.support import CASES

AS_SAVED = {
    "colour.JPG": lambda page: page.convert("RGB"),
    "print.jpeg": lambda page: page.convert("CMYK"),
    "deep.png": lambda page: Image.fromarray(np.asarray(page, np.uint16) * 257),
    "palette.png": lambda page: page.convert("P"),
    "clear.png": lambda page: Image.merge("LA", [Image.new("L", page.size), ImageOps.invert(page)]),
    "large.tiff": lambda page: page.resize((4960, 7016)),
}


@pytest.mark.parametrize("name", AS_SAVED)
def test_pictures_as_they_are_saved(exam, gradekit, name):
    gradekit("scan", exam.folder, exam.saved(name, AS_SAVED[name](exam.page(ANA, 2))))
    assert exam.read(ANA) == exam.accepted(ANA, "2")


def test_a_stored_printing_and_an_iphones_format(gradekit, tmp_path):
    """The photo is a simulated one, of synthesised strokes."""
    pytest.importorskip("pi_heif")
    folder = shutil.copytree(CASES / "format-2-scan", tmp_path / "exam")
    assert gradekit("scan", folder, folder / "photo.heic").status == 0
    rows = (folder / "scanned" / "answers.csv").read_text().splitlines()[1:]
    assert [row.split(",")[3:6] for row in rows if row.startswith("0041")] == [
        ["1a", "7.5", "confirmed"],
        ["1b", "-0.25", "confirm"],
        ["1c", "", "confirm"],
        ["2a", "B", "confirm"],
    ]


def test_an_lms_zip_with_folders_and_a_zip_in_it(exam, gradekit, tmp_path):
    tiff = exam.saved("two.tif", exam.page(ANA, 2), exam.page(ANA, 1), compression="tiff_lzw")
    with zipfile.ZipFile(tmp_path / "inner.zip", "w") as inner:
        inner.write(exam.saved("ben.png", exam.page(BEN, 2)), "../../photo without a suffix")
    with zipfile.ZipFile(tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as outer:
        outer.write(tiff, "Ana Roe_17_assignsubmission_file/two.tif")
        outer.write(tmp_path / "inner.zip", "Ben Ito_18_assignsubmission_file/mine.zip")
        for name in ("__MACOSX/._two.tif", "index.html", "Ben Ito_18_assignsubmission_file/note.txt"):
            outer.writestr(name, "text")
    ran = gradekit("scan", exam.folder, tmp_path / "all.zip")
    assert (exam.read(ANA), exam.read(BEN)) == (exam.accepted(ANA, ""), exam.accepted(BEN, "2"))
    assert ran.err.count("left out") == 1 and "note.txt: it is not a PDF" in ran.err


def huge_png(path, side):
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", side, side, 8, 0, 0, 0, 0))
    path.write_bytes(
        b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", zlib.compress(b"\0" * 99)) + chunk(b"IEND", b"")
    )


def test_bad_files_are_named_and_the_others_go_on(exam, gradekit, monkeypatch):
    good = exam.saved("good.pdf", exam.page(ANA, 2))
    folder, jpeg = good.parent, exam.saved("cut.jpg", exam.page(ANA, 1))
    jpeg.write_bytes(jpeg.read_bytes()[:20_000])
    (folder / "cut.pdf").write_bytes(good.read_bytes()[:3000])
    (folder / "cut.zip").write_bytes(b"PK\x03\x04 and no more")
    (folder / "empty.pdf").touch()
    huge_png(folder / "huge.png", 12_000)
    huge_png(folder / "huger.png", 90_000)
    locked = pypdf.PdfWriter(clone_from=good)
    locked.encrypt("secret", algorithm="RC4-128")
    locked.write(folder / "locked.pdf")
    (folder / "bomb.pdf").write_bytes(good.read_bytes().replace(b"/Width 1191", b"/Width 99999"))
    exam.saved("long.tif", *[Image.new("1", (9, 9))] * 4)
    exam.saved("dot.png", Image.new("L", (1, 900), 255))
    monkeypatch.setattr(limits, "SCAN_FILE_PAGES", 3)
    ran = gradekit("scan", exam.folder, folder)
    said = dict(line.split(": ", 2)[1:] for line in ran.err.splitlines())
    causes = {"cut.jpg": "damaged", "cut.pdf": "damaged", "cut.zip": "damaged", "empty.pdf": "empty"}
    causes |= dict.fromkeys(("huge.png", "huger.png", "bomb.pdf"), "120 million pixels")
    for name, cause in (causes | {"locked.pdf": "password", "long.tif": "limit of 3 pages"}).items():
        assert cause in said[f"scans/{name}"]
    assert ran.status == 0 and exam.read(ANA) == exam.accepted(ANA, "2")


@pytest.mark.parametrize(("name", "cause"), [("absent.pdf", "no such file"), ("roster.csv", "not a PDF")])
def test_with_nothing_to_read_nothing_changes(exam, gradekit, name, cause):
    ran = gradekit("scan", exam.folder, exam.folder.with_name(name))
    assert ran.status == 2 and name in ran.err and cause in ran.err and not exam.table.parent.exists()


def test_the_exams_own_pages_are_not_taken_for_scans(exam, gradekit):
    exam.page(ANA, 2).save(exam.folder / "scan.png")
    for _ in range(2):
        assert "Read 1 page" in gradekit("scan", exam.folder, exam.folder).out


def test_a_scan_that_is_stopped_goes_on_from_there(exam, gradekit):
    pdf = exam.saved("all.pdf", exam.page(ANA, 2), exam.page(BEN, 2))

    def stop(stage, done, total):
        if done:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scan(exam.folder, [pdf], stop)
    with exam.table.with_name("readings.jsonl").open("a") as file:
        file.write('\n{"format":1,"file":"all.p')
    assert "2 pages, of which 1 had been read before" in gradekit("scan", exam.folder, pdf).out
    assert (exam.read(ANA), exam.read(BEN)) == (exam.accepted(ANA, "2"), exam.accepted(BEN, "2"))
    ran = gradekit("scan", exam.folder, shutil.copy(pdf, pdf.with_name("copy.pdf")))
    assert "copy.pdf: it is a copy of all.pdf" in ran.err and "of which 2 had" in ran.out
