"""A linear program as it is stated."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from exgen.errors import InputError
from exgen.lp.numbers import (
    ONE,
    ZERO,
    Matrix,
    Vector,
    difference,
    dot,
    minus,
    negated,
    plus,
    vector,
)
from exgen.text import say

MAX_ROWS = 60
MAX_VARIABLES = 60


class Sense(StrEnum):
    MIN = "min"
    MAX = "max"

    @property
    def sign(self) -> int:
        """The factor that turns this objective into one to minimise."""
        return 1 if self is Sense.MIN else -1

    @property
    def opposite(self) -> "Sense":
        return Sense.MAX if self is Sense.MIN else Sense.MIN


class Relation(StrEnum):
    LE = "<="
    GE = ">="
    EQ = "="

    @property
    def slack_sign(self) -> int:
        """The coefficient of the variable that makes this relation an equation."""
        return 1 if self is Relation.LE else -1 if self is Relation.GE else 0

    @property
    def flipped(self) -> "Relation":
        return Relation.GE if self is Relation.LE else Relation.LE if self is Relation.GE else self

    def holds(self, left: Fraction, right: Fraction) -> bool:
        if self is Relation.EQ:
            return left == right
        return left <= right if self is Relation.LE else left >= right


class Status(StrEnum):
    OPTIMAL = "optimal"
    UNBOUNDED = "unbounded"
    INFEASIBLE = "infeasible"


class Bounds(NamedTuple):
    """The range of one variable; None is infinite."""

    lower: Fraction | None = ZERO
    upper: Fraction | None = None

    def contains(self, value: Fraction) -> bool:
        if self is NONNEGATIVE:
            return value.numerator >= 0
        return (self.lower is None or self.lower <= value) and (self.upper is None or value <= self.upper)

    def within(self, other: "Bounds") -> "Bounds":
        """What the two ranges have in common."""
        lowers, uppers = ([end for end in ends if end is not None] for ends in zip(self, other, strict=True))
        return Bounds(max(lowers, default=None), min(uppers, default=None))

    @property
    def is_empty(self) -> bool:
        return self.lower is not None and self.upper is not None and self.lower > self.upper


NONNEGATIVE = Bounds(ZERO, None)
NONPOSITIVE = Bounds(None, ZERO)
FREE = Bounds(None, None)
BINARY = Bounds(ZERO, ONE)


@dataclass(frozen=True, slots=True)
class Constraint:
    coefficients: Vector
    relation: Relation
    rhs: Fraction

    def holds_at(self, point: Sequence[Fraction]) -> bool:
        return self.relation.holds(dot(self.coefficients, point), self.rhs)

    def room_at(self, point: Sequence[Fraction]) -> Fraction:
        """The right-hand side less the left."""
        return difference(self.rhs, dot(self.coefficients, point))

    def is_tight_at(self, point: Sequence[Fraction]) -> bool:
        return dot(self.coefficients, point) == self.rhs

    def negated(self) -> "Constraint":
        """The same constraint, multiplied by −1."""
        return Constraint(negated(self.coefficients), self.relation.flipped, minus(self.rhs))


Number = Fraction | int | str


@dataclass(frozen=True, slots=True)
class Problem:
    """Variables are x1..xn; `names` keeps what the author called them, if that was something else."""

    sense: Sense
    objective: Vector
    constraints: tuple[Constraint, ...]
    bounds: tuple[Bounds, ...]
    constant: Fraction = ZERO
    names: tuple[str, ...] = ()
    integer: tuple[int, ...] = ()
    """The variables that must be integers, counted from 0, in order. A binary one has the bounds 0 and 1."""

    def __post_init__(self) -> None:
        size = len(self.objective)
        if not size:
            raise InputError(say("given.no-variable"))
        lengths = dict[int | str, int](enumerate((len(row.coefficients) for row in self.constraints), 1))
        for key, length in (lengths | {"bounds": len(self.bounds), "names": len(self.names) or size}).items():
            if length != size:
                place = say("given.constraint", number=key) if isinstance(key, int) else key
                raise InputError(say("given.wrong-length", place=place, length=length, size=size))
        if self.integer and self.integer != tuple(j for j in range(size) if j in self.integer):
            raise InputError(say("given.integer-indices", size=size))

    def __hash__(self) -> int:
        """Problems are the keys of many caches, and a Fraction is slow to hash. Few differ only within A."""
        numbers = [*self.objective, *[row.rhs for row in self.constraints]]
        return hash(tuple([a.as_integer_ratio() for a in numbers]))

    @classmethod
    def of(
        cls,
        sense: str,
        objective: Iterable[Number],
        constraints: Iterable[tuple[Iterable[Number], str, Number]] = (),
        bounds: Iterable[Bounds] | None = None,
        integer: Iterable[int] = (),
    ) -> "Problem":
        """Build from plain values: `Problem.of("max", [3, 2], [([2, 1], "<=", 4)])`."""
        costs = vector(objective)
        rows = tuple(
            Constraint(vector(a), Relation(relation), *vector([b])) for a, relation, b in constraints
        )
        ranges = (NONNEGATIVE,) * len(costs) if bounds is None else tuple(bounds)
        return cls(Sense(sense), costs, rows, ranges, integer=tuple(sorted(set(integer))))

    def relaxation(self) -> "Problem":
        return replace(self, integer=()) if self.integer else self

    def is_binary(self, variable: int) -> bool:
        return variable in self.integer and self.bounds[variable] == BINARY

    def fractional(self, point: Sequence[Fraction]) -> list[int]:
        """The integer variables that are not integers at a point."""
        return [j for j in self.integer if point[j].denominator > 1]

    def check_size(self) -> None:
        if len(self.objective) > MAX_VARIABLES or len(self.constraints) > MAX_ROWS:
            raise InputError(
                say(
                    "given.too-large",
                    rows=len(self.constraints),
                    variables=len(self.objective),
                    most_rows=MAX_ROWS,
                    most_variables=MAX_VARIABLES,
                )
            )

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(f"x{j}" for j in range(1, len(self.objective) + 1))

    @property
    def matrix(self) -> Matrix:
        return tuple(row.coefficients for row in self.constraints)

    @property
    def rhs(self) -> Vector:
        return tuple(row.rhs for row in self.constraints)

    def column(self, variable: int) -> Vector:
        return tuple(row.coefficients[variable] for row in self.constraints)

    def value_at(self, point: Sequence[Fraction]) -> Fraction:
        return plus(dot(self.objective, point), self.constant)

    def is_feasible(self, point: Sequence[Fraction]) -> bool:
        within = all(bounds.contains(value) for bounds, value in zip(self.bounds, point, strict=True))
        return within and not self.fractional(point) and all(row.holds_at(point) for row in self.constraints)


def with_row(problem: Problem, row: Constraint) -> Problem:
    return replace(problem, constraints=(*problem.constraints, row))
