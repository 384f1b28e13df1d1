"""Whatever an instructor does in the app, in any order, the marks are those of a small model.

Pages of scans are stood in for by their readings. All else goes through the app's own routes.
"""

import io
import json
import shutil
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

import pytest
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)
from PIL import Image

from gradekit.app.site import create_site
from gradekit.app.state import AppState
from gradekit.scanning.page_codes import PageCode
from gradekit.scanning.page_reading import PageReading, PartReading
from gradekit.services.grading.grade import GradeRequest, grade
from tests.app.conftest import ORIGIN, PORT, TOKEN
from tests.app.exams import QUIZ, finished
from tests.support import csv_rows

# Each problem has one answer, so that none is carried forward.
PROBLEMS = (
    '[[problems]]\ntemplate = "overhang/tip_load"\nonly = ["a"]\npoints = 2\nworking = 3\n',
    '[[problems]]\ntemplate = "cantilever/tip_load"\nonly = ["a"]\npoints = 5\n',
)
ANSWERED = ("1a", "2a")
IN_FILES, SCANNED, TYPED = ("Ana Roe", "Ben Ito"), "Cy Poe", "Di Fay"
NAMES = (*IN_FILES, SCANNED, TYPED)
ASK = {"X-Ask-First": "yes"}
anyone, qualities = st.sampled_from(NAMES), st.sampled_from(["right", "wrong", "blank"])
readings = {}


@dataclass
class Source:
    """`owner` is None while its row has an ID that matches nobody."""

    name: str
    sitter: str
    cells: dict
    owner: str | None
    given_id: str = ""
    is_in: bool = True


@dataclass
class Model:
    """Decisions are by student and part, and each holds what it was made on."""

    sources: list = field(default_factory=list)
    typed: dict = field(default_factory=dict)
    corrections: dict = field(default_factory=dict)
    points: dict = field(default_factory=dict)
    sat: dict = field(default_factory=dict)

    def papers(self, name):
        cells = [source.cells for source in self.sources if source.is_in and source.owner == name]
        return [*cells, self.typed] if name == TYPED and any(self.typed.values()) else cells

    def given(self, name, part):
        return next((cells[part] for cells in reversed(self.papers(name)) if cells.get(part)), "")

    def answer(self, name, part):
        text, under = self.corrections.get((name, part), ("", None))
        return text if self.papers(name) and under == self.given(name, part) else self.given(name, part)

    def set_points(self, name, part):
        points, answer, had_paper = self.points.get((name, part), (None, "", False))
        return points if answer == self.answer(name, part) and (self.papers(name) or not had_paper) else None

    def marks(self, name):
        marks = {}
        for part, (right, most) in self.sat.get(name, {"parts": {}})["parts"].items():
            points = self.set_points(name, part)
            marks[part] = points if points is not None else most * (self.answer(name, part) == right)
        return marks if self.papers(name) or any(self.set_points(name, p) is not None for p in marks) else {}


class Term(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.root, self.numbers = Path(mkdtemp()).resolve(), count(1)
        self.folder, self.model, self.undos = self.root / "quiz", Model(), []
        self.ids, self.seed, self.problems = {name: f"10{n}" for n, name in enumerate(NAMES)}, 0, PROBLEMS
        self.folder.mkdir()
        (self.folder / "printings.json").write_text("")
        self.restart()
        self.build()
        # Files in which nobody at all is known are refused, so one student's answers are always there.
        (self.folder / "answer_files").mkdir()
        (self.folder / "answer_files" / "ed.csv").write_text("id,1a,2a\n9,1,1\n")

    def teardown(self):
        shutil.rmtree(self.root)

    @rule()
    def restart(self):
        site = create_site(AppState(self.root, TOKEN, PORT))
        site.config["SERVER_NAME"] = ORIGIN.removeprefix("http://")
        self.client = site.test_client()
        self.client.get(f"/?token={TOKEN}")
        self.client.environ_base["HTTP_ORIGIN"] = ORIGIN

    def do(self, route, change=lambda: None, undo=None, files=(), **content):
        """Change the model, and then the exam. It must ask first if, and about whom, a mark falls."""
        before = {name: self.model.marks(name) for name in NAMES}
        change()
        after = {name: self.model.marks(name) for name in NAMES}
        losers = [n for n in NAMES if any(after[n].get(part, -1) < old for part, old in before[n].items())]
        asked = []
        for headers in (ASK, {}):
            if files:
                content["data"] = {"files": (io.BytesIO(files[1]), files[0])}
            reply = finished(self.client, self.client.post(f"{route}{QUIZ}", headers=headers, **content))
            assert "error" not in reply, reply
            if "ask" not in reply:
                break
            asked = reply["ask"]
            assert "could be graded" not in asked[0], asked
        assert [name for name in NAMES if any(line.startswith(f"  {name}") for line in asked)] == losers, (
            asked
        )
        self.undos += [undo] if undo else []

    def build(self):
        (self.folder / "exam.toml").write_text(f'seed = "s{self.seed}"\n' + "".join(self.problems))
        (self.folder / "roster.csv").write_text(
            "id,name\n9,Ed Kay\n" + "".join(f"{i},{n}\n" for n, i in self.ids.items())
        )
        self.do("/print/build", data={"engine": "none", "force": "on"})

    def current(self, name):
        sheets = json.loads((self.folder / "key.json").read_text())["sheets"]
        sheet = next(sheet for sheet in sheets if sheet["student"]["name"] == name)
        parts = [part for problem in sheet["problems"] for part in problem["parts"]]
        rights = {p["id"]: (p["value"] and f"{p['value']:.5g}", p["points"]) for p in parts}
        return {"code": sheet["code"], "parts": rights}

    def sheet_of(self, name):
        """A student sits one sheet: the one that they have when their first work comes in."""
        return self.model.sat.setdefault(name, self.current(name))

    def text(self, name, part, quality):
        wrong = f"{987_000 + 7 * next(self.numbers)}.5"
        return {"right": self.sheet_of(name)["parts"][part][0], "wrong": wrong, "blank": ""}[quality]

    def is_on_current(self, name):
        return self.sheet_of(name)["code"] == self.current(name)["code"]

    @rule(is_reordered=st.booleans())
    def force(self, is_reordered):
        self.seed, self.problems = (
            (self.seed, self.problems[::-1]) if is_reordered else (self.seed + 1, self.problems)
        )
        self.build()

    @rule(name=anyone)
    def reroll(self, name):
        self.do("/print/reroll", data={"student": name})

    @rule(name=anyone, other=anyone)
    def correct_or_swap_ids(self, name, other):
        new = self.ids[other] if other != name else f"5{next(self.numbers):04}7"
        self.ids[other], self.ids[name] = self.ids[name], new
        self.build()

    @rule(name=st.sampled_from(IN_FILES), first=qualities, has_code=st.booleans(), is_stray=st.booleans())
    def drop_a_file(self, name, first, has_code, is_stray):
        cells = {
            "1a": self.text(name, "1a", first),
            "2a": self.text(name, "2a", "right" if first != "right" else "wrong"),
        }
        is_stray = (
            is_stray and self.is_on_current(name) and not any(s.sitter == name for s in self.model.sources)
        )
        if any(source.given_id and source.sitter == name for source in self.model.sources):
            return
        code = (
            self.sheet_of(name)["code"] if not is_stray and (has_code or not self.is_on_current(name)) else ""
        )
        stray_id = f"x{next(self.numbers)}y" if is_stray else ""
        source = Source(f"file{next(self.numbers)}.csv", name, cells, None if is_stray else name, stray_id)
        rows = f"id,sheet,1a,2a\n{stray_id or self.ids[name]},{code},{cells['1a']},{cells['2a']}\n"
        self.bring(source, "/answers/files", rows.encode())

    @precondition(lambda self: not any(source.sitter == SCANNED for source in self.model.sources))
    @rule(second=qualities)
    def scan(self, second):
        cells = {"1a": self.text(SCANNED, "1a", "right"), "2a": self.text(SCANNED, "2a", second)}
        sheet, number = self.sheet_of(SCANNED), next(self.numbers)
        parts = [
            PartReading(part, cells.get(part, ""), 1.0, f"{number}-{part}.jpg") for part in sheet["parts"]
        ]
        readings[f"scan{number}.png"] = PageReading(
            "read", f"{number}.jpg", PageCode("ABC", sheet["code"], "0000", 1), parts
        )
        Image.new("L", (600 + number, 800)).save(picture := io.BytesIO(), "PNG")
        self.bring(Source(f"scan{number}.png", SCANNED, cells, SCANNED), "/answers/scans", picture.getvalue())

    def bring(self, source, route, content):
        self.do(
            route,
            lambda: self.model.sources.append(source),
            lambda: setattr(source, "is_in", False),
            (source.name, content),
        )

    @precondition(lambda self: self.model.sources)
    @rule(data=st.data())
    def leave_out_or_put_back(self, data):
        source = data.draw(st.sampled_from(self.model.sources))

        def toggle():
            source.is_in = not source.is_in

        self.do(
            "/answers/remove",
            toggle,
            toggle,
            data={"name": source.name} | ({} if source.is_in else {"back": ""}),
        )

    @precondition(lambda self: any(not source.owner and source.is_in for source in self.model.sources))
    @rule()
    def match(self):
        source = next(source for source in self.model.sources if not source.owner and source.is_in)
        who = json.dumps([source.given_id, "", "", ""])
        decision = {"kind": "match", "who": who, "part": "", "was": [""], "now": [self.ids[source.sitter]]}
        change, undo = (
            lambda owner=owner: setattr(source, "owner", owner) for owner in (source.sitter, None)
        )
        self.do("/review", change, undo, json={"decisions": [decision]})

    @rule(name=anyone, part=st.sampled_from(ANSWERED), quality=st.sampled_from(["right", "wrong"]))
    def type_a_cell(self, name, part, quality):
        model, text = self.model, self.text(name, part, quality)
        is_typed = (
            name == TYPED and self.is_on_current(name) and all(who != name for who, __ in model.corrections)
        )
        if text == model.answer(name, part) or not (is_typed or model.papers(name)):
            return
        under = model.given(name, part)
        table, place, value = (
            (model.typed, part, text) if is_typed else (model.corrections, (name, part), (text, under))
        )
        cell = [self.current(name)["code"], part, model.answer(name, part), text]
        self.set(
            "/answers/grid",
            table,
            place,
            None if text == under and not is_typed else value,
            json={"changes": [cell]},
        )

    @rule(name=anyone, number=st.integers(0, 2), points=st.integers(0, 2))
    def set_points(self, name, number, points):
        model, part = self.model, sorted(self.sheet_of(name)["parts"])[number]
        if not (model.papers(name) or self.is_on_current(name)):
            return
        page = self.page(f"/results/student{QUIZ}&who={self.ids[name]}")
        decision = json.loads(page.partition(f'id="points{part}"')[2].split("'")[1])
        if decision["was"][0] != str(points):
            value = (points, model.answer(name, part), bool(model.papers(name)))
            self.set(
                "/review",
                model.points,
                (name, part),
                value,
                json={"decisions": [decision | {"now": [str(points), ""]}]},
            )

    def set(self, route, table, place, value, **content):
        def put(new):
            return table.pop(place, None) if new is None else table.update({place: new})

        old = table.get(place)
        self.do(route, lambda: put(value), lambda: put(old), **content)

    @precondition(lambda self: self.undos)
    @rule()
    def undo(self):
        self.do("/review/undo", self.undos.pop())

    @rule()
    def grade_the_folder(self):
        grade(GradeRequest(self.folder))
        marks = {name: {} for name in (*NAMES, "Ed Kay")}
        for row in csv_rows(self.folder / "graded" / "marks.csv"):
            marks[row["name"]][row["part"]] = float(row["points"])
        assert [marks[name] for name in NAMES] == list(map(self.model.marks, NAMES))

    def page(self, address):
        while "data-follow" in (html := self.client.get(address).text):
            pass
        return html

    @invariant()
    def the_app_shows_the_models_totals(self):
        page = self.page(f"/results{QUIZ}")
        assert 'id="students"' in page, page.partition("<main")[2]
        for name in NAMES:
            shown = (
                page.partition(f"<bdi>{name} ({self.ids[name]})</bdi>")[2].split('number">')[1].split("<")[0]
            )
            marks = self.model.marks(name)
            assert shown.strip() == (f"{sum(marks.values()):g}" if marks else ""), name


@pytest.mark.parametrize("examples", [3, pytest.param(20, marks=pytest.mark.slow)])
def test_no_order_of_steps_moves_a_mark_that_the_model_does_not(monkeypatch, examples):
    scan = "gradekit.services.scanning.scan"
    monkeypatch.setattr(f"{scan}._read_page", lambda *given: [readings[given[-1].path.name]])
    monkeypatch.setattr(f"{scan}._printings_for", lambda *__: {})
    monkeypatch.setattr(f"{scan}.read_printings", lambda *__: {})
    monkeypatch.setattr("gradekit.app.views.handouts.usual_engine", lambda: "none")
    options = {
        "deadline": None,
        "derandomize": True,
        "database": None,
        "suppress_health_check": list(HealthCheck),
        "phases": ["generate"],
    }
    run_state_machine_as_test(
        Term, settings=settings(max_examples=examples, stateful_step_count=30, **options)
    )
