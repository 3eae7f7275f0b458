"""The dual simplex as a part: after another method, it adds a constraint to the student's own tableau."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING

from exgen.document.tableaux import Notation
from exgen.document.work import Work
from exgen.errors import InputError
from exgen.exercise import Exercise
from exgen.generation.properties import can_hold
from exgen.generation.request import Property, Request
from exgen.generation.weakness import LEAST_PIVOTS
from exgen.grading.layouts.tableau.marking import TableauTask, mark_tableaux
from exgen.grading.marks import Marks, Results
from exgen.grading.path.dual import DualJudge
from exgen.grading.rubric import Rubric
from exgen.kinds.dual_simplex.generate import PROPERTIES, cut_off, weaknesses
from exgen.lp.linalg import unit
from exgen.lp.problem import Constraint, Problem, Relation, Status, with_row
from exgen.lp.vectors import has_parallels
from exgen.role import Result, flagged_too_easy
from exgen.simplex.trace import Trace
from exgen.text import say
from exgen.topics.dual_simplex.opening import DualOpening
from exgen.topics.dual_simplex.start import ADDED, adding_to, dual_run, start_of, without_last
from exgen.topics.roles import OptimumRole, own_final_tableau
from exgen.topics.tableau_kind import reference

if TYPE_CHECKING:
    from exgen.generation.stream import Stream

ROUNDS_OF_CUTS = 2


class DualSimplexRole(OptimumRole):
    precedence = 2
    choices = PROPERTIES
    derived_keys = ("optimal_basis",)

    def found(self, request: Request, earlier: frozenset[Result]) -> tuple[Result, ...]:
        """With a constraint added, the optimum that it finds is another problem's."""
        return () if request.wants(ADDED) or Result.OPTIMUM in earlier else (Result.OPTIMUM,)

    def leading(self, exercise: Exercise) -> Exercise:
        return _set_apart(exercise, exercise.problem) if start_of(exercise).before else exercise

    def on_problem(self, exercise: Exercise, request: Request, stream: "Stream") -> Exercise:
        if not (request.wants(ADDED) or exercise.builds_on.optimum) or not exercise.data.is_blank:
            return self.kind.adopt(exercise)
        primal = reference(replace(exercise, start_basis=None))
        if primal.status is not Status.OPTIMAL:
            raise InputError(say("parts.no-optimum"))
        best = None
        for best in self._with_a_cut(exercise, primal, request, stream):
            if self.is_worth_asking(best, request):
                break
        return best or _with_a_bound(exercise, primal, request)

    def is_worth_asking(self, exercise: Exercise, request: Request) -> bool:
        from exgen.generation.search import is_handy

        steps = dual_run(start_of(exercise), exercise.rule).steps
        return all(is_handy(step.tableau, request.max_denominator) for step in steps) and not any(
            weaknesses(exercise, replace(request, cols=len(exercise.problem.objective)))
        )

    def _with_a_cut(
        self, exercise: Exercise, primal: Trace, request: Request, stream: "Stream"
    ) -> Iterator[Exercise]:
        """A single pivot is the last resort, for a lecturer's own problem."""
        basis = [primal.final.names[j] for j in primal.final.basis]
        others = (primal.problem.objective, *primal.problem.matrix)
        for pivots in [request.pivots or LEAST_PIVOTS] * ROUNDS_OF_CUTS + [request.pivots or 1]:
            for problem in cut_off(primal, request, (pivots,), stream):
                cut = problem.constraints[-1]
                if can_hold(problem, cut) and not any(
                    has_parallels([cut.coefficients, row]) for row in others
                ):
                    yield _set_apart(exercise, problem).with_data(optimal_basis=basis)

    def from_own_optimum(
        self, exercise: Exercise, own: Results, work: Work, rubric: Rubric
    ) -> Iterator[tuple[Exercise, Marks]]:
        if tableau := own_final_tableau(own, exercise.problem):
            start = adding_to(tableau, start_of(exercise).form)
            judge = DualJudge(Notation(exercise.style, start.form))
            opening = DualOpening([start.tableau], is_given=True, start=start)
            task = TableauTask(dual_run(start, exercise.rule), judge, opening, exercise.rule)
            marks = mark_tableaux(task, work, rubric).marks
            # Their optimum may meet the new constraint, which leaves no pivot to make.
            yield exercise, flagged_too_easy(marks) if start.tableau.is_feasible() else marks


def _with_a_bound(exercise: Exercise, primal: Trace, request: Request) -> Exercise:
    """Where the tableau's own numbers are not small: a whole limit just under the largest variable."""
    problem, x = primal.problem, primal.x or ()
    if request.pivots or request.wants(Property.INFEASIBLE) or max(x) <= 1:
        raise InputError(say("parts.no-cut"))
    cut = Constraint(unit(len(x), x.index(max(x))), Relation.LE, Fraction(ceil(max(x)) - 1))
    whole = with_row(problem, cut)
    basis = [primal.final.names[j] for j in primal.final.basis]
    return _set_apart(exercise, whole).with_data(optimal_basis=basis)


def _set_apart(exercise: Exercise, whole: Problem) -> Exercise:
    row = whole.constraints[-1]
    added = {"coefficients": row.coefficients, "relation": row.relation.value, "rhs": row.rhs}
    return replace(exercise, problem=without_last(whole)).with_data(added=added)
