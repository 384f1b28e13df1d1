"""How close an answer must be."""

import re
from dataclasses import dataclass
from typing import Literal

from gradekit.errors import GradekitError, quoted
from gradekit.language.messages import Message, _, ngettext
from gradekit.values.given import read_given, read_number
from gradekit.values.lazy import cached_property
from gradekit.values.rational import Q, leading_power, plain
from gradekit.values.units import find_unit

_FIGURES = re.compile(r"(\d{1,2}) ?(?:s\.? ?f\.?|(?:sig(?:nificant|\.)? ?)?(?:figs?\.?|figures?|digits?))")
_PLACES = re.compile(r"(\d{1,2}) ?(?:d\.? ?p\.?|decimals?|(?:decimal )?places?)")
_FORMS = 'Write "1%", "0.5 mm", "±0.5" (in the unit of the answer), "3 figures" or "2 places".'


@dataclass(frozen=True)
class Tolerance:
    """How close an answer must be: a share, a distance (in `unit`, or the answer's) or a count of digits."""

    kind: Literal["relative", "absolute", "figures", "places"]
    amount: Q
    unit: str = ""

    def margin(self, key: Q, unit: str, largest: Q) -> Q:
        """How far from the key an answer may be. For a key of zero, `largest` sets the scale instead."""
        size = abs(key) or abs(largest)
        if self.kind == "relative":
            return self.amount * size
        if self.kind == "figures":
            return Q(10) ** (leading_power(size) + 1 - int(self.amount)) / 2
        if self.kind == "places":
            return Q(10) ** -int(self.amount) / 2
        if not self.unit:
            return self.amount
        mine, theirs = find_unit(self.unit), find_unit(unit)
        if mine is None or theirs is None or mine.dimension != theirs.dimension:
            raise GradekitError(
                f"a tolerance in {self.unit} does not fit an answer in {unit or 'symbols'}. Set it only for "
                'the parts that it suits, as in [grading.for.1a], or use one such as "1%".'
            )
        return self.amount * mine.factor / theirs.factor

    def for_formula(self) -> "Tolerance":
        """Return the tolerance as a share, since a formula has no size: 1% for a distance or places."""
        if self.kind == "figures":
            return Tolerance("relative", 5 * Q(10) ** -int(self.amount))
        return self if self.kind == "relative" else Tolerance("relative", Q(1, 100))

    @property
    def setting(self) -> str:
        """The text that `read_tolerance` reads as this tolerance."""
        amount = plain(self.amount * 100 if self.kind == "relative" else self.amount)
        forms = {"relative": f"{amount}%", "absolute": f"±{amount} {self.unit}".strip()}
        return forms.get(self.kind, f"{amount} {self.kind}")

    def __str__(self) -> str:
        return str(self.words)

    @cached_property
    def words(self) -> Message:
        """How closely an answer must be right, to finish "Answers must be right ..."."""
        if self.kind == "relative":
            return _("within {percent}%", percent=plain(self.amount * 100))
        if self.kind == "absolute":
            distance = f"{plain(self.amount)} {self.unit}".strip()
            return _("within ±{distance}", distance=distance)
        if self.kind == "figures":
            return ngettext(
                "to {count} significant figure", "to {count} significant figures", int(self.amount)
            )
        return ngettext("to {count} decimal place", "to {count} decimal places", int(self.amount))


def read_tolerance(raw: object) -> Tolerance:
    text = " ".join(str(raw).split())
    if found := _FIGURES.fullmatch(text.lower()):
        if not int(found[1]):
            raise GradekitError("an answer needs at least one significant figure.")
        return Tolerance("figures", Q(int(found[1])))
    if found := _PLACES.fullmatch(text.lower()):
        return Tolerance("places", Q(int(found[1])))
    bare = re.sub(r"^(±|\+/?-) ?| absolute$", "", text)
    try:
        if bare.endswith("%"):
            tolerance = Tolerance("relative", read_number(bare[:-1]) / 100)
        else:
            given = read_given(bare)
            tolerance = Tolerance("absolute", read_number(given.amount), given.unit)
    except GradekitError:
        mend = "Use a decimal point, not a comma." if re.search(r"\d,\d", text) else _FORMS
        raise GradekitError(f"cannot read {quoted(raw)} as a tolerance. {mend}") from None
    if tolerance.kind == "absolute" and not tolerance.unit and bare == text:
        raise GradekitError(f"{quoted(raw)} could be a share of the answer or a distance from it. {_FORMS}")
    if tolerance.amount < 0 or (tolerance.kind == "relative" and tolerance.amount >= 1):
        raise GradekitError(f"a tolerance of {quoted(raw)} is out of range. {_FORMS}")
    return tolerance
