"""Proofs of an outcome, checked against the problem as stated. Shares no code with the simplex."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exgen.lp.numbers import ZERO, Vector, dot
from exgen.lp.problem import Problem


@dataclass(frozen=True, slots=True)
class Optimum:
    """A feasible point, and multipliers (one per constraint) whose bound meets its value."""

    point: Vector
    duals: Vector


@dataclass(frozen=True, slots=True)
class Ray:
    """A feasible point, and a direction that stays feasible and improves the objective."""

    point: Vector
    direction: Vector


@dataclass(frozen=True, slots=True)
class Farkas:
    """Multipliers that combine the constraints into one that no point within the bounds meets."""

    multipliers: Vector


Certificate = Optimum | Ray | Farkas


def verify(problem: Problem, certificate: Certificate) -> bool:
    sign = problem.sense.sign
    match certificate:
        case Optimum(point, duals):
            costs = [sign * cost for cost in problem.objective]
            bound = _lower_bound(problem, costs, [sign * dual for dual in duals])
            return problem.is_feasible(point) and bound == dot(costs, point)
        case Ray(point, direction):
            improves = sign * dot(problem.objective, direction) < 0
            return improves and problem.is_feasible(point) and recedes(problem, direction)
        case Farkas(multipliers):
            if any(bounds.is_empty for bounds in problem.bounds):
                return True
            bound = _lower_bound(problem, [ZERO] * len(problem.objective), multipliers)
            return bound is not None and bound > 0


def recedes(problem: Problem, direction: Sequence[Fraction]) -> bool:
    """Whether a feasible point stays feasible however far it moves along `direction`."""
    return all(
        row.relation.holds(dot(row.coefficients, direction), ZERO) for row in problem.constraints
    ) and all(
        (step >= 0 or lower is None) and (step <= 0 or upper is None)
        for step, (lower, upper) in zip(direction, problem.bounds, strict=True)
    )


def _lower_bound(
    problem: Problem, costs: Sequence[Fraction], multipliers: Sequence[Fraction]
) -> Fraction | None:
    """The Lagrangian bound on `costs · x` over the feasible points; None if there is none."""
    if any(y * row.relation.slack_sign > 0 for y, row in zip(multipliers, problem.constraints, strict=True)):
        return None
    bound = dot(multipliers, problem.rhs)
    for j, (lower, upper) in enumerate(problem.bounds):
        if reduced := costs[j] - dot(multipliers, problem.column(j)):
            end = lower if reduced > 0 else upper
            if end is None:
                return None
            bound += reduced * end
    return bound
