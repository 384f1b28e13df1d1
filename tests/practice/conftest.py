import hashlib

import pytest

from gradekit.files.xml_and_zip import zipped
from gradekit.practice import runtime
from tests.app.conftest import client, one_process, root, stranger  # noqa: F401


@pytest.fixture
def small_runtime(tmp_path, monkeypatch):
    """A folder of small files that are pinned in Pyodide's place, for tests that run no browser."""
    folder = tmp_path / "runtime"
    folder.mkdir()
    files = {name: name.encode() for name in runtime.SHA256} | {"python_stdlib.zip": zipped({"os.py": b""})}
    for name, content in files.items():
        (folder / name).write_bytes(content)
        monkeypatch.setitem(runtime.SHA256, name, hashlib.sha256(content).hexdigest())
    monkeypatch.setattr(runtime, "cache_folder", lambda: tmp_path / "cache")
    return folder
