from collections.abc import Sequence
from pathlib import Path

import click

from gradekit.cli.console import PATH, progress_bar


@click.command()
@click.argument("folder", metavar="DIR", type=PATH, help="The folder that build wrote, with key.json.")
@click.option(
    "--leave-out", metavar="NAME", multiple=True, help="Stop counting this file or batch. Repeatable."
)
@click.option("--put-back", metavar="NAME", multiple=True, help="Count this file or batch again. Repeatable.")
@click.option("--dry-run", is_flag=True, help="Show whose marks would change, and change nothing.")
def sources(folder: Path, leave_out: Sequence[str], put_back: Sequence[str], dry_run: bool) -> None:
    """List the files and scans that an exam has been given, or take one out.

    Nothing is deleted, so whatever is left out can be put back, with the decisions that were made on it.

    Example: gradekit sources output/midterm --leave-out wrong_class.csv
    """
    from contextlib import suppress

    from gradekit.errors import GradekitError, counted
    from gradekit.exams.key.file import key_path, read_key
    from gradekit.grading.scoring import KnownMarks
    from gradekit.reports.changes import change_lines
    from gradekit.reports.decisions import entry_lines
    from gradekit.services.grading.grade import GradeRequest, marked
    from gradekit.services.record.deciding import decide
    from gradekit.services.record.effects import effect_of
    from gradekit.services.record.listing import entries_of, entry_named
    from gradekit.services.record.people import People
    from gradekit.services.record.sources import sources_in

    key, folder, near = read_key(key_path(folder)), key_path(folder).parent, [Path.cwd()]
    given = sources_in(folder, key, near)
    entries = entries_of(given, key)
    named = [*((name, True) for name in leave_out), *((name, False) for name in put_back)]
    decisions = [entry_named(name, entries, given).moved(is_out) for name, is_out in named]
    changes, request, known = None, GradeRequest(folder, near=near), KnownMarks()
    if decisions:
        # A file that cannot be read must still be able to go.
        with progress_bar() as progress, suppress(GradekitError):
            changes = effect_of(decisions, marked(request, progress, known, key), request, known, progress)[1]
    if decisions and not dry_run:
        decide(folder, People(key, ()), decisions, near=near)
    print(*entry_lines(entries_of(sources_in(folder, key, near), key)), sep="\n")
    if changes is not None:
        how = "would change" if dry_run else "changes"
        print(
            f"This {how} the marks of {counted(len(changes), 'student')}.", *change_lines(changes), sep="\n"
        )
    if decisions and not dry_run:
        print(f'To write the results again, run:\n  gradekit grade "{folder}"')
