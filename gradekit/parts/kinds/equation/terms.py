"""A diagram as a sum of powers of x and of Macaulay's brackets, and back again."""

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple

from gradekit.beams.maths.curves import Curve
from gradekit.beams.maths.polynomials import Polynomial, added, scaled, shifted
from gradekit.documents.maths.amounts import exactly, rounded
from gradekit.documents.maths.formulas import (
    Brackets,
    Formula,
    Fraction,
    Negative,
    Number,
    Power,
    Sum,
    Symbol,
    total,
)
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, ZERO, Q

X = Symbol("x")


class EquationTerm(NamedTuple):
    """One term of an equation: `size` times ⟨x − at⟩ to the `power`. At 0 it is a plain power of x."""

    at: Exact
    power: int
    size: Exact

    @property
    def base(self) -> Formula:
        """The power or the bracket, without its size."""
        if not self.at:
            return X**self.power if self.power else Number("1")
        start = exactly(self.at)
        bracket = Brackets(X - (Brackets(start) if isinstance(start, Sum) else start), "⟨⟩")
        return bracket**self.power if self.power else Power(bracket, 0)


def terms_of(curve: Curve) -> tuple[EquationTerm, ...]:
    """The first stretch multiplied out, and a bracket for each change after it."""
    terms: list[EquationTerm] = []
    before: Polynomial = ()
    for start, _end, piece in curve.stretches():
        at, in_x = start if start != curve.points[0] else ZERO, shifted(piece, -start)
        change = list(enumerate(shifted(added(in_x, scaled(before, -ONE)), at)))
        terms += (EquationTerm(at, power, size) for power, size in reversed(change) if size)
        before = in_x
    return tuple(terms)


def curve_from(terms: Iterable[EquationTerm], low: Exact, high: Exact, always: bool = False) -> Curve:
    """The sum on a stretch. With `always`, a bracket counts before its start too, as a round one would."""
    terms = list(terms)
    points = tuple(sorted({low, high, *(term.at for term in terms if low < term.at < high)}))
    pieces: list[Polynomial] = []
    for x in points[:-1]:
        acting = (shifted((*(ZERO,) * t.power, t.size), x - t.at) for t in terms if always or t.at <= x)
        pieces.append(reduce(added, acting, ()))
    return Curve(points, tuple(pieces))


def as_text(terms: Sequence[EquationTerm]) -> str:
    """Write terms as key.json holds them, and as a student may: "5*x**3/3 - 10*<x - 2>**3"."""
    return " + ".join(map(_text, terms)).replace("+ -", "- ") or "0"


def _text(term: EquationTerm) -> str:
    start = f"({term.at})" if " " in str(term.at) else str(term.at)
    base = f"<x - {start}>" if term.at else "x"
    size = str(term.size) if isinstance(term.size, Q) or " " not in str(term.size) else f"({term.size})"
    if not (term.power or term.at):
        return size
    base += "" if term.power == 1 else f"**{term.power}"
    top, slash, bottom = size.partition("/") if " " not in size else (size, "", "")
    return {"1": "", "-1": "-"}.get(top, f"{top}*") + base + slash + bottom


def as_formula(terms: Sequence[EquationTerm], in_fractions: bool) -> Formula:
    return total(_formula(term, in_fractions) for term in terms)


def _formula(term: EquationTerm, in_fractions: bool) -> Formula:
    shown = exactly(term.size) if in_fractions or not isinstance(term.size, Q) else rounded(term.size)
    size = shown.size if isinstance(shown, Negative) else shown
    if term.power or term.at:
        top = size.top if isinstance(size, Fraction) else size
        top = Brackets(top) if isinstance(top, Number) and top.power else top
        top = term.base if top == Number("1") else top * term.base
        size = top / size.bottom if isinstance(size, Fraction) else top
    return -size if isinstance(shown, Negative) else size
