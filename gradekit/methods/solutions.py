"""Worked solutions, by any of the methods."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module
from typing import Any, NamedTuple, cast

from gradekit.beams.model import Beam, Segment
from gradekit.beams.quantity_table import QUANTITIES, REVERSED
from gradekit.beams.questions import Ask
from gradekit.documents.blocks import Block, BoxedAnswer, Heading, Paragraph
from gradekit.documents.drawing import Drawing
from gradekit.documents.figures.sections import sections_figure
from gradekit.documents.maths.formulas import Name
from gradekit.documents.text import Text, plain_text
from gradekit.documents.wording.givens import equal
from gradekit.documents.wording.questions import METHODS
from gradekit.exams.key.model import Problem
from gradekit.language.messages import _, all_of
from gradekit.language.signs import current_signs
from gradekit.methods.common.agenda import Agenda
from gradekit.methods.common.answers.checks import closing_check, known_zeros
from gradekit.methods.common.answers.cross_sections import section_working, stiffness_ratios
from gradekit.methods.common.answers.largest import candidates, level_middles
from gradekit.methods.common.figures import real_beam
from gradekit.methods.common.indeterminate.gaps import gap_assumed, gap_confirmed
from gradekit.methods.common.indeterminate.redundants import named_by
from gradekit.methods.common.indeterminate.symmetry import half_of
from gradekit.methods.common.numbers.in_fractions import as_suits
from gradekit.methods.common.numbers.late_figures import laid_out
from gradekit.methods.common.numbers.precision import with_enough_figures
from gradekit.methods.common.numbers.terms import numbers_for
from gradekit.methods.common.task import Question, Task, WrittenSolution
from gradekit.methods.common.turns import OPENING, in_turns, marked, without_empty_steps
from gradekit.methods.common.wording import without_repeats
from gradekit.methods.double_integration.statics_alone import static_equations
from gradekit.methods.topics import topic_working
from gradekit.parts.kinds.design.drawn_sizes import at_the_answers
from gradekit.parts.model import Part, Sought
from gradekit.values import settings
from gradekit.values.exact import Exact, symbols_in, to_sympy
from gradekit.values.rational import ONE, Q
from gradekit.values.symbolic import Symbolic, symbol
from gradekit.working.continuous import CONTINUOUS_METHODS, check_method_fits, why_unfit
from gradekit.working.model import Contact
from gradekit.working.statics.redundants import choose_redundants

_INTEGRATION = "double-integration"
_DRAW_DIAGRAMS = ("conjugate-beam", "moment-area")


def working(
    beam: Beam,
    questions: Sequence[Question],
    method: str,
    equations: Sequence[Question] = (),
    named: Sequence[Contact] = (),
    **choices: bool,
) -> WrittenSolution:
    """Work the questions by a method in the order of their labels, and derive the `equations` that are asked.

    The redundants are those that the questions name, and then any others that are `named`. The `choices` are
    those of a `Task`.
    """
    method, multiple = settings.keyword(method, METHODS, "method"), _multiple_of_ei(beam)
    named = tuple(dict.fromkeys((*named_by(question.ask for question in questions), *named)))
    check_method_fits(beam, method)
    worked = beam if multiple == 1 else _in_terms_of_ei(beam, multiple)
    task = Task(worked, tuple(questions), named=named, **cast(dict[str, Any], choices))
    with numbers_for(beam):
        task, turns, found = _in_order(task, method, equations)
        blocks = marked(turns)
        check = closing_check(task, blocks, {question: found[question.ask] for question in questions})
        blocks = _finished(task, as_suits(beam, [*blocks, *check]))
    results = [_scaled(found[q.ask], multiple if q.ask.is_elastic else ONE) for q in questions]
    turns = in_turns(blocks[: -len(check)])
    page = without_empty_steps([block for turn in turns.values() for block in turn])
    return WrittenSolution(page, results, blocks[-len(check) :], turns)


def _in_order(
    whole: Task, method: str, equations: Sequence[Question]
) -> tuple[Task, dict[str, list[Block]], dict[Ask, Any]]:
    """Return the task as it was worked, each part's turn, and the value of everything that is asked."""
    agenda = Agenda(whole, equations)
    method = method if agenda.questions or not agenda.integrates else _INTEGRATION
    task = replace(
        whole,
        beam=_lettered(whole) if any(q.ask.at is None for q in whole.questions) else whole.beam,
        questions=tuple(agenda.questions),
        integrates=agenda.integrates and method == _INTEGRATION,
        stretches=tuple(question.ask for question in equations),
    )
    half = None if agenda.integrates or method in CONTINUOUS_METHODS else half_of(task)
    task = half.whole if half else task
    worked = replace(task, beam=half.beam if half else task.beam, questions=agenda.for_the_method(half))
    (figure, *steps), results, *__ = _work(worked, method)
    turns = in_turns(steps)
    turns[OPENING][:0] = [
        real_beam(task) if half else figure,
        *section_working(task),
        *stiffness_ratios(task),
        *gap_assumed(task),
        *([*half.explained(), figure] if half else []),
    ]

    def add(label: str, blocks: Sequence[Block]) -> None:
        turns.setdefault(label, []).extend(blocks)

    found = {question.ask: value for question, value in zip(worked.questions, results, strict=True)}
    for question, blocks, value in agenda.followers(task, half, dict(found), method):
        add(question.label, blocks)
        found[question.ask] = value
    add(agenda.last_label, gap_confirmed(task))
    add(agenda.curves_label, _equations(task, method, agenda.integrates))
    said = list[list[Block]]()
    for question, peak in agenda.peaks.items():
        if (
            where := peak.located(method in _DRAW_DIAGRAMS and peak.source != "slope" and not half)
        ) not in said:
            said.append(where)
            add(question.label, where)
        add(question.label, peak.answered(question))
        found[question.ask] = peak.result()
    return task, turns, found


def _equations(task: Task, method: str, integrates: bool) -> list[Block]:
    """Write the equations of the diagrams, where the method has not given them."""
    blocks: list[Block] = []
    if integrates and method != _INTEGRATION:
        integrated = _work(replace(task, questions=(), integrates=True), _INTEGRATION)
        blocks += [Heading(_("The equations, by double integration")), *integrated.blocks[1:]]
    if not all(ask.is_elastic for ask in task.stretches):
        has_moment = integrates or (
            method == _INTEGRATION and not all(q.ask.is_static for q in task.questions)
        )
        blocks += static_equations(task, has_moment and not task.beam.redundants)
    return blocks


def worked_solution(beam: Beam, questions: Sequence[Question], method: str) -> list[Block]:
    """Return the page, which begins with the beam. The caller prints the heading and the questions."""
    return working(beam, questions, method).page


def solution_of(problem: Problem) -> list[Block]:
    """Answer the parts in their order, each after the working that it adds on any beam.

    Where there is a beam, it begins with a figure of that, and ends with a check.
    """
    if not problem.beam.exists:
        return [Heading(_("Answers")), *(b for p in problem.parts for b in p.conclusion(problem.beam, {}))]
    letters, own, named = problem.letters, problem.beam_to_work, named_by(problem.asks)
    equations = [Question(ask, label=_label(part)) for part in problem.parts for ask in part.equations]
    method = problem.method or (_INTEGRATION if any(q.ask.is_elastic for q in equations) else METHODS[0])
    answered = at_the_answers(problem.beam, problem.parts, letters)
    groups, strands = _by_beam(problem, own, named), list[_Strand]()
    reduces = all(ask.is_reduced for ask in problem.asks if ask.quantity == "distribution_factor")
    # The sections are worked out once, where they are first needed.
    needing = (ask for ask in problem.asks if ask.topic in (None, "section", "contraflexure"))
    sections_apart = next((ask.row.found == "property" for ask in needing), False)
    for (beam, rival), group in groups.items():
        questions = list(dict.fromkeys(_question(*pair) for pair in group))
        wanted = equations if beam is own and not rival else []
        if questions or wanted:
            drawn = replace(_with_letters(beam, problem), drawn_sizes=answered.drawn_sizes)
            title = group[0][1].title if beam is not own else ""
            title = Task(drawn, tuple(questions)).title(questions[0].ask) if rival else title
            choices = {"reduces_pinned_ends": reduces, "sections_shown": sections_apart}
            # A step may need another beam, such as the released one, which the method does not fit.
            way = "superposition" if beam is not problem.beam and why_unfit(drawn, method) else method
            strands.append(_Strand(title, working(drawn, questions, way, wanted, named, **choices)))
    lettered = replace(_with_letters(own, problem), drawn_sizes=answered.drawn_sizes)
    apart = _worked_apart(problem, lettered, not sections_apart)
    conclusions = {
        _label(p): [*apart.get(_label(p), ()), *p.conclusion(answered, letters)] for p in problem.parts
    }
    blocks = _woven(strands, conclusions, [_label(part) for part in problem.parts if part.stands_alone])
    if not blocks or not isinstance(blocks[0], Drawing):
        blocks.insert(0, real_beam(Task(_with_letters(answered, problem), ())))
    # A section that is still to be sized is not on the beam that is worked.
    blocks[1:1] = (
        [sections_figure(problem.beam, letters)] if problem.beam.sections and not own.sections else []
    )
    blocks[1:1] = [*_own_signs(problem), *_drawn_for(problem, answered, [beam for beam, __ in groups])]
    if not strands and any(part.stands_alone for part in problem.parts):
        return blocks
    return [*blocks, *(strands[0].solution.check if strands else [known_zeros(problem.beam, letters)])]


def _worked_apart(problem: Problem, beam: Beam, sections_shown: bool) -> dict[str, list[Block]]:
    """Work the questions that have a topic of their own, each in its part's turn."""
    groups: dict[Beam, list[Question]] = {}
    for part in problem.parts:
        for each in (each for each in part.sought(beam, problem.letters) if each.ask.topic):
            # A design brings a beam of its own, with its unknown or with a number tried for that.
            own = replace(_with_letters(each.beam, problem), drawn_sizes=beam.drawn_sizes)
            groups.setdefault(own, []).append(_question(part, each))
    turns: dict[str, list[Block]] = {}
    for worked, questions in groups.items():
        task = Task(worked, tuple(questions), sections_shown=sections_shown)
        with numbers_for(worked):
            for label, blocks in in_turns(_finished(task, as_suits(worked, topic_working(task)))).items():
                turns.setdefault(label, []).extend(blocks)
    return turns


def _finished(task: Task, blocks: Sequence[Block]) -> list[Block]:
    """Give a page's numbers their figures, and lay out its drawings."""
    # At a design's answer its formulas cancel, and would seem to need many more figures.
    task = replace(task, beam=replace(task.beam, drawn_sizes=())) if task.beam.drawn_sizes else task
    return laid_out([without_repeats(block) for block in with_enough_figures(task, blocks)])


class _Strand(NamedTuple):
    """The working on one beam. Any but the problem's own has a `title`."""

    title: Text
    solution: WrittenSolution


def _woven(
    strands: Sequence[_Strand], conclusions: Mapping[str, Sequence[Block]], alone: Sequence[str]
) -> list[Block]:
    """Give each part its turn in every strand, and then its conclusion. Those `alone` share no working."""
    blocks: list[Block] = []
    openings = [list(strand.solution.turns[OPENING]) for strand in strands]
    if strands and not strands[0].title:
        blocks.append(openings[0].pop(0))
    current, is_headed = 0, False
    for label, conclusion in conclusions.items():
        start = len(blocks)
        having = [n for n, strand in enumerate(strands) if label in strand.solution.turns]
        # A sketch or a choice needs no working of its own, but reads better after the shared working.
        for n in having or (
            [0] if strands and openings[0] and not (strands[0].title or label in alone) else []
        ):
            title, turn = strands[n].title, [*openings[n], *strands[n].solution.turns.get(label, ())]
            if turn and (n != current or (title and openings[n])):
                blocks.append(Heading(title or _("The given beam")))
                current = n
            blocks += turn
            openings[n] = []
        blocks += conclusion
        if is_headed and blocks[start:] and not _names_its_part(blocks[start], label):
            blocks.insert(start, Heading(_("Part {part}", part=label)))
        # What follows a heading that one part has to itself must not seem to belong under it.
        own = blocks[start:] if start > 1 else conclusion
        is_headed = any(isinstance(block, Heading) for block in own) or (bool(conclusion) and not having)
    return without_empty_steps(blocks)


def _names_its_part(block: Block, label: str) -> bool:
    is_labelled = isinstance(block, Paragraph) and plain_text(block.text).startswith(label)
    return is_labelled or isinstance(block, Heading | BoxedAnswer)


def _label(part: Part) -> str:
    return f"({part.letter})"


def _by_beam(
    problem: Problem, own: Beam, named: Sequence[Contact]
) -> dict[tuple[Beam, tuple[Contact, ...]], list[tuple[Part, Sought]]]:
    """Group what is sought by beam. A named redundant that cannot be released with the rest is apart."""
    groups: dict[tuple[Beam, tuple[Contact, ...]], list[tuple[Part, Sought]]] = {(own, ()): []}
    for part in problem.parts:
        for sought in (each for each in part.sought(own, problem.letters) if not each.ask.topic):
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
    sought = {name: _label(part) for part in problem.parts for name in part.unknowns}
    labels = [label for name, label in sought.items() if any(name in beam.symbols for beam in worked)]
    if not (labels and answered.drawn_sizes):
        return []
    return [Paragraph(_("The figures are drawn for the answer to {parts}.", parts=all_of(labels)))]


def _question(part: Part, sought: Sought) -> Question:
    if sought.is_answer:
        return Question(sought.ask, sought.unit, _label(part), is_reversed=sought.is_reversed)
    return Question(sought.ask, sought.unit, _label(part), "step")


def _with_letters(beam: Beam, problem: Problem) -> Beam:
    """Give a beam the sheet's letters, if it has the sheet's points."""
    if (
        problem.key_format == 1
        or beam.named_points != problem.beam.named_points
        or beam.length != problem.beam.length
        # A design's trial beam has a number for the unknown, and so not the points that depend on it.
        or any(symbols_in(x) & (problem.beam.symbols - beam.symbols) for x in problem.letters)
    ):
        return beam
    return replace(beam, named_points=tuple(problem.letters.items()))


def _lettered(task: Task) -> Beam:
    """Return the beam with its letters fixed, and with one more for a middle where it deflects most."""
    beam = replace(task.beam, named_points=tuple(task.letters.items()))
    asks = [q.ask for q in task.questions if q.ask.at is None and q.ask.has_steps]
    middles = {x for ask in asks for x in level_middles(task, ask).values()}
    widened = replace(task, beam=replace(beam, named_points=tuple(beam.letters(*middles).items())))
    needed = [x for ask in asks if middles for x in candidates(widened, ask).points]
    return replace(beam, named_points=tuple(beam.letters(*middles.intersection(needed)).items()))


def _work(task: Task, method: str) -> WrittenSolution:
    found: WrittenSolution = import_module(f"gradekit.methods.{method.replace('-', '_')}").work(task)
    return found


def _multiple_of_ei(beam: Beam) -> Exact:
    """Return the multiple of EI in which the beam's rigidity is given: 2 for 2EI, and otherwise 1."""
    if beam.rigidity is None or "EI" not in symbols_in(beam.rigidity):
        return ONE
    return beam.rigidity / symbol("EI")


def _in_terms_of_ei(beam: Beam, multiple: Exact) -> Beam:
    """Turn a multiple of EI into a change of section, since EI can mean only one thing on a page."""
    segments = tuple(Segment(start, end, ratio * multiple) for start, end, ratio in beam.stiffness_steps)
    return replace(
        beam, segments=tuple(s for s in segments if s.ratio != 1), rigidity=None, stiffness_givens=()
    )


def _scaled(result: Any, multiple: Exact) -> Any:
    if result is None or multiple == 1:
        return result
    return result * (multiple if isinstance(result, Q | Symbolic) else to_sympy(multiple))
