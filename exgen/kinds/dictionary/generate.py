"""Problems built around a vertex: the point comes first, then rows through it or clear of it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from exgen.document.style import Style
from exgen.errors import InputError, RequestError
from exgen.exercise import Exercise
from exgen.generation.request import Property, Request
from exgen.generation.strict import keep_strong
from exgen.generation.tidiness import is_tidy
from exgen.generation.weakness import exercise_weaknesses
from exgen.kinds.dictionary.vertex import VertexStudy, studied
from exgen.lp.numbers import ZERO, Vector, dot, vector
from exgen.lp.problem import NONNEGATIVE, Constraint, Problem, Relation, Sense
from exgen.lp.vectors import has_parallels
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

OPTIMAL = "vertex-optimal"
NOT_OPTIMAL = "vertex-not-optimal"

BUDGET = 36_000
"""In entries of the constraint matrices drawn."""
MAX_PIVOTS = 3
MAX_COST = 9

_ENTRIES = (-2, -1, -1, 0, 1, 1, 1, 1, 2, 2, 3, 3, 4)
_PLAIN_ENTRIES = (-1, 0, 0, 1, 1, 1)
_COSTS = (-3, -2, -1, 1, 1, 2, 2, 3, 3, 4, 5, 6)


def completed(request: Request) -> Request:
    request.refuse_together(OPTIMAL, NOT_OPTIMAL)
    if request.cols == 1:
        raise RequestError(say("requests.one-variable"))
    if request.rows == 1 and request.wants(Property.DEGENERATE):
        raise RequestError(say("requests.needs-rows", name="degenerate", least=2))
    return request


def generate(request: Request, stream: "Stream") -> Iterator[Exercise]:
    return keep_strong(request, stream, lambda asked: _search(asked, stream), exercise_weaknesses)


def _search(request: Request, stream: "Stream") -> Iterator[Exercise | None]:
    is_optimal = request.wants(OPTIMAL) or (not request.wants(NOT_OPTIMAL) and stream.chance(35))
    style, spent = Style(ties=request.ties), 0
    while spent < BUDGET or request.is_strict:
        yield None
        rows, cols = stream.pick(((2, 2), (3, 2), (3, 2), (2, 3), (3, 3), (3, 3)))
        rows, cols = request.rows or rows, request.cols or cols
        spent += (rows + 1) * (rows + cols)
        if drawn := _draw(request, stream, rows, cols, is_optimal):
            problem, vertex = drawn
            try:
                found = studied(problem, vertex, style, request.rule)
            except InputError:  # The tight rows are dependent, so the point is no vertex.
                continue
            if found.is_optimal == is_optimal and _suits(found, request):
                yield Exercise(problem).with_data(vertex=vertex)


def _draw(
    request: Request, stream: "Stream", rows: int, cols: int, is_optimal: bool
) -> tuple[Problem, Vector] | None:
    extra = request.wants(Property.DEGENERATE)
    positive = min(stream.pick((1 + request.is_strict, 2, 2, 2, 3)), cols, rows - extra)
    vertex = vector(stream.shuffled([stream.between(1, 5) if j < positive else 0 for j in range(cols)]))
    entries = _PLAIN_ENTRIES if rows * cols > 16 or request.max_denominator < 3 else _ENTRIES
    constraints = [_row(stream, entries, vertex, is_tight=i < positive + extra) for i in range(rows)]
    gains = _supporting(stream, constraints, vertex) if is_optimal else [stream.pick(_COSTS) for _ in vertex]
    sense = stream.pick(tuple(Sense))
    objective = vector(-sense.sign * gain for gain in gains)
    problem = Problem(sense, objective, tuple(stream.shuffled(constraints)), (NONNEGATIVE,) * cols)
    is_plain = all(0 < abs(cost) <= MAX_COST for cost in objective) and all(problem.rhs)
    is_rich = sum(sum(map(bool, row)) > 1 for row in problem.matrix) >= min(rows, 2)
    if is_plain and is_rich and is_tidy(problem) and not has_parallels([objective, *problem.matrix]):
        return problem, vertex
    return None


def _row(stream: "Stream", entries: tuple[int, ...], vertex: Vector, is_tight: bool) -> Constraint:
    coefficients = vector(stream.pick(entries) for _ in vertex)
    relation = Relation.GE if stream.chance(25) else Relation.LE
    slack = 0 if is_tight else stream.between(1, 8)
    row = Constraint(coefficients, relation, dot(coefficients, vertex) + relation.slack_sign * slack)
    return row.negated() if row.rhs < 0 else row


def _supporting(stream: "Stream", constraints: list[Constraint], vertex: Vector) -> Vector:
    """Gains that the vertex maximises: a positive combination of the outward normals of what is tight."""
    tight = [row for row in constraints if row.is_tight_at(vertex)]
    weights = vector(row.relation.slack_sign * stream.pick((1, 1, 1, 2, 2, 3)) for row in tight)
    return tuple(
        dot(weights, (row.coefficients[j] for row in tight)) - (ZERO if x else stream.between(1, 4))
        for j, x in enumerate(vertex)
    )


def _suits(found: VertexStudy, request: Request) -> bool:
    """Small numbers and no surprise. At a degenerate vertex the first dictionary must not decide."""
    from exgen.generation.search import is_handy  # NumPy is slow to import, and only needed here.

    tableaux = [step.tableau for step in found.steps]
    if len(tableaux) > MAX_PIVOTS + 1 or not all(is_handy(t, request.max_denominator) for t in tableaux):
        return False
    if any(t.unbounded_columns() or not all(t.costs[j] for j in t.nonbasic) for t in tableaux):
        return False
    if request.wants(Property.DEGENERATE):
        return len(tableaux) > 1 and found.method.is_at_vertex(tableaux[1])
    return not any(tableau.degenerate_variables() for tableau in tableaux)
