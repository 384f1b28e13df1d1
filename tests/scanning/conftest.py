"""An exam on paper. All handwriting in these tests is synthesised, and every scan is simulated."""

import pytest

from gradekit.services.scanning.scan import scan
from tests.scanning.papers import ANA, build_exam, negated


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    """Starting workers takes longer than reading these few pages."""
    monkeypatch.setattr("gradekit.parallel._cores", lambda: 1)


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    return build_exam(tmp_path_factory.mktemp("paper"))


@pytest.fixture
def exam(built_once, tmp_path):
    return built_once.copied(tmp_path / "exam")


@pytest.fixture(scope="session")
def scanned_once(built_once, tmp_path_factory):
    exam = built_once.copied(tmp_path_factory.mktemp("scanned") / "exam")
    right = exam.right(ANA)
    page = exam.page(ANA, 1, {"1a": right["1a"].replace(".", ","), "1b": negated(right["1b"])})
    scan(exam.folder, [exam.saved("first.png", page)])
    return exam


@pytest.fixture
def scanned(scanned_once, tmp_path):
    """Ana has a right answer, a wrong sign and a blank on her first page. Her second is not scanned."""
    return scanned_once.copied(tmp_path / "exam")
