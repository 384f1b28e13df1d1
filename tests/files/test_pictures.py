"""An author's picture only draws, and is read only from beside its template."""

import io
from xml.etree import ElementTree

import pytest
from PIL import Image

from gradekit.documents.figures.pictures import read_picture
from gradekit.errors import GradekitError
from gradekit.exams.templates.sources import source_in
from gradekit.files.svg_files import cleaned, with_texts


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
