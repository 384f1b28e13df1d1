"""Moment distribution: hold the joints, then let them go and balance them until nothing is left over."""

from collections.abc import Mapping
from typing import cast

from gradekit.beams.spans import End, is_pinned
from gradekit.documents.blocks import Equation, Heading, Table
from gradekit.documents.maths.amounts import exactly, rounded, titled_with_unit
from gradekit.documents.maths.formulas import EI, Formula, Name, Number
from gradekit.documents.text import Text, bold
from gradekit.language.messages import _
from gradekit.methods.common.numbers.terms import show
from gradekit.methods.common.spans.fixed_ends import joint_lines, stiffness_rule
from gradekit.methods.common.spans.method import SpanMethod
from gradekit.methods.common.task import Task, WrittenSolution
from gradekit.methods.common.wording import lead
from gradekit.values.exact import Exact
from gradekit.values.rational import ONE, Q
from gradekit.values.units import MOMENT
from gradekit.working.continuous import common_factor, couple_at, relative_stiffness
from gradekit.working.distribution import Distribution, distributed
from gradekit.working.joints import joints_of

_ROW_NAMES: Mapping[str, Text] = {
    "fixed": Name("FEM"),
    "release": _("Release"),
    "balance": _("Balance"),
    "carry": _("Carry over"),
}


def work(task: Task) -> WrittenSolution:
    return _MomentDistribution(task).working()


class _MomentDistribution(SpanMethod):
    method = "moment-distribution"

    def sagging_moments(self) -> Mapping[End, Exact]:
        task, beam, places = self.task, self.beam, [support.at for support in self.beam.supports]
        pinned = [x for x in places if is_pinned(beam, x) and task.reduces_pinned_ends]
        fixed = self.fixed_end_moments(with_movements=True)
        fixed |= {end: self.turned(end, moment) for end, moment in self.overhangs.items()}
        fixed = dict(sorted(fixed.items()))
        others = _("The factor is 0 at a wall and on an overhang, and 1 where one span ends on a pin.")
        self.blocks += [Heading(_("Distribution factors")), lead(stiffness_rule(bool(pinned)), others)]
        factors: dict[End, Q] = {}
        for x in places:
            lines, shares = joint_lines(task, x, bool(pinned))
            self.blocks += lines
            factors |= cast(dict[End, Q], shares)
        unit = common_factor(beam) or ONE
        couples = {x: cast(Q, self.way * couple_at(beam, x) / unit) for x in places}
        table = distributed({end: cast(Q, m / unit) for end, m in fixed.items()}, factors, couples, pinned)
        how = lead(
            (pinned and _("Release each pinned end once, and carry nothing back to it.")) or "",
            _(
                "To balance a joint, reverse the sum of its moments and share that out. "
                "Then carry half of each share over to the span’s other end."
            ),
            _("A couple that is applied to a joint is first taken from that sum.")
            if any(couples.values())
            else "",
            _("The moments are multiples of {unit}.", unit=exactly(unit)) if unit != 1 else "",
        )
        self.blocks += [Heading(_("Distribution")), how, self._table(table, list(fixed), factors, pinned)]
        return self.as_sagging(self._limits(fixed))

    def _table(
        self, table: Distribution, ends: list[End], factors: Mapping[End, Q], pinned: list[Exact]
    ) -> Table:
        def cell(value: Q) -> Formula:
            size = Number(f"{float(abs(value)):.{table.places}f}" if value else "0")
            return -size if value < 0 else size

        def stiffness(end: End) -> Text:
            return (
                show((3 if end.far in pinned else 4) * relative_stiffness(self.beam, end))
                if end in factors
                else ""
            )

        rows: list[list[Text]] = [[(Name("K"), "/", EI), *map(stiffness, ends)]]
        rows.append([Name("DF"), *(rounded(factors.get(end, Q(0))) for end in ends)])
        for kind, moments in table.rows:
            rows.append([_ROW_NAMES[kind], *(cell(moments[end]) if end in moments else "" for end in ends)])
        rows.append([bold(_("Sum")), *(cell(table.total(end)) for end in ends)])
        header = [titled_with_unit(Name("M"), self.beam, MOMENT), *(self.task.stretch(*end) for end in ends)]
        return Table(header, rows, "l" + "r" * len(ends), is_working=True)

    def _limits(self, fixed: Mapping[End, Exact]) -> dict[End, Exact]:
        """State what the sums tend to. The table rounds every line, and the reactions need more figures."""
        joints = joints_of(self.beam)._replace(fixed={end: self.way * fixed[end] for end in self.ends})
        moments = {end: self.way * moment for end, moment in joints.moments(joints.rotations()).items()}
        self.blocks.append(lead(_("Carried on without rounding, the sums come to")))
        self.blocks += (
            Equation((self.end_name("M", end, moment), self.task.amount(moment, MOMENT)))
            for end, moment in moments.items()
        )
        return moments
