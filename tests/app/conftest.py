import pytest

from gradekit.app.site import create_site
from gradekit.app.state import AppState

PORT, TOKEN = 8123, "the-token"
ORIGIN = f"http://127.0.0.1:{PORT}"


@pytest.fixture(autouse=True)
def one_process(monkeypatch):
    """Starting workers takes longer than the work for so small a class."""
    monkeypatch.setattr("gradekit.parallel._cores", lambda: 1)


@pytest.fixture
def root(tmp_path):
    (tmp_path / "exams").mkdir()
    return tmp_path / "exams"


@pytest.fixture
def stranger(root):
    """A client in this process that has not been given the token."""
    site = create_site(AppState(root.resolve(), TOKEN, PORT))
    site.config["SERVER_NAME"] = ORIGIN.removeprefix("http://")
    return site.test_client()


@pytest.fixture
def client(stranger):
    stranger.get(f"/?token={TOKEN}")
    stranger.environ_base["HTTP_ORIGIN"] = ORIGIN
    return stranger


@pytest.fixture
def user(browser, root):
    from tests.app.driving import User, complaints, running

    complaints(browser)
    with running(root) as (process, address):
        browser.get(address)
        person = User(browser)
        person.app = process
        yield person
        browser.get("about:blank")
