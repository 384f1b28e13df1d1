"""One run at a time holds a folder, and neither locks nor scratch folders outlast their runs."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from gradekit.errors import CannotWrite
from gradekit.files import locks
from gradekit.files.locks import locked
from gradekit.files.scratch import remove_abandoned, scratch_folder

# It ends as `gradekit scan` would, with a scratch folder of its own and one for its workers.
RUN = """
import signal, sys, time
from gradekit import cli, parallel
from gradekit.files.scratch import scratch_folder

@cli.commands.command()
def wait():
    parallel._cores = lambda: int(sys.argv[1])
    with scratch_folder() as folder, parallel.Workers() as workers:
        (folder / "page.png").touch()
        try:
            print(*workers.map(abs, [1, 2]), flush=True)
            time.sleep(600)
        finally:
            signal.raise_signal(signal.SIGTERM)
            print("tidied")

if sys.platform != "win32":
    signal.signal(signal.SIGHUP, signal.SIG_DFL)
cli.main(["wait"])
"""


@pytest.mark.parametrize("as_on_windows", [False, True])
def test_a_file_from_a_dead_run_holds_nothing_and_none_is_left(tmp_path, monkeypatch, as_on_windows):
    if as_on_windows:
        monkeypatch.setattr(locks, "_take", locks._take_on_windows)
    (tmp_path / ".gradekit-lock").touch(0o644 if as_on_windows or os.name == "nt" else 0o444)
    with locked(tmp_path):
        for _ in range(2):
            with pytest.raises(CannotWrite, match="another gradekit run"), locked(tmp_path):
                pass
    assert not any(tmp_path.iterdir())


def test_a_lock_on_a_file_that_has_since_been_replaced_does_not_count(tmp_path, monkeypatch):
    fcntl, third = pytest.importorskip("fcntl"), locked(tmp_path)

    def overtaken(*arguments):
        monkeypatch.undo()
        with locked(tmp_path):
            pass
        third.__enter__()
        fcntl.flock(*arguments)

    monkeypatch.setattr(fcntl, "flock", overtaken)
    with pytest.raises(CannotWrite, match="another gradekit run"), locked(tmp_path):
        pass
    third.__exit__(None, None, None)


def test_no_change_is_lost_among_many_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(locks, "_SECONDS_BETWEEN_TRIES", 0)
    (tally := tmp_path / "tally").write_text("0")

    def count(_):
        with locked(tmp_path, 120):
            tally.write_text(str(int(tally.read_text()) + 1))

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(count, range(200)))
    assert (tally.read_text(), list(tmp_path.iterdir())) == ("200", [tally])


def test_two_that_tidy_at_once_leave_nothing(tmp_path, monkeypatch):
    (outer := tmp_path / "gradekit-dead").joinpath("gradekit-scratch").mkdir(parents=True)

    def held_by_the_other(*_):
        monkeypatch.undo()
        shutil.rmtree(outer)
        return False

    monkeypatch.setattr(locks, "_take", held_by_the_other)
    remove_abandoned(tmp_path)
    assert not any(tmp_path.iterdir())


def started(folder, cores):
    command, pipe = [sys.executable, "-c", RUN, str(cores)], subprocess.PIPE
    run = subprocess.Popen(command, env=os.environ | {"TMPDIR": str(folder)}, stdout=pipe, stderr=pipe)
    assert run.stdout.readline().split() == [b"1", b"2"]
    return run


def test_the_next_run_removes_a_killed_ones_folder_and_no_other(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    (own := tmp_path / "gradekit-notes").mkdir()
    run = started(tmp_path, 1)
    with scratch_folder():
        pages = list(tmp_path.rglob("page.png"))
    run.kill()
    run.communicate()
    assert len(pages) == 1 and pages[0].exists()
    with scratch_folder():
        assert not pages[0].exists()
    assert list(tmp_path.iterdir()) == [own]


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize(("stop", "cores"), [("SIGTERM", 1), ("SIGHUP", 1), ("SIGKILL", 2)])
def test_a_stopped_run_or_its_workers_remove_its_folders(tmp_path, stop, cores):
    run = started(tmp_path, cores)
    run.send_signal(getattr(signal, stop))
    # The workers share its pipes, so this waits for them too.
    said = run.communicate(timeout=120)[0]
    assert (b"tidied" in said, list(tmp_path.iterdir())) == (stop != "SIGKILL", [])
