"""An author's picture only draws, and is read only from beside its template."""

import base64
import io
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image

from gradekit.documents.blocks import Document
from gradekit.documents.figures.pictures import read_picture
from gradekit.errors import GradekitError
from gradekit.exams.templates.sources import source_in
from gradekit.files.svg_files import cleaned, with_texts
from tests.files.damage import mistyped, with_bytes_changed
from tests.pdfs import single_pdf


def svg(inside="", size='viewBox="0 0 200 100"'):
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{inside}<circle r="5"/></svg>'.encode()


def saved(picture, kind, **options):
    picture.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    "inside",
    [
        "<script>unwanted()</script>",
        '<rect onclick="unwanted()"/>',
        '<a href="javascript:unwanted()"><rect/></a>',
        "<foreignObject><p>unwanted</p></foreignObject>",
        '<set attributeName="href" to="unwanted"/>',
        "<style>@import 'unwanted.css'; rect { fill: url(unwanted.svg) }</style>",
        pytest.param(f"<style>{'@' * 500_000}unwanted</style>", id="endless rule"),
        '<rect unwantedé="1"/>',
        '<rect fill="url(unwanted.svg#a)" style="fill: \\75rl(unwanted.svg)"/>',
    ],
)
def test_what_runs_or_loads_is_left_out_and_the_drawing_stays(inside):
    content = cleaned(svg(inside)).content
    assert b"unwanted" not in content and b'<circle r="5"' in content
    assert cleaned(content).content == content


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (svg('<image href="other.png"/>'), "Embed that"),
        (b'<!DOCTYPE svg [<!ENTITY e SYSTEM "other.txt">]>' + svg("<text>&e;</text>"), "damaged"),
        (svg("<g>" * 200 + "</g>" * 200), "nested too deeply"),
        (svg(size=""), "no size"),
        pytest.param(svg(size=f'width="{"1" * 500_000}!"'), "no size", id="long width"),
        (b"%PDF-1.4", "not an SVG, PNG or JPEG"),
        (saved(Image.new("L", (90, 90)), "PNG")[:50], "damaged"),
    ],
)
def test_a_picture_that_cannot_be_drawn_is_refused(content, cause):
    with pytest.raises(GradekitError, match=cause):
        read_picture(content)


def test_words_that_are_filled_in_stay_words():
    picture = cleaned(svg("<text>P = <tspan>{=P}</tspan> kN</text>", 'width="2in" height="1in"'))
    assert picture[1:] == (192, 96, ("P = ", " kN", "{=P}"))
    filled = ElementTree.fromstring(with_texts(picture.content, ["P = ", " kN", "<b>&"]))
    assert "".join(filled.itertext()) == "P = <b>& kN"


def test_a_photo_is_turned_upright_and_made_smaller():
    (exif := Image.Exif())[0x0112] = 6
    picture = read_picture(saved(Image.new("RGB", (3200, 800)), "JPEG", exif=exif))
    assert (picture.kind, picture.width, picture.height) == ("jpg", 400, 1600)


@pytest.mark.parametrize("name", ["../other.svg", "..\\other.svg", "{folder}/other.svg", "link.svg"])
def test_only_a_picture_beside_the_template_is_read(tmp_path, name):
    (tmp_path / "other.svg").write_bytes(svg())
    (tmp_path / "own").mkdir()
    try:
        (tmp_path / "own" / "link.svg").symlink_to(tmp_path / "other.svg")
    except OSError:
        pytest.skip("needs links")
    with pytest.raises(GradekitError, match="is not beside the template"):
        source_in(tmp_path / "own", "own.toml", f"picture = '{name.format(folder=tmp_path)}'")


def photo(kind, mode):
    (exif := Image.Exif()).update({0x0112: 6, 0x010F: "camera", 0x011A: 72.0})
    return saved(Image.linear_gradient("L").resize((24, 16)).convert(mode), kind, exif=exif)


def embedded(content):
    return f'<image width="9" height="9" href="data:image/png;base64,{base64.b64encode(content).decode()}"/>'


def from_its_file(folder, content):
    (folder / "own.pic").write_bytes(content)
    return read_picture(source_in(folder, "own.toml", 'picture = "own.pic"').picture)


PLAIN = saved(Image.linear_gradient("L").resize((24, 16)), "PNG")
PHOTOS = [PLAIN, photo("PNG", "LA"), photo("JPEG", "RGB"), photo("JPEG", "CMYK")]
DRAWING = (
    '<g id="a"><rect width="9" height="9"/></g><use href="#a"/><text y="20">P <tspan>{=P}</tspan></text>'
)


@pytest.mark.parametrize(
    "content",
    [
        pytest.param(PLAIN[:-12], id="no end"),
        pytest.param(PLAIN[:-16] + bytes(4) + PLAIN[-12:], id="wrong checksum"),
        pytest.param(saved(Image.new("L", (9, 9)), "PNG", exif=b"no notes"), id="damaged notes"),
        pytest.param(svg(embedded(PLAIN[:60])), id="embedded"),
        pytest.param(svg('<g id="a"><use href="#b"/></g><g id="b"><use href="#a"/></g>'), id="circle"),
    ],
)
def test_a_picture_that_an_engine_would_stop_at_is_named(tmp_path, content):
    with pytest.raises(GradekitError, match=r"own\.pic: the picture .* Save it again"):
        from_its_file(tmp_path, content)


@pytest.mark.filterwarnings("error")
@settings(max_examples=100)
@given(st.randoms(use_true_random=True))
def test_a_damaged_picture_is_refused_by_name_or_prints(tmp_path, dice):
    pieces = [*'<>"&-.0 %é', "1e999", "&#10;", "<g>", '<use href="#a"/>', "<svg/>", ' xmlns=""', "<!-- -->"]
    drawn = mistyped(dice, svg(DRAWING + embedded(PLAIN)).decode(), pieces).encode()
    try:
        picture = from_its_file(tmp_path, dice.choice([drawn, with_bytes_changed(dice, dice.choice(PHOTOS))]))
    except GradekitError as error:
        assert error.notice.file == tmp_path / "own.pic"
    else:
        assert single_pdf(Document([picture.figure()]), "typst").pages == [1]
