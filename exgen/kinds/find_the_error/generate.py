"""The length of the shown work is fixed first, so that it says nothing about the mistake."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from exgen.errors import RequestError
from exgen.exercise import Exercise
from exgen.generation.request import Request
from exgen.generation.strict import keep_strong
from exgen.generation.weakness import Weakness, exercise_weaknesses, is_weak
from exgen.kinds.find_the_error.adopt import flawed_of
from exgen.kinds.find_the_error.flawed import MAX_PIVOTS, grader_agrees, planted, right_run
from exgen.kinds.find_the_error.plant import IN_THE_CONCLUSION, Mistake, Plant, plants
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

PROPERTIES = tuple(mistake.as_property for mistake in Mistake)
USUAL_PIVOTS = 3
PROBLEMS = 4000
"""Divided by the square of the number of variables, it bounds the problems tried for one mistake."""
PLANTS_PER_PROBLEM = 6
MISTAKES_TRIED = 3
HARMLESS = (Mistake.WRONG_ENTERING, Mistake.NONPOSITIVE_PIVOT, Mistake.COSTS_NOT_UPDATED)
"""After these the run still reaches the optimum, so they are planted only when asked for."""


def completed(request: Request) -> Request:
    request.refuse_together(*PROPERTIES)
    if request.pivots is not None and not 1 <= request.pivots < MAX_PIVOTS:
        raise RequestError(say("find-the-error.errors.pivots", most=MAX_PIVOTS - 1))
    if request.rows == 1 or request.cols == 1:
        raise RequestError(say("find-the-error.errors.too-small"))
    return request


def exercises(request: Request, stream: "Stream") -> Iterator[Exercise]:
    return keep_strong(request, stream, lambda asked: _with_any(asked, stream), _weaknesses)


def _weaknesses(exercise: Exercise, request: Request) -> Iterator[Weakness]:
    flawed = flawed_of(exercise)
    if flawed.ends_at_the_optimum and not any(request.wants(each.as_property) for each in HARMLESS):
        yield Weakness.HARMLESS_MISTAKE
    yield from exercise_weaknesses(exercise, request)


def _with_any(request: Request, stream: "Stream") -> Iterator[Exercise | None]:
    asked = [mistake for mistake in Mistake if request.wants(mistake.as_property)]
    usual = [mistake for mistake in Mistake if not (request.is_strict and mistake in HARMLESS)]
    for mistake in asked or stream.shuffled(usual)[:MISTAKES_TRIED]:
        yield from _with(mistake, request, stream)


def _with(mistake: Mistake, request: Request, stream: "Stream") -> Iterator[Exercise | None]:
    usual = max(3, (request.pivots or 0) - 1)
    rows, cols = request.rows or usual, request.cols or usual
    pivots = request.pivots or (USUAL_PIVOTS if min(rows, cols) > 2 else 2)
    sized = replace(request, properties=frozenset(), rows=rows, cols=cols, pivots=pivots)
    budget = PROBLEMS // (rows + cols) ** 2
    # A late mistake is the easiest to plant, so its step is drawn first, and given up only if it proves rare.
    step = stream.between(2, pivots + 1)
    for attempt, exercise in enumerate(islice(_problems(mistake, sized, stream), budget)):
        yield None
        if is_weak(exercise.problem, sized) and attempt < budget // 2:
            continue  # Planting costs much more than this check.
        candidates = list(plants(mistake, *right_run(exercise)))
        if mistake in IN_THE_CONCLUSION:
            candidates = [plant for plant in candidates if plant.step == pivots + 2]
        elif mistake is not Mistake.SETUP and attempt < budget // 8:
            candidates = [plant for plant in candidates if plant.step == step]
        for plant in stream.shuffled(candidates)[:PLANTS_PER_PROBLEM]:
            if _is_admitted(exercise, plant, sized):
                yield plant.into(exercise)


def _problems(mistake: Mistake, request: Request, stream: "Stream") -> Iterator[Exercise]:
    """Problems whose right run is as long as this mistake is likely to need."""
    from exgen.generation.search import sources

    shown = request.pivots or 0
    if mistake in IN_THE_CONCLUSION:
        lengths = [shown + (mistake is Mistake.STOPPED_EARLY)]
    else:
        lengths = [shown, max(1, shown - 1)]
    searches = [sources(replace(request, pivots=length), stream) for length in lengths]
    try:
        while True:
            yield Exercise(next(stream.pick(searches)).problem, rule=request.rule)
    except RequestError:
        # Only stopping early needs a longer run than is shown, so another mistake may still be found.
        if mistake is not Mistake.STOPPED_EARLY:
            raise


def _is_admitted(exercise: Exercise, plant: Plant, request: Request) -> bool:
    from exgen.generation.search import is_handy

    flawed = planted(exercise, plant)
    return (
        flawed is not None
        and len(flawed.shown) - 1 == request.pivots
        and all(is_handy(tableau, request.max_denominator) for tableau, _ in flawed.shown)
        and grader_agrees(exercise, flawed)
    )
