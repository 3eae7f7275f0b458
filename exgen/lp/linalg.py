"""Exact linear algebra on small dense matrices."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exgen.lp.numbers import ONE, ZERO, Matrix, Vector, dot, quotient

Rows = Sequence[Sequence[Fraction]]


def unit(size: int, position: int) -> Vector:
    return tuple([ONE if index == position else ZERO for index in range(size)])


def identity(size: int) -> Matrix:
    return tuple(unit(size, row) for row in range(size))


def transpose(rows: Rows) -> Matrix:
    return tuple(zip(*rows, strict=True))


def take_columns(rows: Rows, columns: Iterable[int]) -> Matrix:
    chosen = tuple(columns)
    return tuple(tuple(row[column] for column in chosen) for row in rows)


def times_vector(rows: Rows, values: Sequence[Fraction]) -> Vector:
    return tuple(dot(row, values) for row in rows)


def times(left: Rows, right: Rows) -> Matrix:
    columns = transpose(right)
    return tuple(times_vector(columns, row) for row in left)


def divided(row: Sequence[Fraction], divisor: Fraction) -> Vector:
    p, q = divisor.as_integer_ratio()
    if p == q:
        return tuple(row)
    result = [*row]
    for j, entry in enumerate(row):
        if entry is not ZERO:
            m, n = entry.as_integer_ratio()
            result[j] = quotient(m * q, n * p)
    return tuple(result)


def subtract(row: Sequence[Fraction], factor: Fraction, other: Sequence[Fraction]) -> Vector:
    """The row operation `row − factor · other`."""
    p, q = factor.as_integer_ratio()
    if not p:
        return tuple(row)
    if len(row) != len(other):
        raise ValueError("The rows differ in length")
    result = [*row]
    for j, entry in enumerate(other):
        if entry is not ZERO:  # Only short cuts: any other zero or one goes through the sum.
            m, n = (0, 1) if row[j] is ZERO else row[j].as_integer_ratio()
            r, s = (1, 1) if entry is ONE else entry.as_integer_ratio()
            top = m * q * s - p * r * n
            result[j] = quotient(top, n * q * s) if top else ZERO
    return tuple(result)


def eliminate(rows: Rows, row: int, column: int) -> Matrix:
    """One Gauss-Jordan step: make `column` a unit vector with its 1 in `row`."""
    scaled = divided(rows[row], rows[row][column])
    return tuple([scaled if i == row else subtract(old, old[column], scaled) for i, old in enumerate(rows)])


def reduce(rows: Rows, columns: Iterable[int]) -> tuple[Matrix, dict[int, int]]:
    """Eliminate on each column that allows it. Also returns the pivot row of each such column."""
    reduced = tuple(tuple(row) for row in rows)
    pivots: dict[int, int] = {}
    for column in columns:
        free = (i for i, row in enumerate(reduced) if row[column] and i not in pivots.values())
        if (row := next(free, None)) is not None:
            reduced = eliminate(reduced, row, column)
            pivots[column] = row
    return reduced, pivots


def rank(rows: Rows) -> int:
    return len(reduce(rows, range(len(rows[0])))[1]) if rows else 0


def inverse(rows: Rows) -> Matrix | None:
    """The inverse of a square matrix, or None if it is singular."""
    size = len(rows)
    reduced, pivots = reduce([(*row, *unit(size, i)) for i, row in enumerate(rows)], range(size))
    return tuple(reduced[pivots[j]][size:] for j in range(size)) if len(pivots) == size else None


def solve_system(rows: Rows, rhs: Sequence[Fraction], unknowns: int) -> Vector | None:
    """One solution of a linear system, with its free unknowns at zero; None if there is none."""
    reduced, pivots = reduce([(*row, b) for row, b in zip(rows, rhs, strict=True)], range(unknowns))
    if any(row[-1] for i, row in enumerate(reduced) if i not in pivots.values()):
        return None
    return tuple(reduced[pivots[j]][-1] if j in pivots else ZERO for j in range(unknowns))
