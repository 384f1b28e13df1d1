"""From a formula to its notation: where brackets and times signs go."""

import re
from functools import lru_cache

from gradekit.documents.maths import formulas as f
from gradekit.documents.maths.formulas import Formula
from gradekit.documents.maths.notation import (
    THIN,
    Accented,
    Atom,
    Fenced,
    Notation,
    Over,
    Radical,
    Scripts,
    row,
)
from gradekit.language.catalogues import Language, current_language
from gradekit.language.local_forms import local_digits
from gradekit.values.expressions import FUNCTIONS, as_printed

_PLUS, _MINUS, _TIMES = (Atom("operator", sign) for sign in "+−×")
_LEADING_MINUS = Atom("sign", "−")
_UNIT_PARTS = re.compile(r"([^*/^]+)(?:\^(-?\d+))?|([*/])")


def notation_of(formula: Formula, flat: bool = False) -> Notation:
    """Set a formula as notation. If `flat`, fractions get slashes, to fit a sentence or a figure."""
    match formula:
        case f.Number():
            return _number(formula.digits, formula.power, current_language())
        case f.Name():
            return _name(formula.letters, formula.below, formula.primed, formula.barred)
        case f.WithUnit():
            return row(_enclosed(formula.amount, flat), _after_amount(formula.unit))
        case f.Shown():
            return row(*[_words(p) if isinstance(p, str) else notation_of(p, flat) for p in formula.parts])
        case f.Product():
            return _product(formula.factors, flat)
        case f.Brackets():
            return Fenced(notation_of(formula.inside, flat), formula.fences)
        case f.Symbol():
            return _symbol(formula.name)
        case f.Negative() | f.Sum():
            return row(*terms_of(formula, flat))
        case f.Fraction():
            return _fraction(formula.top, formula.bottom, flat)
        case f.Power(base, exponent):
            plain = isinstance(base, f.Symbol | f.Name | f.Brackets) or _is_bare_number(base)
            inner = notation_of(base, flat)
            if plain and isinstance(inner, Scripts) and inner.above is None:
                return Scripts(inner.base, inner.below, _whole(exponent))
            return Scripts(inner if plain else Fenced(inner), above=_whole(exponent))
        case f.Raised(base, power):
            return Scripts(Fenced(notation_of(base, flat)), above=notation_of(power, True))
        case f.SquareRoot(inside):
            return Radical(notation_of(inside, flat))
        case f.Integral(integrand, variable, low, high):
            limits = (notation_of(limit, True) if limit else None for limit in (low, high))
            sign = Scripts(Atom("sign", "∫"), *limits)
            return row(sign, _enclosed(integrand, flat), THIN, Atom("italic", "d"), notation_of(variable))
    raise TypeError(formula)


def terms_of(formula: Formula, flat: bool = False) -> list[Notation]:
    """Set each term of a formula with its sign. A line may break between any two."""
    terms = []
    for index, term in enumerate(formula.terms if isinstance(formula, f.Sum) else (formula,)):
        if isinstance(term, f.Negative):
            terms.append(row(_MINUS if index else _LEADING_MINUS, _enclosed(term.size, flat)))
        else:
            terms.append(row(_PLUS, notation_of(term, flat)) if index else notation_of(term, flat))
    return terms


@lru_cache(maxsize=256)
def unit_notation(unit: str) -> Notation:
    """Set a unit as notation: "kN*m^3/EI" becomes kN·m³/EI."""
    items: list[Notation] = []
    for name, power, sign in _UNIT_PARTS.findall(unit):
        word = Atom("italic" if name == "EI" else "upright", "°" if name == "deg" else name)
        if sign:
            items.append(Atom("upright", sign.replace("*", "·")))
        else:
            items.append(Scripts(word, above=_whole(int(power))) if power else word)
    return row(*items)


@lru_cache(maxsize=256)
def _after_amount(unit: str) -> Notation:
    return unit_notation(unit) if unit == "deg" else row(Atom("upright", " "), unit_notation(unit))


@lru_cache(maxsize=4096)
def _number(digits: str, power: int, _language: Language) -> Notation:
    shown = Atom("number", local_digits(digits))
    return row(shown, _TIMES, Scripts(Atom("number", "10"), above=_whole(power))) if power else shown


def _whole(number: int) -> Notation:
    digits = Atom("number", str(abs(number)))
    return row(_LEADING_MINUS, digits) if number < 0 else digits


@lru_cache(maxsize=256)
def _words(text: str) -> Notation:
    if text in ("=", "<", ">", "≤", "≥", "≈", "⇒", "→"):
        return Atom("relation", text)
    return Atom("sign" if len(text) == 1 and not text.isascii() else "upright", text)


@lru_cache(maxsize=1024)
def _name(letters: str, below: str, primed: bool = False, barred: bool = False) -> Notation:
    base: Notation = Atom("italic", letters)
    if barred:
        base = Accented(base, "bar")
    if not below and not primed:
        return base
    return Scripts(base, _subscript(below) if below else None, Atom("sign", "′") if primed else None)


def _subscript(text: str) -> Notation:
    """Set a subscript. Words such as "max" are upright, and the letters of points are italic."""
    atoms = []
    for word, digits, letters, other in re.findall(r"([a-z]{3,})|(\d+)|([^\W\d_])|(.)", text):
        atoms.append(
            Atom("number", digits)
            if digits
            else Atom("italic" if letters else "upright", word + letters + other)
        )
    return row(*atoms)


@lru_cache(maxsize=256)
def _symbol(name: str) -> Notation:
    found = re.fullmatch(r"(.+?)(?:_(.+)|(\d+))?", name)
    letters, below = (found[1], found[2] or found[3] or "") if found else (name, "")
    return _name(as_printed(letters), below)


def _is_bare_number(formula: Formula) -> bool:
    return isinstance(formula, f.Number) and not formula.power


def _enclosed(formula: Formula, flat: bool) -> Notation:
    shown = notation_of(formula, flat)
    return Fenced(shown) if isinstance(formula, (f.Sum, f.Negative)) else shown


def _starts_with_digits(formula: Formula) -> bool:
    match formula:
        case f.Power(base):
            return _is_bare_number(base)
        case f.Product(factors):
            return _starts_with_digits(factors[0])
    return isinstance(formula, f.Number | f.Fraction)


def _product(factors: tuple[Formula, ...], flat: bool) -> Notation:
    items: list[Notation] = []
    before: Notation | None = None
    for index, factor in enumerate(factors):
        shown = _enclosed(factor, flat)
        slashed = flat and isinstance(factor, f.Fraction) and index < len(factors) - 1
        if slashed or isinstance(factor, f.WithUnit):
            shown = Fenced(shown)
        elif before is not None and _starts_with_digits(factor):
            items.append(_TIMES)
        elif index and isinstance(factor, f.Shown) and factor.parts[0] in FUNCTIONS:
            items.append(THIN)
        elif index and isinstance(factors[index - 1], f.Name | f.Power | f.SquareRoot | f.Symbol):
            items += [THIN] if isinstance(factor, f.Name) or factors[index - 1] == f.EI else []
        items.append(shown)
        before = shown
    return row(*items)


def _fraction(top: Formula, bottom: Formula, flat: bool) -> Notation:
    if not flat:
        small = all(isinstance(x, f.Number) and len(x.digits) == 1 and not x.power for x in (top, bottom))
        return Over(notation_of(top), notation_of(bottom), small)
    above, below = _enclosed(top, flat), notation_of(bottom, flat)
    single = isinstance(bottom, f.Symbol | f.Name | f.Power | f.SquareRoot | f.Brackets) or _is_bare_number(
        bottom
    )
    return row(above, Atom("sign", "/"), below if single else Fenced(below))
