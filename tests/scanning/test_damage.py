"""The files that a scan reads and keeps, damaged. Each is refused by name or read, and nothing is lost."""

import io
import json
import sys
import zipfile
from collections import Counter
from random import Random

import pytest
from PIL import Image, ImageChops

from gradekit import limits
from gradekit.errors import GradekitError
from gradekit.exams.key.file import read_key
from gradekit.scanning import page_finding, page_reading
from gradekit.scanning.page_codes import read_code
from gradekit.scanning.page_pictures import page_picture
from gradekit.scanning.paper import is_blank
from gradekit.scanning.printings import read_printings
from gradekit.scanning.scan_files import Refused, scan_files
from gradekit.services.scanning.answer_table import read_rows, table_bytes
from gradekit.services.scanning.review import review_html
from gradekit.services.scanning.scan import scan_state
from tests.files.damage import mistyped, with_bytes_changed, with_one_value_changed
from tests.scanning.papers import ANA, BEN
from tests.support import CASES

SMALL = Image.linear_gradient("L").resize((40, 60))


def as_file(kind, **options):
    SMALL.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return file.getvalue()


def found_in(folder, content):
    (folder / "given").write_bytes(content)
    return scan_files([folder / "given"], folder, [])


def first_scan(exam):
    return exam.folder.parent / "scans" / "first.png"


def test_a_mistyped_code_is_not_ours_or_says_just_what_it_spells():
    dice = Random(1)
    texts = [mistyped(dice, "ABCK7Q4MX00ZZ01-", "AZ09az-+*/\n٣ _") for _ in range(2000)]
    ours = {text: found for text in texts if (found := read_code(text))}
    assert 20 < len(ours) < 1000 and all(code.text(corner) == text for text, (code, corner) in ours.items())


def test_damaged_printings_are_refused_or_can_be_read_by(scanned, monkeypatch, tmp_path):
    path, dice, outcomes = scanned.folder / "printings.json", Random(2), Counter()
    record, picture = json.loads(path.read_text()), page_picture(first_scan(scanned), 0)
    entry, codes = record["printings"][ANA], page_finding.codes_in(picture)
    monkeypatch.setattr(page_finding, "codes_in", lambda *_, **__: codes)
    for _ in range(60):
        pages = with_one_value_changed(dice, entry["pages"][:1])
        path.write_text(json.dumps(record | {"printings": [entry | {"pages": pages}]}))
        try:
            printings = read_printings(path)
        except GradekitError as error:
            outcomes["refused"] += str(error).startswith(f"{path}: it is damaged")
            continue
        if outcomes["read"] < 5:
            page = page_reading.ScannedPage(first_scan(scanned), 1, "page")
            (reading,) = page_reading.read_page(printings, tmp_path, page)
            outcomes[reading.outcome] += 1
            assert all((tmp_path / name).is_file() for name in reading.pictures)
    assert outcomes["refused"] > 30 and outcomes["read"] == 5


@pytest.mark.parametrize(
    ("was", "now"),
    [("595.3", "0"), ("595.3", "Infinity"), ("841.9", "1e9"), (",11,", ",1000000,"), ('"1a"', '"../1a"')],
)
def test_printings_that_no_page_could_have_are_refused(scanned, gradekit, was, now):
    path = scanned.folder / "printings.json"
    path.write_text(path.read_text().replace(was, now))
    ran = gradekit("scan", scanned.folder, first_scan(scanned))
    assert ran.status == 2 and "printings.json: it is damaged" in ran.err


@pytest.mark.parametrize("name", ["printings.json", "scanned/readings.jsonl"])
def test_a_newer_versions_files_are_refused(scanned, gradekit, name):
    path = scanned.folder / name
    path.write_text(
        path.read_text().replace('"format": 1', '"format": 2').replace('"format":1', '"format":2')
    )
    ran = gradekit("scan", scanned.folder, first_scan(scanned))
    assert ran.status == 2 and f"{path}: it is from a newer version" in ran.err


def test_a_damaged_reading_is_passed_over_or_can_be_shown(scanned):
    path, key = scanned.table.with_name("readings.jsonl"), read_key(scanned.folder / "key.json")
    line, dice, states = json.loads(path.read_text()), Random(3), []
    for _ in range(100):
        path.write_text(json.dumps(with_one_value_changed(dice, line) | {"format": 1}))
        states += filter(None, [scan_state(key, scanned.folder)])
    assert 10 < len(states) < 90
    for state in states[:12]:
        assert b"pictures/../" not in review_html(state).encode()
    readings = [each for state in states for paper in state.pages.papers for each in paper.readings("1a")]
    assert readings and all(0 <= reading.chance <= 1 for reading in readings)


def test_a_page_whose_reading_is_damaged_is_read_again(scanned, gradekit):
    path, before = scanned.table.with_name("readings.jsonl"), scanned.table.read_bytes()
    path.write_text(path.read_text().replace('"pages":1', '"pages":Infinity'))
    assert gradekit("scan", scanned.folder, first_scan(scanned)).out.startswith("Read 1 page. ")
    assert scanned.table.read_bytes() == before


def test_a_mistyped_table_is_refused_or_keeps_its_untouched_rows(scanned):
    scanned.edit({(ANA, "1a"): {"answer": "99", "status": "confirmed"}})
    heading, confirmed, *others = scanned.table.read_text().splitlines()
    dice, kept = Random(4), 0
    for _ in range(150):
        rest = mistyped(dice, "\n".join(others), [*',;"\n\t=é', "1a", f"\n{heading}\n", heading])
        scanned.table.write_text(f"{heading}\n{confirmed}\n{rest}", "utf-8")
        try:
            rows = read_rows(scanned.table)
        except GradekitError as error:
            assert str(error).startswith(str(scanned.table))
            continue
        kept += 1
        assert confirmed.encode() in table_bytes(rows).splitlines(), rest
    assert kept > 75


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (sorted, "row 4: the headings have other rows above them"),
        (lambda lines: [lines[0], lines[1].replace(".", ",", 1)], "row 2: it has more cells"),
    ],
)
def test_a_table_that_would_lose_something_is_left_alone(scanned, gradekit, change, cause):
    scanned.table.write_text(text := "\n".join(change(scanned.table.read_text().splitlines())))
    ran = gradekit("scan", scanned.folder, first_scan(scanned))
    assert ran.status == 2 and cause in ran.err and scanned.table.read_text() == text


def test_a_damaged_file_is_named_or_gives_a_picture(tmp_path, monkeypatch):
    monkeypatch.setattr("gradekit.scanning.page_pictures._RENDERED", 100)
    monkeypatch.setattr(limits, "SCAN_PIXELS", 10**6)
    files = [as_file(kind, dpi=(200, 100)) for kind in ("JPEG", "PNG", "TIFF", "PDF")]
    files.append(zipped({"é/1.jpg": files[0], "2.png": files[1]}))
    dice, outcomes = Random(5), Counter()
    for _ in range(300):
        found = found_in(tmp_path, with_bytes_changed(dice, dice.choice(files)))
        assert found and all(file.name.startswith("given") for file in found)
        for file in found:
            try:
                outcomes[isinstance(file, Refused) or page_picture(file.path, file.pages - 1).mode] += 1
            except GradekitError:
                outcomes[True] += 1
    assert outcomes.keys() == {True, "L"} and min(outcomes.values()) > 50


def camera_notes(orientation):
    notes = Image.Exif()
    notes.update({271: "Phone", 274: orientation, 282: 72.0, 283: 72.0, 296: 2})
    return notes


@pytest.mark.parametrize(
    ("kind", "mode", "options", "turn"),
    [
        *(("TIFF", mode, {"dpi": (300, 300)}, 0) for mode in ("1", "L", "RGB", "CMYK", "I", "F")),
        *((kind, "L", {"exif": camera_notes(6)}, -90) for kind in ("JPEG", "PNG", "TIFF")),
        ("JPEG", "RGB", {"exif": camera_notes(1)}, 0),
        # The maker's name stands where a fraction should.
        ("JPEG", "RGB", {"exif": camera_notes(3).tobytes().replace(b"\1\x0f\0\2", b"\1\x1e\0\2")}, 180),
        ("TIFF", "LAB", {}, 0),
    ],
)
def test_what_a_scanner_or_a_camera_notes_in_a_file(tmp_path, kind, mode, options, turn):
    page = Image.new("L", (32, 48), 255)
    page.paste(0, (0, 0, 16, 24))
    (Image.merge(mode, [page] * 3) if mode == "LAB" else page.convert(mode)).save(
        tmp_path / "page", kind, **options
    )
    wanted, found = page.rotate(turn, expand=True), page_picture(tmp_path / "page", 0)
    assert found.size == wanted.size and ImageChops.difference(found, wanted).getextrema()[1] < 30


def test_a_faxs_tall_pixels_are_made_square(tmp_path):
    (tmp_path / "fax").write_bytes(as_file("TIFF", dpi=(200, 100)))
    assert page_picture(tmp_path / "fax", 0).size == (40, 120)


def test_a_page_that_is_too_dark_or_small_to_judge_is_not_called_blank():
    assert [
        is_blank(Image.new("L", (side, side), grey)) for side, grey in ((50, 255), (300, 40), (300, 255))
    ] == [
        False,
        False,
        True,
    ]


def test_one_odd_member_costs_a_zip_no_other(tmp_path):
    content = bytearray(zipped({"1.png": as_file("PNG"), "2.png": as_file("PNG"), "3.zip": zipped({})}))
    # The flag of "patched data", which Python cannot unpack.
    content[content.index(b"PK\x01\x02") + 8] |= 0x20
    first, second, third = found_in(tmp_path, content)
    assert "damaged" in first.cause and second.pages == 1 and third.cause == "there are no scans in it."


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("SCAN_FILE_BYTES", "smaller batches"),
        ("ZIP_MEMBERS", "1 files"),
        ("SCAN_UNPACKED_BYTES", "unpack to"),
    ],
)
def test_a_zip_past_a_limit(tmp_path, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 1)
    assert cause in found_in(tmp_path, zipped({"1.png": as_file("PNG"), "2.png": as_file("PNG")}))[0].cause


def test_folders_with_no_scans_or_too_many(exam, gradekit, tmp_path, monkeypatch):
    (folder := tmp_path / "scans").mkdir()
    assert "there are no scans in it" in gradekit("scan", exam.folder, folder).err
    for number in range(23):
        (folder / f"{number}.docx").write_bytes(zipped({"[Content_Types].xml": ""}))
    said = gradekit("scan", exam.folder, folder).err
    assert said.count("Save it as a PDF.") == 20 and "3 more files could not be read" in said
    monkeypatch.setattr(limits, "ZIP_MEMBERS", 22)
    assert "limit of 22 files" in gradekit("scan", exam.folder, folder).err


def test_without_pi_heif_a_photo_is_named_with_the_mend(scanned, gradekit, monkeypatch):
    monkeypatch.setitem(sys.modules, "pi_heif", None)
    photo = CASES / "format-2-scan" / "photo.heic"
    alone, among = (gradekit("scan", scanned.folder, photo, *more) for more in ([], [first_scan(scanned)]))
    assert (alone.status, among.status) == (2, 0) and "It was left out." in among.err
    for said in (alone.err, among.err):
        assert "photo.heic: it is a HEIC photo" in said and "as JPEG" in said and "3.14 or older" in said


def test_a_page_of_a_printing_that_is_not_on_record_and_a_long_list_of_strays(scanned, gradekit):
    path = scanned.folder / "printings.json"
    record = json.loads(path.read_text())
    del record["printings"][BEN]
    path.write_text(json.dumps(record))
    dots = scanned.saved("dots.tif", *[Image.new("L", (1, 90))] * 22)
    ran = gradekit("scan", scanned.folder, scanned.saved("ben.png", scanned.page(BEN, 2)), dots)
    assert "printed in a way that this folder has no record of" in ran.err
    assert ran.err.count("no code on it") == 20 and "review.html lists 2 more like that" in ran.err


@pytest.mark.parametrize(
    "kept",
    [
        lambda content: content[:-900],
        lambda content: content.replace(b"\xff\xc4\0\x1f\0\0", b"\xff\xc4\0\x1f\0\xff"),
    ],
)
def test_feedback_goes_without_a_damaged_picture_and_says_so(scanned, gradekit, kept):
    (picture,) = scanned.table.parent.glob("pictures/*-1a.jpg")
    picture.write_bytes(kept(picture.read_bytes()))
    ran = gradekit("grade", scanned.folder, scanned.table, "--feedback", "--engine", "none")
    page = (scanned.folder / "graded" / "feedback" / "Ana-Roe-0041.html").read_text("utf-8")
    assert "Ana Roe (0041) lacks pictures" in ran.err and page.count("data:image/jpeg") == 2


def test_a_file_that_may_not_be_read_is_named(tmp_path, monkeypatch):
    """Simulated, since the administrator may read anything."""

    def refuse(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr("gradekit.scanning.scan_files.sha256_of", refuse)
    assert found_in(tmp_path, as_file("PNG")) == [("given", "it cannot be read (Permission denied).")]
