"""Knowing a sheet, or anything that holds sheets, by its content."""

import hashlib
import io
import pickle
from typing import Any

from gradekit.exams.key.file import part_table, problem_table, sheet_table
from gradekit.exams.key.model import Problem, Sheet
from gradekit.parts.model import Part


def content_digest(value: object) -> str:
    """Return a digest that differs for any two values that differ. Equal ones nearly always share it.

    What the key holds is taken as the key stores it, so it is the same when it has been read back.
    """
    _Writer(content := io.BytesIO()).dump(value)
    return hashlib.sha256(content.getvalue()).hexdigest()


class _Writer(pickle.Pickler):
    """It spells out all of a value. Nothing ever reads that back."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        # Otherwise two equal objects would be written differently from one that occurs twice.
        self.fast = True
        self._sheets: dict[int, str] = {}

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Sheet):
            if id(value) not in self._sheets:
                self._sheets[id(value)] = hashlib.sha256(repr(sheet_table(value)).encode()).hexdigest()
            return str, (self._sheets[id(value)],)
        if isinstance(value, Problem | Part):
            return str, (repr(problem_table(value) if isinstance(value, Problem) else part_table(value)),)
        return NotImplemented
