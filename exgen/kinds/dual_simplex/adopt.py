"""A lecturer's own problem starts from its slacks if it can, and else has its last constraint added."""

from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.lp.problem import Status
from exgen.simplex.solver import solve
from exgen.text import say
from exgen.topics.dual_simplex.start import ADDED, start_of, whole_problem, without_last


def adopted(exercise: Exercise) -> Exercise:
    is_added = not exercise.data["optimal_basis"].is_blank
    if is_added and exercise.start_basis is not None:
        raise InputError(say("dual-simplex.errors.two-bases"))
    if is_added or exercise.start_basis is not None:
        start_of(exercise)
        return exercise
    if ADDED in exercise.properties or not exercise.data["added"].is_blank:
        return _with_last_added(exercise)
    try:
        start_of(exercise)
    except InputError as refusal:
        try:
            return _with_last_added(exercise)
        except InputError:
            raise refusal from None
    return exercise


def _with_last_added(exercise: Exercise) -> Exercise:
    earlier = solve(without_last(whole_problem(exercise)))
    if earlier.status is not Status.OPTIMAL or not earlier.final.basis:
        raise InputError(say("dual-simplex.errors.no-optimum-before"))
    added = exercise.with_data(optimal_basis=[earlier.final.names[j] for j in earlier.final.basis])
    start_of(added)
    return added
