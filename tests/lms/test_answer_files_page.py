import re

import pytest

from gradekit import limits
from gradekit.lms.students.rosters import read_roster
from tests.lms.classroom import attempts, key_of, parts, read, saved
from tests.support import ROOT

PAGE = (ROOT / "docs" / "answer-files.md").read_text(encoding="utf-8")
EXAMPLES = dict(re.findall(r"```\w+ (\S+)\n(.*?)```", PAGE, re.DOTALL))


@pytest.mark.parametrize("name", ["wide.csv", "long.csv", "ana.txt"])
def test_each_example_is_read_against_the_example_roster(name, tmp_path):
    key = key_of(read_roster(saved(tmp_path, EXAMPLES["roster.csv"])).students)
    assert attempts(read(tmp_path, EXAMPLES[name], key=key)) == {"Ana": [parts("10 kN", "20", "7")]}


def test_the_example_corrections_work_together(tmp_path):
    text = "Badge,Response 3,Remarks,Find the slope at the free end,x,y,z\n417,7,late,20,,,"
    columns = re.findall(r'\| `--column "(.*?)"`', PAGE)
    assert attempts(read(tmp_path, text, columns=columns)) == {"Ana": [parts("", "20", "7")]}


def test_the_stated_limits_are_the_real_ones():
    stated = [
        int(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\d", PAGE.partition("## Limits")[2])
    ]
    assert stated == [
        limits.TABLE_FILE_BYTES // limits.MB,
        limits.UNPACKED_BYTES // limits.MB,
        limits.ZIP_MEMBERS,
        limits.TABLE_ROWS,
        limits.TABLE_COLUMNS,
        limits.TABLE_CELLS,
        limits.FILLED_CELLS,
        limits.WORKBOOK_SECONDS,
        limits.WORKBOOK_MEMORY_BYTES // limits.MB,
        limits.STUDENT_FILE_CHARACTERS,
        limits.STUDENTS,
        limits.ANSWERS,
        limits.ATTEMPTS,
    ]
