"""Sets of values of one or two parameters, as finite unions of boxes with exact ends."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import pairwise, permutations, product

from exgen.lp.numbers import ZERO, minus, plus, ratio

AXES = (0, 1)
Point = tuple[Fraction, ...]


@dataclass(frozen=True, slots=True)
class Interval:
    """An end that is None is infinite, and never included."""

    low: Fraction | None = None
    high: Fraction | None = None
    has_low: bool = False
    has_high: bool = False

    @classmethod
    def closed(cls, low: Fraction | None, high: Fraction | None) -> "Interval":
        return cls(low, high, low is not None, high is not None)

    @property
    def ends(self) -> list[Fraction]:
        return [end for end in (self.low, self.high) if end is not None]

    @property
    def start(self) -> tuple[int, Fraction, bool]:
        """Orders intervals by where they begin; it compares with `stop` too."""
        return (-1, ZERO, False) if self.low is None else (0, self.low, not self.has_low)

    @property
    def stop(self) -> tuple[int, Fraction, bool]:
        return (1, ZERO, False) if self.high is None else (0, self.high, self.has_high)

    @property
    def is_empty(self) -> bool:
        return self.low is not None and self.high is not None and self.start >= self.stop

    @property
    def is_point(self) -> bool:
        return self.low is not None and self.low == self.high

    def __contains__(self, value: Fraction) -> bool:
        return self.start <= (0, value, False) < self.stop

    def __and__(self, other: "Interval") -> "Interval":
        if self is LINE or other is LINE:
            return other if self is LINE else self
        left, right = max(self, other, key=lambda i: i.start), min(self, other, key=lambda i: i.stop)
        return Interval(left.low, right.high, left.has_low, right.has_high)

    def mapped(self, move: Callable[[Fraction], Fraction]) -> "Interval":
        """With its finite ends moved."""
        low, high = (None if end is None else move(end) for end in (self.low, self.high))
        return Interval(low, high, self.has_low, self.has_high)

    def shifted(self, amount: Fraction) -> "Interval":
        return self.mapped(lambda end: plus(end, amount))

    def inner_value(self) -> Fraction:
        """A member, as plain a number as there is."""
        ends = self.ends
        whole = sorted((Fraction(int(end) + step) for end in ends for step in (-1, 0, 1)), key=abs)
        return next(value for value in (ZERO, *whole, sum(ends, ZERO) / 2) if value in self)


LINE = Interval()
Box = tuple[Interval, ...]


@dataclass(frozen=True, slots=True)
class ValueSet:
    """Two of them may be the same set with different boxes: `compare` decides that."""

    boxes: tuple[Box, ...] = ()

    @classmethod
    def of(cls, boxes: Iterable[Box]) -> "ValueSet":
        """Without empty boxes, and with any two that make one box joined."""
        filled = [box for box in boxes if not any(side.is_empty for side in box)]
        if len(filled) < 2:
            return cls(tuple(filled))
        kept = set(filled)
        while True:
            ordered = sorted(kept, key=lambda box: [(side.start, side.stop) for side in box])
            joins = ((pair, whole) for pair in permutations(ordered, 2) if (whole := _joined(*pair)))
            if (found := next(joins, None)) is None:
                return cls(tuple(ordered))
            kept = kept - set(found[0]) | {found[1]}

    @classmethod
    def along(cls, axis: int, *intervals: Interval) -> "ValueSet":
        """One parameter in any of these intervals, and the other free."""
        return cls.of(tuple(side if k == axis else LINE for k in AXES) for side in intervals)

    def __contains__(self, point: Point) -> bool:
        return any(all(value in side for value, side in zip(point, box, strict=True)) for box in self.boxes)

    def __and__(self, other: "ValueSet") -> "ValueSet":
        pairs = product(self.boxes, other.boxes)
        return ValueSet.of(tuple(a & b for a, b in zip(*pair, strict=True)) for pair in pairs)

    def __or__(self, other: "ValueSet") -> "ValueSet":
        return ValueSet.of((*self.boxes, *other.boxes))

    def ends(self, axis: int) -> set[Fraction]:
        return {end for box in self.boxes for end in box[axis].ends}

    def mapped(self, move: Callable[[Fraction], Fraction]) -> "ValueSet":
        return ValueSet.of(tuple(side.mapped(move) for side in box) for box in self.boxes)

    def closure(self) -> "ValueSet":
        return ValueSet.of(tuple(Interval.closed(side.low, side.high) for side in box) for box in self.boxes)


NOWHERE = ValueSet()
EVERYWHERE = ValueSet(((LINE, LINE),))


def all_of(regions: Iterable[ValueSet]) -> ValueSet:
    return reduce(ValueSet.__and__, regions, EVERYWHERE)


def any_of(regions: Iterable[ValueSet]) -> ValueSet:
    return reduce(ValueSet.__or__, regions, NOWHERE)


def landmarks(ends: Iterable[Fraction]) -> Iterator[Fraction]:
    """A value from each piece into which these ends cut the line: the gaps first, then the ends."""
    cuts = sorted(set(ends))
    yield from (Interval(low, high).inner_value() for low, high in pairwise([None, *cuts, None]))
    yield from cuts


def _joined(first: Box, second: Box) -> Box | None:
    """The union, if `first` holds `second` or runs into it along one axis."""
    if all(a & b == b for a, b in zip(first, second, strict=True)):
        return first
    axis, *others = (k for k in AXES if first[k] != second[k])
    left, right = first[axis], second[axis]
    if others or not left.start <= right.start <= left.stop:
        return None
    whole = Interval(left.low, right.high, left.has_low, right.has_high)
    return tuple(whole if k == axis else side for k, side in enumerate(first))


@dataclass(frozen=True, slots=True)
class Affine:
    """`constant + slope · parameter`, for the parameter of `axis`."""

    constant: Fraction
    slope: Fraction = ZERO
    axis: int = 0

    @property
    def root(self) -> Fraction:
        return ratio(minus(self.constant), self.slope)

    def times(self, factor: int) -> "Affine":
        return Affine(factor * self.constant, factor * self.slope, self.axis)

    def at(self, point: Point) -> Fraction:
        return self.constant + self.slope * point[self.axis]

    def where(self, relation: str) -> ValueSet:
        """Where this stands in a relation to zero, written with the signs it allows: `>=`, `=`, `<>`, ..."""
        if not self.slope:
            sign = ">" if self.constant > 0 else "<" if self.constant else "="
            return EVERYWHERE if sign in relation else NOWHERE
        root, at_root = self.root, "=" in relation
        below, above = Interval(None, root, has_high=at_root), Interval(root, None, has_low=at_root)
        sides = dict(zip("<>" if self.slope.numerator > 0 else "><", (below, above), strict=True))
        pieces = [side for sign, side in sides.items() if sign in relation]
        return ValueSet.along(self.axis, *pieces or [Interval.closed(root, root)])
