"""Simulated downloads in each system's layout. None of them came from a live LMS.

A writer of answers takes `Sitting`s and a writer of gradebooks takes `Student`s. Each returns rows, which
`as_csv`, `as_xlsx` or `as_blackboard_xls` turn into a file's bytes:

    sitting = Sitting(student, [("Find the reaction. [gradekit K7Q4MX-1a]", "40")])
    path.write_bytes(as_csv(canvas_classic([sitting])))
"""

import csv
import html
import io
import re
import zipfile
from dataclasses import dataclass
from datetime import datetime, timedelta

import openpyxl

from gradekit.exams.key.model import Student

START = datetime(2025, 3, 4, 9, 5)


@dataclass
class Sitting:
    """`answers` pairs each question's text, which may be HTML, with what was typed: a list, for blanks."""

    student: Student
    answers: list
    attempt: int = 1
    state: str = "Finished"

    @property
    def time(self):
        return START + timedelta(hours=5 * self.attempt)


def as_csv(rows, encoding="utf-8", **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **dialect).writerows(rows)
    return buffer.getvalue().encode(encoding)


def as_html(rows):
    lines = ("".join(f"<td>{html.escape(str(cell))}</td>" for cell in row) for row in rows)
    return ("<table>" + "".join(f"<tr>{line}</tr>" for line in lines) + "</table>").encode()


def as_blackboard_xls(rows):
    return as_csv(rows, "utf-16", delimiter="\t", quoting=csv.QUOTE_ALL)


def as_xlsx(rows, **other_sheets):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    for title, others in other_sheets.items():
        sheet = workbook.create_sheet(title)
        for row in others:
            sheet.append(row)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()


def as_ods(rows):
    def cell(value):
        kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
        text = html.escape(str(value))
        return f"<table:table-cell office:value-type={kind}><text:p>{text}</text:p></table:table-cell>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    space = "urn:oasis:names:tc:opendocument:xmlns"
    spaces = " ".join(f'xmlns:{name}="{space}:{name}:1.0"' for name in ("office", "table", "text"))
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": f'<manifest:manifest xmlns:manifest="{space}:manifest:1.0"/>',
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="One">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def as_zip(files, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def rows_of(content):
    """Read an upload file back."""
    text = content.decode("utf-16" if content[:2] == b"\xff\xfe" else "utf-8-sig")
    separator = max("\t;,", key=text.partition("\n")[0].count)
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=separator))


def moodle_responses(sittings, question_text=True, words=("Question", "Response", "part {}:")):
    """`words` are the two headings and a blank's label, which Moodle translates."""
    header = ["Last name", "First name", "Email address", "Status", "Started", "Completed", "Duration"]
    header.append("Grade/10.00")
    for number in range(1, len(sittings[0].answers) + 1):
        header += [f"{words[0]} {number}"] * question_text + [f"{words[1]} {number}"]
    rows = [header]
    for sitting in sittings:
        time = f"{sitting.time.day} {sitting.time:%B %Y}  {_clock(sitting.time)}"
        done = sitting.state == "Finished"
        row = [*_names(sitting.student)[::-1], sitting.student.email, sitting.state, time]
        row += [time, "20 mins", "5.00"] if done else ["-"] * 3
        for question, typed in sitting.answers:
            if isinstance(typed, list):
                typed = "; ".join(f"{words[2].format(n)} {text}" for n, text in enumerate(typed, 1)).strip()
            row += [_as_moodle_flattens(question)] * question_text
            row.append(f"'{typed}" if typed.startswith(tuple("=+-@")) else typed or "-")
        rows.append(row)
    return rows


def canvas_classic(sittings):
    questions = _questions(sittings)
    header = ["name", "id", "sis_id", "section", "section_id", "section_sis_id", "submitted", "attempt"]
    for number, question in enumerate(questions, 7001):
        header += [f"{number}: {_without_tags(question)}", "1.0"]
    rows = [[*header, "n correct", "n incorrect", "score"]]
    for sitting in reversed(sittings):
        student, typed = sitting.student, dict(sitting.answers)
        row = [student.name, canvas_id(student), student.id, "Statics", "31", "", f"{sitting.time} UTC"]
        row.append(sitting.attempt)
        for question in questions:
            row += [_canvas_cell(typed[question]), "0.0"] if question in typed else ["", ""]
        rows.append([*row, 0, len(typed), "0.0"])
    return rows


def canvas_new(sittings):
    questions = _questions(sittings)[::-1]
    header = ["Name", "ID", "SISID", "SectionIDs", "SectionNames", "SectionSISIDs", "Submitted"]
    header += ["ElapsedTime", "Attempt"]
    for question in questions:
        header += ["ItemID", "ItemType", _without_tags(question), "EarnedPoints", "Status"]
    rows = [[*header, "NumberOfCorrect", "NumberOfIncorrect", "NoResponse", "PointsPossible", "OverallScore"]]
    for sitting in sittings:
        student, typed = sitting.student, dict(sitting.answers)
        row = [student.name, canvas_id(student), student.id, "31", "Statics", "", f"{sitting.time} UTC"]
        row += ["00:20:00", sitting.attempt]
        for number, question in enumerate(questions, 901):
            status = (
                "Graded" if typed.get(question) else "Not Attempted" if question in typed else "Not Shown"
            )
            row += [number, "numeric", _canvas_cell(typed.get(question, "")), "0.0", status]
        rows.append([*row, 0, 0, 0, 10, 0])
    return rows


_BLACKBOARD = ("Question ID", "Question", "Answer", "Possible Points", "Auto Score", "Manual Score")


def blackboard_wide(sittings):
    numbers = range(1, len(sittings[0].answers) + 1)
    rows = [
        ["Username", "Last Name", "First Name", *(f"{word} {n}" for n in numbers for word in _BLACKBOARD)]
    ]
    for sitting in sittings:
        cells = (cell for group in _blackboard_cells(sitting) for cell in group)
        rows.append([sitting.student.username, *_names(sitting.student)[::-1], *cells])
    return rows


def blackboard_long(sittings):
    return [["Username", "Last Name", "First Name", *_BLACKBOARD]] + [
        [sitting.student.username, *_names(sitting.student)[::-1], *group]
        for sitting in sittings
        for group in _blackboard_cells(sitting)
    ]


def brightspace_attempts(sittings):
    header = (
        "Org Defined ID,Username,FirstName,LastName,Attempt #,Attempt Start,Attempt End,Section #,Q #,Q Type,"
        "Q Title,Q Text,Bonus?,Difficulty,Answer,Answer Match,Score,Out Of"
    )
    rows = [header.split(",")]
    for sitting in sittings:
        student, time = sitting.student, sitting.time
        when = f"{time.month}/{time.day}/{time.year} {_clock(time)}"
        start = [student.id, student.username, *_names(student), sitting.attempt, when, when, ""]
        for number, (question, typed) in enumerate(sitting.answers, 1):
            if isinstance(typed, list):
                cells = [("FIB", f"Answer for blank # {n}", text) for n, text in enumerate(typed, 1)]
            else:
                cells = [("LA", typed, "")]
            text = _without_tags(question)
            rows += [[*start, number, kind, "", text, "FALSE", 1, *answer, 0, 1] for kind, *answer in cells]
    return rows


def google_forms(sittings):
    questions = _questions(sittings)
    extras = ("", " [Score]", " [Feedback]")
    rows = [["Timestamp", "Username", "Total score", *(q + extra for q in questions for extra in extras)]]
    for sitting in sittings:
        time = f"{sitting.time:%Y/%m/%d} {_clock(sitting.time, ':00')} PST"
        cells = (cell for _, typed in sitting.answers for cell in (typed, "-- / 0", ""))
        rows.append([time, sitting.student.email, "0.00 / 0", *cells])
    return rows


def microsoft_forms(sittings):
    header = ["ID", "Start time", "Completion time", "Email", "Name", "Total points", "Quiz feedback"]
    rows = [header + [extra + q for q in _questions(sittings) for extra in ("", "Points - ", "Feedback - ")]]
    for number, sitting in enumerate(sittings, 1):
        cells = (cell for _, typed in sitting.answers for cell in (typed, 0, ""))
        rows.append(
            [number, sitting.time, sitting.time, sitting.student.email, sitting.student.name, 0, "", *cells]
        )
    return rows


def canvas_gradebook(students, title="Midterm", most=100):
    """Like the others, it has one earlier grade for everybody, and an empty column for the exam."""
    header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Homework (101)", f"{title} (102)"]
    return [
        [*header, "Current Score", "Final Score"],
        ["", "", "", "", "", "", "Manual Posting", "", ""],
        ["    Points Possible", "", "", "", "", "10.00", f"{most:.2f}", "(read only)", "(read only)"],
        *(
            [", ".join(_names(s)[::-1]), canvas_id(s), s.id, s.username, "Statics", "7.50", "", "75", "7"]
            for s in students
        ),
        ["Student, Test", "99", "", "0123456789abcdef" * 2 + "01234567", "Statics", "", "", "", ""],
    ]


def moodle_gradebook(students, title="Midterm"):
    header = ["First name", "Last name", "ID number", "Institution", "Department", "Email address"]
    header += ["Assignment: Homework (Real)", f"Quiz: {title} (Real)", "Course total (Real)"]
    rows = ([*_names(s), s.id, "", "", s.email, "7.50", "-", "7.50", "1741079100"] for s in students)
    return [[*header, "Last downloaded from this course"], *rows]


def moodle_worksheet(students, most=100):
    header = (
        "Identifier,Full name,Email address,Status,Grade,Maximum grade,Grade can be changed,"
        "Last modified (submission),Last modified (grade),Feedback comments"
    )
    return [header.split(",")] + [
        [
            f"Participant {n}",
            s.name,
            s.email,
            "No submission",
            "",
            f"{most:.2f}",
            "Yes",
            "-",
            "-",
            "Neat, too",
        ]
        for n, s in enumerate(students, 501)
    ]


def blackboard_gradebook(students, title="Midterm", most=100):
    header = ["Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability"]
    header += ["Total [Total Pts: up to 110 Score] |200", "Homework [Total Pts: 10 Score] |201"]
    return [
        [*header, f"{title} [Total Pts: {most} Score] |202"],
        *([*_names(s)[::-1], s.username, s.id, str(START), "Yes", "7.50", "7.50", ""] for s in students),
        ["Roy_PreviewUser", "Kim", "kroy_previewuser", "", "", "Yes", "", "", ""],
    ]


def brightspace_gradebook(students, title="Midterm", most=100):
    header = ["OrgDefinedId", "Username", "Last Name", "First Name", "Email"]
    header += [
        f"{name} Points Grade <Numeric MaxPoints:{n}>" for name, n in (("Homework", 10), (title, most))
    ]
    rows = ([f"#{s.id}", f"#{s.username}", *_names(s)[::-1], s.email, "7.5", "", "#"] for s in students)
    return [[*header, "End-of-Line Indicator"], *rows]


def canvas_id(student):
    """Canvas's own number for a user, which is not their ID."""
    return student.other_ids.get("Canvas ID") or str(int.from_bytes(student.id.encode()) % 899_981 + 100_000)


def _names(student):
    """First and last."""
    last, comma, first = student.name.partition(", ")
    return [first, last] if comma else student.name.rpartition(" ")[::2]


def _clock(time, seconds=""):
    return f"{time.hour % 12 or 12}:{time:%M}{seconds} {'AM' if time.hour < 12 else 'PM'}"


def _questions(sittings):
    return list(dict.fromkeys(question for sitting in sittings for question, _ in sitting.answers))


def _without_tags(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def _as_moodle_flattens(markup):
    """Bold turns to capitals, a picture to its alt text, and a blank to a line."""
    text = re.sub(r"<(b|strong|h\d)>.*?</\1>", lambda bold: _without_tags(bold[0]).upper(), markup)
    text = re.sub(r'<img[^>]*?alt="([^"]*)"[^>]*>', r"[\1]", text)
    return _without_tags(re.sub(r"\{\d*:[A-Z_]+:[^}]*\}", "_____", text.replace("</p>", "\n"))).strip()


def _canvas_cell(typed):
    return ",".join(text.replace(",", "\\,") for text in typed) if isinstance(typed, list) else typed


def _blackboard_cells(sitting):
    for number, (question, typed) in enumerate(sitting.answers, 1):
        yield [f"Question ID {number}", question, typed or "<Unanswered>", "1", "0", ""]
