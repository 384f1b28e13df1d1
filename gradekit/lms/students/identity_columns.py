"""Which columns say who a row is, judged by their cells where their headings are unknown."""

import re
from collections.abc import Sequence
from itertools import pairwise

from gradekit.lms.gradebooks import moodle as moodle_gradebooks
from gradekit.lms.students.identities import Who, WhoColumns, identifier
from gradekit.lms.students.matching import Directory
from gradekit.tables.headings import IDENTIFIERS, NAMES, columns_by_role, is_email
from gradekit.tables.reading import SAMPLE_ROWS, InputTable

Roles = dict[str, list[int]]

# What says who a row is comes early in it.
_LEADING = 12
_LIKE_AN_ID = re.compile(r"(?=.*\d)[^\W_]{4,20}")
_LIKE_A_NAME = re.compile(r"[^\W\d_][^\d@:/]{0,60}")


def class_list_roles(table: InputTable, known: Directory | None = None) -> Roles:
    """The columns of a roster or a gradebook. With no `known` students to find, cells go by their form."""
    roles, end = columns_by_role(table.header), len(table.header)
    items, worksheet = moodle_gradebooks.items_of(table), moodle_gradebooks.worksheet_of(table)
    if items:
        end = items[0].column
        if not (roles.get("first name") and roles.get("last name")) and _are_names(table, 0, 1):
            assign(roles, {"first name": 0, "last name": 1})
    elif worksheet:
        end = worksheet.grade
        assign(roles, {"other id": 0, **({"name": 1} if _are_names(table, 1) else {})})
    free = [column for column in range(end) if not any(column in taken for taken in roles.values())]
    if known is not None:
        find_known(table, roles, free, known)
        return roles
    free = _find_emails(table, roles, free)
    _find_other_half(table, roles, free)
    for column in filter(lambda column: _are_ids(table, column), free):
        is_main = not roles.get("id") and (bool(items) or not any(roles.get(role) for role in IDENTIFIERS))
        roles.setdefault("id" if is_main else "other id", []).append(column)
    return roles


def find_known(table: InputTable, roles: Roles, free: Sequence[int], known: Directory) -> None:
    """Add to `roles` those of the `free` columns that hold emails, or the names or IDs of known students."""
    free, rows = _find_emails(table, roles, free), table.rows[:SAMPLE_ROWS]

    def are_most(found: Sequence[object], column: int) -> bool:
        return 2 * sum(map(bool, found)) > min(len(table.cells(column)), len(known)) > 0

    halves = [column for role in NAMES[1:] for column in roles.get(role, ())]
    if not roles.get("name") and len(halves) < 2:
        pairs = [pair for pair in pairwise(sorted([*free, *halves])) if pair[1] == pair[0] + 1]
        for columns in (*((column,) for column in (*free, *halves)), *pairs):
            names = (" ".join(row[column] for column in columns) for row in rows if row[columns[-1]])
            if are_most([known.named(name) for name in names], columns[-1]):
                assign(roles, dict(zip(NAMES[len(columns) - 1 :], columns, strict=False)))
                free = [column for column in free if column not in columns]
                break
    for column in free:
        ids = (identifier("id", row[column]) for row in rows)
        found = [known.find(Who((each,))).student if each else None for each in ids]
        if are_most(found, column):
            # Small numbers may be answers that happen to be IDs, and then they are not their own rows' IDs.
            so_far = WhoColumns(table, roles)
            named = (known.find(so_far.who(row)).student for row in rows)
            agreeing = [one == other for one, other in zip(found, named, strict=True) if one and other]
            if 2 * sum(agreeing) > len(agreeing) or not agreeing:
                roles.setdefault("other id", []).append(column)


def assign(roles: Roles, columns: dict[str, int]) -> None:
    """Give columns these roles, in place of those that their headings suggested."""
    for taken in roles.values():
        taken[:] = [column for column in taken if column not in columns.values()]
    for role, column in columns.items():
        roles.setdefault(role, []).insert(0, column)


def _find_emails(table: InputTable, roles: Roles, free: Sequence[int]) -> list[int]:
    """Returns the columns that are still free."""
    free = free[:_LEADING]
    if not roles.get("email"):
        roles["email"] = [c for c in free if 2 * sum(map(is_email, table.cells(c))) > len(table.cells(c))]
    return [column for column in free if column not in roles["email"]]


def _find_other_half(table: InputTable, roles: Roles, free: Sequence[int]) -> None:
    """Beside a column of first names stand the last names, and the other way round."""
    found = [role for role in NAMES if roles.get(role)]
    if len(found) == 1 and found[0] != "name":
        at = roles[found[0]][0]
        for column in (c for c in (at + 1, at - 1) if c in free and _are_names(table, c)):
            cells = table.cells(column)
            if 2 * len(set(cells)) > len(cells) and not any(" " in cell for cell in table.cells(at)[:3]):
                roles["first name" if found[0] == "last name" else "last name"] = [column]
                return


def _are_names(table: InputTable, *columns: int) -> bool:
    samples = map(table.cells, columns)
    return all(2 * sum(bool(_LIKE_A_NAME.fullmatch(c)) for c in cells) > len(cells) for cells in samples)


def _are_ids(table: InputTable, column: int) -> bool:
    """They differ wherever the students do, and are too long to be marks."""
    rows = {tuple(row)[: column + 1]: row[column] for row in table.rows[:SAMPLE_ROWS] if row[column]}
    cells = list(rows.values())
    return 2 * len(table.cells(column)) >= len(table.rows[:SAMPLE_ROWS]) and (
        len(set(cells)) == len(cells) > 0 and all(map(_LIKE_AN_ID.fullmatch, cells))
    )
