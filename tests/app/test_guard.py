"""The app holds keys and grades. Each test asks only the app that it has started."""

import http.client
import io
import re
from urllib.parse import urlsplit

import psutil
import pytest

from gradekit import limits
from tests.app.conftest import ORIGIN, TOKEN
from tests.app.exams import EXAM, built, finished


def routes(client, method):
    rules = client.application.url_map.iter_rules()
    return [re.sub("<.*?>", "x", rule.rule) for rule in rules if method in rule.methods]


def test_nothing_is_served_without_the_token(stranger):
    asked = [
        stranger.open(path, method=method, headers={"Origin": ORIGIN})
        for method in ("GET", "POST")
        for path in routes(stranger, method)
    ]
    asked += [
        stranger.get(path) for path in ("/?token=", "/?token=wrong", "/?token=é", f"/files/x?token={TOKEN}")
    ]
    assert len(asked) > 40 and {response.status_code for response in asked} == {403}
    cookie = stranger.get(f"/?token={TOKEN}").headers["Set-Cookie"]
    assert "HttpOnly" in cookie and "SameSite=Strict" in cookie
    policy = stranger.get("/").headers["Content-Security-Policy"]
    assert policy.startswith("default-src 'none'") and "unsafe" not in policy


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "exams.example:8123"},
        {"Origin": "http://127.0.0.1:9"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_other_sites_are_turned_away_even_with_the_cookie(client, root, headers):
    assert client.get("/").status_code == 200
    assert [
        client.get("/", headers=headers).status_code,
        client.post("/new", headers=headers).status_code,
    ] == [403, 403]
    assert not list(root.iterdir())


def test_a_change_needs_an_origin(client):
    del client.environ_base["HTTP_ORIGIN"]
    assert client.post("/new").status_code == 403


def test_no_get_changes_a_file_or_fails(client, root):
    folder = built(root)
    (folder / "answers.csv").write_text("id,1a\n1,40 or 45\n")
    before = {path: path.stat().st_mtime_ns for path in root.rglob("*")}
    query = "?exam=quiz/exam.toml&who=1&file=quiz/roster.csv"
    statuses = {path: client.get(path + query).status_code for path in routes(client, "GET")}
    assert 500 not in statuses.values() and list(statuses.values()).count(200) >= 12
    assert {path: path.stat().st_mtime_ns for path in root.rglob("*")} == before


def test_nothing_outside_the_folder_is_served(client, root, tmp_path):
    folder = built(root)
    (tmp_path / "private").mkdir()
    for name in ("private/secret.csv", "private/exam.toml"):
        (tmp_path / name).write_text(
            "id,name\nSECRET,SECRET\n" if name.endswith("csv") else EXAM + "# SECRET"
        )
    (root / "link").symlink_to(tmp_path / "private")
    (root / "link.csv").symlink_to(tmp_path / "private" / "secret.csv")
    (root / ".hidden.csv").write_text("SECRET")
    for name in ("roster.csv", "answers.csv"):
        (folder / name).unlink()
        (folder / name).symlink_to(tmp_path / "private" / "secret.csv")
    (folder / "feedback").mkdir()
    (folder / "feedback" / "SECRET.csv").symlink_to(tmp_path / "private" / "secret.csv")
    names = [
        "../private/secret.csv",
        "%2e%2e/private/secret.csv",
        "..%5cprivate%5csecret.csv",
        "link/secret.csv",
        "link.csv",
    ]
    names += [
        ".hidden.csv",
        f"{tmp_path}/private/secret.csv",
        "a%00.csv",
        "link/exam.toml",
        "../private/exam.toml",
    ]
    paths = [
        start + name
        for name in names
        for start in (
            "/files/",
            "/compose?exam=",
            "/problem?file=",
            "/print/roster?exam=quiz/exam.toml&file=",
        )
    ]
    paths += [
        "/",
        "/files/quiz/feedback",
        *(f"/{page}?exam=quiz/exam.toml" for page in ("print", "answers", "answers/grid")),
    ]
    for path in paths:
        response = client.get(path, follow_redirects=True)
        assert b"SECRET" not in response.data and response.status_code != 500, path
    text = EXAM.replace("overhang/tip_load", "../../private/exam.toml")
    assert "outside" in client.post("/compose/edit?exam=quiz/exam.toml", json={"text": text}).json["error"]


def test_nothing_is_written_through_a_link(client, root, tmp_path):
    (tmp_path / "elsewhere").mkdir()
    (built(root) / "answer_files").symlink_to(tmp_path / "elsewhere")
    reply = client.post("/answers/files?exam=quiz/exam.toml", data={"files": (io.BytesIO(b"id,1a"), "a.csv")})
    assert "outside" in reply.json["error"] and not list((tmp_path / "elsewhere").iterdir())


def test_uploads_are_limited_and_stay_in_their_folder(client, root, monkeypatch):
    folder = built(root)

    def drop(name, content):
        return client.post("/answers/files?exam=quiz/exam.toml", data={"files": (io.BytesIO(content), name)})

    for name, content in (
        ("../../key.json", b"1"),
        ("/x/key.json", b"2"),
        ("key.json", b"1"),
        ("..", b"3"),
        ("NUL.csv", b"4"),
    ):
        drop(name, content)
    kept = {path.name: path.read_bytes() for path in (folder / "answer_files").glob("[!.]*")}
    assert kept == {"key.json": b"1", "key-2.json": b"2", "upload": b"3", "_NUL.csv": b"4"}
    monkeypatch.setattr(limits, "TABLE_FILE_BYTES", limits.MB)
    assert "limit of 1 MB" in drop("large.csv", b"x" * 2 * limits.MB).json["error"]
    assert client.post("/new", data={"title": "x" * limits.FORM_BYTES}).status_code == 413


def test_names_and_answers_stay_text(client, root):
    folder = built(root, roster='id,name\n1,"<script>x</script>"\n')
    (folder / "answers.csv").write_text("id,1a\n1,</script><img src=x>\n")
    finished(client, client.post("/results/write?exam=quiz/exam.toml"))
    for page in ("print", "answers/grid", "review", "results", "results/student", "results/feedback"):
        html = client.get(f"/{page}?exam=quiz/exam.toml&who=1").text
        assert re.search(r"script(&gt;|\\u003e)", html) and not re.search("<script>x|<img src=x", html), page


def test_the_real_server_listens_on_loopback_alone_and_can_be_quit(root, gradekit):
    from tests.app.driving import running

    with running(root) as (process, address):
        url = urlsplit(address)
        assert {each.laddr.ip for each in psutil.Process(process.pid).net_connections()} == {"127.0.0.1"}
        ran = gradekit("app", root, "--port", url.port, "--no-browser")
        assert ran.status == 2 and f"port {url.port} cannot be used" in ran.err

        def ask(method, path, **headers):
            connection = http.client.HTTPConnection(url.netloc)
            connection.request(method, path, headers={"Origin": f"http://{url.netloc}", **headers})
            return connection.getresponse()

        cookie = ask("GET", f"/?{url.query}").headers["Set-Cookie"].partition(";")[0]
        assert (
            ask("POST", "/new", Cookie=cookie, **{"Content-Length": str(limits.UPLOAD_BYTES + 1)}).status
            == 413
        )
        assert ask("POST", "/quit", Cookie=cookie).status == 200 and process.wait(30) == 0
