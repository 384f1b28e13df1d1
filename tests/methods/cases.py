"""Beams with questions on them: published, drawn from the templates, or random."""

import random
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from gradekit.beams.analysis import analyse
from gradekit.beams.model import Beam, Couple, DistributedLoad, Segment, Support
from gradekit.beams.quantities import Ask, curve_of
from gradekit.beams.reading import read_beam
from gradekit.errors import GradekitError
from gradekit.methods.solutions import questions_of
from gradekit.methods.task import Question
from gradekit.problems.library import library
from gradekit.problems.practice import different_draws
from gradekit.values.given import read_value
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from gradekit.values.units import LENGTH
from tests.beams.tables import beam, point, segment, spread, support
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


def awkward_cases():
    """Valid beams and questions that neither the templates nor the random ones come near."""
    span = [support("pin", 0), support("roller", 6)]
    off_centre = beam(6, span, point(4, 9))
    sinking = beam(6, [support("fixed", 0), support("roller", 6, settlement="5 mm")], spread(0, 6, 4))
    wall, tip = [support("fixed", 0)], [Ask("slope", Q(2)), Ask("deflection", Q(2))]
    everything = [*tip, Ask("reaction", Q(0)), Ask("max_deflection"), Ask("max_deflection_at")]
    x = symbol("x")
    many = [support("roller", 3 * n) for n in range(7)]
    tables = {
        "nothing asked": (off_centre, []),
        "nothing asked of a propped beam": (sinking | {"EI": 9000}, []),
        "no loads": (beam(6, span), everything),
        "a load on a support": (beam(6, span, point(0, 9), spread(1, 2, 0)), everything),
        "loads that cancel": (beam(6, span, point(3, 9), point(3, -9)), everything),
        "the same question twice": (off_centre, everything * 2),
        "only the place of the largest": (off_centre | {"EI": 50}, [(Ask("max_deflection_at"), "mm")]),
        "E and I as symbols": (off_centre | {"E": "E", "I": "I"}, everything),
        "a multiple of EI": (off_centre | {"EI": "2*EI"}, everything),
        "a step in symbols": (beam(2, wall, point(2, 5), segments=[segment(0, 1, EI="n*EI")]), tip),
        "settlement with EI as a letter": (sinking, [*tip, Ask("reaction", Q(6)), Ask("moment", Q(3))]),
        "a load in symbols with EI as a number": (beam(6, span, point(4, "P"), EI=500), everything),
        "a symbol named x": (
            beam("x", wall, spread(0, "x", "w")),
            [Ask("deflection", x), Ask("shear", x / 2)],
        ),
        "a coefficient in other units": (off_centre, [(tip[1], "N*mm^3/EI"), (tip[0], "N*m^2/EI")]),
        "newtons and millimetres": (
            beam(
                6000,
                [span[0], support("roller", 6000)],
                point(3700, 12500),
                units="N-mm",
                E="70 GPa",
                I=8.3e7,
            ),
            [(Ask("max_deflection"), "m"), (Ask("slope", Q(0)), "deg"), (Ask("moment", Q(2000)), "kN*m")],
        ),
        "feet, answered in millimetres": (
            off_centre | {"units": "lb-ft", "E": "1.6e6 psi", "I": "98.9 in^4"},
            [(tip[1], "mm"), (tip[1], "ft"), (Ask("reaction", Q(0)), "kN")],
        ),
        "thirds": (
            beam(6, span, point("7/3", "10/3"), spread("1/3", "17/3", "2/7", 0), EI="1000/3"),
            everything,
        ),
        "six spans": (beam(18, many, spread(0, 18, 5), point(4, 20), EI=8000), everything),
        "thirty loads": (beam(6, span, *(point(Q(n, 5), n) for n in range(1, 31))), everything),
        "no supports": (
            beam(6, [], point(0, 1), point(3, -2), point(6, 1), neutral_equilibrium=True),
            [*tip, Ask("moment", Q(3))],
        ),
    }
    return [case_of(table, *asks, name=name) for name, (table, asks) in tables.items()]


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


def symbolic_case(seed):
    """A random beam in L, P and EI. On every third one the loads and the movements have their own symbols."""
    case, mixed = random_case(seed), seed % 3 == 0
    span, force, rigidity = symbol("L") / case.beam.length, symbol("P"), symbol("EI")
    intensity = symbol("w") if mixed else force / span
    sink = symbol("delta") if mixed else force * span**3 / rigidity

    def scaled(load):
        if isinstance(load, DistributedLoad):
            return DistributedLoad(
                load.start * span, load.end * span, load.start_value * intensity, load.end_value * intensity
            )
        return type(load)(load.at * span, load.value * force * (span if isinstance(load, Couple) else 1))

    def moved(s):
        stiffness = s.stiffness and (symbol("k") if mixed else rigidity / span**3)
        return Support(s.kind, s.at * span, s.settlement * sink, s.rotation * sink / span, stiffness)

    in_symbols = Beam(
        symbol("L"),
        tuple(map(moved, case.beam.supports)),
        tuple(map(scaled, case.beam.loads)),
        tuple(x * span for x in case.beam.hinges),
        tuple(Segment(s.start * span, s.end * span, s.ratio) for s in case.beam.segments),
        neutral_equilibrium=case.beam.neutral_equilibrium,
    )
    asks = [_scaled_ask(question.ask, span, analyse(in_symbols)) for question in case.questions]
    questions = [
        Question(ask, "", f"({n})") for n, ask in enumerate(asks, 1) if ask.at is not None or not mixed
    ]
    return Case(f"symbolic {seed}", in_symbols, questions)


def _scaled_ask(ask, span, analysis):
    if ask.at is None:
        return replace(ask, between=ask.between and tuple(x * span for x in ask.between))
    at = ask.at * span
    jumps = ask.quantity in ("shear", "moment", "slope") and curve_of(analysis, ask.quantity).jumps_at(at)
    return Ask(ask.quantity, at, (ask.side or "left") if jumps else None)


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
    solved = analysis.beam
    _, small, moment = _SYSTEMS[solved.units.name]
    units = {"moment": moment, "reaction_moment": moment}
    if solved.rigidity is not None:
        units |= {"deflection": small, "max_deflection": small, "slope": dice.choice(["deg", "mrad", "rad"])}
    static = dice.choice(["reaction", "reaction_moment", "shear", "moment"])
    asks = []
    for quantity in (static, "slope", "deflection"):
        if quantity.startswith("reaction"):
            asks.append(Ask(quantity, dice.choice(solved.supports).at))
            continue
        at = dice.choice([*places, *solved.hinges * 3])
        jumps = curve_of(analysis, quantity).jumps_at(at)
        asks.append(Ask(quantity, at, dice.choice(["left", "right"]) if jumps else None))
    if dice.random() < 0.4:
        between = tuple(sorted(dice.sample(places, 2))) if dice.random() < 0.3 else None
        asks += [Ask("max_deflection", between=between), Ask("max_deflection_at", between=between)]
    dice.shuffle(asks)
    return [(ask, units.get(ask.quantity, "") if dice.random() < 0.7 else "") for ask in asks]
