"""A problem in symbols is worked in fractions, not decimals."""

from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

from gradekit.beams.model import Beam
from gradekit.documents.blocks import BoxedAnswer, Equation
from gradekit.documents.drawing import Drawing
from gradekit.documents.maths.amounts import is_long, ratio
from gradekit.documents.maths.formulas import (
    EI,
    Formula,
    Name,
    Number,
    Power,
    Product,
    Shown,
    Symbol,
    WithUnit,
)
from gradekit.methods.common.numbers.late_figures import LateFigure
from gradekit.methods.common.numbers.terms import Rounded, Varying, needs_decimals, rebuilt
from gradekit.methods.common.wording import unlike
from gradekit.values.rational import Q, from_decimal

T = TypeVar("T")

# With a longer denominator a decimal reads better, and may stand for a root that has no fraction at all.
_LONGEST = 1000


def as_suits(beam: Beam, item: T) -> T:
    """Rewrite blocks or a formula in fractions, if that suits the beam. Among plain lengths, 1.5 stays."""
    decimals = () if needs_decimals(beam) else (Rounded,) if isinstance(beam.length, Q) else (Number,)
    changed: T = _in_fractions(decimals, item) if beam.symbols else item
    return changed


def _in_fractions(decimals: tuple[type[Number], ...], item: Any) -> Any:
    """Write 2/3 for 0.6667, and P²L³ for L³P². A boxed answer stays as the key has it."""
    if isinstance(item, (str, Symbol)):
        return item
    if isinstance(item, Product) and EI not in item.factors and all(map(_rank, item.factors)):
        return Product(_in_fractions(decimals, sorted(item.factors, key=_rank)))
    if isinstance(item, decimals) and "." in item.digits and not item.power:
        size = item.size if isinstance(item, Rounded) else from_decimal(item.digits)
        return ratio(size) if size.denominator < _LONGEST and not is_long(ratio(size)) else item
    if isinstance(item, LateFigure):
        return replace(item, labels=_in_fractions(decimals, item.labels))
    if isinstance(item, (Drawing, BoxedAnswer, Name, Number, Varying, WithUnit)):
        return item
    match changed := rebuilt(item, partial(_in_fractions, decimals)):
        case Equation(sides):
            return replace(changed, sides=unlike(*sides))
        case Shown((Formula() as working, "=", result)) if working == result:
            return result
    return changed


def _rank(factor: Formula) -> int:
    """Rank a factor: 1 for a number, 2 for a name, 3 for a symbol, and 0 for what must keep its place."""
    base = factor.base if isinstance(factor, Power) else factor
    return next((rank for rank, kind in enumerate((Number, Name, Symbol), 1) if isinstance(base, kind)), 0)
