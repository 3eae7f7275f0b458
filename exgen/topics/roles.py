"""The roles that several kinds play among the parts of an exercise."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.generation.properties import is_degenerate
from exgen.generation.request import Property, Request
from exgen.generation.weakness import path_weaknesses
from exgen.grading.marks import Marks, Results
from exgen.grading.rubric import Rubric
from exgen.lp.numbers import ONE, ZERO
from exgen.lp.problem import Problem
from exgen.lp.standard import standard_form
from exgen.role import Result, Role
from exgen.simplex.solver import solve
from exgen.simplex.tableau import Tableau
from exgen.text import say

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

USUAL_PIVOTS = range(2, 6)


class SimplexRole(Role):
    """Solves the problem, basis by basis."""

    finds = (Result.OPTIMUM,)
    takes = (*Role.takes, Result.STANDARD_FORM)
    precedence = 2

    def is_worth_asking(self, exercise: Exercise, request: Request) -> bool:
        """A story decides by itself whether phase I is needed."""
        ties, keeps_bounds = exercise.style.ties, self.kind.keeps_bounds
        trace = solve(exercise.problem, rule=exercise.rule, ties=ties, keep_bounds=keeps_bounds)
        tableaux = [step.tableau for step in trace.steps]
        numbers = (a for t in tableaux for row in (*t.rows, t.rhs, t.costs, (t.value,)) for a in row)
        may_need_phase_one = request.wants(Property.PHASE_ONE) or bool(exercise.builds_on.model)
        return (
            (trace.pivots == request.pivots if request.pivots else trace.pivots in USUAL_PIVOTS)
            and (may_need_phase_one or not trace.has_phase_one or request.wants(Property.INFEASIBLE))
            and (request.wants(Property.DEGENERATE) or not any(map(is_degenerate, tableaux)))
            and any(tableau.at_upper for tableau in tableaux) == keeps_bounds
            and all(a.denominator <= request.max_denominator for a in numbers)
            and not any(path_weaknesses(trace, request))
        )


class PlaneRole(Role):
    """Solves the problem in the plane."""

    finds = (Result.OPTIMUM,)
    precedence = 3
    variables = 2


class ShownRunRole(Role):
    """Prints tableaux of its own choosing, so it cannot stand beside a part that has to find them."""

    prints = (Result.MODEL, Result.STANDARD_FORM, Result.OPTIMUM)
    takes = ()
    precedence = 4


class OptimumRole(Role):
    """Asks about the optimum: the student's own, if an earlier part has them find it."""

    prints = (*Role.prints, Result.OPTIMUM)
    takes = (*Role.takes, Result.OPTIMUM)
    precedence = 1


class PointRole(OptimumRole):
    """The statement gives a point."""

    def on_problem(self, exercise: Exercise, request: Request, stream: "Stream") -> Exercise:
        if not (exercise.builds_on.optimum or request.properties & set(self.choices)):
            return self.kind.adopt(exercise)
        if (x := solve(exercise.problem).x) is None:
            raise InputError(say("parts.no-optimum"))
        return self.kind.adopt(exercise.with_data(**{self.kind.point_key: x}))

    def restated(self, exercise: Exercise, problem: Problem) -> Exercise:
        restated = replace(exercise, problem=problem)
        x = solve(problem).x if exercise.builds_on.optimum else None
        return self.kind.adopt(restated.with_data(**{self.kind.point_key: x}) if x else restated)

    def from_own_optimum(
        self, exercise: Exercise, own: Results, work: Work, rubric: Rubric
    ) -> Iterator[tuple[Exercise, Marks]]:
        with suppress(InputError):
            if own.point:
                restated = self.kind.adopt(exercise.with_data(**{self.kind.point_key: own.point}))
                yield restated, self.kind.check(restated, work, rubric)


def own_final_tableau(own: Results, problem: Problem) -> Tableau | None:
    """The student's, if it looks optimal. A slip under a basic variable is passed over: nothing reads it."""
    form, tableau = standard_form(problem), own.tableau
    if tableau is None or tableau.phase != 2 or any(j >= tableau.width for j in tableau.basis):
        return None
    tableau = tableau.without_artificials()
    if tableau.names != form.names or len(tableau.rows) != len(form.rows):
        return None
    basis = tableau.basis
    tableau = replace(
        tableau,
        rows=tuple(
            tuple((ONE if j == variable else ZERO) if j in basis else a for j, a in enumerate(row))
            for variable, row in zip(basis, tableau.rows, strict=True)
        ),
        costs=tuple(ZERO if j in basis else cost for j, cost in enumerate(tableau.costs)),
    )
    has_pivoted = any(form.columns[j].row is None for j in basis)
    return tableau if has_pivoted and tableau.is_feasible() and tableau.is_dual_feasible() else None
