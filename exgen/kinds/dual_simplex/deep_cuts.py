"""Constraints after which the dual simplex takes more than one pivot. Few blind draws are such.

The first pivot goes from the optimum along the edge that loses least for what it gains on the new
constraint. Another is needed if the far end of that edge is cut off too. This only proposes, in floats,
under operations that every machine rounds alike.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import inf, lcm

import numpy as np

from exgen.generation.stream import Stream
from exgen.lp.numbers import Vector, vector
from exgen.simplex.trace import Trace

DRAWS = 256
_ENTRIES = (-3, -2, -2, -1, -1, -1, 0, 0, 1, 1, 1, 2, 2, 3)


def deep_cuts(primal: Trace, max_denominator: int, stream: Stream) -> Iterator[tuple[Vector, Fraction]]:
    """Inequalities `entries · x ≤ rhs` that only just cut that end off, those with a small pivot first."""
    last, form = primal.final, primal.form
    edges = last.nonbasic
    if len(edges) < 2:
        return
    vectors = [
        form.original_point(last.point()),
        *(form.original_direction(last.direction(j)) for j in edges),
    ]
    scale = lcm(*(a.denominator for each in vectors for a in each))
    whole = np.array(
        [[a.numerator * (scale // a.denominator) for a in each] for each in vectors], dtype=float
    )
    lengths = np.array([min(last.ratios(j).values(), default=inf) for j in edges], dtype=float)
    costs = np.array([last.costs[j] for j in edges], dtype=float)

    entries = stream.array(_ENTRIES, DRAWS, len(form.offsets))
    level, rates = np.hsplit(entries @ whole.T, [1])
    ends = (level + np.multiply(rates, lengths, out=np.zeros_like(rates), where=rates != 0)) / scale
    first = np.divide(costs, -rates, out=np.full_like(rates, inf), where=rates < 0).argmin(axis=1)
    rhs, pivots = np.ceil(ends[np.arange(DRAWS), first]) - 1, -rates[np.arange(DRAWS), first]
    # The scaled pivot is about the denominator of the next tableau.
    fit = np.isfinite(rhs) & ((rates < 0).sum(axis=1) > 1) & (pivots <= max(max_denominator, scale))
    # A tight row that keeps the end of no edge is likely to become redundant. In the plane, one must.
    is_kept = ends < rhs[:, None]
    for k, j in enumerate(edges):
        if form.columns[j].row is not None and len(edges) > 2:
            fit &= is_kept.sum(axis=1) > is_kept[:, k]
    cuts = (
        (tuple(entries[i].tolist()), int(rhs[i])) for i in sorted(np.flatnonzero(fit), key=pivots.__getitem__)
    )
    for row, limit in dict.fromkeys(cuts):
        yield vector(row), Fraction(limit)
