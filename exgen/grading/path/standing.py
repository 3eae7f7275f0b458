"""Where a student stands: their own tableau, and the same with their slips mended."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, combinations, islice

from exgen.lp.linalg import subtract
from exgen.lp.numbers import ONE, ZERO, plus_product
from exgen.simplex.tableau import Move, Tableau

MAX_VERSIONS = 4


@dataclass(frozen=True, slots=True)
class Standing:
    """Where a student stands: their own tableau first, then the same with earlier slips mended."""

    versions: tuple[Tableau, ...]
    is_exact: bool = True
    """Whether the last version is free of every slip. It is not once a pivot was truly zero."""
    is_raw: bool = False
    """Whether the objective row is still to be priced out."""
    pending: Move | None = None
    """A pivot that is carried out on some rows only. The basis is still the old one."""
    done: frozenset[int] = frozenset()
    """Those rows; −1 is the objective."""

    @property
    def position(self) -> object:
        own = self.own
        if self.pending is None:
            return own.position
        return (
            own.phase,
            frozenset(own.basis) - {own.leaving(self.pending)} | {self.pending.enter},
            own.at_upper,
        )

    @property
    def own(self) -> Tableau:
        return self.versions[0]

    @property
    def truth(self) -> Tableau | None:
        return self.versions[-1] if self.is_exact else None

    def priced_out(self) -> "Standing":
        return (
            Standing(tuple([version.priced_out() for version in self.versions]), self.is_exact)
            if self.is_raw
            else self
        )

    def after(self, move: Move) -> "Standing | None":
        able = [v for v in self.versions if move.row is None or v.rows[move.row][move.enter]]
        if not able:
            return None
        own, *others = [version.apply(move) for version in able]
        variants = _in_two_steps(able[0], move) if others else ()
        return Standing((own, *variants, *others), self.is_exact and able[-1] is self.versions[-1])

    def with_twins_swapped(self) -> Iterator["Standing"]:
        """Without row labels, a student may take as basic a column that equals a basic one."""
        own = self.own
        for j in (j for j in own.nonbasic if j < own.width and not own.costs[j] and j not in own.at_upper):
            column = own.column(j)
            is_unit = 1 in column and sum(map(bool, column)) == 1
            if is_unit and (swapped := self.after(Move(j, column.index(ONE)))):
                yield swapped

    def as_written(self, readings: Sequence[Tableau]) -> "Standing":
        """The standing once the student has written it down; the first of `readings` is what they meant."""
        own, exact = readings[0], self.versions[-1]
        if len(readings) == 1 and own == exact:
            return self._with((exact,))
        # The student's own and the exact one always stay; of those between, the most recent.
        between: list[Tableau] = []
        for version in (*readings[1:], *self.versions[:-1]):
            if version not in (own, exact, *between):
                between.append(version)
        return self._with((own, *between[: MAX_VERSIONS - 2], exact))

    def _with(self, versions: tuple[Tableau, ...]) -> "Standing":
        return Standing(versions, self.is_exact, self.is_raw, self.pending, self.done)


def _in_two_steps(tableau: Tableau, move: Move) -> tuple[Tableau, ...]:
    """A pivot, then the rise to the upper bound. It differs from one step if a slip has spoilt the column."""
    if move.row is None or not move.to_upper:
        return ()
    pivoted = tableau.apply(Move(move.enter, move.row))
    return (pivoted.apply(Move(tableau.leaving(move), None, to_upper=True)),)


def pricing_stages(raw: Standing) -> Iterator[tuple[Standing, float]]:
    """An objective row may be shown priced out, as stated, or with some basic costs cleared."""
    yield raw.priced_out(), 0.0
    unpriced = [i for i, variable in enumerate(raw.own.basis) if raw.own.costs[variable]]
    if unpriced:
        yield raw, 0.0
    for rows in islice(
        chain.from_iterable(combinations(unpriced, size) for size in range(1, len(unpriced))), 8
    ):
        yield replace(raw, versions=tuple(_partly_priced(version, rows) for version in raw.versions)), 0.3


def _partly_priced(tableau: Tableau, rows: Sequence[int]) -> Tableau:
    costs, value = tableau.costs, tableau.value
    for i in rows:
        factor = tableau.costs[tableau.basis[i]]
        costs, value = subtract(costs, factor, tableau.rows[i]), plus_product(value, factor, tableau.rhs[i])
    return tableau.with_numbers(tableau.rows, tableau.rhs, costs, value)


def without_rows(tableau: Tableau, rows: list[int]) -> Tableau:
    """A row that the student has left out takes no part in their ratio test."""
    zeros = (ZERO,) * len(tableau.names)
    return replace(tableau, rows=tuple(zeros if i in rows else row for i, row in enumerate(tableau.rows)))
