"""The branch-and-bound tree as it is built by hand, under the rules of a course."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from math import ceil

from exgen.integer.relaxation import MAX_WORK, Branch, Budget, Relaxation, children
from exgen.lp.numbers import Vector
from exgen.lp.problem import Bounds, Problem, Relation

MAX_TREE_WORK = MAX_WORK // 10
"""A tree that costs more is not for a person to follow."""


class Branching(StrEnum):
    """Which fractional variable is branched on."""

    LOWEST_INDEX = "lowest-index"
    NEAREST_HALF = "nearest-half"

    def candidates(self, problem: Problem, x: Vector) -> list[int]:
        """Those that the rule allows, the lowest index first."""
        fractional = problem.fractional(x)
        if self is Branching.LOWEST_INDEX:
            return fractional[:1]
        distance = {j: abs(x[j] % 1 - Fraction(1, 2)) for j in fractional}
        least = min(distance.values(), default=None)
        return [j for j in fractional if distance[j] == least]


class Order(StrEnum):
    """Which open node is taken next."""

    DEPTH_FIRST = "depth-first"
    BREADTH_FIRST = "breadth-first"
    BEST_BOUND = "best-bound"

    def rank(self, depth: int, cost: Fraction) -> Fraction | int:
        """The lowest goes first. `cost` is the node's bound, as that of a minimum."""
        return cost if self is Order.BEST_BOUND else depth if self is Order.BREADTH_FIRST else -depth


@dataclass(frozen=True, slots=True)
class Rules:
    branching: Branching = Branching.LOWEST_INDEX
    order: Order = Order.DEPTH_FIRST
    is_up_first: bool = False


class Fate(StrEnum):
    INTEGER = "integer"
    DOMINATED = "dominated"
    """Its bound is no better than the incumbent."""
    BRANCHED = "branched"
    INFEASIBLE = "infeasible"


@dataclass(frozen=True, slots=True)
class Node:
    """Nodes are numbered as they are solved, from 0. An infeasible one has no point and no value."""

    number: int
    parent: int | None
    branches: tuple[Branch, ...]
    x: Vector | None
    value: Fraction | None
    fate: Fate
    incumbent: Fraction | None
    """The best integer value known when its fate is settled."""


def subproblem(problem: Problem, branches: Iterable[Branch]) -> Problem:
    """A node's relaxation. The branches narrow its bounds."""
    bounds = list(problem.bounds)
    for branch in branches:
        (lower, upper), end = bounds[branch.variable], branch.bound
        if branch.relation is Relation.GE:
            bounds[branch.variable] = Bounds(end if lower is None else max(lower, end), upper)
        else:
            bounds[branch.variable] = Bounds(lower, end if upper is None else min(upper, end))
    return replace(problem, bounds=tuple(bounds), integer=())


def has_whole_values(problem: Problem) -> bool:
    """Whether the objective, but for its constant, is an integer at every feasible point."""
    costs = enumerate(problem.objective)
    return all(cost.denominator == 1 and (j in problem.integer or not cost) for j, cost in costs)


def rounded_bound(problem: Problem, value: Fraction) -> Fraction:
    """The best value that an integer point can have, where the relaxation has this one."""
    if not has_whole_values(problem):
        return value
    sign = problem.sense.sign
    return sign * ceil(sign * (value - problem.constant)) + problem.constant


def improves(problem: Problem, value: Fraction, incumbent: Fraction | None) -> bool:
    return incumbent is None or problem.sense.sign * value < problem.sense.sign * incumbent


def is_dominated(problem: Problem, bound: Fraction, incumbent: Fraction | None) -> bool:
    return not improves(problem, rounded_bound(problem, bound), incumbent)


def branch_and_bound(
    problem: Problem, root: Relaxation | None, rules: Rules, most: int, incumbent: Fraction | None = None
) -> list[Node] | None:
    """The nodes as they are solved; None if they are more than `most`. An infeasible root is None.

    RequestError past `MAX_TREE_WORK`.
    """
    nodes: list[Node] = []
    waiting: list[tuple[Node, Relaxation, Branch]] = []
    budget, solved, parent, branches = Budget(MAX_TREE_WORK), root, None, tuple[Branch, ...]()
    while len(nodes) < most:
        x, value = (solved.x, solved.value) if solved else (None, None)
        node = Node(len(nodes), parent, branches, x, value, _fate(problem, solved, incumbent), incumbent)
        nodes.append(node)
        if node.fate is Fate.INTEGER:
            incumbent = value
        elif solved and node.fate is Fate.BRANCHED:
            variable = rules.branching.candidates(problem, solved.x)[0]
            pair = children(variable, solved.x[variable])
            waiting += ((node, solved, each) for each in (pair[::-1] if rules.is_up_first else pair))
        waiting.sort(key=lambda each: rules.order.rank(len(each[0].branches), each[1].tableau.value))
        # A node that has waited for its turn may be closed by then, before it has any child.
        while len(waiting) > 1 and waiting[0][0] is waiting[1][0]:
            node, solved, _ = waiting[0]
            if not is_dominated(problem, solved.value, incumbent):
                break
            nodes[node.number] = replace(node, fate=Fate.DOMINATED, incumbent=incumbent)
            del waiting[:2]
        if not waiting:
            return nodes
        node, above, branch = waiting.pop(0)
        solved, parent, branches = above.after(branch, budget), node.number, (*node.branches, branch)
    return None


def _fate(problem: Problem, solved: Relaxation | None, incumbent: Fraction | None) -> Fate:
    if solved is None:
        return Fate.INFEASIBLE
    if is_dominated(problem, solved.value, incumbent):
        return Fate.DOMINATED
    return Fate.BRANCHED if problem.fractional(solved.x) else Fate.INTEGER
