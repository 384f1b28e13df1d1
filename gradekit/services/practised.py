"""practised.json: digests of the beams that an exam's worksheets have shown, which no later sheet may get."""

from collections.abc import Iterable
from pathlib import Path

from gradekit.exams.key.model import Problem
from gradekit.exams.variants.seen_beams import digests_of
from gradekit.files.output import writing_to
from gradekit.files.own_files import own_bytes, read_own

PRACTISED_NAME = "practised.json"


def practised_in(folder: Path) -> frozenset[str]:
    loss = "a new sheet may then get a beam that a worksheet has shown."
    return read_own(folder / PRACTISED_NAME, lambda data: frozenset(data.get("beams", ())), loss)


def keep_practised(folder: Path, problems: Iterable[Problem]) -> None:
    with writing_to(folder) as output:
        digests = practised_in(folder).union(*(digests_of(problem) for problem in problems))
        output.write(PRACTISED_NAME, own_bytes(beams=sorted(digests)))
