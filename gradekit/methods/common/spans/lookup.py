"""Writing what the table gives for a span's loads."""

from collections.abc import Iterable

from gradekit.beams.loads import heat_between
from gradekit.beams.spans import End
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.amounts import from_expression
from gradekit.documents.maths.formulas import EI, Brackets, Formula, Integral, Name, Number, Symbol, total
from gradekit.documents.text import BuiltUp, Text
from gradekit.documents.wording.givens import equal
from gradekit.language.messages import _, all_of, joined
from gradekit.methods.common.equations import enclosed
from gradekit.methods.common.numbers.terms import put_in, show
from gradekit.methods.common.statics.sums import intensities_at
from gradekit.methods.common.task import Task
from gradekit.values.exact import known_sign
from gradekit.values.expressions import parse
from gradekit.values.units import MOMENT
from gradekit.working.continuous import SPAN_TABLE, Column, SpanCase, SpanShape, span_cases

SHAPE_NAMES = {
    "force": _("a point load"),
    "central": _("a central load"),
    "uniform": _("a uniform load"),
    "near": _("a triangular load that is highest at that end"),
    "far": _("a triangular load that is highest at the other end"),
    "couple": _("a couple"),
    "heat": _("temperature"),
}


def table_formula(column: Column, shape: SpanShape) -> Formula:
    return from_expression(parse(SPAN_TABLE[column][shape]), Name)


def span_givens(task: Task, ends: Iterable[End]) -> list[Block]:
    """Work out what the table needs first: a sloping load at a support, and heat on a stiffer span."""
    beam, spans = task.beam, dict.fromkeys(end.span for end in ends)
    lines = intensities_at(task, dict.fromkeys(x for span in spans for x in span))
    for span in (span for span in spans if beam.ratio_after(span[0]) != 1):
        for moment in dict.fromkeys(
            each.curvature * beam.ei for each in heat_between(beam.temperatures, *span)
        ):
            multiple = beam.ratio_after(span[0])
            sides = put_in(show(multiple), Brackets(show(moment))), task.amount(multiple * moment, MOMENT)
            lines.append(Equation(sides, _("Temperature in {stretch}:", stretch=task.stretch(*span))))
    return lines


def rules_used(task: Task, ends: Iterable[End], column: Column) -> Text:
    """Quote the rows of the table that these ends need, and say what their letters mean."""
    cases = [case for end in ends for case in span_cases(task.beam, end)]
    shapes = [shape for shape in SPAN_TABLE[column] if any(case.shape == shape for case in cases)]
    rule = _("{formula} for {load}")
    rules = all_of(
        rule(formula=BuiltUp(table_formula(column, shape)), load=SHAPE_NAMES[shape]) for shape in shapes
    )
    heat = _("For temperature, {moment}; on a part of a span, it is two opposite couples of that size.")
    return joined(
        [
            rules and _("At either end of a span, the table gives {rules}.", rules=rules),
            not {"force", "couple"}.isdisjoint(shapes)
            and _("The load is {a} from that end and {b} from the other.", a=Name("a"), b=Name("b")),
            "couple" in shapes
            and _("A couple is positive if it turns counterclockwise, seen with that end on the left."),
            any(case.spread for case in cases) and _("A load on a part of a span is summed as point loads."),
            task.beam.temperatures and heat(moment=equal(Name("M"), EI * Name("κ"))),
        ]
    )


def terms_from_table(task: Task, end: End, column: Column, sign: int = 1) -> Formula:
    """Write a span's rows with their numbers put in, each times the sign."""
    terms = []
    for case in span_cases(task.beam, end):
        own = known_sign(case.size) or 1
        size = (
            _summed(task, case, column)
            if case.spread
            else _put_in(case._replace(size=own * case.size), column)
        )
        terms.append(size if sign * (1 if case.spread else own) > 0 else -size)
    return total(terms)


def _put_in(case: SpanCase, column: Column) -> Formula:
    def leaf(letter: str) -> Formula:
        shown = show(case.letters[letter])
        is_plain = (isinstance(shown, Symbol) and letter in "PwML") or (
            isinstance(shown, Number) and letter in "PwM" and text[0] == letter
        )
        return shown if is_plain else Brackets(shown)

    text = SPAN_TABLE[column][case.shape]
    return from_expression(parse(text), leaf)


def _summed(task: Task, case: SpanCase, column: Column) -> Formula:
    load, x = case.spread, task.x
    assert load is not None
    rise = put_in(
        show(load.end_value) + -show(load.start_value), x - enclosed(show(load.start)) if load.start else x
    )
    intensity = total([show(load.start_value), *[rise / show(load.end - load.start)] * bool(load.gradient)])
    letters = {
        "P": Brackets(intensity),
        "a": x,
        "b": enclosed(show(case.length) - x),
        "L": Brackets(show(case.length)),
    }
    return Integral(
        from_expression(parse(SPAN_TABLE[column]["force"]), letters.__getitem__),
        x,
        show(load.start),
        show(load.end),
    )
