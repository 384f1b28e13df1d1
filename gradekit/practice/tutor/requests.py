"""The way in from the page's worker: a request in JSON, and its reply."""

import json
from collections.abc import Mapping
from typing import Any

from gradekit.exams.key.file import read_problem
from gradekit.language.catalogues import READ_ELSEWHERE, Catalogue, Language, in_language
from gradekit.language.local_forms import DECIMAL_MARKS
from gradekit.language.signs import Signs, in_signs
from gradekit.parts.rules import Rulebook
from gradekit.practice.tutor.terms import Terms
from gradekit.practice.tutor.tutoring import Tutor
from gradekit.practice.tutor.work import Work


class Desk:
    """Holds a tutor for each problem in view. The page keeps the student's work, and sends it each time.

    A request has what to `do`, and the `number` of a problem. It may have a `part` and its fields' `values`.
    """

    def __init__(self) -> None:
        self._language, self._signs = Language(), Signs()
        self._tutors: dict[int, Tutor] = {}

    def reply(self, text: str) -> str:
        request = json.loads(text)
        if request["do"] == "start":
            self._start(request["settings"])
            return "{}"
        with in_language(*self._language), in_signs(self._signs):
            return json.dumps(self._reply(request))

    def _start(self, settings: Mapping[str, Any]) -> None:
        self._terms, self._signs = Terms(**settings["terms"]), Signs(**settings["signs"])
        self._rulebook = Rulebook(settings["labels"], *settings["rules"])
        self._language = Language(settings["language"])
        READ_ELSEWHERE[self._language] = [Catalogue(*each) for each in settings["catalogues"]]
        DECIMAL_MARKS[self._language.code] = settings["decimalMark"]

    def _reply(self, request: Mapping[str, Any]) -> dict[str, Any]:
        action, number = request["do"], request["number"]
        if action == "open":
            problem = read_problem(number, request["problem"], {})
            self._tutors[number] = Tutor(problem, self._rulebook, self._terms)
        tutor, work = self._tutors[number], Work.restored(request.get("work", {}))
        match action:
            case "read":
                return tutor.reading(request["part"], request["values"])
            case "check":
                tutor.check(work, request["part"], request["values"])
            case "hint":
                tutor.hint(work, request["part"])
            case "solve":
                tutor.solve(work)
        return tutor.view(work)
