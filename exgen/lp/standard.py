"""The standard form `min cᵀx, Ax = b, x ≥ 0`, and the way back to the problem's own variables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exgen.lp.linalg import unit
from exgen.lp.numbers import (
    MINUS_ONE,
    ONE,
    ZERO,
    Matrix,
    Vector,
    dot,
    minus,
    negated,
    plus,
    plus_product,
    product,
)
from exgen.lp.problem import NONNEGATIVE, Bounds, Constraint, Problem, Relation, Sense


@dataclass(frozen=True, slots=True)
class Column:
    """A variable of the standard form. It adds `sign` times itself to the problem's `variable`.

    A slack has no `variable`, and names its `row` instead.
    """

    name: str
    variable: int | None = None
    sign: int = 1
    bounds: Bounds = NONNEGATIVE
    row: int | None = None


_column: Callable[..., Column] = lru_cache(maxsize=1024)(Column)
"""Most forms have the same plain columns."""


@dataclass(frozen=True, slots=True)
class StandardForm:
    """Always a minimisation, with rows signed so that they are feasible for a unit column."""

    problem: Problem
    columns: tuple[Column, ...]
    rows: Matrix
    rhs: Vector
    costs: Vector
    constant: Fraction
    offsets: Vector
    """Each of the problem's variables is its offset plus its signed columns."""
    row_signs: tuple[int, ...]
    """−1 for the rows that were multiplied by −1."""
    bound_rows: tuple[int, ...]
    """The variables whose upper bound became a row; these rows follow the constraints."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple([column.name for column in self.columns])

    @property
    def bounds(self) -> tuple[Bounds, ...]:
        return tuple([column.bounds for column in self.columns])

    @property
    def added_names(self) -> dict[str, str]:
        """By its usual name, that of a variable which was added later and is numbered after the slacks."""
        own = ((f"x{c.variable + 1}", c.name) for c in self.columns if c.variable is not None)
        return {usual: name for usual, name in own if name.rstrip("'+-") != usual}

    def original_direction(self, direction: Sequence[Fraction]) -> Vector:
        moved = [ZERO] * len(self.offsets)
        for column, value in zip(self.columns, direction, strict=False):
            if column.variable is not None and value:
                moved[column.variable] = plus_product(moved[column.variable], column.sign, value)
        return tuple(moved)

    def original_point(self, point: Sequence[Fraction]) -> Vector:
        moved = self.original_direction(point)
        return tuple(
            [
                plus(value, offset) if offset else value
                for value, offset in zip(moved, self.offsets, strict=True)
            ]
        )

    def original_value(self, value: Fraction) -> Fraction:
        return value if self.problem.sense.sign > 0 else minus(value)

    def inequality(self, row: Constraint) -> tuple[Vector, Fraction]:
        """An inequality on the problem's own variables, as `entries · x ≤ rhs` on the columns."""
        below = row if row.relation is Relation.LE else row.negated()
        own = (c.sign * below.coefficients[c.variable] for c in self.columns if c.variable is not None)
        return tuple(own), below.rhs - dot(below.coefficients, self.offsets)

    def slacks_at(self, point: Sequence[Fraction]) -> Vector:
        """The slack and surplus variables at a point of the problem as stated."""
        return slacks_at(self.problem, point, self.bound_rows)


def slacks_at(problem: Problem, point: Sequence[Fraction], bound_rows: Sequence[int] | None = None) -> Vector:
    """The slack and surplus variables at a point, by default those of the usual standard form."""
    rows = _with_bound_rows(problem, _bound_rows(problem, False) if bound_rows is None else bound_rows)
    return tuple([product(sign, row.room_at(point)) for row in rows if (sign := row.relation.slack_sign)])


def standard_form(problem: Problem, *, keep_bounds: bool = False) -> StandardForm:
    """With `keep_bounds`, finite bounds stay on their variables, for the bounded-variable simplex."""
    substitutions = [_substitute(j, bounds, keep_bounds) for j, bounds in enumerate(problem.bounds)]
    offsets = tuple([offset for offset, _ in substitutions])
    own = [column for _, columns in substitutions for column in columns]
    bound_rows = _bound_rows(problem, keep_bounds)
    constraints = _with_bound_rows(problem, bound_rows)
    slacked = [i for i, row in enumerate(constraints) if row.relation.slack_sign]
    slacks = [_column(f"x{len(offsets) + k}", row=i) for k, i in enumerate(slacked, 1)]
    lowest = [column.bounds.lower or ZERO for column in own] if keep_bounds else []
    is_shifted, rests_at_zero = any(offsets), not any(lowest)
    is_as_stated = all(column.sign > 0 for column in own)

    def spread(coefficients: Vector) -> list[Fraction]:
        if is_as_stated:
            return [*coefficients]
        return [
            coefficients[c.variable] if c.sign > 0 else -coefficients[c.variable]
            for c in own
            if c.variable is not None
        ]

    rows, rhs, signs = [], [], []
    for i, constraint in enumerate(constraints):
        entries, b = spread(constraint.coefficients), constraint.rhs
        if is_shifted:
            b -= dot(constraint.coefficients, offsets)
        residual = b if rests_at_zero else b - dot(entries, lowest)
        slack = ONE if constraint.relation is Relation.LE else MINUS_ONE
        entries += [slack if row == i else ZERO for row in slacked]
        # A ≥ row with nothing to cover is negated too: its surplus can then start in the basis.
        flip = residual.numerator < 0 or (constraint.relation is Relation.GE and not residual)
        rows.append(negated(entries) if flip else tuple(entries))
        rhs.append(minus(b) if flip else b)
        signs.append(-1 if flip else 1)
    costs = [*spread(problem.objective), problem.value_at(offsets) if is_shifted else problem.constant]
    *costs, constant = costs if problem.sense is Sense.MIN else negated(costs)
    return StandardForm(
        problem,
        (*own, *slacks),
        tuple(rows),
        tuple(rhs),
        (*costs, *[ZERO] * len(slacks)),
        constant,
        offsets,
        tuple(signs),
        bound_rows,
    )


def _substitute(variable: int, bounds: Bounds, keep_bounds: bool) -> tuple[Fraction, list[Column]]:
    name = f"x{variable + 1}"
    if bounds.lower is None and bounds.upper is None:
        return ZERO, [Column(f"{name}+", variable), Column(f"{name}-", variable, -1)]
    if bounds.lower is None:
        return bounds.upper or ZERO, [Column(f"{name}'", variable, -1)]
    if keep_bounds and not bounds.is_empty:
        return ZERO, [Column(name, variable, bounds=bounds)]
    return bounds.lower, [_column(f"{name}'" if bounds.lower else name, variable)]


def _bound_rows(problem: Problem, keep_bounds: bool) -> tuple[int, ...]:
    boxed = [j for j, (lower, upper) in enumerate(problem.bounds) if lower is not None and upper is not None]
    return tuple([j for j in boxed if not keep_bounds or problem.bounds[j].is_empty])


def _with_bound_rows(problem: Problem, variables: Sequence[int]) -> tuple[Constraint, ...]:
    size = len(problem.objective)
    rows = [Constraint(unit(size, j), Relation.LE, problem.bounds[j].upper or ZERO) for j in variables]
    return (*problem.constraints, *rows)
