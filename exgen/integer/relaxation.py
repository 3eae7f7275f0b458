"""The relaxation of a node. It goes on from its parent's tableau by the dual simplex."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import ceil, floor

from exgen.errors import RequestError
from exgen.lp.linalg import subtract, unit
from exgen.lp.numbers import Vector
from exgen.lp.problem import FREE, Constraint, Relation
from exgen.lp.standard import StandardForm
from exgen.simplex.dual import DUAL
from exgen.simplex.solver import run
from exgen.simplex.tableau import Tableau
from exgen.simplex.trace import Action, Step, Trace
from exgen.text import say

MAX_WORK = 2_000_000
"""In operations on small fractions, so that the limit does not depend on the machine's speed."""
_WORK_PER_TABLEAU = 100
_CELLS_COPIED_PER_OPERATION = 6
_BITS_PER_OPERATION = 60


@dataclass(frozen=True, slots=True)
class Branch:
    variable: int
    relation: Relation
    bound: Fraction

    def constraint(self, size: int) -> Constraint:
        return Constraint(unit(size, self.variable), self.relation, self.bound)


def children(variable: int, value: Fraction) -> tuple[Branch, Branch]:
    """Down, then up."""
    below, above = Fraction(floor(value)), Fraction(ceil(value))
    return Branch(variable, Relation.LE, below), Branch(variable, Relation.GE, above)


@dataclass
class Budget:
    """What one search has spent. It limits memory too, since only what was computed is kept."""

    limit: int = MAX_WORK
    work: int = 0
    nodes: int = 0

    def spend(self, step: Step) -> None:
        tableau, move = step.tableau, step.move
        self.work += _WORK_PER_TABLEAU + len(tableau.rows) * len(tableau.names) // _CELLS_COPIED_PER_OPERATION
        if move and move.row is not None:
            row, column = tableau.rows[move.row], tableau.column(move.enter)
            bits = max(a.denominator for a in row).bit_length()
            changed = sum(map(bool, row)) * (sum(map(bool, column)) + 2)
            self.work += changed + changed * bits // _BITS_PER_OPERATION
        if self.work > self.limit:
            raise RequestError(say("given.too-many-nodes", nodes=self.nodes))


@dataclass(frozen=True)
class Relaxation:
    """One that has an optimum."""

    form: StandardForm
    tableau: Tableau
    slacks: Mapping[tuple[int, Relation], tuple[int, Fraction]]
    """For a side of a variable: the column that is its distance from a bound, and that bound."""

    @classmethod
    def of(cls, trace: Trace) -> "Relaxation":
        form, problem = trace.form, trace.problem
        bound_rows = dict(enumerate(form.bound_rows, len(problem.constraints)))
        slacks = {}
        for k, column in enumerate(form.columns):
            if (j := column.variable) is not None and problem.bounds[j] != FREE:
                slacks[j, Relation.GE if column.sign > 0 else Relation.LE] = k, form.offsets[j]
            elif column.row in bound_rows and (upper := problem.bounds[bound_rows[column.row]].upper):
                slacks[bound_rows[column.row], Relation.LE] = k, upper
        return cls(form, trace.final, slacks)

    @cached_property
    def x(self) -> Vector:
        return self.form.original_point(self.tableau.point())

    @property
    def value(self) -> Fraction:
        return self.form.original_value(self.tableau.value)

    def after(self, branch: Branch, budget: Budget) -> "Relaxation | None":
        """None if the branch leaves no feasible point."""
        budget.nodes += 1
        start = self._with_bound(branch)
        for step in run(start.tableau, None, method=DUAL):
            budget.spend(step)
        return replace(start, tableau=step.tableau) if step.action is Action.OPTIMAL else None

    def _with_bound(self, branch: Branch) -> "Relaxation":
        """A bound that is already there is moved, so that a deep node has no larger a tableau."""
        form, tableau, side = self.form, self.tableau, (branch.variable, branch.relation)
        if side not in self.slacks:
            row = form.inequality(branch.constraint(len(form.offsets)))
            slacks = {**self.slacks, side: (tableau.width, branch.bound)}
            return Relaxation(form, tableau.with_inequality(*row, f"s{tableau.width}"), slacks)
        k, bound = self.slacks[side]
        if (shift := branch.relation.slack_sign * (bound - branch.bound)) <= 0:
            return self
        if k < len(form.columns) and (j := form.columns[k].variable) is not None:
            form = replace(form, offsets=(*form.offsets[:j], branch.bound, *form.offsets[j + 1 :]))
        rhs, value = subtract(tableau.rhs, shift, tableau.column(k)), tableau.value + shift * tableau.costs[k]
        return Relaxation(
            form, replace(tableau, rhs=rhs, value=value), {**self.slacks, side: (k, branch.bound)}
        )
