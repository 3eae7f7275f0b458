"""The dual by way of the canonical form, where an equation becomes two inequalities with a variable each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from exgen.grading.halfspaces import related
from exgen.lp.numbers import Vector
from exgen.lp.problem import FREE, Problem, Relation
from exgen.topics.duals.pair import Pair, pair_of

Origins = tuple[int, ...]
"""For each of a student's dual variables, the primal constraint that it comes from."""


def primals(pair: Pair, lines: Sequence[Vector]) -> Iterator[tuple[Pair, Origins]]:
    """The stated problem, then those with split equations whose dual the written lines may be."""
    yield pair, tuple(range(pair.dual.size))
    for origins in _numberings(pair, lines) if pair.equations else ():
        yield from ((_split(pair, origins, first), origins) for first in (Relation.LE, Relation.GE))


def _numberings(pair: Pair, lines: Sequence[Vector]) -> Iterator[Origins]:
    """An equation's second variable comes at the end or next to the first, and has the same numbers."""
    at_the_end = (*range(pair.dual.size), *pair.equations)
    for origins in dict.fromkeys((at_the_end, tuple(sorted(at_the_end)))):
        twins = [(origins.index(row), k) for k, row in enumerate(origins) if origins.index(row) < k]
        alike = [abs(line[i]) == abs(line[k]) for i, k in twins for line in lines if line[i] or line[k]]
        if 2 * sum(alike) >= len(alike) > 0:
            yield origins


def _split(pair: Pair, origins: Origins, first: Relation) -> Pair:
    primal = pair.primal.problem
    rows = (
        related(primal.constraints[row], first if origins.index(row) == k else first.flipped)
        if row in pair.equations
        else primal.constraints[row]
        for k, row in enumerate(origins)
    )
    return pair_of(replace(primal, constraints=tuple(rows)), pair.dual.letter)


def rejoined(dual: Problem, origins: Origins) -> Problem:
    """The dual with one free variable, which has the first one's numbers, in place of each two."""
    kept = [origins.index(row) for row in sorted(set(origins))]
    return replace(
        dual,
        objective=tuple(dual.objective[k] for k in kept),
        constraints=tuple(
            replace(row, coefficients=tuple(row.coefficients[k] for k in kept)) for row in dual.constraints
        ),
        bounds=tuple(dual.bounds[k] if origins.count(origins[k]) == 1 else FREE for k in kept),
    )
