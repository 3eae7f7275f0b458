"""The three ways to tell a pivot: row operations, Gauss steps in words, and the rectangle rule."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction

from exgen.document import maths
from exgen.document.blocks import Bullets
from exgen.document.tableaux import Margin
from exgen.lp.numbers import ONE
from exgen.text import Inline, Math, say

Factors = Mapping[int, Fraction]
"""The multiple of the pivot row to take from each row. Rows count from 1, and row 0 is the objective."""

Writer = Callable[[Iterable[tuple[Fraction, str]]], str]
"""Writes a sum of multiples of symbols."""


def row_operations(
    size: int, row: int, pivot: Fraction, factors: Factors, write: Writer = maths.combination
) -> Margin:
    """Beside each row, its name and what a pivot does to it."""
    source = _name(row) + "'" * (pivot != 1)
    changes = {i: [(ONE, _name(i)), (-factor, source)] for i, factor in factors.items()}
    return _beside(size, changes | ({row: [(1 / pivot, _name(row))]} if pivot != 1 else {}), write)


def pricing_operations(size: int, costs: Factors, write: Writer = maths.combination) -> Margin:
    """The operation that clears these costs, each of the variable basic in its row."""
    return _beside(size, {0: [(ONE, _name(0)), *((-cost, _name(i)) for i, cost in costs.items())]}, write)


def _name(row: int) -> str:
    return f"r_{{{row}}}"


def _beside(size: int, changes: Mapping[int, list[tuple[Fraction, str]]], write: Writer) -> Margin:
    def told(i: int) -> Math:
        return Math(f"{_name(i)}' = {write(changes[i])}" if i in changes else _name(i))

    return {i - 1 if i else None: told(i) for i in range(size + 1)}


def gauss_steps(row: int, pivot: Fraction, factors: Factors, write: Writer = maths.combination) -> Bullets:
    """The objective row comes last, as it does on paper."""
    divide = [say("simplex.gauss-divide", row=row, pivot=pivot)] if pivot != 1 else []
    cleared = (gauss_step(i, factors[i], row, pivot, write) for i in sorted(factors, key=lambda i: not i))
    return Bullets((*divide, *cleared))


def gauss_step(
    target: int, factor: Fraction, row: int, pivot: Fraction = ONE, write: Writer = maths.combination
) -> Inline:
    source = say("simplex.gauss-row" if pivot == 1 else "simplex.gauss-new-row", row=row)
    if abs(factor) != 1:
        source = say("simplex.gauss-times", source=source, factor=Math(write([(abs(factor), "")])))
    return say(
        "simplex.gauss-subtract" if factor > 0 else "simplex.gauss-add",
        target=say("simplex.row", row=target) if target else say("simplex.objective-row"),
        source=source,
    )


def rectangle(old: Fraction, in_pivot_row: Fraction, in_pivot_column: Fraction, pivot: Fraction) -> str:
    """The rectangle rule for one cell, written out with its result."""
    product = " \\cdot ".join(
        f"({a})" if a < 0 or a.denominator > 1 else str(a) for a in (in_pivot_row, in_pivot_column)
    )
    result = old - in_pivot_row * in_pivot_column / pivot
    taken = product if pivot == 1 else rf"\frac{{{product}}}{{{pivot}}}"
    return f"{maths.number(old)} - {taken} = {maths.number(result)}"
