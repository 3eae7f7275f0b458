"""Points of either problem: found, read from an exercise's data, and checked by substitution."""

from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import product
from math import lcm

from exgen.document import maths
from exgen.document.blocks import Document, listing, paragraph
from exgen.document.work import Work
from exgen.errors import InputError, RequestError
from exgen.grading.marker import Part
from exgen.grading.reading import unreadable
from exgen.lp.numbers import ZERO, Vector, dot, vector
from exgen.lp.problem import Constraint, Problem, Status
from exgen.lp.vectors import primitive
from exgen.simplex.solver import solve
from exgen.text import Inline, Math, joined, say
from exgen.topics.duals.pair import Side

MAX_POINTS_TRIED = 3000
MAX_COORDINATE = 6
MAX_TERMS_SHOWN = 5
# Beyond this, a sum of coordinates has more digits than Python will print.
MAX_DENOMINATOR_BITS = 6000


@lru_cache(maxsize=64)
def simple_point(problem: Problem) -> Vector | None:
    """A feasible point, found by trial if possible; None if there is none."""
    return trial_point(problem) or solve(replace(problem, objective=(ZERO,) * len(problem.objective))).x


@lru_cache(maxsize=64)
def trial_point(problem: Problem) -> Vector | None:
    """A feasible point with small integer coordinates, such as a person finds."""
    size = len(problem.objective)
    reach = max(r for r in range(MAX_COORDINATE + 1) if (2 * r + 1) ** size <= MAX_POINTS_TRIED)
    values = sorted(range(-reach, reach + 1), key=lambda value: (abs(value), -value))
    ranges = [[v for v in values if bounds.contains(Fraction(v))] for bounds in problem.bounds]
    rows = [(primitive((*row.coefficients, row.rhs)), row.relation) for row in problem.constraints]
    for point in sorted(product(*ranges), key=lambda point: sum(map(abs, point))):
        excesses = ((sum(map(int.__mul__, row, (*point, -1))), relation) for row, relation in rows)
        if all(relation.holds(Fraction(excess), ZERO) for excess, relation in excesses):
            return vector(point)
    return None


def outcome_of(problem: Problem) -> Status | None:
    """None for a student's problem whose numbers are too large to solve."""
    try:
        return solve(problem).status
    except RequestError:
        return None


def read_point(part: Part, node: Work, name: Inline, size: int, weight: int = 1) -> Vector | None:
    """A student's point, as a list or typed in one piece: `(1, 0, -3/2)`."""
    if node.is_unused:
        node = Work(None, node.path)
    elif isinstance(node.value, str) and len(node.members()) == size:
        node = Work(node.members(), node.path)
    point = part.read_vector(node, name, size, weight)
    if point and lcm(*(value.denominator for value in point)).bit_length() > MAX_DENOMINATOR_BITS:
        part.marker.flags.append(unreadable(node, name, "too-large"))
        part.forfeit(weight)
        return None
    return point


def given_point(point: Vector, side: Side) -> Vector | None:
    """A point in an exercise's data, if there is one; InputError if it has the wrong size."""
    if point and len(point) != side.size:
        raise InputError(say("given.point-size", letter=side.key, size=side.size, listed=len(point)))
    return tuple(point) or None


def named(side: Side, point: Vector) -> Math:
    return Math(rf"\bar{{{side.letter}}} = {maths.point(point)}")


def computed(coefficients: Vector, point: Vector, constant: Fraction = ZERO) -> str:
    """TeX for a scalar product and its value, with the working if that is short."""
    terms = [(a, x) for a, x in zip(coefficients, point, strict=True) if a and x]
    working = [
        rf"{maths.number(abs(a))} \cdot {maths.factor(x)}" if abs(a) != 1 else maths.factor(x)
        for a, x in terms
    ]
    signed = [(Fraction(1 if a > 0 else -1), text) for (a, _), text in zip(terms, working, strict=True)]
    total = maths.number(dot(coefficients, point) + constant)
    worked = maths.combination([*signed, (constant, "")])
    is_plain = worked == total or (not constant and [a for a, _ in terms] == [1])
    return total if is_plain or len(terms) > MAX_TERMS_SHOWN else f"{worked} = {total}"


def value_of(side: Side, point: Vector) -> Math:
    working = computed(side.problem.objective, point, side.problem.constant)
    return Math(rf"{side.objective}(\bar{{{side.letter}}}) = {working}")


def state(row: Constraint, point: Vector) -> str:
    return "tight" if row.is_tight_at(point) else "slack" if row.holds_at(point) else "violated"


def substitution(side: Side, point: Vector, opening: Inline, closing: Inline, *, brief: bool) -> Document:
    """Each constraint's left side at the point, and whether it is tight, slack or violated."""
    if brief:
        compared = (_compared(row, point) for row in side.problem.constraints)
        return [paragraph(opening, (joined(compared, "; "), "."), closing)]
    rows = (
        (side.constraint(i), Math(computed(row.coefficients, point)), say(f"dual.{state(row, point)}"))
        for i, row in enumerate(side.problem.constraints)
    )
    header = say("dual.constraint"), say("dual.left-side-at", point=Math(rf"\bar{{{side.letter}}}")), ""
    return [paragraph(opening), listing(header, rows, "rrl"), paragraph(closing)]


def _compared(row: Constraint, point: Vector) -> Math:
    left, working = dot(row.coefficients, point), computed(row.coefficients, point)
    if left == row.rhs and working != maths.number(left):
        return Math(working)
    sign = "=" if left == row.rhs else "<" if left < row.rhs else ">"
    return Math(f"{working} {sign} {maths.number(row.rhs)}")


def violation(side: Side, point: Vector) -> Inline:
    """A sentence on the first sign or constraint that the point breaks; empty if it is feasible."""
    for j, (bounds, value) in enumerate(zip(side.problem.bounds, point, strict=True)):
        if not bounds.contains(value):
            return say("dual.breaks-sign", variable=side.variables[j], value=value, sign=side.sign(j))
    for i, row in enumerate(side.problem.constraints):
        if not row.holds_at(point):
            working = Math(computed(row.coefficients, point))
            return say("dual.breaks-row", constraint=side.constraint(i), working=working)
    return ""
