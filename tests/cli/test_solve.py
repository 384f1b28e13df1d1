"""`gradekit solve`."""

import json
import re
from fractions import Fraction

import pytest
from pypdf import PdfReader

from tests.beams.tables import beam, cantilever, expression, point, same, simple, span, spread, support
from tests.support import ROOT, published_beams

MANUAL = (ROOT / "docs" / "beams.md").read_text(encoding="utf-8")
OFF_CENTRE = simple(4, point(3, 8))


@pytest.fixture
def solve(gradekit, tmp_path):
    def run(table, *options):
        path = tmp_path / ("beam.toml" if isinstance(table, str) else "beam.json")
        path.write_text(table if isinstance(table, str) else json.dumps(table), encoding="utf-8")
        return gradekit("solve", path, *options)

    return run


def rows(text):
    return [re.split(r"\s{3,}", line.strip()) for line in text.splitlines()]


def test_the_manuals_beams_are_solved_as_it_shows(solve):
    first, *others = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)
    shown, printed = re.findall(r"```text\n(.*?)```", MANUAL, re.DOTALL)[0], solve(first).out
    assert [block for block in shown.split("\n\n") if block not in printed] == []
    assert [solve(text).status for text in others] == [0, 0, 0]


def test_a_propped_cantilever_in_numbers(solve):
    # R = 5P/16, M = 3PL/16, y = -7PL^3/(768EI), and the largest is PL^3/(48*sqrt(5)*EI).
    out = solve(span(6, "fixed", "roller", point(3, 40), EI=10_000)).out
    assert ["C", "6", "roller", "25/2 = 12.5"] in rows(out)
    assert ["A", "0", "fixed", "55/2 = 27.5", "45"] in rows(out)
    assert ["B", "3", "-9/8000 = -0.001125", "-63/8000 = -0.007875", "-7.875"] in rows(out)
    assert "Largest deflection: -9*sqrt(5)/2500 = -0.008050 m = -8.050 mm" in out
    assert out.isascii()


def test_both_sides_of_a_hinge(solve):
    out = solve(span(4, "fixed", "roller", point(2, 3), hinges=[2])).out
    assert ["B left", "2", "-6/EI", "-8/EI"] in rows(out)
    assert ["B right", "2", "4/EI", "-8/EI"] in rows(out)


def test_multiples_of_one_over_ei(solve):
    assert ["B", "4", "-80/EI", "-640/(3*EI) = -213.3/EI"] in rows(solve(cantilever(4, point(4, 10))).out)
    assert "-10*sqrt(5)/(3*EI) = -7.454 kN*m^3/EI, at x = sqrt(5) = 2.236 m" in solve(OFF_CENTRE).out


def test_us_deflections_are_also_in_inches(solve):
    out = solve(cantilever(20, point(20, 15), units="kip-ft", E="29000 ksi", I="758 in^4")).out
    assert "ft = -3.144 in, at x = 20 ft" in out


def test_symbols(solve):
    out = solve(span("L", "fixed", "roller", spread(0, "L", "w")), "--at", "L/2").out
    assert ["B", "L/2", "-L**3*w/(192*EI)", "-L**4*w/(192*EI)"] in rows(out)
    assert "= -0.005416*L**4*w/EI, at x = L*(15 - sqrt(33))/16 = 0.5785*L" in out
    assert "-0.006563*L**4*w/EI, at x = 0.4598*L" in solve(simple("L", spread(0, "L/2", "w"))).out


def test_all_else_is_printed_when_the_largest_value_has_no_one_formula(solve):
    table = simple("a + b", point("a", "P"))
    status, out, _ = solve(table)
    assert status == 0
    assert "Largest deflection: no one formula" in out
    assert "Largest moment: P*a*b/(a + b), at x = a" in out
    assert "M     = P*b*x/(a + b)" in out
    assert json.loads(solve(table, "--json").out)["max_deflection"] is None


def test_neutral_equilibrium_is_said_only_when_it_is_used(solve):
    seesaw = beam(2, [support("pin", 1)], point(0, 1), point(2, 1), neutral_equilibrium=True)
    assert "neutral equilibrium" in solve(seesaw).out
    assert json.loads(solve(seesaw, "--json").out)["neutral_equilibrium"] is True
    assert "neutral" not in solve(OFF_CENTRE | {"neutral_equilibrium": True}).out


def test_very_large_and_very_long_numbers(solve):
    table = cantilever("(10^30)^3", point("(10^30)^3", "(10^30)^3/7"), EI=1)
    assert "Largest deflection: -4.762e358 m" in solve(table).out
    tip = json.loads(solve(table, "--json").out)["points"][-1]["deflection"]
    assert (Fraction(tip["exact"]), tip["value"]) == (Fraction(-(10**360), 21), None)


def test_the_json_keeps_its_shape(solve):
    def value(exact, unit):
        return {"exact": exact, "value": pytest.approx(float(expression(exact))), "unit": unit}

    data = json.loads(solve(OFF_CENTRE, "--json", "--at", "3", "--at", "1000 mm").out)
    assert [(entry["point"], entry["side"]) for entry in data["points"]] == [
        *(("A", None), ("B", None), ("C", "left"), ("C", "right"), ("D", None))
    ]
    assert data | {key: data[key][1] for key in ("reactions", "points", "equations")} == {
        "format": 1,
        "units": "kN-m",
        "redundants": 0,
        "neutral_equilibrium": False,
        "reactions": {
            "point": "D",
            "at": value("4", "m"),
            "type": "roller",
            "reaction": value("6", "kN"),
            "reaction_moment": value("0", "kN*m"),
        },
        "points": {
            "point": "B",
            "at": value("1", "m"),
            "side": None,
            "shear": value("2", "kN"),
            "moment": value("2", "kN*m"),
            "slope": value("-4", "kN*m^2/EI"),
            "deflection": value("-14/3", "kN*m^3/EI"),
        },
        "max_deflection": {"at": value("sqrt(5)", "m"), "deflection": value("-10*sqrt(5)/3", "kN*m^3/EI")},
        "max_moment": {"at": value("3", "m"), "moment": value("6", "kN*m")},
        "variable": "x",
        "equations": {
            "from": "3",
            "to": "4",
            "shear": "-6",
            "moment": "-6*x + 24",
            "slope": "-3*x**2/EI + 24*x/EI - 41/EI",
            "deflection": "-x**3/EI + 12*x**2/EI - 41*x/EI + 36/EI",
        },
    }


@pytest.mark.parametrize("case", published_beams("textbook_beams"), ids=lambda case: case["name"])
def test_textbook_values_are_in_the_json_and_its_equations(solve, case):
    wanted = [entry for entry in case["expect"] if entry["quantity"] in ("slope", "deflection")]
    options = [word for entry in wanted for word in ("--at", entry["at"])]
    assert solve(case["beam"], *options).status == 0
    data = json.loads(solve(case["beam"], "--json", *options).out)
    for entry in wanted:
        x, name = expression(entry["at"]), entry["quantity"]
        here = [row for row in data["points"] if (expression(row["at"]["exact"]) - x).expand() == 0]
        found = here[-1 if entry.get("side") == "right" else 0][name]
        over = "/EI" if found["unit"].endswith("/EI") else ""
        assert same(expression(f"({found['exact']}){over}"), entry["value"])
        equations = [expression(row[name]).subs(expression("x"), x) for row in data["equations"]]
        assert any((equation - expression(entry["value"])).cancel() == 0 for equation in equations)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (OFF_CENTRE, ["--at", "-1"], '--at "-1": -1 is off the beam'),
        (OFF_CENTRE, ["--at", "2 kN"], "a length is needed"),
        (simple("a + b"), ["--at", "a", "--at", "b"], '--at "b": cannot tell whether'),
        (OFF_CENTRE, ["--method", "moment area method"], 'Did you mean "moment-area"'),
        (OFF_CENTRE | {"hinges": [1]}, [], "beam.json: the beam is a mechanism"),
        (simple(4, point(5, 1)), [], "beam.json, load 1: 5 is off the beam"),
        ("length = L", [], "beam.toml: not valid TOML"),
        ("", [], 'beam.toml: "length" is missing'),
        ("[beam]\nlength = 4", [], "this is a template"),
    ],
)
def test_bad_input(solve, table, options, message):
    status, out, err = solve(table, *options)
    assert (status, out) == (2, "")
    assert message in err


def test_a_method_without_a_pdf_is_not_ignored_in_silence(solve):
    status, out, err = solve(OFF_CENTRE, "--json", "--method", "Virtual Work")
    assert (status, json.loads(out)["format"]) == (0, 1)
    assert "add --pdf" in err


@pytest.mark.parametrize(
    ("method", "word"), [("conjugate-beam", "conjugate"), ("castigliano", "castigliano")]
)
def test_a_worked_solution_leaves_the_json_clean(solve, tmp_path, method, word):
    pdf = tmp_path / "worked.pdf"
    options = ("--json", "--at", 1, "--method", method, "--pdf", pdf, "--engine", "typst")
    status, out, err = solve(OFF_CENTRE, *options)
    assert (status, out) == (0, solve(OFF_CENTRE, *options[:3]).out)
    assert f"Wrote {pdf}" in err
    assert word in " ".join(page.extract_text() for page in PdfReader(pdf).pages).lower()


def test_a_worked_solution_never_replaces_the_beam_file(gradekit, tmp_path):
    path = tmp_path / "beam.txt"
    path.write_text(json.dumps(OFF_CENTRE))
    assert gradekit("solve", path, "--pdf", path).status == 2
    assert json.loads(path.read_text()) == OFF_CENTRE


@pytest.mark.parametrize("moving", [{}, {"moving": {"axles": [25]}}])
@pytest.mark.parametrize(("modulus", "warned"), [(200, True), ("200 GPa", False)])
def test_a_forgotten_unit_gets_a_warning(solve, modulus, warned, moving):
    ran = solve(OFF_CENTRE | {"E": modulus, "I": "50e6 mm^4"} | moving)
    assert ("leave the moving load off" in ran.err) == bool(moving)
    assert (ran.status, "more than a tenth of its length" in ran.err) == (0, warned)


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (beam(60, [support("roller", x) for x in range(61)], point(0.5, 8)), "61 supports"),
        (simple(4, *[point(3, 8)] * 500), "500 loads"),
        (simple(60, *(spread(2 * x, 2 * x + 1, 8) for x in range(30))), "61 lettered points"),
    ],
)
def test_a_beam_past_the_limit_gets_its_results_but_no_worked_solution(solve, tmp_path, table, cause):
    ran = solve(table, "--pdf", tmp_path / "worked.pdf")
    assert (ran.status, list(tmp_path.glob("worked*"))) == (2, [])
    assert f"beam.json: the beam has {cause}, and the limit for a worked solution" in ran.err
    assert solve(table).status == 0


@pytest.mark.parametrize("name", ["worked.docx", "worked.PNG", "worked.toml"])
def test_a_pdf_is_not_written_under_another_kinds_name(solve, tmp_path, name):
    ran = solve(OFF_CENTRE, "--pdf", tmp_path / name)
    assert (ran.status, list(tmp_path.glob("worked*"))) == (2, [])
    assert "Give a name that ends in .pdf, .html or .tex." in ran.err


@pytest.mark.parametrize(
    ("name", "written", "start"),
    [
        ("w.html", "w.html", "<!doctype html"),
        ("w.tex", "w.tex", "\\documentclass"),
        ("w.pdf", "w.tex", "\\documentclass"),
    ],
)
def test_a_worked_solution_that_is_no_pdf(solve, tmp_path, name, written, start):
    ran = solve(OFF_CENTRE, "--pdf", tmp_path / name, "--engine", "none")
    assert [path.name for path in tmp_path.glob("w.*")] == [written] and written in ran.err
    text = (tmp_path / written).read_text("utf-8")
    assert start in text.lower()[:400] and "conjugate" in text


@pytest.mark.parametrize(("gap", "said"), [(1, "The gap at C closes."), (99, "The gap at C stays open")])
def test_a_gap_is_said_to_close_or_not(solve, gap, said):
    assert said in solve(beam(4, [support("fixed", 0), support("roller", 4, gap=gap)], point(2, 3), EI=1)).out
