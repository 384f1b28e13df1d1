"""Random beams with every feature, in numbers and in symbols, with random questions."""

import random
from dataclasses import replace

from gradekit.beams.loads import Couple, DistributedLoad
from gradekit.beams.model import Beam, Segment, Support
from gradekit.beams.quantities import curve_of
from gradekit.beams.questions import Ask
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.solver.analysis import analyse
from gradekit.errors import GradekitError
from gradekit.methods.common.task import Question
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.methods.cases import Case, case_of

_SYSTEMS = {
    "kN-m": ({"E": "200 GPa", "I": "350e6 mm^4"}, "mm", "N*m"),
    "kip-ft": ({"E": "29000 ksi", "I": "758 in^4"}, "in", "kip*in"),
    "N-m": ({"EI": 4500}, "cm", "kN*m"),
}


def random_case(seed, heated=False):
    """A beam with any features, on a coarse grid so that things often coincide. It is the same for a seed."""
    dice = random.Random(seed)
    while True:
        table, places = _random_table(dice)
        table = _with_heat_and_coils(dice, table, places) if heated else table
        try:
            analysis = analyse(read_beam(table))
        except GradekitError:
            continue
        return case_of(
            table, *_random_asks(dice, analysis, places), name=f"{'heated' if heated else 'random'} {seed}"
        )


def continuous_case(seed):
    """A beam that the methods for continuous beams fit, with overhangs, settlement and heat at random."""
    dice = random.Random(seed)
    while True:
        table, places = _random_table(dice)
        held = sorted(dice.sample(places + places[::8], dice.choice([2, 3, 3, 4])))
        kinds = [
            dice.choice(["pin", "fixed"]),
            *["roller"] * (len(held) - 2),
            dice.choice(["roller", "fixed"]),
        ]
        table["supports"] = [{"type": kind, "at": x} for kind, x in zip(kinds, held, strict=True)]
        table["segments"] = [{"from": held[0], "to": held[1], "EI": "2*EI"}] * (dice.random() < 0.4)
        table |= {"hinges": [], "neutral_equilibrium": False}
        if seed % 3 == 0:
            table["loads"] = _with_heat_and_coils(dice, table, places)["loads"]
            table |= _SYSTEMS[table["units"]][0]
            dice.choice(table["supports"])["settlement"] = Q(dice.choice([-5, 10]), 1000)
            table["supports"][0] |= {"rotation": Q(2, 1000)} if kinds[0] == "fixed" and seed % 2 else {}
        try:
            analysis = analyse(read_beam(table))
        except GradekitError:
            continue
        if analysis.redundants:
            return case_of(table, *_random_asks(dice, analysis, places), name=f"continuous {seed}")


def symbolic_case(seed, of=random_case):
    """A random beam in L, P and EI. On every third one the loads and the movements have their own symbols."""
    case, mixed = of(seed), seed % 3 == 0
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


def _with_heat_and_coils(dice, table, places):
    def heat():
        start, end = dice.choice([sorted(dice.sample(places, 2)), (places[0], places[-1])])
        value = dice.choice([-25, 15, 40])
        return {
            "type": "temperature",
            "from": start,
            "to": end,
            "value": value,
            "depth": 0.4,
            "alpha": 1.2e-5,
        }

    def coil(support):
        turns = support["type"] in ("pin", "roller", "spring") and dice.random() < 0.3
        return support | ({"rotational_stiffness": dice.randint(2, 40) * 500} if turns else {})

    loads = [*table["loads"], *(heat() for _ in range(dice.choice([0, 1, 1, 2])))]
    return (
        table | _SYSTEMS[table["units"]][0] | {"loads": loads, "supports": list(map(coil, table["supports"]))}
    )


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
