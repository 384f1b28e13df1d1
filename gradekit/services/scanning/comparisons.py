"""scanned/comparisons.json: where the ink differs between two scans of a page. Finding that is slow."""

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from gradekit.files.confinement import is_allowed
from gradekit.parallel import Workers
from gradekit.progress import Progress
from gradekit.scanning.comparing import differences
from gradekit.scanning.printings import PrintedPage, Printings
from gradekit.services.scanning.repeats import Comparisons, Pair, standard_of
from gradekit.services.scanning.sorting import Paper

COMPARISONS_NAME = "comparisons.json"


class _Job(NamedTuple):
    pair: Pair
    page: PrintedPage
    may_have_faded: bool


def read_comparisons(path: Path) -> Comparisons:
    """A file that is missing or damaged has none, and the next scan makes them again."""
    with suppress(OSError, ValueError, TypeError, AttributeError, RecursionError):
        if is_allowed(path):
            return {
                (str(first), str(second)): {part: str(ink) for part, ink in found.items()}
                for first, second, found in json.loads(path.read_bytes())
            }
    return {}


def comparisons_text(comparisons: Comparisons) -> str:
    return json.dumps([[*pair, found] for pair, found in sorted(comparisons.items())])


def new_comparisons(
    papers: Sequence[Paper], printings: Printings, pictures: Path, workers: Workers, progress: Progress
) -> Comparisons:
    """Compare the scans that these papers have no comparison of yet."""
    jobs = list(dict.fromkeys(job for paper in papers for job in _jobs(paper, printings)))
    made = {}
    for done, found in enumerate(workers.map(partial(_compared, pictures), jobs)):
        if found is not None:
            made[jobs[done].pair] = found
        progress("Comparing pages", done + 1, len(jobs))
    return made


def _jobs(paper: Paper, printings: Printings) -> Iterator[_Job]:
    for scans in paper.scans_by_part.values():
        first = standard_of(scans).page
        if first.code and (printing := printings.get(first.code[:3])):
            for second in (scan.page for scan in scans if scan.page.code == first.code):
                pair = (first.picture, second.picture)
                if second is not first and pair not in paper.comparisons:
                    may_have_faded = second.is_black_and_white and not first.is_black_and_white
                    for page in printing.pages[first.code.page - 1 : first.code.page]:
                        yield _Job(pair, page, may_have_faded)


def _compared(pictures: Path, job: _Job) -> dict[str, str] | None:
    """Compare two scans of a page, or return None if a picture is lost or damaged."""
    try:
        with (
            Image.open(pictures / job.pair[0], formats=["JPEG"]) as first,
            Image.open(pictures / job.pair[1], formats=["JPEG"]) as second,
        ):
            return differences(first.convert("L"), second.convert("L"), job.page, job.may_have_faded)
    except (OSError, ValueError, Image.DecompressionBombError):
        return None
