import pytest

from tests.services.record.folders import Folder


@pytest.fixture
def exam(tmp_path, gradekit, monkeypatch):
    monkeypatch.setattr("gradekit.parallel._cores", lambda: 1)
    return Folder(tmp_path, gradekit).built()
