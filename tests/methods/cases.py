"""Beams with questions on them: published, drawn from the templates, or random."""

import random
from itertools import islice
from typing import NamedTuple

from gradekit.beams.analysis import analyse
from gradekit.beams.model import Beam
from gradekit.beams.quantities import Ask, curve_of
from gradekit.beams.reading import read_beam
from gradekit.errors import GradekitError
from gradekit.methods.solutions import questions_of
from gradekit.methods.task import Question
from gradekit.problems.library import library
from gradekit.problems.practice import different_draws
from gradekit.values.given import read_value
from gradekit.values.rational import Q
from gradekit.values.units import LENGTH
from tests.support import published_beams

_SYSTEMS = {
    "kN-m": ({"E": "200 GPa", "I": "350e6 mm^4"}, "mm", "N*m"),
    "kip-ft": ({"E": "29000 ksi", "I": "758 in^4"}, "in", "kip*in"),
    "N-m": ({"EI": 4500}, "cm", "kN*m"),
}


class Case(NamedTuple):
    name: str
    beam: Beam
    questions: list


def case_of(table, *asks, name="a beam"):
    """Each ask is an `Ask`, or one and its unit."""
    pairs = [(ask, "") if isinstance(ask, Ask) else ask for ask in asks]
    return Case(name, read_beam(table), [Question(*pair, f"({n})") for n, pair in enumerate(pairs, 1)])


def published_cases(name):
    """What each source gives is what is asked."""
    cases = []
    for case in published_beams(name):
        units = read_beam(case["beam"]).units
        asks = []
        for expected in case["expect"]:
            if expected["quantity"] == "max_deflection":
                asks += [Ask("max_deflection"), Ask("max_deflection_at")]
            else:
                at = read_value(expected["at"], units, LENGTH)
                asks.append(Ask(expected["quantity"], at, expected.get("side")))
        cases.append(case_of(case["beam"], *asks, name=case["name"]))
    return cases


def template_cases(draws, seed="harness"):
    return [
        Case(f"{template.name} #{number}", problem.beam, questions_of(problem))
        for template in library()
        for number, problem in enumerate(islice(different_draws(template, seed), draws))
    ]


def random_case(seed):
    """A beam with any features, on a coarse grid so that things often coincide. It is the same for a seed."""
    dice = random.Random(seed)
    while True:
        table, places = _random_table(dice)
        try:
            analysis = analyse(read_beam(table))
        except GradekitError:
            continue
        return case_of(table, *_random_asks(dice, analysis, places), name=f"random {seed}")


def _random_table(dice):
    units = dice.choice(list(_SYSTEMS))
    step = dice.choice([Q(1), Q(1, 2), Q(3, 2), Q(2), Q(7, 10)])
    places = [step * n for n in range(9)]
    stiffness = _SYSTEMS[units][0] if dice.random() < 0.7 else {}
    hinges = dice.sample(places[1:-1], dice.choice([0, 0, 1, 1, 2]))
    held = dice.sample(places + places[:1] * 3 + places[-1:] * 3, dice.choice([1, 2, 2, 3, 3, 4, 5]))
    cuts = sorted(dice.sample(places, 2))
    table = {
        "units": units,
        "length": places[-1],
        "hinges": hinges,
        "supports": [_random_support(dice, x, bool(stiffness)) for x in sorted(set(held))],
        "loads": [_random_load(dice, places) for _ in range(dice.choice([0, 1, 1, 2, 2, 3, 4]))],
        "segments": [{"from": cuts[0], "to": cuts[1], "EI": dice.choice(["2*EI", "EI/2", "1.5*EI", "3*EI"])}]
        * (dice.random() < 0.3),
        "neutral_equilibrium": dice.random() < 0.1,
    }
    return table | stiffness, places


def _random_support(dice, x, may_move):
    kind = dice.choice(["pin", "roller", "fixed"] * 3 + ["guided"] + ["spring"] * may_move)
    support = {"type": kind, "at": x} | ({"stiffness": dice.randint(2, 40) * 50} if kind == "spring" else {})
    if may_move and kind != "guided" and dice.random() < 0.15:
        support["settlement"] = Q(dice.choice([-5, 4, 10, 25]), 1000)
    if may_move and kind in ("fixed", "guided") and dice.random() < 0.15:
        support["rotation"] = Q(dice.choice([-3, 2]), 1000)
    return support


def _random_load(dice, places):
    def value():
        return dice.choice([1, 1, 1, -1]) * Q(dice.randint(1, 60), dice.choice([1, 1, 2]))

    kind = dice.choice(["point", "point", "couple", "distributed", "distributed"])
    if kind != "distributed":
        return {"type": kind, "at": dice.choice(places), "value": value()}
    start, end = sorted(dice.sample(places, 2))
    first = value()
    first, last = dice.choice([(first, first), (first, first), (0, first), (first, 0), (first, value())])
    return {"type": kind, "from": start, "to": end, "value": first, "end_value": last}


def _random_asks(dice, analysis, places):
    beam = analysis.beam
    _, small, moment = _SYSTEMS[beam.units.name]
    units = {"moment": moment, "reaction_moment": moment}
    if beam.rigidity is not None:
        units |= {"deflection": small, "max_deflection": small, "slope": dice.choice(["deg", "mrad", "rad"])}
    static = dice.choice(["reaction", "reaction_moment", "shear", "moment"])
    asks = []
    for quantity in (static, "slope", "deflection"):
        if quantity.startswith("reaction"):
            asks.append(Ask(quantity, dice.choice(beam.supports).at))
            continue
        at = dice.choice([*places, *beam.hinges * 3])
        jumps = curve_of(analysis, quantity).jumps_at(at)
        asks.append(Ask(quantity, at, dice.choice(["left", "right"]) if jumps else None))
    if dice.random() < 0.4:
        between = tuple(sorted(dice.sample(places, 2))) if dice.random() < 0.3 else None
        asks += [Ask("max_deflection", between=between), Ask("max_deflection_at", between=between)]
    dice.shuffle(asks)
    return [(ask, units.get(ask.quantity, "") if dice.random() < 0.7 else "") for ask in asks]
