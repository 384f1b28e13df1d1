"""Getting Pyodide: from a copy, from the cache, or once from npm or a server of the test's own."""

import shutil
import sys
import tarfile
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from gradekit.practice import runtime


@pytest.fixture
def practice(gradekit, tmp_path, small_runtime, monkeypatch):
    """The command, with no npm, and with a server on loopback in place of the CDN."""
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    served = shutil.copytree(small_runtime, tmp_path / "served")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        monkeypatch.setattr(runtime, "CDN", f"http://127.0.0.1:{server.server_port}/")
        yield partial(
            gradekit, "practice", "cantilever/tip_load", "--count", 1, "--out", tmp_path / "page.html"
        )
        server.shutdown()


def test_it_is_fetched_once_and_again_only_if_the_cache_is_damaged(practice, tmp_path):
    assert f"kept in {tmp_path / 'cache'}" in practice().out
    assert "Getting Pyodide" not in practice().out
    (tmp_path / "cache" / "pyodide.mjs").write_text("cut")
    assert "Getting Pyodide" in practice().out and (tmp_path / "cache" / "pyodide.mjs").read_text() != "cut"


@pytest.mark.parametrize("damage", [lambda path: path.write_text("other"), lambda path: path.unlink()])
def test_a_failure_names_the_mend_and_keeps_nothing(practice, tmp_path, damage):
    damage(tmp_path / "served" / "pyodide.asm.wasm")
    ran = practice()
    assert ran.status == 2 and "--runtime DIR" in ran.err
    assert not (tmp_path / "cache").exists() and not (tmp_path / "page.html").exists()


def test_a_copy_is_taken_with_no_download_and_a_wrong_one_is_refused(practice, tmp_path, small_runtime):
    shutil.copytree(small_runtime, tmp_path / "mine" / "node_modules" / "pyodide")
    ran = practice("--runtime", tmp_path / "mine")
    assert ran.status == 0 and "Getting" not in ran.out and not (tmp_path / "cache").exists()
    assert "not a copy of Pyodide" in practice("--runtime", tmp_path / "nowhere").err
    (small_runtime / "pyodide.mjs").write_text("newer")
    assert "pyodide.mjs here is damaged" in practice("--runtime", small_runtime).err


def test_a_cache_that_cannot_be_written_costs_only_a_warning(practice, tmp_path):
    (tmp_path / "cache").write_text("a file")
    ran = practice()
    assert ran.status == 0 and "fetched again next time" in ran.err


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in for npm is a shell script")
@pytest.mark.parametrize("works", [True, False])
def test_npm_is_used_where_there_is_one(practice, tmp_path, small_runtime, works):
    archive = tmp_path / f"pyodide-{runtime.VERSION}.tgz"
    with tarfile.open(archive, "w:gz") as package:
        package.add(small_runtime, "package")
    (tmp_path / "bin").mkdir()
    npm = tmp_path / "bin" / "npm"
    job = (
        f'[ "$2" = pyodide@{runtime.VERSION} ] && /bin/cp "{archive}" .'
        if works
        else "echo No route >&2; exit 1"
    )
    npm.write_text(f"#!/bin/sh\n{job}\n")
    npm.chmod(0o755)
    ran = practice()
    assert "from npm" in ran.out and (tmp_path / "page.html").exists() == works
    assert works or ("No route" in ran.err and "--runtime" in ran.err)
