"""Questions with the author's own formulas: the built-in ones, their marking, and second thoughts."""

import io
import tomllib
import zipfile
from collections import Counter
from math import cos, degrees, pi, radians

import numpy as np
import pytest

from gradekit.exams.key.file import read_key
from gradekit.exams.key.model import Sheet
from gradekit.exams.templates.library import built_in, matching
from gradekit.grading.simulation import simulated_answers
from gradekit.parts.model import marking_of
from gradekit.parts.rules import Rules
from tests.builders import draw_practice, drawn_problem, marks_for
from tests.pdfs import ENGINES, pages_of, squeezed
from tests.support import csv_rows

HANGER = """
title = "Hanger"
intro = "A rod of {=d} mm at {=angle}° holds up {=P} kN."
[vary]
P = [40]
d = [20]
angle = [30]
[[ask]]
text = "Find the force."
name = "F"
answer = "P/cos(angle*pi/180)"
unit = "kN"
positive = "tension"
mistakes = [{ answer = "P/sin(angle*pi/180)", says = "The angle is from the vertical." }]
[[ask]]
text = "Find the stress."
name = "s"
answer = "1000*F/(pi*d^2/4)"
unit = "MPa"
mistakes = [{ answer = "1000*F/(pi*d^2)", says = "The radius is {=d/2} mm." }]
[[ask]]
text = "Find the factor of safety."
answer = "250/s"
[[ask]]
text = "Find the power at 2 m/s."
answer = "2*F"
unit = "kW"
size = true
"""
CHOICE = '[[ask]]\nkind = "choice"\ntext = "Which?"\nanswer = "{}"\n'
PICTURE = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 200 40"><text y="20">load {=P}</text></svg>'
# Each unit in newtons and metres.
KIP, INCH = 4448.2216152605, 0.0254
SIZES = {"kN": 1e3, "kip": KIP, "m": 1, "mm": 1e-3, "in": INCH, "ft": 12 * INCH, "N": 1, "deg": 1}
SIZES |= {"MPa": 1e6, "GPa": 1e9, "ksi": KIP / INCH**2, "psi": KIP / INCH**2 / 1000}
SIZES |= {"mm^4": 1e-12, "in^4": INCH**4, "kN/m": 1e3, "kip/ft": KIP / 12 / INCH}
SIZES |= {
    f"{force}*{arm}": SIZES[force] * SIZES[arm] for force in ("N", "kN", "kip") for arm in ("m", "in", "ft")
}


def truss(joints, members, roller, loads):
    """Solve the balance of every joint at once. A is pinned."""
    rows = {name: 2 * number for number, name in enumerate(joints)}
    matrix, right = np.zeros((2 * len(joints),) * 2), np.zeros(2 * len(joints))
    for column, (start, end) in enumerate(members):
        way = np.subtract(joints[end], joints[start])
        for name, sign in ((start, 1), (end, -1)):
            matrix[rows[name] : rows[name] + 2, column] = sign * way / np.hypot(*way)
    matrix[[0, 1, rows[roller] + 1], [-3, -2, -1]] = 1
    for name, load in loads.items():
        right[rows[name] : rows[name] + 2] -= load
    return dict(zip([*members, "H", "A", roller], np.linalg.solve(matrix, right), strict=True))


def truss_joints(force, length, **_):
    (p, q), (a, b, h) = force("P Q"), length("a b h")
    found = truss({"A": (0, 0), "B": (a + b, 0), "C": (a, h)}, ["AB", "BC", "AC"], "B", {"C": (q, -p)})
    return [found[name] for name in ("B", "BC", "AB", "AC")]


def truss_sections(force, length, **_):
    a, h = length("a h")
    joints = {name: (n * a, 0) for n, name in enumerate("ABCDE")}
    joints |= {name: (n * a, h) for n, name in enumerate("FGH", 1)}
    loads = {name: (0, -load) for name, load in zip("BCD", force("P Q S"), strict=True)}
    members = ["AB", "BC", "CD", "DE", "FG", "GH", "AF", "BF", "FC", "CG", "CH", "DH", "HE"]
    return [truss(joints, members, "E", loads)[name] for name in ("A", "FG", "BC", "FC")]


def three_hinged_frame(force, length, spread, **_):
    (p,), (w,), (a, b, h) = force("P"), spread("w"), length("a b h")
    # Both sums of forces, moments about E, and moments about the hinge for the left part.
    rows = [[1, 0, 1, 0], [0, 1, 0, 1], [0, -a - b, 0, 0], [h, -a, 0, 0]]
    right = [-p, w * (a + b), p * h - w * (a + b) ** 2 / 2, -w * a * a / 2]
    across_a, up_a, across_e, up_e = np.linalg.solve(rows, right)
    return up_e, -across_e, across_a, abs(up_a * (a + b) - across_a * h - w * (a + b) ** 2 / 2)


def two_springs(first, second, loads):
    return np.linalg.solve([[first + second, -second], [-second, second]], loads)


def stepped_bar(force, length, modulus, **_):
    (p, q), (e,), (a, b, big, small) = force("P Q"), modulus("E"), length("a b D d")
    first, second = e * pi * (big / 2) ** 2 / a, e * pi * (small / 2) ** 2 / b
    at_b, at_c = two_springs(first, second, [-p, q])
    return first * at_b, e * at_b / a, at_c


def shaft_torsion(torque, length, modulus, **_):
    (g,), (a, b, big, small) = modulus("G"), length("a b D d")
    first, second = g * pi / 2 * (big / 2) ** 4 / a, g * pi / 2 * (small / 2) ** 4 / b
    at_b, at_c = two_springs(first, second, torque("P Q"))
    return first * at_b, g * at_b / a * big / 2, degrees(at_c)


def column(length, modulus, stress, plain, **_):
    (e,), (strength,), (b, h, height), steps = modulus("E"), stress("fy"), length("b h L"), 100
    inertia = min(b, h) ** 2 * b * h / 12
    # The least eigenvalue of -y'' by finite differences, with y = 0 at the top and y' = 0 at the base.
    bending = 2 * np.eye(steps) - np.eye(steps, k=1) - np.eye(steps, k=-1)
    bending[0, 1] = -2
    euler = e * inertia * min(np.linalg.eigvals(bending).real) * (steps / height) ** 2
    return inertia, euler, strength * b * h, min(euler, strength * b * h) / plain["n"]


def plane_stress(stress, **_):
    pull, push, shear = stress("sx sy txy")
    (least, most), ways = np.linalg.eigh([[pull, shear], [shear, -push]])
    return (most - least) / 2, most, least, degrees(np.arctan(ways[1, 1] / ways[0, 1]))


def tapered_cantilever(force, length, modulus, **_):
    (p,), (e,), (b, tip, wall, span) = force("P"), modulus("E"), length("b h H L")
    x = (np.arange(100_000) + 0.5) * span / 100_000
    depth = np.interp(x, [0, span], [tip, wall])
    inertia = b * depth**3 / 12
    stresses = p * x * depth / 2 / inertia
    return x[stresses.argmax()], stresses.max(), np.mean(p * x * x / e / inertia) * span


SOLVERS = (column, plane_stress, shaft_torsion, stepped_bar, tapered_cantilever, three_hinged_frame)
SOLVERS += (truss_joints, truss_sections)
EVERY_ONE = "".join(f'[[problems]]\ntemplate = "{each.name}"\n' for each in matching("beyond_beams"))


@pytest.mark.parametrize("units", ["SI", "US"])
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_built_in_one_agrees_with_another_method_and_names_its_mistakes(solver, units):
    name = f"beyond_beams/{solver.__name__}"
    ranges = tomllib.loads(built_in(name).text)["vary" if units == "SI" else "other_units"]
    for problem in draw_practice([name], 3, "s", units):
        plain = {letter: float(value) for letter, value in problem.values}
        readers = {
            kind: lambda names, size=SIZES[entry[0]], plain=plain: [plain[n] * size for n in names.split()]
            for kind, entry in ranges.items()
            if isinstance(entry, list) and isinstance(entry[0], str)
        }
        answers = [float(part.value) * SIZES[part.unit] for part in problem.parts]
        assert answers == pytest.approx(solver(**readers, plain=plain), rel=1e-4)
    for index, part in enumerate(problem.parts):
        for wrong in part.target(Rules(), marking_of(problem.beam, [part])).wrong_answers(0):
            mark = marks_for(problem, *[""] * index, f"{float(wrong.coefficient):.5e}")[index]
            assert mark.verdict in ("known_mistake", "wrong_sign"), wrong


@pytest.mark.parametrize(
    ("typed", "verdicts"),
    [
        # 40/cos 30° is 46.19, and the rod's area is 314.2.
        (("46.19", "147.0", "1.700", "92.38"), "correct correct correct correct"),
        (("46190 N", "21.32 ksi", "1.7", "-92380 W"), "correct correct correct correct"),
        (("46.19 T", "147 kN", "2", "124 hp"), "correct wrong_unit wrong review"),
        (("46.19 C", "-147", "1.7", "92380"), "wrong_sign carried_forward correct wrong_unit"),
        (("80", "254.6", "0.982", "160"), "known_mistake carried_forward carried_forward carried_forward"),
        (("80", "63.66", "3.927", "0"), "known_mistake known_mistake carried_forward wrong"),
        (("50", "", "1.571", "-100"), "wrong blank carried_forward carried_forward"),
        (("50", "-159.2", "9", "100000"), "wrong wrong_sign wrong wrong_unit"),
    ],
)
def test_answers_are_marked_and_carried_by_name(typed, verdicts):
    assert [mark.verdict for mark in marks_for(drawn_problem(HANGER), *typed)] == verdicts.split()


def test_a_reason_has_the_authors_words_or_the_latest_answer_that_was_carried():
    __, stress, safety, __ = marks_for(drawn_problem(HANGER), "80", "63.66", "3.927")
    assert str(stress.reason) == "The radius is 10 mm."
    assert "your answer to 1b." in str(marks_for(drawn_problem(HANGER), "80", "254.6", "0.982")[2].reason)
    assert "your answer to 1b." in str(safety.reason)


def test_an_answer_about_a_beam_is_carried_into_a_formula():
    problem = drawn_problem("""
        [beam]
        length = 6
        supports = [{ type = "pin", at = 0 }, { type = "roller", at = 6 }]
        loads = [{ type = "point", at = 2, value = 30 }]
        [[ask]]
        quantity = "reaction"
        at = 0
        name = "R"
        [[ask]]
        text = "Find the stress on a bearing of 100 by 100 mm."
        answer = "1000*R/100^2"
        unit = "MPa"
    """)
    assert [marks_for(problem, "25000 N", stress)[1].verdict for stress in ("2", "2.5", "3")] == [
        *("correct", "carried_forward", "wrong")
    ]


def test_the_simulated_class_makes_the_mistakes_and_goes_on_with_them():
    problem = drawn_problem(HANGER)
    sheets = (simulated_answers(Sheet(f"S{number}", None, (problem,)), "s") for number in range(80))
    marks = Counter((m.part.id, m.verdict) for typed in sheets for m in marks_for(problem, *typed.values()))
    assert marks["1a", "correct"] > 40
    assert marks["1a", "known_mistake"] and marks["1b", "known_mistake"] and marks["1c", "carried_forward"]
    assert not [verdict for __, verdict in marks if verdict == "review"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("250/s", "sqrt(F - 15)", "3 of 51 draws fail"),
        ("250/s", "250/t", '"t" is neither in [vary] nor an earlier answer'),
        ('"P/cos(', '"s/cos(', "can use only earlier ones"),
        ("P/sin(", "P/sin(0*", 'mistake 1, "P/sin(0*angle*pi/180)", cannot be worked out'),
        ("250/s", "open('x')", "ask 3, answer"),
    ],
)
def test_a_check_reports_a_formula_that_fails(tmp_path, gradekit, old, new, words):
    text = HANGER.replace("[40]", "{ from = 10, to = 60 }").replace(old, new)
    (tmp_path / "own.toml").write_text(text, "utf-8")
    ran = gradekit(
        "templates", "check", tmp_path / "own.toml", "--seeds", 5, "--out", tmp_path, "--engine", "none"
    )
    assert words in ran.err


class Issued:
    """An exam of the hanger for two students, with a picture and a choice that rests on F alone."""

    def __init__(self, folder, gradekit):
        self.folder, self.out, self.gradekit = folder, folder / "out", gradekit
        text = HANGER.replace("[40]", "{ from = 20, to = 60 }") + CHOICE.format("3*F")
        (folder / "own.toml").write_text(f'picture = "own.svg"{text}', "utf-8")
        (folder / "own.svg").write_text(PICTURE)
        (folder / "exam.toml").write_text('seed = "s"\n[[problems]]\ntemplate = "own.toml"\n')
        (folder / "roster.csv").write_text("id,name\n1,Ana\n2,Ben\n")
        assert self.build().status == 0

    def build(self, *options):
        files = (self.folder / "exam.toml", "--roster", self.folder / "roster.csv", "--out", self.out)
        return self.gradekit("build", *files, "--engine", "none", *options)

    def change(self, name, old, new):
        (self.folder / name).write_text((self.folder / name).read_text("utf-8").replace(old, new), "utf-8")

    @property
    def sheets(self):
        return read_key(self.out / "key.json").sheets


@pytest.fixture
def issued(tmp_path, gradekit):
    return Issued(tmp_path, gradekit)


def test_a_corrected_formula_keeps_the_sheets_and_moves_the_marks(issued, gradekit):
    before = issued.sheets
    stress = dict(before[0].problems[0].values)["P"] / cos(radians(30)) / 0.31416
    (issued.out / "answers.csv").write_text(f"id,1c\n1,{float(355 / stress):.4f}\n")
    issued.change("own.toml", "250/s", "355/s")
    assert "a formula of problem 1 has changed" in issued.build().err
    assert issued.build("--force").status == gradekit("grade", issued.out).status == 0
    assert [(s.code, s.parts[4]) for s in issued.sheets] == [(s.code, s.parts[4]) for s in before]
    assert csv_rows(issued.out / "graded" / "marks.csv")[2]["verdict"] == "correct"


def test_a_formula_behind_printed_options_needs_new_sheets_which_can_be_reworded(issued):
    issued.change("own.toml", '"P/cos(', '"2*P/cos(')
    assert "2 sheets are now outdated" in issued.build("--force").err
    issued.change("own.toml", "Find the force", "Find the pull")
    assert issued.build().status == 0
    assert issued.sheets[0].parts[0].text == "Find the pull."


def test_a_picture_can_be_changed_and_outlives_its_file(issued, gradekit):
    codes = [sheet.code for sheet in issued.sheets]
    issued.change("own.svg", "load", "weight")
    assert issued.build().status == 0
    problem = issued.sheets[0].problems[0]
    assert problem.picture.texts == (f"weight {dict(problem.values)['P']}",)
    assert [sheet.code for sheet in issued.sheets] == codes
    (issued.folder / "own.svg").unlink()
    assert "own.svg: there is no such file" in issued.build().err
    assert gradekit("copy", issued.out, issued.folder / "next").status == 0
    assert "weight {=P}" in (issued.folder / "next" / "own.svg").read_text()


def test_a_mistake_is_told_in_the_exams_language(issued, gradekit):
    phrase = 'msgid "The angle is from the vertical."\nmsgstr "Desde la vertical."\n'
    (issued.folder / "es.po").write_text(phrase)
    issued.change("exam.toml", "seed", 'language = "es"\nseed')
    assert issued.build().status == 0
    (issued.out / "answers.csv").write_text(
        f"id,1a\n1,{2 * dict(issued.sheets[0].problems[0].values)['P']}\n"
    )
    gradekit("grade", issued.out, "--feedback", "--engine", "none")
    assert "Desde la vertical." in next(issued.out.glob("graded/feedback/*Ana*.html")).read_text("utf-8")


@pytest.mark.parametrize("system", ["moodle", "canvas", "qti21", "blackboard"])
def test_an_export_has_the_picture_and_says_what_is_positive(issued, gradekit, system):
    ran = gradekit("export", issued.out, "--to", system, "--out", issued.folder / "quiz")
    content = (issued.folder / "quiz").read_bytes()
    if zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as package:
            content = b"".join(map(package.read, package.namelist()))
    assert "Find the force. (+ tension)" in content.decode(errors="ignore").replace("\u00a0", " ")
    assert (b".png" in content) == (system != "blackboard") != ("can hold no picture" in ran.err)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_built_in_ones_print_with_their_values_in_the_pictures(tmp_path, gradekit, engine):
    (tmp_path / "exam.toml").write_text(f'seed = "s"\nunits = "US"\n{EVERY_ONE}')
    options = ("--copies", 1, "--solutions", "--out", tmp_path, "--engine", engine)
    ran = gradekit("build", tmp_path / "exam.toml", *options)
    assert (ran.status, ran.err) == (0, "")
    problems = read_key(tmp_path / "key.json").sheets[0].problems
    for name in ("sheets", "solutions"):
        pages = "".join(pages_of(tmp_path / f"{name}.pdf"))
        assert "{" not in pages and "kN" not in pages
        assert squeezed(f"{dict(problems[-1].values)['S']} kip") in pages
    assert "kip down" in problems[-1].picture.description


@pytest.mark.parametrize(("unit", "kept"), [("m^-1", "m^-1"), ("/m", "m^-1"), ("rad/m", "rad/m")])
def test_a_reciprocal_unit_gains_no_angle(unit, kept):
    problem = drawn_problem(f'[[ask]]\ntext = "Find the curvature."\nanswer = "1/250"\nunit = "{unit}"')
    assert problem.parts[0].unit == kept
    for typed in ("0.004", "0.004 m^-1", "0.004 /m", "0.004 rad/m", "4e-6 mm^-1"):
        assert marks_for(problem, typed)[0].verdict == "correct"
