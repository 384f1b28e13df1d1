"""Bad days. Each fault strikes a second build, and the first one's files must come through whole."""

import errno
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from gradekit.files.output import writing_to
from tests.support import needs, one_in

posix_only = pytest.mark.skipif(os.name != "posix", reason="uses signals and shell scripts")


@pytest.fixture
def before(course):
    course.build()
    course.enrol("00001,Late Comer")
    return course.files()


@pytest.fixture
def fake_tex(tmp_path, monkeypatch):
    """Makes a script the only TeX on the path."""

    def install(script):
        program = tmp_path / "pdflatex"
        program.write_text(f"#!{sys.executable}\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    return install


def started(arguments, **options):
    command = [sys.executable, "-m", "gradekit", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options)


def in_a_terminal(arguments):
    """A run in the background ignores Ctrl-C, and so would any process that it starts."""
    return started(
        arguments, start_new_session=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return result


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def assert_finishes(course):
    assert course.build().status == 0
    assert len(course.sheets()) == 4
    assert all(sheet["code"].encode() in course.files()["sheets.tex"] for sheet in course.sheets())


@posix_only
def test_a_failing_tex_shows_the_lines_that_matter(course, before, fake_tex):
    log = (
        "noise\\n" * 50
        + "! Undefined control sequence.\\nl.12 oops\\n"
        + "\\n"
        + "after\\n"
        + "noise\\n" * 50
    )
    fake_tex(f"open('pages.log', 'w').write('{log}'); exit(1)")
    ran = course.build(engine="pdflatex")
    assert (ran.status, course.files()) == (2, before)
    assert "! Undefined control sequence.\n  l.12 oops" in ran.err
    assert "noise" not in ran.err
    assert "embedded Typst (pdflatex failed" in course.build(engine="auto").out


@posix_only
def test_a_hanging_tex_is_stopped(course, before, fake_tex, monkeypatch):
    fake_tex("import time; time.sleep(600)")
    monkeypatch.setenv("GRADEKIT_TEX_SECONDS", "0.5")
    ran = course.build(engine="pdflatex")
    assert (ran.status, course.files()) == (2, before)
    assert "did not finish in 0.5 seconds" in ran.err
    assert "embedded Typst" in course.build(engine="auto").out


@posix_only
@pytest.mark.parametrize("is_miktex", [True, False])
def test_miktex_alone_is_told_not_to_stop_and_install_a_package(course, fake_tex, is_miktex):
    fake_tex("import sys; print('given', *sys.argv[1:])")
    if is_miktex:
        program = Path(shutil.which("pdflatex"))
        shutil.copy(program, program.with_name("initexmf"))
    complaint = course.build(engine="pdflatex").err
    assert "given -no-shell-escape" in complaint
    assert ("-disable-installer" in complaint) == is_miktex


def test_without_tex_auto_is_typst_and_asking_for_tex_is_refused(course, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert "pdflatex is not installed" in course.build(engine="pdflatex").err
    assert "embedded Typst (no TeX is installed)" in course.build(engine="auto").out


@needs("pdflatex")
def test_auto_is_tex_unless_typst_prints_more_of_the_names(course):
    assert "Typeset with pdflatex" in course.build(engine="auto").out
    course.enrol("7,Иван Петров")
    ran = course.build(engine="auto")
    assert ("embedded Typst" in ran.out, ran.err) == (True, "")


@posix_only
@pytest.mark.parametrize("stop", one_in(2, ["SIGINT", "SIGTERM", "SIGKILL"]))
def test_a_stopped_build_leaves_no_process_and_no_damage(course, before, fake_tex, tmp_path, stop):
    running = tmp_path / "running"
    fake_tex(f"import time; open({str(running)!r}, 'w'); time.sleep(600)")
    process = in_a_terminal(course.arguments("--spares", 80, engine="pdflatex"))
    wait_for(running.exists)
    children = psutil.Process(process.pid).children(recursive=True)
    # A terminal sends Ctrl-C to the whole group; a kill reaches the first process only.
    (os.killpg if stop == "SIGINT" else os.kill)(process.pid, getattr(signal, stop))
    assert "Traceback" not in process.communicate(timeout=60)[1]
    wait_for(lambda: all(map(is_gone, children)))
    assert process.returncode != 0
    assert course.files() == before
    assert_finishes(course)


@posix_only
def test_ctrl_c_while_grading_leaves_no_process_and_the_earlier_results(course, gradekit, fake_tex, tmp_path):
    course.enrol(*(f"{number},Student {number}" for number in range(40)))
    course.build(engine="none")
    answers, running = tmp_path / "answers.csv", tmp_path / "running"
    answers.write_text("id,1a\n" + "".join(f"{number},7\n" for number in range(40)))
    gradekit("grade", course.out, answers)
    before = course.files()
    assert any(name.endswith("grades.csv") for name in before)
    answers.write_text(answers.read_text().replace(",7", ",8"))
    fake_tex(f"import time; open({str(running)!r}, 'w'); time.sleep(600)")
    arguments = ["grade", course.out, answers, "--feedback", "--engine", "pdflatex"]
    process = in_a_terminal(arguments)
    wait_for(running.exists)
    children = psutil.Process(process.pid).children(recursive=True)
    os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    wait_for(lambda: all(map(is_gone, children)))
    assert (process.returncode, course.files()) == (130, before)


@posix_only
@pytest.mark.parametrize("moves", one_in(3, range(7), start=1))
def test_killed_while_files_move_no_sheet_lacks_its_key(course, moves):
    course.build()
    course.exam.write_text(course.exam.read_text().replace("for tests", "another seed"))
    dying = (
        "import os, pathlib, sys\nfrom gradekit.cli import main\n"
        f"move, left = pathlib.Path.replace, iter(range({moves}))\n"
        "pathlib.Path.replace = lambda *paths: os._exit(9) if next(left, None) is None else move(*paths)\n"
        "main(sys.argv[1:])"
    )
    subprocess.run([sys.executable, "-c", dying, *map(str, course.arguments("--force"))], capture_output=True)
    keys = b"".join(content for name, content in course.files().items() if name.startswith("key."))
    printed = (course.out / "sheets.tex").read_text(encoding="utf-8").split(r"Sheet \texttt{")[1:]
    assert [text[:6].encode() in keys for text in printed] == [True] * 3
    course.enrol("00001,Late Comer")
    assert course.build("--force").status == 0
    assert_finishes(course)


@posix_only
@pytest.mark.parametrize("room", [500, 20_000])
def test_a_full_disk(course, before, room):
    import resource

    process = started(
        course.arguments(), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
    )
    said = process.communicate()[1]
    assert (process.returncode, course.files()) == (2, before)
    assert "cannot be written" in said
    assert_finishes(course)


def test_a_pdf_that_a_viewer_holds(course, before, monkeypatch):
    held, really_open = course.out / "sheets.pdf", Path.open

    def open_as_windows_does(path, mode="r", *rest, **options):
        if path == held and mode != "rb":
            raise PermissionError(errno.EACCES, "in use", str(path))
        return really_open(path, mode, *rest, **options)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "open", open_as_windows_does)
        ran = course.build()
    assert (ran.status, course.files()) == (2, before)
    assert "sheets.pdf: cannot be written. If it is open in another program, close it" in ran.err
    assert_finishes(course)


def test_a_second_run_on_the_folder_is_turned_away(course, before):
    with writing_to(course.out):
        said = started(course.arguments()).communicate()[1]
    assert "another gradekit run" in said
    assert course.files() == before
    assert_finishes(course)
