"""Pages as they really come: askew, torn, shrunk, twice, or not at all."""

from random import Random

import numpy as np
import pytest
from PIL import Image, ImageChops, ImageDraw, ImageOps

from gradekit.exams.key.file import read_key
from gradekit.scanning.page_reading import read_page
from gradekit.scanning.paper import is_blank
from gradekit.scanning.simulation.captures import CAPTURES, photographed
from gradekit.scanning.simulation.strokes import draw_stroke
from gradekit.scanning.straightening import Straightened, codes_in
from gradekit.services.scanning.simulated import simulated_scans
from tests.scanning.papers import ANA, BEN, SPARE, build_exam

# Shares of the page that hold each corner's code.
CORNERS = [(0, 0, 0.1, 0.07), (0.9, 0, 1, 0.07), (0, 0.93, 0.1, 1), (0.9, 0.93, 1, 1)]


def covered(page, *corners, colour=255):
    for left, top, right, bottom in (CORNERS[corner] for corner in corners):
        ImageDraw.Draw(page).rectangle(
            (left * page.width, top * page.height, right * page.width, bottom * page.height), colour
        )
    return page


def back(writing=False):
    page = Image.new("L", (1190, 1684), 250)
    for y in (400, 1200):
        ImageDraw.Draw(page).ellipse((50, y, 85, y + 35), 0)
    ImageDraw.Draw(page).point([(300, 300), (700, 900), (701, 900)], 0)
    if writing:
        draw_stroke(page, [(300 + 12 * n, 500 + 30 * (n % 2)) for n in range(12)], 2, 110)
    return page


@pytest.mark.parametrize(("capture", "turn"), [("scan", 180), ("photo", 90), ("copy", 270), ("photo", 25)])
def test_each_capture_in_any_direction(exam, gradekit, capture, turn):
    page = CAPTURES[capture](exam.paper(BEN, 1)[0].picture, Random(turn))
    gradekit(
        "scan", exam.folder, exam.saved("page.tif", page.rotate(turn, Image.Resampling.BILINEAR, expand=True))
    )
    assert exam.read(BEN) == exam.accepted(BEN, "1")


@pytest.mark.parametrize(
    ("corners", "colour"), [((0,), 255), ((1,), 30), ((2,), 120), ((3,), 255), ((0, 3), 0)]
)
def test_a_photo_of_a_page_that_has_lost_a_corner(exam, gradekit, corners, colour):
    page = photographed(covered(exam.paper(ANA, 1)[0].picture, *corners, colour=colour), Random(corners[0]))
    gradekit("scan", exam.folder, exam.saved("page.jpg", page))
    assert exam.read(ANA) == exam.accepted(ANA, "1")


def test_one_code_says_whose_page_it_is(exam, gradekit):
    gradekit("scan", exam.folder, exam.saved("page.png", covered(exam.page(ANA, 1), 0, 1, 2)))
    read = exam.read(ANA)
    assert list(read) == ["1a", "1b", "1c"]
    assert all(status == "confirm" or text == exam.right(ANA)[part] for part, (text, status) in read.items())


def test_a_code_that_was_missed_is_found_where_the_others_say_it_is(exam):
    ((code, corners),) = codes_in(page := exam.page(ANA, 1)).items()
    missed = corners.pop(3)
    assert np.allclose(Straightened(page, code, corners, (595.3, 841.9)).corners[3], missed, atol=2)


def test_the_demos_simulated_batch_is_read_whole(exam, gradekit, tmp_path):
    sheets = read_key(exam.folder / "key.json").sheets[:1]
    (tmp_path / "batch.pdf").write_bytes(simulated_scans(sheets, exam.folder, "seed"))
    gradekit("scan", exam.folder, tmp_path / "batch.pdf")
    assert exam.read(ANA).keys() == exam.right(ANA).keys() and not exam.read(BEN)


def test_a_page_from_before_the_exam_was_drawn_anew_is_read_for_its_own_sheet(scanned, gradekit):
    source = scanned.folder.with_name("exam.toml")
    source.write_text(source.read_text().replace('"paper"', '"another"') + "working = 2")
    gradekit("build", source, "--copies", 1, "--out", scanned.folder, "--engine", "typst", "--force")
    gradekit("scan", scanned.folder, source.with_name("scans"))
    gradekit("grade", scanned.folder)
    first = scanned.marks(ANA)["1a"]
    assert (first["typed"], first["verdict"]) == (scanned.right(ANA)["1a"], "correct")


def test_fitted_to_other_paper(exam, gradekit):
    shrunk = ImageOps.expand(
        ImageOps.pad(exam.paper(ANA, 1)[0].picture, (1600, 2070), color=255), (50, 65), 255
    )
    gradekit("scan", exam.folder, exam.saved("letter.pdf", shrunk))
    assert exam.read(ANA) == exam.accepted(ANA, "1")


def test_two_pages_side_by_side_and_one_underneath(exam, gradekit):
    both, pile = Image.new("L", (2400, 1700), 255), Image.new("L", (1400, 1700), 90)
    both.paste(exam.page(ANA, 1))
    both.paste(exam.page(ANA, 2), (1200, 0))
    pile.paste(exam.page(SPARE, 1))
    pile.paste(exam.page(BEN, 1), (150, 5))
    gradekit("scan", exam.folder, exam.saved("both.png", both), exam.saved("pile.png", pile))
    assert [exam.read(who) for who in (ANA, BEN, SPARE)] == [
        exam.accepted(ANA, ""),
        exam.accepted(BEN, "1"),
        {},
    ]


def test_every_page_that_is_amiss_is_reported_with_its_picture(exam, gradekit, tmp_path):
    other = build_exam(tmp_path / "other", seed="another exam")
    pages = [exam.page(ANA, 2), back(), exam.page(ANA, 1), back(writing=True), exam.page(ANA, 2).rotate(180)]
    pages += [other.page(ANA, 1), exam.page(BEN, 1), covered(exam.page(BEN, 2), 0, 1, 2, 3)]
    ran = gradekit("scan", exam.folder, exam.saved("all.pdf", *pages))
    assert ran.status == 0 and ran.err.splitlines() == [
        "Warning: Ben <b>Ito</b> (0042): page 2 is missing.",
        "Warning: Ana Roe (0041): page 2 was scanned twice: all.pdf, page 1 and all.pdf, page 5.",
        f"Warning: all.pdf, page 6: it is from another exam: its sheet is {other.sheets[ANA]['code']}.",
        "Warning: all.pdf, page 8: no code on it can be read. "
        "Scan it again, unless it is a back or a loose sheet.",
    ]
    assert "Kept the writing on 1 back." in ran.out and exam.read(ANA) == exam.accepted(ANA, "")
    pictures = {path.name.split("-")[1]: path.name for path in exam.table.parent.glob("pictures/*-page.jpg")}
    assert [n for n in "12345678" if f'<img src="pictures/{pictures.get(n)}"' in exam.review] == list("14568")
    assert "Ana Roe (0041), after page 1" in exam.review and "<b>Ito" not in exam.review


def test_a_student_with_no_page_is_named(exam, gradekit):
    ran = gradekit("scan", exam.folder, exam.saved("ana.pdf", exam.page(ANA, 1), exam.page(ANA, 2)))
    assert ran.err == "Warning: all pages are missing for 1 student: Ben <b>Ito</b> (0042).\n"


def side_by_side(left, right):
    both = Image.new("L", (left.width + right.width, left.height), 255)
    both.paste(left)
    both.paste(right, (left.width, 0))
    return both


@pytest.mark.parametrize("turn", [0, 90])
def test_a_page_whose_codes_are_in_the_fold_is_read_beside_a_whole_one(exam, gradekit, turn):
    both = side_by_side(exam.page(ANA, 1), covered(exam.page(BEN, 1), 0, 2))
    gradekit("scan", exam.folder, exam.saved("a3.png", both.rotate(turn, expand=True)))
    assert [exam.read(ANA), exam.read(BEN)] == [exam.accepted(ANA, "1"), exam.accepted(BEN, "1")]


def test_a_page_with_no_code_beside_another_names_the_file(exam, gradekit):
    both = side_by_side(exam.page(ANA, 2), covered(exam.page(BEN, 1), 0, 1, 2, 3))
    ran = gradekit("scan", exam.folder, exam.saved("a3.pdf", exam.page(ANA, 1), both))
    assert "a3.pdf, page 2: it seems to show one more page" in ran.err and "back" not in ran.out
    assert exam.read(ANA) == exam.accepted(ANA, "")


def test_a_page_under_another_is_named_until_it_is_scanned(exam, gradekit):
    pile = Image.new("L", (1400, 1700), 90)
    pile.paste(exam.page(ANA, 2))
    pile.paste(exam.page(BEN, 1), (150, 5))
    ran = gradekit("scan", exam.folder, exam.saved("pile.png", pile))
    assert "pile.png: page 2 of Ana Roe (0041) is partly hidden" in ran.err
    assert "hidden" not in gradekit("scan", exam.folder, exam.saved("alone.png", exam.page(ANA, 2))).err


def test_both_copies_of_a_page_in_one_picture_are_read(exam, gradekit):
    both = side_by_side(exam.page(ANA, 1), exam.page(ANA, 1, {"1a": "77"}))
    ran = gradekit("scan", exam.folder, exam.saved("a3.png", both))
    assert "The scans differ in 1a, 1b and 1c" in ran.err
    assert {status for _, status in exam.read(ANA).values()} == {"confirm"}


@pytest.mark.parametrize("size", [(100_000, 1), (1, 100_000), (1, 1), (3000, 2)])
def test_a_picture_of_an_odd_shape_is_named_and_the_rest_are_read(exam, gradekit, size):
    odd = exam.saved("odd.png", Image.new("L", size, 128))
    ran = gradekit("scan", exam.folder, odd, exam.saved("page.png", exam.page(ANA, 1)))
    assert ran.status == 0 and "Warning: odd.png: " in ran.err and "odd.png" in exam.review
    assert exam.read(ANA) == exam.accepted(ANA, "1")


@pytest.mark.parametrize("fault", [IndexError("off the edge"), OSError("encoder error"), MemoryError()])
def test_a_fault_on_one_page_stops_no_other_and_is_tried_again(exam, gradekit, monkeypatch, fault):
    def failing(printings, folder, page):
        if page.number == 1:
            raise fault
        return read_page(printings, folder, page)

    batch = exam.saved("all.pdf", exam.page(ANA, 1), exam.page(ANA, 2))
    with monkeypatch.context() as patch:
        patch.setattr("gradekit.services.scanning.scan.read_page", failing)
        ran = gradekit("scan", exam.folder, batch)
    assert f"all.pdf, page 1: gradekit failed on it ({type(fault).__name__}" in ran.err
    assert "gradekit failed on it" in exam.review and exam.read(ANA) == exam.accepted(ANA, "2")
    assert "failed" not in gradekit("scan", exam.folder, batch).err
    assert exam.read(ANA) == exam.accepted(ANA, "")


def test_a_back_that_comes_after_all_the_fronts_is_nobodys(exam, gradekit):
    fronts = [exam.page(who, page) for who in (ANA, BEN) for page in (1, 2)]
    ran = gradekit("scan", exam.folder, exam.saved("all.pdf", *fronts, back(), back(), back(), back(True)))
    assert ran.err.startswith("Warning: all.pdf, page 8: it has writing and no code, and the order")
    assert "Find the owner of 1 page" in ran.out and "Kept the writing" not in ran.out
    assert "Whose writing is this?" in exam.review and "after page" not in exam.review


@pytest.mark.parametrize("capture", CAPTURES)
def test_a_back_is_blank_unless_it_is_written_on(exam, capture):
    through = ImageOps.mirror(exam.page(ANA, 1)).point(lambda level: 238 + level // 15)
    pages = (ImageChops.multiply(back(writing), through).resize((2380, 3368)) for writing in (False, True))
    assert [is_blank(CAPTURES[capture](page, Random(2)).convert("L")) for page in pages] == [True, False]


def test_a_copier_that_makes_grey_out_of_dots(exam, gradekit):
    page = exam.paper(ANA, 1)[0].picture.point(lambda level: 0.93 * level).convert("1")
    gradekit("scan", exam.folder, exam.saved("dots.tif", page, compression="group4"))
    assert {part: text for part, (text, _) in exam.read(ANA).items()} == {
        part: text for part, (text, _) in exam.accepted(ANA, "1").items()
    }
