"""Writing the fixed-end moments and the distribution factors, for a method or for a question on them."""

from collections.abc import Sequence

from gradekit.beams.spans import End, ends_of, is_pinned
from gradekit.documents.blocks import Equation
from gradekit.documents.maths import laws
from gradekit.documents.maths.amounts import ratio
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Name, Number, Shown, Symbol, total
from gradekit.documents.text import BuiltUp, Text
from gradekit.documents.wording.givens import equal
from gradekit.documents.wording.questions import end_name
from gradekit.language.messages import _, joined
from gradekit.methods.common.indeterminate.compatibility import by_rigidity
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.spans.lookup import rules_used, terms_from_table
from gradekit.methods.common.task import Task
from gradekit.methods.common.wording import unlike
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.continuous import Column, drop, from_table, relative_stiffness


def fixed_end_rules(task: Task, ends: Sequence[End], column: Column, with_movements: bool) -> Text:
    """Say where the hogging moments at these ends come from."""
    beam, is_reduced = task.beam, column == "reduced"
    settles = _("If the other end settles more by {delta}, that adds {term}.")
    turns = _(
        "A wall that is turned adds {near} there and {far} at the other end, in the sense of its turning."
    )
    return joined(
        [
            _("Hold each span’s ends, and find the hogging moments there."),
            rules_used(task, ends, column),
            with_movements
            and any(drop(beam, end) for end in ends)
            and settles(delta=Name("Δ"), term=BuiltUp(laws.from_settlement(is_reduced))),
            with_movements
            and any(support.rotation for support in beam.supports)
            and turns(
                near=BuiltUp(laws.from_rotation(3 if is_reduced else 4)),
                far=BuiltUp(laws.from_rotation(0 if is_reduced else 2)),
            ),
        ]
    )


def hogging_at(
    task: Task, end: End, column: Column, with_movements: bool, sign: int
) -> tuple[Formula, Exact]:
    """Work out the hogging moment at a held end, times a sign. Return its working and its value."""
    beam, is_reduced = task.beam, column == "reduced"
    terms, value = [terms_from_table(task, end, column, sign)], from_table(beam, end, column)
    turned = {support.at: -end.turning * support.rotation for support in beam.supports}
    movements = (
        (3 if is_reduced else 6, drop(beam, end), 2),
        (3 if is_reduced else 4, turned[end.near], 1),
        (2, turned[end.far], 1),
    )
    for factor, size, power in (each for each in movements if with_movements and each[1]):
        multiple = beam.ratio_after(end.span[0])
        top = put_in(Number(str(factor)), show(multiple), by_rigidity(task, show(sign * size)))
        terms.append(top / enclosed_length(end) ** power)
        value += factor * multiple * beam.ei * size / end.length**power
    return total(terms), sign * value


def enclosed_length(end: End) -> Formula:
    shown = show(end.length)
    return shown if isinstance(shown, Number | Symbol) else Brackets(shown)


def stiffness_rule(is_reduced: bool) -> Text:
    usual = _(
        "A span’s stiffness is {K}, and a joint shares a moment out in proportion to it.",
        K=BuiltUp(equal(Name("K"), laws.STIFFNESS)),
    )
    pinned = _("Where the far end is pinned, take {share} of that.", share=ratio(Q(3, 4)))
    return joined([usual, is_reduced and pinned])


def joint_lines(task: Task, at: Exact, is_reduced: bool) -> tuple[list[Equation], dict[End, Exact]]:
    """Work out the distribution factors at a joint. Only two spans that meet on a pin need any lines."""
    beam, stiffness, lines = task.beam, dict[End, Exact](), list[Equation]()
    ends = [end for end in ends_of(beam) if end.near == at]
    if not ends[1:]:
        return [], {ends[0]: ZERO if beam.holder("slope", at) else ONE}
    for end in ends:
        factor = 3 if is_reduced and is_pinned(beam, end.far) else 4
        stiffness[end] = factor * relative_stiffness(beam, end)
        working = put_in(Number(str(factor)), show(beam.ratio_after(end.span[0]))) / show(end.length)
        name = end_name("K", end, task.letters, stiffness[end])
        lines.append(Equation(unlike(Shown((name, "/", EI), stiffness[end]), working, show(stiffness[end]))))
    factors = {end: stiffness[end] / sum(stiffness.values(), ZERO) for end in ends}
    for end in ends:
        working = show(stiffness[end]) / total(map(show, stiffness.values()))
        lines.append(Equation((end_name("DF", end, task.letters, factors[end]), working, show(factors[end]))))
    return lines, factors
