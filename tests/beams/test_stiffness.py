"""The ways of giving E, I and EI for a beam and its segments."""

import pytest

from gradekit import GradekitError
from gradekit.beams.reading.beam import read_beam
from gradekit.beams.writing import beam_table
from gradekit.values.rational import Q
from tests.beams.tables import cantilever, segment, support

STEEL = {"E": "200 GPa", "I": "50e6 mm^4"}


@pytest.mark.parametrize(
    ("own", "inner", "outer"),
    [
        (STEEL, {"I": "2*I"}, None),
        (STEEL, {"I": "100e6 mm^4"}, None),
        (STEEL, {"I": "I + 50e6 mm^4"}, None),
        (STEEL, {"I": "2*I mm^4"}, None),
        (STEEL, {"E": "400 GPa"}, None),
        (STEEL, {"E": "E/2", "I": "4*I"}, None),
        (STEEL, {"EI": "2*E*I"}, None),
        (STEEL, {"EI": 20_000}, None),
        ({"EI": 10_000}, {"I": "2*I"}, None),
        ({"EI": "1e13 N*mm^2"}, {"EI": "2*EI"}, None),
        ({"E": "200 GPa"}, {"I": "100e6 mm^4"}, {"I": "50e6 mm^4"}),
        ({}, {"EI": 20_000}, {"EI": 10_000}),
        ({}, STEEL | {"E": "400 GPa"}, STEEL),
    ],
)
def test_each_way_gives_the_same_rigidities(own, inner, outer):
    segments = [segment(0, 1, **inner), *([segment(1, 2, **outer)] if outer else [])]
    beam = read_beam(cantilever(2, segments=segments, **own))
    assert [beam.rigidity * beam.ratio_after(Q(x)) for x in (0, 1)] == [20_000, 10_000]


def test_a_templates_variable_named_i_is_not_mistaken_for_the_beams_own():
    table = cantilever(2, E="200 GPa", I="I*1e6 mm^4", segments=[segment(0, 1, I="2*I*1e6 mm^4")])
    with pytest.raises(GradekitError, match=r"segment 1, I: .* is ambiguous"):
        read_beam(table, {"I": Q(50)})
    table |= {"I": "I mm^4", "segments": [segment(0, 1, I="2*I mm^4")]}
    assert read_beam(table, {"I": Q(50)}).segments[0].ratio == 2


@pytest.mark.parametrize("own", [{}, {"EI": "2*EI"}, {"E": "E", "I": "I"}, {"EI": 7}])
@pytest.mark.parametrize("rigidity", ["3*EI", "n*EI", "B", "5"])
def test_a_beam_in_symbols_reads_back_the_same(own, rigidity):
    supports = [support("fixed", 0), support("spring", 2, stiffness="EI/8")]
    table = cantilever(2, segments=[segment(0, 1, EI=rigidity)], **own) | {"supports": supports}
    beam = read_beam(table)
    again = read_beam(beam_table(beam))
    assert (again.rigidity, again.segments, again.supports) == (beam.rigidity, beam.segments, beam.supports)
