"""Whether a problem looks as if a lecturer wrote it, and whether two are the same in disguise."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from math import gcd, lcm

from exgen.lp.problem import Problem, Relation


def primitive(values: Sequence[Fraction]) -> tuple[int, ...]:
    """The smallest integer vector in the same direction."""
    scale = lcm(*[value.denominator for value in values])
    whole = [value.numerator * (scale // value.denominator) for value in values]
    divisor = gcd(*whole) or 1
    return tuple([value // divisor for value in whole])


def has_parallels(vectors: Sequence[Sequence[Fraction]]) -> bool:
    lines = {max(whole, tuple([-a for a in whole])) for whole in map(primitive, vectors)}
    return len(lines) < len(vectors)


def is_tidy(problem: Problem) -> bool:
    """No zero or parallel rows or columns, and no integer row with a common factor."""
    rows = problem.matrix
    columns = [problem.column(j) for j in range(len(problem.objective))]
    if not all(map(any, (problem.objective, *rows, *columns))):
        return False
    if len(rows) == 1:
        columns = [(cost, *column) for cost, column in zip(problem.objective, columns, strict=True)]
    data = [(*row.coefficients, row.rhs) for row in problem.constraints]
    reducible = any(
        gcd(*[a.numerator for a in row]) > 1 and all(a.denominator == 1 for a in row) for row in data
    )
    return not (reducible or has_parallels(rows) or has_parallels(columns))


def fingerprint(problem: Problem) -> Hashable:
    """Equal for problems that differ only in the order of rows and variables, or by scaling rows."""
    costs = [problem.sense.sign * cost for cost in primitive(problem.objective)]
    rows = []
    for row in problem.constraints:
        *entries, rhs = primitive((*row.coefficients, row.rhs))
        sides = (1, -1) if row.relation is Relation.EQ else (row.relation.slack_sign,)
        rows += [([side * a for a in entries], side * rhs) for side in sides]
    columns = [
        (cost, str(bounds), tuple(sorted((entries[j], rhs) for entries, rhs in rows)))
        for j, (cost, bounds) in enumerate(zip(costs, problem.bounds, strict=True))
    ]
    described = sorted((rhs, tuple(sorted(zip(entries, columns, strict=True)))) for entries, rhs in rows)
    return tuple(sorted(columns)), tuple(described)
