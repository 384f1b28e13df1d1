"""What one student gets back: their beams, their answers, their marks, and the solutions that they need."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from gradekit.documents.authored import authored
from gradekit.documents.blocks import Block, Document, Equation, Heading, PageBreak, Paragraph, Photo, Table
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.text import BuiltUp, Styled, Text, bold
from gradekit.exams.key.model import Problem
from gradekit.grading.results import DROPPED, Score, StudentResult, percent_text, points_text, total_points
from gradekit.language.local_forms import local_date, local_digits
from gradekit.language.messages import Message, Words, _, joined
from gradekit.limits import ANSWER_LENGTH
from gradekit.pages.solutions import worked_problems
from gradekit.pages.statements import (
    model_answers,
    problem_figures,
    problem_heading,
    short_answer,
    signs_for,
    statement,
    worth,
)
from gradekit.pages.verdicts import VERDICT_NAMES, book_signs
from gradekit.parts.drawings import DRAWN
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import Q

# What feedback may show. Each has all that the one before it has.
MARKS, ANSWERS, SOLUTIONS = CONTENTS = ("marks", "answers", "solutions")
_COLUMNS = ("", _("You wrote"), _("Read as"), _("Right answer"), _("Points"), _("Why"))
_WIDTHS = (0.045, 0.145, 0.165, 0.17, 0.095, 0.38)
_BRIEF_WIDTHS = (0.045, 0.36, 0.095, 0.5)


@dataclass(frozen=True)
class FeedbackOutline:
    """What all students' feedback shares. `outline` is any sheet's problems, for their titles and parts."""

    title: str
    course: str
    date: str
    outline: Sequence[Problem]
    rules: Words
    content: str = SOLUTIONS


@dataclass(frozen=True)
class _Work:
    """A student's scores on one beam. `known` is false where an LMS did not say which beam it drew."""

    problem: Problem
    scores: Sequence[Score]
    known: bool

    @property
    def missed(self) -> bool:
        """An answer that the instructor has given full points is taken to be right."""
        return self.known and any(
            score.points < score.max_points if score.override else score.mark.verdict is not Verdict.CORRECT
            for score in self.scores
            if score.ruling != "dropped"
        )


def feedback_for(
    result: StudentResult, exam: FeedbackOutline, photos: Mapping[str, Photo] | None = None
) -> Document:
    """Make one student's feedback. `photos` has the scan of what they wrote, by part."""
    # In homework, a student may have been shown another sheet than their own.
    codes = {score.code for score in result.scores}
    code = codes.pop() if len(codes) == 1 else result.code
    details = (result.id and _("ID {id}", id=result.id), code and _("Sheet {code}", code=code))
    about = [
        result.name and bold(result.name),
        *details,
        *(t and authored(t) for t in (exam.course, local_date(exam.date))),
    ]
    blocks: list[Block] = [
        Heading(_("Feedback on {title}", title=authored(exam.title)), 1),
        Paragraph(joined(about, " · ")),
    ]
    if result.scores:
        sheet = next((score.sheet for score in result.scores if score.sheet), None)
        work = list(_work(result, sheet.problems if sheet else exam.outline))
        blocks += [*_total(result), Paragraph(joined([exam.rules, signs_for(exam.outline)]), small=True)]
        blocks += (block for each in work for block in _marks(each, photos or {}, exam.content))
        if missed := [each.problem for each in work if each.missed and exam.content == SOLUTIONS]:
            blocks += [PageBreak(), Heading(_("Worked solutions"), 1), *worked_problems(missed)]
    elif result.absence:
        blocks.append(Paragraph(_("You are recorded as absent, so you have no grade.")))
    else:
        # No beams or solutions, as the student may yet sit the exam.
        blocks.append(
            Paragraph(_("No answers of yours are on file. If you handed some in, tell your instructor."))
        )
    return Document(blocks, result.who, authored(exam.title))


def _work(result: StudentResult, outline: Sequence[Problem]) -> Iterator[_Work]:
    for index, problem in enumerate(outline):
        wanted = {part.id for part in problem.parts}
        scores = [score for score in result.scores if score.part.id in wanted]
        for code, sheet in {score.code: score.sheet for score in scores}.items():
            on_beam = [score for score in scores if score.code == code]
            asked = replace(sheet.problems[index] if sheet else problem, parts=tuple(s.part for s in on_beam))
            yield _Work(asked, on_beam, sheet is not None)


def _total(result: StudentResult) -> Iterator[Block]:
    possible = result.possible
    share = local_digits(f" ({percent_text(result.points, possible, 1)}%)") if possible else ""
    yield Paragraph(bold(_("Your score: {score}", score=(_out_of(result.scores, result.points), share))))
    if result.changes:
        yield Paragraph(_("Your answers earned {score}.", score=_out_of(result.scores)))
    for each in result.changes:
        points = each.change.of(result.earned)
        amount = f"{'+' * (points > 0)}{points_text(points)}" + f" ({each.change})" * each.change.is_share
        yield Paragraph((bold(local_digits(book_signs(amount))), " ", each.reason))
    if any(score.needs_review for score in result.scores):
        yield Paragraph(_("It may rise: your instructor has yet to look at the answers marked “To review”."))


def _marks(work: _Work, photos: Mapping[str, Photo], content: str) -> Iterator[Block]:
    yield Heading((problem_heading(work.problem).text, " (", _out_of(work.scores), ")"), 2)
    if work.known:
        # With the words first, no page ends between the beam and what is asked of it.
        words, figures = statement(work.problem, figure=False), problem_figures(work.problem)
        yield from statement(work.problem) if words[1:] else (*words, *figures)
    if content == MARKS:
        # A reason may give the answer away, so only the verdict and the instructor's own words are shown.
        rows = [[*(cells := _row(score))[:2], cells[4], _why(score, is_brief=True)] for score in work.scores]
        yield Table([*_COLUMNS[:2], *_COLUMNS[4:]], rows, "llcl", _BRIEF_WIDTHS)
    else:
        yield Table(_COLUMNS, [_row(score) for score in work.scores], "llllcl", _WIDTHS)
    for part in work.problem.parts:
        if photo := photos.get(part.id):
            caption = _("What you wrote in ({letter}):", letter=part.letter)
            yield from (Paragraph(caption, leads=True, small=True), replace(photo, description=caption))
    if content == MARKS:
        return
    units = work.problem.beam.units
    for score in work.scores:
        if (found := score.mark.comparison) and score.points < score.max_points:
            wrong = _("Where it went wrong: {step}, in {force} and {length}.", step=found.step)
            said = wrong(force=units.force, length=units.length)
            yield Paragraph((bold(f"({score.part.letter}) "), said), leads=True)
            yield from (Equation(found.theirs, _("Yours:")), Equation(found.right, _("Right:")))
    if work.known:
        yield from model_answers(work.problem, (part for part in work.problem.parts if part.box == "line"))


def _as_given(typed: str) -> Text:
    """Show what the student gave. A drawing's text is only for the marker to read."""
    if typed.startswith(DRAWN):
        return "" if typed == DRAWN else _("A drawing")
    return Styled("code", typed if len(typed) <= ANSWER_LENGTH else f"{typed[:ANSWER_LENGTH]}...")


def _row(score: Score) -> list[Text]:
    right = short_answer(score.part)
    points = "?" if score.is_unmarked and score.needs_review else points_text(score.points)
    return [
        f"({score.part.letter})",
        _as_given(score.mark.typed),
        local_digits(book_signs(score.mark.read_as)),
        (BuiltUp(right) if isinstance(right, Formula) else right) if score.sheet else "",
        "—" if score.ruling == "dropped" else local_digits(f"{points}/{points_text(score.max_points)}"),
        _why(score),
    ]


def _why(score: Score, is_brief: bool = False) -> Text:
    if score.ruling == "dropped":
        return DROPPED
    verdict = bold(VERDICT_NAMES[score.verdict], ".")
    if score.override:
        return (verdict, " ", score.override.comment) if score.override.comment else verdict
    return verdict if is_brief else (verdict, " ", score.reason)


def _out_of(scores: Sequence[Score], total: Q | None = None) -> Message:
    earned = total_points(score.points for score in scores) if total is None else total
    possible = total_points(score.max_points for score in scores)
    return _(
        "{earned} of {possible}", earned=points_text(earned), possible=worth(possible, points_text(possible))
    )
