"""No step shows A, b or c, so a datum that is miscopied has to be inferred from what it spoils."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from exgen.document import maths
from exgen.document.programs import written_out
from exgen.document.work import Work
from exgen.grading.halfspaces import numbers_of
from exgen.grading.layouts.bases.basis import MatrixBasis
from exgen.kinds.row_basis import places
from exgen.kinds.row_basis.rows import as_maximum, direction_of
from exgen.lp.linalg import subtract, times_vector, transpose, unit
from exgen.lp.numbers import ONE, ZERO, Vector, dot, negated
from exgen.lp.problem import Constraint, Problem, Relation
from exgen.text import Inline, Math, say, series

MOST_TRIED = 3

Demand = tuple[int, Vector, Fraction]
"""A written number is right if this row's (A_i, b_i), times these weights, gives this value."""


@dataclass(frozen=True, slots=True)
class WrittenStep:
    node: Work
    basis: MatrixBasis
    leave: int | None
    """In the primal method, the row whose direction is taken."""


def likely_copies(problem: Problem, steps: Sequence[WrittenStep]) -> list[Problem]:
    """The maxima with one datum changed that most numbers point to, and those with ≥ rows left unturned."""
    true = as_maximum(problem)
    votes = Counter(copy for step in steps for copy in _suggested(true, step))
    turned = [i for i, row in enumerate(problem.constraints) if row.relation is Relation.GE]
    sets = dict.fromkeys((*((i,) for i in turned), *([tuple(turned)] if turned else [])))
    unturned = (
        _with_rows(true, {i: negated(numbers_of(true.constraints[i])) for i in rows}) for rows in sets
    )
    return [*(copy for copy, count in votes.most_common(MOST_TRIED) if count > 1), *unturned]


def told(problem: Problem, copy: Problem) -> Inline:
    true = as_maximum(problem)
    if copy.objective != true.objective:
        used, due = (Math(f"c = {maths.point(each.objective)}") for each in (copy, true))
        return say("row-basis.miscopied", used=used, due=due)
    rows = [i for i, row in enumerate(true.constraints) if row != copy.constraints[i]]
    written, right = (series(written_out(each.constraints[i]) for i in rows) for each in (copy, true))
    return say("row-basis.miscopied", used=written, due=right)


def _with_rows(problem: Problem, data: dict[int, Vector]) -> Problem:
    rows = dict(enumerate(problem.constraints))
    rows |= {i: Constraint(each[:-1], Relation.LE, each[-1]) for i, each in data.items()}
    return replace(problem, constraints=tuple(rows.values()))


def _numbers(slots: Iterable[Work]) -> Vector:
    """None at all, if one is missing."""
    values = [slot.peek() for slot in slots]
    return () if None in values else tuple(a for a in values if a is not None)


def _suggested(true: Problem, step: WrittenStep) -> Iterator[Problem]:
    columns = step.basis.columns
    slots = places.of_the_basis(step.node["y"], columns, len(true.constraints))
    if y := _numbers(slots[i] for i in columns):
        costs = times_vector(transpose([true.matrix[i] for i in columns]), y)
        if sum(a != c for a, c in zip(costs, true.objective, strict=True)) == 1:
            yield replace(true, objective=costs)
    for row, weights, value in _demands(true, step, y):
        data = numbers_of(true.constraints[row])
        error = value - dot(weights, data)
        for j in (j for j, weight in enumerate(weights) if weight and error):
            yield _with_rows(true, {row: (*data[:j], data[j] + error / weights[j], *data[j + 1 :])})


def _demands(true: Problem, step: WrittenStep, y: Vector) -> Iterator[Demand]:
    node, basis, size, count = step.node, step.basis, len(true.objective), len(true.constraints)
    if not (x := _numbers(node["x"][j] for j in range(size))):
        return
    slack = (*negated(x), ONE)
    for place, i in enumerate(basis.columns):
        yield i, slack, ZERO
        for j in range(size) if y else ():
            rest = sum(y[p] * true.matrix[k][j] for p, k in enumerate(basis.columns) if k != i)
            yield i, tuple(y[place] * a for a in unit(size + 1, j)), true.objective[j] - rest
    others = [i for i in range(count) if i not in basis.columns]
    yield from ((i, slack, value) for i in others if (value := node["slacks"][i].peek()) is not None)
    if step.leave is not None:
        direction = _numbers(node["direction"][j] for j in range(size)) or direction_of(basis, step.leave)
        for i in others:
            if (product := node["products"][i].peek()) is not None:
                yield i, (*direction, ZERO), product
            if (ratio := node["ratios"][i].peek()) is not None:
                yield i, subtract(slack, ratio, (*direction, ZERO)), ZERO
