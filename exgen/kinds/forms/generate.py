"""Problems with the signs and relations asked for."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from exgen.errors import RequestError
from exgen.generation.request import Property, Request
from exgen.generation.retry import repeatedly
from exgen.generation.strict import keep_strong
from exgen.generation.tidiness import is_tidy
from exgen.generation.weakness import problem_weaknesses
from exgen.lp.numbers import ZERO, dot, vector
from exgen.lp.problem import FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Constraint, Problem, Relation, Sense
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

FREE_VARIABLE = Property.FREE_VARIABLE.value
NONPOSITIVE_VARIABLE = Property.NONPOSITIVE_VARIABLE.value
UPPER_BOUND = "upper-bound"
EVERY_RELATION = "every-relation"
SLACKS_ONLY = "slacks-only"
PROPERTIES = (FREE_VARIABLE, NONPOSITIVE_VARIABLE, UPPER_BOUND, EVERY_RELATION, SLACKS_ONLY)

ATTEMPTS = 3000
_ENTRIES = (-4, -3, -2, -2, -1, -1, 0, 0, 1, 1, 1, 2, 2, 3, 3, 4, 5)
_COSTS = (-5, -4, -3, -2, -1, 1, 2, 3, 4, 5, 6, 7)


def completed(request: Request) -> Request:
    """With no property, the exercise has all that its size has room for."""
    if request.cols == 1:
        raise RequestError(say("requests.one-variable"))
    if not request.properties:
        request = request.adding(FREE_VARIABLE, NONPOSITIVE_VARIABLE)
        return request.adding(EVERY_RELATION) if (request.rows or 3) >= 3 else request
    for name in PROPERTIES[:-1]:
        request.refuse_together(SLACKS_ONLY, name)
    if request.wants(EVERY_RELATION) and (request.rows or 3) < 3:
        raise RequestError(say("requests.needs-rows", name=EVERY_RELATION, least=3))
    if (request.cols or 3) < (least := sum(map(request.wants, PROPERTIES[:3]))):
        raise RequestError(say("forms.errors.too-narrow", least=least))
    return request


def problems(request: Request, stream: "Stream") -> Iterator[Problem]:
    return keep_strong(
        request, stream, lambda asked: repeatedly(_draft, asked, stream), problem_weaknesses, ATTEMPTS
    )


def _draft(request: Request, stream: "Stream") -> Problem | None:
    """The right-hand sides are set around a point within the bounds, so the problem is feasible."""
    bounds = _bounds(request, stream)
    point = vector(stream.between(-2 * (lower is None), 2 * (upper != 0)) for lower, upper in bounds)
    rows = []
    for relation in _relations(request, stream):
        entries = vector(stream.pick(_ENTRIES) for _ in bounds)
        rhs = dot(entries, point) + relation.slack_sign * stream.between(1, 5)
        rows.append(Constraint(entries, relation, rhs))
    costs = vector(stream.pick(_COSTS) for _ in bounds)
    problem = Problem(stream.pick(tuple(Sense)), costs, tuple(rows), bounds)
    return problem if _is_telling(problem) else None


def _bounds(request: Request, stream: "Stream") -> tuple[Bounds, ...]:
    capped = Bounds(ZERO, Fraction(stream.between(3, 9)))
    special = {FREE_VARIABLE: FREE, NONPOSITIVE_VARIABLE: NONPOSITIVE, UPPER_BOUND: capped}
    asked = [bounds for name, bounds in special.items() if request.wants(name)]
    return tuple(stream.shuffled([*asked, *[NONNEGATIVE] * ((request.cols or 3) - len(asked))]))


def _relations(request: Request, stream: "Stream") -> list[Relation]:
    count = request.rows or 3
    due = [Relation.GE, Relation.LE, *[Relation.EQ] * request.wants(EVERY_RELATION)][:count]
    return stream.shuffled([*due, *(stream.pick((Relation.LE, Relation.GE)) for _ in range(len(due), count))])


def _is_telling(problem: Problem) -> bool:
    """Tidy, and such that a sign left unchanged shows: no zero on the right, two variables in each row."""
    return all(
        0 < abs(row.rhs) <= 20 and sum(map(bool, row.coefficients)) > 1 for row in problem.constraints
    ) and is_tidy(problem)
