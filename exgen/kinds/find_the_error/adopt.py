"""Reads an exercise's mistake, or plants one in a lecturer's own problem."""

import hashlib
from dataclasses import replace
from itertools import islice

from msgspec import Struct

from exgen.document.programs import fits_a_page
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.kinds.find_the_error.flawed import Flawed, Run, grader_agrees, planted, right_run
from exgen.kinds.find_the_error.plant import Mistake, Plant, plants
from exgen.text import joined, say
from exgen.topics.shown_tableau import grid

MAX_TRIES = 25
"""For each mistake."""


class Wish(Struct, frozen=True):
    """A lecturer's `data`, which may leave the place of the mistake, or all of it, to be chosen."""

    mistake: str = ""
    step: int | None = None


def flawed_of(exercise: Exercise) -> Flawed:
    plant = exercise.data_as(Plant)
    is_known = plant in plants(plant.mistake, *right_run(exercise))
    if not is_known or (flawed := planted(exercise, plant)) is None:
        raise InputError(say("find-the-error.errors.cannot-plant", mistake=plant.mistake))
    return flawed


def adopted(exercise: Exercise) -> Exercise:
    problem = exercise.problem
    if not (
        fits_a_page([(*row.coefficients, row.rhs) for row in problem.constraints])
        and _fits(right_run(exercise)[1])
    ):
        raise InputError(say("find-the-error.errors.too-large"))
    wish = exercise.data_as(Wish)
    if wish.mistake and wish.mistake not in tuple(Mistake):
        raise InputError(say("find-the-error.errors.mistake", choices=", ".join(Mistake)))
    if wish.step is None:
        return _with_a_mistake(exercise, wish)
    flawed = flawed_of(exercise)
    # A bank's exercise was admitted when it was made, and must stay readable whatever the grader learns.
    if not (exercise.stored_id or grader_agrees(exercise, flawed)):
        raise InputError(say("find-the-error.errors.ambiguous"))
    return exercise


def _fits(run: Run) -> bool:
    return all(fits_a_page(grid(tableau)) for tableau, _ in run)


def _with_a_mistake(exercise: Exercise, wish: Wish) -> Exercise:
    def lot(item: object) -> bytes:
        """An order that is the same every time, yet favours no mistake and no step."""
        stated = str(exercise.problem).replace(", integer=()", "")  # As when the first banks were printed.
        return hashlib.sha256(f"{stated}{item}".encode()).digest()

    asked = [mistake for mistake in Mistake if mistake.as_property in exercise.properties]
    if wish.mistake:
        asked = [Mistake(wish.mistake)]
    for mistake in sorted(asked or Mistake, key=lot):
        for plant in islice(sorted(plants(mistake, *right_run(exercise)), key=lot), MAX_TRIES):
            flawed = planted(exercise, plant)
            if flawed and _fits(flawed.shown) and grader_agrees(exercise, flawed):
                return plant.into(replace(exercise, data=Work()))
    named = joined(asked, (" ", say("requests.or"), " ")) or say("find-the-error.errors.any-mistake")
    raise InputError(say("find-the-error.errors.no-place", mistake=named))
