"""Whether a problem looks as if a lecturer wrote it."""

from math import gcd

from exgen.lp.problem import Problem
from exgen.lp.vectors import has_parallels, is_integer


def is_tidy(problem: Problem) -> bool:
    """No zero or parallel rows or columns, and no integer row with a common factor."""
    rows = problem.matrix
    columns = [problem.column(j) for j in range(len(problem.objective))]
    if not all(map(any, (problem.objective, *rows, *columns))):
        return False
    if len(rows) == 1:
        columns = [(cost, *column) for cost, column in zip(problem.objective, columns, strict=True)]
    data = [(*row.coefficients, row.rhs) for row in problem.constraints]
    reducible = any(gcd(*[a.numerator for a in row]) > 1 and is_integer(row) for row in data)
    return not (reducible or has_parallels(rows) or has_parallels(columns))
