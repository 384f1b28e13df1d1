"""Worked solutions, by any of the methods."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from itertools import zip_longest
from typing import Any

from gradekit.beams.model import Beam, Segment
from gradekit.beams.quantities import Ask
from gradekit.beams.quantity_table import QUANTITIES, REVERSED
from gradekit.documents.blocks import Block, Heading, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.sections import sections_figure
from gradekit.documents.formulas import Name
from gradekit.documents.givens import equal
from gradekit.documents.questions import METHODS
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _, all_of
from gradekit.language.signs import current_signs
from gradekit.methods.common.checks import closing_check, known_zeros
from gradekit.methods.common.cross_sections import section_working, stiffness_ratios
from gradekit.methods.common.diagram_values import Peak
from gradekit.methods.common.figures import real_beam
from gradekit.methods.common.gaps import gap_assumed, gap_confirmed, gap_questions
from gradekit.methods.common.largest import candidates, level_middles
from gradekit.methods.common.numbers.in_fractions import as_suits
from gradekit.methods.common.numbers.late_figures import laid_out
from gradekit.methods.common.numbers.precision import with_enough_figures
from gradekit.methods.common.redundants import named_by
from gradekit.methods.common.task import Question, Task, Working
from gradekit.methods.common.wording import without_repeats
from gradekit.methods.double_integration.statics_alone import static_equations
from gradekit.parts.kinds.design.drawn_sizes import at_the_answers
from gradekit.parts.model import Part, Sought
from gradekit.steps.model import Contact
from gradekit.steps.redundants import choose_redundants
from gradekit.values import settings
from gradekit.values.exact import Exact, symbols_in, to_sympy
from gradekit.values.rational import ONE, Q
from gradekit.values.symbolic import Symbolic, symbol

_INTEGRATION = "double-integration"
_DRAW_DIAGRAMS = ("conjugate-beam", "moment-area")


def working(
    beam: Beam,
    questions: Sequence[Question],
    method: str,
    equations: Sequence[Ask] = (),
    named: Sequence[Contact] = (),
) -> Working:
    """Work the questions by a method, and derive the `equations` of those diagrams.

    A largest value that the method has no steps for comes after those, from the value where its diagram
    peaks. The redundants are those that the questions name, and then any others that are `named`.
    """
    method, multiple = settings.keyword(method, METHODS, "method"), _multiple_of_ei(beam)
    whole = Task(beam if multiple == 1 else _in_terms_of_ei(beam, multiple), tuple(questions))
    peaks = {q: Peak(whole, q.ask) for q in questions if not q.ask.has_steps}
    curves = {
        *(ask.diagram for ask in equations),
        *(peak.source for peak in peaks.values() if not peak.point),
    }
    integrates = not curves.isdisjoint(("slope", "deflection"))
    by_hand = [question for question in questions if question not in peaks]
    needed = [Question(peak.point, role="step") for peak in peaks.values() if peak.point]
    needed += gap_questions(beam)
    needed += _reactions(beam) if curves and not integrates else ()
    by_hand += (q for q in dict.fromkeys(needed) if q.ask not in [other.ask for other in by_hand])
    method = method if by_hand or not integrates else _INTEGRATION
    lettered = _lettered(whole) if any(q.ask.at is None for q in questions) else whole.beam
    named = tuple(dict.fromkeys((*named_by(question.ask for question in questions), *named)))
    task = Task(lettered, tuple(by_hand), integrates and method == _INTEGRATION, tuple(equations), named)

    (figure, *steps), results, __ = _work(task, method)
    blocks = [
        figure,
        *section_working(task),
        *stiffness_ratios(task),
        *gap_assumed(task),
        *steps,
        *gap_confirmed(task),
    ]
    if integrates and method != _INTEGRATION:
        blocks += [
            Heading(_("The equations, by double integration")),
            *_work(replace(task, questions=(), integrates=True), _INTEGRATION).blocks[1:],
        ]
    if not all(ask.is_elastic for ask in equations):
        has_moment = integrates or (method == _INTEGRATION and not all(q.ask.is_static for q in by_hand))
        blocks += static_equations(task, has_moment and not beam.redundants)
    found, said = dict(zip(by_hand, results, strict=True)), list[list[Block]]()
    for question, peak in peaks.items():
        if (where := peak.located(method in _DRAW_DIAGRAMS and peak.source != "slope")) not in said:
            said.append(where)
            blocks += where
        blocks += peak.answered(question)
        found[question] = peak.result()
    results = [
        _scaled(found[q], multiple) if q.ask.is_elastic and multiple != 1 else found[q] for q in questions
    ]
    check = closing_check(task, blocks, {question: found[question] for question in questions})
    # At a design's answer its formulas cancel, and would seem to need many more figures.
    task = replace(task, beam=replace(task.beam, drawn_sizes=())) if beam.drawn_sizes else task
    blocks = with_enough_figures(task, as_suits(beam, [*_without_empty_steps(blocks), *check]))
    blocks = laid_out([without_repeats(block) for block in blocks])
    return Working(blocks[: -len(check)], results, blocks[-len(check) :])


def worked_solution(beam: Beam, questions: Sequence[Question], method: str) -> list[Block]:
    """Return the page, which begins with the beam. The caller prints the heading and the questions."""
    return working(beam, questions, method).page


def solution_of(problem: Problem) -> list[Block]:
    """Work each beam that the parts need, the problem's own first, and then let each part conclude.

    It begins with a figure of the beam, and ends with a check.
    """
    letters, equations = problem.letters, [ask for part in problem.parts for ask in part.equations]
    method = problem.method or (_INTEGRATION if any(ask.is_elastic for ask in equations) else METHODS[0])
    own, answered = problem.beam_to_work, at_the_answers(problem.beam, problem.parts, letters)
    named = named_by(problem.asks)
    blocks: list[Block] = []
    check: Sequence[Block] = ()
    groups = _by_beam(problem, own, named)
    for (beam, rival), group in groups.items():
        questions = list(dict.fromkeys(_question(*pair) for pair in group))
        answers = [question.ask for question in questions if question.role == "answer"]
        questions = [q for q in questions if q.role == "answer" or q.ask not in answers]
        wanted = equations if beam is own and not rival else []
        if questions or wanted:
            drawn = replace(_with_letters(beam, problem), drawn_sizes=answered.drawn_sizes)
            if rival:
                blocks.append(Heading(Task(drawn, tuple(questions)).title(questions[0].ask)))
            elif beam is not own and group[0][1].title:
                blocks.append(Heading(group[0][1].title))
            worked = working(drawn, questions, method, wanted, named)
            blocks, check = blocks + list(worked.blocks), check or worked.check
    ends = [block for part in problem.parts for block in part.conclusion(answered, letters)]
    if not blocks or not isinstance(blocks[0], Drawing):
        blocks.insert(0, real_beam(Task(_with_letters(answered, problem), ())))
    # A section that is still to be sized is not on the beam that is worked.
    blocks[1:1] = (
        [sections_figure(problem.beam, letters)] if problem.beam.sections and not own.sections else []
    )
    blocks[1:1] = [*_own_signs(problem), *_drawn_for(problem, answered, [beam for beam, __ in groups])]
    return [*blocks, *ends, *(check or [known_zeros(problem.beam, letters)])]


def _by_beam(
    problem: Problem, own: Beam, named: Sequence[Contact]
) -> dict[tuple[Beam, tuple[Contact, ...]], list[tuple[Part, Sought]]]:
    """What is sought of each beam. One that cannot spare all the `named` is worked again for each other."""
    groups: dict[tuple[Beam, tuple[Contact, ...]], list[tuple[Part, Sought]]] = {(own, ()): []}
    for part in problem.parts:
        for sought in part.sought(own, problem.letters):
            rival = named_by([sought.ask])
            if rival and rival[0] in choose_redundants(sought.beam, named)[1]:
                rival = ()
            groups.setdefault((sought.beam, rival), []).append((part, sought))
    return groups


def _own_signs(problem: Problem) -> list[Block]:
    """Say how the exam's signs follow from those of the working."""
    diagrams = {ask.diagram for ask in problem.asks if ask.is_reversed_by(current_signs())}
    rules = [
        equal(Name(own), -Name(QUANTITIES[name].letter))
        for name, (__, own) in REVERSED.items()
        if name in diagrams
    ]
    words = _("The working takes {y} upward and {theta} counterclockwise. The answers then have {rules}.")
    return [Paragraph(words(y=Name("y"), theta=Name("θ"), rules=all_of(rules)))] if rules else []


def _drawn_for(problem: Problem, answered: Beam, worked: Sequence[Beam]) -> list[Block]:
    """Say which answer gives the figures their shapes, where their labels are in terms of an unknown."""
    sought = {name: f"({part.letter})" for part in problem.parts for name in part.unknowns}
    labels = [label for name, label in sought.items() if any(name in beam.symbols for beam in worked)]
    if not (labels and answered.drawn_sizes):
        return []
    return [Paragraph(_("The figures are drawn for the answer to {parts}.", parts=all_of(labels)))]


def _question(part: Part, sought: Sought) -> Question:
    if sought.is_answer:
        return Question(sought.ask, sought.unit, f"({part.letter})", is_reversed=sought.is_reversed)
    return Question(sought.ask, sought.unit, role="step")


def _with_letters(beam: Beam, problem: Problem) -> Beam:
    """Every beam on the page keeps the sheet's letters, as far as it has the sheet's points."""
    if (
        problem.fits_format_1
        or beam.named_points != problem.beam.named_points
        or beam.length != problem.beam.length
        # A design's trial beam has a number for the unknown, and so not the points that depend on it.
        or any(symbols_in(x) & (problem.beam.symbols - beam.symbols) for x in problem.letters)
    ):
        return beam
    return replace(beam, named_points=tuple(problem.letters.items()))


def _lettered(task: Task) -> Beam:
    """The beam with its letters fixed, and with the next one for a middle where it deflects most."""
    beam = replace(task.beam, named_points=tuple(task.letters.items()))
    asks = [q.ask for q in task.questions if q.ask.at is None and q.ask.has_steps]
    middles = {x for ask in asks for x in level_middles(task, ask).values()}
    widened = replace(task, beam=replace(beam, named_points=tuple(beam.letters(*middles).items())))
    needed = [x for ask in asks if middles for x in candidates(widened, ask).points]
    return replace(beam, named_points=tuple(beam.letters(*middles.intersection(needed)).items()))


def _work(task: Task, method: str) -> Working:
    found: Working = import_module(f"gradekit.methods.{method.replace('-', '_')}").work(task)
    return found


def _reactions(beam: Beam) -> Iterator[Question]:
    for support in beam.supports:
        yield from [Question(Ask("reaction", support.at), role="silent")] * support.gives_force
        yield from [Question(Ask("reaction_moment", support.at), role="silent")] * support.gives_moment


def _without_empty_steps(blocks: Sequence[Block]) -> list[Block]:
    answers = Heading(_("Answers"))
    pairs = zip_longest(blocks, blocks[1:])
    return [block for block, after in pairs if block != answers or not isinstance(after, Heading | None)]


def _multiple_of_ei(beam: Beam) -> Exact:
    """2 for a beam whose rigidity is given as 2EI, and 1 unless it is given in that way."""
    if beam.rigidity is None or "EI" not in symbols_in(beam.rigidity):
        return ONE
    return beam.rigidity / symbol("EI")


def _in_terms_of_ei(beam: Beam, multiple: Exact) -> Beam:
    """On the page EI can only mean one thing, so the multiple becomes a change of section."""
    segments = tuple(Segment(start, end, ratio * multiple) for start, end, ratio in beam.stiffness_steps)
    return replace(
        beam, segments=tuple(s for s in segments if s.ratio != 1), rigidity=None, stiffness_givens=()
    )


def _scaled(result: Any, multiple: Exact) -> Any:
    if result is None:
        return None
    return result * (multiple if isinstance(result, Q | Symbolic) else to_sympy(multiple))
