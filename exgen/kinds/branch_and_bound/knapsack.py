"""The binary knapsack: its items by value for weight, and the greedy solution."""

from fractions import Fraction

from exgen.lp.numbers import ONE, ZERO, Vector
from exgen.lp.problem import Problem, Relation, Sense


def is_knapsack(problem: Problem) -> bool:
    if problem.sense is not Sense.MAX or [row.relation for row in problem.constraints] != [Relation.LE]:
        return False
    are_positive = min(*problem.objective, *problem.matrix[0], *problem.rhs) > 0
    return are_positive and all(map(problem.is_binary, range(len(problem.objective))))


def ratios(problem: Problem) -> dict[int, Fraction]:
    """By item, the highest first."""
    found = (value / weight for value, weight in zip(problem.objective, problem.matrix[0], strict=True))
    return dict(sorted(enumerate(found), key=lambda item: -item[1]))


def greedy(problem: Problem) -> Vector:
    """An item that does not fit is skipped, and the next is tried."""
    weights, room, x = problem.matrix[0], problem.rhs[0], [ZERO] * len(problem.objective)
    for j in ratios(problem):
        if weights[j] <= room:
            x[j], room = ONE, room - weights[j]
    return tuple(x)
