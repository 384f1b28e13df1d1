import subprocess
import sys

import pytest

from tests.support import ROOT


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    """Workers are slow to start, and would not see a test's own folder of catalogues."""
    monkeypatch.setattr("gradekit.parallel._cores", lambda: 1)


@pytest.fixture(scope="session")
def extracted(tmp_path_factory):
    """Every message of the code, the layouts and the templates."""
    path = tmp_path_factory.mktemp("language") / "messages.pot"
    command = ["-m", "babel.messages.frontend", "-q", "extract", "-F", "pyproject.toml", "-o", path]
    subprocess.run([sys.executable, *command, "gradekit", "problem_templates"], cwd=ROOT, check=True)
    return path
