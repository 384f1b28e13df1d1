"""Problems and figures as files for the instructor's own document."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from tests.pdfs import EVERY_ENGINE, pages_of, squeezed
from tests.support import CASES

BEAM = CASES / "format-1" / "beam.toml"


@pytest.fixture
def stored(tmp_path):
    shutil.copytree(CASES / "format-2", tmp_path, dirs_exist_ok=True)
    return tmp_path


@pytest.mark.parametrize("engine", EVERY_ENGINE[1:3])
def test_fragments_compile_in_a_document_that_has_commands_of_the_same_names(stored, gradekit, engine):
    assert gradekit("export", stored, "--to", "latex", "--variants", 1).status == 0
    folder = stored / "latex"
    fragments = sorted(path.stem for path in folder.glob("problem_*.tex"))
    assert fragments[:2] == ["problem_1_K4MX3X", "problem_1_K4MX3X_answers"] and len(fragments) == 8
    (folder / "mine.tex").write_text(
        r"\documentclass[12pt]{article}\newcommand\result{My own result}\input{preamble}\begin{document}"
        + "".join(rf"\input{{{name}}}\clearpage" for name in fragments)
        + r"\result\end{document}"
    )
    subprocess.run([engine, "-halt-on-error", "-interaction=batchmode", "mine"], cwd=folder, check=True)
    text = "".join(pages_of(folder / "mine.pdf"))
    for words in ("The beam is of oak", "Answer in MPa", "Positive:", "K4MX3X", "85.85", "My own result"):
        assert squeezed(words) in text
    assert "85.85" not in (folder / "problem_2_K4MX3X.tex").read_text("utf-8")


def test_pictures_come_with_their_text_and_answers(stored, gradekit):
    assert gradekit("export", stored, "--to", "pictures", "--out", stored / "for word").status == 0
    folder = stored / "for word"
    text = (folder / "problem_1_K4MX3X.txt").read_text("utf-8")
    assert "[problem_1_K4MX3X.png]" in text and "[problem_1_K4MX3X_2.png]" in text and "6.75" not in text
    assert "6.75 MPa" in (folder / "problem_1_K4MX3X_answers.txt").read_text("utf-8").replace("\u00a0", " ")
    pictures = sorted(folder.glob("*.png"))
    assert len(pictures) > 8 and all(path.read_bytes().startswith(b"\x89PNG") for path in pictures)
    assert all(ElementTree.parse(path.with_suffix(".svg")).getroot().tag.endswith("svg") for path in pictures)


def test_what_an_earlier_export_left_is_named_and_kept(stored, gradekit):
    (folder := stored / "latex").mkdir()
    (old := folder / "problem_1_OLD234.tex").write_text("Edited.")
    assert old.name in gradekit("export", stored, "--to", "latex").err and old.read_text() == "Edited."
    old.unlink()
    assert gradekit("export", stored, "--to", "latex").err == ""


@pytest.mark.parametrize(("name", "start"), [("b.svg", b"<svg"), ("b.PNG", b"\x89PNG"), ("b.pdf", b"%PDF")])
def test_one_beams_figure(tmp_path, gradekit, name, start):
    ran = gradekit("solve", BEAM, "--figure", tmp_path / name, "--json")
    assert ran.out.startswith("{") and (tmp_path / name).read_bytes().startswith(start)
    if name == "b.pdf":
        assert "kip" in pages_of(tmp_path / name)[0]


def test_a_figure_of_another_kind_is_refused(tmp_path, gradekit):
    ran = gradekit("solve", BEAM, "--figure", tmp_path / "b.jpg")
    assert ran.status == 2 and ".svg, .png or .pdf" in ran.err and not list(tmp_path.iterdir())
