"""What a front end gets from the services: data, with no advice that only fits a terminal."""

import ast
import pickle
import re
from pathlib import Path

import pytest

from gradekit.app.advice import ADVICE as APP_ADVICE
from gradekit.cli.advice import ADVICE
from gradekit.errors import GradekitError, advising
from gradekit.exams.exam import exam_from_text
from gradekit.services.build import BuildRequest, build
from gradekit.services.exam_pages import PageChoices
from gradekit.services.preview import preview
from tests.pdfs import pages_of, squeezed
from tests.support import ROOT

EXAM = 'title = "Quiz $\\\\input$"\nseed = "s"\n[[problems]]\ntemplate = "overhang/tip_load"\n'


def test_a_preview_leaves_nothing_on_disk_and_another_draw_differs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    first, again, other = (preview(EXAM, draw=draw) for draw in (0, 0, 1))
    assert first.key == again.key
    assert first.key.sheets[0].problems[0].beam != other.key.sheets[0].problems[0].beam
    assert squeezed("Find the slope at") in squeezed(pages_of(first.sheet_pdf())[0])
    assert "The conjugate beam" in first.solutions_html()
    assert [warning.code for warning in first.warnings] == ["unset_maths"]
    assert (list(tmp_path.iterdir()), capsys.readouterr()) == ([], ("", ""))


def test_an_error_has_a_code_a_place_and_values():
    with pytest.raises(GradekitError) as raised:
        exam_from_text(EXAM + "pionts = 3", Path("week 5.toml"))
    notice = pickle.loads(pickle.dumps(raised.value)).notice
    assert (notice.code, notice.file, notice.place[1:]) == (
        "unknown_name",
        Path("week 5.toml"),
        ("problem 1",),
    )
    assert notice.values["key"] == "pionts" and "points" in notice.values["choices"]


def test_only_the_command_line_names_a_flag(tmp_path):
    (exam := tmp_path / "exam.toml").write_text(EXAM)
    request = BuildRequest(exam, copies=1, out=tmp_path, pages=PageChoices("none"))
    assert build(request).key.part_ids == ["1a", "1b", "1c"]
    exam.write_text(EXAM.replace('"s"', '"t"'))
    with pytest.raises(GradekitError) as raised:
        build(request)
    assert (raised.value.notice.mend, "--force" in str(raised.value)) == ("force_drawing", True)
    with advising({}):
        assert "--" not in raised.value.notice.text and str(raised.value).endswith("Undo the change.")


def test_every_mend_has_advice_and_no_flag_is_named_below_the_command_line():
    texts, mends = [], set()
    for path in set((ROOT / "gradekit").rglob("*.py")) - set((ROOT / "gradekit" / "cli").rglob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        texts += [n.value for n in nodes if isinstance(n, ast.Constant) and n not in docstrings]
        given = (node.value for node in nodes if isinstance(node, ast.keyword) and node.arg == "mend")
        mends |= {n.value for value in given for n in ast.walk(value) if isinstance(n, ast.Constant)}
    assert mends - {""} <= {*ADVICE, *APP_ADVICE} <= set(texts)
    assert [text for text in texts if isinstance(text, str) and re.search(r"(^| )--[a-z]", text)] == []
