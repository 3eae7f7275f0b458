"""Marks the relaxation of each node. It is that of the student's own branches, right or wrong."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor

from exgen.document import maths
from exgen.grading.marker import Part
from exgen.integer.relaxation import Budget, Relaxation
from exgen.integer.tree import Fate, rounded_bound
from exgen.kinds.branch_and_bound.names import told
from exgen.kinds.branch_and_bound.reading import WrittenNode, narrowing, read_fate
from exgen.kinds.branch_and_bound.reference import Reference, relaxation_of
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.text import Inline, Math, joined, say
from exgen.topics.regions.names import substituted, violation
from exgen.topics.regions.points import read_point

POINT, BOUND = 2, 1
"""Their weights in a node."""


@dataclass(frozen=True, slots=True)
class Solution:
    x: Vector
    value: Fraction


@dataclass(frozen=True, slots=True)
class SolvedNode:
    written: WrittenNode
    relaxation: Relaxation | None
    right: Solution | None
    """At the student's point, if that is one of several optima. None if the node is infeasible."""
    own: Solution | None
    """As written, with the right values where none can be read."""
    has_point: bool
    fate: Fate | None

    @property
    def is_right(self) -> bool:
        return (
            self.has_point and self.own is not None and self.right is not None and self.own.x == self.right.x
        )

    @property
    def views(self) -> list[Solution]:
        return [each for each in (self.right, self.own) if each]


def solve_nodes(reference: Reference, nodes: Sequence[WrittenNode]) -> dict[WrittenNode, Relaxation | None]:
    """RequestError if that passes the limit of work."""
    solved, budget = {nodes[0]: relaxation_of(reference.root)}, Budget()
    for node in nodes[1:]:
        assert node.parent, "only the first is the root"
        relaxation = solved[node.parent]
        for branch in narrowing(node.parent.bounds, node.bounds):
            relaxation = relaxation and relaxation.after(branch, budget)
        solved[node] = relaxation
    return solved


def mark_relaxation(
    part: Part, problem: Problem, node: WrittenNode, relaxation: Relaxation | None
) -> SolvedNode:
    row, fate = node.row, read_fate(node.row)
    right = Solution(relaxation.x, relaxation.value) if relaxation else None
    if fate is Fate.INFEASIBLE and right is None:
        part.right(POINT + BOUND)
        return SolvedNode(node, relaxation, None, None, False, fate)
    if node.has_no_solution and (right is None or fate is Fate.INFEASIBLE):
        part.forfeit(POINT + BOUND)  # It is reported with the node's fate.
        return SolvedNode(node, relaxation, right, None, False, fate)
    name = told("check.point", node=node.name)
    x = read_point(part, row["x"], name, len(problem.objective), [right.x] if right else [])
    if x is None:
        part.forfeit(POINT)
    elif right and node.problem(problem).is_feasible(x) and problem.value_at(x) == right.value:
        part.right(POINT)
        right = Solution(x, right.value)
    else:
        part.wrong(
            "wrong-relaxation", _not_optimal(node.problem(problem), node, x, right), row["x"], weight=POINT
        )
    own = Solution(x, problem.value_at(x)) if x else right
    if own is None:
        part.forfeit(BOUND)
    else:
        own = Solution(own.x, _mark_bound(part, problem, node, right or own, own))
    return SolvedNode(node, relaxation, right, own, x is not None, fate)


def _not_optimal(problem: Problem, node: WrittenNode, x: Vector, right: Solution | None) -> Inline:
    point = Math(maths.point(x))
    if broken := violation(problem, x):
        cause = told("check.outside", node=node.name, point=point, violation=broken)
    else:
        cause = told("check.not-optimal", node=node.name, point=point, value=problem.value_at(x))
    due = (
        told("check.optimum-is", point=Math(maths.point(right.x)), value=right.value)
        if right
        else told("check.is-empty")
    )
    return joined((cause, due))


def _mark_bound(part: Part, problem: Problem, node: WrittenNode, right: Solution, own: Solution) -> Fraction:
    """Returns it as written. It may be rounded, if the objective is whole at every integer point."""
    cell, rounded = node.row["z"], rounded_bound(problem, right.value)
    unfounded = floor(right.value) if problem.sense.sign < 0 else ceil(right.value)
    return part.expect(
        cell,
        told("check.bound", node=node.name),
        rounded if cell.peek() == rounded else right.value,
        own=[own.value, rounded_bound(problem, own.value)] if own.x != right.x else [],
        mistakes={"bound-rounded": Fraction(unfounded)} if rounded == right.value else {},
        why=say("graphical.value-is", point=Math(maths.point(own.x)), value=substituted(problem, own.x)),
        weight=BOUND,
    )


def is_foreign(problem: Problem, nodes: Sequence[SolvedNode]) -> bool:
    """Most of the points are wrong, and most values are not this objective's at them."""
    valued = [node for node in nodes if node.has_point and node.written.row["z"].peek() is not None]

    def fits(node: SolvedNode) -> bool:
        dues = (problem.value_at(each.x) for each in node.views)
        bounds = [each for due in dues for each in (due, rounded_bound(problem, due))]
        return node.own is not None and node.own.value in bounds

    return len(valued) > 1 and 2 * sum(node.is_right for node in valued) <= len(valued) > 2 * sum(
        map(fits, valued)
    )
