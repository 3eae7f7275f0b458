"""A problem as max cx, Ax ≤ b, its bases of rows, and a run through them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations

from exgen.grading.conclusion import Outcome
from exgen.grading.layouts.bases.basis import ConstraintSystem, MatrixBasis, as_stated
from exgen.kinds.row_basis.method import OF_THE_ROWS, RowMethod
from exgen.lp.dual import dual_of, with_opposite_objective
from exgen.lp.linalg import transpose
from exgen.lp.numbers import ZERO, Matrix, Vector, negated
from exgen.lp.problem import FREE, Problem, Relation, Sense, Status
from exgen.lp.region import boundaries
from exgen.lp.standard import standard_form
from exgen.simplex.rules import Rule
from exgen.simplex.solver import run
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Trace


def in_rows(problem: Problem) -> Problem:
    """With free variables and only ≤: the constraints, the bounds, then the other half of each equation."""
    stated = boundaries(problem)
    rows = (
        *(row.negated() if row.relation is Relation.GE else row for row in stated),
        *(row.negated() for row in stated if row.relation is Relation.EQ),
    )
    inequalities = tuple(replace(row, relation=Relation.LE) for row in rows)
    return replace(problem, constraints=inequalities, bounds=(FREE,) * len(problem.objective))


def as_maximum(problem: Problem) -> Problem:
    """The form that the methods work on."""
    rows = replace(in_rows(problem), constant=ZERO)
    return rows if rows.sense is Sense.MAX else with_opposite_objective(rows)


@lru_cache(maxsize=32)
def _scaffold(problem: Problem) -> MatrixBasis:
    return ConstraintSystem(as_stated(standard_form(dual_of(as_maximum(problem))))).scaffold()


def basis_of(problem: Problem, rows: Iterable[int], *, as_listed: bool = False) -> MatrixBasis | None:
    """Its `multipliers` are x, and its `columns` the rows, counted from 0. None if A_B has no inverse."""
    return next(_scaffold(problem).changed_to(list(rows) if as_listed else sorted(rows), 2), None)


def bases_among(problem: Problem, rows: Iterable[int]) -> Iterator[MatrixBasis]:
    return filter(None, (basis_of(problem, each) for each in combinations(rows, len(problem.objective))))


def inverse_of(basis: MatrixBasis) -> Matrix:
    """A_B⁻¹."""
    return transpose(basis.inverse)


def direction_of(basis: MatrixBasis, row: int) -> Vector:
    """The column of W = −A_B⁻¹ that belongs to a row of the basis."""
    return negated(basis.inverse[basis.columns.index(row)])


@dataclass(frozen=True)
class RowStep:
    """One line of the table of steps."""

    basis: MatrixBasis
    first: int | None
    second: int | None
    products: dict[int, Fraction]
    ratios: dict[int, Fraction]

    @classmethod
    def of(cls, basis: MatrixBasis, method: RowMethod, rule: Rule) -> "RowStep":
        """With no rule stated it follows Bland's, which is part of the method as the courses teach it."""
        tableau = basis.tableau
        if not (allowed := method.allowed(tableau, rule)):
            return cls(basis, None, None, {}, {})
        ratios = method.ratios(tableau, allowed[0])
        second = min(ratios, key=ratios.__getitem__, default=None)
        return cls(basis, allowed[0], second, method.products(tableau, allowed[0]), ratios)

    @property
    def x(self) -> Vector:
        return self.basis.multipliers

    @property
    def tied(self) -> list[int]:
        return [i for i, ratio in self.ratios.items() if ratio == min(self.ratios.values())]

    @property
    def next_rows(self) -> list[int]:
        return sorted({*self.basis.columns} ^ {i for i in (self.first, self.second) if i is not None})


@dataclass(frozen=True)
class RowRun:
    problem: Problem
    method: RowMethod
    rule: Rule
    starts: Sequence[MatrixBasis]
    """The right first bases, of which a degenerate point has several. The solution takes the first."""

    @cached_property
    def trace(self) -> Trace:
        """The run on the tableau of the dual problem."""
        start = self.starts[0]
        return Trace(start.system.form, tuple(run(start.tableau, None, self.rule, method=self.method)))

    @cached_property
    def steps(self) -> list[RowStep]:
        return [RowStep.of(self.basis(step.tableau), self.method, step.rule) for step in self.trace.steps]

    def basis(self, tableau: Tableau) -> MatrixBasis:
        """The true numbers of its basis; the start's, if a slip has led to rows that are none."""
        return basis_of(self.problem, tableau.basis) or self.starts[0]

    @property
    def status(self) -> Status:
        return OF_THE_ROWS[self.trace.status]

    @property
    def outcome(self) -> Outcome:
        if self.status is not Status.OPTIMAL:
            return Outcome(self.status)
        x = self.steps[-1].x
        return Outcome(self.status, (x,), self.problem.value_at(x), self.problem)
