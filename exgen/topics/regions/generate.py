"""Problems in the plane with exactly the properties asked for: a region first, then an objective to suit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from exgen.generation.request import Property, Request
from exgen.generation.retry import repeatedly
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import plane_weaknesses
from exgen.lp.numbers import vector
from exgen.lp.problem import Problem, Sense
from exgen.lp.region import region_of
from exgen.topics.regions.answer import answer_in
from exgen.topics.regions.properties import (
    VERTEX_COUNTS,
    possible_rows,
    properties_of,
    vertex_count,
    wants_open,
)
from exgen.topics.regions.sketch import NORMALS, Cut, Sketcher, corners

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

MAX_ATTEMPTS = 700
OBJECTIVES_TRIED = 6

_INCIDENTAL = {Property.INTEGER_OPTIMUM, *VERTEX_COUNTS}
"""Properties that an exercise may have unasked."""
_OPEN_DIRECTIONS = ((1, 1), (1, 1), (2, 1), (1, 2), (3, 2), (2, 3), (1, 0), (0, 1))


def plane_problems(
    request: Request, stream: "Stream", usual_rows: Sequence[int], *, every_crossing: bool = False
) -> Iterator[Problem]:
    """With `every_crossing`, the points where lines meet outside the region are simple too."""
    possible = possible_rows(request)
    sizes = [request.rows] if request.rows else [m for m in usual_rows if m in possible] or possible[:2]

    def attempts(asked: Request) -> Iterator[Problem | None]:
        return repeatedly(lambda: _attempt(asked, stream, stream.pick(sizes), every_crossing))

    return keep_strong(request, stream, attempts, plane_weaknesses, MAX_ATTEMPTS)


def _attempt(request: Request, stream: "Stream", rows: int, every_crossing: bool) -> Problem | None:
    cuts = _cuts(request, stream, rows, every_crossing)
    if cuts is None or vertex_count(request) not in (None, len(set(corners(cuts)))):
        return None
    stated = [((a, b), "<=", c) if c >= 0 else ((-a, -b), ">=", -c) for a, b, c in stream.shuffled(cuts)]
    region = region_of(Problem.of("max", (0, 0), stated))
    if region.is_bounded == wants_open(request):
        return None
    for _ in range(OBJECTIVES_TRIED):
        sense, costs = _objective(request, stream, cuts)
        aimed = replace(region, problem=replace(region.problem, sense=sense, objective=vector(costs)))
        answer = answer_in(aimed)
        found = properties_of(aimed, answer)
        # With two edges off the axes, there is a vertex off the axes too.
        is_away = all if request.is_strict and rows - request.wants(Property.DEGENERATE) > 1 else any
        is_dull = not all(costs) or (answer.is_unique and not is_away(answer.points[0]))
        if not is_dull and found - _INCIDENTAL <= request.properties <= found:
            return aimed.problem
    return None


def _cuts(request: Request, stream: "Stream", rows: int, every_crossing: bool) -> list[Cut] | None:
    normals = NORMALS
    if wants_open(request):
        x, y = stream.pick(_OPEN_DIRECTIONS)
        normals = tuple((a, b) for a, b in NORMALS if a * x + b * y <= 0)
        if every_crossing and rows > 3:
            # Lines of larger coefficients that all lean one way would cross at awkward fractions.
            normals = tuple((a, b) for a, b in normals if abs(a) + abs(b) <= 4)
    limit = request.max_denominator
    sketcher = Sketcher(stream, normals, 1 if stream.chance(65) else limit, limit, every_crossing)
    steps = [sketcher.with_edge] * rows
    if request.wants(Property.INFEASIBLE):
        steps[-1] = sketcher.emptied
    elif request.wants(Property.DEGENERATE):
        steps[-1] = sketcher.with_touching_line
    cuts: list[Cut] = []
    for step in steps:
        if (longer := step(cuts)) is None:
            return None
        cuts = longer
    return cuts


def _objective(request: Request, stream: "Stream", cuts: Sequence[Cut]) -> tuple[Sense, tuple[int, int]]:
    """Drawn as a direction of improvement, and stated with at least one positive cost."""
    if request.wants(Property.MULTIPLE_OPTIMA):
        cut = stream.pick(cuts)
        factor = stream.between(2, 3 if max(abs(cut.a), abs(cut.b)) < 4 else 2)
        a, b = factor * cut.a, factor * cut.b
    else:
        signs = stream.pick(((1, 1), (1, 1), (1, 1), (-1, -1), (-1, -1), (1, -1), (-1, 1)))
        a, b = (sign * stream.between(1, 6) for sign in signs)
    is_min = max(a, b) < 0 or (min(a, b) < 0 and stream.chance(50))
    return (Sense.MIN, (-a, -b)) if is_min else (Sense.MAX, (a, b))
