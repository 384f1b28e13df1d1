"""From the key, the sources and the decisions to the answers that count. Nothing here writes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from gradekit.errors import Conflict, Notice, counted, quoted, some_of
from gradekit.exams.key.model import Key
from gradekit.grading.applying import about_now
from gradekit.grading.decisions import About, DecisionKind, Decisions, Override
from gradekit.grading.results import StudentResult
from gradekit.grading.scoring import roll_of
from gradekit.grading.submissions import Submission
from gradekit.lms.responses import AnswerFile, read_answers
from gradekit.lms.responses.matches import GivenAs, Match
from gradekit.lms.responses.reading import HandedIn
from gradekit.parts.rules import Rulebook
from gradekit.services.record.people import People
from gradekit.services.record.remembered import Remembered, read_remembered
from gradekit.services.record.rows import Row, RowReader
from gradekit.services.record.sources import Sources
from gradekit.services.record.tables import (
    MATCHES_NAME,
    TABLES,
    name_of,
    read_lines,
    read_matches,
)

_MOST_NAMED = 5


@dataclass(frozen=True)
class Record:
    """Everyone's answers, and the decisions about them. `tables` has the files of those, by their roles."""

    folder: Path
    handed_in: HandedIn
    people: People
    rows: Sequence[Row]
    remembered: Remembered
    tables: Mapping[str, Sequence[Path]]
    warnings: Sequence[Notice]
    has_marks_left_out: bool

    @property
    def roll(self) -> Sequence[Submission]:
        return self.people.roll

    @property
    def decisions(self) -> dict[int, Decisions]:
        """The decisions about each person, by their place in the roll."""
        found: dict[int, Decisions] = defaultdict(Decisions)
        for row in self.rows:
            if row.person is not None:
                found[row.person].add(row.decided)
        return dict(found)

    def to_remember(self, results: Sequence[StudentResult]) -> dict[str, About]:
        """What each row is about, given a result for everyone on the roll. Stale rows stay as they were."""
        # The notes on a marker's file must outlast its being left out.
        abouts = dict(self.remembered.decisions) if self.has_marks_left_out else {}
        for __, person, row in self.rows:
            result = None if person is None else results[person]
            is_stale = result and any(row in each.rows and not each.rows[1:] for each in result.stale)
            if person is None or is_stale or row.about.by:
                abouts[row.name] = row.about if person is None else self.people.with_issued(row.about, person)
            else:
                now = about_now(self.roll[person], result, row.kind, row.part)
                abouts[row.name] = self.people.with_issued(now, person)
        for match, papers in self.handed_in.matched.items():
            is_new = match.given.source and match.about.answer is None and papers
            abouts[match.name] = match.about._replace(answer=papers[0]) if is_new else match.about
        return abouts

    def remarks(self, results: Sequence[StudentResult]) -> Iterator[Notice]:
        """Warn of rows that count under another answer, or that change nothing."""
        stale = [(result, each) for result in results for each in result.stale]
        for result, each in stale[:_MOST_NAMED]:
            yield Notice(
                "stale_decision", each.cause, at=f"{each.part} of {result.who}" if each.part else result.who
            )
        if stale[_MOST_NAMED:]:
            yield Notice("stale_decision", f"{len(stale) - _MOST_NAMED:,} more like that wait in review.")
        for line, person, row in self.rows:
            if person is None:
                cause = f"{quoted(line.id)} is no longer in this exam, so the row changes nothing."
                yield Notice("idle_decision", cause, at=line.source)
                continue
            result = results[person]
            if not result.scores and (row.kind is DecisionKind.ADJUSTMENT or (row.part and result.absence)):
                yield Notice("idle_decision", f"{result.who} has no grade to change.", at=line.source)
            for score in result.scores if row.kind is DecisionKind.POINTS and row.about.had_answers else ():
                if score.override is row and row.about.answer not in (None, score.mark.typed):
                    cause = (
                        f"{result.who} now has another answer to {row.part}, and these points still count."
                    )
                    yield Notice("answer_under_override", cause, at=line.source)


def read_record(
    key: Key, rulebook: Rulebook, sources: Sources, files: Sequence[AnswerFile], columns: Sequence[str] = ()
) -> Record:
    """Read everyone's answers, and the decisions about them.

    `files` are those of the sources that are to count, and `columns` holds for those with none.
    """
    folder, remembered = sources.folder, read_remembered(sources.folder)
    matches = matches_in(folder, remembered.decisions)
    handed_in = read_answers(files, key, columns, matches, remembered.sittings)
    people = People(key, roll_of(key, handed_in.submissions))
    tables = {
        "matches": [folder / MATCHES_NAME],
        "hand marks": sources.marks,
        **{Path(table.name).stem: [folder / table.name] for table in TABLES.values()},
    }
    reader, rows, warnings = RowReader(people, remembered.decisions), list[Row](), list[Notice]()
    for kind, table in TABLES.items():
        for path in (*(sources.marks if kind is DecisionKind.POINTS else ()), folder / table.name):
            lines, __, notices = read_lines(path, table)
            found = [reader.read(kind, line) for line in lines if line.value[0]]
            _check_agree(found)
            # A table of hand marks starts with every row unfilled, and those parts stay in review.
            unfilled = [line.row.place for line in lines if not line.value[0] and path not in sources.marks]
            dropped = [
                r.line.row.place
                for r in found
                if kind is DecisionKind.POINTS and r.decided.part in rulebook.dropped
            ]
            idle = {
                f"with no {table.values[0]} filled in": unfilled,
                "for a part that the rules drop": dropped,
            }
            warnings += [*notices, *_passed_over(path, idle)]
            rows += found
    if idle_matches := [match.source for match, papers in handed_in.matched.items() if not papers]:
        cause = f"no answer file has the paper that is meant in {some_of(idle_matches, 5)}."
        warnings.append(Notice("idle_decision", cause))
    people.roll = _on_marked_sheets(people, rows)
    return Record(
        folder,
        handed_in,
        people,
        rows,
        remembered,
        tables,
        warnings,
        any(s.is_marks and s.is_out for s in sources.every),
    )


def matches_in(folder: Path, remembered: Mapping[str, About]) -> list[Match]:
    return [
        Match(
            given,
            owner,
            value=(owner,),
            source=f"{MATCHES_NAME}, {row.place}",
            name=name,
            about=remembered.get(name, About()),
        )
        for row, given, owner in read_matches(folder / MATCHES_NAME)
        for name in [match_name(given, owner)]
    ]


def match_name(given: GivenAs, owner: str) -> str:
    return name_of(Match.kind, (owner.lstrip("0"), *given))


def _check_agree(rows: Sequence[Row]) -> None:
    """Refuse a file that differs from itself. Two markers' files may differ."""
    first: dict[object, Row] = {}
    for row in (
        row for row in rows if row.person is not None and row.decided.kind is not DecisionKind.ADJUSTMENT
    ):
        line, person, decided = row
        other = first.setdefault((person, decided.part), row)
        # A row for another sheet, or out of another maximum, is only stale.
        abouts = zip(other.decided.about[:2], decided.about[:2], strict=True)
        if other.decided.value[0] != decided.value[0] and all(a == b or not (a and b) for a, b in abouts):
            what = (
                f"other points for {decided.part}"
                if isinstance(decided, Override)
                else quoted(other.decided.value[0])
            )
            cause = f"{other.line.row.place} gives {quoted(line.id)} {what}. Keep one of the two rows."
            raise Conflict(cause, at=f"{line.path}, {line.row.place}")


def _passed_over(path: Path, idle: Mapping[str, Sequence[str]]) -> Iterator[Notice]:
    for why, places in idle.items():
        if places:
            cause = f"passed over {counted(len(places), 'row')} {why}, starting at {places[0]}."
            yield Notice("idle_overrides", cause, at=path)


def _on_marked_sheets(people: People, rows: Sequence[Row]) -> list[Submission]:
    """A student whose only work was marked by hand stays on the sheet that it was marked on."""
    roll, marked = list(people.roll), defaultdict(set)
    for __, place, row in rows:
        if (
            place is not None
            and row.kind is DecisionKind.POINTS
            and row.about.sheet
            and not roll[place].attempts
        ):
            marked[place].add(row.about.sheet)
    for place, (code, *others) in marked.items():
        sheet, student = people.sheets.get(code), roll[place].student
        if sheet and sheet.student and student and sheet.student.id == student.id and not others:
            roll[place] = replace(roll[place], sheet=sheet)
    return roll
