"""Reads indices of rows, and finds the row that each written number belongs to."""

import re
from collections.abc import Mapping
from fractions import Fraction

from exgen.document.work import Work
from exgen.grading.layouts.bases.checker import is_near
from exgen.grading.layouts.bases.labels import Labels
from exgen.grading.layouts.names import NO_SUCH_VARIABLE
from exgen.syntax.numbers import plain

_INDEX = re.compile(
    r"(?:[hk] ?= ?)?(?:[Aar]|riga|row|vincolo)?[ _]?[{(\[]?(\d{1,9})(?:\.0)?[})\]]?[,.]?", re.I
)
_NO_RATIO = re.compile(r"\+? ?(∞|\\infty|inf\w*)|/+|no", re.I)


class RowLabels(Labels):
    """A row goes by its number: `3`, `(3)`, `A_3` or `h = 3`."""

    def column(self, typed: str) -> int | None:
        if not (found := _INDEX.fullmatch(plain(typed))):
            return None
        return row if 0 <= (row := int(found[1]) - 1) < self.width else NO_SUCH_VARIABLE


def is_written(node: Work) -> bool:
    return not node.is_blank and not _NO_RATIO.fullmatch(node.text)


def _by_row(node: Work, count: int) -> dict[int, Work]:
    return {i: node[i] for i in range(count)}


def of_the_basis(node: Work, basis: tuple[int, ...], count: int) -> dict[int, Work]:
    """One number for each row of the basis, in its order; or one for every row of the problem."""
    if any(not node[i].is_blank for i in range(len(basis), count)):
        return _by_row(node, count)
    return {i: node[place] for place, i in enumerate(basis)}


def of_the_others(node: Work, due: Mapping[int, Fraction], count: int) -> dict[int, Work]:
    """One place for every row of the problem; or, if that fits better, a list of just those that are due."""
    spread, listed = _by_row(node, count), {i: node[place] for place, i in enumerate(due)}
    if [i for i, slot in spread.items() if not slot.is_blank] != list(range(len(due))):
        return spread
    return max(spread, listed, key=lambda slots: fitting(slots, due))


def fitting(slots: Mapping[int, Work], due: Mapping[int, Fraction]) -> int:
    return sum(is_near(slots[i], value) for i, value in due.items() if i in slots)
