"""Editing in the forms loses nothing, and its messages speak of what the form shows."""

import re
import tomllib
from random import Random

import pytest

from gradekit.exams.exam import exam_from_text
from gradekit.parts.rules import Rulebook
from tests.app.exams import EXAM, QUIZ, built, shown
from tests.app.test_forms import ASK, BEAM, edited

CHOSEN = """title = "Mixed"
seed = "SEED"
[grading]
drop = ["2a"]
[grading.for.1]
tolerance = "7%"
[grading.for.3b]
tolerance = "9%"

[[problems]]
family = "simply_supported"
intro = "First."
parts.b.text = "Mine."

[[problems]]
family = "simply_supported"
points = 6

[[problems]]
template = "overhang/tip_load"
working = 2
parts.c.unit = "cm"
parts.d.text = "All of it."
"""
DESIGN = """title = "Joist"
symbols = ["h"]
require = ["a < 5"]
[vary]
P = [10, 20]
a = { from = 1, to = 3, step = 0.5 }
[beam]
length = 6
E = "10 GPa"
section = { shape = "rectangle", b = "100 mm", h = "h mm" }
supports = [{ type = "fixed", at = 0 }, { type = "roller", at = 6 }]
hinges = [4]
loads = [{ type = "point", at = "a", value = "P" }, { type = "distributed", from = 0, to = 6, value = 2 }]
[[ask]]
quantity = "max_moment"
[[ask]]
kind = "design"
find = "h"
quantity = "deflection"
at = 3
limit = "10 mm"
also = [{ quantity = "max_stress", limit = "10 MPa" }]
"""


def typed(name, value, kind="value"):
    return {"do": "set", "name": name, "kind": kind, "value": value}


def questions(text):
    """Each part that is set, by its template and its letter there, with all that the exam says of it."""
    exam, found = exam_from_text(text), []
    book = Rulebook([label for each in exam.assignments for label in each.part_ids], exam.grading)
    for each in exam.assignments:
        letters = [*(each.only or "abcdefg"[: len(each.template.asks)]), "working"]
        own = {
            letter: (
                each.texts.get(label[-1]) or "",
                each.units.get(label[-1]),
                str(book[label].tolerance),
                label in book.dropped,
            )
            for letter, label in zip(letters, each.part_ids, strict=False)
        }
        found.append((each.template.name, each.intro, each.points, own))
    return found


@pytest.mark.parametrize("seed", range(6))
def test_problems_keep_their_templates_and_settings_through_any_moves(client, root, seed):
    built(root)
    dice, text = Random(seed), CHOSEN.replace("SEED", str(seed))
    expected = questions(text)
    for size in (3, 3, 2, 2, 1):
        order = dice.sample(range(len(expected)), size)
        text = edited(client, text, {"do": "order", "name": "problems", "value": order}, page="/compose")[
            "text"
        ]
        expected = [expected[index] for index in order]
        assert questions(text) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_part_has_its_settings_whichever_others_come_and_go(client, root, seed):
    built(root)
    dice, text = Random(seed), CHOSEN
    *others, (*_, every) = questions(text)
    for kept in (*dice.sample(["a", "b", "c", "ab", "ac", "bc"], 4), "abc"):
        change = {"do": "parts", "name": "problems/2", "value": kept, "every": "abc"}
        text = edited(client, text, change, page="/compose")["text"]
        *now, (*_, parts) = questions(text)
        assert (now, parts) == (others, {letter: every[letter] for letter in (*kept, "working")})


def test_wording_never_lands_on_another_template(client, root):
    built(root)
    first = questions(CHOSEN)[0]
    assert questions(edited(client, CHOSEN, typed("seed", "x", "text"), page="/compose")["text"])[0] == first
    other = edited(client, CHOSEN, typed("problems/0/family", "gerber", "text"), page="/compose")["text"]
    assert "Mine." not in other and questions(other)[0][0].startswith("gerber/")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("7,5, 12,5", [7.5, 12.5]),
        ("7,5 12,5", [7.5, 12.5]),
        ("7.5,12.5,15", [7.5, 12.5, 15]),
        ("10,20,30", [10, 20, 30]),
        ("10 20", [10, 20]),
        ("7,5; 12,5", [7.5, 12.5]),
        ("7,5", None),
        ("7,5,12,5", None),
    ],
)
def test_a_list_is_read_as_it_was_meant_or_asked_about(client, text, values):
    reply = edited(client, BEAM + ASK, typed("vary/P", text, "values"))
    assert tomllib.loads(reply["text"])["vary"]["P"] == (values or [10, 20, 30])
    assert reply.get("field") == (None if values else "vary/P")


@pytest.mark.parametrize(
    ("page", "text"), [("/problem", DESIGN), ("/compose", CHOSEN), ("/results/rules", "[grading]")], ids=len
)
def test_a_fault_stands_beside_its_field_and_names_it(client, root, page, text):
    built(root)
    form, refused = edited(client, text, page=page)["form"], 0
    for name, kind in re.findall(r'<input id="[^"]*" data-name="([^"]*)" data-kind="(\w+)"', form):
        reply = edited(
            client, text, typed(name, "{=?}" if name.endswith("text") else "99 zz", kind), page=page
        )
        # These are about two fields at once.
        if "error" not in reply or name.endswith(("symbols", "equals", "drop", "give")):
            continue
        label = re.search(rf'<label for="{name}">([^<:(]*)', form)[1].strip()
        assert reply["field"] == name and label in reply["cause"], (name, reply["cause"])
        assert not re.search(r"\[\w+\]|\w = |[a-z]_[a-z]", reply["cause"]), reply["cause"]
        refused += 1
    assert refused > 8


def test_a_mechanism_is_told_of_in_the_forms_words(client):
    text = BEAM.replace('"fixed", at = 0', '"pin", at = 6') + ASK
    reply = edited(client, text)
    assert reply["group"] == "beam/supports" and "“Allow a mechanism whose loads balance”" in reply["cause"]
    assert "Allow a mechanism whose loads balance" in reply["form"]


def test_fields_show_their_units_and_an_absurd_one_is_warned_of(client):
    text = BEAM.replace("EI = 2000", 'E = 210\nI = "100e6 mm^4"').replace("[10, 20, 30]", "14") + ASK
    reply = edited(client, text)
    units = [reply["live"][f"{name} unit"] for name in ("beam/E", "beam/I", "beam/loads/0/value", "vary/P")]
    # PL³/3EI = 14 × 216 / (3 × 0.021)
    assert units == ["(kN/m²)", "", "(kN)", "(kN)"] and "deflect by 48000 m" in reply["warnings"][0]
    assert edited(client, text, typed("beam/E", "210 GPa"))["warnings"] == []


@pytest.mark.parametrize(
    ("length", "middle"), [("9 m", "4.5 m"), ("L", "L/2"), ("a + b ft", "(a + b)/2 ft"), ("9", 4.5)]
)
def test_a_new_load_goes_to_the_middle(client, length, middle):
    form = edited(client, BEAM, typed("beam/length", length))["form"]
    assert f'"at": {middle!r}, "type": "point"'.replace("'", '"') in form


@pytest.mark.parametrize("shape", ["", "rectangle", "circle", "tube", "box", "i", "rolled"])
def test_every_section_can_be_chosen_and_designed(client, shape):
    text = BEAM.replace("EI = 2000", 'E = "200 GPa"\nI = "100e6 mm^4"') + ASK.replace(
        "deflection", "shear"
    ).replace('at = 6\nunit = "mm"', "at = 3")
    for change in (typed("section shape", shape, "section"), {"do": "design"}):
        reply = edited(client, text, change)
        text = reply["text"]
        assert "error" not in reply, reply["error"]


def test_the_rules_form_shows_the_exams_own(client, root):
    built(root, exam=EXAM + '[grading]\ntolerance = "3%"\nsign = "ignored"\ncredit.rounded = 0.6')
    page = client.get(f"/results/rules{QUIZ}").text
    assert all(f"As in the exam: {words}" in page for words in ("within 3%", "Are not marked", "0.6"))


def test_compose_tells_parts_apart_and_lists_each_choice_once(client, root):
    built(root, exam=EXAM.replace("overhang/tip_load", "gerber/two_span"))
    page = client.get(f"/compose{QUIZ}").text
    topics = re.findall(r"checked> \(\w\) ([^<]*)", page)
    assert len(set(topics)) == len(topics) > 2 and page.count(">English<") == 1
    assert "14 points in all" in shown(client, f"/compose{QUIZ}")
