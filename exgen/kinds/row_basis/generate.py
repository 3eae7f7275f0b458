"""Draws rows around a ball, so that each shapes the region, and then looks for a good start."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import product
from math import ceil, gcd, isqrt
from typing import TYPE_CHECKING

from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.request import MAX_ROWS, Property, Request
from exgen.generation.retry import repeatedly
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import Weakness, path_weaknesses, problem_weaknesses
from exgen.kinds.row_basis.method import DUAL_ON_ROWS, PRIMAL_ON_ROWS, levels
from exgen.kinds.row_basis.rows import RowRun, bases_among, in_rows
from exgen.kinds.row_basis.start import DUAL, START_POINT, starting_at
from exgen.lp.dual import with_opposite_objective
from exgen.lp.numbers import dot, vector
from exgen.lp.problem import FREE, Constraint, Problem, Relation, Status
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

MIXED_ROWS = "mixed-rows"
PROPERTIES = (
    DUAL,
    START_POINT,
    MIXED_ROWS,
    *map(str, (Property.DEGENERATE, Property.UNBOUNDED, Property.INFEASIBLE)),
)
USUAL_PIVOTS = (2, 3)
FARTHEST = 12
PATIENCE = 2500
ATTEMPT_EFFORT = 400


def completed(request: Request) -> Request:
    request.refuse_together(Property.UNBOUNDED, Property.INFEASIBLE)
    request.refuse_together(Property.UNBOUNDED, DUAL)
    request.refuse_together(Property.DEGENERATE, Property.INFEASIBLE)
    if request.cols not in (None, 2, 3):
        raise RequestError(say("row-basis.errors.cols"))
    if request.pivots == 0:
        raise RequestError(say("requests.no-pivot"))
    if request.rows and request.rows < (least := _least_rows(request)):
        raise RequestError(say("requests.needs-rows", name="row-basis", least=least))
    return request.adding(DUAL) if request.wants(Property.INFEASIBLE) else request


def _least_rows(request: Request) -> int:
    """Each step brings a new row in."""
    return (request.cols or 2) + (request.pivots or USUAL_PIVOTS[0]) + request.wants(Property.INFEASIBLE)


def exercises(request: Request, stream: "Stream") -> Iterator[Exercise]:
    def attempts(asked: Request) -> Iterator[RowRun | None]:
        usual = min(MAX_ROWS, _least_rows(asked) + stream.between(1, 2))
        return repeatedly(_attempt, replace(asked, rows=asked.rows or usual), stream)

    def weaknesses(run: RowRun, asked: Request) -> Iterator[Weakness]:
        yield from path_weaknesses(run.trace, asked, run.method.on_tableau)
        yield from problem_weaknesses(run.problem, replace(asked, rows=len(run.problem.constraints), cols=2))

    for run in keep_strong(request, stream, attempts, weaknesses, PATIENCE):
        yield starting_at(run, Exercise(run.problem), as_point=request.wants(START_POINT))


def _attempt(request: Request, stream: "Stream") -> RowRun | None:
    stream.effort += ATTEMPT_EFFORT
    problem = _drawn(request, stream)
    if problem and request.wants(MIXED_ROWS):
        rows = (row.negated() if sum(row.coefficients) < 0 else row for row in problem.constraints)
        problem = replace(problem, constraints=tuple(rows))
        if all(row.relation is Relation.LE for row in problem.constraints):
            return None
        problem = with_opposite_objective(problem) if sum(problem.objective) < 0 else problem
    runs = good_runs(problem, request, stream) if problem else ()
    return next(filter(_is_neat, runs), None)


def _is_neat(run: RowRun) -> bool:
    """As in an exam, the points are near the origin and mostly whole, and a ratio test has a choice."""
    points = [step.x for step in run.steps]
    fractional = sum(any(a.denominator > 1 for a in x) for x in points)
    is_near = all(abs(a) <= FARTHEST for x in points for a in x)
    return is_near and fractional <= len(points) // 2 and any(len(step.ratios) > 1 for step in run.steps)


@cache
def _normals(size: int) -> list[tuple[int, ...]]:
    """Small, so that the determinants are."""
    reach = 2 if size == 2 else 1
    return [a for a in product(range(-reach, reach + 1), repeat=size) if gcd(*a) == 1]


def _drawn(request: Request, stream: "Stream") -> Problem | None:
    size = request.cols or 2
    *normals, last = stream.shuffled(_normals(size))[: request.rows]
    centre, radius = [stream.between(-1, 2) for _ in range(size)], stream.between(2, 4)

    def tangent(a: tuple[int, ...]) -> Constraint:
        reach = isqrt(radius * radius * sum(v * v for v in a)) + stream.between(0, 1)
        return Constraint(vector(a), Relation.LE, dot(vector(a), vector(centre)) + reach)

    costs = [stream.between(-5, 5) for _ in range(size)]
    is_degenerate = request.wants(Property.DEGENERATE)
    if is_degenerate and request.wants(DUAL):
        factor = stream.between(1, 2)
        costs = [factor * a for a in normals[0]]
    if not all(costs):
        return None
    problem = replace(
        Problem.of("max", costs, bounds=[FREE] * size), constraints=tuple(map(tangent, normals))
    )
    row = tangent(last)
    if request.wants(Property.INFEASIBLE) or (is_degenerate and not request.wants(DUAL)):
        bases = bases_among(problem, range(len(normals)))
        heights = [
            dot(row.coefficients, each.multipliers) for each in bases if each.tableau.is_dual_feasible()
        ]
        # The last row just touches the region, or just misses it.
        rhs = max(heights, default=row.rhs) if is_degenerate else Fraction(ceil(min(heights, default=0)) - 1)
        if rhs.denominator > 1:
            return None
        row = replace(row, rhs=rhs)
    return replace(problem, constraints=tuple(stream.shuffled([*problem.constraints, row])))


def good_runs(problem: Problem, request: Request, stream: "Stream") -> Iterator[RowRun]:
    """Those that the request asks for, from each basis in a random order."""
    method = DUAL_ON_ROWS if request.wants(DUAL) else PRIMAL_ON_ROWS
    is_other = request.wants(method.other_outcome)
    for start in bases_among(problem, stream.shuffled(range(len(in_rows(problem).constraints)))):
        if method.passes_through(start.tableau):
            run = RowRun(problem, method, request.rule, [start])
            if is_other == (run.status is Status.OPTIMAL):
                return
            if is_good(run, request):
                yield run


def is_good(run: RowRun, request: Request) -> bool:
    """Of the length asked for, with small numbers, and degenerate only on request."""
    if run.trace.pivots not in ((request.pivots,) if request.pivots else USUAL_PIVOTS):
        return False
    for step in run.steps:
        tableau = step.basis.tableau
        inverse = (a for row in step.basis.inverse for a in row)
        numbers = (*inverse, *step.x, *levels(tableau), *step.products.values(), *step.ratios.values())
        if any(a.denominator > request.max_denominator for a in numbers):
            return False
    zeros = [not all(levels(step.basis.tableau)) for step in run.steps]
    if not request.wants(Property.DEGENERATE):
        return not any(zeros)
    return not zeros[0] and any(step.tied[1:] for step in run.steps)
