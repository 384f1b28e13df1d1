"""What a page shows about one problem as the student works on it. All of it is ready HTML or plain values."""

from contextlib import suppress
from typing import Any

from gradekit.documents.blocks import Block, Paragraph
from gradekit.documents.text import Text, bold
from gradekit.exams.key.model import Problem
from gradekit.grading.results import DROPPED, points_text
from gradekit.language.local_forms import local_digits
from gradekit.language.messages import Words, _, all_of, joined, ngettext
from gradekit.pages.statements import worth
from gradekit.pages.verdicts import VERDICT_NAMES, book_signs
from gradekit.parts.drawings import by_task, drawn_text, drawn_values, told_faults
from gradekit.parts.marks import Mark
from gradekit.parts.model import Part, marking_of
from gradekit.parts.rules import Rulebook
from gradekit.parts.verdicts import Verdict
from gradekit.practice.tutor.attempts import Attempts
from gradekit.practice.tutor.hints import Hint, first_hint, model_hints, slip_hint, worked_hints
from gradekit.practice.tutor.spoilers import Spoilers
from gradekit.practice.tutor.terms import NEVER, Terms, is_open
from gradekit.practice.tutor.work import Work
from gradekit.typed.model import Unreadable
from gradekit.typeset import html
from gradekit.typeset.svg import svg
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q

_HINT = _("Hint")


class Tutor:
    """Answers the page's requests about one problem. `values` are those of a part's fields, in order."""

    def __init__(self, problem: Problem, rulebook: Rulebook, terms: Terms) -> None:
        self._problem, self._rulebook, self._terms = problem, rulebook, terms
        self._attempts, self._spoilers = Attempts(problem, rulebook, terms), Spoilers(problem)
        self._hints: dict[str, list[Hint]] = {}

    def reading(self, label: str, values: list[str]) -> dict[str, Any]:
        """Say how an answer is understood, or draw it, without judging it."""
        part, text = self._attempts.parts[label], self._text(label, values)
        if tasks := self._attempts.drawings[label]:
            return {"figures": [svg(task.figure(own)) for task, own in by_task(tasks, text)]}
        marking, words = marking_of(self._problem.beam, self._problem.parts), list[Text]()
        try:
            for answer in part.compared(text, self._rulebook[label], marking):
                if not answer.doubt:
                    shown = local_digits(book_signs(answer.read_as())) or answer.echo()
                    words += [shown and _("Read as {answer}", answer=bold(shown)), answer.note]
                    break
        except Unreadable as cause:
            words.append(cause.args[0])
        return {"words": html.text(joined(words, " · "))}

    def check(self, work: Work, label: str, values: list[str]) -> None:
        self._attempts.check(work, label, self._text(label, values))

    def hint(self, work: Work, label: str) -> None:
        """Uncover one more step. Where the marker knows which one slipped, that is shown first."""
        own, hints = work.parts[label], self._hints_for(label)
        if not (button := self._hint_button(work, self._attempts.parts[label])[0]):
            return
        mark = self._attempts.shown_marks(work)[label]
        if not own.hints:
            start = first_hint(hints, mark, self._attempts.right_parts(work) - {label})
            own.hints = [start, start - 1]
        if (place := self._next_hint(work, label)) is None or self._bars(work, hints[place]):
            return
        # The first button has given no warning, so it shows no answer.
        if button != _HINT or not (mark.comparison or hints[place].gives & self._hidden(work)):
            own.hints[1] = place

    def solve(self, work: Work) -> None:
        work.has_seen_solution |= self._can_solve(work)

    def view(self, work: Work) -> dict[str, Any]:
        attempts = self._attempts
        # The rules may have changed since the answers were checked.
        attempts.count_the_best(work)
        earned, possible, right = attempts.earned(work), attempts.possible, attempts.right_parts(work)
        unwritten = attempts.unwritten_parts(work)
        marked = {label for label, part in attempts.parts.items() if not attempts.is_by_hand(part)}
        return {
            "work": work.stored(),
            "parts": {label: self._part_view(work, part) for label, part in attempts.parts.items()},
            "earned": float(earned),
            "possible": float(possible),
            "score": str(_out_of(earned, possible)) if possible else "",
            "isRight": bool(marked) and marked <= right and not unwritten,
            "isFinished": not (self._unfinished(work) or unwritten - self._rulebook.ruled_on),
            "canSolve": self._can_solve(work) and not work.has_seen_solution,
            "solution": self._solution if work.has_seen_solution else "",
        }

    def _part_view(self, work: Work, part: Part) -> dict[str, Any]:
        attempts, own = self._attempts, work.parts[part.id]
        mark, counted = attempts.shown_marks(work)[part.id], attempts.counted_marks(work)[part.id]
        button, instead = self._hint_button(work, part)
        left = attempts.tries_left(work, part)
        notes = [
            left is not None
            and not work.has_seen_solution
            and ngettext("{count} try remaining", "{count} tries remaining", left),
            counted.points > mark.points
            and _("An earlier answer counts, for {points}.", points=_worth(counted.points)),
            counted.points < mark.points
            and _("This does not count yet, since your earlier answers earn more together."),
            own.sent
            and _("Your answer was saved, but is too long to show again. A new one would replace it."),
            own.kept and _("An earlier answer counts, for {points}.", points=_worth(Q(own.kept))),
            part.id in self._rulebook.dropped and DROPPED,
            part.id in self._rulebook.given and _("Everyone was given this part's points."),
        ]
        return {
            "values": drawn_values(own.shown) if own.shown and attempts.drawings[part.id] else [own.shown],
            "verdict": mark.verdict.value if own.shown else "",
            "points": float(mark.points),
            "mark": html.text(self._said(work, mark)) if own.shown else "",
            "wrongFields": self._wrong_fields(part, own.shown),
            "notes": str(joined(notes, " · ")),
            "canCheck": attempts.can_check(work, part),
            "hintButton": str(button),
            "hints": self._hints_in_view(work, mark, instead),
            "counted": {"points": float(counted.points), "result": _result(counted)},
        }

    def _said(self, work: Work, mark: Mark) -> Text:
        if self._attempts.is_by_hand(mark.part):
            return _("Saved, for your instructor to mark.")
        reason = self._spoilers.safe_reason(mark, self._attempts.open_parts(work))
        if mark.verdict is Verdict.REVIEW:
            is_free = self._terms.tries and _("This has not cost a try.")
            return joined([bold(_("Not marked.")), reason, is_free])
        again = mark.verdict is Verdict.CARRIED_FORWARD and _("Mend that, and then work this out again.")
        points = (
            self._terms.is_homework
            and mark.part.points
            and ("(", _out_of(mark.points, mark.part.points), ")")
        )
        return joined(
            [bold(VERDICT_NAMES[mark.verdict], "."), reason, self._unfinished(work) and again, points]
        )

    def _wrong_fields(self, part: Part, text: str) -> list[int]:
        wrong, before = list[int](), 0
        with suppress(Unreadable):
            for task, values in by_task(self._attempts.drawings[part.id], text):
                wrong += (before + fault.field for fault in told_faults(task, values))
                before += len(values)
        return wrong

    def _text(self, label: str, values: list[str]) -> str:
        return drawn_text(values) if self._attempts.drawings[label] else "".join(values)

    def _unfinished(self, work: Work) -> set[str]:
        return self._attempts.open_parts(work) - self._rulebook.ruled_on

    def _can_solve(self, work: Work) -> bool:
        is_tried = any(own.tries or own.answer for own in work.parts.values())
        is_written = not self._attempts.unwritten_parts(work)
        is_finished = not self._unfinished(work) and (bool(self._attempts.possible) or is_written)
        return is_open(self._terms.solutions, is_tried, is_finished)

    @cached_property
    def _solution(self) -> str:
        from gradekit.methods.solutions import solution_of

        return html.blocks(solution_of(self._problem), html.ADAPTING)

    def _hints_for(self, label: str) -> list[Hint]:
        if label not in self._hints:
            part = next(part for part in self._problem.parts if part.id == label)
            advice = [Hint([Paragraph(words)]) for words in part.advice]
            worked = model_hints if part.marker == "person" else worked_hints
            self._hints[label] = [*advice, *worked(self._problem, part, self._spoilers)]
        return self._hints[label]

    def _hidden(self, work: Work) -> set[str]:
        """Return the parts whose answers a hint should not give. In homework, a person may yet mark some."""
        marked = self._attempts.parts
        by_hand = (p for p in self._problem.parts if self._attempts.is_by_hand(p) or p != marked[p.id])
        return self._attempts.open_parts(work) | {part.id for part in by_hand}

    def _bars(self, work: Work, hint: Hint) -> set[str]:
        """Return the parts that keep a hint closed. In practice none does."""
        return set(hint.gives & self._hidden(work)) if self._terms.is_homework else set()

    def _unseen(self, work: Work, label: str) -> set[str]:
        """Return the hidden parts whose answers this part's hints have not shown yet."""
        start, last = work.parts[label].hints or (0, -1)
        return self._hidden(work).difference(
            *(hint.gives for hint in self._hints_for(label)[start : last + 1])
        )

    def _next_hint(self, work: Work, label: str) -> int | None:
        hints, place = self._hints_for(label), (work.parts[label].hints or [-1])[-1] + 1
        if place >= len(hints):
            return None
        held = hints[place + 1].gives - hints[place].gives if hints[place].is_held_back else None
        return place if held is None or held & self._unseen(work, label) else place + 1

    def _hint_button(self, work: Work, part: Part) -> tuple[Words, Words]:
        """Return the words on the button for a hint, or else what to say in place of another hint."""
        own, attempts, label = work.parts[part.id], self._attempts, part.id
        is_finished = label not in attempts.open_parts(work)
        if work.has_seen_solution or not is_open(self._terms.hints, own.tries > 0, is_finished):
            return "", ""
        if not own.hints and (part.advice or part.marker != "person"):
            return _HINT if label not in attempts.right_parts(work) else _("Show the working"), ""
        if (place := self._next_hint(work, label)) is None:
            return "", ""
        hint = self._hints_for(label)[place]
        gives = sorted(hint.gives & self._unseen(work, label))
        named = all_of(f"({attempts.parts[each].letter})" for each in gives)
        warning = _("The next step would give away the answer to {parts}.", parts=named)
        if self._bars(work, hint):
            return "", warning
        if part.marker == "person" and label in hint.gives:
            return _("Show the model answer"), ""
        if not gives:
            return _("Next step"), ""
        is_first = own.hints[1] < own.hints[0] if own.hints else False
        return _("Next step (shows the answer to {parts})", parts=named), warning if is_first else ""

    def _hints_in_view(self, work: Work, mark: Mark, last_words: Words) -> dict[str, Any]:
        label = mark.part.id
        if not work.parts[label].hints or work.has_seen_solution or self._terms.hints == NEVER:
            return {"earlier": "", "steps": []}
        (start, last), hints, hidden = work.parts[label].hints, self._hints_for(label), self._hidden(work)
        steps: list[list[Block]] = []
        if mark.comparison:
            steps.append(slip_hint(self._problem, label, mark.comparison, self._spoilers, hidden))
        steps += (
            list(h.blocks)
            for n, h in enumerate(hints)
            # The homework may have been exported again, with other steps in these places.
            if start <= n <= last and (n == last or not h.is_held_back) and not self._bars(work, h)
        )
        steps += [[Paragraph(last_words, small=True)]] if last_words else []
        earlier = [
            block for h in hints[:start] if not (h.is_held_back or h.gives & hidden) for block in h.blocks
        ]
        return {
            "earlier": html.blocks(earlier, html.ADAPTING),
            "steps": [html.blocks(step, html.ADAPTING) for step in steps],
        }


def _worth(points: Q) -> Words:
    return worth(points, points_text(points))


def _out_of(earned: Q, possible: Q) -> Words:
    return _("{earned} of {possible}", earned=points_text(earned), possible=_worth(possible))


def _result(mark: Mark) -> str:
    """Return a mark as SCORM names it."""
    return "neutral" if mark.verdict is Verdict.REVIEW else "correct" if mark.is_full else "wrong"
