"""The kinds that start by writing the dual, as parts: it is written once, and the others go on from it."""

from dataclasses import replace
from typing import TypeVar

from exgen.document.blocks import Document, Heading, paragraph
from exgen.document.forms import Quiz
from exgen.document.work import Work
from exgen.exercise import Exercise
from exgen.role import Result, Role
from exgen.text import say
from exgen.topics.duals.explain import explain_dual_briefly
from exgen.topics.duals.pair import pair_in

T = TypeVar("T")


class DualRole(Role):
    finds = (Result.DUAL,)


class DualityRole(DualRole):
    takes = (*Role.takes, Result.DUAL)
    precedence = 1


def asked(exercise: Exercise, groups: tuple[T, ...]) -> tuple[T, ...]:
    """The groups of a form or a quiz, whose first is the dual."""
    return groups[1:] if exercise.builds_on.dual else groups


def quizzed(exercise: Exercise, whole: Quiz) -> Quiz:
    """Its first rule is about the dual too."""
    return replace(whole, groups=asked(exercise, whole.groups), rules=[*asked(exercise, tuple(whole.rules))])


def answered(exercise: Exercise, solution: Work) -> Work:
    if not exercise.builds_on.dual:
        return solution
    return Work({key: value for key, value in solution.value.items() if key != "dual"})


def explained(exercise: Exercise, rest: Document, *, brief: bool) -> Document:
    """The dual, unless an earlier part has shown it, and the rest. A brief solution has no headings."""
    pair = pair_in(exercise)
    if exercise.builds_on.dual or not pair.is_showable:
        dual: Document = []
    elif brief:
        dual = [paragraph(say("dual.result")), pair.dual.program()]
    else:
        dual = [Heading(say("dual.group")), *explain_dual_briefly(pair)]
    return [block for block in (*dual, *rest) if not (brief and isinstance(block, Heading))]
