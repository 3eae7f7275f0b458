"""Finds a point of a system with integer variables, or proves that it has none. All of it is exact.

Big-M rows have weak relaxations, and nearly every question about them is settled by tightening bounds and
trying both values of a binary variable. What is left goes to branch and bound.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm

from exgen.errors import RequestError
from exgen.integer.optimum import integer_optimum
from exgen.lp.numbers import ONE, ZERO, vector
from exgen.lp.problem import Bounds, Constraint, Problem, Relation, Sense
from exgen.syntax.linear import Linear

MAX_WORK = 600_000
"""In terms of rows looked at, so that the limit does not depend on the machine's speed."""
FAR = 10**18
"""No variable is looked for further from zero."""
_PASSES = 8
_WORK_PER_CELL = 6

Point = dict[str, Fraction]
_Number = int | Fraction
_Box = dict[str, tuple[_Number, _Number]]
_Terms = tuple[tuple[str, int], ...]
_Row = tuple[_Terms, _Number, bool]
"""A sum, its upper limit, and whether it must stay strictly below."""


class UndecidedError(Exception):
    """The limit of work is reached."""


@dataclass(frozen=True, eq=False)
class Inequality:
    """`expression ≤ 0`, or `< 0`."""

    expression: Linear
    is_strict: bool = False

    def negated(self) -> "Inequality":
        return Inequality(self.expression.times(-ONE), not self.is_strict)

    def substituted(self, values: Mapping[str, Linear]) -> "Inequality":
        return Inequality(self.expression.substituted(values), self.is_strict)

    def holds_at(self, point: Point) -> bool:
        value = self.expression.at(point)
        return value < 0 if self.is_strict else value <= 0

    @cached_property
    def in_integers(self) -> _Row:
        terms, constant = self.expression.terms, self.expression.constant
        scale = lcm(constant.denominator, *(a.denominator for a in terms.values()))
        whole = tuple(sorted((name, int(a * scale)) for name, a in terms.items() if a))
        return whole, int(-constant * scale), self.is_strict


def inequalities(expression: Linear, relation: Relation) -> list[Inequality]:
    """Those that put an expression in a relation to zero."""
    signs = (1, -1) if relation is Relation.EQ else (relation.slack_sign,)
    return [Inequality(expression.times(Fraction(sign))) for sign in signs]


class Search:
    """All its questions share one limit of work, past which they raise UndecidedError."""

    def __init__(self) -> None:
        self._work = 0
        self._solves = 0
        self._integer: Collection[str] = ()

    def point(
        self, rows: Iterable[Inequality], integer: Collection[str], fixed: Point | None = None
    ) -> Point | None:
        """One with small values. A proof is found soonest if the rows that are in doubt come first."""
        system, box = self._start(rows, integer, fixed or {})
        return self._search(system, box)

    def least(
        self, cost: Linear, rows: Iterable[Inequality], integer: Collection[str], fixed: Point
    ) -> Fraction | None:
        """The minimum, or None if there is no point."""
        system, box = self._start(rows, integer, fixed)
        box = dict.fromkeys(cost.terms, (-FAR, FAR)) | box
        if (left := self._tightened(system, box)) is None:
            return None
        best = self._solved(left, box, cost)
        return None if best is None else cost.at(best)

    def _start(
        self, rows: Iterable[Inequality], integer: Collection[str], fixed: Point
    ) -> tuple[list[_Row], _Box]:
        self._integer = integer
        system = [row.in_integers for row in rows]
        self._spend(len(system))
        box: _Box = {name: (-FAR, FAR) for terms, _, _ in system for name, _ in terms}
        box |= {name: (a.numerator,) * 2 if a.denominator == 1 else (a, a) for name, a in fixed.items()}
        return system, box

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > MAX_WORK:
            raise UndecidedError

    # Trying values

    def _search(self, system: list[_Row], box: _Box) -> Point | None:
        if (rows := self._tightened(system, box)) is None:
            return None
        names = (name for terms, _, _ in rows for name, _ in terms)
        binary = next((n for n in names if n in self._integer and box[n][1] - box[n][0] == 1), None)
        if binary is None:
            return (self._dive(rows, box) or self._solved(rows, box)) if rows else _smallest(box)
        low, high = box[binary]
        before = self._solves
        if (found := self._search(rows, box | {binary: (low, low)})) is not None:
            return found
        # What only the simplex could refute there may not depend on this variable at all.
        if self._solves > before and self._solved(rows, box, is_relaxed=True) is None:
            return None
        return self._search(rows, box | {binary: (high, high)})

    def _dive(self, rows: list[_Row], box: _Box) -> Point | None:
        """Each variable in turn goes to one end of its range. Failing proves nothing."""
        while rows:
            name = rows[0][0][0][0]
            for value in (_nearest_zero(*box[name]), min(box[name][1], FAR)):
                trial = box | {name: (value, value)}
                if value < FAR // 10**9 and (left := self._tightened(rows, trial)) is not None:
                    rows, box = left, trial
                    break
            else:
                return None
        return _smallest(box)

    # Tightening

    def _tightened(self, rows: list[_Row], box: _Box) -> list[_Row] | None:
        """Narrows the box in place. Returns the rows that still matter, or None if there is no point."""
        for _ in range(_PASSES):
            before, kept = dict(box), []
            self._spend(len(box) // 4)
            for row in rows:
                row = self._reduced(row, box)
                terms, limit, is_strict = row
                self._spend(len(terms) + 1)
                room = limit - sum([a * box[name][a < 0] for name, a in terms])
                if room < 0 or (is_strict and not room):
                    return None
                span = sum([abs(a) * (box[name][1] - box[name][0]) for name, a in terms])
                if span > room or (is_strict and span == room):
                    self._narrow(terms, room, box)
                    kept.append(row)
            rows = kept
            if _are_opposed(rows):
                return None
            if box == before:
                break
        return rows

    def _reduced(self, row: _Row, box: _Box) -> _Row:
        """Without the fixed variables, in its lowest terms, and rounded if its sum is whole."""
        terms, limit, is_strict = row
        free = tuple([term for term in terms if box[term[0]][0] != box[term[0]][1]])
        if len(free) < len(terms):
            limit -= sum([a * box[name][0] for name, a in terms if box[name][0] == box[name][1]])
        divisor = gcd(*[a for _, a in free]) or 1
        if divisor > 1:
            free = tuple([(name, a // divisor) for name, a in free])
        if all(name in self._integer for name, _ in free):
            return free, -(-limit // divisor) - 1 if is_strict else limit // divisor, False
        return free, Fraction(limit, divisor), is_strict

    def _narrow(self, terms: _Terms, room: _Number, box: _Box) -> None:
        for name, a in terms:
            low, high = box[name]
            if abs(a) * (high - low) > room:
                step = room // abs(a) if name in self._integer else Fraction(room, abs(a))
                box[name] = (low, low + step) if a > 0 else (high - step, high)

    # Branch and bound

    def _solved(
        self, rows: Sequence[_Row], box: _Box, cost: Linear | None = None, *, is_relaxed: bool = False
    ) -> Point | None:
        """The point of least cost. Without a cost, it is the one with most room in the strict rows."""
        priced = cost.terms if cost else {}
        names = list(dict.fromkeys([*(name for terms, _, _ in rows for name, _ in terms), *priced]))
        constraints = tuple(
            Constraint(
                vector([*(each.get(n, 0) for n in names), int(is_strict)]), Relation.LE, Fraction(limit)
            )
            for terms, limit, is_strict in rows
            for each in [dict(terms)]
        )
        problem = Problem(
            Sense.MIN,
            (*(priced.get(name, ZERO) for name in names), ZERO if cost else -ONE),
            constraints,
            (*(Bounds(*vector(box[name])) for name in names), Bounds(ZERO, ONE)),
            integer=tuple(j for j, name in enumerate(names) if name in self._integer and not is_relaxed),
        )
        self._solves += 1
        self._spend(_WORK_PER_CELL * (len(rows) + len(names)) ** 2)
        try:
            x = integer_optimum(problem).x
        except RequestError:
            raise UndecidedError from None
        return _smallest(box) | dict(zip(names, x, strict=False)) if x and (cost or x[-1]) else None


def _are_opposed(rows: Sequence[_Row]) -> bool:
    """Whether a sum must be both below one number and above a larger one."""
    limits: dict[_Terms, tuple[_Number, bool]] = {}
    for terms, limit, is_strict in rows:
        if len(terms) > 1:
            other = limits.get(tuple([(name, -a) for name, a in terms]))
            if other and (limit + other[0] < 0 or (limit + other[0] == 0 and (is_strict or not other[1]))):
                return True
            limits[terms] = min(limits.get(terms, (limit, True)), (limit, not is_strict))
    return False


def _nearest_zero(low: _Number, high: _Number) -> _Number:
    return min(max(low, 0), high)


def _smallest(box: _Box) -> Point:
    return {name: Fraction(_nearest_zero(*ends)) for name, ends in box.items()}
