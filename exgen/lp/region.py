"""The feasible region as geometry: its boundaries and, with two variables, its edges and vertices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from exgen.lp.certificate import recedes
from exgen.lp.linalg import unit
from exgen.lp.numbers import ONE, ZERO, Vector, dot, negated
from exgen.lp.problem import Constraint, Problem, Relation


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
        return tuple([x + t * d if d else x for x, d in zip(self.base, self.direction, strict=True)])

    @property
    def ends(self) -> tuple[Vector, ...]:
        """Two for a segment, one for a point or a ray, none for a whole line."""
        return tuple(self.at(t) for t in dict.fromkeys((self.low, self.high)) if t is not None)

    @property
    def open_directions(self) -> tuple[Vector, ...]:
        sides = ((self.low, negated(self.direction)), (self.high, self.direction))
        return tuple(direction for end, direction in sides if end is None)

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high

    def within(self, rows: Iterable[Constraint]) -> "Stretch | None":
        """The part that satisfies these constraints, if there is any."""
        low, high = self.low, self.high
        for row in rows:
            rate, room = dot(row.coefficients, self.direction), row.rhs - dot(row.coefficients, self.base)
            if not rate:
                if not row.relation.holds(ZERO, room):
                    return None
                continue
            limit, relation = room / rate, row.relation if rate > 0 else row.relation.flipped
            if relation is not Relation.LE and (low is None or limit > low):
                low = limit
            if relation is not Relation.GE and (high is None or limit < high):
                high = limit
            if low is not None and high is not None and low > high:
                return None
        return Stretch(self.base, self.direction, low, high)


def line(coefficients: Vector, rhs: Fraction) -> Stretch:
    """The line of the plane with this equation; a coefficient must be nonzero."""
    a, b = coefficients
    return Stretch((ZERO, rhs / b) if b else (rhs / a, ZERO), (-b, a))


def intercepts(row: Constraint) -> tuple[Fraction | None, ...]:
    """Where the constraint's line meets each axis; None if it is parallel to that axis."""
    return tuple(row.rhs / a if a else None for a in row.coefficients)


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
        starts = [(edge.ends[0] if edge.ends else edge.base, edge.open_directions) for edge in self.edges]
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
    edges = tuple(edge for whole in lines if (edge := whole.within(rows)))
    return Region(problem, rows, edges, _anticlockwise({end for edge in edges for end in edge.ends}))


def _anticlockwise(corners: set[Vector]) -> tuple[Vector, ...]:
    if len(ordered := sorted(corners)) < 3:
        return tuple(ordered)
    (left, bottom), (right, top) = ordered[0], ordered[-1]
    below = [p for p in ordered if (p[1] - bottom) * (right - left) <= (top - bottom) * (p[0] - left)]
    return (*below, *(p for p in reversed(ordered) if p not in below))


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
