"""The reference solution: the outcome always, and the tree if it is small enough to draw."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.grading.conclusion import Outcome
from exgen.integer.optimum import integer_optimum
from exgen.integer.relaxation import Relaxation
from exgen.integer.tree import Fate, Node, Order, Rules, branch_and_bound
from exgen.kinds.branch_and_bound.knapsack import greedy, is_knapsack
from exgen.kinds.branch_and_bound.rules import StatedRules
from exgen.lp.numbers import ZERO, Vector
from exgen.lp.problem import Problem, Status
from exgen.simplex.solver import solve
from exgen.simplex.trace import Trace
from exgen.topics.regions.answer import Answer

MAX_NODES = 31


@dataclass(frozen=True, slots=True)
class Reference:
    problem: Problem
    stated: StatedRules
    rules: Rules
    root: Trace
    start: Vector | None
    """The first incumbent, if there is one before the root is solved."""
    nodes: tuple[Node, ...]
    """Empty if the tree is too large, or the root unbounded."""
    answer: Answer

    @property
    def outcome(self) -> Outcome:
        return self.answer.outcome

    @property
    def is_too_large(self) -> bool:
        return not self.nodes and self.root.status is Status.OPTIMAL

    @property
    def branchings(self) -> int:
        return len(self.nodes) // 2

    def children(self, node: Node) -> list[Node]:
        return [each for each in self.nodes if each.parent == node.number]


def relaxation_of(root: Trace) -> Relaxation | None:
    return Relaxation.of(root) if root.status is Status.OPTIMAL else None


def reference_of(exercise: Exercise) -> Reference:
    """RequestError if the optimum is past the limit of work."""
    return reference(exercise.problem, exercise.data_as(StatedRules))


@lru_cache(maxsize=64)
def reference(problem: Problem, stated: StatedRules) -> Reference:
    """Where the order is free and a dive is too long, the best bound may still give a small tree."""
    root, start = solve(problem.relaxation()), greedy(problem) if is_knapsack(problem) else None
    tried = list(dict.fromkeys((stated.for_reference(), stated.for_reference(Order.BEST_BOUND))))
    with suppress(RequestError):
        for rules in tried if root.status is not Status.UNBOUNDED else ():
            if found := with_tree(problem, stated, rules, root, start):
                return found
    best = integer_optimum(problem)
    answer = Answer(problem, best.status, (best.x,) if best.x else (), best.objective or ZERO)
    return Reference(problem, stated, tried[0], root, start, (), answer)


def with_tree(
    problem: Problem,
    stated: StatedRules,
    rules: Rules,
    root: Trace,
    start: Vector | None,
    most: int = MAX_NODES,
) -> Reference | None:
    """None if the tree has more than `most` nodes."""
    incumbent: Fraction | None = problem.value_at(start) if start else None
    if not (nodes := branch_and_bound(problem, relaxation_of(root), rules, most, incumbent)):
        return None
    x = next((node.x for node in reversed(nodes) if node.fate is Fate.INTEGER), start)
    answer = (
        Answer(problem, Status.OPTIMAL, (x,), problem.value_at(x))
        if x
        else Answer(problem, Status.INFEASIBLE)
    )
    return Reference(problem, stated, rules, root, start, tuple(nodes), answer)
