"""Problems built round a fractional vertex, where two rows meet and x1 and x2 are basic.

Few are any good, so they are screened in integers: each number of the tableau is times the determinant.
"""

from collections.abc import Iterator
from math import gcd
from typing import TYPE_CHECKING, NamedTuple

from exgen.generation.request import Property, Request
from exgen.lp.problem import Problem

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

LEAST_DENOMINATOR = 3
"""With halves alone, the wrong fractional part of a negative number is the right one."""
FARTHEST = 7
_ENTRIES = (-3, -2, -1, -1, 1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 6)
_COSTS = (-2, -1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7)

Pair = tuple[int, int]


class Vertex(NamedTuple):
    """The maximum of `costs · x` under `rows · x ≤ rhs`."""

    rows: tuple[Pair, Pair]
    rhs: Pair
    costs: Pair

    @property
    def determinant(self) -> int:
        (a, b), (c, d) = self.rows
        return a * d - b * c

    @property
    def inverse(self) -> tuple[Pair, Pair]:
        (a, b), (c, d) = self.rows
        return (d, -b), (-c, a)

    @property
    def point(self) -> list[int]:
        return [p * self.rhs[0] + q * self.rhs[1] for p, q in self.inverse]

    @property
    def prices(self) -> list[int]:
        return [p * self.costs[0] + q * self.costs[1] for p, q in zip(*self.inverse, strict=True)]

    def endings(self) -> Iterator[bool]:
        """For each fractional row, whether one dual pivot on its cut gives an integer point."""
        size, point, prices = self.determinant, self.point, self.prices
        for entries, value in zip(self.inverse, point, strict=True):
            if depth := value % size:
                first, second = (a % size for a in entries)
                j = int(prices[0] * second > prices[1] * first)
                pivot = (first, second)[j]
                moved = (x * pivot - row[j] * depth for x, row in zip(point, self.inverse, strict=True))
                yield not any(x % (size * pivot) for x in moved)


def vertex(request: Request, stream: "Stream") -> Vertex | None:
    """None unless it is optimal, and far enough from the axes to leave room for integer points."""
    a, b, c, d = (stream.pick(_ENTRIES) for _ in range(4))
    if not LEAST_DENOMINATOR <= abs(size := a * d - b * c) <= request.max_denominator:
        return None
    if gcd(a, b) > 1 or gcd(c, d) > 1:
        return None  # To divide that row and round it down would be a cut with no need of the tableau.
    first, second = ((a, b), (c, d)) if size > 0 else ((c, d), (a, b))
    x, y = stream.between(1, FARTHEST), stream.between(1, FARTHEST)
    near = [p * x + q * y + stream.between(-2, 2) for p, q in (first, second)]
    sign = -1 if request.wants(Property.PHASE_ONE) and min(a, b, c, d) > 0 and stream.chance(50) else 1
    costs = stream.pick(_COSTS), stream.pick(_COSTS)
    found = Vertex(
        (_times(sign, first), _times(sign, second)), (sign * near[0], sign * near[1]), _times(sign, costs)
    )
    is_inside = all(abs(size) < value <= FARTHEST * abs(size) for value in found.point)
    is_as_asked = all(found.rhs) and (min(found.rhs) < 0) == request.wants(Property.PHASE_ONE)
    return found if is_inside and is_as_asked and min(found.prices) > 0 else None


def _times(sign: int, pair: Pair) -> Pair:
    return sign * pair[0], sign * pair[1]


def problem_at(corner: Vertex, request: Request, stream: "Stream") -> tuple[Problem, list[str]]:
    """The problem and its optimal basis. Further variables do not pay, and further rows are slack."""
    size, cols = corner.determinant, request.cols or 2
    extra = [(stream.pick(_ENTRIES), stream.pick(_ENTRIES)) for _ in range(cols - 2)]
    worth = (p * corner.prices[0] + q * corner.prices[1] for p, q in extra)
    costs = [*corner.costs, *((each - 1) // size - stream.between(0, 1) for each in worth)]
    rows = [([*corner.rows[i], *(each[i] for each in extra)], corner.rhs[i]) for i in (0, 1)]
    for _ in range((request.rows or 2) - 2):
        entries = [stream.pick(_ENTRIES) for _ in range(cols)]
        used = entries[0] * corner.point[0] + entries[1] * corner.point[1]
        rows.append((entries, max(0, used // size) + stream.between(1, 4)))
    order = stream.shuffled(range(len(rows)))
    constraints = [
        (a, "<=", b) if b > 0 else ([-e for e in a], ">=", -b) for a, b in map(rows.__getitem__, order)
    ]
    is_minimum = max(costs) < 0 or stream.chance(25)
    objective = ("min", [-cost for cost in costs]) if is_minimum else ("max", costs)
    slacks = (f"x{cols + k}" for k, i in enumerate(order, 1) if i > 1)
    return Problem.of(*objective, constraints, integer=range(cols)), ["x1", "x2", *slacks]
