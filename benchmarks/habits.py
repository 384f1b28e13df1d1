"""The ways that students do not keep to the cells, for the benchmark of scanning."""

from random import Random

from gradekit.scanning.printings import Field
from gradekit.scanning.simulation.filling import Paper

HABITS = ("straddling", "ignoring the cells", "unit after", "arrow after", "squeezed in", "faint")
_UNITS = ("kN", "kN", "kNm", "mm", "m", "rad")


def as_written(habit: str, right: str, near_miss: str, dice: Random) -> str:
    """Two in five are wrong. Half of those would be right if a sign or a point were missed or misplaced."""
    if (luck := dice.random()) < 0.6:
        return right
    if luck < 0.8 and habit != "squeezed in":
        return near_miss
    if not right.startswith("-") and dice.random() < 0.6:
        return f"-{right}"
    return f"{float(right) / 10:.10f}".rstrip("0").rstrip(".")


def write(paper: Paper, field: Field, text: str, habit: str, dice: Random) -> None:
    left, top, _, height = field.rows[0]
    if is_followed := habit.endswith("after"):
        text += dice.choice(("", "", " ")) + dice.choice(_UNITS if habit == "unit after" else "↑↓↑↓↺↻")
    if habit == "straddling":
        paper.write_across(field, text, dice.uniform(0.3, 0.6))
    elif habit == "squeezed in":
        paper.squeeze_in(field, text)
    elif habit == "faint":
        paper.write_faintly(field, text)
    elif is_followed and len(text) <= field.length and dice.random() < 0.5:
        paper.write(field, text)
    else:
        paper.write_freely(text, left + dice.uniform(2, 12), top, height)
