import random
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from gradekit.cli import main
from gradekit.cli.advice import ADVICE
from gradekit.errors import advising

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def command_line_advice():
    """Notices read as the command line prints them."""
    with advising(ADVICE):
        yield


@pytest.fixture(autouse=True)
def same_fresh_seeds(monkeypatch):
    """New exams and worksheets get the same seeds in every run. A process that a test starts is told one."""
    dice = random.Random(0)
    monkeypatch.setattr("secrets.token_bytes", dice.randbytes)
    monkeypatch.setattr("secrets.randbelow", dice.randrange)


@pytest.fixture(autouse=True, scope="session")
def empty_cache(tmp_path_factory):
    """No test depends on what its user has fetched, or adds to that."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def gradekit(capsys):
    """Run a command in this process: `gradekit("build", exam, "--copies", 3)`."""

    def run(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        return Ran(ended.value.code or 0, *capsys.readouterr())

    return run


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def browser():
    # The run on the oldest dependencies has no selenium.
    from tests.app.driving import new_browser

    with new_browser() as driver:
        yield driver
