"""Students' answers, from any LMS's report, a form, a plain table or files of their own.

A file is recognised and read into entries; its questions are mapped to parts, which makes each entry a paper;
each paper is given its owner and its sheet; and one owner's papers become attempts.
"""

from gradekit.lms.responses.reading import AnswerFile, read_answers

__all__ = ["AnswerFile", "read_answers"]
