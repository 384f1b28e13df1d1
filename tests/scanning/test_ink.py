"""An answer is accepted only if its reading explains all the ink in and around it, in one pen.

The writing is synthesised and the scans are simulated.
"""

import json
from math import cos, sin, tau
from random import Random

import pytest
from PIL import Image, ImageChops

from gradekit.scanning.page_reading import ScannedPage, read_page
from gradekit.scanning.printings import read_printings
from gradekit.scanning.simulation.captures import CAPTURES, copied
from tests.scanning.papers import ANA, BEN

BLACK, BLUE, RED, GREEN = (25, 25, 25), (30, 40, 150), (220, 30, 30), (20, 140, 60)
NUMBERS = {"1a": "194.6", "1b": "-20.75", "1c": "385"}


def read(exam, picture):
    """Each part's text, and its doubt or else whether it is confident."""
    folder, path = exam.folder.parent, exam.saved("page.jpg", picture, quality=85)
    (page,) = read_page(read_printings(exam.folder / "printings.json"), folder, ScannedPage(path, 1, "page"))
    return {
        each.part: (each.text, each.doubt or each.chance >= 0.85)
        for each in page.parts
        if each.part != "name"
    }


def sure(numbers):
    return {part: (text, True) for part, text in numbers.items()}


def small(paper):
    return paper.picture.reduce(2)


def in_colour(exam, *pens, page=1):
    """Each pen is a colour and a paper whose writing is to be in it."""
    picture = exam.paper(ANA, page, {})[0].picture.convert("RGB")
    for colour, paper in pens:
        picture = ImageChops.multiply(picture, paper.tinted(colour))
    return picture.reduce(2)


def ring(x, y, radius):
    return [(x + radius * cos(tau * n / 12), y + radius * sin(tau * n / 12)) for n in range(14)]


@pytest.mark.parametrize("capture", CAPTURES)
def test_print_and_specks_raise_no_doubt(exam, capture):
    pages = (
        CAPTURES[capture](exam.paper(ANA, n, NUMBERS | {"2a": "B"})[0].picture, Random(n)) for n in (1, 2)
    )
    assert [read(exam, page.convert("L")) for page in pages] == [sure(NUMBERS), sure({"2a": "B"})]


@pytest.mark.parametrize("habit", ["straddling", "ignoring the cells", "squeezed in"])
def test_numbers_that_do_not_keep_to_the_cells_are_read(exam, habit):
    paper, fields = exam.paper(ANA, 1, {})
    for part, text in NUMBERS.items():
        if habit == "straddling":
            paper.write_across(fields[part], text, 0.5)
        elif habit == "squeezed in":
            paper.squeeze_in(fields[part], text)
        else:
            paper.write_freely(text, fields[part].rows[0][0] + 5, fields[part].rows[0][1])
    assert {part: text for part, (text, _) in read(exam, small(paper)).items()} == NUMBERS


def test_faint_small_digits_with_a_stray_dot_are_read_on_a_copy(exam):
    paper, fields = exam.paper(ANA, 1, {})
    for part in ("1a", "1b"):
        paper.write_faintly(fields[part], NUMBERS[part])
    found = read(exam, copied(paper.picture, Random(1)).convert("L"))
    assert (found["1a"][0], found["1b"][0]) == ("194.6", "-20.75")


def test_a_point_in_a_digits_cell_is_not_missed(exam):
    paper, fields = exam.paper(ANA, 1, dict.fromkeys(NUMBERS, "385"))
    for part, across in zip(NUMBERS, (17.8, 19.3, 20.3), strict=True):
        left, top, _, _ = fields[part].cells(0)[1]
        paper.dot(left + across, top + 21)
    assert all(found == ("38.5", True) or found[1] is not True for found in read(exam, small(paper)).values())


def test_a_unit_or_an_arrow_is_no_digit_and_is_not_dropped(exam):
    paper, _ = exam.paper(ANA, 1, {"1a": "194.6kN", "1b": "20.75↓", "1c": "385 mm"})
    assert read(exam, small(paper)) == {
        "1a": ("194.6", "followed"),
        "1b": ("20.75", "followed"),
        "1c": ("385", "followed"),
    }


@pytest.mark.parametrize("has_pdf", [True, False])
def test_a_minus_before_the_cells_is_suggested(exam, has_pdf):
    paper, fields = exam.paper(ANA, 1, dict.fromkeys(NUMBERS, "385"))
    # The second runs into the printed "=".
    for part, down in zip(NUMBERS, (18, 13, 7), strict=True):
        left, top, _, _ = fields[part].rows[0]
        paper.line([(left - 9, top + down), (left - 1.5, top + down)])
    if not has_pdf:
        (exam.folder / "sheets.pdf").write_bytes(b"%PDF- damaged")
    assert read(exam, small(paper)) == dict.fromkeys(NUMBERS, ("-385", "other ink"))


@pytest.mark.parametrize(
    ("part", "text", "across", "down", "height"),
    [
        pytest.param("1a", "72", 190, -20, 20, id="above"),
        pytest.param("1c", "72", 30, 56, 20, id="below"),
        pytest.param("1a", "↓", 275, 0, 26, id="after the unit"),
        pytest.param("1c", "x", 238, 30, 26, id="over the print"),
        pytest.param("1c", "↑", -30, 26, 26, id="before"),
        pytest.param("1c", "3", 63, -1, 11, id="exponent"),
        pytest.param("1a", "3", 106, -8, 12, id="exponent on the line"),
    ],
)
def test_other_writing_raises_a_doubt_for_that_answer_alone(exam, part, text, across, down, height):
    paper, fields = exam.paper(ANA, 1, NUMBERS)
    paper.write_freely(text, fields[part].rows[0][0] + across, fields[part].rows[0][1] + down, height)
    assert read(exam, small(paper)) == sure(NUMBERS) | {part: (NUMBERS[part], "other ink")}


def test_writing_between_two_answers_raises_a_doubt_for_both(exam):
    paper, fields = exam.paper(ANA, 1, NUMBERS)
    paper.write_freely("3", fields["1c"].rows[0][0] + 62, fields["1c"].rows[0][1] - 11, 12)
    doubted = {part: (NUMBERS[part], "other ink") for part in ("1b", "1c")}
    assert read(exam, small(paper)) == sure(NUMBERS) | doubted


def test_a_sheet_that_was_printed_alone_has_its_own_blank(exam, gradekit):
    gradekit("print", exam.folder, "--student", "0041", "--engine", "typst")
    paper, fields = exam.paper(ANA, 1, NUMBERS)
    paper.write_freely("↓", fields["1a"].rows[0][0] + 275, fields["1a"].rows[0][1])
    (exam.folder / "sheets.pdf").unlink()
    assert read(exam, small(paper)) == sure(NUMBERS) | {"1a": ("194.6", "other ink")}


def test_another_sheets_page_is_not_taken_for_the_blank(exam):
    picture, listing = exam.page(ANA, 1, NUMBERS), exam.folder / "pages.json"
    listing.write_text(listing.read_text().replace('"pdf_page":1,', '"pdf_page":2,'))
    assert read(exam, picture) == sure(NUMBERS)


@pytest.mark.parametrize("change", ["ring above", "letter beside", "ring in the list"])
def test_a_crossed_box_with_another_letter_ringed_is_not_a_choice(exam, change):
    paper, fields = exam.paper(ANA, 2, {})
    left, top, width, _ = fields["2a"].rows[0]
    paper.line([(left + 25, top + 5), (left + 38, top + 21)])
    paper.line([(left + 38, top + 5), (left + 25, top + 21)])
    assert read(exam, small(paper)) == sure({"2a": "B"})
    if change == "letter beside":
        paper.write_freely("D", left + width + 12, top)
    else:
        paper.line(ring(left + 73.5, top - 8, 7) if change == "ring above" else ring(86, top + 40, 9))
    assert read(exam, small(paper)) == {"2a": ("B", "other ink")}


@pytest.mark.parametrize("colour", [BLACK, BLUE, (20, 30, 90), (130, 130, 135)])
def test_one_pen_may_correct_itself(exam, colour):
    paper, fields = exam.paper(ANA, 1, NUMBERS | {"1c": "72"})
    paper.write(fields["1c"], "385", row=1)
    assert read(exam, in_colour(exam, (colour, paper))) == sure(NUMBERS)


@pytest.mark.parametrize(("own", "markers"), [(BLUE, RED), (BLACK, GREEN)])
def test_what_a_marker_added_is_not_the_students(exam, own, markers):
    marker, fields = exam.paper(ANA, 1, {"1b": "-20.75"})
    marker.write(fields["1a"], "72.5", row=1)
    marker.dot(fields["1c"].rows[0][0] + 39, fields["1c"].rows[0][1] + 21)
    student, _ = exam.paper(ANA, 1, NUMBERS | {"1b": ""})
    found = read(exam, in_colour(exam, (own, student), (markers, marker)))
    assert found["1a"] == ("194.6", "other pen") and found["1b"][1] == found["1c"][1] == "other pen"


def test_a_second_dark_pen_raises_a_doubt(exam):
    second, fields = exam.paper(ANA, 1, {"1b": "-20.75"})
    student, _ = exam.paper(ANA, 1, NUMBERS | {"1b": ""})
    found = read(exam, in_colour(exam, (BLACK, student), (BLUE, second)))
    assert found == sure(NUMBERS) | {"1b": ("-20.75", "other pen")}
    second.write(fields["1a"], "72.5", row=1)
    assert read(exam, in_colour(exam, (BLACK, student), (BLUE, second)))["1a"][1] == "other pen"


def test_of_two_pens_that_wrote_as_much_neither_is_the_students(exam):
    first, _ = exam.paper(ANA, 1, {"1a": "194.6"})
    second, _ = exam.paper(ANA, 1, {"1b": "-20.75"})
    found = read(exam, in_colour(exam, (BLACK, first), (BLUE, second)))
    assert found["1a"][1] == found["1b"][1] == "other pen"


def test_in_grey_a_paler_correction_of_what_still_stands_raises_a_doubt(exam):
    marker, fields = exam.paper(ANA, 1, {})
    marker.write(fields["1a"], "72.5", row=1)
    picture = in_colour(exam, (BLUE, exam.paper(ANA, 1, NUMBERS)[0]), (RED, marker))
    assert read(exam, picture.convert("L")) == sure(NUMBERS) | {"1a": ("72.5", "other pen")}


def test_a_right_number_with_a_doubt_waits_and_the_person_sees_why(exam, gradekit):
    right = exam.right(ANA)
    student, fields = exam.paper(ANA, 1, right | {"1a": right["1a"] + "↓"})
    marker, _ = exam.paper(ANA, 1, {})
    marker.write_freely("x", fields["1b"].rows[0][0] + 200, fields["1b"].rows[0][1])
    gradekit("scan", exam.folder, exam.saved("page.png", in_colour(exam, (BLUE, student), (RED, marker))))
    assert exam.read(ANA) == exam.accepted(ANA, "1c") | {
        part: (right[part], "confirm") for part in ("1a", "1b")
    }
    assert "A unit or an arrow follows" in exam.review and "second pen" in exam.review
    with Image.open(next((exam.table.parent / "pictures").glob("*-1b.jpg"))) as shown:
        assert any(red > green + 80 for _, (red, green, _) in shown.getcolors(10**6))


@pytest.mark.parametrize(("chance", "status"), [(0.5, "confirm"), (0.8, "confirm"), (0.97, "accepted")])
def test_a_right_answer_is_accepted_only_if_its_reading_is_confident(scanned, gradekit, chance, status):
    path = scanned.table.with_name("readings.jsonl")
    line = json.loads(path.read_text())
    next(part for part in line["found"][0][3] if part[0] == "1a")[2] = chance
    path.write_text(json.dumps(line))
    scanned.table.unlink()
    gradekit("scan", scanned.folder, scanned.saved("other.png", scanned.page(BEN, 2)))
    assert scanned.read(ANA)["1a"] == (scanned.right(ANA)["1a"], status)
