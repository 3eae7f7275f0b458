"""The feasible region as geometry: its boundaries and, with two variables, its edges and vertices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exgen.lp.certificate import recedes
from exgen.lp.linalg import unit
from exgen.lp.numbers import ONE, ZERO, Vector, dot, minus, negated, plus_product, quotient, ratio
from exgen.lp.problem import Constraint, Problem, Relation
from exgen.lp.vectors import primitive

HalfPlane = tuple[int, ...]
"""The whole numbers a, b and c of `a·x + b·y ≤ c`."""


def boundaries(problem: Problem) -> tuple[Constraint, ...]:
    """The constraints, and after them each finite bound as a constraint."""
    bounds = (
        Constraint(unit(len(problem.objective), j), relation, end)
        for j, ends in enumerate(problem.bounds)
        for relation, end in zip((Relation.GE, Relation.LE), ends, strict=True)
        if end is not None
    )
    return (*problem.constraints, *bounds)


@dataclass(frozen=True, slots=True)
class Stretch:
    """The points `base + t · direction` for t from `low` to `high`; None is infinite."""

    base: Vector
    direction: Vector
    low: Fraction | None = None
    high: Fraction | None = None

    def at(self, t: Fraction) -> Vector:
        return tuple([plus_product(x, t, d) for x, d in zip(self.base, self.direction, strict=True)])

    @property
    def ends(self) -> tuple[Vector, ...]:
        """Two for a segment, one for a point or a ray, none for a whole line."""
        return tuple([self.at(t) for t in (self.low, None if self.is_point else self.high) if t is not None])

    @property
    def open_directions(self) -> tuple[Vector, ...]:
        backwards = (negated(self.direction),) if self.low is None else ()
        return (*backwards, self.direction) if self.high is None else backwards

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high

    def within(self, rows: Iterable[Constraint]) -> "Stretch | None":
        """The part that satisfies these constraints, if there is any."""
        return self._within(_half_planes(rows))

    def _within(self, half_planes: Iterable[HalfPlane]) -> "Stretch | None":
        x, y, base_unit = primitive((*self.base, ONE))
        dx, dy, step_unit = primitive((*self.direction, ONE))
        # Each end as a numerator and a denominator, which is zero if it is infinite.
        m, n = (-1, 0) if self.low is None else self.low.as_integer_ratio()
        p, q = (1, 0) if self.high is None else self.high.as_integer_ratio()
        for a, b, c in half_planes:
            # The row says that t · rate ≤ room.
            rate, room = (a * dx + b * dy) * base_unit, (c * base_unit - a * x - b * y) * step_unit
            if rate > 0 and room * q < p * rate:
                p, q = room, rate
            elif rate < 0 and room * n < m * rate:
                m, n = -room, -rate
            elif not rate and room < 0:
                return None
        if m * q > p * n:
            return None
        return Stretch(
            self.base, self.direction, quotient(m, n) if n else None, quotient(p, q) if q else None
        )


def _half_planes(rows: Iterable[Constraint]) -> list[HalfPlane]:
    """An equation is two of them."""
    found: list[HalfPlane] = []
    for row in rows:
        a, b, c = primitive((*row.coefficients, row.rhs))
        found += [(sign * a, sign * b, sign * c) for sign in (1, -1) if sign != -row.relation.slack_sign]
    return found


def line(coefficients: Vector, rhs: Fraction) -> Stretch:
    """The line of the plane with this equation; a coefficient must be nonzero."""
    a, b = coefficients
    return Stretch((ZERO, ratio(rhs, b)) if b else (ratio(rhs, a), ZERO), (minus(b), a))


def intercepts(row: Constraint) -> tuple[Fraction | None, ...]:
    """Where the constraint's line meets each axis; None if it is parallel to that axis."""
    return tuple([ratio(row.rhs, a) if a else None for a in row.coefficients])


@dataclass(frozen=True, slots=True)
class Region:
    """The feasible points of a problem with two variables."""

    problem: Problem
    rows: tuple[Constraint, ...]
    edges: tuple[Stretch, ...]
    """What is feasible of each line, even if only a point."""
    vertices: tuple[Vector, ...]
    """Anticlockwise, from the leftmost."""

    @property
    def is_empty(self) -> bool:
        return not self.edges and not self.problem.is_feasible((ZERO, ZERO))

    @property
    def is_bounded(self) -> bool:
        return self.is_empty or (bool(self.edges) and not any(edge.open_directions for edge in self.edges))

    def level(self, point: Vector) -> Stretch | None:
        """The feasible part of the level line through a point; None also if the objective is constant."""
        costs = self.problem.objective
        return line(costs, dot(costs, point)).within(self.rows) if any(costs) else None

    def escape(self) -> Stretch | None:
        """A feasible ray on which the objective improves without end, along an edge if one does."""
        problem = self.problem
        downhill = negated(problem.objective) if problem.sense.sign > 0 else problem.objective
        endless = (edge for edge in self.edges if edge.open_directions)
        starts = [(edge.ends[0] if edge.ends else edge.base, edge.open_directions) for edge in endless]
        # Only a half-plane or the whole plane can be unbounded along no edge.
        if not self.is_empty and not self.vertices:
            starts.append((starts[0][0] if starts else (ZERO, ZERO), (downhill,)))
        rays = (
            Stretch(start, direction, ZERO)
            for start, directions in starts
            for direction in directions
            if dot(downhill, direction) > 0 and recedes(problem, direction)
        )
        return next(rays, None)


@lru_cache(maxsize=64)
def region_of(problem: Problem) -> Region:
    rows = boundaries(problem)
    lines = (line(row.coefficients, row.rhs) for row in rows if any(row.coefficients))
    half_planes = _half_planes(rows)
    edges = tuple([edge for whole in lines if (edge := whole._within(half_planes))])
    return Region(problem, rows, edges, _anticlockwise([end for edge in edges for end in edge.ends]))


def _anticlockwise(corners: list[Vector]) -> tuple[Vector, ...]:
    """Each once. They are compared in whole numbers, as if drawn on a larger scale."""
    whole = primitive([a for corner in corners for a in corner])
    scaled = {whole[2 * k : 2 * k + 2]: corner for k, corner in enumerate(corners)}
    if len(ordered := sorted(scaled)) > 2:
        (left, bottom), (right, top) = ordered[0], ordered[-1]
        below = [p for p in ordered if (p[1] - bottom) * (right - left) <= (top - bottom) * (p[0] - left)]
        ordered = [*below, *(p for p in reversed(ordered) if p not in below)]
    return tuple([scaled[p] for p in ordered])


def cut(polygon: Sequence[Vector], row: Constraint) -> list[Vector]:
    """The part of a convex polygon that satisfies a constraint."""
    excess = [dot(row.coefficients, corner) - row.rhs for corner in polygon]
    kept = []
    for k, corner in enumerate(polygon):
        if excess[k - 1] * excess[k] < 0:
            t = excess[k - 1] / (excess[k - 1] - excess[k])
            kept.append(tuple(a * (ONE - t) + b * t for a, b in zip(polygon[k - 1], corner, strict=True)))
        if row.relation.holds(excess[k], ZERO):
            kept.append(corner)
    return list(dict.fromkeys(kept))
