"""Exams for the app to work on."""

import html
import json
import re

from gradekit.services.build import BuildRequest, build
from gradekit.services.exam_pages import PageChoices

EXAM = 'title = "Quiz"\nseed = "app"\n\n[[problems]]\ntemplate = "overhang/tip_load"\nworking = 4\n'
ROSTER = "id,name\n1,Ana Roe\n2,Ben Ito\n3,Cy Poe\n"
QUIZ = "?exam=quiz/exam.toml"


def built(root, roster=ROSTER, out="quiz", spares=0, exam=EXAM):
    (root / "quiz").mkdir(exist_ok=True)
    (root / "quiz" / "exam.toml").write_text(exam)
    (root / "quiz" / "roster.csv").write_text(roster)
    build(
        BuildRequest(
            root / "quiz/exam.toml", root / "quiz/roster.csv", None, spares, root / out, PageChoices("none")
        )
    )
    return root / out


def decide(client, kind, who, part, was, now):
    decision = {"kind": kind, "who": who, "part": part, "was": was, "now": now}
    return client.post(f"/review{QUIZ}", json={"decisions": [decision]}).json


def shown(client, address, raw=False):
    """A page's words, or its `raw` markup, once any marking is over."""
    while "data-follow" in (page := client.get(address).text):
        pass
    return page if raw else html.unescape(re.sub("<[^>]*>", "", page))


def queue(client):
    return json.loads(
        shown(client, f"/review{QUIZ}", raw=True).partition('id="queue">')[2].partition("</script>")[0]
    )["items"]


def finished(client, response):
    """The last word of the job that a request began."""
    reply = response.json
    job = reply.get("job")
    while job and ("job" in reply or "stage" in reply):
        reply = client.get(job).json
    return reply
