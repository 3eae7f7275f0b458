"""Gomory's fractional cuts, for a problem whose variables are all integer.

A cut is a constraint `entries · x ≥ rhs` on the columns of a tableau.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import floor, lcm

from exgen.errors import RequestError
from exgen.integer.optimum import integer_optimum
from exgen.lp.linalg import subtract, unit
from exgen.lp.numbers import ZERO, Vector, dot, negated, vector
from exgen.lp.problem import Bounds, Constraint, Problem, Relation, with_row
from exgen.lp.standard import StandardForm, standard_form
from exgen.lp.vectors import is_integer, primitive
from exgen.simplex.dual import DUAL
from exgen.simplex.rules import Rule
from exgen.simplex.solver import run
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace


def with_integer_slacks(problem: Problem) -> Problem:
    """The relaxation with whole numbers in every row, upper bounds included, so that slacks are integer."""
    size, capped = len(problem.objective), standard_form(problem).bound_rows
    caps = (Constraint(unit(size, j), Relation.LE, problem.bounds[j].upper or ZERO) for j in capped)
    rows = (
        times(row, Fraction(lcm(*(a.denominator for a in (*row.coefficients, row.rhs)))))
        for row in (*problem.constraints, *caps)
    )
    bounds = (Bounds(each.lower) if j in capped else each for j, each in enumerate(problem.bounds))
    return replace(problem, constraints=tuple(rows), bounds=tuple(bounds), integer=())


def times(row: Constraint, factor: Fraction) -> Constraint:
    """`factor` is positive."""
    return Constraint(tuple(factor * a for a in row.coefficients), row.relation, factor * row.rhs)


def in_lowest_terms(row: Constraint) -> Constraint:
    *coefficients, rhs = vector(primitive((*row.coefficients, row.rhs)))
    return Constraint(tuple(coefficients), row.relation, rhs)


def rounded_down(row: Constraint) -> Constraint:
    """The tightest multiple of `a · x ≤ b` that has the same integer points."""
    pairs = zip(row.coefficients, primitive(row.coefficients), strict=True)
    scaled = times(row, next((whole / a for a, whole in pairs if a), Fraction(1)))
    return replace(scaled, rhs=Fraction(floor(scaled.rhs)))


def source_rows(tableau: Tableau) -> dict[int, Constraint]:
    """The equation of each basic variable whose value is fractional, the lowest index first."""
    rows = sorted(zip(tableau.basis, tableau.rows, tableau.rhs, strict=True))
    return {j: Constraint(row, Relation.EQ, b) for j, row, b in rows if b.denominator > 1}


def objective_rows(tableau: Tableau, form: StandardForm) -> list[Constraint]:
    """With integer costs z and −z are integer too, so the equation of either is a source; each omits z."""
    row = Constraint(tableau.costs, Relation.EQ, form.constant - tableau.value)
    return [row, row.negated()] if is_integer(form.costs) and row.rhs.denominator > 1 else []


def gomory_cut(source: Constraint) -> Constraint:
    return Constraint(tuple(a % 1 for a in source.coefficients), Relation.GE, source.rhs % 1)


def on_nonbasic(tableau: Tableau, cut: Constraint) -> Constraint:
    """The same cut, cleared of the basic variables."""
    cleared = tableau.with_objective(cut.coefficients, ZERO, phase=2).priced_out()
    return Constraint(cleared.costs, cut.relation, cut.rhs - cleared.value)


def column_in_variables(form: StandardForm, column: int) -> tuple[Vector, Fraction]:
    """A column as `coefficients · x + constant` in the problem's own variables. None of them is free."""
    variable, row = form.columns[column].variable, form.columns[column].row
    if variable is not None:
        sign = form.columns[column].sign
        return tuple(sign * a for a in unit(len(form.offsets), variable)), -sign * form.offsets[variable]
    constraint = form.problem.constraints[row or 0]
    below = constraint if constraint.relation is Relation.LE else constraint.negated()
    return negated(below.coefficients), below.rhs


def in_variables(form: StandardForm, cut: Constraint) -> Constraint:
    """The cut as a ≤ row of the problem, on the same scale: the two have one slack."""
    coefficients, rhs = (ZERO,) * len(form.offsets), -cut.rhs
    for j, a in enumerate(cut.coefficients):
        if a:
            terms, constant = column_in_variables(form, j)
            coefficients, rhs = subtract(coefficients, a, terms), rhs + a * constant
    return Constraint(coefficients, Relation.LE, rhs)


def on_columns(form: StandardForm, row: Constraint) -> Constraint:
    """A constraint on the problem's own variables, in the standard form's."""
    own = [c.sign * row.coefficients[c.variable] if c.variable is not None else ZERO for c in form.columns]
    return Constraint(tuple(own), row.relation, row.rhs - dot(row.coefficients, form.offsets))


def with_cut(form: StandardForm, tableau: Tableau, cut: Constraint) -> tuple[StandardForm, Tableau]:
    """The problem and the tableau with one more row, whose slack is basic."""
    longer = standard_form(with_row(form.problem, in_variables(form, cut)))
    return longer, tableau.with_inequality(negated(cut.coefficients), -cut.rhs, longer.names[-1])


@dataclass(frozen=True, slots=True)
class Round:
    """One cut, and the dual simplex after it. The cut is the last row of the run's problem."""

    source: int
    trace: Trace

    @property
    def row(self) -> Constraint:
        return self.trace.problem.constraints[-1]


def cutting_planes(form: StandardForm, optimal: Tableau, rule: Rule = Rule.ANY) -> Iterator[Round]:
    """Cuts from the fractional variable of lowest index, until the point is integer or there is none.

    It need not end, so the caller sets a limit.
    """
    while optimal.is_feasible() and (sources := source_rows(optimal)):
        source = min(sources)
        form, first = with_cut(form, optimal, gomory_cut(sources[source]))
        trace = Trace(form, tuple(run(first, form, rule, method=DUAL)))
        yield Round(source, trace)
        optimal = trace.final


def point_cut_off(problem: Problem, row: Constraint) -> Vector | None:
    """The best integer point that violates a ≤ row; None if there is none, or it takes too long to tell."""
    kept = rounded_down(row)
    beyond = with_row(problem, Constraint(kept.coefficients, Relation.GE, kept.rhs + 1))
    with suppress(RequestError):
        return integer_optimum(replace(beyond, integer=tuple(range(len(problem.objective))))).x
    return None
