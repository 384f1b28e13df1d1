"""A small class and its key: two problems, with the parts 1a, 1b and 2a."""

from dataclasses import replace
from functools import cache

from gradekit.beams.questions import Ask
from gradekit.exams.key.codes import new_code
from gradekit.exams.key.model import Key, Masthead, Sheet, Student
from gradekit.lms.responses import AnswerFile, read_answers
from gradekit.values.dice import Dice
from gradekit.values.rational import Q
from tests.builders import problem_of
from tests.lms.downloads import as_csv

ANA = Student("00417", "Ana Lee", "alee@example.edu", username="alee")
BEN = Student("00862", "Ben Ruiz", "bruiz@example.edu", username="bruiz")
ZOE = Student("01935", "Zoë Müller", "zmuller@example.edu", username="z_muller")
CLASS = (ANA, BEN, ZOE)


def code_of(seed):
    return new_code(Dice("classroom", seed), ())


@cache
def _problems(index):
    """The reactions are 10(n + 1) and 20(n + 1) kN, and the cantilever's is 7(n + 1) kN."""
    span = {
        "length": 3,
        "supports": [{"type": "pin", "at": 0}, {"type": "roller", "at": 3}],
        "loads": [{"type": "point", "at": 2, "value": 30 * (index + 1)}],
    }
    cantilever = {
        "length": 2,
        "supports": [{"type": "fixed", "at": 0}],
        "loads": [{"type": "point", "at": 2, "value": 7 * (index + 1)}],
    }
    left, right = Ask("reaction", Q(0)), Ask("reaction", Q(3))
    return problem_of(span, [left, right]), problem_of(cantilever, [left], number=2)


def key_of(students, unnamed=0):
    owners = (*students, *[None] * unnamed)
    sheets = (Sheet(code_of(index), owner, _problems(index % 8)) for index, owner in enumerate(owners))
    return Key(Masthead("Midterm"), tuple(sheets))


KEY = replace(key_of(CLASS, unnamed=2), withdrawn=(Sheet(code_of("withdrawn"), ANA, _problems(7)),))
CODES = [sheet.code for sheet in KEY.sheets]
UNNAMED = key_of((), unnamed=5)


def saved(folder, content, name="answers.csv"):
    """Rows, text or bytes as a file."""
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    content = as_csv(content) if isinstance(content, list) else content
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def read(folder, *contents, key=KEY, columns=()):
    paths = [saved(folder, content, f"file{number}.csv") for number, content in enumerate(contents, 1)]
    return read_answers(list(map(AnswerFile, paths)), key, columns)


def attempts(handed_in):
    """Each person's attempts as texts by part, under their first name or else their sheet's code."""
    return {
        each.student.name.split()[0] if each.student else each.sheet.code: [
            {part: answer.text for part, answer in attempt.answers.items()} for attempt in each.attempts
        ]
        for each in handed_in.submissions
    }


def parts(first, second, third):
    return {"1a": first, "1b": second, "2a": third}
