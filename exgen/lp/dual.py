"""The dual of a linear program, by the primal-dual table."""

from dataclasses import replace

from exgen.lp.linalg import unit
from exgen.lp.numbers import ZERO
from exgen.lp.problem import FREE, NONNEGATIVE, NONPOSITIVE, Bounds, Constraint, Problem, Relation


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
