"""Reading scans of an exam's sheets into a table of answers, and a page for reviewing them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path

from gradekit.errors import GradekitError, Missing, Notice, counted, listed, printable, quoted, some_of
from gradekit.exams.key.file import key_path, read_key
from gradekit.exams.key.model import Key
from gradekit.files.drafts import Draft
from gradekit.files.output import write_file, writing_to
from gradekit.files.scratch import scratch_folder
from gradekit.parallel import Workers
from gradekit.progress import Progress, silently
from gradekit.scanning.page_reading import PageReading, ScannedPage, read_page
from gradekit.scanning.printings import PRINTINGS_NAME, Printings, read_printings
from gradekit.scanning.scan_files import Refused, ScanFile, scan_files
from gradekit.services.exam_pages import PAGE_FILES
from gradekit.services.scanning.accepting import rows_of, written
from gradekit.services.scanning.answer_table import (
    ANSWERS_NAME,
    LEFT_OUT_NAME,
    READINGS_NAME,
    ScannedAnswer,
    merged,
    read_rows,
    set_aside,
    table_bytes,
)
from gradekit.services.scanning.batches import BATCHES_NAME, Batch, Batches, batches_in
from gradekit.services.scanning.comparisons import (
    COMPARISONS_NAME,
    comparisons_text,
    new_comparisons,
    read_comparisons,
)
from gradekit.services.scanning.pictures import PICTURES_FOLDER, SCANNED_FOLDER
from gradekit.services.scanning.readings import ReadPage, ReadPages, adding_to, read_pages
from gradekit.services.scanning.review import REVIEW_NAME, ScanState, review_html
from gradekit.services.scanning.sorting import Paper, SortedPages, sort_pages

_MOST_NAMED = 20
# Seconds to wait for the table, into which a person may be confirming answers all the while.
_PATIENCE = 60


@dataclass(frozen=True)
class Scanned:
    """How things stand after a batch. `read` counts its pages, and `known` those of them read before.

    `batches` are those that its files belong to.
    """

    folder: Path
    read: int
    known: int
    state: ScanState
    file_warnings: list[Notice]
    batches: Sequence[Batch] = ()

    @property
    def warnings(self) -> list[Notice]:
        return [*self.file_warnings, *page_warnings(self.state)]


def scan(exam: Path, paths: Sequence[Path], progress: Progress = silently, to_hold: bool = False) -> Scanned:
    """Add a batch to what has been scanned. What a person confirmed or changed in the table stays.

    With `to_hold` the pages are read, but a new batch is left out until a decision puts it in.
    """
    key_file = key_path(exam)
    key, record = read_key(key_file), key_file.with_name(PRINTINGS_NAME)
    folder, printings = key_file.with_name(SCANNED_FOLDER), _printings_for(key, record)
    # A table that cannot be added to is better refused before the pages are read.
    read_rows(folder / ANSWERS_NAME)
    own = [key_file.with_name(name) for name in (*PAGE_FILES, SCANNED_FOLDER, "graded")]
    with scratch_folder() as spare, Workers() as workers:
        found = scan_files(paths, spare, own)
        files, warnings = _usable(found, paths)
        # The table is locked only while it is written, so that a person can go on confirming.
        with writing_to(folder / PICTURES_FOLDER):
            pages = read_pages(folder / READINGS_NAME)
            warnings += _copies(files, pages)
            files = list({file.digest: file for file in reversed(files)}.values())[::-1]
            digests = [file.digest for file in files]
            names = [printable(path.absolute().name) for path in paths]
            with writing_to(folder, _PATIENCE) as output:
                batches = batches_in(folder, pages).with_added(names, digests, to_hold)
                for batch in () if to_hold else batches.holding(digests):
                    batches = batches.with_changed(batch._replace(is_out=False))
                output.write(BATCHES_NAME, batches.content())
            read = _read_new(files, pages, record, folder, workers, progress)
            found_pages = _sorted(key, printings, batches.counted_of(pages), folder, workers, progress)
            state = ScanState(key, found_pages, read_rows(folder / ANSWERS_NAME) if to_hold else ())
            if not to_hold:
                fresh = rows_of(found_pages.papers, key.rulebook, workers)
                with writing_to(folder, _PATIENCE) as output:
                    state, tables = _tables(state, fresh, _pictures_out(pages, batches), folder)
                    for name, content in tables.items():
                        output.write(name, content)
    total = sum(file.pages for file in files)
    return Scanned(folder, total, total - read, state, warnings, batches.holding(digests))


def draft_table(key: Key, exam: Path, batches: Batches, draft: Draft) -> None:
    """Draft the files of scanned answers as they would be with just these batches in."""
    folder, printings = exam / SCANNED_FOLDER, _printings_for(key, exam / PRINTINGS_NAME)
    pages = read_pages(folder / READINGS_NAME)
    with Workers() as workers:
        found = _sorted(key, printings, batches.counted_of(pages), folder, workers, silently)
        fresh = rows_of(found.papers, key.rulebook, workers)
    __, tables = _tables(ScanState(key, found, ()), fresh, _pictures_out(pages, batches), folder)
    draft |= {folder / name: content for name, content in {**tables, BATCHES_NAME: batches.content()}.items()}


def scan_state(key: Key, exam: Path) -> ScanState | None:
    """How things stand, with nothing read anew. It is None if nothing that has been scanned counts."""
    folder = exam / SCANNED_FOLDER
    pages = read_pages(folder / READINGS_NAME)
    if not (pages := batches_in(folder, pages).counted_of(pages)):
        return None
    printings = read_printings(exam / PRINTINGS_NAME)
    comparisons = read_comparisons(folder / COMPARISONS_NAME)
    return ScanState(key, sort_pages(key, printings, pages, comparisons), read_rows(folder / ANSWERS_NAME))


def _printings_for(key: Key, path: Path) -> Printings:
    if printings := read_printings(path):
        return printings
    if key.heading.scan:
        raise Missing(
            "it is missing, and says where the answers are on each page.", at=path, mend="print_to_scan"
        )
    raise Missing(
        "these sheets have no codes or cells, so they cannot be scanned. For sheets that can, put "
        "scan = true in the exam's file and build it again before you print.",
        at=path.parent,
    )


def _usable(
    found: Sequence[ScanFile | Refused], paths: Sequence[Path]
) -> tuple[list[ScanFile], list[Notice]]:
    files = [file for file in found if isinstance(file, ScanFile)]
    refused = [file for file in found if isinstance(file, Refused)]
    if not found:
        raise Missing("there are no scans in it.", at=listed(paths))
    if not files:
        more = "".join(f"\n{name}: {cause}" for name, cause in refused[1:_MOST_NAMED])
        if unnamed := len(refused[_MOST_NAMED:]):
            more += f"\n{counted(unnamed, 'more file')} could not be read either."
        raise GradekitError(refused[0].cause + more, at=refused[0].name)
    return files, [Notice("scan_refused", f"{cause} It was left out.", at=name) for name, cause in refused]


def _copies(files: Sequence[ScanFile], pages: ReadPages) -> Iterator[Notice]:
    names = {page.digest: page.file for page in pages.values()}
    for file in files:
        if (first := names.setdefault(file.digest, file.name)) != file.name:
            cause = f"it is a copy of {first}, so its pages were given twice. They count once."
            yield Notice("same_scan", cause, at=file.name)


def _read_new(
    files: Sequence[ScanFile],
    pages: ReadPages,
    record: Path,
    folder: Path,
    workers: Workers,
    progress: Progress,
) -> int:
    """Read the pages that have not been read, or not to the end. Return how many they were."""

    def is_done(page: ReadPage | None) -> bool:
        return page is not None and all(
            found.outcome in ("read", "blank")
            and all((folder / PICTURES_FOLDER / name).exists() for name in found.pictures)
            for found in page.found
        )

    new = [(f, n) for f in files for n in range(1, f.pages + 1) if not is_done(pages.get((f.digest, n)))]
    jobs = [ScannedPage(file.path, number, f"{file.digest}-{number}") for file, number in new]
    work = partial(_read_page, record, record.stat().st_mtime_ns, folder / PICTURES_FOLDER)
    with adding_to(folder / READINGS_NAME) as add:
        progress("Reading pages", 0, len(jobs))
        for done, ((file, number), found) in enumerate(zip(new, workers.map(work, jobs), strict=True), 1):
            pages[file.digest, number] = page = ReadPage(file.name, file.digest, file.pages, number, found)
            add(page)
            progress("Reading pages", done, len(jobs))
    return len(jobs)


def _read_page(record: Path, changed: int, pictures: Path, page: ScannedPage) -> list[PageReading]:
    printings = _printings(record, changed)
    try:
        return read_page(printings, pictures, page)
    except Exception as error:  # One odd picture must not stop the class.
        if isinstance(error, OSError) and error.errno:
            # The disk has failed, and would for every other page.
            raise
        fault = printable(f"{type(error).__name__}: {error}")
        return [
            PageReading("failed", cause=f"gradekit failed on it ({fault}). If it is a page, scan it again.")
        ]


@lru_cache(maxsize=1)
def _printings(record: Path, _changed: int) -> Printings:
    """A worker reads them once, since they are too many to send with every page."""
    return read_printings(record)


def _sorted(
    key: Key, printings: Printings, pages: ReadPages, folder: Path, workers: Workers, progress: Progress
) -> SortedPages:
    """Sort the pages, once every page that was scanned twice has been compared."""
    known = read_comparisons(folder / COMPARISONS_NAME)
    found = sort_pages(key, printings, pages, known)
    if not (new := new_comparisons(found.papers, printings, folder / PICTURES_FOLDER, workers, progress)):
        return found
    write_file(folder / COMPARISONS_NAME, comparisons_text(every := {**known, **new}))
    return sort_pages(key, printings, pages, every)


def _pictures_out(pages: ReadPages, batches: Batches) -> set[str]:
    counted_pages = batches.counted_of(pages)
    found = (each for place, page in pages.items() if place not in counted_pages for each in page.found)
    return {f"{PICTURES_FOLDER}/{name}" for each in found for name in each.pictures}


def _tables(
    state: ScanState, fresh: Sequence[ScannedAnswer], out: set[str], folder: Path
) -> tuple[ScanState, dict[str, bytes]]:
    """The state with its rows, and the files to write, in an order in which a kill loses no row."""
    rulebook = state.key.rulebook
    ever_read = {
        (paper.sheet.code, part.id): {written(each, rulebook[part.id]) for each in paper.readings(part.id)}
        for paper in state.pages.papers
        for part in paper.sheet.parts
    }
    rows, aside = read_rows(folder / ANSWERS_NAME), read_rows(folder / LEFT_OUT_NAME)
    kept, now_aside = set_aside(rows, aside, out)
    state = replace(state, rows=merged(kept, fresh, ever_read, [*kept, *rows]))
    tables = [(ANSWERS_NAME, table_bytes(state.rows)), (REVIEW_NAME, review_html(state).encode())]
    if now_aside != aside:
        tables.insert(0 if len(now_aside) > len(aside) else 1, (LEFT_OUT_NAME, table_bytes(now_aside)))
    return state, dict(tables)


def page_warnings(state: ScanState, with_unseen: bool = True) -> Iterator[Notice]:
    """Warn of stray and missing pages. Each list is cut short, since review.html has them all."""
    pages = state.pages
    missing = [_missing_pages(paper) for paper in pages.papers if paper.missing]
    repeats = [_scanned_twice(paper, number) for paper in pages.papers for number in paper.twice]
    twice = ([notice for notice in repeats if notice.code == code] for code in ("pages_differ", "page_twice"))
    strays = (
        [Notice(f"page_{k}", s.cause, at=s.source) for s in pages.strays if s.kind == k]
        for k in ("foreign", "unreadable", "unplaced")
    )
    for notices in (missing, list(overtaken_warnings(state)), *twice, *strays):
        yield from notices[:_MOST_NAMED]
        if more := len(notices[_MOST_NAMED:]):
            yield Notice("more_pages", f"{REVIEW_NAME} lists {more:,} more like that.")
    if unseen := [sheet.student for sheet in state.unseen if with_unseen]:
        cause = (
            f"all pages are missing for {counted(len(unseen), 'student')}: {some_of(unseen, _MOST_NAMED)}."
        )
        yield Notice("sheet_missing", cause)


def overtaken_warnings(state: ScanState) -> Iterator[Notice]:
    for paper, row in state.overtaken:
        was = quoted(row.answer) if row.answer else "blank"
        source = paper.scans(row.place[1])[0].source
        cause = f"{row.part} stays confirmed as {was}, but {source} shows other writing. Look at it again."
        yield Notice("confirmed_too_soon", cause, at=paper.who)


def _scanned_twice(paper: Paper, number: int) -> Notice:
    sources = some_of([seen.source for seen in paper.pages[number]], _MOST_NAMED)
    cause = f"page {number} was scanned twice: {sources}."
    if not (parts := paper.differing(number)):
        return Notice("page_twice", cause, at=paper.who)
    more = f"The scans differ in {listed(parts)}, so they may be two papers. Check which is this student's."
    return Notice("pages_differ", f"{cause} {more}", at=paper.who)


def _missing_pages(paper: Paper) -> Notice:
    numbers = listed(paper.missing)
    cause = f"pages {numbers} are missing" if paper.missing[1:] else f"page {numbers} is missing"
    text = f"{cause}, though every answer was found." if paper.has_every_answer else f"{cause}."
    return Notice("page_missing", text, at=paper.who, pages=paper.missing)
