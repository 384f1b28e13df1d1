"""The examples of docs/solutions.md, run."""

import re
import shlex
import tomllib

from gradekit.beams.reading.beam import read_beam
from gradekit.documents.wording.questions import METHODS
from gradekit.pages.solutions import beam_solution
from gradekit.values.rational import Q
from tests.methods.reading import lines_of
from tests.support import ROOT

MANUAL = (ROOT / "docs" / "solutions.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"```(\w+)\n(.*?)```", MANUAL, re.DOTALL))


def test_the_commands_write_their_solutions(gradekit, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "beam.toml").write_text(EXAMPLES["toml"], encoding="utf-8")
    for command in EXAMPLES["sh"].splitlines():
        assert gradekit(*shlex.split(command)[1:], "--engine", "typst").status == 0
    assert (tmp_path / "worked.pdf").exists()
    assert any((tmp_path / "practice").glob("*.pdf"))


def test_the_quoted_lines_are_on_the_page():
    page = lines_of(beam_solution(read_beam(tomllib.loads(EXAMPLES["toml"])), [Q(10)], "double-integration"))
    assert [line for line in EXAMPLES["text"].splitlines() if line not in page] == []


def test_every_method_is_listed():
    assert re.findall(r"^\| `([a-z-]+)` \|", MANUAL.partition("## Limits")[0], re.MULTILINE) == list(METHODS)
