"""What an export says of its work: what is in the file, and what to do with it."""

from collections.abc import Iterator

from gradekit.errors import counted, listed
from gradekit.lms.questions.model import Quiz, digits
from gradekit.lms.questions.moodle import category_name
from gradekit.practice.page import PageContent

_IMPORTING = {
    "moodle": 'In the question bank choose Import, as "Moodle XML format", '
    'with "Get category from file" ticked.',
    "canvas": 'In Settings choose Import Course Content, as "QTI .zip file".',
    "qti21": "Import it as a QTI 2.1 package.",
    "blackboard": 'In a test, select the plus sign and choose "Upload questions from file". '
    "Then set the points, which start at 0.",
}
_DRAWING = {
    "moodle": "Add one random question from each problem's category to the quiz, "
    "and hide general feedback until it closes.",
    "blackboard": "Keep that test hidden. In the students' test, add a question pool for each part, "
    'which shows one of the questions that begin "Problem 1(a)", and so on.',
}


def export_lines(system: str, quiz: Quiz) -> Iterator[str]:
    if counts := [len(problem) for problem in quiz.problems]:
        made = f"{counted(sum(counts), 'variant')} of {counted(len(counts), 'problem')}"
        yield f"{made}. The file holds the answers."
        yield f"{_IMPORTING[system]} {_DRAWING.get(system, '')}".strip()
    else:
        yield from (f"{counted(len(quiz.free_texts), 'box', 'boxes')} for free text.", _IMPORTING[system])
    yield from _moodle_settings(quiz) if system == "moodle" else ()
    if quiz.has_equations:
        yield "Remind students to type Macaulay's brackets as [x-2]. An LMS may drop <x-2> as an HTML tag."


def _moodle_settings(quiz: Quiz) -> Iterator[str]:
    marks = [variants[0].points for variants in quiz.problems]
    each = f"the questions' marks to {listed(map(digits, marks))}, and " if marks else ""
    yield f'They go into the category "{category_name(quiz)}".'
    yield f'In the quiz, set {each}"Maximum grade" to {digits(quiz.points)}. Moodle starts it at 10.'
    yield (
        'Afterwards, download the responses as an "HTML table", with "question text" ticked. The other kinds '
        'of download drop what follows a "<".'
    )


def folder_lines(form: str, sheets: int) -> Iterator[str]:
    yield f'The problems of {counted(sheets, "sheet")}. Those named "answers" are not for students.'
    if form == "latex":
        yield r"Put \input{preamble} before \begin{document}, and then \input each problem where you want it."
    else:
        yield "Paste a problem's text, and insert its PNG or SVG where the text names it."


def practice_lines(content: PageContent) -> Iterator[str]:
    beams = sum(map(len, content.beams))
    yield f"{counted(len(content.beams), 'problem')}, with {counted(beams, 'beam')} in all."
    yield "Hand out this one file, or put it on any web site. It works offline, and holds its answers."


def homework_lines(content: PageContent) -> Iterator[str]:
    tries, hints, solutions, __ = content.terms
    each = counted(tries, "try", "tries") if tries else "any number of tries"
    yield f"{counted(len(content.sheets), 'sheet')}, with {each} at each part."
    yield f"Hints: {_opening(hints, 'part')}. Solutions: {_opening(solutions, 'problem')}."
    yield "A determined student can read the answers in it. Keep it to low stakes."
    yield 'Add it as a SCORM package, with "Maximum grade" at 100 and "Number of attempts" at 1.'
    yield (
        'To grade it here too, open Moodle\'s Reports > Interactions report, tick "Summary of question", and '
        "download that in text format."
    )


def _opening(when: str, what: str) -> str:
    words = {
        "always": "at once",
        "tried": f"once a {what} is tried",
        "finished": f"once a {what} is finished",
    }
    return when if when == "never" else words.get(when, f"after {when}")
