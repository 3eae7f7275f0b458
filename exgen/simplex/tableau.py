"""The simplex tableau, its legal moves, and the pure functions that carry them out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exgen.lp.linalg import divided, subtract
from exgen.lp.numbers import ONE, ZERO, Matrix, Vector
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
        return self.bounds[variable][upper] or ZERO

    def point(self) -> Vector:
        values = [self.bound(j, j in self.at_upper) for j in range(len(self.names))]
        for variable, value in zip(self.basis, self.rhs, strict=True):
            values[variable] = value
        return tuple(values)

    def direction(self, column: int) -> Vector:
        """How every variable changes when `column` moves one unit off its bound."""
        change = [ZERO] * len(self.names)
        change[column] = ONE
        for variable, row in zip(self.basis, self.rows, strict=True):
            change[variable] = -row[column]
        return tuple(-step for step in change) if column in self.at_upper else tuple(change)

    def is_priced_out(self) -> bool:
        return not any(self.costs[variable] for variable in self.basis)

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
        return self.costs[column] if column in self.at_upper else -self.costs[column]

    def improving_columns(self) -> list[int]:
        return [
            j
            for j, cost in enumerate(self.costs)
            if (cost.numerator > 0 if j in self.at_upper else cost.numerator < 0)
            and j not in self.basis
            and not self.is_fixed(j)
        ]

    def is_fixed(self, variable: int) -> bool:
        lower, upper = self.bounds[variable]
        return upper is not None and lower == upper

    def ratios(self, column: int) -> dict[Move, Fraction]:
        """Each limit on the step of `column`, by the move that reaching it would be."""
        limits = {}
        falling = column in self.at_upper
        for i, variable in enumerate(self.basis):
            entry = -self.rows[i][column] if falling else self.rows[i][column]
            lower, upper = self.bounds[variable]
            if entry.numerator > 0:
                limits[Move(column, i)] = (self.rhs[i] - lower if lower else self.rhs[i]) / entry
            elif entry and upper is not None:
                limits[Move(column, i, to_upper=True)] = (self.rhs[i] - upper) / entry
        lower, upper = self.bounds[column]
        if upper is not None:
            limits[Move(column, None, to_upper=not falling)] = upper - (lower or ZERO)
        return limits

    def blocking_moves(self, column: int) -> list[Move]:
        """The moves that attain the minimum ratio; none if the column is an unbounded direction."""
        ratios = self.ratios(column)
        smallest = min(ratios.values(), default=None)
        return [move for move, ratio in ratios.items() if ratio == smallest]

    def legal_moves(self) -> list[Move]:
        return [move for column in self.improving_columns() for move in self.blocking_moves(column)]

    def unbounded_columns(self) -> list[int]:
        return [column for column in self.improving_columns() if not self._is_blocked(column)]

    def _is_blocked(self, column: int) -> bool:
        return self.bounds[column].upper is not None or any(
            row[column].numerator > 0 or (row[column] and self.bounds[variable].upper is not None)
            for variable, row in zip(self.basis, self.rows, strict=True)
        )

    def leaving(self, move: Move) -> int:
        """The variable that ends at a bound: the entering one itself if the basis stays."""
        return move.enter if move.row is None else self.basis[move.row]

    # New tableaux

    def apply(self, move: Move) -> "Tableau":
        """The tableau after a move, legal or not; a pivot only has to be nonzero."""
        enter, row = move.enter, move.row
        start = self.bound(enter, enter in self.at_upper)
        end = self.bound(self.leaving(move), move.to_upper)
        column = self.column(enter)
        change = end - start if row is None else (self.rhs[row] - end if end else self.rhs[row]) / column[row]
        rhs = list(subtract(self.rhs, change, column))
        at_upper = self.at_upper - {enter} | ({self.leaving(move)} if move.to_upper else set())
        basis, rows, costs = self.basis, self.rows, self.costs
        if row is not None:
            rhs[row] = start + change if start else change
            basis = (*basis[:row], enter, *basis[row + 1 :])
            scaled = divided(rows[row], column[row])
            rows = tuple(
                [scaled if i == row else subtract(old, old[enter], scaled) for i, old in enumerate(rows)]
            )
            costs = subtract(costs, costs[enter], scaled)
        value = self.value + self.costs[enter] * change
        return Tableau(
            self.names,
            basis,
            rows,
            tuple(rhs),
            costs,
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
                costs, value = subtract(costs, factor, row), value + factor * rhs
        return self if costs is self.costs else replace(self, costs=costs, value=value)

    def with_objective(self, costs: Sequence[Fraction], constant: Fraction, phase: int) -> "Tableau":
        """The same rows under another objective, not yet priced out."""
        padded = (*costs, *[ZERO] * (len(self.names) - len(costs)))
        resting = (
            (cost, self.bound(j, j in self.at_upper)) for j, cost in enumerate(padded) if j not in self.basis
        )
        value = sum((cost * level for cost, level in resting if level), constant)
        return replace(self, costs=padded, value=value, phase=phase)

    def with_artificials(self, rows: Sequence[int]) -> "Tableau":
        """Phase I: a new basic variable in each of `rows`, and their sum as the objective."""
        first, count = len(self.names), len(rows)
        extended = replace(
            self,
            names=(*self.names, *(f"xa{k}" for k in range(1, count + 1))),
            basis=tuple(first + rows.index(i) if i in rows else j for i, j in enumerate(self.basis)),
            rows=tuple((*row, *(ONE if i == k else ZERO for k in rows)) for i, row in enumerate(self.rows)),
            bounds=(*self.bounds, *[NONNEGATIVE] * count),
            artificials=count,
        )
        return replace(extended, costs=(ZERO,) * first + (ONE,) * count, value=ZERO, phase=1)

    def without_artificials(self) -> "Tableau":
        """Drop the artificial columns; none may be basic."""
        kept = slice(self.width)
        rows = tuple([row[kept] for row in self.rows])
        return replace(
            self,
            names=self.names[kept],
            rows=rows,
            costs=self.costs[kept],
            bounds=self.bounds[kept],
            artificials=0,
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
