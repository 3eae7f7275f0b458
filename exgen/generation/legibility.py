"""Whether a problem in the plane can be solved on a drawing made by hand, without doubt.

The drawing has one scale on both axes. Lengths are shares of its size, the largest coordinate of a vertex.
They are compared by their squares, which are exact.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from exgen.lp.numbers import ZERO, Vector, dot
from exgen.lp.problem import Constraint, Problem
from exgen.lp.region import Region, cut, region_of

LEAST_SINE = Fraction(14, 100)
"""About 8°, between the level lines and an edge that decides the outcome."""
LEAST_LEAD = Fraction(1, 20)
"""Of the best vertex over the next: as a share of the optimal value, and as a length."""
LEAST_GAP = Fraction(1, 16)
"""Between two points where lines meet."""
LEAST_CLEARANCE = Fraction(1, 25)
"""Between a vertex and a line that does not pass through it."""
LEAST_WIDTH = Fraction(1, 5)
WINDOW = Fraction(5, 4)
"""How far the drawing goes."""


def is_legible(problem: Problem) -> bool:
    region = region_of(problem)
    crossings = _crossings(region.rows)
    # A region is seen to be empty from the corners that only one constraint cuts off.
    corners = region.vertices or [p for p in crossings if sum(not r.holds_at(p) for r in region.rows) == 1]
    if not (size := max((abs(x) for corner in corners for x in corner), default=ZERO)):
        return False
    drawn = [point for point in crossings if max(map(abs, point)) <= WINDOW * size]
    return (
        (region.is_empty or (_has_a_clear_outcome(region, size) and _is_wide(region, size)))
        and all(_are_apart(one, other, LEAST_GAP * size) for one, other in combinations(drawn, 2))
        and all(
            row.is_tight_at(corner) or _is_clear(row.coefficients, row.rhs, corner, LEAST_CLEARANCE * size)
            for row in region.rows
            for corner in corners
        )
    )


def _crossings(rows: Sequence[Constraint]) -> set[Vector]:
    found: set[Vector] = set()
    for one, other in combinations(rows, 2):
        (a, b), (c, d) = one.coefficients, other.coefficients
        if determinant := a * d - b * c:
            x, y = one.rhs * d - b * other.rhs, a * other.rhs - one.rhs * c
            found.add((x / determinant, y / determinant))
    return found


def _are_apart(one: Vector, other: Vector, least: Fraction) -> bool:
    step = [a - b for a, b in zip(one, other, strict=True)]
    return dot(step, step) >= least * least


def _is_clear(normal: Vector, level: Fraction, point: Vector, least: Fraction) -> bool:
    """Whether the point is at least this far from the line `normal · x = level`."""
    return (dot(normal, point) - level) ** 2 >= least * least * dot(normal, normal)


def _has_a_clear_outcome(region: Region, size: Fraction) -> bool:
    """An edge that lies exactly along the level lines is seen from its coefficients, so it is no doubt."""
    problem, costs = region.problem, region.problem.objective
    values = {vertex: dot(costs, vertex) for vertex in region.vertices}
    best = min(values.values(), key=lambda value: problem.sense.sign * value, default=ZERO)
    optimal = [] if region.escape() else [vertex for vertex, value in values.items() if value == best]
    for edge in region.edges:
        rate = dot(costs, edge.direction)
        is_deciding = edge.open_directions or any(end in optimal for end in edge.ends)
        if is_deciding and 0 < rate**2 < LEAST_SINE**2 * dot(costs, costs) * dot(*[edge.direction] * 2):
            return False
    return not optimal or all(
        abs(value - best) >= LEAST_LEAD * abs(best)
        and _is_clear(costs, values[optimal[0]], vertex, LEAST_LEAD * size)
        for vertex, value in values.items()
        if value != best
    )


def _is_wide(region: Region, size: Fraction) -> bool:
    """A polygon is narrowest across one of its edges."""
    reach = WINDOW * size
    shown: list[Vector] = [(-reach, -reach), (reach, -reach), (reach, reach), (-reach, reach)]
    for row in () if region.is_bounded else region.rows:
        shown = cut(shown, row)
    return all(
        any(
            _is_clear(row.coefficients, row.rhs, corner, LEAST_WIDTH * size)
            for corner in (region.vertices if region.is_bounded else shown)
        )
        for row in region.rows
    )
