"""A page that is scanned more than once: the same paper again, or another paper of the same sheet."""

from random import Random

import pytest
from PIL import Image, ImageChops, ImageDraw

from gradekit.scanning.cell_reading import OTHER_PEN
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_reading import PageReading, PartReading
from gradekit.scanning.simulation.captures import CAPTURES
from gradekit.services.scanning.repeats import AnswerScan, ranked, settled
from tests.scanning.papers import ANA, SPARE, build_exam, negated
from tests.support import csv_rows

EITHER_ORDER = pytest.mark.parametrize("order", [1, -1], ids=["as given", "reversed"])


def scan_each(exam, gradekit, pages, order=1):
    """Scan the named pictures a batch each, and return the last run."""
    return [gradekit("scan", exam.folder, exam.saved(*each)) for each in list(pages.items())[::order]][-1]


def in_pencil(exam):
    """Ana's right answers in grey, and in a black and white that loses them all."""
    blank = exam.paper(ANA, 1, {})[0].picture
    pale = Image.blend(blank, exam.paper(ANA, 1)[0].picture, 0.35)
    return {"copy.png": pale.point(lambda level: 255 * (level > 150)), "grey.png": pale}


def scribbled(page, field):
    left, top, _, height = (2 * length for length in field.rows[0])
    ImageDraw.Draw(page).line([(left + 9 * n, top + 8 + n % 2 * (height - 16)) for n in range(20)], 30, 2)
    return page


def statuses(exam):
    return [status for _, status in exam.read(ANA).values()]


@pytest.mark.parametrize("captures", [("scan", "photo"), ("copy", "scan"), ("photo", "copy")])
def test_one_paper_scanned_twice_needs_nobody(exam, gradekit, captures):
    paper = exam.paper(ANA, 1)[0].picture
    ran = scan_each(exam, gradekit, {f"{name}.png": CAPTURES[name](paper, Random(4)) for name in captures})
    assert exam.read(ANA) == exam.accepted(ANA, "1")
    assert "page 1 was scanned twice" in ran.err and "differ" not in ran.err + ran.out


def test_two_clear_papers_go_to_a_person_where_they_disagree(exam, gradekit):
    changed = exam.page(ANA, 1, exam.right(ANA) | {"1b": "4.5"})
    gradekit("scan", exam.folder, exam.saved("two.pdf", changed, exam.page(ANA, 1)))
    assert statuses(exam) == ["accepted", "confirm", "accepted"]
    waiting = exam.review.partition('id="confirm"')[2].partition("</section>")[0]
    assert all(words in waiting for words in ("Two scans differ", "two.pdf, page 1", "two.pdf, page 2"))


@EITHER_ORDER
def test_a_neat_paper_does_not_beat_an_untidy_one(exam, gradekit, order):
    untidy = scribbled(exam.page(ANA, 1), exam.paper(ANA, 1)[1]["1b"])
    ran = scan_each(exam, gradekit, {"own.png": untidy, "other.png": exam.page(ANA, 1)}, order)
    assert statuses(exam) == ["accepted", "confirm", "accepted"]
    assert "The scans differ in 1b, so" in ran.err and "Check 1 sheet with scans that differ." in ran.out


@EITHER_ORDER
def test_pencil_that_a_copier_lost_is_read_from_the_grey_scan(exam, gradekit, order):
    ran = scan_each(exam, gradekit, in_pencil(exam), order)
    assert exam.read(ANA) == exam.accepted(ANA, "1") and "differ" not in ran.err


@EITHER_ORDER
@pytest.mark.parametrize("is_copy", [False, True])
def test_ink_beats_a_blank_paper_but_a_person_says_whose_it_is(exam, gradekit, order, is_copy):
    blank = exam.page(ANA, 1, {}).point(lambda level: 255 * (level > 190) if is_copy else level)
    scan_each(exam, gradekit, {"blank.png": blank, "written.png": exam.page(ANA, 1)}, order)
    assert exam.read(ANA) == {part: (text, "confirm") for part, (text, _) in exam.accepted(ANA, "1").items()}


def test_a_copy_with_writing_of_its_own_has_not_just_faded(exam, gradekit):
    pages, (paper, fields) = in_pencil(exam), exam.paper(ANA, 1, {})
    paper.write(fields["1c"], "9", row=1)
    pages["copy.png"] = paper.picture.point(lambda level: 255 * (level > 150))
    scan_each(exam, gradekit, pages)
    assert statuses(exam) == ["confirm"] * 3


@EITHER_ORDER
def test_the_picture_of_a_name_is_the_one_with_writing(exam, gradekit, order):
    pages = {name: exam.page(SPARE, 1, {}) for name in ("blank.png", "named.png")}
    ImageDraw.Draw(pages["named.png"]).line([(300 + 9 * n, 170 + n % 2 * 18) for n in range(20)], 30, 2)
    scan_each(exam, gradekit, pages, order)
    names = exam.review.partition('id="names"')[2].partition("</section>")[0]
    first, second = (
        Image.open(exam.table.parent / piece.partition('"')[0]).convert("L")
        for piece in names.split('<img src="')[1:]
    )
    assert ImageChops.subtract(second, first).getextrema()[1] > 100


def test_two_printings_of_a_sheet_are_two_papers(exam, gradekit):
    small = exam.page(ANA, 1, {})
    exam = build_exam(exam.folder.parent, "font_size = 14")
    scan_each(exam, gradekit, {"small.png": small, "large.png": exam.page(ANA, 1)})
    assert exam.read(ANA)["1a"] == (exam.right(ANA)["1a"], "confirm")


def test_a_confirmed_blank_stays_but_is_named_when_a_scan_shows_writing(exam, gradekit):
    pages = in_pencil(exam)
    gradekit("scan", exam.folder, exam.saved("copy.png", pages["copy.png"]))
    exam.edit({(ANA, "1a"): {"status": "confirmed"}})
    ran = gradekit("scan", exam.folder, grey := exam.saved("grey.png", pages["grey.png"]))
    assert "1a stays confirmed as blank, but grey.png shows other writing" in ran.err
    assert "To look at again" in exam.review and exam.read(ANA)["1a"] == ("", "confirmed")
    exam.edit({(ANA, "1a"): {"answer": exam.right(ANA)["1a"]}})
    assert "stays confirmed" not in gradekit("scan", exam.folder, grey).err


@EITHER_ORDER
def test_a_confirmed_reading_is_named_when_another_paper_comes(exam, gradekit, order):
    first, second = [(f"{text}.png", exam.page(ANA, 1, {"1a": text})) for text in ("194.6", "-27")][::order]
    gradekit("scan", exam.folder, exam.saved(*first))
    exam.edit({(ANA, "1a"): {"status": "confirmed"}})
    assert f"but {second[0]} shows other writing" in gradekit("scan", exam.folder, exam.saved(*second)).err


def test_a_choice_between_two_papers_is_not_asked_for_again(exam, gradekit):
    other = exam.page(ANA, 1, {"1a": negated(exam.right(ANA)["1a"])})
    gradekit("scan", exam.folder, both := exam.saved("two.pdf", other, exam.page(ANA, 1)))
    exam.edit({(ANA, "1a"): {"answer": "12", "status": "confirmed"}})
    assert "stays confirmed" not in gradekit("scan", exam.folder, both).err
    assert csv_rows(exam.table)[0]["answer"] == "12"


@pytest.mark.parametrize("damage", ["", "{", "[[1]]", '[["a", "b", 3]]', "7"])
def test_damaged_comparisons_are_made_again(exam, gradekit, damage):
    gradekit("scan", exam.folder, both := exam.saved("two.pdf", exam.page(ANA, 2, {}), exam.page(ANA, 2)))
    path = exam.table.with_name("comparisons.json")
    whole = path.read_text()
    path.write_text(damage)
    gradekit("scan", exam.folder, both)
    assert path.read_text() == whole and statuses(exam) == ["confirm"]


def scan_of(name, text, chance, doubt="", is_copy=False):
    reading = PartReading("1a", text, chance, f"{name}-1a.jpg", doubt)
    page = PageReading("read", name, PageCode("E", "S", "P", 1), (reading,), is_black_and_white=is_copy)
    return AnswerScan(name, page, reading)


@pytest.mark.parametrize(
    ("second", "compared", "chance"),
    [
        pytest.param(scan_of("b", "58", 0.3), {}, 0.99, id="the same ink, blurred"),
        pytest.param(scan_of("b", "58", 0.9), {}, 0, id="the same ink, plainly read otherwise"),
        pytest.param(scan_of("b", "56", 0.3), {"1a": "other"}, 0, id="other ink that may say the same"),
        pytest.param(scan_of("b", "56", 0.9), {"1a": "other"}, 0.99, id="other ink that plainly does"),
        pytest.param(scan_of("b", "56", 0.9, OTHER_PEN), {}, 0, id="a second pen that only colour shows"),
        pytest.param(scan_of("b", "6", 0.9, is_copy=True), {"1a": "faded"}, 0.99, id="faded"),
    ],
)
def test_how_sure_a_clear_reading_stays_beside_a_second(second, compared, chance):
    comparisons = {} if compared is None else {("a", "b"): compared}
    assert settled(ranked([scan_of("a", "56", 0.99), second], comparisons))[1:3] == ("56", chance)


@pytest.mark.parametrize("compared", [{}, {("a", "b"): {"1a": "other"}}], ids=["not compared", "other ink"])
@pytest.mark.parametrize("chance", [0.3, 0.9, 0.999])
def test_of_two_papers_the_later_is_suggested_however_neat_it_is(compared, chance):
    scans = [scan_of("a", "56", 0.99), scan_of("b", "58", chance)]
    assert settled(ranked(scans, compared))[1:4] == ("58", 0, "b-1a.jpg")


def test_the_scan_with_more_ink_is_suggested_even_if_it_is_less_clear():
    scans = [scan_of("a", "56", 0.99), scan_of("b", "-56", 0.3)]
    assert settled(ranked(scans, {("a", "b"): {"1a": "more"}}))[1:3] == ("-56", 0)
