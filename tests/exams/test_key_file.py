import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.exams.issuing import issue
from gradekit.exams.key.codes import ALPHABET, is_well_formed, new_code, tidy_code
from gradekit.exams.key.file import key_path, read_key, write_key
from gradekit.exams.key.model import Student
from gradekit.values.dice import Dice
from tests.exams.samples import MINE, cantilever, students
from tests.support import CASES


@pytest.fixture
def stored(exam_of, tmp_path):
    write_key(
        issue(exam_of(MINE, mine=cantilever("L = [3]\nP = [10]")), students(2)).key, tmp_path / "key.json"
    )
    return tmp_path / "key.json"


def test_everything_comes_back(exam_of, tmp_path):
    names = ["cantilever/stepped", "overhang/largest_in_span", "gerber/formula", "gerber/settlement"]
    text = 'seed = "s"\ntitle = "Prüfung"\ndate = 2027-03-14\n[grading]\ncredit.rounded = 0.7\n'
    exam = exam_of(
        text + "".join(f'[[problems]]\ntemplate = "{n}"\npoints = 7\nintro = "Hi"\n' for n in names)
    )
    people = [Student("007", 'Nguyễn\u2028"Hồng"', "n@x.edu", "B", "ng", {"SIS": "9"})]
    key = issue(exam, people, earlier=issue(exam, people, spares=1).key, reroll=["007"]).key
    key = replace(key, heading=replace(key.heading, logo="a_b.png", files={"a_b.png": b"\x89\x00"}))
    write_key(key, tmp_path / "key.json")
    assert read_key(key_path(tmp_path)) == key


def test_the_stored_form_is_the_documented_one(stored):
    data = json.loads(stored.read_text(encoding="utf-8"))
    sheet = data["sheets"][0]
    assert (data["format"], sheet["student"]) == (1, {"id": "00000", "name": "Student 0"})
    assert sheet["problems"][0]["beam"]["loads"] == [{"type": "point", "at": "3", "value": "10"}]
    assert sheet["problems"][0]["parts"][1] == {
        **{"id": "1b", "quantity": "deflection", "at": "3", "unit": "kN*m^3/EI"},
        **{"exact": "-90", "value": -90.0, "points": 5},
    }


def test_a_key_saved_again_by_an_editor_still_opens(stored):
    key = read_key(stored)
    stored.write_bytes(json.dumps(json.loads(stored.read_bytes()), indent=2, sort_keys=True).encode("utf-16"))
    assert read_key(stored) == key


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda text: text[:-200], "not whole JSON"),
        (lambda text: "[]", "not a gradekit key"),
        (lambda text: text.replace('"format": 1', '"format": 99'), "Upgrade gradekit"),
        (lambda text: text.replace('"-90"', '"-80"'), "changed since it was written"),
    ],
)
def test_a_damaged_key_is_refused(stored, change, words):
    stored.write_text(change(stored.read_text(encoding="utf-8")), encoding="utf-8")
    with pytest.raises(GradekitError, match=f"key.json: .*{words}"):
        read_key(stored)


def test_an_answer_edited_in_only_one_of_its_two_forms_is_refused(stored):
    data = json.loads(stored.read_bytes()) | {"checksum": ""}
    data["sheets"][0]["problems"][0]["parts"][1]["value"] = -80
    stored.write_text(json.dumps(data))
    with pytest.raises(GradekitError, match="part 1b has one answer"):
        read_key(stored)


def test_a_fraction_of_hundreds_of_digits_comes_back(exam_of, tmp_path):
    props = "".join(f', {{ type = "roller", at = {n + n * n / 1000:.3f} }}' for n in range(1, 50))
    template = cantilever("L = [60]\nP = [10]").replace('"fixed", at = 0 }', '"fixed", at = 0 }' + props)
    key = issue(exam_of(MINE, mine=template), copies=1).key
    write_key(key, tmp_path / "key.json")
    assert len(key.sheets[0].parts[1].exact) > 250
    assert read_key(tmp_path / "key.json") == key


def test_a_stored_file_cannot_point_elsewhere(stored):
    key = read_key(stored)
    write_key(replace(key, heading=replace(key.heading, files={"../x.j2": b""})), stored)
    with pytest.raises(GradekitError, match="not a plain name"):
        read_key(stored)


def places(node):
    for name in list(node) if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, name
        yield from places(node[name])


def test_no_edit_of_a_key_ends_in_a_traceback(stored):
    data = json.loads(stored.read_bytes()) | {"checksum": ""}
    refused = 0
    for node, name in list(places(data)):
        kept = node[name]
        for node[name] in (None, [], {"x": 1}, "x", float("inf")):
            stored.write_text(json.dumps(data))
            try:
                read_key(stored)
            except GradekitError:
                refused += 1
        node[name] = kept
    assert refused > 100


@given(st.integers(), st.integers(0, 5), st.sampled_from(ALPHABET))
def test_one_slip_in_a_code_is_always_caught(label, place, written):
    code = new_code(Dice(label), ())
    copied = code[:place] + written + code[place + 1 :]
    assert is_well_formed(tidy_code(f" {copied.lower()} ")) == (copied == code)


@pytest.mark.parametrize(
    ("has", "change", "cause"),
    [
        ("problems", lambda sheet: sheet.update(code="K4MX3X"), "two sheets have the same code"),
        ("slips", lambda part: part["slips"].reverse(), 'another in "slips"'),
        ("terms", lambda part: part["terms"].pop(), 'another in "terms"'),
        ("governs", lambda part: part.update(governs=5), "does not fit its conditions"),
        ("shapes", lambda part: part.update(exact="IPE 80"), "not one of its shapes"),
        ("sizes", lambda section: section["sizes"].popitem(), "lacks one of its sizes"),
    ],
)
def test_a_key_that_contradicts_itself_is_refused(tmp_path, has, change, cause):
    data = json.loads((CASES / "format-2" / "key.json").read_bytes()) | {"checksum": ""}
    for node in [node for node, name in places(data) if name == has]:
        change(node)
    (tmp_path / "key.json").write_text(json.dumps(data))
    with pytest.raises(GradekitError, match=cause):
        read_key(tmp_path / "key.json")
