"""What the simplex can tell of a feasible region in any dimension: which rows shape it, and if it is flat."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from exgen.lp.linalg import unit
from exgen.lp.numbers import ZERO, negated
from exgen.lp.problem import Problem, Status
from exgen.simplex.solver import run, solve
from exgen.simplex.tableau import Move, Tableau
from exgen.simplex.trace import Action, Step, Trace


class Contact(Enum):
    """How the boundary of an inequality meets the region that the other rows and the bounds leave."""

    CUTS = auto()
    TOUCHES = auto()
    MISSES = auto()


@dataclass(frozen=True)
class Polyhedron:
    """It is known by a run of the simplex, whose vertices spare most of the work."""

    trace: Trace

    @classmethod
    def of(cls, problem: Problem) -> "Polyhedron":
        return cls(solve(replace(problem, objective=(ZERO,) * len(problem.objective)), keep_bounds=True))

    @property
    def is_empty(self) -> bool:
        return self.trace.status is Status.INFEASIBLE

    def is_flat(self) -> bool:
        """Whether an inequality or a bound holds as an equation all over a region that is not empty."""
        vertex = self.trace.final
        return not self._facets and not all(
            _can_fall(vertex, j, 1 if vertex.point()[j] == vertex.bounds[j].upper else -1)
            for j in vertex.degenerate_variables()
        )

    def implied_rows(self) -> Iterator[tuple[int, Contact]]:
        """The inequalities that follow from the rest. If it is empty: the rows that it is empty without."""
        problem = self.trace.problem
        count = len(problem.constraints)
        if self.is_empty:
            spare = (i for i in range(count) if Polyhedron.of(without_row(problem, i)).is_empty)
            yield from ((i, Contact.MISSES) for i in spare)
            return
        for j, column in enumerate(self.trace.form.columns):
            is_in_doubt = column.row is not None and column.row < count and j not in self._facets
            if not is_in_doubt or any(_ends_an_edge(vertex, j) for vertex in self._simple_vertices):
                continue
            if (contact := _contact(self.trace.final, j)) is not Contact.CUTS:
                yield column.row or 0, contact

    @cached_property
    def _simple_vertices(self) -> list[Tableau]:
        tableaux = (step.tableau for step in self.trace.steps if step.tableau.phase == 2)
        return list(filter(_is_simple, tableaux))

    @cached_property
    def _facets(self) -> set[int]:
        """The variables that are nonbasic at a simple vertex, where they could as well move the wrong way."""
        return {j for vertex in self._simple_vertices for j in vertex.nonbasic}


def without_row(problem: Problem, row: int) -> Problem:
    return replace(problem, constraints=(*problem.constraints[:row], *problem.constraints[row + 1 :]))


def _is_simple(tableau: Tableau) -> bool:
    """Each basic variable is strictly within its bounds."""
    values = zip((tableau.bounds[j] for j in tableau.basis), tableau.rhs, strict=True)
    return all(
        (value > lower if lower else value.numerator > 0) and (upper is None or value < upper)
        for (lower, upper), value in values
    )


def _ends_an_edge(vertex: Tableau, basic: int) -> bool:
    """It alone does, so it is nonbasic at the next vertex, which is simple too."""
    row = vertex.basis.index(basic)
    falling = (j for j in vertex.nonbasic if vertex.rows[row][j].numerator > 0)
    return any(vertex.blocking_moves(j) == [Move(j, row)] for j in falling)


def _contact(vertex: Tableau, slack: int) -> Contact:
    """The slack is brought down to zero, and then turned round to see if it can go on."""
    *_, last = _lowering(vertex, slack, 1)
    lowest = last.tableau
    if lowest.value:
        return Contact.MISSES
    turned = (tuple(-a if j == slack else a for j, a in enumerate(row)) for row in lowest.rows)
    rows = tuple(negated(row) if j == slack else row for j, row in zip(lowest.basis, turned, strict=True))
    return Contact.CUTS if _can_fall(replace(lowest, rows=rows), slack, -1) else Contact.TOUCHES


def _lowering(vertex: Tableau, variable: int, sign: int) -> Iterator[Step]:
    """The run that minimises a variable, or its opposite."""
    costs = unit(len(vertex.names), variable)
    return run(vertex.with_objective(costs if sign > 0 else negated(costs), ZERO, phase=2).priced_out(), None)


def _can_fall(vertex: Tableau, variable: int, sign: int) -> bool:
    start = sign * vertex.point()[variable]
    return any(
        step.action is Action.UNBOUNDED or step.tableau.value < start
        for step in _lowering(vertex, variable, sign)
    )
