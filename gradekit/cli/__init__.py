"""The command line. Each command is a thin module that imports its work when it runs, so help is quick."""

import atexit
import gc
import signal
import sys
from collections.abc import Sequence

import typer

from gradekit.cli import terminal
from gradekit.cli.advice import ADVICE
from gradekit.cli.commands import (
    build,
    catalogue,
    demo,
    export,
    grade,
    init,
    layout,
    scan,
    solve,
    templates,
    worksheet,
)
from gradekit.cli.commands.app import app as open_app
from gradekit.errors import GradekitError, advising

app = typer.Typer(
    help="A different beam for every student: drawn, solved exactly, printed and graded.",
    epilog="Example: gradekit demo",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command("app")(open_app)
for command in (
    demo.demo,
    init.init,
    build.build,
    worksheet.worksheet,
    solve.solve,
    export.export,
    scan.scan,
    grade.grade,
):
    app.command()(command)
app.command("print")(build.print_again)
app.command()(layout.layout)
app.command()(catalogue.catalogue)
app.add_typer(templates.app, name="templates")


def main(arguments: Sequence[str] | None = None) -> None:
    """Always ends in `SystemExit`: 0 when done, 2 for bad input."""
    terminal.keep_every_character()
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    if sys.platform == "win32":
        options = terminal.options_with_values(typer.main.get_command(app))
        arguments = list(terminal.expand_file_patterns(arguments, options))
    # Leaving by an exception stops the helper processes and removes unfinished files.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))
    # The work makes many small objects and few cycles, so the usual rate of collecting only costs time.
    gc.set_threshold(50_000)
    # Nor is a last search for cycles, through a whole class, of any use on the way out.
    atexit.register(gc.freeze)
    with advising(ADVICE):
        try:
            app(arguments, prog_name="gradekit")
        except GradekitError as error:
            print(f"Error: {error}", file=sys.stderr)
        except OSError as error:
            # Such as a full disk under the temporary folder, which no command chooses.
            print(f"Error: {error.filename or 'a file'}: {error.strerror or error}.", file=sys.stderr)
    sys.exit(2)
