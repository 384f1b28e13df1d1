"""The verdicts that need only the key: right, or out by a rounding, a sign or a unit."""

from collections.abc import Iterator

from gradekit.errors import counted
from gradekit.grading.judging.arithmetic import value_of
from gradekit.grading.judging.findings import Finding, figures_kept, finding
from gradekit.grading.judging.responses import Response
from gradekit.grading.judging.targets import Target, Values
from gradekit.values.expressions import parse
from gradekit.values.rational import ONE, Q, decimal, round_to_figures
from gradekit.values.units import ANGLE, DEGREE, find_unit

CONVERSIONS = {Q(base) ** power: f"{base**power:,}" for base in (1000, 12) for power in (1, 2, 3)}
_POSITIVE = {
    "reaction": "upward",
    "reaction_moment": "counterclockwise",
    "shear": "a rising bending moment",
    "moment": "sagging",
    "slope": "counterclockwise",
    "deflection": "upward",
    "max_deflection": "upward",
    "max_deflection_at": "to the right of the left end",
}


def is_right(target: Target, response: Response) -> bool:
    return not response.misfit and target.agrees(response.values, None, response.unit_size)


def slips(target: Target, response: Response) -> Iterator[Finding]:
    """Every such verdict that fits an answer that is not right. The last is `wrong`."""
    rules, values = target.rules, response.values
    reversed_values = tuple(-value for value in values)
    if not response.misfit:
        if figures := rounded_figures(target, response, target.key):
            kept = counted(figures, "significant figure")
            yield finding(
                rules, "rounded", f"This is right to {kept}, but it must be right {target.tolerance}."
            )
        if target.agrees(reversed_values, None, response.unit_size):
            positive = _POSITIVE[target.part.ask.quantity]
            yield finding(
                rules, "wrong_sign", f"The size is right, but the sign is not: positive means {positive}."
            )
        for band in rules.bands:
            if target.agrees(values, band.tolerance, response.unit_size):
                yield Finding(
                    "close", band.credit, f"This is close, but it must be right {target.tolerance}."
                )
    if reason := _unit_slip(target, response, 1):
        yield finding(rules, "wrong_unit", reason)
    yield finding(rules, "wrong", _how_far_out(target, response))


def rounded_figures(target: Target, response: Response, exact: Values, sign: int = 1) -> int:
    """To how many figures the answer is the exact one rounded, or 0. In a formula, its coefficient is."""
    if not all(exact):
        return 0
    ratios = {sign * value / wanted for value, wanted in zip(response.values, exact, strict=True)}
    ratio = abs(min(ratios)) if target.rules.sign == "ignored" else min(ratios)
    if abs(ratio - 1) > Q(1, 20) or max(ratios) - min(ratios) > abs(ratio) / 10**20:
        return 0
    number = exact[0] / response.unit_size
    if not target.is_formula:
        return figures_kept(ratio * number, number)
    number = value_of(parse(target.part.exact or ""), dict.fromkeys(target.samples[0].values, ONE))
    # Rounded off, since a square root leaves the product a hair from the typed figures.
    return figures_kept(round_to_figures(ratio * number, 25), number)


def unit_mix_ups(target: Target, response: Response) -> Iterator[tuple[Q, str]]:
    """The size of each unit that the digits may really be in, and what to say if they are right in it."""
    unit, typed = target.part.unit, response.misfit or response.reading.unit
    mislabelled = bool(typed) and (bool(response.misfit) or response.unit_size != 1)
    if mislabelled:
        wanted = f"be {unit}, not {typed}" if unit else f"not be {typed}"
        yield ONE, f"The digits are right, but the unit should {wanted}."
    if target.is_formula or not all(target.key):
        return
    if not Q(1, 6) < abs(response.values[0] / target.key[0]) < 6:
        yield from ((response.unit_size * size, reason) for size, reason in _conversions(target))
    if mislabelled and (own := find_unit(unit)):
        units = target.samples[0].beam.units
        usual = {units.spell(own.dimension): 1 / units.size_of(own)}
        if own.dimension == ANGLE:
            usual["degrees"] = DEGREE.factor / own.factor
        yield from (
            (size, f"The digits are right for {name}, not for {typed}.") for name, size in usual.items()
        )


def _conversions(target: Target) -> Iterator[tuple[Q, str]]:
    if target.part.ask.quantity == "slope":
        yield DEGREE.factor, "This is the right angle in degrees, but it was given as radians."
        yield 1 / DEGREE.factor, "This is the right angle in radians, but it was given as degrees."
    for factor, written in CONVERSIONS.items():
        for size, words in ((1 / factor, "large"), (factor, "small")):
            out = f"{written} times too {words} for {target.part.unit}"
            yield size, f"This is {out}, so it looks like a slip between units."


def _unit_slip(target: Target, response: Response, sign: int) -> str:
    key, tolerance = target.key[0], target.tolerance
    for size, reason in unit_mix_ups(target, response):
        values = [sign * digits * size for digits in response.digits]
        # A wide distance, tried at a dozen sizes, would fit nearly any number.
        alike = size == 1 or tolerance.kind == "relative" or 20 * target.gap(values[0], key) <= abs(key)
        if alike and target.agrees(values, None, size):
            return reason
    return ""


def _how_far_out(target: Target, response: Response) -> str:
    value, key = response.values[0], target.key[0]
    if response.misfit:
        return f"The value is not right, and {response.misfit} is not a unit of this quantity."
    if rounded_figures(target, response, target.key, -1):
        return "This has the wrong sign, and is also rounded too far."
    if _unit_slip(target, response, -1):
        return "The digits are right, but both the sign and the unit are wrong."
    if len(target.samples) > 1:
        return "This does not agree with the right formula."
    if not key:
        return "The right answer is zero."
    if not value:
        return "The right answer is not zero."
    ratio = abs(value / key)
    size = f"{decimal(abs(ratio - 1) * 100, 3)}% too {'large' if ratio > 1 else 'small'}"
    if not Q(1, 10) < ratio < 10:
        size = f"far too {'large' if ratio > 1 else 'small'}"
    sign = (
        "has the wrong sign, and its size is" if value * key < 0 and target.rules.sign != "ignored" else "is"
    )
    return f"This {sign} {size}; it must be right {target.tolerance}."
