"""`gradekit solve`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from gradekit.cli.console import METHOD_HELP, EngineOption, warn


def solve(
    beam: Annotated[Path, typer.Argument(metavar="BEAM", help="A beam file, in TOML or JSON.")],
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="X", help='A further point, such as 2.5, "L/2" or "600 mm". May be repeated.'),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, for scripts.")] = False,
    method: Annotated[
        str | None, typer.Option(metavar="M", help=f"The worked solution's method: {METHOD_HELP}")
    ] = None,
    pdf: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write a worked solution: .pdf, .html or .tex.")
    ] = None,
    engine: EngineOption = "auto",
) -> None:
    """Solve one beam exactly.

    Prints the reactions; shear, moment, slope and deflection at the key points; the largest deflection and
    moment; and the equations of each stretch.

    Example: gradekit solve beam.toml --at 2.5 --pdf worked.pdf
    """
    from gradekit.errors import GradekitError, within
    from gradekit.problems.key import METHODS
    from gradekit.values.settings import keyword
    from gradekit.workflows.beam_json import results_json
    from gradekit.workflows.beam_results import read_beam_file, results_of
    from gradekit.workflows.beam_text import results_text

    with within("--method"):
        chosen = keyword(METHODS[0] if method is None else method, METHODS, "method")
    model, asked = read_beam_file(beam, at or [])
    if pdf is not None:
        from gradekit.workflows import worked

        if pdf.resolve() == beam.resolve():
            raise GradekitError(f"--pdf {pdf} would replace the beam file. Give a name that ends in .pdf.")
        worked.check_name(pdf)
        with within(beam):
            worked.check_size(model, asked)
    with within(beam):
        exact = results_of(model, asked)
        results = exact.in_numbers()
        report = results_json(exact) if as_json else results_text(results)
    warn(results.doubts())
    if pdf is not None:
        printed = worked.print_worked_solution(results.analysis.beam, results.asked, chosen, pdf, engine)
        for note in (*printed.notes, *(f"Wrote {path}" for path in printed.files)):
            print(note, file=sys.stderr)
        warn(printed.warnings)
    elif method is not None or engine != "auto":
        warn(["--method and --engine affect only a worked solution. To write one, add --pdf FILE."])
    print(report)
