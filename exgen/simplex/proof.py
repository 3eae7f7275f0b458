"""What the last tableau proves: the certificate of the outcome, and whether other optima exist."""

from dataclasses import replace
from fractions import Fraction

from exgen.lp.certificate import Certificate, Farkas, Optimum, Ray
from exgen.lp.linalg import solve_system
from exgen.lp.numbers import ONE, ZERO, Vector
from exgen.lp.problem import Bounds, Status
from exgen.simplex.big_m import parts
from exgen.simplex.rules import Rule
from exgen.simplex.solver import run
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Trace


def certificate(trace: Trace) -> Certificate:
    form, final = trace.form, trace.final
    point = form.original_point(final.point())
    if trace.status is Status.UNBOUNDED:
        return Ray(point, form.original_direction(final.direction(final.unbounded_columns()[0])))
    signed = zip(multipliers(trace), form.row_signs[: len(form.problem.constraints)], strict=False)
    stated = tuple(y * sign for y, sign in signed)
    if trace.status is Status.INFEASIBLE:
        return Farkas(stated if final.phase == 1 else tuple(parts(y)[1] for y in stated))  # With big M.
    return Optimum(point, tuple(map(form.original_value, stated)))


def multipliers(trace: Trace) -> Vector:
    """The solution of uᵀB = c_Bᵀ in the last basis, one entry per row of the standard form."""
    final, first = trace.final, trace.steps[0].tableau
    rows, costs = (first.rows, first.costs) if final.artificials else (trace.form.rows, trace.form.costs)
    columns = [[row[j] for row in rows] for j in final.basis]
    solution = solve_system(columns, [costs[j] for j in final.basis], len(rows))
    assert solution is not None, "the columns of a basis are independent"
    return solution


def other_optimum(trace: Trace) -> Vector | None:
    """An optimal point other than `trace.x`, or None if that is the only one.

    A zero reduced cost does not settle it: the step may be zero, or may only move the two halves
    of a free variable together. So each variable is pushed both ways over the optimal face.
    """
    final = trace.final
    idle = [j for j in final.nonbasic if not final.costs[j] and not final.is_fixed(j)]
    if trace.status is not Status.OPTIMAL or not idle:
        return None
    for column in idle:
        if (point := trace.form.original_point(along_edge(final, column))) != trace.x:
            return point
    level = final.point()
    pinned = (
        Bounds(level[j], level[j]) if final.costs[j] else bounds for j, bounds in enumerate(final.bounds)
    )
    face = replace(final, bounds=tuple(pinned))
    for variable in range(len(trace.problem.objective)):
        for sign in (1, -1):
            costs = [Fraction(sign * c.sign) if c.variable == variable else ZERO for c in trace.form.columns]
            *_, last = run(face.with_objective(costs, ZERO, phase=2), trace.form, Rule.BLAND)
            end = last.tableau
            reached = (
                along_edge(end, end.unbounded_columns()[0])
                if last.action is Action.UNBOUNDED
                else end.point()
            )
            for point in map(trace.form.original_point, (end.point(), reached)):
                if point != trace.x:
                    return point
    return None


def along_edge(tableau: Tableau, column: int) -> Vector:
    """The far end of the edge that `column` opens, or one unit along it if it has no end."""
    step = min(tableau.ratios(column).values(), default=ONE)
    return tuple(x + step * d for x, d in zip(tableau.point(), tableau.direction(column), strict=True))
