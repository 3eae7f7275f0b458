"""Branch and bound. Each child goes on from its parent's tableau by the dual simplex."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from math import ceil, floor

from exgen.errors import RequestError
from exgen.lp.linalg import unit
from exgen.lp.numbers import Vector
from exgen.lp.problem import Constraint, Problem, Relation
from exgen.lp.standard import StandardForm
from exgen.simplex.dual import DUAL
from exgen.simplex.solver import run
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Trace
from exgen.text import say

MAX_WORK = 40_000_000
"""In cells of the tableaux computed, so that the limit does not depend on the machine's speed."""
_CELLS_PER_NODE = 2000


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
        return [j for j in fractional if distance[j] == min(distance.values())]


class Order(StrEnum):
    """Which open node is solved next. Of two children, the one with ≤ comes first."""

    DEPTH_FIRST = "depth-first"
    BREADTH_FIRST = "breadth-first"
    BEST_BOUND = "best-bound"


class Fate(StrEnum):
    BRANCHED = "branched"
    INFEASIBLE = "infeasible"
    INTEGER = "integer"
    DOMINATED = "dominated"
    """Its bound is no better than the incumbent."""


@dataclass(frozen=True, slots=True)
class Branch:
    variable: int
    relation: Relation
    bound: Fraction

    def constraint(self, size: int) -> Constraint:
        return Constraint(unit(size, self.variable), self.relation, self.bound)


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
    """The best integer value known before it."""


def children(variable: int, value: Fraction) -> tuple[Branch, Branch]:
    return Branch(variable, Relation.LE, Fraction(floor(value))), Branch(
        variable, Relation.GE, Fraction(ceil(value))
    )


def subproblem(problem: Problem, branches: Sequence[Branch]) -> Problem:
    """A node's relaxation."""
    rows = (branch.constraint(len(problem.objective)) for branch in branches)
    return replace(problem, constraints=(*problem.constraints, *rows), integer=())


def rounded_bound(problem: Problem, value: Fraction) -> Fraction:
    """The best value that an integer point can have. It is `value` unless the objective is always whole."""
    costs = enumerate(problem.objective)
    if not all(cost.denominator == 1 and (j in problem.integer or not cost) for j, cost in costs):
        return value
    sign = problem.sense.sign
    return sign * ceil(sign * (value - problem.constant)) + problem.constant


def improves(problem: Problem, value: Fraction, incumbent: Fraction | None) -> bool:
    return incumbent is None or problem.sense.sign * value < problem.sense.sign * incumbent


@dataclass(frozen=True, slots=True)
class _Open:
    """A node that is not yet solved, with its parent's final tableau."""

    parent: int | None
    branches: tuple[Branch, ...]
    tableau: Tableau


def branch_and_bound(
    problem: Problem,
    root: Trace,
    branching: Branching = Branching.LOWEST_INDEX,
    order: Order = Order.DEPTH_FIRST,
    incumbent: Fraction | None = None,
) -> Iterator[Node]:
    """The nodes as they are solved, from the relaxation's run, which must have an optimum.

    RequestError once the work passes MAX_WORK.
    """
    form, waiting, number, work = root.form, [_Open(None, (), root.final)], 0, 0
    while waiting:
        node = waiting.pop(_next(waiting, order))
        tableau, cells = _reoptimised(form, node)
        if (work := work + cells + _CELLS_PER_NODE) > MAX_WORK:
            raise RequestError(say("given.too-many-nodes", nodes=number))
        x = form.original_point(tableau.point()) if tableau else None
        value = form.original_value(tableau.value) if tableau else None
        fate = _fate(problem, x, value, incumbent)
        yield Node(number, node.parent, node.branches, x, value, fate, incumbent)
        if fate is Fate.INTEGER:
            incumbent = value
        elif fate is Fate.BRANCHED and tableau and x:
            variable = branching.candidates(problem, x)[0]
            pair = [
                _Open(number, (*node.branches, each), tableau) for each in children(variable, x[variable])
            ]
            waiting = [*pair, *waiting] if order is Order.DEPTH_FIRST else [*waiting, *pair]
        number += 1


def _next(waiting: list[_Open], order: Order) -> int:
    return (
        min(range(len(waiting)), key=lambda k: waiting[k].tableau.value) if order is Order.BEST_BOUND else 0
    )


def _reoptimised(form: StandardForm, node: _Open) -> tuple[Tableau | None, int]:
    """The node's final tableau, unless it is infeasible, and the cells computed."""
    if not node.branches:
        return node.tableau, 0
    row = form.inequality(node.branches[-1].constraint(len(form.offsets)))
    steps = list(run(node.tableau.with_inequality(*row, f"s{len(node.branches)}"), None, method=DUAL))
    last = steps[-1].tableau
    return last if steps[-1].action is Action.OPTIMAL else None, len(steps) * len(last.rows) * len(last.names)


def _fate(problem: Problem, x: Vector | None, value: Fraction | None, incumbent: Fraction | None) -> Fate:
    if x is None or value is None:
        return Fate.INFEASIBLE
    if not improves(problem, rounded_bound(problem, value), incumbent):
        return Fate.DOMINATED
    return Fate.BRANCHED if problem.fractional(x) else Fate.INTEGER
