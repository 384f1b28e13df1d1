"""Choosing a built-in template by its listing finds what its full reading says."""

from gradekit.exams.templates.library import library, matching


def test_every_template_is_found_by_all_that_it_says_of_itself():
    for template in library():
        kinds = [kind for kind in template.kinds if kind != "value"] or ["value"]
        for kind in kinds:
            found = matching(template.family, template.difficulty, template.tags, template.units.name, kind)
            assert template in found
            assert all(
                (each.difficulty, each.units) == (template.difficulty, template.units) for each in found
            )
