"""What is true of an exercise's point."""

from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from exgen.kinds.slackness.system import Count, SlacknessSystem, slack_rows, tight_rows
from exgen.lp.linalg import times_vector
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem
from exgen.topics.duals.pair import Pair, pair_of


class Ending(StrEnum):
    """How the argument ends. The values are also the kind's properties."""

    OPTIMAL = "optimal-point"
    MANY_DUALS = "degenerate"
    NO_SOLUTION = "unsolvable-system"
    DUAL_INFEASIBLE = "dual-infeasible-point"
    NOT_FEASIBLE = "infeasible-point"


@dataclass(frozen=True, slots=True)
class Facts:
    pair: Pair
    x: Vector
    left_sides: Vector
    system: SlacknessSystem

    @property
    def is_feasible(self) -> bool:
        return self.pair.primal.problem.is_feasible(self.x)

    @property
    def is_optimal(self) -> bool:
        return self.is_feasible and self.system.feasible_solution is not None

    @property
    def case(self) -> Ending:
        if not self.is_feasible:
            return Ending.NOT_FEASIBLE
        if self.system.count is Count.NONE:
            return Ending.NO_SOLUTION
        if not self.is_optimal:
            return Ending.DUAL_INFEASIBLE
        return Ending.OPTIMAL if self.system.count is Count.ONE else Ending.MANY_DUALS


@lru_cache(maxsize=32)
def facts_at(problem: Problem, x: Vector, letter: str = "y") -> Facts:
    pair = pair_of(problem, letter)
    primal, dual = pair.primal.problem, pair.dual.problem
    left_sides = times_vector(primal.matrix, x)
    return Facts(
        pair, x, left_sides, SlacknessSystem(dual, slack_rows(primal, left_sides), tight_rows(dual, x))
    )
