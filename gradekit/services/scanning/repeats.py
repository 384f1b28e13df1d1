"""Which scan of an answer counts when there are several, and whether they are of one paper."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from gradekit.scanning.cell_reading import CONFIDENT
from gradekit.scanning.comparing import FADED, LESS, MORE, OTHER
from gradekit.scanning.page_reading import PageReading, PartReading

# The pictures of two scans of a page, and how the second's ink differs from the first's, by part.
Pair = tuple[str, str]
Comparisons = Mapping[Pair, Mapping[str, str]]
_FULLNESS = {MORE: 1, LESS: -1, FADED: -1}


class AnswerScan(NamedTuple):
    """One scan of an answer. `ink` is how it differs from the others' standard, and empty if it does not."""

    source: str
    page: PageReading
    reading: PartReading
    ink: str = ""

    @property
    def is_sure(self) -> bool:
        return self.reading.chance >= CONFIDENT and not self.reading.doubt


def standard_of(scans: Sequence[AnswerScan]) -> AnswerScan:
    """The scan that the others are compared with: the first that can show pale ink."""
    return min(scans, key=lambda scan: scan.page.is_black_and_white)


def ranked(scans: Sequence[AnswerScan], comparisons: Comparisons) -> list[AnswerScan]:
    """Rank the scans that count, the best first: writing before a blank, then the fullest, surest and latest.

    Between two papers the surest does not lead, so that the later one overtakes a confirmed reading.
    """
    if not scans[1:]:
        return list(scans)
    standard = standard_of(scans)
    compared = [scan._replace(ink=_ink(scan, standard, comparisons)) for scan in scans]
    counting = [scan for scan in compared if scan.ink != FADED]
    are_rivals = any(scan.ink for scan in counting) and are_disputed(counting)

    def merit(scan: AnswerScan) -> tuple[bool, int, float]:
        return bool(scan.reading.text), _FULLNESS.get(scan.ink, 0), 0 if are_rivals else scan.reading.chance

    return sorted(counting, key=merit)[::-1]


def do_differ(scans: Sequence[AnswerScan]) -> bool:
    """Whether the ranked scans of an answer may be of two papers, or of one that was changed."""
    return any(scan.ink for scan in scans) or len({scan.reading.text for scan in scans if scan.is_sure}) > 1


def are_disputed(scans: Sequence[AnswerScan]) -> bool:
    """Whether a person must choose among them. There is no need if all plainly say the same."""
    return do_differ(scans) and not all(
        scan.is_sure and scan.reading.text == scans[0].reading.text for scan in scans
    )


def settled(scans: Sequence[AnswerScan]) -> PartReading:
    """The reading that the ranked scans come to."""
    best = scans[0].reading
    # One scan may show a second pen that another cannot. A copier's specks are no such news.
    doubts = (scan.reading.doubt for scan in scans if not scan.page.is_black_and_white)
    doubt = best.doubt or next(filter(None, doubts), "")
    return best._replace(chance=0.0, doubt=doubt) if are_disputed(scans) or doubt != best.doubt else best


def _ink(scan: AnswerScan, standard: AnswerScan, comparisons: Comparisons) -> str:
    if scan.page.code != standard.page.code:
        # Two printings are two papers.
        return OTHER
    found = comparisons.get((standard.page.picture, scan.page.picture))
    if found is None:
        return "" if scan.reading.text == standard.reading.text else OTHER
    return found.get(scan.reading.part, "")
