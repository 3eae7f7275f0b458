"""The kinds that start by writing the dual, as parts: it is written once, and the others go on from it."""

from typing import TypeVar

from exgen.document.blocks import Document
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.role import Result, Role
from exgen.topics.duals.explain import recall_dual
from exgen.topics.duals.pair import pair_of

T = TypeVar("T")


class DualRole(Role):
    finds = (Result.DUAL,)


class DualityRole(DualRole):
    takes = (*Role.takes, Result.DUAL)
    precedence = 1


def asked(exercise: Exercise, groups: tuple[T, ...]) -> tuple[T, ...]:
    """The groups of a form or a quiz, whose first is the dual."""
    return groups[1:] if exercise.builds_on.dual else groups


def answered(exercise: Exercise, solution: Work) -> Work:
    if not exercise.builds_on.dual:
        return solution
    return Work({key: value for key, value in solution.value.items() if key != "dual"})


def explained(exercise: Exercise, solution: Document) -> Document:
    recalled = recall_dual(pair_of(exercise.problem)) if exercise.builds_on.dual else []
    return solution[len(recalled) :] if solution[: len(recalled)] == recalled else solution
