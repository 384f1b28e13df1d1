"""Applying a person's decisions to one student's work. Those that no longer fit it are kept as stale."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gradekit.errors import listed, quoted
from gradekit.grading.decisions import PRESENT, About, Decided, DecisionKind, Decisions, Override, Stale
from gradekit.grading.results import Score, StudentResult, TotalChange, points_text
from gradekit.grading.submissions import CONFIRMED, Answer, Attempt, Submission
from gradekit.language.messages import _, ngettext
from gradekit.parts.lateness import Change, days_late
from gradekit.parts.rules import Rulebook

_NO_ANSWER = Answer("")
_LOOKS_BLANK = "Nothing was read on their scanned sheet, so it has no grade until you say what it is."


def attendance_of(person: Submission, decisions: Decisions) -> tuple[str, list[Stale]]:
    """The status that counts, if any. Answers that have come in since outweigh "absent" and "unused"."""
    for row in decisions.attendance[-1:]:
        if row.status == PRESENT or not person.written or row.about.answer in (None, person.written):
            return row.status, []
        cause = f"{row.origin} says {row.status}, but answers have come in since. They were graded."
        return "", [Stale((row,), cause)]
    return "", []


def why_blank(person: Submission, rulebook: Rulebook) -> str:
    """A scanned sheet with nothing on it may be an absent student's, and must not earn them a 0."""
    answers = [answer for attempt in person.attempts for answer in attempt.answers.values()]
    is_unseen = any(a.status for a in answers) and not any(a.text or a.status == CONFIRMED for a in answers)
    # Formulas and sketches are not read at all, so a sheet of those alone shows nothing either way.
    parts = person.sheet.parts if is_unseen and person.sheet else ()
    return _LOOKS_BLANK if any(part.cells(rulebook[part.id])[0] != "writing" for part in parts) else ""


def corrected(person: Submission, decisions: Decisions) -> tuple[list[Attempt], list[Stale]]:
    """Return the attempts with each correction put in where it still fits, and the stale corrections."""
    attempts, stale = list(person.attempts) or [Attempt({}, "")], []
    for row in {row.part: row for row in decisions.corrections}.values():
        cells = [attempt.answers.get(row.part, _NO_ANSWER) for attempt in attempts]
        why = _why_moved(row, person, [a.variant.code for a in cells if a.variant])
        fitting = [n for n, cell in enumerate(cells) if row.about.answer in (None, cell.text)]
        if not (why or fitting or cells[-1].text == row.text):
            why = _other_answer(row.about.answer or "", cells[-1].text)
        if why:
            stale.append(Stale((row,), f"{row.origin} corrects it to {quoted(row.text)}, but {why}."))
        for n in () if why else fitting:
            old = cells[n]
            new = Answer(row.text, old.variant, "", old.status and CONFIRMED, old.picture)
            new = replace(new, source=row.origin, replaced=old, is_corrected=True)
            attempts[n] = replace(attempts[n], answers={**attempts[n].answers, row.part: new})
    if not (person.attempts or attempts[0].answers):
        return [], stale
    return attempts, stale


def with_points(result: StudentResult, person: Submission, rows: Sequence[Override]) -> StudentResult:
    """Return the result with the points that people have given.

    The instructor's points win over a marker's. Markers who differ leave the part to a person.
    """
    scores, stale = {score.part.id: score for score in result.scores}, []
    for part in dict.fromkeys(row.part for row in rows):
        score = scores.get(part)
        if score and score.ruling == "dropped":
            continue
        causes = {row: _why_stale(row, person, score) for row in rows if row.part == part}
        live = [row for row, why in causes.items() if not why]
        live = [row for row in live if row.is_final] or live
        if len({row.points for row in live}) > 1:
            given = listed(f"{points_text(row.points)} in {row.origin}" for row in live)
            stale.append(Stale(tuple(live), f"The markers differ: {given}. Neither counts until you choose."))
        elif live and score:
            scores[part] = replace(score, override=max(live, key=lambda row: bool(row.comment)))
        # A newer decision of the same standing has taken an old one's place.
        passed = [r for r, why in causes.items() if why and not any(o.is_final >= r.is_final for o in live)]
        for row in passed[-1:]:
            cause = f"{row.origin} gives {points_text(row.points)}, but {causes[row]}. That does not count."
            stale.append(Stale((row,), cause))
    return replace(result, scores=tuple(scores.values()), stale=(*result.stale, *stale))


def total_changes(attempt: Attempt, decisions: Decisions, rulebook: Rulebook) -> Iterator[TotalChange]:
    """Yield what is added to an attempt's total or taken from it."""
    days = days_late(rulebook.due, attempt.handed_in) if rulebook.due and attempt.handed_in else 0
    if days and rulebook.late and all(row.change for row in decisions.adjustments):
        change = Change(days * rulebook.late.amount, rulebook.late.is_share)
        words = ngettext("Handed in {count} day late.", "Handed in {count} days late.", days)
        yield TotalChange(change, words, attempt.source, is_for_lateness=True)
    for row in decisions.adjustments:
        if row.change:
            yield TotalChange(row.change, row.comment or _("The instructor made this change."), row.origin)


def about_now(person: Submission, result: StudentResult | None, kind: DecisionKind, part: str) -> About:
    """What a decision of this kind would be about, if it were made on this result."""
    score = next((s for s in result.scores if s.part.id == part), None) if result else None
    asked = (
        score.part if score else person.sheet and next((p for p in person.sheet.parts if p.id == part), None)
    )
    answer = score.answer if score else _NO_ANSWER
    answer = (answer.replaced if kind is DecisionKind.CORRECTION and answer.is_corrected else None) or answer
    return About(
        person.sheet.code if person.sheet else "",
        points_text(asked.points) if asked and kind is DecisionKind.POINTS else "",
        answer.text if part else person.written if kind is DecisionKind.ATTENDANCE else None,
        bool(part and person.attempts),
    )


def _why_stale(row: Override, person: Submission, score: Score | None) -> str:
    about = row.about
    if why := _why_moved(row, person, [score.code] if score else []):
        return why
    if score is None:
        return f"their sheet has no part {row.part}"
    most = points_text(score.part.points)
    if about.most not in ("", most):
        return f"that was out of {about.most}, and the part is now worth {most}"
    if row.points > score.part.points:
        return f"the part is worth only {most}"
    # A row that was typed into a table holds for whatever the answer is.
    if about.by and about.answer not in (None, score.mark.typed):
        return _other_answer(about.answer or "", score.mark.typed)
    return ""


def _why_moved(row: Decided, person: Submission, drawn: Iterable[str]) -> str:
    """Whether the sheet or the paper is another. `drawn` has the codes of any beams that an LMS showed."""
    own = person.sheet.code if person.sheet else ""
    if own and row.about.sheet not in ("", own, *drawn):
        return f"that was for sheet {row.about.sheet}, and their answers are on sheet {own}"
    if person.sat_by:
        return f"their sheet was sat by {person.sat_by}"
    if row.about.had_answers and not person.attempts:
        return "the answers that it was about are no longer theirs, or no longer on file"
    if person.sheet and all(part.id != row.part for part in person.sheet.parts):
        return f"their sheet has no part {row.part}"
    return ""


def _other_answer(then: str, now: str) -> str:
    was, now = (quoted(text) if text else "blank" for text in (then, now))
    return f"the answer was {was} then, and is {now} now"
