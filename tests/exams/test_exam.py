import pytest
from hypothesis import given
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.exams.assignments import shared
from gradekit.exams.exam import read_exam
from gradekit.exams.issuing import issue
from gradekit.values.rational import Q, decimal_places
from tests.exams.samples import MINE, cantilever, first_problems, students
from tests.support import CASES

PNG = b"\x89PNG\r\n\x1a\n..."


def test_the_fixed_cases_store_the_values_in_their_comments():
    problems = issue(read_exam(CASES / "grading" / "exam.toml"), copies=1).key.sheets[0].problems
    assert [p.exact for p in problems[0].parts] == ["40", "400", "-1/105", "-1000/21", "0", "-56/3"]
    assert [(p.exact, p.unit) for p in problems[1].parts] == [("-20", "kN*m^2/EI"), ("-200/3", "kN*m^3/EI")]
    assert [[p.points for p in problem.parts] for problem in problems] == [[1] * 6, [1, 1], [1], [1] * 4]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('[[problems]]\nfamily = "gerber"', '"seed" is missing'),
        ('seed = "s"', "it has no problems"),
        ('seed = "s"\n[problems]\nfamily = "gerber"', "double brackets"),
        (
            'seed = "s"\n[[problems]]\ntemplate = "gerber/two_spn"',
            'problem 1: no template .*"gerber/two_span"',
        ),
        ('seed = "s"\n[[problems]]\nfamily = "gerbr"', 'Did you mean "gerber"'),
        ('seed = "s"\n[[problems]]\ntag = "setlement"', 'Did you mean "settlement"'),
        ('seed = "s"\n[[problems]]\nfamily = "cantilever"\ntag = "three spans"', "no template is all of"),
        ('seed = "s"\n[[problems]]\npoints = 3', "say which problem"),
        ('seed = "s"\n[[problems]]\ntemplate = "gone.toml"', "gone.toml: there is no such file"),
        (MINE + 'family = "gerber"', "Keep one of the two"),
        (MINE.replace("mine.toml", "gerber"), 'family = "gerber"'),
        (MINE.replace("mine.toml", "tip_load"), '"cantilever/tip_load" or "overhang/tip_load"'),
        (MINE.replace("mine.toml", "overhang/tip_load.toml"), 'leave out ".toml"'),
        (MINE.replace("mine.toml", "exam.toml"), "a template is needed"),
        ('tolerance = "2%"\n' + MINE, "under a line that says .grading."),
        (MINE + '[grading]\npaper = "a4"', "belongs to the whole exam"),
        (MINE + "marks = 4", 'Did you mean "points"'),
        (MINE + 'unit = "mm"', "belongs to a part"),
        (MINE + 'paper = "a4"', "belongs to the whole exam"),
        (MINE + 'tolerance = "2%"', "grading.tolerance"),
        (MINE + "points = 0", "more than 0 points"),
        (MINE + 'points = "10/3"', "more than 0 points"),
        (MINE + 'parts.c.text = "?"', 'has no part "c"'),
        (MINE + 'parts = ["a"]', '"parts" goes by letter'),
        (MINE + "only = []", "keep at least one part"),
        (MINE + 'parts.a = "?"', "part a: expected a table"),
        (MINE + 'parts.a.unit = "mrad"', r"part a \(reaction_moment\): .*mrad"),
        (MINE + 'parts.b.unit = "mm"', "part b .* while EI is a symbol"),
        (MINE + 'grading.tolerance = "wide"', "cannot read"),
        (MINE + 'grading.tolerance = "1,5 %"', "decimal point"),
        (MINE + 'grading.tolerance = "1 mm"', "part 1a: a tolerance in mm does not fit"),
        (MINE + 'intro = "{at}"', 'intro, "{at}": this fits only a part'),
        (MINE + 'intro = "{=Q}"', "not in .vary."),
        (MINE + 'intro = "{at: L/2}"', "has no letter"),
        ('logo = "mine.toml"\n' + MINE, "not a PNG or JPEG"),
        ('layout = "."\n' + MINE, "holds no layout"),
        ('layout = "gone"\n' + MINE, "is not a folder"),
        (cantilever(), "an exam is needed"),
    ],
)
def test_a_mistake_names_the_file_and_the_cause(exam_of, text, words):
    with pytest.raises(GradekitError, match=f"exam.toml.*{words}"):
        issue(exam_of(text, mine=cantilever()), copies=1)


def test_problems_of_one_family_differ_and_leave_a_named_template_alone(exam_of):
    picks = set()
    for seed in range(12):
        text = f'seed = {seed}\nunits = "si"\n' + '[[problems]]\nfamily = "Gerber"\n' * 4
        exam = exam_of(text + '[[problems]]\ntemplate = "gerber/two_span"')
        templates = [assignment.template for assignment in exam.assignments]
        assert len({template.name for template in templates}) == 5
        assert all(t.family == "gerber" and t.units.is_si and "formula" not in t.tags for t in templates)
        picks.add(templates[0].name)
    assert len(picks) > 3


def test_choosing_by_difficulty_tag_and_units(exam_of):
    exam = exam_of(
        'seed = "s"\nunits = "SI"\n[[problems]]\ndifficulty = "hard"\ntag = "stepped"\nunits = "US"\n'
        '[[problems]]\nfamily = "overhang"\ntags = ["formula"]'
    )
    stepped, formula = (assignment.template for assignment in exam.assignments)
    assert (stepped.difficulty, "stepped" in stepped.tags, stepped.units.name) == ("hard", True, "kip-ft")
    assert (formula.name, formula.units.name) == ("overhang/formula", "kN-m")


def test_the_narrowest_rule_wins(exam_of):
    text = (
        MINE + 'grading = { tolerance = "3%", credit = { rounded = 0 } }\nparts.1B.grading.tolerance = "4%"\n'
    )
    text += '[[problems]]\ntemplate = "mine.toml"\n[grading]\ntolerance = "2%"\nfor.1.credit.wrong_sign = 0.1'
    rulebook = issue(exam_of(text, mine=cantilever()), copies=1).key.rulebook
    assert [rulebook[part].tolerance.amount * 100 for part in ("1a", "1b", "2a")] == [3, 4, 2]
    assert (rulebook["1b"].credit["rounded"], rulebook["1b"].credit["wrong_sign"]) == (0, Q(1, 10))


def test_wording_follows_the_mirror_and_leaves_latex_alone(exam_of):
    text = 'method = "Virtual work"\n' + MINE + "intro = 'Wall at {at: 0}, $P_{=P}$, $\\frac{{=L}}{P}$.'\n"
    text += "parts.b.text = 'At {at}: $y_{at} \\text{at} \\frac{at}{to}$'"
    exam = exam_of(text, mine=cantilever("L = [3]\nP = [12]", top="mirror = true"))
    by_wall = {p.beam.supports[0].at: p for p in first_problems(issue(exam, copies=20).key)}
    assert by_wall[0].intro == r"Wall at A, $P_{12}$, $\frac{3}{P}$."
    assert by_wall[3].intro.startswith("Wall at B,")
    assert by_wall[0].parts[1].text == r"At B: $y_{B} \text{at} \frac{at}{to}$"
    assert by_wall[3].parts[1].text.startswith("At A: $y_{A}")
    assert by_wall[0].method == "virtual-work"


def test_a_part_is_asked_in_the_exams_unit_and_so_is_a_late_students(exam_of):
    template = cantilever(asks='{ quantity = "slope", at = "L", unit = "rad" }', beam="EI = 200000")
    plain = exam_of(MINE, mine=template)
    exam = exam_of(MINE + 'parts.a.unit = "mrad"')
    problems = first_problems(issue(exam, students(4), earlier=issue(exam, students(2)).key).key)
    for problem in problems:
        length, load = problem.beam.length, problem.beam.loads[0].value
        assert (problem.parts[0].value, problem.parts[0].unit) == (-load * length**2 / 400, "mrad")
    assert exam.fingerprint != plain.fingerprint


def test_an_exam_that_sets_no_unit_keeps_its_fingerprint(exam_of):
    """Pinned from before parts had units, since a key that is already issued must still fit its exam."""
    assert exam_of('seed = "s"\n[[problems]]\nfamily = "gerber"').fingerprint.startswith("122dce587ee73deb")


def test_logo_and_layout_are_taken_in_but_are_no_change(exam_of, tmp_path):
    (tmp_path / "My crest.v2.JPG").write_bytes(PNG)
    (tmp_path / "look").mkdir()
    (tmp_path / "look" / "sheet.typ.j2").write_bytes("é\r\n".encode("utf-16"))
    (tmp_path / "look" / "notes.txt").write_text("private")
    exam = exam_of('logo = "My crest.v2.JPG"\nlayout = "look"\n' + MINE, mine=cantilever())
    assert exam.heading.logo == "My-crest-v2.png"
    assert exam.heading.files == {"sheet.typ.j2": "é\n".encode(), "My-crest-v2.png": PNG}
    assert exam.fingerprint == exam_of(MINE).fingerprint


def test_only_the_meaning_counts_as_a_change(exam_of, tmp_path):
    first = exam_of(MINE, mine=cantilever("L = [2.5]\nP = [10]")).fingerprint
    retyped = "# note\n" + MINE.replace("seed", "Seed") + "points = 10.0"
    (tmp_path / "mine.toml").write_bytes(cantilever("P = [10.0] # kN\nL = [2.50]").encode("utf-16"))
    assert exam_of(retyped).fingerprint == first
    assert (
        len(
            {
                exam_of(f'title = "{e}"\n' + MINE.replace('"s"', f'"{e}"')).fingerprint
                for e in ("é", "e\u0301")
            }
        )
        == 1
    )
    changed = [MINE + "points = 9", MINE + 'intro = "x"', MINE.replace('"s"', '"t"'), 'title = "T"\n' + MINE]
    prints = [exam_of(text).fingerprint for text in changed]
    prints.append(exam_of(MINE, mine=cantilever("L = [2.5]\nP = [100]")).fingerprint)
    assert len({first, *prints}) == 6


@pytest.mark.parametrize(
    ("points", "weights", "expected"),
    [
        (10, [1, 2, 2], "2 4 4"),
        (10, [1, 3], "5/2 15/2"),
        (10, [1, 1, 1], "3 7/2 7/2"),
        (20, [1, 1, 1], "6 7 7"),
    ],
)
def test_points_are_round(points, weights, expected):
    assert shared(Q(points), list(map(Q, weights))) == [Q(share) for share in expected.split()]


@given(st.integers(1, 10_000), st.lists(st.integers(1, 1000), min_size=1, max_size=26))
def test_points_add_up_and_every_part_has_some(hundredths, weights):
    shares = shared(Q(hundredths, 100), list(map(Q, weights)))
    assert sum(shares) == Q(hundredths, 100)
    assert all(share > 0 and decimal_places(share) is not None for share in shares)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda look: (look / "my crest$.png").write_bytes(PNG), "use only letters"),
        (lambda look: (look / "crest.png").symlink_to(look.parent / "mine.toml"), "outside the folder"),
        (lambda look: [(look / f"{n}.png").write_bytes(PNG * 150_000) for n in range(20)], "Keep only what"),
    ],
)
def test_a_layouts_files_are_plain_and_few(exam_of, tmp_path, make, cause):
    (look := tmp_path / "look").mkdir()
    (look / "sheet.typ.j2").write_text("x")
    make(look)
    with pytest.raises(GradekitError, match=cause):
        exam_of('layout = "look"\n' + MINE, mine=cantilever())


def test_a_logo_does_not_replace_a_layouts_picture_of_the_same_name(exam_of, tmp_path):
    (tmp_path / "look").mkdir()
    for name, content in {"look/sheet.typ.j2": b"x", "look/a.png": PNG, "a.png": PNG + b"!"}.items():
        (tmp_path / name).write_bytes(content)
    heading = exam_of('logo = "a.png"\nlayout = "look"\n' + MINE, mine=cantilever()).heading
    assert (heading.files["a.png"], heading.files[heading.logo]) == (PNG, PNG + b"!")


@pytest.mark.parametrize(
    ("whole", "own", "is_doubted"),
    [("moment-area", "", True), ("three-moment", "", False), ("moment-area", "moment-area", False)],
)
def test_an_exams_method_replaces_a_templates_with_a_warning(exam_of, whole, own, is_doubted):
    text = f'seed = "s"\nmethod = "{whole}"\n[[problems]]\ntemplate = "indeterminate/three_moment_wall"\n'
    exam = exam_of(text + f'method = "{own}"' * bool(own))
    assert [warning.code for warning in exam.warnings] == ["method_overruled"] * is_doubted
