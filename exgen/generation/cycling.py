"""Problems on which Dantzig's rule cycles. They are far too rare to draw blindly, so they are built.

The core is two rows with zero right-hand side on four variables. Its six columns, slacks included,
can go round the bases {5,6}, {1,6}, {1,2}, {3,2}, {3,4}, {5,4}. Rows are drawn with the signs that
this tour needs, then gains for which each of its pivots is Dantzig's choice. Further rows, with
positive right-hand sides, decide the outcome without touching the cycle.
"""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from exgen.generation.request import Property, Request
from exgen.generation.screen import Mask
from exgen.generation.stream import Integers, Stream
from exgen.lp.numbers import vector
from exgen.lp.problem import NONNEGATIVE, NONPOSITIVE, Constraint, Problem, Relation, Sense

LEAST_ROWS = 2
LEAST_COLS = 4
MAX_DENOMINATOR = 24
"""What stands in for the request's limit, which cycling lifts."""

_ROW_DRAWS = 2048
_GAIN_DRAWS = 1024
_SCALE = 12
_SIGNS = np.array([1, -1, -1, 1])


def cycling_candidates(request: Request, stream: Stream) -> Iterator[Problem]:
    """One batch of likely problems; the exact solver has the last word."""
    for rows, gains in _cores(stream):
        for _ in range(12 if request.is_strict else 3):
            yield _dressed(rows, gains, request, stream)


def _cores(stream: Stream) -> Iterator[tuple[list[list[Fraction]], list[int]]]:
    sizes = stream.array((1, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9), _ROW_DRAWS, 2, 4)
    sizes[:, :, 0] = stream.array((1, 1, 1, 2), _ROW_DRAWS, 2)
    twelfths = sizes * _SIGNS * (_SCALE // stream.array((1, 1, 2, 2, 3, 4), _ROW_DRAWS, 2, 1))
    table = np.concatenate(
        [twelfths, np.tile(_SCALE * np.eye(2, dtype=np.int64), (_ROW_DRAWS, 1, 1))], axis=2
    )
    for candidate in table[_tour_is_legal(table)][:12]:
        gains = stream.array(range(1, 25), _GAIN_DRAWS, 4) * -1
        gains[:, 0] = stream.array(range(1, 7), _GAIN_DRAWS)
        gains[:, 2] = stream.array(range(-6, 7), _GAIN_DRAWS)
        found = gains[_tour_is_dantzigs(candidate, gains)]
        if len(found):
            smallest = found[np.abs(found).sum(axis=1).argmin()]
            yield [[Fraction(int(a), _SCALE) for a in row[:4]] for row in candidate], smallest.tolist()


def _tour(table: Integers) -> Iterator[tuple[int, tuple[int, int], Integers, Integers]]:
    """Each entering column and basis, with the tableau there as integers over a determinant."""
    basis = [4, 5]
    for enter in range(6):
        first, second = table[..., basis[0], None], table[..., basis[1], None]
        upper = second[..., 1, :] * table[..., 0, :] - second[..., 0, :] * table[..., 1, :]
        lower = first[..., 0, :] * table[..., 1, :] - first[..., 1, :] * table[..., 0, :]
        yield enter, (basis[0], basis[1]), np.stack([upper, lower], axis=-2), upper[..., basis[0]]
        basis[enter % 2] = enter


def _tour_is_legal(table: Integers) -> Mask:
    """Each pivot is positive, and wins any tie: every ratio is zero."""
    legal = np.ones(len(table), dtype=np.bool_)
    for enter, basis, tableau, determinant in _tour(table):
        row = enter % 2
        legal &= (determinant > 0) & (tableau[:, row, enter] > 0)
        if basis[1 - row] < basis[row] or row == 1:
            legal &= tableau[:, 1 - row, enter] <= 0
    return legal


def _tour_is_dantzigs(table: Integers, gains: Integers) -> Mask:
    padded = np.pad(gains, ((0, 0), (0, 2)))
    follows = np.ones(len(gains), dtype=np.bool_)
    for enter, basis, tableau, determinant in _tour(table):
        reduced = padded * determinant - padded[:, basis] @ tableau
        follows &= (reduced.argmax(axis=1) == enter) & (reduced[:, enter] > 0)
    return follows


def _dressed(core: list[list[Fraction]], gains: list[int], request: Request, stream: Stream) -> Problem:
    """The core among other rows and columns, reordered, as a minimum or a maximum."""
    in_phase_one = request.wants(Property.PHASE_ONE)
    cols = request.cols or LEAST_COLS
    rows = request.rows or LEAST_ROWS + 1 + in_phase_one

    def extended(entries: list[Fraction] | list[int], values: tuple[int, ...]) -> list[Fraction | int]:
        return [*entries, *(stream.pick(values) for _ in range(cols - len(entries)))]

    objective = extended(gains, (-1, -2, -3, -5))
    body = [(extended(row, (0, 1, 1, 2)), Relation.LE, 0) for row in core]
    if in_phase_one:
        # Phase I maximises the left side of its one hard row, so that row is what cycles.
        body.append((objective, Relation.GE, stream.between(1, 5)))
        objective = extended([], (-2, -1, 1, 2, 3))
    while len(body) < rows:
        body.append((extended([], (0, 0, 1, 1, 1, 2, -1)), Relation.LE, stream.between(1, 6)))
    if request.is_strict and len(body) > LEAST_ROWS + in_phase_one:
        # In the core, the third variable only frees resources and the fourth only uses them.
        body[-1][0][2:4] = stream.between(gains[2] >= 0, 2), -stream.between(1, 2)
    order = stream.shuffled(range(cols)) if stream.chance(60) else list(range(cols))
    flipped = stream.pick(order) if request.wants(Property.FREE_VARIABLE) else None
    sense = stream.pick(tuple(Sense))

    def arranged(entries: list[Fraction | int], factor: int = 1) -> tuple[Fraction, ...]:
        return vector(entries[j] * (-factor if j == flipped else factor) for j in order)

    constraints = tuple(
        Constraint(arranged(entries), relation, Fraction(rhs)) for entries, relation, rhs in body
    )
    bounds = tuple(NONPOSITIVE if j == flipped else NONNEGATIVE for j in order)
    return Problem(sense, arranged(objective, -sense.sign), constraints, bounds)
