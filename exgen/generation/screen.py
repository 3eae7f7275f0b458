"""Runs the simplex on a whole batch at once, in integers, to discard the hopeless candidates.

Pivots are fraction-free: each table is its tableau times the determinant of its basis. A variable
at its upper bound is replaced by its distance from that bound, so every nonbasic one is zero.
The screen only proposes; the exact solver decides.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from exgen.generation.draft import NO_UPPER, Draft
from exgen.generation.request import Property, Request
from exgen.generation.stream import Integers
from exgen.generation.weakness import LEAST_CONFLICT
from exgen.lp.problem import FREE, Relation
from exgen.simplex.rules import Rule, Ties

Mask = NDArray[np.bool_]

# With entries under MAX_ENTRY times a determinant under this, products are exact even as floats.
MAX_DETERMINANT = 1 << 16
MAX_ENTRY = 1 << 8
MOST_VARIED_ENTRIES = 20
"""A larger matrix may need entries of 0 and ±1 to keep its fractions small."""
_NO_PLAIN_RATIOS = (Property.INFEASIBLE, Property.BOUNDED_VARIABLES)


@dataclass(slots=True)
class _Batch:
    """The candidates still in the running. Table rows: constraints, costs, then phase I costs.

    Arrays are in Fortran order, so that NumPy's inner loops run along the candidates.
    """

    index: Integers
    table: Integers
    determinant: Integers
    basis: Integers
    upper: Integers
    flipped: Mask
    tied: Mask
    reached_upper: Mask
    phase_two_pivots: Integers

    def keep(self, mask: Mask) -> "_Batch":
        if len(kept := mask.nonzero()[0]) == len(mask):
            return self
        return _Batch(*[getattr(self, name).T.take(kept, axis=-1).T for name in self.__slots__])


def screen(draft: Draft, request: Request, pivots: int, is_choosy: bool = False) -> list[tuple[int, bool]]:
    """The candidates that seem to end as asked after exactly this many iterations.

    Each comes with whether it is hopeless all the same: it keeps its turn, on which stored seeds depend.
    A choosy screen drops those, and the ones that are likely to be weak or dull.
    """
    batch = _opening(draft)
    first_basis = batch.basis[0].copy()
    if is_choosy:
        batch = batch.keep(_looks_strong(draft, request))
    for _ in range(pivots):
        batch = _iterate(batch, request)
        if not len(batch.index):
            return []
    fit, is_hopeless = _ends_as_asked(batch, request), _has_a_large_optimum(batch, request)
    if is_choosy:
        fit &= ~is_hopeless & _ends_far(batch, first_basis, draft, request, pivots)
        if request.wants(Property.PHASE_ONE) and request.properties.isdisjoint(_NO_PLAIN_RATIOS):
            fit &= _has_every_row_near(batch, draft)
    return list(zip(batch.index[fit].tolist(), is_hopeless[fit].tolist(), strict=True))


def _looks_strong(draft: Draft, request: Request) -> Mask:
    """Few rows have one variable, each variable is held back, and some entry is not 0 or ±1."""
    entries, rows = draft.entries, len(draft.relations)
    sides = np.array([relation.slack_sign for relation in draft.relations])[:, None]
    is_held = ((entries * sides > 0) | ((entries != 0) & (sides == 0))).any(axis=1) | (draft.costs > 0)
    fit = is_held.all(axis=1) & (2 * (np.count_nonzero(entries, axis=2) == 1).sum(axis=1) <= rows)
    if request.max_denominator > 1 and entries[0].size <= MOST_VARIED_ENTRIES:
        fit &= np.abs(entries).max(axis=(1, 2)) > 1
    return np.asarray(fit)


def _ends_far(batch: _Batch, first_basis: Integers, draft: Draft, request: Request, pivots: int) -> Mask:
    """No path to the last basis is shorter than the number of variables that it has to move."""
    _, rows, cols = draft.entries.shape
    own = cols + draft.signs.count(FREE)
    is_basic = np.zeros_like(batch.flipped)
    np.put_along_axis(is_basic, batch.basis, True, axis=1)
    moved = is_basic | batch.flipped
    if request.wants(Property.INFEASIBLE):
        # A row whose slack is basic takes no part in the conflict.
        slacks = is_basic[:, own : batch.table.shape[2] - 1].sum(axis=1)
        return np.asarray(slacks <= max(0, rows - LEAST_CONFLICT))
    room = cols if request.wants(Property.BOUNDED_VARIABLES) else min(rows, cols)
    is_off_the_axes = moved[:, :own].sum(axis=1) >= min(2, pivots, room)
    moved[:, first_basis] = False
    least = min(pivots - 1, room) if request.rule is Rule.ANY else 0
    return np.asarray(is_off_the_axes & (moved.sum(axis=1) >= least))


def _opening(draft: Draft) -> _Batch:
    count, rows, cols = draft.entries.shape
    own = [(j, sign) for j in range(cols) for sign in ((1, -1) if draft.signs[j] == FREE else (1,))]
    slacked = [i for i, relation in enumerate(draft.relations) if relation is not Relation.EQ]
    hard = [i for i, relation in enumerate(draft.relations) if relation is not Relation.LE]
    width = len(own) + len(slacked)
    table = np.zeros((count, rows + 1 + bool(hard), width + 1), dtype=np.int64, order="F")
    # One spare entry per row stands for its artificial, which never re-enters and needs no column.
    upper = np.full((count, width + rows), NO_UPPER, dtype=np.int64, order="F")
    for k, (j, sign) in enumerate(own):
        table[:, :rows, k] = sign * draft.entries[:, :, j]
        table[:, rows, k] = sign * draft.costs[:, j]
        upper[:, k] = draft.upper[:, j]
    for k, i in enumerate(slacked, len(own)):
        table[:, i, k] = draft.relations[i].slack_sign
    table[:, :rows, -1] = draft.rhs
    if hard:
        table[:, -1] = -table[:, hard].sum(axis=1)
    basis = [width + i if i in hard else len(own) + slacked.index(i) for i in range(rows)]
    no = np.zeros(count, dtype=np.bool_)
    flipped = np.zeros((count, width + rows), dtype=np.bool_, order="F")
    ones = np.ones(count, dtype=np.int64)
    return _Batch(
        np.arange(count),
        table,
        ones,
        np.repeat(basis, count).reshape(rows, count).T,
        upper,
        flipped,
        no,
        no.copy(),
        ones - 1,
    )


def _costs(batch: _Batch) -> tuple[Integers, Mask]:
    """The objective row in force, and which candidates are still in phase I."""
    rows = batch.basis.shape[1]
    if batch.table.shape[1] == rows + 1:
        return batch.table[:, rows, :-1], np.zeros(len(batch.index), dtype=np.bool_)
    phase_one = batch.table[:, -1, -1] != 0
    return np.where(phase_one[:, None], batch.table[:, -1, :-1], batch.table[:, rows, :-1]), phase_one


def _shows_unbounded(batch: _Batch, costs: Integers) -> Mask:
    rows, width = batch.basis.shape[1], costs.shape[1]
    capped = np.take_along_axis(batch.upper, batch.basis, axis=1) != NO_UPPER
    body = batch.table[:, :rows, :-1]
    blocked = ((body > 0) | ((body < 0) & capped[:, :, None])).any(axis=1) | (
        batch.upper[:, :width] != NO_UPPER
    )
    return np.asarray(((costs < 0) & ~blocked).any(axis=1))


def _iterate(batch: _Batch, request: Request) -> _Batch:
    """One move for each candidate; drops those that have ended, or have become unfit."""
    bounded = request.wants(Property.BOUNDED_VARIABLES)
    costs, phase_one = _costs(batch)
    each, rows = np.arange(len(costs)), batch.basis.shape[1]
    enter = (costs < 0).argmax(axis=1) if request.rule is Rule.BLAND else costs.argmin(axis=1)
    column, rhs = np.asfortranarray(batch.table[each, :rows, enter]), batch.table[:, :rows, -1]
    leaving, room, rate = batch.basis, rhs, column
    if bounded:
        caps = np.take_along_axis(batch.upper, batch.basis, axis=1)
        rising = (column < 0) & (caps != NO_UPPER)
        own_cap = batch.upper[each, enter]
        leaving = np.column_stack([leaving, enter])
        room = np.column_stack([np.where(rising, caps * batch.determinant[:, None] - rhs, rhs), own_cap])
        rate = np.column_stack([np.where(rising, -column, column), own_cap != NO_UPPER])
    # Equal quotients of integers this small are equal floats, so ties are seen exactly.
    ratios = np.divide(room, rate, out=np.full_like(rate, np.inf, dtype=float), where=rate > 0)
    least = ratios.min(axis=1)
    blocking = ratios == least[:, None]
    by_row = request.ties is Ties.TOPMOST_ROW and request.rule is not Rule.BLAND
    row = blocking.argmax(axis=1) if by_row else np.where(blocking, leaving, 1 << 20).argmin(axis=1)
    blocking[each, row] = False
    tie = (blocking & (leaving < costs.shape[1])).any(axis=1)
    alive = (costs[each, enter] < 0) & np.isfinite(least)
    if not request.wants(Property.DEGENERATE):
        alive &= ~tie
    if request.wants(Property.UNBOUNDED):
        alive &= ~_shows_unbounded(batch, costs)
    batch.tied |= tie
    batch.phase_two_pivots += ~phase_one
    batch, enter, row = batch.keep(alive), enter[alive], row[alive]
    if bounded:
        _move_with_bounds(batch, enter, row)
    else:
        batch.table, batch.determinant = _pivoted(batch.table, batch.determinant, row, enter)
        batch.basis[np.arange(len(row)), row] = enter
    return batch.keep(_has_small_numbers(batch, request.max_denominator))


def _pivoted(
    table: Integers, determinant: Integers, row: Integers, enter: Integers
) -> tuple[Integers, Integers]:
    each = np.arange(len(row))
    pivot_row, column = np.asfortranarray(table[each, row]), np.asfortranarray(table[each, :, enter])
    pivot = pivot_row[each, enter]
    result = table * pivot[:, None, None]
    result -= np.multiply(column[:, :, None], pivot_row[:, None, :], order="F")
    if (determinant != 1).any():
        # The division is exact, and quicker in floats.
        np.divide(result, determinant[:, None, None], out=result, casting="unsafe")
    result[each, row] = pivot_row
    return result, pivot


def _move_with_bounds(batch: _Batch, enter: Integers, row: Integers) -> None:
    table, rows = batch.table, batch.basis.shape[1]
    crossing = np.flatnonzero(row == rows)
    variable = enter[crossing]
    table[crossing, :, -1] -= table[crossing, :, variable] * batch.upper[crossing, variable][:, None]
    table[crossing, :, variable] *= -1
    batch.flipped[crossing, variable] ^= True

    pivoting = np.flatnonzero(row < rows)
    row, enter = row[pivoting], enter[pivoting]
    rises = table[pivoting, row, enter] < 0
    rising, its_row = pivoting[rises], row[rises]
    variable = batch.basis[rising, its_row]
    table[rising, its_row] *= -1
    table[rising, its_row, variable] *= -1
    table[rising, its_row, -1] += batch.upper[rising, variable] * batch.determinant[rising]
    batch.flipped[rising, variable] ^= True
    table[pivoting], batch.determinant[pivoting] = _pivoted(
        table[pivoting], batch.determinant[pivoting], row, enter
    )
    batch.basis[pivoting, row] = enter
    batch.reached_upper |= batch.flipped.any(axis=1)


def _has_small_numbers(batch: _Batch, max_denominator: int) -> Mask:
    fit = batch.determinant <= max_denominator
    # A larger determinant is fine if it cancels. The right-hand side, tested first, rules out most.
    doubtful = np.flatnonzero(~fit & (batch.determinant < MAX_DETERMINANT))
    for columns in (slice(-1, None), slice(None)) if len(doubtful) else ():
        determinant = batch.determinant[doubtful, None, None]
        cancelled = np.gcd(batch.table[doubtful, :, columns], determinant)
        doubtful = doubtful[(determinant <= max_denominator * cancelled).all(axis=(1, 2))]
    fit[doubtful] = True
    if (sizes := np.abs(batch.table)).max(initial=0) > MAX_ENTRY:
        fit &= sizes.max(axis=(1, 2)) <= MAX_ENTRY * batch.determinant
    return fit


def _has_every_row_near(batch: _Batch, draft: Draft) -> Mask:
    """A row that ends an edge from the last vertex is not redundant. Many rows cannot all be so near."""
    _, rows, cols = draft.entries.shape
    body, rhs = batch.table[:, :rows, :-1], batch.table[:, :rows, -1:]
    is_nonbasic = (np.arange(body.shape[2]) != batch.basis[:, :, None]).all(axis=1, keepdims=True)
    ratios = np.divide(rhs, body, out=np.full(body.shape, np.inf), where=(body > 0) & is_nonbasic)
    ends_an_edge = (np.isfinite(ratios) & (ratios == ratios.min(axis=1, keepdims=True))).any(axis=2)
    is_slack = (batch.basis >= cols + draft.signs.count(FREE)) & (batch.basis < body.shape[2])
    return np.asarray((ends_an_edge | ~is_slack).all(axis=1) | (rows > cols))


def largest_numerators(max_denominator: int) -> tuple[int, int]:
    """For work by hand: of a cell, and of the objective's value."""
    largest = max(40, 4 * max_denominator)
    return largest, 2 * largest + 19


def _has_a_large_optimum(batch: _Batch, request: Request) -> Mask:
    """This one test is exact, as the optimal value does not depend on the path."""
    value = batch.table[:, batch.basis.shape[1], -1]
    is_large = (
        np.abs(value) // np.gcd(value, batch.determinant) > largest_numerators(request.max_denominator)[1]
    )
    return np.asarray(is_large & request.properties.isdisjoint((Property.INFEASIBLE, Property.UNBOUNDED)))


def _ends_as_asked(batch: _Batch, request: Request) -> Mask:
    costs, phase_one = _costs(batch)
    stopped = (costs >= 0).all(axis=1)
    if request.wants(Property.INFEASIBLE):
        fit = stopped & phase_one
    elif request.wants(Property.UNBOUNDED):
        fit = _shows_unbounded(batch, costs) & (batch.phase_two_pivots > 0)
    else:
        fit = stopped & ~phase_one
        if request.pivots is None:
            fit &= batch.phase_two_pivots > 0
    has_idle_column = (costs == 0).sum(axis=1) > (batch.basis < costs.shape[1]).sum(axis=1)
    # Only in these cases can a zero reduced cost fail to mean another optimum.
    excuses = {Property.DEGENERATE, Property.FREE_VARIABLE, Property.INFEASIBLE, Property.UNBOUNDED}
    if request.wants(Property.MULTIPLE_OPTIMA):
        fit &= has_idle_column
    elif not request.properties & excuses:
        fit &= ~has_idle_column
    if request.wants(Property.INTEGER_OPTIMUM):
        fit &= (batch.table[:, :, -1] % batch.determinant[:, None] == 0).all(axis=1)
    if request.wants(Property.DEGENERATE):
        fit &= batch.tied
    if request.wants(Property.BOUNDED_VARIABLES):
        fit &= batch.reached_upper
    return np.asarray(fit)
