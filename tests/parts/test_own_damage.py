"""Any formula of an author's is refused with its place, or else is printed and marked."""

import json

from hypothesis import given, settings
from hypothesis import strategies as st

from gradekit.errors import GradekitError
from gradekit.exams.templates.model import read_template
from gradekit.exams.variants.instances import instance_of, throws_of, variable_values
from gradekit.methods.solutions import solution_of
from gradekit.typeset import html
from gradekit.values.dice import Dice
from tests.builders import labelled, marks_for
from tests.files.damage import mistyped

TEMPLATE = """
vary = {{ P = [40], n = [-3], z = [0] }}
[[ask]]
text = "Find the force."
name = "F"
answer = "P/cos(1)"
[[ask]]
text = {text}
answer = {answer}
unit = "kN"
mistakes = [{{ answer = {mistake}, says = "No." }}]
"""
FUNCTIONS = ["sqrt", "abs", "sin", "cos", "tan", "asin", "acos", "atan", "exp", "ln", "-"]
FORMULAS = st.recursive(
    st.sampled_from(["P", "F", "n", "z", "pi", "2", "0.5", "30", "1e30", "1e-30", "9" * 99]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds("{}({})".format, st.sampled_from(FUNCTIONS), inner)
    ),
    max_leaves=6,
)


@settings(max_examples=150)
@given(FORMULAS, st.sampled_from(["answer", "mistake", "text"]), st.randoms(use_true_random=True))
def test_any_formula_is_refused_with_its_place_or_works(formula, where, dice):
    if dice.random() < 0.2:
        formula = mistyped(dice, formula, [*"()^,.e²⁻٣½_ {}$\\=<π\n", "sin", " mm", "w"])
    texts = {"answer": "2*F", "mistake": "3*F", "text": "P"} | {where: formula}
    texts["text"] = f"Use {{={texts['text']}}}."
    try:
        template = read_template("own.toml", TEMPLATE.format(**{k: json.dumps(v) for k, v in texts.items()}))
        values = variable_values(template, next(throws_of(template, Dice("own"))))
        instance = instance_of(template, {}, values, mirrored=False)
    except GradekitError as error:
        assert "ask 2" in str(error)
        return
    problem = labelled(1, instance.analysis.beam, instance.parts)
    assert "(b)" in html.blocks(solution_of(problem))
    right = f"{float(problem.parts[1].value):.8g}"
    # The second is right whatever the first is, which the formula is then worked out with.
    for first in ("74.03", dice.choice(["0", "-74", "1e30", "1e-30"])):
        assert marks_for(problem, first, right)[1].verdict == "correct"
        assert str(marks_for(problem, first, "7.77")[1].reason)
