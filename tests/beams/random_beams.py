"""Random beams with every feature, as tables of Fractions. A coarse grid makes things coincide often."""

from fractions import Fraction
from itertools import pairwise

from hypothesis import strategies as st

from tests.beams.direct_stiffness import direct_stiffness
from tests.beams.tables import couple, point, segment, spread, support

KINDS = ("pin", "roller", "fixed", "guided", "spring")
AMOUNTS = st.builds(Fraction, st.integers(-40, 40).filter(bool), st.sampled_from([1, 2, 3, 10]))
SIZES = AMOUNTS.map(abs)


def grid(table):
    return [table["length"] * n / 12 for n in range(13)]


def _places(choices, least, most):
    return st.lists(st.sampled_from(choices), min_size=least, max_size=most, unique=True).map(sorted)


@st.composite
def loads_on(draw, table):
    places = grid(table)
    stretches = _places(places, 2, 2)
    kinds = st.one_of(
        st.builds(point, st.sampled_from(places), AMOUNTS),
        st.builds(couple, st.sampled_from([x for x in places if x not in table["hinges"]]), AMOUNTS),
        st.builds(lambda ends, w: spread(*ends, w, w), stretches, AMOUNTS),
        st.builds(lambda ends, w, v: spread(*ends, w, v), stretches, AMOUNTS | st.just(Fraction(0)), AMOUNTS),
    )
    return draw(st.lists(kinds, max_size=5))


@st.composite
def _support_at(draw, x, kinds, moving):
    kind = draw(st.sampled_from(kinds))
    more = {"stiffness": draw(SIZES)} if kind == "spring" else {}
    if moving and kind != "guided" and draw(st.booleans()):
        more["settlement"] = draw(AMOUNTS)
    if moving and kind in ("fixed", "guided") and draw(st.booleans()):
        more["rotation"] = draw(AMOUNTS)
    return support(kind, x, **more)


@st.composite
def any_beams(draw, *, kinds=KINDS, moving=True, stepped=True, most_hinges=3, most_supports=6):
    """Mechanisms included."""
    table = {"length": draw(SIZES), "EI": draw(SIZES)}
    places = grid(table)
    table["hinges"] = draw(_places(places[1:-1], 0, most_hinges))
    turning = [kind for kind in kinds if kind not in ("fixed", "guided")]
    # With any fewer, most beams would be mechanisms.
    fewest = min(len(table["hinges"]) + draw(st.sampled_from([2, 2, 2, 1])), most_supports)
    table["supports"] = [
        draw(_support_at(x, turning if x in table["hinges"] else kinds, moving))
        for x in draw(_places(places, fewest, most_supports))
    ]
    cuts = draw(_places(places, 0, 4)) if stepped else []
    table["segments"] = [segment(a, b, EI=draw(SIZES)) for a, b in pairwise(cuts) if draw(st.booleans())]
    return table | {"loads": draw(loads_on(table))}


@st.composite
def heated_beams(draw):
    """Beams that stand, with temperatures and rotational springs as well."""
    table = draw(beams())
    for each in table["supports"]:
        if (
            each["type"] not in ("fixed", "guided")
            and each["at"] not in table["hinges"]
            and draw(st.booleans())
        ):
            each |= {"rotational_stiffness": draw(SIZES), "rotation": draw(AMOUNTS | st.just(0))}
    for start, end in draw(st.lists(_places(grid(table), 2, 2), max_size=2)):
        sizes = {"value": draw(AMOUNTS), "depth": draw(SIZES), "alpha": draw(SIZES)}
        table["loads"].append({"type": "temperature", "from": start, "to": end, **sizes})
    return table


def beams(**features):
    """Only those that stand."""
    return any_beams(**features).filter(direct_stiffness)
