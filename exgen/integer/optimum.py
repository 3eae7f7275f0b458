"""The outcome of any problem, with or without integer variables."""

from dataclasses import replace
from fractions import Fraction
from heapq import heappop, heappush
from math import ceil, floor, isqrt, prod

from exgen.integer.relaxation import MAX_WORK, Budget, Relaxation, children
from exgen.integer.tree import Branching, rounded_bound
from exgen.lp.numbers import ONE, ZERO, Vector, vector
from exgen.lp.problem import Bounds, Constraint, Problem, Relation, Status
from exgen.lp.vectors import primitive
from exgen.simplex.solver import solve
from exgen.simplex.trace import Trace


def integer_optimum(problem: Problem) -> Trace:
    """A run of the simplex that has the problem's outcome, point and value; RequestError past `MAX_WORK`.

    It is the run on a relaxation whose optimum is an integer point, or on one that is infeasible if there is
    none. With rational data, a problem that has an integer point and an unbounded relaxation is unbounded.
    """
    rows = tuple(_tightened(problem, row) for row in problem.constraints)
    root = solve(replace(problem, constraints=rows, integer=()))
    if root.status is Status.UNBOUNDED and problem.integer:
        any_point = integer_optimum(replace(problem, objective=(ZERO,) * len(problem.objective)))
        return root if any_point.status is Status.OPTIMAL else any_point
    if root.x is None or not problem.fractional(root.x):
        return root
    x = _best_point(problem, Relaxation.of(root))
    fixed = {j: Bounds(x[j], x[j]) if x else Bounds(ONE, ZERO) for j in problem.integer}
    bounds = tuple(fixed.get(j, each) for j, each in enumerate(problem.bounds))
    return solve(replace(problem, bounds=bounds, integer=()), keep_bounds=True)


def _tightened(problem: Problem, row: Constraint) -> Constraint:
    """A row in integer variables alone, with its right-hand side rounded: `2x1 - 2x2 = 1` becomes `0 = 1`."""
    support = [j for j, a in enumerate(row.coefficients) if a]
    if not support or not set(support) <= set(problem.integer):
        return row
    unit = row.coefficients[support[0]] / primitive(row.coefficients)[support[0]]
    if (units := row.rhs / unit).denominator == 1:
        return row
    if row.relation is Relation.EQ:
        return Constraint(vector(0 for _ in row.coefficients), Relation.EQ, ONE)
    return replace(row, rhs=unit * (floor(units) if row.relation is Relation.LE else ceil(units)))


def _best_point(problem: Problem, root: Relaxation) -> Vector | None:
    """Best bound first, so the first integer point taken is optimal.

    Among equal bounds the search dives, but only so far before it turns to the other nodes: in an
    unbounded region a dive may never end.
    """
    budget, reach, dive = Budget(MAX_WORK), _reach(problem), 2 * len(problem.integer) + 2
    waiting: list[tuple[tuple[Fraction, bool, int, int, int], int, Relaxation]] = []

    def put(node: Relaxation, depth: int) -> None:
        cost = problem.sense.sign * rounded_bound(problem, node.value)
        rank = cost, bool(problem.fractional(node.x)), depth // dive, -depth, budget.nodes
        heappush(waiting, (rank, depth, node))

    put(root, 0)
    while waiting:
        _, depth, node = heappop(waiting)
        if not problem.fractional(node.x):
            return node.x
        j = _branching_variable(problem, node.x)
        for branch in children(j, node.x[j]):
            is_near = branch.relation.slack_sign * (root.x[j] - branch.bound) <= reach
            if is_near and (child := node.after(branch, budget)):
                put(child, depth + 1)
    return None


def _branching_variable(problem: Problem, x: Vector) -> int:
    """A binary one if possible, since the others mostly follow from those decisions."""
    binary = tuple(filter(problem.is_binary, problem.fractional(x)))
    return Branching.NEAREST_HALF.candidates(replace(problem, integer=binary) if binary else problem, x)[0]


def _reach(problem: Problem) -> int:
    """If there is an optimum, there is one this near the relaxation's in every variable, so the search ends.

    It is nΔ (Cook, Gerards, Schrijver and Tardos), with Hadamard's bound on the largest subdeterminant Δ.
    """
    size = len(problem.objective)
    squares = sorted(sum(int(a) ** 2 for a in primitive(row)) for row in problem.matrix if any(row))
    return size * (isqrt(prod(squares[-size:])) + 1)
