"""Students' answers, from any LMS's report, a form, a plain table or files of their own.

A file is recognised and read into entries; its questions are mapped to parts, which makes each entry a paper;
each paper is given its owner; and one owner's papers become attempts.
"""

from gradekit.lms.responses.reading import read_answers

__all__ = ["read_answers"]
