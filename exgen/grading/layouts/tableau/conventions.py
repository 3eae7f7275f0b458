"""The conventions that a student's own numbers show: their signs, M, and rows left unscaled."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from exgen.document.style import STYLES
from exgen.document.tableaux import Notation
from exgen.grading.layouts.tableau.written import WrittenTableau
from exgen.grading.marks import Finding
from exgen.lp.linalg import subtract
from exgen.lp.numbers import ONE, ZERO, Vector, difference, minus, product, ratio, total
from exgen.simplex.big_m import M, holds_m
from exgen.text import say

NEAR = 20
"""Quotients within one part in this many count as one when voting. It only suggests a reading."""
LEAST_M = 10
"""A smaller cost on the artificials is a slip in phase I, not big M."""
ASKED_AT_EACH_END = 6
"""Only this many of the first and of the last tableaux vote."""

Row = Mapping[int, Fraction]
"""By variable; −1 is the right-hand side."""


@dataclass(frozen=True, slots=True)
class Conventions:
    notation: Notation
    is_unscaled: bool = False
    shunned: int | None = None
    """A variable to take as nonbasic where the numbers alone cannot tell it from another."""

    @property
    def has_stated_signs(self) -> bool:
        return not (self.notation.turned_costs or self.notation.turned_corners)


@dataclass(slots=True)
class _Canonical:
    """A written tableau in which every row has a basic variable."""

    written: WrittenTableau
    rows: dict[int, Row]
    """By basic variable, divided by its coefficient."""
    objective: Row
    own_costs: Vector
    priced: Row = field(init=False)
    """The objective row, priced out."""
    first: Row = field(init=False)
    second: Row = field(init=False)
    """The reduced costs of phase I and of phase II, from the student's own rows."""

    def __post_init__(self) -> None:
        self.priced = self._reduced(self.objective)
        self.first = self._reduced({j: ONE for j in self.objective if j >= len(self.own_costs)})
        self.second = self._reduced(dict(enumerate(self.own_costs)))

    def _reduced(self, costs: Row) -> Row:
        """The reduced costs; under −1, the opposite of the value."""
        priced = tuple([costs.get(j, ZERO) for j in self.objective])
        for j, row in self.rows.items():
            if (cost := costs.get(j, ZERO)) is not ZERO:
                priced = subtract(priced, cost, [*row.values()])
        return dict(zip(self.objective, priced, strict=True))


def conventions_of(tableaux: Sequence[WrittenTableau], stated: Notation) -> Conventions:
    tableaux = [*tableaux[:ASKED_AT_EACH_END], *tableaux[ASKED_AT_EACH_END:][-ASKED_AT_EACH_END:]]
    both = [(each, written) for written in tableaux for each in (written, written.second) if each]
    tables = [table for each, written in both if (table := _canonical(written, each, stated.form.costs))]
    notation = replace(stated, big_m=_big_m(tableaux, tables, stated))
    votes = Counter[tuple[str, int]]()
    for table in tables:
        for matter, vote in _votes(table, notation):
            votes[matter] += vote
    turned = {
        part: frozenset(phase for phase in (1, 2) if votes[part, phase] * sign(phase) < 0)
        for part, sign in (("costs", stated.cost_sign), ("corner", stated.corner_sign))
    }
    form = replace(stated.form, constant=ZERO) if votes["constant", 2] < 0 else stated.form
    notation = replace(notation, form=form, turned_costs=turned["costs"], turned_corners=turned["corner"])
    return Conventions(notation, _is_unscaled(tableaux))


def _canonical(written: WrittenTableau, objective: WrittenTableau, own_costs: Vector) -> _Canonical | None:
    places = [*((j, k) for k, j in enumerate(written.order) if j is not None), (-1, -1)]
    *body, costs = [
        {j: ZERO if (a := cells[k]) is None else a for j, k in places}
        for cells in (*written.cells[:-1], objective.cells[-1])
    ]
    lone, rows = written.lone_columns(), dict[int, Row]()
    for k, entries in enumerate(body):
        label, able = written.labels[k], [j for j in lone if lone[j] == k]
        # A slip may have spoilt the unit column that the label names.
        if not able and label is not None and label >= 0 and entries.get(label) == 1:
            able = [label]
        if not able:
            return None
        basic = (
            able[0]
            if len(able) == 1
            else max(able, key=lambda j: (j == label, entries[j] == 1, not costs[j], j))
        )
        rows[basic] = (
            entries if entries[basic] is ONE else {j: ratio(a, entries[basic]) for j, a in entries.items()}
        )
    return _Canonical(objective, rows, costs, own_costs)


def _is_near(value: Fraction, due: Fraction) -> bool:
    (m, n), (p, q) = value.as_integer_ratio(), due.as_integer_ratio()
    return NEAR * abs(m * q - p * n) <= abs(p * n)


def _agreement(written: Row, due: Row, columns: Sequence[int]) -> tuple[int, Fraction]:
    """How many cells are one multiple of those due, and that multiple; ±1 wins a tie."""
    quotients = [ratio(written[j], due[j]) for j in columns if written[j] and due[j]]
    zeros = len([j for j in columns if not (written[j] or due[j])])
    if quotients == quotients[:1] * len(quotients):
        return len(quotients) + zeros, quotients[0] if quotients else ZERO
    counts = [(sum([_is_near(b, a) for b in quotients]), a) for a in quotients]
    count, best = max(counts, key=lambda each: (each[0], _is_unit(each[1])))
    return count + zeros, best


def _is_unit(value: Fraction) -> bool:
    return abs(value.numerator) == value.denominator


def _votes(table: _Canonical, notation: Notation) -> Iterator[tuple[tuple[str, int], int]]:
    """For the sign of the costs and of the corner in its phase, and for the constant being in the corner."""
    first, second, written, width = table.first, table.second, table.priced, len(notation.form.columns)
    columns = [j for j in written if 0 <= j < width and j not in table.rows]
    dues = {2: {j: second[j] + notation.big_m * first[j] for j in second} if notation.big_m else second}
    if not notation.big_m and max(written) >= width:
        dues[1] = first
    likelier = table.written.phase or (1 if max(table.rows, default=0) >= width else 2)
    fits = {phase: _agreement(written, due, columns) for phase, due in dues.items()}
    phase = max(fits, key=lambda each: (fits[each][0], _is_unit(fits[each][1]), each == likelier))
    products = [written[j].numerator * dues[phase][j].numerator for j in columns]
    yield ("costs", phase), sum(map(_sign, products))
    if not (corner := table.objective[-1]) or any(table.objective[j] for j in table.rows):
        if phase == 2 and table.written.cells[-1][-1] == 0 and not dues[2][-1] and notation.form.constant:
            yield ("constant", 2), -1
        return
    corner = ratio(corner, table.written.scale or abs(fits[phase][1]) or ONE)
    value = whole = bare = difference(_at_bounds(table, notation) if phase == 2 else ZERO, dues[phase][-1])
    if phase == 2 and notation.form.constant:
        whole = bare + notation.form.constant
        value = min(whole, bare, key=lambda each: abs(abs(each) - abs(corner)))
    is_exact = _is_near(corner, value) or _is_near(minus(corner), value)
    yield ("corner", phase), (2 if is_exact else 1) * _sign(corner.numerator * value.numerator)
    yield ("constant", phase), (1 if value is whole else -1) * is_exact


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)


def _at_bounds(table: _Canonical, notation: Notation) -> Fraction:
    """What the nonbasic variables add to the objective, as far as the student says where they are."""
    form, upper = notation.form, table.written.upper or ()
    resting = ((j, bounds[j in upper]) for j, bounds in enumerate(form.bounds) if j not in table.rows)
    return total([form.costs[j] * level for j, level in resting if level])


def _big_m(tableaux: Sequence[WrittenTableau], tables: Sequence[_Canonical], notation: Notation) -> Fraction:
    """The symbol, if it is written; else the number that gives the first objective rows, if one does."""
    if any(a is not None and a is not ZERO and holds_m(a) for written in tableaux for a in written.cells[-1]):
        return M
    costs, as_phase_one = Counter[Fraction](), 0
    for table in [each for each in tables if max(each.rows, default=0) >= len(notation.form.columns)][:2]:
        first, second, written = table.first, table.second, table.priced
        columns = [j for j in written if first[j] and (j >= 0 or written[j])]
        # A slip under a basic variable would spoil the whole row if it were priced out.
        rows = [
            {j: product(sign, row[j]) for j in columns}
            for row in (written, table.objective)
            for sign in (1, -1)
        ]
        for j in columns:
            found = (ratio(difference(row[j], second[j]), first[j]) for row in rows)
            costs.update(set(filter(_may_be_m, found)))
        costs.update(
            filter(
                _may_be_m, (abs(table.objective[j]) for j in table.rows if j >= len(notation.form.columns))
            )
        )
        as_phase_one += max(sum([row[j] == first[j] for j in columns]) for row in rows)
    cost = max(costs, key=costs.__getitem__, default=ZERO)
    return cost if costs[cost] > max(1, as_phase_one) else ZERO


def _may_be_m(cost: Fraction) -> bool:
    return cost.numerator >= LEAST_M and cost.denominator == 1


def _is_unscaled(tableaux: Sequence[WrittenTableau]) -> bool:
    """Undivided rows are a way of working if they keep the numbers whole, or if they are a habit."""
    undivided = [_undivided(written) for written in tableaux]
    return len(set().union(*undivided)) > 1 or any(
        (variables and _are_whole(written.ratios))
        or (written.scale not in (None, 1) and _are_whole(written.ratios[-1:]))
        for written, variables in zip(tableaux, undivided, strict=True)
    )


def _are_whole(rows: Sequence[Sequence[tuple[int, int] | None]]) -> bool:
    return all(ratio is None or ratio[1] == 1 for row in rows for ratio in row)


def _undivided(written: WrittenTableau) -> set[int]:
    """The variables that have a row to themselves, at no cost, where none has a coefficient of 1."""
    free = {}
    for j, row in written.lone_columns().items():
        if not written.cells[-1][place := written.order.index(j)]:
            free[j] = row, written.ratios[row][place] == (1, 1)
    return {j for j, (row, _) in free.items() if (row, True) not in free.values()}


def told_of(used: Notation, stated: Notation, phases: Sequence[int]) -> list[Finding]:
    """The remark on signs that are not the course's."""

    def signs(notation: Notation) -> list[tuple[int, int]]:
        return [(notation.cost_sign(phase), notation.corner_sign(phase)) for phase in phases]

    if used == stated or signs(used) == signs(stated):
        return []
    for style in (style for style in STYLES.values() if signs(Notation(style, stated.form)) == signs(used)):
        return [Finding("other-style", say("steps.other-style", style=style.name, due=stated.style.name))]
    return [Finding("other-style", say("steps.other-signs"))]
