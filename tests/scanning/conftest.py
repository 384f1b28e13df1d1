"""An exam on paper. All handwriting in these tests is synthesised, and every scan is simulated."""

import shutil

import pytest

from tests.scanning.papers import Exam, build_exam


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    return build_exam(tmp_path_factory.mktemp("paper"))


@pytest.fixture
def exam(built_once, tmp_path):
    return Exam(shutil.copytree(built_once.folder.parent, tmp_path / "exam") / "built")
