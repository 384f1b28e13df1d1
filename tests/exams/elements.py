"""Checking a problem's answers against finite elements that share no code with the engine."""

import re
from fractions import Fraction

import pytest
import sympy

from gradekit.beams.writing import beam_table
from gradekit.values.exact import substitute, with_pi_as_number
from gradekit.values.rational import PI, Q, round_to_figures
from gradekit.values.units import LENGTH
from tests.beams.direct_stiffness import direct_stiffness
from tests.exams.topic_values import topic_value

SIZES = {"P": 7, "w": 3, "L": 5, "a": 2, "EI": 11}
STEPS = 24


def fraction(value):
    return Fraction(str(value)).limit_denominator(10**12)


class Elements:
    """A beam in numbers. A rigid stretch is a very stiff one, and a closed gap a settlement."""

    def __init__(self, beam, sizes, asks=()):
        self.sizes = {"EI": Q(1), "pi": PI, **sizes}
        self.beam = beam = beam.substitute(self.sizes)
        raw = beam_table(beam)

        def numbers(item):
            names = {key: "settlement" if key == "gap" else key for key in item}
            return {names[k]: v if k in ("type", "rigid") else fraction(v) for k, v in item.items()}

        self.table = {
            key: [numbers(item) for item in raw.get(key, ())] for key in ("supports", "loads", "segments")
        }
        self.table |= {"length": fraction(raw["length"]), "EI": fraction(raw["EI"])}
        self.table["hinges"] = [fraction(x) for x in beam.hinges]
        for load in self.table["loads"]:
            load.setdefault("end_value", load["value"])
        for segment in self.table["segments"]:
            segment.setdefault("EI", self.table["EI"] * 10**12)
        self.nodes = [self.table["length"] * step / STEPS for step in range(STEPS + 1)]
        self.nodes += (self.place(x) for ask in asks for x in ask.points)
        self.found = direct_stiffness(self.table, self.nodes)

    def place(self, x):
        return fraction(substitute(x, self.sizes))

    def along(self, diagram, between=None):
        low, high = map(self.place, between) if between else (0, self.table["length"])
        return [
            (x, value)
            for (name, x, side), value in self.found.items()
            if name == diagram and low <= x <= high and (x, side) not in ((low, "left"), (high, "right"))
        ]

    def value(self, ask):
        if ask.topic:
            return topic_value(self, ask)
        if ask.quantity == "max_stress":
            moments = ((x, side, m) for (name, x, side), m in self.found.items() if name == "moment")
            return max(abs(m) / self.modulus(x, side) for x, side, m in moments)
        if ask.searches:
            return max(self.along(ask.diagram, ask.between), key=lambda pair: abs(pair[1]))[
                not ask.wants_place
            ]
        x = self.place(ask.at)
        if ask.quantity in ("released_deflection", "flexibility"):
            table = self.table | {"supports": [s for s in self.table["supports"] if s["at"] != x]}
            table |= (
                {"loads": [{"type": "point", "at": x, "value": -1}]} if ask.quantity == "flexibility" else {}
            )
            return direct_stiffness(table)["deflection", x, None]
        if ask.quantity == "conjugate_reaction":
            left, right = (
                self.found.get(("slope", x, s), self.found.get(("slope", x, None))) for s in ("left", "right")
            )
            return right * (x < self.table["length"]) - left * (x > 0)
        name = "moment" if ask.quantity in ("end_moment", "support_moment") else ask.quantity
        name = name.replace("redundant", "reaction")
        return next(
            self.found[key] for side in (ask.side, "right", "left") if (key := (name, x, side)) in self.found
        )

    def modulus(self, x, side):
        section = self.beam.section_after(Q(x.numerator, x.denominator) - Q(side == "left", 10**6))
        scale = self.beam.units.scale_to(section.unit, LENGTH)
        return fraction(with_pi_as_number(section.modulus.amount) / scale**3)

    def in_unit(self, ask, unit):
        scale = 1 if unit.endswith("/EI") or not unit else self.beam.units.scale_to(unit, ask.dimension)
        return float(self.value(ask)) * float(scale)


def close_to(expected, ask):
    """A peak may lie between two nodes."""
    return pytest.approx(
        expected, rel=0.06 if ask.wants_place else 5e-3 if ask.searches or ask.moving else 1e-6, abs=1e-9
    )


def check_value(part, elements):
    expected = elements.in_unit(part.ask, part.unit)
    names = {name: sympy.Float(float(size)) for name, size in elements.sizes.items()}
    found = part.value if part.value is not None else sympy.sympify(part.exact, names)
    assert float(found) == close_to(abs(expected) if part.size_only else expected, part.ask), part.id


def check_equation(part, elements):
    text = re.sub(r"<([^>]*)>\*\*0", r"Heaviside(\1 + side)", part.exact)
    function = sympy.lambdify(
        sympy.symbols("x side"), sympy.sympify(re.sub(r"<([^>]*)>", r"Max(\1, 0)", text)), "sympy"
    )
    points = elements.along(part.ask.diagram, part.ask.between)
    scale = float(max(abs(value) for _, value in points))
    for x, value in points:
        assert min(abs(float(function(float(x), side)) - value) for side in (-1e-9, 1e-9)) < 1e-7 * scale


def check_design(part, problem):
    if not hasattr(part, "root"):
        return
    elements = Elements(problem.beam, {part.find: round_to_figures(part.root, 10)}, part.asks)
    condition = part.governing
    value, bound = float(elements.value(condition.ask)), float(substitute(condition.bound, elements.sizes))
    other = float(
        Elements(problem.beam, {part.find: round_to_figures(part.root * 2, 3)}, part.asks).value(
            condition.ask
        )
    )
    miss = (abs(value) if condition.is_limit else value) - bound
    assert abs(miss) < (5e-3 if condition.ask.searches else 1e-6) * abs(value - other), part.id


def check_answers(problem):
    is_formula = problem.beam.is_symbolic and not problem.unknowns
    sizes = {name: Q(size) for name, size in SIZES.items()} if is_formula else problem.unknowns
    elements = Elements(problem.beam, sizes, problem.asks)
    for part in problem.parts:
        if part.kind == "design":
            check_design(part, problem)
        elif part.kind == "equation":
            check_equation(part, elements)
        elif value := part if part.kind == "value" else getattr(part, "asked", None):
            check_value(value, elements)
