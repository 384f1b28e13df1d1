"""The app's form for a question with no beam."""

import io
import tomllib

import pytest

from gradekit.exams.templates.library import built_in, find_template
from tests.support import needs

PICTURE = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 40"><text y="20">load {=P}</text></svg>'


def test_a_built_in_picture_is_shown_and_copied_though_it_lies_outside_the_folder(client, root):
    built_in.cache_clear()
    assert client.get("/compose/figure?template=beyond_beams/column").mimetype == "image/svg+xml"
    assert "Find the Euler buckling load." in client.get("/problem?copy=beyond_beams/column").text
    assert "{=L} {=length}" in (root / "problems" / "column.svg").read_text()


def test_a_unit_can_be_retyped_and_a_range_leaves_both_systems(client):
    text = 'units = "SI"\n[vary]\nforce = ["kN"]\nQ = [2]\n[other_units]\nforce = ["kip"]\nQ = [1]\n'
    text += '[[ask]]\ntext = "Find it."\nanswer = "5"\nunit = "force"\n'
    changes = [
        {"do": "set", "name": "vary/force", "kind": "values", "value": "N"},
        {"do": "put", "name": "vary/Q", "value": None},
    ]
    reply = client.post("/problem/edit", json={"text": text, "changes": changes}).json
    data = tomllib.loads(reply["text"])
    assert (data["vary"], data["other_units"]) == ({"force": ["N"]}, {"force": ["kip"]})


def test_only_a_picture_is_stored(client, root):
    for content, status in ((b"id,name\n", 400), (PICTURE, 200)):
        reply = client.post("/problem/picture", data={"files": (io.BytesIO(content), "../rod.svg")})
        assert reply.status_code == status
    assert [path.read_bytes() for path in root.rglob("*.svg")] == [PICTURE]


@pytest.mark.slow
@needs("chromium", "chromedriver")
def test_a_question_is_made_in_the_browser(user, root, tmp_path):
    (tmp_path / "rod.svg").write_bytes(PICTURE)
    user.click("Make one with no beam")
    user.fill("Title", "Rod")
    user.fill("New name", "P")
    user.click("Add a range")
    user.field("P from")
    user.drop("new-picture", tmp_path / "rod.svg")
    user.field("File")
    user.click("Ask with your own formula")
    user.fill("Formula", "sqrt(P - 4.7)")
    user.click("Only its size")
    user.click("Try it on 300 students")
    user.sees("2 of 11 draws fail")
    user.checks_the_screen()
    user.click("Save")
    user.saved()
    template = find_template("rod.toml", root / "problems")
    assert (template.picture.texts, template.asks[0]["size"]) == (("load {=P}",), True)
