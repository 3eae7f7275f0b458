"""Problems with a small tree: in two variables, or binary knapsacks."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from heapq import nlargest
from itertools import compress, product
from math import floor, gcd
from typing import TYPE_CHECKING

from exgen.errors import RequestError
from exgen.generation.legibility import is_legible
from exgen.generation.request import Request
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import Weakness, plane_weaknesses, problem_weaknesses
from exgen.integer.tree import Branching, Order
from exgen.kinds.branch_and_bound.knapsack import greedy, is_knapsack, ratios
from exgen.kinds.branch_and_bound.reference import with_tree
from exgen.kinds.branch_and_bound.rules import StatedRules
from exgen.lp.problem import BINARY, Problem
from exgen.lp.region import region_of
from exgen.simplex.solver import solve
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

KNAPSACK = "knapsack"
PATIENCE = 20_000
TREE_EFFORT = 150
LEAST_SOLVED = 3
"""With fewer feasible nodes, one lucky guess is most of the tree."""
LARGEST_COORDINATE = 8
LEAST_SPAN = 4
"""The sum of the root's coordinates: a smaller region has too few integer points to need a tree."""
_COSTS = [costs for costs in product(range(1, 10), repeat=2) if gcd(*costs) == 1]

_LIMITS = {
    False: {"rows": range(2, 4), "cols": range(2, 3), "pivots": range(1, 5)},
    True: {"rows": range(1, 2), "cols": range(4, 7), "pivots": range(2, 6)},
}
"""In the plane, and for a knapsack. `pivots` counts the branchings."""


def checked(request: Request) -> Request:
    request.refuse_together(*Branching)
    request.refuse_together(*Order)
    for option, allowed in _LIMITS[request.wants(KNAPSACK)].items():
        if (value := getattr(request, option)) is not None and value not in allowed:
            limits = {"least": allowed[0], "most": allowed[-1]}
            raise RequestError(say("requests.out-of-range", option=f"--{option}", value=value, **limits))
    return request


def problems(request: Request, stream: "Stream") -> Iterator[Problem]:
    stated = StatedRules().completed(request.properties)
    is_packing = request.wants(KNAPSACK)

    def attempts(_: Request) -> Iterator[Problem | None]:
        wanted = request.pivots or stream.pick(
            (2, 3, 3, 4, 4, 5) if is_packing else (1, 2, 2, 2, 2, 2, 3, 3, 3, 4)
        )
        size = (
            (request.cols or stream.between(4, 6))
            if is_packing
            else request.rows or stream.pick((2, 2, 2, 3))
        )
        while True:
            problem = (_knapsack if is_packing else _in_the_plane)(request, stream, size)
            stream.effort += TREE_EFFORT * bool(problem)
            yield problem if problem and _has_a_good_tree(problem, stated, wanted, request) else None

    return keep_strong(request, stream, attempts, _weaknesses, PATIENCE)


def _weaknesses(problem: Problem, request: Request) -> Iterator[Weakness]:
    return (problem_weaknesses if is_knapsack(problem) else plane_weaknesses)(problem.relaxation(), request)


def _in_the_plane(request: Request, stream: "Stream", count: int) -> Problem | None:
    """Two rows meet at the point (p/n, q/n), which the costs make optimal. A third cuts off a corner."""
    n = stream.between(2, min(max(request.max_denominator, 2), 12))
    p, q = (stream.between(n, (LARGEST_COORDINATE - 3) * n) for _ in range(2))
    normals = _normals(min(9, request.max_denominator))
    through = [(a, b) for a, b in normals if a * p + b * q > 0 and (a * p + b * q) % n == 0]
    rows = [(row, rhs) for row in through if gcd(*row, rhs := (row[0] * p + row[1] * q) // n) == 1]
    if gcd(p, q, n) > 1 or p + q < LEAST_SPAN * n or len(rows) < 2:
        return None
    rows = [stream.pick(rows), stream.pick(rows)]
    (a, b), (c, d) = (row for row, _ in rows)
    # By Cramer's rule, these costs are a positive combination of the two rows.
    determinant = a * d - b * c
    costs = [
        (u, v) for u, v in _COSTS if min(determinant * (u * d - v * c), determinant * (a * v - b * u)) > 0
    ]
    if count == 3:
        a, b = stream.pick(normals)
        rows.append(((a, b), (a * p + b * q) // n + stream.between(1, abs(a) + abs(b))))
    if not costs or any(rhs <= 0 or gcd(*row, rhs) > 1 for row, rhs in rows):
        return None
    constraints = [(row, "<=", rhs) for row, rhs in stream.shuffled(rows)]
    problem = Problem.of("max", stream.pick(costs), constraints, integer=(0, 1))
    if not is_legible(problem):
        return None
    vertices = region_of(problem).vertices
    return problem if len(vertices) == count + 2 and max(map(max, vertices)) <= LARGEST_COORDINATE else None


@cache
def _normals(most: int) -> list[tuple[int, int]]:
    """A branch meets such a row at a point whose denominator is at most `most`."""
    entries = [a for a in range(-min(2, most), most + 1) if a]
    return [(a, b) for a in entries for b in entries if max(a, b) > 0]


def _knapsack(request: Request, stream: "Stream", count: int) -> Problem | None:
    """Every item fits alone, and no two have the same ratio."""
    heaviest = min(20, request.max_denominator)
    weights = [stream.between(2 if heaviest > 4 else 1, heaviest) for _ in range(count)]
    values = [stream.between(2 * weight, 4 * weight + 2 * max(0, 5 - heaviest)) for weight in weights]
    capacity = sum(weights) * stream.between(40, 70) // 100
    if capacity <= max(weights) or gcd(*weights) > 1:
        return None
    problem = Problem.of("max", values, [(weights, "<=", capacity)], [BINARY] * count, range(count))
    worth = (
        (sum(compress(values, x)), x)
        for x in product((0, 1), repeat=count)
        if sum(compress(weights, x)) <= capacity
    )
    (best, x), (second, _) = nlargest(2, worth)
    return (
        problem
        if best > second and x != greedy(problem) and len(set(ratios(problem).values())) == count
        else None
    )


def _has_a_good_tree(problem: Problem, stated: StatedRules, branchings: int, request: Request) -> bool:
    """It has that many branchings and small fractions, and rounding the root down misses the optimum."""
    root, start = solve(problem.relaxation()), greedy(problem) if is_knapsack(problem) else None
    found = with_tree(problem, stated, stated.for_reference(), root, start, 2 * branchings + 1)
    return (
        found is not None
        and found.branchings == branchings
        and sum(node.x is not None for node in found.nodes) >= LEAST_SOLVED
        and all(a.denominator <= request.max_denominator for node in found.nodes for a in node.x or ())
        and problem.value_at([Fraction(floor(a)) for a in root.x or ()]) != found.answer.value
    )
