"""Exercises that start from a given basis other than the identity.

A problem comes from the ordinary search; then its other feasible bases are tried as the start.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import count
from typing import TYPE_CHECKING

from exgen.generation.properties import completed, has_exactly, is_degenerate
from exgen.generation.request import MAX_PIVOTS, Property, Request
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import path_weaknesses, run_weaknesses
from exgen.lp.linalg import identity, take_columns, transpose
from exgen.simplex.solver import run
from exgen.simplex.start import phase_two
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Trace

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

GIVEN_BASIS = "given-basis"
MAX_MISSES = 30
MAX_STARTS = 8


def completed_from_basis(request: Request) -> Request:
    """The request with the properties that it implies; an error if a feasible basis cannot be given."""
    for name in (Property.INFEASIBLE, Property.REDUNDANT_ROW, Property.PHASE_ONE, Property.BOUNDED_VARIABLES):
        request.adding(GIVEN_BASIS).refuse_together(GIVEN_BASIS, name)
    return completed(request)


def start_basis(trace: Trace) -> tuple[str, ...]:
    """The basis that the statement gives."""
    first = trace.steps[0].tableau
    return tuple(first.names[j] for j in first.basis)


def search_from_basis(request: Request, stream: "Stream") -> Iterator[Trace]:
    """Reference solutions with exactly the properties asked for, each from its own `start_basis(trace)`."""
    from exgen.generation.search import has_an_equation  # NumPy is slow to import, and only needed here.

    attempts = partial(_attempts, stream=stream)
    yield from keep_strong(
        completed_from_basis(request), stream, attempts, run_weaknesses, may_be_dropped=has_an_equation
    )


def _attempts(request: Request, stream: "Stream") -> Iterator[Trace | None]:
    from exgen.generation.search import sources

    for misses in count() if request.is_strict else range(MAX_MISSES):
        source = next(sources(_source(request, stream), stream))
        runs = (_run_from(start, source, request) for start in _starts(source, stream))
        least = 2 if misses < MAX_MISSES // 2 else 1
        suitable = (trace for trace in runs if _suits(trace, request, least))
        if request.is_strict:
            suitable = (trace for trace in suitable if not any(path_weaknesses(trace, request)))
        yield next(suitable, None)


def _source(request: Request, stream: "Stream") -> Request:
    """One pivot longer, so that its second basis would do. A need for phase I brings rows of every type."""
    plain = replace(
        request,
        properties=request.properties - {GIVEN_BASIS},
        pivots=request.pivots and min(request.pivots + 1, MAX_PIVOTS),
    )
    if request.wants(Property.CYCLING):
        return replace(plain, pivots=None)
    is_easy = not plain.properties and (request.rows, request.cols, request.pivots) == (None, None, None)
    return plain.adding(Property.PHASE_ONE) if is_easy and stream.chance(40) else plain


def _starts(source: Trace, stream: "Stream") -> list[Tableau]:
    """Feasible bases on the path and next to it, those with fewest slacks first."""
    path = [s.tableau for s in source.steps if s.tableau.phase == 2 and s.action is not Action.PRICE_OUT]
    beside = (t.apply(move) for t in path for j in t.nonbasic for move in t.blocking_moves(j))
    distinct = {tableau.position: tableau for tableau in (*path, *beside) if not tableau.is_dual_feasible()}

    def slacks(tableau: Tableau) -> int:
        return sum(source.form.columns[j].row is not None for j in tableau.basis)

    return [*sorted(stream.shuffled(list(distinct.values())), key=slacks)[:MAX_STARTS], *path[1:2]]


def _run_from(start: Tableau, source: Trace, request: Request) -> Trace:
    """The same run that `solve` gives for this basis, listed by increasing index."""
    ordered = start.with_rows(sorted(range(len(start.basis)), key=start.basis.__getitem__))
    return Trace(
        source.form, tuple(run(phase_two(ordered, source.form), source.form, request.rule, request.ties))
    )


def _suits(trace: Trace, request: Request, least_pivots: int) -> bool:
    from exgen.generation import cycling
    from exgen.generation.search import is_handy

    tableaux = [step.tableau for step in trace.steps]
    basic = transpose(take_columns(trace.form.rows, tableaux[0].basis))
    if {tuple(map(abs, column)) for column in basic} == set(identity(len(basic))):
        return False
    if trace.pivots != request.pivots if request.pivots else trace.pivots < least_pivots:
        return False
    if not request.wants(Property.DEGENERATE) and any(map(is_degenerate, tableaux)):
        return False
    limit = request.max_denominator
    if request.wants(Property.CYCLING):
        limit = max(limit, cycling.MAX_DENOMINATOR)
    is_as_asked = has_exactly(trace, request.properties - {GIVEN_BASIS})
    return is_as_asked and all(is_handy(tableau, limit) for tableau in tableaux)
