"""The app's form for the further topics."""

import pytest

from gradekit.exams.practice import different_draws
from gradekit.exams.templates.library import find_template
from tests.support import needs


@pytest.mark.slow
@needs("chromium", "chromedriver")
def test_a_moving_load_heat_and_a_built_up_section_are_set_in_the_browser(user, root):
    user.click("Make a problem")
    user.fill("Title", "Bridge")
    for words in ("Add a pin", "Add a roller", "Add a moving load", "Add a temperature", "Ask for a value"):
        user.click(words)
    user.choose("Section", "A stack of rectangles")
    user.click("Add a rectangle")
    user.fill("Axles, from the left", "30, 90")
    user.choose("Under the moving load", "Greatest")
    user.checks_the_screen()
    user.click("Save")
    user.saved()
    problem = next(different_draws(find_template("bridge.toml", root / "problems"), "s"))
    assert (len(problem.beam.sections[0].section.layers), len(problem.beam.temperatures)) == (3, 1)
    # The lighter axle stands on the pin, and the heavier one 2 m along the 6 m span.
    assert problem.parts[0].value == 30 + 90 * 4 / 6
