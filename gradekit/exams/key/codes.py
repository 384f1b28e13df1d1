"""Sheet codes that survive handwriting."""

import unicodedata
from collections.abc import Container, Iterable

from gradekit.exams.key.model import Problem
from gradekit.values.dice import Dice

# No two of these look alike. Their number is prime, so the check catches any one slip or swap.
_DIGITS = "2346789"
_LETTERS = "ACDEFHJKMNPRTWXY"
ALPHABET = _DIGITS + _LETTERS
_LOOK_ALIKES = str.maketrans("ZBG", "286")
CODE_LENGTH = 6


def new_code(dice: Dice, taken: Container[str]) -> str:
    """Draw an unused sheet code.

    It starts letter, digit, letter, so no spreadsheet sees a number or a date.
    """
    while True:
        body = "".join(
            pool[dice.below(len(pool))] for pool in (_LETTERS, _DIGITS, _LETTERS, ALPHABET, ALPHABET)
        )
        if (code := body + _check_character(body)) not in taken:
            return code


def answers_of(problems: Iterable[Problem]) -> list[object]:
    """What a code follows. The first release left formulas out, and its codes must stay as they are.

    An author's formula may be corrected later, so there the code follows the values that the sheet gives.
    """
    answers: list[object] = []
    for problem in problems:
        parts = (part for part in problem.parts if not part.correctable_keys)
        answers += (
            part.exact if part.value is None and part.key_format > 1 else part.value for part in parts
        )
        answers += (f"{name}={value}" for name, value in problem.values)
    return answers


def code_dice(seed: str, owner: str | int, rerolls: int, answers: Iterable[object]) -> Dice:
    """The code follows the answers, so that a sheet is never marked by the key of other beams."""
    return Dice(seed, "code", owner, rerolls, " ".join(map(str, answers)))


def tidy_code(typed: str) -> str:
    """A code as it is printed, from one typed in any case, with spaces or with a look-alike character."""
    characters = unicodedata.normalize("NFKC", typed).upper()
    return "".join(filter(str.isalnum, characters)).translate(_LOOK_ALIKES)


def is_well_formed(code: str) -> bool:
    """Tell a real code, of this exam or another, from one that was miscopied."""
    return len(code) == CODE_LENGTH and set(code) <= set(ALPHABET) and code[-1] == _check_character(code[:-1])


def _check_character(body: str) -> str:
    return ALPHABET[sum(weight * ALPHABET.index(c) for weight, c in enumerate(body, 2)) % len(ALPHABET)]
