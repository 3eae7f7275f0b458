"""Marks a part of an exercise from the student's own earlier parts, so that a slip is charged once."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace

from msgspec import structs

from exgen.document.work import Work
from exgen.errors import ExgenError
from exgen.exercise import Exercise
from exgen.grading.marks import Finding, Marks, Results
from exgen.grading.rubric import Rubric
from exgen.kind import Kind
from exgen.role import Result, Role, flagged_too_easy
from exgen.simplex.solver import solve
from exgen.text import say, series

Earlier = Mapping[str, Marks]
"""The marks of a student's earlier parts, by letter."""

LEAST_EFFORT = 0.5
"""A slip that leaves less than this share of the numbers to compute has made the part too easy."""


def followed(kind: Kind, exercise: Exercise, work: Work, rubric: Rubric, earlier: Earlier) -> Marks:
    """The best of the marks by the problem as it is and as the student has made it."""
    role, letters = kind.role(kind), exercise.builds_on.letters()
    own = {result: earlier[letter].results for result, letter in letters.items() if letter in earlier}
    reached: set[str] = set()
    if dual := own.get(Result.DUAL, Results()).dual:
        # A dual written again would not be marked, and so could be chosen to save work.
        work = work.with_slots({"dual": dual.value})
        reached.add(Result.DUAL)
    attempts = [(exercise, kind.check(exercise, work, rubric))]
    if attempts[0][1].score == 1 or not letters or work.is_blank:
        return attempts[0][1]
    for result in (Result.MODEL, Result.STANDARD_FORM):
        if restated := _restated(role, exercise, own.get(result, Results())):
            attempts.append((restated, kind.check(restated, work, rubric)))
            reached.add(result)
    if optimum := own.get(Result.OPTIMUM):
        # A slip in the standard form reaches this part through the one that solved it.
        restated = _restated(role, exercise, optimum)
        if restated and all(restated != each for each, _ in attempts):
            attempts.append((restated, kind.check(restated, work, rubric)))
        stated = [each for each, _ in attempts]
        further = [
            attempt for each in stated for attempt in role.from_own_optimum(each, optimum, work, rubric)
        ]
        # A wrong tableau may still end at the right point, so the point vouches only for a drawing.
        is_right = not optimum.tableau and any(
            optimum.point == solve(each.problem.relaxation()).x for each in stated
        )
        if (further or is_right) and solve(stated[-1].problem.relaxation()).x is not None:
            reached.add(Result.OPTIMUM)
        attempts += further
    answered, marks = max(attempts, key=lambda attempt: attempt[1].score)
    slipped = sorted({k for k in letters.values() if k not in earlier or _has_a_slip(earlier[k])})
    if marks is not attempts[0][1]:
        marks = _noted(marks, slipped, _is_too_easy(kind, answered, exercise))
    elif slipped and any(remark.code == "cut-short" for remark in marks.remarks):
        marks = _noted(marks, slipped, is_too_easy=True)
    if answered.problem != exercise.problem and not marks.results.problem:
        marks = replace(marks, results=structs.replace(marks.results, problem=answered.problem))
    lost = sorted({letters[result] for result in letters.keys() - reached} & set(slipped))
    if lost and marks.score < 1:
        message = say("parts.not-followed", letters=series(f"{k})" for k in lost), count=len(lost))
        marks = replace(marks, flags=(*marks.flags, Finding("earlier-part", message)))
    return marks


def _has_a_slip(marks: Marks) -> bool:
    """Its own, or one that it has carried on at no cost."""
    return marks.score < 1 or bool(marks.consequences)


def _restated(role: Role, exercise: Exercise, own: Results) -> Exercise | None:
    with suppress(ExgenError):
        if own.problem:
            return role.restated(exercise, replace(own.problem, names=exercise.problem.names))
    return None


def _is_too_easy(kind: Kind, answered: Exercise, exercise: Exercise) -> bool:
    own, due = kind.effort(answered), kind.effort(exercise)
    return own.cells < LEAST_EFFORT * due.cells or own.steps == 0 < due.steps


def _noted(marks: Marks, slipped: list[str], is_too_easy: bool) -> Marks:
    """An earlier part may also be right in its own way, as a model with its rows in another order."""
    if not slipped:
        return marks
    parts = series(f"{letter})" for letter in slipped)
    carried = Finding("consequence", say("parts.followed", letters=parts, count=len(slipped)))
    marks = replace(marks, consequences=(carried, *marks.consequences))
    return flagged_too_easy(marks) if is_too_easy else marks
