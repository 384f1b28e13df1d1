"""report.html: the class report, as one file that needs no network."""

import base64
import hashlib
from collections import defaultdict
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined

from gradekit.documents.authored import authored
from gradekit.documents.text import plain_text
from gradekit.errors import counted, listed
from gradekit.grading import statistics
from gradekit.grading.outcome import Outcome, Provenance
from gradekit.grading.results import Score, StudentResult, percent_text, points_text
from gradekit.pages.verdicts import VERDICT_NAMES, book_signs
from gradekit.parts.rules import Rulebook
from gradekit.parts.verdicts import Verdict
from gradekit.values.rational import Q, from_float, plain, round_to_figures, round_to_places

# The rest are in review.csv, and would only bury the report.
_MOST_QUERIES = 100


def page_environment(package: str) -> Environment:
    """What makes a page for the instructor from a package's templates, in the report's `style`."""
    environment = Environment(
        loader=PackageLoader(package, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "authored": lambda source: plain_text(authored(source)),
        "counted": counted,
        "listed": listed,
    }
    environment.globals["style"] = files(__name__).joinpath("report.css").read_text("utf-8")
    return environment


def report_html(outcome: Outcome, provenance: Provenance) -> str:
    environment = page_environment(__name__)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    environment.filters |= {
        "points": points_text,
        "percent": lambda points, places=1: percent_text(_exact(points), outcome.possible, places),
        "share": lambda result: percent_text(result.points, outcome.possible_for(result), 1),
        "rounded": lambda value, places=1: plain(round_to_places(_exact(value), places)),
        "odds": _odds,
        "expected": lambda score: book_signs(score.expected, score.part.answer_unit),
        "remark": _remark,
    }
    script = files(__name__).joinpath("report.js").read_text("utf-8")
    parts = outcome.statistics.parts if outcome.statistics else ()
    return environment.get_template("report.html").render(
        outcome=outcome,
        stats=outcome.statistics,
        problems=outcome.key.sheets[0].problems,
        provenance=provenance,
        verdicts={v: str(VERDICT_NAMES[v]) for v in Verdict if any(v in part.verdicts for part in parts)},
        rules=rules_in_words(outcome.rulebook, outcome.key.part_ids),
        marks=_marks(outcome.results),
        fewest_for_reliability=statistics.FEWEST_FOR_RELIABILITY,
        fewest_for_discrimination=statistics.FEWEST_FOR_DISCRIMINATION,
        most_queries=_MOST_QUERIES,
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _exact(value: Q | float) -> Q:
    return from_float(value) if isinstance(value, float) else value


def _odds(chance: float) -> str:
    if chance < 1e-6:
        return "less than 1 in a million"
    return f"about 1 in {int(round_to_figures(_exact(1 / chance), 1)):,}"


def _remark(result: StudentResult) -> str:
    if not result.scores:
        return result.absence or "no answers"
    waiting = sum(score.needs_review for score in result.scores)
    overridden = sum(score.override is not None for score in result.scores)
    remarks = (
        waiting and f"{waiting} to review",
        overridden and f"{overridden} overridden",
        result.changes and f"adjusted by {points_text(result.adjustment)}",
    )
    return ", ".join(str(remark) for remark in remarks if remark)


def _marks(results: Sequence[StudentResult]) -> dict[str, object]:
    """The cells of each student's table, as places in one list of texts, since most texts repeat."""
    texts: dict[str, int] = {}
    students = [
        [[texts.setdefault(cell, len(texts)) for cell in _cells(score)] for score in result.scores]
        for result in results
    ]
    return {"texts": list(texts), "students": students}


def _cells(score: Score) -> tuple[str, ...]:
    points = f"{points_text(score.points)} / {points_text(score.max_points)}"
    expected = book_signs(score.expected, score.part.answer_unit)
    return (
        score.part.id,
        score.mark.typed,
        expected,
        str(VERDICT_NAMES[score.verdict]),
        points,
        str(score.reason),
    )


def rules_in_words(rulebook: Rulebook, part_ids: Sequence[str]) -> dict[str, list[str]]:
    """Each set of rules in words, with the parts that it holds for."""
    parts = defaultdict(list)
    for part in part_ids:
        parts[_rule_words(rulebook, part)].append(part)
    return parts


def _rule_words(rulebook: Rulebook, part: str) -> str:
    if part in rulebook.dropped:
        return "Dropped: counts for nobody."
    if part in rulebook.given:
        return "Given: everyone earns the points."
    rules = rulebook[part]
    demands = [f"Right {rules.tolerance}", f"sign {rules.sign}", f"units {rules.units}"]
    if rules.decimal_mark:
        demands.append(f'decimal mark "{rules.decimal_mark}"')
    shares = {str(VERDICT_NAMES[verdict]).lower(): share for verdict, share in rules.credit.items()}
    shares |= {str(band.tolerance): band.credit for band in rules.bands}
    credit = ", ".join(f"{name} {percent_text(share, Q(1))}%" for name, share in shares.items())
    return f"{'; '.join(demands)}. Credit: {credit}."
