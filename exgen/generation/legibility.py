"""Whether a problem in the plane can be solved on a drawing made by hand, without doubt.

The drawing has one scale on both axes. Lengths are shares of its size, the largest coordinate of a vertex.
They are floats, for speed, under only those operations that every machine rounds alike.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from math import sqrt
from typing import NamedTuple

from exgen.lp.numbers import ZERO
from exgen.lp.problem import Problem
from exgen.lp.region import boundaries

LEAST_SINE = 0.14
"""About 8°, between the level lines and an edge that decides the outcome."""
LEAST_LEAD = 1 / 20
"""Of the best vertex over the next: as a share of the optimal value, and as a length."""
LEAST_GAP = 1 / 16
"""Between two points where lines meet."""
LEAST_CLEARANCE = 1 / 25
"""Between a vertex and a line that does not pass through it."""
LEAST_WIDTH = 1 / 5
WINDOW = 5 / 4
"""How far the drawing goes."""
NOISE = 1e-9

Point = tuple[float, float]


class _HalfPlane(NamedTuple):
    """a·x + b·y ≤ c, where (a, b) has length one."""

    a: float
    b: float
    c: float

    @classmethod
    def of(cls, normal: Iterable[Fraction], level: Fraction, sign: int) -> "_HalfPlane":
        a, b = map(float, normal)
        length = sign * sqrt(a * a + b * b)
        return cls(a / length, b / length, float(level) / length)

    def room(self, point: Point) -> float:
        """The distance from the line, negative on the wrong side."""
        return self.c - self.a * point[0] - self.b * point[1]

    def sine(self, other: "_HalfPlane") -> float:
        return self.a * other.b - self.b * other.a


def is_legible(problem: Problem) -> bool:
    """What coincides exactly is seen from the coefficients, and leaves no doubt."""
    rows = [row for row in boundaries(problem) if any(row.coefficients)]
    lines = [_HalfPlane.of(row.coefficients, row.rhs, row.relation.slack_sign or 1) for row in rows]
    crossings = _crossings(lines)
    vertices = _breaking(0, lines, crossings)
    # A region is seen to be empty from the corners that only one constraint cuts off.
    corners = vertices or _breaking(1, lines, crossings)
    if (size := max((abs(x) for corner in corners for x in corner), default=0)) < NOISE:
        return False
    drawn = [(x, y) for x, y in crossings if max(abs(x), abs(y)) <= WINDOW * size + NOISE]
    gaps = (sqrt((x - u) * (x - u) + (y - v) * (y - v)) for (x, y), (u, v) in combinations(drawn, 2))
    return (
        (not vertices or (_has_a_clear_outcome(problem, lines, vertices, size) and _is_wide(lines, size)))
        and _are_clear(gaps, LEAST_GAP * size)
        and _are_clear((line.room(corner) for line in lines for corner in corners), LEAST_CLEARANCE * size)
    )


def _are_clear(amounts: Iterable[float], least: float) -> bool:
    """Each is plainly there, or is nothing."""
    return not any(NOISE < abs(amount) < least - NOISE for amount in amounts)


def _crossings(lines: Sequence[_HalfPlane]) -> list[Point]:
    return [
        ((one.c * other.b - one.b * other.c) / sine, (one.a * other.c - one.c * other.a) / sine)
        for one, other in combinations(lines, 2)
        if abs(sine := one.sine(other)) > NOISE
    ]


def _breaking(count: int, lines: Sequence[_HalfPlane], points: Sequence[Point]) -> list[Point]:
    return [point for point in points if sum([line.room(point) < -NOISE for line in lines]) == count]


def _has_a_clear_outcome(
    problem: Problem, lines: list[_HalfPlane], vertices: list[Point], size: float
) -> bool:
    if not any(problem.objective):
        return True
    level = _HalfPlane.of(problem.objective, ZERO, problem.sense.sign)
    along = ((turn * line.b, -turn * line.a) for line in lines for turn in (1, -1))
    rays = [(x, y) for x, y in along if all(line.a * x + line.b * y < NOISE for line in lines)]
    sines = [level.room(ray) for ray in rays]
    if any(sine > NOISE for sine in sines):
        return _are_clear(sines, LEAST_SINE)
    best = max(map(level.room, vertices))
    leads = {vertex: best - level.room(vertex) for vertex in vertices}
    optimal = [vertex for vertex, lead in leads.items() if lead < NOISE]
    sines += [level.sine(line) for line in lines for vertex in optimal if abs(line.room(vertex)) < NOISE]
    return _are_clear(sines, LEAST_SINE) and _are_clear(leads.values(), LEAST_LEAD * max(size, abs(best)))


def _is_wide(lines: list[_HalfPlane], size: float) -> bool:
    """A polygon is narrowest across one of its edges."""
    framed = [*lines, *(_HalfPlane(a, b, WINDOW * size) for a, b in ((1, 0), (0, 1), (-1, 0), (0, -1)))]
    shown = _breaking(0, framed, _crossings(framed))
    return all(max(map(line.room, shown)) >= LEAST_WIDTH * size - NOISE for line in lines)
