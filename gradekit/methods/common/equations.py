"""Writing values that depend on unknowns, and solving a few linear equations on the page."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from gradekit.beams.maths.linear import solve_linear
from gradekit.beams.maths.polynomials import added, scaled
from gradekit.documents.blocks import Block, Equation
from gradekit.documents.maths.formulas import Brackets, Formula, Name, Negative, Sum, total, with_unit
from gradekit.documents.maths.notation import Gap
from gradekit.language.messages import _, all_of
from gradekit.methods.common.numbers.terms import FIGURES, distinct, put_in, show, term, times
from gradekit.methods.common.wording import alike, lead
from gradekit.values.exact import Exact, known_sign
from gradekit.values.rational import ONE, ZERO, Q
from gradekit.working.linear import Linear

_MOST_BY_HAND = 3
# Nobody sees the cancellation inside a calculator's solver, so its coefficients carry spare figures.
_SOLVER_FIGURES = 2 * FIGURES


class SolvedEquations(NamedTuple):
    blocks: list[Block]
    values: list[Exact]


def combination(linear: Linear, names: Sequence[Formula]) -> Formula:
    """Write a value that depends on unknowns, such as 30 − 0.5R_B."""
    shares = (term(share, name) for share, name in zip(linear[1:], names, strict=False) if share)
    return _positive_first([*map(show, linear[:1]), *shares])


def sizes_of(names: Sequence[Name]) -> list[Exact]:
    """Return the values that the unknowns will turn out to have."""
    return [name.value or ZERO for name in names]


def with_values(linear: Linear, values: Sequence[Formula]) -> Formula:
    """Write a combination with a formula put in for each unknown, such as 30 − 0.5(37.5)."""
    pairs = zip(linear[1:], values, strict=False)
    products = (put_in(show(share), enclosed(value)) for share, value in pairs if share)
    return _positive_first([*map(show, linear[:1]), *products])


def _positive_first(terms: list[Formula]) -> Formula:
    """Add up terms with a positive one in front: 3R − 135 rather than −135 + 3R."""
    turn = len(terms) > 1 and isinstance(terms[0], Negative) and not isinstance(terms[1], Negative)
    return total([*terms[1:], terms[0]] if turn else terms)


def enclosed(formula: Formula) -> Formula:
    """Put a sum in brackets, so that it is still seen as one value among other terms."""
    return Brackets(formula) if isinstance(formula, Sum) else formula


def solve_equations(
    equations: Sequence[Linear], names: Sequence[Name], units: Sequence[str] = ()
) -> SolvedEquations:
    """Solve equations that are on the page already: tidy, and numbered from (1) if there are several.

    Each equation is a `Linear` that equals nought; `units` are those of the unknowns.
    """
    rows = [added(row, (ZERO,) * (len(names) + 1)) for row in equations]
    values = solve_linear([[*row[1:], -row[0]] for row in rows], len(names)).particular
    assert values is not None  # An elastic beam can always bend to meet its supports.
    names = [replace(name, value=value) for name, value in zip(names, values, strict=True)]
    amounts = [
        with_unit(show(value), unit if value else "")
        for value, unit in zip(values, units or [""] * len(names), strict=True)
    ]
    if len(rows) == 1:
        constant, share = _leading_positive(rows[0])
        divides = isinstance(constant, Q) and isinstance(share, Q) and constant and share != 1
        steps = [show(-constant) / show(share)] if divides else []
        return SolvedEquations([Equation((names[0], *steps, amounts[0]))], values)
    return SolvedEquations(_Substitution(rows, names, values, amounts).steps(), values)


def with_tidy_form(line: Equation, row: Linear, names: Sequence[Formula], number: int = 0) -> Equation:
    """Add a row's tidy form to the line that states it, and its `number` if it has one."""
    tidy = tidied_equation(row, names)
    is_tidy = all(map(alike, line.sides[-2:], tidy))
    # The gap keeps the number from being read as a factor.
    note = (line.note, Gap(1.6), f"({number})") if number else line.note
    return replace(line, then=() if is_tidy else tidy, note=note)


def tidied_equation(row: Linear, names: Sequence[Formula], figures: int = FIGURES) -> tuple[Formula, Formula]:
    """Write a row with the unknowns on the left, the first positive, and the constant on the right."""
    row = _leading_positive(row)
    if figures == FIGURES:
        return combination((ZERO, *row[1:]), names), show(-row[0])
    terms = (times(show(share, figures), name) for share, name in zip(row[1:], names, strict=False))
    return total(terms), show(-row[0], figures)


def _leading_positive(row: Linear) -> Linear:
    return scaled(row, -ONE) if known_sign(next(filter(None, row[1:]), ZERO)) == -1 else row


class _Substitution:
    """Solves equations by substitution, always taking the one with the fewest unknowns left."""

    def __init__(
        self, rows: list[Linear], names: Sequence[Name], values: list[Exact], amounts: list[Formula]
    ) -> None:
        self.rows = dict(enumerate(rows, 1))
        self.names, self.values, self.amounts = names, values, amounts
        # What each freed unknown equals, in terms of those still open.
        self.freed: dict[int, Linear] = {}

    def steps(self) -> list[Block]:
        blocks: list[Block] = []
        while self.rows:
            reduced = {number: self._reduced(row) for number, row in self.rows.items()}
            number = min(reduced, key=lambda n: len(self._open(reduced[n])))
            row, unknowns = reduced[number], self._open(reduced[number])
            if len(unknowns) > 2 and len(self.rows) > _MOST_BY_HAND:
                blocks += self._together()
                break
            if unknowns:
                index = max(unknowns, key=lambda n: (row[n + 1] in (1, -1), n))
                rest = scaled((*row[: index + 1], ZERO, *row[index + 2 :]), -1 / row[index + 1])
                blocks += [*self._updates(self.rows[number]), self._step(number, index, rest)]
                self.freed[index] = rest
            del self.rows[number]
        return blocks + [self._back(n, rest) for n, rest in reversed(self.freed.items()) if self._open(rest)]

    def _back(self, index: int, rest: Linear) -> Equation:
        put = with_values(rest, [show(value) for value in self.values])
        steps = () if put == show(self.values[index]) else (put,)
        return Equation((self.names[index], *steps, self.amounts[index]))

    def _updates(self, row: Linear) -> list[Block]:
        """Restate each freed unknown that the row needs, if it holds one that was freed since."""
        blocks: list[Block] = []
        for index, rest in reversed(self.freed.items()):
            if self._leads_to(row, index) and (now := self._reduced(rest)) != rest:
                put = total([show(rest[0]), self._put(rest)])
                blocks.append(Equation(distinct(self.names[index], put, self._shown(index, now)), _("Then")))
                self.freed[index] = now
        return blocks

    def _leads_to(self, row: Linear, index: int) -> bool:
        used = self._open(row)
        return index in used or any(self._leads_to(self.freed[n], index) for n in used if n in self.freed)

    def _step(self, number: int, index: int, rest: Linear) -> Equation:
        stated = _leading_positive(self.rows[number])
        found, label = (self.names[index], self._shown(index, rest)), _("From ({number}):", number=number)
        left = self._put(stated)
        is_fresh = not any(n in self.freed for n in self._open(stated))
        if left == found[0] or (
            is_fresh and (stated[index + 1] in (1, -1) or not isinstance(stated[index + 1], Q))
        ):
            return Equation(found, label)
        return Equation((left, show(-stated[0])), label, found)

    def _put(self, row: Linear) -> Formula:
        """Write the row's terms with unknowns, with what each freed one equals put in."""
        return total(
            put_in(show(row[n + 1]), enclosed(combination(self.freed[n], self.names)))
            if n in self.freed
            else term(row[n + 1], self.names[n])
            for n in self._open(row)
        )

    def _shown(self, index: int, rest: Linear) -> Formula:
        return combination(rest, self.names) if self._open(rest) else self.amounts[index]

    def _together(self) -> list[Block]:
        rows = [
            tidied_equation(self._reduced(row), self.names, _SOLVER_FIGURES) for row in self.rows.values()
        ]
        words = _("Equations {numbers} go to a calculator’s solver, and so need more figures:")
        if self.freed:
            words = _(
                "With that put in, equations {numbers} go to a calculator’s solver, and so need more figures:"
            )
        left = [n for n in range(len(self.names)) if n not in self.freed]
        return [
            lead(words(numbers=all_of(f"({number})" for number in self.rows))),
            *(Equation(sides) for sides in rows),
            lead(_("Solved together, they give")),
            *(Equation((self.names[n], self.amounts[n])) for n in left),
        ]

    def _reduced(self, row: Linear) -> Linear:
        for index, rest in self.freed.items():
            if share := row[index + 1]:
                row = added((*row[: index + 1], ZERO, *row[index + 2 :]), scaled(rest, share))
        return row

    @staticmethod
    def _open(row: Linear) -> list[int]:
        return [index for index, share in enumerate(row[1:]) if share]
