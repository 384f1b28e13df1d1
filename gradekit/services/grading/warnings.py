"""Signs that a grading has gone otherwise than the instructor meant."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from gradekit.errors import Notice, listed, some_of
from gradekit.grading.chance import chance_warnings
from gradekit.grading.marking import has_failed
from gradekit.grading.outcome import Outcome
from gradekit.grading.submissions import Submission
from gradekit.services.blank_tables import HAND_MARKS_NAME
from gradekit.values.rational import Q

# An LMS may show a score out of 100 as a whole number.
_ROUNDED_OFF = Q(1, 2)


def grading_warnings(outcome: Outcome, roll: Sequence[Submission]) -> Iterator[Notice]:
    yield from _parts_without_columns(outcome, roll)
    yield from chance_warnings(outcome.key, outcome.results)
    yield from _better_attempts(outcome)
    yield from _higher_in_the_lms(outcome, roll)
    yield from _failures(outcome)
    yield from _lateness(outcome, roll)
    yield from _replacements(outcome)
    yield from _totals_over_the_maximum(outcome)


def stray_tables(overrides_file: Path, folder: Path) -> Iterator[Notice]:
    for place in dict.fromkeys((overrides_file.parent, folder)):
        for path in sorted(path for path in place.glob("*.*") if path.name.lower().startswith("override")):
            if not (overrides_file.exists() and path.exists() and path.samefile(overrides_file)):
                cause = f"{path} was not read. Overrides count only from {overrides_file}."
                yield Notice("stray_overrides", cause)
    for stem in (f"{Path(HAND_MARKS_NAME).stem}*", "adjustments", "attendance", "corrections"):
        for path in sorted(overrides_file.parent.glob(f"{stem}.*")):
            if path.suffix.lower() != ".csv":
                yield Notice("stray_overrides", f"{path} was not read. Save it as {path.stem}.csv.")


def _parts_without_columns(outcome: Outcome, roll: Sequence[Submission]) -> Iterator[Notice]:
    current = (person for person in roll if not person.sheet or person.sheet.grading is None)
    placed = {part for person in current for attempt in person.attempts for part in attempt.answers}
    typed = (part.id for part in outcome.key.sheets[0].parts if part.marker != "person")
    missing = [part for part in typed if part not in placed | outcome.rulebook.ruled_on]
    if placed and missing:
        cause = f"no answer file has a column for {listed(missing)}, so everyone is marked blank there."
        yield Notice("part_without_column", cause, mend="name_or_drop", part=missing[0])


def _better_attempts(outcome: Outcome) -> Iterator[Notice]:
    if passed := [r.who for r in outcome.results if r.totals and max(r.totals) > r.totals[r.counted - 1]]:
        yield Notice(
            "better_attempt",
            f"the {outcome.rulebook.attempt} attempt counts, and another is better for {listed(passed)}. "
            'Moodle and Canvas keep the highest unless told otherwise; to do the same, set attempt = "best".',
        )


def _higher_in_the_lms(outcome: Outcome, roll: Sequence[Submission]) -> Iterator[Notice]:
    """Warn where a page of homework has reported more than its answers now earn."""
    attempts, names = {person.student: person.attempts for person in roll if person.student}, []
    for result in outcome.graded:
        own = attempts.get(result.student, ()) if result.student else ()
        if own and (reported := own[result.counted - 1].reported):
            # The page's maximum may have drawings too, so this never warns without cause.
            most = sum(score.max_points for score in result.scores if score.part.marker != "person")
            earned = sum(score.points if score.ruling else score.mark.points for score in result.scores)
            if (reported - _ROUNDED_OFF) * most > 100 * earned:
                names.append(result.who)
    if names:
        cause = f"the LMS has a higher score for {some_of(names, 10)} than their answers earn here."
        yield Notice("higher_in_lms", f"{cause} The rules or their sheet may have changed since they worked.")


def _failures(outcome: Outcome) -> Iterator[Notice]:
    waiting = ((result, score) for result in outcome.results for score in result.scores if score.needs_review)
    if failed := [f"{score.part.id} of {result.who}" for result, score in waiting if has_failed(score.mark)]:
        yield Notice(
            "marking_failed",
            f"gradekit failed while it marked {listed(failed)}. Give those points yourself, in review. "
            "All other answers were marked.",
        )


def _lateness(outcome: Outcome, roll: Sequence[Submission]) -> Iterator[Notice]:
    due, late = outcome.rulebook.due, outcome.rulebook.late
    if bool(due) != bool(late):
        given, lacking = ("due", "late") if due else ("late", "due")
        yield Notice("no_lateness", f'the rules have "{given}" but no "{lacking}", so nobody is marked down.')
    untimed = [p.student or "an unnamed sheet" for p in roll if any(not a.handed_in for a in p.attempts)]
    if due and late and untimed:
        cause = f"no file says when the answers of {some_of(untimed, 5)} were handed in, so they are on time."
        yield Notice("no_time", cause)


def _replacements(outcome: Outcome) -> Iterator[Notice]:
    """Warn where a later table's value has replaced an earlier one's."""
    replaced = [
        f"{score.part.id} of {result.who}"
        for result in outcome.results
        for score in result.scores
        if score.answer.replaced and not score.answer.is_corrected
    ]
    if replaced:
        cause = f"two rows differ for {some_of(replaced, 8)}. The later one counts."
        yield Notice("answer_replaced", cause, mend="see_origins")


def _totals_over_the_maximum(outcome: Outcome) -> Iterator[Notice]:
    """A bonus may be meant, but so may +2 have been where +20 was typed."""
    if over := [r.who for r in outcome.results if r.adjustment > 0 and r.points > r.possible]:
        yield Notice("over_maximum", f"an adjustment takes {some_of(over, 5)} over the exam's maximum.")
