"""Whether two problems are the same in disguise."""

from collections.abc import Hashable

from exgen.lp.problem import Problem, Relation
from exgen.lp.vectors import primitive


def fingerprint(problem: Problem) -> Hashable:
    """Equal for problems that differ only in the order of rows and variables, or by scaling rows.

    The server stores a digest of it, so its form must not change.
    """
    costs = [problem.sense.sign * cost for cost in primitive(problem.objective)]
    rows = []
    for row in problem.constraints:
        *entries, rhs = primitive((*row.coefficients, row.rhs))
        sides = (1, -1) if row.relation is Relation.EQ else (row.relation.slack_sign,)
        rows += [([side * a for a in entries], side * rhs) for side in sides]
    columns = [
        (
            cost,
            str(bounds) + " integer" * (j in problem.integer),
            tuple(sorted((entries[j], rhs) for entries, rhs in rows)),
        )
        for j, (cost, bounds) in enumerate(zip(costs, problem.bounds, strict=True))
    ]
    described = sorted((rhs, tuple(sorted(zip(entries, columns, strict=True)))) for entries, rhs in rows)
    return tuple(sorted(columns)), tuple(described)
