"""The standard cases of a table of beam deflections. The method's results come from these formulas alone.

Each gives EI times the value for a downward load or a counterclockwise couple, with x running to the right.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

# "heat" bends its reach as a uniform sagging moment M would.
# A triangle is "falling" if it is tallest at the support from which it starts, and otherwise "rising".
LoadShape: TypeAlias = Literal["force", "couple", "uniform", "falling", "rising", "heat"]

LETTERS: Mapping[LoadShape, str] = {
    "force": "P",
    "couple": "M",
    "uniform": "w",
    "falling": "w",
    "rising": "w",
    "heat": "M",
}


@dataclass(frozen=True, slots=True)
class CaseFormulas:
    """Formulas for any x, and the shorter ones that tables give where x is "0", "a", "L/2" or "L"."""

    deflection: str
    slope: str
    deflections_at: Mapping[str, str] = field(default_factory=dict)
    slopes_at: Mapping[str, str] = field(default_factory=dict)


# The load stands at, or reaches to, a distance a from the fixed end. These hold for x up to a.
CANTILEVER: Mapping[LoadShape, CaseFormulas] = {
    "force": CaseFormulas("-P*x^2*(3*a - x)/6", "-P*x*(2*a - x)/2", {"a": "-P*a^3/3"}, {"a": "-P*a^2/2"}),
    "couple": CaseFormulas("M*x^2/2", "M*x", {"a": "M*a^2/2"}, {"a": "M*a"}),
    "uniform": CaseFormulas(
        "-w*x^2*(6*a^2 - 4*a*x + x^2)/24",
        "-w*x*(3*a^2 - 3*a*x + x^2)/6",
        {"a": "-w*a^4/8"},
        {"a": "-w*a^3/6"},
    ),
    "falling": CaseFormulas(
        "-w*x^2*(10*a^3 - 10*a^2*x + 5*a*x^2 - x^3)/(120*a)",
        "-w*x*(4*a^3 - 6*a^2*x + 4*a*x^2 - x^3)/(24*a)",
        {"a": "-w*a^4/30"},
        {"a": "-w*a^3/24"},
    ),
    "rising": CaseFormulas(
        "-w*x^2*(20*a^3 - 10*a^2*x + x^3)/(120*a)",
        "-w*x*(8*a^3 - 6*a^2*x + x^3)/(24*a)",
        {"a": "-11*w*a^4/120"},
        {"a": "-w*a^3/8"},
    ),
    "heat": CaseFormulas("M*x^2/2", "M*x", {"a": "M*a^2/2"}, {"a": "M*a"}),
}

# A simple span L, with the load at, or reaching to, a distance a from the support at x = 0, and b = L - a.
# These hold for x up to a.
SPAN: Mapping[LoadShape, CaseFormulas] = {
    "force": CaseFormulas(
        "-P*b*x*(L^2 - b^2 - x^2)/(6*L)",
        "-P*b*(L^2 - b^2 - 3*x^2)/(6*L)",
        {"a": "-P*a^2*b^2/(3*L)", "L/2": "-P*b*(3*L^2 - 4*b^2)/48"},
        {"0": "-P*a*b*(L + b)/(6*L)", "a": "-P*a*b*(b - a)/(3*L)"},
    ),
    "couple": CaseFormulas(
        "-M*x*(L^2 - 3*b^2 - x^2)/(6*L)",
        "-M*(L^2 - 3*b^2 - 3*x^2)/(6*L)",
        {"a": "M*a*b*(b - a)/(3*L)"},
        {"0": "-M*(L^2 - 3*b^2)/(6*L)", "a": "M*(L^2 - 3*a*b)/(3*L)"},
    ),
    "uniform": CaseFormulas(
        "-w*x*(a^2*(2*L - a)^2 - 2*a*x^2*(2*L - a) + L*x^3)/(24*L)",
        "-w*(a^2*(2*L - a)^2 - 6*a*x^2*(2*L - a) + 4*L*x^3)/(24*L)",
        {"a": "-w*a^3*(L - a)*(4*L - 3*a)/(24*L)"},
        {"0": "-w*a^2*(2*L - a)^2/(24*L)"},
    ),
    "falling": CaseFormulas(
        "-w*x*(a^3*(20*L^2 - 15*a*L + 3*a^2) - 10*a^2*x^2*(3*L - a) + 3*L*x^3*(5*a - x))/(360*a*L)",
        "-w*(a^3*(20*L^2 - 15*a*L + 3*a^2) - 30*a^2*x^2*(3*L - a) + 15*L*x^3*(4*a - x))/(360*a*L)",
        {"a": "-w*a^3*(L - a)*(20*L - 13*a)/(360*L)"},
        {"0": "-w*a^2*(20*L^2 - 15*a*L + 3*a^2)/(360*L)"},
    ),
    "rising": CaseFormulas(
        "-w*x*(a^3*(40*L^2 - 45*a*L + 12*a^2) - 10*a^2*x^2*(3*L - 2*a) + 3*L*x^4)/(360*a*L)",
        "-w*(a^3*(40*L^2 - 45*a*L + 12*a^2) - 30*a^2*x^2*(3*L - 2*a) + 15*L*x^4)/(360*a*L)",
        {"a": "-w*a^3*(L - a)*(5*L - 4*a)/(45*L)"},
        {"0": "-w*a^2*(40*L^2 - 45*a*L + 12*a^2)/(360*L)"},
    ),
    "heat": CaseFormulas("-M*x*(a*(2*L - a) - L*x)/(2*L)", "-M*(a*(2*L - a) - 2*L*x)/(2*L)"),
}

# The unloaded rest of that span, with x from the support at its own end.
SPAN_BEYOND: Mapping[LoadShape, CaseFormulas] = {
    "uniform": CaseFormulas(
        "-w*a^2*x*(2*L^2 - a^2 - 2*x^2)/(24*L)",
        "-w*a^2*(2*L^2 - a^2 - 6*x^2)/(24*L)",
        {"L/2": "-w*a^2*(3*L^2 - 2*a^2)/96"},
        {"0": "-w*a^2*(2*L^2 - a^2)/(24*L)"},
    ),
    "falling": CaseFormulas(
        "-w*a^2*x*(10*L^2 - 3*a^2 - 10*x^2)/(360*L)",
        "-w*a^2*(10*L^2 - 3*a^2 - 30*x^2)/(360*L)",
        slopes_at={"0": "-w*a^2*(10*L^2 - 3*a^2)/(360*L)"},
    ),
    "rising": CaseFormulas(
        "-w*a^2*x*(5*L^2 - 3*a^2 - 5*x^2)/(90*L)",
        "-w*a^2*(5*L^2 - 3*a^2 - 15*x^2)/(90*L)",
        slopes_at={"0": "-w*a^2*(5*L^2 - 3*a^2)/(90*L)"},
    ),
    "heat": CaseFormulas("-M*a^2*x/(2*L)", "-M*a^2/(2*L)"),
}

# Where a = L: a couple on the far support, or a load over the whole span.
WHOLE_SPAN: Mapping[LoadShape, CaseFormulas] = {
    "couple": CaseFormulas(
        "-M*x*(L^2 - x^2)/(6*L)",
        "-M*(L^2 - 3*x^2)/(6*L)",
        {"L/2": "-M*L^2/16"},
        {"0": "-M*L/6", "L/2": "-M*L/24", "L": "M*L/3"},
    ),
    "uniform": CaseFormulas(
        "-w*x*(L^3 - 2*L*x^2 + x^3)/24",
        "-w*(L^3 - 6*L*x^2 + 4*x^3)/24",
        {"L/2": "-5*w*L^4/384"},
        {"0": "-w*L^3/24", "L": "w*L^3/24"},
    ),
    "rising": CaseFormulas(
        "-w*x*(7*L^4 - 10*L^2*x^2 + 3*x^4)/(360*L)",
        "-w*(7*L^4 - 30*L^2*x^2 + 15*x^4)/(360*L)",
        {"L/2": "-5*w*L^4/768"},
        {"0": "-7*w*L^3/360", "L": "w*L^3/45"},
    ),
    "heat": CaseFormulas(
        "-M*x*(L - x)/2", "-M*(L - 2*x)/2", {"L/2": "-M*L^2/8"}, {"0": "-M*L/2", "L": "M*L/2"}
    ),
}

# Where a = L/2.
HALF_SPAN: Mapping[LoadShape, CaseFormulas] = {
    "force": CaseFormulas(
        "-P*x*(3*L^2 - 4*x^2)/48", "-P*(L^2 - 4*x^2)/16", {"a": "-P*L^3/48"}, {"0": "-P*L^2/16"}
    ),
    "couple": CaseFormulas(
        "-M*x*(L^2 - 4*x^2)/(24*L)", "-M*(L^2 - 12*x^2)/(24*L)", slopes_at={"0": "-M*L/24", "a": "M*L/12"}
    ),
    "uniform": CaseFormulas(
        "-w*x*(9*L^3 - 24*L*x^2 + 16*x^3)/384",
        "-w*(9*L^3 - 72*L*x^2 + 64*x^3)/384",
        {"a": "-5*w*L^4/768"},
        {"0": "-3*w*L^3/128"},
    ),
}
