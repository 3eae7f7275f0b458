"""Vectors and matrices of exact numbers.

Fraction's operators are slow, so the sums that are often repeated work on numerators and denominators.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import gcd, lcm

Vector = tuple[Fraction, ...]
Matrix = tuple[Vector, ...]

ZERO = Fraction(0)
ONE = Fraction(1)
MINUS_ONE = Fraction(-1)
_UNITS = {0: ZERO, 1: ONE, -1: MINUS_ONE}


@lru_cache(maxsize=8192)
def quotient(top: int, bottom: int) -> Fraction:
    """Exercises are made of the same few numbers, and a Fraction is much quicker to find than to build.

    Equal numbers are then mostly one object, which makes rows quick to compare.
    """
    if bottom and (common := gcd(top, bottom) if bottom > 0 else -gcd(top, bottom)) != 1:
        return quotient(top // common, bottom // common)
    return _UNITS[top] if bottom == 1 and top in _UNITS else Fraction(top, bottom)


def vector(values: Iterable[Fraction | int | str]) -> Vector:
    return tuple([quotient(value, 1) if type(value) is int else _number(value) for value in values])


def _number(value: Fraction | int | str) -> Fraction:
    if not isinstance(value, str):
        return Fraction(value)
    from exgen.syntax.numbers import parse_number  # It needs this module.

    return parse_number(value)


def minus(value: Fraction) -> Fraction:
    m, n = value.as_integer_ratio()
    return quotient(-m, n)


def plus(left: Fraction | int, right: Fraction | int) -> Fraction:
    m, n = left.as_integer_ratio()
    p, q = right.as_integer_ratio()
    return quotient(m * q + p * n, n * q)


def difference(left: Fraction, right: Fraction | None) -> Fraction:
    """`left − right`. None, for a bound that is not there, counts as zero."""
    return left if right is ZERO or right is None else plus_product(left, -1, right)


def product(left: Fraction | int, right: Fraction | int) -> Fraction:
    m, n = left.as_integer_ratio()
    p, q = right.as_integer_ratio()
    return quotient(m * p, n * q)


def ratio(dividend: Fraction | int, divisor: Fraction | int) -> Fraction:
    m, n = dividend.as_integer_ratio()
    p, q = divisor.as_integer_ratio()
    return quotient(m * q, n * p)


def plus_product(start: Fraction, left: Fraction | int, right: Fraction | int) -> Fraction:
    """`start + left · right`."""
    m, n = start.as_integer_ratio()
    p, q = left.as_integer_ratio()
    r, s = right.as_integer_ratio()
    return quotient(m * q * s + p * r * n, n * q * s)


def total(values: Iterable[Fraction]) -> Fraction:
    top, bottom = 0, 1
    for value in values:
        m, n = value.as_integer_ratio()
        common = lcm(bottom, n)
        top, bottom = top * (common // bottom) + m * (common // n), common
    return quotient(top, bottom)


def dot(left: Iterable[Fraction], right: Iterable[Fraction]) -> Fraction:
    top, bottom = 0, 1
    for a, b in zip(left, right, strict=True):
        if a is not ZERO and b is not ZERO:
            m, n = a.as_integer_ratio()
            p, q = b.as_integer_ratio()
            common = lcm(bottom, n * q)
            top, bottom = top * (common // bottom) + m * p * (common // (n * q)), common
    return quotient(top, bottom)


def negated(values: Iterable[Fraction]) -> Vector:
    return tuple([ZERO if value is ZERO else minus(value) for value in values])


def least(values: Sequence[Fraction]) -> list[int]:
    """The positions of the smallest value."""
    positions: list[int] = []
    top, bottom = 1, 0
    for k, value in enumerate(values):
        m, n = value.as_integer_ratio()
        if m * bottom < top * n:
            positions, top, bottom = [k], m, n
        elif m * bottom == top * n:
            positions.append(k)
    return positions
