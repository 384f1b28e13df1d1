"""Small classes whose right answers are known by hand, and ways to read what grading wrote."""

import csv
import io

from gradekit.beams.questions import Ask
from gradekit.exams.key.file import write_key
from gradekit.exams.key.model import Key, Masthead, Sheet, Student
from gradekit.values.rational import Q
from tests.builders import problem_of

CODES = ("K7A4MA", "A2CDEJ", "C3DEFE", "D4EFHA")
STUDENTS = (
    Student("00417", "Ana Silva", "ana@example.edu"),
    Student("b22", "João Conceição"),
    Student("903", "Chen Wei"),
)
PARTS = ("1a", "1b", "2a")
# For the loads of 12, 24, 36 and 48: P/2, PL/4, and PL³/3EI in mm.
RIGHT = (("6", "18", "-4"), ("12", "36", "-8"), ("18", "54", "-12"), ("24", "72", "-16"))


def sheet_of(code, student, load):
    """A 6 m span loaded in the middle, and a 2 m cantilever loaded at its tip. Each part is worth 1."""
    span = {
        "length": 6,
        "EI": 8000,
        "supports": [{"type": "pin", "at": 0}, {"type": "roller", "at": 6}],
        "loads": [{"type": "point", "at": 3, "value": load}],
    }
    cantilever = {
        "length": 2,
        "EI": 8000,
        "supports": [{"type": "fixed", "at": 0}],
        "loads": [{"type": "point", "at": 2, "value": load}],
    }
    problems = (
        problem_of(span, [Ask("reaction", Q(0)), Ask("moment", Q(3))]),
        problem_of(cantilever, [Ask("deflection", Q(2))], ["mm"], number=2),
    )
    return Sheet(code, student, problems)


def small_key(students=(*STUDENTS, None)):
    sheets = (sheet_of(CODES[n], student, 12 * (n + 1)) for n, student in enumerate(students))
    return Key(Masthead("Quiz 1"), tuple(sheets))


class Course:
    """A built exam in a folder, to be graded with the real command."""

    def __init__(self, folder, run, key=None):
        self.folder, self.graded, self._run = folder, folder / "graded", run
        folder.mkdir(exist_ok=True)
        write_key(key or small_key(), folder / "key.json")
        self.answers = folder / "handed_in.csv"

    def hand_in(self, *rows, header=("id", *PARTS)):
        with self.answers.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([header, *rows])

    def write(self, name, text, encoding="utf-8"):
        (self.folder / name).write_bytes(text.encode(encoding))
        return self.folder / name

    def grade(self, *options, status=0):
        ran = self._run("grade", self.folder, self.answers, *options)
        assert ran.status == status, ran.err
        return ran

    def table(self, name):
        return list(csv.DictReader(io.StringIO((self.graded / name).read_bytes().decode("utf-8-sig"))))

    def points(self):
        return {row["id"] or row["sheet"]: row["points"] for row in self.table("grades.csv")}

    def mark(self, who, part):
        return next(row for row in self.table("marks.csv") if (row["id"], row["part"]) == (who, part))

    def files(self):
        paths = (path for path in self.folder.rglob("*") if path.is_file())
        return {path.relative_to(self.folder).as_posix(): path.read_bytes() for path in paths}


AWKWARD = ("</script><script>alert(1)</script>", "=1+1", r"\frac{1}{2", "#x $y$ _z_ %")


def awkward_course(folder, run):
    """Each student's name is also their answer to 1a."""
    course = Course(folder, run, small_key([Student(f"s{n}", name) for n, name in enumerate(AWKWARD)]))
    course.hand_in(*((f"s{n}", text, "", "-47.6") for n, text in enumerate(AWKWARD)))
    return course
