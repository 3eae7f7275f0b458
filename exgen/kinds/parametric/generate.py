"""Puts parameters in an optimal tableau, so that every question has an answer worth working out."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import islice

from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.generation.search import sources
from exgen.generation.stream import Stream
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import exercise_weaknesses
from exgen.kinds.parametric.data import with_family
from exgen.kinds.parametric.model import ParametricTableau, Place
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace
from exgen.topics.ranging.regions import NOWHERE, Affine

PATIENCE = 21
DRAWS_PER_TABLEAU = 60
MAX_CASES = 2
MAX_PLANTED = 6


def exercises(request: Request, stream: Stream, parameters: int) -> Iterator[Exercise]:
    @cache
    def traces(is_strict: bool) -> Iterator[Trace]:
        sizes = request.rows, request.cols, None, request.max_denominator
        return sources(Request(frozenset(), *sizes, is_strict=is_strict), stream)

    def attempt(trace: Trace) -> Exercise | None:
        drawn = families(trace.final, stream, parameters, request.max_denominator)
        family = next(filter(is_instructive, islice(drawn, DRAWS_PER_TABLEAU)), None)
        return with_family(Exercise(trace.problem), family) if family else None

    return keep_strong(
        request, stream, lambda asked: map(attempt, traces(asked.is_strict)), exercise_weaknesses, PATIENCE
    )


def family_for(tableau: Tableau) -> ParametricTableau:
    """For a lecturer's own tableau, in which some question may be left with no value at all."""
    drawn = families(tableau, Stream(tableau.rows, tableau.rhs, tableau.costs), 2, 1)
    candidates = list(islice(drawn, DRAWS_PER_TABLEAU))
    return next(filter(is_instructive, candidates), candidates[0])


def is_instructive(family: ParametricTableau) -> bool:
    """No two cells change sign together, and each answer is short but not empty."""
    roots = {(cell.axis, cell.root) for cell in family.cells.values()}
    return len(roots) == len(family.cells) and all(
        region != NOWHERE and len(region.boxes) <= MAX_CASES for region in family.answers()
    )


def families(
    tableau: Tableau, stream: Stream, parameters: int, max_denominator: int
) -> Iterator[ParametricTableau]:
    while True:
        first, second = stream.shuffled((0, 1)) if parameters == 2 else (0, 0)
        cells: dict[Place, Affine] = {}
        for places, axis in zip(
            _places(tableau, stream), (first, second, stream.pick((first, second))), strict=True
        ):
            # Opposite slopes close an interval; equal ones would make a condition idle.
            sign = stream.pick((1, 1, -1))
            for k, place in enumerate(places):
                cells[place] = _expression(stream, axis, sign * (-1) ** k, max_denominator)
        yield ParametricTableau(tableau, dict(islice(cells.items(), MAX_PLANTED)))


def _places(tableau: Tableau, stream: Stream) -> tuple[list[Place], list[Place], list[Place]]:
    """Right-hand sides, costs, and the entries that keep one column from being an unbounded direction."""
    rows = stream.shuffled(range(len(tableau.rows)))
    columns = sorted(
        stream.shuffled(tableau.nonbasic), key=lambda j: max(1, sum(a > 0 for a in tableau.column(j)))
    )
    blocking = [i for i in rows if tableau.rows[i][columns[0]] > 0] or rows[:1]
    return (
        [(i, None) for i in rows[: stream.pick((1, 2, 2))]],
        [(None, j) for j in columns[: stream.pick((1, 1, 2))]],
        [(i, columns[0]) for i in blocking],
    )


def _expression(stream: Stream, axis: int, sign: int, max_denominator: int) -> Affine:
    slope = stream.pick((1, 1, 1, 2, 2, 3))
    constant = stream.between(-4, 8)
    if slope > max_denominator or stream.chance(60):
        constant -= constant % slope
    return Affine(Fraction(constant), Fraction(sign * slope), axis)
