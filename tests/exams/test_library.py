from itertools import pairwise

import pytest

from gradekit.beams.solver.analysis import analyse
from gradekit.documents.blocks import BoxedAnswer
from gradekit.documents.drawing import Drawing
from gradekit.documents.text import plain_text
from gradekit.errors import GradekitError
from gradekit.exams.templates.library import library, matching
from gradekit.exams.templates.model import BEYOND_BEAMS, DIFFICULTIES, FAMILIES
from gradekit.exams.variants.template_check import check_template
from gradekit.grading.key_checks import problem_warnings
from gradekit.pages.solutions import worked_problems
from gradekit.pages.statements import problem_figure
from gradekit.parts.rules import Rulebook
from tests.builders import draw_practice
from tests.exams.elements import check_answers
from tests.exams.samples import cantilever
from tests.overlaps import overlaps
from tests.support import one_in, said

TEMPLATES = {template.name: template for template in library()}


@pytest.mark.parametrize("name", one_in(6, TEMPLATES))
def test_every_template_passes_its_check(name):
    template = TEMPLATES[name]
    assert template.title
    assert name.startswith(f"{template.family}/")
    seeds = 12 if template.kinds == ["value"] else 4
    for check in check_template(template, seeds):
        assert not said(check.warnings)
        assert not check.sharing
        assert check.combinations >= 300
        first = check.problems[0]
        # Elements cannot place a mechanism.
        if not first.beam.neutral_equilibrium:
            check_answers(first)
        for rules in ({}, {"units": "required", "decimal_mark": ","}):
            assert not said(problem_warnings([first], Rulebook([part.id for part in first.parts], rules)))
        if first.key_format > 1:
            assert_solved_cleanly(first)
        assert len(check.different) == seeds
        for problem in check.problems:
            assert not overlaps(problem_figure(problem))
            assert_as_labelled(problem, template)


def assert_solved_cleanly(problem):
    blocks = worked_problems([problem])
    assert not [overlap for block in blocks if isinstance(block, Drawing) for overlap in overlaps(block)]
    boxed = {plain_text(block.label) for block in blocks if isinstance(block, BoxedAnswer)}
    assert boxed == {f"({part.letter})" for part in problem.parts if part.kind != "manual"}


def assert_as_labelled(problem, template):
    beam, tags = problem.beam, template.tags
    assert len(problem.parts) >= 3
    assert (beam.redundants > 0) == (template.family == "indeterminate")
    assert bool(beam.hinges) == (template.family == "gerber") or template.family == "indeterminate"
    assert ("formula" in tags) == (beam.is_symbolic and not problem.unknowns)
    assert ("in_terms_of_ei" in tags) == any(part.unit.endswith("/EI") for part in problem.parts)
    assert ("rigid" in tags) == any(not segment.ratio for segment in beam.segments)
    assert ("gap" in tags) == bool(beam.gaps)
    if problem.unknowns or beam.symbols or not beam.exists:
        return
    if "formula" not in tags:
        assert min(b - a for a, b in pairwise(problem.letters)) >= beam.length / 13
    if beam.rigidity is not None:
        curve = analyse(beam).conjugate.moment
        largest = max(abs(curve.at(beam.length * step / 50)) for step in range(51)) / beam.rigidity
        assert beam.length / 2200 < largest <= beam.length / 100


@pytest.mark.parametrize("family", [family for family in FAMILIES if family != BEYOND_BEAMS])
def test_each_family_serves_a_whole_course(family):
    templates = matching(family)
    assert len(templates) >= 8
    assert {template.difficulty for template in templates} == set(DIFFICULTIES)
    assert {template.units.is_si for template in templates} == {True, False}
    assert all(matching(family, kind=kind) for kind in ("equation", "design", "choice", "manual"))
    assert {tuple(template.kinds) for template in templates} == {("value",)}
    assert {"formula", "in_terms_of_ei", "couple"} <= {tag for template in templates for tag in template.tags}


def test_a_worksheet_goes_from_easy_to_hard_over_different_templates():
    problems = draw_practice(["Gerber"], 4, "7")
    levels = [DIFFICULTIES.index(TEMPLATES[problem.template].difficulty) for problem in problems]
    assert levels == [0, 0, 1, 2]
    assert len({problem.template for problem in problems}) == 4
    assert [problem.parts[1].id for problem in problems] == ["1b", "2b", "3b", "4b"]


def test_a_worksheet_follows_its_seed_and_takes_tags_and_layouts_by_turns():
    names = ["cantilever/uniform_load", "guided"]
    problems = draw_practice(names, 4, 1)
    assert [len(problem.beam.loads) for problem in problems[:2]] in ([1, 2], [2, 1])
    assert {problem.template for problem in problems[2:]} == {"indeterminate/guided_end"}
    assert draw_practice(names, 4, "1") == problems != draw_practice(names, 4, "2")


def test_a_worksheet_never_repeats_a_problem(tmp_path):
    (tmp_path / "few.toml").write_text(cantilever("L = [2, 3]\nP = [10]"))
    names = [str(tmp_path / "few.toml")]
    assert {problem.beam.length for problem in draw_practice(names, 2, "s")} == {2, 3}
    assert len(set(draw_practice([*names, "cantilever/tip_load"], 7, "s"))) == 7
    with pytest.raises(GradekitError, match="only 2 different problems"):
        draw_practice(names, 3, "s")
    with pytest.raises(GradekitError, match='Did you mean "gerber"'):
        draw_practice(["gerbr"], 3, "s")


def test_a_worksheet_takes_a_kind_of_part():
    (problem,) = draw_practice(["manual"], 1, "s")
    assert "manual" in [part.kind for part in problem.parts]
