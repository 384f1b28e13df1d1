"""Which template each problem of an exam gets, when the exam leaves that to the seed."""

from collections.abc import Sequence

from gradekit.problems.seeds import Dice
from gradekit.problems.template import Template

# Formulas cannot differ for a whole class, and few courses teach neutral equilibrium.
ONLY_ON_REQUEST = frozenset({"formula", "neutral_equilibrium"})


def shuffled(templates: Sequence[Template], *labels: str | int) -> list[Template]:
    """Each template's rank depends on its own name alone, so a new one does not reorder the others."""
    return sorted(templates, key=lambda template: Dice(*labels, template.name).below(2**64))


def choose_templates(candidates: Sequence[Sequence[Template]], seed: str) -> list[Template]:
    """One from each list, all different as far as the lists allow."""
    chosen: dict[int, Template] = {}
    # The shortest lists go first, so that a wide choice does not take a narrow one's only template.
    for index in sorted(range(len(candidates)), key=lambda index: len(candidates[index])):
        taken = [template.name for template in chosen.values()]
        chosen[index] = min(
            shuffled(candidates[index], seed, "template", index + 1),
            key=lambda template: (taken.count(template.name), not ONLY_ON_REQUEST.isdisjoint(template.tags)),
        )
    return [chosen[index] for index in range(len(candidates))]
