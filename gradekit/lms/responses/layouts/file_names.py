"""Whose file it is, by its name."""

import re
from collections.abc import Container
from dataclasses import dataclass
from pathlib import PurePosixPath

from gradekit.exams.key.codes import tidy_code
from gradekit.lms.responses.times import When, read_times
from gradekit.lms.students.identities import CANVAS_ID, Identifier, Who
from gradekit.lms.students.matching import Directory, Match
from gradekit.tables.input_files import InputFile

# How each system names the files in its zip of submissions.
_MOODLE = re.compile(r"(?:^|/)(?P<name>[^/_]+)_\d+_assignsubmission_")
_BLACKBOARD = re.compile(
    r"(?:^|/)(?P<start>[^/]+?)_attempt_(?P<date>\d{4}-\d\d-\d\d)-(?P<clock>\d\d-\d\d-\d\d)"
)
_BRIGHTSPACE = re.compile(
    r"(?:^|/)\d+-\d+ - (?P<name>[^/]+?) ?- (?P<date>\w+ \d\d?, \d{4}) (?P<hour>\d\d?)(?P<rest>\d\d [AP]M)"
)
_CANVAS = re.compile(r"(?:^|/)(?P<name>[^/_\dA-Z ]+)_(?:LATE_|late_)?(?P<user>\d+)_(?:\d+_|text\.)")
_LONGEST = 500


@dataclass(frozen=True)
class FileNames:
    roster: Directory
    codes: Container[str]

    def whose(self, source: InputFile, stated: Who) -> tuple[Who, When | None]:
        """Whose file its name says that it is, and when it came. `stated` is what the file itself says."""
        path = source.inner[:_LONGEST]
        if found := _MOODLE.search(path):
            return Who(name="" if found["name"] == "Participant" else found["name"]), None
        if found := _BLACKBOARD.search(path):
            # Both the assignment's title and the username after it may have underscores.
            words = found["start"].split("_")
            ends = [Identifier("username", "_".join(words[index:])) for index in range(len(words))]
            username = next(filter(self._is_known, ends[1:]), ends[-1])
            return Who((username,)), _when(f"{found['date']} {found['clock'].replace('-', ':')}")
        if found := _BRIGHTSPACE.search(path):
            return Who(name=found["name"]), _when(f"{found['date']} {found['hour']}:{found['rest']}")
        chosen = self._chosen_by_a_student(source, stated)
        if found := _CANVAS.search(path):
            # Anybody might call a file "answers_2025_03_04.txt", so this form counts only where it fits.
            who = Who((Identifier(CANVAS_ID, found["user"]),), found["name"])
            if self.roster.find(who) != Match() or not (chosen or stated):
                return who, None
        return chosen, None

    def _chosen_by_a_student(self, source: InputFile, stated: Who) -> Who:
        """Find any ID, name or sheet code in the name of the file or its folder.

        Beside one `stated` in the file, only a name that is wholly an ID counts, so that a contradiction
        comes to light.
        """
        path = PurePosixPath(source.inner[-_LONGEST:])
        if stated:
            whole = Identifier("id", path.stem)
            return Who((whole,)) if self._is_known(whole) else Who()
        wholes = [path.stem, *(folder.name for folder in path.parents if folder.name)]
        pieces = [
            piece
            for whole in wholes
            for between in (r"_| - ", r"[_\s-]")
            for piece in re.split(between, whole)
        ]
        # A short number is more likely the 2 of "midterm 2" than somebody's ID.
        pieces = list(dict.fromkeys([*wholes, *(piece for piece in pieces if len(piece) > 2)]))
        return Who(
            tuple(filter(self._is_known, (Identifier("id", piece) for piece in pieces))),
            next(filter(self.roster.named, pieces), ""),
            next((piece for piece in pieces if tidy_code(piece) in self.codes), ""),
        )

    def _is_known(self, identifier: Identifier) -> bool:
        return self.roster.find(Who((identifier,))).student is not None


def _when(text: str) -> When | None:
    return read_times([text]).get(text)
