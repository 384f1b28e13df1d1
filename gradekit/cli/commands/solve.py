import sys
from collections.abc import Sequence
from pathlib import Path

import click

from gradekit.cli.console import METHOD_HELP, PATH, engine_option, warn
from gradekit.errors import Conflict
from gradekit.reports.lines import engine_lines


@click.command()
@click.argument("beam", type=PATH, help="A beam file, in TOML or JSON.")
@click.option(
    "--at",
    metavar="X",
    multiple=True,
    help='A further point, such as 2.5, "L/2" or "600 mm". May be repeated.',
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")
@click.option("--method", metavar="M", help=f"The worked solution's method: {METHOD_HELP}")
@click.option("--pdf", metavar="FILE", type=PATH, help="Also write a worked solution: .pdf, .html or .tex.")
@engine_option
@click.option("--figure", metavar="FILE", type=PATH, help="Also write the beam's figure: .svg, .png or .pdf.")
def solve(
    beam: Path,
    at: Sequence[str],
    as_json: bool,
    method: str | None,
    pdf: Path | None,
    engine: str,
    figure: Path | None,
) -> None:
    """Solve one beam exactly.

    Prints the reactions; shear, moment, slope and deflection at the key points; the largest deflection and
    moment; and the equations of each stretch.

    Example: gradekit solve beam.toml --at 2.5 --pdf worked.pdf
    """
    from gradekit.documents.wording.questions import METHODS
    from gradekit.errors import quoted, within
    from gradekit.reports.beam_json import results_json
    from gradekit.reports.beam_text import results_text
    from gradekit.services.beam_results import read_beam_file, results_of
    from gradekit.values.settings import keyword

    with within("--method"):
        chosen = keyword(METHODS[0] if method is None else method, METHODS, "method")
    model, asked = read_beam_file(beam, {f"--at {quoted(text)}": text for text in at})
    if figure is not None:
        from gradekit.services import figures

        figures.check_figure_name(figure)
        if figure.resolve() in (beam.resolve(), pdf and pdf.resolve()):
            raise Conflict(
                f"--figure {figure} would replace another of this command's files. Give another name."
            )
    if pdf is not None:
        from gradekit.services import worked_solution as worked

        if pdf.resolve() == beam.resolve():
            raise Conflict(f"--pdf {pdf} would replace the beam file. Give a name that ends in .pdf.")
        worked.check_name(pdf)
        with within(beam):
            worked.check_beam_size(model, asked)
    with within(beam):
        exact = results_of(model, asked)
        results = exact.in_numbers()
        report = results_json(exact) if as_json else results_text(results)
    warn(results.doubts())
    if figure is not None:
        figures.write_figure(results.analysis.beam, results.asked, figure)
        print(f"Wrote {figure}", file=sys.stderr)
    if pdf is not None:
        printed = worked.print_worked_solution(results.analysis.beam, results.asked, chosen, pdf, engine)
        for note in (*engine_lines(printed.engine), *(f"Wrote {path}" for path in printed.files)):
            print(note, file=sys.stderr)
        warn(printed.warnings)
    elif method is not None or engine != "auto":
        warn(["--method and --engine affect only a worked solution. To write one, add --pdf FILE."])
    print(report)
