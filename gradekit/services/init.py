"""Files for an instructor to start from: an exam with a sample class, the layouts, a catalogue."""

import os
import secrets
from pathlib import Path
from typing import NamedTuple

from gradekit.errors import Conflict, UnknownName, quoted
from gradekit.exams.attachments import language_code
from gradekit.files.output import safe_name, write_file, writing_to
from gradekit.language.own_catalogues import starting_text
from gradekit.services.written import Written
from gradekit.typeset.sources import BUILT_IN_LAYOUTS

_EXAM = """\
title = TITLE
# course = "Structural Analysis I"
# date = "14 March"
# instructions = "Show your working. Calculators are allowed."

# The seed decides every student's numbers. Keep it private, and leave it alone once sheets are printed.
seed = "SEED"

paper = "a4"                  # or "letter"
units = "SI"                  # or "US"
# language = "es"             # or en, pt, fr, de
# method = "conjugate-beam"   # or moment-area, double-integration, superposition, virtual-work, castigliano;
#                             # for continuous beams, three-moment, slope-deflection or moment-distribution
# logo = "logo.png"
# versions = 2                # sheets A and B, in place of a beam for each student
# compact = true              # no room for working, so a short quiz takes one side
# cover = true
# scan = true                 # codes and answer cells, so that `gradekit scan` can read the sheets
# formulas = true             # a page of areas, centroids and standard cases
# signs = { deflection = "down", slope = "clockwise", moment_diagram = "tension" }

[grading]
tolerance = "1%"
# credit = { carried_forward = 1, rounded = 0.75, wrong_sign = 0.5, wrong_unit = 0.5, known_mistake = 0.25 }

# A problem names a template: one from `gradekit templates list`, or your own file, such as "mine.toml".
[[problems]]
template = "overhang/tip_load"
points = 10
# intro = "A balcony beam carries a planter at its free end."
# parts.b.text = 'Find the slope $\\theta_{at}$.'
# parts.b.unit = "mrad"
# only = ["a", "b"]           # the parts to keep
# working = 4                 # further points for the working, which you mark

# Or the seed picks one template, the same for the whole class.
[[problems]]
family = "gerber"             # or cantilever, simply_supported, overhang, indeterminate
difficulty = "medium"         # or easy, hard
# tag = "hinge_slopes"
points = 10
"""
_ROSTER = """\
id,name,email,section
1001,Ada Example,ada@example.edu,A
1002,Ben Sample,ben@example.edu,A
1003,Chloe Specimen,chloe@example.edu,B
"""


class Started(NamedTuple):
    exam: Path
    roster: Path
    roster_is_new: bool


def start_exam(folder: Path) -> Started:
    """Write an exam file, and a roster unless there is one."""
    exam, roster = folder / "exam.toml", folder / "roster.csv"
    if os.path.lexists(exam):
        raise Conflict(f"{exam} is already there, and init never overwrites. Name a new folder.")
    if folder.is_file():
        raise Conflict(f"{folder} is a file. Name a folder for the exam.")
    write_file(exam, exam_text(_title(folder)))
    if is_new := not os.path.lexists(roster):
        write_file(roster, _ROSTER)
    return Started(exam, roster, is_new)


def exam_text(title: str) -> str:
    """A commented exam file with a fresh seed. The title holds no quotes."""
    return _EXAM.replace("SEED", fresh_seed()).replace("TITLE", f'"{title}"')


def fresh_seed() -> str:
    return secrets.token_hex(12)


def _title(folder: Path) -> str:
    """Make a title from the folder's name, as an LMS knows an exam by it: "midterm_2" gives "Midterm 2"."""
    words = " ".join(safe_name(folder.resolve().name).split("-")).strip()
    return words[0].upper() + words[1:]


def copy_layouts(folder: Path) -> Written:
    with writing_to(folder) as output:
        for path in sorted(BUILT_IN_LAYOUTS.glob("sheet.*.j2")):
            if (folder / path.name).exists():
                raise Conflict(f"{folder / path.name} is there already. Choose another folder.")
            output.write(path.name, path.read_bytes())
    return Written(output.files)


def copy_catalogue(language: str, folder: Path) -> Written:
    if not (code := language_code(language)):
        raise UnknownName(f"{quoted(language)} is not a language's code. Give one such as es, it or pt_BR.")
    if os.path.lexists(path := folder / f"{code}.po"):
        raise Conflict(f"{path} is there already, and may have your changes.", mend="another_folder")
    write_file(path, starting_text(code))
    return Written([path])
