"""Problems whose answers were worked by hand, and a way to put requests to the tutor as the page does."""

import html
import json
import re

from gradekit.practice.page import marker_table
from gradekit.practice.tutor.requests import Desk
from tests.builders import drawn_problem

# R_A = 47.5 kN. At B the moment is 95 kN m, and EI y = -P a^2 b^2 / 3L = -316.7 kN m^3.
SPAN = """
title = "A span"
[beam]
length = 7
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 7 }]
loads = [{ type = "point", at = 2, value = 66.5 }]
[[ask]]
quantity = "reaction"
at = 0
[[ask]]
quantity = "moment"
at = 2
[[ask]]
quantity = "deflection"
at = 2
"""
# R_A = (60 × 3 − 18)/9 = 18 kN. V is 18 up to C, and then falls to -42. M is 36 and 54 beside B, and 72 at C.
SKETCHES = """
title = "Sketches"
[beam]
length = 9
supports = [{ type = "pin", at = 0 }, { type = "roller", at = 9 }]
loads = [{ type = "couple", at = 2, value = -18 }, { type = "distributed", from = 3, to = 9, value = 10 }]
[[ask]]
kind = "manual"
show = ["shear_diagram", "moment_diagram"]
[[ask]]
kind = "manual"
show = "conjugate_beam"
[[ask]]
kind = "manual"
text = "Say why <b>it</b> sags."
answer = "The loads point down."
"""


class Page:
    """Keeps the work on one problem, as the page's script does."""

    def __init__(self, problem, rules=(), signs=(), **terms):
        self.problem = drawn_problem(problem) if isinstance(problem, str) else problem
        self.desk, self.work = Desk(), {}
        settings = {"terms": terms, "signs": dict(signs), "rules": [dict(rules)], "catalogues": []}
        labels = [part.id for part in self.problem.parts]
        self.ask("start", settings=settings | {"labels": labels, "language": "en", "decimalMark": "."})
        self.view = self.ask("open", problem=marker_table(self.problem))

    def ask(self, action, **more):
        reply = json.loads(
            self.desk.reply(json.dumps({"do": action, "number": 1, "work": self.work, **more}))
        )
        if "work" in reply:
            self.work, self.view = reply["work"], reply
        return reply

    def check(self, label, *values):
        return self.ask("check", part=label, values=values)["parts"][label]

    def hints(self, label, presses=50):
        """Press the button for a hint while there is one, and return the words of each step in view."""
        while presses and self.view["parts"][label]["hintButton"]:
            self.ask("hint", part=label)
            presses -= 1
        return [words_in(step) for step in self.view["parts"][label]["hints"]["steps"]]


def words_in(markup):
    return html.unescape(re.sub("<[^>]*>", "", re.sub("</(text|p|td|mn)>", " ", markup)))
