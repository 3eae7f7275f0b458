"""The simplex tableau, its legal moves, and the pure functions that carry them out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exgen.lp.linalg import eliminate, subtract
from exgen.lp.numbers import ONE, ZERO, Matrix, Vector, difference, least, minus, plus_product, ratio
from exgen.lp.problem import NONNEGATIVE, Bounds


@dataclass(frozen=True, slots=True)
class Move:
    """Column `enter` replaces the variable basic in `row`, which leaves to its lower or upper bound.

    With no row, the entering variable crosses to its other bound and the basis stays.
    """

    enter: int
    row: int | None
    to_upper: bool = False


@dataclass(frozen=True, slots=True)
class Tableau:
    """A minimisation in one basis. Variables are column numbers; a `Style` decides how it is shown."""

    names: tuple[str, ...]
    basis: tuple[int, ...]
    rows: Matrix
    rhs: Vector
    """The values of the basic variables."""
    costs: Vector
    """The reduced costs c_j − z_j."""
    value: Fraction
    """The objective at this point."""
    bounds: tuple[Bounds, ...]
    at_upper: frozenset[int] = frozenset()
    """N⁺: the nonbasic variables that sit at their upper bound."""
    artificials: int = 0
    """How many of the last columns are artificial."""
    phase: int = 2

    # Reading

    @property
    def width(self) -> int:
        """The number of columns that are not artificial."""
        return len(self.names) - self.artificials

    @property
    def nonbasic(self) -> list[int]:
        return [j for j in range(len(self.names)) if j not in self.basis]

    @property
    def position(self) -> tuple[int, frozenset[int], frozenset[int]]:
        """What identifies this extended basis, whatever the order of the rows."""
        return self.phase, frozenset(self.basis), self.at_upper

    def column(self, column: int) -> Vector:
        return tuple([row[column] for row in self.rows])

    def bound(self, variable: int, upper: bool) -> Fraction:
        bound = self.bounds[variable][upper]
        return ZERO if bound is None else bound

    def point(self) -> Vector:
        values = [
            ZERO if (a := ends[j in self.at_upper]) is None else a for j, ends in enumerate(self.bounds)
        ]
        for variable, value in zip(self.basis, self.rhs, strict=True):
            values[variable] = value
        return tuple(values)

    def direction(self, column: int) -> Vector:
        """How every variable changes when `column` moves one unit off its bound."""
        change = [ZERO] * len(self.names)
        change[column] = ONE
        for variable, row in zip(self.basis, self.rows, strict=True):
            change[variable] = minus(row[column])
        return tuple(-step for step in change) if column in self.at_upper else tuple(change)

    def is_priced_out(self) -> bool:
        return not [j for j in self.basis if self.costs[j] is not ZERO and self.costs[j]]

    def is_feasible(self) -> bool:
        return all(self.bounds[j].contains(value) for j, value in zip(self.basis, self.rhs, strict=True))

    def is_dual_feasible(self) -> bool:
        return not self.improving_columns()

    def degenerate_variables(self) -> list[int]:
        """The basic variables that sit at a bound."""
        return [
            j
            for j, value in zip(self.basis, self.rhs, strict=True)
            if (not value if self.bounds[j] is NONNEGATIVE else value in self.bounds[j])
        ]

    # Legal moves

    def gain(self, column: int) -> Fraction:
        """How much the objective falls for each unit that `column` moves off its bound."""
        return self.costs[column] if column in self.at_upper else minus(self.costs[column])

    def improving_columns(self) -> list[int]:
        return [
            j
            for j, cost in enumerate(self.costs)
            if cost is not ZERO
            and (cost.numerator > 0 if j in self.at_upper else cost.numerator < 0)
            and j not in self.basis
            and not self.is_fixed(j)
        ]

    def is_fixed(self, variable: int) -> bool:
        lower, upper = self.bounds[variable]
        return upper is not None and lower == upper

    def ratios(self, column: int) -> dict[Move, Fraction]:
        """Each limit on the step of `column`, by the move that reaching it would be."""
        return {Move(column, row, to_upper): limit for limit, row, to_upper in self._limits(column)}

    def _limits(self, column: int) -> list[tuple[Fraction, int | None, bool]]:
        limits: list[tuple[Fraction, int | None, bool]] = []
        falling = column in self.at_upper
        for i, variable in enumerate(self.basis):
            entry = -self.rows[i][column] if falling else self.rows[i][column]
            lower, upper = self.bounds[variable]
            if entry.numerator > 0:
                limits.append((ratio(difference(self.rhs[i], lower), entry), i, False))
            elif upper is not None and entry:
                limits.append((ratio(self.rhs[i] - upper, entry), i, True))
        lower, upper = self.bounds[column]
        if upper is not None:
            limits.append((upper - (lower or ZERO), None, not falling))
        return limits

    def blocking_moves(self, column: int) -> list[Move]:
        """The moves that attain the minimum ratio; none if the column is an unbounded direction."""
        limits = self._limits(column)
        return [Move(column, *limits[k][1:]) for k in least([limit for limit, _, _ in limits])]

    def legal_moves(self) -> list[Move]:
        return [move for column in self.improving_columns() for move in self.blocking_moves(column)]

    def unbounded_columns(self) -> list[int]:
        return [column for column in self.improving_columns() if not self.is_blocked(column)]

    def is_blocked(self, column: int) -> bool:
        for i, row in enumerate(self.rows):
            if row[column].numerator > 0 or (self.bounds[self.basis[i]].upper is not None and row[column]):
                return True
        return self.bounds[column].upper is not None

    def leaving(self, move: Move) -> int:
        """The variable that ends at a bound: the entering one itself if the basis stays."""
        return move.enter if move.row is None else self.basis[move.row]

    # New tableaux

    def apply(self, move: Move) -> "Tableau":
        """The tableau after a move, legal or not; a pivot only has to be nonzero."""
        enter, row, leave = move.enter, move.row, self.leaving(move)
        start, end = self.bound(enter, enter in self.at_upper), self.bound(leave, move.to_upper)
        column = self.column(enter)
        step = end - start if row is None else ratio(difference(self.rhs[row], end), column[row])
        rhs, value = [*subtract(self.rhs, step, column)], plus_product(self.value, self.costs[enter], step)
        at_upper = self.at_upper and self.at_upper - {enter}
        if move.to_upper:
            at_upper |= {leave}
        basis, lines = self.basis, (*self.rows, self.costs)
        if row is not None:
            rhs[row] = step if start is ZERO else start + step
            basis, lines = (*basis[:row], enter, *basis[row + 1 :]), eliminate(lines, row, enter)
        return Tableau(
            self.names,
            basis,
            lines[:-1],
            tuple(rhs),
            lines[-1],
            value,
            self.bounds,
            at_upper,
            self.artificials,
            self.phase,
        )

    def pivot(self, row: int, column: int) -> "Tableau":
        return self.apply(Move(column, row))

    def priced_out(self) -> "Tableau":
        """The canonical form: multiples of the rows clear the costs of the basic variables."""
        costs, value = self.costs, self.value
        for variable, row, rhs in zip(self.basis, self.rows, self.rhs, strict=True):
            if factor := self.costs[variable]:
                costs, value = subtract(costs, factor, row), plus_product(value, factor, rhs)
        return self if costs is self.costs else self.with_numbers(self.rows, self.rhs, costs, value)

    def with_objective(self, costs: Sequence[Fraction], constant: Fraction, phase: int) -> "Tableau":
        """The same rows under another objective, not yet priced out."""
        padded = (*costs, *[ZERO] * (len(self.names) - len(costs)))
        value = constant
        for j, cost in enumerate(padded):
            if (level := self.bounds[j][j in self.at_upper]) is not ZERO and level and j not in self.basis:
                value = plus_product(value, cost, level)
        return self.with_numbers(self.rows, self.rhs, padded, value, phase)

    def with_numbers(
        self, rows: Matrix, rhs: Vector, costs: Vector, value: Fraction, phase: int | None = None
    ) -> "Tableau":
        """As `replace` would give it, in a third of the time."""
        return Tableau(
            self.names,
            self.basis,
            rows,
            rhs,
            costs,
            value,
            self.bounds,
            self.at_upper,
            self.artificials,
            self.phase if phase is None else phase,
        )

    def with_artificials(self, rows: Sequence[int]) -> "Tableau":
        """Phase I: a new basic variable in each of `rows`, and their sum as the objective."""
        first, count = len(self.names), len(rows)
        return Tableau(
            (*self.names, *[f"xa{k}" for k in range(1, count + 1)]),
            tuple([first + rows.index(i) if i in rows else j for i, j in enumerate(self.basis)]),
            tuple([(*row, *[ONE if i == k else ZERO for k in rows]) for i, row in enumerate(self.rows)]),
            self.rhs,
            (ZERO,) * first + (ONE,) * count,
            ZERO,
            self.bounds + (NONNEGATIVE,) * count,
            self.at_upper,
            artificials=count,
            phase=1,
        )

    def without_artificials(self) -> "Tableau":
        """Drop the artificial columns; none may be basic."""
        kept = slice(self.width)
        rows = tuple([row[kept] for row in self.rows])
        return Tableau(
            self.names[kept],
            self.basis,
            rows,
            self.rhs,
            self.costs[kept],
            self.value,
            self.bounds[kept],
            self.at_upper,
            phase=self.phase,
        )

    def with_inequality(self, entries: Sequence[Fraction], rhs: Fraction, slack: str) -> "Tableau":
        """One more row, `entries · x + slack = rhs`, cleared of the basic variables."""
        cleared = self.with_objective(entries, ZERO, phase=2).priced_out()
        return Tableau(
            (*self.names, slack),
            (*self.basis, self.width),
            (*((*row, ZERO) for row in self.rows), (*cleared.costs, ONE)),
            (*self.rhs, rhs - cleared.value),
            (*self.costs, ZERO),
            self.value,
            (*self.bounds, NONNEGATIVE),
        )

    def with_rows(self, rows: Sequence[int]) -> "Tableau":
        """Keep these rows, in this order."""
        if list(rows) == list(range(len(self.rows))):
            return self
        return replace(
            self,
            basis=tuple([self.basis[i] for i in rows]),
            rows=tuple([self.rows[i] for i in rows]),
            rhs=tuple([self.rhs[i] for i in rows]),
        )

    def in_basis(self, basis: Sequence[int]) -> "Tableau | None":
        """The same system in another basis, with its rows in that order; None if it is no basis."""
        if len(set(basis)) != len(basis) or len(basis) != len(self.rows):
            return None
        tableau = self
        for column in basis:
            if column not in tableau.basis:
                free = (i for i, j in enumerate(tableau.basis) if j not in basis and tableau.rows[i][column])
                if (row := next(free, None)) is None:
                    return None
                tableau = tableau.pivot(row, column)
        return tableau.with_rows([tableau.basis.index(column) for column in basis])
