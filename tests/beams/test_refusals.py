"""Bad beams raise GradekitError, with the place, the cause and the mend."""

import contextlib
from functools import reduce

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit import GradekitError
from gradekit.values import algebra
from tests.beams.tables import beam, couple, point, segment, simple, solved, spread, support

GOOD = simple(4, point(1, 8))
PIN, WALL = support("pin", 0), support("fixed", 0)

REFUSALS = [
    ({"length": 0}, '"length" must be positive, but it is 0'),
    ({"length": "L - a"}, "positive whatever its symbols are"),
    ({"length": "4 kN"}, 'length: "kN" is the unit of a force, but a length is needed'),
    ({"length": reduce(lambda inner, _: [inner], range(5000), [])}, "is not a value"),
    ({"units": "kNm"}, 'Did you mean "kN-m"'),
    ({"units": 10**5000}, "unknown units"),
    ({"load": []}, 'unknown key "load". Did you mean "loads"'),
    ({"E": "200 GPa"}, '"I" is missing'),
    ({"E": 1, "I": 1, "EI": 1}, "not both"),
    ({"EI": -5}, "EI: it must be positive"),
    ({"E": "200 GPa", "I": "5e6 mm^3"}, "I: .* second moment of area is needed"),
    ({"supports": PIN}, '"supports" must be a list'),
    ({"supports": [PIN, PIN]}, "two supports at 0"),
    ({"supports": [PIN, support("roler", 4)]}, 'support 2: .* Did you mean "roller"'),
    ({"supports": [PIN, support("roller", 5)]}, "support 2: 5 is off the beam, which runs from 0 to 4"),
    ({"supports": [PIN, support("spring", 4)]}, '"stiffness" is missing'),
    ({"supports": [PIN, support("spring", 4, stiffness=0)]}, '"stiffness" must be positive'),
    ({"supports": [PIN, support("pin", 4, stiffness=9)]}, 'Use type = "spring"'),
    ({"supports": [PIN, support("pin", 4, rotation=1)]}, "turns freely"),
    ({"supports": [PIN, support("guided", 4, settlement=1)]}, "slides freely"),
    ({"supports": [support("fixed", 2)], "hinges": [2]}, "fixed support at 2 is on a hinge"),
    ({"supports": [PIN]}, r"mechanism: the stretch from 0 to 4 is free to move\. [^=]*$"),
    ({"supports": [support("pin", 1)]}, "neutral_equilibrium = true"),
    ({"supports": [PIN], "neutral_equilibrium": True}, "loads do not balance"),
    ({"supports": [WALL], "hinges": [3]}, "the stretch from 3 to 4 is free"),
    ({"supports": [support("fixed", 2)], "hinges": [1, 3]}, "stretches from 0 to 1 and from 3 to 4 are free"),
    ({"neutral_equilibrium": "yes"}, "must be true or false"),
    ({"hinges": [4]}, "hinge 1: a hinge at an end"),
    ({"hinges": [2, 2]}, "two hinges at 2"),
    ({"hinges": [2], "loads": [couple(2, 5)]}, "load 1: a couple exactly on the hinge at 2 is ambiguous"),
    ({"loads": [point(1, 1), point(-1, 1)]}, "load 2: -1 is off the beam"),
    ({"loads": [spread(3, 1, 5)]}, r'"from" \(3\) must be less than "to" \(1\)'),
    ({"loads": [point(1, "3 kN/m")]}, "load 1, value: .* a force is needed"),
    ({"loads": [point(1, 3) | {"to": 2}]}, 'takes "at" and "value", not "to"'),
    ({"loads": [point(1, 1)] * 501}, "the limit is 500"),
    (simple("L", point("a", "P")), 'load 1: cannot tell whether a comes before or after L.*"a \\+ b"'),
    ({"supports": [support("pin", f"1/(10^30 + {n})") for n in range(150)]}, "too many digits"),
    ({"points": {"Tip": 4}}, '"Tip" is not a letter'),
    ({"points": {"A": 4, "B": "4000 mm"}}, "A and B are the same point"),
    ({"supports": [support("fixed", 0, gap=1)]}, 'that does not settle can have a "gap"'),
    (
        {"EI": 1, "supports": [support("pin", x / 2, gap=1) for x in range(7)]},
        "more than 6 supports have a gap",
    ),
    ({"EI": 1, "supports": [support("pin", 0, gap=1)]}, "mechanism"),
    ({"EI": 1, "supports": [support("pin", 2), support("pin", 4, gap=1)]}, "would lift off"),
    ({"require": ["1 > 2"]}, '"1 > 2" does not hold'),
    (simple("L", point("a", "P"), require=["a*a < L"]), "cannot put symbols in order"),
    ({"E": 1, "section": {"b": 1, "h": 2}}, '"shape" is missing'),
    ({"E": 1, "section": {"shape": "IPE 200", "h": 2}}, "has sizes of its own"),
    ({"E": 1, "section": "W310x1"}, "W310x1"),
    ({"segments": [segment(0, 2, rigid=True, EI="2*EI")]}, "a rigid segment has no stiffness"),
    ({"E": 1, "segments": [segment(0, 2, EI="2*EI")]}, '"I" is missing'),
    ({"segments": [segment(0, 2)]}, "segment 1: its stiffness is missing"),
    ({"segments": [segment(0, 2, EI="2*EI"), segment(1, 3, EI="3*EI")]}, "overlap between 1 and 2"),
    ({"segments": [segment(0, 2, I=5)]}, "no I of its own"),
    ({"E": 1, "I": "I mm^4", "segments": [segment(0, 2, EI="2*E*I N*mm^2")]}, "is ambiguous"),
]


@pytest.mark.parametrize(("change", "message"), REFUSALS, ids=[message for _, message in REFUSALS])
def test_refusal(change, message):
    with pytest.raises(GradekitError, match=message):
        solved(GOOD | change)


def test_algebra_that_grows_step_by_step_is_stopped(monkeypatch):
    ends = [f"{(n + 1) // 2}*a + {n // 2}*b" for n in range(7)]
    table = beam(ends[-1], [support("pin", x) for x in ends], spread(0, ends[-1], "w"))
    assert solved(table).deflection(ends[3]) == 0
    monkeypatch.setattr(algebra, "_WORK_IN_ALL", 5000)
    with pytest.raises(GradekitError, match="grow too long"):
        solved(table)


JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text("12aEI+-*/^(). m", max_size=8),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["at", "type", 1]), inner),
    max_leaves=3,
)


@settings(max_examples=300)
@given(st.data())
def test_junk_in_any_place_raises_nothing_else(data):
    supports = [support("fixed", 0, rotation=1), support("spring", 4, stiffness=2, settlement=1)]
    table = beam(4, supports, spread(0, 1, 2, 3), couple(1, 1), hinges=[2], units="N-m", E=2, I=3)
    table["segments"] = [segment(0, 1, I="2*I")]
    entry = data.draw(st.sampled_from([table, *supports, *table["loads"], *table["segments"]]))
    entry[data.draw(st.sampled_from(list(entry)))] = data.draw(JUNK)
    with contextlib.suppress(GradekitError):
        assert solved(table).moment(0) is not None
