"""Results are published all or nothing, and a folder that cannot take them says why."""

import errno
import os
from pathlib import Path

import pytest

from gradekit.errors import GradekitError
from gradekit.files.output import explaining_failures, safe_name, write_file, writing_to

OLD = {"key.json": "old", "grades.csv": "old", "pages/a.pdf": "old", "stale.pdf": "old", "gone/b.pdf": "old"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.fixture
def folder(tmp_path):
    for name, text in OLD.items():
        write_file(tmp_path / name, text)
    return tmp_path


def publish(folder):
    with writing_to(folder) as output:
        output.path("pages").mkdir()
        (output.path("pages") / "a.pdf").write_text("new")
        for name in ("key.json", "fresh.csv", "grades.csv"):
            output.write(name, "new")
        output.retire("stale.pdf")
        output.retire("gone")


def test_new_files_come_and_outdated_ones_go(folder):
    publish(folder)
    assert contents(folder) == dict.fromkeys(("key.json", "grades.csv", "fresh.csv", "pages/a.pdf"), "new")


@pytest.mark.parametrize("name", OLD)
@pytest.mark.parametrize("opens", [True, False], ids=["shared", "not shared"])
def test_with_any_file_held_as_on_windows_nothing_changes(folder, monkeypatch, name, opens):
    """Some programs let others write to their file, but none lets it or its folder be moved."""
    held, move, really_open = folder / name, os.replace, Path.open

    def replace(source, target):
        if held.is_relative_to(source) or held == Path(target):
            raise PermissionError(errno.EACCES, "in use", str(source), None, str(target))
        move(source, target)

    def open_unless_held(path, mode="r", *rest, **options):
        if path == held and "+" in mode and not opens:
            raise PermissionError(errno.EACCES, "in use", str(path))
        return really_open(path, mode, *rest, **options)

    monkeypatch.setattr(os, "replace", replace)
    monkeypatch.setattr(Path, "open", open_unless_held)
    with pytest.raises(GradekitError, match="open in another program, close it") as refusal:
        publish(folder)
    assert str(refusal.value).startswith(f"{folder / name.partition('/')[0] if opens else held}: ")
    assert contents(folder) == OLD


@pytest.mark.parametrize("code", [errno.EACCES, errno.EROFS])
@pytest.mark.parametrize("write", [publish, lambda folder: write_file(folder / "quiz.xml", "new")])
def test_a_read_only_folder_is_named_as_that(folder, monkeypatch, code, write):
    """Simulated, since the administrator may write anywhere."""

    def refuse(path, *_):
        raise OSError(code, os.strerror(code), str(path))

    monkeypatch.setattr(os, "open", refuse)
    with pytest.raises(GradekitError, match="this folder is read-only"):
        write(folder)


@pytest.mark.parametrize("code", [errno.ENOLCK, errno.EOPNOTSUPP, errno.EAGAIN])
def test_a_drive_without_locks_is_named_as_that(tmp_path, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    with pytest.raises(GradekitError, match="cannot be locked"):
        publish(tmp_path / "new" / "exam")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda folder: publish(folder / "key.json"), "this is a file"),
        (lambda folder: write_file(folder / "pages", "new"), "this is a folder"),
        (lambda folder: (folder / "fresh.csv").mkdir() or publish(folder), "a file must go here"),
    ],
)
def test_a_file_and_a_folder_never_replace_each_other(folder, write, cause):
    with pytest.raises(GradekitError, match=cause):
        write(folder)
    assert contents(folder) == OLD


def test_a_read_only_file_is_named_as_that(folder, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    with pytest.raises(GradekitError, match=r"key\.json: it is read-only"), explaining_failures(folder):
        raise PermissionError(errno.EACCES, "denied", str(folder / "key.json"))


def test_a_drive_without_hard_links_still_puts_back_what_had_moved(folder, monkeypatch):
    def refuse(*_):
        raise OSError(errno.EPERM, "no links")

    monkeypatch.setattr(os, "link", refuse)
    (folder / "fresh.csv").mkdir()
    with pytest.raises(GradekitError, match="a file must go here"):
        publish(folder)
    assert contents(folder) == OLD


@pytest.mark.parametrize(
    ("encoding", "name"), [("utf-8", "Zoë-Şahin-李"), ("latin-1", "Zoë-Sahin"), ("ascii", "Zoe-Sahin")]
)
def test_a_name_keeps_the_letters_that_the_systems_file_names_can_hold(monkeypatch, encoding, name):
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsencode", lambda text: text.encode(encoding))
        found = safe_name("Zoë Şahin 李")
    assert found == name
