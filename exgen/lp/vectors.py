"""The directions of exact vectors, and whether they are integer."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm


def is_integer(values: Iterable[Fraction]) -> bool:
    return all(value.denominator == 1 for value in values)


def primitive(values: Sequence[Fraction]) -> tuple[int, ...]:
    """The smallest integer vector in the same direction."""
    ratios = [value.as_integer_ratio() for value in values]
    scale = lcm(*[n for _, n in ratios])
    whole = [m * (scale // n) for m, n in ratios]
    divisor = gcd(*whole) or 1
    return tuple(whole if divisor == 1 else [value // divisor for value in whole])


def line_of(values: Sequence[Fraction]) -> tuple[int, ...]:
    """Equal for vectors that differ only in scale or sign."""
    whole = primitive(values)
    return max(whole, tuple([-a for a in whole]))


def has_parallels(vectors: Sequence[Sequence[Fraction]]) -> bool:
    return len(set(map(line_of, vectors))) < len(vectors)
