"""A new exam to edit, with a sample class."""

import os
import secrets
from pathlib import Path

from gradekit.errors import GradekitError
from gradekit.files.output import safe_name, write_file

_EXAM = """\
title = TITLE
# course = "Structural Analysis I"
# date = "14 March"
# instructions = "Show your working. Calculators are allowed."

# The seed decides every student's numbers. Keep it private, and leave it alone once sheets are printed.
seed = "SEED"

paper = "a4"                  # or "letter"
units = "SI"                  # or "US": the units of the problems that are chosen by family
# method = "conjugate-beam"   # or moment-area, double-integration, superposition, virtual-work, castigliano
# logo = "logo.png"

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


def start_exam(folder: Path) -> str:
    """Returns what to tell the instructor. A roster that is already there stays."""
    exam, roster = folder / "exam.toml", folder / "roster.csv"
    if os.path.lexists(exam):
        raise GradekitError(f"{exam} is already there, and init never overwrites. Name a new folder.")
    if folder.is_file():
        raise GradekitError(f"{folder} is a file. Name a folder for the exam.")
    write_file(exam, _EXAM.replace("SEED", secrets.token_hex(12)).replace("TITLE", _title(folder)))
    if os.path.lexists(roster):
        done = f"Wrote {exam}, and kept your {roster}."
    else:
        write_file(roster, _ROSTER)
        done = f"Wrote {exam}, and {roster} with three made-up students."
    return f"{done}\nEdit them, then run:\n  gradekit build {_typed(exam)} --roster {_typed(roster)}"


def _title(folder: Path) -> str:
    """From the folder's name, since an LMS knows an exam by its title: "midterm_2" gives "Midterm 2"."""
    words = " ".join(safe_name(folder.resolve().name).split("-")).strip()
    return f'"{words[0].upper()}{words[1:]}"'


def _typed(path: Path) -> str:
    return f'"{path}"' if " " in str(path) else str(path)
