"""What the demo says of its work."""

from collections.abc import Iterator
from dataclasses import replace

from gradekit.reports.building import build_lines
from gradekit.reports.grading import findings
from gradekit.reports.lines import aligned, engine_lines
from gradekit.reports.scanning import scan_lines
from gradekit.services.demo import Demonstrated
from gradekit.services.grading.earlier_results import FEEDBACK_FOLDER
from gradekit.services.grading.grade import REPORT_NAME
from gradekit.services.record.tables import OVERRIDES_NAME
from gradekit.services.scanning.review import REVIEW_NAME


def demo_lines(shown: Demonstrated) -> Iterator[str]:
    folder, written = shown.answers.parent, shown.built.written
    yield from (*build_lines(shown.built), *engine_lines(written.engine))
    yield "The students are made up, and their answers are simulated, with the slips that students make."
    yield from findings(replace(shown.graded, notes=[], engine=None))
    if shown.scanned:
        yield "Two sheets were also scanned. Their handwriting is synthesised, and the scan is simulated."
        yield from scan_lines(shown.scanned)
    results, suffix = shown.graded.folder, "pdf" if folder / "sheets.pdf" in written.files else "tex"
    stops = {
        folder / f"sheets.{suffix}": "the exam, a different sheet for each student",
        folder / f"solutions.{suffix}": "every sheet's worked solutions",
        results / REPORT_NAME: "the class report",
        results / FEEDBACK_FOLDER: "what each student gets back",
        results / "grades.csv": "the grades",
    }
    if shown.scanned:
        stops[shown.scanned.folder / REVIEW_NAME] = "each scanned answer beside its reading"
    if shown.practice:
        stops[shown.practice] = "practice that marks itself, for students"
    yield "\nOpen these:"
    yield from aligned([(str(path), what) for path, what in stops.items()], indent="  ")
    yield f"\nTo try regrading, change the points in {folder / OVERRIDES_NAME} and run:"
    yield f'  gradekit grade "{folder}" "{shown.answers}"'
    yield "To write your own exam, run:\n  gradekit init my-exam"
