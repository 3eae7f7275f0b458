"""From a typed condition to the set of values that it allows."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import product

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.grading.marker import Marker, Part
from exgen.lp.numbers import ONE, ZERO, plus_product
from exgen.syntax.linear import Linear
from exgen.syntax.numbers import parse_number, shorten
from exgen.syntax.ranges import Compound, Condition, Connective, SignCondition, parse_conditions
from exgen.text import Phrase, say
from exgen.topics.ranging.regions import EVERYWHERE, LINE, NOWHERE, Affine, ValueSet

MAX_BOXES = 12

Meaning = Callable[[str], Affine | None]
"""What each name stands for, if anything."""
Reading = tuple[ValueSet, ...]
"""A condition, and then each time that it is said again after "that is"."""

PARAMETERS = {
    **dict.fromkeys(("alfa", "alpha", "α", "a"), Affine(ZERO, ONE, 0)),
    **dict.fromkeys(("beta", "β", "ß", "b"), Affine(ZERO, ONE, 1)),
}
_DECIMAL = re.compile(r"[0-9]*[.,][0-9]+")


def read_ranges(
    part: Part,
    node: Work,
    meanings: Sequence[Meaning],
    exact_ends: Iterable[Fraction],
    advice: Phrase,
    origin: Fraction = ZERO,
) -> list[Reading]:
    """What a slot can mean, the standard reading first; nothing if it is blank or unreadable.

    A rounded decimal becomes the one of `exact_ends` that it stands for, measured from 0 or from `origin`.
    """
    found = part.read(node, part.label, lambda text: list(readings(text, meanings)) or None, advice) or []
    if not _DECIMAL.search(node.text):
        return found
    ends = set(exact_ends)

    def exact(region: ValueSet) -> ValueSet:
        return region.mapped(lambda end: _unrounded(part.marker, node, end, ends, origin))

    return [tuple(map(exact, reading)) for reading in dict.fromkeys(found)]


def readings(text: str, meanings: Sequence[Meaning]) -> Iterator[Reading]:
    for condition in parse_conditions(text):
        # Meanings that agree on the names in use give the same reading.
        names, tried = list(_names(condition)), []
        for meaning in meanings:
            if (meant := list(map(meaning, names))) not in tried:
                tried.append(meant)
                with suppress(InputError):
                    yield tuple(_values(each, meaning) for each in _statements(condition))


def _names(condition: Condition) -> Iterator[str]:
    if isinstance(condition, SignCondition):
        yield from condition.difference.terms
    else:
        for part in condition.parts:
            yield from _names(part)


def _statements(condition: Condition) -> Sequence[Condition]:
    if isinstance(condition, Compound) and condition.connective is Connective.THAT_IS:
        return condition.parts
    return [condition]


def affine(expression: Linear, meaning: Meaning) -> Affine:
    constant, slope, axes = expression.constant, ZERO, set()
    for name, coefficient in expression.terms.items():
        if (value := meaning(name)) is None:
            raise InputError(say("given.unknown-variable", name=repr(shorten(name))))
        constant, slope = (
            plus_product(constant, coefficient, value.constant),
            plus_product(slope, coefficient, value.slope),
        )
        axes |= {value.axis} if coefficient else set()
    if len(axes) > 1:
        raise InputError(say("given.two-parameters"))
    return Affine(constant, slope, min(axes, default=0))


def _values(condition: Condition, meaning: Meaning) -> ValueSet:
    if isinstance(condition, SignCondition):
        # Two names make sense in `c1 = 3 + Δ`, but in `c1 <= 5 euro` one is no parameter.
        if len({(abs(a.numerator), a.denominator) for a in condition.difference.terms.values() if a}) != 1:
            raise InputError(say("given.one-parameter"))
        return affine(condition.difference, meaning).where(condition.signs)
    parts = [_values(part, meaning) for part in condition.parts]
    if condition.connective is Connective.THAT_IS:
        return parts[-1]
    if condition.connective is Connective.OR or _lists_values(parts):
        return _combined(ValueSet.__or__, NOWHERE, parts)
    common = _combined(ValueSet.__and__, EVERYWHERE, parts)
    if common == NOWHERE and condition.connective is Connective.COMMA:
        raise InputError(say("given.unclear-comma"))
    return common


def _combined(
    join: Callable[[ValueSet, ValueSet], ValueSet], total: ValueSet, parts: Iterable[ValueSet]
) -> ValueSet:
    for part in parts:
        is_costly = len(total.boxes) * len(part.boxes) > 2 * MAX_BOXES
        if is_costly or len((total := join(total, part)).boxes) > MAX_BOXES:
            raise InputError(say("given.too-many-cases"))
    return total


def _lists_values(parts: list[ValueSet]) -> bool:
    """`α = 0 e α = 4` names two values: nobody means their intersection."""
    shapes = {
        tuple("point" if side.is_point else "line" if side == LINE else "range" for side in box)
        for part in parts
        for box in part.boxes
    }
    return shapes in ({("point", "line")}, {("line", "point")})


def _unrounded(
    marker: Marker, node: Work, end: Fraction, exact_ends: Collection[Fraction], origin: Fraction
) -> Fraction:
    for digits, start in product(_DECIMAL.findall(node.text), (ZERO, origin)):
        if parse_number(digits) == abs(written := end - start):
            typed = Work("-" * (written < 0) + digits, node.path)
            return start + marker.meant(typed, written, (exact - start for exact in sorted(exact_ends)))
    return end
