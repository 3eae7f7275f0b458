"""The dual of a linear program, by the primal-dual table."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from exgen.lp.linalg import unit
from exgen.lp.numbers import ZERO, Vector, negated
from exgen.lp.problem import FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Constraint, Problem, Relation, Status

# What the outcome of either problem leaves possible for the other.
POSSIBLE_OUTCOMES: Mapping[Status, tuple[Status, ...]] = {
    Status.OPTIMAL: (Status.OPTIMAL,),
    Status.UNBOUNDED: (Status.INFEASIBLE,),
    Status.INFEASIBLE: (Status.UNBOUNDED, Status.INFEASIBLE),
}


def with_bounds_as_rows(problem: Problem) -> Problem:
    """The same problem with only signs left on its variables; other bounds follow the constraints."""
    rows, signs = list(problem.constraints), []
    for j, (lower, upper) in enumerate(problem.bounds):
        sign = NONNEGATIVE if lower == 0 else NONPOSITIVE if upper == 0 else FREE
        for end, kept, relation in ((lower, sign.lower, Relation.GE), (upper, sign.upper, Relation.LE)):
            if end is not None and kept is None:
                rows.append(Constraint(unit(len(problem.bounds), j), relation, end))
        signs.append(sign)
    return replace(problem, constraints=tuple(rows), bounds=tuple(signs))


def dual_of(problem: Problem) -> Problem:
    """One dual variable per row of `with_bounds_as_rows(problem)`, which must have a row."""
    primal = with_bounds_as_rows(problem)
    sign = primal.sense.sign
    variables = {-1: NONNEGATIVE, 1: NONPOSITIVE, 0: FREE}

    def relation(bounds: Bounds) -> Relation:
        if_min = Relation.LE if bounds.lower == ZERO else Relation.GE if bounds.upper == ZERO else Relation.EQ
        return if_min if sign > 0 else if_min.flipped

    return Problem(
        primal.sense.opposite,
        primal.rhs,
        tuple(
            Constraint(primal.column(j), relation(b), primal.objective[j])
            for j, b in enumerate(primal.bounds)
        ),
        tuple(variables[sign * row.relation.slack_sign] for row in primal.constraints),
        primal.constant,
    )


def opposite_sign(sign: Bounds) -> Bounds:
    """The sign of −y, given that of y."""
    return Bounds(sign.upper, sign.lower)


def with_opposite_variables(problem: Problem, flipped: Collection[int]) -> Problem:
    """The same problem in terms of the opposites of some variables, which must have only a sign.

    This is what negating a row of the primal does to the dual.
    """

    def flip(values: Vector) -> Vector:
        return tuple(-value if j in flipped else value for j, value in enumerate(values))

    return replace(
        problem,
        objective=flip(problem.objective),
        constraints=tuple(replace(row, coefficients=flip(row.coefficients)) for row in problem.constraints),
        bounds=tuple(opposite_sign(sign) if j in flipped else sign for j, sign in enumerate(problem.bounds)),
    )


def with_opposite_objective(problem: Problem) -> Problem:
    """`max f` as `min −f`, or the reverse: the same optimal points, with the opposite value."""
    costs = negated(problem.objective)
    return replace(problem, sense=problem.sense.opposite, objective=costs, constant=-problem.constant)
