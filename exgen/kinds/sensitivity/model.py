"""An optimal basis and the questions on it. Costs and constraints are the problem's, as it is stated."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from exgen.lp.linalg import inverse, take_columns, times_vector, transpose, unit
from exgen.lp.numbers import ONE, Matrix, Vector, dot, negated
from exgen.lp.problem import Problem, Sense
from exgen.lp.standard import StandardForm
from exgen.simplex.tableau import Tableau
from exgen.topics.ranging.regions import Affine, Interval, ValueSet


@dataclass(frozen=True)
class Range:
    """One datum moved by Δ: the basis stays optimal while no margin, each a function of Δ, is negative."""

    name: str
    value: Fraction
    margins: dict[int, Affine]
    """By the variable whose reduced cost or value it is."""

    @property
    def variation(self) -> Interval:
        lows, highs = self.limits()
        return Interval.closed(max(lows, default=None), min(highs, default=None))

    def limits(self) -> tuple[list[Fraction], list[Fraction]]:
        """A margin that rises with Δ limits it from below, and one that falls from above."""
        lows = [margin.root for margin in self.margins.values() if margin.slope.numerator > 0]
        highs = [margin.root for margin in self.margins.values() if margin.slope.numerator < 0]
        return lows, highs

    @cached_property
    def interval(self) -> Interval:
        return self.variation.shifted(self.value)

    @property
    def region(self) -> ValueSet:
        return ValueSet.along(0, self.interval)

    def with_slopes(self, slopes: Iterable[Fraction]) -> "Range":
        pairs = zip(self.margins.items(), slopes, strict=True)
        return Range(
            self.name, self.value, {j: Affine(margin.constant, slope) for (j, margin), slope in pairs}
        )


@dataclass(frozen=True)
class Basis:
    form: StandardForm
    tableau: Tableau

    @property
    def problem(self) -> Problem:
        return self.form.problem

    @property
    def slacks(self) -> dict[int, int]:
        """The column of the variable added to each inequality."""
        return {column.row: j for j, column in enumerate(self.form.columns) if column.row is not None}

    @property
    def matrix(self) -> Matrix:
        """B. Unlike the standard form, it negates no constraint."""
        signed = zip(self.form.rows, self.form.row_signs, strict=True)
        return take_columns([row if sign > 0 else negated(row) for row, sign in signed], self.tableau.basis)

    @cached_property
    def inverse(self) -> Matrix:
        inverted = inverse(self.matrix)
        assert inverted is not None, "the columns of a basis are independent"
        return inverted

    @property
    def basic_costs(self) -> Vector:
        return tuple(self.form.original_value(self.form.costs[j]) for j in self.tableau.basis)

    @cached_property
    def prices(self) -> Vector:
        return self.prices_from(self.inverse)

    def prices_from(self, inverted: Matrix) -> Vector:
        return times_vector(transpose(inverted), self.basic_costs)

    def reduced_cost(self, cost: Fraction, column: Vector, prices: Vector | None = None) -> Fraction:
        """A new variable's, in the minimisation, as in any Tableau."""
        margin = cost - dot(self.prices if prices is None else prices, column)
        return margin if self.problem.sense is Sense.MIN else -margin

    @property
    def is_only_optimum(self) -> bool:
        tableau = self.tableau
        return not tableau.degenerate_variables() and all(tableau.costs[j] for j in tableau.nonbasic)

    def cost_range(self, variable: int) -> Range:
        tableau, sign = self.tableau, self.problem.sense.sign
        if variable in tableau.basis:
            row = tableau.rows[tableau.basis.index(variable)]
            slopes = negated(row) if sign > 0 else row
            margins = {j: Affine(tableau.costs[j], slopes[j]) for j in tableau.nonbasic}
        else:
            margins = {variable: Affine(tableau.costs[variable], sign * ONE)}
        return Range(f"c{variable + 1}", self.problem.objective[variable], margins)

    def rhs_range(self, row: int) -> Range:
        lines = zip(self.tableau.basis, self.tableau.rhs, self.inverse, strict=True)
        return Range(f"b{row + 1}", self.problem.rhs[row], {j: Affine(b, line[row]) for j, b, line in lines})


class WrittenBasis(Basis):
    """A student's own final tableau: B⁻¹ and the prices are read off it, with whatever slips it has."""

    @cached_property
    def inverse(self) -> Matrix:
        return tuple(tuple(sign * row[j] for j, sign in self._slack_signs) for row in self.tableau.rows)

    @cached_property
    def prices(self) -> Vector:
        return tuple(-self.problem.sense.sign * sign * self.tableau.costs[j] for j, sign in self._slack_signs)

    @cached_property
    def _slack_signs(self) -> list[tuple[int, int]]:
        """The sign with which the student added each, where their tableau shows that it is the wrong one."""

        def sign(row: int, column: int) -> int:
            due = self.problem.constraints[row].relation.slack_sign
            added = times_vector(self.matrix, self.tableau.column(column))
            return -due if added == tuple(-due * a for a in unit(len(added), row)) else due

        return [(j, sign(i, j)) for i, j in self.slacks.items()]


@dataclass(frozen=True)
class Study:
    """What one exercise asks: the ranges of a cost and of a right-hand side, and a new variable."""

    basis: Basis
    variable: int
    row: int
    new_cost: Fraction
    new_column: Vector
    is_part: bool = False
    found_in: str = ""
    """The earlier part in which the student finds the optimum, if the statement does not give it."""
    is_modelled: bool = False
    """Whether an earlier part has the student write the problem."""

    @cached_property
    def cost_range(self) -> Range:
        return self.basis.cost_range(self.variable)

    @cached_property
    def rhs_range(self) -> Range:
        return self.basis.rhs_range(self.row)

    @property
    def new_name(self) -> str:
        return f"x{len(self.basis.tableau.names) + 1}"

    def with_rows(self, basic: Sequence[int]) -> "Study":
        """With the same basic variables, in this order."""
        tableau = self.basis.tableau
        ordered = tableau.with_rows([tableau.basis.index(j) for j in basic])
        return replace(self, basis=replace(self.basis, tableau=ordered))

    def reduced_cost(self, prices: Vector | None = None) -> Fraction:
        return self.basis.reduced_cost(self.new_cost, self.new_column, prices)

    @property
    def stays_optimal(self) -> bool:
        return self.reduced_cost().numerator >= 0
