"""How a value may miss the key: by a rounding, by a slip between units, or by so many percent."""

from collections.abc import Iterator, Mapping

from gradekit.language.messages import Message, Words, _
from gradekit.parts.kinds.value.responses import Response
from gradekit.parts.kinds.value.targets import Target, Values, figures_kept
from gradekit.typed.arithmetic import expression_value
from gradekit.values.expressions import parse
from gradekit.values.rational import ONE, Q, decimal, round_to_figures
from gradekit.values.units import ANGLE, DEGREE, UnitSystem, find_unit, unit_factors

_PREFIXES, _FEET = ({Q(base) ** n: f"{base**n:,}" for n in (1, 2, 3)} for base in (1000, 12))
_OUT = _("This is {out}; it must be right {closely}.")
_OUT_IN_SIGN_TOO = _("This has the wrong sign, and its size is {out}; it must be right {closely}.")
_IS_ZERO, _IS_NOT_ZERO = _("The right answer is zero."), _("The right answer is not zero.")
# From these a student could work out the key.
MEASURES_OF_ERROR = (_OUT, _OUT_IN_SIGN_TOO, _IS_ZERO, _IS_NOT_ZERO)


def conversions(units: UnitSystem, *others: str) -> Mapping[Q, str]:
    """Return the factors that a slip between units may give, each as it is written.

    Twelve is one only where the beam's `units`, or one of the `others`, has feet or inches in it.
    """
    names = {name for unit in (units.length, *others) for name, __ in unit_factors(unit) or ()}
    return _PREFIXES if units.is_si and names.isdisjoint(("ft", "in")) else _PREFIXES | _FEET


def rounded_figures(target: Target, response: Response, exact: Values, sign: int = 1) -> int:
    """Return to how many figures the answer is `exact` rounded, or 0. A formula goes by its coefficient."""
    if not all(exact):
        return 0
    ratios = {sign * value / wanted for value, wanted in zip(response.values, exact, strict=True)}
    ratio = abs(min(ratios)) if target.rules.sign == "ignored" else min(ratios)
    if abs(ratio - 1) > Q(1, 20) or max(ratios) - min(ratios) > abs(ratio) / 10**20:
        return 0
    number = exact[0] / response.unit_size
    if not target.is_formula:
        return figures_kept(ratio * number, number)
    number = expression_value(parse(target.exact or ""), dict.fromkeys(target.samples[0].values, ONE))
    # Rounded off, since a square root leaves the product a hair from the typed figures.
    return figures_kept(round_to_figures(ratio * number, 25), number)


def unit_mix_ups(target: Target, response: Response) -> Iterator[tuple[Q, Message]]:
    """The size of each unit that the digits may really be in, and what to say if they are right in it."""
    unit, typed = target.unit, response.misfit or response.reading.unit
    mislabelled = bool(typed) and (bool(response.misfit) or response.unit_size != 1)
    if mislabelled:
        named = _("The digits are right, but the unit should be {unit}, not {typed}.", unit=unit)
        yield (
            ONE,
            (named if unit else _("The digits are right, but the unit should not be {typed}."))(typed=typed),
        )
    if target.is_formula or not all(target.key):
        return
    if not Q(1, 6) < abs(response.values[0] / target.key[0]) < 6:
        yield from ((response.unit_size * size, reason) for size, reason in _converted(target, typed))
    if mislabelled and (own := find_unit(unit)):
        units = target.samples[0].beam.units
        usual: dict[Message | str, Q] = {units.spell(own.dimension): 1 / units.size_of(own)}
        if own.dimension == ANGLE:
            usual[_("degrees")] = DEGREE.factor / own.factor
        for name, size in usual.items():
            yield size, _("The digits are right for {unit}, not for {typed}.", unit=name, typed=typed)


def _converted(target: Target, typed: str) -> Iterator[tuple[Q, Message]]:
    if target.dimension == ANGLE and target.unit:
        yield DEGREE.factor, _("This is the right angle in degrees, but it was given as radians.")
        yield 1 / DEGREE.factor, _("This is the right angle in radians, but it was given as degrees.")
    large = _("This is {factor} times too large for {unit}, so it looks like a slip between units.")
    small = _("This is {factor} times too small for {unit}, so it looks like a slip between units.")
    for factor, written in conversions(target.samples[0].beam.units, target.unit, typed).items():
        yield 1 / factor, large(factor=written, unit=target.unit)
        yield factor, small(factor=written, unit=target.unit)


def unit_slip(target: Target, response: Response, sign: int = 1) -> Words:
    """Return what to say if the digits, times `sign`, are right in some other unit."""
    key, tolerance = target.key[0], target.tolerance
    for size, reason in unit_mix_ups(target, response):
        values = [sign * digits * size for digits in response.digits]
        # A wide distance, tried at a dozen sizes, would fit nearly any number.
        alike = size == 1 or tolerance.kind == "relative" or 20 * target.gap(values[0], key) <= abs(key)
        if alike and target.agrees(values, None, size):
            return reason
    return ""


def how_far_out(target: Target, response: Response) -> Message:
    value, key = response.values[0], target.key[0]
    if response.misfit:
        return _("The value is not right, and {unit} is not a unit of this quantity.", unit=response.misfit)
    if rounded_figures(target, response, target.key, -1):
        return _("This has the wrong sign, and is also rounded too far.")
    if unit_slip(target, response, -1):
        return _("The digits are right, but both the sign and the unit are wrong.")
    if len(target.samples) > 1:
        return _("This does not agree with the right formula.")
    if not key or not value:
        return _IS_NOT_ZERO if key else _IS_ZERO
    ratio = abs(value / key)
    out = _("{percent}% too large") if ratio > 1 else _("{percent}% too small")
    if not Q(1, 10) < ratio < 10:
        out = _("far too large") if ratio > 1 else _("far too small")
    reason = _OUT_IN_SIGN_TOO if value * key < 0 and target.rules.sign != "ignored" else _OUT
    return reason(out=out(percent=decimal(abs(ratio - 1) * 100, 3)), closely=target.tolerance.words)
