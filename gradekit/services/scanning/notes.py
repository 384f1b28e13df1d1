"""What the scans add to a grading: the page of each picture, and readings that a later scan puts in doubt."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from gradekit.exams.key.model import Key
from gradekit.grading.results import StudentResult
from gradekit.grading.review import Query
from gradekit.services.scanning.answer_table import READINGS_NAME
from gradekit.services.scanning.pictures import PICTURES_FOLDER, SCANNED_FOLDER


def scan_notes(key: Key, exam: Path, results: Sequence[StudentResult]) -> tuple[list[Query], dict[str, str]]:
    if not any(score.picture for result in results for score in result.scores):
        return [], {}
    # These take numpy and Pillow, which a class with no scans should not wait for.
    from gradekit.services.scanning.readings import read_pages

    pages = read_pages(exam / SCANNED_FOLDER / READINGS_NAME)
    found = [(page, each) for page in pages.values() for each in page.found]
    codes = [each.code[1::2] for __, each in found if each.code]
    reread = list(_overtaken(key, exam, results)) if len(set(codes)) < len(codes) else []
    return reread, {
        f"{PICTURES_FOLDER}/{name}": page.source for page, each in found for name in each.pictures
    }


def _overtaken(key: Key, exam: Path, results: Sequence[StudentResult]) -> Iterator[Query]:
    from gradekit.services.scanning.scan import scan_state

    state = scan_state(key, exam)
    places = {row.place: paper for paper, row in state.overtaken} if state else {}
    for result in results:
        for score in result.scores:
            paper = places.get((score.code, score.part.id))
            if paper and not (score.override or score.answer.is_corrected):
                source = paper.scans(score.part.id)[0].source
                cause = f"This reading was confirmed before {source} showed other writing. It still counts."
                yield Query(
                    "answer", result.label, result.name, score.code, cause, source, score.mark.typed, score
                )
