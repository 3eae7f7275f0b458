"""Marks the relaxation of each node. It is that of the student's own branches, right or wrong."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from exgen.document import maths
from exgen.errors import RequestError
from exgen.grading.marker import Part
from exgen.grading.rubric import Rubric
from exgen.integer.relaxation import Budget, Relaxation
from exgen.integer.tree import Fate, rounded_bound
from exgen.kinds.branch_and_bound.names import told
from exgen.kinds.branch_and_bound.reading import WrittenNode, narrowing, read_fate
from exgen.kinds.branch_and_bound.reference import Reference, relaxation_of
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.syntax.numbers import decimal_places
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

    def has_bare_right_bound(self, problem: Problem) -> bool:
        """Whether it is labelled with its bound alone, as some courses do, and that is right."""
        if self.has_point or not self.own or not self.right or self.written.bound(problem).peek() is None:
            return False
        return self.own.value in (self.right.value, rounded_bound(problem, self.right.value))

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


def _best_on_its_branch(node: WrittenNode, solved: Mapping[WrittenNode, Relaxation | None]) -> Vector | None:
    """If a branch fails to remove the parent's optimum, whoever believes that it does looks on its line."""
    relaxation, above = solved[node], node.parent and solved[node.parent]
    if not (node.parent and relaxation and above and relaxation.x == above.x):
        return None
    with suppress(RequestError):
        for branch in narrowing(node.parent.bounds, node.bounds):
            opposite = replace(branch, relation=branch.relation.flipped)
            relaxation = relaxation and relaxation.after(opposite, Budget())
        return relaxation.x if relaxation else None
    return None


def mark_relaxation(
    part: Part, problem: Problem, node: WrittenNode, solved: Mapping[WrittenNode, Relaxation | None]
) -> SolvedNode:
    row, fate, relaxation = node.row, read_fate(node.row), solved[node]
    right = Solution(relaxation.x, relaxation.value) if relaxation else None
    if fate is Fate.INFEASIBLE and right is None:
        part.right(POINT + BOUND)
        return SolvedNode(node, relaxation, None, None, False, fate)
    if node.has_no_solution and (right is None or fate is Fate.INFEASIBLE):
        part.forfeit(POINT + BOUND)  # It is reported with the node's fate.
        return SolvedNode(node, relaxation, right, None, False, fate)
    name = told("check.point", node=node.name)
    carried = _best_on_its_branch(node, solved)
    x = read_point(
        part, row["x"], name, len(problem.objective), filter(None, (right.x if right else None, carried))
    )
    if x is None:
        part.forfeit(POINT)
    elif right and node.problem(problem).is_feasible(x) and problem.value_at(x) == right.value:
        part.right(POINT)
        right = Solution(x, right.value)
    elif x == carried:
        part.right(POINT)
        part.carried(name, row["x"])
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
    cell, rounded = node.bound(problem), rounded_bound(problem, right.value)
    if _follows_from_decimals(part.marker.rubric, problem, node, own.x):
        part.right(BOUND)
        return own.value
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


def _follows_from_decimals(rubric: Rubric, problem: Problem, node: WrittenNode, x: Vector) -> bool:
    """Whether the bound is the value at the point as it is typed, in rounded decimals."""
    typed = tuple(a for j in range(len(x)) if (a := node.row["x"][j].peek()) is not None)
    cell = node.bound(problem)
    if len(typed) < len(x) or typed == x or (bound := cell.peek()) is None:
        return False
    value = problem.value_at(typed)
    return bound == value or rubric.rounds_to(value, bound, decimal_places(cell.text))


def is_foreign(problem: Problem, nodes: Sequence[SolvedNode]) -> bool:
    """Most of the points are wrong, and most values are not this objective's at them."""
    valued = [node for node in nodes if node.has_point and node.written.bound(problem).peek() is not None]

    def fits(node: SolvedNode) -> bool:
        dues = (problem.value_at(each.x) for each in node.views)
        bounds = [each for due in dues for each in (due, rounded_bound(problem, due))]
        return node.own is not None and node.own.value in bounds

    right, fitting = sum(node.is_right for node in valued), sum(map(fits, valued))
    return len(valued) > 1 and 2 * right <= len(valued) and 2 * fitting < len(valued)
