"""The command line. Each command is a thin module that imports its work when it runs, so help is quick."""

import atexit
import gc
import signal
import sys
from collections.abc import Sequence

import click

from gradekit.cli import terminal
from gradekit.cli.advice import ADVICE
from gradekit.cli.commands import (
    app,
    build,
    catalogue,
    copy,
    demo,
    export,
    grade,
    init,
    layout,
    markers,
    scan,
    solve,
    sources,
    templates,
    worksheet,
)
from gradekit.errors import GradekitError, advising


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """List the commands in the order of the work, and not of the alphabet."""
        return list(self.commands)


@click.group(
    cls=_InOrder,
    commands=[
        *(app.app, demo.demo, init.init, copy.copy, build.build, worksheet.worksheet, worksheet.practice),
        *(solve.solve, export.export, scan.scan, grade.grade, sources.sources, markers.markers),
        *(build.print_again, layout.layout, catalogue.catalogue, templates.templates),
    ],
    epilog="Example: gradekit demo",
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="gradekit", message="%(prog)s %(version)s")
def commands() -> None:
    """A different beam for every student: drawn, solved exactly, printed and graded."""


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends in `SystemExit`: 0 when done, 2 for bad input, and 128 more than a signal that stops it."""
    terminal.keep_every_character()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if sys.platform == "win32":
        options = terminal.options_with_values(commands)
        arguments = list(terminal.expand_file_patterns(arguments, options))
    signal.signal(signal.SIGTERM, _leave)
    # A closed terminal ends a run too, unless that was started to outlive it.
    if sys.platform != "win32" and signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, _leave)
    # The work makes many small objects and few cycles, so the usual rate of collecting only costs time.
    gc.set_threshold(200_000)
    # Nor is a last search for cycles, through a whole class, of any use on the way out.
    atexit.register(gc.freeze)
    with advising(ADVICE):
        try:
            sys.exit(commands(arguments, prog_name="gradekit", standalone_mode=False))
        except click.Abort:
            sys.exit(130)
        except click.ClickException as error:
            error.show()
        except GradekitError as error:
            print(f"Error: {error}", file=sys.stderr)
        except OSError as error:
            # Such as a full disk under the temporary folder, which no command chooses.
            print(f"Error: {error.filename or 'a file'}: {error.strerror or error}.", file=sys.stderr)
    sys.exit(2)


def _leave(number: int, _frame: object) -> None:
    """Leave by an exception, which stops the helper processes and removes unfinished files.

    A second signal, such as `timeout` sends, must not cut that short.
    """
    if not isinstance(sys.exception(), SystemExit):
        sys.exit(128 + number)
