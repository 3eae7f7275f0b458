"""The two tasks of this kind, and what is true of an exercise's pair of problems."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache

import msgspec

from exgen.errors import InputError
from exgen.exercise import Exercise, Numbers
from exgen.lp.certificate import Certificate, Optimum, Ray
from exgen.lp.numbers import Vector
from exgen.lp.problem import Problem, Sense, Status
from exgen.simplex.proof import certificate
from exgen.simplex.solver import solve
from exgen.text import say
from exgen.topics.duals.pair import Pair, Side, pair_in
from exgen.topics.duals.points import given_point, simple_point, trial_point


class Task(StrEnum):
    BRACKET = "bracket"
    OUTCOMES = "outcomes"


class WeakDualityData(msgspec.Struct, frozen=True):
    task: Task | None = None
    x: Numbers = Numbers()
    """A feasible point for the worked solution to use."""
    y: Numbers = Numbers()


@dataclass(frozen=True, slots=True)
class PairFacts:
    task: Task
    pair: Pair
    proof: Certificate
    """Of the primal's outcome."""
    x: Vector | None
    """The feasible point that the solution shows; None if there is none."""
    y: Vector | None

    @property
    def primal_status(self) -> Status:
        return _status(self.x, self.y)

    @property
    def dual_status(self) -> Status:
        return _status(self.y, self.x)

    @property
    def points(self) -> list[tuple[Side, Vector]]:
        both = (self.pair.primal, self.x), (self.pair.dual, self.y)
        return [(side, point) for side, point in both if point is not None]

    def bracket(self) -> tuple[Fraction, Fraction]:
        """For a problem with an optimum."""
        lower, upper = sorted(side.problem.value_at(point) for side, point in self.points)
        return lower, upper

    @property
    def bounding_letters(self) -> tuple[str, str]:
        """The objective that gives the lower bound, then the one that gives the upper."""
        return ("w", "z") if self.pair.primal.problem.sense is Sense.MIN else ("z", "w")


def _status(point: Vector | None, opposite_point: Vector | None) -> Status:
    if point is None:
        return Status.INFEASIBLE
    return Status.UNBOUNDED if opposite_point is None else Status.OPTIMAL


@lru_cache(maxsize=32)
def proof_for(problem: Problem) -> Certificate:
    return certificate(solve(problem))


def facts_of(exercise: Exercise) -> PairFacts:
    """InputError if the exercise's data does not suit its problem."""
    pair = pair_in(exercise)
    proof = proof_for(pair.primal.problem)
    data = exercise.data_as(WeakDualityData)
    task = _task(data.task, isinstance(proof, Optimum))
    x, y = _stated_point(data.x, pair.primal), _stated_point(data.y, pair.dual)
    match proof:
        case Optimum(point, duals) if task is Task.OUTCOMES:
            return PairFacts(task, pair, proof, point, duals)
        case Optimum(point, duals):
            x = x or trial_point(pair.primal.problem) or point
            y = y or trial_point(pair.dual.problem) or duals
        case Ray(point, _):
            x = x or trial_point(pair.primal.problem) or point
        case _:
            y = y or simple_point(pair.dual.problem)
    return PairFacts(task, pair, proof, x, y)


def _task(given: Task | None, has_optimum: bool) -> Task:
    if given is Task.BRACKET and not has_optimum:
        raise InputError(say("weak-duality.errors.no-optimum"))
    return given or (Task.BRACKET if has_optimum else Task.OUTCOMES)


def _stated_point(given: Vector, side: Side) -> Vector | None:
    point = given_point(given, side)
    if point is not None and not side.problem.is_feasible(point):
        raise InputError(say("weak-duality.errors.infeasible-point", letter=side.key, problem=side.name))
    return point
