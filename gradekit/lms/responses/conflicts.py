"""Two papers of one student that differ, where neither is a later attempt or a correction of the other."""

from collections.abc import Sequence

from gradekit.grading.submissions import drawn_sheet
from gradekit.lms.responses.answers_by_part import AnswersByPart
from gradekit.lms.responses.owners import Owner, Owners

Owned = tuple[AnswersByPart, Owner]


def without_rivals(
    owned: Sequence[Owned], owners: Owners
) -> tuple[list[Owned], list[tuple[Owned, list[Owned]]]]:
    """The papers that count, and each that waits for a person, with the ones that it differs from.

    The student's own go before any that were matched to them, and a later one before an earlier.
    """
    if not owned[1:]:
        return list(owned), []
    # An absent student's own sheet may have been scanned beside the spare that they used.
    written = {_code(pair) for pair in owned if any(answer.text for answer in pair[0].answers.values())}
    owned = [pair for pair in owned if not (written and pair[0].is_scanned) or _code(pair) in written]
    if len({(paper.given, paper.is_scanned, _code((paper, owner))) for paper, owner in owned}) == 1:
        given = owned[0][0].given
        if given is None or not owners.is_ambiguous(given):
            return list(owned), []
    counted: list[Owned] = []
    waiting = []
    in_rank = sorted(owned, key=lambda pair: not pair[0].matched_by)
    for pair in reversed(in_rank):
        # Where one match took in the rows of two namesakes, neither has the better claim.
        twins = [other for other in owned if other is not pair and _are_namesakes(pair[0], other[0], owners)]
        if rivals := [other for other in (*counted[-50:], *twins) if _are_rivals(pair, other, owners)]:
            waiting.append((pair, list({id(each): each for each in rivals}.values())))
        else:
            counted.append(pair)
    places = set(map(id, counted))
    return [pair for pair in owned if id(pair) in places], waiting[::-1]


def _are_rivals(first: Owned, second: Owned, owners: Owners) -> bool:
    (one, __), (other, __) = first, second
    if _outline(first) != _outline(second):
        return True
    texts = (
        (answer.text, other.answers[part].text)
        for part, answer in one.answers.items()
        if part in other.answers
    )
    if not any(mine and theirs and mine != theirs for mine, theirs in texts):
        return False
    if one.given != other.given or _are_namesakes(one, other, owners):
        return True
    if one.is_scanned or other.is_scanned:
        return one.is_dated or other.is_dated or _code(first) != _code(second)
    are_attempts = (one.is_dated and other.is_dated) or one.file is other.file
    return _code(first) != _code(second) and not are_attempts


def _are_namesakes(one: AnswersByPart, other: AnswersByPart, owners: Owners) -> bool:
    """Whether one row of matches.csv was about both, though they may be two students'."""
    return one.given is not None and one.matched_by == other.matched_by and owners.is_ambiguous(one.given)


def _code(pair: Owned) -> str:
    return pair[1].sheet.code if pair[1].sheet else ""


def _outline(pair: Owned) -> object:
    sheet = pair[1].sheet or drawn_sheet(pair[0].answers)
    return sheet and sheet.outline
