"""Beams that are seldom met."""

from gradekit.beams.questions import Ask
from gradekit.values.rational import Q
from gradekit.values.symbolic import symbol
from tests.beams.tables import beam, point, segment, spread, support
from tests.methods.cases import case_of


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
        "two guided supports": (
            beam(12, [support("guided", 0), support("guided", 6), support("roller", 9)], point(4, 30)),
            [Ask("slope", Q(12))],
        ),
        "three guided supports, held beyond a hinge": (
            beam(
                12,
                [*(support("guided", x) for x in (0, 3, 6)), support("fixed", 12)],
                point(4, 30),
                hinges=[9],
            ),
            [Ask("deflection", Q(0)), Ask("slope", Q(2))],
        ),
        "six spans": (beam(18, many, spread(0, 18, 5), point(4, 20), EI=8000), everything),
        "thirty loads": (beam(6, span, *(point(Q(n, 5), n) for n in range(1, 31))), everything),
        "no supports": (
            beam(6, [], point(0, 1), point(3, -2), point(6, 1), neutral_equilibrium=True),
            [*tip, Ask("moment", Q(3))],
        ),
    }
    return [case_of(table, *asks, name=name) for name, (table, asks) in tables.items()]
