"""Short ways to write a beam's table, and to compare formulas."""

import re

import sympy

from gradekit import Beam, solve


def support(kind, at, **more):
    return {"type": kind, "at": at, **more}


def point(at, value):
    return {"type": "point", "at": at, "value": value}


def couple(at, value):
    return {"type": "couple", "at": at, "value": value}


def spread(start, end, value, end_value=None):
    table = {"type": "distributed", "from": start, "to": end, "value": value}
    return table if end_value is None else table | {"end_value": end_value}


def segment(start, end, **stiffness):
    return {"from": start, "to": end, **stiffness}


def beam(length, supports, *loads, **more):
    return {"length": length, "supports": supports, "loads": list(loads), **more}


def span(length, left, right, *loads, **more):
    """One span, with a kind of support, or None, at each end."""
    ends = [support(kind, at) for kind, at in ((left, 0), (right, length)) if kind]
    return beam(length, ends, *loads, **more)


def simple(length, *loads, **more):
    return span(length, "pin", "roller", *loads, **more)


def cantilever(length, *loads, **more):
    return span(length, "fixed", None, *loads, **more)


def solved(table):
    return solve(Beam.from_dict(table))


def expression(text):
    """A formula that a test wrote, in which every name is a positive symbol."""
    names = set(re.findall(r"\b[A-Za-z]\w*", text)) - {"sqrt", "CRootOf"}
    return sympy.sympify(text, {name: sympy.Symbol(name, positive=True) for name in names}, rational=True)


def same(found, text):
    return sympy.simplify(found - expression(text)) == 0
