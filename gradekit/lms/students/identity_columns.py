"""Which columns say who a row is, judged by their cells where their headings are unknown."""

import re
from collections.abc import Sequence
from itertools import pairwise

from gradekit.lms.gradebooks import moodle as moodle_gradebooks
from gradekit.lms.students.identities import Who, WhoColumns, identifier, name_words, without_zeros
from gradekit.lms.students.matching import Directory
from gradekit.tables.headings import IDENTIFIERS, NAMES, columns_by_role, is_email, name_role_within
from gradekit.tables.reading import SAMPLE_ROWS, InputTable, TableRow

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
    names = {} if any(map(roles.get, NAMES)) else _names_by_form(table, free, roles)
    assign(roles, names)
    for column in free:
        if _are_ids(table, column, roles):
            is_main = not roles.get("id") and (bool(items) or not any(map(roles.get, IDENTIFIERS)))
            roles.setdefault("id" if is_main else "other id", []).append(column)
    # With no IDs either, nothing shows that the first row is not a student too.
    is_unsure = names and not any(map(roles.get, IDENTIFIERS))
    return {role: [] if is_unsure and role in names else columns for role, columns in roles.items()}


def find_known(table: InputTable, roles: Roles, free: Sequence[int], known: Directory) -> None:
    """Add to `roles` those of the `free` columns that hold emails, or the names or IDs of known students."""
    free, rows = _find_emails(table, roles, free), table.rows[:SAMPLE_ROWS]

    def are_many(found: Sequence[object], column: int, one_in: int) -> bool:
        return one_in * sum(map(bool, found)) > min(len(table.cells(column)), len(known)) > 0

    halves = [column for role in NAMES[1:] for column in roles.get(role, ())]
    if not roles.get("name") and len(halves) < 2:
        pairs = [pair for pair in pairwise(sorted([*free, *halves])) if pair[1] == pair[0] + 1]
        for columns in (*((column,) for column in (*free, *halves)), *pairs):
            names = (" ".join(row[column] for column in columns) for row in rows if row[columns[-1]])
            # Typed names are often misspelt, and nothing else is a student's name by chance.
            if are_many([known.named(name) for name in names], columns[-1], one_in=3):
                assign(roles, dict(zip(NAMES[len(columns) - 1 :], columns, strict=False)))
                free = [column for column in free if column not in columns]
                break
    for column in free:
        ids = (identifier("id", row[column]) for row in rows)
        found = [known.find(Who((each,))).student if each else None for each in ids]
        if are_many(found, column, one_in=2):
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


def _names_by_form(table: InputTable, free: Sequence[int], roles: Roles) -> dict[str, int]:
    """The first column of whole names, or the first two of halves. A word in a heading may say which."""
    ids = next(iter(roles.get("id", ())), None)
    people = len({row[ids] or row.number for row in table.rows[:SAMPLE_ROWS]})
    columns = [column for column in free if _could_be_names(table.cells(column), people)]
    hinted = {name_role_within(table.header[column]): column for column in reversed(columns)}
    if "first name" in hinted and "last name" in hinted:
        return {role: hinted[role] for role in NAMES[1:]}
    for column in sorted(columns, key=lambda column: not name_role_within(table.header[column])):
        cells = table.cells(column)
        # A script without capitals may have no spaces either.
        whole = sum(" " in cell or "," in cell or cell.lower() == cell.upper() for cell in cells)
        is_whole = 4 * whole > 3 * len(cells)
        if column + 1 in columns and not (is_whole and " " in "".join(cells)):
            is_last = name_role_within(table.header[column]) == "last name"
            return {"first name": column + is_last, "last name": column + (not is_last)}
        if is_whole or name_role_within(table.header[column]):
            return {"name": column}
    return {}


def _could_be_names(cells: Sequence[str], people: int) -> bool:
    """Whether cells may be names: most people have one, few share it, and it is no code or login."""
    names = [cell for cell in cells if _LIKE_A_NAME.fullmatch(cell) and not cell.islower()]
    is_code = all(cell.isascii() and cell.isupper() and len(cell) < 3 for cell in names)
    return 2 * len(set(names)) > people and not is_code


def _are_ids(table: InputTable, column: int, roles: Roles) -> bool:
    """Whether a column holds IDs: each belongs to one student, and they are too long to be marks."""
    rows = table.rows[:SAMPLE_ROWS]
    # A line of one cell among fuller ones is a remark.
    rows = tuple(row for row in rows if sum(map(bool, row)) > 1) or rows
    ids, names = ([c for role in kinds for c in roles.get(role, ())] for kinds in (IDENTIFIERS, NAMES))
    cells = [(found.value, row) for row in rows if (found := identifier("id", row[column]))]

    def whose(row: TableRow) -> object:
        known = next((without_zeros(row[c]) for c in ids if row[c]), "")
        return known or name_words(" ".join(row[c] for c in names)) or row.number

    pairs = {(id_, whose(row)) for id_, row in cells}
    is_one_each = len({id_ for id_, _ in pairs}) == len(pairs) > 0
    # A student with two of them is in two sections. Namesakes with two, though, are two students.
    people = [person for _, person in pairs if isinstance(person, str)]
    like_ids = sum(bool(_LIKE_AN_ID.fullmatch(id_)) for id_, _ in cells)
    is_filled = 2 * len(cells) >= len(rows) and 10 * like_ids >= 9 * len(cells)
    return is_one_each and is_filled and len(set(people)) == len(people)
